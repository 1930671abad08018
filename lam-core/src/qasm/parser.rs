//! OpenQASM statements to a flat list of instructions.

use std::ops::Range;
use std::path::Path;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::expression::Formals;
use super::gates::{Call, Effect, Gates, Wires, distinct};
use super::include::{Includes, Read};
use super::lexer::{Kind, Lexer, Token};
use super::{MAX_BITS, MAX_OPERATIONS, Parsed};
use crate::quantum::{MAX_QUBITS, Operation};
use crate::scalar::Complex64;
use crate::stack::grow;

const VERSION_THREE: &str = "OpenQASM 3 is not supported: export the circuit as OpenQASM 2";

/// The bytes of a keyword in the circuit's own text, or of the name of the file that has it.
pub(super) type Keyword = Range<usize>;

pub(super) enum Instruction {
    Gates(Vec<Operation<Complex64>>),
    Measure { qubit: usize, bit: usize, keyword: Keyword },
    Reset { qubit: usize, keyword: Keyword },
    If { condition: Box<Condition>, body: Vec<Instruction>, keyword: Keyword },
}

/// Whether `bits`, read with the first as the lowest, have `value`.
#[derive(Clone, Debug)]
pub(super) struct Condition {
    pub(super) bits: Range<usize>,
    pub(super) value: BigUint,
}

pub(super) struct Source {
    pub(super) qubits: usize,
    pub(super) bits: usize,
    pub(super) instructions: Vec<Instruction>,
    /// The product of the global phases, which commute with everything.
    pub(super) phase: Complex64,
}

#[derive(Clone, Copy, PartialEq)]
enum Wire {
    Qubit,
    Bit,
}

/// Wires, and whether they were named as a whole register.
struct Operand {
    wires: Range<usize>,
    is_register: bool,
}

impl Operand {
    fn one(wire: usize) -> Self {
        Self { wires: wire..wire + 1, is_register: false }
    }

    /// Its wire in repetition `number` of a statement.
    fn wire(&self, number: usize) -> usize {
        self.wires.start + if self.is_register { number } else { 0 }
    }
}

#[derive(Default)]
struct Registers {
    by_name: FxHashMap<Box<str>, (Wire, Range<usize>)>,
    /// The qubits, and the classical bits.
    counts: [usize; 2],
}

pub(super) fn parse(text: &str, path: &Path, read: Read) -> Parsed<Source> {
    let mut shared = Shared {
        gates: Gates::builtin(),
        registers: Registers::default(),
        includes: Includes::new(path, read),
        size: 0,
        phase: Complex64::ONE,
    };
    let mut parser = Parser { lexer: Lexer::new(text)?, shared: &mut shared };
    let mut instructions = Vec::new();
    parser.file(&mut instructions).map_err(|error| parser.shared.includes.locate(*error, text))?;
    match parser.shared.registers.counts {
        [0, _] => parser.lexer.expected("a quantum register, such as `qreg q[2];`"),
        [qubits, bits] => {
            Ok(Source { qubits, bits, instructions, phase: shared.phase / shared.phase.norm() })
        }
    }
}

/// What the files of a circuit have in common.
struct Shared<'r> {
    gates: Gates,
    registers: Registers,
    includes: Includes<'r>,
    /// The operations so far.
    size: u64,
    phase: Complex64,
}

/// The parser of one file.
struct Parser<'t, 'r> {
    lexer: Lexer<'t>,
    shared: &'t mut Shared<'r>,
}

