//! An order for variable elimination, and its cost, from the indices of the factors alone.
//!
//! Two indices are neighbours if a factor has both. Eliminating one makes a table on its neighbours,
//! which then are neighbours of each other. So a chain `a – b – c` is best taken from an end. The
//! search is greedy.
//!
//! **Invariant.** A plan is made from the indices alone, so its cost is known before any arithmetic.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::eval::index::Index;
use crate::eval::meter::{Meter, Result};

/// A plan of more multiplications is worth a second, slower search.
const WORTH_IMPROVING: usize = 1 << 17;

/// An index with more neighbours would make a table of over 2³² entries.
const MAX_NEIGHBOURS: usize = 32;

pub(super) struct Plan {
    pub(super) order: Vec<Index>,
    /// In multiplications.
    pub(super) cost: usize,
}

#[derive(Clone, Copy)]
enum Criterion {
    /// Next is the index that makes the smallest table.
    Size,
    /// Next is the one that joins the fewest indices which had no factor in common.
    Fill,
}

#[derive(Clone)]
struct Graph {
    indices: Vec<Index>,
    /// Sorted.
    neighbours: Vec<Vec<usize>>,
}

impl Plan {
    /// A way to eliminate `free` with no table of over `limit` entries, if one is found.
    pub(super) fn find(
        factors: &[&[Index]],
        free: &[Index],
        limit: usize,
        meter: &Meter,
    ) -> Result<Option<Self>> {
        let graph = Graph::of(factors, free);
        let quick = graph.clone().plan(free.len(), Criterion::Size, limit, meter)?;
        if quick.as_ref().is_some_and(|plan| plan.cost < WORTH_IMPROVING) {
            return Ok(quick);
        }
        let careful = graph.plan(free.len(), Criterion::Fill, limit, meter)?;
        Ok(quick.into_iter().chain(careful).min_by_key(|plan| plan.cost))
    }
}

impl Graph {
    /// The indices `free` are the first vertices.
    fn of(factors: &[&[Index]], free: &[Index]) -> Self {
        let mut indices = free.to_vec();
        indices.sort_by_key(|index| index.number);
        let mut vertices: FxHashMap<Index, usize> = indices.iter().copied().zip(0..).collect();
        for &index in factors.iter().copied().flatten() {
            vertices.entry(index).or_insert_with(|| {
                indices.push(index);
                indices.len() - 1
            });
        }
        let mut neighbours = vec![Vec::new(); indices.len()];
        for &factor in factors {
            let own = factor.iter().map(|index| vertices[index]);
            for vertex in own.clone().filter(|&vertex| vertex < free.len()) {
                neighbours[vertex].extend(own.clone().filter(|&other| other != vertex));
            }
        }
        for list in &mut neighbours {
            list.sort_unstable();
            list.dedup();
        }
        Self { indices, neighbours }
    }

    /// The size of the table that eliminating `vertex` makes.
    fn size(&self, vertex: usize) -> usize {
        let sizes = self.neighbours[vertex].iter().map(|&other| self.indices[other].len());
        sizes.take(2 * MAX_NEIGHBOURS).fold(1, usize::saturating_mul)
    }

    fn score(&self, vertex: usize, criterion: Criterion) -> (usize, usize) {
        let own = &self.neighbours[vertex];
        let fill = match criterion {
            Criterion::Fill if own.len() > MAX_NEIGHBOURS => usize::MAX,
            Criterion::Fill => {
                let pairs = own
                    .iter()
                    .enumerate()
                    .flat_map(|(at, a)| own[at + 1..].iter().map(move |b| (*a, *b)));
                let apart = pairs.filter(|(a, b)| self.neighbours[*a].binary_search(b).is_err());
                apart.map(|(a, b)| self.indices[a].len() * self.indices[b].len()).sum()
            }
            Criterion::Size => 0,
        };
        (fill, self.size(vertex))
    }

    fn plan(
        mut self,
        free: usize,
        criterion: Criterion,
        limit: usize,
        meter: &Meter,
    ) -> Result<Option<Plan>> {
        let mut scores: Vec<_> =
            (0..free).map(|vertex| Some(self.score(vertex, criterion))).collect();
        let mut queue: BinaryHeap<_> = scores.iter().copied().zip(0..).map(Reverse).collect();
        let mut plan = Plan { order: Vec::new(), cost: 0 };
        while let Some(Reverse((score, vertex))) = queue.pop() {
            if scores[vertex] != score {
                continue;
            }
            if self.size(vertex) > limit {
                return Ok(None);
            }
            plan.cost = plan
                .cost
                .saturating_add(self.size(vertex).saturating_mul(self.indices[vertex].len()));
            plan.order.push(self.indices[vertex]);
            scores[vertex] = None;
            let own = std::mem::take(&mut self.neighbours[vertex]);
            for &other in &own {
                let list = &mut self.neighbours[other];
                list.retain(|&neighbour| neighbour != vertex);
                for &new in own.iter().filter(|&&new| new != other) {
                    if let Err(place) = list.binary_search(&new) {
                        list.insert(place, new);
                    }
                }
                meter.spend((4 * own.len() + list.len() / 8) as u64)?;
            }
            for &other in own.iter().filter(|&&other| other < free) {
                scores[other] = Some(self.score(other, criterion));
                queue.push(Reverse((scores[other], other)));
            }
        }
        Ok(Some(plan))
    }
}
