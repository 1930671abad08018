//! Text that parses as something other than it seems to say.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Linter, Shape};
use crate::parse::library::Library;
use crate::parse::token::TokenKind;
use crate::parse::tree::{Break, Expr, Id};
use crate::parse::{Fault, ParseErrorKind};
use crate::stack::grow;

/// The most letters that are taken for single-letter names run together.
const MAX_LETTERS: usize = 5;

#[derive(Default)]
pub(super) struct Spelling<'a> {
    /// The names whose definitions are being read.
    defining: FxHashSet<&'a str>,
    /// The parameters in scope that could be several, as in `λab. a`, and whether a free variable
    /// has been made of their letters.
    parameters: Vec<(&'a str, bool)>,
    /// For each letter, the innermost of those that has it.
    by_letter: FxHashMap<char, usize>,
    /// The token of the last free `if`.
    condition: Option<usize>,
}

/// What `by_letter` had before a parameter was watched.
pub(super) type Watch = Vec<Option<usize>>;

impl<'a> Spelling<'a> {
    pub(super) fn watch(&mut self, name: &'a str) -> Option<Watch> {
        let is_new = |(at, letter)| !name[..at].contains::<char>(letter);
        if !is_letters(name) || !name.char_indices().all(is_new) {
            return None;
        }
        self.parameters.push((name, false));
        let index = self.parameters.len() - 1;
        Some(name.chars().map(|letter| self.by_letter.insert(letter, index)).collect())
    }

    /// Whether the letters of the parameter were used on their own.
    fn unwatch(&mut self, name: &str, watch: Watch) -> bool {
        for (letter, outer) in name.chars().zip(watch) {
            match outer {
                Some(index) => self.by_letter.insert(letter, index),
                None => self.by_letter.remove(&letter),
            };
        }
        self.parameters.pop().is_some_and(|(_, is_split)| is_split)
    }

    fn notice_letters(&mut self, word: &str) {
        let index = word.chars().next().and_then(|first| self.by_letter.get(&first));
        if let Some((name, is_split)) = index.map(|&index| &mut self.parameters[index]) {
            *is_split |= word.chars().all(|letter| name.contains(letter));
        }
    }
}

