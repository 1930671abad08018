//! Lets a translation visit a shared subterm once, so that a small term with an astronomically long
//! unfolding stays small.

use crate::scalar::Scalar;
use crate::term::{LooseIndices, Term};

/// A subterm, and what its loose indices mean where it stands.
pub(super) type Key = (usize, Vec<u32>);

#[derive(Default)]
pub(super) struct Sharing(LooseIndices);

impl Sharing {
    /// The key to remember the result for `term` under, if that is worth doing.
    pub(super) fn key<S: Scalar>(
        &mut self,
        term: &Term<S>,
        meaning: impl Fn(u32) -> u32,
    ) -> Option<Key> {
        let is_worth_it = if term.reach() == 0 {
            term.is_worth_remembering()
        } else {
            term.is_large_and_shared()
        };
        is_worth_it
            .then(|| (term.address(), self.0.of(term).iter().copied().map(meaning).collect()))
    }
}
