//! What Tab offers: commands, their arguments, file names and defined names.

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use super::commands::{COMMANDS, command};

pub(super) struct Completion {
    names: Vec<String>,
}

impl Completion {
    pub(super) fn new(names: Vec<String>) -> Self {
        Self { names }
    }
}

impl Completer for Completion {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        context: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let typed = &line[..cursor];
        let before = typed.trim_end_matches(|c: char| {
            (c.is_alphanumeric() && c != 'λ') || matches!(c, '_' | '\'' | ':')
        });
        let first = typed.split_once(' ').map_or("", |(first, _)| first);
        let command =
            COMMANDS.iter().find(|(name, ..)| command(first).is_ok_and(|own| own == *name));
        let (start, candidates): (_, Vec<&str>) = match command {
            Some((_, "FILE", _)) => {
                return FilenameCompleter::new().complete(line, cursor, context);
            }
            Some((_, choices, _)) if choices.contains('|') => {
                (first.len() + 1, choices.split('|').collect())
            }
            _ if typed.starts_with(':') && !typed.contains(' ') => {
                (0, COMMANDS.iter().map(|(name, ..)| *name).collect())
            }
            _ if typed.rsplit_once('"').is_some_and(|(before, _)| before.ends_with("use ")) => {
                return FilenameCompleter::new().complete(line, cursor, context);
            }
            _ if before.ends_with("use ") => (before.len(), vec!["church;", "quantum;"]),
            _ => (before.len(), self.names.iter().map(String::as_str).collect()),
        };
        let matching =
            candidates.into_iter().filter(|candidate| candidate.starts_with(&typed[start..]));
        Ok((
            start,
            matching
                .map(|word| Pair { display: word.to_owned(), replacement: word.to_owned() })
                .collect(),
        ))
    }
}

impl Hinter for Completion {
    type Hint = String;
}

impl Highlighter for Completion {}

impl Validator for Completion {}

impl Helper for Completion {}
