//! Running a translated program, and reading it back.

use std::marker::PhantomData;

use super::calculi::translation;
use super::classes::IN_GRAMMAR;
use super::{Calculus, Computation, Direction};
use crate::eval::{EvalError, Evaluation, Limits};
use crate::rewrite::Step;
use crate::scalar::{Complex64, Scalar};
use crate::term::{ClassError, Term};

impl<D: Direction, S: Scalar> Computation<D, S> {
    /// Recognises `term`, with `k` for its free continuation variable.
    ///
    /// # Errors
    /// With the subterm that is outside the grammar.
    pub fn with_continuation(term: Term<S>, k: &str) -> Result<Self, ClassError<S>> {
        translation::<D>().uncps(&term, k)?;
        Ok(Self::new(term, k.to_owned()))
    }

    /// The name of the free continuation variable.
    pub fn continuation(&self) -> &str {
        &self.k
    }

    /// The source term, which the paper writes with a bar.
    pub fn inverse(&self) -> Term<S> {
        translation::<D>().uncps(&self.term, &self.k).expect(IN_GRAMMAR)
    }

    /// The normal form in the target calculus, within the default [`Limits`].
    ///
    /// # Errors
    /// If a limit is hit, or a scalar is not finite.
    pub fn eval(&self) -> Result<Self, EvalError> {
        self.eval_within(Limits::new())
    }

    /// [`eval`](Self::eval) with other limits.
    ///
    /// # Errors
    /// If a limit is hit, or a scalar is not finite.
    pub fn eval_within(&self, limits: Limits) -> Result<Self, EvalError> {
        Ok(self.reduced_to(self.run(limits)?.evaluation.to_term()?))
    }

    /// [`eval_within`](Self::eval_within), for a normal form that may be too large to be a term.
    ///
    /// # Errors
    /// If a limit is hit, or a scalar is not finite.
    pub fn run(&self, limits: Limits) -> Result<Answer<D, S>, EvalError> {
        let evaluation = D::Target::default().with_limits(limits).eval(&self.term)?;
        Ok(Answer { evaluation, k: self.k.clone(), direction: PhantomData })
    }

    /// Every one-step reduct in the target calculus, with the step to it.
    pub fn reducts(&self) -> impl Iterator<Item = (Step<S>, Self)> {
        D::Target::SYSTEM.reducts(&self.term).map(|step| self.after(step))
    }

    /// The computations on the way to a normal form in the target calculus, with the step to each.
    ///
    /// ```
    /// use lam::{Calculus, Lin, Term};
    ///
    /// let program = Lin.cps(&"(λx. x) y".parse::<Term>()?);
    /// let mut sources: Vec<_> = program.trace().map(|(_, next)| next.inverse().to_string()).collect();
    /// sources.dedup(); // an administrative step leaves the source as it is
    /// assert_eq!(sources, ["(λx. x) y", "y"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn trace(&self) -> impl Iterator<Item = (Step<S>, Self)> {
        D::Target::SYSTEM.trace(&self.term).map(|step| self.after(step))
    }

    fn after(&self, step: Step<S>) -> (Step<S>, Self) {
        let reduct = self.reduced_to(step.term.clone());
        (step, reduct)
    }

    fn reduced_to(&self, term: Term<S>) -> Self {
        Self::new(term, self.k.clone())
    }
}

impl<D: Direction, S: Scalar> TryFrom<Term<S>> for Computation<D, S> {
    type Error = ClassError<S>;

    fn try_from(term: Term<S>) -> Result<Self, ClassError<S>> {
        Self::with_continuation(term, "k")
    }
}

/// The normal form of a [`Computation`], kept factored.
///
/// ```
/// use lam::{Calculus, Limits, Lin, Term};
///
/// let wide: Term = format!("|{}>", "+".repeat(50)).parse()?;
/// let answer = Lin.cps(&wide).run(Limits::new())?; // in λalg
/// assert_eq!(answer.evaluation().count(), 1 << 50);
/// assert!(answer.inverse()?.approx_eq(&Lin.eval(&wide)?, 1e-12));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Answer<D, S: Scalar = Complex64> {
    evaluation: Evaluation<S>,
    k: String,
    direction: PhantomData<D>,
}

impl<D: Direction, S: Scalar> Answer<D, S> {
    /// The result in the target calculus. For a program that ends in values it is `Σ α.(k B)`.
    pub fn evaluation(&self) -> &Evaluation<S> {
        &self.evaluation
    }

    /// The result in the source calculus that this one stands for. It is not listed, unless it is
    /// stuck there.
    ///
    /// # Errors
    /// If a default limit is hit.
    pub fn inverse(&self) -> Result<Evaluation<S>, EvalError> {
        if let Some(values) =
            translation::<D>().uncps_values(&self.evaluation, &self.k, D::SYSTEM)?
        {
            return Ok(values);
        }
        let source = translation::<D>().uncps(&self.evaluation.to_term()?, &self.k);
        D::default().eval(&source.expect(IN_GRAMMAR))
    }
}