impl<'t> Parser<'t, '_> {
    fn file(&mut self, out: &mut Vec<Instruction>) -> Parsed<()> {
        while self.lexer.next.kind != Kind::End {
            self.statement(out)?;
        }
        Ok(())
    }

    fn statement(&mut self, out: &mut Vec<Instruction>) -> Parsed<()> {
        if self.lexer.take(";")? {
            return Ok(());
        }
        let word = self.lexer.expect_kind(Kind::Word, "a statement")?;
        let is_declaration = self.lexer.is_at("[") || self.shared.registers.counts == [0; 2];
        match word.text {
            "OPENQASM" => self.version()?,
            "qubit" | "bit" | "input" | "const" | "def" if is_declaration => {
                return self.lexer.error(word, VERSION_THREE);
            }
            "include" => self.include(out)?,
            "qreg" => self.shared.registers.declare(&mut self.lexer, Wire::Qubit)?,
            "creg" => self.shared.registers.declare(&mut self.lexer, Wire::Bit)?,
            "gate" | "opaque" => {
                return self.shared.gates.define(&mut self.lexer, word.text == "opaque");
            }
            "barrier" => drop(
                self.lexer
                    .optional_list(|lexer| self.shared.registers.operand(lexer, Wire::Qubit))?,
            ),
            "if" => out.push(self.conditional(word)?),
            _ => self.operation(word, out)?,
        }
        self.lexer.expect(";")
    }

    fn version(&mut self) -> Parsed<()> {
        let version = self.lexer.expect_kind(Kind::Number, "the version, `2.0`")?;
        match version.text.split('.').next() {
            Some("2") => Ok(()),
            Some("3") => self.lexer.error(version, VERSION_THREE),
            _ => self
                .lexer
                .error(version, format!("OpenQASM {} is not supported, only 2.0", version.text)),
        }
    }

    fn include(&mut self, out: &mut Vec<Instruction>) -> Parsed<()> {
        let file = self.lexer.expect_kind(Kind::Text, "a file name in quotes")?;
        let text = match file.text {
            "qelib1.inc" => return Ok(()),
            "stdgates.inc" => Err(VERSION_THREE.to_owned()),
            name => self.shared.includes.enter(name, file.span()),
        };
        let text = text.or_else(|why| {
            self.lexer.error(file, format!("cannot include \"{}\": {why}", file.text))
        })?;
        grow(|| Parser { lexer: Lexer::new(&text)?, shared: self.shared }.file(out))?;
        self.shared.includes.leave();
        Ok(())
    }

    fn conditional(&mut self, keyword: Token) -> Parsed<Instruction> {
        self.lexer.expect("(")?;
        let bits = self.shared.registers.operand(&mut self.lexer, Wire::Bit)?.wires;
        self.lexer.expect("==")?;
        let number = self.lexer.expect_kind(Kind::Number, "a whole number")?;
        let value = (number.text.len() <= MAX_BITS).then(|| number.text.parse().ok()).flatten();
        let value = value.map_or_else(
            || self.lexer.error(number, "expected a whole number that a register can hold"),
            Ok,
        )?;
        self.lexer.expect(")")?;
        self.count(keyword, (bits.len() / 64) as u64)?;
        let (word, mut body) =
            (self.lexer.expect_kind(Kind::Word, "a gate, `measure` or `reset`")?, Vec::new());
        self.operation(word, &mut body)?;
        Ok(Instruction::If {
            condition: Box::new(Condition { bits, value }),
            body,
            keyword: self.shared.includes.place(keyword.span()),
        })
    }

    fn operation(&mut self, word: Token<'t>, out: &mut Vec<Instruction>) -> Parsed<()> {
        let registers = &self.shared.registers;
        let qubits = |lexer: &mut Lexer| registers.operand(lexer, Wire::Qubit);
        match word.text {
            "measure" => {
                let source = qubits(&mut self.lexer)?;
                self.lexer.expect("->")?;
                let operands = [source, registers.operand(&mut self.lexer, Wire::Bit)?];
                if operands[0].wires.len() != operands[1].wires.len() {
                    return self.lexer.error(word, "`measure` needs as many bits as qubits");
                }
                for number in 0..self.repetitions(word, &operands, 1)? {
                    let (qubit, bit) = (operands[0].wire(number), operands[1].wire(number));
                    let keyword = self.shared.includes.place(word.span());
                    out.push(Instruction::Measure { qubit, bit, keyword });
                }
            }
            "reset" => {
                let operands = [qubits(&mut self.lexer)?];
                for number in 0..self.repetitions(word, &operands, 1)? {
                    let keyword = self.shared.includes.place(word.span());
                    out.push(Instruction::Reset { qubit: operands[0].wire(number), keyword });
                }
            }
            _ => {
                let call =
                    self.shared.gates.call(&mut self.lexer, word, &Formals::default(), qubits)?;
                self.gate(word, &call, out)?;
            }
        }
        Ok(())
    }

    fn gate(
        &mut self,
        word: Token,
        call: &Call<Operand>,
        out: &mut Vec<Instruction>,
    ) -> Parsed<()> {
        let operands = if self.shared.gates.is_global(call) { &[] } else { &*call.operands };
        for number in 0..self.repetitions(word, operands, self.shared.gates.size(call))? {
            let mut qubits = Wires::new();
            for operand in operands {
                qubits.push(operand.wire(number));
            }
            distinct(&self.lexer, word, &qubits)?;
            let mut emit = |effect| match (effect, out.last_mut()) {
                (Effect::Gate(gate), Some(Instruction::Gates(gates))) => gates.push(gate),
                (Effect::Gate(gate), _) => out.push(Instruction::Gates(vec![gate])),
                (Effect::Factor(factor), _) => self.shared.phase *= factor,
            };
            let expanded = self.shared.gates.expand(call, &[], &qubits, &mut emit);
            expanded.or_else(|message| self.lexer.error(word, message))?;
        }
        Ok(())
    }

    /// How often a statement is repeated for the wires of whole registers. Each time counts for
    /// `size` operations.
    fn repetitions(&mut self, word: Token, operands: &[Operand], size: u64) -> Parsed<usize> {
        let mut length = None;
        for Operand { wires, is_register } in operands {
            if *is_register && *length.get_or_insert(wires.len()) != wires.len() {
                let message = format!("the registers given to `{}` differ in size", word.text);
                return self.lexer.error(word, message);
            }
        }
        let length = length.unwrap_or(1);
        self.count(word, size.saturating_mul(length as u64)).map(|()| length)
    }

    fn count(&mut self, word: Token, operations: u64) -> Parsed<()> {
        self.shared.size = self.shared.size.saturating_add(operations);
        if self.shared.size > MAX_OPERATIONS {
            return self.lexer.error(
                word,
                format!("the circuit expands to more gates than the limit of {MAX_OPERATIONS}"),
            );
        }
        Ok(())
    }
}

