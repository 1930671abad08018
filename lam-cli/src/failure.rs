//! Everything that can go wrong, in one shape.

use std::fmt::Display;
use std::io;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use lam_core::qasm::QasmError;
use lam_core::quantum::QuantumError;
use lam_core::render::ListingError;
use lam_core::syntax::TooLarge;
use lam_core::term::ClassError;
use lam_core::{EvalError, ParseError, Scalar};

use crate::input::Text;

/// The characters of a source line to show on each side of a mistake.
const CONTEXT: usize = 60;

/// The characters of a message. A longer one quotes a huge term, and loses its middle.
const MESSAGE_LENGTH: usize = 600;

pub(crate) type Result<T = (), E = Failure> = std::result::Result<T, E>;

#[derive(Debug)]
pub(crate) struct Failure {
    /// For JSON: `syntax`, `grammar`, `limit`, `scalar`, `quantum`, `io`, `usage` or `interrupted`.
    pub(crate) kind: &'static str,
    pub(crate) message: String,
    /// The message with the source line and a caret, in colour.
    pub(crate) picture: Option<String>,
    pub(crate) is_closed_pipe: bool,
}

impl Failure {
    pub(crate) fn new(kind: &'static str, message: impl Display) -> Self {
        Self { kind, message: abridged(&message.to_string()), picture: None, is_closed_pipe: false }
    }

    pub(crate) fn in_text(kind: &'static str, error: &ParseError, text: &Text) -> Self {
        let line = text.first_line + error.line() - 1;
        let message = format!("line {line}, column {}: {}", error.column(), error.message());
        let failure = Self::new(kind, message);
        Self { picture: Some(picture(&failure.message, error, text, line)), ..failure }
    }
}

fn picture(message: &str, error: &ParseError, text: &Text, line: usize) -> String {
    let is_in_line = |(_, c): &(usize, char)| !matches!(c, '\n' | '\r');
    let (before, after) = text.content.split_at(error.span().start);
    let start = before
        .char_indices()
        .rev()
        .take_while(is_in_line)
        .take(CONTEXT)
        .last()
        .map_or(before.len(), |(at, _)| at);
    let length = after
        .char_indices()
        .take_while(is_in_line)
        .take(CONTEXT)
        .last()
        .map_or(0, |(at, c)| at + c.len_utf8());
    let (excerpt, offset) = (&text.content[start..before.len() + length], before.len() - start);
    let caret = AnnotationKind::Primary.span(offset..offset + error.span().len().min(length));
    let snippet = Snippet::source(excerpt).line_start(line).annotation(caret);
    let title =
        text.name.as_ref().map_or_else(|| message.to_owned(), |name| format!("{name}: {message}"));
    Renderer::styled()
        .render(&[Group::with_title(Level::ERROR.primary_title(title)).element(snippet)])
}

pub(crate) fn abridged(message: &str) -> String {
    let length = message.chars().count();
    if length <= MESSAGE_LENGTH {
        return message.to_owned();
    }
    let (front, back) = (
        message.chars().take(MESSAGE_LENGTH / 2),
        message.chars().skip(length - MESSAGE_LENGTH / 2),
    );
    front.chain(" … ".chars()).chain(back).collect()
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self { is_closed_pipe: error.kind() == io::ErrorKind::BrokenPipe, ..Self::new("io", error) }
    }
}

impl From<EvalError> for Failure {
    fn from(error: EvalError) -> Self {
        let kind = match error {
            EvalError::NotFinite => "scalar",
            EvalError::Interrupted => "interrupted",
            _ => "limit",
        };
        Self::new(kind, error)
    }
}

impl From<TooLarge> for Failure {
    fn from(error: TooLarge) -> Self {
        EvalError::from(error).into()
    }
}

impl<S: Scalar> From<ClassError<S>> for Failure {
    fn from(error: ClassError<S>) -> Self {
        Self::new("grammar", error)
    }
}

impl From<ListingError> for Failure {
    fn from(error: ListingError) -> Self {
        match error {
            ListingError::Io(error) => error.into(),
            ListingError::Stopped(error) => error.into(),
            other => Self::new("limit", other),
        }
    }
}

impl From<QuantumError> for Failure {
    fn from(error: QuantumError) -> Self {
        match error {
            QuantumError::Eval(EvalError::Memory(bytes)) => Self::new(
                "limit",
                format!(
                    "the state outgrew the memory limit of {} MiB; raise it with `--memory`",
                    bytes >> 20
                ),
            ),
            QuantumError::Eval(error) => error.into(),
            QuantumError::TooLarge(_) => Self::new("limit", error),
            _ => Self::new("quantum", error),
        }
    }
}

impl From<QasmError> for Failure {
    fn from(error: QasmError) -> Self {
        match error {
            QasmError::Run(error) => error.into(),
            _ => Self::new("quantum", error),
        }
    }
}
