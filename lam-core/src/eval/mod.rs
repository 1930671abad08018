//! Evaluation to a normal form, with superpositions kept factored.
//!
//! Results agree with the rules of [`rewrite`](crate::rewrite). A program is run once, with choices
//! in place of its sums, and the weights that it meets are multiplied afterwards. So the work does
//! not depend on how the program holds its data.

// The machine: terms, and no arithmetic.
mod data;
mod machine;
mod run;
// What the two halves share.
mod index;
mod limits;
mod meter;
// The arithmetic: scalars, and no terms.
mod diagram;
mod tensor;
// Results.
mod convert;
mod pending;
mod result;
mod shape;
mod stuck;
mod superposition;
mod template;
// Evaluators on whole summands.
mod listing;
mod normalize;
mod partial;

pub(crate) use diagram::{Diagram, END, Edge, Forest};
pub(crate) use index::Index;
pub use limits::{EvalError, Limits};
pub(crate) use meter::Meter;
pub use partial::Partial;
pub(crate) use pending::{Pending, Reading};
pub(crate) use result::Body;
pub use result::{Count, Evaluation, Summands};
pub(crate) use run::Argument;
use run::{Job, Outcome};
pub use stuck::{Stuck, StuckReason};
pub(crate) use superposition::Superposition;
use superposition::multiplied;
pub(crate) use template::{Choice, Template};

use crate::rewrite::System;
use crate::scalar::Scalar;
use crate::term::Term;

/// A calculus together with limits. [`Calculus::with_limits`](crate::Calculus::with_limits) makes
/// one.
///
/// ```
/// use lam::{Calculus, EvalError, Limits, Lin, Term};
///
/// let omega: Term = "(λx. x x) (λx. x x)".parse()?;
/// let evaluator = Lin.with_limits(Limits::new().with_fuel(1000));
/// assert_eq!(evaluator.eval(&omega), Err(EvalError::Fuel(1000)));
/// # Ok::<(), lam::ParseError>(())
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
        Ok(evaluate(self.system, term, None, &Meter::new(self.limits.clone()))?)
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
        Ok(apply(self.system, function, argument, &Meter::new(self.limits.clone()))?)
    }

    /// [`eval`](Self::eval), telling `progress` now and then what fraction of the arithmetic is
    /// done. How long the program itself runs before that cannot be known.
    ///
    /// # Errors
    /// As for [`eval`](Self::eval).
    pub fn eval_with_progress<S: Scalar>(
        &self,
        term: &Term<S>,
        progress: impl Fn(f64),
    ) -> Result<Evaluation<S>, EvalError> {
        Ok(evaluate(
            self.system,
            term,
            None,
            &Meter::with_progress(self.limits.clone(), &progress),
        )?)
    }
}

fn apply<S: Scalar>(
    system: System,
    function: &Term<S>,
    argument: &Evaluation<S>,
    meter: &Meter,
) -> meter::Result<Evaluation<S>> {
    // Only in these cases does the application distribute over the argument.
    let is_linear = system != System::Alg
        && argument.is_value()
        && (function.is_value() || evaluate(system, function, None, meter)?.is_value());
    if is_linear {
        return evaluate(system, function, Some(argument), meter);
    }
    let argument = argument.to_term().map_err(EvalError::from)?;
    evaluate(system, &Term::app(function.clone(), argument), None, meter)
}

/// The normal form of `term`, or by value of `term argument`, where both are values.
pub(crate) fn evaluate<S: Scalar>(
    system: System,
    term: &Term<S>,
    argument: Option<&dyn Argument<S>>,
    meter: &Meter,
) -> meter::Result<Evaluation<S>> {
    finish(system, run::run(&Job { system, term, argument, is_eager: true }, meter)?, meter)
}

/// Does the arithmetic that a run has left.
fn finish<S: Scalar>(
    system: System,
    outcome: Outcome<S>,
    meter: &Meter,
) -> meter::Result<Evaluation<S>> {
    let Outcome { values, mut finished } = outcome;
    if let Some(Superposition { template, factors, lineage }) = values {
        finished.push(multiplied(template, factors, &lineage, true, meter)?);
    }
    Evaluation::of(finished, system, meter)
}

pub(crate) fn normalize<S: Scalar>(
    term: &Term<S>,
    limits: Limits,
) -> Result<Evaluation<S>, EvalError> {
    Ok(normalize::normalize(term, &Meter::new(limits))?)
}
