//! Splits that come up again, on other indices.
//!
//! Every `CNOT` on two undecided qubits does the same work: it applies a choice between `X` and `I`
//! to a choice between `|0⟩` and `|1⟩`. A split that sees only constants, and choices among
//! constants, can depend on nothing else. So its value and its table are remembered, with a place
//! among the *operands* for each index, and the next such split copies them.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{End, Run, Step};
use crate::eval::data::{Datum, Form, Parts};
use crate::eval::machine::Closure;
use crate::eval::meter::{Price, Result};
use crate::eval::tensor::{Axes, Table};
use crate::scalar::Scalar;

/// Choices with more options, and tables with more entries, seldom come twice.
const MAX_OPTIONS: usize = 4;
const MAX_ENTRIES: usize = 32;

/// The most splits that are remembered. It keeps the memory they take under a megabyte.
const CAPACITY: usize = 1 << 10;

/// An index, by its place among those of the operands. The next place is for a new one.
type Place = u32;

struct Known<S> {
    /// The options of the value, or the value itself.
    options: Parts,
    index: Option<Place>,
    /// The parent of the new index, if there is one.
    new: Option<Option<Place>>,
    table: Option<(SmallVec<[Place; 4]>, Vec<S>)>,
    turns: usize,
}

/// What a split is given: constants as they are, and each choice as a place and its options.
#[derive(Default)]
pub(super) struct Operands {
    key: SmallVec<[u32; 16]>,
    indices: Axes,
}

pub(super) struct Recall<S> {
    known: FxHashMap<Vec<u32>, Known<S>>,
    /// How often the run has done something that depends on more than a split's operands.
    disturbances: u64,
}

impl<S> Recall<S> {
    pub(super) fn new() -> Self {
        Self { known: FxHashMap::default(), disturbances: 0 }
    }

    /// Keeps the splits under way from being remembered.
    pub(super) fn disturb(&mut self) {
        self.disturbances += 1;
    }

    pub(super) fn forget(&mut self) {
        self.disturb();
        self.known.clear();
    }
}

impl<'t, S: Scalar> Run<'t, S> {
    /// `choice` and `arguments`, unless one of them is neither a constant nor a choice among
    /// constants.
    pub(super) fn operands(
        &mut self,
        choice: Datum,
        arguments: &[Option<Closure<'t, S>>],
        is_selection: bool,
    ) -> Result<Option<Operands>> {
        let mut operands = Operands::default();
        operands.key.push(is_selection.into());
        let mut add = |run: &Self, datum| {
            let data = &run.machine.data;
            let datum = data.resolve(datum);
            let Some(index) = data.index_of(datum) else {
                operands.key.push(datum.0);
                return data.is_constant(datum);
            };
            let place = operands.indices.iter().position(|&other| other == index);
            // No datum has so high a number.
            operands.key.push(!(place.unwrap_or(operands.indices.len()) as u32));
            if place.is_none() {
                operands.indices.push(index);
            }
            operands.key.push(index.size);
            index.len() <= MAX_OPTIONS
                && data[datum].parts.iter().all(|&option| {
                    operands.key.push(option.0);
                    data.is_constant(option)
                })
        };
        if !add(self, choice) {
            return Ok(None);
        }
        for &argument in arguments.iter().flatten() {
            let is_plain = argument.code.is_base_value() && argument.code.reach() == 0;
            let Some(datum) = is_plain.then(|| self.machine.reify(argument)).transpose()? else {
                return Ok(None);
            };
            if !add(self, datum) {
                return Ok(None);
            }
        }
        Ok(Some(operands))
    }

    /// What `split` gives. It is not run if it has been for the same `operands`.
    pub(super) fn recalled(
        &mut self,
        operands: Option<Operands>,
        split: &mut dyn FnMut(&mut Self) -> Step<'t, S>,
    ) -> Step<'t, S> {
        let Some(Operands { key, mut indices }) = operands else { return split(self) };
        if let Some(Known { options, index, new, table, turns }) = self.recall.known.get(&*key) {
            self.meter.spend(Price::CALL.fuel + Price::MEMO.fuel)?;
            self.turns += turns;
            let data = &mut self.machine.data;
            if let Some(parent) = new {
                let parent = parent.map(|place| indices[place as usize]);
                indices.push(data.indices.heir(parent, options.len()));
            }
            if let Some((places, entries)) = table {
                let mut table = Table { indices: Axes::new(), entries: entries.clone() };
                places.iter().for_each(|&place| table.indices.push(indices[place as usize]));
                self.ledger.push(table, self.meter);
            }
            let value = match index {
                Some(place) => data.make(Form::Choice(indices[*place as usize]), options.clone()),
                None => options[0],
            };
            return Ok(End::Value(self.machine.load(value)));
        }
        let surroundings = |run: &Self| (run.recall.disturbances, run.machine.stack.len());
        let (before, start, turns) = (surroundings(self), self.ledger.len(), self.turns);
        let end = split(self)?;
        if let End::Value(value) = end
            && surroundings(self) == before
            && self.recall.known.len() < CAPACITY
            && let Some(known) = self.known(value, start, indices, self.turns - turns)
        {
            self.recall.known.insert(key.to_vec(), known);
        }
        Ok(end)
    }

    /// `value` and the factors from `start` on, if they are simple enough to remember.
    fn known(
        &self,
        value: Closure<'t, S>,
        start: usize,
        mut indices: Axes,
        turns: usize,
    ) -> Option<Known<S>> {
        let data = &self.machine.data;
        let value = data.resolve(value.datum()?);
        let index = data.index_of(value);
        let options = index.map_or(Parts::from_slice(&[value]), |_| data[value].parts.clone());
        options.iter().all(|&option| data.is_constant(option)).then_some(())?;
        let place = |indices: &Axes, number| {
            Some(indices.iter().position(|index| index.number == number)? as Place)
        };
        let mut new = None;
        if let Some(index) = index.filter(|index| !indices.contains(index)) {
            let parent = data.indices.parent(index.number);
            new = Some(parent.and_then(|parent| place(&indices, parent)));
            indices.push(index);
        }
        let table = match &self.ledger.entries()[start..] {
            [] => None,
            [only] => {
                let table = only.plain_table().filter(|t| t.entries.len() <= MAX_ENTRIES)?;
                let mut places = SmallVec::new();
                for index in &table.indices {
                    places.push(place(&indices, index.number)?);
                }
                Some((places, table.entries.clone()))
            }
            _ => return None,
        };
        let index = index.and_then(|index| place(&indices, index.number));
        // Turns buy room for stacking. Those of remembered splits could double at each level.
        Some(Known { options, index, new, table, turns: turns.min(MAX_ENTRIES) })
    }
}
