//! Messages for text that does not parse, above all for the spellings of other languages.

use super::outline::Ahead;
use super::state::{Parsed, Parser};
use crate::parse::error::ParseErrorKind;
use crate::parse::token::Fault;
use crate::parse::token::TokenKind::{Imaginary, Invalid, Number, Symbol, Word};
use crate::parse::tree::{Break, Expr, Id};

pub(super) const MISSING_SEMICOLON: &str = "the line before this one is not ended: add `;` to it";

const ARMS: &str = "a `match` is written `match M { pattern => N, pattern => N }`";

const BLOCK_COMMENT: &str = "there are no block comments here: a comment runs from `--` or `//` to \
    the end of the line";

impl Parser<'_> {
    pub(super) fn expected<T>(&self, description: &str) -> Parsed<T> {
        if let (Symbol('=' | ':'), Some(token)) = (self.peek(0), self.unended_line()) {
            return Fault::at(token, MISSING_SEMICOLON);
        }
        let previous = self.next.checked_sub(1).map(|index| &self.tokens[index].kind);
        let message = match (previous, self.peek(0), self.peek(1)) {
            (_, Invalid(message), _) => message.clone(),
            (Some(Number(whole)), Symbol(','), Number(fraction) | Imaginary(fraction)) => {
                format!("a decimal comma is not understood: write `{whole}.{fraction}`")
            }
            (_, Symbol('='), Symbol('>')) => format!("expected {description}, found `=>`: {ARMS}"),
            (Some(Symbol('-')), Symbol('>'), _) | (_, Symbol('→'), _) if self.has_free_match() => {
                format!("expected {description}, found an arrow: {ARMS}")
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

    fn has_free_match(&self) -> bool {
        self.is_free("match") && self.tokens[..self.next].iter().any(|it| it.kind.is_word("match"))
    }

    /// The start of a definition that was read as more arguments of the line before.
    fn unended_line(&self) -> Option<usize> {
        let token = self.source.breaks.last()?.token;
        let first = &self.tokens[token].kind;
        let name = token + usize::from(first.is_word("rec") || first.is_word("data"));
        let is_template = Ahead(&self.tokens[token..]).is_template();
        (self.next == token + 1 || self.next == name + 1 || is_template).then_some(token)
    }

    /// `breaks` is how many of those there were at the last `;`.
    pub(super) fn missing_term<T>(&self, breaks: usize) -> Parsed<T> {
        let is_own = |line: &&Break| self.tokens[line.token].file == 0;
        let message = match self.next.checked_sub(1).map(|last| &self.tokens[last].kind) {
            None => "expected a term, such as `λx. x`",
            Some(Symbol(';')) => "expected a term after the definitions",
            Some(_) => match self.source.breaks[breaks..].iter().find(is_own) {
                Some(line) => return Fault::at(line.token, MISSING_SEMICOLON),
                None => "expected a term after the definitions, each of which ends with `;`",
            },
        };
        Fault::at(self.next, message)
    }

    /// `lambda x. x`, `lambda x: x`, `fun x -> x` and `fn x => x`
    pub(super) fn refuse_foreign_lambda(&self) -> Parsed<()> {
        let Word(word) = self.peek(0) else { return Ok(()) };
        if !matches!(word.as_str(), "lambda" | "fun" | "fn") {
            return Ok(());
        }
        let is_parameter = |ahead| self.peek(ahead).is_name() && !self.peek(ahead).is_word("in");
        let end = (1..).find(|&ahead| !is_parameter(ahead)).unwrap_or(1);
        let has_body = match (self.peek(end), self.peek(end + 1)) {
            (Symbol('.' | '→'), _) | (Symbol('-' | '='), Symbol('>')) => true,
            (Symbol(':'), next) => !next.is_word("Ket") && !next.is_word("Unitary"),
            _ => false,
        };
        if end == 1 || !has_body {
            return Ok(());
        }
        Fault::at(
            self.next,
            format!("`{word}` starts no function here: write `λx. M`, `\\x. M` or `|x| M`"),
        )
    }

    /// `2^3`, `a^2 * x` and `e^(i*pi)|1>`
    pub(super) fn refuse_power(&self, base: Id, token: usize, rest: Id) -> Parsed<()> {
        let tree = self.tree();
        let is_tight = self.tokens[token].is_joined && self.tokens[token + 1].is_joined;
        let is_power = match (tree.expr(base), tree.expr(rest)) {
            (Expr::Word("e"), Expr::Times(..) | Expr::Prefixed(..)) => true,
            (Expr::Word(_), Expr::Times(..)) if is_tight => true,
            // In `1 ^ 0` it is the kets that are missing.
            (Expr::Number("1"), _) => false,
            _ => {
                let [base, rest] = [base, rest].map(|id| tree.readings(id));
                base.is_only_scalar() || (base.scalar && rest.is_only_scalar())
            }
        };
        let advice = "`^` is the tensor product, not a power: write `exp(…)` or `a * a`, \
            or put the scaled term in parentheses";
        if is_power { Fault::at(token, advice) } else { Ok(()) }
    }

    /// `fault`, unless it is only the effect of a `{- … -}`, `/* … */` or `(* … *)` around it.
    pub(super) fn explained(&self, fault: Fault) -> Fault {
        let opens = |at: usize, marks: [char; 2]| {
            self.tokens[at..].iter().take(2).map(|token| &token.kind).eq(&marks.map(Symbol))
        };
        let is_starred = |&at: &usize| {
            (opens(at, ['/', '*']) || opens(at, ['(', '*'])) && self.tokens[at + 1].is_joined
        };
        let mut before = (0..=fault.token).rev();
        let opening = before.clone().take(2).find(is_starred).or_else(|| {
            before.find(|&at| opens(at, ['{', '-'])).filter(|&at| self.is_braced_comment(at))
        });
        match opening {
            Some(token) if fault.kind == ParseErrorKind::Syntax => Fault::new(token, BLOCK_COMMENT),
            _ => fault,
        }
    }

    /// `{-x}` forces `-x`, and a comment ends in `-}`. If the tokens stop before either, a space
    /// after the `{-` decides.
    fn is_braced_comment(&self, opening: usize) -> bool {
        let (inside, mut depth) = (&self.tokens[opening + 1..], 1);
        let end = inside.iter().position(|token| {
            depth += i32::from(token.kind == Symbol('{')) - i32::from(token.kind == Symbol('}'));
            depth == 0
        });
        end.map_or(inside[0].is_joined && !inside[1].is_joined, |end| {
            inside[end - 1].kind == Symbol('-')
        })
    }
}
