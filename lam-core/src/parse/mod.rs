//! From text to a list of constructor calls, and from those to a term.
//!
//! Text becomes tokens (`lexer`, and `files` for the libraries that it uses), a tree that does not
//! yet tell scalars from terms (`parser`), and constructor calls (`lower`). On the way `lint` looks
//! for likely mistakes. `arithmetic` runs the calls that make scalars, and `build` those that make
//! terms. The `lam!` macro brings its own tokens, and leaves the building to run time.

mod arithmetic;
mod build;
mod error;
mod files;
mod lexer;
mod library;
mod lint;
mod lower;
mod op;
mod parser;
mod program;
mod refusal;
mod scope;
mod suggestion;
mod token;
mod tree;

pub use arithmetic::parse_scalar;
pub(crate) use build::{Made, build};
pub use error::{ParseError, ParseErrorKind, Warning};
pub use files::{Directory, Sources, read_text};
pub use lexer::{lex, lex_source};
pub(crate) use lexer::{skip_blanks, unexpected_character};
pub(crate) use library::Entry;
pub(crate) use lint::Shape;
pub use lower::Claim;
pub(crate) use lower::{Calls, Meaning};
pub use op::{Joint, Op, Role, Spliced};
pub(crate) use program::Context;
pub use program::{Program, compile};
pub(crate) use suggestion::suggestion;
pub use token::{Fault, Token, TokenKind};
pub use tree::Signature;

/// The widest register.
pub(crate) const MAX_QUBITS: usize = 1 << 16;
