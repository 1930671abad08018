//! The factors that the machine has made on its way to where it is, in the order of the program.
//!
//! `let a = |+⟩ in H a` leaves two: the weights of `a`, and the matrix of `H`.
//!
//! **Invariant.** Every index in use is mentioned by some factor, if only by one that is all ones.
//! Adding up over the indices that are mentioned is then adding up over all.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Factor, Table, contract, simplify};
use crate::eval::index::Index;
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

pub(in crate::eval) struct Ledger<'m, S> {
    entries: Vec<Entry<S>>,
    pub(super) meter: &'m Meter<'m>,
}

impl<'m, S: Scalar> Ledger<'m, S> {
    pub(in crate::eval) fn new(meter: &'m Meter) -> Self {
        Self { entries: Vec::new(), meter }
    }

    pub(in crate::eval) fn entries(&self) -> &[Entry<S>] {
        &self.entries
    }

    pub(in crate::eval) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(in crate::eval) fn push(&mut self, factor: impl Into<Factor<S>>) {
        self.restore([Entry { factor: factor.into(), is_guarded: false }]);
    }

    /// Rules out all but these `pairs` of options of two indices.
    pub(in crate::eval) fn allow(
        &mut self,
        axes: [Index; 2],
        pairs: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<()> {
        Factor::relation(axes, pairs, self.meter).map(|factor| self.push(factor))
    }

    /// Takes out the entries from `start` on.
    pub(in crate::eval) fn take(&mut self, start: usize) -> Vec<Entry<S>> {
        let taken: Vec<_> = self.entries.drain(start..).collect();
        self.meter.release(taken.iter().map(|entry| entry.factor.bytes()).sum());
        taken
    }

    pub(in crate::eval) fn restore(&mut self, entries: impl IntoIterator<Item = Entry<S>>) {
        let reserve = |entry: &Entry<S>| self.meter.reserve(entry.factor.bytes());
        self.entries.extend(entries.into_iter().inspect(reserve));
    }

    /// Adds up indices that are not `live`, to save memory. No factor is moved across one of the
    /// sorted `cuts`, and their new places are returned.
    pub(in crate::eval) fn condense(
        &mut self,
        cuts: &[usize],
        mut live: FxHashSet<Index>,
    ) -> Result<Vec<usize>> {
        live.extend(crossing(&self.entries, cuts));
        let (meter, is_kept) = (self.meter, |index| live.contains(&index));
        let parts: Vec<_> = cuts.iter().rev().chain([&0]).map(|&cut| self.take(cut)).collect();
        let mut places = Vec::new();
        for part in parts.into_iter().rev() {
            if part.len() > 1 {
                let mut factors = simplify(factors_of(part), is_kept, meter)?;
                let bytes: usize = factors.iter().map(Factor::bytes).sum();
                if meter.may_fill_memory && bytes > meter.memory() / PENDING_SHARE {
                    factors = contract(factors, &is_kept, meter)?;
                }
                // At least one is left, to show that this stretch has had weights.
                factors.extend(factors.is_empty().then(|| Table::scalar(S::one()).into()));
                factors.into_iter().for_each(|factor| self.push(factor));
            } else {
                self.restore(part);
            }
            places.push(self.len());
        }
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
        let is_away = |index: &&Index| *homes.entry(**index).or_insert(stretch) != stretch;
        crossing.extend(entry.factor.indices().iter().filter(is_away));
    }
    crossing
}
