//! Reading and printing terms.
//!
//! The crate `lam-base` turns text into a list of constructor calls. Here they become a term
//! (`build`), and `check` tests the signatures. The `lam!` macro leaves the building to run time.

mod binders;
mod build;
mod check;
mod layout;
mod numeral;
mod print;
mod read;
mod repetition;
mod splice;

/// ```
/// let error = "y +\n  0,5 * z".parse::<lam::Term>().unwrap_err();
/// assert_eq!((error.line(), error.column()), (2, 4));
/// assert!(error.message().contains("decimal comma"));
/// ```
#[doc(inline)]
pub use lam_base::syntax::ParseError;
/// ```
/// use lam::syntax::Definitions;
///
/// let mut definitions: Definitions = Definitions::new();
/// definitions.read_term("(λx.xx) y")?;
/// assert!(definitions.warnings()[0].message().contains("`x x`"));
/// # Ok::<(), lam::ParseError>(())
/// ```
#[doc(inline)]
pub use lam_base::syntax::Warning;
#[doc(inline)]
pub use lam_base::syntax::{ParseErrorKind, parse_scalar};
pub(crate) use layout::Part;
pub(crate) use print::display;
pub use print::{Printer, TooLarge};
pub use read::Definitions;

/// What the `lam!` macro, its expansions and the command use. It is not a stable interface.
#[doc(hidden)]
pub mod private {
    pub use lam_base::syntax::{Joint, Op, Role, SpliceScalar, Spliced, read_text};

    pub use super::build::expand;
    pub use super::check::{check_in, check_syntax};
    pub use super::repetition::{Repeated, iterating, repeated_scalars, repeated_terms};
    pub use super::splice::{Encoded, SpliceTerm};
    pub use crate::scalar::{Complex64, Function};
}
