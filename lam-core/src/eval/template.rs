//! A term with choices in it: the half of a result that is not arithmetic.

use rustc_hash::{FxHashMap, FxHashSet};

use super::index::Index;
use crate::scalar::Scalar;
use crate::stack::grow;
use crate::term::{Kind, Term, Var};

/// A closed subterm that depends on an index.
#[derive(Clone)]
pub(crate) struct Choice<S> {
    pub(crate) index: Index,
    /// They may have holes for earlier choices.
    pub(crate) options: Vec<Term<S>>,
}

/// `term`, where each [hole](Self::hole) stands for one of `choices`.
#[derive(Clone)]
pub(crate) struct Template<S> {
    pub(crate) term: Term<S>,
    pub(crate) choices: Vec<Choice<S>>,
}

impl<S: Scalar> Template<S> {
    /// The hole for the choice with this number.
    pub(crate) fn hole(number: usize) -> Term<S> {
        Term::new(Kind::Var(Var::Hole(number as u32)))
    }

    /// The choice that `term` is the hole of.
    pub(crate) fn choice(&self, term: &Term<S>) -> Option<&Choice<S>> {
        term.as_hole().map(|number| &self.choices[number])
    }

    /// The indices, as they come up from left to right.
    pub(super) fn indices(&self) -> Vec<Index> {
        self.first_choices().into_iter().map(|choice| choice.index).collect()
    }

    /// The leftmost choice on each index.
    pub(super) fn first_choices(&self) -> Vec<&Choice<S>> {
        let (mut firsts, mut known, mut seen) =
            (Vec::new(), FxHashSet::default(), FxHashSet::default());
        let mut pending = vec![&self.term];
        while let Some(term) = pending.pop() {
            if term.holes() == 0 || (term.is_shared() && !seen.insert(term.address())) {
                continue;
            }
            pending.extend(term.kind().children().rev());
            if let Some(choice) = self.choice(term) {
                firsts.extend(known.insert(choice.index).then_some(choice));
                pending.extend(choice.options.iter().rev());
            }
        }
        firsts
    }

    /// Whether the options of each choice are different and have no choices in them. Different
    /// assignments then give different terms.
    pub(crate) fn is_injective(&self) -> bool {
        self.choices.iter().all(|Choice { options, .. }| {
            let mut seen = FxHashSet::default();
            options.iter().all(|option| option.holes() == 0 && seen.insert(option))
        })
    }

    /// The assignment whose term is `instance`, for a template that [is
    /// injective](Self::is_injective).
    pub(super) fn assignment(&self, instance: &Term<S>) -> Option<FxHashMap<Index, u32>> {
        let (mut assignment, mut pending) = (FxHashMap::default(), vec![(&self.term, instance)]);
        while let Some((own, other)) = pending.pop() {
            let matches = if let Some(Choice { index, options }) = self.choice(own) {
                let option = options.iter().position(|option| option == other)? as u32;
                *assignment.entry(*index).or_insert(option) == option
            } else if own.holes() > 0 {
                pending.extend(own.kind().children().zip(other.kind().children()));
                let [a, b] = [own, other].map(|term| Term::new(term.kind().map(|_| Term::zero())));
                a == b
            } else {
                own == other
            };
            matches.then_some(())?;
        }
        Some(assignment)
    }

    /// The term for one assignment.
    pub(super) fn instance(&self, option: &dyn Fn(Index) -> usize) -> Term<S> {
        self.filled(&self.term, option)
    }

    fn filled(&self, term: &Term<S>, option: &dyn Fn(Index) -> usize) -> Term<S> {
        let fill = |var: &Var, _| match var {
            Var::Hole(number) => {
                let Choice { index, options } = &self.choices[*number as usize];
                Some(grow(|| self.filled(&options[option(*index)], option)))
            }
            _ => None,
        };
        term.replace(&|term, _| term.holes() > 0, &fill)
    }
}
