//! `+`, `-` and scalar `*` on terms. They build the same terms as the text syntax.

use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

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

macro_rules! assignments {
    ($($right:ty),*) => {$(
        impl<S: Scalar> AddAssign<$right> for Term<S> {
            fn add_assign(&mut self, right: $right) {
                *self = &*self + right;
            }
        }

        impl<S: Scalar> SubAssign<$right> for Term<S> {
            fn sub_assign(&mut self, right: $right) {
                *self = &*self - right;
            }
        }
    )*};
}

assignments!(Term<S>, &Term<S>);

/// `F` may stand to the right of a `Term<S>`: a scalar of that ring, or a float in `Complex64`.
///
/// An impl of `Mul` for each would leave `let t: Term = Term::var("x") * 0.5` ambiguous, since
/// `f64` is a ring too. With this on `()`, either of `S` and `F` helps to infer the other.
pub trait Scales<S, F> {
    fn scalar(factor: F) -> S;
}

impl<S: Scalar> Scales<S, S> for () {
    fn scalar(factor: S) -> S {
        factor
    }
}

impl Scales<Complex64, f64> for () {
    fn scalar(factor: f64) -> Complex64 {
        factor.into()
    }
}

impl<S: Scalar, F> Mul<F> for Term<S>
where
    (): Scales<S, F>,
{
    type Output = Self;

    fn mul(self, factor: F) -> Self {
        Self::scale(<()>::scalar(factor), self)
    }
}

impl<S: Scalar, F> Mul<F> for &Term<S>
where
    (): Scales<S, F>,
{
    type Output = Term<S>;

    fn mul(self, factor: F) -> Term<S> {
        self.clone() * factor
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

// With `f64 => f64` too, the ring of `0.5 * Term::var("x")` could not be inferred.
scalings!(f64 => Complex64, Complex64 => Complex64, Exact => Exact, Symbolic => Symbolic);
