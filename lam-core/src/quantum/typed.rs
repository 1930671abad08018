//! States and gates whose width is part of their type.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::tabulate::adjoint;
use super::{Result, SignatureError, State, check_ket, check_unitary};
use crate::eval::Limits;
use crate::scalar::{Complex64, Scalar};
use crate::term::Term;

/// A term that evaluates in λlin to a state of `N` qubits with norm 1.
///
/// `lam! { … : Ket<2> }` makes one at compile time, and `try_from` at run time.
///
/// ```
/// use lam::quantum::Ket;
/// use lam::Term;
///
/// let ket = Ket::<2>::try_from("0.6 * |00> + 0.8 * |11>".parse::<Term>()?)?;
/// assert_eq!(ket.state()?.amplitude("11")?, 0.8.into());
///
/// let error = Ket::<3>::try_from(Term::from(ket)).unwrap_err();
/// assert_eq!(error.to_string(), "the term evaluates to a state of 2 qubits, not 3");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Ket<const N: usize, S = Complex64>(Term<S>);

/// A gate that takes registers of `N` qubits to states of `N` qubits, and preserves inner products.
///
/// `lam! { … : Unitary<2> }` makes one at compile time, and `try_from` at run time.
///
/// ```
/// use lam::quantum::{Circuit, Ket, Unitary, ket};
///
/// let bell = Unitary::<2>::try_from(Circuit::new(2).h(0).cnot(0, 1).term()?)?;
/// let input = Ket::try_from(ket("10")?)?;
/// let there_and_back = bell.then(&bell.adjoint()?);
/// assert_eq!(format!("{:.3}", there_and_back.apply(&input).state()?), "|10⟩");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Widths that differ do not compile:
///
/// ```compile_fail,E0308
/// # use lam::quantum::{Ket, Unitary};
/// fn run(gate: Unitary<2>, input: Ket<3>) {
///     gate.apply(&input);
/// }
/// ```
pub struct Unitary<const N: usize, S = Complex64>(Term<S>);

impl<const N: usize, S: Scalar> Ket<N, S> {
    /// Evaluates it.
    ///
    /// # Errors
    /// If a default limit is hit.
    pub fn state(&self) -> Result<State<S>> {
        State::of(&self.0)
    }
}

impl<const N: usize, S: Scalar> Unitary<N, S> {
    /// This gate applied to `ket`. Nothing is evaluated yet.
    pub fn apply(&self, ket: &Ket<N, S>) -> Ket<N, S> {
        Ket(Term::app(self.0.clone(), ket.0.clone()))
    }

    /// This gate, and then `next`.
    #[must_use]
    pub fn then(&self, next: &Self) -> Self {
        Self(Term::binder(
            "r",
            Term::app(next.0.clone(), Term::app(self.0.clone(), Term::bound(0))),
        ))
    }

    /// The gate that undoes this one. It is built from the matrix, which is not listed.
    ///
    /// # Errors
    /// If finding the matrix hits a default limit.
    pub fn adjoint(&self) -> Result<Self> {
        adjoint(&self.0, N, &Limits::new()).map(Self)
    }
}

macro_rules! checked_term {
    ($name:ident, $check:ident) => {
        impl<const N: usize, S: Scalar> $name<N, S> {
            /// Checks `term`, as `try_from` does within the default limits.
            ///
            /// # Errors
            /// With a witness against it, or the limit that stopped the check.
            pub fn check(term: Term<S>, limits: Limits) -> Result<Self, SignatureError> {
                $check(&term, N, limits).map(|()| Self(term))
            }

            /// For the `lam!` macro, which has made the check.
            #[doc(hidden)]
            pub fn from_checked(term: Term<S>) -> Self {
                Self(term)
            }

            /// The term, as it was written.
            pub fn term(&self) -> &Term<S> {
                &self.0
            }
        }

        impl<const N: usize, S: Scalar> TryFrom<Term<S>> for $name<N, S> {
            type Error = SignatureError;

            fn try_from(term: Term<S>) -> Result<Self, SignatureError> {
                Self::check(term, Limits::new())
            }
        }

        impl<const N: usize, S> From<$name<N, S>> for Term<S> {
            fn from(checked: $name<N, S>) -> Self {
                checked.0
            }
        }

        impl<const N: usize, S> Clone for $name<N, S> {
            fn clone(&self) -> Self {
                Self(self.0.clone())
            }
        }

        /// Compares the terms as written, not what they evaluate to.
        impl<const N: usize, S: Scalar> PartialEq for $name<N, S> {
            fn eq(&self, other: &Self) -> bool {
                self.0 == other.0
            }
        }

        impl<const N: usize, S: Scalar> Eq for $name<N, S> {}

        impl<const N: usize, S: Scalar> Hash for $name<N, S> {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.0.hash(state);
            }
        }

        impl<const N: usize, S> AsRef<Term<S>> for $name<N, S> {
            fn as_ref(&self) -> &Term<S> {
                &self.0
            }
        }

        impl<const N: usize, S: Scalar> fmt::Display for $name<N, S> {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                self.0.fmt(f)
            }
        }

        impl<const N: usize, S: Scalar> fmt::Debug for $name<N, S> {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                write!(f, "{:?} : {}<{N}>", self.0, stringify!($name))
            }
        }
    };
}

checked_term!(Ket, check_ket);
checked_term!(Unitary, check_unitary);
