//! A term as a flat list of pieces, with parentheses and derived forms chosen but binders unnamed.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::{Printer, TooLarge, names};
use crate::rewrite::Context;
use crate::scalar::{Charset, Scalar, has_outer_operator};
use crate::stack::grow;
use crate::term::{Kind, Term, Var};

/// What a stretch of printed text is, for output formats that treat them differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part<'a> {
    Name(&'a str),
    Scalar(&'a str),
    Symbol(&'a str),
    RedexStart,
    RedexEnd,
}

/// Numbers index [`Layout::texts`] and [`Layout::variables`]. It is small, as there may be millions.
#[derive(Clone, Copy)]
pub(super) enum Piece {
    Symbol(Symbol),
    Scalar(u32),
    Binder(u32),
    Use(u32),
    RedexStart,
    RedexEnd,
}

/// Unicode, then ASCII.
type Symbol = &'static [&'static str; 2];

macro_rules! symbol {
    ($both:literal) => {
        symbol!($both, $both)
    };
    ($unicode:literal, $ascii:literal) => {
        Piece::Symbol(&[$unicode, $ascii])
    };
}

pub(super) struct Variable<'t> {
    /// A binder's hint, or the final spelling of anything else.
    pub(super) name: Cow<'t, str>,
    /// The pieces that use it, in order.
    pub(super) uses: Vec<usize>,
    /// The piece after the body of its binder. Free variables have none.
    pub(super) scope_end: Option<usize>,
}

#[derive(Default)]
pub(super) struct Layout<'t> {
    pub(super) pieces: Vec<Piece>,
    pub(super) texts: Vec<String>,
    pub(super) variables: Vec<Variable<'t>>,
}

/// How tightly the surroundings bind.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Whole,
    /// Left of `+`, where a λ would swallow the right side.
    Sum,
    Scaling,
    Application,
    Atom,
}

/// The rest of the way to the redex to mark, if it lies in this subterm.
type Route<'r> = Option<&'r [Context]>;

fn follow(route: Route<'_>, context: Context) -> Route<'_> {
    route?.strip_prefix(&[context])
}

pub(super) fn lay_out<'t, S: Scalar>(
    printer: &'t Printer<S>,
    term: &'t Term<S>,
    redex: Route,
) -> Result<Layout<'t>, TooLarge> {
    if printer.abbreviations.is_empty() && term.size() > TooLarge::NODES {
        return Err(TooLarge);
    }
    let mut walk = Walk {
        printer,
        layout: Layout::default(),
        binders: Vec::new(),
        free: FxHashMap::default(),
        nodes: 0,
        bytes: 0,
    };
    walk.term(term, Level::Whole, redex)?;
    Ok(walk.layout)
}

struct Walk<'t, S: Scalar> {
    printer: &'t Printer<S>,
    layout: Layout<'t>,
    /// The variable of each enclosing binder. That of a pair is never used.
    binders: Vec<u32>,
    free: FxHashMap<&'t str, u32>,
    nodes: u64,
    bytes: usize,
}

impl<'t, S: Scalar> Walk<'t, S> {
    fn term(&mut self, term: &'t Term<S>, level: Level, route: Route) -> Result<(), TooLarge> {
        self.nodes += 1;
        if self.nodes > TooLarge::NODES || self.bytes > TooLarge::BYTES {
            return Err(TooLarge);
        }
        if route == Some(&[]) {
            self.push(Piece::RedexStart);
            self.term(term, level, None)?;
            self.push(Piece::RedexEnd);
            return Ok(());
        }
        if let Some(name) = self.abbreviation(term).filter(|_| route.is_none()) {
            self.free_name(name);
            return Ok(());
        }
        if self.printer.sugar && self.sugar(term)? {
            return Ok(());
        }
        let own_level = match term.kind() {
            Kind::Lam(..) => Level::Whole,
            Kind::Sum(..) => Level::Sum,
            Kind::Scale(..) => Level::Scaling,
            Kind::App(..) => Level::Application,
            Kind::Var(_) | Kind::Zero => Level::Atom,
        };
        self.layout.pieces.extend((own_level < level).then_some(symbol!("(")));
        grow(|| self.constructor(term, route))?;
        self.layout.pieces.extend((own_level < level).then_some(symbol!(")")));
        Ok(())
    }

