//! One pass over an array, which applies as many gates as fit the cache.
//!
//! A pass chooses some bits of an entry's number. The entries that differ only in those bits are a
//! *tile*. Each tile is copied to a buffer, goes through the gates there, and is copied back. In
//! the buffer, three bits that no gate of the pass touches come lowest, so every gate works on
//! eight neighbours at once, whichever qubits it is on.
//!
//! On 20 qubits, gates on the bits 3 and 17 go in one pass, over 64 tiles.
//!
//! **Invariant.** Tiles are independent, so the result does not depend on the number of threads.

#[cfg(feature = "parallel")]
use rayon::prelude::*;

use super::kernels::{self, Block, Gate, LANES, sums};
use crate::scalar::Complex64;

/// The bits of a tile. Its 256 KiB fit a second-level cache.
const TILE_BITS: u32 = 14;

/// The lowest bits are in every tile, so that memory is read in runs of 512 bytes.
const RUN_BITS: u32 = 5;

const RUN: usize = 1 << RUN_BITS;

const LANE_BITS: u32 = LANES.ilog2();

/// Applies the first gate of `queue` and those later ones that can go with it, and removes them.
/// False if an entry has overflowed.
pub(super) fn apply_some(entries: &mut [Complex64], queue: &mut Vec<Gate>) -> bool {
    let width = entries.len().ilog2();
    let tile_bits = TILE_BITS.min(width);
    let (mut touched, mut blocked) = (0u64, 0u64);
    let mut gates: Vec<Gate> = queue
        .extract_if(.., |gate| {
            let both = touched | gate.mask();
            let fits = gate.mask() & blocked == 0
                && both.count_ones() + LANE_BITS <= tile_bits
                && (both >> RUN_BITS).count_ones() + RUN_BITS <= tile_bits;
            *(if fits { &mut touched } else { &mut blocked }) |= gate.mask();
            fits
        })
        .collect();

    let mut tile = touched | (RUN as u64 - 1);
    while tile.count_ones() < tile_bits {
        tile |= tile + 1;
    }
    let order: Vec<u32> = bits(tile & !touched).chain(bits(touched)).collect();
    let place = |bit: u32| order.iter().take_while(|&&other| other != bit).count() as u32;
    for gate in &mut gates {
        gate.controls
            .iter_mut()
            .chain(&mut gate.targets)
            .for_each(|bit| *bit = place(*bit) - LANE_BITS);
    }
    let within_run = sums((0..RUN_BITS).map(|bit| 1 << place(bit)));
    let of_runs = sums(bits(tile).skip(RUN_BITS as usize).map(|bit| 1 << place(bit)));
    let pass = Pass { gates, within_run, of_runs };

    // The tile of each run, from those of the two halves of its number.
    let tile_step = |bit: u32| match tile >> bit & 1 {
        0 => 1 << (!tile & ((1 << bit) - 1)).count_ones(),
        _ => 0,
    };
    let middle = RUN_BITS.midpoint(width);
    let [low, high] = [RUN_BITS..middle, middle..width].map(|half| sums(half.map(tile_step)));
    let numbers = high.iter().flat_map(|high| low.iter().map(move |low| high + low));
    let mut tiles: Vec<Vec<&mut [Complex64; RUN]>> =
        (0..1 << (width - tile_bits)).map(|_| Vec::with_capacity(pass.of_runs.len())).collect();
    entries.as_chunks_mut().0.iter_mut().zip(numbers).for_each(|(run, tile)| tiles[tile].push(run));

    let buffer = || vec![Block::default(); 1 << (tile_bits - LANE_BITS)];
    #[cfg(feature = "parallel")]
    if tiles.len() > 2 && crate::threads::are_available() {
        let results =
            tiles.into_par_iter().map_init(buffer, |buffer, runs| pass.apply(buffer, runs));
        return results.all(|is_finite| is_finite);
    }
    let mut buffer = buffer();
    tiles.into_iter().all(|runs| pass.apply(&mut buffer, runs))
}

struct Pass {
    /// Their bits count blocks of the buffer.
    gates: Vec<Gate>,
    /// The place in the buffer of an entry is that of its run plus that within the run.
    within_run: Vec<usize>,
    of_runs: Vec<usize>,
}

impl Pass {
    fn apply(&self, buffer: &mut [Block], mut runs: Vec<&mut [Complex64; RUN]>) -> bool {
        for (run, start) in runs.iter().zip(&self.of_runs) {
            for (entry, offset) in run.iter().zip(&self.within_run) {
                let (block, lane) =
                    (&mut buffer[(start + offset) / LANES], (start + offset) % LANES);
                (block.re[lane], block.im[lane]) = (entry.re, entry.im);
            }
        }
        let is_finite = kernels::apply(buffer, &self.gates);
        for (run, start) in runs.iter_mut().zip(&self.of_runs) {
            for (entry, offset) in run.iter_mut().zip(&self.within_run) {
                let (block, lane) = (&buffer[(start + offset) / LANES], (start + offset) % LANES);
                *entry = Complex64::new(block.re[lane], block.im[lane]);
            }
        }
        is_finite
    }
}

/// The bits that are set in `mask`, from the lowest.
fn bits(mask: u64) -> impl Iterator<Item = u32> {
    (0..u64::BITS).filter(move |bit| mask >> bit & 1 == 1)
}
