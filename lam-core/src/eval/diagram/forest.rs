//! Where diagrams are made.
//!
//! A forest holds the nodes of any number of diagrams that ask in one order. Each is just an
//! [`Edge`] into it. All nodes are made by [`Forest::node`], which takes a common factor out of the
//! weights and then looks the node up: the branches (2, 6) give the edge `2 · n`, and (4, 12) give
//! `4 · n` with the same `n`. At the end one diagram is [kept](Forest::finish), and the rest freed.
//!
//! **Invariant.** No node changes until the forest is collected, so its edges stay good until then.

use std::mem;
use std::ops::Deref;

use hashbrown::HashTable;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::nodes::{Branch, Diagram, END, Edge, Node};
use super::weights::{Normal, Weights, direction, ratio};
use crate::eval::index::Index;
use crate::eval::meter::{Meter, Result, SLACK};
use crate::scalar::Scalar;
use crate::term::{mix, spread};

/// The fuel for making or finding one node.
const NODE_FUEL: u64 = 12;

/// The most nodes, and the most branches, as their numbers are stored in 32 bits.
const CAPACITY: usize = 1 << 31;

pub(crate) type Branches<S> = SmallVec<[Branch<S>; 2]>;

/// A remembered `weights[0]·a + weights[1]·b`.
type Addition<S> = ([S; 2], Edge<S>);

pub(crate) struct Forest<'m, S> {
    /// Its root means nothing until the forest is finished.
    nodes: Diagram<S>,
    levels: FxHashMap<Index, usize>,
    /// The hash and the number of each node.
    unique: HashTable<(u32, u32)>,
    /// For the multiplication under way.
    pub(super) products: FxHashMap<[usize; 2], Edge<S>>,
    /// By the two nodes and the direction of their weights.
    pub(super) sums: FxHashMap<([usize; 2], u64), Addition<S>>,
    /// It stops with an error at so many nodes, whatever memory is left.
    pub(crate) max_nodes: usize,
    pub(crate) meter: &'m Meter<'m>,
}

/// Its nodes are read as those of a diagram are.
impl<S> Deref for Forest<'_, S> {
    type Target = Diagram<S>;

    fn deref(&self) -> &Diagram<S> {
        &self.nodes
    }
}

impl<'m, S: Scalar> Forest<'m, S> {
    /// For diagrams that ask for `indices` in that order.
    pub(crate) fn new(indices: Vec<Index>, meter: &'m Meter<'m>) -> Self {
        Self::around(Diagram::zero(indices), meter)
    }

    /// With the nodes of `diagram`, which keep their numbers.
    pub(crate) fn around(diagram: Diagram<S>, meter: &'m Meter<'m>) -> Self {
        let levels = diagram.indices.iter().copied().zip(0..).collect();
        let (unique, products, sums) = Default::default();
        let mut forest =
            Self { nodes: diagram, levels, unique, products, sums, max_nodes: CAPACITY, meter };
        forest.register_all();
        forest
    }

    pub(crate) fn level_of(&self, index: Index) -> usize {
        self.levels[&index]
    }

    pub(crate) fn bytes(&self) -> usize {
        self.nodes.bytes()
            + (self.products.len() + self.sums.len()) * SLACK * size_of::<Addition<S>>()
    }

    /// Fails if the forest has outgrown the memory, or its own bound.
    pub(super) fn expect_room(&self) -> Result<()> {
        let is_full = self.len() > self.max_nodes || self.branches.len() > CAPACITY;
        self.meter.require(if is_full { usize::MAX } else { self.bytes() })
    }

