//! The table that keeps one copy of each node.

use hashbrown::HashTable;
use rustc_hash::FxHashMap;
use smallvec::smallvec;
use triomphe::Arc;

use super::sum::Addition;
use super::{Branch, Branches, Label, Node, Sum, Tail, Vector};
use crate::eval::meter::{Meter, Price, Result};
use crate::eval::weights::{Normal, Weights, direction, ratio};
use crate::scalar::Scalar;
use crate::term::{Term, mix};

/// It lasts for the making of one result, and frees nothing until then.
pub(crate) struct Store<'m, S: Scalar> {
    pub(in crate::eval) meter: &'m Meter<'m>,
    nodes: HashTable<Arc<Node<S>>>,
    pub(super) additions: FxHashMap<(usize, usize, u64), Addition<S>>,
}

impl<'m, S: Scalar> Store<'m, S> {
    pub(in crate::eval) fn new(meter: &'m Meter<'m>) -> Self {
        Self { meter, nodes: HashTable::new(), additions: FxHashMap::default() }
    }

    /// The vector of `branches`, which are in order, distinct and not zero.
    pub(super) fn node(&mut self, mut branches: Branches<S>) -> Result<Option<Vector<S>>> {
        if branches.is_empty() {
            return Ok(None);
        }
        let mut weights = Weights::new();
        branches.iter().for_each(|branch| weights.push(branch.weight.clone()));
        let tail = |at: usize| branches[at].tail.as_ref().map_or(1.0, |tail| tail.norm_sqr);
        let Normal { factor, weights, norm_sqr } = Normal::of(weights, &tail, self.meter)?;
        let hash = branches.iter().fold(direction(&weights), |hash, Branch { label, tail, .. }| {
            mix(hash ^ label.fingerprint(), tail.as_ref().map_or(0, |tail| tail.hash))
        });
        self.meter.spend(Price::BRANCH.fuel * branches.len() as u64)?;

        let mut multiple = None;
        let known = self.nodes.find(hash, |node| {
            let is_alike = node.hash == hash
                && node.branches.len() == branches.len()
                && node.branches.iter().zip(&branches).all(leads_alike);
            let stored = |at: usize| &node.branches[at].weight;
            multiple = is_alike.then(|| ratio(&weights, &stored)).flatten();
            multiple.is_some()
        });
        if let (Some(node), Some(multiple)) = (known, multiple) {
            let weight = self.meter.times(&factor, &multiple)?;
            return Ok(Some(Vector { node: node.clone(), weight }));
        }
        self.meter.pay(Price::NODE, 1)?;
        self.meter.pay(Price::BRANCH, branches.len())?;
        branches.iter_mut().zip(weights).for_each(|(branch, weight)| branch.weight = weight);
        let node = Arc::new(Node::new(branches, hash, norm_sqr));
        self.nodes.insert_unique(hash, node.clone(), |node| node.hash);
        Ok(Some(Vector { weight: factor, node }))
    }

    /// The node that has only `label`, and then `tail`.
    pub(in crate::eval) fn link(&mut self, label: Label<S>, tail: Tail<S>) -> Result<Tail<S>> {
        let link = self.node(smallvec![Branch { label, weight: S::one(), tail }])?;
        Ok(link.map(|link| link.node))
    }

    /// Normal forms, to be added by [`finish`](Self::finish).
    pub(in crate::eval) fn sum_of(summands: &[(S, Term<S>)]) -> Sum<S> {
        let branch = |(weight, term): &(S, Term<S>)| Branch {
            label: Label::whole(term),
            weight: weight.clone(),
            tail: None,
        };
        summands.iter().map(branch).collect()
    }
}

fn leads_alike<S: Scalar>((a, b): (&Branch<S>, &Branch<S>)) -> bool {
    a.tail.as_ref().map(Arc::as_ptr) == b.tail.as_ref().map(Arc::as_ptr) && a.label == b.label
}
