//! Finding the files that a circuit includes. The caller does the reading.

use std::io;
use std::ops::Range;
use std::path::{Component, Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::parse::ParseError;

/// Files that each include the next one twice would otherwise be read without end.
const MAX_INCLUDES: usize = 4096;

pub(super) type Read<'r> = &'r mut dyn FnMut(&Path) -> io::Result<String>;

pub(super) struct Includes<'r> {
    read: Read<'r>,
    /// The circuit's own file, and then each included file that is still being parsed.
    open: Vec<PathBuf>,
    /// The same paths without their dots.
    resolved: FxHashSet<PathBuf>,
    /// Where the circuit's own text names the second of those.
    entrance: Range<usize>,
    count: usize,
}

impl<'r> Includes<'r> {
    pub(super) fn new(path: &Path, read: Read<'r>) -> Self {
        let resolved = FxHashSet::from_iter([without_dots(path)]);
        Self { read, open: vec![path.to_owned()], resolved, entrance: 0..0, count: 0 }
    }

    /// The text of the file `name`, which is written at `span` of the file being parsed.
    pub(super) fn enter(&mut self, name: &str, span: Range<usize>) -> Result<String, String> {
        self.count += 1;
        if self.count > MAX_INCLUDES {
            return Err(format!("the circuit has more includes than the limit of {MAX_INCLUDES}"));
        }
        let (path, text) = self.find(name)?;
        if !self.resolved.insert(without_dots(&path)) {
            return Err("it includes itself, in a cycle".to_owned());
        }
        self.entrance = self.place(span);
        self.open.push(path);
        Ok(text)
    }

    pub(super) fn leave(&mut self) {
        if let Some(path) = self.open.pop() {
            self.resolved.remove(&without_dots(&path));
        }
    }

    fn find(&mut self, name: &str) -> Result<(PathBuf, String), String> {
        let folder = self.open.last().and_then(|file| file.parent()).unwrap_or(Path::new(""));
        for path in [folder.join(name), PathBuf::from(name)] {
            match (self.read)(&path) {
                Ok(text) => return Ok((path, text)),
                Err(error) if error.kind() == io::ErrorKind::NotFound => {}
                Err(error) => return Err(error.to_string()),
            }
        }
        Err("there is no such file beside this one, or in the working directory".to_owned())
    }

    /// What stands for `span` of the file being parsed, in the circuit's own text.
    pub(super) fn place(&self, span: Range<usize>) -> Range<usize> {
        if self.open.len() > 1 { self.entrance.clone() } else { span }
    }

    /// An error in the file being parsed, as one in the circuit's own `text`.
    pub(super) fn locate(&self, error: ParseError, text: &str) -> ParseError {
        match &*self.open {
            [_, .., file] => {
                let message = format!("in {}, {error}", file.display());
                ParseError::new(text, self.entrance.clone(), message)
            }
            _ => error,
        }
    }
}

fn without_dots(path: &Path) -> PathBuf {
    let mut kept = Vec::new();
    for component in path.components() {
        match (component, kept.last()) {
            (Component::CurDir, _) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => drop(kept.pop()),
            _ => kept.push(component),
        }
    }
    kept.into_iter().collect()
}
