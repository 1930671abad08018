//! From the surface tree to constructor calls: tells scalars from terms, and resolves names.

use std::mem;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::build::Op;
use super::error::suggestion;
use super::lexer::lex;
use super::parser::{Item, Source, parse};
use super::token::{Fault, Token};
use super::tree::{Binder, Expr, Id, Tree};
use crate::scalar::Function;
use crate::stack::grow;

static QUANTUM: LazyLock<Source<'static>> = LazyLock::new(|| {
    static TOKENS: LazyLock<Vec<Token>> =
        LazyLock::new(|| lex(include_str!("quantum.lam")).expect("the library lexes").0);
    parse(&TOKENS).expect("the library parses")
});

/// The definitions of `use quantum;`.
pub(super) fn quantum_library() -> impl Iterator<Item = (&'static str, Id)> {
    QUANTUM.items.iter().filter_map(|item| match *item {
        Item::Definition(name, id) => Some((name, id)),
        _ => None,
    })
}

/// Constructor calls, in which an operand is the index of an earlier call.
#[derive(Debug, Default)]
pub struct Program<'a> {
    /// The calls.
    pub ops: Vec<Op<'a>>,
    /// The token behind each call.
    pub tokens: Vec<usize>,
    /// The call that makes the term, unless the source has only definitions.
    pub term: Option<usize>,
    pub(super) definitions: Vec<(&'a str, Meaning)>,
    pub(super) is_closed: bool,
    pub(super) has_sugar: bool,
}

/// What a defined name stands for.
#[derive(Clone, Copy, Debug)]
pub(super) enum Meaning {
    Call(usize),
    /// A term that the caller supplies.
    Given(usize),
    /// Lowered only if it is used, so that a ring needs only the scalars of the gates in use.
    Library(Id),
}

/// The calls that make the term of `tokens`.
///
/// # Errors
/// At the first mistake.
pub fn compile(tokens: &[Token]) -> Result<Program<'_>, Fault> {
    let program = compile_with(tokens, FxHashMap::default(), false)?;
    if program.term.is_some() { Ok(program) } else { missing_term(tokens) }
}

pub(super) fn missing_term<T>(tokens: &[Token]) -> Result<T, Fault> {
    let hint = if tokens.len() > 1 { " after the definitions" } else { ", such as `λx. x`" };
    Fault::at(tokens.len() - 1, format!("expected a term{hint}"))
}

pub(super) fn compile_with<'a>(
    tokens: &'a [Token],
    defined: FxHashMap<&'a str, Meaning>,
    is_closed: bool,
) -> Result<Program<'a>, Fault> {
    let Source { tree, items, term, has_sugar } = parse(tokens)?;
    let is_closed = is_closed || items.iter().any(|item| matches!(item, Item::Closed));
    let mut lowerer = Lowerer::new(Program { is_closed, has_sugar, ..Program::default() }, defined);
    for item in items {
        let definitions = match item {
            Item::Definition(name, id) => vec![(name, Meaning::Call(lowerer.term(&tree, id)?))],
            Item::UseQuantum => {
                lowerer.program.has_sugar = true;
                quantum_library().map(|(name, id)| (name, Meaning::Library(id))).collect()
            }
            Item::Closed => continue,
        };
        lowerer.scope.defined.extend(definitions.iter().copied());
        lowerer.program.definitions.extend(definitions);
    }
    lowerer.program.term = term.map(|id| lowerer.term(&tree, id)).transpose()?;
    Ok(lowerer.program)
}

/// The calls that make the lone scalar of `tokens`. The last one yields it.
pub(super) fn compile_scalar(tokens: &[Token]) -> Result<Program<'_>, Fault> {
    let source = parse(tokens)?;
    let Some(id) = source.term.filter(|_| source.items.is_empty()) else {
        return Fault::at(0, "expected a scalar, such as `1/sqrt(2)`");
    };
    let mut lowerer = Lowerer::new(Program::default(), FxHashMap::default());
    lowerer.scalar(&source.tree, id)?;
    Ok(lowerer.program)
}

