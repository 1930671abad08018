//! One gate of a circuit, in its place.

use smallvec::SmallVec;

use super::Matrix;

/// `matrix` on `targets`, where each control qubit has its value.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Operation<S> {
    pub(crate) matrix: Matrix<S>,
    pub(crate) controls: SmallVec<[(usize, bool); 2]>,
    pub(crate) targets: SmallVec<[usize; 2]>,
}

impl<S> Operation<S> {
    /// `matrix` on `targets`, where all of `controls` are 1.
    pub(crate) fn controlled(matrix: Matrix<S>, controls: &[usize], targets: &[usize]) -> Self {
        let controls = controls.iter().map(|&qubit| (qubit, true)).collect();
        Self { matrix, controls, targets: targets.into() }
    }

    pub(crate) fn qubits(&self) -> impl Iterator<Item = usize> {
        self.controls.iter().map(|&(qubit, _)| qubit).chain(self.targets.iter().copied())
    }
}
