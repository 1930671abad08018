//! Text to tokens.

use std::ops::Range;

use super::token::{Token, TokenKind};
use super::{ParseError, names};

/// The tokens of `text`, and the bytes that each one covers.
///
/// # Errors
/// At a character that is in no token.
pub fn lex(text: &str) -> Result<(Vec<Token>, Vec<Range<usize>>), ParseError> {
    let (mut tokens, mut spans) = (Vec::new(), Vec::new());
    let (mut end, mut ket_end) = (0, 0);
    loop {
        let rest = skip_blanks(&text[end..], if end < ket_end { &[] } else { &["--", "//"] });
        let start = text.len() - rest.len();
        let Some(first) = rest.chars().next() else { break };
        let (kind, length) = token(first, rest)
            .map_err(|message| ParseError::new(text, start..start + first.len_utf8(), message))?;
        tokens.push(Token { kind, is_joined: start == end });
        end = start + length;
        spans.push(start..end);
        // In `|-->` the signs are labels, and start no comment.
        if first == '|' {
            let after_labels = text[end..].trim_start_matches(['0', '1', '+', '-']);
            ket_end = if after_labels.starts_with(['>', '⟩']) {
                text.len() - after_labels.len()
            } else {
                0
            };
        }
    }
    tokens.push(Token { kind: TokenKind::End, is_joined: false });
    spans.push(end..end);
    Ok((tokens, spans))
}

/// `text` from its first character that is neither space nor in a line comment.
pub(crate) fn skip_blanks<'t>(mut text: &'t str, comments: &[&str]) -> &'t str {
    loop {
        text = text.trim_start_matches(|c: char| c.is_whitespace() || names::is_invisible(c));
        if !comments.iter().any(|comment| text.starts_with(comment)) {
            return text;
        }
        text = text.trim_start_matches(|c| !matches!(c, '\n' | '\r'));
    }
}

/// The length of the `12`, `0.5` or `1e-3` that `text` starts with. In `2.x` the dot is not part of
/// it.
fn number_length(text: &str) -> usize {
    let digits = |from: usize| text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let extend = |length: usize, markers: &[&str]| {
        let after =
            markers.iter().filter(|m| text[length..].starts_with(**m)).map(|m| length + m.len());
        after
            .filter(|&from| digits(from) > 0)
            .map(|from| from + digits(from))
            .next()
            .unwrap_or(length)
    };
    extend(extend(digits(0), &["."]), &["e", "E", "e-", "E-", "e+", "E+", "e−", "E−"])
}

fn token(first: char, text: &str) -> Result<(TokenKind, usize), String> {
    let word_length = |text: &str| text.find(|c| !names::is_continuation(c)).unwrap_or(text.len());
    if first.is_ascii_digit() {
        let length = number_length(text);
        let (literal, rest) = (text[..length].replace('−', "-"), &text[length..]);
        let suffix = &rest[..word_length(rest)];
        return Ok(match &*names::canonical(suffix) {
            "i" => (TokenKind::Imaginary(literal), length + suffix.len()),
            _ => (TokenKind::Number(literal), length),
        });
    }
    if names::is_start(first) {
        let word = &text[..word_length(text)];
        return Ok((TokenKind::Word(names::canonical(word).into_owned()), word.len()));
    }
    if first == '`' {
        let (quoted, _) = text[1..].split_once('`').ok_or("this backquote is never closed")?;
        let name =
            names::unquote(quoted).ok_or("in a quoted name, an escape is written `\\u{3b1}`")?;
        return Ok((TokenKind::Quoted(name), quoted.len() + 2));
    }
    Ok((TokenKind::Symbol(symbol(first)?), first.len_utf8()))
}

fn symbol(c: char) -> Result<char, String> {
    Ok(match c {
        _ if names::is_lambda(c) => 'λ',
        '·' | '\u{387}' | '⋅' | '∙' | '×' | '∗' => '*',
        '−' | '–' | '‐' | '‑' => '-',
        '∕' | '⁄' => '/',
        '⊗' | '⨂' => '^',
        '⟨' | '\u{2329}' | '\u{3008}' => '<',
        '⟩' | '\u{232a}' | '\u{3009}' => '>',
        '∣' => '|',
        _ if ".*/+-^√()[]{}<>|,;=".contains(c) => c,
        '#' => {
            return Err("`#` splices only among Rust tokens; a comment starts with `--`".to_owned());
        }
        '—' => {
            return Err(
                "unexpected em dash; write `-` to subtract, or `--` for a comment".to_owned()
            );
        }
        _ => return Err(unexpected_character(c)),
    })
}

pub(crate) fn unexpected_character(c: char) -> String {
    match c {
        '\u{fffd}' => "this byte is not UTF-8, and its code page (Windows-1252?) would be a guess: save the file as UTF-8".to_owned(),
        _ => format!("unexpected character `{}` (U+{:04X})", c.escape_debug(), u32::from(c)),
    }
}
