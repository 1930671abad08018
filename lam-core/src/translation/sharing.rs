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
        // Small closed terms are shared too, as the evaluator looks at each piece of code once.
        let is_worth_it = match term.reach() {
            0 => term.is_shared() && term.size() > 1,
            _ => term.is_large_and_shared(),
        };
        is_worth_it
            .then(|| (term.address(), self.0.of(term).iter().copied().map(meaning).collect()))
    }
}
