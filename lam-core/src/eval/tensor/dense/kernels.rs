//! Gates on a buffer whose blocks hold eight entries that every gate treats alike.
//!
//! `H` on bit 1 of a block's number combines the blocks 0 and 2, then 1 and 3, and so on. The loops over a
//! block are plain, and the compiler makes vector instructions of them. With the feature `simd` it does so
//! for each instruction set, and the best is chosen at run time. The helpers are always inlined, or they
//! would be compiled for the plainest set only.
//!
//! **Invariant.** No product is fused with a sum, so every instruction set gives the same bits.

use std::array;

use smallvec::SmallVec;

use crate::scalar::{CANCELLATION, Complex64};

pub(super) const LANES: usize = 8;

/// Places in the number of an entry, from the lowest.
pub(super) type Bits = SmallVec<[u32; 4]>;

pub(super) struct Gate {
    /// The bits that it only reads.
    pub(super) controls: Bits,
    pub(super) targets: Bits,
    /// For each value of the controls a matrix on the targets, row by row.
    pub(super) matrices: Vec<Complex64>,
}

impl Gate {
    pub(super) fn mask(&self) -> u64 {
        self.controls.iter().chain(&self.targets).map(|bit| 1 << bit).sum()
    }
}

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Block {
    pub(super) re: [f64; LANES],
    pub(super) im: [f64; LANES],
}

/// Applies `gates`, and says whether all entries are still finite.
#[cfg_attr(feature = "simd", multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2")))]
pub(super) fn apply(buffer: &mut [Block], gates: &[Gate]) -> bool {
    for gate in gates {
        match gate.targets.len() {
            0 => apply_gate::<1>(buffer, gate),
            1 => apply_gate::<2>(buffer, gate),
            2 => apply_gate::<4>(buffer, gate),
            _ => apply_gate::<8>(buffer, gate),
        }
    }
    let mut sizes = [0.0; LANES];
    for block in &*buffer {
        for (lane, size) in sizes.iter_mut().enumerate() {
            *size += block.re[lane].abs() + block.im[lane].abs();
        }
    }
    sizes.iter().all(|size| size.is_finite())
}

/// `gate`, whose matrices have `N` rows.
#[inline(always)]
fn apply_gate<const N: usize>(buffer: &mut [Block], gate: &Gate) {
    let [members, starts] = [&gate.targets, &gate.controls].map(|b| sums(b.iter().map(|b| 1 << b)));
    let (members, mask) = (array::from_fn::<_, N, _>(|at| members[at]), gate.mask() as usize);
    for (start, matrix) in starts.into_iter().zip(gate.matrices.chunks(N * N)) {
        let rows: [[Complex64; N]; N] = array::from_fn(|r| array::from_fn(|c| matrix[r * N + c]));
        let moves = as_moves(&rows);
        if moves.is_some_and(|moves| (0..N).all(|row| moves[row] == (row, Complex64::ONE))) {
            continue;
        }
        let lengths = rows.map(|row| row.map(|entry| entry.l1_norm() * CANCELLATION));
        let mut group = 0;
        while group < buffer.len() {
            let mut inputs = [Block::default(); N];
            for column in 0..N {
                inputs[column] = buffer[group + start + members[column]];
            }
            for row in 0..N {
                buffer[group + start + members[row]] = match &moves {
                    Some(moves) => scaled(&inputs[moves[row].0], moves[row].1),
                    None => combined(&inputs, &rows[row], &lengths[row]),
                };
            }
            // The next number in which the bits of the gate are all 0.
            group = ((group | mask) + 1) & !mask;
        }
    }
}

/// For each row its column and its entry, if no row has two. Diagonal matrices and permutations are
/// of this kind.
fn as_moves<const N: usize>(rows: &[[Complex64; N]; N]) -> Option<[(usize, Complex64); N]> {
    let mut moves = [(0, Complex64::ZERO); N];
    for (row, only) in rows.iter().zip(&mut moves) {
        let mut entries = row.iter().copied().enumerate().filter(|&(_, z)| z != Complex64::ZERO);
        *only = entries.next().unwrap_or(*only);
        entries.next().is_none().then_some(())?;
    }
    Some(moves)
}

#[inline(always)]
fn scaled(input: &Block, factor: Complex64) -> Block {
    let mut output = Block::default();
    for lane in 0..LANES {
        output.re[lane] = factor.re * input.re[lane] - factor.im * input.im[lane];
        output.im[lane] = factor.re * input.im[lane] + factor.im * input.re[lane];
    }
    output
}

/// `Σ row[c] · inputs[c]`, or zero where that is only the rounding error of its terms.
#[inline(always)]
fn combined<const N: usize>(
    inputs: &[Block; N],
    row: &[Complex64; N],
    lengths: &[f64; N],
) -> Block {
    let (mut sum, mut error) = (Block::default(), [0.0; LANES]);
    for column in 0..N {
        let (input, term) = (&inputs[column], scaled(&inputs[column], row[column]));
        for (lane, error) in error.iter_mut().enumerate() {
            sum.re[lane] += term.re[lane];
            sum.im[lane] += term.im[lane];
            *error += lengths[column] * (input.re[lane].abs() + input.im[lane].abs());
        }
    }
    for (lane, &error) in error.iter().enumerate() {
        let cancels = sum.re[lane].abs() + sum.im[lane].abs() < error;
        sum.re[lane] = if cancels { 0.0 } else { sum.re[lane] };
        sum.im[lane] = if cancels { 0.0 } else { sum.im[lane] };
    }
    sum
}

/// For each number in turn, the sum of the `steps` of the bits that it has.
pub(super) fn sums(steps: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut sums = vec![0];
    for step in steps {
        (0..sums.len()).for_each(|at| sums.push(sums[at] + step));
    }
    sums
}
