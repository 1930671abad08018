//! A list of gates that becomes one term.

use smallvec::SmallVec;

use super::compile::{Compiler, sequence};
use super::error::{distinct_within, width_within};
use super::fuse::fuse;
use super::{Gate, MAX_QUBITS, Matrix, QuantumError, Result, State};
use crate::eval::{Engine, Evaluation, Limits};
use crate::rewrite::System;
use crate::scalar::{Complex64, Scalar};
use crate::term::Term;

/// `matrix` on `targets`, where each control qubit has its value.
#[derive(Clone, Debug)]
pub(crate) struct Operation<S> {
    pub(super) matrix: Matrix<S>,
    pub(super) controls: SmallVec<[(usize, bool); 1]>,
    pub(super) targets: SmallVec<[usize; 2]>,
}

impl<S> Operation<S> {
    pub(crate) fn new(
        matrix: Matrix<S>,
        controls: impl IntoIterator<Item = (usize, bool)>,
        targets: impl IntoIterator<Item = usize>,
    ) -> Self {
        Self {
            matrix,
            controls: controls.into_iter().collect(),
            targets: targets.into_iter().collect(),
        }
    }

    pub(crate) fn qubits(&self) -> impl Iterator<Item = usize> {
        self.controls.iter().map(|&(qubit, _)| qubit).chain(self.targets.iter().copied())
    }
}

/// Builds the term of a circuit. The first mistake is kept, and reported when the circuit is used.
///
/// ```
/// use lam_core::quantum::{Circuit, State, ket};
/// use lam_core::{Exact, Term};
///
/// let gate: Term<Exact> = Circuit::over(3).h(2).cnot(2, 0).term()?;
/// let state = State::of(&Term::app(gate, ket("010")?))?;
/// assert_eq!(state.to_string(), "1/√2 * |010⟩ + 1/√2 * |111⟩");
/// # Ok::<(), lam_core::quantum::QuantumError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Circuit<S = Complex64> {
    qubits: usize,
    operations: Result<Vec<Operation<S>>>,
    standard: Vec<(Gate, Matrix<S>)>,
}

impl Circuit {
    /// An empty circuit with complex scalars.
    pub fn new(qubits: usize) -> Self {
        Self::over(qubits)
    }
}

macro_rules! shorthands {
    ($($method:ident $gate:ident($($qubit:ident),*);)*) => {$(
        #[doc = concat!("Appends [`Gate::", stringify!($gate), "`].")]
        pub fn $method(&mut self, $($qubit: usize),*) -> &mut Self {
            self.gate(Gate::$gate, &[$($qubit),*])
        }
    )*};
}

impl<S: Scalar> Circuit<S> {
    /// An empty circuit over any ring.
    pub fn over(qubits: usize) -> Self {
        let operations = width_within(MAX_QUBITS, qubits, "qubits").map(|()| Vec::new());
        Self { qubits, operations, standard: Vec::new() }
    }

    /// The width of the registers that it acts on.
    pub fn qubits(&self) -> usize {
        self.qubits
    }

    shorthands! {
        x X(qubit);
        y Y(qubit);
        z Z(qubit);
        h H(qubit);
        s S(qubit);
        t T(qubit);
        cnot Cnot(control, target);
        cz Cz(control, target);
        swap Swap(first, second);
        toffoli Toffoli(first_control, second_control, target);
    }

    /// Appends a standard gate on `qubits`.
    pub fn gate(&mut self, gate: Gate, qubits: &[usize]) -> &mut Self {
        let known = self
            .standard
            .iter()
            .find(|(known, _)| *known == gate)
            .map(|(_, matrix)| matrix.clone());
        let made = || gate.matrix().inspect(|matrix| self.standard.push((gate, matrix.clone())));
        let matrix = known.map_or_else(made, Ok);
        self.append(matrix.map(|matrix| Operation::new(matrix, [], qubits.iter().copied())))
    }

    /// Appends `matrix` on `targets`, in that order.
    pub fn apply(&mut self, matrix: &Matrix<S>, targets: &[usize]) -> &mut Self {
        self.controlled(&[], matrix, targets)
    }

