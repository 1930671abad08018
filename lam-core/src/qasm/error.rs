//! What can go wrong with a circuit.

use std::error::Error;
use std::fmt;

use crate::parse::ParseError;
use crate::quantum::QuantumError;

/// Why a circuit was not read, or gave no result.
///
/// ```
/// use lam::qasm::{Program, QasmError};
///
/// let program: Program = "qubit q; bit c;\nc = measure q;\nif (c) x q;".parse()?;
/// let Err(QasmError::NeedsShots(place)) = program.state() else { panic!("it has a state") };
/// assert_eq!(place.line(), 2);
/// # Ok::<(), lam::ParseError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum QasmError {
    /// A state was asked of a circuit that measures, resets or branches at this place.
    NeedsShots(ParseError),
    /// Counts were asked of a circuit without classical bits.
    NoBits,
    /// A limit was hit.
    Run(QuantumError),
    /// The text has a mistake, or a feature that is not read.
    Parse(ParseError),
    /// The circuit declares an input that was given no value.
    MissingInput {
        /// The input.
        name: String,
        /// Its declaration.
        place: ParseError,
    },
    /// A value was given for an input that the circuit does not have.
    UnknownInput {
        /// The name that was given.
        name: String,
        /// The inputs that the circuit has.
        declared: Vec<String>,
    },
    /// One shot went through more than [`MAX_ROUNDS`](super::MAX_ROUNDS) rounds, the last here.
    TooManyRounds(ParseError),
    /// In some shot, an expression here had no value, or one that does not fit where it is stored.
    Classical(ParseError),
}

impl QasmError {
    /// The same error with its line and column, if it is about a place in the circuit.
    pub fn place(&self) -> Option<&ParseError> {
        match self {
            Self::NeedsShots(place)
            | Self::Parse(place)
            | Self::MissingInput { place, .. }
            | Self::TooManyRounds(place)
            | Self::Classical(place) => Some(place),
            Self::NoBits | Self::Run(_) | Self::UnknownInput { .. } => None,
        }
    }
}

impl fmt::Display for QasmError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NoBits => f.write_str(
                "the circuit has no classical bits to count: add a `creg` or a `bit`, and `measure` into it",
            ),
            Self::UnknownInput { name, declared } if declared.is_empty() => {
                write!(f, "the circuit has no input `{name}`, and no other")
            }
            Self::UnknownInput { name, declared } => {
                write!(f, "the circuit has no input `{name}`, only `{}`", declared.join("`, `"))
            }
            _ => self.source().map_or(Ok(()), |cause| fmt::Display::fmt(cause, f)),
        }
    }
}

impl Error for QasmError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        match self {
            Self::Run(error) => Some(error),
            _ => self.place().map(|place| place as _),
        }
    }
}

impl From<QuantumError> for QasmError {
    fn from(error: QuantumError) -> Self {
        Self::Run(error)
    }
}
