//! Arithmetic as calls of the table.
//!
//! Numerals are unary, so `pred 200n` takes 200 steps, and a recursion asks for it again on every
//! path. It has no fork to be recognised at. So the machine also halts where it applies a long numeral that
//! is a datum already. That numeral with its pure arguments is a [call](super::calls), which has no site and is
//! always looked up. So is a choice among three or more numerals of any length. A call with choices is split on
//! its widest index first, so `add d6 total` is one look-up for each value that `total` has had before.
//!
//! **Invariant.** Such a call has no linear combination in its code, so splitting on its operands early
//! repeats no sum. It could part paths that cancel, as in `if is_zero (1n + 2n - 2 * 3n) then y else Ω`. So it
//! has operands only if all the program's scalars are positive.

use std::iter::repeat_n;

use smallvec::smallvec;

use super::sites::PACKING_FUEL;
use super::state::{End, Exit, Resolved, Run, Step};
use super::table::Key;
use crate::eval::data::{Datum, Places};
use crate::scalar::Scalar;

/// A numeral does nothing until it has its step and its start.
const ARITY: usize = 2;

/// An index with no more options is split only where it is used, as any choice is.
const BIT: usize = 2;

impl<'t, S: Scalar> Run<'t, S> {
    /// Applies `numeral`, which may be a choice, to the arguments that are waiting.
    pub(super) fn apply_numeral(&mut self, numeral: Datum) -> Step<'t, S> {
        if self.cps_join.is_some() {
            self.machine.stack_links(numeral)?;
        }
        if let Some(end) = self.compute(numeral)? {
            return Ok(end);
        }
        self.machine.pass_along(numeral);
        Ok(End::Value(self.machine.load(numeral)))
    }

    /// Whether `choice` is among atoms, at least one of them a numeral, and may be an operand.
    pub(super) fn is_among_numerals(&self, choice: Datum) -> bool {
        let (data, record) = (&self.machine.data, &self.machine.data[choice]);
        record.parts.len() > BIT
            && record.length.links > 0
            && record.parts.iter().all(|&option| data.is_atom(option))
            && !self.may_cancel()
    }

    /// Looks the application of `numeral` up, or else opens it, and splits it if it has choices.
    /// `None` if it is still to be applied, opened or not.
    pub(super) fn compute(&mut self, numeral: Datum) -> Result<Resolved<'t, S>, Exit> {
        let top = self.machine.stack.len();
        let height = self.meter.attempt(PACKING_FUEL, || self.machine.end_of_arithmetic(ARITY))?;
        let Some(height) = height.flatten().filter(|&at| self.barriers(at).next().is_none()) else {
            return Ok(None);
        };
        let key = self.key_within(
            PACKING_FUEL,
            self.machine.load(numeral),
            height,
            Places::for_arithmetic(),
        )?;
        let is_safe = |key: &Key| key.operands.is_empty() || !self.may_cancel();
        let Some(key) = key.filter(|key| self.machine.data[key.state].is_pure && is_safe(key))
        else {
            return Ok(None);
        };
        let widest = key.operands.iter().copied().max_by_key(|operand| operand.len());
        if let Some(end) = self.recall(&mut smallvec![key])? {
            return Ok(Some(end));
        }
        let Some(index) = widest.filter(|operand| operand.len() > BIT) else { return Ok(None) };
        let state = self.machine.wrap(numeral, height..top)?;
        self.machine.stack.truncate(height);
        let split = self.split_among(index, repeat_n(self.machine.load(state), index.len()), None);
        self.split(&split).map(Some)
    }
}
