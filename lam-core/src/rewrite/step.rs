//! One rule, fired at one position.

use std::hash::{Hash, Hasher};

use super::{Position, Rule, System};
use crate::scalar::{Complex64, Scalar};
use crate::term::Term;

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

impl<S: Scalar> Eq for Step<S> {}

impl<S: Scalar> Hash for Step<S> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.rule, &self.position, &self.term).hash(state);
    }
}

impl System {
    /// `term` after `rule` fires at `position`, if this system allows that.
    ///
    /// ```
    /// use lam::Term;
    /// use lam::rewrite::{Rule, System};
    ///
    /// let term: Term = "y + (λx. x) z".parse()?;
    /// let right = "right".parse()?;
    /// assert_eq!(System::Lin.rewrite(&term, Rule::BetaV, &right), Some("y + z".parse()?));
    /// assert_eq!(System::Lin.rewrite(&term, Rule::BetaN, &right), None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
}
