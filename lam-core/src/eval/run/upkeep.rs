//! What is due now and then: freeing memory, and a test for a [null path](super::null).
//!
//! A loop of a million coin tosses leaves a million factors, nearly all on indices that nothing can
//! reach any more. Those are added up, and the data that held them are collected.
//!
//! **Invariant.** Each piece is next due when the run has grown by a share of what that piece costs,
//! so all of them together take a constant share of the time.

use super::null::DOUBLINGS_A_TEST;
use super::state::{End, Run, Step};
use crate::eval::machine::{Closure, Next};
use crate::eval::meter::{Result, SLACK};
use crate::scalar::Scalar;

/// Factors and data to make before they are condensed or collected, at most.
const BATCH: usize = 1 << 16;

/// And they may grow to so many times what was left the last time.
const GROWTH: usize = 2;

/// With little memory, a batch has one item for so many bytes of it.
const BYTES_AN_ITEM: usize = 1 << 12;

/// The fuel that a test for a null path takes for each turn of that path, with the simplest factors.
const FUEL_A_TURN: u64 = 256;

/// The table, and the data that it may hold, get one part in so many of the memory.
const TABLE_SHARE: usize = 4;

impl<'t, S: Scalar> Run<'t, S> {
    /// Does what is due before the machine goes on from `focus`.
    pub(super) fn keep_up(&mut self, mut focus: Closure<'t, S>, has_forked: bool) -> Step<'t, S> {
        self.note_depth();
        self.start_watch_if_due();
        let batch = BATCH.min(self.meter.memory() / BYTES_AN_ITEM);
        let half_share = self.meter.memory() / TABLE_SHARE / 2;
        if self.machine.data.len() > batch + self.timers.data
            || self.held_bytes() > half_share + self.timers.bytes
        {
            focus = self.collect(focus)?;
        }
        let besides =
            self.table.bytes + self.sites.bytes() + SLACK * size_of_val(self.calls.as_slice());
        let focus = self.machine.make_room(focus, besides)?;
        let mut is_suspect = false;
        if self.ledger.len() > batch + self.timers.factors {
            self.condense(focus)?;
            is_suspect = self.ledger.entries().iter().any(|entry| entry.factor.is_zero());
        }

        let (steps, patience, timers) = (self.machine.steps, self.patience(), &mut self.timers);
        if has_forked {
            timers.forked = steps;
        }
        let began = self.path.first().map_or(timers.forked, |turn| turn.began);
        is_suspect |= self.ledger.len() > 0 && steps - began.max(timers.tested) > patience;
        if is_suspect {
            (timers.tested, timers.doublings) = (steps, timers.doublings + DOUBLINGS_A_TEST);
            if self.drop_if_null(&[focus], patience + FUEL_A_TURN * self.path.len() as u64)? {
                return Ok(End::Null);
            }
        }
        Ok(End::Value(focus))
    }

    /// Collects data. The table forgets if the two then still hold too much.
    fn collect(&mut self, mut focus: Closure<'t, S>) -> Result<Closure<'t, S>> {
        self.meter.spend(self.machine.data.len() as u64)?;
        focus = self.collect_unreachable(focus);
        if self.table.bytes > 0 && self.held_bytes() > self.meter.memory() / TABLE_SHARE {
            self.table.forget_unused();
            focus = self.collect_unreachable(focus);
        }
        self.timers.data = GROWTH * self.machine.data.len() + self.machine.cells();
        self.timers.bytes = self.held_bytes();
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
        let turns = self.path.iter_mut().map(|turn| &mut turn.scope);
        let scopes: Vec<_> =
            turns.chain(self.calls.iter_mut().map(|call| &mut call.scope)).collect();
        cuts.extend(scopes.iter().map(|scope| scope.start));
        cuts.sort_unstable();
        cuts.dedup();

        let places = self.ledger.condense(&cuts, live)?;
        let moved =
            |place: usize| places[cuts.partition_point(|&cut| cut < place).min(cuts.len() - 1)];
        scopes.into_iter().for_each(|scope| scope.start = moved(scope.start));
        for (next, _) in &mut self.machine.stack {
            let moved = |clock: &mut u32| *clock = moved(*clock as usize) as u32;
            match next {
                Next::ApplyItTo { since } => moved(since),
                Next::PassItTo { since, until } | Next::Discard { since, until } => {
                    [since, until].into_iter().for_each(moved);
                }
                Next::Return | Next::UpdateThunk => {}
            }
        }
        self.timers.factors = GROWTH * self.ledger.len() + self.machine.stack.len();
        Ok(())
    }
}