impl<'a> Linter<'_, 'a> {
    /// The shape of `value`, which defines `name`.
    pub(super) fn defining(&mut self, name: &'a str, value: Id) -> Shape {
        let is_new = self.spelling.defining.insert(name);
        let shape = self.term(value);
        if is_new {
            self.spelling.defining.remove(name);
        }
        shape
    }

    pub(super) fn free_word(&mut self, word: &'a str, token: usize) {
        self.spelling.notice_letters(word);
        let previous = token.checked_sub(1).map(|previous| &self.tokens[previous].kind);
        if self.spelling.defining.contains(word) {
            let advice =
                format!("for recursion write `rec {word} = …;` or `let rec {word} = … in`");
            self.warn(token, format!("`{word}` is free in its own definition: {advice}"));
        } else if word == "if" {
            self.spelling.condition = Some(token);
        } else if let ("then" | "else", Some(condition)) = (word, self.spelling.condition) {
            let advice = "a boolean chooses by itself, so write `{b [yes] [no]}`";
            self.warn(
                condition,
                format!("there is no `if … else`, and `if` is a free variable: {advice}"),
            );
        } else if Library::named(word).is_some() && previous.is_some_and(|kind| kind.is_word("use"))
        {
            self.warn(token, format!("`use` and `{word}` are free variables here: write `use {word};`, before the term"));
        } else if self.is_run_together(word) {
            let advice = format!("for an application write `{}`", spaced(word));
            self.warn(token, format!("`{word}` is one name, and it is free: {advice}"));
        }
    }

    /// As in `λx. xx` and `λx. xy`.
    fn is_run_together(&self, word: &str) -> bool {
        let is_known = |letter: char| !self.is_free(letter.encode_utf8(&mut [0; 4]));
        is_letters(word)
            && word.chars().any(is_known)
            && word.chars().all(|letter| matches!(letter, 'x' | 'y' | 'z') || is_known(letter))
    }

    /// At the end of the scope of a parameter.
    pub(super) fn parameter(
        &mut self,
        name: &str,
        is_used: bool,
        watch: Option<Watch>,
        token: usize,
    ) {
        let is_split = watch.is_some_and(|watch| self.spelling.unwatch(name, watch));
        // In `λfx. f (fx)` the name is used too. But `xs` beside `x` is a plural.
        if is_split && (!is_used || (name.len() == 2 && !name.ends_with('s'))) {
            let advice = format!("for a parameter for each letter write `λ{}.`", spaced(name));
            self.warn(
                token,
                format!("`{name}` is one parameter, and leaves its letters free: {advice}"),
            );
        } else if name == "lambda" && !is_used && self.tokens[token + 1].is_joined {
            self.warn(token, "`\\` is λ already, so `lambda` is a parameter here: write `\\x. M`");
        }
    }

    /// A scalar that was read as a function, as in `i |1>`, `i sin(pi)`, `cos(t)|0>` and `α|0>`.
    pub(super) fn juxtaposition(&mut self, function: Id, argument: Id, token: usize) {
        let (tree, is_joined) = (self.tree, self.tokens[token].is_joined);
        if let (Expr::Word("n"), true) = (tree.expr(argument), is_joined)
            && matches!(&self.tokens[token - 1].kind, TokenKind::Number(zero) if zero == "0")
        {
            let advice = "write `0 n` for that, or add `use church;` for the numeral";
            return self
                .warn(token, format!("`0n` is the null vector applied to `n` here: {advice}"));
        }
        let readings = tree.readings(function);
        if let (Some(called), true) = (tree.function(argument), readings.constant)
            && self.is_free(called.name())
            && self.is_free_constant(function)
        {
            let advice = "to multiply scalars, put `*` between them";
            return self.warn(
                token,
                format!("`{}` is an argument here, and a free variable: {advice}", called.name()),
            );
        }
        if !readings.scalar || !tree.is_ket(argument) {
            return;
        }
        let looks_scalar = match tree.expr(function) {
            Expr::Word(name) if is_greek(name) => is_joined,
            Expr::Word(name) => name == "i",
            Expr::Juxtaposed(..) => true,
            _ => readings.constant,
        };
        if looks_scalar && self.is_free_constant(function) {
            self.warn(token, "what stands before this ket is applied to it, as a free variable: to scale the ket, put `*` between them");
        }
    }

    /// A bound name in a scalar, which a ring with unknowns takes for an unknown.
    pub(super) fn scalar(&mut self, id: Id) {
        if self.tree.readings(id).constant {
            return;
        }
        grow(|| match self.tree.get(id) {
            (Expr::Word(name), token) if self.bound.contains_key(name) => {
                let advice = "binders do not reach into scalars, so rename one of the two";
                self.warn(
                    token,
                    format!("this `{name}` is an unknown scalar, not the bound variable: {advice}"),
                );
            }
            (Expr::Parenthesized(a) | Expr::Negated(a) | Expr::Root(a), _) => self.scalar(a),
            (Expr::Plus(a, b) | Expr::Times(a, b) | Expr::Over(a, b), _) => {
                self.scalar(a);
                self.scalar(b);
            }
            _ => {}
        });
    }

    pub(super) fn line_breaks(&mut self, breaks: &[Break]) {
        for &Break { token, is_in_definition } in breaks {
            let (kind, advice) = match is_in_definition {
                _ if token >= 2 && self.tokens[token - 2].kind.is_word("use") => continue,
                true => (ParseErrorKind::Syntax, "end the definition before it with `;`"),
                false => (ParseErrorKind::SeveralTerms, "read one term a line"),
            };
            let message = "this line goes on with the term above it, as an argument";
            let message = format!("{message}: indent it if that is meant, or {advice}");
            self.keep_warning(Fault::new(token, message).of_kind(kind));
            // In a file with a term on each line, once is enough.
            if !is_in_definition {
                break;
            }
        }
    }
}

fn is_letters(word: &str) -> bool {
    word.chars().all(char::is_alphabetic) && (2..=MAX_LETTERS).contains(&word.chars().count())
}

fn is_greek(name: &str) -> bool {
    matches!(name, "alpha" | "beta" | "gamma" | "delta") || name.starts_with(['α', 'β', 'γ', 'δ'])
}

fn spaced(word: &str) -> String {
    word.chars().map(String::from).collect::<Vec<_>>().join(" ")
}