    fn constructor(&mut self, term: &'t Term<S>, route: Route) -> Result<(), TooLarge> {
        match term.kind() {
            Kind::Var(Var::Bound(index)) => {
                self.variable(self.binders[self.binders.len() - 1 - *index as usize])
            }
            Kind::Var(Var::Free(name)) => self.free_name(name),
            Kind::Var(Var::Hole(_)) => self.free_name("□"),
            Kind::Lam(..) => self.abstraction(term)?,
            Kind::App(m, n) => {
                self.term(m, Level::Application, follow(route, Context::Function))?;
                self.push(symbol!(" "));
                self.term(n, Level::Atom, follow(route, Context::Argument))?;
            }
            Kind::Zero => self.push(symbol!("0")),
            Kind::Scale(scalar, m) => {
                self.scaling(scalar, m, route, [symbol!(""), symbol!("-")])?
            }
            Kind::Sum(m, n) => {
                self.term(m, Level::Sum, follow(route, Context::Left))?;
                match (n.kind(), follow(route, Context::Right)) {
                    (Kind::Scale(scalar, scaled), None) if self.abbreviation(n).is_none() => {
                        self.scaling(scalar, scaled, None, [symbol!(" + "), symbol!(" - ")])?;
                    }
                    (_, route) => {
                        self.push(symbol!(" + "));
                        self.term(n, Level::Scaling, route)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn abstraction(&mut self, mut term: &'t Term<S>) -> Result<(), TooLarge> {
        let outer = self.binders.len();
        while let Kind::Lam(hint, body) = term.kind() {
            let is_first = self.binders.len() == outer;
            if !is_first && (self.abbreviation(term).is_some() || self.has_sugar(term)) {
                break;
            }
            self.push(if is_first { symbol!("λ", "\\") } else { symbol!(" ") });
            let is_usable = names::is_plain(hint)
                && (self.printer.charset == Charset::Unicode || hint.is_ascii());
            let variable = self.new_variable(if is_usable { hint } else { "x" }.into());
            self.push(Piece::Binder(variable));
            self.binders.push(variable);
            self.bytes += hint.len();
            term = body;
        }
        self.push(symbol!(". "));
        self.term(term, Level::Whole, None)?;
        for variable in self.binders.split_off(outer) {
            self.layout.variables[variable as usize].scope_end = Some(self.layout.pieces.len());
        }
        Ok(())
    }

    /// Writes `α.M` after the first sign, or `(-α).M` after the second. ASCII keeps to the first.
    fn scaling(
        &mut self,
        scalar: &S,
        term: &'t Term<S>,
        route: Route,
        [plus, minus]: [Piece; 2],
    ) -> Result<(), TooLarge> {
        let charset = self.printer.charset;
        let mut text = scalar.to_text(charset);
        let opposite = (charset == Charset::Unicode && text.starts_with('-'))
            .then(|| scalar.negated().to_text(charset));
        let opposite = opposite.filter(|opposite| !opposite.starts_with('-'));
        self.push(if opposite.is_some() { minus } else { plus });
        if opposite.as_deref() != Some("1") {
            text = opposite.unwrap_or(text);
            let is_word = text.chars().all(char::is_alphanumeric);
            // A dot before a digit would be read as a decimal point.
            let takes_dot = is_word && !self.starts_with_zero(term);
            if has_outer_operator(&text, &['+', '-', '*', ' ']) {
                text = format!("({text})");
            }
            self.bytes += text.len();
            self.push(Piece::Scalar(self.layout.texts.len() as u32));
            self.layout.texts.push(text);
            self.push(if takes_dot { symbol!(".", " * ") } else { symbol!(" * ") });
        }
        self.term(term, Level::Application, follow(route, Context::Scaled))
    }

    fn starts_with_zero(&self, mut term: &Term<S>) -> bool {
        while let Kind::App(function, _) = term.kind() {
            term = function;
        }
        matches!(term.kind(), Kind::Zero)
    }

    fn has_sugar(&self, term: &Term<S>) -> bool {
        self.printer.sugar && (term.as_bit().is_some() || term.as_pair().is_some())
    }

    /// Writes a ket or a tuple, if `term` is one.
    fn sugar(&mut self, term: &'t Term<S>) -> Result<bool, TooLarge> {
        if !self.has_sugar(term) {
            return Ok(false);
        }
        let (mut components, mut rest) = (Vec::new(), term);
        while let Some((first, second)) = rest.as_pair() {
            components.push(first);
            rest = second;
            if self.abbreviation(rest).is_some() {
                break;
            }
        }
        components.push(rest);
        self.nodes += components.len() as u64;
        if let Some(bits) = components.iter().map(|term| term.as_bit()).collect::<Option<Vec<_>>>()
        {
            self.push(symbol!("|"));
            self.layout
                .pieces
                .extend(bits.iter().map(|&bit| if bit { symbol!("1") } else { symbol!("0") }));
        } else {
            let outer = self.binders.len();
            for (number, component) in components.iter().enumerate() {
                self.push(if number == 0 { symbol!("⟨", "<") } else { symbol!(", ") });
                self.binders.extend((number + 1 < components.len()).then_some(u32::MAX));
                grow(|| self.term(component, Level::Whole, None))?;
            }
            self.binders.truncate(outer);
        }
        self.push(symbol!("⟩", ">"));
        Ok(true)
    }

    fn abbreviation(&self, term: &Term<S>) -> Option<&'t str> {
        self.printer.abbreviations.get(term).map(String::as_str)
    }

    fn free_name(&mut self, name: &'t str) {
        let known = self.free.get(name).copied();
        let variable = known.unwrap_or_else(|| self.new_variable(names::spelling(name)));
        self.free.insert(name, variable);
        self.variable(variable);
    }

    fn new_variable(&mut self, name: Cow<'t, str>) -> u32 {
        self.layout.variables.push(Variable { name, uses: Vec::new(), scope_end: None });
        self.layout.variables.len() as u32 - 1
    }

    fn variable(&mut self, number: u32) {
        let variable = &mut self.layout.variables[number as usize];
        variable.uses.push(self.layout.pieces.len());
        self.bytes += variable.name.len();
        self.push(Piece::Use(number));
    }

    fn push(&mut self, piece: Piece) {
        self.layout.pieces.push(piece);
    }
}
