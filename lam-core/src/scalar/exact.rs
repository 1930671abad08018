//! The field ℚ(ω) = ℚ(i, √2), on big integers.

use std::hash::BuildHasher;
use std::sync::{Arc, LazyLock};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use rustc_hash::FxBuildHasher;

use super::{Charset, Complex64, Function, Scalar, has_outer_operator, join_signed};

/// A larger power of ten in a literal is refused: a few characters could ask for any amount of
/// memory.
const MAX_EXPONENT: u32 = 10_000;

/// A number of ℚ(ω), where ω = e^(iπ/4): rationals, `i`, `√2` and so all of Clifford+T, unrounded.
///
/// `sqrt` takes a real or imaginary rational whose root lies in the field. `exp`, `cos` and `sin`
/// take the multiples of π whose result does. Anything else, such as `sqrt(3)`, is refused.
///
/// ```
/// use lam::Exact;
///
/// let omega: Exact = "exp(i * pi / 4)".parse()?;
/// assert_eq!(omega.to_string(), "(1+i)/√2");
/// assert_eq!(&omega * &omega, "i".parse()?);
/// assert!("sqrt(3)".parse::<Exact>().is_err());
/// # Ok::<(), lam::ParseError>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Exact(Arc<Fraction>);

/// In lowest terms, with a positive denominator.
#[derive(PartialEq, Eq, Hash)]
struct Fraction {
    /// The coefficients of 1, √2, i and i√2: an index has a bit for each of the two roots.
    parts: [BigInt; 4],
    denominator: BigInt,
}

const ROOT_TWO: usize = 1;
const I: usize = 2;

impl Exact {
    fn new(mut parts: [BigInt; 4], mut denominator: BigInt) -> Self {
        // Dividing first makes the binary gcd quick when one operand is far the smaller.
        let common = parts.iter().fold(denominator.abs(), |common, part| {
            if common.is_one() { common } else { common.gcd(&(part % &common)) }
        }) * denominator.signum();
        if !common.is_one() {
            parts.iter_mut().chain([&mut denominator]).for_each(|n| *n /= &common);
        }
        Self(Arc::new(Fraction { parts, denominator }))
    }

    /// `numerator / denominator` times the basis element `index`.
    fn multiple(
        index: usize,
        numerator: impl Into<BigInt>,
        denominator: impl Into<BigInt>,
    ) -> Self {
        let mut parts: [BigInt; 4] = Default::default();
        parts[index] = numerator.into();
        Self::new(parts, denominator.into())
    }

    /// The numerator, if this is a rational multiple of the basis element `index`.
    fn only(&self, index: usize) -> Option<&BigInt> {
        let parts = &self.0.parts;
        (0..4).all(|other| other == index || parts[other].is_zero()).then(|| &parts[index])
    }

    /// The image under `√2 ↦ -√2` or `i ↦ -i`.
    fn flip(&self, root: usize) -> Self {
        self.negate_parts(|index| index & root != 0)
    }

    fn negate_parts(&self, negates: impl Fn(usize) -> bool) -> Self {
        let Fraction { parts, denominator } = &*self.0;
        let parts = std::array::from_fn(|n| if negates(n) { -&parts[n] } else { parts[n].clone() });
        Self(Arc::new(Fraction { parts, denominator: denominator.clone() }))
    }

    fn omega_to_the(exponent: &BigInt) -> Self {
        let omega = Self::new([0, 1, 0, 1].map(BigInt::from), 2.into());
        let turns = exponent.mod_floor(&8.into()).to_u8().unwrap_or(0);
        (0..turns).fold(Self::one(), |power, _| power.times(&omega))
    }

    /// A cosine of `self · π` at a multiple of π/3, or a sine that equals one.
    fn rational_cosine(&self, function: Function) -> Option<Self> {
        let angle = match function {
            Function::Cos => self.clone(),
            Function::Sin => self - &Self::multiple(0, 1, 2),
            Function::Sqrt | Function::Exp => return None,
        };
        let (thirds, rest) = (angle.only(0)? * 3u8).div_rem(&angle.0.denominator);
        let halves = [2, 1, -1, -2, -1, 1][thirds.mod_floor(&6.into()).to_usize()?];
        rest.is_zero().then(|| Self::multiple(0, halves, 2))
    }

