//! The library of lam: terms, the rules, the evaluators, the CPS translations and quantum states.
//!
//! Most programs depend on `lam-calculus`, which adds the `lam!` macro and has the guided tour.

mod calculus;
mod translation;

pub mod cps;
pub mod eval;
#[cfg(feature = "precompiled")]
#[doc(hidden)]
pub mod precompiled;
pub mod qasm;
pub mod quantum;
pub mod render;
pub mod rewrite;
pub mod scalar;
pub mod syntax;
pub mod term;
pub mod theorems;

use lam_base::{sort, stack};

pub use calculus::{Alg, Calculus, Lin, LinRelaxed};
pub use eval::{EvalError, Evaluation, Limits};
pub use scalar::{Charset, Complex64, Exact, Scalar, Symbolic};
pub use syntax::ParseError;
pub use term::{BaseValue, Term, Value};