    /// Appends `matrix` on `targets`, where all of `controls` are 1.
    pub fn controlled(
        &mut self,
        controls: &[usize],
        matrix: &Matrix<S>,
        targets: &[usize],
    ) -> &mut Self {
        let controls: Vec<_> = controls.iter().map(|&qubit| (qubit, true)).collect();
        self.conditioned(&controls, matrix, targets)
    }

    /// Appends `matrix` on `targets`, where each control qubit has the value given with it.
    pub fn conditioned(
        &mut self,
        controls: &[(usize, bool)],
        matrix: &Matrix<S>,
        targets: &[usize],
    ) -> &mut Self {
        self.append(Ok(Operation::new(
            matrix.clone(),
            controls.iter().copied(),
            targets.iter().copied(),
        )))
    }

    fn append(&mut self, operation: Result<Operation<S>>) -> &mut Self {
        let checked = operation.and_then(|operation| {
            distinct_within(self.qubits, operation.qubits())?;
            match (operation.matrix.qubits(), operation.targets.len()) {
                (needed, given) if needed == given => Ok(operation),
                (needed, given) => Err(QuantumError::Invalid(format!(
                    "a gate on {needed} qubits was given {given}"
                ))),
            }
        });
        match (&mut self.operations, checked) {
            (Ok(operations), Ok(operation)) => operations.push(operation),
            (Ok(_), Err(error)) => self.operations = Err(error),
            (Err(_), _) => {}
        }
        self
    }

    /// The circuit as one gate: a function on registers of its width.
    ///
    /// # Errors
    /// The first mistake made in building it.
    pub fn term(&self) -> Result<Term<S>> {
        Ok(sequence(self.qubits, &self.fused()?))
    }

    /// The state that the circuit makes of `|0…0⟩`. A circuit ends, so only memory is limited.
    ///
    /// # Errors
    /// The first mistake made in building it, or the memory limit.
    pub fn run(&self) -> Result<State<S>> {
        let operations = self.fused()?;
        let mut runner = Runner::new(self.qubits, Limits::new().with_fuel(u64::MAX));
        let zeros = runner.zeros()?;
        State::try_from(runner.run(&operations, zeros, |_| {})?)
    }

    fn fused(&self) -> Result<Vec<Operation<S>>> {
        Ok(fuse(self.operations.as_ref().map_err(Clone::clone)?.iter().cloned()))
    }
}

/// Evaluates the terms of operations on a register, some at a time.
pub(crate) struct Runner<S: Scalar> {
    qubits: usize,
    engine: Engine<S>,
    compiler: Compiler<S>,
}

impl<S: Scalar> Runner<S> {
    pub(crate) fn new(qubits: usize, limits: Limits) -> Self {
        Self { qubits, engine: Engine::new(System::Lin, limits), compiler: Compiler::new(qubits) }
    }

    pub(crate) fn zeros(&mut self) -> Result<Evaluation<S>> {
        Ok(self.engine.eval(&Term::encode(&vec![false; self.qubits]))?)
    }

    /// Tells `progress` how many operations each batch had. Batches grow while they are cheap,
    /// which shares more of the walk down the register.
    pub(crate) fn run(
        &mut self,
        mut operations: &[Operation<S>],
        mut register: Evaluation<S>,
        mut progress: impl FnMut(usize),
    ) -> Result<Evaluation<S>> {
        // A batch walks the whole register, so a wide one needs large batches.
        let (largest, cheap) = (self.qubits.max(1024), 20_000_000 + 2000 * self.qubits as u64);
        let mut size = self.qubits.max(64);
        while !operations.is_empty() {
            let batch;
            (batch, operations) = operations.split_at(size.min(operations.len()));
            let before = register.fuel_used();
            register = self.engine.eval_application(&self.compiler.sequence(batch), &register)?;
            let is_cheap = register.fuel_used().saturating_sub(before) < cheap;
            size = if is_cheap { (4 * size).min(largest) } else { size.div_ceil(2).max(8) };
            progress(batch.len());
        }
        Ok(register)
    }
}
