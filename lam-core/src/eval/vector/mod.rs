//! Linear combinations of normal forms, as decision diagrams. This is how results are kept.
//!
//! A summand is read as a sequence of [labels](label). A node lists the labels that can come next,
//! each with a weight and the node for what follows. Equal nodes are stored once, so `|+⟩` in each
//! of `n` places takes about `2n` nodes, in whatever shape the places are held together.
//!
//! The labels of a node have different shapes, so each summand has one path.

mod build;
mod label;
mod paths;
mod steps;
mod store;
mod sum;
mod unbuild;

use std::mem;

use smallvec::SmallVec;
use triomphe::Arc;

pub(super) use label::order;
pub(crate) use label::{Label, cut};
pub(crate) use paths::Paths;
pub(super) use store::Store;
pub(super) use sum::Sum;

use crate::scalar::Scalar;
use crate::stack::grow;
use crate::term::Term;

/// `weight · node`. The null vector is `None`.
#[derive(Clone)]
pub(crate) struct Vector<S> {
    pub(crate) weight: S,
    pub(crate) node: Arc<Node<S>>,
}

/// What follows a label. It is `None` at the end of a summand.
pub(crate) type Tail<S> = Option<Arc<Node<S>>>;

#[derive(Clone)]
pub(crate) struct Branch<S> {
    pub(crate) label: Label<S>,
    pub(crate) weight: S,
    pub(crate) tail: Tail<S>,
}

impl<S> Branch<S> {
    /// For a branch of the root, whether its summands are stuck.
    pub(crate) fn is_stuck(&self) -> bool {
        !self.label.shape.is_base_value()
    }
}

pub(super) type Branches<S> = SmallVec<[Branch<S>; 2]>;

pub(crate) struct Node<S> {
    /// Never empty, and in the order of their shapes.
    pub(crate) branches: Branches<S>,
    pub(super) hash: u64,
    /// The number of summands, saturating.
    pub(super) count: u64,
    /// The branches on the paths of all summands, saturating: the cost of listing them.
    pub(super) extent: u64,
    /// The squared Euclidean norm, in a ring that rounds.
    pub(crate) norm_sqr: f64,
}

impl<S: Scalar> Node<S> {
    fn new(branches: Branches<S>, hash: u64, norm_sqr: f64) -> Self {
        let (mut count, mut extent) = (0u64, 0u64);
        for Branch { tail, .. } in &branches {
            let (paths, beyond) = tail.as_ref().map_or((1, 0), |tail| (tail.count, tail.extent));
            count = count.saturating_add(paths);
            extent = extent.saturating_add(paths).saturating_add(beyond);
        }
        Self { branches, hash, count, extent, norm_sqr }
    }

    /// Identifies this node for as long as it lives.
    pub(crate) fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    /// Reads the subterm `term` from here on. Tells `step` each node and the branch taken there,
    /// and returns what follows.
    pub(super) fn follow<'v>(
        &'v self,
        term: &Term<S>,
        mut step: impl FnMut(&Self, &Branch<S>),
    ) -> Option<&'v Tail<S>> {
        let (mut node, mut pending) = (self, vec![term]);
        loop {
            let term = pending.pop()?;
            let (shape, slots) = cut(term);
            let place =
                node.branches.binary_search_by(|b| label::shape_order(&b.label.shape, &shape));
            let branch = &node.branches[place.ok()?];
            match &branch.label.whole {
                Some(whole) => (whole == term).then_some(())?,
                None => pending.extend(slots.into_iter().rev()),
            }
            step(node, branch);
            if pending.is_empty() {
                return Some(&branch.tail);
            }
            node = branch.tail.as_ref()?;
        }
    }
}

impl<S> Drop for Node<S> {
    fn drop(&mut self) {
        if self.extent > 256 {
            grow(|| drop(mem::take(&mut self.branches)));
        }
    }
}
