//! What stands around the term: the path to the library, and the ring.

use proc_macro::{Delimiter, Span, TokenStream, TokenTree};

use crate::template::parsed;

pub(crate) struct Input {
    pub(crate) library: TokenStream,
    pub(crate) ring: Option<TokenStream>,
    pub(crate) body: Body,
}

pub(crate) enum Body {
    Text(String, Span),
    Tokens(TokenStream),
}

impl Input {
    pub(crate) fn of(stream: TokenStream) -> Self {
        let trees: Vec<_> = stream.into_iter().collect();
        let (library, rest) = match &trees[..] {
            // The wrapper in `lam-calculus` puts `@[$crate]` first.
            [at, TokenTree::Group(path), rest @ ..] if is_one_of(Some(at), "@") => {
                (path.stream(), rest)
            }
            all => (parsed("::lam_core"), all),
        };
        let (ring, rest) = match ring_end(rest) {
            Some(end) => (Some(rest[1..end].iter().cloned().collect()), &rest[end + 1..]),
            None => (None, rest),
        };
        let text = match rest {
            [only] => string(only),
            [only, comma] if is_one_of(Some(comma), ",") => string(only),
            _ => None,
        };
        let tokens = || Body::Tokens(rest.iter().cloned().collect());
        Self {
            library,
            ring,
            body: text.map_or_else(tokens, |(text, span)| Body::Text(text, span)),
        }
    }
}

/// Where the `>` of a leading `<Type>` is. A pair has a comma before its `>`, or something else that
/// no type has.
fn ring_end(trees: &[TokenTree]) -> Option<usize> {
    if !is_one_of(trees.first(), "<") {
        return None;
    }
    let mut depth = 0;
    for (at, tree) in trees.iter().enumerate() {
        depth += i32::from(is_one_of(Some(tree), "<")) - i32::from(is_one_of(Some(tree), ">"));
        match tree {
            _ if depth == 0 => return (at > 1).then_some(at),
            TokenTree::Punct(_) if is_one_of(Some(tree), "<>:&'!") => {}
            TokenTree::Punct(_) if depth == 1 || !is_one_of(Some(tree), ",-") => return None,
            _ => {}
        }
    }
    None
}

/// The value of a string literal, also of one that came through `macro_rules!`.
pub(crate) fn string(tree: &TokenTree) -> Option<(String, Span)> {
    match tree {
        TokenTree::Literal(literal) => {
            let string = litrs::StringLit::parse(literal.to_string()).ok()?;
            Some((string.value().to_owned(), literal.span()))
        }
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            let mut inside = group.stream().into_iter();
            string(&inside.next().filter(|_| inside.next().is_none())?)
        }
        _ => None,
    }
}

pub(crate) fn is_one_of(tree: Option<&TokenTree>, symbols: &str) -> bool {
    matches!(tree, Some(TokenTree::Punct(punct)) if symbols.contains(punct.as_char()))
}
