//! Where a [shared](super::share) recursion begins, and where each of its rounds ends.
//!
//! States are worth merging only at one level of the recursion: `go (snd l)` merged with
//! `go (snd (snd l))` has a choice in every cell. A level may take several forks, as nested `if`s do,
//! and may be at any of several sites, as in `rec even = …, odd = …`. So a round ends at a site of the
//! recursion once the data have another [length](Length), or at the site that it began at.
//!
//! **Invariant.** Restarts end: each moves a [strategy](Strategy) on, or adds a site to a shared recursion.

use std::mem;

use super::sites::Site;
use super::split::Split;
use super::state::{Exit, Run, Stage};
use super::strategy::{Recursion, Strategy};
use crate::eval::data::Length;
use crate::eval::meter::Result;
use crate::scalar::Scalar;

impl<S: Scalar> Run<'_, S> {
    /// Has the recursion at `site` begin again in rounds. If it has done so before inside a split that
    /// is still under way, as for `if b then go x else go y`, that split begins again instead.
    pub(super) fn start_sharing(&mut self, site: Site) -> Exit {
        let first = self.rounds.last().map_or(0, |round| round.depth);
        for depth in (first..self.recursion(site).root).rev() {
            let Some(Stage { site: outer, .. }) = self.path[depth].stage else { continue };
            let Recursion { strategy, deepest, kin, shared_inside, .. } = self.recursion(outer);
            if *strategy == Strategy::Table && *deepest == 0 && !shared_inside.insert(site) {
                *kin = mem::take(shared_inside);
                return self.restart(outer, Strategy::Share);
            }
        }
        self.restart(site, Strategy::Share)
    }

    /// That of the fork which `split` is at.
    pub(super) fn stage(&mut self, split: &Split<S>) -> Result<Option<Stage>> {
        let Some(site) = split.site else { return Ok(None) };
        let mut length = Length::default();
        let is_shared = self.rounds.iter().any(|round| round.shared.is_some());
        for place in (split.options..self.machine.held.len()).filter(|_| is_shared) {
            let part = self.machine.reify(self.machine.held[place])?;
            length = length.max(self.machine.data[part].length);
        }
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
