//! A path that comes back to the same call without a split on the way, as Ω does.
//!
//! The table does not see it, since pure code never halts the machine. So now and then the machine is
//! *watched*: it goes one application at a time, the first of them is opened as a call, and each later
//! one with the same code is compared with it. If the call returns, the next takes its place. On
//! `rec spin = λu. spin u; spin y` that soon is a call that never returns, and it comes again.
//!
//! **Invariant.** A call that comes again before it has a value, on the same path, never gets one.
//! Each watch is twice as long as the last, so any period is found (Brent, 1980).

use super::job::OnLoop;
use super::state::{End, Exit, Purpose, Run, Step, Watched};
use super::table::Key;
use crate::eval::data::Places;
use crate::eval::diagnosis::Cause;
use crate::eval::index::volume;
use crate::eval::limits::{EvalError, NoSum};
use crate::eval::machine::Closure;
use crate::eval::meter::Result;
use crate::scalar::Scalar;

/// The fuel before the first watch.
const FIRST_WATCH: u64 = 1 << 12;

/// A watch lasts for one part in so many of the fuel spent, and this much longer. Single steps take
/// about ten times as long as others.
const WATCH_SHARE: u64 = 512;
const LEAST_WATCH: u64 = 512;

impl<'t, S: Scalar> Run<'t, S> {
    pub(super) fn start_watch_if_due(&mut self) {
        let spent = self.meter.spent();
        let is_wanted = self.job.on_loop != OnLoop::GoOn || self.may_have_parted_paths();
        if is_wanted && spent > self.timers.next_watch.max(FIRST_WATCH) {
            self.timers.next_watch = spent.saturating_mul(2);
            self.timers.end_of_watch = spent + LEAST_WATCH + spent / WATCH_SHARE;
            (self.machine.is_single_stepping, self.watched) = (true, None);
        }
    }

    /// Looks at the application `focus`, where the machine has paused.
    pub(super) fn watch(&mut self, focus: Closure<'t, S>) -> Step<'t, S> {
        self.machine.is_single_stepping &= self.meter.spent() < self.timers.end_of_watch;
        if !self.machine.is_single_stepping {
            return Ok(End::Value(focus));
        }
        let code = focus.code.address();
        let Some(watched) = self.watched else {
            if let Some(key) = self.watched_key(focus)? {
                let (place, stuck) = (self.calls.len(), self.stuck_count());
                self.watched = Some(Watched { place, code, returns: 0, stuck });
                self.open(key, Purpose::Watch);
            }
            return Ok(End::Value(focus));
        };
        let first = &self.calls[watched.place];
        let (identity, height) = (self.machine.data.identity(first.key.state), first.key.height);
        if (code, self.path.len()) == (watched.code, first.scope.depth)
            && let Some(key) = self.watched_key(focus)?
            && self.machine.data.identity(key.state) == identity
        {
            self.watched = Some(Watched { returns: watched.returns + 1, ..watched });
            // With operands its weight may yet come to be zero, but only within so many returns.
            if watched.returns + 1 >= volume(&key.operands) {
                return self.leave_endless_path(focus, key.height > height, watched.stuck);
            }
        }
        Ok(End::Value(focus))
    }

    /// `focus` as a call. One that is too large ends the watch.
    fn watched_key(&mut self, focus: Closure<'t, S>) -> Result<Option<Key>> {
        let fuel = self.timers.end_of_watch.saturating_sub(self.meter.spent());
        let key =
            self.key_within(fuel, focus, self.machine.stack.len(), Places::for_narrow_call())?;
        self.machine.is_single_stepping = key.is_some();
        Ok(key)
    }

    fn stuck_count(&self) -> usize {
        self.aside.len() + self.stuck_states.len()
    }

    /// `stuck` is how many summands had been set aside before the call came first.
    fn leave_endless_path(
        &mut self,
        focus: Closure<'t, S>,
        is_nested: bool,
        stuck: usize,
    ) -> Step<'t, S> {
        let (spent, on_loop) = (self.meter.spent(), self.job.on_loop);
        (self.machine.is_single_stepping, self.watched) = (false, None);
        // Without a sum there is nothing else to try, and the limit is what stops it.
        let fails = on_loop == OnLoop::Fail && self.findings.has_met_sum && !S::HAS_ZERO_DIVISORS;
        let is_null = self.drop_if_null(&[focus], if fails { u64::MAX } else { spent })?;
        if is_null || on_loop == OnLoop::Sum {
            if !is_null && self.stuck_count() > stuck {
                return Err(Exit::Error(NoSum::Sticks.into()));
            }
            self.findings.has_endless_path |= !is_null;
            // Where there is one endless path there may be many, so the next is sought as soon.
            self.timers.next_watch = spent + FIRST_WATCH;
            return Ok(End::Null);
        }
        self.let_paths_cancel()?;
        self.findings.cause = (!is_nested).then_some(Cause::Loop);
        if fails {
            self.findings.cause = self.findings.cause.or(Some(self.nesting()));
            return Err(Exit::Error(EvalError::Loop.into()));
        }
        Ok(End::Value(focus))
    }
}
