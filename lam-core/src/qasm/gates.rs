//! Gate definitions, and their expansion into built-in gates.

use std::borrow::Cow;
use std::cell::OnceCell;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Parsed;
use super::expression::{Expression, Formals};
use super::lexer::{Kind, Lexer, List, Token};
use super::library::{Builtin, builtins};
use crate::parse::suggestion;
use crate::quantum::{Matrix, Operation};
use crate::scalar::{Complex64, phase};
use crate::stack::grow;

/// So many operands and parts of expressions count as one more operation against the limit.
const ITEMS_AN_OPERATION: usize = 64;

/// The words that start a statement other than a gate.
const KEYWORDS: [&str; 10] =
    ["OPENQASM", "include", "qreg", "creg", "gate", "opaque", "barrier", "if", "measure", "reset"];

pub(super) type Wires = SmallVec<[usize; 4]>;

struct Definition {
    name: Cow<'static, str>,
    parameters: usize,
    /// `None` for a gate that takes any number.
    qubits: Option<usize>,
    body: Body,
    /// The calls that one use expands to, itself included.
    size: u64,
}

enum Body {
    /// With the matrix that all its uses share, if it has no parameters.
    Builtin(Builtin, OnceCell<Matrix>),
    Calls(Vec<Call<usize>>),
    Opaque,
    /// `gphase(θ)`, which multiplies the state by e^(-iθ).
    GlobalPhase,
}

/// What a call expands to.
pub(super) enum Effect {
    Gate(Operation<Complex64>),
    Factor(Complex64),
}

/// A gate with its parameters and operands.
pub(super) struct Call<Operand> {
    gate: usize,
    parameters: List<Expression>,
    pub(super) operands: List<Operand>,
}

pub(super) struct Gates {
    definitions: Vec<Definition>,
    by_name: FxHashMap<Cow<'static, str>, usize>,
}

