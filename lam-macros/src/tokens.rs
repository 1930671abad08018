//! The second lexer: Rust tokens to the parser's.

use std::iter::Peekable;

use lam_core::syntax::private::{Token, TokenKind, lex};
use proc_macro2::{
    Delimiter, Group, Literal, Punct, Spacing, Span, TokenStream, TokenTree, token_stream,
};
use syn::{Error, Result};

type Trees = Peekable<token_stream::IntoIter>;

#[derive(Default)]
pub(crate) struct Tokens {
    pub(crate) tokens: Vec<Token>,
    pub(crate) spans: Vec<Span>,
    /// The name or the parenthesized expression after each `#`.
    pub(crate) splices: Vec<TokenTree>,
    follows_joint: bool,
}

impl Tokens {
    pub(crate) fn of(stream: TokenStream) -> Result<Self> {
        let mut tokens = Self::default();
        tokens.stream(stream)?;
        tokens.push(TokenKind::End, tokens.spans.last().copied().unwrap_or_else(Span::call_site));
        Ok(tokens)
    }

    fn stream(&mut self, stream: TokenStream) -> Result<()> {
        let mut trees = stream.into_iter().peekable();
        while let Some(tree) = trees.next() {
            match tree {
                TokenTree::Group(group) => self.group(&group)?,
                TokenTree::Punct(punct) => self.punct(&punct, &mut trees)?,
                TokenTree::Literal(literal) => self.literal(&literal, &mut trees)?,
                TokenTree::Ident(ident) => match ident.to_string().strip_prefix("r#") {
                    Some(name) => self.push(TokenKind::Quoted(name.to_owned()), ident.span()),
                    // To rustc `λx` is one identifier, and so is `α·x`.
                    None => self.text(&ident.to_string(), ident.span())?,
                },
            }
        }
        Ok(())
    }

    fn group(&mut self, group: &Group) -> Result<()> {
        let (open, close) = match group.delimiter() {
            // A fragment from `macro_rules!`. One token stays bare, so that `|$bit>` is a ket.
            Delimiter::None if group.stream().into_iter().count() == 1 => {
                return self.stream(group.stream());
            }
            Delimiter::None | Delimiter::Parenthesis => ('(', ')'),
            Delimiter::Bracket => ('[', ']'),
            Delimiter::Brace => ('{', '}'),
        };
        self.push(TokenKind::Symbol(open), group.span_open());
        self.stream(group.stream())?;
        self.push(TokenKind::Symbol(close), group.span_close());
        Ok(())
    }

    fn punct(&mut self, punct: &Punct, rest: &mut Trees) -> Result<()> {
        let is_joint = punct.spacing() == Spacing::Joint;
        let refuse = |message: &str| Err(Error::new(punct.span(), message));
        match punct.as_char() {
            '#' => {
                let Some(splice) = rest.next_if(is_spliceable) else {
                    return refuse("expected a name or `(expression)` after `#`, as in `#t`");
                };
                self.push(TokenKind::Splice(self.splices.len()), splice.span());
                self.splices.push(splice);
            }
            '-' if is_joint && !self.is_in_ket() && is_one_of(rest.peek(), "-") => {
                return refuse(
                    "among Rust tokens a comment starts with `//`; to negate twice, write `- -`",
                );
            }
            '\'' => return refuse("a prime needs the string form, `lam!(\"x'\")`"),
            _ => {
                self.text(&punct.to_string(), punct.span())?;
                self.follows_joint = is_joint;
            }
        }
        Ok(())
    }

    fn is_in_ket(&self) -> bool {
        let is_label =
            |kind: &&TokenKind| matches!(kind, TokenKind::Number(_) | TokenKind::Symbol('+' | '-'));
        self.tokens.iter().rev().map(|token| &token.kind).find(|kind| !is_label(kind))
            == Some(&TokenKind::Symbol('|'))
    }

    fn literal(&mut self, literal: &Literal, rest: &mut Trees) -> Result<()> {
        let (text, span) = (literal.to_string().replace('_', ""), literal.span());
        let number = text.trim_end_matches('.');
        let unsigned = number.trim_start_matches('-');
        if !unsigned.starts_with(|c: char| c.is_ascii_digit()) {
            return Err(Error::new(
                span,
                "unexpected literal: a string must be all that is in the macro, as in `lam!(\"λx. x\")`",
            ));
        }
        if !lex(unsigned).is_ok_and(|(tokens, _)| tokens.len() == 2) {
            return Err(Error::new(
                span,
                "a number here is decimal, with no suffix but `i`: write `2`, `0.5` or `2i`",
            ));
        }
        // In `2.(x)` rustc gives the dot to the number. In `2. * x` it belongs there.
        let scales = number != text && rest.peek().is_some() && !is_one_of(rest.peek(), "*/+");
        self.text(if scales { &text } else { number }, span)
    }

    fn text(&mut self, text: &str, span: Span) -> Result<()> {
        let (tokens, _) = lex(text).map_err(|error| {
            Error::new(
                span,
                format!("{}: remove it, or splice Rust code as `#(…)`", error.message()),
            )
        })?;
        for Token { kind, .. } in tokens.into_iter().filter(|token| token.kind != TokenKind::End) {
            self.push(kind, span);
        }
        Ok(())
    }

    fn push(&mut self, kind: TokenKind, span: Span) {
        self.tokens.push(Token { kind, is_joined: std::mem::take(&mut self.follows_joint) });
        self.spans.push(span);
    }
}

fn is_spliceable(tree: &TokenTree) -> bool {
    match tree {
        TokenTree::Group(group) => {
            matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::None)
        }
        tree => matches!(tree, TokenTree::Ident(_)),
    }
}

fn is_one_of(tree: Option<&TokenTree>, symbols: &str) -> bool {
    matches!(tree, Some(TokenTree::Punct(punct)) if symbols.contains(punct.as_char()))
}
