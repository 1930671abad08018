//! The `lam!` macro of lam, for programs that use `lam-core` directly.

mod expand;
mod generate;
mod input;
mod ring;
mod template;
mod tokens;

use proc_macro::TokenStream;

/// Parses a term at compile time. The crate `lam-calculus` documents the syntax.
///
/// ```standalone_crate
/// let copy = lam_macros::lam! { λx. <x, x> };
/// assert_eq!(copy.to_string(), "λx f. f x x");
/// ```
#[proc_macro]
pub fn lam(input: TokenStream) -> TokenStream {
    expand::expand(input)
}
