//! Checking `Ket<n>` and `Unitary<n>` by evaluation.

use std::error::Error;
use std::fmt;

use super::error::width_within;
use super::operator::{Block, Operators};
use super::show::rounded;
use super::state::is_close;
use super::tabulate::{misfit, tabulate};
use super::{MAX_QUBITS, QuantumError, Result, State, bit_string};
use crate::calculus::{Calculus, Lin};
use crate::eval::{EvalError, Limits};
use crate::scalar::{Function, Scalar};
use crate::term::Term;

/// How long a column of the difference of two rounded matrices may be, if they count as equal.
pub(super) const TOLERANCE: f64 = 1e-9;

/// Enough to show that a rounded norm is not 1.
const DIGITS: Option<usize> = Some(11);

/// Why a term was not accepted as a [`Ket`](super::Ket) or a [`Unitary`](super::Unitary).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum SignatureError {
    /// It is none. The text gives a witness.
    Violated(String),
    /// The check could not be finished.
    Undecided(QuantumError),
}

impl fmt::Display for SignatureError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let budget = "the check ran out of its budget";
        match self {
            Self::Violated(witness) => f.write_str(witness),
            Self::Undecided(QuantumError::Eval(EvalError::Fuel(fuel))) => {
                write!(f, "{budget} of {fuel} units of fuel")
            }
            Self::Undecided(QuantumError::Eval(EvalError::Memory(bytes))) => {
                write!(f, "{budget} of {} MiB", *bytes as f64 / f64::from(1 << 20))
            }
            Self::Undecided(error) => write!(f, "the check could not be finished: {error}"),
        }
    }
}

impl Error for SignatureError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        match self {
            Self::Violated(_) => None,
            Self::Undecided(error) => Some(error),
        }
    }
}

impl From<QuantumError> for SignatureError {
    fn from(error: QuantumError) -> Self {
        match error {
            QuantumError::Invalid(witness) => Self::Violated(witness),
            other => Self::Undecided(other),
        }
    }
}

/// Checks that `term` evaluates in λlin to a state of `qubits` qubits with norm 1.
#[doc(hidden)]
pub fn check_ket<S: Scalar>(
    term: &Term<S>,
    qubits: usize,
    limits: Limits,
) -> Result<(), SignatureError> {
    width_within(MAX_QUBITS, qubits, "qubits")?;
    let result = Lin.with_limits(limits).eval(term).map_err(QuantumError::from)?;
    let what = match misfit(result.clone(), qubits)? {
        Some(what) => what,
        None if result.count() == 0 => with_square_norm(&S::zero()),
        None => match State::try_from(result).and_then(|state| state.inner(&state))? {
            square if is_close(&square, &S::one()) => return Ok(()),
            square => with_square_norm(&square),
        },
    };
    Err(SignatureError::Violated(format!("the term evaluates to {what}")))
}

/// Checks that `gate` takes registers of `qubits` qubits to states of as many, and preserves inner
/// products. Each evaluation, and the arithmetic on the matrix, has `limits` to itself.
#[doc(hidden)]
pub fn check_unitary<S: Scalar>(
    gate: &Term<S>,
    qubits: usize,
    limits: Limits,
) -> Result<(), SignatureError> {
    let mut operators = Operators::new(limits.clone());
    let matrix = tabulate(gate, qubits, &limits, &mut operators)?;
    let gram = operators.gram(&matrix, &matrix)?;
    let identity = operators.identity(qubits)?;
    let defect = operators.difference(gram.clone(), &identity)?;
    witness(&operators, &gram, &defect).map_or(Ok(()), |text| Err(SignatureError::Violated(text)))
}

/// A wrong norm is easier to act on than a wrong angle, so the diagonal is searched first.
fn witness<S: Scalar>(
    operators: &Operators<S>,
    gram: &Block<S>,
    defect: &Block<S>,
) -> Option<String> {
    if defect.size() <= TOLERANCE {
        return None;
    }
    let stretched = operators.largest(defect, true);
    let stretched = stretched.filter(|place| !is_close(&operators.entry(gram, place), &S::one()));
    let place = stretched.or_else(|| operators.largest(defect, false))?;
    let product = operators.entry(gram, &place);
    let mut kets = place.map(bit_string);
    let product = if kets[0] < kets[1] { product.conjugate().unwrap_or(product) } else { product };
    if kets[1] < kets[0] {
        kets.reverse();
    }
    Some(match kets {
        [a, b] if a == b => format!("the gate takes |{a}⟩ to {}", with_square_norm(&product)),
        [a, b] => format!(
            "|{a}⟩ and |{b}⟩ are no longer orthogonal after the gate: their inner product is {}",
            rounded(&product, DIGITS)
        ),
    })
}

fn with_square_norm<S: Scalar>(square: &S) -> String {
    match square.call(Function::Sqrt) {
        _ if square.is_zero() => "the null vector, which has norm 0, not 1".to_owned(),
        Some(norm) => format!("a state of norm {}, not 1", rounded(&norm, DIGITS)),
        None => format!("a state of squared norm {}, not 1", rounded(square, DIGITS)),
    }
}