impl Registers {
    fn declare(&mut self, lexer: &mut Lexer, wire: Wire) -> Parsed<()> {
        let name = lexer.expect_kind(Kind::Word, "the register's name")?;
        let (token, size) = lexer.index()?;
        let (limit, what) =
            if wire == Wire::Qubit { (MAX_QUBITS, "qubits") } else { (MAX_BITS, "classical bits") };
        let count = &mut self.counts[wire as usize];
        if size > limit - *count {
            return lexer
                .error(token, format!("the circuit has more {what} than the limit of {limit}"));
        }
        if self.by_name.insert(name.text.into(), (wire, *count..*count + size)).is_some() {
            return lexer.error(name, format!("the register `{}` is already declared", name.text));
        }
        *count += size;
        Ok(())
    }

    /// Nearly every operand is written like `q[12]`, and is read in one go.
    fn operand(&self, lexer: &mut Lexer, wanted: Wire) -> Parsed<Operand> {
        if lexer.next.kind == Kind::Word
            && let Some((number, end)) = lexer.peek_index()
            && let Some((wire, wires)) = self.by_name.get(lexer.next.text)
            && *wire == wanted
            && number < wires.len()
        {
            lexer.skip_index(end)?;
            return Ok(Operand::one(wires.start + number));
        }
        self.any_operand(lexer, wanted)
    }

    fn any_operand(&self, lexer: &mut Lexer, wanted: Wire) -> Parsed<Operand> {
        let (what, keyword) = if wanted == Wire::Qubit {
            ("a quantum register", "qreg")
        } else {
            ("a classical register", "creg")
        };
        let name = lexer.expect_kind(Kind::Word, what)?;
        let Some((_, wires)) = self.by_name.get(name.text).filter(|(wire, _)| *wire == wanted)
        else {
            return lexer.error(
                name,
                format!("`{}` is not {what}: one is declared with `{keyword}`", name.text),
            );
        };
        if !lexer.is_at("[") {
            return Ok(Operand { wires: wires.clone(), is_register: true });
        }
        match lexer.index()? {
            (_, number) if number < wires.len() => Ok(Operand::one(wires.start + number)),
            (token, _) => lexer.error(
                token,
                format!(
                    "index {} is out of range: `{}` has size {}",
                    token.text,
                    name.text,
                    wires.len()
                ),
            ),
        }
    }
}
