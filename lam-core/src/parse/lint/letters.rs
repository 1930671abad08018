//! Parameters that may be several names run together, as in `λab. a`.

use rustc_hash::FxHashMap;

/// The most letters that are taken for single-letter names run together.
const MAX_LETTERS: usize = 5;

#[derive(Default)]
pub(super) struct Letters<'a> {
    /// Such parameters in scope, and whether a free variable has been made of their letters.
    parameters: Vec<(&'a str, bool)>,
    /// For each letter, the innermost of those that has it.
    by_letter: FxHashMap<char, usize>,
}

/// What `by_letter` had before a parameter was watched.
pub(super) type Watch = Vec<Option<usize>>;

impl<'a> Letters<'a> {
    pub(super) fn watch(&mut self, name: &'a str) -> Option<Watch> {
        let is_new = |(at, letter)| !name[..at].contains::<char>(letter);
        if !is_letters(name) || !name.char_indices().all(is_new) {
            return None;
        }
        self.parameters.push((name, false));
        let index = self.parameters.len() - 1;
        Some(name.chars().map(|letter| self.by_letter.insert(letter, index)).collect())
    }

    /// Whether the letters of the parameter were used on their own.
    pub(super) fn unwatch(&mut self, name: &str, watch: Watch) -> bool {
        for (letter, outer) in name.chars().zip(watch) {
            match outer {
                Some(index) => self.by_letter.insert(letter, index),
                None => self.by_letter.remove(&letter),
            };
        }
        self.parameters.pop().is_some_and(|(_, is_split)| is_split)
    }

    pub(super) fn notice(&mut self, word: &str) {
        let index = word.chars().next().and_then(|first| self.by_letter.get(&first));
        if let Some((name, is_split)) = index.map(|&index| &mut self.parameters[index]) {
            *is_split |= word.chars().all(|letter| name.contains(letter));
        }
    }
}

pub(super) fn is_letters(word: &str) -> bool {
    word.chars().all(char::is_alphabetic) && (2..=MAX_LETTERS).contains(&word.chars().count())
}
