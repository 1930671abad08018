//! What is due now and then: freeing memory, and a test for a [null path](super::null).
//!
//! A loop of a million coin tosses leaves a million factors, nearly all on indices that nothing can
//! reach any more. Those are added up, and the data that held them are collected.
//!
//! **Invariant.** Each piece is next due when the run has grown by a share of what that piece costs,
//! so all of them together take a constant share of the time.

use super::null::{PATIENCE, PATIENCE_GROWTH};
use super::state::{End, Run, Step};
use crate::eval::machine::{Closure, Next};
use crate::eval::meter::Result;
use crate::scalar::Scalar;

/// Factors and data to make before they are condensed or collected, at most.
const BATCH: usize = 1 << 16;

/// With little memory, a batch has one item for so many bytes of it.
const BYTES_AN_ITEM: usize = 1 << 12;

/// The fuel that a test for a null path takes for each turn of that path, with the simplest factors.
const FUEL_A_TURN: u64 = 256;

/// The table, and the data that it may hold, get one part in so many of the memory.
const TABLE_SHARE: usize = 4;

impl<'t, S: Scalar> Run<'t, S> {
    fn batch(&self) -> usize {
        BATCH.min(self.meter.memory() / BYTES_AN_ITEM)
    }

    pub(super) fn set_timers(&mut self) {
        (self.timers.patience, self.timers.collection_bytes) =
            (PATIENCE, self.meter.memory() / TABLE_SHARE);
        (self.timers.condensing, self.timers.collection) = (self.batch(), self.batch());
    }

    /// Does what is due before the machine goes on from `focus`.
    pub(super) fn keep_up(&mut self, mut focus: Closure<'t, S>, has_forked: bool) -> Step<'t, S> {
        self.note_depth();
        self.start_watch_if_due();
        if self.machine.data.len() > self.timers.collection
            || self.held_bytes() > self.timers.collection_bytes
        {
            focus = self.collect(focus)?;
        }
        let besides =
            self.table.bytes + self.sites.bytes() + 2 * size_of_val(self.calls.as_slice());
        let focus = self.machine.make_room(focus, besides)?;
        let mut is_suspect = false;
        if self.ledger.len() > self.timers.condensing {
            self.condense(focus)?;
            is_suspect = self.ledger.entries().iter().any(|entry| entry.factor.is_zero());
        }

        let (steps, timers) = (self.machine.steps, &mut self.timers);
        if has_forked {
            timers.forked = steps;
        }
        let began = self.path.first().map_or(timers.forked, |turn| turn.began);
        is_suspect |= self.ledger.len() > 0 && steps - began.max(timers.tested) > timers.patience;
        if is_suspect {
            let fuel = timers.patience + FUEL_A_TURN * self.path.len() as u64;
            (timers.tested, timers.patience) =
                (steps, timers.patience.saturating_mul(PATIENCE_GROWTH));
            if self.drop_if_null(&[focus], fuel)? {
                return Ok(End::Null);
            }
        }
        Ok(End::Value(focus))
    }

    /// Collects data. The table forgets if the two then still hold too much.
    fn collect(&mut self, mut focus: Closure<'t, S>) -> Result<Closure<'t, S>> {
        self.meter.spend(self.machine.data.len() as u64)?;
        let share = self.meter.memory() / TABLE_SHARE;
        focus = self.collect_unreachable(focus);
        if self.table.bytes > 0 && self.held_bytes() > share {
            self.table.forget_older_half();
            focus = self.collect_unreachable(focus);
        }
        self.timers.collection = self.batch() + 2 * self.machine.data.len() + self.machine.cells();
        self.timers.collection_bytes = self.held_bytes() + share / 2;
        Ok(focus)
    }

    fn held_bytes(&self) -> usize {
        self.table.bytes + self.machine.data.bytes()
    }

    fn collect_unreachable(&mut self, focus: Closure<'t, S>) -> Closure<'t, S> {
        let mut roots = self.pinned.clone();
        roots.extend(self.table.data().chain(self.calls.iter().map(|call| call.key.state)));
        roots.extend(self.stuck_states.iter().map(|(_, state)| state));
        self.machine.collect(focus, roots)
    }

    /// Adds up the indices that are out of reach.
    fn condense(&mut self, focus: Closure<'t, S>) -> Result<()> {
        let roots = [&self.machine.held[..], &[focus]].concat();
        let mut live = self.live(&roots, 0)?;
        live.extend(self.path.iter().map(|turn| turn.index));
        let mut cuts = vec![self.ledger.len()];
        self.barriers(0).for_each(|(places, _)| cuts.extend([places.start, places.end]));
        cuts.extend(self.path.iter().map(|turn| turn.start));
        cuts.extend(self.calls.iter().map(|call| call.scope.start));
        cuts.sort_unstable();
        cuts.dedup();

        let lineage = self.job.is_eager.then_some(&self.machine.data.indices);
        let places = self.ledger.condense(&cuts, live, lineage, self.meter)?;
        let moved =
            |place: usize| places[cuts.partition_point(|&cut| cut < place).min(cuts.len() - 1)];
        self.path.iter_mut().for_each(|turn| turn.start = moved(turn.start));
        self.calls.iter_mut().for_each(|call| call.scope.start = moved(call.scope.start));
        for (next, _) in &mut self.machine.stack {
            let moved = |clock: &mut u32| *clock = moved(*clock as usize) as u32;
            match next {
                Next::ApplyItTo { since } => moved(since),
                Next::PassItTo { since, until } | Next::Discard { since, until } => {
                    [since, until].into_iter().for_each(moved);
                }
                Next::UpdateThunk => {}
            }
        }
        self.timers.condensing = self.batch() + 2 * self.ledger.len() + self.machine.stack.len();
        Ok(())
    }
}
