//! A circuit as stretches of gates, between the steps that depend on chance.

use std::mem;
use std::str::FromStr;

use super::parser::{Condition, Instruction, Keyword, Source, parse};
use crate::eval::Limits;
use crate::quantum::{Operation, fuse};
use crate::scalar::Complex64;
use crate::syntax::ParseError;

/// A parsed OpenQASM 2 circuit. Make one with [`str::parse`].
#[derive(Clone, Debug)]
pub struct Program {
    pub(super) qubits: usize,
    pub(super) bits: usize,
    pub(super) steps: Vec<Step>,
    /// The qubit and bit of each measurement that can wait until the end.
    pub(super) readout: Vec<(usize, usize)>,
    /// Why the circuit has no one final state, if it has not.
    pub(super) needs_shots: Option<ParseError>,
    pub(super) limits: Limits,
}

#[derive(Clone, Debug)]
pub(super) enum Step {
    Gates(Vec<Operation<Complex64>>),
    /// Measures a qubit into a bit. Without a bit, it resets the qubit.
    Collapse(usize, Option<usize>),
    /// Skips so many steps unless the condition holds.
    Unless(Box<Condition>, usize),
}

impl Program {
    /// The number of qubits.
    pub fn qubits(&self) -> usize {
        self.qubits
    }

    /// The number of classical bits.
    pub fn bits(&self) -> usize {
        self.bits
    }

    /// Sets the limits of running it. A circuit ends, so by default only memory is limited.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }
}

impl FromStr for Program {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let Source { qubits, bits, mut instructions } = parse(text)?;
        drop_leading_resets(&mut instructions, qubits, bits);
        let readout = take_readout(&mut instructions, qubits, bits);
        let needs_shots = instructions.iter().find_map(keyword).map(|keyword| {
            let message = format!(
                "`{}` in mid-circuit leaves no single state to take amplitudes of: sample the circuit with `--shots`",
                &text[keyword.clone()]
            );
            ParseError::new(text, keyword.clone(), message)
        });
        Ok(Self {
            qubits,
            bits,
            steps: steps(instructions),
            readout,
            needs_shots,
            limits: Limits::new().with_fuel(u64::MAX),
        })
    }
}

fn keyword(instruction: &Instruction) -> Option<&Keyword> {
    match instruction {
        Instruction::Gate(_) => None,
        Instruction::Measure { keyword, .. }
        | Instruction::Reset { keyword, .. }
        | Instruction::If { keyword, .. } => Some(keyword),
    }
}

/// Marks the qubits that `instruction` may change, and the bits that it reads or writes.
fn mark(instruction: &Instruction, qubits: &mut [bool], bits: &mut [bool]) {
    match instruction {
        Instruction::Gate(gate) => gate.qubits().for_each(|qubit| qubits[qubit] = true),
        Instruction::Reset { qubit, .. } => qubits[*qubit] = true,
        Instruction::Measure { bit, .. } => bits[*bit] = true,
        Instruction::If { condition, body, .. } => {
            bits[condition.bits.clone()].fill(true);
            body.iter().for_each(|instruction| mark(instruction, qubits, bits));
        }
    }
}

/// Resetting a qubit that is still `|0⟩` does nothing.
fn drop_leading_resets(instructions: &mut Vec<Instruction>, qubits: usize, bits: usize) {
    let (mut changed, mut bits) = (vec![false; qubits], vec![false; bits]);
    instructions.retain(|instruction| {
        let is_idle = matches!(instruction, Instruction::Reset { qubit, .. } if !changed[*qubit]);
        if !is_idle {
            mark(instruction, &mut changed, &mut bits);
        }
        !is_idle
    });
}

/// Takes out the measurements whose qubit and bit nothing later depends on.
fn take_readout(
    instructions: &mut Vec<Instruction>,
    qubits: usize,
    bits: usize,
) -> Vec<(usize, usize)> {
    let (mut used_qubits, mut used_bits) = (vec![false; qubits], vec![false; bits]);
    let mut readout = Vec::new();
    instructions.reverse();
    instructions.retain(|instruction| match *instruction {
        Instruction::Measure { qubit, bit, .. } if !used_qubits[qubit] && !used_bits[bit] => {
            readout.push((qubit, bit));
            false
        }
        _ => {
            mark(instruction, &mut used_qubits, &mut used_bits);
            true
        }
    });
    instructions.reverse();
    readout.reverse();
    readout
}

fn steps(instructions: Vec<Instruction>) -> Vec<Step> {
    let (mut done, mut gates) = (Vec::new(), Vec::new());
    let stretch =
        |gates: &mut Vec<_>| (!gates.is_empty()).then(|| Step::Gates(fuse(mem::take(gates))));
    for instruction in instructions {
        let (step, body) = match instruction {
            Instruction::Gate(gate) => {
                gates.push(gate);
                continue;
            }
            Instruction::Measure { qubit, bit, .. } => {
                (Step::Collapse(qubit, Some(bit)), Vec::new())
            }
            Instruction::Reset { qubit, .. } => (Step::Collapse(qubit, None), Vec::new()),
            Instruction::If { condition, body, .. } => {
                let body = steps(body);
                (Step::Unless(condition, body.len()), body)
            }
        };
        done.extend(stretch(&mut gates).into_iter().chain([step]).chain(body));
    }
    done.extend(stretch(&mut gates));
    done
}
