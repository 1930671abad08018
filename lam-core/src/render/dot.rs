//! A reduction graph in Graphviz's language.

use std::fmt::Write;
use std::ops::RangeInclusive;

use crate::print::{Printer, TooLarge};
use crate::rewrite::{Edge, Graph, VertexKind};
use crate::scalar::Scalar;

/// The characters in a line of a label. Graphviz takes no quoted string of over 16,384 bytes, and
/// an escaped character has up to five.
const COLUMNS: RangeInclusive<usize> = 200..=3000;

/// `graph` as DOT. A normal form is green with a double border, and a cut-off is dashed.
///
/// ```
/// use lam::rewrite::{Graph, System};
/// use lam::syntax::Printer;
/// use lam::{Charset, Term};
///
/// let graph = Graph::explore(System::Lin, &"(λx. x) y".parse::<Term>()?, 10);
/// let text = lam::render::dot(&graph, &Printer::new(Charset::Unicode))?;
/// assert!(text.contains(r#"n0 -> n1 [label="beta-v"];"#));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If a term is too large to print.
pub fn dot<S: Scalar>(graph: &Graph<S>, printer: &Printer<S>) -> Result<String, TooLarge> {
    let mut dot = String::from("digraph reductions {\n  node [shape=box];\n");
    for (number, vertex) in graph.vertices().iter().enumerate() {
        let label = label(&printer.print(&vertex.term)?);
        let (note, style) = match vertex.kind {
            VertexKind::Reducible => ("", ""),
            VertexKind::Normal => ("", ", peripheries=2, style=filled, fillcolor=\"#d8f0d8\""),
            VertexKind::CutOff => (r"\n(cut off)", ", style=dashed"),
        };
        let _ = writeln!(dot, "  n{number} [label=\"{label}{note}\"{style}];");
    }
    for Edge { from, to, rule } in graph.edges() {
        let _ = writeln!(dot, "  n{from} -> n{to} [label=\"{rule}\"];");
    }
    Ok(dot + "}\n")
}

/// What goes between the quotes of a label. Graphviz cannot place a box that is very wide or very
/// tall, so a long text is wrapped to a square, as one quoted string a line.
fn label(text: &str) -> String {
    // Graphviz reads backslash escapes and HTML entities in a label.
    let escaped = |line: &str| line.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
    let characters: Vec<char> = text.chars().collect();
    let columns = (2 * characters.len()).isqrt().clamp(*COLUMNS.start(), *COLUMNS.end());
    if characters.len() <= columns {
        return escaped(text);
    }
    let lines = characters.chunks(columns).map(|line| escaped(&String::from_iter(line)) + r"\l");
    lines.collect::<Vec<_>>().join("\" +\n    \"")
}
