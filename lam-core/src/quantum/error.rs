//! What can go wrong in an experiment.

use std::error::Error;
use std::fmt;

use crate::eval::EvalError;

pub(super) type Result<T, E = QuantumError> = std::result::Result<T, E>;

/// Why a gate cannot be built, or a result cannot be read.
///
/// ```
/// use lam::quantum::{Circuit, QuantumError, State};
///
/// let error = Circuit::new(2).h(5).run().unwrap_err();
/// assert_eq!(error, QuantumError::Invalid("there is no qubit 5 in a register of 2".to_owned()));
///
/// let state = State::<f64>::of(&"2 * |0>".parse()?)?;
/// assert_eq!(state.probability("0"), Err(QuantumError::NotNormalized(2.0)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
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

pub(super) fn at_most(limit: usize, count: usize, what: &str) -> Result<()> {
    if count > limit {
        let text = format!("{count} {what} are over the limit of {limit}");
        return Err(QuantumError::TooLarge(text));
    }
    Ok(())
}

/// Checks the width of a register.
pub(super) fn width_within(limit: usize, qubits: usize, what: &str) -> Result<()> {
    if qubits == 0 {
        return invalid("a register has at least one qubit");
    }
    at_most(limit, qubits, what)
}

pub(super) fn same_width(expected: usize, found: usize) -> Result<()> {
    if found != expected {
        return invalid(format!("expected a register of {expected} qubits, found one of {found}"));
    }
    Ok(())
}

/// Checks that `qubits` are distinct, and within a register of `width`.
pub(super) fn distinct_within(width: usize, qubits: impl Iterator<Item = usize>) -> Result<()> {
    let mut qubits: Vec<_> = qubits.collect();
    qubits.sort_unstable();
    match (qubits.last(), qubits.windows(2).find(|pair| pair[0] == pair[1])) {
        (Some(&last), _) if last >= width => {
            invalid(format!("there is no qubit {last} in a register of {width}"))
        }
        (_, Some(pair)) => invalid(format!("qubit {} is named twice", pair[0])),
        _ => Ok(()),
    }
}

pub(super) fn invalid<T>(text: impl Into<String>) -> Result<T> {
    Err(QuantumError::Invalid(text.into()))
}
