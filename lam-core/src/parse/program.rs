//! From tokens to all that is known of a source before a ring is chosen.

use super::lint::{Findings, Shape, lint};
use super::lower::{Calls, Meaning, lower};
use super::op::Op;
use super::parser::parse;
use super::scope::Names;
use super::token::{Fault, Token};
use super::tree::{Item, Signature};

/// What earlier texts have left in force.
#[derive(Default)]
pub struct Context<'a> {
    pub meanings: Names<'a, Meaning>,
    pub shapes: Names<'a, Shape>,
    pub is_closed: bool,
    pub needs_term: bool,
    pub wants_warnings: bool,
}

/// A source as constructor calls. It may have mistakes: check it in a ring before using it.
#[derive(Debug)]
pub struct Program<'a> {
    pub calls: Calls<'a>,
    pub shapes: Names<'a, Shape>,
    pub has_sugar: bool,
    pub has_numerals: bool,
    /// The first mistake that does not depend on the ring.
    pub fault: Option<Fault>,
    /// The signature of the whole term.
    pub signature: Option<Signature>,
    /// Likely mistakes, in the order of the text.
    pub warnings: Vec<Fault>,
}

/// The program of `tokens`, which must end in a term.
pub fn compile(tokens: &[Token]) -> Program<'_> {
    Program::new(tokens, Context { needs_term: true, wants_warnings: true, ..Context::default() })
}

impl<'a> Program<'a> {
    pub fn new(tokens: &'a [Token], context: Context<'a>) -> Self {
        let source = parse(tokens, context.needs_term);
        let is_signed =
            |item: &Item| matches!(item, Item::Definition(_, term) if term.signature.is_some());
        let findings = match context.wants_warnings || source.items.iter().any(is_signed) {
            true => lint(&source, tokens, context.shapes),
            false => Findings::default(),
        };
        let (calls, lowering) = lower(&source, tokens, context.meanings, context.is_closed);
        let mut fault = None;
        for found in [source.fault, lowering, findings.error].into_iter().flatten() {
            found.keep_if_first(&mut fault);
        }
        Self {
            calls,
            shapes: findings.shapes,
            has_sugar: source.has_sugar,
            has_numerals: source.has_numerals,
            fault,
            signature: source.term.and_then(|term| Some(term.signature?.0)),
            warnings: findings.warnings,
        }
    }

    /// The calls, in which an operand is the index of an earlier call.
    pub fn ops(&self) -> &[Op<'a>] {
        &self.calls.ops
    }

    /// The call that makes the term.
    pub fn term(&self) -> Option<usize> {
        self.calls.term
    }
}
