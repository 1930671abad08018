//! A reduction graph in Graphviz's language.

use std::fmt::Write;

use crate::rewrite::{Edge, Graph, VertexKind};
use crate::scalar::Scalar;
use crate::syntax::{Printer, TooLarge};

/// `graph` as DOT. A normal form is green with a double border, and a cut-off is dashed.
///
/// # Errors
/// If a term is too large to print.
pub fn dot<S: Scalar>(graph: &Graph<S>, printer: &Printer<S>) -> Result<String, TooLarge> {
    let mut dot = String::from("digraph reductions {\n  node [shape=box];\n");
    for (number, vertex) in graph.vertices().iter().enumerate() {
        // Graphviz reads backslash escapes and HTML entities in a label.
        let label = printer
            .print(&vertex.term)?
            .replace('\\', r"\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;");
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
