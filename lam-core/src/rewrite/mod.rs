//! The small-step rules of the paper's Figure 1. They are the specification of everything else.
//!
//! ```
//! use lam::Term;
//! use lam::rewrite::{Rule, System};
//!
//! let [f, y, z]: [Term; 3] = ["f", "y", "z"].map(Term::var);
//! let term = Term::app(f, y + z);
//!
//! let rules: Vec<Rule> = System::Lin.reducts(&term).map(|step| step.rule).collect();
//! assert_eq!(rules, [Rule::RightSum, Rule::Com]);
//! assert_eq!(System::Alg.reducts(&term).count(), 0);
//! ```

mod graph;
mod name;
mod position;
mod reducts;
mod rules;
mod sort;
mod step;
mod strategy;
mod summands;
mod system;

pub use graph::{Edge, Graph, Vertex, VertexKind};
pub use name::UnknownName;
pub use position::{Context, Position};
pub use reducts::Reducts;
pub use rules::Rule;
pub use step::Step;
pub use strategy::Trace;
pub use system::System;
