//! Reading and printing terms.
//!
//! The crate `lam-syntax` turns text into a list of constructor calls. Here they become a term
//! (`build`), and `check` tests the signatures. The `lam!` macro leaves the building to run time.

mod binders;
mod build;
mod check;
mod layout;
mod numeral;
mod print;
mod read;
mod refusal;
mod repetition;
mod splice;

/// ```
/// let error = "y +\n  0,5 * z".parse::<lam_core::Term>().unwrap_err();
/// assert_eq!((error.line(), error.column()), (2, 4));
/// assert!(error.message().contains("decimal comma"));
/// ```
#[doc(inline)]
pub use lam_syntax::ParseError;
#[doc(inline)]
pub use lam_syntax::ParseErrorKind;
/// ```
/// use lam_core::syntax::Definitions;
///
/// let mut definitions: Definitions = Definitions::new();
/// definitions.read_term("(λx.xx) y")?;
/// assert!(definitions.warnings()[0].message().contains("`x x`"));
/// # Ok::<(), lam_core::ParseError>(())
/// ```
#[doc(inline)]
pub use lam_syntax::Warning;
pub(crate) use layout::Part;
pub(crate) use print::display;
pub use print::{Printer, TooLarge};
pub use read::{Definitions, parse_scalar};

/// What the `lam!` macro, its expansions and the command use. It is not a stable interface.
#[doc(hidden)]
pub mod private {
    pub use lam_syntax::{Function, Joint, Op, Role, Spliced, read_text};

    pub use super::build::expand;
    pub use super::check::{check_in, check_syntax};
    pub use super::repetition::{Repeated, iterating, repeated_scalars, repeated_terms};
    pub use super::splice::{Encoded, SpliceScalar, SpliceTerm};
    pub use crate::scalar::Complex64;
}
