//! Terms in LaTeX's math mode, with only the packages that every installation has.

use std::fmt::Write;

use unicode_normalization::UnicodeNormalization;

use crate::print::Part;

pub(super) const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{color}
\setlength{\parindent}{0pt}
\newcommand{\step}[2]{\par\smallskip\hangindent=7.5em\makebox[7.5em][l]{\small\textsf{#1}}$#2$\par}
\newcommand{\beside}[4]{\par\smallskip
  \parbox[t]{.38\linewidth}{\raggedright\step{#1}{#2}}\hfill\parbox[t]{.6\linewidth}{\raggedright\step{#3}{#4}}\par}
\begin{document}
\raggedright
";

/// From α to ω, and from Α to Ω. Letters that look Latin have no command.
const GREEK: [&str; 2] = [
    r"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi o \pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega",
    r"A B \Gamma \Delta E Z H \Theta I K \Lambda M N \Xi O \Pi P \Sigma \Sigma T \Upsilon \Phi X \Psi \Omega",
];

/// Lengths in characters. A line may break after a run of this many, whatever they are.
const RUN: usize = 10;

/// The longest source term and translation that are set side by side. Those boxes cannot break
/// across pages, and this fills about half of one.
const BESIDE: [usize; 2] = [400, 900];

/// The bytes in a paragraph. TeX reads lines of up to 200,000, and holds a paragraph in memory.
const PARAGRAPH: usize = 50_000;

const RED: [&str; 2] = [r"\begingroup\color{red}", r"\endgroup{}"];

/// A term, set so that it can break across lines and pages.
#[derive(Default)]
pub(super) struct Math {
    full_paragraphs: Vec<String>,
    paragraph: String,
    length: usize,
    /// The length since the last place where a line may break.
    run: usize,
    is_red: bool,
}

impl Math {
    pub(super) fn push(&mut self, part: Part) {
        match part {
            Part::RedexStart | Part::RedexEnd => {
                self.is_red = matches!(part, Part::RedexStart);
                self.paragraph += RED[usize::from(!self.is_red)];
            }
            Part::Name(name) => self.text(name, [r"\mathit{", "}"]),
            Part::Scalar(scalar) => {
                for (number, piece) in scalar.split("√2").enumerate() {
                    if number > 0 {
                        self.append(r"\sqrt{2}", 2);
                    }
                    self.text(piece, ["", ""]);
                }
            }
            Part::Symbol(" ") => self.gap(r"\;\allowbreak ", 1),
            Part::Symbol(". ") => self.gap(r".\,\allowbreak ", 1),
            Part::Symbol(" * ") => self.gap(r"\cdot ", 2),
            Part::Symbol(operator @ (" + " | " - ")) => self.gap(operator, 3),
            Part::Symbol("λ" | "\\") => self.append(r"\lambda ", 1),
            Part::Symbol("⟨" | "<") => self.append(r"\langle ", 1),
            Part::Symbol("⟩" | ">") => self.append(r"\rangle ", 1),
            Part::Symbol(other) => self.append(other, other.len()),
        }
    }

    /// Sets `text` in pieces that are no longer than a run, each between `open` and `close`.
    fn text(&mut self, text: &str, [open, close]: [&str; 2]) {
        let mut rest = text.chars().peekable();
        while rest.peek().is_some() {
            let (mut piece, mut length) = (open.to_owned(), 0);
            while let Some(c) = rest.next_if(|_| length < RUN) {
                length += push_character(&mut piece, c);
            }
            self.append(&(piece + close), length);
        }
    }

    fn append(&mut self, math: &str, length: usize) {
        if self.run >= RUN {
            self.gap(r"\allowbreak ", 0);
        }
        self.paragraph += math;
        self.length += length;
        self.run += length;
    }

    /// Appends something that a line may break after.
    fn gap(&mut self, math: &str, length: usize) {
        self.paragraph += math;
        (self.length, self.run) = (self.length + length, 0);
        if self.paragraph.len() > PARAGRAPH {
            let [start, end] = if self.is_red { RED } else { [""; 2] };
            self.full_paragraphs
                .push(std::mem::replace(&mut self.paragraph, start.to_owned()) + end);
        }
    }

    pub(super) fn step(&self, label: &str) -> String {
        let labels = std::iter::once(label).chain(std::iter::repeat(""));
        let paragraphs = self.full_paragraphs.iter().chain([&self.paragraph]);
        let steps =
            labels.zip(paragraphs).map(|(label, math)| format!("\\step{{{label}}}{{{math}}}"));
        steps.collect::<Vec<_>>().join("\n")
    }
}

/// A labelled source term beside its translation, or above it if either is long.
pub(super) fn beside((left, source): (&str, &Math), (right, term): (&str, &Math)) -> String {
    let fits = |math: &Math, most| math.length <= most && math.full_paragraphs.is_empty();
    if fits(source, BESIDE[0]) && fits(term, BESIDE[1]) {
        return format!(
            "\\beside{{{left}}}{{{}}}{{{right}}}{{{}}}",
            source.paragraph, term.paragraph
        );
    }
    [note("source"), source.step(left), note("translation"), term.step(right)].join("\n")
}

pub(super) fn note(text: &str) -> String {
    format!("\\step{{}}{{\\mbox{{\\footnotesize({text})}}}}")
}

/// Writes `c` so that it is no command, and returns its length. What pdflatex has no glyph for
/// shows its code point.
fn push_character(math: &mut String, c: char) -> usize {
    let greek = |first: char, letters: &'static str| {
        letters.split(' ').nth((c as usize).checked_sub(first as usize)?)
    };
    let _ = match (c, greek('α', GREEK[0]).or_else(|| greek('Α', GREEK[1])), accented(c)) {
        (_, Some(command), _) => write!(math, "{{{command}}}"),
        (_, _, Some((accent, letter))) => {
            write!(math, r"\mbox{{\itshape\{accent}{{{letter}}}}}")
        }
        ('₀'..='₉', ..) => write!(math, "{{}}_{}", c as u32 - '₀' as u32),
        ('\'', ..) => write!(math, "{{}}'"),
        ('*', ..) => write!(math, r"{{\cdot}}"),
        ('+' | '-' | '/' | '(' | ')' | '.', ..) => write!(math, "{{{c}}}"),
        _ if c.is_ascii_alphanumeric() => write!(math, "{c}"),
        _ if c.is_ascii() => write!(math, r"\mbox{{\ttfamily\char{}}}", c as u32),
        _ => {
            let _ = write!(math, r"\mbox{{\footnotesize[U+{:04X}]}}", c as u32);
            return "[U+0000]".len();
        }
    };
    1
}

/// The accent command and the letter of a character such as `é`.
fn accented(c: char) -> Option<(char, char)> {
    let [letter, mark] = *std::iter::once(c).nfd().collect::<Vec<_>>() else { return None };
    let marks = [
        '\u{300}', '\u{301}', '\u{302}', '\u{303}', '\u{304}', '\u{308}', '\u{30a}', '\u{30c}',
        '\u{327}',
    ];
    let (accent, _) = "`'^~=\"rvc".chars().zip(marks).find(|&(_, known)| known == mark)?;
    letter.is_ascii_alphabetic().then_some((accent, letter))
}
