//! Factors as decision diagrams.
//!
//! A node asks for the option of one index, and has a weighted branch for each option at which the
//! factor is not zero. The value at an assignment is the product of the weights along its path.
//! Nodes that are multiples of each other are stored once, so a product of `n` factors on one index
//! each takes `n` nodes.
//!
//! All diagrams of a [`Forest`] ask in one order, and every path of a diagram asks for all its
//! indices.

use std::mem;

use hashbrown::HashTable;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::eval::index::Index;
use crate::eval::meter::{Meter, Result};
use crate::eval::weights::{Normal, Weights, direction, ratio};
use crate::scalar::Scalar;
use crate::stack::grow;
use crate::term::mix;

/// The fuel for making or finding one node.
pub(super) const NODE_FUEL: u64 = 12;

/// The most nodes of any forest, as their numbers have 32 bits.
pub(super) const MAX_NODES: usize = 1 << 30;

/// The node after the last index.
pub(crate) const END: u32 = 0;

/// `weight · node`. The factor that is zero is `None`.
#[derive(Clone)]
pub(in crate::eval) struct Edge<S> {
    pub(in crate::eval) weight: S,
    pub(in crate::eval) node: u32,
}

pub(in crate::eval) type Branches<S> = SmallVec<[(u32, Edge<S>); 2]>;

#[derive(Clone)]
struct Node {
    /// The place of its index in the order.
    level: u32,
    /// Where its branches end. They begin where those of the node before it end.
    end: u32,
    norm_sqr: f64,
}

/// A remembered `weights[0]·a + weights[1]·b`.
type Addition<S> = ([S; 2], Option<Edge<S>>);

#[derive(Clone)]
pub(in crate::eval) struct Forest<S> {
    order: Vec<Index>,
    levels: FxHashMap<Index, u32>,
    nodes: Vec<Node>,
    branches: Vec<(u32, Edge<S>)>,
    unique: HashTable<(u32, u32)>,
    products: FxHashMap<(u32, u32), Option<Edge<S>>>,
    sums: FxHashMap<(u32, u32, u64), Addition<S>>,
    /// The levels that the product under way adds up, in order.
    summed: Vec<u32>,
    /// It stops with an error at so many nodes, whatever memory is left.
    pub(super) max_nodes: usize,
}

impl<S: Scalar> Edge<S> {
    pub(in crate::eval) fn to(node: u32) -> Self {
        Self { weight: S::one(), node }
    }

    pub(in crate::eval) fn scaled(&self, factor: &S, meter: &Meter) -> Result<Option<Self>> {
        let weight = meter.times(&self.weight, factor)?;
        Ok((!weight.is_zero()).then_some(Self { weight, node: self.node }))
    }
}

pub(super) fn scaled<S: Scalar>(
    edge: Option<Edge<S>>,
    factor: &S,
    meter: &Meter,
) -> Result<Option<Edge<S>>> {
    edge.map_or(Ok(None), |edge| edge.scaled(factor, meter))
}

/// An option at which the factor is zero gets no branch.
pub(in crate::eval) fn add_branch<S>(
    branches: &mut Branches<S>,
    option: u32,
    edge: Option<Edge<S>>,
) {
    if let Some(edge) = edge {
        branches.push((option, edge));
    }
}

