//! The order in which a diagram asks for indices.
//!
//! An index and the one that takes its place, as a qubit before and after a gate, should be
//! neighbours. Such a line of indices is a *wire*. A wire that ends in the result stands where the
//! result has it, and any other stands after the wire that it branched from. If `a′` replaces `a`
//! and `b′` replaces `b`, the result `⟨b′, a′⟩` gives the order `b b′ a a′`.
//!
//! **Invariant.** The order changes the size of a diagram, and never its values.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use crate::eval::index::{Index, Indices};

pub(super) struct Order<'a> {
    ranks: FxHashMap<u32, u32>,
    lineage: &'a Indices,
    /// For each index, the rank and the first index of its wire.
    wires: OnceCell<Vec<(u32, u32)>>,
}

impl<'a> Order<'a> {
    pub(super) fn new(ranked: &[Index], lineage: &'a Indices) -> Self {
        let ranks = ranked.iter().map(|index| index.number).zip(0..).collect();
        Self { ranks, lineage, wires: OnceCell::new() }
    }

    pub(super) fn sort(&self, indices: &mut [Index]) {
        if indices.iter().all(|index| self.ranks.contains_key(&index.number)) {
            return indices.sort_by_key(|index| self.ranks[&index.number]);
        }
        let wires = self.wires.get_or_init(|| self.wires());
        indices.sort_by_key(|index| index.number);
        indices.sort_by_key(|index| {
            let (rank, first) = wires[index.number as usize];
            u64::from(rank) << 32 | u64::from(first)
        });
    }

    fn wires(&self) -> Vec<(u32, u32)> {
        let count = self.lineage.count();
        let mut ranks: Vec<Option<u32>> = (0..count).map(|i| self.ranks.get(&i).copied()).collect();
        // The heir of an index is its last child that leads to the result, or else its last child.
        let mut heirs = vec![None; count as usize];
        for child in (0..count).rev() {
            let Some(parent) = self.lineage.parent(child).map(|p| p as usize) else { continue };
            let leads_on = ranks[parent].is_none() && ranks[child as usize].is_some();
            if leads_on || heirs[parent].is_none() {
                heirs[parent] = Some(child);
                ranks[parent] = ranks[parent].or(ranks[child as usize]);
            }
        }
        let mut wires: Vec<(u32, u32)> = Vec::with_capacity(count as usize);
        for index in 0..count {
            let parent = self.lineage.parent(index).map(|parent| parent as usize);
            let (rank, wire) =
                parent.map_or(wires.last().copied(), |p| Some(wires[p])).unwrap_or_default();
            let is_heir = parent.is_some_and(|parent| heirs[parent] == Some(index));
            wires.push((ranks[index as usize].unwrap_or(rank), if is_heir { wire } else { index }));
        }
        wires
    }
}
