//! Likely mistakes in a legal text, found in one pass over its tree.
//!
//! The pass gives each expression a [`Shape`], and each free variable a second look. Every untyped
//! term is legal, so what it cannot tell stays silent.

mod shape;
mod spelling;

use rustc_hash::FxHashMap;
use shape::Misfit;
pub(crate) use shape::Shape;
use spelling::Spelling;

use super::ParseErrorKind;
use super::scope::{Names, Scope};
use super::token::{Fault, Token};
use super::tree::{Binder, Binding, Expr, Form, Id, Item, Source, Tree};
use crate::stack::grow;

/// More would not be read, and finding the line of each takes a pass over the text.
const MAX_WARNINGS: usize = 20;

#[derive(Default)]
pub(super) struct Findings<'a> {
    /// Of the names that are defined at the end.
    pub(super) shapes: Names<'a, Shape>,
    pub(super) warnings: Vec<Fault>,
    /// The first width that contradicts a signature.
    pub(super) error: Option<Fault>,
}

pub(super) fn lint<'a>(
    source: &Source<'a>,
    tokens: &'a [Token],
    shapes: Names<'a, Shape>,
) -> Findings<'a> {
    let mut linter = Linter {
        tree: &source.tree,
        tokens,
        scope: Scope::new(shapes, false),
        bound: FxHashMap::default(),
        spelling: Spelling::default(),
        findings: Findings::default(),
    };
    // First, as a missing `;` explains whatever else seems wrong at that token.
    linter.line_breaks(&source.breaks);
    for &item in &source.items {
        match item {
            Item::Definition(name, term) => {
                let shape = linter.defining(name, term.id);
                let signed = term.signature.map(|(signature, _)| Shape::of_signature(signature));
                linter.scope.names.insert(name, signed.unwrap_or(shape));
            }
            Item::Use(item) => linter.scope.follow(item, Shape::of_entry),
        }
    }
    if let Some(term) = source.term {
        linter.term(term.id);
    }
    linter.findings.warnings.sort_by_key(|warning| warning.token);
    Findings { shapes: linter.scope.names, ..linter.findings }
}

#[derive(Clone, Copy)]
struct Variable {
    shape: Shape,
    is_used: bool,
}

struct Linter<'s, 'a> {
    tree: &'s Tree<'a>,
    tokens: &'a [Token],
    scope: Scope<'a, Shape>,
    /// The innermost binder of each name.
    bound: FxHashMap<&'a str, Variable>,
    spelling: Spelling<'a>,
    findings: Findings<'a>,
}

