//! Taking a term apart.

use std::fmt;

use super::{Kind, Term, Var};
use crate::scalar::Scalar;

/// The outermost constructor of a [`Term`].
///
/// ```
/// use lam::Term;
/// use lam::term::View;
///
/// fn arguments(term: &Term) -> usize {
///     match term.view() {
///         View::App(function, _) => 1 + arguments(function),
///         _ => 0,
///     }
/// }
/// assert_eq!(arguments(&"f x (g y)".parse()?), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub enum View<'t, S> {
    /// `x`
    Var(&'t str),
    /// `λx.M`
    Lam(Abstraction<'t, S>),
    /// `M N`
    App(&'t Term<S>, &'t Term<S>),
    /// `0`
    Zero,
    /// `α.M`
    Scale(&'t S, &'t Term<S>),
    /// `M + N`
    Sum(&'t Term<S>, &'t Term<S>),
}

/// The binder and the body of `λx.M`.
///
/// ```
/// use lam::Term;
/// use lam::term::View;
///
/// let term: Term = "λx. f x".parse()?;
/// let View::Lam(abstraction) = term.view() else { panic!() };
/// assert_eq!(abstraction.open(), ("x".to_owned(), "f x".parse()?));
/// assert_eq!(abstraction.instantiate(&Term::zero()), "f 0".parse()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Abstraction<'t, S> {
    hint: &'t str,
    body: &'t Term<S>,
}

impl<S: Scalar> Abstraction<'_, S> {
    /// `x` and `M`. The name is the binder's own, unless that one is free in the abstraction.
    pub fn open(&self) -> (String, Term<S>) {
        let name = self.body.fresh_name(self.hint);
        let body = self.instantiate(&Term::var(&name));
        (name, body)
    }

    /// `M[x := argument]`
    pub fn instantiate(&self, argument: &Term<S>) -> Term<S> {
        self.body.instantiate(argument)
    }
}

impl<S> Term<S> {
    /// The outermost constructor, for matching.
    pub fn view(&self) -> View<'_, S> {
        match self.kind() {
            Kind::Var(Var::Free(name)) => View::Var(name),
            Kind::Var(_) => unreachable!("the body of an abstraction is only handed out opened"),
            Kind::Lam(hint, body) => View::Lam(Abstraction { hint, body }),
            Kind::App(m, n) => View::App(m, n),
            Kind::Zero => View::Zero,
            Kind::Scale(scalar, m) => View::Scale(scalar, m),
            Kind::Sum(m, n) => View::Sum(m, n),
        }
    }
}

// Deriving these would ask that the scalars be `Copy`.

impl<S> Copy for View<'_, S> {}

impl<S> Clone for View<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for Abstraction<'_, S> {}

impl<S> Clone for Abstraction<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: Scalar> fmt::Debug for View<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Var(name) => f.debug_tuple("Var").field(name).finish(),
            Self::Lam(abstraction) => f.debug_tuple("Lam").field(abstraction).finish(),
            Self::App(m, n) => f.debug_tuple("App").field(m).field(n).finish(),
            Self::Zero => f.write_str("Zero"),
            Self::Scale(scalar, m) => f.debug_tuple("Scale").field(scalar).field(m).finish(),
            Self::Sum(m, n) => f.debug_tuple("Sum").field(m).field(n).finish(),
        }
    }
}

impl<S: Scalar> fmt::Debug for Abstraction<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (name, body) = self.open();
        f.debug_struct("Abstraction").field("name", &name).field("body", &body).finish()
    }
}
