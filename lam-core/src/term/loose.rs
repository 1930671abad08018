//! The binders around a subterm that it mentions. What is shared is visited once.

use std::mem;

use rustc_hash::FxHashMap;

use super::{Kind, Term};
use crate::scalar::Scalar;
use crate::stack::grow;

/// An open subterm of fewer nodes is unfolded: remembering its variables would cost as much.
const LARGE: u64 = 1 << 8;

/// Remembers answers by address, so the terms must outlive it.
#[derive(Default)]
pub(crate) struct LooseIndices {
    known: FxHashMap<usize, Vec<u32>>,
    visits: u64,
}

impl LooseIndices {
    /// The loose indices of `term`, in order.
    pub(crate) fn of<S: Scalar>(&mut self, term: &Term<S>) -> &[u32] {
        if term.reach() == 0 {
            return &[];
        }
        if !self.known.contains_key(&term.address()) {
            let mut indices = Vec::new();
            self.gather(term, 0, &mut indices);
            indices.sort_unstable();
            indices.dedup();
            indices.shrink_to_fit();
            self.known.insert(term.address(), indices);
        }
        &self.known[&term.address()]
    }

    /// Whether `term` mentions one of the nearest `binders` around it.
    pub(crate) fn mentions_any_below<S: Scalar>(&mut self, term: &Term<S>, binders: u32) -> bool {
        self.mentions(term, 0, binders)
    }

    /// The work done since the last call, in units of fuel.
    pub(crate) fn take_work(&mut self) -> u64 {
        mem::take(&mut self.visits) / 2
    }

    fn mentions<S: Scalar>(&mut self, term: &Term<S>, depth: u32, binders: u32) -> bool {
        self.visits += 1;
        if term.reach() <= depth + binders || term.as_index().is_some() {
            return (depth + 1..=depth + binders).contains(&term.reach());
        }
        if term.is_large_and_shared() {
            return self.of(term).iter().any(|index| (depth..depth + binders).contains(index));
        }
        let depth = depth + u32::from(matches!(term.kind(), Kind::Lam(..)));
        grow(|| term.kind().children().any(|child| self.mentions(child, depth, binders)))
    }

    /// Adds the indices in `term` that reach past `depth` binders.
    fn gather<S: Scalar>(&mut self, term: &Term<S>, depth: u32, indices: &mut Vec<u32>) {
        self.visits += 1;
        indices.extend(term.as_index().and_then(|index| index.checked_sub(depth)));
        let depth = depth + u32::from(matches!(term.kind(), Kind::Lam(..)));
        for child in term.kind().children().filter(|child| child.reach() > depth) {
            grow(|| match child.is_large_and_shared() {
                true => indices.extend(self.of(child).iter().filter_map(|i| i.checked_sub(depth))),
                false => self.gather(child, depth, indices),
            });
        }
    }
}

impl<S> Term<S> {
    /// Whether a traversal should remember this node even if it is open.
    pub(crate) fn is_large_and_shared(&self) -> bool {
        self.size() >= LARGE && self.is_shared()
    }
}
