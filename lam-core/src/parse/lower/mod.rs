//! From the surface tree to constructor calls: tells scalars from terms, and resolves names.
//!
//! A mistake does not stop the work. The tree is not visited in the order of the text, and it is
//! the first mistake in the text that is wanted.

mod scalars;

use std::hash::BuildHasher;
use std::mem;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::library::{Entry, Library};
use super::op::Op;
use super::scope::{Names, Scope};
use super::suggestion;
use super::token::{Fault, Token};
use super::tree::{Binder, Expr, Id, Item, Signature, Signed, Source, Tree, Use};
use crate::stack::grow;

/// A suggestion looks at every name in scope, so only this many mistakes get one.
const SUGGESTIONS: usize = 16;

/// Constructor calls, and what they make.
#[derive(Debug, Default)]
pub struct Calls<'a> {
    pub ops: Vec<Op<'a>>,
    /// The token behind each call.
    pub tokens: Vec<usize>,
    /// The call that makes the term, unless the source has only definitions.
    pub term: Option<usize>,
    pub names: Names<'a, Meaning>,
    pub claims: Vec<Claim<'a>>,
    pub is_closed: bool,
}

/// A signature on what a call makes.
#[derive(Debug)]
pub struct Claim<'a> {
    pub name: Option<&'a str>,
    pub signature: Signature,
    pub call: usize,
    pub token: usize,
}

/// What a defined name stands for.
#[derive(Clone, Copy, Debug)]
pub enum Meaning {
    Call(usize),
    /// A term that the caller supplies.
    Given(usize),
    /// Lowered only if it is used, so that a ring needs only the scalars of the gates in use.
    Library(Entry),
}

pub(super) fn lower<'a>(
    source: &Source<'a>,
    tokens: &'a [Token],
    names: Names<'a, Meaning>,
    is_closed: bool,
) -> (Calls<'a>, Option<Fault>) {
    let mut lowerer = Lowerer::new(tokens, Scope::new(names, is_closed || source.is_closed));
    lowerer.has_numerals = source.has_numerals;
    for &item in &source.items {
        match item {
            Item::Definition(name, term) => {
                let call = lowerer.signed(&source.tree, Some(name), term);
                lowerer.scope.names.insert(name, Meaning::Call(call));
            }
            Item::Use(item) => {
                lowerer.has_foreign_terms |= matches!(item, Use::Leave(_));
                lowerer.scope.follow(item, Meaning::Library);
            }
        }
    }
    let term = source.term.map(|term| lowerer.signed(&source.tree, None, term));
    let Scope { names, is_closed, .. } = lowerer.scope;
    (Calls { term, names, is_closed, ..lowerer.calls }, lowerer.fault)
}

/// The calls that make the lone scalar of `source`. Their `term` yields it.
pub(super) fn lower_scalar<'a>(
    source: &Source<'a>,
    tokens: &'a [Token],
) -> Result<Calls<'a>, Fault> {
    let (Some(Signed { id, signature: None }), []) = (source.term, &*source.items) else {
        return Err(Fault::new(0, "expected a scalar, such as `1/sqrt(2)`"));
    };
    let mut lowerer = Lowerer::new(tokens, Scope::new(Names::default(), false));
    lowerer.calls.term = Some(lowerer.scalar(&source.tree, id));
    lowerer.fault.map_or(Ok(lowerer.calls), Err)
}

/// The binders around an expression.
#[derive(Default)]
struct Binders<'a> {
    /// The innermost binder of each name: its depth, and whether it is recursive.
    by_name: FxHashMap<&'a str, (u32, bool)>,
    depth: u32,
    /// Within a definition of a library: that, and the user's token that asked for it.
    library: Option<(Library, usize)>,
}

struct Lowerer<'a> {
    tokens: &'a [Token],
    calls: Calls<'a>,
    /// The calls so far, by their hashes.
    known: FxHashMap<u64, usize>,
    scope: Scope<'a, Meaning>,
    binders: Binders<'a>,
    library_calls: FxHashMap<Entry, usize>,
    has_numerals: bool,
    /// Whether a splice or a file has been met, whose free variables are not seen here.
    has_foreign_terms: bool,
    fault: Option<Fault>,
    mistakes: usize,
}

impl<'a> Lowerer<'a> {
    fn new(tokens: &'a [Token], scope: Scope<'a, Meaning>) -> Self {
        Self {
            tokens,
            calls: Calls::default(),
            known: FxHashMap::default(),
            scope,
            binders: Binders::default(),
            library_calls: FxHashMap::default(),
            has_numerals: false,
            has_foreign_terms: false,
            fault: None,
            mistakes: 0,
        }
    }

    fn signed(&mut self, tree: &Tree<'a>, name: Option<&'a str>, term: Signed) -> usize {
        let mut call = self.term(tree, term.id);
        if self.scope.is_closed && self.has_foreign_terms {
            call = self.emit(tree.get(term.id).1, Op::Closed(call));
        }
        if let Some((signature, token)) = term.signature {
            self.calls.claims.push(Claim { name, signature, call, token });
        }
        call
    }

