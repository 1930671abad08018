//! Multiplying factors in the order of the program, as a simulator applies gates to a state.
//!
//! An index is added up with the last factor that mentions it. The state is a diagram while a step
//! on that is cheaper than one on a flat array would be. Then it becomes an array, and a diagram
//! again if nearly all its entries have become zero.

use rustc_hash::{FxHashMap, FxHashSet};

use super::dense::{Array, step_fuel};
use super::forest::{Edge, Forest};
use super::order::Order;
use super::table::Axes;
use super::{Factor, Scale, Table, mentions};
use crate::eval::index::Index;
use crate::eval::meter::{Meter, Result};
use crate::scalar::Scalar;
use crate::sort::sort_by_number;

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
    Shared { forest: Box<Forest<S>>, root: Edge<S>, next_collection: usize },
    Flat(Array<S>),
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
        sort_by_number(&mut indices, &|index| index.number.into());
        indices.dedup();
        let (count, mut state) = (factors.len(), State::Flat(Array::new(Table::scalar(S::one()))));
        // Whether a diagram has been found not to pay.
        let mut is_dense = false;
        for (step, factor) in factors.into_iter().enumerate() {
            let (summed, flat_fuel) =
                (&schedule.summed[step], schedule.flat_fuel::<S>(step, meter));
            let table_fuel = factor.as_table().map_or(0, |table| table.entries.len() as u64);
            is_dense |= flat_fuel.is_some_and(|fuel| fuel <= ALWAYS_FLAT.max(table_fuel / 4));
            let before = meter.spent();
            state = match (state, factor) {
                (state, Factor::Table(table)) if is_dense && flat_fuel.is_some() => {
                    let mut array = state.flattened(meter)?;
                    let progress =
                        |lag: usize| (self.progress)((step + 1 - lag) as f64 / count as f64);
                    let filled = array.multiply(table, summed, self.scale, &progress, meter)?;
                    is_dense = filled.is_none_or(|filled| filled >= array.len() / THIN);
                    State::Flat(array)
                }
                (state, factor) => {
                    let Some(state) = self.step(state, &factor, summed, &mut indices, meter)?
                    else {
                        return Ok(Table::scalar(S::zero()).into());
                    };
                    is_dense = flat_fuel.is_some_and(|fuel| meter.spent() - before > fuel);
                    (self.progress)((step + 1) as f64 / count as f64);
                    state
                }
            };
        }
        Ok(match state {
            State::Shared { forest, root, .. } => Factor::of(*forest, Some(root)),
            State::Flat(array) => {
                let progress = |lag: usize| (self.progress)((count - lag) as f64 / count as f64);
                array.into_table(&progress, meter)?.into()
            }
        })
    }

    /// One step on a diagram. `None` if the product is zero.
    fn step(
        &mut self,
        state: State<S>,
        factor: &Factor<S>,
        summed: &[Index],
        indices: &mut [Index],
        meter: &Meter,
    ) -> Result<Option<State<S>>> {
        let (mut forest, root, mut next_collection) = match state {
            State::Shared { forest, root, next_collection } => {
                (forest, Some(root), next_collection)
            }
            State::Flat(array) => {
                self.order.sort(indices);
                let mut forest = Box::new(Forest::new(indices.to_vec()));
                forest.max_nodes = self.max_nodes;
                let root = forest.import_table(&array.into_table(&|_| {}, meter)?, meter)?;
                (forest, root, NURSERY)
            }
        };
        let (Some(root), Some(factor)) = (root, forest.import(factor, meter)?) else {
            return Ok(None);
        };
        let Some(product) = forest.multiply(&root, &factor, summed, meter)? else {
            return Ok(None);
        };
        let mut root = Edge::to(product.node);
        self.scale.multiply(product.weight, meter)?;
        if forest.len() > next_collection || forest.bytes() > meter.room() / 2 {
            meter.spend(forest.len() as u64)?;
            forest.collect(&mut root);
            next_collection = NURSERY + 3 * forest.len();
            meter.require(3 * forest.bytes())?;
        }
        Ok(Some(State::Shared { forest, root, next_collection }))
    }
}

impl<S: Scalar> State<S> {
    fn flattened(self, meter: &Meter) -> Result<Array<S>> {
        match self {
            Self::Flat(array) => Ok(array),
            Self::Shared { forest, root, .. } => Ok(Array::new(forest.tabulate(&root, meter)?)),
        }
    }
}
