//! The eigenvalues of a density matrix.

use crate::scalar::Complex64;

/// The eigenvalues of a Hermitian matrix, which must lie between 0 and 1, in rising order.
pub(super) fn eigenvalues(rows: Vec<Vec<Complex64>>) -> Vec<f64> {
    let band = tridiagonal(rows);
    let bisect = |number| {
        let (mut low, mut high) = (0.0, 1.0);
        for _ in 0..=f64::MANTISSA_DIGITS {
            let middle = f64::midpoint(low, high);
            *(if count_below(&band, middle) > number { &mut high } else { &mut low }) = middle;
        }
        low
    };
    (0..band.len()).map(bisect).collect()
}

/// Householder's reduction to a matrix with the same eigenvalues. For each row it gives the entry on
/// the diagonal, and the squared modulus of the entry that joins it to the next.
fn tridiagonal(mut rows: Vec<Vec<Complex64>>) -> Vec<(f64, f64)> {
    let mut band = Vec::new();
    while let Some(last) = rows.pop() {
        let size = rows.len();
        let mut mirror: Vec<Complex64> = last[..size].iter().map(Complex64::conj).collect();
        let square: f64 = mirror.iter().map(Complex64::norm_sqr).sum();
        band.push((last[size].re, square));
        if square < f64::EPSILON.powi(4) {
            continue;
        }
        // Reflecting in `mirror` leaves one entry in the last column. It has length √2, so that the
        // reflection is `1 - m m†`, and takes the rest `A` to `A - m q† - q m†`.
        let (length, end) = (square.sqrt(), mirror[size - 1]);
        mirror[size - 1] += Complex64::from_polar(length, end.arg());
        let scale = (square + length * end.norm()).sqrt();
        mirror.iter_mut().for_each(|entry| *entry /= scale);
        let image = |row: &Vec<Complex64>| row.iter().zip(&mirror).map(|(a, m)| a * m).sum();
        let mut q: Vec<Complex64> = rows.iter().map(image).collect();
        let half = mirror.iter().zip(&q).map(|(m, p)| (m.conj() * p).re).sum::<f64>() / 2.0;
        q.iter_mut().zip(&mirror).for_each(|(p, m)| *p -= m * half);
        for (row, (m_row, q_row)) in rows.iter_mut().zip(mirror.iter().zip(&q)) {
            for (entry, (m, q)) in row.iter_mut().zip(mirror.iter().zip(&q)) {
                *entry -= m_row * q.conj() + q_row * m.conj();
            }
        }
    }
    band
}

/// As many eigenvalues lie below `bound` as there are negative pivots once it is subtracted.
fn count_below(band: &[(f64, f64)], bound: f64) -> usize {
    let (mut carried, mut count) = (0.0, 0);
    for (diagonal, coupling) in band {
        let pivot = diagonal - bound - carried;
        count += usize::from(pivot < 0.0);
        carried = coupling / if pivot == 0.0 { f64::MIN_POSITIVE } else { pivot };
    }
    count
}
