//! A state with no structure to share: an array of amplitudes, and where each qubit is in it.
//!
//! Each question is one pass over the array. In `⟨□ᵢ, |1⟩, □ᵢ, □ⱼ⟩` four qubits have only four amplitudes:
//! one qubit is fixed, and two are read from the same bit of an amplitude's place.

use std::collections::{BTreeMap, BinaryHeap};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::error::at_most;
use super::numbers::{TOLERANCE, conjugate, number, regret};
use super::{Result, bit_string};
use crate::eval::Body;
use crate::scalar::Scalar;

/// A qubit is `flip`, unless the place of an amplitude has the bit `mask`.
#[derive(Clone, Copy)]
struct Wire {
    mask: usize,
    flip: bool,
}

impl Wire {
    fn at(self, place: usize) -> bool {
        (place & self.mask != 0) != self.flip
    }
}

#[derive(Clone)]
pub(super) struct Array<S> {
    body: Arc<Body<S>>,
    wires: Vec<Wire>,
}

impl<S: Scalar> Array<S> {
    /// `None` unless the result is a table, and a register whose qubits are each fixed or a choice
    /// of two.
    pub(super) fn of(body: &Arc<Body<S>>) -> Option<Self> {
        let table = body.factor.as_table()?;
        let wire = |qubit| {
            let mask = body.template.choice(qubit).map_or(0, |choice| table.stride(choice.index));
            let options = body.template.options(qubit);
            let flip = options[0].as_bit()?;
            options.iter().all(|option| option.as_bit().is_some()).then_some(Wire { mask, flip })
        };
        let wires = body.template.term.components().map(wire).collect::<Option<_>>()?;
        Some(Self { body: body.clone(), wires })
    }

    pub(super) fn width(&self) -> usize {
        self.wires.len()
    }

    fn entries(&self) -> &[S] {
        self.body.factor.as_table().map_or(&[], |table| &table.entries)
    }

    fn bits(&self, place: usize) -> impl Iterator<Item = bool> {
        self.wires.iter().map(move |wire| wire.at(place))
    }

    /// The bits of a place that `qubits` are read from.
    fn mask(&self, qubits: impl Iterator<Item = usize>) -> usize {
        qubits.fold(0, |mask, qubit| mask | self.wires[qubit].mask)
    }

    pub(super) fn amplitude(&self, bits: &[bool]) -> S {
        let masks = self.wires.iter().zip(bits).filter(|(wire, bit)| wire.flip != **bit);
        let place = masks.fold(0, |place, (wire, _)| place | wire.mask);
        if self.bits(place).eq(bits.iter().copied()) {
            self.entries()[place].clone()
        } else {
            S::zero()
        }
    }

    /// The sum of what `term` makes of each amplitude and its bits.
    pub(super) fn sum(&self, term: impl Fn(&S, &[bool]) -> Result<S>) -> Result<S> {
        let mut bits = Vec::new();
        self.entries().iter().enumerate().try_fold(S::zero(), |sum, (place, entry)| {
            bits.clear();
            bits.extend(self.bits(place));
            Ok(sum.plus(&term(entry, &bits)?))
        })
    }

    pub(super) fn squared_norm(&self) -> Result<S> {
        self.entries().iter().try_fold(S::zero(), |sum, z| Ok(sum.plus(&conjugate(z)?.times(z))))
    }

