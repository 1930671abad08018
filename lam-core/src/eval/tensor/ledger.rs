//! The factors that the machine has made on its way to where it is, in the order of the program.
//!
//! Every index in use is mentioned by some factor, if only by one that is all ones. Adding up over
//! the indices that are mentioned is then adding up over all.
//!
//! `let a = |+⟩ in H a` leaves two: the weights of `a`, and the matrix of `H`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Factor, Goal, Table, contract, mentions, simplify};
use crate::eval::index::{Index, Indices};
use crate::eval::meter::{Meter, Result};
use crate::scalar::Scalar;

/// Simplified factors may fill one part in so many of the memory, before they are multiplied out.
const PENDING_SHARE: usize = 8;

pub(in crate::eval) struct Entry<S> {
    pub(in crate::eval) factor: Factor<S>,
    /// Whether it is neutral off its own path already, so that outer splits need not guard it.
    pub(super) is_guarded: bool,
}

pub(in crate::eval) fn factors_of<S>(entries: Vec<Entry<S>>) -> Vec<Factor<S>> {
    entries.into_iter().map(|entry| entry.factor).collect()
}

impl<S: Scalar> Entry<S> {
    pub(super) fn new(factor: Factor<S>) -> Self {
        Self { factor, is_guarded: false }
    }

    pub(in crate::eval) fn plain_table(&self) -> Option<&Table<S>> {
        self.factor.as_table().filter(|_| !self.is_guarded)
    }
}

pub(in crate::eval) struct Ledger<S> {
    entries: Vec<Entry<S>>,
}

impl<S: Scalar> Ledger<S> {
    pub(in crate::eval) fn new() -> Self {
        Self { entries: Vec::new() }
    }

    pub(in crate::eval) fn entries(&self) -> &[Entry<S>] {
        &self.entries
    }

    pub(in crate::eval) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(in crate::eval) fn push(&mut self, factor: impl Into<Factor<S>>, meter: &Meter) {
        self.put(Entry::new(factor.into()), meter);
    }

    pub(in crate::eval) fn weigh(&mut self, weight: S, meter: &Meter) {
        self.push(Table::scalar(weight), meter);
    }

    /// Takes out the entries from `start` on.
    pub(in crate::eval) fn take(&mut self, start: usize, meter: &Meter) -> Vec<Entry<S>> {
        let taken: Vec<_> = self.entries.drain(start..).collect();
        meter.release(taken.iter().map(|entry| entry.factor.bytes()).sum());
        taken
    }

    pub(in crate::eval) fn restore(&mut self, entries: Vec<Entry<S>>, meter: &Meter) {
        entries.into_iter().for_each(|entry| self.put(entry, meter));
    }

    pub(super) fn put(&mut self, entry: Entry<S>, meter: &Meter) {
        meter.reserve(entry.factor.bytes());
        self.entries.push(entry);
    }

    /// Adds up indices that are not `live`, to save memory. No factor is moved across one of the
    /// sorted `cuts`, and their new places are returned. Without a `lineage` only the cheap indices
    /// are added up.
    pub(in crate::eval) fn condense(
        &mut self,
        cuts: &[usize],
        mut live: FxHashSet<Index>,
        lineage: Option<&Indices>,
        meter: &Meter,
    ) -> Result<Vec<usize>> {
        live.extend(crossing(&self.entries, cuts));
        let mut parts: Vec<_> = cuts.iter().rev().map(|&cut| self.take(cut, meter)).collect();
        parts.push(self.take(0, meter));
        let mut places = Vec::new();
        for part in parts.into_iter().rev() {
            if part.len() > 1 {
                let condensed = condensed(factors_of(part), &live, lineage, meter)?;
                condensed.into_iter().for_each(|factor| self.push(factor, meter));
            } else {
                self.restore(part, meter);
            }
            places.push(self.len());
        }
        places.pop();
        Ok(places)
    }
}

/// The indices that are mentioned on both sides of one of the sorted `cuts`.
pub(in crate::eval) fn crossing<S: Scalar>(
    entries: &[Entry<S>],
    cuts: &[usize],
) -> FxHashSet<Index> {
    let (mut crossing, mut homes) = (FxHashSet::default(), FxHashMap::default());
    for (place, entry) in entries.iter().enumerate().filter(|_| !cuts.is_empty()) {
        let stretch = cuts.partition_point(|&cut| cut <= place);
        for &index in entry.factor.indices() {
            if *homes.entry(index).or_insert(stretch) != stretch {
                crossing.insert(index);
            }
        }
    }
    crossing
}

/// At least one factor is left, to show that this stretch has had weights.
fn condensed<S: Scalar>(
    factors: Vec<Factor<S>>,
    live: &FxHashSet<Index>,
    lineage: Option<&Indices>,
    meter: &Meter,
) -> Result<Vec<Factor<S>>> {
    let is_kept = |index| live.contains(&index);
    let mut factors = simplify(factors, is_kept, meter)?;
    let is_heavy =
        factors.iter().map(Factor::bytes).sum::<usize>() > meter.memory() / PENDING_SHARE;
    if let Some(lineage) = lineage.filter(|_| is_heavy) {
        let goal = Goal {
            is_kept: &is_kept,
            ranked: &[],
            lineage,
            may_fill_memory: true,
            progress: &|_| {},
        };
        let mut kept: FxHashSet<Index> = mentions(&factors).into_iter().collect();
        let product = contract(factors, &goal, meter)?;
        // A product that is zero has lost its indices, and those that stay must be mentioned.
        kept.retain(|&index| is_kept(index) && product.scale.is_zero());
        factors = kept.into_iter().map(|index| Table::ones(index).into()).collect();
        factors.append(&mut product.into_factors());
    }
    if factors.is_empty() {
        factors.push(Table::scalar(S::one()).into());
    }
    Ok(factors)
}
