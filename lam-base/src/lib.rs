//! What lam has below its terms: the rings, and the front end from text to constructor calls.
//!
//! It is a crate of its own so that its code is generated while `lam-core` is being checked. It is
//! not a stable interface: what users need is re-exported by `lam-core`.

pub mod scalar;
#[doc(hidden)]
pub mod sort;
#[doc(hidden)]
pub mod stack;
#[doc(hidden)]
pub mod syntax;
