//! OpenQASM tokens, read on demand.

use std::ops::Range;

use smallvec::SmallVec;

use super::Parsed;
use crate::parse::{ParseError, skip_blanks, unexpected_character};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Word,
    Number,
    /// A quoted file name. The token's text leaves out the quotes.
    Text,
    Symbol,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'t> {
    pub(super) kind: Kind,
    pub(super) text: &'t str,
    start: usize,
    end: usize,
}

impl Token<'_> {
    pub(super) fn span(&self) -> Range<usize> {
        self.start..self.end
    }
}

#[rustfmt::skip]
const SYMBOLS: [(&str, &str); 21] = [
    (",", ","), (";", ";"), ("[", "["), ("]", "]"), ("(", "("), (")", ")"), ("{", "{"), ("}", "}"),
    ("->", "->"), ("==", "=="), ("+", "+"), ("-", "-"), ("*", "*"), ("/", "/"), ("^", "^"),
    // As pasted from a paper.
    ("−>", "->"), ("–>", "->"), ("→", "->"), ("−", "-"), ("–", "-"), ("∗", "*"),
];

const QUOTES: [[char; 3]; 2] = [['"', '“', '”'], ['\'', '‘', '’']];

/// Operands or parameters, of which a gate seldom has more.
pub(super) type List<T> = SmallVec<[T; 3]>;

pub(super) struct Lexer<'t> {
    source: &'t str,
    pub(super) next: Token<'t>,
    previous_end: usize,
}

impl<'t> Lexer<'t> {
    pub(super) fn new(source: &'t str) -> Parsed<Self> {
        let mut lexer = Self {
            source,
            next: Token { kind: Kind::End, text: "", start: 0, end: 0 },
            previous_end: 0,
        };
        lexer.advance()?;
        Ok(lexer)
    }

