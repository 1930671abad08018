//! A circuit that does not depend on chance: its term and its state.
//!
//! `#[inline]` here leaves compiling the evaluator to the programs that run circuits.

use std::cell::RefCell;
use std::fmt;

use super::Program;
use super::program::Step;
use crate::eval::EvalError;
use crate::parse::ParseError;
use crate::quantum::{Gate, LazyState, Operation, QuantumError, State, run, sequence, source};
use crate::scalar::{Charset, Complex64};
use crate::term::Term;

/// Why a circuit gave no result.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum QasmError {
    /// A state was asked of a circuit that measures, resets or branches at this place.
    NeedsShots(ParseError),
    /// Counts were asked of a circuit without classical bits.
    NoBits,
    /// A limit was hit.
    Run(QuantumError),
}

impl fmt::Display for QasmError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NeedsShots(error) => error.fmt(f),
            Self::NoBits => f.write_str(
                "the circuit has no classical bits to count: add a `creg`, and `measure` into it",
            ),
            Self::Run(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for QasmError {}

impl From<QuantumError> for QasmError {
    fn from(error: QuantumError) -> Self {
        Self::Run(error)
    }
}

impl Program {
    /// The circuit applied to `|0…0⟩`, as one term of λlin. Final measurements are left out.
    ///
    /// # Errors
    /// If the circuit measures, resets or branches before its end.
    pub fn term(&self) -> Result<Term, QasmError> {
        Ok(Term::app(sequence(self.qubits, self.gates()?), Term::encode(&vec![false; self.qubits])))
    }

    /// The text of [`term`](Self::term), with a line for each gate.
    ///
    /// # Errors
    /// As for [`term`](Self::term).
    pub fn to_text(&self, charset: Charset) -> Result<String, QasmError> {
        let named = [("X", Gate::X), ("Y", Gate::Y), ("Z", Gate::Z), ("S", Gate::S)];
        let standard = named.map(|(name, gate)| Ok((name, gate.term()?)));
        let standard = standard.into_iter().collect::<Result<Vec<_>, QuantumError>>()?;
        let circuit = source(self.qubits, self.gates()?, &standard, charset);
        let circuit = circuit.map_err(|error| QuantumError::from(EvalError::from(error)))?;
        let close = if charset == Charset::Ascii { '>' } else { '⟩' };
        Ok(format!("use quantum;\n{circuit}circuit |{}{close}", "0".repeat(self.qubits)))
    }

    /// The state before the final measurements.
    ///
    /// # Errors
    /// If the circuit measures, resets or branches before its end, or a limit is hit.
    pub fn state(&self) -> Result<State, QasmError> {
        self.state_with_progress(|_| {})
    }

    /// [`state`](Self::state), telling `progress` now and then what fraction is done.
    ///
    /// # Errors
    /// As for [`state`](Self::state).
    pub fn state_with_progress(&self, progress: impl FnMut(f64)) -> Result<State, QasmError> {
        let progress = RefCell::new(progress);
        Ok(run(self.qubits, self.gates()?, None, self.limits.clone(), &|done| {
            progress.borrow_mut()(done)
        })?)
    }

    /// The same state, for questions that do not need all of it.
    ///
    /// # Errors
    /// As for [`state`](Self::state).
    pub fn lazy_state(&self) -> Result<LazyState, QasmError> {
        Ok(LazyState::within(&self.term()?, self.limits.clone())?)
    }

    fn gates(&self) -> Result<&[Operation<Complex64>], QasmError> {
        match (&self.needs_shots, self.steps.first()) {
            (Some(place), _) => Err(QasmError::NeedsShots(place.clone())),
            (None, Some(Step::Gates(gates))) => Ok(gates),
            (None, _) => Ok(&[]),
        }
    }
}
