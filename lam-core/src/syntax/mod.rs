//! Reading and printing terms.
//!
//! Text becomes tokens (`lexer`), a tree that does not yet tell scalars from terms (`parser`), a
//! list of constructor calls (`lower`), and a term (`build`). The `lam!` macro brings its own
//! tokens and stops before the last stage.

mod binders;
mod build;
mod error;
mod layout;
mod lexer;
mod lower;
mod names;
mod parser;
mod print;
mod read;
mod splice;
mod token;
mod tree;

pub use error::ParseError;
pub(crate) use error::suggestion;
pub(crate) use layout::Part;
pub(crate) use lexer::{skip_blanks, unexpected_character};
pub(crate) use print::display;
pub use print::{Printer, TooLarge};
pub use read::{Definitions, parse_scalar};

/// What the `lam!` macro and its expansions use. It is not a stable interface.
#[doc(hidden)]
pub mod private {
    pub use super::build::{Op, expand};
    pub use super::lexer::lex;
    pub use super::lower::{Program, compile};
    pub use super::splice::{SpliceScalar, SpliceTerm};
    pub use super::token::{Fault, Token, TokenKind};
    pub use crate::scalar::{Complex64, Function};
}
