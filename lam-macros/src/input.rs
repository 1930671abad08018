//! What stands around the term: the path to the library, and the ring.

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream};
use syn::{LitStr, Result, Token, Type, bracketed};

pub(crate) struct Input {
    pub(crate) library: TokenStream,
    pub(crate) ring: Option<Type>,
    pub(crate) body: Body,
}

pub(crate) enum Body {
    Text(LitStr),
    Tokens(TokenStream),
}

impl Parse for Input {
    fn parse(input: ParseStream) -> Result<Self> {
        let library = optional(input, library).unwrap_or_else(|| quote!(::lam_core));
        let ring = optional(input, ring);
        let body = optional(input, text).map_or_else(|| input.parse().map(Body::Tokens), Ok)?;
        Ok(Self { library, ring, body })
    }
}

fn optional<T>(input: ParseStream, parse: fn(ParseStream) -> Result<T>) -> Option<T> {
    let attempt = input.fork();
    parse(&attempt).ok().inspect(|_| input.advance_to(&attempt))
}

/// `@[$crate]`, which the wrapper in `lam-calculus` puts first.
fn library(input: ParseStream) -> Result<TokenStream> {
    let path;
    input.parse::<Token![@]>()?;
    bracketed!(path in input);
    path.parse()
}

/// `<Type>`. A pair has a comma before its `>`.
fn ring(input: ParseStream) -> Result<Type> {
    input.parse::<Token![<]>()?;
    let ring = input.parse()?;
    input.parse::<Token![>]>()?;
    Ok(ring)
}

fn text(input: ParseStream) -> Result<Body> {
    let literal = input.parse()?;
    input.parse::<Option<Token![,]>>()?;
    if input.is_empty() {
        Ok(Body::Text(literal))
    } else {
        Err(input.error("expected only a string"))
    }
}
