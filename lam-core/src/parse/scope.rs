//! Which definitions are in force. A library file starts with none, and hands on all that it has at
//! its end.

use std::mem;

use rustc_hash::FxHashMap;

use super::library::Entry;
use super::tree::Use;

/// What is known of each defined name.
pub(super) type Names<'a, T> = FxHashMap<&'a str, T>;

pub(super) struct Scope<'a, T> {
    pub(super) names: Names<'a, T>,
    pub(super) is_closed: bool,
    /// The same of the texts that are waiting for a file to end.
    outer: Vec<(Names<'a, T>, bool)>,
    files: FxHashMap<u32, Names<'a, T>>,
}

impl<'a, T: Copy> Scope<'a, T> {
    pub(super) fn new(names: Names<'a, T>, is_closed: bool) -> Self {
        Self { names, is_closed, outer: Vec::new(), files: FxHashMap::default() }
    }

    pub(super) fn follow(&mut self, item: Use, of_entry: impl Fn(Entry) -> T) {
        match item {
            Use::Library(library) => {
                for entry in library.exports() {
                    if !(entry.gives_way() && self.names.contains_key(entry.name)) {
                        self.names.insert(entry.name, of_entry(entry));
                    }
                }
            }
            Use::Enter { is_closed } => {
                let was_closed = mem::replace(&mut self.is_closed, is_closed);
                self.outer.push((mem::take(&mut self.names), was_closed));
            }
            Use::Leave(file) => {
                let (names, is_closed) = self.outer.pop().unwrap_or_default();
                self.files.insert(file, mem::replace(&mut self.names, names));
                self.is_closed = is_closed;
                self.names.extend(&self.files[&file]);
            }
            Use::Again(file) => self.names.extend(self.files.get(&file).into_iter().flatten()),
        }
    }
}
