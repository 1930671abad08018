//! Reading and printing terms.
//!
//! Text becomes tokens (`lexer`, and `files` for the libraries that it uses), a tree that does not
//! yet tell scalars from terms (`parser`), a list of constructor calls (`lower`), and a term
//! (`build`). On the way `lint` looks for likely mistakes, and `check` tests the signatures. The
//! `lam!` macro brings its own tokens, and leaves the building of the term to run time.

mod binders;
mod build;
mod check;
mod error;
mod files;
mod layout;
mod lexer;
mod library;
mod lint;
mod lower;
mod names;
mod numeral;
mod op;
mod parser;
mod print;
mod program;
mod read;
mod refusal;
mod repetition;
mod scope;
mod splice;
mod token;
mod tree;

pub(crate) use error::suggestion;
pub use error::{ParseError, ParseErrorKind, Warning};
pub(crate) use layout::Part;
pub(crate) use lexer::{skip_blanks, unexpected_character};
pub(crate) use print::display;
pub use print::{Printer, TooLarge};
pub use read::{Definitions, parse_scalar};

/// What the `lam!` macro, its expansions and the command use. It is not a stable interface.
#[doc(hidden)]
pub mod private {
    pub use super::build::expand;
    pub use super::files::{Directory, Sources, read_text};
    pub use super::lexer::{lex, lex_source};
    pub use super::op::{Joint, Op, Role, Spliced};
    pub use super::program::{Program, compile};
    pub use super::repetition::{Repeated, iterating, repeated_scalars, repeated_terms};
    pub use super::splice::{Encoded, SpliceScalar, SpliceTerm};
    pub use super::token::{Fault, Token, TokenKind};
    pub use super::tree::Signature;
    pub use crate::scalar::{Complex64, Function};
}
