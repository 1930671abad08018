//! Gate definitions, and their expansion into built-in gates.

use rustc_hash::FxHashMap;

use super::Parsed;
use super::expression::{Expression, Formals};
use super::lexer::{Kind, Lexer, Token};
use super::library::{Builtin, builtins};
use crate::quantum::Operation;
use crate::scalar::Complex64;
use crate::stack::grow;
use crate::syntax::suggestion;

/// So many operands and parts of expressions count as one more operation against the limit.
const ITEMS_AN_OPERATION: usize = 64;

struct Definition<'t> {
    name: &'t str,
    parameters: usize,
    qubits: usize,
    body: Body,
    /// The calls that one use expands to, itself included.
    size: u64,
}

enum Body {
    Builtin(Builtin),
    Calls(Vec<Call<usize>>),
    Opaque,
}

/// A gate with its parameters and operands.
pub(super) struct Call<Operand> {
    gate: usize,
    parameters: Vec<Expression>,
    pub(super) operands: Vec<Operand>,
}

pub(super) struct Gates<'t> {
    definitions: Vec<Definition<'t>>,
    by_name: FxHashMap<&'t str, usize>,
}

impl<'t> Gates<'t> {
    pub(super) fn builtin() -> Self {
        let define = |(name, builtin): (_, Builtin)| {
            let Builtin { parameters, controls, targets, .. } = builtin;
            Definition {
                name,
                parameters,
                qubits: controls + targets,
                body: Body::Builtin(builtin),
                size: 1,
            }
        };
        let definitions: Vec<_> = builtins().map(define).collect();
        Self { by_name: definitions.iter().map(|gate| gate.name).zip(0..).collect(), definitions }
    }

    /// Reads what follows `gate` or `opaque`. A file's own gate replaces a built-in one of its
    /// name.
    pub(super) fn define(&mut self, lexer: &mut Lexer<'t>, is_opaque: bool) -> Parsed<()> {
        let name = lexer.expect_kind(Kind::Word, "the gate's name")?;
        if self
            .by_name
            .get(name.text)
            .is_some_and(|&gate| !matches!(self.definitions[gate].body, Body::Builtin(_)))
        {
            return lexer.error(name, format!("the gate `{}` is already defined", name.text));
        }
        let parameters =
            lexer.parenthesized(|lexer| lexer.expect_kind(Kind::Word, "a parameter's name"))?;
        let qubits = lexer.list(|lexer| lexer.expect_kind(Kind::Word, "a qubit's name"))?;
        let (parameters, qubits) = (formals(lexer, &parameters)?, formals(lexer, &qubits)?);
        let (body, size) = if is_opaque {
            lexer.expect(";")?;
            (Body::Opaque, 1)
        } else {
            let calls = self.body(lexer, &parameters, &qubits)?;
            let size = calls.iter().map(|call| self.size(call)).fold(1, u64::saturating_add);
            (Body::Calls(calls), size)
        };
        self.by_name.insert(name.text, self.definitions.len());
        self.definitions.push(Definition {
            name: name.text,
            parameters: parameters.len(),
            qubits: qubits.len(),
            body,
            size,
        });
        Ok(())
    }

    fn body(
        &self,
        lexer: &mut Lexer<'t>,
        parameters: &Formals,
        qubits: &Formals,
    ) -> Parsed<Vec<Call<usize>>> {
        let operand = |lexer: &mut Lexer| {
            let name = lexer.expect_kind(Kind::Word, "a qubit's name")?;
            qubits.get(name.text).map_or_else(
                || lexer.error(name, format!("this gate has no qubit `{}`", name.text)),
                |&qubit| Ok(qubit),
            )
        };
        let mut calls = Vec::new();
        lexer.expect("{")?;
        while !lexer.take("}")? {
            let name = lexer.expect_kind(Kind::Word, "a gate or `}`")?;
            if name.text == "barrier" {
                lexer.list(operand)?;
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
    pub(super) fn call<Operand>(
        &self,
        lexer: &mut Lexer<'t>,
        name: Token,
        formals: &Formals,
        operand: impl FnMut(&mut Lexer<'t>) -> Parsed<Operand>,
    ) -> Parsed<Call<Operand>> {
        let Some(&gate) = self.by_name.get(name.text) else {
            let advice = suggestion(name.text, self.by_name.keys().copied());
            let advice = advice.unwrap_or_else(|| "define it before this line".to_owned());
            return lexer.error(name, format!("unknown gate `{}`: {advice}", name.text));
        };
        let parameters = lexer.parenthesized(|lexer| Expression::parse(lexer, formals))?;
        let operands = lexer.list(operand)?;
        let definition = &self.definitions[gate];
        for (what, needed, given) in [
            ("parameter", definition.parameters, parameters.len()),
            ("qubit", definition.qubits, operands.len()),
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

    /// What `call` counts for against the limit on operations.
    pub(super) fn size<Operand>(&self, call: &Call<Operand>) -> u64 {
        let items =
            call.operands.len() + call.parameters.iter().map(Expression::size).sum::<usize>();
        self.definitions[call.gate].size.saturating_add((items / ITEMS_AN_OPERATION) as u64)
    }

    /// Gives `emit` the operations of `call` on `qubits`. `outer` are the enclosing gate's
    /// parameters.
    pub(super) fn expand<Operand>(
        &self,
        call: &Call<Operand>,
        outer: &[f64],
        qubits: &[usize],
        emit: &mut impl FnMut(Operation<Complex64>),
    ) -> Result<(), String> {
        let Definition { name, body, .. } = &self.definitions[call.gate];
        let values: Option<Vec<f64>> =
            call.parameters.iter().map(|parameter| parameter.value(outer)).collect();
        let values = values.ok_or_else(|| {
            format!("a parameter of `{name}` is not a finite number: does it divide by zero?")
        })?;
        match body {
            Body::Opaque => {
                Err(format!("the opaque gate `{name}` has no definition, so it cannot be run"))
            }
            Body::Builtin(builtin) => {
                let (controls, targets) = qubits.split_at(builtin.controls);
                emit(Operation::new(
                    (builtin.matrix)(&values),
                    controls.iter().map(|&qubit| (qubit, true)),
                    targets.iter().copied(),
                ));
                Ok(())
            }
            Body::Calls(calls) => calls.iter().try_for_each(|call| {
                let qubits: Vec<usize> =
                    call.operands.iter().map(|&operand| qubits[operand]).collect();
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
    let mut sorted = smallvec::SmallVec::<[usize; 4]>::from_slice(qubits);
    sorted.sort_unstable();
    if sorted.windows(2).any(|pair| pair[0] == pair[1]) {
        return lexer.error(gate, format!("`{}` is given the same qubit twice", gate.text));
    }
    Ok(())
}
