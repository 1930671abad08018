//! The factors that the machine has made on its way to where it is, in the order of the program.
//!
//! Every index in use is mentioned by some factor, if only by one that is all ones. Adding up over
//! the indices that are mentioned is then adding up over all.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Factor, Goal, Table, contract, simplify};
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

impl<S: Scalar> Entry<S> {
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
        self.restore([Entry { factor: factor.into(), is_guarded: false }], meter);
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

    pub(in crate::eval) fn restore(
        &mut self,
        entries: impl IntoIterator<Item = Entry<S>>,
        meter: &Meter,
    ) {
        let counted = entries.into_iter().inspect(|entry| meter.reserve(entry.factor.bytes()));
        self.entries.extend(counted);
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
        let factors = self.entries.iter().map(|entry| &entry.factor).enumerate();
        live.extend(shared_across(factors, cuts));
        let mut parts: Vec<_> = cuts.iter().rev().map(|&cut| self.take(cut, meter)).collect();
        parts.push(self.take(0, meter));
        let mut places = Vec::new();
        for part in parts.into_iter().rev() {
            if part.len() > 1 {
                let factors = part.into_iter().map(|entry| entry.factor).collect();
                let condensed = condensed(factors, &live, lineage, meter)?;
                condensed.into_iter().for_each(|factor| self.push(factor, meter));
            } else {
                self.restore(part, meter);
            }
            places.push(self.len());
        }
        places.pop();
        Ok(places)
    }

    /// The indices that the `chosen` entries do not have to themselves within one stretch between
    /// `cuts`.
    pub(in crate::eval) fn shared(
        &self,
        cuts: &[usize],
        is_chosen: impl Fn(usize) -> bool,
    ) -> FxHashSet<Index> {
        let factors = || self.entries.iter().map(|entry| &entry.factor).enumerate();
        let others = factors().filter(|&(place, _)| !is_chosen(place));
        let mut shared = shared_across(factors(), cuts);
        shared.extend(others.flat_map(|(_, factor)| factor.indices()));
        shared
    }
}

fn shared_across<'f, S: Scalar>(
    factors: impl Iterator<Item = (usize, &'f Factor<S>)>,
    cuts: &[usize],
) -> FxHashSet<Index> {
    let (mut homes, mut shared) = (FxHashMap::default(), FxHashSet::default());
    for (place, factor) in factors.filter(|_| !cuts.is_empty()) {
        let stretch = cuts.partition_point(|&cut| cut <= place);
        let is_shared = |&&index: &&Index| *homes.entry(index).or_insert(stretch) != stretch;
        shared.extend(factor.indices().iter().filter(is_shared));
    }
    shared
}

/// At least one factor is left, to show that this stretch has had weights.
fn condensed<S: Scalar>(
    factors: Vec<Factor<S>>,
    live: &FxHashSet<Index>,
    lineage: Option<&Indices>,
    meter: &Meter,
) -> Result<Vec<Factor<S>>> {
    let is_kept = |index| live.contains(&index);
    let mut factors = simplify(factors, &is_kept, meter)?;
    let is_heavy =
        factors.iter().map(Factor::bytes).sum::<usize>() > meter.memory() / PENDING_SHARE;
    if let Some(lineage) = lineage.filter(|_| is_heavy) {
        let goal =
            Goal { is_kept: &is_kept, ranked: &[], lineage, is_patient: true, progress: &|_| {} };
        let kept: FxHashSet<Index> =
            factors.iter().flat_map(Factor::indices).copied().filter(|&i| is_kept(i)).collect();
        let product = contract(factors, &goal, meter)?;
        let lost = kept.into_iter().filter(|_| product.scale.is_zero());
        factors = lost.map(|index| Table::unary(index, |_| S::one()).into()).collect();
        factors.extend(product.scale.into_factors().chain(product.factors));
    }
    factors.extend(factors.is_empty().then(|| Table::scalar(S::one()).into()));
    Ok(factors)
}
