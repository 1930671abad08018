//! The factors of one call, added up onto the few indices that it is given and that it returns.
//!
//! The indices are numbered anew, those that are kept first. So the work does not depend on how many
//! the run has made, and the result fits any call with its indices in the same places. Keeping `j`
//! of `a(i) · h(i, j)` gives one factor, on the index with the number 0.
//!
//! **Invariant.** The product, added up over the indices that are not kept, stays the same.

use rustc_hash::FxHashMap;

use super::contract::{Goal, contract, simplify};
use super::factor::Factor;
use super::scale::Scale;
use super::table::Table;
use crate::eval::index::{Index, Indices, volume};
use crate::eval::meter::{Meter, Price, Result};
use crate::scalar::Scalar;

/// A marginal may have so many entries even if its factors have fewer: a gate on three qubits.
const FREE_ENTRIES: usize = 64;

/// The fuel for simplifying a factor, however small it is.
const FUEL_A_FACTOR: u64 = 256;

/// A scale in more parts is beyond 2^±16384, and is left to underflow or overflow as floats do.
/// Calls that square it would otherwise double the parts each time.
const MAX_SCALE_PARTS: usize = 256;

/// Assignments, each as an option for every kept index, with weights that are not zero.
pub(in crate::eval) type Rows<S> = Vec<(Vec<usize>, S)>;

struct Renumbered<S> {
    factors: Vec<Factor<S>>,
    kept: Vec<Index>,
    lineage: Indices,
}

impl<S: Scalar> Renumbered<S> {
    fn new(factors: impl IntoIterator<Item = Factor<S>>, kept: &[Index]) -> Self {
        let (mut lineage, mut names) = (Indices::default(), FxHashMap::default());
        let factors: Vec<_> = factors.into_iter().collect();
        for &index in kept.iter().chain(factors.iter().flat_map(Factor::indices)) {
            names.entry(index).or_insert_with(|| lineage.fresh(index.len()));
        }
        let factors = factors.into_iter().map(|factor| factor.renamed(|old| names[&old])).collect();
        Self { factors, kept: kept.iter().map(|old| names[old]).collect(), lineage }
    }

    fn with_goal<T>(self, work: impl FnOnce(Vec<Factor<S>>, &Goal) -> T) -> T {
        let Self { factors, kept, lineage } = self;
        let is_kept = &|index: Index| index.number() < kept.len();
        let progress = &|_| {};
        work(
            factors,
            &Goal { is_kept, ranked: &kept, lineage: &lineage, may_fill_memory: false, progress },
        )
    }
}

/// Factors on the places of `kept` alone, with the product of `factors` once the other indices are
/// added up. `None` if they could be had only as one table that is larger than those given, or take
/// more than `fuel_an_entry` of those.
pub(in crate::eval) fn marginal<S: Scalar>(
    factors: Vec<Factor<S>>,
    kept: &[Index],
    fuel_an_entry: u64,
    meter: &Meter,
) -> Result<Option<Vec<Factor<S>>>> {
    let entries = factors.iter().map(Factor::len).sum::<usize>().max(FREE_ENTRIES);
    let fuel = fuel_an_entry * entries as u64 + FUEL_A_FACTOR * factors.len() as u64;
    // In an exact ring the same products cost more.
    let fuel = fuel * (1 + S::one().cost(&S::one()));
    let is_mentioned =
        |index: &&Index| factors.iter().any(|factor| factor.indices().contains(index));
    let is_dense = volume(kept.iter().filter(is_mentioned)) <= entries;
    let added_up = |factors, goal: &Goal| match is_dense {
        true => Ok(contract(factors, goal, meter)?.into_factors()),
        false => simplify(factors, goal.is_kept, meter),
    };
    let work = || Renumbered::new(factors, kept).with_goal(added_up);
    let Some(mut factors) = meter.attempt(fuel, work)? else {
        return Ok(None);
    };
    let parts = factors.iter().take_while(|factor| factor.indices().is_empty()).count();
    let is_small = factors.len() - parts <= kept.len()
        && factors.iter().flat_map(Factor::indices).all(|index| index.number() < kept.len());
    if parts > MAX_SCALE_PARTS {
        let times = |product: S, part: Factor<S>| meter.times(&product, &part.at(|_| 0));
        let scale = factors.drain(..parts).try_fold(S::one(), times)?;
        factors.push(Table::scalar(scale).into());
    }
    Ok(is_small.then_some(factors))
}

/// The product of `factors` for each assignment of `kept`, to be multiplied by the scale.
pub(in crate::eval) fn rows<S: Scalar>(
    factors: Vec<Factor<S>>,
    kept: &[Index],
    meter: &Meter,
) -> Result<(Rows<S>, Scale<S>)> {
    let ones = kept.iter().map(|&index| Table::ones(index).into());
    let (factor, scale) = Renumbered::new(factors.into_iter().chain(ones), kept)
        .with_goal(|factors, goal| contract(factors, goal, meter)?.into_one(goal, meter))?;
    let mut rows = Rows::new();
    let mut add = |assignment: &mut dyn Iterator<Item = (Index, usize)>, weight| {
        let mut options = vec![0; kept.len()];
        assignment.for_each(|(index, option)| options[index.number()] = option);
        rows.push((options, weight));
        meter.pay(Price::MEMO, 1 + kept.len() / 8)
    };
    match factor {
        _ if scale.is_zero() => {}
        Factor::Table(table) => {
            for (offset, weight) in table.entries.iter().enumerate().filter(|(_, w)| !w.is_zero()) {
                let option = |&index: &Index| (index, offset / table.stride(index) % index.len());
                add(&mut table.indices.iter().map(option), weight.clone())?;
            }
        }
        Factor::Diagram(diagram) => {
            diagram.paths().try_for_each(|(path, weight)| add(&mut path.into_iter(), weight))?;
        }
    }
    Ok((rows, scale))
}
