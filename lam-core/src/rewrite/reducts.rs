//! Every one-step reduct of a term.

use std::iter::FusedIterator;

use super::{Context, Position, Rule, Step, System};
use crate::scalar::{Complex64, Scalar};
use crate::term::Term;

impl System {
    /// Every one-step reduct, lazily: outer positions before inner ones, left before right.
    ///
    /// ```
    /// use lam::Term;
    /// use lam::rewrite::System;
    ///
    /// let term: Term = "2.(λx. x) (3.y)".parse()?;
    /// let steps: Vec<_> = System::Lin.reducts(&term).collect();
    /// assert_eq!(steps.len(), 1);
    /// assert_eq!(format!("{} at {}", steps[0].rule, steps[0].position), "right-scale at scaled");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn reducts<S: Scalar>(self, term: &Term<S>) -> Reducts<S> {
        Reducts::new(self, term.clone())
    }
}

/// The iterator of [`System::reducts`].
#[derive(Clone, Debug)]
pub struct Reducts<S: Scalar = Complex64> {
    system: System,
    root: Term<S>,
    /// The subterm being tried, the path to it, and the rules not yet tried on it.
    focus: Term<S>,
    path: Vec<Context>,
    rules: std::slice::Iter<'static, Rule>,
    /// Subterms still to try, each with the length of its parent's path.
    pending: Vec<(usize, Context, Term<S>)>,
}

impl<S: Scalar> Reducts<S> {
    pub(super) fn new(system: System, root: Term<S>) -> Self {
        let (focus, rules) = (root.clone(), Rule::ALL.iter());
        Self { system, root, focus, path: Vec::new(), rules, pending: Vec::new() }
    }

    fn advance(&mut self) -> Option<()> {
        for context in Context::ALL.into_iter().rev() {
            let child = self.system.enter(context, &self.focus);
            self.pending.extend(child.map(|child| (self.path.len(), context, child.clone())));
        }
        let (depth, context, focus) = self.pending.pop()?;
        self.path.truncate(depth);
        self.path.push(context);
        (self.focus, self.rules) = (focus, Rule::ALL.iter());
        Some(())
    }
}

impl<S: Scalar> FusedIterator for Reducts<S> {}

impl<S: Scalar> Iterator for Reducts<S> {
    type Item = Step<S>;

    fn next(&mut self) -> Option<Step<S>> {
        loop {
            for &rule in &mut self.rules {
                if let Some(contractum) = self.system.contract(rule, &self.focus) {
                    let position: Position = self.path.iter().copied().collect();
                    let term = position.replace(&self.root, contractum)?;
                    return Some(Step { rule, position, term });
                }
            }
            self.advance()?;
        }
    }
}