    /// The entries on and below the diagonal of the density matrix of `qubits`, row by row.
    pub(super) fn density(&self, qubits: &[usize]) -> Result<Vec<Vec<S>>> {
        // Two amplitudes meet if their places differ only in bits that no other qubit is read from.
        let others = self.mask((0..self.width()).filter(|qubit| !qubits.contains(qubit)));
        let free = self.mask(qubits.iter().copied()) & !others;
        let offsets = Vec::from_iter((0..=free).filter(|offset| offset & !free == 0));
        let row =
            |place| qubits.iter().fold(0, |row, &q| 2 * row + usize::from(self.wires[q].at(place)));
        let mut rows =
            Vec::from_iter((1..=1 << qubits.len()).map(|length| vec![S::zero(); length]));
        let mut group = Vec::new();
        for start in (0..self.entries().len()).filter(|start| start & free == 0) {
            group.clear();
            for place in offsets.iter().map(|offset| start + offset) {
                group.push((
                    row(place),
                    &self.entries()[place],
                    conjugate(&self.entries()[place])?,
                ));
            }
            group.sort_unstable_by_key(|member| member.0);
            for (at, (row, amplitude, _)) in group.iter().enumerate() {
                for (column, _, conjugate) in &group[..=at] {
                    rows[*row][*column] = rows[*row][*column].plus(&amplitude.times(conjugate));
                }
            }
        }
        Ok(rows)
    }

    /// Tells `visit` each place and the squared modulus there.
    fn each_chance(&self, mut visit: impl FnMut(usize, f64)) -> Result<()> {
        for (place, entry) in self.entries().iter().enumerate() {
            visit(place, number(entry)?.norm_sqr());
        }
        Ok(())
    }

    /// The `count` largest amplitudes, as bits. Ties come in the order of those.
    pub(super) fn largest(&self, count: usize) -> Result<Vec<Vec<bool>>> {
        let mut greatest = 0.0;
        self.each_chance(|_, chance| greatest = if chance > greatest { chance } else { greatest })?;
        let mut seen = 0;
        let is_first = |wire: &&Wire| {
            let is_new = seen & wire.mask == 0;
            seen |= wire.mask;
            is_new
        };
        let firsts: Vec<Wire> =
            self.wires.iter().filter(|wire| wire.mask != 0).filter(is_first).copied().collect();

        let (mut best, mut floor) = (BinaryHeap::new(), 0.0);
        self.each_chance(|place, chance| {
            if chance < floor || self.entries()[place].is_zero() {
                return;
            }
            let rank = firsts.iter().fold(0, |rank, wire| 2 * rank + usize::from(wire.at(place)));
            let candidate = (regret(greatest.ln() - chance.ln()), rank, place, chance.to_bits());
            if best.len() < count {
                best.push(candidate);
            } else if let Some(mut worst) = best.peek_mut().filter(|worst| candidate < **worst) {
                floor = f64::from_bits(worst.3) * (1.0 - TOLERANCE);
                *worst = candidate;
            }
        })?;
        Ok(best.into_sorted_vec().into_iter().map(|best| self.bits(best.2).collect()).collect())
    }

    /// It is an error if there could be over `limit` outcomes.
    pub(super) fn marginal(&self, qubits: &[usize], limit: usize) -> Result<BTreeMap<String, f64>> {
        let mask = self.mask(qubits.iter().copied());
        at_most(limit, 1 << mask.count_ones(), "partial outcomes")?;
        let mut chances = FxHashMap::<usize, f64>::default();
        self.each_chance(|place, chance| *chances.entry(place & mask).or_default() += chance)?;
        let bits = |place| bit_string(qubits.iter().map(|&qubit| self.wires[qubit].at(place)));
        Ok(chances
            .into_iter()
            .filter(|&(_, p)| p > 0.0)
            .map(|(place, p)| (bits(place), p))
            .collect())
    }

    /// The draws are sorted, so that one pass serves them all.
    pub(super) fn draw(
        &self,
        shots: usize,
        rng: &mut fastrand::Rng,
        mut record: impl FnMut(&[bool]),
    ) -> Result<()> {
        let (mut total, mut passed) = (0.0, 0.0);
        self.each_chance(|_, chance| total += chance)?;
        let mut draws: Vec<f64> = (0..shots).map(|_| rng.f64() * total).collect();
        draws.sort_unstable_by(|a, b| b.total_cmp(a));
        self.each_chance(|place, chance| {
            passed += chance;
            while chance > 0.0 && draws.pop_if(|draw| *draw <= passed).is_some() {
                record(&self.bits(place).collect::<Vec<_>>());
            }
        })
    }
}
