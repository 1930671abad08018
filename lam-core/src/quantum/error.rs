//! What can go wrong in an experiment.

use std::error::Error;
use std::fmt;

use crate::eval::EvalError;

/// Why a gate cannot be built, or a result cannot be read.
///
/// ```
/// use lam::quantum::{Circuit, Misfit, QuantumError};
///
/// let error = Circuit::new(2).h(5).run().unwrap_err();
/// assert!(matches!(error, QuantumError::Invalid(_)));
/// assert_eq!(error.misfit(), Some(Misfit::NoSuchQubit { qubit: 5, width: 2 }));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum QuantumError {
    /// Evaluation stopped.
    Eval(EvalError),
    /// The result is not a sum of registers of one width. The text says why.
    NotARegister(String),
    /// Probabilities were asked of a state with this norm.
    NotNormalized(f64),
    /// The ring lacks a scalar or an operation that is needed. The text says which.
    Ring(String),
    /// A qubit, a width, a bit string or a matrix does not fit. The text says how.
    Invalid(String),
    /// The request is above a fixed limit. The text names it.
    TooLarge(String),
}

/// The numbers behind a [`QuantumError::Invalid`] or a [`QuantumError::TooLarge`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Misfit<'e> {
    /// A register of no qubits was asked for.
    NoQubits,
    /// A qubit is outside its register.
    NoSuchQubit {
        /// Its number, from 0.
        qubit: usize,
        /// The qubits of the register.
        width: usize,
    },
    /// A qubit is named twice.
    RepeatedQubit {
        /// Its number, from 0.
        qubit: usize,
    },
    /// A register has another width than is needed.
    Width {
        /// The qubits that are needed.
        expected: usize,
        /// The qubits that it has.
        found: usize,
    },
    /// A count is above a fixed limit.
    OverLimit {
        /// How many were asked for.
        count: usize,
        /// What is counted, such as "qubits".
        what: &'e str,
        /// How many are allowed.
        limit: usize,
    },
}

impl Misfit<'_> {
    pub(super) fn error(self) -> QuantumError {
        use QuantumError::{Invalid, TooLarge};
        match self {
            Self::NoQubits => Invalid("a register has at least one qubit".to_owned()),
            Self::NoSuchQubit { qubit, width } => {
                Invalid(format!("there is no qubit {qubit} in a register of {width}"))
            }
            Self::RepeatedQubit { qubit } => Invalid(format!("qubit {qubit} is named twice")),
            Self::Width { expected, found } => {
                Invalid(format!("expected a register of {expected} qubits, found one of {found}"))
            }
            Self::OverLimit { count, what, limit } => {
                TooLarge(format!("{count} {what} are over the limit of {limit}"))
            }
        }
    }
}

impl QuantumError {
    /// The qubit, width or count that does not fit, if that is what went wrong.
    pub fn misfit(&self) -> Option<Misfit<'_>> {
        // Programs match on these variants and their one string, so no field can be added. The
        // numbers are read from the text, and a misfit is returned only if it writes that very text.
        let (Self::Invalid(text) | Self::TooLarge(text)) = self else { return None };
        let numbers: Vec<usize> = text.split(' ').filter_map(|word| word.parse().ok()).collect();
        let [first, last] = [numbers.first(), numbers.last()].map(|n| n.copied().unwrap_or(0));
        let what = text.split_once(' ').and_then(|(_, rest)| rest.rsplit_once(" are "));
        let candidates = [
            Misfit::NoQubits,
            Misfit::NoSuchQubit { qubit: first, width: last },
            Misfit::RepeatedQubit { qubit: first },
            Misfit::Width { expected: first, found: last },
            Misfit::OverLimit { count: first, what: what.unwrap_or_default().0, limit: last },
        ];
        candidates.into_iter().find(|misfit| misfit.error() == *self)
    }
}

impl fmt::Display for QuantumError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Eval(error) => error.fmt(f),
            Self::NotARegister(why) => write!(f, "the result is not a register of qubits: {why}"),
            Self::NotNormalized(norm) => write!(
                f,
                "the state is not normalised: its norm is {norm}, and probabilities need 1"
            ),
            Self::Ring(text) | Self::Invalid(text) | Self::TooLarge(text) => f.write_str(text),
        }
    }
}

impl Error for QuantumError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        match self {
            Self::Eval(error) => Some(error),
            _ => None,
        }
    }
}

impl From<EvalError> for QuantumError {
    fn from(error: EvalError) -> Self {
        Self::Eval(error)
    }
}

impl From<Box<EvalError>> for QuantumError {
    fn from(error: Box<EvalError>) -> Self {
        Self::Eval(*error)
    }
}

pub(super) fn at_most(limit: usize, count: usize, what: &str) -> Result<(), QuantumError> {
    if count > limit {
        return Err(Misfit::OverLimit { count, what, limit }.error());
    }
    Ok(())
}

/// Checks the width of a register.
pub(super) fn width_within(limit: usize, qubits: usize, what: &str) -> Result<(), QuantumError> {
    if qubits == 0 {
        return Err(Misfit::NoQubits.error());
    }
    at_most(limit, qubits, what)
}

/// Checks that `qubits` are distinct, and within a register of `width`.
pub(super) fn distinct_within(
    width: usize,
    qubits: impl Iterator<Item = usize>,
) -> Result<(), QuantumError> {
    let mut qubits: Vec<_> = qubits.collect();
    qubits.sort_unstable();
    match (qubits.last(), qubits.windows(2).find(|pair| pair[0] == pair[1])) {
        (Some(&qubit), _) if qubit >= width => Err(Misfit::NoSuchQubit { qubit, width }.error()),
        (_, Some(pair)) => Err(Misfit::RepeatedQubit { qubit: pair[0] }.error()),
        _ => Ok(()),
    }
}
