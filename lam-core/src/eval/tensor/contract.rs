//! Choosing how to multiply a list of factors.
//!
//! First the cheap indices are eliminated, which also fuses gates. What is left falls into groups
//! with no index in common. For each group there are two ways, and each fails where the other works:
//!
//! | Way | Good for |
//! |---|---|
//! | elimination, in a planned order | a narrow answer: a Bayesian network, one amplitude |
//! | a sweep, in the program's order | a whole state, and one that is wide but has structure |
//!
//! The cost of a plan is known beforehand, and that of a diagram is not. So unless the plan is
//! cheap, a sweep is tried first, on a fraction of that cost.

use rustc_hash::FxHashMap;

use super::eliminate::Placement;
use super::factor::{ALWAYS_DENSE, Factor, mentions};
use super::network::Network;
use super::order::Order;
use super::plan::Plan;
use super::scale::Scale;
use super::sweep::{Schedule, Sweep};
use super::table::{PRODUCTS_A_UNIT, Table};
use crate::eval::index::{Index, Indices};
use crate::eval::meter::{Meter, Result};
use crate::scalar::Scalar;

/// So much fuel for each factor is about what any way of multiplying it costs.
const CHEAP: u64 = 256;

/// The size of table that lets a gate on three qubits cancel against its inverse.
const CANCELLING: usize = 256;

/// A sweep may try for one part in so many of what the plan costs.
const TRIAL_SHARE: u64 = 8;

/// A plan is worth seeking only if a sweep's largest array is so many times its last one, as no plan
/// makes tables much smaller than the result.
const WORTH_PLANNING: usize = 4;

/// An elimination holds about so many tables of its largest size at once.
const TABLES_AT_ONCE: usize = 4;

/// The nodes that a question may use before it is refused. That takes a fraction of a second.
const QUESTION_NODES: usize = 1 << 18;

pub(in crate::eval) struct Goal<'a> {
    /// The indices that are not to be added up.
    pub(in crate::eval) is_kept: &'a dyn Fn(Index) -> bool,
    /// The order that a diagram should have them in, if that matters.
    pub(in crate::eval) ranked: &'a [Index],
    pub(in crate::eval) lineage: &'a Indices,
    /// Whether a diagram may grow until the memory is full.
    pub(in crate::eval) may_fill_memory: bool,
    /// Is told what fraction is done.
    pub(in crate::eval) progress: &'a dyn Fn(f64),
}

/// `scale` times factors that have no index in common.
pub(in crate::eval) struct Product<S> {
    pub(in crate::eval) scale: Scale<S>,
    pub(super) factors: Vec<Factor<S>>,
}

/// The same product, after only the steps that cost no more than they save.
pub(in crate::eval) fn simplify<S: Scalar>(
    factors: Vec<Factor<S>>,
    is_kept: impl Fn(Index) -> bool,
    meter: &Meter,
) -> Result<Vec<Factor<S>>> {
    let (factors, scale) = Network::simplified(factors, is_kept, meter)?.into_factors(meter)?;
    Ok(scale.before(factors))
}

/// The product of `factors`, added up over all indices but those that `goal` keeps.
pub(in crate::eval) fn contract<S: Scalar>(
    factors: Vec<Factor<S>>,
    goal: &Goal,
    meter: &Meter,
) -> Result<Product<S>> {
    let (factors, scale) =
        Network::simplified(factors, goal.is_kept, meter)?.into_factors(meter)?;
    let order = Order::new(goal.ranked, goal.lineage);
    let (total, mut done) = (factors.len() as f64, 0.0);
    let mut product = Product { scale, factors: Vec::new() };
    meter.scope(|| {
        for group in groups(factors) {
            let share = group.len() as f64;
            let progress = move |fraction: f64| (goal.progress)((done + share * fraction) / total);
            let factor = Contraction { goal, order: &order, progress: &progress, meter }
                .group(group, &mut product.scale)
                .map_err(|error| error.of_the_state())?;
            done += share;
            meter.reserve(factor.bytes());
            match factor {
                _ if factor.is_zero() => product.scale.multiply(S::zero(), meter)?,
                Factor::Table(mut table) if table.indices.is_empty() => {
                    product.scale.multiply(table.entries.swap_remove(0), meter)?;
                }
                factor => product.factors.push(factor),
            }
            if product.scale.is_zero() {
                product.factors.clear();
                break;
            }
        }
        Ok(product)
    })
}

impl<S: Scalar> Product<S> {
    pub(super) fn into_factors(self) -> Vec<Factor<S>> {
        self.scale.before(self.factors)
    }

    /// The same as one factor.
    pub(in crate::eval) fn into_one(
        mut self,
        goal: &Goal,
        meter: &Meter,
    ) -> Result<(Factor<S>, Scale<S>)> {
        let order = Order::new(goal.ranked, goal.lineage);
        let contraction = Contraction { goal, order: &order, progress: &|_| {}, meter };
        let factor = contraction.sweep(self.factors, &mut self.scale);
        Ok((factor.map_err(|error| error.of_the_state())?, self.scale))
    }
}

