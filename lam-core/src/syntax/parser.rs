//! The one grammar, for text and for Rust tokens. Terms and scalars share it, so it never
//! backtracks.
//!
//! ```text
//! source      = { name "=" sum ";" | "use" name ";" | "closed" ";" } [ sum ]
//! sum         = tensor { ("+" | "-") tensor }
//! tensor      = scaling [ "^" tensor ]
//! scaling     = "-" scaling | application { "/" ["-"] application } [ ("." | "*") scaling ]
//! application = atom { atom }
//! ```

use super::names::is_reserved;
use super::token::TokenKind::{End, Imaginary, Number, Quoted, Splice, Symbol, Word};
use super::token::{Fault, Token, TokenKind};
use super::tree::{Binder, Expr, Id, Tree};
use crate::stack::grow;

#[derive(Clone, Copy, Debug)]
pub(super) enum Item<'a> {
    Definition(&'a str, Id),
    UseQuantum,
    Closed,
}

#[derive(Debug)]
pub(super) struct Source<'a> {
    pub(super) tree: Tree<'a>,
    pub(super) items: Vec<Item<'a>>,
    pub(super) term: Option<Id>,
    /// Whether a ket or a pair is written anywhere.
    pub(super) has_sugar: bool,
}

pub(super) fn parse(tokens: &[Token]) -> Result<Source<'_>, Fault> {
    let mut parser = Parser { tokens, next: 0, tree: Tree::default(), has_sugar: false };
    let mut items = Vec::new();
    while let Some(item) = parser.item()? {
        items.push(item);
    }
    let term = if *parser.peek(0) == End { None } else { Some(parser.sum()?) };
    match parser.peek(0) {
        End => Ok(Source { tree: parser.tree, items, term, has_sugar: parser.has_sugar }),
        Symbol(';') => {
            Fault::at(parser.next, "`;` ends only a definition, `name = term;`: remove it")
        }
        Symbol(c @ (')' | ']' | '}' | '>')) => {
            Fault::at(parser.next, format!("this `{c}` closes nothing: remove it"))
        }
        _ => parser.expected("the end of the term"),
    }
}

struct Parser<'a> {
    tokens: &'a [Token],
    next: usize,
    tree: Tree<'a>,
    has_sugar: bool,
}

