//! Comparing two results without listing their summands.

use rustc_hash::FxHashMap;

use super::vector::{Branch, Node, keep_in_range};
use super::{Engine, Evaluation, Limits};
use crate::rewrite::System;
use crate::scalar::Scalar;
use crate::stack::grow;

impl<S: Scalar> PartialEq for Evaluation<S> {
    fn eq(&self, other: &Self) -> bool {
        match (&self.vector, &other.vector) {
            (Some(a), Some(b)) => {
                let mut comparison =
                    Comparison { identical: FxHashMap::default(), equal: FxHashMap::default() };
                comparison.equal([&a.node, &b.node], [a.weight.clone(), b.weight.clone()])
            }
            (a, b) => a.is_none() && b.is_none(),
        }
    }
}

impl<S: Scalar> Evaluation<S> {
    /// Whether the Euclidean distance to `other` is at most `tolerance` times the greater of the
    /// two norms. Scalars under a λ must be equal, and so must coefficients that are not numbers.
    pub fn approx_eq(&self, other: &Self, tolerance: f64) -> bool {
        let is_near = || {
            let (a, b) = (self.to_complex()?, other.to_complex()?);
            let difference = Engine::new(System::Lin, Limits::new()).subtract(&a, &b).ok()?;
            Some(difference.length() <= tolerance * a.length().max(b.length()))
        };
        is_near().unwrap_or_else(|| self == other)
    }
}

impl Evaluation {
    /// The Euclidean norm.
    pub(crate) fn length(&self) -> f64 {
        let Some(vector) = &self.vector else { return 0.0 };
        let of_branch = |Branch { weight, tail, .. }: &Branch<_>| {
            crate::Complex64::norm(*weight) * tail.as_ref().map_or(1.0, |tail| tail.norm_sqr.sqrt())
        };
        vector.weight.norm() * vector.node.branches.iter().map(of_branch).fold(0.0, f64::hypot)
    }
}

struct Comparison<S> {
    identical: FxHashMap<[usize; 2], bool>,
    /// Weighted nodes that were found equal, by their addresses and the fingerprints of the
    /// weights.
    equal: FxHashMap<([usize; 2], [u64; 2]), [S; 2]>,
}

impl<S: Scalar> Comparison<S> {
    /// Equal vectors may spread their coefficients differently along the paths.
    fn equal(&mut self, nodes: [&Node<S>; 2], mut weights: [S; 2]) -> bool {
        keep_in_range(&mut weights, |_| 1.0);
        let key = (nodes.map(Node::address), [weights[0].fingerprint(), weights[1].fingerprint()]);
        if (weights[0] == weights[1] && self.identical(nodes))
            || self.equal.get(&key) == Some(&weights)
        {
            return true;
        }
        let is_equal = all_branches(nodes, |[a, b], tails| {
            let weights = [weights[0].times(&a.weight), weights[1].times(&b.weight)];
            tails.map_or(weights[0] == weights[1], |tails| self.equal(tails, weights))
        });
        self.equal.extend(is_equal.then_some((key, weights)));
        is_equal
    }

    fn identical(&mut self, nodes: [&Node<S>; 2]) -> bool {
        let key = nodes.map(Node::address);
        if let Some(&known) = self.identical.get(&key) {
            return known;
        }
        let is_identical = all_branches(nodes, |[a, b], tails| {
            a.weight == b.weight && tails.is_none_or(|tails| self.identical(tails))
        });
        self.identical.insert(key, is_identical);
        is_identical
    }
}

/// Whether the nodes have the same patterns, and `test` holds for each pair of branches.
fn all_branches<S: Scalar>(
    [a, b]: [&Node<S>; 2],
    mut test: impl FnMut([&Branch<S>; 2], Option<[&Node<S>; 2]>) -> bool,
) -> bool {
    a.branches.len() == b.branches.len()
        && a.branches.iter().zip(&b.branches).all(|(a, b)| {
            let tails = a.tail.as_deref().zip(b.tail.as_deref()).map(<[_; 2]>::from);
            a.pattern == b.pattern && grow(|| test([a, b], tails))
        })
}
