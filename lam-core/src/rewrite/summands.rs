//! A sum as a list, however it is nested.

use super::Context::{self, Left, Right};
use crate::term::{Kind, Term};

/// The summands of a sum from left to right, with the path to the latest.
pub(super) struct Summands<'t, S> {
    pub(super) path: Vec<Context>,
    pending: Vec<(usize, Context, &'t Term<S>)>,
}

impl<'t, S> Summands<'t, S> {
    pub(super) fn of(sum: &'t Term<S>) -> Self {
        let mut summands = Self { path: Vec::new(), pending: Vec::new() };
        summands.open(sum);
        summands
    }

    fn open(&mut self, term: &'t Term<S>) -> bool {
        let Kind::Sum(left, right) = term.kind() else { return false };
        let depth = self.path.len();
        self.pending.extend([(depth, Right, right), (depth, Left, left)]);
        true
    }
}

impl<'t, S> Iterator for Summands<'t, S> {
    type Item = &'t Term<S>;

    fn next(&mut self) -> Option<&'t Term<S>> {
        loop {
            let (depth, context, term) = self.pending.pop()?;
            self.path.truncate(depth);
            self.path.push(context);
            if !self.open(term) {
                return Some(term);
            }
        }
    }
}
