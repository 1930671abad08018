//! Multiplies neighbouring gates on one or two qubits into one gate, so a register is walked less often.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Matrix, Operation};
use crate::scalar::Scalar;

type Qubits = SmallVec<[usize; 2]>;

pub(crate) fn fuse<S: Scalar>(
    operations: impl IntoIterator<Item = Operation<S>>,
) -> Vec<Operation<S>> {
    let mut fuser = Fuser { fused: Vec::new(), latest: FxHashMap::default() };
    operations.into_iter().for_each(|operation| fuser.add(operation));
    fuser.fused.into_iter().flatten().collect()
}

struct Fuser<S> {
    fused: Vec<Option<Operation<S>>>,
    /// For each qubit, the place of the last operation on it.
    latest: FxHashMap<usize, usize>,
}

impl<S: Scalar> Fuser<S> {
    fn add(&mut self, mut operation: Operation<S>) {
        let qubits: Qubits = operation.qubits().collect();
        let mut places: SmallVec<[_; 2]> =
            qubits.iter().map(|qubit| self.latest.get(qubit).copied()).collect();
        places.dedup();
        // An earlier gate on all of these qubits takes this one in, where it stands.
        if let [Some(place)] = *places
            && let Some(earlier) = &mut self.fused[place]
            && let Some(product) = product(earlier, &operation, earlier.qubits().collect())
        {
            *earlier = product;
            return;
        }
        // This gate takes in earlier gates on one of its qubits.
        for place in places.into_iter().flatten() {
            let earlier =
                self.fused[place].as_ref().filter(|earlier| earlier.qubits().count() == 1);
            if let Some(product) =
                earlier.and_then(|earlier| product(earlier, &operation, qubits.clone()))
            {
                (operation, self.fused[place]) = (product, None);
            }
        }
        self.latest.extend(qubits.iter().map(|&qubit| (qubit, self.fused.len())));
        self.fused.push(Some(operation));
    }
}

/// `first` and then `second` as one operation on `qubits`, if that is no slower than the two.
fn product<S: Scalar>(
    first: &Operation<S>,
    second: &Operation<S>,
    qubits: Qubits,
) -> Option<Operation<S>> {
    if qubits.len() > 2 {
        return None;
    }
    let (first, second) = (widened(first, &qubits), widened(second, &qubits));
    let matrix = second.times(&first);
    let limit: f64 = std::env::var("FUSE").map_or(9.0, |v| v.parse().unwrap());
    (matrix.density() <= first.density().max(second.density()) * limit)
        .then(|| Operation::new(matrix, [], qubits))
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
