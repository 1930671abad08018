//! The one grammar, for text and for Rust tokens. Terms and scalars share it, so it never
//! backtracks.
//!
//! ```text
//! source      = { item ";" } [ sum [ signature ] ]
//! item        = [ "rec" ] name [ signature ] "=" sum | "use" (name | path) | "closed"
//! signature   = ":" ("Ket" | "Unitary") "<" number ">"
//! sum         = tensor { ("+" | "-") tensor }
//! tensor      = scaling [ "^" tensor ]
//! scaling     = "-" scaling | application { "/" ["-"] application } [ ("." | "*") scaling ]
//! application = atom { atom }
//! ```

mod atoms;
mod derived;
mod items;
mod mistakes;
mod operators;

use derived::Builder;

use super::token::TokenKind::{End, Quoted, Symbol, Word};
use super::token::{Fault, Token, TokenKind};
use super::tree::{Expr, Id, Source, Tree};
use crate::print::names::is_reserved;

/// The box keeps stack frames small, which matters in deeply nested text.
type Parsed<T> = Result<T, Box<Fault>>;

/// Without `needs_term`, the source may be only definitions.
pub(super) fn parse(tokens: &[Token], needs_term: bool) -> Source<'_> {
    let source = Source { tree: Tree::with_capacity(3 * tokens.len() / 2), ..Source::default() };
    let mut parser = Parser { tokens, next: 0, source, brackets: 0, is_in_definition: false };
    match parser.file(needs_term) {
        Ok(term) => Source { term, ..parser.source },
        Err(fault) => Source { fault: Some(parser.explained(*fault)), ..parser.source },
    }
}

struct Parser<'a> {
    tokens: &'a [Token],
    next: usize,
    source: Source<'a>,
    /// How many brackets are open. A `let` is one until its `in`.
    brackets: usize,
    is_in_definition: bool,
}

impl<'a> Parser<'a> {
    fn close(&mut self, opening: usize, closer: char) -> Parsed<()> {
        if *self.peek(0) == End {
            let opener = &self.tokens[opening].kind;
            return Fault::at(opening, format!("this {opener} is never closed: add `{closer}`"));
        }
        self.expect(closer, &format!("`{closer}`"))
    }

    fn name(&mut self) -> Parsed<&'a str> {
        match self.peek(0) {
            Word(word) if is_reserved(word) => {
                Fault::at(self.next, format!("`{word}` is reserved: choose another name"))
            }
            Word(name) | Quoted(name) => {
                self.next += 1;
                Ok(name)
            }
            _ => self.expected("a name, such as `x`"),
        }
    }

    fn peek(&self, ahead: usize) -> &'a TokenKind {
        self.tokens.get(self.next + ahead).map_or(&End, |token| &token.kind)
    }

    fn advance(&mut self) -> usize {
        self.next += 1;
        self.next - 1
    }

    fn take(&mut self, symbol: char) -> Option<usize> {
        (self.peek(0).is_symbol(symbol)).then(|| self.advance())
    }

    fn expect(&mut self, symbol: char, description: &str) -> Parsed<()> {
        self.take(symbol).map_or_else(|| self.expected(description), |_| Ok(()))
    }

    /// Takes `=` or `:=`.
    fn equals(&mut self, description: &str) -> Parsed<()> {
        if self.peek(1).is_symbol('=') {
            self.take(':');
        }
        self.expect('=', description)
    }

    fn is_equals(&self, ahead: usize) -> bool {
        matches!(
            (self.peek(ahead), self.peek(ahead + 1)),
            (Symbol('='), _) | (Symbol(':'), Symbol('='))
        )
    }

    fn tree(&self) -> &Tree<'a> {
        &self.source.tree
    }

    fn at(&mut self, token: usize) -> Builder<'_, 'a> {
        Builder { tree: &mut self.source.tree, token }
    }

    fn add(&mut self, token: usize, expr: Expr<'a>) -> Id {
        self.source.tree.add(expr, token)
    }
}
