//! Where a [shared](super::share) recursion begins, and where each of its rounds ends.
//!
//! States are worth merging only at one level of the recursion: `go (snd l)` merged with
//! `go (snd (snd l))` has a choice in every cell. A level may take several forks, as nested `if`s do,
//! and may be at any of several sites, as in `rec even = …, odd = …`. So a round ends at a site of the
//! recursion once the data have another [length](crate::eval::data::Length), or at the site that it began at.
//!
//! The lists that the recursion began with are its *inputs*. Where its options take different numbers of
//! their elements, only the states that have the same *rests* of them are merged. And a state that is ahead
//! waits: `go (snd (snd l))` is put off again, until `go (snd l)` has caught up with it.
//!
//! **Invariant.** Restarts end: each moves a [strategy](Strategy) on, or adds a site to a shared recursion.

use rustc_hash::FxHashSet;

use super::sites::Site;
use super::split::Split;
use super::state::{Exit, Run, Stage};
use super::strategy::{Recursion, Strategy};
use crate::eval::data::Datum;
use crate::eval::meter::Result;
use crate::scalar::Scalar;
use crate::term::mix;

impl<S: Scalar> Run<'_, S> {
    /// Notes the inputs of the recursion that begins with `split`, and the numerals beside them.
    pub(super) fn note_inputs(&mut self, site: Site, split: &Split<S>) -> Result<()> {
        let parts = self.parts(split)?;
        let inputs = self.lists(parts, &FxHashSet::default())?;
        self.recursion(site).numerals = self.numerals_in(&inputs);
        self.recursion(site).inputs = inputs;
        Ok(())
    }

    /// What `call` has left of the inputs of the innermost round: a hash, and the number of cells.
    pub(super) fn rests(&self, call: Datum) -> Result<(u64, usize)> {
        let Some(shared) = self.rounds.last().and_then(|round| round.shared) else {
            return Ok((0, 0));
        };
        let Recursion { inputs, numerals, .. } = &self.recursions[&shared];
        let lists = self.lists(vec![call], inputs)?;
        // Calls that wait would differ in a counter, which then is undecided. On random scans that costs
        // more than merging unlike rests does, though not after CPS.
        if self.cps_join.is_none() && !numerals.is_subset(&self.numerals_in(&lists)) {
            return Ok((0, 0));
        }
        let add = |(hash, cells), &rest: &Datum| {
            (
                hash ^ mix(0, rest.0.into()),
                cells + usize::from(self.machine.data[rest].length.cells),
            )
        };
        Ok(lists.intersection(inputs).fold((0, 0), add))
    }

    /// The classes of the numerals that are parts of `holders`.
    fn numerals_in(&self, holders: &FxHashSet<Datum>) -> FxHashSet<Datum> {
        let data = &self.machine.data;
        let parts = holders.iter().flat_map(|&holder| &data[holder].parts);
        let numerals = parts.filter(|&&part| data.is_atom(part) && data[part].length.links > 0);
        numerals.map(|&numeral| data.identity(numeral).class).collect()
    }

    /// Whether the deferred `call` is to run in this round. If not, its first fork is put off again.
    pub(super) fn is_due(&self, call: Datum) -> Result<bool> {
        let (_, cells) = self.rests(call)?;
        Ok(self.rounds.last().is_none_or(|round| cells >= round.longest))
    }

    /// The classes of the data in `pending` that hold an undecided list, but for those inside the `known` ones.
    fn lists(&self, mut pending: Vec<Datum>, known: &FxHashSet<Datum>) -> Result<FxHashSet<Datum>> {
        let (data, mut lists) = (&self.machine.data, FxHashSet::default());
        while let Some(datum) = pending.pop() {
            let (record, class) = (&data[datum], data.identity(datum).class);
            if record.length.cells > 0
                && !data.is_constant(datum)
                && lists.insert(class)
                && !known.contains(&class)
            {
                pending.extend_from_slice(&record.parts);
            }
        }
        self.meter.spend(lists.len() as u64).map(|()| lists)
    }

    /// The options of `split`, and their argument.
    fn parts(&mut self, split: &Split<S>) -> Result<Vec<Datum>> {
        (split.options..self.machine.held.len())
            .map(|at| self.machine.reify(self.machine.held[at]))
            .collect()
    }

    /// The stage of the fork that `split` is at.
    pub(super) fn stage(&mut self, split: &Split<S>) -> Result<Option<Stage>> {
        let Some(site) = split.site else { return Ok(None) };
        let is_shared = self.rounds.iter().any(|round| round.shared.is_some());
        let parts = if is_shared { self.parts(split)? } else { Vec::new() };
        let length =
            parts.iter().map(|&part| self.machine.data[part].length).max().unwrap_or_default();
        Ok(Some(Stage { site, length }))
    }

    /// Whether a round of `shared` that has come to `stage` has left the level that it began at. If the
    /// recursion turns out to begin further out, or to have a level at a site that was not known, it
    /// begins again.
    pub(super) fn is_next_level(&mut self, shared: Site, stage: Stage) -> Result<bool, Exit> {
        let (outermost, root) = (self.outermost_scope().depth, self.recursion(shared).root);
        let is_outer =
            |own: &Recursion| (outermost..root).contains(&own.root) && own.strategy.may_share();
        if self.recursions.get(&stage.site).is_some_and(is_outer) {
            return Err(self.restart(stage.site, Strategy::Share));
        }
        let mut passed = self.path[root..].iter().filter_map(|turn| turn.stage);
        let Some(first) = passed.next() else { return Ok(true) };
        let is_skipped = |own: &Stage| own.length != first.length && own.length != stage.length;
        let skipped = Vec::from_iter(passed.filter(is_skipped));
        if skipped.iter().any(|own| self.recursion(shared).kin.insert(own.site)) {
            return Err(self.restart(shared, Strategy::Share));
        }
        Ok(stage.site == first.site || stage.length != first.length)
    }
}
