//! The store of data, in which equal ones are found by hashing.
//!
//! Data that are built alike have one *class*, so comparing them takes one step. Each still keeps
//! the names of its own binders. An option is never itself a choice.
//!
//! `succ 1n` and the literal `2n` are made by different code, and have one class.

use std::ops;

use hashbrown::HashTable;
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::layout::{Layouts, Patterns, Source};
use crate::eval::index::{Index, Indices};
use crate::eval::meter::{Meter, Result};
use crate::eval::template::Template;
use crate::scalar::Scalar;
use crate::term::{Term, mix, spread};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::eval) struct Datum(pub(in crate::eval) u32);

impl Datum {
    pub(in crate::eval) const NONE: Self = Self(u32::MAX);
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::eval) enum Form {
    /// With the number of its layout.
    Closure(u32),
    Choice(Index),
    /// A computation, and the side of the application that waits for its value.
    Frame(Wait),
    /// Frames around a hole, which is a function that fills the hole. Its parts are those of a
    /// frame, with a context in the first. `None` is the bare hole.
    Context(Option<Wait>),
    /// A computation that is to be looked up in the table of calls.
    Call,
    /// A computation that was put off at the fork with this number.
    Deferred(u32),
}

impl Form {
    /// Whether it is a part of the machine's state, and of no term.
    pub(in crate::eval) fn is_control(self) -> bool {
        !matches!(self, Self::Closure(_) | Self::Choice(_))
    }
}

/// What a value is waited for by.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::eval) enum Wait {
    /// `□ N`
    Argument,
    /// `B □`
    Function,
}

/// What tells data apart in the table of calls: their class, and how their binders are spelled.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::eval) struct Identity {
    pub(in crate::eval) class: Datum,
    spelling: u32,
}

pub(in crate::eval) type Parts = SmallVec<[Datum; 4]>;

pub(in crate::eval) struct Record {
    pub(in crate::eval) form: Form,
    /// The slots, or the options.
    pub(in crate::eval) parts: Parts,
    pub(super) class: Datum,
    /// A hash of the names of its binders. `Heads` and `|1⟩` differ in nothing else.
    spelling: u32,
    /// One more than the number of the newest index inside, or zero for a constant.
    pub(super) newest: u32,
    /// How many constants a *chain* can be: a datum with at most one slot at each level, such as a
    /// numeral. For any other datum it is `u32::MAX`.
    pub(super) variants: u32,
    pub(in crate::eval) is_base_value: bool,
    pub(in crate::eval) projection: Option<Projection>,
}

/// `λx₁ … xₙ. xₖ`, as a boolean is.
#[derive(Clone, Copy)]
pub(in crate::eval) struct Projection {
    pub(in crate::eval) arity: u16,
    /// How many binders come after the one that it returns.
    pub(in crate::eval) from_last: u16,
}

