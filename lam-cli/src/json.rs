//! What the JSON of all commands has in common.

use lam::syntax::{Printer, TooLarge};
use lam::{Charset, Scalar, Term};

/// A term as JSON has it.
pub(crate) fn core_syntax<S: Scalar>(term: &Term<S>) -> Result<String, TooLarge> {
    Printer::new(Charset::Ascii).print(term)
}
