//! A result that is a superposition of registers.

use std::sync::OnceLock;

use super::array::Array;
use super::diagram::{Diagram, not_a_number};
use super::error::{Misfit, distinct_within};
use super::{Circuit, Matrix, QuantumError, Result};
use crate::calculus::{Calculus, Lin};
use crate::eval::{Body, Evaluation, Limits};
use crate::scalar::{Complex64, Function, Scalar, ring_name};
use crate::term::Term;

/// How far rounded scalars may be from each other and still count as equal.
const TOLERANCE: f64 = 1e-9;

/// A sum of registers of one width, read without listing it.
///
/// It prints as kets, rounded if a precision is given, and [`table`](Self::table) draws it.
///
/// ```
/// use lam::quantum::State;
/// use lam::{Exact, Term};
///
/// let state = State::of(&"use quantum; CNOT (H |0> ^ |0>)".parse::<Term<Exact>>()?)?;
/// assert_eq!(state.amplitude("11")?, "1/√2".parse()?);
/// assert_eq!(state.marginal(&[1])?["0"], 0.5);
/// assert_eq!(state.project(0, true)?.normalized()?.to_string(), "|11⟩");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct State<S = Complex64> {
    evaluation: Evaluation<S>,
    qubits: usize,
    /// Only a dense state has one. Its diagram is not made until a question needs that.
    pub(super) array: Option<Array<S>>,
    diagram: OnceLock<Diagram<S>>,
    squared_norm: OnceLock<Result<S>>,
}

impl<S: Scalar> TryFrom<Evaluation<S>> for State<S> {
    type Error = QuantumError;

    fn try_from(evaluation: Evaluation<S>) -> Result<Self> {
        let array = match &evaluation.body {
            Body::Flat(flat) => Array::of(flat),
            Body::Shared(_) => None,
        };
        let (qubits, diagram) = match &array {
            Some(array) => (array.width(), OnceLock::new()),
            None => Diagram::of(&evaluation).map(|diagram| (diagram.width(), diagram.into()))?,
        };
        Ok(Self { evaluation, qubits, array, diagram, squared_norm: OnceLock::new() })
    }
}

impl<S: Scalar> PartialEq for State<S> {
    fn eq(&self, other: &Self) -> bool {
        self.evaluation == other.evaluation
    }
}

impl<S: Scalar> State<S> {
    /// Evaluates `term` in λlin, within the default limits.
    ///
    /// # Errors
    /// If a limit is hit, or the result is not a register.
    pub fn of(term: &Term<S>) -> Result<Self> {
        Self::within(term, Limits::new())
    }

    /// [`of`](Self::of) with other limits.
    ///
    /// # Errors
    /// As for [`of`](Self::of).
    pub fn within(term: &Term<S>, limits: Limits) -> Result<Self> {
        Self::try_from(Lin.with_limits(limits).eval(term)?)
    }

    /// The state after `gate`. If that annihilates the state, as a projector may, the result is the
    /// null vector of the same width: its norm and all its amplitudes are 0.
    ///
    /// # Errors
    /// If a limit is hit, or the result is not a register.
    pub fn apply(&self, gate: &Term<S>) -> Result<Self> {
        self.followed_by(Lin.apply(gate, &self.evaluation)?)
    }

    /// The state that `image` is, where a null vector has the width of this one.
    pub(super) fn followed_by(&self, image: Evaluation<S>) -> Result<Self> {
        if image.count() > 0 {
            return image.try_into();
        }
        let diagram = Diagram::null(self.qubits).into();
        Ok(Self {
            evaluation: image,
            qubits: self.qubits,
            array: None,
            diagram,
            squared_norm: OnceLock::new(),
        })
    }

    pub(super) fn diagram(&self) -> &Diagram<S> {
        self.diagram
            .get_or_init(|| self.array.as_ref().expect("a state has one of the two").diagram())
    }

    /// The same result, as the evaluator gave it.
    pub fn evaluation(&self) -> &Evaluation<S> {
        &self.evaluation
    }

    /// The width of its registers.
    pub fn qubits(&self) -> usize {
        self.qubits
    }

