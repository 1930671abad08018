//! Multiplying factors in the order of the program, as a simulator applies gates to a state.
//!
//! An index is added up with the last factor that mentions it. The state is a diagram while a step
//! on that is cheaper than one on a flat array would be. Then it becomes an array, and a diagram
//! again if nearly all its entries have become zero.

use rustc_hash::{FxHashMap, FxHashSet};

use super::dense::{Array, step_fuel};
use super::forest::{Edge, Forest};
use super::order::Order;
use super::table::{Axes, PRODUCTS_A_UNIT};
use super::{Factor, Scale, Table, mentions};
use crate::eval::index::Index;
use crate::eval::meter::{Meter, Result};
use crate::scalar::Scalar;

/// A step on an array for less fuel is quicker than any step on a diagram.
const ALWAYS_FLAT: u64 = 128;

/// An array goes back to a diagram when fewer than one entry in so many is not zero.
const THIN: usize = 1 << 12;

/// Nodes to make between collections, at least.
const NURSERY: usize = 1 << 12;

/// What each step adds up, and how large an array would be.
pub(super) struct Schedule {
    summed: Vec<Axes>,
    /// For each step, the most entries from there on. Past a diagram it is `usize::MAX`.
    peaks: Vec<usize>,
    /// The entries of the result.
    pub(super) last: usize,
    /// The fuel for doing every step on an array.
    pub(super) fuel: u64,
    /// The most indices at once.
    pub(super) width: usize,
    is_binary: bool,
}

impl Schedule {
    pub(super) fn of<S: Scalar>(factors: &[Factor<S>], is_kept: &dyn Fn(Index) -> bool) -> Self {
        let mut ends = FxHashMap::default();
        for (step, factor) in factors.iter().enumerate() {
            factor.indices().iter().for_each(|&index| _ = ends.insert(index, step));
        }
        let is_binary = ends.keys().all(|index| index.size == 2);
        let (summed, peaks) = Default::default();
        let mut schedule = Self { summed, peaks, last: 1, fuel: 0, width: 0, is_binary };
        let (mut active, mut bits) = (FxHashSet::default(), 0f64);
        let bits_of =
            |index: Index| if index.size == 2 { 1.0 } else { f64::from(index.size).log2() };
        for (step, factor) in factors.iter().enumerate() {
            let mut summed = Axes::new();
            for &index in factor.indices() {
                if active.insert(index) {
                    bits += bits_of(index);
                }
                if ends[&index] == step && !is_kept(index) {
                    active.remove(&index);
                    bits -= bits_of(index);
                    summed.push(index);
                }
            }
            schedule.last = bits.exp2().round() as usize;
            schedule.width = schedule.width.max(active.len());
            schedule.fuel = schedule.fuel.saturating_add(step_fuel::<S>(schedule.last, is_binary));
            let is_flat = step == 0 || factor.as_table().is_some();
            schedule.peaks.push(if is_flat { schedule.last } else { usize::MAX });
            schedule.summed.push(summed);
        }
        (1..factors.len()).rev().for_each(|step| {
            schedule.peaks[step - 1] = schedule.peaks[step - 1].max(schedule.peaks[step]);
        });
        schedule
    }

    pub(super) fn peak(&self) -> usize {
        self.peaks[0]
    }

    /// The fuel for a step on the largest array from `step` on, if that fits. While it grows, half
    /// of it is there twice.
    fn flat_fuel<S: Scalar>(&self, step: usize, meter: &Meter) -> Option<u64> {
        let peak = *self.peaks.get(step)?;
        let fits = peak.saturating_mul(size_of::<S>() * 3 / 2) < meter.room();
        fits.then(|| step_fuel::<S>(peak, self.is_binary))
    }

    pub(super) fn fits<S: Scalar>(&self, meter: &Meter) -> bool {
        self.flat_fuel::<S>(0, meter).is_some()
    }
}

enum State<S> {
    Shared(Box<Shared<S>>),
    Flat(Array<S>),
}

struct Shared<S> {
    forest: Forest<S>,
    root: Edge<S>,
    next_collection: usize,
}

/// How a step on a diagram ends.
enum Stepped {
    Done,
    Zero,
    /// It took too long, and the diagram is as it was.
    GivenUp,
}

pub(super) struct Sweep<'a, S> {
    pub(super) order: &'a Order<'a>,
    pub(super) scale: &'a mut Scale<S>,
    /// The most nodes of a diagram that no array could replace.
    pub(super) max_nodes: usize,
    /// Is told the fraction of the steps that are done.
    pub(super) progress: &'a dyn Fn(f64),
}

