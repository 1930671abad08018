//! Evaluation to a normal form, with superpositions kept factored.
//!
//! Results agree with the rules of [`rewrite`](crate::rewrite). Inside there are three layers:
//! `machine` runs code in which no linear combination is in play, `vector` stores linear
//! combinations as decision diagrams, and `engine` passes those through pending applications.

mod compare;
mod engine;
mod evaluation;
mod limits;
mod machine;
mod meter;
mod stuck;
mod tables;
mod vector;

pub(crate) use engine::Engine;
pub use evaluation::{Count, Evaluation, Summands};
pub use limits::{EvalError, Limits};
pub use stuck::{Stuck, StuckReason};
pub(crate) use vector::Node;

use crate::rewrite::System;
use crate::scalar::Scalar;
use crate::term::Term;

/// A calculus together with limits. [`Calculus::with_limits`](crate::Calculus::with_limits) makes
/// one.
///
/// ```
/// use lam_core::{Calculus, EvalError, Limits, Lin, Term};
///
/// let omega: Term = "(λx. x x) (λx. x x)".parse()?;
/// let evaluator = Lin.with_limits(Limits::new().with_fuel(1000));
/// assert_eq!(evaluator.eval(&omega), Err(EvalError::Fuel(1000)));
/// # Ok::<(), lam_core::ParseError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Evaluator {
    system: System,
    limits: Limits,
}

impl Evaluator {
    /// The evaluator of a calculus that is chosen at run time.
    pub fn new(system: System, limits: Limits) -> Self {
        Self { system, limits }
    }

    /// A normal form that the rules can reach from `term`.
    ///
    /// # Errors
    /// If a limit is hit, or a scalar is not finite.
    pub fn eval<S: Scalar>(&self, term: &Term<S>) -> Result<Evaluation<S>, EvalError> {
        self.engine().eval(term)
    }

    /// Evaluates `function argument`. In λlin the argument stays factored, however many summands
    /// it has.
    ///
    /// # Errors
    /// As for [`eval`](Self::eval).
    pub fn apply<S: Scalar>(
        &self,
        function: &Term<S>,
        argument: &Evaluation<S>,
    ) -> Result<Evaluation<S>, EvalError> {
        self.engine().eval_application(function, argument)
    }

    fn engine<S: Scalar>(&self) -> Engine<S> {
        Engine::new(self.system, self.limits.clone())
    }
}

pub(crate) fn normalize<S: Scalar>(
    term: &Term<S>,
    limits: Limits,
) -> Result<Evaluation<S>, EvalError> {
    Engine::new(System::Alg, limits).normalize(term)
}
