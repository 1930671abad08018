//! Free variables, and names that avoid them.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::{Kind, Term, Var};
use crate::scalar::Scalar;

impl<S: Scalar> Term<S> {
    /// The names of the free variables.
    ///
    /// ```
    /// let term: lam::Term = "λx. f x y".parse()?;
    /// assert_eq!(term.free_variables(), ["f", "y"].into());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn free_variables(&self) -> BTreeSet<&str> {
        let mut names = BTreeSet::new();
        let mut visited = FxHashSet::default();
        let mut pending = vec![self];
        while let Some(term) = pending.pop() {
            if term.is_closed() || (term.is_worth_remembering() && !visited.insert(term.address()))
            {
                continue;
            }
            if let Kind::Var(Var::Free(name)) = term.kind() {
                names.insert(&**name);
            }
            pending.extend(term.kind().children());
        }
        names
    }

    /// `hint`, or `hint` with a number after it: a name that is not free in this term.
    pub(crate) fn fresh_name(&self, hint: &str) -> String {
        if !self.may_mention(hint) {
            return hint.to_owned();
        }
        let taken = self.free_variables();
        let mut name = hint.to_owned();
        for number in 1.. {
            if !taken.contains(name.as_str()) {
                break;
            }
            name = format!("{hint}{number}");
        }
        name
    }
}
