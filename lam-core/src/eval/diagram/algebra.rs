//! Sums and products of the diagrams of one forest.
//!
//! Both walk two diagrams side by side, and remember each pair of nodes, so they take time by the
//! pairs that meet and not by the paths. A product can add up indices on its way: a gate `g(i, j)`
//! is applied to a state `s(i)` as `multiply(s, g, [i])`.
//!
//! **Invariant.** The parts of a sum ask for the same index wherever their paths have agreed so far.
//! Every path of a diagram in a product asks for all the indices of that diagram.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::forest::{Branches, Forest};
use super::nodes::{Branch, END, Edge};
use super::weights::{Normal, direction, ratio};
use crate::eval::index::Index;
use crate::eval::meter::Result;
use crate::scalar::Scalar;
use crate::stack::grow;

/// Clearing a table takes as long as its capacity, so one with so many places for each entry is
/// freed instead.
const OVERSIZED: usize = 8;

impl<S: Scalar> Forest<'_, S> {
    /// `a · b`, added up over the indices `summed`.
    pub(crate) fn multiply(
        &mut self,
        a: &Edge<S>,
        b: &Edge<S>,
        summed: &[Index],
    ) -> Result<Edge<S>> {
        if a.is_zero() || b.is_zero() {
            return Ok(Edge::zero());
        }
        let mut levels: SmallVec<[usize; 4]> = summed.iter().map(|&i| self.level_of(i)).collect();
        levels.sort_unstable();
        match self.products.capacity() > OVERSIZED * (OVERSIZED + self.products.len()) {
            true => self.products = FxHashMap::default(),
            false => self.products.clear(),
        }
        let product = self.product([a.node, b.node], &levels)?;
        product.scaled(&a.weight, self.meter)?.scaled(&b.weight, self.meter)
    }

    fn product(&mut self, [a, b]: [usize; 2], summed: &[usize]) -> Result<Edge<S>> {
        let level = self.level(a).min(self.level(b));
        if (a == END || b == END) && summed.last().is_none_or(|&last| last < level) {
            return Ok(Edge::to(a.max(b)));
        }
        if let Some(known) = self.products.get(&[a, b]) {
            return Ok(known.clone());
        }
        let (asks, other) = if self.level(a) == level { (a, b) } else { (b, a) };
        let mut branches = Branches::new();
        for at in 0..self.branches(asks).len() {
            let (option, Edge { mut weight, node }) = self.branches(asks)[at].clone();
            let mut beside = other;
            if self.level(other) == level {
                let Some(edge) = self.branch(other, option) else { continue };
                (weight, beside) = (self.meter.times(&weight, &edge.weight)?, edge.node);
            }
            let below = grow(|| self.product([node.min(beside), node.max(beside)], summed))?;
            branches.push((option, below.scaled(&weight, self.meter)?));
        }
        let product = match summed.binary_search(&level) {
            Ok(_) => self.add_by_halves(&branches)?,
            Err(_) => self.node(level, branches)?,
        };
        self.products.insert([a, b], product.clone());
        self.meter.spend(1)?;
        self.expect_room().map(|()| product)
    }

    /// `edge` where `index` is `option` and zero elsewhere, added up over `summed`.
    pub(crate) fn with_option(
        &mut self,
        edge: &Edge<S>,
        (index, option): (Index, usize),
        summed: &[Index],
    ) -> Result<Edge<S>> {
        let only = self.node(self.level_of(index), smallvec![(option, Edge::to(END))])?;
        self.multiply(edge, &only, summed)
    }

    /// The sum of the edges of `parts`, whose options mean nothing.
    pub(crate) fn sum(&mut self, mut parts: Branches<S>) -> Result<Edge<S>> {
        parts.retain(|(_, edge)| !edge.is_zero());
        match &*parts {
            [(_, first), _, ..] if first.node != END => {
                self.add_branches(parts.iter().map(|part| &part.1))
            }
            _ => self.add_by_halves(&parts),
        }
    }

    /// Halving keeps a long list from taking quadratic time.
    fn add_by_halves(&mut self, parts: &[Branch<S>]) -> Result<Edge<S>> {
        if parts.len() < 2 {
            return Ok(parts.first().map_or_else(Edge::zero, |(_, only)| only.clone()));
        }
        let (front, back) = parts.split_at(parts.len() / 2);
        let (a, b) = (self.add_by_halves(front)?, self.add_by_halves(back)?);
        self.add(a, b)
    }

    fn add(&mut self, a: Edge<S>, b: Edge<S>) -> Result<Edge<S>> {
        let (a, b) = match (a, b) {
            (zero, other) | (other, zero) if zero.is_zero() => return Ok(other),
            (a, b) if a.node == b.node => {
                return Ok(Edge { weight: self.meter.plus(&a.weight, &b.weight)?, ..a });
            }
            (a, b) if a.node < b.node => (a, b),
            (b, a) => (a, b),
        };
        // All multiples of a sum are remembered as one.
        let nodes = [a.node, b.node];
        let tail = |at: usize| self.nodes[nodes[at]].norm_sqr;
        let Normal { factor, weights, .. } =
            Normal::of([a.weight, b.weight].into(), tail, self.meter)?;
        let key = (nodes, direction(&weights));
        if let Some((known, sum)) = self.sums.get(&key)
            && let Some(multiple) = ratio(&weights, |at| &known[at])
        {
            return sum.scaled(&self.meter.times(&factor, &multiple)?, self.meter);
        }
        let edges = [0, 1].map(|at| Edge { weight: weights[at].clone(), node: nodes[at] });
        let sum = grow(|| self.add_branches(&edges))?;
        self.sums.insert(key, (edges.map(|edge| edge.weight), sum.clone()));
        sum.scaled(&factor, self.meter)
    }

    /// The sum of nodes of one level, option by option.
    fn add_branches<'e>(
        &mut self,
        edges: impl IntoIterator<Item = &'e Edge<S>>,
    ) -> Result<Edge<S>> {
        let (mut all, mut level) = (SmallVec::<[Branch<S>; 4]>::new(), 0);
        for Edge { weight, node } in edges {
            level = self.level(*node);
            for (option, below) in self.branches(*node) {
                all.push((*option, below.scaled(weight, self.meter)?));
            }
        }
        all.sort_by_key(|branch| branch.0);
        let mut branches = Branches::new();
        for alike in all.chunk_by(|a, b| a.0 == b.0) {
            branches.push((alike[0].0, self.add_by_halves(alike)?));
        }
        self.node(level, branches)
    }
}