impl Gates {
    pub(super) fn builtin() -> Self {
        let mut gates = Self { definitions: Vec::new(), by_name: FxHashMap::default() };
        let mut add = |name: &'static str, parameters, qubits, body| {
            gates.add(Definition { name: name.into(), parameters, qubits, body, size: 1 });
        };
        for (name, builtin) in builtins() {
            let qubits = builtin.controls.map(|controls| controls + builtin.targets);
            add(name, builtin.parameters, qubits, Body::Builtin(builtin, OnceCell::new()));
        }
        add("gphase", 1, None, Body::GlobalPhase);
        gates
    }

    fn add(&mut self, definition: Definition) {
        self.by_name.insert(definition.name.clone(), self.definitions.len());
        self.definitions.push(definition);
    }

    /// Reads what follows `gate` or `opaque`. A file's own gate replaces a built-in one of its
    /// name. An opaque one that fits the built-in only declares it.
    pub(super) fn define(&mut self, lexer: &mut Lexer, is_opaque: bool) -> Parsed<()> {
        let name = lexer.expect_kind(Kind::Word, "the gate's name")?;
        if KEYWORDS.contains(&name.text) {
            return lexer
                .error(name, format!("`{}` is a keyword, and cannot name a gate", name.text));
        }
        let known = self.by_name.get(name.text).map(|&gate| &self.definitions[gate]);
        if known.is_some_and(|known| matches!(known.body, Body::Calls(_) | Body::Opaque)) {
            return lexer.error(name, format!("the gate `{}` is already defined", name.text));
        }
        let parameters =
            lexer.parenthesized(|lexer| lexer.expect_kind(Kind::Word, "a parameter's name"))?;
        let qubits = lexer.list(|lexer| lexer.expect_kind(Kind::Word, "a qubit's name"))?;
        let (parameters, qubits) = (formals(lexer, &parameters)?, formals(lexer, &qubits)?);
        let (body, size) = if is_opaque {
            lexer.expect(";")?;
            if known.is_some_and(|known| {
                known.parameters == parameters.len()
                    && known.qubits.is_none_or(|count| count == qubits.len())
            }) {
                return Ok(());
            }
            (Body::Opaque, 1)
        } else {
            let calls = self.body(lexer, &parameters, &qubits)?;
            let size = calls.iter().map(|call| self.size(call)).fold(1, u64::saturating_add);
            (Body::Calls(calls), size)
        };
        self.add(Definition {
            name: name.text.to_owned().into(),
            parameters: parameters.len(),
            qubits: Some(qubits.len()),
            body,
            size,
        });
        Ok(())
    }

    fn body(
        &self,
        lexer: &mut Lexer,
        parameters: &Formals,
        qubits: &Formals,
    ) -> Parsed<Vec<Call<usize>>> {
        let operand = |lexer: &mut Lexer| {
            let name = lexer.expect_kind(Kind::Word, "a qubit's name")?;
            if lexer.is_at("[") {
                return lexer.error(name, "a gate's body names its own qubits, without an index");
            }
            qubits.get(name.text).map_or_else(
                || lexer.error(name, format!("this gate has no qubit `{}`", name.text)),
                |&qubit| Ok(qubit),
            )
        };
        let mut calls = Vec::new();
        lexer.expect("{")?;
        while !lexer.take("}")? {
            if lexer.take(";")? {
                continue;
            }
            let name = lexer.expect_kind(Kind::Word, "a gate or `}`")?;
            if name.text == "barrier" {
                lexer.optional_list(operand)?;
            } else if KEYWORDS.contains(&name.text) {
                let rule = "cannot stand in a gate's body, which holds only gates and barriers";
                return lexer.error(name, format!("`{}` {rule}: put it after the `}}`", name.text));
            } else {
                let call = self.call(lexer, name, parameters, operand)?;
                distinct(lexer, name, &call.operands)?;
                calls.push(call);
            }
            lexer.expect(";")?;
        }
        Ok(calls)
    }

    /// Reads the parameters and operands after the name of a gate.
    pub(super) fn call<'t, Operand>(
        &self,
        lexer: &mut Lexer<'t>,
        name: Token,
        formals: &Formals,
        operand: impl FnMut(&mut Lexer<'t>) -> Parsed<Operand>,
    ) -> Parsed<Call<Operand>> {
        let Some(&gate) = self.by_name.get(name.text) else {
            if KEYWORDS.contains(&name.text) {
                return lexer.error(name, format!("expected a gate, found `{}`", name.text));
            }
            let advice = suggestion(name.text, self.by_name.keys().map(|name| &**name));
            let advice = advice.unwrap_or_else(|| "define it before this line".to_owned());
            return lexer.error(name, format!("unknown gate `{}`: {advice}", name.text));
        };
        let parameters = lexer.parenthesized(|lexer| Expression::parse(lexer, formals))?;
        let definition = &self.definitions[gate];
        let operands = match definition.body {
            Body::GlobalPhase => lexer.optional_list(operand)?,
            _ => lexer.list(operand)?,
        };
        for (what, needed, given) in [
            ("parameter", definition.parameters, parameters.len()),
            ("qubit", definition.qubits.unwrap_or(operands.len()), operands.len()),
        ] {
            if needed != given {
                let plural = if needed == 1 { "" } else { "s" };
                let hint = if what == "parameter" && given > needed {
                    "; a decimal comma must be a point"
                } else {
                    ""
                };
                return lexer.error(
                    name,
                    format!("`{}` takes {needed} {what}{plural}, not {given}{hint}", name.text),
                );
            }
        }
        Ok(Call { gate, parameters, operands })
    }

    /// Whether `call` acts once, whatever registers it is given.
    pub(super) fn is_global<Operand>(&self, call: &Call<Operand>) -> bool {
        matches!(self.definitions[call.gate].body, Body::GlobalPhase)
    }

    /// What `call` counts for against the limit on operations.
    pub(super) fn size<Operand>(&self, call: &Call<Operand>) -> u64 {
        let items =
            call.operands.len() + call.parameters.iter().map(Expression::size).sum::<usize>();
        self.definitions[call.gate].size.saturating_add((items / ITEMS_AN_OPERATION) as u64)
    }

    /// Gives `emit` the effects of `call` on `qubits`. `outer` are the enclosing gate's
    /// parameters.
    pub(super) fn expand<Operand>(
        &self,
        call: &Call<Operand>,
        outer: &[f64],
        qubits: &[usize],
        emit: &mut impl FnMut(Effect),
    ) -> Result<(), String> {
        let Definition { name, body, .. } = &self.definitions[call.gate];
        let mut values = SmallVec::<[f64; 4]>::new();
        for parameter in &call.parameters {
            values.push(
                parameter
                    .value(outer)
                    .map_err(|fault| format!("a parameter of `{name}` {fault}"))?,
            );
        }
        match body {
            Body::Opaque => {
                Err(format!("the opaque gate `{name}` has no definition, so it cannot be run"))
            }
            Body::GlobalPhase => {
                emit(Effect::Factor(phase(-values[0])));
                Ok(())
            }
            Body::Builtin(builtin, shared) => {
                let make = || (builtin.matrix)(&values);
                let matrix =
                    if values.is_empty() { shared.get_or_init(make).clone() } else { make() };
                let (controls, targets) = qubits.split_at(qubits.len() - builtin.targets);
                emit(Effect::Gate(Operation::controlled(matrix, controls, targets)));
                Ok(())
            }
            Body::Calls(calls) => calls.iter().try_for_each(|call| {
                let qubits: Wires = call.operands.iter().map(|&operand| qubits[operand]).collect();
                grow(|| self.expand(call, &values, &qubits, emit))
            }),
        }
    }
}

fn formals<'t>(lexer: &Lexer, names: &[Token<'t>]) -> Parsed<Formals<'t>> {
    let mut formals = Formals::default();
    match names.iter().find(|name| formals.insert(name.text, formals.len()).is_some()) {
        Some(&name) => lexer.error(name, format!("`{}` is declared twice", name.text)),
        None => Ok(formals),
    }
}

pub(super) fn distinct(lexer: &Lexer, gate: Token, qubits: &[usize]) -> Parsed<()> {
    let has_twins = match *qubits {
        [] | [_] => false,
        [a, b] => a == b,
        [a, b, c] => a == b || a == c || b == c,
        _ => {
            let mut sorted = Wires::from_slice(qubits);
            sorted.sort_unstable();
            sorted.windows(2).any(|pair| pair[0] == pair[1])
        }
    };
    if has_twins {
        return lexer.error(gate, format!("`{}` is given the same qubit twice", gate.text));
    }
    Ok(())
}
