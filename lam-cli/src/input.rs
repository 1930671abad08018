//! Reading text, however it was saved.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use lam_core::syntax::Definitions;
use lam_core::{Scalar, Term};

use crate::args::Source;
use crate::failure::{Failure, Result};
use crate::output::Output;

const MAX_BYTES: u64 = 256 << 20;

/// Some text, and where it came from.
#[derive(Clone)]
pub(crate) struct Text {
    pub(crate) content: String,
    pub(crate) name: Option<String>,
    pub(crate) first_line: usize,
}

impl Text {
    pub(crate) fn typed(content: &str) -> Self {
        Self { content: content.to_owned(), name: None, first_line: 1 }
    }

    /// Reads a file, or standard input for `-` or no path.
    pub(crate) fn read(path: Option<&Path>) -> Result<Self> {
        let path = path.filter(|path| *path != Path::new("-"));
        let name = path.map(|path| path.display().to_string());
        let content = match path {
            Some(path) => File::open(path).and_then(decode),
            None => decode(io::stdin()),
        };
        let content = content.map_err(|error| {
            Failure::new(
                "io",
                format!("cannot read {}: {error}", name.as_deref().unwrap_or("standard input")),
            )
        })?;
        Ok(Self { content, name, first_line: 1 })
    }

    /// The lines that are neither blank nor comments.
    fn lines(&self) -> impl Iterator<Item = Self> {
        let has_term =
            |line: &str| !line.is_empty() && !line.starts_with("--") && !line.starts_with("//");
        let numbered =
            self.content.lines().flat_map(|line| line.split('\r')).zip(self.first_line..);
        numbered
            .filter(move |(line, _)| {
                has_term(line.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}'))
            })
            .map(|(line, first_line)| Self {
                content: line.to_owned(),
                name: self.name.clone(),
                first_line,
            })
    }
}

impl Source {
    /// Runs `action` on each term, with the definitions that came before it. An error in one term
    /// is reported, and the next is still taken.
    pub(crate) fn for_each<S: Scalar>(
        &self,
        output: &mut Output,
        mut action: impl FnMut(&Term<S>, &Definitions<S>, &mut Output) -> Result,
    ) -> Result {
        let text = match self.term.as_deref() {
            Some(path) if path.ends_with(".lam") && Path::new(path).is_file() => {
                return Err(Failure::new(
                    "syntax",
                    format!("the argument is read as a term; for the file, write `-f {path}`"),
                ));
            }
            Some(term) if term != "-" => Text::typed(term),
            _ => Text::read(self.file.as_deref())?,
        };
        let mut run = |text: &Text, output: &mut Output| {
            let mut definitions = Definitions::new();
            let term = definitions
                .read_term(&text.content)
                .map_err(|error| Failure::in_text("syntax", &error, text))?;
            action(&term, &definitions, output)
        };
        if !self.each {
            return run(&text, output);
        }
        for line in text.lines() {
            match run(&line, output) {
                Err(failure) if failure.kind == "io" => return Err(failure),
                Err(failure) if failure.picture.is_some() => output.report(&failure),
                Err(failure) => output.report(&Failure::new(
                    failure.kind,
                    format!("line {}: {}", line.first_line, failure.message),
                )),
                Ok(()) => {}
            }
        }
        Ok(())
    }
}

/// Bytes that are not UTF-8 become U+FFFD. A comment may hold that, and elsewhere the parser names
/// it.
fn decode(source: impl Read) -> io::Result<String> {
    let mut bytes = Vec::new();
    if source.take(MAX_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_BYTES {
        return Err(io::Error::other(format!("it is over the limit of {} MiB", MAX_BYTES >> 20)));
    }
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let (pairs, odd) = bytes.as_chunks();
        let units: Vec<u16> =
            pairs.iter().copied().map(unit).chain(odd.iter().map(|_| 0xfffd)).collect();
        String::from_utf16_lossy(&units)
    };
    // Without a byte-order mark, UTF-16 shows in the zero half of every ASCII character.
    let zeros = |parity: usize| {
        bytes.iter().skip(parity).step_by(2).take(512).filter(|&&byte| byte == 0).count()
    };
    let is_frequent = |parity| 4 * zeros(parity) > (bytes.len() / 2).min(512);
    let text = match *bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(io::Error::other("it is UTF-32: save it as UTF-8"));
        }
        [0xff, 0xfe, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] => utf16(u16::from_be_bytes),
        _ if is_frequent(1) => utf16(u16::from_le_bytes),
        _ if is_frequent(0) => utf16(u16::from_be_bytes),
        _ => String::from_utf8_lossy(&bytes).into_owned(),
    };
    Ok(text.trim_start_matches('\u{feff}').to_owned())
}
