//! The constructors. Each builds exactly the term written.

use std::borrow::Borrow;

use super::{Kind, Name, Term, Var};
use crate::scalar::Scalar;

impl<S: Scalar> Term<S> {
    /// The variable `name`.
    pub fn var(name: &str) -> Self {
        Self::new(Kind::Var(Var::Free(name.into())))
    }

    /// `λname. body`, which binds the free occurrences of `name`.
    ///
    /// ```
    /// use lam::Term;
    ///
    /// let body: Term = "f x".parse()?;
    /// assert_eq!(Term::lam("x", body), "λy. f y".parse()?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn lam(name: &str, body: Self) -> Self {
        Self::binder(name, body.close(name))
    }

    /// `function argument`
    pub fn app(function: Self, argument: Self) -> Self {
        Self::new(Kind::App(function, argument))
    }

    /// The null vector `0`.
    pub fn zero() -> Self {
        Self::new(Kind::Zero)
    }

    /// `scalar.term`
    pub fn scale(scalar: S, term: Self) -> Self {
        Self::new(Kind::Scale(scalar, term))
    }

    /// `left + right`
    pub fn sum(left: Self, right: Self) -> Self {
        Self::new(Kind::Sum(left, right))
    }

    /// The Church pair `⟨first, second⟩`, which is `λf. f first second`.
    pub fn pair(first: Self, second: Self) -> Self {
        let selected = Self::app(Self::bound(0), first.shift(1));
        Self::binder("f", Self::app(selected, second.shift(1)))
    }

    /// `α₁.M₁ + … + αₙ.Mₙ`, with no scaling where `α` is one, and `0` for no summands.
    ///
    /// ```
    /// use lam::Term;
    ///
    /// let summands = [(1.0, "y"), (0.5, "z")].map(|(weight, name)| (weight, Term::var(name)));
    /// assert_eq!(Term::<f64>::combination(summands), "y + 0.5 * z".parse()?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn combination(summands: impl IntoIterator<Item = (S, Self)>) -> Self {
        let scaled = summands
            .into_iter()
            .map(|(scalar, term)| if scalar.is_one() { term } else { Self::scale(scalar, term) });
        scaled.reduce(Self::sum).unwrap_or_else(Self::zero)
    }

    /// `λx. x`
    pub(crate) fn identity() -> Self {
        Self::binder("x", Self::bound(0))
    }

    /// `λb t. ⟨b, t⟩`, which `⊗` stands for.
    pub(crate) fn cons() -> Self {
        Self::binder("b", Self::binder("t", Self::pair(Self::bound(1), Self::bound(0))))
    }

    /// An abstraction whose body refers to it by index already.
    pub(crate) fn binder(hint: impl Into<Name>, body: Self) -> Self {
        Self::new(Kind::Lam(hint.into(), body))
    }
}

/// The null vector `0`.
impl<S: Scalar> Default for Term<S> {
    fn default() -> Self {
        Self::zero()
    }
}

/// `function` applied to each of `arguments` in turn.
pub(crate) fn app<S: Scalar, const N: usize>(
    function: impl Borrow<Term<S>>,
    arguments: [Term<S>; N],
) -> Term<S> {
    arguments.into_iter().fold(function.borrow().clone(), Term::app)
}