/// The factors by connected component, each in its order.
fn groups<S: Scalar>(factors: Vec<Factor<S>>) -> Vec<Vec<Factor<S>>> {
    fn root(leaders: &mut [usize], mut at: usize) -> usize {
        while leaders[at] != at {
            leaders[at] = leaders[leaders[at]];
            at = leaders[at];
        }
        at
    }
    let (mut leaders, mut firsts) = (Vec::from_iter(0..factors.len()), FxHashMap::default());
    for (place, factor) in factors.iter().enumerate() {
        for &index in factor.indices() {
            let first = *firsts.entry(index).or_insert(place);
            let [a, b] = [first, place].map(|at| root(&mut leaders, at));
            leaders[a.max(b)] = a.min(b);
        }
    }
    let mut groups = vec![Vec::new(); factors.len()];
    factors.into_iter().enumerate().for_each(|(at, f)| groups[root(&mut leaders, at)].push(f));
    groups.retain(|group| !group.is_empty());
    groups
}

struct Contraction<'a> {
    goal: &'a Goal<'a>,
    order: &'a Order<'a>,
    progress: &'a dyn Fn(f64),
    meter: &'a Meter<'a>,
}

impl Contraction<'_> {
    fn group<S: Scalar>(&self, factors: Vec<Factor<S>>, scale: &mut Scale<S>) -> Result<Factor<S>> {
        let Self { goal, meter, .. } = *self;
        let cheap = CHEAP * factors.len() as u64;
        if factors.len() == 1 || self.adds_nothing(&factors) {
            return self.sweep(factors, scale);
        }
        let schedule = Schedule::of(&factors, goal.is_kept);
        if schedule.fuel <= cheap || schedule.last >= schedule.peak() / WORTH_PLANNING {
            return self.follow(&schedule, factors, scale);
        }
        let mut network = Network::new(factors.clone(), goal.is_kept, meter)?;
        network.reduce(CANCELLING, Placement::Anywhere, meter)?;
        let (outline, free) = network.outline();
        let largest = meter.room() / (TABLES_AT_ONCE * size_of::<S>());
        let Some(Plan { order, cost }) = Plan::find(&outline, &free, largest, meter)? else {
            return self.follow(&schedule, factors, scale);
        };

        let fuel = (cost / PRODUCTS_A_UNIT) as u64;
        if schedule.fits::<S>(meter) && schedule.fuel < fuel {
            return self.follow(&schedule, factors, scale);
        }
        if fuel / TRIAL_SHARE > cheap {
            let mut tried = scale.clone();
            let trial = || self.follow(&schedule, factors, &mut tried);
            if let Some(product) = meter.attempt(fuel / TRIAL_SHARE, trial)? {
                *scale = tried;
                return Ok(product);
            }
        }
        for (number, &index) in order.iter().enumerate() {
            network.eliminate(index, meter)?;
            (self.progress)(number as f64 / order.len() as f64);
        }
        let (left, own) = network.into_factors(meter)?;
        own.parts().try_for_each(|part| scale.multiply(part, meter))?;
        self.sweep(left, scale)
    }

    fn sweep<S: Scalar>(
        &self,
        mut factors: Vec<Factor<S>>,
        scale: &mut Scale<S>,
    ) -> Result<Factor<S>> {
        if self.adds_nothing(&factors) {
            if factors.len() < 2 {
                return Ok(factors.pop().unwrap_or_else(|| Table::scalar(S::one()).into()));
            }
            self.sort_upwards(&mut factors);
        }
        self.follow(&Schedule::of(&factors, self.goal.is_kept), factors, scale)
    }

    fn adds_nothing<S: Scalar>(&self, factors: &[Factor<S>]) -> bool {
        factors
            .iter()
            .all(|factor| factor.indices().iter().all(|&index| (self.goal.is_kept)(index)))
    }

    /// Sweeps `factors` in the order that they have.
    fn follow<S: Scalar>(
        &self,
        schedule: &Schedule,
        factors: Vec<Factor<S>>,
        scale: &mut Scale<S>,
    ) -> Result<Factor<S>> {
        let Self { goal, order, progress, meter } = *self;
        let is_bounded = !goal.may_fill_memory && !schedule.fits::<S>(meter);
        let max_nodes = if is_bounded { QUESTION_NODES } else { usize::MAX };
        Sweep { order, scale, max_nodes, progress }.run(factors, schedule, meter)
    }

    /// With nothing to add up, any order will do. From the bottom of a diagram to its top, each
    /// step leaves what is below alone. A large factor goes first, to be the state.
    fn sort_upwards<S: Scalar>(&self, factors: &mut [Factor<S>]) {
        let mut indices = mentions(factors);
        self.order.sort(&mut indices);
        let levels: FxHashMap<Index, usize> = indices.into_iter().zip(0..).collect();
        factors.sort_by_key(|factor| {
            let is_large =
                factor.as_table().is_some_and(|table| table.entries.len() > ALWAYS_DENSE);
            let top = factor.indices().iter().map(|index| levels[index] as u64).min();
            !(u64::from(is_large) << 63 | top.map_or(0, |level| level + 1))
        });
    }
}
