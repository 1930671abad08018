//! What stands between the operators: names, brackets, kets, abstractions and `let`.

use super::{Parsed, Parser};
use crate::parse::op::Joint;
use crate::parse::token::Fault;
use crate::parse::token::TokenKind::{
    Imaginary, Number, Numeral, Quoted, Repetition, Splice, Symbol, Word,
};
use crate::parse::tree::{Binder, Expr, Id};
use crate::stack::grow;

const KET_LABELS: &str = "a ket holds only `0`, `1`, `+` and `-`, as in `|01>`";

impl<'a> Parser<'a> {
    pub(super) fn atom(&mut self) -> Parsed<Id> {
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
            Numeral(number) => {
                self.source.has_numerals = true;
                Expr::Numeral(*number)
            }
            Splice(number) => Expr::Splice(*number),
            Symbol('#') => return self.capturing_splice(),
            Repetition(Joint::Tuple) => {
                return Fault::at(token, "a repetition with `,` makes a tuple: write `<#(…),*>`");
            }
            Repetition(joint) => Expr::Repeated(*joint, grow(|| self.atom())?, None),
            Symbol('√') => Expr::Root(grow(|| self.atom())?),
            Symbol('(') => Expr::Parenthesized(self.enclosed(token, ')')?),
            Symbol('[') => return self.enclosed(token, ']').map(|m| self.at(token).delay(m)),
            Symbol('{') => return self.enclosed(token, '}').map(|m| self.at(token).force(m)),
            Symbol('<') => return self.bracketed(|parser| parser.tuple(token)),
            Symbol('λ') => return self.abstraction(token),
            Symbol('|') if self.is_ket(token) => return self.ket(token),
            Symbol('|') => return self.closure(token),
            _ => {
                self.next = token;
                return self.expected("a term");
            }
        };
        Ok(self.add(token, expr))
    }

    pub(super) fn is_ket(&self, token: usize) -> bool {
        self.tokens[token].kind.is_symbol('|')
            && matches!(self.tokens[token + 1].kind, Number(_) | Symbol('+' | '-'))
    }

    fn bracketed<T>(&mut self, parse: impl FnOnce(&mut Self) -> T) -> T {
        self.brackets += 1;
        let inner = grow(|| parse(self));
        self.brackets -= 1;
        inner
    }

    fn enclosed(&mut self, opening: usize, closer: char) -> Parsed<Id> {
        let inner = self.bracketed(Self::sum)?;
        self.close(opening, closer)?;
        Ok(inner)
    }

    /// `λx y. M`, `λx λy. M` or `λx y → M`
    fn abstraction(&mut self, token: usize) -> Parsed<Id> {
        let mut names = self.parameters()?;
        while self.take('λ').is_some() {
            names.extend(self.parameters()?);
        }
        match (self.peek(0), self.peek(1)) {
            (Symbol('.' | '→'), _) => self.next += 1,
            (Symbol('-'), Symbol('>')) => self.next += 2,
            _ => return self.expected("`.` after the parameters, as in `λx y. x`"),
        }
        self.body(token, names)
    }

    /// `|x, y| M`
    fn closure(&mut self, token: usize) -> Parsed<Id> {
        let names = self.parameters()?;
        if self.peek(0).is_symbol('>') {
            return Fault::at(self.next - 1, KET_LABELS);
        }
        self.expect('|', "`|` after the parameters, as in `|x, y| x`")?;
        self.body(token, names)
    }

    fn parameters(&mut self) -> Parsed<Vec<&'a str>> {
        let mut names = vec![self.name()?];
        while self.take(',').is_some() || self.peek(0).is_name() {
            names.push(self.name()?);
        }
        Ok(names)
    }

    fn body(&mut self, token: usize, names: Vec<&'a str>) -> Parsed<Id> {
        let body = grow(|| self.sum())?;
        Ok(self.at(token).lams(names.into_iter().map(Binder::Written), body))
    }

    /// `#[x, y] t`
    fn capturing_splice(&mut self) -> Parsed<Id> {
        self.expect('[', "`[`")?;
        let mut variables = vec![(self.next, self.name()?)];
        while self.take(',').is_some() {
            variables.push((self.next, self.name()?));
        }
        self.expect(']', "`,` or `]`, as in `#[x, y] body`")?;
        let &Splice(number) = self.peek(0) else {
            return self.expected("what to splice, as in `#[x] body` or `#[x] (expression)`");
        };
        let token = self.advance();
        let mut term = self.add(token, Expr::Splice(number));
        for &(token, name) in variables.iter().rev() {
            term = self.add(token, Expr::Opened(name, term));
        }
        for (token, name) in variables {
            let variable = self.add(token, Expr::Quoted(name));
            term = self.add(token, Expr::Filled(term, variable));
        }
        Ok(term)
    }

    fn tuple(&mut self, token: usize) -> Parsed<Id> {
        let (mut others, mut last) = (Vec::new(), self.component()?);
        let is_repeated = matches!(self.tree().expr(last), Expr::Repeated(Joint::Tuple, ..));
        if !is_repeated && *self.peek(0) != Symbol(',') {
            return self.expected("`,` and a second component, as in `<a, b>`");
        }
        while self.take(',').is_some() {
            others.push(last);
            last = self.component()?;
        }
        self.close(token, '>')?;
        self.source.has_sugar = true;
        Ok(others.into_iter().rfold(last, |rest, first| {
            self.joined_onto(first, Joint::Tuple, rest)
                .unwrap_or_else(|| self.at(token).pair(first, rest))
        }))
    }

    fn component(&mut self) -> Parsed<Id> {
        if *self.peek(0) != Repetition(Joint::Tuple) {
            return self.sum();
        }
        let (token, body) = (self.advance(), self.atom()?);
        Ok(self.add(token, Expr::Repeated(Joint::Tuple, body, None)))
    }

    fn ket(&mut self, token: usize) -> Parsed<Id> {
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
        if self.peek(0).is_symbol('|') && self.tokens[self.next].is_joined {
            let advice = "kets side by side: for their tensor product write `|01>` or `|0> ^ |1>`, \
                and for an application leave a space";
            return Fault::at(self.next, advice);
        }
        self.source.has_sugar = true;
        self.at(token).ket(&labels).map_or_else(|| Fault::at(token + 1, KET_LABELS), Ok)
    }

    fn bindings(&mut self, token: usize) -> Parsed<Id> {
        let mut bindings = Vec::new();
        loop {
            bindings.push(self.bracketed(Self::binding)?);
            if self.is_equals(0) && self.tokens[self.next - 1].kind.is_name() {
                return Fault::at(
                    self.next - 1,
                    "the binding before this one is not ended: add `;` or `in let`",
                );
            }
            let continues = self.take(';').is_some();
            if self.peek(0).is_word("in") {
                break;
            }
            let has_binding = self.peek(0).is_symbol('<') || self.is_equals(1) || self.is_rec();
            if !(continues && has_binding) {
                return self.expected("`in`, as in `let a = M; b = N in L`");
            }
        }
        self.next += 1;
        let body = self.sum()?;
        let mut builder = self.at(token);
        Ok(bindings
            .into_iter()
            .rfold(body, |body, (names, value)| builder.binding(names, value, body)))
    }

    fn binding(&mut self) -> Parsed<(Vec<&'a str>, Id)> {
        let rec = self.is_rec().then(|| self.advance());
        let names = self.pattern()?;
        if self.peek(0).is_symbol(':') && !self.is_equals(0) {
            let advice =
                "a `let` takes no signature: give one to a definition, `name : Ket<1> = M;`";
            return Fault::at(self.next, advice);
        }
        self.equals("`=`, as in `let a = M in N`")?;
        let value = self.value(names[0], rec)?;
        Ok((names, value))
    }

    fn pattern(&mut self) -> Parsed<Vec<&'a str>> {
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
}