    /// The diagram of `branches`, which are in the order of their options and lead to later levels.
    pub(crate) fn node(&mut self, level: usize, mut branches: Branches<S>) -> Result<Edge<S>> {
        branches.retain(|(_, edge)| !edge.is_zero());
        if branches.is_empty() {
            return Ok(Edge::zero());
        }
        self.meter.spend(NODE_FUEL + branches.len() as u64)?;
        let tail = |at: usize| self.nodes.nodes[branches[at].1.node].norm_sqr;
        let Normal { factor, weights, norm_sqr } =
            Normal::of(weights_of(&branches), tail, self.meter)?;
        let hash = hash(level, &weights, &branches);

        let mut known = None;
        self.unique.find(spread(hash), |&(own, node)| {
            let (node, stored) = (node as usize, self.branches(node as usize));
            let is_alike = own == hash
                && self.level(node) == level
                && stored.iter().map(target).eq(branches.iter().map(target));
            let multiple = is_alike.then(|| ratio(&weights, |at| &stored[at].1.weight));
            known = multiple.flatten().map(|weight| Edge { weight, node });
            known.is_some()
        });
        if let Some(known) = known {
            return known.scaled(&factor, self.meter);
        }
        let (node, Diagram { nodes, branches: stored, .. }) = (self.len(), &mut self.nodes);
        for ((option, edge), weight) in branches.iter().zip(weights) {
            stored.push((*option, Edge { weight, node: edge.node }));
        }
        nodes.push(Node { level: level as u32, end: stored.len() as u32, norm_sqr });
        self.register(hash, node);
        self.expect_room().map(|()| Edge { weight: factor, node })
    }

    fn register(&mut self, hash: u32, node: usize) {
        self.unique.insert_unique(spread(hash), (hash, node as u32), |&(hash, _)| spread(hash));
    }

    fn register_all(&mut self) {
        for node in 1..self.len() {
            let branches = self.branches(node);
            self.register(hash(self.level(node), &weights_of(branches), branches), node);
        }
    }

    /// Frees all nodes but those of `root`, and gives its new edge.
    pub(crate) fn collect(&mut self, root: Edge<S>) -> Edge<S> {
        self.nodes.keep_only(root);
        self.unique.clear();
        (self.products, self.sums) = Default::default();
        self.register_all();
        self.root.clone()
    }

    /// The diagram at `root` alone, on just the indices that it asks for.
    pub(crate) fn finish(self, root: Edge<S>) -> Diagram<S> {
        let mut diagram = self.nodes;
        diagram.keep_only(root);
        let mut levels: Vec<u32> = diagram.nodes.iter().map(|node| node.level).collect();
        levels.sort_unstable();
        levels.dedup();
        for node in &mut diagram.nodes {
            node.level = levels.partition_point(|&level| level < node.level) as u32;
        }
        let index = |&level: &u32| diagram.indices.get(level as usize).copied();
        diagram.indices = levels.iter().filter_map(index).collect();
        diagram.nodes.shrink_to_fit();
        diagram.branches.shrink_to_fit();
        diagram
    }
}

impl<S: Scalar> Diagram<S> {
    /// Makes `root` the root, and closes up the nodes that it reaches.
    fn keep_only(&mut self, root: Edge<S>) {
        let root = if root.is_zero() { Edge::zero() } else { root };
        let mut is_reached = vec![false; self.len()];
        (is_reached[END], is_reached[root.node]) = (true, true);
        for node in (1..=root.node).rev() {
            if is_reached[node] {
                self.branches(node).iter().for_each(|(_, edge)| is_reached[edge.node] = true);
            }
        }
        let (mut places, mut count, mut start, mut end) = (vec![END; self.len()], 0, 0, 0);
        for node in 0..=root.node {
            let old = mem::replace(&mut start, self.nodes[node].end)..start;
            if !is_reached[node] {
                continue;
            }
            for at in old {
                self.branches.swap(end, at as usize);
                self.branches[end].1.node = places[self.branches[end].1.node];
                end += 1;
            }
            self.nodes[count] = Node { end: end as u32, ..self.nodes[node] };
            places[node] = count;
            count += 1;
        }
        self.nodes.truncate(count);
        self.branches.truncate(end);
        self.root = Edge { node: places[root.node], ..root };
    }
}

fn weights_of<S: Scalar>(branches: &[Branch<S>]) -> Weights<S> {
    branches.iter().map(|(_, edge)| edge.weight.clone()).collect()
}

/// A branch without its weight.
fn target<S>((option, edge): &Branch<S>) -> u64 {
    (*option as u64) << 32 | edge.node as u64
}

fn hash<S: Scalar>(level: usize, weights: &[S], branches: &[Branch<S>]) -> u32 {
    (branches.iter().map(target).fold(mix(direction(weights), level as u64), mix) >> 32) as u32
}