impl<'a> Parser<'a> {
    fn item(&mut self) -> Result<Option<Item<'a>>, Fault> {
        let item = match (self.peek(0), self.peek(1), self.peek(2)) {
            (Word(_) | Quoted(_), Symbol('='), _) => {
                let name = self.name()?;
                self.next += 1;
                Item::Definition(name, self.sum()?)
            }
            (Word(word), Word(library), Symbol(';')) if word == "use" => {
                if library != "quantum" {
                    return Fault::at(
                        self.next + 1,
                        "the only library is `quantum`: write `use quantum;`",
                    );
                }
                self.next += 2;
                Item::UseQuantum
            }
            (Word(word), Symbol(';'), _) if word == "closed" => {
                self.next += 1;
                Item::Closed
            }
            _ => return Ok(None),
        };
        // The last definition of a library, or one typed at a prompt, needs no semicolon.
        if *self.peek(0) != End {
            self.expect(';', "`;` after the definition")?;
        }
        Ok(Some(item))
    }

    fn sum(&mut self) -> Result<Id, Fault> {
        let mut sum = self.tensor()?;
        while let Symbol(sign @ ('+' | '-')) = self.peek(0) {
            let token = self.advance();
            let mut summand = self.tensor()?;
            if *sign == '-' {
                summand = self.add(token, Expr::Negated(summand));
            }
            sum = self.add(token, Expr::Plus(sum, summand));
        }
        Ok(sum)
    }

    fn tensor(&mut self) -> Result<Id, Fault> {
        let first = self.scaling()?;
        let Some(token) = self.take('^') else { return Ok(first) };
        let rest = grow(|| self.tensor())?;
        let is_tight = self.tokens[token].is_joined && self.tokens[token + 1].is_joined;
        if let (Expr::Word(base), Expr::Times(..)) = (self.tree.get(first).0, self.tree.get(rest).0)
            && (is_tight || base == "e")
        {
            let advice = "`^` is the tensor product, not a power: write `exp(…)` or `a * a`, \
                or put the scaled term in parentheses";
            return Fault::at(token, advice);
        }
        self.has_sugar = true;
        Ok(self.tree.at(token).tensor(first, rest))
    }

    fn scaling(&mut self) -> Result<Id, Fault> {
        if let Some(token) = self.take('-') {
            let operand = grow(|| self.scaling())?;
            return Ok(self.add(token, Expr::Negated(operand)));
        }
        let mut left = self.application()?;
        while let Some(token) = self.take('/') {
            let sign = self.take('-');
            let divisor = self.application()?;
            let divisor = sign.map_or(divisor, |sign| self.add(sign, Expr::Negated(divisor)));
            left = self.add(token, Expr::Over(left, divisor));
        }
        let Some(token) = self.take('.').or_else(|| self.take('*')) else { return Ok(left) };
        let right = grow(|| self.scaling())?;
        Ok(self.add(token, Expr::Times(left, right)))
    }

    fn application(&mut self) -> Result<Id, Fault> {
        let mut function = self.atom()?;
        loop {
            match self.peek(0) {
                Word(word) if word == "in" => return Ok(function),
                Symbol(symbol) if !"λ√([{<|".contains(*symbol) => return Ok(function),
                End => return Ok(function),
                _ => {
                    let token = self.next;
                    let argument = self.atom()?;
                    function = self.add(token, Expr::Juxtaposed(function, argument));
                }
            }
        }
    }

    fn atom(&mut self) -> Result<Id, Fault> {
        let kind = self.peek(0);
        let token = self.advance();
        let expr = match kind {
            Word(word) if word == "let" => return grow(|| self.bindings(token)),
            Word(word) if word != "in" => Expr::Word(word),
            Quoted(name) => Expr::Quoted(name),
            Number(literal) => Expr::Number(literal),
            Imaginary(literal) => {
                let factor = self.add(token, Expr::Number(literal));
                let i = self.add(token, Expr::Word("i"));
                Expr::Parenthesized(self.add(token, Expr::Times(factor, i)))
            }
            Splice(number) => Expr::Splice(*number),
            Symbol('√') => Expr::Root(grow(|| self.atom())?),
            Symbol('(') => Expr::Parenthesized(self.enclosed(token, ')')?),
            Symbol('[') => return self.enclosed(token, ']').map(|m| self.tree.at(token).delay(m)),
            Symbol('{') => return self.enclosed(token, '}').map(|m| self.tree.at(token).force(m)),
            Symbol('<') => return grow(|| self.tuple(token)),
            Symbol('λ') => return self.abstraction(token, '.'),
            Symbol('|') if matches!(self.peek(0), Number(_) | Symbol('+' | '-')) => {
                return self.ket(token);
            }
            Symbol('|') => return self.abstraction(token, '|'),
            _ => {
                self.next = token;
                return self.expected("a term");
            }
        };
        Ok(self.add(token, expr))
    }

    fn enclosed(&mut self, opening: usize, closer: char) -> Result<Id, Fault> {
        let inner = grow(|| self.sum())?;
        self.close(opening, closer)?;
        Ok(inner)
    }

    fn close(&mut self, opening: usize, closer: char) -> Result<(), Fault> {
        if *self.peek(0) == End {
            let opener = &self.tokens[opening].kind;
            return Fault::at(opening, format!("this {opener} is never closed: add `{closer}`"));
        }
        self.expect(closer, &format!("`{closer}`"))
    }

    fn abstraction(&mut self, token: usize, terminator: char) -> Result<Id, Fault> {
        let mut names = vec![self.name()?];
        while self.take(',').is_some() || matches!(self.peek(0), Word(_) | Quoted(_)) {
            names.push(self.name()?);
        }
        if terminator == '.' {
            self.expect('.', "`.` after the parameters, as in `λx y. x`")?;
        } else if *self.peek(0) == Symbol('>') {
            return Fault::at(self.next - 1, KET_LABELS);
        } else {
            self.expect('|', "`|` after the parameters, as in `|x, y| x`")?;
        }
        let body = grow(|| self.sum())?;
        Ok(self.tree.at(token).lams(names.into_iter().map(Binder::Written), body))
    }

    fn tuple(&mut self, token: usize) -> Result<Id, Fault> {
        let mut components = vec![self.sum()?];
        self.expect(',', "`,` and a second component, as in `<a, b>`")?;
        let last = loop {
            let component = self.sum()?;
            if self.take(',').is_none() {
                break component;
            }
            components.push(component);
        };
        self.close(token, '>')?;
        self.has_sugar = true;
        Ok(components.into_iter().rfold(last, |rest, first| self.tree.at(token).pair(first, rest)))
    }

    fn ket(&mut self, token: usize) -> Result<Id, Fault> {
        let mut labels = String::new();
        loop {
            match self.peek(0) {
                Number(digits) => labels.push_str(digits),
                Symbol(sign @ ('+' | '-')) => labels.push(*sign),
                _ => break,
            }
            self.next += 1;
        }
        self.expect('>', "`>` to end the ket, as in `|01>`")?;
        if *self.peek(0) == Symbol('|') && self.tokens[self.next].is_joined {
            let advice = "kets side by side: for their tensor product write `|01>` or `|0> ^ |1>`, \
                and for an application leave a space";
            return Fault::at(self.next, advice);
        }
        self.has_sugar = true;
        self.tree.at(token).ket(&labels).map_or_else(|| Fault::at(token + 1, KET_LABELS), Ok)
    }

    fn bindings(&mut self, token: usize) -> Result<Id, Fault> {
        let mut bindings = Vec::new();
        loop {
            let names = self.pattern()?;
            self.expect('=', "`=`, as in `let a = M in N`")?;
            bindings.push((names, self.sum()?));
            let continues = self.take(';').is_some();
            if matches!(self.peek(0), Word(word) if word == "in") {
                break;
            }
            let has_binding = *self.peek(0) == Symbol('<') || *self.peek(1) == Symbol('=');
            if !(continues && has_binding) {
                return self.expected("`in`, as in `let a = M; b = N in L`");
            }
        }
        self.next += 1;
        let body = self.sum()?;
        let mut builder = self.tree.at(token);
        Ok(bindings.iter().rfold(body, |body, (names, value)| builder.binding(names, *value, body)))
    }

    fn pattern(&mut self) -> Result<Vec<&'a str>, Fault> {
        let Some(opening) = self.take('<') else { return Ok(vec![self.name()?]) };
        let mut names = vec![self.name()?];
        self.expect(',', "`,` and a second name, as in `let <a, b> = M in N`")?;
        names.push(self.name()?);
        while self.take(',').is_some() {
            names.push(self.name()?);
        }
        self.close(opening, '>')?;
        Ok(names)
    }

    fn name(&mut self) -> Result<&'a str, Fault> {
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
        (*self.peek(0) == Symbol(symbol)).then(|| self.advance())
    }

    fn expect(&mut self, symbol: char, description: &str) -> Result<(), Fault> {
        self.take(symbol).map_or_else(|| self.expected(description), |_| Ok(()))
    }

    fn expected<T>(&self, description: &str) -> Result<T, Fault> {
        let previous = self.next.checked_sub(1).map(|index| &self.tokens[index].kind);
        let message = match (previous, self.peek(0), self.peek(1)) {
            (Some(Number(whole)), Symbol(','), Number(fraction) | Imaginary(fraction)) => {
                format!("a decimal comma is not understood: write `{whole}.{fraction}`")
            }
            (_, Symbol('='), _) => {
                format!(
                    "expected {description}, found `=`: a definition is `name = term;`, before the term"
                )
            }
            (_, found, _) => format!("expected {description}, found {found}"),
        };
        Fault::at(self.next, message)
    }

    fn add(&mut self, token: usize, expr: Expr<'a>) -> Id {
        self.tree.at(token).add(expr)
    }
}

const KET_LABELS: &str = "a ket holds only `0`, `1`, `+` and `-`, as in `|01>`";