    fn sqrt(&self) -> Option<Self> {
        let (numerator, eighths) = match self.only(0) {
            Some(real) => (real, if real.is_negative() { 2 } else { 0 }),
            None => self.only(I).map(|im| (im, if im.is_negative() { -1 } else { 1 }))?,
        };
        // √(n/d) = √(nd)/d = √(2nd)·√2/2d
        let denominator = &self.0.denominator;
        let magnitude = [(0, 1), (ROOT_TWO, 2)].into_iter().find_map(|(index, factor)| {
            let square: BigInt = numerator.abs() * denominator * factor;
            let root = square.sqrt();
            (&root * &root == square).then(|| Self::multiple(index, root, denominator * factor))
        })?;
        Some(magnitude.times(&Self::omega_to_the(&eighths.into())))
    }

    /// The real part, or the imaginary part for `I`. Its two terms may nearly cancel, so they are
    /// added as integers.
    fn to_f64(&self, axis: usize) -> f64 {
        let (a, b) = (&self.0.parts[axis], &self.0.parts[axis + ROOT_TWO]);
        let precision = b.bits() + 128;
        let b_root_two = ((b * b) << (2 * precision + 1)).sqrt() * b.signum();
        quotient_to_f64(&((a << precision) + b_root_two), &(&self.0.denominator << precision))
    }

    /// The 64-bit words of the numerator and of the denominator.
    fn words(&self) -> [u64; 2] {
        [self.0.parts.iter().map(BigInt::bits).sum::<u64>() / 64, self.0.denominator.bits() / 64]
    }
}

/// Either operand may be far beyond the range of floats.
fn quotient_to_f64(numerator: &BigInt, denominator: &BigInt) -> f64 {
    const BITS: u64 = 128;
    let leading = (numerator << (denominator.bits() + BITS)) / (denominator << numerator.bits());
    let exponent =
        (numerator.bits() as i64 - (denominator.bits() + BITS) as i64).clamp(-2000, 2000) as i32;
    // In two factors, as the whole power of two may be out of range where the result is not.
    leading.to_f64().unwrap_or(f64::NAN)
        * 2f64.powi(exponent / 2)
        * 2f64.powi(exponent - exponent / 2)
}

impl From<i64> for Exact {
    fn from(n: i64) -> Self {
        Self::multiple(0, n, 1)
    }
}

impl From<Exact> for Complex64 {
    fn from(exact: Exact) -> Self {
        Self::new(exact.to_f64(0), exact.to_f64(I))
    }
}

impl Scalar for Exact {
    const HAS_ZERO_DIVISORS: bool = false;

    fn zero() -> Self {
        static ZERO: LazyLock<Exact> = LazyLock::new(|| 0.into());
        ZERO.clone()
    }

    fn one() -> Self {
        static ONE: LazyLock<Exact> = LazyLock::new(|| 1.into());
        ONE.clone()
    }

    fn plus(&self, other: &Self) -> Self {
        let (a, b) = (&self.0, &other.0);
        let parts =
            std::array::from_fn(|n| &a.parts[n] * &b.denominator + &b.parts[n] * &a.denominator);
        Self::new(parts, &a.denominator * &b.denominator)
    }

    fn times(&self, other: &Self) -> Self {
        if self.is_one() || other.is_one() {
            return if self.is_one() { other } else { self }.clone();
        }
        let mut parts: [BigInt; 4] = Default::default();
        for (m, a) in self.0.parts.iter().enumerate() {
            for (n, b) in other.0.parts.iter().enumerate() {
                // A root that both factors have is squared.
                parts[m ^ n] += a * b * [1, 2, -1, -2][m & n];
            }
        }
        Self::new(parts, &self.0.denominator * &other.0.denominator)
    }

    fn negated(&self) -> Self {
        self.negate_parts(|_| true)
    }

    fn inverse(&self) -> Option<Self> {
        // The product of a number and its three conjugates is rational.
        let others = self.flip(I).times(&self.flip(ROOT_TWO)).times(&self.flip(I).flip(ROOT_TWO));
        let norm = self.times(&others);
        let numerator = norm.only(0).filter(|numerator| !numerator.is_zero())?;
        Some(others.times(&Self::multiple(0, norm.0.denominator.clone(), numerator.clone())))
    }