    /// The amplitude of a basis state, such as `"011"`.
    ///
    /// # Errors
    /// Unless `bits` has a `0` or a `1` for each qubit.
    pub fn amplitude(&self, bits: &str) -> Result<S> {
        Ok(self.amplitude_of(&parse_bits(bits, self.qubits)?))
    }

    pub(super) fn amplitude_of(&self, bits: &[bool]) -> S {
        match &self.array {
            Some(array) => array.amplitude(bits),
            None => self.diagram().amplitude(bits),
        }
    }

    /// `⟨self|other⟩`
    ///
    /// # Errors
    /// If the widths differ, or an amplitude of `self` has no conjugate.
    pub fn inner(&self, other: &Self) -> Result<S> {
        other.expect_width(self.qubits())?;
        let of_arrays = self.array.as_ref().zip(other.array.as_ref()).and_then(|(a, b)| a.inner(b));
        Some(of_arrays.unwrap_or_else(|| self.diagram().inner(other.diagram()))?)
            .filter(S::is_finite)
            .ok_or(crate::EvalError::NotFinite.into())
    }

    /// The Euclidean norm.
    ///
    /// # Errors
    /// If an amplitude is not a number.
    pub fn norm(&self) -> Result<f64> {
        // The square of a float may underflow where the norm does not.
        if let Some(rounded) = S::ROUNDS.then(|| self.evaluation.to_complex()).flatten() {
            return Ok(rounded.length());
        }
        let square = self.inner(self)?;
        Ok(square.to_complex().ok_or_else(|| not_a_number(&square))?.re.sqrt())
    }

    /// The state divided by its norm.
    ///
    /// # Errors
    /// If the ring lacks the norm, as `Exact` lacks √3.
    pub fn normalized(&self) -> Result<Self> {
        let length = self.norm()?;
        let norm = if S::ROUNDS {
            S::from_complex(length.into())
        } else {
            self.inner(self)?.call(Function::Sqrt)
        };
        let factor = norm.and_then(|norm| norm.inverse()).ok_or_else(|| {
            QuantumError::Ring(format!(
                "the ring {} cannot divide by the norm, about {length:e}",
                ring_name::<S>()
            ))
        })?;
        self.apply(&Term::binder("r", Term::bound(0) * factor))
    }

    /// The part of the state in which `qubit` was measured as `value`. It is not normalised: its
    /// squared norm is the probability of that outcome.
    ///
    /// # Errors
    /// If there is no such qubit, or it never has that value.
    pub fn project(&self, qubit: usize, value: bool) -> Result<Self> {
        distinct_within(self.qubits(), [qubit].into_iter())?;
        let entries = [!value, value].map(|is_kept| if is_kept { S::one() } else { S::zero() });
        let projector = Circuit::over(self.qubits())
            .apply(&Matrix::diagonal(entries.into()), &[qubit])
            .term()?;
        match Lin.apply(&projector, &self.evaluation)? {
            part if part.count() == 0 => {
                Err(QuantumError::Invalid(format!("qubit {qubit} is never {}", u8::from(value))))
            }
            part => Self::try_from(part),
        }
    }

    pub(super) fn expect_width(&self, qubits: usize) -> Result<()> {
        match self.qubits() {
            own if own == qubits => Ok(()),
            found => Err(Misfit::Width { expected: qubits, found }.error()),
        }
    }

    pub(super) fn expect_normalized(&self) -> Result<()> {
        if is_close(&self.squared_norm.get_or_init(|| self.inner(self)).clone()?, &S::one()) {
            Ok(())
        } else {
            Err(QuantumError::NotNormalized(self.norm()?))
        }
    }
}

pub(super) fn is_close<S: Scalar>(a: &S, b: &S) -> bool {
    match (a.to_complex(), b.to_complex()) {
        (Some(a), Some(b)) if S::ROUNDS => (a - b).norm() <= TOLERANCE,
        _ => a == b,
    }
}

pub(super) fn parse_bits(bits: &str, qubits: usize) -> Result<Vec<bool>> {
    let parsed: Option<Vec<bool>> =
        bits.chars().map(|bit| bit.to_digit(2).map(|bit| bit == 1)).collect();
    parsed.filter(|parsed| parsed.len() == qubits).ok_or_else(|| {
        QuantumError::Invalid(format!(
            "{bits:?} is not a string of {qubits} bits, one for each qubit"
        ))
    })
}
