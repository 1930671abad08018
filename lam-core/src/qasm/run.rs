//! Running a circuit, once for its amplitudes or many times for counts.
//!
//! `#[inline]` here leaves compiling the evaluator to the programs that run circuits.

use std::collections::BTreeMap;
use std::fmt;

use super::Program;
use super::parser::Condition;
use super::program::Step;
use crate::eval::Evaluation;
use crate::quantum::{Matrix, Operation, QuantumError, Runner, State, bit_string, sequence};
use crate::scalar::Complex64;
use crate::syntax::ParseError;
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

/// Shots that have had the same outcomes so far.
#[derive(Clone)]
struct Group {
    shots: usize,
    next_step: usize,
    register: Evaluation,
    bits: Vec<bool>,
}

impl Program {
    /// The circuit applied to `|0…0⟩`, as one term of λlin. Final measurements are left out.
    ///
    /// # Errors
    /// If the circuit measures, resets or branches before its end.
    #[inline]
    pub fn term(&self) -> Result<Term, QasmError> {
        Ok(Term::app(sequence(self.qubits, self.gates()?), Term::encode(&vec![false; self.qubits])))
    }

    /// The state before the final measurements.
    ///
    /// # Errors
    /// If the circuit measures, resets or branches before its end, or a limit is hit.
    #[inline]
    pub fn state(&self) -> Result<State, QasmError> {
        self.state_with_progress(|_| {})
    }

    /// [`state`](Self::state), telling `progress` now and then what fraction is done.
    ///
    /// # Errors
    /// As for [`state`](Self::state).
    pub fn state_with_progress(&self, mut progress: impl FnMut(f64)) -> Result<State, QasmError> {
        let (gates, mut done) = (self.gates()?, 0);
        let mut runner = Runner::new(self.qubits, self.limits.clone());
        let zeros = runner.zeros()?;
        let register = runner.run(gates, zeros, |batch| {
            done += batch;
            progress(done as f64 / gates.len() as f64);
        })?;
        Ok(register.try_into()?)
    }

    fn gates(&self) -> Result<&[Operation<Complex64>], QasmError> {
        match (&self.needs_shots, self.steps.first()) {
            (Some(place), _) => Err(QasmError::NeedsShots(place.clone())),
            (None, Some(Step::Gates(gates))) => Ok(gates),
            (None, _) => Ok(&[]),
        }
    }

    /// How often each value of the classical bits comes up in `shots` runs. A seed fixes the
    /// result.
    ///
    /// # Errors
    /// If there are no classical bits, or a limit is hit.
    #[inline]
    pub fn sample(&self, shots: usize, seed: u64) -> Result<BTreeMap<String, usize>, QasmError> {
        self.sample_with_progress(shots, seed, |_| {})
    }

    /// [`sample`](Self::sample), telling `progress` now and then what fraction is done.
    ///
    /// # Errors
    /// As for [`sample`](Self::sample).
    pub fn sample_with_progress(
        &self,
        shots: usize,
        seed: u64,
        mut progress: impl FnMut(f64),
    ) -> Result<BTreeMap<String, usize>, QasmError> {
        if self.bits == 0 {
            return Err(QasmError::NoBits);
        }
        State::<Complex64>::allow_shots(shots, self.qubits.max(self.bits))?;
        let (mut runner, mut rng) =
            (Runner::new(self.qubits, self.limits.clone()), fastrand::Rng::with_seed(seed));
        let mut groups = vec![Group {
            shots,
            next_step: 0,
            register: runner.zeros()?,
            bits: vec![false; self.bits],
        }];
        let (mut counts, mut done) = (BTreeMap::new(), 0.0);
        while let Some(mut group) = groups.pop() {
            let Some(step) = self.steps.get(group.next_step) else {
                State::try_from(group.register)?.draw(group.shots, &mut rng, |qubits| {
                    self.readout.iter().for_each(|&(qubit, bit)| group.bits[bit] = qubits[qubit]);
                    *counts.entry(bit_string(group.bits.iter().copied())).or_default() += 1;
                })?;
                continue;
            };
            let share = group.shots as f64 / shots.max(1) as f64 / self.steps.len() as f64;
            let mut advance = |steps: f64| {
                done += share * steps;
                progress(done);
            };
            group.next_step += 1;
            match step {
                Step::Gates(gates) => {
                    group.register = runner.run(gates, group.register, |batch| {
                        advance(batch as f64 / gates.len() as f64)
                    })?
                }
                Step::Unless(condition, length) => {
                    let skipped = if condition.holds(&group.bits) { 0 } else { *length };
                    group.next_step += skipped;
                    advance((1 + skipped) as f64);
                }
                Step::Collapse(qubit, bit) => {
                    groups.extend(group.collapse(*qubit, *bit, &mut runner, &mut rng)?);
                    advance(1.0);
                    continue;
                }
            }
            groups.push(group);
        }
        Ok(counts)
    }
}

impl Group {
    /// Draws `qubit` for each shot, and returns the groups for the values that came up.
    #[inline]
    fn collapse(
        self,
        qubit: usize,
        bit: Option<usize>,
        runner: &mut Runner<Complex64>,
        rng: &mut fastrand::Rng,
    ) -> Result<Vec<Self>, QuantumError> {
        let marginal = State::try_from(self.register.clone())?.marginal(&[qubit])?;
        let chances = ["0", "1"].map(|value| marginal.get(value).copied().unwrap_or(0.0));
        let ones =
            (0..self.shots).filter(|_| rng.f64() * (chances[0] + chances[1]) < chances[1]).count();
        let mut groups = Vec::new();
        for (value, shots) in
            [self.shots - ones, ones].into_iter().enumerate().filter(|&(_, shots)| shots > 0)
        {
            let entry = (if bit.is_some() { value } else { 0 }, value);
            let projector = Matrix::from_fn(2, |row, column| {
                (f64::from((row, column) == entry) / chances[value].sqrt()).into()
            });
            let register = runner.run(
                &[Operation::new(projector, [], [qubit])],
                self.register.clone(),
                |_| {},
            )?;
            let mut group = Self { shots, register, ..self.clone() };
            bit.into_iter().for_each(|bit| group.bits[bit] = value == 1);
            groups.push(group);
        }
        Ok(groups)
    }
}

impl Condition {
    fn holds(&self, bits: &[bool]) -> bool {
        let own = &bits[self.bits.clone()];
        self.value.bits() <= own.len() as u64
            && own.iter().zip(0..).all(|(&bit, place)| self.value.bit(place) == bit)
    }
}
