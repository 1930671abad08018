//! An order for variable elimination, and its cost.
//!
//! Two indices are neighbours if a factor has both. Eliminating one makes a table on its neighbours,
//! which then are neighbours of each other. So a chain `a – b – c` is best taken from an end. The
//! search is greedy: next is the index that joins the fewest which had no factor in common.
//!
//! **Invariant.** A plan is made from the indices alone, so its cost is known before any arithmetic.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::network::Network;
use super::table::PRODUCTS_A_UNIT;
use crate::eval::index::{Index, distinct, volume};
use crate::eval::meter::Result;
use crate::scalar::Scalar;

/// An index with more neighbours would make a table of over 2³² entries.
const MAX_NEIGHBOURS: usize = 32;

/// The fuel for joining two neighbours, and for its share in scoring them anew.
const FUEL_A_PAIR: usize = 4;

pub(super) struct Plan {
    pub(super) order: Vec<Index>,
    pub(super) fuel: u64,
}

/// The sorted neighbours of each index that is still to be eliminated.
type Graph = FxHashMap<Index, Vec<Index>>;

impl Plan {
    /// A way to eliminate the free indices with no table of over `limit` entries, if one is found.
    pub(super) fn find<S: Scalar>(network: &Network<S>, limit: usize) -> Result<Option<Self>> {
        let mut graph = Graph::default();
        for (&index, wire) in network.wires.iter().filter(|(_, wire)| wire.is_free()) {
            let tables = wire.places.iter().filter_map(|&place| network.table(place));
            let others = tables.flat_map(|table| &table.indices).filter(|&&other| other != index);
            graph.insert(index, distinct(others.copied()).into_vec());
        }
        let mut scores: FxHashMap<_, _> = graph.keys().map(|&i| (i, score(&graph, i))).collect();
        let mut queue: BTreeSet<_> = scores.iter().map(|(&index, &score)| (score, index)).collect();
        let mut plan = Self { order: Vec::new(), fuel: 0 };
        while let Some(((_, size), index)) = queue.pop_first() {
            if size > limit {
                return Ok(None);
            }
            let products = size.saturating_mul(index.len());
            plan.fuel = plan.fuel.saturating_add((products / PRODUCTS_A_UNIT) as u64);
            plan.order.push(index);
            let own = graph.remove(&index).unwrap_or_default();
            network.meter.spend((FUEL_A_PAIR * own.len() * own.len()) as u64)?;
            for &other in &own {
                let Some(list) = graph.get_mut(&other) else { continue };
                list.retain(|&neighbour| neighbour != index);
                for &new in own.iter().filter(|&&new| new != other) {
                    if let Err(place) = list.binary_search(&new) {
                        list.insert(place, new);
                    }
                }
            }
            for &other in own.iter().filter(|other| graph.contains_key(other)) {
                let new = score(&graph, other);
                if let Some(old) = scores.insert(other, new) {
                    queue.remove(&(old, other));
                }
                queue.insert((new, other));
            }
        }
        Ok(Some(plan))
    }
}

/// The weight of the pairs that eliminating `index` joins, and the size of the table that it makes.
fn score(graph: &Graph, index: Index) -> (usize, usize) {
    let own = &graph[&index];
    if own.len() > MAX_NEIGHBOURS {
        return (usize::MAX, usize::MAX);
    }
    let joined = |(at, a): (usize, &Index)| {
        let mut beside = graph.get(a).map_or(&[][..], |list| list).iter().peekable();
        let is_apart = |b: &&Index| {
            while beside.next_if(|other| other < b).is_some() {}
            beside.peek() != Some(b)
        };
        a.len() * own[at + 1..].iter().filter(is_apart).map(|b| b.len()).sum::<usize>()
    };
    (own.iter().enumerate().map(joined).sum(), volume(own))
}
