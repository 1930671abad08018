//! Terms, shared by both calculi, and the classes of values.
//!
//! A bound variable is a de Bruijn index and a free one is a name, so substitution cannot capture
//! and equality is up to renaming. A binder keeps its name only as a hint for printing.

mod classes;
mod compare;
mod encode;
mod fold;
mod loose;
mod node;
mod numeral;
mod operators;
mod substitute;
mod view;

use std::borrow::Borrow;
use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use triomphe::Arc;

pub use classes::{BaseValue, ClassError, Value};
pub use encode::{Decode, Encode};
pub use fold::Layer;
pub(crate) use loose::LooseIndices;
pub(crate) use node::{Kind, Name, Var, mix};
pub(crate) use numeral::MAX_NUMERAL;
pub use view::{Abstraction, View};

use crate::scalar::{Complex64, Scalar};

/// A term: `x`, `λx.M`, `M N`, `0`, `α.M` or `M + N`.
///
/// Terms are immutable, cheap to clone, and equal up to renaming of bound variables. Constructors
/// and operators build exactly the term written and simplify nothing.
///
/// ```
/// use lam::Term;
///
/// let identity = |name| -> Term { Term::lam(name, Term::var(name)) };
/// assert_eq!(identity("x"), identity("y"));
/// assert_ne!(identity("x") + Term::zero(), identity("x"));
/// ```
pub struct Term<S = Complex64>(Arc<node::Node<S>>);

impl<S> Clone for Term<S> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<S: Scalar> Term<S> {
    /// The variable `name`.
    pub fn var(name: &str) -> Self {
        Self::new(Kind::Var(Var::Free(name.into())))
    }

    /// `λname. body`, which binds the free occurrences of `name`.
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

    /// The bound variable with this de Bruijn index.
    pub(crate) fn bound(index: u32) -> Self {
        Self::new(Kind::Var(Var::Bound(index)))
    }

    /// An abstraction whose body refers to it by index already.
    pub(crate) fn binder(hint: impl Into<Name>, body: Self) -> Self {
        Self::new(Kind::Lam(hint.into(), body))
    }

    /// The names of the free variables.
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

/// `function` applied to each of `arguments` in turn.
pub(crate) fn app<S: Scalar, const N: usize>(
    function: impl Borrow<Term<S>>,
    arguments: [Term<S>; N],
) -> Term<S> {
    arguments.into_iter().fold(function.borrow().clone(), Term::app)
}
