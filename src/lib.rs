//! Algebraic lambda calculi, embedded in Rust.

pub use lam_core::*;
