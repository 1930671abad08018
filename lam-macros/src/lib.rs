//! The `lam!` macro.
