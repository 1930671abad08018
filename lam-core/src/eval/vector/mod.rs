//! Linear combinations of normal forms, as decision diagrams.
//!
//! A base value is cut at its last *slot* into a pattern and the base value in the slot: `⟨a, b⟩`
//! becomes `⟨a, □⟩` and `b`. A node lists patterns, each with a weight and the node that its slot
//! ranges over. Equal nodes are stored once, so `|+⟩ ⊗ … ⊗ |+⟩` takes one node a qubit.

mod paths;
mod slots;
mod store;
mod sum;
mod weights;

use std::mem;
use std::sync::OnceLock;

use smallvec::SmallVec;
use triomphe::Arc;

pub(super) use paths::Paths;
pub(super) use slots::cut;
pub(super) use store::Store;
pub(super) use sum::Sum;
pub(super) use weights::keep_in_range;

use crate::scalar::Scalar;
use crate::stack::grow;
use crate::term::Term;

/// `weight · node`. The null vector is `None`.
#[derive(Clone)]
pub(crate) struct Vector<S> {
    pub(crate) weight: S,
    pub(crate) node: Arc<Node<S>>,
}

#[derive(Clone)]
pub(crate) struct Branch<S> {
    /// With a tail, an abstraction whose slot is the loose index 0. Without, a whole summand.
    pub(crate) pattern: Term<S>,
    pub(crate) weight: S,
    pub(crate) tail: Option<Arc<Node<S>>>,
}

pub(super) type Branches<S> = SmallVec<[Branch<S>; 2]>;

pub(crate) struct Node<S> {
    /// Never empty, with distinct patterns in the order of their fingerprints.
    pub(crate) branches: Branches<S>,
    pub(super) hash: u64,
    /// The number of summands, saturating.
    pub(super) count: u64,
    /// The branches on the paths of all summands, saturating: the cost of listing them.
    pub(super) extent: u64,
    /// The squared Euclidean norm, in a ring that rounds.
    pub(crate) norm_sqr: f64,
    /// As for [`Term::holes`].
    pub(super) holes: u32,
    /// Stuck summands have no tail, and are in no tail.
    pub(super) has_stuck: bool,
    /// Whether a summand has a free variable or a hole.
    pub(super) is_open: bool,
    /// The term of a node with one summand, once it has been needed.
    term: OnceLock<Term<S>>,
}

impl<S: Scalar> Node<S> {
    fn new(branches: Branches<S>, hash: u64, norm_sqr: f64) -> Self {
        let (mut count, mut extent, mut holes, mut has_stuck) = (0u64, 0u64, 0, false);
        let mut is_open = false;
        for Branch { pattern, tail, .. } in &branches {
            is_open |= pattern.is_open() || tail.as_ref().is_some_and(|tail| tail.is_open);
            let (paths, beyond, tail_holes) =
                tail.as_ref().map_or((1, 0, 0), |t| (t.count, t.extent, t.holes));
            count = count.saturating_add(paths);
            extent = extent.saturating_add(paths).saturating_add(beyond);
            holes = holes.max(pattern.holes()).max(tail_holes);
            has_stuck |= !pattern.is_base_value();
        }
        Self {
            branches,
            hash,
            count,
            extent,
            norm_sqr,
            holes,
            has_stuck,
            is_open,
            term: OnceLock::new(),
        }
    }

    /// Identifies this node for as long as it lives.
    pub(crate) fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    /// The branch with this pattern.
    pub(crate) fn branch(&self, pattern: &Term<S>) -> Option<&Branch<S>> {
        let found =
            self.branches.binary_search_by(|branch| sum::pattern_order(&branch.pattern, pattern));
        found.ok().map(|at| &self.branches[at])
    }
}

impl<S> Drop for Node<S> {
    fn drop(&mut self) {
        if self.extent > 256 {
            grow(|| drop(mem::take(&mut self.branches)));
        }
    }
}

/// The normal form of a term.
#[derive(Clone)]
pub(super) struct Outcome<S> {
    pub(super) vector: Option<Vector<S>>,
    /// Whether some path to it may have been stuck, even one that has cancelled since.
    pub(super) may_stick: bool,
}

impl<S: Scalar> Outcome<S> {
    pub(super) fn of(vector: Option<Vector<S>>) -> Self {
        Self { may_stick: vector.as_ref().is_some_and(|vector| vector.node.has_stuck), vector }
    }

    pub(super) fn has_stuck(&self) -> bool {
        self.vector.as_ref().is_some_and(|vector| vector.node.has_stuck)
    }

    /// Whether this is one base value, unscaled.
    pub(super) fn is_base_value(&self) -> bool {
        let is_lone = |Vector { weight, node }: &Vector<S>| node.count == 1 && weight.is_one();
        !self.has_stuck() && self.vector.as_ref().is_some_and(is_lone)
    }
}
