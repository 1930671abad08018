//! Questions about a result whose factors are not multiplied yet.
//!
//! One coefficient, or the overlap of two results, is a sum over all indices. An order of
//! elimination for that is often narrow where the whole result is out of reach.

use rustc_hash::FxHashSet;

use super::index::{Index, Indices};
use super::meter::{Meter, Result};
use super::run::{Job, Outcome, run};
use super::superposition::{Superposition, multiplied};
use super::tensor::{Factor, Goal, Table, contract, simplify};
use super::{Evaluation, finish};
use crate::rewrite::System;
use crate::scalar::Scalar;
use crate::term::Term;

/// The fuel of the first round of [`Meter::first_of`], which is about 3 ms.
const FIRST_ROUND: u64 = 1 << 18;
const FIRST_ROUND_A_FACTOR: u64 = 1 << 11;

pub(crate) enum Pending<S> {
    Open(Superposition<S>),
    /// The run has multiplied the factors, as it does for stuck terms.
    Done(Evaluation<S>),
}

/// What stands in one place of a result: a number for each option of an index, or just one.
#[derive(Clone)]
pub(crate) struct Reading {
    pub(crate) index: Option<Index>,
    pub(crate) values: Vec<usize>,
}

impl<S: Scalar> Pending<S> {
    /// Runs `term` in λlin.
    pub(crate) fn of(term: &Term<S>, meter: &Meter) -> Result<Self> {
        let job = Job { system: System::Lin, term, argument: None, is_eager: false };
        match run(&job, meter)? {
            Outcome { values: Some(mut values), finished } if finished.is_empty() => {
                let kept: FxHashSet<Index> = values.template.indices().into_iter().collect();
                values.factors = simplify(values.factors, &|index| kept.contains(&index), meter)?;
                Ok(Self::Open(values))
            }
            outcome => finish(System::Lin, outcome, meter).map(Self::Done),
        }
    }
}

impl<S: Scalar> Superposition<S> {
    /// The whole result, unless it is too wide to be had quickly.
    pub(crate) fn evaluation(&self, meter: &Meter) -> Result<Evaluation<S>> {
        let body =
            multiplied(self.template.clone(), self.factors.clone(), &self.lineage, false, meter)?;
        Evaluation::new(body, System::Lin, meter)
    }

    /// The total coefficient of the summands in which each reading has its value.
    pub(crate) fn coefficient<'r>(
        &self,
        wanted: impl Iterator<Item = (&'r Reading, usize)>,
        meter: &Meter,
    ) -> Result<S> {
        let tests = wanted.map(|(reading, value)| {
            agreement(reading, &Reading { index: None, values: vec![value] })
        });
        let factors = self.factors.iter().cloned().chain(tests).collect();
        Ok(total(factors, &[], &self.lineage, meter)?.swap_remove(0))
    }

    /// `Σ conjugate(self) · other`, over the summands that agree in all `places`. There is one sum
    /// for each list of values, below `base`, that the places `shown` can have. The first of those
    /// changes slowest. `None` if a coefficient has no conjugate.
    pub(crate) fn overlap(
        &self,
        other: &Self,
        places: [&[Reading]; 2],
        (shown, base): (&[usize], usize),
        meter: &Meter,
    ) -> Result<Option<Vec<S>>> {
        let mut lineage = other.lineage.clone();
        let offset = lineage.append(&self.lineage);
        let moved = |index: Index| Index { number: index.number + offset, ..index };
        let mirrored = self.factors.iter().rev().map(|factor| factor.mirrored(moved, S::conjugate));
        let Some(mirrored) = mirrored.collect::<Option<Vec<_>>>() else { return Ok(None) };

        let mut factors = other.factors.clone();
        let outputs: Vec<Index> = shown.iter().map(|_| lineage.fresh(base)).collect();
        for (&place, &index) in shown.iter().zip(&outputs) {
            let output = Reading { index: Some(index), values: (0..base).collect() };
            factors.push(agreement(&places[1][place], &output));
        }
        for (own, others) in places[0].iter().zip(places[1]) {
            factors
                .push(agreement(&Reading { index: own.index.map(moved), ..own.clone() }, others));
        }
        factors.extend(mirrored);
        total(factors, &outputs, &lineage, meter).map(Some)
    }
}

/// One where the readings have the same value, and zero elsewhere.
fn agreement<S: Scalar>(a: &Reading, b: &Reading) -> Factor<S> {
    let entry = |y| a.values.iter().map(move |x| if x == y { S::one() } else { S::zero() });
    let indices = a.index.into_iter().chain(b.index).collect();
    Table { indices, entries: b.values.iter().flat_map(entry).collect() }.into()
}

/// The product of `factors` for each assignment of `shown`, added up over all other indices.
fn total<S: Scalar>(
    factors: Vec<Factor<S>>,
    shown: &[Index],
    lineage: &Indices,
    meter: &Meter,
) -> Result<Vec<S>> {
    let (is_kept, progress) = (&|index| shown.contains(&index), &|done| meter.report(done));
    let goal = Goal { is_kept, ranked: shown, lineage, is_patient: false, progress };
    let (factor, scale) = contract(factors, &goal, meter)?.into_one(&goal, meter)?;
    let entries = factor.entries(shown, meter)?;
    entries.into_iter().map(|entry| scale.clone().applied_to(entry, meter)).collect()
}

impl Meter<'_> {
    /// The answer of whichever of two ways is quicker, on a problem of so many `factors`. They take
    /// turns, on fuel that quadruples.
    pub(crate) fn first_of<T>(
        &self,
        factors: usize,
        ways: [&dyn Fn() -> Result<T>; 2],
    ) -> Result<T> {
        let mut fuel = FIRST_ROUND + FIRST_ROUND_A_FACTOR * factors as u64;
        loop {
            for (way, other) in [(ways[0], ways[1]), (ways[1], ways[0])] {
                let before = self.spent();
                match self.attempt(fuel, way).map_err(|error| error.blaming_the_state())? {
                    Some(answer) => return Ok(answer),
                    // It has given up with fuel to spare, so more would not help.
                    None if self.spent() - before <= fuel => return other(),
                    None => {}
                }
            }
            fuel = fuel.saturating_mul(4);
        }
    }
}
