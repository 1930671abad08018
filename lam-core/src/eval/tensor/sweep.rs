//! Multiplying factors in the order of the program, as a simulator applies gates to a state.
//!
//! An index is added up with the last factor that mentions it. The state is a diagram until its steps
//! outlast those on a flat array, and from then on it is an array. So a GHZ state on 200
//! qubits stays a diagram of 400 nodes, and a random circuit on 20 is an array after a few layers.
//!
//! **Invariant.** The scale times the state is the product of the factors so far.

use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

use super::dense::{Array, step_fuel};
use super::factor::{Factor, mentions, tabulate};
use super::order::Ranks;
use super::scale::Scale;
use super::table::PRODUCTS_A_UNIT;
use crate::eval::diagram::{Diagram, END, Edge, Forest};
use crate::eval::index::{Axes, Index, distinct};
use crate::eval::meter::{Meter, Result, SLACK};
use crate::scalar::Scalar;

/// A step on an array for less fuel is quicker than any step on a diagram.
const ALWAYS_FLAT: u64 = 128;

/// A diagram is given up once it has fallen so many steps behind an array. With 1, Grover's search
/// takes over twice the work. With 9, the diagram of a dense state wastes a quarter of the array's memory.
const MAX_LAG: u64 = 4;

/// A forest is collected once it has grown by this factor, and by so many nodes more. Collecting
/// then takes a fixed share of the time.
const GROWTH: usize = 3;
const NURSERY: usize = 1 << 12;

/// The nodes that a question may use before it is refused. That takes a fraction of a second.
const QUESTION_NODES: usize = 1 << 18;

/// What each step adds up, and how large an array would be.
pub(in crate::eval) struct Schedule {
    summed: Vec<Axes>,
    /// For each step, the most entries from just before it on. Up to a diagram it is `usize::MAX`.
    pub(super) peaks: Vec<usize>,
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
            ends.extend(factor.indices().iter().map(|&index| (index, step)));
        }
        let is_binary = ends.keys().all(|index| index.size == 2);
        let mut schedule =
            Self { summed: Vec::new(), peaks: Vec::new(), last: 1, fuel: 0, is_binary };
        let bits_of = |index: &Index| f64::from(index.size).log2();
        let (mut seen, mut bits) = (FxHashSet::default(), 0.0);
        for (step, factor) in factors.iter().enumerate() {
            let own = factor.indices().iter();
            let summed: Axes =
                own.clone().copied().filter(|i| ends[i] == step && !is_kept(*i)).collect();
            bits += own.filter(|&&index| seen.insert(index)).map(bits_of).sum::<f64>();
            bits -= summed.iter().map(bits_of).sum::<f64>();
            let before = mem::replace(&mut schedule.last, bits.exp2().round() as usize);
            schedule.fuel = schedule.fuel.saturating_add(step_fuel::<S>(schedule.last, is_binary));
            let is_flat = step == 0 || factor.as_table().is_some();
            schedule.peaks.push(if is_flat { before.max(schedule.last) } else { usize::MAX });
            schedule.summed.push(summed);
        }
        for step in (1..factors.len()).rev() {
            schedule.peaks[step - 1] = schedule.peaks[step - 1].max(schedule.peaks[step]);
        }
        schedule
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

    /// The product of its `factors`, whose indices a diagram has at these `levels`.
    /// `progress` is told the fraction of the steps that are done.
    pub(super) fn sweep<S: Scalar>(
        &self,
        factors: Vec<Factor<S>>,
        levels: &Ranks,
        scale: &mut Scale<S>,
        progress: impl Fn(f64),
        meter: &Meter,
    ) -> Result<Factor<S>> {
        let progress = |done: usize| progress(done as f64 / self.summed.len() as f64);
        let (state, done) = self.on_diagram(&factors, levels, scale, progress, meter)?;
        if done == factors.len() {
            return Ok(state.into());
        }
        let mut array = Array::new(tabulate(state, meter)?);
        for (step, factor) in factors.into_iter().enumerate().skip(done) {
            let Factor::Table(table) = factor else {
                unreachable!("diagrams come before the array")
            };
            let lagging = |queued| progress(step + 1 - queued);
            array.multiply(table, &self.summed[step], scale, lagging, meter)?;
        }
        Ok(array.into_table(|queued| progress(self.summed.len() - queued), meter)?.into())
    }

    /// The state after the steps that are best done on a diagram, and their number.
    fn on_diagram<S: Scalar>(
        &self,
        factors: &[Factor<S>],
        levels: &Ranks,
        scale: &mut Scale<S>,
        progress: impl Fn(usize),
        meter: &Meter,
    ) -> Result<(Diagram<S>, usize)> {
        let mut order = distinct(mentions(factors)).into_vec();
        order.sort_by_key(|index| levels[index]);
        let mut forest = Forest::new(order, meter);
        if !meter.may_fill_memory && !self.fits::<S>(meter) {
            forest.max_nodes = QUESTION_NODES;
        }
        // The debt is what the latest steps have taken beyond steps on an array.
        let (mut root, mut debt, mut next_collection) = (Edge::to(END), 0, NURSERY);
        for (step, factor) in factors.iter().enumerate() {
            let mut multiply = || {
                let factor = factor.import_into(&mut forest)?;
                forest.multiply(&root, &factor, &self.summed[step])
            };
            let before = meter.spent();
            let reading = factor.as_table().map(|table| table.entries.len() / PRODUCTS_A_UNIT);
            let product = match self.flat_fuel::<S>(step, meter).zip(reading) {
                Some((fuel, reading)) if fuel <= ALWAYS_FLAT.max(reading as u64) => None,
                Some((fuel, _)) => {
                    let product = meter.attempt((MAX_LAG * fuel).saturating_sub(debt), multiply)?;
                    debt = (debt + meter.spent() - before).saturating_sub(fuel);
                    product
                }
                None => Some(multiply()?),
            };
            let Some(Edge { weight, node }) = product else {
                return Ok((forest.finish(root), step));
            };
            scale.multiply(weight, meter)?;
            root = Edge::to(node);
            if scale.is_zero() {
                break;
            }
            if forest.len() > next_collection || SLACK * forest.bytes() > meter.room() {
                meter.spend(forest.len() as u64)?;
                root = forest.collect(root);
                next_collection = NURSERY + GROWTH * forest.len();
                meter.require(GROWTH * forest.bytes())?;
            }
            progress(step + 1);
        }
        Ok((forest.finish(root), factors.len()))
    }
}
