//! Whether two gates are the same linear map.

use super::Result;
use super::numbers::{TOLERANCE, conjugate};
use super::operator::{Operator, size};
use super::tabulate::tabulate;
use crate::eval::{Limits, Meter};
use crate::scalar::Scalar;
use crate::term::Term;

/// Whether `a` and `b` do the same to every register of `qubits` qubits. The registers are not
/// listed. With floats, results may differ by 10⁻⁹ of the gates' size.
///
/// ```
/// use lam::quantum::{Circuit, gates_equal};
///
/// let flip = Circuit::new(3).h(2).cz(0, 2).h(2).term()?;
/// assert!(gates_equal(&flip, &Circuit::new(3).cnot(0, 2).term()?, 3)?);
/// assert!(!gates_equal(&flip, &Circuit::new(3).cnot(2, 0).term()?, 3)?);
/// # Ok::<(), lam::quantum::QuantumError>(())
/// ```
///
/// # Errors
/// If a result is not a register of that width, or a default limit is hit.
pub fn gates_equal<S: Scalar>(a: &Term<S>, b: &Term<S>, qubits: usize) -> Result<bool> {
    let matrix = |gate| tabulate(gate, qubits, &Limits::new());
    agree(&matrix(a)?, &matrix(b)?, [&S::one(); 2])
}

/// Whether `a` is `b` times a scalar of modulus 1, which no measurement can tell.
///
/// # Errors
/// As for [`gates_equal`], or if an entry has no conjugate.
pub fn gates_equal_up_to_phase<S: Scalar>(a: &Term<S>, b: &Term<S>, qubits: usize) -> Result<bool> {
    let matrix = |gate| tabulate(gate, qubits, &Limits::new());
    let (a, b) = (matrix(a)?, matrix(b)?);
    let Some(place) = a.largest() else { return Ok(b.largest().is_none()) };
    // Two entries in the ratio of the matrices, if there is one.
    let (p, q) = (a.entry(&place), b.entry(&place));
    let [pp, qq] = [conjugate(&p)?.times(&p), conjugate(&q)?.times(&q)];
    Ok(size(&pp.plus(&qq.negated())) <= TOLERANCE * size(&pp) && agree(&a, &b, [&q, &p])?)
}

/// Whether `p · a` is `q · b`.
fn agree<S: Scalar>(a: &Operator<S>, b: &Operator<S>, [p, q]: [&S; 2]) -> Result<bool> {
    let scale = f64::max(size(p) * a.size(), size(q) * b.size());
    Ok(a.difference(b, [p, q], &Meter::new(Limits::new()))?.size() <= TOLERANCE * scale)
}
