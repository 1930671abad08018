//! OpenQASM tokens, read on demand. Both versions have the same ones.

use super::MAX_NESTING;
use super::fault::{Parsed, Span, fault};
use crate::parse::{skip_blanks, unexpected_character};
use crate::stack::grow;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Version {
    Two,
    Three,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Word,
    Number,
    /// A physical qubit, such as `$0`.
    Physical,
    /// A file name or a bit string. The token's text leaves out the quotes.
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
    pub(super) fn span(&self) -> Span {
        self.start..self.end
    }

    pub(super) fn error<T>(&self, message: impl Into<String>) -> Parsed<T> {
        fault(self.span(), message)
    }
}

/// Symbols as they are pasted from a paper.
const TYPESET: [(&str, &str); 6] =
    [("−>", "->"), ("–>", "->"), ("→", "->"), ("−", "-"), ("–", "-"), ("∗", "*")];

const QUOTES: [[char; 3]; 2] = [['"', '“', '”'], ['\'', '‘', '’']];

pub(super) struct Lexer<'t> {
    source: &'t str,
    /// The grammar that the tokens are read by.
    pub(super) version: Version,
    pub(super) next: Token<'t>,
    /// The tokens passed so far.
    pub(super) count: usize,
    previous_end: usize,
    depth: usize,
}

impl<'t> Lexer<'t> {
    pub(super) fn new(source: &'t str, version: Version) -> Parsed<Self> {
        let next = token_after(source, 0)?;
        Ok(Self { source, version, next, count: 0, previous_end: 0, depth: 0 })
    }

    pub(super) fn advance(&mut self) -> Parsed<Token<'t>> {
        let token = self.next;
        self.next = token_after(self.source, token.end)?;
        self.previous_end = token.end;
        self.count += 1;
        Ok(token)
    }

    /// From `first` to the last token passed.
    pub(super) fn span_from(&self, first: Token) -> Span {
        first.start..self.previous_end
    }

    pub(super) fn is_at(&self, text: &str) -> bool {
        self.next.text == text && self.next.kind != Kind::Text
    }

    pub(super) fn take(&mut self, text: &str) -> Parsed<bool> {
        if self.is_at(text) { self.advance().map(|_| true) } else { Ok(false) }
    }

    pub(super) fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.take(text)? { Ok(()) } else { self.expected(&format!("`{text}`")) }
    }

    pub(super) fn expect_kind(&mut self, kind: Kind, description: &str) -> Parsed<Token<'t>> {
        if self.next.kind == kind { self.advance() } else { self.expected(description) }
    }

    /// Reads something that becomes a level of the syntax tree.
    pub(super) fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_NESTING {
            return self
                .next
                .error(format!("blocks and indices nest deeper than the limit of {MAX_NESTING}"));
        }
        self.depth += 1;
        let result = grow(|| inner(self));
        self.depth -= 1;
        result
    }

    /// Reads something between two symbols.
    pub(super) fn between<T>(
        &mut self,
        [open, close]: [&str; 2],
        inner: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        self.expect(open)?;
        let result = inner(self)?;
        self.expect(close).map(|()| result)
    }

    /// One or more items between commas. A comma may also follow the last.
    pub(super) fn list<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        loop {
            items.push(item(self)?);
            if !self.take(",")? || self.is_at_end_of_list() {
                return Ok(items);
            }
        }
    }

    /// A list that may be empty.
    pub(super) fn optional_list<T>(
        &mut self,
        item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        if self.is_at_end_of_list() { Ok(Vec::new()) } else { self.list(item) }
    }

    fn is_at_end_of_list(&self) -> bool {
        self.next.kind == Kind::Symbol && matches!(self.next.text, ";" | ")" | "{" | "}")
    }

    /// A list in parentheses, which may be empty or left out.
    pub(super) fn parenthesized<T>(
        &mut self,
        item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        if !self.is_at("(") {
            return Ok(Vec::new());
        }
        self.between(["(", ")"], |lexer| lexer.optional_list(item))
    }

    /// A missing `;` is reported where it is missing, and not on the line after.
    pub(super) fn expected<T>(&self, description: &str) -> Parsed<T> {
        let gap = self.previous_end..self.previous_end;
        let (found, span) = match self.next.kind {
            Kind::End => ("the end of the file".to_owned(), gap),
            _ if description == "`;`" => (format!("`{}`", self.next.text), gap),
            _ => (format!("`{}`", self.next.text), self.next.span()),
        };
        fault(span, format!("expected {description}, found {found}"))
    }
}

