//! What a physicist asks of a state: probabilities, expectations and entanglement.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::diagram::{Diagram, END, conjugate, not_a_number};
use super::error::{at_most, distinct_within, width_within};
use super::matrix::MAX_MATRIX_QUBITS;
use super::spectrum::eigenvalues;
use super::{Matrix, Result, State};
use crate::eval::{EvalError, Limits, Meter, apply};
use crate::rewrite::System;
use crate::scalar::{Complex64, Scalar};
use crate::stack::grow;
use crate::term::Term;

/// Enough for half of a dense state of 20 qubits.
const MAX_STEPS: usize = 1 << 30;

const MAX_REMEMBERED: usize = 1 << 23;

/// A smaller eigenvalue of a density matrix is rounding error.
const LEAST_EIGENVALUE: f64 = 1e-14;

impl<S: Scalar> State<S> {
    /// The probability of measuring `bits`, which is zero if they never come up.
    ///
    /// # Errors
    /// Unless the state is normalised, and `bits` has a `0` or a `1` for each qubit.
    pub fn probability(&self, bits: &str) -> Result<f64> {
        let amplitude = self.amplitude(bits)?;
        self.expect_normalized()?;
        Ok(number(&conjugate(&amplitude)?.times(&amplitude))?.re)
    }

    /// `⟨ψ|O|ψ⟩`, where `observable` is a gate `O` on the whole register.
    ///
    /// # Errors
    /// If the state is not normalised, `observable` does not give a state of the same width, or a
    /// default limit is hit.
    pub fn expectation(&self, observable: &Term<S>) -> Result<S> {
        self.expectation_within(observable, &Meter::new(Limits::new()))?
    }

    /// The outer error is for a limit.
    pub(super) fn expectation_within(
        &self,
        observable: &Term<S>,
        meter: &Meter,
    ) -> Result<Result<S>, Box<EvalError>> {
        let image = apply(System::Lin, observable, self.evaluation(), meter)?;
        Ok(self.expect_normalized().and_then(|()| self.inner(&self.followed_by(image)?)))
    }

    /// The density matrix of `qubits`, in that order, with the others traced out.
    ///
    /// # Errors
    /// Unless the state is normalised, and `qubits` are 1 to 10 of its qubits. Or if it is so
    /// irregular that this would take over 2³⁰ steps.
    pub fn density_matrix(&self, qubits: &[usize]) -> Result<Matrix<S>> {
        distinct_within(self.qubits(), qubits.iter().copied())?;
        width_within(MAX_MATRIX_QUBITS, qubits.len(), "qubits of a density matrix")?;
        self.expect_normalized()?;
        let mut overlaps = Overlaps::new(self.diagram());
        let (weight, root) = &self.diagram().root;
        let scale = weight.times(&conjugate(weight)?);
        let rows = hermitian(1 << qubits.len(), |row, column| {
            for (place, &qubit) in qubits.iter().rev().enumerate() {
                overlaps.fixed[self.qubits() - qubit] =
                    Some([row >> place & 1, column >> place & 1]);
            }
            overlaps.done.clear();
            Ok(overlaps.of([*root; 2])?.times(&scale))
        });
        Matrix::from_rows(rows?)
    }

    /// The entanglement entropy between `qubits` and the others, in bits. A Bell pair has 1.
    ///
    /// One side must have at most 10 qubits, unless the cut is between two neighbours and the
    /// state's diagram has at most 1,024 nodes there.
    ///
    /// # Errors
    /// If neither is so, or as for [`density_matrix`](Self::density_matrix).
    pub fn entanglement_entropy(&self, qubits: &[usize]) -> Result<f64> {
        distinct_within(self.qubits(), qubits.iter().copied())?;
        self.expect_normalized()?;
        let mut is_chosen = vec![false; self.qubits()];
        qubits.iter().for_each(|&qubit| is_chosen[qubit] = true);
        let (front, back): (Vec<_>, Vec<_>) =
            (0..self.qubits()).partition(|&qubit| is_chosen[qubit] == is_chosen[0]);
        let Some(&cut) = back.first() else { return Ok(0.0) };
        let smaller = if front.len() <= back.len() { &front } else { &back };
        let crossing =
            (cut == front.len()).then(|| chances_after(self.diagram(), cut)).transpose()?;
        let density = match crossing {
            Some(forks) if forks.len() <= 1 << smaller.len().min(MAX_MATRIX_QUBITS) => {
                mixture(self.diagram(), &forks)?
            }
            _ => {
                let matrix = self.density_matrix(smaller)?;
                hermitian(1 << smaller.len(), |row, column| number(&matrix[(row, column)]))?
            }
        };
        let chances = eigenvalues(density).into_iter().filter(|&chance| chance > LEAST_EIGENVALUE);
        Ok(chances.fold(0.0, |sum, chance| sum - chance * chance.log2()).max(0.0))
    }
}

