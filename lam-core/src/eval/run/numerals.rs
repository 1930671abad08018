//! Arithmetic as calls of the table, by value.
//!
//! Numerals are unary, so `pred 200n` takes 200 steps, and a recursion asks for it again on every
//! path. It has no fork to be recognised at. So the machine also halts where a long numeral is applied,
//! and that application is a [call](super::calls) like any other. One with choices in it is split on its
//! widest index first. So `add d6 total` is one look-up for each value that `total` has had before.
//!
//! **Invariant.** Such a call has no linear combination in its code. So it has one value for each
//! assignment of its operands, and splitting on those early repeats no sum.

use std::iter::repeat_n;

use smallvec::smallvec;

use super::sites::PACKING_FUEL;
use super::split::Split;
use super::state::{End, Exit, Resolved, Run, Step};
use crate::eval::data::{Datum, Places};
use crate::eval::machine::Closure;
use crate::rewrite::System;
use crate::scalar::Scalar;

/// A numeral does nothing until it has its step and its start.
const ARITY: usize = 2;

/// An index with no more options is split only where it is used, as any choice is.
const BIT: usize = 2;

impl<'t, S: Scalar> Run<'t, S> {
    /// Applies `numeral`, which may be a choice, to the arguments that are waiting.
    pub(super) fn apply_numeral(&mut self, numeral: Closure<'t, S>) -> Step<'t, S> {
        if let Some(end) = self.compute(numeral)? {
            return Ok(end);
        }
        self.machine.pass_along(numeral);
        Ok(End::Value(numeral))
    }

    pub(super) fn is_among_numerals(&self, choice: Datum) -> bool {
        let (data, record) = (&self.machine.data, &self.machine.data[choice]);
        self.machine.system != System::Alg
            && record.parts.len() > BIT
            && record.length.links > 0
            && record.parts.iter().all(|&option| data.is_atom(option))
    }

    /// Looks the application of `numeral` up, or else opens it, and splits it if it has choices.
    pub(super) fn compute(&mut self, numeral: Closure<'t, S>) -> Result<Resolved<'t, S>, Exit> {
        let top = self.machine.stack.len();
        let height = self.meter.attempt(PACKING_FUEL, || self.machine.end_of_arithmetic(ARITY))?;
        let is_whole = |&height: &usize| top - height >= ARITY;
        let Some(height) = height.filter(is_whole).filter(|&at| self.barriers(at).next().is_none())
        else {
            return Ok(None);
        };
        let key = self.key_within(PACKING_FUEL, numeral, height, Places::for_arithmetic())?;
        let Some(key) = key.filter(|key| self.machine.data[key.state].is_pure) else {
            return Ok(None);
        };
        let widest = key.operands.iter().copied().max_by_key(|operand| operand.len());
        if let Some(end) = self.recall(&mut smallvec![key])? {
            return Ok(Some(end));
        }
        let Some(index) = widest.filter(|operand| operand.len() > BIT) else { return Ok(None) };
        let split = self.split_among(index, repeat_n(numeral, index.len()), None);
        let start = self.machine.held.len();
        self.machine.held.extend(self.machine.stack.drain(height..).map(|(_, argument)| argument));
        let arguments = start..self.machine.held.len();
        self.split(&Split { arguments, is_arithmetic: true, ..split }).map(Some)
    }
}
