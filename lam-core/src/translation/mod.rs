//! The two CPS translations, their grammars and their inverses, on plain terms. The module
//! `calculus` gives them types.

mod colon;
mod grammar;
mod inverse;
mod result;
mod sharing;
mod translate;

pub(crate) use colon::colon;
pub(crate) use grammar::{Form, hole_path};
pub(crate) use inverse::Inverter;
pub(crate) use translate::Translator;

use crate::rewrite::System;
use crate::scalar::Scalar;
use crate::term::{ClassError, Term};

/// A translation as a run-time value, corrected or as the paper prints it.
///
/// ```
/// use lam::Term;
/// use lam::cps::Translation;
/// use lam::rewrite::System;
///
/// let by_name = Translation::from_source(System::Alg);
/// let zero: Term = Term::zero();
/// assert_eq!(by_name.cps(&zero).0.to_string(), "(λk. 0 k) k");
/// assert_eq!(by_name.as_printed().cps(&zero).0.to_string(), "0 k");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Translation {
    pub(crate) by_value: bool,
    pub(crate) is_as_printed: bool,
}

impl Translation {
    /// The corrected translation out of `source`. Both variants of λlin have the same one.
    pub fn from_source(source: System) -> Self {
        Self { by_value: source != System::Alg, is_as_printed: false }
    }

    /// With the printed `{|0|} = 0`, which is unsound, in place of `{|0|} = λk. 0 k`.
    #[must_use]
    pub fn as_printed(self) -> Self {
        Self { is_as_printed: true, ..self }
    }

    /// The calculus that translated programs run in.
    pub fn target(self) -> System {
        if self.by_value { System::Alg } else { System::Lin }
    }

    /// `[[M]] k` or `{|M|} k`, and the name that stands for `k`.
    pub fn cps<S: Scalar>(self, term: &Term<S>) -> (Term<S>, String) {
        let k = term.fresh_name("k");
        (Term::app(Translator::new(self).suspension(term), Term::var(&k)), k)
    }

    /// `M : k`, and the name that stands for `k`.
    pub fn colon<S: Scalar>(self, term: &Term<S>) -> (Term<S>, String) {
        let k = term.fresh_name("k");
        (self.colon_with(term, &k), k)
    }

    pub(crate) fn colon_with<S: Scalar>(self, term: &Term<S>, k: &str) -> Term<S> {
        colon::colon(self, term, &Term::var(k))
    }

    /// The inverse of a computation whose free continuation variable is `k`.
    ///
    /// # Errors
    /// With the subterm that is outside the grammar.
    pub fn uncps<S: Scalar>(
        self,
        computation: &Term<S>,
        k: &str,
    ) -> Result<Term<S>, ClassError<S>> {
        Inverter::new(self, Some(k)).computation(computation, None)
    }

    /// Like [`uncps`](Self::uncps), but as printed it keeps to the printed grammar, which lacks
    /// some terms that the printed translations produce.
    pub(crate) fn recognise<S: Scalar>(
        self,
        computation: &Term<S>,
        k: &str,
    ) -> Result<Term<S>, ClassError<S>> {
        let mut inverter = Inverter::new(self, Some(k));
        inverter.takes_combinations &= !self.is_as_printed;
        inverter.computation(computation, None)
    }
}
