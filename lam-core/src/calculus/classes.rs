//! The classes of the target grammars, as types.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;

use super::{Calculus, Direction};
use crate::eval::{EvalError, Evaluation, Limits};
use crate::rewrite::Step;
use crate::scalar::{Complex64, Scalar};
use crate::term::{ClassError, Term};
use crate::translation::{Inverter, Translation, Translator, colon};

const IN_GRAMMAR: &str = "the translations stay within the grammar, and so does reduction";

fn translation<D: Direction>() -> Translation {
    Translation::from_source(D::SYSTEM)
}

/// A `D`: a translated program, or any term that it reduces to.
///
/// `try_from` takes the free continuation variable to be `k`.
///
/// ```
/// use lam::cps::Computation;
/// use lam::{Lin, Term};
///
/// let program = Computation::<Lin>::try_from("(λb. f b k) y".parse::<Term>()?)?;
/// assert_eq!(program.inverse(), "f y".parse()?);
///
/// let error = Computation::<Lin>::try_from("k (y z)".parse::<Term>()?).unwrap_err();
/// assert_eq!(error.to_string(), "expected a CPS value, found `y z`");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Computation<D, S: Scalar = Complex64> {
    term: Term<S>,
    k: String,
    direction: PhantomData<D>,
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

/// A `T`: a term that waits for a continuation, such as `[[M]]`.
#[derive(Clone, Debug, PartialEq)]
pub struct Suspension<D, S: Scalar = Complex64> {
    term: Term<S>,
    direction: PhantomData<D>,
}

/// A `K`: the rest of a computation. `try_from` takes its free continuation variable to be `k`.
#[derive(Clone, Debug, PartialEq)]
pub struct Continuation<D, S: Scalar = Complex64> {
    term: Term<S>,
    k: String,
    direction: PhantomData<D>,
}

/// A `B`: a translated base value, `Ψ(B)` or `Φ(B)`.
#[derive(Clone, Debug, PartialEq)]
pub struct CpsValue<D, S: Scalar = Complex64> {
    term: Term<S>,
    direction: PhantomData<D>,
}

impl<D: Direction, S: Scalar> Computation<D, S> {
    pub(crate) fn of(source: &Term<S>) -> Self {
        let (term, k) = translation::<D>().cps(source);
        Self { term, k, direction: PhantomData }
    }

    /// Recognises `term`, with `k` for its free continuation variable.
    ///
    /// # Errors
    /// With the subterm that is outside the grammar.
    pub fn with_continuation(term: Term<S>, k: &str) -> Result<Self, ClassError<S>> {
        translation::<D>().uncps(&term, k)?;
        Ok(Self { term, k: k.to_owned(), direction: PhantomData })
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
    pub fn trace(&self) -> impl Iterator<Item = (Step<S>, Self)> {
        D::Target::SYSTEM.trace(&self.term).map(|step| self.after(step))
    }

    fn after(&self, step: Step<S>) -> (Step<S>, Self) {
        let reduct = self.reduced_to(step.term.clone());
        (step, reduct)
    }

    fn reduced_to(&self, term: Term<S>) -> Self {
        Self { term, ..self.clone() }
    }
}

impl<D: Direction, S: Scalar> Suspension<D, S> {
    pub(crate) fn of(source: &Term<S>) -> Self {
        Self {
            term: Translator::new(translation::<D>()).suspension(source),
            direction: PhantomData,
        }
    }

    /// The source term `σ(T)`.
    pub fn inverse(&self) -> Term<S> {
        Inverter::new(translation::<D>(), None).suspension(&self.term).expect(IN_GRAMMAR)
    }
}

impl<D: Direction, S: Scalar> Continuation<D, S> {
    /// The continuation that is just the variable `k`.
    pub fn variable(k: &str) -> Self {
        Self { term: Term::var(k), k: k.to_owned(), direction: PhantomData }
    }

    /// Recognises `term`, with `k` for its free continuation variable.
    ///
    /// # Errors
    /// With the subterm that is outside the grammar.
    pub fn with_continuation(term: Term<S>, k: &str) -> Result<Self, ClassError<S>> {
        Inverter::new(translation::<D>(), Some(k)).plug(&term, Term::zero(), None)?;
        Ok(Self { term, k: k.to_owned(), direction: PhantomData })
    }

    /// The source term `K[M]`: `hole` in the context that this continuation stands for.
    pub fn inverse(&self, hole: &Term<S>) -> Term<S> {
        Inverter::new(translation::<D>(), Some(&self.k))
            .plug(&self.term, hole.clone(), None)
            .expect(IN_GRAMMAR)
    }

    /// `M : K`. If the continuation variable is free in `M`, it is renamed.
    pub fn colon(&self, source: &Term<S>) -> Computation<D, S> {
        let k = self.inverse(source).fresh_name(&self.k);
        let continuation = self.term.substitute(&self.k, &Term::var(&k));
        Computation {
            term: colon(translation::<D>(), source, &continuation),
            k,
            direction: PhantomData,
        }
    }
}

impl<D: Direction, S: Scalar> CpsValue<D, S> {
    pub(crate) fn of(source: &Term<S>) -> Self {
        Self { term: Translator::new(translation::<D>()).value(source), direction: PhantomData }
    }

    /// The source value `ψ(B)` or `φ(B)`.
    pub fn inverse(&self) -> Term<S> {
        Inverter::new(translation::<D>(), None).value(&self.term).expect(IN_GRAMMAR)
    }
}

impl<D: Direction, S: Scalar> TryFrom<Term<S>> for Computation<D, S> {
    type Error = ClassError<S>;

    fn try_from(term: Term<S>) -> Result<Self, ClassError<S>> {
        Self::with_continuation(term, "k")
    }
}

impl<D: Direction, S: Scalar> TryFrom<Term<S>> for Continuation<D, S> {
    type Error = ClassError<S>;

    fn try_from(term: Term<S>) -> Result<Self, ClassError<S>> {
        Self::with_continuation(term, "k")
    }
}

impl<D: Direction, S: Scalar> TryFrom<Term<S>> for Suspension<D, S> {
    type Error = ClassError<S>;

    fn try_from(term: Term<S>) -> Result<Self, ClassError<S>> {
        Inverter::new(translation::<D>(), None).suspension(&term)?;
        Ok(Self { term, direction: PhantomData })
    }
}

impl<D: Direction, S: Scalar> TryFrom<Term<S>> for CpsValue<D, S> {
    type Error = ClassError<S>;

    fn try_from(term: Term<S>) -> Result<Self, ClassError<S>> {
        Inverter::new(translation::<D>(), None).value(&term)?;
        Ok(Self { term, direction: PhantomData })
    }
}

macro_rules! usable_as_terms {
    ($($class:ident),*) => {$(
        impl<D, S: Scalar> Deref for $class<D, S> {
            type Target = Term<S>;

            fn deref(&self) -> &Term<S> {
                &self.term
            }
        }

        impl<D, S: Scalar> From<$class<D, S>> for Term<S> {
            fn from(member: $class<D, S>) -> Self {
                member.term
            }
        }

        impl<D, S: Scalar> fmt::Display for $class<D, S> {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                self.term.fmt(f)
            }
        }
    )*};
}

usable_as_terms!(Computation, Suspension, Continuation, CpsValue);