#[derive(Default)]
struct Scope<'a> {
    defined: FxHashMap<&'a str, Meaning>,
    /// For each name, the depths of the binders in scope that have it.
    bound: FxHashMap<&'a str, Vec<u32>>,
    depth: u32,
    /// Within a library definition, the user's token that asked for it.
    use_site: Option<usize>,
}

struct Lowerer<'a> {
    program: Program<'a>,
    scope: Scope<'a>,
    library_calls: FxHashMap<Id, usize>,
}

impl<'a> Lowerer<'a> {
    fn new(program: Program<'a>, defined: FxHashMap<&'a str, Meaning>) -> Self {
        Self {
            program,
            scope: Scope { defined, ..Scope::default() },
            library_calls: FxHashMap::default(),
        }
    }

    fn term(&mut self, tree: &Tree<'a>, id: Id) -> Result<usize, Fault> {
        let (expr, token) = tree.get(id);
        grow(|| {
            let op = match expr {
                Expr::Word(name) | Expr::Quoted(name) => return self.variable(name, token),
                Expr::Parenthesized(inner) => return self.term(tree, inner),
                Expr::Number("0") => Op::Zero,
                Expr::Number(literal) => return Fault::at(token, bare_number(literal)),
                Expr::Root(_) => {
                    return Fault::at(token, "a root is a scalar, not a term: write `√2 * M`");
                }
                Expr::Splice(number) => Op::Term(number),
                Expr::Index(index) => Op::Bound(index),
                Expr::Lam(binder, body) => self.abstraction(tree, binder, body)?,
                Expr::Juxtaposed(m, n) => Op::App(self.term(tree, m)?, self.term(tree, n)?),
                Expr::Plus(m, n) => Op::Sum(self.term(tree, m)?, self.term(tree, n)?),
                Expr::Times(..) | Expr::Over(..) => {
                    let (scalar, term) = self.scaling(tree, id)?;
                    Op::Scale(scalar, term)
                }
                Expr::Negated(inner) => {
                    let (scalar, term) = self.scaling(tree, inner)?;
                    Op::Scale(self.emit(token, Op::Negate(scalar)), term)
                }
            };
            Ok(self.emit(token, op))
        })
    }

    /// Reads `α.M`, `M / α` or a plain `M` as a scalar and a term.
    fn scaling(&mut self, tree: &Tree<'a>, id: Id) -> Result<(usize, usize), Fault> {
        match tree.get(id) {
            (Expr::Times(scalar, term), _) => {
                Ok((self.scalar(tree, scalar)?, self.term(tree, term)?))
            }
            (Expr::Over(term, divisor), token) => {
                let (term, divisor) = (self.term(tree, term)?, self.scalar(tree, divisor)?);
                let one = self.emit(token, Op::Number("1"));
                Ok((self.emit(token, Op::Divide(one, divisor)), term))
            }
            (_, token) => Ok((self.emit(token, Op::Number("1")), self.term(tree, id)?)),
        }
    }

