//! The surface syntax tree.

use std::fmt;

use super::library::Library;
use super::op::Joint;
use super::token::Fault;
use crate::scalar::Function;

/// All that was parsed. After a fault, it has the items that were complete by then.
#[derive(Debug, Default)]
pub(super) struct Source<'a> {
    pub(super) tree: Tree<'a>,
    pub(super) items: Vec<Item<'a>>,
    pub(super) term: Option<Signed>,
    pub(super) is_closed: bool,
    /// Whether a ket or a pair is written anywhere.
    pub(super) has_sugar: bool,
    pub(super) has_numerals: bool,
    pub(super) fault: Option<Fault>,
    /// Arguments that start a line, outside all brackets, as if a new item or term began there.
    pub(super) breaks: Vec<Break>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Break {
    pub(super) token: usize,
    pub(super) is_in_definition: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Item<'a> {
    Definition(&'a str, Signed),
    Use(Use),
}

/// The items of a file stand between `Enter` and `Leave`, at the first `use` of it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Use {
    Library(Library),
    Enter { is_closed: bool },
    Leave(u32),
    Again(u32),
}

/// A term, perhaps with a signature, and the token of that.
#[derive(Clone, Copy, Debug)]
pub(super) struct Signed {
    pub(super) id: Id,
    pub(super) signature: Option<(Signature, usize)>,
}

/// What a term is claimed to be, on so many qubits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signature {
    /// A state of norm 1.
    Ket(usize),
    /// A gate that preserves inner products.
    Unitary(usize),
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Ket(qubits) => write!(f, "Ket<{qubits}>"),
            Self::Unitary(qubits) => write!(f, "Unitary<{qubits}>"),
        }
    }
}

/// An index into a [`Tree`]. Being flat, a tree of any depth drops without recursion.
pub(super) type Id = usize;