pub(in crate::eval) struct Data<'t, S: Scalar> {
    /// The code of a closure that is a datum.
    pub(in crate::eval) hole: &'t Term<S>,
    pub(in crate::eval) indices: Indices,
    layouts: Layouts<'t, S>,
    /// For each layout of closed code, its datum if that is known.
    constants: Vec<Datum>,
    records: Vec<Record>,
    free: Vec<Datum>,
    /// Every datum, and the first of each class, with their hashes.
    all: HashTable<(Datum, u32)>,
    classes: HashTable<(Datum, u32)>,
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
    pub(in crate::eval) fn new(patterns: &'t Patterns<S>) -> Self {
        let (indices, constants, records, free, all, classes) = Default::default();
        let (hole, layouts) = (patterns.alloc(Template::hole(0)), Layouts::new(patterns));
        Self { hole, indices, layouts, constants, records, free, all, classes, spilled: 0 }
    }

    pub(in crate::eval) fn layout(&mut self, code: &'t Term<S>, meter: &Meter) -> Result<u32> {
        let layout = self.layouts.of(code, meter)?;
        self.constants.resize(self.layouts.all.len(), Datum::NONE);
        Ok(layout)
    }

    /// The loose indices of `code`.
    pub(in crate::eval) fn variables(
        &mut self,
        code: &'t Term<S>,
        meter: &Meter,
    ) -> Result<Vec<u32>> {
        let variables = self.layouts.loose.of(code).to_vec();
        meter.spend(1 + self.layouts.loose.take_work()).map(|()| variables)
    }

    pub(in crate::eval) fn code(&self, layout: u32) -> &'t Term<S> {
        self.layouts.all[layout as usize].pattern
    }

    pub(in crate::eval) fn source(&self, layout: u32, slot: usize) -> Option<Source<'t, S>> {
        self.layouts.all[layout as usize].sources.get(slot).copied()
    }

    pub(in crate::eval) fn constant(&self, layout: u32) -> Option<Datum> {
        Some(self.constants[layout as usize]).filter(|&datum| datum != Datum::NONE)
    }

    /// The datum of a closure whose code has this layout.
    pub(in crate::eval) fn reified(&mut self, layout: u32, slots: Parts) -> Datum {
        let datum = self.make(Form::Closure(layout), slots);
        if self.layouts.all[layout as usize].is_closed {
            self.constants[layout as usize] = datum;
        }
        datum
    }

    /// What the code of `datum` means by a loose index.
    pub(in crate::eval) fn slot(&self, datum: Datum, index: u32) -> Datum {
        let Record { form: Form::Closure(layout), parts, .. } = &self[datum] else {
            unreachable!("only a closure has code")
        };
        parts[self.layouts.all[*layout as usize].slot_of(index)]
    }

    /// The option of a choice whose index is known on this path, and any other datum itself.
    pub(in crate::eval) fn resolve(&self, datum: Datum) -> Datum {
        let known = self.index_of(datum).and_then(|index| self.indices.known(index));
        known.map_or(datum, |option| self[datum].parts[option as usize])
    }

    pub(in crate::eval) fn index_of(&self, datum: Datum) -> Option<Index> {
        match self[datum].form {
            Form::Choice(index) => Some(index),
            _ => None,
        }
    }

    /// `inner` inside the frame that `wait` makes of `side`.
    pub(in crate::eval) fn framed(&mut self, wait: Wait, inner: Datum, side: Datum) -> Datum {
        self.make(Form::Frame(wait), smallvec![inner, side])
    }

    /// What is inside a frame, and its side.
    pub(in crate::eval) fn halves(&self, frame: Datum) -> (Datum, Datum) {
        (self[frame].parts[0], self[frame].parts[1])
    }

    /// The options of a choice, and any other datum itself.
    pub(in crate::eval) fn options<'d>(&'d self, datum: &'d Datum) -> &'d [Datum] {
        self.index_of(*datum).map_or(std::slice::from_ref(datum), |_| &self[*datum].parts)
    }

    /// Whether it is a context, or a choice among contexts.
    pub(in crate::eval) fn is_context(&self, datum: Datum) -> bool {
        matches!(self[self.options(&datum)[0]].form, Form::Context(_))
    }

    pub(in crate::eval) fn identity(&self, datum: Datum) -> Identity {
        Identity { class: self[datum].class, spelling: self[datum].spelling }
    }

    /// The address of the code that `datum` was made from. For a choice it is that of an option,
    /// whatever their order. Booleans are written in many places, and all have the origin zero.
    pub(in crate::eval) fn origin(&self, datum: Datum) -> usize {
        let layouts = self.options(&datum).iter().filter_map(|&option| match self[option].form {
            Form::Closure(layout) if self[option].projection.is_none() => Some(layout),
            _ => None,
        });
        let is_own = |layout: u32| !self.layouts.all[layout as usize].is_plain_data();
        layouts
            .max_by_key(|&layout| (is_own(layout), layout))
            .map_or(0, |layout| self.layouts.all[layout as usize].origin)
    }

    /// Whether an option of `datum` just hands over to one of its arguments.
    pub(in crate::eval) fn is_dispatch(&self, datum: Datum) -> bool {
        self.options(&datum).iter().any(|&option| match self[option].form {
            Form::Closure(layout) => self.layouts.all[layout as usize].is_dispatch,
            _ => false,
        })
    }

    /// `k`, if the options of `choice` are continuations such as `λb. f b k` that all end with it.
    pub(in crate::eval) fn common_continuation(&self, choice: Datum) -> Option<Datum> {
        let mut lasts = self[choice].parts.iter().map(|&option| {
            let Form::Closure(layout) = self[option].form else { return None };
            let layout = &self.layouts.all[layout as usize];
            Some(self.slot(option, layout.last_variable.filter(|_| !layout.is_dispatch)?))
        });
        let first = lasts.next()??;
        lasts.all(|last| last.is_some_and(|last| self.are_equal(last, first))).then_some(first)
    }

    pub(in crate::eval) fn are_equal(&self, a: Datum, b: Datum) -> bool {
        self[a].class == self[b].class
    }

    /// Whether it has no choice in it.
    pub(in crate::eval) fn is_constant(&self, datum: Datum) -> bool {
        self[datum].newest == 0
    }

    /// Whether it is a constant base value that merging leaves whole, as it does a bit or a numeral.
    pub(in crate::eval) fn is_atom(&self, datum: Datum) -> bool {
        self.is_constant(datum) && self[datum].variants == 1 && self[datum].is_base_value
    }

    /// A number that closures share if they differ only in their slots. For a choice, its index.
    pub(super) fn shape(&self, form: Form) -> u64 {
        match form {
            Form::Closure(layout) => self.layouts.all[layout as usize].shape.into(),
            Form::Choice(index) => u64::from(index.number) | 1 << 32,
            Form::Frame(wait) => wait as u64 | 3 << 32,
            Form::Context(wait) => wait.map_or(2, |wait| wait as u64) | 4 << 32,
            Form::Call => 5 << 32,
            Form::Deferred(fork) => u64::from(fork) | 6 << 32,
        }
    }

    /// A number that closures share if merging their slots is of use. Two different pieces of code
    /// that call different functions stay apart, or each function would meet the other's arguments.
    pub(super) fn kind(&self, datum: Datum) -> u64 {
        match self[datum].form {
            Form::Closure(layout) if self.layouts.all[layout as usize].is_call => {
                u64::from(layout) | 2 << 32
            }
            form => self.shape(form),
        }
    }

    /// Whether two closures are of one kind, or call one function in the same way.
    pub(super) fn are_alike(&self, a: Datum, b: Datum) -> bool {
        let callee = |datum: Datum| self[datum].parts.first().map(|&slot| self[slot].class);
        self.kind(a) == self.kind(b)
            || (self.shape(self[a].form) == self.shape(self[b].form) && callee(a) == callee(b))
    }

    /// A number that forms share if either can stand for the other. A numeral is then stored once,
    /// whichever code has made it.
    fn text(&self, form: Form) -> u64 {
        match form {
            Form::Closure(layout) => self.layouts.all[layout as usize].text.into(),
            other => self.shape(other),
        }
    }

    pub(in crate::eval) fn make(&mut self, form: Form, parts: Parts) -> Datum {
        let text = self.text(form);
        let own_hash = parts.iter().fold(mix(0, text), |hash, part| mix(hash, part.0.into()));
        let is_same = |&(other, hash): &(Datum, u32)| {
            hash == own_hash as u32
                && self.text(self[other].form) == text
                && self[other].parts == parts
        };
        if let Some(&(same, _)) = self.all.find(spread(own_hash as u32), is_same) {
            return same;
        }
        let (shape, class) = (self.shape(form), |part: &Datum| self[*part].class);
        let hash =
            parts.iter().fold(mix(0, shape), |hash, part| mix(hash, class(part).0.into())) as u32;
        let is_alike = |&(other, other_hash): &(Datum, u32)| {
            other_hash == hash
                && self.shape(self[other].form) == shape
                && self[other].parts.iter().map(class).eq(parts.iter().map(class))
        };
        let alike = self.classes.find(spread(hash), is_alike).map(|&(class, _)| class);
        let datum = self.free.pop().unwrap_or(Datum(self.records.len() as u32));
        let record = self.record(form, parts, alike.unwrap_or(datum));
        self.spilled += spill(&record);
        match self.records.get_mut(datum.0 as usize) {
            Some(place) => *place = record,
            None => self.records.push(record),
        }
        let rehash = |&(_, hash): &(Datum, u32)| spread(hash);
        self.all.insert_unique(spread(own_hash as u32), (datum, own_hash as u32), rehash);
        if alike.is_none() {
            self.classes.insert_unique(spread(hash), (datum, hash), rehash);
        }
        datum
    }

    fn record(&self, form: Form, parts: Parts, class: Datum) -> Record {
        let inner = || parts.iter().map(|&part| &self[part]);
        let mut newest = inner().map(|part| part.newest).max().unwrap_or(0);
        let mut variants =
            inner().fold(0, |variants: u32, part| variants.saturating_add(part.variants)).max(1);
        let is_base_value = match form {
            Form::Choice(index) => {
                newest = newest.max(index.number + 1);
                inner().all(|option| option.is_base_value)
            }
            Form::Closure(layout) => {
                let layout = &self.layouts.all[layout as usize];
                if parts.len() > 1 || !(layout.is_data || newest == 0) {
                    variants = u32::MAX;
                }
                layout.pattern.is_base_value()
            }
            control => {
                variants = u32::MAX;
                matches!(control, Form::Context(_))
            }
        };
        let (projection, spelling) = (self.projection(form, &parts), self.spelling(form, &parts));
        Record { form, parts, class, spelling, newest, variants, is_base_value, projection }
    }

    fn spelling(&self, form: Form, parts: &[Datum]) -> u32 {
        let own = match (form, parts) {
            // A numeral is spelled as its last link is. Two ways to write `succ` would otherwise
            // give it exponentially many spellings.
            (_, &[inner]) if self.shape(self[inner].form) == self.shape(form) => {
                return self[inner].spelling;
            }
            (Form::Closure(layout), _) => self.layouts.all[layout as usize].spelling,
            _ => 0,
        };
        parts.iter().fold(own, |hash, &part| mix(hash, self[part].spelling.into())) as u32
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
    pub(in crate::eval) fn indices_in(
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

    pub(in crate::eval) fn len(&self) -> usize {
        self.records.len() - self.free.len()
    }

    pub(in crate::eval) fn bytes(&self) -> usize {
        let records = self.len() * 2 * size_of::<Record>() + self.spilled * size_of::<Datum>();
        records + self.layouts.bytes + self.indices.bytes()
    }

    /// Frees what `roots` do not reach. No datum moves.
    pub(in crate::eval) fn collect(&mut self, roots: &[Datum]) {
        let mut is_live = vec![false; self.records.len()];
        let mut pending = [roots, &self.constants].concat();
        while let Some(datum) = pending.pop() {
            if datum != Datum::NONE && !std::mem::replace(&mut is_live[datum.0 as usize], true) {
                pending.extend_from_slice(&self[datum].parts);
                pending.push(self[datum].class);
            }
        }
        for table in [&mut self.all, &mut self.classes] {
            table.retain(|(datum, _)| is_live[datum.0 as usize]);
        }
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