    fn term(&mut self, tree: &Tree<'a>, id: Id) -> usize {
        let (expr, token) = tree.get(id);
        grow(|| {
            let op = match expr {
                Expr::Word(name) | Expr::Quoted(name) => return self.variable(name, token),
                Expr::Parenthesized(inner) | Expr::Derived(_, inner) => {
                    return self.term(tree, inner);
                }
                Expr::Number("0") => Op::Zero,
                Expr::Number(literal) => self.bare_number(literal, token),
                Expr::Root(_) => {
                    self.mistake(token, "a root is a scalar, not a term: write `√2 * M`")
                }
                Expr::Numeral(number) => Op::Numeral(number),
                Expr::Splice(number) => {
                    self.has_foreign_terms = true;
                    Op::Term(number)
                }
                Expr::Index(index) => Op::Bound(index),
                Expr::Lam(binder, body) => self.abstraction(tree, binder, body),
                Expr::Plus(m, n) => Op::Sum(self.term(tree, m), self.term(tree, n)),
                Expr::Negated(inner) => {
                    let (scalar, term) = self.scaling(tree, inner);
                    Op::Scale(self.emit(token, Op::Negate(scalar)), term)
                }
                Expr::Prefixed(m, n) if !self.is_scalar_prefix(tree, m) => {
                    Op::App(self.term(tree, m), self.term(tree, n))
                }
                Expr::Times(..) | Expr::Over(..) | Expr::Prefixed(..) => {
                    let (scalar, term) = self.scaling(tree, id);
                    Op::Scale(scalar, term)
                }
                Expr::Juxtaposed(m, n) => Op::App(self.term(tree, m), self.term(tree, n)),
                Expr::Opened(name, _) if self.is_free(name) => {
                    let advice =
                        format!("nothing binds `{name}` here: write `λ{name}. #[{name}] body`");
                    self.mistake(token, advice)
                }
                Expr::Opened(name, splice) => Op::Capture(name, self.term(tree, splice)),
                Expr::Filled(m, n) => Op::Fill(self.term(tree, m), self.term(tree, n)),
                Expr::Repeated(joint, body, onto) => {
                    let onto = onto.map(|id| self.term(tree, id));
                    let start = self.calls.ops.len();
                    Op::Repeat { joint, start, body: self.term(tree, body), onto }
                }
            };
            self.emit(token, op)
        })
    }

    fn abstraction(&mut self, tree: &Tree<'a>, binder: Binder<'a>, body: Id) -> Op<'a> {
        self.binders.depth += 1;
        let op = match binder {
            Binder::Hidden(hint) => Op::Lam(hint, self.term(tree, body)),
            Binder::Written(name) | Binder::Recursive(name) => {
                let own = (self.binders.depth, matches!(binder, Binder::Recursive(_)));
                let shadowed = self.binders.by_name.insert(name, own);
                let body = self.term(tree, body);
                match shadowed {
                    Some(shadowed) => self.binders.by_name.insert(name, shadowed),
                    None => self.binders.by_name.remove(name),
                };
                Op::Lam(name, body)
            }
        };
        self.binders.depth -= 1;
        op
    }

    fn variable(&mut self, name: &'a str, token: usize) -> usize {
        if let Some(&(depth, is_recursive)) = self.binders.by_name.get(name) {
            let variable = self.emit(token, Op::Bound(self.binders.depth - depth));
            return if is_recursive {
                self.emit(token, Op::App(variable, variable))
            } else {
                variable
            };
        }
        let op = match self.meaning(name) {
            Some(Meaning::Call(call)) => return call,
            Some(Meaning::Library(entry)) => return self.library(entry, token),
            Some(Meaning::Given(number)) => Op::Term(number),
            None if self.scope.is_closed => self.mistake(token, self.unbound(name)),
            None => Op::Free(name),
        };
        self.emit(token, op)
    }

    fn meaning(&self, name: &str) -> Option<Meaning> {
        match self.binders.library {
            Some((library, _)) => {
                library.entries().find(|entry| entry.name == name).map(Meaning::Library)
            }
            None => self.scope.names.get(name).copied(),
        }
    }

    fn is_free(&self, name: &str) -> bool {
        !self.binders.by_name.contains_key(name) && self.meaning(name).is_none()
    }

    fn library(&mut self, entry: Entry, token: usize) -> usize {
        if let Some(&call) = self.library_calls.get(&entry) {
            return call;
        }
        let library = Some((entry.library, self.use_site(token)));
        let outer = mem::replace(&mut self.binders, Binders { library, ..Binders::default() });
        let call = self.term(entry.library.tree(), entry.id);
        self.binders = outer;
        self.library_calls.insert(entry, call);
        call
    }

    fn unbound(&self, name: &str) -> String {
        let defines = |library: &Library| library.exports().any(|entry| entry.name == name);
        let advice = Library::ALL
            .into_iter()
            .find(defines)
            .map(|library| format!("add `use {};`", library.name()));
        let known = self.binders.by_name.keys().chain(self.scope.names.keys()).copied();
        let advice = advice
            .or_else(|| (self.mistakes < SUGGESTIONS).then(|| suggestion(name, known)).flatten())
            .unwrap_or_else(|| "bind it with `λ`, or define it".to_owned());
        format!("`{}` is free, but the term is `closed;`: {advice}", name.escape_debug())
    }

    fn use_site(&self, token: usize) -> usize {
        self.binders.library.map_or(token, |(_, token)| token)
    }

    fn mistake(&mut self, token: usize, message: impl Into<String>) -> Op<'a> {
        self.mistakes += 1;
        Fault::new(self.use_site(token), message).keep_if_first(&mut self.fault);
        Op::Mistake
    }

    /// Equal calls are made once, so what a text repeats is one shared term. That is quicker to
    /// build, and the evaluator knows shared code by its address.
    fn emit(&mut self, token: usize, op: Op<'a>) -> usize {
        let token = self.use_site(token);
        let Calls { ops, tokens, .. } = &mut self.calls;
        // Of two calls with one hash, only the first is shared.
        let call = *self.known.entry(FxBuildHasher.hash_one(op)).or_insert(ops.len());
        if ops.get(call) == Some(&op) {
            tokens[call] = tokens[call].min(token);
            return call;
        }
        ops.push(op);
        tokens.push(token);
        ops.len() - 1
    }
}
