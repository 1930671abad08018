//! A mistake in one file, before its line and column are worked out.

use std::ops::Range;

use crate::parse::ParseError;

/// Bytes of a file.
pub(super) type Span = Range<usize>;

pub(super) type Parsed<T> = Result<T, Fault>;

pub(super) struct Fault {
    pub(super) span: Span,
    pub(super) message: String,
}

impl Fault {
    /// The error in `text`, which is the file that the span is of.
    pub(super) fn in_text(self, text: &str) -> ParseError {
        ParseError::new(text, self.span, self.message)
    }
}

#[cold]
pub(super) fn fault<T>(span: Span, message: impl Into<String>) -> Parsed<T> {
    Err(Fault { span, message: message.into() })
}
