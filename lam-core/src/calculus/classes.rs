//! The classes of the target grammars, as types.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::ops::Deref;

use crate::scalar::{Complex64, Scalar};
use crate::term::Term;

pub(super) const IN_GRAMMAR: &str =
    "the translations stay within the grammar, and so does reduction";

/// A `D`: a translated program, or any term that it reduces to.
///
/// `try_from` takes the free continuation variable to be `k`.
///
/// ```
/// use lam::cps::Computation;
/// use lam::{Lin, Term};
///
/// let program = Computation::<Lin>::try_from("(λb. f b k) y".parse::<Term>()?)?;
/// assert_eq!(program.inverse(), "f y".parse()?);
///
/// let error = Computation::<Lin>::try_from("k (y z)".parse::<Term>()?).unwrap_err();
/// assert_eq!(error.to_string(), "expected a CPS value, found `y z`");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Computation<D, S: Scalar = Complex64> {
    pub(super) term: Term<S>,
    pub(super) k: String,
    direction: PhantomData<D>,
}

/// A `T`: a term that waits for a continuation, such as `[[M]]`.
///
/// ```
/// use lam::{Calculus, Lin, Term};
///
/// let suspension = Lin.translate(&"y".parse::<Term>()?);
/// assert_eq!(suspension.to_string(), "λk. k y");
/// assert_eq!(suspension.inverse(), Term::var("y"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Suspension<D, S: Scalar = Complex64> {
    pub(super) term: Term<S>,
    direction: PhantomData<D>,
}

/// A `K`: the rest of a computation. `try_from` takes its free continuation variable to be `k`.
///
/// ```
/// use lam::cps::Continuation;
/// use lam::{Lin, Term};
///
/// let rest = Continuation::<Lin>::try_from("λb. f b k".parse::<Term>()?)?;
/// assert_eq!(rest.inverse(&"y + z".parse()?), "f (y + z)".parse()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Continuation<D, S: Scalar = Complex64> {
    pub(super) term: Term<S>,
    pub(super) k: String,
    direction: PhantomData<D>,
}

/// A `B`: a translated base value, `Ψ(B)` or `Φ(B)`.
///
/// ```
/// use lam::{Lin, Term};
///
/// let identity: Term = "λx. x".parse()?;
/// let value = Lin.psi(&identity.clone().try_into()?);
/// assert_eq!(*value, "λx k. k x".parse()?);
/// assert_eq!(value.inverse(), identity);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct CpsValue<D, S: Scalar = Complex64> {
    pub(super) term: Term<S>,
    direction: PhantomData<D>,
}

macro_rules! usable_as_terms {
    ($($class:ident $($k:ident)?),*) => {$(
        impl<D, S: Scalar> $class<D, S> {
            /// `term` must be in this class.
            pub(super) fn new(term: Term<S> $(, $k: String)?) -> Self {
                Self { term, $($k,)? direction: PhantomData }
            }
        }

        impl<D: Eq, S: Scalar> Eq for $class<D, S> {}

        impl<D, S: Scalar> Hash for $class<D, S> {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.term.hash(state);
            }
        }

        impl<D, S: Scalar> AsRef<Term<S>> for $class<D, S> {
            fn as_ref(&self) -> &Term<S> {
                &self.term
            }
        }

        impl<D, S: Scalar> Deref for $class<D, S> {
            type Target = Term<S>;

            fn deref(&self) -> &Term<S> {
                &self.term
            }
        }

        impl<D, S: Scalar> From<$class<D, S>> for Term<S> {
            fn from(member: $class<D, S>) -> Self {
                member.term
            }
        }

        impl<D, S: Scalar> fmt::Display for $class<D, S> {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                self.term.fmt(f)
            }
        }
    )*};
}

usable_as_terms!(Computation k, Suspension, Continuation k, CpsValue);
