//! Text to terms and scalars.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use crate::parse::{
    Context, Directory, Entry, Fault, Meaning, Program, Shape, Sources, Spliced, Token, lex,
    lex_source,
};
use rustc_hash::FxHashMap;

use super::check::{check_claim, run};
use crate::eval::Limits;
use crate::parse::{Made, ParseError, Warning};
use crate::print::Printer;
use crate::scalar::{Complex64, Scalar};
use crate::term::Term;

/// Definitions and directives that carry over from one piece of text to the next, as at a prompt.
///
/// ```
/// use lam::Term;
/// use lam::syntax::Definitions;
///
/// let mut definitions = Definitions::new();
/// assert_eq!(definitions.read("twice = λf x. f (f x);")?, None);
/// let term: Option<Term> = definitions.read("twice g")?;
/// assert_eq!(term, Some("(λf x. f (f x)) g".parse()?));
/// assert_eq!(definitions.get("twice"), Some("λf x. f (f x)".parse()?));
/// # Ok::<(), lam::ParseError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Definitions<S: Scalar = Complex64> {
    names: FxHashMap<String, (Definition<S>, Shape)>,
    is_closed: bool,
    has_sugar: bool,
    has_numerals: bool,
    directory: Option<PathBuf>,
    limits: Limits,
    warnings: Vec<Warning>,
}

#[derive(Clone, Debug)]
enum Definition<S: Scalar> {
    Own(Term<S>),
    Library(Entry),
}

impl<S: Scalar> Definition<S> {
    fn term(&self) -> Option<Term<S>> {
        match self {
            Self::Own(term) => Some(term.clone()),
            Self::Library(entry) => entry.text().parse().ok(),
        }
    }
}

impl<S: Scalar> Default for Definitions<S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: Scalar> Definitions<S> {
    /// No definitions, and no access to files.
    pub fn new() -> Self {
        Self {
            names: FxHashMap::default(),
            is_closed: false,
            has_sugar: false,
            has_numerals: false,
            directory: None,
            limits: Limits::new(),
            warnings: Vec::new(),
        }
    }

    /// Lets later texts read files with `use "file.lam";`. Their relative paths start at
    /// `directory`, but are not confined to it.
    pub fn set_directory(&mut self, directory: impl Into<PathBuf>) {
        self.directory = Some(directory.into());
    }

    /// Sets the budget for checking each signature in later texts.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// [`with_limits`](Self::with_limits) in place.
    pub fn set_limits(&mut self, limits: Limits) {
        self.limits = limits;
    }

    /// Adds the definitions of `text`, and returns its term if it has one.
    ///
    /// # Errors
    /// At the first mistake. Nothing is added then.
    pub fn read(&mut self, text: &str) -> Result<Option<Term<S>>, ParseError> {
        self.read_source(text, Context { wants_warnings: true, ..Context::default() })
    }

    /// Like [`read`](Self::read), for text that must end in a term.
    ///
    /// # Errors
    /// At the first mistake, or if there is no term.
    pub fn read_term(&mut self, text: &str) -> Result<Term<S>, ParseError> {
        self.expect_term(text, true)
    }

    /// What `name` stands for. A gate whose scalars `S` lacks stands for nothing.
    pub fn get(&self, name: &str) -> Option<Term<S>> {
        self.names.get(name)?.0.term()
    }

    /// The defined names in order, with their terms. Gates whose scalars `S` lacks are left out.
    pub fn iter(&self) -> impl Iterator<Item = (&str, Term<S>)> {
        let mut names = Vec::from_iter(self.names.keys());
        names.sort_unstable();
        names.into_iter().filter_map(|name| Some((&**name, self.get(name)?)))
    }

    /// The first likely mistakes in the text that was read last, and in the files that it uses.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether any text so far had a ket, a pair, a tensor or a supplied library, so that its author
    /// would expect results in those forms.
    pub fn has_sugar(&self) -> bool {
        self.has_sugar
    }

    /// Whether any text so far had a numeral or `use church;`.
    pub fn has_numerals(&self) -> bool {
        self.has_numerals
    }

    fn expect_term(&mut self, text: &str, wants_warnings: bool) -> Result<Term<S>, ParseError> {
        let context = Context { needs_term: true, wants_warnings, ..Context::default() };
        Ok(self.read_source(text, context)?.expect("the parser asks for a term"))
    }

    fn read_source(&mut self, text: &str, wants: Context) -> Result<Option<Term<S>>, ParseError> {
        self.warnings.clear();
        let tokens = if self.has_numerals { lex(text) } else { lex_source(text) };
        let directory =
            self.directory.as_deref().map(|shown| Directory { hidden: Path::new(""), shown });
        let sources = Sources::new(tokens, directory);
        let (term, warnings) = self
            .read_tokens(&sources.tokens, wants)
            .map_err(|fault| sources.locate(&fault, text))?;
        self.warnings.extend(warnings.iter().map(|fault| sources.warning(fault, text)));
        Ok(term)
    }

    fn read_tokens(
        &mut self,
        tokens: &[Token],
        wants: Context,
    ) -> Result<(Option<Term<S>>, Vec<Fault>), Fault> {
        let (mut context, mut given) = (Context { is_closed: self.is_closed, ..wants }, Vec::new());
        for (name, (definition, shape)) in &self.names {
            let meaning = match definition {
                Definition::Library(entry) => Meaning::Library(*entry),
                Definition::Own(term) => {
                    given.push(Spliced::One(term.clone()));
                    Meaning::Given(given.len() - 1)
                }
            };
            context.meanings.insert(name, meaning);
            context.shapes.insert(name, *shape);
        }
        let program = Program::new(tokens, context);
        let made = run(&program, &given, |claim, term| check_claim(claim, term, &self.limits))?;
        let term = |call: usize| match &made[call] {
            Made::Term(term) => Some(term.clone()),
            _ => None,
        };
        let added = program.calls.names.iter().filter_map(|(&name, &meaning)| {
            let definition = match meaning {
                Meaning::Call(call) => Definition::Own(term(call)?),
                Meaning::Library(entry) => Definition::Library(entry),
                Meaning::Given(_) => return None,
            };
            Some((
                name.to_owned(),
                (definition, program.shapes.get(name).copied().unwrap_or_default()),
            ))
        });
        let (added, result) = (added.collect::<Vec<_>>(), program.term().and_then(term));
        self.is_closed = program.calls.is_closed;
        self.has_sugar |= program.has_sugar;
        self.has_numerals |= program.has_numerals;
        let warnings = program.warnings;
        self.names.extend(added);
        Ok((result, warnings))
    }
}

impl<S: Scalar> Printer<S> {
    /// Prints the name of a defined term in its place. The text parses back under `definitions`.
    #[must_use]
    pub fn with_definitions(mut self, definitions: &Definitions<S>) -> Self {
        for (name, term) in definitions.iter().filter(|(_, term)| term.size() > 1) {
            self.abbreviations.entry(term).or_insert_with(|| name.to_owned());
        }
        self
    }
}

/// It never reads a file, and looks for no warnings: [`Definitions`] can do both.
impl<S: Scalar> FromStr for Term<S> {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Definitions::new().expect_term(text, false)
    }
}
