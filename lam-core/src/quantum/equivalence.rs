//! Whether two gates are the same linear map.

use super::Result;
use super::diagram::conjugate;
use super::operator::{Block, Operators};
use super::signature::TOLERANCE;
use super::tabulate::tabulate;
use crate::eval::Limits;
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
    let (mut operators, [a, b]) = matrices([a, b], qubits)?;
    agree(&mut operators, a, &b)
}

/// Whether `a` is `b` times a scalar of modulus 1, which no measurement can tell.
///
/// # Errors
/// As for [`gates_equal`], or if an entry has no conjugate.
pub fn gates_equal_up_to_phase<S: Scalar>(a: &Term<S>, b: &Term<S>, qubits: usize) -> Result<bool> {
    let (mut operators, [a, b]) = matrices([a, b], qubits)?;
    let Some(place) = operators.largest(&a, false) else { return Ok(b.is_zero()) };
    // Two scalars in the ratio of the matrices, if there is one. Rounded weights have it already.
    let [p, q] = [&a, &b].map(|matrix| match S::ROUNDS {
        true => matrix.weight.clone(),
        false => operators.entry(matrix, &place),
    });
    let one = operators.identity(0)?;
    let [pp, qq] =
        [conjugate(&p)?.times(&p), conjugate(&q)?.times(&q)].map(|square| one.times(&square));
    Ok(agree(&mut operators, pp, &qq)? && agree(&mut operators, a.times(&q), &b.times(&p))?)
}

fn matrices<S: Scalar>(
    [a, b]: [&Term<S>; 2],
    qubits: usize,
) -> Result<(Operators<S>, [Block<S>; 2])> {
    let mut operators = Operators::new(Limits::new());
    let mut matrix = |gate| tabulate(gate, qubits, &Limits::new(), &mut operators);
    let matrices = [matrix(a)?, matrix(b)?];
    Ok((operators, matrices))
}

fn agree<S: Scalar>(operators: &mut Operators<S>, a: Block<S>, b: &Block<S>) -> Result<bool> {
    let scale = a.size().max(b.size());
    Ok(operators.difference(a, b)?.size() <= TOLERANCE * scale)
}
