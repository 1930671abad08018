//! What the two lexers give the parser.

use std::fmt;

/// A token. Its lexer remembers where it stood.
#[derive(Clone, Debug, PartialEq)]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// Whether it is known to follow the previous token with no space between.
    pub is_joined: bool,
}

/// The kinds of token.
#[derive(Clone, Debug, PartialEq)]
pub enum TokenKind {
    /// An identifier, or `let` or `in`.
    Word(String),
    /// A variable's name in backquotes, which may be any text.
    Quoted(String),
    /// An unsigned literal.
    Number(String),
    /// An unsigned literal with `i` after it.
    Imaginary(String),
    /// One of `λ . * / + - ^ √ ( ) [ ] { } < > | , ; =`, which stands for all its spellings.
    Symbol(char),
    /// The macro's splice with this number.
    Splice(usize),
    /// The last token of every input.
    End,
}

impl fmt::Display for TokenKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Word(text) | Self::Number(text) => write!(f, "`{text}`"),
            Self::Quoted(text) => write!(f, "`{}`", text.escape_debug()),
            Self::Imaginary(text) => write!(f, "`{text}i`"),
            Self::Symbol(symbol) => write!(f, "`{symbol}`"),
            Self::Splice(_) => f.write_str("a splice"),
            Self::End => f.write_str("the end of the input"),
        }
    }
}

/// A mistake, at the token with this index.
#[derive(Clone, Debug)]
pub struct Fault {
    /// The offending token.
    pub token: usize,
    /// The cause, and how to fix it.
    pub message: String,
}

impl Fault {
    pub(super) fn at<T>(token: usize, message: impl Into<String>) -> Result<T, Self> {
        Err(Self { token, message: message.into() })
    }
}
