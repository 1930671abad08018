//! What a run leaves: a template, and factors on its indices and on others.
//!
//! It stands for `Σ over assignments (product of the factors) · template`. With the template `⟨□ⱼ, y⟩`,
//! the factors `a(i) · h(i, j)` are multiplied into one, `b(j)`.
//!
//! **Invariant.** Multiplying leaves that sum as it is.

use super::index::Index;
use super::meter::{Meter, Result};
use super::template::{Choice, Template};
use super::tensor::{Factor, Scale, Table, product, simplify};
use crate::scalar::Scalar;
use crate::term::Term;

#[derive(Clone)]
pub(crate) struct Superposition<S> {
    pub(crate) template: Template<S>,
    pub(super) factors: Vec<Factor<S>>,
}

/// `Σ over assignments scale · factor · template`, where the factor is on the template's indices.
pub(super) struct Multiplied<S> {
    pub(super) template: Template<S>,
    pub(super) factor: Factor<S>,
    pub(super) scale: Scale<S>,
}

impl<S: Scalar> Superposition<S> {
    /// One choice among the terms of `summands`.
    pub(super) fn of_summands(summands: &[(S, Term<S>)]) -> Self {
        let index = Index::new(0, summands.len());
        let choice = Choice { index, options: summands.iter().map(|s| s.1.clone()).collect() };
        let template = Template { term: Template::hole(0), choices: vec![choice] };
        Self { template, factors: vec![Table::unary(index, |at| summands[at].0.clone()).into()] }
    }

    /// The same, with the indices that are cheap added up.
    pub(crate) fn simplified(self, meter: &Meter) -> Result<Self> {
        let factors = simplify(self.factors, self.template.has_index(), meter)?;
        Ok(Self { factors, ..self })
    }

    pub(super) fn multiplied(self, meter: &Meter) -> Result<Multiplied<S>> {
        let (factor, scale) = product(self.factors, &self.template.indices(), meter)?;
        Ok(Multiplied { template: self.template, factor, scale })
    }
}

impl<S: Scalar> Multiplied<S> {
    pub(super) fn new(template: Template<S>, factor: Factor<S>) -> Self {
        Self { template, factor, scale: Scale::one() }
    }

    pub(super) fn scaled(mut self, weight: S, meter: &Meter) -> Result<Self> {
        self.scale.multiply(weight, meter).map(|()| self)
    }
}
