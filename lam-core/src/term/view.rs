//! Taking a term apart.

use super::{Kind, Term, Var};
use crate::scalar::Scalar;

/// The outermost constructor of a [`Term`].
#[derive(Clone, Copy)]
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
#[derive(Clone, Copy)]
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
