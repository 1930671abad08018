//! One diagram from another, node by node.
//!
//! Each node is made anew from the copies of its branches, so the invariant holds again whatever
//! was changed. Fixing `j` = 1 in the example of [`super`] puts the number 3 for the node on `j`, and
//! leaves `6 · (1, 2)`.
//!
//! **Invariant.** A node is copied once, however many paths lead to it.

use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::forest::{Branches, Forest};
use super::nodes::{Diagram, END, Edge};
use crate::eval::index::Index;
use crate::eval::meter::{Meter, Price, Result};
use crate::scalar::Scalar;

impl<S: Scalar> Forest<'_, S> {
    /// `make` is given each level of `source` with the copies of the branches of a node there.
    fn rebuild(
        &mut self,
        source: &Diagram<S>,
        mut make: impl FnMut(&mut Self, usize, Branches<S>) -> Result<Edge<S>>,
    ) -> Result<Edge<S>> {
        let mut copies = vec![Edge::to(END)];
        for node in 1..source.len() {
            let mut branches = Branches::new();
            for (option, edge) in source.branches(node) {
                branches.push((*option, copies[edge.node].scaled(&edge.weight, self.meter)?));
            }
            branches.retain(|(_, edge)| !edge.is_zero());
            copies.push(make(self, source.level(node), branches)?);
        }
        copies[source.root.node].scaled(&source.root.weight, self.meter)
    }

    /// A copy of `source`, whose order may be another.
    pub(crate) fn import(&mut self, source: &Diagram<S>) -> Result<Edge<S>> {
        self.rebuild(source, |forest, own, mut branches| {
            let index = source.indices[own];
            let level = forest.level_of(index);
            if branches.iter().all(|(_, edge)| forest.level(edge.node) > level) {
                return forest.node(level, branches);
            }
            for (option, edge) in &mut branches {
                *edge = forest.with_option(edge, (index, *option), &[])?;
            }
            forest.sum(branches)
        })
    }
}

impl<S: Scalar> Diagram<S> {
    fn rebuilt<'m>(
        &self,
        meter: &'m Meter<'m>,
        make: impl FnMut(&mut Forest<'m, S>, usize, Branches<S>) -> Result<Edge<S>>,
    ) -> Result<Self> {
        let mut forest = Forest::new(self.indices.clone(), meter);
        let root = forest.rebuild(self, make)?;
        Ok(forest.finish(root))
    }

    /// The same without the indices that `known` gives an option for.
    pub(crate) fn restricted(
        &self,
        known: impl Fn(Index) -> Option<u32>,
        meter: &Meter,
    ) -> Result<Self> {
        self.rebuilt(meter, |forest, level, branches| match known(self.indices[level]) {
            Some(option) => {
                forest.sum(branches.into_iter().filter(|b| b.0 == option as usize).collect())
            }
            None => forest.node(level, branches),
        })
    }

    /// The paths whose first option is one that `is_kept`.
    pub(crate) fn filtered(&self, is_kept: impl Fn(usize) -> bool, meter: &Meter) -> Result<Self> {
        self.rebuilt(meter, |forest, level, mut branches| {
            branches.retain(|branch| level > 0 || is_kept(branch.0));
            forest.node(level, branches)
        })
    }

    /// The same where each path asks for the indices that it skipped, and allows only option 0.
    pub(crate) fn padded(&self, meter: &Meter) -> Result<Self> {
        self.rebuilt(meter, |forest, level, mut branches| {
            for (_, edge) in &mut branches {
                for skipped in (level + 1..forest.level(edge.node)).rev() {
                    *edge = forest.node(skipped, smallvec![(0, edge.clone())])?;
                }
            }
            forest.node(level, branches)
        })
    }

    /// The same without the paths whose weights multiply to zero, as 2 and 3 do modulo 6.
    pub(crate) fn without_null_paths(self, meter: &Meter) -> Result<Self> {
        if !S::HAS_ZERO_DIVISORS {
            return Ok(self);
        }
        let mut forest = Forest::new(self.indices.clone(), meter);
        let root = self.push_down(&self.root, &mut forest, &mut FxHashMap::default())?;
        Ok(forest.finish(root))
    }

    /// A copy of `edge` whose weight has been multiplied into the paths, unless it has an inverse.
    fn push_down(
        &self,
        edge @ Edge { weight, node }: &Edge<S>,
        forest: &mut Forest<S>,
        done: &mut FxHashMap<(usize, u64), (S, Edge<S>)>,
    ) -> Result<Edge<S>> {
        let (meter, key) = (forest.meter, (*node, weight.fingerprint()));
        if *node == END || weight.is_zero() {
            return Ok(edge.clone());
        }
        if !weight.is_one() && weight.inverse().is_some() {
            return self.push_down(&Edge::to(*node), forest, done)?.scaled(weight, meter);
        }
        if let Some((_, known)) = done.get(&key).filter(|(known, _)| known == weight) {
            return Ok(known.clone());
        }
        let mut branches = Branches::new();
        for (option, below) in self.branches(*node) {
            let below = below.scaled(weight, meter)?;
            let copy = meter.nested(Price::CALL, || self.push_down(&below, forest, done))?;
            branches.push((*option, copy));
        }
        let copy = forest.node(self.level(*node), branches)?;
        done.insert(key, (weight.clone(), copy.clone()));
        meter.pay(Price::MEMO, 1).map(|()| copy)
    }
}
