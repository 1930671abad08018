//! Lets a translation visit a shared subterm once, so that a small term with an astronomically long
//! unfolding stays small.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::scalar::Scalar;
use crate::stack::grow;
use crate::term::{Kind, Term};

/// An open subterm of fewer nodes is unfolded: finding its variables would cost as much.
const LARGE: u64 = 1 << 8;

/// A subterm, and what its loose indices mean where it stands.
pub(super) type Key = (usize, Vec<u32>);

#[derive(Default)]
pub(super) struct Sharing {
    loose: FxHashMap<usize, BTreeSet<u32>>,
}

impl Sharing {
    /// The key to remember the result for `term` under, if that is worth doing.
    pub(super) fn key<S: Scalar>(
        &mut self,
        term: &Term<S>,
        meaning: impl Fn(u32) -> u32,
    ) -> Option<Key> {
        match term.reach() {
            0 => term.is_worth_remembering().then(|| (term.address(), Vec::new())),
            _ => is_large_and_shared(term)
                .then(|| (term.address(), self.loose(term).iter().copied().map(meaning).collect())),
        }
    }

    fn loose<S: Scalar>(&mut self, term: &Term<S>) -> &BTreeSet<u32> {
        if !self.loose.contains_key(&term.address()) {
            let mut indices = BTreeSet::new();
            self.gather(term, 0, &mut indices);
            self.loose.insert(term.address(), indices);
        }
        &self.loose[&term.address()]
    }

    /// Adds the indices in `term` that reach past `depth` binders.
    fn gather<S: Scalar>(&mut self, term: &Term<S>, depth: u32, indices: &mut BTreeSet<u32>) {
        indices.extend(term.as_index().and_then(|index| index.checked_sub(depth)));
        let depth = depth + u32::from(matches!(term.kind(), Kind::Lam(..)));
        for child in term.kind().children().filter(|child| child.reach() > depth) {
            grow(|| match is_large_and_shared(child) {
                true => indices
                    .extend(self.loose(child).iter().filter_map(|index| index.checked_sub(depth))),
                false => self.gather(child, depth, indices),
            });
        }
    }
}

fn is_large_and_shared<S: Scalar>(term: &Term<S>) -> bool {
    term.size() >= LARGE && term.is_shared()
}
