//! When two lists of weights are multiples of each other, so that their nodes can be one.
//!
//! An exact ring divides by the first weight that has an inverse. Floats cannot, as that would turn
//! `2.y + 3.z` into 1.9999999999999998. They take out only factors that cost no rounding, keep the
//! first list seen in each direction, and match later lists to it within a relative tolerance.

use num_integer::Integer;
use smallvec::SmallVec;

use crate::eval::meter::{Meter, Result};
use crate::scalar::{Complex64, Scalar, is_whole};
use crate::term::mix;

pub(super) type Weights<S> = SmallVec<[S; 2]>;

/// Weights this close, relatively, differ by rounding error. It is well below the threshold of
/// cancellation, so that what merging changes still cancels.
const TOLERANCE: f64 = 1.0 / (1u64 << 45) as f64;

/// Directions are hashed on a grid this fine. Close ones seldom fall on two sides of a line.
const GRID: f64 = (1u64 << 34) as f64;

/// Squared norms are kept within this factor of one, far from overflow and underflow.
const RANGE: f64 = 1e60;

#[inline]
fn complex<S: Scalar>(weight: &S) -> Complex64 {
    weight.to_complex().unwrap_or_default()
}

#[inline]
fn scalar<S: Scalar>(value: Complex64) -> S {
    S::from_complex(value).unwrap_or_else(S::zero)
}

#[inline]
fn is_near(a: Complex64, b: Complex64) -> bool {
    (a - b).l1_norm() <= TOLERANCE * a.l1_norm()
}

/// Divides `weights` by a common factor, and returns it.
#[inline]
pub(super) fn extract<S: Scalar>(weights: &mut [S], meter: &mut Meter) -> Result<S> {
    if let [only] = weights {
        return Ok(std::mem::replace(only, S::one()));
    }
    if S::ROUNDS {
        return Ok(extract_rounded(weights));
    }
    for at in 0..weights.len() {
        meter.spend(weights[at].cost(&weights[at]).saturating_mul(8))?;
        let Some(inverse) = weights[at].inverse() else { continue };
        let factor = weights[at].clone();
        for weight in weights {
            *weight = meter.times(weight, &inverse)?;
        }
        return Ok(factor);
    }
    Ok(S::one())
}

#[inline]
fn extract_rounded<S: Scalar>(weights: &mut [S]) -> S {
    let first = complex(&weights[0]);
    if weights.iter().all(|weight| is_whole(&complex(weight))) {
        let parts = weights.iter().map(complex).flat_map(|w| [w.re as i64, w.im as i64]);
        let divisor = parts.fold(0, |divisor, part| divisor.gcd(&part)) as f64;
        // Turns the first weight into the first quadrant.
        let quadrant = UNITS
            .into_iter()
            .find(|unit| matches!(first * unit.conj(), w if w.re > 0.0 && w.im >= 0.0));
        let unit = quadrant.unwrap_or(Complex64::ONE);
        if !weights.iter().all(|weight| UNITS.iter().any(|unit| complex(weight) == first * unit)) {
            weights.iter_mut().for_each(|w| *w = scalar(complex(w) * unit.conj() / divisor));
            return scalar(unit * divisor);
        }
    }
    // The directions of Clifford states are so common that they get one form, whole or not.
    let unit = |weight: &S| UNITS.into_iter().find(|unit| is_near(complex(weight), first * unit));
    if !weights[1..].iter().all(|weight| unit(weight).is_some()) {
        return S::one();
    }
    weights.iter_mut().for_each(|weight| *weight = scalar(unit(weight).unwrap_or_default()));
    scalar(first)
}

const UNITS: [Complex64; 4] =
    [Complex64::ONE, Complex64::new(-1.0, 0.0), Complex64::I, Complex64::new(0.0, -1.0)];

/// Divides rounded `weights` by a power of two if their vector is very long or very short, so that
/// thousands of qubits do not underflow. Returns that power, and the squared norm after it.
#[inline]
pub(crate) fn keep_in_range<S: Scalar>(
    weights: &mut [S],
    tail_norm_sqr: impl Fn(usize) -> f64,
) -> (Option<S>, f64) {
    if !S::ROUNDS {
        return (None, 1.0);
    }
    let norm_sqr = |weights: &[S]| -> f64 {
        weights
            .iter()
            .enumerate()
            .map(|(at, weight)| complex(weight).norm_sqr() * tail_norm_sqr(at))
            .sum()
    };
    let before = norm_sqr(weights);
    if (1.0 / RANGE..RANGE).contains(&before) {
        return (None, before);
    }
    let lengths =
        weights.iter().enumerate().map(|(at, w)| complex(w).l1_norm() * tail_norm_sqr(at).sqrt());
    let power = 2f64.powi(lengths.fold(0.0, f64::max).log2().round() as i32);
    if !weights.iter().all(|weight| (complex(weight) / power).l1_norm().is_normal()) {
        return (None, before);
    }
    weights.iter_mut().for_each(|weight| *weight = scalar(complex(weight) / power));
    (Some(scalar(power.into())), norm_sqr(weights))
}

/// A hash of extracted weights that lists with a [`ratio`] almost always share.
#[inline]
pub(super) fn direction<S: Scalar>(weights: &[S]) -> u64 {
    if !S::ROUNDS {
        return weights.iter().fold(0, |hash, weight| mix(hash, weight.fingerprint()));
    }
    weights[1..].iter().fold(0, |hash, weight| {
        let slope = complex(weight).divided_by(&complex(&weights[0])).unwrap_or_default();
        // The odd factor keeps common slopes, such as 1, away from the steps of the exponent.
        let exponent = (slope.l1_norm() * 1.234_567).to_bits() & f64::INFINITY.to_bits();
        let cell = slope * (GRID / f64::from_bits(exponent));
        let [re, im] = [cell.re, cell.im].map(|part| (part + 4.0 * GRID + 0.5) as u64);
        mix(hash ^ exponent, re ^ im.rotate_left(32))
    })
}

/// `r` such that the extracted `weights` are `r` times the `stored` ones.
#[inline]
pub(super) fn ratio<'a, S: Scalar>(
    weights: &[S],
    stored: impl Iterator<Item = &'a S> + Clone,
) -> Option<S> {
    if stored.clone().eq(weights) {
        return Some(S::one());
    }
    if !S::ROUNDS || weights.iter().all(|weight| is_whole(&complex(weight))) {
        return None;
    }
    let ratio = complex(&weights[0]).divided_by(&complex(stored.clone().next()?))?;
    let mut pairs = weights.iter().zip(stored);
    pairs
        .all(|(weight, stored)| is_near(complex(weight), ratio * complex(stored)))
        .then(|| scalar(ratio))
}
