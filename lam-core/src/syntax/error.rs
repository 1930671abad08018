//! Errors in source text.

use std::fmt;
use std::ops::Range;

/// A mistake in a term, a scalar or a circuit, with its place in the text.
///
/// ```
/// let error = "y +\n  0,5 * z".parse::<lam_core::Term>().unwrap_err();
/// assert_eq!((error.line(), error.column()), (2, 4));
/// assert!(error.message().contains("decimal comma"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    message: String,
    span: Range<usize>,
    line: usize,
    column: usize,
}

impl ParseError {
    pub(crate) fn new(text: &str, span: Range<usize>, message: impl Into<String>) -> Self {
        let before = text[..span.start].trim_start_matches('\u{feff}');
        let line = 1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let column = 1 + before.chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count();
        Self { message: message.into(), span, line, column }
    }

    /// The cause, and usually how to fix it.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The offending bytes of the text.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> usize {
        self.column
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "line {}, column {}: {}", self.line, self.column, self.message)
    }
}

impl std::error::Error for ParseError {}

/// "did you mean …?" for the candidate most like `name`, if one is close.
pub(crate) fn suggestion<'a>(
    name: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<String> {
    let name = name.to_lowercase();
    let tolerance = name.chars().count().min(8).div_ceil(3);
    let comparable = candidates.filter(|other| name.len() < 100 && other.len() < 100);
    let scored =
        comparable.map(|other| (strsim::osa_distance(&name, &other.to_lowercase()), other));
    let (_, closest) = scored.min().filter(|&(distance, _)| distance <= tolerance)?;
    Some(format!("did you mean `{closest}`?"))
}
