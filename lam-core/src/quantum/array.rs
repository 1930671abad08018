//! A state with no structure to share: an array of amplitudes, and where each qubit is in it.

use std::collections::{BTreeMap, BinaryHeap};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::diagram::{Diagram, END, Edge, Fork, conjugate, not_a_number};
use super::error::at_most;
use super::outcomes::regret;
use super::{Result, bit_string};
use crate::eval::Flat;
use crate::scalar::Scalar;
use crate::stack::grow;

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
    flat: Arc<Flat<S>>,
    wires: Vec<Wire>,
}

impl<S: Scalar> Array<S> {
    /// `None` unless the result is a register whose qubits are each fixed or a choice of two.
    pub(super) fn of(flat: &Arc<Flat<S>>) -> Option<Self> {
        let wire = |qubit| match flat.template.choice(qubit) {
            None => Some(Wire { mask: 0, flip: qubit.as_bit()? }),
            Some(choice) => match &*choice.options {
                [zero, one] => one
                    .as_bit()
                    .and(Some(Wire { mask: flat.stride(choice.index), flip: zero.as_bit()? })),
                _ => None,
            },
        };
        let wires = flat.template.term.components().map(wire).collect::<Option<_>>()?;
        Some(Self { flat: flat.clone(), wires })
    }

    pub(super) fn width(&self) -> usize {
        self.wires.len()
    }

    fn entries(&self) -> &[S] {
        &self.flat.table.entries
    }

    fn bits(&self, place: usize) -> impl Iterator<Item = bool> {
        self.wires.iter().map(move |wire| wire.at(place))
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

    /// `⟨self|other⟩`, if both have their amplitudes at the same basis states.
    pub(super) fn inner(&self, other: &Self) -> Option<Result<S>> {
        let add = |sum: S, (a, b): (&S, &S)| Ok(sum.plus(&conjugate(a)?.times(b)));
        if Arc::ptr_eq(&self.flat, &other.flat) {
            return Some(self.entries().iter().zip(other.entries()).try_fold(S::zero(), add));
        }
        self.flat
            .is_laid_out_as(&other.flat)
            .then(|| self.flat.beside(&other.flat).try_fold(S::zero(), add))
    }

    /// Tells `visit` each place and the squared modulus there.
    fn each_chance(&self, mut visit: impl FnMut(usize, f64)) -> Result<()> {
        for (place, entry) in self.entries().iter().enumerate() {
            visit(place, entry.to_complex().ok_or_else(|| not_a_number(entry))?.norm_sqr());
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
                floor = f64::from_bits(worst.3) * (1.0 - 1e-9);
                *worst = candidate;
            }
        })?;
        Ok(best.into_sorted_vec().into_iter().map(|best| self.bits(best.2).collect()).collect())
    }

    /// It is an error if there could be over `limit` outcomes.
    pub(super) fn marginal(&self, qubits: &[usize], limit: usize) -> Result<BTreeMap<String, f64>> {
        let mask = qubits.iter().fold(0, |mask, &qubit| mask | self.wires[qubit].mask);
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

    /// The same state as a tree of forks.
    pub(super) fn diagram(&self) -> Diagram<S> {
        let mut forks = vec![Fork { edges: [None, None], width: 0 }];
        let root = self.fork(&self.wires, 0, 0, &mut forks).unwrap_or((S::zero(), END));
        Diagram { forks, root }
    }

    /// The edge to the qubits `wires`, where the bits `known` of the place are those of `place`.
    fn fork(
        &self,
        wires: &[Wire],
        known: usize,
        place: usize,
        forks: &mut Vec<Fork<S>>,
    ) -> Option<Edge<S>> {
        let Some((wire, rest)) = wires.split_first() else {
            return Some((self.entries()[place].clone(), END)).filter(|edge| !edge.0.is_zero());
        };
        let mut edges = [None, None];
        let places = [place, place | wire.mask];
        for &place in &places[..if wire.mask & !known == 0 { 1 } else { 2 }] {
            let below = || self.fork(rest, known | wire.mask, place, forks);
            edges[usize::from(wire.at(place))] = grow(below);
        }
        edges.iter().any(Option::is_some).then(|| {
            forks.push(Fork { edges, width: wires.len() });
            (S::one(), forks.len() - 1)
        })
    }
}
