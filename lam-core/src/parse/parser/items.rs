//! What stands before the term: definitions, `use` and `closed`. And signatures.

use super::{Parsed, Parser};
use crate::parse::MAX_QUBITS;
use crate::parse::ParseErrorKind;
use crate::parse::library::Library;
use crate::parse::token::Fault;
use crate::parse::token::TokenKind::{
    BadFile, End, KnownFile, NewFile, Number, Path, Symbol, Word,
};
use crate::parse::tree::{Expr, Id, Item, Signature, Signed, Use};
use crate::stack::grow;

/// The tokens in `: Ket < 2 >`.
const SIGNATURE_LENGTH: usize = 5;

const NO_FILES: &str = "this reader opens no files: `lam!`, the command and \
    `Definitions::set_directory` do";

impl<'a> Parser<'a> {
    /// Parses up to an `End`, and gives the term that stood last.
    pub(super) fn file(&mut self, needs_term: bool) -> Parsed<Option<Signed>> {
        let mut breaks = self.source.breaks.len();
        while self.item()? {
            // The last item of a library, or one typed at a prompt, needs no semicolon.
            if *self.peek(0) != End {
                self.expect(';', "`;` after the definition")?;
                breaks = self.source.breaks.len();
            }
        }
        if *self.peek(0) == End {
            return if needs_term { self.missing_term(breaks) } else { Ok(None) };
        }
        let term = Signed { id: self.sum()?, signature: self.signature()? };
        match self.peek(0) {
            End => Ok(Some(term)),
            Symbol(';') => {
                Fault::at(self.next, "`;` ends only a definition, `name = term;`: remove it")
            }
            Symbol(c @ (')' | ']' | '}' | '>')) => {
                Fault::at(self.next, format!("this `{c}` closes nothing: remove it"))
            }
            _ => self.expected("the end of the term"),
        }
    }

    /// Parses an item, if one is next.
    fn item(&mut self) -> Parsed<bool> {
        let is_definition = self.is_equals(1)
            || (*self.peek(1) == Symbol(':') && self.is_equals(1 + SIGNATURE_LENGTH));
        match (self.peek(0), self.peek(1), self.peek(2)) {
            _ if self.is_rec() => self.definition()?,
            (name, ..) if name.is_name() && is_definition => self.definition()?,
            (word, Word(name), Symbol(';')) if word.is_word("use") => self.library(name)?,
            (word, Path(_) | NewFile(_) | KnownFile(_) | BadFile(_), _) if word.is_word("use") => {
                self.library_file()?;
            }
            (word, Symbol(';'), _) if word.is_word("closed") => {
                self.next += 1;
                self.source.is_closed = true;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Whether a recursive definition starts here. Anywhere else `rec` is a name like any other.
    pub(super) fn is_rec(&self) -> bool {
        self.peek(0).is_word("rec")
            && self.peek(1).is_name()
            && (self.is_equals(2)
                || (*self.peek(2) == Symbol(':') && self.is_equals(2 + SIGNATURE_LENGTH)))
    }

    fn definition(&mut self) -> Parsed<()> {
        let rec = self.is_rec().then(|| self.advance());
        let (name, signature) = (self.name()?, self.signature()?);
        self.equals("`=`")?;
        self.is_in_definition = true;
        let id = self.value(name, rec)?;
        self.is_in_definition = false;
        if !matches!(self.peek(0), Symbol(';') | End) {
            return self.expected("`;` after the definition");
        }
        self.source.items.push(Item::Definition(name, Signed { id, signature }));
        Ok(())
    }

    /// What `name` is defined as. `rec` is the token of that word, if it is there.
    pub(super) fn value(&mut self, name: &'a str, rec: Option<usize>) -> Parsed<Id> {
        let (start, value) = (self.next, self.sum()?);
        let is_complete = matches!(self.peek(0), Symbol(';') | End) || self.peek(0).is_word("in");
        if is_complete && self.tree().readings(value).is_only_constant() {
            let numeral = match self.tree().expr(value) {
                Expr::Number(n) if n.parse::<u32>().is_ok() => format!("; the numeral is `{n}n`"),
                _ => String::new(),
            };
            let name = name.escape_debug();
            let message = format!(
                "`{name}` is defined as a scalar, but a name stands only for a term: write the scalar \
                where it is used, or in `lam!` compute it in Rust and splice it as `#{name}`{numeral}"
            );
            return Fault::at(start, message);
        }
        Ok(rec.map_or(value, |token| self.at(token).fixed_point(name, value)))
    }

    fn signature(&mut self) -> Parsed<Option<(Signature, usize)>> {
        if self.is_equals(0) || self.take(':').is_none() {
            return Ok(None);
        }
        let signature = match self.peek(0) {
            Word(word) if word == "Ket" => Signature::Ket,
            Word(word) if word == "Unitary" => Signature::Unitary,
            _ => return self.expected("`Ket<n>` or `Unitary<n>` after `:`"),
        };
        let token = self.advance();
        self.expect('<', "`<` and the number of qubits, as in `Ket<2>`")?;
        let qubits = match self.peek(0) {
            Number(digits) => digits.parse().ok().filter(|n| (1..=MAX_QUBITS).contains(n)),
            _ => None,
        };
        let Some(qubits) = qubits else {
            return self.expected(&format!("the number of qubits, from 1 to {MAX_QUBITS}"));
        };
        self.next += 1;
        self.expect('>', "`>`")?;
        Ok(Some((signature(qubits), token)))
    }

    fn library(&mut self, name: &str) -> Parsed<()> {
        let Some(library) = Library::named(name) else {
            let advice = format!(
                "the only library names are `quantum` and `church`: for a file write `use \"{name}.lam\";`"
            );
            return Fault::at(self.next + 1, advice);
        };
        self.next += 2;
        self.source.has_sugar = true;
        self.source.has_numerals |= library == Library::Church;
        self.source.items.push(Item::Use(Use::Library(library)));
        Ok(())
    }

    fn library_file(&mut self) -> Parsed<()> {
        let (path, token) = (self.peek(1), self.next + 1);
        self.next += 2;
        let refuse = |message| Err(Fault::new(token, message).of_kind(ParseErrorKind::File).into());
        let last = match path {
            KnownFile(number) => Use::Again(*number),
            NewFile(number) => {
                self.enter_file()?;
                Use::Leave(*number)
            }
            BadFile(message) => return refuse(message.clone()),
            Path(path) => return refuse(format!("cannot use {path}: {NO_FILES}")),
            _ => return self.expected("a path"),
        };
        self.source.items.push(Item::Use(last));
        match self.peek(0) {
            Symbol(';') | End => Ok(()),
            _ => Fault::at(token, "expected `;` after the path, as in `use \"gates.lam\";`"),
        }
    }

    /// A term after the file's definitions is for running the file itself, and is left out.
    fn enter_file(&mut self) -> Parsed<()> {
        let place = self.source.items.len();
        self.source.items.push(Item::Use(Use::Enter { is_closed: false }));
        let outer = std::mem::take(&mut self.source.is_closed);
        let file = grow(|| self.file(false));
        let is_closed = std::mem::replace(&mut self.source.is_closed, outer);
        self.source.items[place] = Item::Use(Use::Enter { is_closed });
        self.next += 1;
        file.map(drop)
    }
}
