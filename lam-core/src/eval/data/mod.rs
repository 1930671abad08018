//! Values with choices in them.
//!
//! A *datum* is a pattern with a datum in each slot, or a *choice*: an index, and a datum for each
//! of its options. `⟨|0⟩ or |1⟩, |1⟩⟩` is one datum, with a choice in its first slot. The machine
//! passes, copies and drops a choice as it does any value, which is right linearity.
//!
//! Data that are built alike have one *class*, so comparing them takes one step. Each still keeps
//! the names of its own binders. An option is never itself a choice.

mod layout;
mod merge;

use std::ops;

use hashbrown::HashTable;
use layout::Layouts;
pub(super) use layout::{Patterns, Source};
pub(super) use merge::{Column, Merge};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::index::{Index, Indices};
use super::meter::{Meter, Result};
use super::template::Template;
use crate::scalar::Scalar;
use crate::term::{Term, mix};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Datum(pub(super) u32);

impl Datum {
    pub(super) const NONE: Self = Self(u32::MAX);
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    /// With the number of its layout.
    Closure(u32),
    Choice(Index),
}

pub(super) type Parts = SmallVec<[Datum; 4]>;

pub(super) struct Record {
    pub(super) form: Form,
    /// The slots, or the options.
    pub(super) parts: Parts,
    class: Datum,
    hash: u64,
    /// One more than the number of the newest index inside, or zero for a constant.
    newest: u32,
    /// How many constants a *chain* can be: a datum with at most one slot at each level, such as a
    /// numeral. For any other datum it is `u32::MAX`.
    ways: u32,
    pub(super) is_base_value: bool,
    pub(super) projection: Option<Projection>,
}

/// `λx₁ … xₙ. xₖ`, as a boolean is.
#[derive(Clone, Copy)]
pub(super) struct Projection {
    pub(super) arity: u16,
    /// How many binders come after the one that it returns.
    pub(super) from_last: u16,
}

pub(super) struct Data<'t, S: Scalar> {
    /// The code of a closure that is a datum.
    pub(super) hole: &'t Term<S>,
    pub(super) indices: Indices,
    layouts: Layouts<'t, S>,
    /// For each layout of closed code, its datum if that is known.
    constants: Vec<Datum>,
    records: Vec<Record>,
    free: Vec<Datum>,
    classes: HashTable<Datum>,
    /// Parts that are stored outside their records.
    spilled: usize,
}

impl<S: Scalar> ops::Index<Datum> for Data<'_, S> {
    type Output = Record;

    fn index(&self, datum: Datum) -> &Record {
        &self.records[datum.0 as usize]
    }
}

impl<'t, S: Scalar> Data<'t, S> {
    pub(super) fn new(patterns: &'t Patterns<S>) -> Self {
        let (indices, constants, records, free, classes) = Default::default();
        let (hole, layouts) = (patterns.alloc(Template::hole(0)), Layouts::new(patterns));
        Self { hole, indices, layouts, constants, records, free, classes, spilled: 0 }
    }

    pub(super) fn layout(&mut self, code: &'t Term<S>, meter: &Meter) -> Result<u32> {
        let layout = self.layouts.of(code, meter)?;
        self.constants.resize(self.layouts.all.len(), Datum::NONE);
        Ok(layout)
    }

    /// The loose indices of `code`.
    pub(super) fn variables(&mut self, code: &'t Term<S>, meter: &Meter) -> Result<Vec<u32>> {
        let variables = self.layouts.loose.of(code).to_vec();
        meter.spend(1 + self.layouts.loose.take_work()).map(|()| variables)
    }