    pub(super) fn advance(&mut self) -> Parsed<Token<'t>> {
        let token = self.next;
        self.read_after(token.end)?;
        Ok(token)
    }

    /// Makes the token after byte `from` the next. Nearly all are plain ASCII, and read as bytes.
    fn read_after(&mut self, from: usize) -> Parsed<()> {
        let (kind, start, end) = (Kind::Symbol, from, from + 1);
        let text = match self.source.as_bytes().get(from) {
            Some(b',') => ",",
            Some(b';') => ";",
            _ => return self.read_plain_after(from),
        };
        (self.previous_end, self.next) = (from, Token { kind, text, start, end });
        Ok(())
    }

    fn read_plain_after(&mut self, from: usize) -> Parsed<()> {
        let bytes = self.source.as_bytes();
        let start = run(bytes, from, |byte| matches!(byte, b' ' | b'\n' | b'\r' | b'\t'));
        let (kind, end) = match bytes[start..] {
            [b',' | b';' | b'[' | b']' | b'(' | b')' | b'*' | b'+', ..] => {
                (Kind::Symbol, start + 1)
            }
            [b'-' | b'/', after, ..] if !matches!(after, b'>' | b'/') => (Kind::Symbol, start + 1),
            [b'0'..=b'9', ..] => (Kind::Number, start + number_length(&self.source[start..])),
            [b'a'..=b'z' | b'A'..=b'Z', ..] => {
                match run(bytes, start + 1, |byte| byte.is_ascii_alphanumeric() || byte == b'_') {
                    end if bytes.get(end).is_none_or(u8::is_ascii) => (Kind::Word, end),
                    _ => return self.read_any_after(from),
                }
            }
            _ => return self.read_any_after(from),
        };
        self.previous_end = from;
        self.next = Token { kind, text: &self.source[start..end], start, end };
        Ok(())
    }

    #[cold]
    fn read_any_after(&mut self, from: usize) -> Parsed<()> {
        let rest = skip_blanks(&self.source[from..], &["//"]);
        let start = self.source.len() - rest.len();
        let (kind, text, length) = token(rest).map_err(|message| {
            ParseError::new(
                self.source,
                start..start + rest.chars().next().map_or(0, char::len_utf8),
                message,
            )
        })?;
        self.previous_end = from;
        self.next = Token { kind, text, start, end: start + length };
        Ok(())
    }

    /// The number right after the next token, as in `q[12]`, and where its `]` ends.
    pub(super) fn peek_index(&self) -> Option<(usize, usize)> {
        let (bytes, mut number) = (self.source.as_bytes(), 0);
        let start = self.next.end + 1;
        (bytes.get(self.next.end) == Some(&b'[')).then_some(())?;
        // Longer numbers may overflow.
        for end in start..start + 9 {
            match *bytes.get(end)? {
                digit @ b'0'..=b'9' => number = 10 * number + usize::from(digit - b'0'),
                b']' if end > start => return Some((number, end + 1)),
                _ => break,
            }
        }
        None
    }

    /// Goes on after an index that has been [seen](Self::peek_index).
    pub(super) fn skip_index(&mut self, end: usize) -> Parsed<()> {
        self.read_after(end)
    }

    /// Reads `[n]`, and gives the token of `n` and its value. One too large to hold is the largest.
    pub(super) fn index(&mut self) -> Parsed<(Token<'t>, usize)> {
        self.expect("[")?;
        if !self.next.text.bytes().all(|byte| byte.is_ascii_digit()) {
            return self.expected("a whole number");
        }
        let token = self.expect_kind(Kind::Number, "a whole number")?;
        self.expect("]")?;
        Ok((token, token.text.parse().unwrap_or(usize::MAX)))
    }

    // Inlined, these compare with a constant.
    #[inline(always)]
    pub(super) fn is_at(&self, text: &str) -> bool {
        self.next.text == text && self.next.kind != Kind::Text
    }

    #[inline(always)]
    pub(super) fn take(&mut self, text: &str) -> Parsed<bool> {
        if self.is_at(text) { self.read_after(self.next.end).map(|()| true) } else { Ok(false) }
    }

    #[inline(always)]
    pub(super) fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.is_at(text) { self.read_after(self.next.end) } else { self.missing(text) }
    }

    #[cold]
    fn missing(&self, text: &str) -> Parsed<()> {
        self.expected(&format!("`{text}`"))
    }

    pub(super) fn expect_kind(&mut self, kind: Kind, description: &str) -> Parsed<Token<'t>> {
        if self.next.kind == kind { self.advance() } else { self.expected(description) }
    }

    /// One or more items between commas. A comma may also follow the last.
    pub(super) fn list<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<List<T>> {
        let mut items = List::new();
        items.push(item(self)?);
        while self.take(",")? && !self.is_at_end_of_list() {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// A list that may be empty.
    pub(super) fn optional_list<T>(
        &mut self,
        item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<List<T>> {
        if self.is_at_end_of_list() { Ok(List::new()) } else { self.list(item) }
    }

    fn is_at_end_of_list(&self) -> bool {
        self.next.kind == Kind::Symbol && matches!(self.next.text, ";" | ")" | "{")
    }

    /// A list in parentheses, which may be empty or left out.
    pub(super) fn parenthesized<T>(
        &mut self,
        item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<List<T>> {
        if !self.take("(")? || self.take(")")? {
            return Ok(List::new());
        }
        let items = self.list(item)?;
        self.expect(")")?;
        Ok(items)
    }

    /// A missing `;` is reported where it is missing, and not on the line after.
    #[cold]
    pub(super) fn expected<T>(&self, description: &str) -> Parsed<T> {
        let (found, span) = match self.next.kind {
            Kind::End => ("the end of the file".to_owned(), self.previous_end..self.previous_end),
            _ if description == "`;`" => {
                (format!("`{}`", self.next.text), self.previous_end..self.previous_end)
            }
            _ => (format!("`{}`", self.next.text), self.next.span()),
        };
        Err(ParseError::new(self.source, span, format!("expected {description}, found {found}"))
            .into())
    }

    #[cold]
    pub(super) fn error<T>(&self, at: Token, message: impl Into<String>) -> Parsed<T> {
        Err(ParseError::new(self.source, at.span(), message).into())
    }
}

fn token(rest: &str) -> Result<(Kind, &str, usize), String> {
    let Some(first) = rest.chars().next() else { return Ok((Kind::End, "", 0)) };
    let prefix = |kind, length: usize| Ok((kind, &rest[..length], length));
    if unicode_ident::is_xid_start(first) || first == '_' {
        prefix(Kind::Word, rest.find(|c| !unicode_ident::is_xid_continue(c)).unwrap_or(rest.len()))
    } else if first.is_ascii_digit() || first == '.' {
        prefix(Kind::Number, number_length(rest))
    } else if let Some(quotes) = QUOTES.iter().find(|quotes| quotes.contains(&first)) {
        let is_quote = |c| quotes.contains(&c);
        let inside = &rest[first.len_utf8()..];
        let closing =
            inside.char_indices().take_while(|(_, c)| !c.is_control()).find(|&(_, c)| is_quote(c));
        let (length, quote) = closing.ok_or("this quotation mark is never closed")?;
        Ok((Kind::Text, &inside[..length], first.len_utf8() + length + quote.len_utf8()))
    } else {
        let found = SYMBOLS.iter().find(|(spelling, _)| rest.starts_with(spelling));
        found
            .map(|(spelling, symbol)| (Kind::Symbol, *symbol, spelling.len()))
            .ok_or_else(|| unexpected_character(first))
    }
}

/// Where the bytes from `from` on stop being `wanted`.
fn run(bytes: &[u8], mut from: usize, wanted: impl Fn(u8) -> bool) -> usize {
    while from < bytes.len() && wanted(bytes[from]) {
        from += 1;
    }
    from
}

fn number_length(text: &str) -> usize {
    let digits = |from| run(text.as_bytes(), from, |byte| byte.is_ascii_digit() || byte == b'.');
    let mantissa = digits(0);
    if !matches!(text.as_bytes().get(mantissa), Some(b'e' | b'E')) {
        return mantissa;
    }
    let exponent = &text[mantissa + 1..];
    digits(text.len() - exponent.strip_prefix(['+', '-', '−']).unwrap_or(exponent).len())
}
