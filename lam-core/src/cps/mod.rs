//! The two CPS translations, their grammars and their inverses.
//!
//! The typed way in is [`Calculus::cps`], which gives a [`Computation`]. Each
//! class of the grammar is a type that carries its [`Direction`], and has an `inverse`.
//! [`Translation`] does the same on plain terms, with the direction chosen at run time.
//!
//! ```
//! use lam_core::{Calculus, Lin, Term};
//!
//! let term: Term = "(λx. <x, x>) (y + z)".parse()?;
//! let result = Lin.cps(&term).eval()?; // runs in λalg
//! assert_eq!(result.inverse(), "<y, y> + <z, z>".parse()?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod classes;
mod colon;
mod grammar;
mod inverse;
mod sharing;
mod translate;

pub use classes::{Computation, Continuation, CpsValue, Suspension};
pub(crate) use grammar::{Form, hole_path};
use inverse::Inverter;
use translate::Translator;

use crate::calculus::{Alg, Calculus, Lin};
use crate::rewrite::System;
use crate::scalar::Scalar;
use crate::term::{ClassError, Term};

/// A translation, named after its source calculus: [`Lin`] or [`Alg`].
pub trait Direction: Calculus {
    /// The calculus that translated programs run in.
    type Target: Calculus;
}

impl Direction for Lin {
    type Target = Alg;
}

impl Direction for Alg {
    type Target = Lin;
}

/// A translation as a run-time value, corrected or as the paper prints it.
///
/// ```
/// use lam_core::Term;
/// use lam_core::cps::Translation;
/// use lam_core::rewrite::System;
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
