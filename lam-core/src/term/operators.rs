//! `+`, `-` and scalar `*` on terms. They build the same terms as the text syntax.

use std::ops::{Add, Mul, Neg, Sub};

use super::{Kind, Term};
use crate::scalar::{Complex64, Exact, Scalar, Symbolic};

impl<S: Scalar> Neg for &Term<S> {
    type Output = Term<S>;

    /// `-(α.M)` is `(-α).M`, and any other `-M` is `(-1).M`.
    fn neg(self) -> Term<S> {
        match self.kind() {
            Kind::Scale(scalar, m) => Term::scale(scalar.negated(), m.clone()),
            _ => Term::scale(S::one().negated(), self.clone()),
        }
    }
}

impl<S: Scalar> Neg for Term<S> {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

macro_rules! sums {
    ($($left:ty, $right:ty;)*) => {$(
        impl<S: Scalar> Add<$right> for $left {
            type Output = Term<S>;

            fn add(self, right: $right) -> Term<S> {
                Term::sum(self.clone(), right.clone())
            }
        }

        impl<S: Scalar> Sub<$right> for $left {
            type Output = Term<S>;

            fn sub(self, right: $right) -> Term<S> {
                Term::sum(self.clone(), -right)
            }
        }
    )*};
}

sums! {
    Term<S>, Term<S>;
    Term<S>, &Term<S>;
    &Term<S>, Term<S>;
    &Term<S>, &Term<S>;
}

impl<S: Scalar> Mul<S> for Term<S> {
    type Output = Self;

    fn mul(self, scalar: S) -> Self {
        Self::scale(scalar, self)
    }
}

impl<S: Scalar> Mul<S> for &Term<S> {
    type Output = Term<S>;

    fn mul(self, scalar: S) -> Term<S> {
        Term::scale(scalar, self.clone())
    }
}

/// The scalar on the left, which the orphan rule allows only ring by ring.
macro_rules! scalings {
    ($($factor:ty => $ring:ty),*) => {$(
        impl Mul<Term<$ring>> for $factor {
            type Output = Term<$ring>;

            fn mul(self, term: Term<$ring>) -> Term<$ring> {
                Term::scale(self.into(), term)
            }
        }

        impl Mul<&Term<$ring>> for $factor {
            type Output = Term<$ring>;

            fn mul(self, term: &Term<$ring>) -> Term<$ring> {
                self * term.clone()
            }
        }
    )*};
}

/// The sum from the left, and `0` for no terms.
impl<S: Scalar> std::iter::Sum for Term<S> {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.reduce(Add::add).unwrap_or_else(Self::zero)
    }
}

impl Mul<f64> for Term {
    type Output = Self;

    fn mul(self, scalar: f64) -> Self {
        scalar * self
    }
}

impl Mul<f64> for &Term {
    type Output = Term;

    fn mul(self, scalar: f64) -> Term {
        scalar * self
    }
}

scalings!(f64 => Complex64, Complex64 => Complex64, Exact => Exact, Symbolic => Symbolic);
