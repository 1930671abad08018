//! The one ring that the macro evaluates in.
//!
//! Compiling the evaluator takes seconds for each ring, and every crate that uses the macro waits
//! for that. So signatures are checked in a ring that is either of two, chosen before each check.

use std::cell::Cell;
use std::fmt;

use lam_core::scalar::Function;
use lam_core::{Charset, Complex64, Exact, Scalar};

thread_local! {
    static ROUNDS: Cell<bool> = const { Cell::new(false) };
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Number {
    Rounded(Complex64),
    Exact(Exact),
}

/// Evaluates `$body` for the scalars inside, whichever ring they are of.
macro_rules! inside {
    (($($number:expr),+) as ($($name:ident),+) => $body:expr) => {
        match ($($number,)+) {
            ($(Number::Rounded($name),)+) => $body,
            ($(Number::Exact($name),)+) => $body,
            #[allow(unreachable_patterns)]
            _ => unreachable!("one check has one ring"),
        }
    };
}

impl Number {
    /// No term with this in it is evaluated.
    pub(crate) const UNKNOWN: Self = Self::Rounded(Complex64::new(f64::NAN, 0.0));

    /// Makes numbers floats from here on, or else exact.
    pub(crate) fn set_rounding(rounds: bool) {
        ROUNDS.set(rounds);
    }
}

impl From<Complex64> for Number {
    fn from(number: Complex64) -> Self {
        Self::Rounded(number)
    }
}

impl From<Exact> for Number {
    fn from(number: Exact) -> Self {
        Self::Exact(number)
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.to_text(Charset::Unicode))
    }
}

impl Scalar for Number {
    const HAS_ZERO_DIVISORS: bool = false;

    fn rounds() -> bool {
        ROUNDS.get()
    }

    fn zero() -> Self {
        if Self::rounds() { Complex64::ZERO.into() } else { Exact::zero().into() }
    }

    fn one() -> Self {
        if Self::rounds() { Complex64::ONE.into() } else { Exact::one().into() }
    }

    fn from_integer(n: i64) -> Self {
        if Self::rounds() { Complex64::from_integer(n).into() } else { Exact::from(n).into() }
    }

    fn from_complex(value: Complex64) -> Option<Self> {
        Self::rounds().then_some(Self::Rounded(value))
    }

    fn plus(&self, other: &Self) -> Self {
        inside!((self, other) as (a, b) => a.plus(b).into())
    }

    fn times(&self, other: &Self) -> Self {
        inside!((self, other) as (a, b) => a.times(b).into())
    }

    fn divided_by(&self, divisor: &Self) -> Option<Self> {
        inside!((self, divisor) as (a, b) => Some(a.divided_by(b)?.into()))
    }

    fn cost(&self, other: &Self) -> u64 {
        inside!((self, other) as (a, b) => a.cost(b))
    }

    fn negated(&self) -> Self {
        inside!((self) as (a) => a.negated().into())
    }

    fn inverse(&self) -> Option<Self> {
        inside!((self) as (a) => Some(a.inverse()?.into()))
    }

    fn conjugate(&self) -> Option<Self> {
        inside!((self) as (a) => Some(a.conjugate()?.into()))
    }

    fn call(&self, function: Function) -> Option<Self> {
        inside!((self) as (a) => Some(a.call(function)?.into()))
    }

    fn is_zero(&self) -> bool {
        inside!((self) as (a) => a.is_zero())
    }

    fn is_one(&self) -> bool {
        inside!((self) as (a) => a.is_one())
    }

    fn is_finite(&self) -> bool {
        inside!((self) as (a) => Scalar::is_finite(a))
    }

    fn to_complex(&self) -> Option<Complex64> {
        inside!((self) as (a) => a.to_complex())
    }

    fn to_text(&self, charset: Charset) -> String {
        inside!((self) as (a) => a.to_text(charset))
    }

    fn fingerprint(&self) -> u64 {
        inside!((self) as (a) => a.fingerprint())
    }
}
