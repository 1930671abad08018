//! What can go wrong in an experiment.

use std::fmt;

use crate::eval::EvalError;

/// Why a gate cannot be built, or a result cannot be read.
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

impl std::error::Error for QuantumError {}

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
        return Err(QuantumError::TooLarge(format!(
            "{count} {what} are over the limit of {limit}"
        )));
    }
    Ok(())
}

/// Checks the width of a register.
pub(super) fn width_within(limit: usize, qubits: usize, what: &str) -> Result<(), QuantumError> {
    if qubits == 0 {
        return Err(QuantumError::Invalid("a register has at least one qubit".to_owned()));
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
    let problem = match (qubits.last(), qubits.windows(2).find(|pair| pair[0] == pair[1])) {
        (Some(&last), _) if last >= width => {
            format!("there is no qubit {last} in a register of {width}")
        }
        (_, Some(pair)) => format!("qubit {} is named twice", pair[0]),
        _ => return Ok(()),
    };
    Err(QuantumError::Invalid(problem))
}
