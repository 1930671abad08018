//! A circuit as stretches of gates, between the steps that depend on chance.

use std::path::Path;
use std::str::FromStr;
use std::{io, mem};

use super::include::Read;
use super::parser::{Condition, Instruction, Keyword, Source, parse};
use crate::eval::Limits;
use crate::parse::ParseError;
use crate::quantum::{Matrix, Operation};
use crate::scalar::Complex64;

/// A parsed OpenQASM 2 circuit. Make one with [`str::parse`], which opens no files, or with
/// [`parse_with_includes`](Self::parse_with_includes).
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
    /// Parses `text`, and asks `read` for each file that it includes: first beside the including
    /// file, and then, if that is not found, by its name alone. `path` is where `text` came from.
    ///
    /// ```
    /// use lam::qasm::Program;
    ///
    /// let text = r#"include "mine.inc"; qreg q[1]; flip q;"#;
    /// // For files on disk, pass `|path| std::fs::read_to_string(path)`.
    /// let program = Program::parse_with_includes(text, "circuits/main.qasm", |path| {
    ///     assert_eq!(path, std::path::Path::new("circuits/mine.inc"));
    ///     Ok("gate flip a { x a; }".to_owned())
    /// })?;
    /// assert_eq!(program.state()?.to_string(), "|1⟩");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// At the first mistake. One in an included file is placed at the `include` in `text`, and its
    /// message names that file and the line there.
    pub fn parse_with_includes(
        text: &str,
        path: impl AsRef<Path>,
        mut read: impl FnMut(&Path) -> io::Result<String>,
    ) -> Result<Self, ParseError> {
        program(text, path.as_ref(), &mut read)
    }

    /// The number of qubits.
    pub fn qubits(&self) -> usize {
        self.qubits
    }

    /// The number of classical bits.
    pub fn bits(&self) -> usize {
        self.bits
    }

    /// Whether it has a `measure`. Without one, its classical bits stay 0.
    pub fn measures(&self) -> bool {
        !self.readout.is_empty()
            || self.steps.iter().any(|step| matches!(step, Step::Collapse(_, Some(_))))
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
        let refusal =
            "only \"qelib1.inc\" is built in; for files, use `Program::parse_with_includes`";
        program(text, Path::new(""), &mut |_| Err(io::Error::other(refusal)))
    }
}

fn program(text: &str, path: &Path, read: Read) -> Result<Program, ParseError> {
    let Source { qubits, bits, mut instructions, phase } =
        parse(text, path, read).map_err(|error| *error)?;
    drop_leading_resets(&mut instructions, qubits, bits);
    let readout = take_readout(&mut instructions, qubits, bits);
    let needs_shots = instructions.iter().find_map(keyword).map(|(word, place)| {
        let message = format!(
            "`{word}` in mid-circuit leaves no single state to take amplitudes of: sample the circuit with `--shots`"
        );
        ParseError::new(text, place.clone(), message)
    });
    if phase != Complex64::ONE {
        let everywhere = Operation::controlled(Matrix::diagonal(vec![phase; 2]), &[], &[0]);
        instructions.insert(0, Instruction::Gates(vec![everywhere]));
    }
    Ok(Program {
        qubits,
        bits,
        steps: steps(instructions),
        readout,
        needs_shots,
        limits: Limits::new().with_fuel(u64::MAX),
    })
}

fn keyword(instruction: &Instruction) -> Option<(&str, &Keyword)> {
    match instruction {
        Instruction::Gates(_) => None,
        Instruction::Measure { keyword, .. } => Some(("measure", keyword)),
        Instruction::Reset { keyword, .. } => Some(("reset", keyword)),
        Instruction::If { keyword, .. } => Some(("if", keyword)),
    }
}

/// Marks the qubits that `instruction` may change, and the bits that it reads or writes.
fn mark(instruction: &Instruction, qubits: &mut [bool], bits: &mut [bool]) {
    match instruction {
        Instruction::Gates(gates) => {
            for gate in gates {
                gate.qubits().for_each(|qubit| qubits[qubit] = true);
            }
        }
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
    if !instructions.iter().any(|instruction| matches!(instruction, Instruction::Reset { .. })) {
        return;
    }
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
    let stretch = |gates: &mut Vec<_>| (!gates.is_empty()).then(|| Step::Gates(mem::take(gates)));
    for instruction in instructions {
        let (step, body) = match instruction {
            Instruction::Gates(mut more) => {
                if gates.is_empty() {
                    mem::swap(&mut gates, &mut more);
                }
                gates.append(&mut more);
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
