//! Real floating point, for probabilities. It computes as the real part of [`Complex64`] does.

use super::{Charset, Complex64, Function, Scalar};

impl Scalar for f64 {
    const ROUNDS: bool = true;
    const HAS_ZERO_DIVISORS: bool = false;

    fn zero() -> Self {
        0.0
    }

    fn one() -> Self {
        1.0
    }

    fn plus(&self, other: &Self) -> Self {
        Complex64::from(self).plus(&other.into()).re
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn negated(&self) -> Self {
        -self
    }

    fn is_finite(&self) -> bool {
        f64::is_finite(*self)
    }

    fn inverse(&self) -> Option<Self> {
        1.0.divided_by(self)
    }

    fn divided_by(&self, divisor: &Self) -> Option<Self> {
        Some(self / divisor).filter(Scalar::is_finite)
    }

    fn conjugate(&self) -> Option<Self> {
        Some(*self)
    }

    fn from_integer(n: i64) -> Self {
        n as f64
    }

    fn from_decimal(literal: &str) -> Option<Self> {
        Self::from_complex(Complex64::from_decimal(literal)?)
    }

    fn from_name(name: &str) -> Option<Self> {
        Self::from_complex(Complex64::from_name(name)?)
    }

    fn call(&self, function: Function) -> Option<Self> {
        Self::from_complex(Complex64::from(self).call(function)?)
    }

    /// An imaginary part that is only rounding error is dropped.
    fn from_complex(value: Complex64) -> Option<Self> {
        (value.im.abs() <= 4.0 * f64::EPSILON * value.re.abs()).then_some(value.re)
    }

    // Inlined, this saves a seventh of the instructions of a majority vote over 60 coins.
    #[inline]
    fn to_complex(&self) -> Option<Complex64> {
        Some(self.into())
    }

    fn to_text(&self, charset: Charset) -> String {
        Complex64::from(self).to_text(charset)
    }

    fn fingerprint(&self) -> u64 {
        Complex64::from(self).fingerprint()
    }
}
