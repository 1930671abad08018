//! What a run was doing when it hit a limit.
//!
//! A deep stack alone says little, as a large numeral has one too, for a moment. Calls *keep* nesting
//! if the least depth grows from one doubling of the fuel to the next: 100, 200, 400 frames where a
//! branch is not delayed, and 3, 3, 3 in a long computation.
//!
//! **Invariant.** It is found out where the error arises, before the stacks unwind.

use super::state::{Exit, Run, Step};
use crate::eval::diagnosis::Cause;
use crate::eval::limits::EvalError;
use crate::rewrite::System;
use crate::scalar::Scalar;

/// Any program may nest so deep.
const SHALLOW: usize = 16;

/// The steps of a run that has paused only a few times.
const SHORT_RUN: u64 = 1 << 14;

/// How the depth grows with twice the fuel, if each level takes work by the square of its depth.
const GROWTH: f64 = 1.25;

/// With more finished calls for each that is open, it is their number that is too large.
const CALLS_A_LEVEL: usize = 16;

/// With so many rows it is the table that the work has gone into.
const MANY_CALLS: usize = 1 << 12;

impl<'t, S: Scalar> Run<'t, S> {
    fn depth(&self) -> usize {
        self.machine.stack.len() + self.path.len()
    }

    pub(super) fn note_depth(&mut self) {
        let (bits, depth) = ((self.meter.spent() | 1).ilog2() as usize, self.depth());
        self.least_depths.resize(bits + 1, depth);
        self.least_depths[bits] = depth.min(self.least_depths[bits]);
    }

    pub(super) fn nesting(&self) -> Cause {
        let is_in_arguments =
            self.job.system != System::Alg && self.machine.stack.len() >= self.path.len();
        Cause::Nesting { depth: self.depth(), is_in_arguments }
    }

    /// Notes the cause, if `end` is the first that hits a limit.
    pub(super) fn blame(&mut self, end: &Step<'t, S>) {
        let Err(Exit::Error(error)) = end else { return };
        if std::mem::replace(&mut self.has_failed, true)
            || !matches!(**error, EvalError::Fuel(_) | EvalError::Memory(_))
        {
            return;
        }
        // The last doubling has only begun. In a short run the depth is seldom noted.
        let (before, after) = match self.least_depths[..] {
            [.., before, after, _] if self.machine.steps > SHORT_RUN => (before, after),
            _ => (0, self.depth()),
        };
        let calls = self.table.written;
        let is_nesting = after > SHALLOW && after as f64 > GROWTH * before as f64;
        self.findings.cause = match self.findings.cause.take() {
            Some(known) => Some(known),
            None if is_nesting && self.depth() > calls / CALLS_A_LEVEL => Some(self.nesting()),
            None if calls > MANY_CALLS || self.table.has_forgotten() => {
                Some(Cause::Calls { count: calls })
            }
            None => None,
        };
    }
}
