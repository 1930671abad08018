//! A datum up to the names of its indices.
//!
//! `H` does the same to every undecided qubit, whichever index that has. So to recognise a call,
//! each index in it is replaced by its *place*: 0 for the first that comes up, 1 for the next.
//! `⟨choice on i₉₁, choice on i₁₇, choice on i₉₁⟩` becomes `⟨choice on 0, choice on 1, choice on 0⟩`.
//! The lowest numbers of indices are kept free for that.
//!
//! **Invariant.** Two data have equal forms with places just if they differ only in their indices.

use super::merge::MAX_VARIANTS;
use super::record::{Datum, Form};
use super::store::Data;
use crate::eval::index::{Axes, Index, volume};
use crate::eval::meter::{Meter, Price, Result};
use crate::scalar::Scalar;
use crate::term::mix;

/// The most indices that a call may be given and still be *narrow*, and the most assignments that
/// they may have. Six are three pairs of qubits, and a wide call is found out after that many.
const MAX_OPERANDS: usize = 6;
const MAX_OPERAND_VOLUME: usize = 1 << 12;

/// The same for arithmetic, whose table is sparse. This is enough for two dice of 128 sides.
const MAX_ARITHMETIC_OPERANDS: usize = 2;
const MAX_ARITHMETIC_VOLUME: usize = 1 << 14;

/// The most indices of a wide call. It may just pass a register along.
const MAX_WIDE_OPERANDS: usize = 128;

/// The most indices that a result may have besides those. With more, its factor is too large.
const MAX_DRAWS: usize = 6;

/// The parts with a choice in them that a datum may have, for each index that it may have.
const PARTS_AN_INDEX: usize = 20;

pub(in crate::eval) fn are_narrow(operands: &[Index]) -> bool {
    operands.len() <= MAX_OPERANDS && volume(operands) <= MAX_OPERAND_VOLUME
}

/// The indices that have been given places, in order.
pub(in crate::eval) struct Places {
    pub(in crate::eval) indices: Axes,
    max_indices: usize,
    max_volume: usize,
    parts_left: usize,
}

impl Places {
    /// How many numbers are kept free for them.
    pub(in crate::eval) const COUNT: usize = MAX_WIDE_OPERANDS + MAX_DRAWS;

    fn new(indices: &[Index], max_indices: usize, max_volume: usize) -> Self {
        let parts_left = PARTS_AN_INDEX * max_indices;
        Self { indices: indices.into(), max_indices, max_volume, parts_left }
    }

    pub(in crate::eval) fn for_narrow_call() -> Self {
        Self::new(&[], MAX_OPERANDS, MAX_OPERAND_VOLUME)
    }

    pub(in crate::eval) fn for_wide_call() -> Self {
        Self::new(&[], MAX_WIDE_OPERANDS, usize::MAX)
    }

    pub(in crate::eval) fn for_arithmetic() -> Self {
        Self::new(&[], MAX_ARITHMETIC_OPERANDS, MAX_ARITHMETIC_VOLUME)
    }

    /// Places that go on after those of `operands`.
    pub(in crate::eval) fn for_result(operands: &[Index]) -> Self {
        Self::new(operands, operands.len() + MAX_DRAWS, usize::MAX)
    }

    /// The index that stands for the place of `index`, if that has one.
    pub(in crate::eval) fn find(&self, index: Index) -> Option<Index> {
        let place = self.indices.iter().position(|&other| other == index)?;
        Some(Index { number: place as u32, ..index })
    }

    fn give(&mut self, index: Index) -> Option<Index> {
        if !self.indices.contains(&index) {
            self.indices.push(index);
            (self.indices.len() <= self.max_indices).then_some(())?;
            (volume(&self.indices) <= self.max_volume).then_some(())?;
        }
        self.find(index)
    }
}

impl<S: Scalar> Data<'_, S> {
    /// `datum` as it is on this path, with a place for each index. `None` if it is too wide.
    pub(in crate::eval) fn placed(
        &mut self,
        datum: Datum,
        places: &mut Places,
        meter: &Meter,
    ) -> Result<Option<Datum>> {
        let mut place = |form| {
            places.parts_left = places.parts_left.checked_sub(1)?;
            match form {
                Form::Choice(index) => places.give(index).map(Form::Choice),
                other => Some(other),
            }
        };
        self.rebuilt(datum, &mut place, meter)
    }

    /// `datum` as it is on this path, with `indices` in the places that it has.
    pub(in crate::eval) fn filled(
        &mut self,
        datum: Datum,
        indices: &[Index],
        meter: &Meter,
    ) -> Result<Datum> {
        let mut fill = |form| match form {
            Form::Choice(place) => Some(Form::Choice(indices[place.number as usize])),
            other => Some(other),
        };
        Ok(self.rebuilt(datum, &mut fill, meter)?.expect("every place has an index"))
    }

    /// The constant that `datum` is where its `indices` have these `options`.
    pub(in crate::eval) fn instance(
        &mut self,
        datum: Datum,
        indices: &[Index],
        options: &[usize],
        meter: &Meter,
    ) -> Result<Datum> {
        for (&index, &option) in indices.iter().zip(options) {
            self.indices.set_known(index, Some(option));
        }
        let constant = self.rebuilt(datum, &mut Some, meter);
        indices.iter().for_each(|&index| self.indices.set_known(index, None));
        Ok(constant?.expect("no form is refused"))
    }

    /// `datum` with the known option for each choice that has one, and `change` for the form of
    /// every other part that is no constant.
    fn rebuilt(
        &mut self,
        datum: Datum,
        change: &mut impl FnMut(Form) -> Option<Form>,
        meter: &Meter,
    ) -> Result<Option<Datum>> {
        let datum = self.resolve(datum);
        if self.is_constant(datum) {
            return Ok(Some(datum));
        }
        let Some(form) = change(self[datum].form) else { return Ok(None) };
        let mut parts = self[datum].parts.clone();
        meter.spend(Price::BRANCH.fuel + parts.len() as u64)?;
        for part in &mut parts {
            match meter.nested(Price::VISIT, || self.rebuilt(*part, change, meter))? {
                Some(rebuilt) => *part = rebuilt,
                None => return Ok(None),
            }
        }
        Ok(Some(self.make(form, parts)))
    }

    /// A hash of a datum with places that leaves out what is undecided in its parts. `go 5n (1n or 2n)`
    /// and `go 5n (0n or 1n or 3n)` have one outline, and `go 4n (1n or 2n)` has another.
    pub(in crate::eval) fn outline(&self, datum: Datum) -> u64 {
        let of_part = |&part: &Datum| match &self[part] {
            record if record.newest == 0 => u64::from(record.class.0) + 1,
            record if record.variants <= MAX_VARIANTS => 0,
            record if matches!(record.form, Form::Choice(_)) => 0,
            _ => self.outline(part),
        };
        self[datum].parts.iter().map(of_part).fold(self.shape(self[datum].form), mix)
    }
}
