//! Multiplying factors in the order of the program, as a simulator applies gates to a state.
//!
//! An index is added up with the last factor that mentions it. The state is a diagram while a step
//! on that is cheaper than one on a flat array would be. Then it becomes an array, and a diagram
//! again if nearly all its entries have become zero. So a GHZ state on 200 qubits stays a diagram of
//! 400 nodes, and a random circuit on 20 is an array after a few layers.
//!
//! **Invariant.** The scale times the state is the product of the factors so far.

use rustc_hash::{FxHashMap, FxHashSet};

use super::dense::{Array, step_fuel};
use super::factor::{Factor, mentions, tabulate};
use super::order::Order;
use super::scale::Scale;
use super::table::{Axes, PRODUCTS_A_UNIT, Table};
use crate::eval::diagram::{Edge, Forest};
use crate::eval::index::Index;
use crate::eval::meter::{Meter, Result};
use crate::scalar::Scalar;

/// A step on an array for less fuel is quicker than any step on a diagram.
const ALWAYS_FLAT: u64 = 128;

/// An array goes back to a diagram when fewer than one entry in so many is not zero.
const THIN: usize = 1 << 12;

/// A forest is collected once it has grown by this factor, and by so many nodes more. Collecting
/// then takes a fixed share of the time.
const GROWTH: usize = 3;
const NURSERY: usize = 1 << 12;

/// What each step adds up, and how large an array would be.
pub(in crate::eval) struct Schedule {
    summed: Vec<Axes>,
    /// For each step, the most entries from there on. Past a diagram it is `usize::MAX`.
    peaks: Vec<usize>,
    /// The entries of the result.
    pub(super) last: usize,
    /// The fuel for doing every step on an array.
    pub(in crate::eval) fuel: u64,
    is_binary: bool,
}

impl Schedule {
    pub(in crate::eval) fn of<S: Scalar>(
        factors: &[Factor<S>],
        is_kept: impl Fn(Index) -> bool,
    ) -> Self {
        let mut ends = FxHashMap::default();
        for (step, factor) in factors.iter().enumerate() {
            factor.indices().iter().for_each(|&index| _ = ends.insert(index, step));
        }
        let is_binary = ends.keys().all(|index| index.size == 2);
        let (summed, peaks) = Default::default();
        let mut schedule = Self { summed, peaks, last: 1, fuel: 0, is_binary };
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

    /// Whether every step can be done on an array.
    pub(in crate::eval) fn fits<S: Scalar>(&self, meter: &Meter) -> bool {
        self.flat_fuel::<S>(0, meter).is_some()
    }
}

enum State<'m, S> {
    Shared(Box<Shared<'m, S>>),
    Flat(Array<S>),
}

struct Shared<'m, S> {
    forest: Forest<'m, S>,
    root: Edge<S>,
    next_collection: usize,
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
            let reading = factor.as_table().map_or(0, |t| t.entries.len() / PRODUCTS_A_UNIT);
            is_dense |= flat_fuel.is_some_and(|fuel| fuel <= ALWAYS_FLAT.max(reading as u64));
            let array_fuel = flat_fuel.filter(|_| factor.as_table().is_some());
            if !is_dense || array_fuel.is_none() {
                let before = meter.spent();
                let mut shared = self.shared(state, &mut indices, meter)?;
                // One step can make a small diagram huge. So where an array would do, the step gets
                // only as much fuel as making one takes.
                let making = (schedule.peaks[step] / PRODUCTS_A_UNIT) as u64;
                let mut multiply = || shared.times(&factor, summed);
                let product = match array_fuel {
                    Some(fuel) => meter.attempt(fuel + making, multiply)?,
                    None => Some(multiply()?),
                };
                let is_done = product.is_some();
                if let Some(Edge { weight, node }) = product {
                    self.scale.multiply(weight, meter)?;
                    shared.move_to(node)?;
                }
                if self.scale.is_zero() {
                    return Ok(Table::scalar(S::zero()).into());
                }
                is_dense = flat_fuel.is_some_and(|fuel| meter.spent() - before > fuel);
                state = State::Shared(shared);
                if is_done {
                    progress(step + 1);
                    continue;
                }
            }
            let Factor::Table(table) = factor else {
                unreachable!("a diagram's step is not given up")
            };
            let mut array = match state {
                State::Flat(array) => array,
                State::Shared(old) => Array::new(tabulate(&old.forest.finish(old.root), meter)?),
            };
            let lagging = |queued| progress(step + 1 - queued);
            let filled = array.multiply(table, summed, self.scale, lagging, meter)?;
            is_dense = filled.is_none_or(|filled| filled >= array.len() / THIN);
            state = State::Flat(array);
        }
        Ok(match state {
            State::Shared(shared) => shared.forest.finish(shared.root).into(),
            State::Flat(array) => {
                array.into_table(|queued| progress(count - queued), meter)?.into()
            }
        })
    }

    /// `state` as a diagram, in a forest for all of `indices`.
    fn shared<'m>(
        &self,
        state: State<'m, S>,
        indices: &mut [Index],
        meter: &'m Meter,
    ) -> Result<Box<Shared<'m, S>>> {
        let array = match state {
            State::Shared(shared) => return Ok(shared),
            State::Flat(array) => array,
        };
        self.order.sort(indices);
        let mut forest = Forest::new(indices.to_vec(), meter);
        forest.max_nodes = forest.max_nodes.min(self.max_nodes);
        let root = Factor::from(array.into_table(|_| {}, meter)?).import_into(&mut forest)?;
        Ok(Box::new(Shared { forest, root, next_collection: NURSERY }))
    }
}

impl<S: Scalar> Shared<'_, S> {
    fn times(&mut self, factor: &Factor<S>, summed: &[Index]) -> Result<Edge<S>> {
        let factor = factor.import_into(&mut self.forest)?;
        self.forest.multiply(&self.root, &factor, summed)
    }

    /// Makes `node` the state, and now and then frees the earlier ones.
    fn move_to(&mut self, node: usize) -> Result<()> {
        let Self { forest, root, next_collection } = self;
        *root = Edge::to(node);
        if forest.len() > *next_collection || forest.bytes() > forest.meter.room() / 2 {
            forest.meter.spend(forest.len() as u64)?;
            *root = forest.collect(Edge::to(node));
            *next_collection = NURSERY + GROWTH * forest.len();
            forest.meter.require(GROWTH * forest.bytes())?;
        }
        Ok(())
    }
}
