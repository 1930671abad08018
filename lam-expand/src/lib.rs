//! The expansion of `lam!`. This is a part of `lam-macros`, and has no stable interface.
//!
//! Rust tokens or a string go through the parser of `lam-base`, and come out as constructor calls.
//! Cargo starts on a library once `lam-core` is checked, but on a macro only once it is compiled.

extern crate proc_macro;

mod expand;
mod generate;
mod input;
mod ring;
mod template;
mod tokens;

pub use expand::expand;
