//! Multiplies neighbouring gates on one or two qubits into one gate, so a register is walked less
//! often.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Matrix, Operation};
use crate::scalar::Scalar;

/// Qubits at most this far apart have no walk between them to speak of.
const NEAR: usize = 2;

pub(crate) fn fuse<S: Scalar>(
    operations: impl IntoIterator<Item = Operation<S>>,
) -> Vec<Operation<S>> {
    let mut fuser = Fuser { fused: Vec::new(), latest: FxHashMap::default() };
    for operation in operations {
        match *operation.qubits().collect::<SmallVec<[_; 4]>>() {
            [qubit] => fuser.add_single(qubit, operation),
            [a, b] => fuser.add_pair([a.min(b), a.max(b)], &operation),
            _ => fuser.push(operation),
        }
    }
    fuser.fused.into_iter().flatten().collect()
}

/// The places of the last operations on a qubit.
#[derive(Clone, Copy, Default)]
struct Latest {
    /// The last one on several qubits.
    joint: Option<usize>,
    /// One on this qubit alone, after that.
    single: Option<usize>,
}

struct Fuser<S> {
    /// An operation on two qubits has them as its targets, in order.
    fused: Vec<Option<Operation<S>>>,
    latest: FxHashMap<usize, Latest>,
}

impl<S: Scalar> Fuser<S> {
    fn add_single(&mut self, qubit: usize, operation: Operation<S>) {
        let Latest { joint, single } = self.latest(qubit);
        if let Some(earlier) = single.or(joint).and_then(|place| self.fused[place].as_mut())
            && earlier.qubits().count() <= 2
        {
            let both = product(&widened(&operation, &earlier.targets), &earlier.matrix);
            if is_no_slower(&both, &earlier.matrix, &earlier.targets) {
                earlier.matrix = both;
                return;
            }
        }
        self.latest.insert(qubit, Latest { joint, single: Some(self.fused.len()) });
        self.fused.push(Some(operation));
    }

    fn add_pair(&mut self, qubits: [usize; 2], operation: &Operation<S>) {
        let [first, second] = qubits.map(|qubit| self.latest(qubit));
        let is_on_pair = |&place: &usize| {
            self.fused[place].as_ref().is_some_and(|earlier| earlier.qubits().eq(qubits))
        };
        let on_pair = first.joint.filter(|_| first.joint == second.joint).filter(is_on_pair);
        let mut matrix = widened(operation, &qubits);
        for place in [first.single, second.single, on_pair].into_iter().flatten() {
            let Some(earlier) = &self.fused[place] else { continue };
            let both = product(&matrix, &widened(earlier, &qubits));
            if on_pair.is_some() || is_no_slower(&both, &matrix, &qubits) {
                (matrix, self.fused[place]) = (both, None);
            }
        }
        self.push(Operation::new(matrix, [], qubits));
    }

    fn push(&mut self, operation: Operation<S>) {
        let latest = Latest { joint: Some(self.fused.len()), single: None };
        self.latest.extend(operation.qubits().map(|qubit| (qubit, latest)));
        self.fused.push(Some(operation));
    }

    fn latest(&self, qubit: usize) -> Latest {
        self.latest.get(&qubit).copied().unwrap_or_default()
    }
}

/// Between two distant qubits, each block that is not a multiple of the identity walks the
/// register.
fn is_no_slower<S: Scalar>(fused: &Matrix<S>, alone: &Matrix<S>, qubits: &[usize]) -> bool {
    let walks = |m: &Matrix<S>| {
        let is_scalar = |&(row, column): &(usize, usize)| {
            m[(row, column)] == m[(row + 1, column + 1)]
                && m[(row + 1, column)].is_zero()
                && m[(row, column + 1)].is_zero()
        };
        [(0, 0), (0, 2), (2, 0), (2, 2)].iter().filter(|block| !is_scalar(block)).count()
    };
    let is_distant = matches!(qubits, [first, second] if second - first > NEAR);
    !is_distant
        || (walks(fused) <= walks(alone) && fused.nonzero_entries() <= alone.nonzero_entries())
}

fn product<S: Scalar>(later: &Matrix<S>, earlier: &Matrix<S>) -> Matrix<S> {
    Matrix::from_fn(1 << later.qubits(), |row, column| {
        tidied(later.product_entry(earlier, row, column))
    })
}

/// One, for what only rounding keeps from being one: a block that is the identity is not walked.
fn tidied<S: Scalar>(entry: S) -> S {
    let is_one = S::ROUNDS
        && entry.to_complex().is_some_and(|z| {
            (z.re - 1.0).abs() < 4.0 * f64::EPSILON && z.im.abs() < 2.0 * f64::EPSILON
        });
    if is_one { S::one() } else { entry }
}

/// The matrix of `operation` on `qubits`, which include its own.
fn widened<S: Scalar>(operation: &Operation<S>, qubits: &[usize]) -> Matrix<S> {
    if *operation.targets == *qubits {
        return operation.matrix.clone();
    }
    let mask = |qubit: usize| {
        qubits.iter().rev().position(|&q| q == qubit).map_or(0, |place| 1usize << place)
    };
    let target_mask: usize = operation.targets.iter().map(|&qubit| mask(qubit)).sum();
    let on_targets = |index: usize| {
        operation
            .targets
            .iter()
            .fold(0, |high, &qubit| 2 * high + usize::from(index & mask(qubit) != 0))
    };
    Matrix::from_fn(1 << qubits.len(), |row, column| {
        let is_active =
            operation.controls.iter().all(|&(qubit, value)| (row & mask(qubit) != 0) == value);
        if is_active && (row ^ column) & !target_mask == 0 {
            operation.matrix[(on_targets(row), on_targets(column))].clone()
        } else if row == column {
            S::one()
        } else {
            S::zero()
        }
    })
}
