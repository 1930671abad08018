//! What a run leaves: a template, and factors on its indices and on others.
//!
//! It stands for `Σ over assignments (product of the factors) · template`. Multiplying the factors
//! and adding up the other indices leaves that sum as it is, with one factor: `a(i) · h(i, j)` with
//! the template `⟨□ⱼ, y⟩` becomes `b(j)`.

use rustc_hash::FxHashSet;

use super::index::{Index, Indices};
use super::meter::{Meter, Result};
use super::template::{Choice, Template};
use super::tensor::{Factor, Goal, Scale, Table, contract};
use crate::scalar::Scalar;
use crate::term::Term;

#[derive(Clone)]
pub(crate) struct Superposition<S> {
    pub(crate) template: Template<S>,
    pub(super) factors: Vec<Factor<S>>,
    pub(super) lineage: Indices,
}

/// `Σ over assignments scale · factor · template`, where the factor is on the template's indices.
pub(super) struct Multiplied<S> {
    pub(super) template: Template<S>,
    pub(super) factor: Factor<S>,
    pub(super) scale: Scale<S>,
}

/// Does the arithmetic of a superposition. Unless it `may_fill_memory`, one that is too wide to be
/// had quickly is refused.
pub(super) fn multiplied<S: Scalar>(
    template: Template<S>,
    factors: Vec<Factor<S>>,
    lineage: &Indices,
    may_fill_memory: bool,
    meter: &Meter,
) -> Result<Multiplied<S>> {
    let ranked = template.indices();
    let kept: FxHashSet<_> = ranked.iter().copied().collect();
    let (is_kept, progress) = (&|index| kept.contains(&index), &|done| meter.report(done));
    let goal = Goal { is_kept, ranked: &ranked, lineage, may_fill_memory, progress };
    let (factor, scale) = contract(factors, &goal, meter)?.into_one(&goal, meter)?;
    Ok(Multiplied { template, factor, scale })
}

impl<S: Scalar> Multiplied<S> {
    pub(super) fn new(template: Template<S>, factor: Factor<S>) -> Self {
        Self { template, factor, scale: Scale::one() }
    }

    /// One choice among the terms of `summands`.
    pub(super) fn of_summands(summands: &[(S, Term<S>)]) -> Self {
        let index = Index::new(0, summands.len());
        let choice = Choice { index, options: summands.iter().map(|s| s.1.clone()).collect() };
        let template = Template { term: Template::hole(0), choices: vec![choice] };
        Self::new(template, Table::unary(index, |option| summands[option].0.clone()).into())
    }

    pub(super) fn scaled(mut self, weight: S, meter: &Meter) -> Result<Self> {
        self.scale.multiply(weight, meter).map(|()| self)
    }
}
