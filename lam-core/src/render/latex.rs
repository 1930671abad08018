//! Terms in LaTeX's math mode, with only the packages that every installation has.

use std::fmt::Write;

use unicode_normalization::UnicodeNormalization;

use crate::syntax::Part;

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

pub(super) fn push(math: &mut String, part: Part) {
    match part {
        Part::RedexStart => math.push_str(r"\begingroup\color{red}"),
        Part::RedexEnd => math.push_str(r"\endgroup{}"),
        Part::Name(name) => {
            math.push_str(r"\mathit{");
            push_text(math, name);
            math.push('}');
        }
        Part::Scalar(scalar) => {
            for (number, piece) in scalar.split("√2").enumerate() {
                math.push_str(if number > 0 { r"\sqrt{2}" } else { "" });
                push_text(math, piece);
            }
        }
        Part::Symbol(symbol) => math.push_str(match symbol {
            "λ" | "\\" => r"\lambda ",
            " " => r"\;\allowbreak ",
            ". " => r".\,\allowbreak ",
            " * " => r"\cdot ",
            "⟨" | "<" => r"\langle ",
            "⟩" | ">" => r"\rangle ",
            other => other,
        }),
    }
}

/// Writes `text` so that none of it is a command. What pdflatex has no glyph for shows its code
/// point.
fn push_text(math: &mut String, text: &str) {
    for c in text.chars() {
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
            _ => write!(math, r"\mbox{{\footnotesize[U+{:04X}]}}", c as u32),
        };
    }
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