/// A term or a scalar: only its place decides which.
#[derive(Clone, Copy, Debug)]
pub(super) enum Expr<'a> {
    Word(&'a str),
    Quoted(&'a str),
    Number(&'a str),
    Numeral(usize),
    Splice(usize),
    /// The variable of a hidden binder, as a de Bruijn index.
    Index(u32),
    Lam(Binder<'a>, Id),
    Juxtaposed(Id, Id),
    /// As in `i|1>`: a scaling if the names on the left are free, and else an application.
    Prefixed(Id, Id),
    Times(Id, Id),
    Over(Id, Id),
    Plus(Id, Id),
    Negated(Id),
    Root(Id),
    Parenthesized(Id),
    /// A derived form as it was written, and its expansion.
    Derived(Form, Id),
    /// A splice as a function of its free variable with this name.
    Opened(&'a str, Id),
    /// Such a function, with a variable of the surrounding term put in.
    Filled(Id, Id),
    /// The body of a repetition, and the neighbour that its copies are joined onto.
    Repeated(Joint, Id, Option<Id>),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Form {
    /// Of so many qubits.
    Ket(usize),
    /// Also a tensor product.
    Pair(Id, Id),
    /// An index for [`Tree::binding`].
    Let(usize),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Binder<'a> {
    Written(&'a str),
    /// From `rec f`. Each `f` in its scope stands for `f f`.
    Recursive(&'a str),
    /// From a derived form. It captures nothing, and its name is only for printing.
    Hidden(&'static str),
}

/// `let names = value in body`
#[derive(Debug)]
pub(super) struct Binding<'a> {
    pub(super) names: Vec<&'a str>,
    pub(super) value: Id,
    pub(super) body: Id,
}

/// What an expression could be, by its shape alone.
#[derive(Clone, Copy, Debug)]
pub(super) struct Readings {
    pub(super) term: bool,
    pub(super) scalar: bool,
    /// A scalar with no unknown in it.
    pub(super) constant: bool,
}

impl Readings {
    const TERM: Self = Self { term: true, scalar: false, constant: false };

    pub(super) fn is_only_scalar(self) -> bool {
        self.scalar && !self.term
    }

    pub(super) fn is_only_constant(self) -> bool {
        self.constant && !self.term
    }

    fn and(self, other: Self) -> Self {
        Self {
            term: self.term && other.term,
            scalar: self.scalar && other.scalar,
            constant: self.constant && other.constant,
        }
    }
}

/// Expressions, each with the token that an error in it points at.
#[derive(Debug, Default)]
pub(super) struct Tree<'a> {
    nodes: Vec<(Expr<'a>, usize)>,
    readings: Vec<Readings>,
    bindings: Vec<Binding<'a>>,
}

impl<'a> Tree<'a> {
    pub(super) fn with_capacity(nodes: usize) -> Self {
        Self {
            nodes: Vec::with_capacity(nodes),
            readings: Vec::with_capacity(nodes),
            bindings: Vec::new(),
        }
    }

    pub(super) fn get(&self, id: Id) -> (Expr<'a>, usize) {
        self.nodes[id]
    }

    pub(super) fn expr(&self, id: Id) -> Expr<'a> {
        self.nodes[id].0
    }

    pub(super) fn readings(&self, id: Id) -> Readings {
        self.readings[id]
    }

    pub(super) fn binding(&self, index: usize) -> &Binding<'a> {
        &self.bindings[index]
    }

    pub(super) fn add(&mut self, expr: Expr<'a>, token: usize) -> Id {
        self.readings.push(self.readings_of(expr));
        self.nodes.push((expr, token));
        self.nodes.len() - 1
    }

    pub(super) fn add_binding(&mut self, binding: Binding<'a>) -> Form {
        self.bindings.push(binding);
        Form::Let(self.bindings.len() - 1)
    }

    /// The function of scalars that `id` names.
    pub(super) fn function(&self, id: Id) -> Option<Function> {
        let Expr::Word(word) = self.expr(id) else { return None };
        Function::ALL.into_iter().find(|function| function.name() == word)
    }

    pub(super) fn is_ket(&self, id: Id) -> bool {
        matches!(self.expr(id), Expr::Derived(Form::Ket(_), _))
    }

    /// Whether a constant such as `-i` or `exp(i * pi)` has no other sense as a term than that of
    /// its free names: it applies no splice, no null vector and no name that `is_free` denies.
    pub(super) fn is_free_constant(&self, id: Id, is_free: impl Fn(&str) -> bool) -> bool {
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            match self.expr(id) {
                Expr::Word(name) if is_free(name) => {}
                Expr::Times(_, m) | Expr::Over(m, _) | Expr::Juxtaposed(m, _) => pending.push(m),
                Expr::Negated(m) | Expr::Parenthesized(m) => pending.push(m),
                Expr::Plus(m, n) => pending.extend([m, n]),
                _ => return false,
            }
        }
        true
    }

    fn readings_of(&self, expr: Expr) -> Readings {
        let of = |id| self.readings(id);
        match expr {
            Expr::Word(name) => {
                Readings { term: true, scalar: true, constant: matches!(name, "i" | "pi" | "π") }
            }
            Expr::Number(literal) => {
                Readings { term: literal == "0", scalar: true, constant: true }
            }
            Expr::Splice(_) => Readings { term: true, scalar: true, constant: true },
            Expr::Root(a) => Readings { term: false, ..of(a) },
            Expr::Negated(a) | Expr::Parenthesized(a) => of(a),
            Expr::Plus(a, b) => of(a).and(of(b)),
            Expr::Times(a, m) | Expr::Over(m, a) => {
                Readings { term: of(m).term, ..of(a).and(of(m)) }
            }
            Expr::Juxtaposed(a, b)
                if matches!(self.expr(b), Expr::Root(_)) && self.function(a).is_none() =>
            {
                of(a).and(of(b))
            }
            Expr::Juxtaposed(f, a) if self.function(f).is_some() => of(a),
            _ => Readings::TERM,
        }
    }
}