    pub(super) fn code(&self, layout: u32) -> &'t Term<S> {
        self.layouts.all[layout as usize].pattern
    }

    pub(super) fn source(&self, layout: u32, slot: usize) -> Option<Source<'t, S>> {
        self.layouts.all[layout as usize].sources.get(slot).copied()
    }

    pub(super) fn constant(&self, layout: u32) -> Option<Datum> {
        Some(self.constants[layout as usize]).filter(|&datum| datum != Datum::NONE)
    }

    /// The datum of a closure whose code has this layout.
    pub(super) fn reified(&mut self, layout: u32, slots: Parts) -> Datum {
        let datum = self.make(Form::Closure(layout), slots);
        if self.layouts.all[layout as usize].is_closed {
            self.constants[layout as usize] = datum;
        }
        datum
    }

    /// What the code of `datum` means by a loose index.
    pub(super) fn slot(&self, datum: Datum, index: u32) -> Datum {
        let Record { form: Form::Closure(layout), parts, .. } = &self[datum] else {
            unreachable!("a choice has no code")
        };
        parts[self.layouts.all[*layout as usize].slot_of(index)]
    }

    /// The option of a choice whose index is known on this path, and any other datum itself.
    pub(super) fn resolve(&self, datum: Datum) -> Datum {
        let known = self.index_of(datum).and_then(|index| self.indices.known(index));
        known.map_or(datum, |option| self[datum].parts[option as usize])
    }

    pub(super) fn index_of(&self, datum: Datum) -> Option<Index> {
        match self[datum].form {
            Form::Choice(index) => Some(index),
            Form::Closure(_) => None,
        }
    }

    pub(super) fn are_equal(&self, a: Datum, b: Datum) -> bool {
        self[a].class == self[b].class
    }

    /// Whether it has no choice in it.
    pub(super) fn is_constant(&self, datum: Datum) -> bool {
        self[datum].newest == 0
    }

    /// Whether it is a constant base value that merging leaves whole, as it does a bit or a numeral.
    pub(super) fn is_atom(&self, datum: Datum) -> bool {
        self.is_constant(datum) && self[datum].ways == 1 && self[datum].is_base_value
    }

    /// A number that closures share if they differ only in their slots. For a choice, its index.
    fn shape(&self, form: Form) -> u64 {
        match form {
            Form::Closure(layout) => self.layouts.all[layout as usize].shape.into(),
            Form::Choice(index) => u64::from(index.number) | 1 << 32,
        }
    }

    /// A number that closures share if merging their slots is of use. Two different pieces of code
    /// that call different functions stay apart, or each function would meet the other's arguments.
    fn kind(&self, datum: Datum) -> u64 {
        match self[datum].form {
            Form::Closure(layout) if self.layouts.all[layout as usize].is_call => {
                u64::from(layout) | 2 << 32
            }
            form => self.shape(form),
        }
    }

    /// Whether two closures are of one kind, or call one function in the same way.
    fn are_alike(&self, a: Datum, b: Datum) -> bool {
        let callee = |datum: Datum| self[datum].parts.first().map(|&slot| self[slot].class);
        self.kind(a) == self.kind(b)
            || (self.shape(self[a].form) == self.shape(self[b].form) && callee(a) == callee(b))
    }

    pub(super) fn make(&mut self, form: Form, parts: Parts) -> Datum {
        let (shape, class) = (self.shape(form), |part: &Datum| self[*part].class);
        let hash = parts.iter().fold(mix(0, shape), |hash, part| mix(hash, class(part).0.into()));
        let is_alike = |&other: &Datum| {
            self.shape(self[other].form) == shape
                && self[other].parts.iter().map(class).eq(parts.iter().map(class))
        };
        let alike = self.classes.find(hash, is_alike).copied();
        if let Some(same) = alike.filter(|&d| self[d].form == form && self[d].parts == parts) {
            return same;
        }
        let datum = self.free.pop().unwrap_or(Datum(self.records.len() as u32));
        let record = self.record(form, parts, alike.unwrap_or(datum), hash);
        self.spilled += spill(&record);
        match self.records.get_mut(datum.0 as usize) {
            Some(place) => *place = record,
            None => self.records.push(record),
        }
        if alike.is_none() {
            self.classes.insert_unique(hash, datum, |other| self.records[other.0 as usize].hash);
        }
        datum
    }

    fn record(&self, form: Form, parts: Parts, class: Datum, hash: u64) -> Record {
        let inner = || parts.iter().map(|&part| &self[part]);
        let mut newest = inner().map(|part| part.newest).max().unwrap_or(0);
        let mut ways = inner().fold(0, |ways: u32, part| ways.saturating_add(part.ways)).max(1);
        let is_base_value = match form {
            Form::Choice(index) => {
                newest = newest.max(index.number + 1);
                inner().all(|option| option.is_base_value)
            }
            Form::Closure(layout) => {
                let layout = &self.layouts.all[layout as usize];
                if parts.len() > 1 || !(layout.is_data || newest == 0) {
                    ways = u32::MAX;
                }
                layout.pattern.is_base_value()
            }
        };
        let projection = self.projection(form, &parts);
        Record { form, parts, class, hash, newest, ways, is_base_value, projection }
    }

    fn projection(&self, form: Form, parts: &[Datum]) -> Option<Projection> {
        let Form::Closure(layout) = form else { return None };
        let (binders, index) = self.layouts.all[layout as usize].returns?;
        match parts {
            [] => Some(Projection { arity: binders, from_last: index }),
            [inner, ..] => {
                let inner = self[*inner].projection?;
                Some(Projection { arity: inner.arity.checked_add(binders)?, ..inner })
            }
        }
    }

    /// The indices in `roots`, from the one with the number `first` on. Some may come twice.
    pub(super) fn indices_in(
        &self,
        roots: &[Datum],
        first: u32,
        meter: &Meter,
    ) -> Result<Vec<Index>> {
        let is_new = |&datum: &Datum| self[datum].newest > first;
        let mut pending = Parts::from_slice(roots);
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some(datum) = pending.pop() {
            meter.spend(1)?;
            found.extend(self.index_of(datum).filter(|index| index.number >= first));
            let parts = &self[datum].parts;
            if parts.iter().any(is_new) && seen.insert(datum) {
                parts.iter().filter(|part| is_new(part)).for_each(|&part| pending.push(part));
            }
        }
        Ok(found)
    }

    pub(super) fn len(&self) -> usize {
        self.records.len() - self.free.len()
    }

    pub(super) fn bytes(&self) -> usize {
        let records = self.len() * 2 * size_of::<Record>() + self.spilled * size_of::<Datum>();
        records + self.layouts.bytes + self.indices.bytes()
    }

    /// Frees what `roots` do not reach. No datum moves.
    pub(super) fn collect(&mut self, roots: &[Datum]) {
        let mut is_live = vec![false; self.records.len()];
        let mut pending = [roots, &self.constants].concat();
        while let Some(datum) = pending.pop() {
            if datum != Datum::NONE && !std::mem::replace(&mut is_live[datum.0 as usize], true) {
                pending.extend_from_slice(&self[datum].parts);
                pending.push(self[datum].class);
            }
        }
        self.classes.retain(|class| is_live[class.0 as usize]);
        self.free.clear();
        for (number, record) in self.records.iter_mut().enumerate().rev() {
            if !is_live[number] {
                self.spilled -= spill(record);
                record.parts = Parts::new();
                self.free.push(Datum(number as u32));
            }
        }
    }
}

fn spill(record: &Record) -> usize {
    if record.parts.spilled() { record.parts.len() } else { 0 }
}