impl<'a> Linter<'_, 'a> {
    fn term(&mut self, id: Id) -> Shape {
        let (expr, token) = self.tree.get(id);
        grow(|| match expr {
            Expr::Word(name) => self.variable(name).unwrap_or_else(|| {
                self.free_word(name, token);
                Shape::Unknown
            }),
            Expr::Quoted(name) => self.variable(name).unwrap_or_default(),
            Expr::Number("0") => Shape::Null,
            Expr::Numeral(number) => Shape::Numeral(number),
            Expr::Derived(Form::Ket(qubits), _) => Shape::of_ket(qubits),
            Expr::Derived(Form::Pair(m, n), _) => self.term(m).pair(self.term(n)),
            Expr::Derived(Form::Let(index), _) => self.binding(self.tree.binding(index), token),
            Expr::Parenthesized(m) | Expr::Negated(m) => self.term(m),
            Expr::Times(scalar, m) | Expr::Over(m, scalar) => {
                self.scalar(scalar);
                self.term(m)
            }
            Expr::Prefixed(scalar, m) if self.is_free_constant(scalar) => self.term(m),
            Expr::Juxtaposed(m, n) | Expr::Prefixed(m, n) => self.application(m, n, token),
            Expr::Plus(m, n) => {
                let sum = self.term(m).plus(self.term(n));
                self.fitting(sum, token)
            }
            Expr::Lam(binder, body) => {
                self.abstraction(binder, body, token);
                Shape::Unknown
            }
            Expr::Filled(m, n) | Expr::Repeated(_, m, Some(n)) => {
                self.term(m);
                self.term(n);
                Shape::Unknown
            }
            Expr::Repeated(_, m, None) => {
                self.term(m);
                Shape::Unknown
            }
            Expr::Number(_)
            | Expr::Root(_)
            | Expr::Splice(_)
            | Expr::Index(_)
            | Expr::Opened(..) => Shape::Unknown,
        })
    }

    fn variable(&mut self, name: &str) -> Option<Shape> {
        let Some(variable) = self.bound.get_mut(name) else {
            return self.scope.names.get(name).copied();
        };
        variable.is_used = true;
        Some(variable.shape)
    }

    fn is_free(&self, name: &str) -> bool {
        !self.bound.contains_key(name) && !self.scope.names.contains_key(name)
    }

    fn is_free_constant(&self, id: Id) -> bool {
        self.tree.is_free_constant(id, |name| self.is_free(name))
    }

    fn application(&mut self, function: Id, argument: Id, token: usize) -> Shape {
        self.juxtaposition(function, argument, token);
        let (tree, shapes) = (self.tree, (self.term(function), self.term(argument)));
        let subject = || match tree.expr(function) {
            Expr::Word(name) => format!("`{name}`"),
            _ => "this function".to_owned(),
        };
        match shapes.0.applied_to(shapes.1, subject) {
            Ok(shape) => shape,
            Err(misfit) => {
                let is_named = matches!(tree.expr(function), Expr::Word(_));
                self.fitting(Err(misfit), if is_named { tree.get(function).1 } else { token })
            }
        }
    }

    fn abstraction(&mut self, binder: Binder<'a>, body: Id, token: usize) {
        let (Binder::Written(name) | Binder::Recursive(name)) = binder else {
            self.term(body);
            return;
        };
        let shadowed = self.bind(name, Shape::Unknown);
        let watch =
            matches!(binder, Binder::Written(_)).then(|| self.spelling.watch(name)).flatten();
        self.term(body);
        let is_used = self.unbind(name, shadowed);
        self.parameter(name, is_used, watch, token);
    }

    fn binding(&mut self, Binding { names, value, body }: &Binding<'a>, token: usize) -> Shape {
        let (first, last) = match names[..] {
            [name] => (Shape::Unknown, self.defining(name, *value)),
            _ => self
                .term(*value)
                .unpacked(names.len())
                .unwrap_or_else(|misfit| (self.fitting(Err(misfit), token), Shape::Unknown)),
        };
        let shapes = std::iter::repeat_n(first, names.len() - 1).chain([last]);
        let shadowed: Vec<_> =
            names.iter().zip(shapes).map(|(name, shape)| self.bind(name, shape)).collect();
        let shape = self.term(*body);
        for (name, shadowed) in names.iter().zip(shadowed).rev() {
            self.unbind(name, shadowed);
        }
        shape
    }

    fn bind(&mut self, name: &'a str, shape: Shape) -> Option<Variable> {
        self.bound.insert(name, Variable { shape, is_used: false })
    }

    /// Whether the variable was used.
    fn unbind(&mut self, name: &'a str, shadowed: Option<Variable>) -> bool {
        let own = match shadowed {
            Some(shadowed) => self.bound.insert(name, shadowed),
            None => self.bound.remove(name),
        };
        own.is_some_and(|variable| variable.is_used)
    }

    /// After a misfit the shape is unknown, so that one mistake gives one message.
    fn fitting(&mut self, shape: Result<Shape, Misfit>, token: usize) -> Shape {
        match shape {
            Ok(shape) => return shape,
            Err(Misfit { message, is_signed: false }) => self.warn(token, message),
            Err(Misfit { message, is_signed: true }) => Fault::new(token, message)
                .of_kind(ParseErrorKind::Type)
                .keep_if_first(&mut self.findings.error),
        }
        Shape::Unknown
    }

    fn warn(&mut self, token: usize, message: impl Into<String>) {
        self.keep_warning(Fault::new(token, message));
    }

    fn keep_warning(&mut self, new: Fault) {
        let warnings = &mut self.findings.warnings;
        if warnings.len() < MAX_WARNINGS && warnings.iter().all(|known| known.token != new.token) {
            warnings.push(new);
        }
    }
}
