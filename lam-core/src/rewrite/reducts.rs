//! Every one-step reduct of a term.

use super::{Context, Position, Rule, Step, System};
use crate::scalar::Scalar;
use crate::term::Term;

/// The iterator of [`System::reducts`].
#[derive(Clone, Debug)]
pub struct Reducts<S: Scalar> {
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
