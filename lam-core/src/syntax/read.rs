//! Text to terms and scalars.

use std::collections::BTreeMap;
use std::str::FromStr;

use super::ParseError;
use super::build::{Made, lacks};
use super::lexer::lex;
use super::lower::{Meaning, compile_scalar, compile_with, missing_term};
use super::token::{Fault, Token};
use super::tree::Id;
use crate::scalar::{Complex64, Exact, Scalar, Symbolic};
use crate::term::Term;

/// Definitions and directives that carry over from one piece of text to the next, as at a prompt.
///
/// ```
/// use lam_core::Term;
/// use lam_core::syntax::Definitions;
///
/// let mut definitions = Definitions::new();
/// assert_eq!(definitions.read("twice = λf x. f (f x);")?, None);
/// let term: Option<Term> = definitions.read("twice g")?;
/// assert_eq!(term, Some("(λf x. f (f x)) g".parse()?));
/// # Ok::<(), lam_core::ParseError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Definitions<S: Scalar = Complex64> {
    names: BTreeMap<String, Definition<S>>,
    is_closed: bool,
    has_sugar: bool,
}

#[derive(Clone, Debug)]
enum Definition<S: Scalar> {
    Own(Term<S>),
    Library(Id),
}

impl<S: Scalar> Default for Definitions<S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: Scalar> Definitions<S> {
    /// No definitions.
    pub fn new() -> Self {
        Self { names: BTreeMap::new(), is_closed: false, has_sugar: false }
    }

    /// Adds the definitions of `text`, and returns its term if it has one.
    ///
    /// # Errors
    /// At the first mistake. Nothing is added then.
    pub fn read(&mut self, text: &str) -> Result<Option<Term<S>>, ParseError> {
        with_tokens(text, |tokens| self.read_tokens(tokens))
    }

    /// Like [`read`](Self::read), for text that must end in a term.
    ///
    /// # Errors
    /// At the first mistake, or if there is no term.
    pub fn read_term(&mut self, text: &str) -> Result<Term<S>, ParseError> {
        with_tokens(text, |tokens| {
            self.read_tokens(tokens)?.map_or_else(|| missing_term(tokens), Ok)
        })
    }

    /// The defined names in order, with their terms. Gates whose scalars `S` lacks are left out.
    pub fn iter(&self) -> impl Iterator<Item = (&str, Term<S>)> {
        self.names.iter().filter_map(|(name, definition)| match definition {
            Definition::Own(term) => Some((name.as_str(), term.clone())),
            Definition::Library(_) => Some((name, format!("use quantum; {name}").parse().ok()?)),
        })
    }

    /// Whether any text so far had a ket, a pair, a tensor or `use quantum;`, so that its author
    /// would expect results in those forms.
    pub fn has_sugar(&self) -> bool {
        self.has_sugar
    }

    fn read_tokens(&mut self, tokens: &[Token]) -> Result<Option<Term<S>>, Fault> {
        let mut given = Vec::new();
        let defined = self.names.iter().map(|(name, definition)| match definition {
            Definition::Library(id) => (name.as_str(), Meaning::Library(*id)),
            Definition::Own(term) => {
                given.push(term.clone());
                (name.as_str(), Meaning::Given(given.len() - 1))
            }
        });
        let program = compile_with(tokens, defined.collect(), self.is_closed)?;
        let made = program.run(&given)?;
        let term = |call: usize| match &made[call] {
            Made::Term(term) => Some(term.clone()),
            _ => None,
        };
        let added = program.definitions.iter().filter_map(|&(name, meaning)| match meaning {
            Meaning::Call(call) => Some((name.to_owned(), Definition::Own(term(call)?))),
            Meaning::Library(id) => Some((name.to_owned(), Definition::Library(id))),
            Meaning::Given(_) => None,
        });
        let (added, result) = (added.collect::<Vec<_>>(), program.term.and_then(term));
        self.is_closed = program.is_closed;
        self.has_sugar |= program.has_sugar;
        self.names.extend(added);
        Ok(result)
    }
}

fn with_tokens<T>(
    text: &str,
    read: impl FnOnce(&[Token]) -> Result<T, Fault>,
) -> Result<T, ParseError> {
    let (tokens, spans) = lex(text)?;
    read(&tokens).map_err(|fault| ParseError::new(text, spans[fault.token].clone(), fault.message))
}

/// Reads a scalar of any ring, such as `(1+i)/2`.
///
/// # Errors
/// At a mistake, or at a part that the ring lacks.
pub fn parse_scalar<S: Scalar>(text: &str) -> Result<S, ParseError> {
    with_tokens(text, |tokens| match compile_scalar(tokens)?.run(&[])?.pop() {
        Some(Made::Scalar(scalar)) => Ok(scalar),
        _ => Fault::at(0, lacks::<S>("pi")),
    })
}

impl<S: Scalar> FromStr for Term<S> {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Definitions::new().read_term(text)
    }
}

impl FromStr for Exact {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        parse_scalar(text)
    }
}

impl FromStr for Symbolic {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        parse_scalar(text)
    }
}
