//! Questions about a result whose factors are not multiplied yet.
//!
//! One coefficient, or the overlap of two results, is a sum over all indices. An order of
//! elimination for that is often narrow where the whole result is out of reach. The amplitude of
//! `|01⟩` is the product of the factors and of two more, which allow only 0 and only 1.
//!
//! **Invariant.** A question works on copies of the factors, so one that is refused changes nothing.

use rustc_hash::FxHashSet;

use super::evaluate::finish;
use super::index::{Index, Indices, volume};
use super::meter::{Meter, Result};
use super::result::Evaluation;
use super::run::{Findings, Job, Outcome, run};
use super::superposition::{Superposition, multiplied};
use super::tensor::{Factor, Goal, Schedule, Table, contract, simplify};
use crate::rewrite::System;
use crate::scalar::Scalar;
use crate::term::Term;

/// The fuel that any question may take before the whole result is built for it, about 3 ms, and how
/// much more for each factor. Few need more.
const QUESTION_FUEL: u64 = 1 << 18;
const QUESTION_FUEL_A_FACTOR: u64 = 1 << 11;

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
        let job = Job { is_eager: false, ..Job::new(System::Lin, term) };
        match run(&job, &mut Findings::default(), meter)? {
            Outcome::Ended { last: Some(mut values), stuck } if stuck.is_empty() => {
                let kept: FxHashSet<Index> = values.template.indices().into_iter().collect();
                values.factors = simplify(values.factors, |index| kept.contains(&index), meter)?;
                Ok(Self::Open(values))
            }
            outcome => finish(&job, outcome, meter).map(Self::Done),
        }
    }
}

impl<S: Scalar> Superposition<S> {
    /// The whole result, unless it is too wide to be had quickly.
    pub(crate) fn evaluation(&self, meter: &Meter) -> Result<Evaluation<S>> {
        let Self { template, factors, lineage } = self;
        let whole = multiplied(template.clone(), factors.clone(), lineage, false, meter)?;
        Evaluation::of(vec![whole], System::Lin, meter)
    }

    /// What `question` answers, unless it is too wide. If the whole result fits in an array, that is
    /// also so once it has taken as long as filling the array would.
    pub(crate) fn ask<T>(
        &self,
        question: impl FnOnce() -> Result<T>,
        meter: &Meter,
    ) -> Result<Option<T>> {
        let kept: FxHashSet<Index> = self.template.indices().into_iter().collect();
        let whole = Schedule::of(&self.factors, |index| kept.contains(&index));
        let least = QUESTION_FUEL + QUESTION_FUEL_A_FACTOR * self.factors.len() as u64;
        let fuel = if whole.fits::<S>(meter) { whole.fuel.max(least) } else { u64::MAX };
        Ok(meter.attempt(fuel, question).map_err(|error| error.of_the_state())?)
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
    /// for each list of values, 0 or 1, that the places `shown` can have. The first of those
    /// changes slowest. `None` if a coefficient has no conjugate.
    pub(crate) fn overlap(
        &self,
        other: &Self,
        places: [&[Reading]; 2],
        shown: &[usize],
        meter: &Meter,
    ) -> Result<Option<Vec<S>>> {
        let mut lineage = other.lineage.clone();
        let offset = lineage.append(&self.lineage);
        let moved = |index: Index| Index { number: index.number + offset, ..index };
        let mirror =
            |own: &Factor<S>| Some(own.mapped(|z| z.conjugate().ok_or(())).ok()?.renamed(moved));
        let mirrored = self.factors.iter().rev().map(mirror);
        let Some(mirrored) = mirrored.collect::<Option<Vec<_>>>() else { return Ok(None) };

        let mut factors = other.factors.clone();
        let outputs: Vec<Index> = shown.iter().map(|_| lineage.fresh(2)).collect();
        for (&place, &index) in shown.iter().zip(&outputs) {
            let output = Reading { index: Some(index), values: vec![0, 1] };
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

/// The product of `factors` for each assignment of `shown`, added up over all other indices. Those
/// shown are in the order of their numbers, and the first changes slowest.
fn total<S: Scalar>(
    factors: Vec<Factor<S>>,
    shown: &[Index],
    lineage: &Indices,
    meter: &Meter,
) -> Result<Vec<S>> {
    let (is_kept, progress) = (&|index| shown.contains(&index), &|done| meter.report(done));
    let goal = Goal { is_kept, ranked: shown, lineage, may_fill_memory: false, progress };
    let (factor, scale) = contract(factors, &goal, meter)?.into_one(&goal, meter)?;
    let value = |place: usize| {
        let option = |index: Index| {
            let later = &shown[shown.partition_point(|&other| other <= index)..];
            place / volume(later) % index.len()
        };
        scale.clone().applied_to(factor.at(option), meter)
    };
    (0..volume(shown)).map(value).collect()
}
