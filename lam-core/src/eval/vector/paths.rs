//! The summands of a vector, one at a time.

use smallvec::{SmallVec, smallvec};

use super::label::fill;
use super::{Branch, Label, Tail};
use crate::scalar::Scalar;
use crate::term::Term;

/// A walk through all the ways to read one subterm. From the root, those are the summands.
pub(crate) struct Paths<'v, S> {
    pending: SmallVec<[Visit<'v, S>; 1]>,
    labels: Vec<&'v Label<S>>,
}

/// Branches that are still to be taken.
struct Visit<'v, S> {
    branches: &'v [Branch<S>],
    /// The weight of the path above them, its length, and the subterms that it leaves to be read.
    weight: S,
    depth: usize,
    missing: u32,
}

impl<'v, S: Scalar> Paths<'v, S> {
    pub(crate) fn new(weight: S, branches: &'v [Branch<S>]) -> Self {
        Self {
            pending: smallvec![Visit { branches, weight, depth: 0, missing: 1 }],
            labels: Vec::new(),
        }
    }
}

impl<'v, S: Scalar> Iterator for Paths<'v, S> {
    /// The weight, the subterm and what follows it.
    type Item = (S, Term<S>, &'v Tail<S>);

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let visit = self.pending.last_mut()?;
            let Some(Branch { label, weight, tail }) = visit.branches.split_off_first() else {
                self.pending.pop();
                continue;
            };
            if let (Some(whole), 0) = (&label.whole, visit.depth) {
                return Some((visit.weight.times(weight), whole.clone(), tail));
            }
            self.labels.truncate(visit.depth);
            self.labels.push(label);
            let (weight, missing) = (visit.weight.times(weight), visit.missing + label.arity - 1);
            if let Some(node) = tail.as_ref().filter(|_| missing > 0) {
                let depth = self.labels.len();
                self.pending.push(Visit { branches: &node.branches, weight, depth, missing });
                continue;
            }
            let mut stack = Vec::new();
            for Label { shape, whole, .. } in self.labels.iter().rev() {
                let term = whole.clone().unwrap_or_else(|| fill(shape, &mut stack));
                stack.push(term);
            }
            return Some((weight, stack.pop()?, tail));
        }
    }
}
