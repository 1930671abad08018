//! Comparing two results without listing their summands.

use rustc_hash::FxHashMap;

use super::evaluation::Body;

use super::meter::{Meter, Result};
use super::vector::{Branch, Node, Store, Sum, Tail, Vector};
use super::weights::keep_in_range;
use super::{Evaluation, Limits};
use crate::scalar::{Complex64, Scalar};
use crate::stack::grow;
use crate::term::Term;

impl<S: Scalar> PartialEq for Evaluation<S> {
    fn eq(&self, other: &Self) -> bool {
        if self.count() != other.count() {
            return false;
        }
        // A flat result is listed already, and its diagram would round it.
        match (&self.body, &other.body) {
            (Body::Flat(a), Body::Flat(b)) if a.is_laid_out_as(b) => {
                a.beside(b).all(|(a, b)| a == b)
            }
            (Body::Flat(_), _) | (_, Body::Flat(_)) => self.summands().eq(other.summands()),
            (Body::Shared(Some(a)), Body::Shared(Some(b))) => {
                let (identical, equal) = Default::default();
                Comparison { identical, equal }
                    .equal([&a.node, &b.node], [a, b].map(|v| v.weight.clone()))
            }
            (Body::Shared(_), Body::Shared(_)) => true,
        }
    }
}

impl<S: Scalar> Evaluation<S> {
    /// Whether the Euclidean distance to `other` is at most `tolerance` times the greater of the
    /// two norms. Scalars under a λ must be equal, and so must coefficients that are not numbers.
    pub fn approx_eq(&self, other: &Self, tolerance: f64) -> bool {
        let is_near = || {
            let (a, b) = (self.to_complex()?, other.to_complex()?);
            Some(a.distance(&b).ok()? <= tolerance * a.length().max(b.length()))
        };
        is_near().unwrap_or_else(|| self == other)
    }
}

impl Evaluation {
    /// The Euclidean norm.
    pub(crate) fn length(&self) -> f64 {
        match &self.body {
            Body::Flat(flat) => norm(|| flat.table.entries.iter().copied()),
            Body::Shared(vector) => vector.as_ref().map_or(0.0, length),
        }
    }

    fn distance(&self, other: &Self) -> Result<f64> {
        if let (Body::Flat(a), Body::Flat(b)) = (&self.body, &other.body)
            && a.is_laid_out_as(b)
        {
            return Ok(norm(|| a.beside(b).map(|(a, b)| a - b)));
        }
        let (meter, mut sum) = (Meter::new(Limits::new()), Sum::new());
        let mut store = Store::new(&meter);
        store.gather(&mut sum, &Complex64::ONE, self.body.vector(&meter)?.as_ref())?;
        store.gather(&mut sum, &-Complex64::ONE, other.body.vector(&meter)?.as_ref())?;
        Ok(store.finish(sum)?.as_ref().map_or(0.0, length))
    }
}

fn length(Vector { weight, node }: &Vector<Complex64>) -> f64 {
    let of_branch = |Branch { weight, tail, .. }: &Branch<Complex64>| {
        weight.norm() * tail.as_ref().map_or(1.0, |tail| tail.norm_sqr.sqrt())
    };
    weight.norm() * node.branches.iter().map(of_branch).fold(0.0, f64::hypot)
}

/// The slower way is for entries whose squares leave the floats' range.
fn norm<I: Iterator<Item = Complex64>>(entries: impl Fn() -> I) -> f64 {
    match entries().map(|entry| entry.norm_sqr()).sum::<f64>() {
        square if (1e-200..1e200).contains(&square) => square.sqrt(),
        _ => entries().map(Complex64::norm).fold(0.0, f64::hypot),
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
        keep_in_range(&mut weights, &|_| 1.0);
        let key = (nodes.map(Node::address), [weights[0].fingerprint(), weights[1].fingerprint()]);
        if (weights[0] == weights[1] && self.identical(nodes))
            || self.equal.get(&key) == Some(&weights)
        {
            return true;
        }
        let is_equal = all_branches(nodes, |[a, b], tails| {
            let weights = [weights[0].times(a), weights[1].times(b)];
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
            a == b && tails.is_none_or(|tails| self.identical(tails))
        });
        self.identical.insert(key, is_identical);
        is_identical
    }
}

/// Whether the nodes go on with the same subterms, and `test` holds for each pair of weights.
fn all_branches<S: Scalar>(
    nodes: [&Node<S>; 2],
    mut test: impl FnMut([&S; 2], Option<[&Node<S>; 2]>) -> bool,
) -> bool {
    nodes[0].branches.len() == nodes[1].branches.len()
        && nodes[0].branches.iter().zip(&nodes[1].branches).all(|(a, b)| {
            let tails = match (&a.label.whole, &b.label.whole) {
                _ if a.label == b.label => Some([&a.tail, &b.tail]),
                (Some(whole), None) => after(nodes[1], whole).map(|tail| [&a.tail, tail]),
                (None, Some(whole)) => after(nodes[0], whole).map(|tail| [tail, &b.tail]),
                _ => None,
            };
            tails.is_some_and(|[left, right]| {
                let tails = left.as_deref().zip(right.as_deref()).map(<[_; 2]>::from);
                grow(|| test([&a.weight, &b.weight], tails))
            })
        })
}

/// What follows `term` at `node`, if it is the only subterm of its shape there. A node with one
/// branch has the weight one.
fn after<'v, S: Scalar>(node: &'v Node<S>, term: &Term<S>) -> Option<&'v Tail<S>> {
    let mut is_alone = true;
    let tail =
        node.follow(term, |at, _| is_alone &= at.branches.len() == 1 || std::ptr::eq(at, node));
    tail.filter(|_| is_alone)
}