    fn abstraction(
        &mut self,
        tree: &Tree<'a>,
        binder: Binder<'a>,
        body: Id,
    ) -> Result<Op<'a>, Fault> {
        self.scope.depth += 1;
        let op = match binder {
            Binder::Hidden(hint) => Op::Lam(hint, self.term(tree, body)?),
            Binder::Written(name) => {
                self.scope.bound.entry(name).or_default().push(self.scope.depth);
                let body = self.term(tree, body)?;
                self.scope.bound.entry(name).or_default().pop();
                Op::Lam(name, body)
            }
        };
        self.scope.depth -= 1;
        Ok(op)
    }

    fn variable(&mut self, name: &'a str, token: usize) -> Result<usize, Fault> {
        let binder = self.scope.bound.get(name).and_then(|depths| depths.last());
        let op = match (binder, self.scope.defined.get(name)) {
            (Some(depth), _) => Op::Bound(self.scope.depth - depth),
            (None, Some(&Meaning::Call(call))) => return Ok(call),
            (None, Some(&Meaning::Library(id))) => return self.library(id, token),
            (None, Some(&Meaning::Given(number))) => Op::Term(number),
            (None, None) if self.program.is_closed => return Fault::at(token, self.unbound(name)),
            (None, None) => Op::Free(name),
        };
        Ok(self.emit(token, op))
    }

    fn library(&mut self, id: Id, token: usize) -> Result<usize, Fault> {
        if let Some(&call) = self.library_calls.get(&id) {
            return Ok(call);
        }
        let defined = quantum_library().map(|(name, id)| (name, Meaning::Library(id))).collect();
        let use_site = self.scope.use_site.or(Some(token));
        let outer = mem::replace(&mut self.scope, Scope { defined, use_site, ..Scope::default() });
        let call = self.term(&QUANTUM.tree, id)?;
        self.scope = outer;
        self.library_calls.insert(id, call);
        Ok(call)
    }

    fn unbound(&self, name: &str) -> String {
        let bound = self.scope.bound.iter().filter(|(_, depths)| !depths.is_empty());
        let known = bound.map(|(name, _)| *name).chain(self.scope.defined.keys().copied());
        let advice = if quantum_library().any(|(gate, _)| gate == name) {
            "add `use quantum;`".to_owned()
        } else {
            suggestion(name, known).unwrap_or_else(|| "bind it with `λ`, or define it".to_owned())
        };
        format!("`{}` is free, but the term is `closed;`: {advice}", name.escape_debug())
    }

    fn scalar(&mut self, tree: &Tree<'a>, id: Id) -> Result<usize, Fault> {
        let (expr, token) = tree.get(id);
        grow(|| {
            let op = match expr {
                Expr::Parenthesized(inner) => return self.scalar(tree, inner),
                Expr::Number(literal) => Op::Number(literal),
                Expr::Word("π") => Op::Constant("pi"),
                Expr::Word(name) => Op::Constant(name),
                Expr::Splice(number) => Op::Scalar(number),
                Expr::Negated(a) => Op::Negate(self.scalar(tree, a)?),
                Expr::Plus(a, b) => Op::Add(self.scalar(tree, a)?, self.scalar(tree, b)?),
                Expr::Times(a, b) => Op::Multiply(self.scalar(tree, a)?, self.scalar(tree, b)?),
                Expr::Over(a, b) => Op::Divide(self.scalar(tree, a)?, self.scalar(tree, b)?),
                Expr::Root(a) => Op::Call(Function::Sqrt, self.scalar(tree, a)?),
                Expr::Juxtaposed(a, b) => match (function(tree.get(a).0), tree.get(b).0) {
                    (Some(function), _) => {
                        let call = Op::Call(function, self.scalar(tree, b)?);
                        return Ok(self.emit(tree.get(a).1, call));
                    }
                    (None, Expr::Root(_)) => {
                        Op::Multiply(self.scalar(tree, a)?, self.scalar(tree, b)?)
                    }
                    _ => return Fault::at(token, APPLICATION_IN_SCALAR),
                },
                Expr::Quoted(_) | Expr::Index(_) | Expr::Lam(..) => {
                    return Fault::at(token, TERM_IN_SCALAR);
                }
            };
            Ok(self.emit(token, op))
        })
    }

    fn emit(&mut self, token: usize, op: Op<'a>) -> usize {
        self.program.ops.push(op);
        self.program.tokens.push(self.scope.use_site.unwrap_or(token));
        self.program.ops.len() - 1
    }
}

fn function(expr: Expr) -> Option<Function> {
    let Expr::Word(word) = expr else { return None };
    Function::ALL.into_iter().find(|function| function.name() == word)
}

fn bare_number(literal: &str) -> String {
    match literal.strip_suffix(".0") {
        Some(factor) => format!(
            "`{literal}` is a scalar, not a term: write `{literal} * M`, or `{factor} * 0` to scale the null vector"
        ),
        None => format!(
            "`{literal}` is a scalar, not a term: a scalar needs `*` and a term after it, as in `{literal} * M`"
        ),
    }
}

const TERM_IN_SCALAR: &str = "expected a scalar, found a term: a scalar stands left of `.` or `*`, as in `2 * M`, or right of `/`";

const APPLICATION_IN_SCALAR: &str = "a scalar can only call `sqrt`, `exp`, `cos` and `sin`: \
    multiply with `*`, and put a scaled argument in parentheses, `f (2 * M)`";