    fn conjugate(&self) -> Option<Self> {
        Some(self.flip(I))
    }

    fn from_integer(n: i64) -> Self {
        n.into()
    }

    fn from_decimal(literal: &str) -> Option<Self> {
        let (mantissa, exponent) = literal.split_once(['e', 'E']).unwrap_or((literal, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let exponent: i32 =
            exponent.parse().ok().filter(|e: &i32| e.unsigned_abs() <= MAX_EXPONENT)?;
        let digits: BigInt = [whole, fraction].concat().parse().ok()?;
        let power = |exponent: i32| BigInt::from(10).pow(exponent.max(0).unsigned_abs());
        let denominator = power(-exponent) * power(fraction.len().try_into().ok()?);
        Some(Self::multiple(0, digits * power(exponent), denominator))
    }

    fn from_name(name: &str) -> Option<Self> {
        (name == "i").then(|| Self::multiple(I, 1, 1))
    }

    fn call(&self, function: Function) -> Option<Self> {
        match function {
            Function::Sqrt => self.sqrt(),
            _ if self.is_zero() => self.call_times_pi(function),
            _ => None,
        }
    }

    fn call_times_pi(&self, function: Function) -> Option<Self> {
        if let Some(cosine) = self.rational_cosine(function) {
            return Some(cosine);
        }
        let axis = if function == Function::Exp { I } else { 0 };
        let (eighths, rest) = (self.only(axis)? * 4u8).div_rem(&self.0.denominator);
        let phase = rest.is_zero().then(|| Self::omega_to_the(&eighths))?;
        match function {
            Function::Exp => Some(phase),
            Function::Cos => Some((&phase + &phase.flip(I)) * Self::multiple(0, 1, 2)),
            Function::Sin => Some((&phase - &phase.flip(I)) * Self::multiple(I, -1, 2)),
            Function::Sqrt => self.is_zero().then(Self::zero),
        }
    }

    fn to_complex(&self) -> Option<Complex64> {
        Some(self.clone().into())
    }

    fn to_text(&self, charset: Charset) -> String {
        let with_root = |factor: &str| match (factor, charset) {
            ("" | "-", Charset::Ascii) => format!("{factor}sqrt(2)"),
            (_, Charset::Ascii) => format!("{factor}*sqrt(2)"),
            (_, Charset::Unicode) => format!("{factor}√2"),
        };
        let Fraction { parts, denominator } = &*self.0;
        // People write √2/2 as 1/√2.
        let root_below = parts[0].is_zero() && parts[I].is_zero() && denominator.is_even();
        let present = parts.iter().enumerate().filter(|(_, part)| !part.is_zero());
        let above = join_signed(present.map(|(index, part)| {
            let index = if root_below { index & I } else { index };
            let digits = part.to_string();
            let is_implied = index != 0 && part.magnitude().is_one();
            let factor = digits.trim_end_matches(|c| is_implied && c == '1').to_owned();
            let factor = if index & I == 0 { factor } else { factor + "i" };
            if index & ROOT_TWO == 0 { factor } else { with_root(&factor) }
        }));
        let below = match (root_below, denominator / 2u8) {
            _ if denominator.is_one() => return above,
            (false, _) => denominator.to_string(),
            (true, half) if half.is_one() => with_root(""),
            (true, half) => format!("({})", with_root(&half.to_string())),
        };
        if has_outer_operator(above.trim_start_matches('-'), &['+', '-']) {
            format!("({above})/{below}")
        } else {
            format!("{above}/{below}")
        }
    }

    fn fingerprint(&self) -> u64 {
        FxBuildHasher.hash_one(self)
    }

    fn cost(&self, other: &Self) -> u64 {
        let ([a_above, a_below], [b_above, b_below]) = (self.words(), other.words());
        let (above, below) = (a_above + b_above, a_below + b_below);
        // Cancelling is quadratic in the denominator, and the dearest part by far.
        120 + 8 * above
            + above.saturating_mul(above) / 16
            + below.saturating_mul(below + 32).saturating_mul(4)
    }
}
