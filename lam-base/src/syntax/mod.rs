//! From text to a list of constructor calls. It knows no terms.
//!
//! Text becomes tokens (`lexer`, and `files` for the libraries that it uses), a tree that does not
//! yet tell scalars from terms (`parser`), and constructor calls (`lower`). On the way `lint` looks
//! for likely mistakes. `arithmetic` runs the calls that make scalars. The `lam!` macro brings its
//! own tokens.

mod arithmetic;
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
mod splice;
mod suggestion;
mod token;
mod tree;

pub mod names;

pub use arithmetic::{Arithmetic, Number, parse_scalar};
pub use error::{ParseError, ParseErrorKind, Warning};
pub use files::{Directory, Sources, read_text};
pub use lexer::{MAX_NUMERAL, lex, lex_source, skip_blanks, unexpected_character};
pub use library::Entry;
pub use lint::Shape;
pub use lower::{Calls, Claim, Meaning};
pub use op::{Joint, Op, Role, Spliced};
pub use program::{Context, Program, compile};
pub use splice::SpliceScalar;
pub use suggestion::suggestion;
pub use token::{Fault, Token, TokenKind};
pub use tree::Signature;

/// The widest register.
pub const MAX_QUBITS: usize = 1 << 16;
