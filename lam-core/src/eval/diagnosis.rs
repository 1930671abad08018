//! Why an evaluation has no result, as far as the run could tell.
//!
//! Ω and a branch that is not delayed both use up a limit. The cause is a loop in one, and nesting in the other.
//!
//! **Invariant.** A cause is given only if the run has seen it. Otherwise the message is that of the error.

use std::fmt;

use super::limits::EvalError;

/// An [`EvalError`] together with what led to it.
/// [`Evaluator::eval_diagnosed`](super::Evaluator::eval_diagnosed) and
/// [`sum`](super::Evaluator::sum) give one.
///
/// ```
/// use lam::eval::Cause;
/// use lam::{Calculus, Limits, Lin, Term};
///
/// let term: Term = "rec grow = λn. f (grow <n, n>); grow y".parse()?;
/// let diagnosis = Lin.with_limits(Limits::new().with_fuel(100_000)).sum(&term).unwrap_err();
/// assert!(matches!(diagnosis.cause, Some(Cause::Nesting { .. })));
/// assert!(!diagnosis.has_met_sum);
/// # Ok::<(), lam::ParseError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnosis {
    /// What stopped the evaluation.
    pub error: EvalError,
    /// What the program was doing, if one thing stands out.
    pub cause: Option<Cause>,
    /// Whether it got as far as a sum. If not, a partial evaluation has nothing to show either.
    pub has_met_sum: bool,
}

/// What a program has used up a limit on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cause {
    /// Calls kept nesting.
    #[non_exhaustive]
    Nesting {
        /// How many had not returned.
        depth: usize,
        /// Whether they are evaluated by value as arguments, as a branch is that is not delayed.
        is_in_arguments: bool,
    },
    /// A call came back to itself.
    Loop,
    /// There were too many different calls.
    #[non_exhaustive]
    Calls {
        /// How many had been found.
        count: usize,
    },
    /// A loop had too many different results.
    #[non_exhaustive]
    Results {
        /// How many had been found.
        count: usize,
    },
}

impl fmt::Display for Diagnosis {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (self.error.limit(), self.cause) {
            (Some(limit), Some(Cause::Nesting { depth, .. })) => {
                write!(f, "{limit}: calls kept nesting, {depth} deep")?;
            }
            (Some(limit), Some(Cause::Loop)) => {
                write!(f, "{limit}: a loop came back to the same call")?
            }
            (Some(limit), Some(Cause::Calls { count })) => {
                write!(
                    f,
                    "{limit}: the table of calls is too large, with {count} different calls so far"
                )?;
            }
            (Some(limit), Some(Cause::Results { count })) => {
                write!(f, "{limit}: a loop has too many different results, {count} so far")?;
            }
            _ => self.error.fmt(f)?,
        }
        if let Some(Cause::Nesting { is_in_arguments: true, .. }) = self.cause {
            f.write_str(
                ". By value every argument is evaluated, so a branch that recurs must be delayed: \
                `if b then M else N` does the delaying, and `b M N` does not",
            )?;
        }
        Ok(())
    }
}

impl std::error::Error for Diagnosis {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.error.source()
    }
}

impl From<Diagnosis> for EvalError {
    fn from(diagnosis: Diagnosis) -> Self {
        diagnosis.error
    }
}
