//! One result from another, without listing either.

use rustc_hash::FxHashMap;

use super::evaluation::Body;
use super::index::Indices;
use super::meter::{Meter, Price, Result};
use super::run::{Argument, Factored};
use super::superposition::body;
use super::template::Template;
use super::tensor::Scale;
use super::vector::{Branch, Label, Paths, Store, Sum, Vector};
use super::{EvalError, Evaluation, Limits, evaluate};
use crate::rewrite::System;
use crate::scalar::{Exact, Scalar, Symbolic};
use crate::term::Term;

impl<S: Scalar> Evaluation<S> {
    /// The same result with complex floats, unless a scalar is no number or is out of their range.
    pub fn to_complex(&self) -> Option<Evaluation> {
        if let Some(same) = (self as &dyn std::any::Any).downcast_ref::<Evaluation>() {
            return Some(same.clone());
        }
        let in_range =
            |scalar: &S| scalar.to_complex().filter(|z| Scalar::is_zero(z) == scalar.is_zero());
        self.convert(&|scalar| in_range(scalar).ok_or(EvalError::NotFinite)).ok()
    }

    fn convert<T: Scalar>(&self, scalar: Conversion<S, T>) -> Result<Evaluation<T>> {
        let meter = Meter::new(Limits::new());
        let (store, done) = (Store::new(&meter), FxHashMap::default());
        let mut converter = Converter { store, scalar, done };
        let mut sum = Sum::new();
        if let Some(Vector { weight, node }) = &self.body.vector(&meter)? {
            let values = node.branches.iter().filter(|branch| !branch.is_stuck());
            let values = converter.branches(values)?;
            converter.store.gather(&mut sum, &scalar(weight)?, values.as_ref())?;
            let stuck: Vec<_> = node.branches.iter().filter(|b| b.is_stuck()).cloned().collect();
            // A stuck summand may go on now: `(α.y) (f w)` does if α is one.
            for (weight, term, _) in Paths::new(weight.clone(), &stuck) {
                let result = evaluate(self.system, &term.try_map_scalars(scalar)?, None, &meter)?;
                converter.store.gather(
                    &mut sum,
                    &scalar(&weight)?,
                    result.body.vector(&meter)?.as_ref(),
                )?;
            }
        }
        let vector = converter.store.finish(sum)?;
        let converted =
            Evaluation::new(Body::Shared(converter.store.pruned(vector)?), self.system, &meter)?;
        Ok(Evaluation { fuel_used: self.fuel_used, ..converted })
    }

    /// The result of `system` whose template `change` makes of this one's, if it makes one. The
    /// coefficients stay, and are added where summands become equal.
    pub(crate) fn with_template(
        &self,
        system: System,
        change: impl FnOnce(&Template<S>) -> Option<Template<S>>,
    ) -> Result<Option<Self>> {
        let meter = Meter::new(Limits::new());
        let changed = match self.factored(&mut Indices::default(), &meter)? {
            None => Body::Shared(None),
            Some(Factored(template, factor)) => match change(&template) {
                Some(template) => body(template, factor, Scale::one(), &meter)?,
                None => return Ok(None),
            },
        };
        Self::new(changed, system, &meter).map(Some)
    }
}

impl Evaluation<Symbolic> {
    /// The result in `Complex64`, `Exact` or `Symbolic` for these values of the unknowns.
    ///
    /// # Errors
    /// If an unknown has no value, or a summand that is no longer stuck hits a default limit.
    pub fn instantiate<T: Scalar + From<Exact>>(
        &self,
        values: &[(&str, T)],
    ) -> Result<Evaluation<T>, EvalError> {
        Ok(self.convert(&|scalar| scalar.instantiate(values).map_err(EvalError::MissingValue))?)
    }
}

type Conversion<'c, S, T> = &'c dyn Fn(&S) -> Result<T, EvalError>;

struct Converter<'c, S, T: Scalar> {
    store: Store<'c, T>,
    scalar: Conversion<'c, S, T>,
    done: FxHashMap<usize, Option<Vector<T>>>,
}

impl<S: Scalar, T: Scalar> Converter<'_, S, T> {
    fn branches<'v>(
        &mut self,
        branches: impl Iterator<Item = &'v Branch<S>>,
    ) -> Result<Option<Vector<T>>> {
        let (meter, mut sum) = (self.store.meter, Sum::new());
        for Branch { label, weight, tail } in branches {
            let term = |term: &Term<S>| term.try_map_scalars(self.scalar);
            let label = match &label.whole {
                Some(whole) => Label::whole(&term(whole)?),
                None => Label::open(term(&label.shape)?, label.arity as usize),
            };
            let weight = (self.scalar)(weight)?;
            let Some(tail) = tail else {
                sum.push(Branch { label, weight, tail: None });
                continue;
            };
            if !self.done.contains_key(&tail.address()) {
                let converted =
                    meter.nested(Price::CALL, || self.branches(tail.branches.iter()))?;
                self.done.insert(tail.address(), converted);
            }
            let tail = self.store.scaled(&weight, self.done[&tail.address()].clone())?;
            sum.extend(tail.map(|Vector { weight, node }| Branch {
                label,
                weight,
                tail: Some(node),
            }));
        }
        self.store.finish(sum)
    }
}