impl<S: Scalar> Sweep<'_, S> {
    pub(super) fn run(
        &mut self,
        factors: Vec<Factor<S>>,
        schedule: &Schedule,
        meter: &Meter,
    ) -> Result<Factor<S>> {
        let mut indices = mentions(&factors);
        indices.sort_by_key(|index| index.number);
        indices.dedup();
        let (count, mut state) = (factors.len(), State::Flat(Array::new(Table::scalar(S::one()))));
        let report = self.progress;
        let progress = |done: usize| report(done as f64 / count as f64);
        // Whether a diagram has been found not to pay.
        let mut is_dense = false;
        for (step, factor) in factors.into_iter().enumerate() {
            let (summed, flat_fuel) =
                (&schedule.summed[step], schedule.flat_fuel::<S>(step, meter));
            let table_fuel = factor.as_table().map_or(0, |table| table.entries.len() as u64);
            is_dense |= flat_fuel.is_some_and(|fuel| fuel <= ALWAYS_FLAT.max(table_fuel / 4));
            let array_fuel = flat_fuel.filter(|_| factor.as_table().is_some());
            if !is_dense || array_fuel.is_none() {
                let before = meter.spent();
                let Some(mut shared) = self.shared(state, &mut indices, meter)? else {
                    return Ok(Table::scalar(S::zero()).into());
                };
                let making = (schedule.peaks[step] / PRODUCTS_A_UNIT) as u64;
                let patience = array_fuel.map(|fuel| fuel + making);
                let stepped = shared.step(&factor, summed, patience, self.scale, meter)?;
                is_dense = flat_fuel.is_some_and(|fuel| meter.spent() - before > fuel);
                state = State::Shared(shared);
                match stepped {
                    Stepped::Zero => return Ok(Table::scalar(S::zero()).into()),
                    Stepped::GivenUp => {}
                    Stepped::Done => {
                        progress(step + 1);
                        continue;
                    }
                }
            }
            let Factor::Table(table) = factor else {
                unreachable!("a diagram's step is not given up")
            };
            let mut array = state.flattened(meter)?;
            let filled = array.multiply(
                table,
                summed,
                self.scale,
                &|lag| progress(step + 1 - lag),
                meter,
            )?;
            is_dense = filled.is_none_or(|filled| filled >= array.len() / THIN);
            state = State::Flat(array);
        }
        Ok(match state {
            State::Shared(shared) => Factor::of(shared.forest, Some(shared.root)),
            State::Flat(array) => array.into_table(&|lag| progress(count - lag), meter)?.into(),
        })
    }

    /// `state` as a diagram, in a forest for all of `indices`. `None` if it is zero.
    fn shared(
        &self,
        state: State<S>,
        indices: &mut [Index],
        meter: &Meter,
    ) -> Result<Option<Box<Shared<S>>>> {
        let array = match state {
            State::Shared(shared) => return Ok(Some(shared)),
            State::Flat(array) => array,
        };
        self.order.sort(indices);
        let mut forest = Forest::new(indices.to_vec());
        forest.max_nodes = self.max_nodes;
        let root = forest.import_table(&array.into_table(&|_| {}, meter)?, meter)?;
        Ok(root.map(|root| Box::new(Shared { forest, root, next_collection: NURSERY })))
    }
}

impl<S: Scalar> Shared<S> {
    /// Multiplies by `factor`. One step can make a small diagram huge, so where an array would do,
    /// the step has only as much `patience` as making one takes.
    fn step(
        &mut self,
        factor: &Factor<S>,
        summed: &[Index],
        patience: Option<u64>,
        scale: &mut Scale<S>,
        meter: &Meter,
    ) -> Result<Stepped> {
        let Self { forest, root, next_collection } = self;
        let mut multiply = || match forest.import(factor, meter)? {
            Some(factor) => forest.multiply(root, &factor, summed, meter),
            None => Ok(None),
        };
        let product = match patience {
            Some(fuel) => meter.attempt(fuel, multiply)?,
            None => Some(multiply()?),
        };
        let Some(product) = product else { return Ok(Stepped::GivenUp) };
        let Some(Edge { weight, node }) = product else { return Ok(Stepped::Zero) };
        *root = Edge::to(node);
        scale.multiply(weight, meter)?;
        if forest.len() > *next_collection || forest.bytes() > meter.room() / 2 {
            meter.spend(forest.len() as u64)?;
            forest.collect(root);
            *next_collection = NURSERY + 3 * forest.len();
            meter.require(3 * forest.bytes())?;
        }
        Ok(Stepped::Done)
    }
}

impl<S: Scalar> State<S> {
    fn flattened(self, meter: &Meter) -> Result<Array<S>> {
        match self {
            Self::Flat(array) => Ok(array),
            Self::Shared(shared) => Ok(Array::new(shared.forest.tabulate(&shared.root, meter)?)),
        }
    }
}
