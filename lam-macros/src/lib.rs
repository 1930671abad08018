//! The `lam!` macro of lam, for programs that use `lam-core` directly.

// `lam!` goes through its phases in this order. The grammar is that of text, in `lam-core`.
//
//     parse      the ring, and whether the term is a string or bare tokens
//     lex        Rust's tokens to those of lam's parser
//     check      the program in each ring that the macro can compute in
//     report     mistakes and warnings, at their tokens
//     generate   the constructor calls and the splices, as Rust
//
// `expand` runs them.

mod check;
mod expand;
mod generate;
mod lex;
mod parse;
mod report;

use proc_macro::TokenStream;
use syn::parse_macro_input;

/// Parses a term at compile time. The crate `lam-calculus` documents the syntax.
///
/// ```
/// let copy = lam_macros::lam! { λx. <x, x> };
/// assert_eq!(copy.to_string(), "λx f. f x x");
/// ```
#[proc_macro]
pub fn lam(input: TokenStream) -> TokenStream {
    let input = parse_macro_input!(input as parse::Input);
    expand::expand(input).unwrap_or_else(syn::Error::into_compile_error).into()
}
