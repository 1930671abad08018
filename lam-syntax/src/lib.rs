//! The front end of lam: from text to a list of constructor calls. It knows no terms and no rings.
//!
//! Text becomes tokens (`lexer`, and `files` for the libraries that it uses), a tree that does not
//! yet tell scalars from terms (`parser`), and constructor calls (`lower`). On the way `lint` looks
//! for likely mistakes. The `lam!` macro brings its own tokens.
//!
//! It is a crate of its own so that its code is generated while `lam-core` is being checked. As the
//! lowest one it also has the two helpers that all share, [`stack`] and [`sort`].
//!
//! This is not a stable interface. What users need is re-exported by `lam-core`.
#![allow(missing_docs)]

mod error;
mod files;
mod function;
mod lexer;
mod library;
mod lint;
mod lower;
mod op;
mod parser;
mod program;
mod scope;
mod token;
mod tree;

pub mod names;
pub mod sort;
pub mod stack;

pub use error::{ParseError, ParseErrorKind, Warning, suggestion};
pub use files::{Directory, Sources, read_text};
pub use function::Function;
pub use lexer::{MAX_NUMERAL, lex, lex_source, skip_blanks, unexpected_character};
pub use library::Entry;
pub use lint::Shape;
pub use lower::{Calls, Claim, Meaning};
pub use op::{Joint, Op, Role, Spliced};
pub use program::{Context, Program, compile, compile_scalar};
pub use token::{Fault, Token, TokenKind};
pub use tree::Signature;

/// The widest register.
pub const MAX_QUBITS: usize = 1 << 16;
