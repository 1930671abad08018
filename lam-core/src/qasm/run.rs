//! A circuit that does not depend on chance: its term and its state.

use std::cell::RefCell;

use super::error::QasmError;
use super::program::Program;
use super::steps::Step;
use crate::eval::EvalError;
use crate::quantum::{Gate, LazyState, Operation, QuantumError, State, run, sequence, source};
use crate::scalar::{Charset, Complex64};
use crate::term::Term;

impl Program {
    /// The circuit applied to `|0…0⟩`, as one term of λlin. Final measurements are left out.
    ///
    /// ```
    /// use lam::{Calculus, Lin, Term};
    ///
    /// let program: lam::qasm::Program = "qubit[2] q; x q[1];".parse()?;
    /// assert_eq!(Lin.eval(&program.term()?)?.to_term()?, Term::encode(&[false, true]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the circuit measures, resets or branches before its end.
    pub fn term(&self) -> Result<Term, QasmError> {
        Ok(Term::app(sequence(self.qubits, self.gates()?), Term::encode(&vec![false; self.qubits])))
    }

    /// The text of [`term`](Self::term), with a line for each gate.
    ///
    /// ```
    /// let program: lam::qasm::Program = "qubit[2] q; cx q[0], q[1];".parse()?;
    /// assert!(program.to_text(lam::Charset::Ascii)?.contains("let q1 = q0 X I q1 in"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
    /// ```
    /// let program: lam::qasm::Program = "qubit q; bit c; y q; c = measure q;".parse()?;
    /// assert_eq!(program.state()?.to_string(), "i * |1⟩");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
    /// ```
    /// let text = "qubit[60] q; h q[0]; for int k in [1:59] cx q[k - 1], q[k];";
    /// let state = text.parse::<lam::qasm::Program>()?.lazy_state()?;
    /// assert!((state.amplitude(&"1".repeat(60))?.norm_sqr() - 0.5).abs() < 1e-12);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`state`](Self::state).
    pub fn lazy_state(&self) -> Result<LazyState, QasmError> {
        Ok(LazyState::within(&self.term()?, self.limits.clone())?)
    }

    fn gates(&self) -> Result<&[Operation<Complex64>], QasmError> {
        if let Some(origin) = self.first_action() {
            let keyword = origin.keyword;
            let message = format!(
                "`{keyword}` in mid-circuit leaves no single state to take amplitudes of: sample the circuit"
            );
            return Err(QasmError::NeedsShots(self.error_at(origin, message)));
        }
        Ok(if let [Step::Gates(gates)] = &*self.steps { gates } else { &[] })
    }
}
