//! The libraries that come with the language.

use std::sync::LazyLock;

use super::lexer::lex;
use super::parser::parse;
use super::token::Token;
use super::tree::{Id, Item, Source, Tree};

/// `use quantum;` once lacked these, so they give way to a text's own earlier definitions.
const LATECOMERS: [&str; 3] = ["par", "at", "each"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Library {
    Quantum,
    Church,
}

/// A definition in a library.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Entry {
    pub(super) library: Library,
    pub(super) name: &'static str,
    pub(super) id: Id,
}

impl Entry {
    /// A text whose term is this definition.
    pub fn text(self) -> String {
        format!("use {}; {}", self.library.name(), self.name)
    }

    pub(super) fn gives_way(self) -> bool {
        LATECOMERS.contains(&self.name)
    }
}

macro_rules! parsed {
    ($path:literal) => {{
        static TOKENS: LazyLock<Vec<Token>> = LazyLock::new(|| lex(include_str!($path)));
        static SOURCE: LazyLock<Source<'static>> = LazyLock::new(|| parse(&TOKENS, false));
        &SOURCE
    }};
}

impl Library {
    pub(super) const ALL: [Self; 2] = [Self::Quantum, Self::Church];

    pub(super) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|library| library.name() == name)
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Quantum => "quantum",
            Self::Church => "church",
        }
    }

    pub(super) fn tree(self) -> &'static Tree<'static> {
        &self.source().tree
    }

    /// All its definitions. No two have one name.
    pub(super) fn entries(self) -> impl Iterator<Item = Entry> {
        self.source().items.iter().filter_map(move |item| match *item {
            Item::Definition(name, term) => Some(Entry { library: self, name, id: term.id }),
            Item::Use(_) => None,
        })
    }

    /// What `use` defines. A name that starts with `_` is the library's own.
    pub(super) fn exports(self) -> impl Iterator<Item = Entry> {
        self.entries().filter(|entry| !entry.name.starts_with('_'))
    }

    fn source(self) -> &'static Source<'static> {
        match self {
            Self::Quantum => parsed!("quantum.lam"),
            Self::Church => parsed!("church.lam"),
        }
    }
}
