//! What stands around the term: `@[library] <Ring> body`, of which the first two may be left out.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{LitStr, Token, Type, bracketed, token};

/// How many `<` a ring may have. syn recurses on each, and tuples may nest without limit.
const MAX_RING_ANGLES: usize = 16;

pub(crate) struct Input {
    /// The path of the crate that the expansion calls.
    pub(crate) library: TokenStream,
    pub(crate) ring: Option<Type>,
    pub(crate) body: Body,
}

pub(crate) enum Body {
    Text(LitStr),
    Tokens(TokenStream),
}

impl Parse for Input {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let library = library(input)?;
        let (ring, rest) = split_ring(input.parse()?);
        let body = text.parse2(rest.clone()).map_or(Body::Tokens(rest), Body::Text);
        Ok(Self { library, ring, body })
    }
}

/// The wrapper in `lam-calculus` puts `@[$crate]` first.
fn library(input: ParseStream) -> syn::Result<TokenStream> {
    if !(input.peek(Token![@]) && input.peek2(token::Bracket)) {
        return Ok(quote!(::lam_core));
    }
    input.parse::<Token![@]>()?;
    let path;
    bracketed!(path in input);
    path.parse()
}

/// A leading `<Type>` and what follows it. A tuple is no such thing, as it has a comma.
fn split_ring(tokens: TokenStream) -> (Option<Type>, TokenStream) {
    let ring = |input: ParseStream| {
        input.parse::<Token![<]>()?;
        let ring = Type::without_plus(input)?;
        input.parse::<Token![>]>()?;
        Ok((ring, input.parse::<TokenStream>()?))
    };
    let is_angle =
        |tree: &TokenTree| matches!(tree, TokenTree::Punct(punct) if punct.as_char() == '<');
    let mut angles = tokens.clone().into_iter().enumerate().filter(|(_, tree)| is_angle(tree));
    let length = angles.nth(MAX_RING_ANGLES).map_or(usize::MAX, |(place, _)| place);
    let mut trees = tokens.clone().into_iter();
    match ring.parse2(trees.by_ref().take(length).collect()) {
        Ok((ring, rest)) => (Some(ring), rest.into_iter().chain(trees).collect()),
        Err(_) => (None, tokens),
    }
}

fn text(input: ParseStream) -> syn::Result<LitStr> {
    let text = input.parse()?;
    input.parse::<Option<Token![,]>>()?;
    Ok(text)
}

/// Whether `tokens` have a `_`, which leaves a type to be inferred.
pub(crate) fn has_placeholder(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|tree| match tree {
        TokenTree::Ident(ident) => ident == "_",
        TokenTree::Group(group) => has_placeholder(group.stream()),
        _ => false,
    })
}
