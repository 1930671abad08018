//! Lets a translation visit a shared subterm once, so that a small term with an astronomically long
//! unfolding stays small.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::term::{Kind, Term, Var};

/// An open subterm of fewer nodes is unfolded: finding its variables would cost as much.
const LARGE: u64 = 1 << 12;

/// A subterm, and what its loose indices mean where it stands.
pub(super) type Key = (usize, Vec<u32>);

#[derive(Default)]
pub(super) struct Sharing {
    loose: FxHashMap<usize, BTreeSet<u32>>,
}

impl Sharing {
    /// The key to remember the result for `term` under, if that is worth doing.
    pub(super) fn key<S>(&mut self, term: &Term<S>, meaning: impl Fn(u32) -> u32) -> Option<Key> {
        if !term.is_worth_remembering() || (term.reach() > 0 && term.size() < LARGE) {
            return None;
        }
        if term.reach() == 0 {
            return Some((term.address(), Vec::new()));
        }
        let loose = self.loose.entry(term.address()).or_insert_with(|| loose_indices(term));
        Some((term.address(), loose.iter().copied().map(meaning).collect()))
    }
}

fn loose_indices<S>(term: &Term<S>) -> BTreeSet<u32> {
    let (mut indices, mut visited) = (BTreeSet::new(), FxHashSet::default());
    let mut pending = vec![(term, 0)];
    while let Some((term, depth)) = pending.pop() {
        if term.reach() <= depth
            || (term.is_worth_remembering() && !visited.insert((term.address(), depth)))
        {
            continue;
        }
        match term.kind() {
            Kind::Var(Var::Bound(index)) => indices.extend([index - depth]),
            Kind::Lam(_, body) => pending.push((body, depth + 1)),
            kind => pending.extend(kind.children().map(|child| (child, depth))),
        }
    }
    indices
}
