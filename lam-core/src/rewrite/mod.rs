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
mod position;
mod reducts;
mod rules;
mod sort;
mod strategy;
mod summands;

use std::fmt;

pub use graph::{Edge, Graph, Vertex, VertexKind};
pub use position::{Context, Position};
pub use reducts::Reducts;
pub use rules::Rule;
pub use strategy::Trace;

use crate::scalar::{Complex64, Scalar};
use crate::term::Term;

/// A calculus as a run-time value: which rules apply, and where.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum System {
    /// λlin, call by value, exactly as in Figure 1.
    Lin,
    /// λalg, call by name.
    Alg,
    /// λlin, except that the three rules of left linearity take any argument.
    LinRelaxed,
}

/// One reduction step.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step<S: Scalar = Complex64> {
    /// The rule that fired.
    pub rule: Rule,
    /// Where it fired.
    pub position: Position,
    /// The whole term after the step.
    pub term: Term<S>,
}

impl System {
    /// `term` after `rule` fires at `position`, if this system allows that.
    pub fn rewrite<S: Scalar>(
        self,
        term: &Term<S>,
        rule: Rule,
        position: &Position,
    ) -> Option<Term<S>> {
        let mut redex = term;
        for &context in position.path() {
            redex = self.enter(context, redex)?;
        }
        position.replace(term, self.contract(rule, redex)?)
    }

    /// Every one-step reduct, lazily: outer positions before inner ones, left before right.
    pub fn reducts<S: Scalar>(self, term: &Term<S>) -> Reducts<S> {
        Reducts::new(self, term.clone())
    }

    /// The steps to a normal form, lazily. See [`Trace`] for the strategy.
    pub fn trace<S: Scalar>(self, term: &Term<S>) -> Trace<S> {
        Trace::new(self, term.clone())
    }

    /// Whether nothing applies but associativity and commutativity, however sums are arranged.
    pub fn is_normal<S: Scalar>(self, term: &Term<S>) -> bool {
        self.trace(term).next().is_none()
    }
}

/// `lin`, `alg` or `lin-relaxed`, as on the command line.
impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            Self::Lin => "lin",
            Self::Alg => "alg",
            Self::LinRelaxed => "lin-relaxed",
        })
    }
}