fn token_after(source: &str, from: usize) -> Parsed<Token<'_>> {
    let mut rest = source[from..].trim_ascii_start();
    while rest.starts_with(|c: char| c == '/' || !c.is_ascii_graphic()) {
        rest = skip_blanks(rest, &["//"]);
        let Some(comment) = rest.strip_prefix("/*") else { break };
        let Some((_, after)) = comment.split_once("*/") else {
            let start = source.len() - rest.len();
            return fault(start..start + 2, "this comment is never closed with `*/`");
        };
        rest = after;
    }
    let start = source.len() - rest.len();
    match token(rest) {
        Ok((kind, text, length)) => Ok(Token { kind, text, start, end: start + length }),
        Err(message) => {
            fault(start..start + rest.chars().next().map_or(0, char::len_utf8), message)
        }
    }
}

/// The kind, the text and the length of the token that `rest` starts with.
fn token(rest: &str) -> Result<(Kind, &str, usize), String> {
    let Some(first) = rest.chars().next() else { return Ok((Kind::End, "", 0)) };
    let bytes = rest.as_bytes();
    let (kind, length) = match bytes {
        [b'*', b'*', b'=', ..] | [b'<', b'<', b'=', ..] | [b'>', b'>', b'=', ..] => {
            (Kind::Symbol, 3)
        }
        [b'-', b'>', ..] => (Kind::Symbol, 2),
        [a @ (b'*' | b'<' | b'>' | b'&' | b'|'), b, ..] if a == b => (Kind::Symbol, 2),
        [a, b'=', ..] if b"=!<>+-*/%&|^~".contains(a) => (Kind::Symbol, 2),
        [b'0'..=b'9' | b'.', ..] => (Kind::Number, number_length(rest)),
        [b'$', b'0'..=b'9', ..] => (Kind::Physical, run(bytes, 1, |byte| byte.is_ascii_digit())),
        _ if unicode_ident::is_xid_start(first) || first == '_' => {
            (Kind::Word, rest.find(|c| !unicode_ident::is_xid_continue(c)).unwrap_or(rest.len()))
        }
        [a, ..] if b",;[](){}+-*/^%=!<>&|~:@".contains(a) => (Kind::Symbol, 1),
        _ if rest.starts_with("#pragma") => (Kind::Word, "#pragma".len()),
        _ => return quoted_or_typeset(first, rest),
    };
    Ok((kind, &rest[..length], length))
}

fn quoted_or_typeset(first: char, rest: &str) -> Result<(Kind, &str, usize), String> {
    if let Some(quotes) = QUOTES.iter().find(|quotes| quotes.contains(&first)) {
        let is_quote = |c| quotes.contains(&c);
        let inside = &rest[first.len_utf8()..];
        let closing =
            inside.char_indices().take_while(|(_, c)| !c.is_control()).find(|&(_, c)| is_quote(c));
        let (length, quote) = closing.ok_or("this quotation mark is never closed")?;
        return Ok((Kind::Text, &inside[..length], first.len_utf8() + length + quote.len_utf8()));
    }
    let found = TYPESET.iter().find(|(spelling, _)| rest.starts_with(spelling));
    found
        .map(|(spelling, symbol)| (Kind::Symbol, *symbol, spelling.len()))
        .ok_or_else(|| unexpected_character(first))
}

/// Where the bytes from `from` on stop being `wanted`.
fn run(bytes: &[u8], from: usize, wanted: impl Fn(u8) -> bool) -> usize {
    from + bytes[from..].iter().take_while(|&&byte| wanted(byte)).count()
}

fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    if let [b'0', b'b' | b'B' | b'o' | b'x' | b'X', ..] = bytes {
        return run(bytes, 2, |byte| byte.is_ascii_alphanumeric() || byte == b'_');
    }
    let digits = |from| run(bytes, from, |byte| matches!(byte, b'0'..=b'9' | b'.' | b'_'));
    let mantissa = digits(0);
    if !matches!(bytes.get(mantissa), Some(b'e' | b'E')) {
        return mantissa;
    }
    let exponent = &text[mantissa + 1..];
    digits(text.len() - exponent.strip_prefix(['+', '-', '−']).unwrap_or(exponent).len())
}
