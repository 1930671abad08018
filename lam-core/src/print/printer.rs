//! The printer and its options.

use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use super::binders::name_binders;
use super::layout::{Part, Piece, lay_out};
use crate::rewrite::Position;
use crate::scalar::{Charset, Complex64, Scalar};
use crate::stack::grow;
use crate::term::Term;

/// A shared subterm of fewer nodes is easier to read written out than named.
const WORTH_A_NAME: u64 = 6;

/// The text of a term would have more than 2²⁴ nodes or 256 MiB.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TooLarge;

impl TooLarge {
    pub(crate) const NODES: u64 = 1 << 24;
    pub(crate) const BYTES: usize = 256 << 20;
}

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "too large to write out: the limit is {} nodes and {} MiB",
            Self::NODES,
            Self::BYTES >> 20
        )
    }
}

impl std::error::Error for TooLarge {}

/// Prints terms. Whatever the options, the text parses back to an equal term.
///
/// A term's [`Display`](fmt::Display) is the plain Unicode form, and `{:#}` is the ASCII one.
///
/// ```
/// use lam::syntax::Printer;
/// use lam::{Charset, Term};
///
/// let term: Term = "<y, |1>> - 2.z".parse()?;
/// assert_eq!(term.to_string(), "(λf. f y (λx y. x)) - 2.z");
/// assert_eq!(format!("{term:#}"), r"(\f. f y (\x y. x)) + (-2) * z");
/// assert_eq!(Printer::new(Charset::Unicode).with_sugar(true).print(&term)?, "⟨y, |1⟩⟩ - 2.z");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Printer<S: Scalar = Complex64> {
    pub(super) charset: Charset,
    pub(super) sugar: bool,
    pub(super) numerals: bool,
    pub(crate) abbreviations: FxHashMap<Term<S>, String>,
}

impl<S: Scalar> Printer<S> {
    /// Prints the core syntax only. In ASCII, free variables and unknowns still keep their names.
    pub fn new(charset: Charset) -> Self {
        Self { charset, sugar: false, numerals: false, abbreviations: FxHashMap::default() }
    }

    /// Whether to print kets and pairs as such.
    #[must_use]
    pub fn with_sugar(self, sugar: bool) -> Self {
        Self { sugar, ..self }
    }

    /// Whether to print [numerals](Term::numeral) as `3n`. The terms `0n` and `|0⟩` are equal, and
    /// the one whose first binder is called `s` prints as `0n`.
    #[must_use]
    pub fn with_numerals(self, numerals: bool) -> Self {
        Self { numerals, ..self }
    }

    /// Whether it prints numerals as such.
    pub fn has_numerals(&self) -> bool {
        self.numerals
    }

    /// The text of `term`.
    ///
    /// # Errors
    /// If it is too long, as the unfolding of a small shared term can be.
    pub fn print(&self, term: &Term<S>) -> Result<String, TooLarge> {
        let mut text = String::new();
        self.parts(term, None, |part| {
            if let Part::Name(part) | Part::Scalar(part) | Part::Symbol(part) = part {
                text.push_str(part);
            }
        })?;
        Ok(text)
    }

    /// The text of `term` after definitions of its repeated closed subterms, one a line.
    ///
    /// # Errors
    /// If it is too long even so.
    pub fn print_shared(&self, term: &Term<S>) -> Result<String, TooLarge> {
        let mut repeats = Repeats { counts: FxHashMap::default(), in_order: Vec::new() };
        repeats.count(term);
        let mut taken: FxHashSet<&str> = term.free_variables().into_iter().collect();
        taken.extend(self.abbreviations.values().map(String::as_str));
        let mut fresh =
            (1u64..).map(|number| format!("t{number}")).filter(|name| !taken.contains(&**name));
        let (mut printer, mut text) = (self.clone(), String::new());
        for shared in repeats.in_order.into_iter().filter(|term| repeats.counts[term] > 1) {
            if shared.reach() == 0 && !printer.abbreviations.contains_key(shared) {
                let name = fresh.next().unwrap_or_default();
                text += &format!("{name} = {};\n", printer.print(shared)?);
                printer.abbreviations.insert(shared.clone(), name);
            }
            if text.len() > TooLarge::BYTES {
                return Err(TooLarge);
            }
        }
        Ok(text + &printer.print(term)?)
    }

    pub(crate) fn charset(&self) -> Charset {
        self.charset
    }

    /// Gives `write` the text in parts, with the subterm at `redex` marked.
    pub(crate) fn parts(
        &self,
        term: &Term<S>,
        redex: Option<&Position>,
        mut write: impl FnMut(Part),
    ) -> Result<(), TooLarge> {
        let mut layout = lay_out(self, term, redex.map(Position::path))?;
        name_binders(&mut layout);
        // Beside a variable `n`, `0n` may be read as `0 n`.
        let has_n = self.numerals && layout.variables.iter().any(|variable| variable.name == "n");
        let zero = if has_n { ["|0⟩", "|0>"] } else { ["0n"; 2] };
        let spelled =
            |spellings: &[&'static str; 2]| spellings[usize::from(self.charset == Charset::Ascii)];
        for piece in layout.pieces {
            write(match piece {
                Piece::ZeroNumeral => Part::Symbol(spelled(&zero)),
                Piece::Symbol(spellings) => Part::Symbol(spelled(spellings)),
                Piece::Scalar(text) => Part::Scalar(&layout.texts[text as usize]),
                Piece::Binder(variable) | Piece::Use(variable) => {
                    Part::Name(&layout.variables[variable as usize].name)
                }
                Piece::RedexStart => Part::RedexStart,
                Piece::RedexEnd => Part::RedexEnd,
            });
        }
        Ok(())
    }
}

/// How many parents each distinct subterm has. Children are listed before their parents.
struct Repeats<'t, S> {
    counts: FxHashMap<&'t Term<S>, u32>,
    in_order: Vec<&'t Term<S>>,
}

impl<'t, S: Scalar> Repeats<'t, S> {
    fn count(&mut self, term: &'t Term<S>) {
        if term.size() < WORTH_A_NAME {
            return;
        }
        let count = self.counts.entry(term).or_default();
        *count += 1;
        if *count == 1 {
            term.kind().children().for_each(|child| grow(|| self.count(child)));
            self.in_order.push(term);
        }
    }
}

/// Writes `text`, or in its place a refusal that does not parse: `Display` has no way to fail.
pub(crate) fn display(text: Result<String, TooLarge>, f: &mut fmt::Formatter) -> fmt::Result {
    f.pad(&text.unwrap_or_else(|refusal| format!("«{refusal}»")))
}

impl<S: Scalar> fmt::Display for Term<S> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let charset = if f.alternate() { Charset::Ascii } else { Charset::Unicode };
        display(Printer::new(charset).print(self), f)
    }
}

impl<S: Scalar> fmt::Debug for Term<S> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        display(Printer::new(Charset::Unicode).print(self), f)
    }
}