fn number<S: Scalar>(scalar: &S) -> Result<Complex64> {
    scalar.to_complex().ok_or_else(|| not_a_number(scalar))
}

/// The rows of a Hermitian matrix, from its entries on and below the diagonal.
fn hermitian<S: Scalar>(
    size: usize,
    mut entry: impl FnMut(usize, usize) -> Result<S>,
) -> Result<Vec<Vec<S>>> {
    let mut rows = vec![vec![S::zero(); size]; size];
    for (row, column) in (0..size).flat_map(|row| (0..=row).map(move |column| (row, column))) {
        let value = entry(row, column)?;
        rows[column][row] = conjugate(&value)?;
        rows[row][column] = value;
    }
    Ok(rows)
}

/// The forks that the first `qubits` lead to, each with the probability of getting there.
fn chances_after<S: Scalar>(diagram: &Diagram<S>, qubits: usize) -> Result<Vec<(usize, f64)>> {
    let (chances, mut reached) = (diagram.chances()?, BTreeMap::from([(diagram.root.1, 1.0)]));
    for _ in 0..qubits {
        for (fork, above) in std::mem::take(&mut reached) {
            for (edge, chance) in diagram.forks[fork].edges.iter().zip(chances[fork]) {
                if let Some((_, next)) = edge {
                    *reached.entry(*next).or_default() += above * chance;
                }
            }
        }
    }
    Ok(reached.into_iter().collect())
}

/// After a cut, the qubits are in a mixture of the states that start at `forks`. Its density matrix
/// has the eigenvalues of this one: `√(p q) ⟨v|u⟩`, for unit vectors with probabilities `p` and `q`.
fn mixture<S: Scalar>(diagram: &Diagram<S>, forks: &[(usize, f64)]) -> Result<Vec<Vec<Complex64>>> {
    let mut overlaps = Overlaps::new(diagram);
    let scale =
        |&(fork, chance): &(usize, f64)| Ok((chance / number(&overlaps.of([fork; 2])?)?.re).sqrt());
    let scales: Vec<f64> = forks.iter().map(scale).collect::<Result<_>>()?;
    hermitian(forks.len(), |u, v| {
        Ok(number(&overlaps.of([forks[u].0, forks[v].0])?)? * scales[u] * scales[v])
    })
}

/// Inner products of the states that start at two forks.
struct Overlaps<'d, S> {
    diagram: &'d Diagram<S>,
    /// By a fork's width: the bit that each side takes there, for a qubit that is not summed over.
    fixed: Vec<Option<[usize; 2]>>,
    /// How many edges lead to each fork. Two forks with one each are met together only once.
    entrances: Vec<u8>,
    done: FxHashMap<[usize; 2], S>,
    steps: usize,
}

impl<'d, S: Scalar> Overlaps<'d, S> {
    fn new(diagram: &'d Diagram<S>) -> Self {
        let mut entrances = vec![0u8; diagram.forks.len()];
        for &(_, next) in diagram.forks.iter().flat_map(|fork| fork.edges.iter().flatten()) {
            entrances[next] = entrances[next].saturating_add(1);
        }
        let fixed = vec![None; diagram.width() + 1];
        Self { diagram, fixed, entrances, done: FxHashMap::default(), steps: 0 }
    }

    /// `⟨v|u⟩`
    fn of(&mut self, [u, v]: [usize; 2]) -> Result<S> {
        if u == END {
            return Ok(S::one());
        }
        let may_recur = self.entrances[u] > 1 || self.entrances[v] > 1;
        if let Some(known) = may_recur.then(|| self.done.get(&[u, v])).flatten() {
            return Ok(known.clone());
        }
        self.steps += 1;
        at_most(MAX_STEPS, self.steps, "steps of a partial trace")?;
        at_most(MAX_REMEMBERED, self.done.len(), "partial sums of a partial trace")?;
        let (forks, mut sum) = (&self.diagram.forks, S::zero());
        let fixed = self.fixed[forks[u].width];
        for &[a, b] in if fixed.is_some() { fixed.as_slice() } else { &[[0, 0], [1, 1]] } {
            if let (Some((x, u)), Some((y, v))) = (&forks[u].edges[a], &forks[v].edges[b]) {
                sum = sum.plus(&grow(|| self.of([*u, *v]))?.times(x).times(&conjugate(y)?));
            }
        }
        if may_recur {
            self.done.insert([u, v], sum.clone());
        }
        Ok(sum)
    }
}
