//! The calculi as types, and the classes of their translations.

mod classes;

use std::fmt::Debug;
use std::hash::Hash;

pub use classes::{Answer, Computation, Continuation, CpsValue, Suspension};

use crate::eval::{self, EvalError, Evaluation, Evaluator, Limits};
use crate::rewrite::{Reducts, System, Trace};
use crate::scalar::Scalar;
use crate::term::{BaseValue, ClassError, Term};

/// λlin: call by value, exactly as in the paper's Figure 1. Only base values are copied.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Lin;

/// λalg: call by name. An argument is copied as it stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Alg;

/// λlin, except that left linearity takes any argument. The call-by-value translation is complete
/// for this calculus, and not for [`Lin`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct LinRelaxed;

mod sealed {
    pub trait Sealed {}

    impl Sealed for super::Lin {}
    impl Sealed for super::Alg {}
    impl Sealed for super::LinRelaxed {}
}

/// What [`Lin`], [`Alg`] and [`LinRelaxed`] can all do.
///
/// ```
/// use lam::{Alg, Calculus, Lin, Term};
///
/// let term: Term = "(λx. f x x) (y + z)".parse()?;
/// assert_eq!(Lin.eval(&term)?.to_string(), "f y y + f z z");
/// assert_eq!(Alg.eval(&term)?.to_string(), "f (y + z) (y + z)");
/// assert_eq!(Lin.trace(&term).count(), 3);
/// assert_eq!(Lin.cps(&term).inverse(), term);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Calculus:
    sealed::Sealed + Copy + Debug + Default + Eq + Hash + Send + Sync + 'static
{
    /// Its rules, as a run-time value.
    const SYSTEM: System;

    /// Which of the two translations is its own.
    type Direction: Direction;

    /// A normal form that the rules can reach from `term`, within the default [`Limits`].
    ///
    /// # Errors
    /// If a limit is hit, or a scalar is not finite.
    fn eval<S: Scalar>(self, term: &Term<S>) -> Result<Evaluation<S>, EvalError> {
        self.with_limits(Limits::new()).eval(term)
    }

    /// Evaluates `function argument`: see [`Evaluator::apply`].
    ///
    /// # Errors
    /// As for [`eval`](Self::eval).
    fn apply<S: Scalar>(
        self,
        function: &Term<S>,
        argument: &Evaluation<S>,
    ) -> Result<Evaluation<S>, EvalError> {
        self.with_limits(Limits::new()).apply(function, argument)
    }

    /// An evaluator with other limits.
    fn with_limits(self, limits: Limits) -> Evaluator {
        Evaluator::new(Self::SYSTEM, limits)
    }

    /// Every one-step reduct, with its rule and position.
    fn reducts<S: Scalar>(self, term: &Term<S>) -> Reducts<S> {
        Self::SYSTEM.reducts(term)
    }

    /// The steps to a normal form, lazily. See [`Trace`] for the strategy.
    fn trace<S: Scalar>(self, term: &Term<S>) -> Trace<S> {
        Self::SYSTEM.trace(term)
    }

    /// The translation `[[M]]` by value, or `{|M|}` by name.
    fn translate<S: Scalar>(self, term: &Term<S>) -> Suspension<Self::Direction, S> {
        Suspension::of(term)
    }

    /// The program `[[M]] k` or `{|M|} k`. If `k` is free in `M`, another name takes its place.
    fn cps<S: Scalar>(self, term: &Term<S>) -> Computation<Self::Direction, S> {
        Computation::of(term)
    }

    /// The colon translation `M : k`: the same program after its first administrative steps.
    fn colon<S: Scalar>(self, term: &Term<S>) -> Computation<Self::Direction, S> {
        Continuation::variable("k").colon(term)
    }
}

impl Calculus for Lin {
    const SYSTEM: System = System::Lin;
    type Direction = Self;
}

impl Calculus for Alg {
    const SYSTEM: System = System::Alg;
    type Direction = Self;
}

impl Calculus for LinRelaxed {
    const SYSTEM: System = System::LinRelaxed;
    type Direction = Lin;
}

/// A translation, named after its source calculus: [`Lin`] or [`Alg`].
pub trait Direction: Calculus {
    /// The calculus that translated programs run in.
    type Target: Calculus;
}

impl Direction for Lin {
    type Target = Alg;
}

impl Direction for Alg {
    type Target = Lin;
}

impl Lin {
    /// `Ψ(B)`
    pub fn psi<S: Scalar>(self, value: &BaseValue<S>) -> CpsValue<Self, S> {
        CpsValue::of(value)
    }
}

impl Alg {
    /// `Φ(λx.M)`
    ///
    /// # Errors
    /// On a variable, which by name translates to a suspension.
    pub fn phi<S: Scalar>(self, value: &BaseValue<S>) -> Result<CpsValue<Self, S>, ClassError<S>> {
        CpsValue::try_from(Term::from(CpsValue::<Self, S>::of(value)))
    }

    /// The normal form under the same rules applied under λ and in arguments too, in normal order.
    /// Functions are compared this way.
    ///
    /// ```
    /// use lam::{Alg, Term};
    ///
    /// let four: Term = "two = λf x. f (f x); two two".parse()?;
    /// assert_eq!(Alg.normalize(&four)?.decode::<u32>()?, 4);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a default limit is hit, or a scalar is not finite.
    pub fn normalize<S: Scalar>(self, term: &Term<S>) -> Result<Evaluation<S>, EvalError> {
        self.normalize_within(term, Limits::new())
    }

    /// [`normalize`](Self::normalize) with other limits.
    ///
    /// # Errors
    /// If a limit is hit, or a scalar is not finite.
    pub fn normalize_within<S: Scalar>(
        self,
        term: &Term<S>,
        limits: Limits,
    ) -> Result<Evaluation<S>, EvalError> {
        eval::normalize(term, limits)
    }
}