impl<S: Scalar> Forest<S> {
    pub(in crate::eval) fn new(order: Vec<Index>) -> Self {
        let (branches, unique, products, sums, summed) = Default::default();
        let levels = order.iter().copied().zip(0..).collect();
        let nodes = vec![Node { level: u32::MAX, end: 0, norm_sqr: 1.0 }];
        Self {
            order,
            levels,
            nodes,
            branches,
            unique,
            products,
            sums,
            summed,
            max_nodes: MAX_NODES,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Its tables may be only half full.
    pub(super) fn bytes(&self) -> usize {
        let memos = (self.products.len() + self.sums.len()) * 2 * size_of::<Addition<S>>();
        self.nodes.len() * 3 * size_of::<Node>() + 2 * size_of_val(self.branches.as_slice()) + memos
    }

    pub(super) fn level_of(&self, index: Index) -> u32 {
        self.levels[&index]
    }

    pub(super) fn level(&self, node: u32) -> u32 {
        self.nodes[node as usize].level
    }

    /// The index that `node` asks for.
    pub(in crate::eval) fn index(&self, node: u32) -> Option<Index> {
        self.order.get(self.level(node) as usize).copied()
    }

    /// The indices of the diagram at `node`, in order.
    pub(super) fn indices(&self, node: u32) -> impl Iterator<Item = Index> {
        let path = std::iter::successors(Some(node), |&at| Some(self.branches(at).first()?.1.node));
        path.filter_map(|node| self.index(node))
    }

    pub(in crate::eval) fn branches(&self, node: u32) -> &[(u32, Edge<S>)] {
        let start = self.nodes[(node as usize).saturating_sub(1)].end;
        &self.branches[start as usize..self.nodes[node as usize].end as usize]
    }

    /// The diagram of `branches`, which are in the order of their options.
    pub(in crate::eval) fn node(
        &mut self,
        level: u32,
        branches: Branches<S>,
        meter: &Meter,
    ) -> Result<Option<Edge<S>>> {
        if branches.is_empty() {
            return Ok(None);
        }
        meter.spend(NODE_FUEL + branches.len() as u64)?;
        let mut weights = Weights::new();
        branches.iter().for_each(|(_, edge)| weights.push(edge.weight.clone()));
        let tail = |at: usize| self.nodes[branches[at].1.node as usize].norm_sqr;
        let Normal { factor, weights, norm_sqr } = Normal::of(weights, &tail, meter)?;
        let hash = hash(level, &weights, &branches);

        let mut multiple = None;
        let known = self.unique.find(spread(hash), |&(own, node)| {
            let stored = self.branches(node);
            let is_alike = own == hash
                && self.level(node) == level
                && stored.len() == branches.len()
                && stored.iter().zip(&branches).all(|(a, b)| target(a) == target(b));
            multiple = is_alike.then(|| ratio(&weights, &|at| &stored[at].1.weight)).flatten();
            multiple.is_some()
        });
        if let (Some(&(_, node)), Some(weight)) = (known, multiple) {
            return Edge { weight, node }.scaled(&factor, meter);
        }
        for ((option, edge), weight) in branches.iter().zip(weights) {
            self.branches.push((*option, Edge { weight, node: edge.node }));
        }
        let node = self.nodes.len() as u32;
        self.nodes.push(Node { level, end: self.branches.len() as u32, norm_sqr });
        self.unique.insert_unique(spread(hash), (hash, node), |&(hash, _)| spread(hash));
        let is_full = self.nodes.len() > self.max_nodes || self.branches.len() > 1 << 31;
        meter.require(if is_full { usize::MAX } else { self.bytes() })?;
        Ok(Some(Edge { weight: factor, node }))
    }

    /// `a · b`, added up over the indices `summed`.
    pub(in crate::eval) fn multiply(
        &mut self,
        a: &Edge<S>,
        b: &Edge<S>,
        summed: &[Index],
        meter: &Meter,
    ) -> Result<Option<Edge<S>>> {
        self.summed.clear();
        self.summed.extend(summed.iter().map(|index| self.levels[index]));
        self.summed.sort_unstable();
        // Clearing a table takes as long as its capacity.
        match self.products.capacity() > 64 + 8 * self.products.len() {
            true => self.products = FxHashMap::default(),
            false => self.products.clear(),
        }
        let product = self.product(a.node, b.node, meter)?;
        scaled(product, &meter.times(&a.weight, &b.weight)?, meter)
    }

    fn product(&mut self, a: u32, b: u32, meter: &Meter) -> Result<Option<Edge<S>>> {
        let level = self.level(a).min(self.level(b));
        if (a == END || b == END) && self.summed.last().is_none_or(|&last| last < level) {
            return Ok(Some(Edge::to(a.max(b))));
        }
        if let Some(known) = self.products.get(&(a, b)) {
            return Ok(known.clone());
        }
        let (asks, other) = if self.level(a) == level { (a, b) } else { (b, a) };
        let mut branches = Branches::new();
        for at in 0..self.branches(asks).len() {
            let (option, Edge { mut weight, node }) = self.branches(asks)[at].clone();
            let mut beside = other;
            if self.level(other) == level {
                let others = self.branches(other);
                let Ok(place) = others.binary_search_by_key(&option, |b| b.0) else { continue };
                weight = meter.times(&weight, &others[place].1.weight)?;
                beside = others[place].1.node;
            }
            let below = grow(|| self.product(node.min(beside), node.max(beside), meter))?;
            add_branch(&mut branches, option, scaled(below, &weight, meter)?);
        }
        let result = match self.summed.binary_search(&level) {
            Ok(_) => self.total(&branches, meter)?,
            Err(_) => self.node(level, branches, meter)?,
        };
        self.products.insert((a, b), result.clone());
        Ok(result)
    }

    /// The sum of the edges. Halving keeps a long list from taking quadratic time.
    pub(super) fn total(
        &mut self,
        branches: &[(u32, Edge<S>)],
        meter: &Meter,
    ) -> Result<Option<Edge<S>>> {
        if branches.len() < 2 {
            return Ok(branches.first().map(|(_, only)| only.clone()));
        }
        let (front, back) = branches.split_at(branches.len() / 2);
        let (a, b) = (self.total(front, meter)?, self.total(back, meter)?);
        self.add(a, b, meter)
    }

    /// The sum of two diagrams on the same indices.
    fn add(
        &mut self,
        a: Option<Edge<S>>,
        b: Option<Edge<S>>,
        meter: &Meter,
    ) -> Result<Option<Edge<S>>> {
        let (a, b) = match (a, b) {
            (Some(a), Some(b)) if a.node == b.node => {
                let weight = meter.plus(&a.weight, &b.weight)?;
                return Ok((!weight.is_zero()).then_some(Edge { weight, ..a }));
            }
            (Some(a), Some(b)) if a.node < b.node => (a, b),
            (Some(b), Some(a)) => (a, b),
            (a, b) => return Ok(a.or(b)),
        };
        let nodes = [a.node, b.node];
        let tail = |at: usize| self.nodes[nodes[at] as usize].norm_sqr;
        let Normal { factor, weights, .. } = Normal::of([a.weight, b.weight].into(), &tail, meter)?;
        let key = (a.node, b.node, direction(&weights));
        let known = self.sums.get(&key);
        if let Some((multiple, sum)) =
            known.and_then(|(w, sum)| Some((ratio(&weights, &|at| &w[at])?, sum)))
        {
            return scaled(sum.clone(), &meter.times(&factor, &multiple)?, meter);
        }
        let weights = [weights[0].clone(), weights[1].clone()];
        let sum = grow(|| self.add_branches(nodes, &weights, meter))?;
        self.sums.insert(key, (weights, sum.clone()));
        scaled(sum, &factor, meter)
    }

    fn add_branches(
        &mut self,
        nodes: [u32; 2],
        weights: &[S; 2],
        meter: &Meter,
    ) -> Result<Option<Edge<S>>> {
        let (mut places, mut branches) = ([0, 0], Branches::new());
        loop {
            let next = [0, 1].map(|side| self.branches(nodes[side]).get(places[side]));
            let Some(option) = next.iter().flatten().map(|branch| branch.0).min() else {
                return self.node(self.level(nodes[0]), branches, meter);
            };
            let mut take = |side: usize| match next[side].filter(|branch| branch.0 == option) {
                Some((_, edge)) => {
                    places[side] += 1;
                    edge.scaled(&weights[side], meter)
                }
                None => Ok(None),
            };
            let (a, b) = (take(0)?, take(1)?);
            add_branch(&mut branches, option, self.add(a, b, meter)?);
        }
    }

    /// Frees all nodes but those of `root`, which is updated.
    pub(super) fn collect(&mut self, root: &mut Edge<S>) {
        const DEAD: u32 = u32::MAX;
        let mut places = vec![DEAD; self.nodes.len()];
        (places[END as usize], places[root.node as usize]) = (END, END);
        for node in (1..=root.node).rev() {
            if places[node as usize] != DEAD {
                self.branches(node).iter().for_each(|(_, edge)| places[edge.node as usize] = END);
            }
        }
        let (mut count, mut start, mut end) = (0, 0, 0);
        for node in 0..self.nodes.len() {
            let old = mem::replace(&mut start, self.nodes[node].end)..start;
            if places[node] == DEAD {
                continue;
            }
            for at in old {
                self.branches.swap(end, at as usize);
                self.branches[end].1.node = places[self.branches[end].1.node as usize];
                end += 1;
            }
            self.nodes[count] = Node { end: end as u32, ..self.nodes[node] };
            places[node] = count as u32;
            count += 1;
        }
        self.nodes.truncate(count);
        self.branches.truncate(end);
        root.node = places[root.node as usize];
        self.unique.clear();
        (self.products, self.sums) = Default::default();
        for node in 1..count as u32 {
            let hash = self.hash(node);
            self.unique.insert_unique(spread(hash), (hash, node), |&(hash, _)| spread(hash));
        }
    }

    /// A copy to import from, with other indices and weights.
    pub(super) fn mirrored(
        &self,
        rename: impl Fn(Index) -> Index,
        convert: impl Fn(&S) -> Option<S>,
    ) -> Option<Self> {
        let branch = |(option, edge): &(u32, Edge<S>)| {
            Some((*option, Edge { weight: convert(&edge.weight)?, node: edge.node }))
        };
        let branches = self.branches.iter().map(branch).collect::<Option<_>>()?;
        let renamed = Self::new(self.order.iter().copied().map(rename).collect());
        Some(Self { nodes: self.nodes.clone(), branches, ..renamed })
    }

    fn hash(&self, node: u32) -> u32 {
        let branches = self.branches(node);
        let weights: SmallVec<[S; 2]> = branches.iter().map(|b| b.1.weight.clone()).collect();
        hash(self.level(node), &weights, branches)
    }
}

fn target<S>((option, edge): &(u32, Edge<S>)) -> u64 {
    u64::from(*option) << 32 | u64::from(edge.node)
}

fn hash<S: Scalar>(level: u32, weights: &[S], branches: &[(u32, Edge<S>)]) -> u32 {
    (branches.iter().map(target).fold(mix(direction(weights), level.into()), mix) >> 32) as u32
}

/// The table reads both the high and the low bits of a hash.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
