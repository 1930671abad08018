//! Whether `b + A b + A² b + …` has a sum.
//!
//! It has if the powers of `A` tend to zero. That is first tried on the sizes `|A|`, which decides it
//! for probabilities: the solution of `y = |A| y + 1` is the expected number of steps, and is positive
//! just if they do. Amplitudes may cancel, and so converge where their sizes do not. Then `A` is squared
//! until it is small, huge, or the same again: `−1` gives `1, 1, …`, and has no sum.
//!
//! **Invariant.** The tests are made in floats, so each leaves a margin, and says so if it falls inside.

use super::elimination::{Matrix, solve};
use crate::eval::limits::NoSum;
use crate::eval::meter::{Meter, Result};
use crate::scalar::{Complex64, Scalar};

/// A loop may take about 2 to this many steps, 10¹⁰, on average. With more, rounding would leave
/// fewer than six digits of its sum.
const MAX_DOUBLINGS: u32 = 33;

/// A power with a greater norm is taken to grow without end.
const HUGE: f64 = 1e100;

/// A term that is so much smaller than its power of `A` may be rounding alone.
const FAINT: f64 = 1e-6;

/// The multiplications of a dense product that take as long as one unit of fuel.
const PRODUCTS_A_UNIT: u64 = 16;

pub(super) fn require_convergence<S: Scalar>(a: &Matrix<S>, b: &[S], meter: &Meter) -> Result<()> {
    let number = |scalar: &S| scalar.to_complex().ok_or(NoSum::NoDivision);
    let numbers = mapped(a, number)?;
    let sizes = mapped(&numbers, |z| Ok(z.norm().into()))?;
    let steps = solve(&sizes, vec![Complex64::ONE; a.len()], meter)?;
    if let Some(steps) =
        steps.filter(|steps| steps.iter().all(|y| y.norm().log2() < MAX_DOUBLINGS.into()))
    {
        if steps.iter().all(|y| y.re > 0.0) {
            return Ok(());
        }
        if sizes == numbers {
            return Err(NoSum::Diverges.into());
        }
    }
    let b: Vec<_> = b.iter().map(number).collect::<Result<_, _>>()?;
    // An exact weight just below 1 becomes 1 as a float.
    let is_faithful = || -> Result<bool> {
        let is_unit = |z: &S| z.conjugate().is_some_and(|conjugate| z.times(&conjugate).is_one());
        Ok(S::ROUNDS
            || a.iter().flat_map(|row| row.values()).all(is_unit)
            || solve(a, vec![S::zero(); a.len()], meter)?.is_none())
    };
    let mut power = Dense::of(&numbers, meter)?;
    for _ in 0..=MAX_DOUBLINGS {
        if power.norm() < 0.5 {
            return Ok(());
        }
        let square = power.squared(meter)?;
        if square.norm() > HUGE || (square == power && is_faithful()?) {
            return Err(if square.moves(&b) { NoSum::Diverges } else { NoSum::TooClose }.into());
        }
        power = square;
    }
    Err(NoSum::TooClose.into())
}

fn mapped<S>(
    matrix: &Matrix<S>,
    convert: impl Fn(&S) -> Result<Complex64, NoSum>,
) -> Result<Matrix<Complex64>, NoSum> {
    let entry = |(&column, entry)| Ok((column, convert(entry)?));
    matrix.iter().map(|row| row.iter().map(entry).collect()).collect()
}

/// The rows of a square matrix.
#[derive(PartialEq)]
struct Dense(Vec<Vec<Complex64>>);

impl Dense {
    fn of(matrix: &Matrix<Complex64>, meter: &Meter) -> Result<Self> {
        let size = matrix.len();
        meter.require(size.saturating_mul(size).saturating_mul(2 * size_of::<Complex64>()))?;
        let entry = |row: usize, column| matrix[row].get(&column).copied().unwrap_or_default();
        Ok(Self(
            (0..size).map(|row| (0..size).map(|column| entry(row, column)).collect()).collect(),
        ))
    }

    /// The largest sum of the sizes in a row.
    fn norm(&self) -> f64 {
        self.0.iter().map(|row| row.iter().map(|z| z.norm()).sum()).fold(0.0, f64::max)
    }

    fn squared(&self, meter: &Meter) -> Result<Self> {
        let squared_row = |row: &Vec<Complex64>| {
            let mut sum = vec![Complex64::ZERO; row.len()];
            for (weight, other) in row.iter().zip(&self.0).filter(|(weight, _)| !weight.is_zero()) {
                meter.spend(1 + row.len() as u64 / PRODUCTS_A_UNIT)?;
                sum.iter_mut().zip(other).for_each(|(sum, entry)| *sum += weight * entry);
            }
            Ok(sum)
        };
        self.0.iter().map(squared_row).collect::<Result<_>>().map(Self)
    }

    /// Whether the term `self · b` is of the size that `self` has. If not, what lasts in the loop may
    /// never reach a result.
    fn moves(&self, b: &[Complex64]) -> bool {
        let least = FAINT * self.norm() * b.iter().map(|z| z.norm()).fold(0.0, f64::max);
        self.0
            .iter()
            .any(|row| row.iter().zip(b).map(|(a, b)| a * b).sum::<Complex64>().norm() > least)
    }
}
