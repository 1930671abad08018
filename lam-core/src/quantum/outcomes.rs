//! Probabilities: the likeliest outcomes, marginals and samples.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::diagram::END;
use super::error::{at_most, distinct_within};
use super::{Result, State, bit_string};
use crate::scalar::{Complex64, Scalar};

/// The most bits in all the outcomes of one request.
const MAX_BITS: usize = 1 << 28;

/// The most outcomes of one request.
const MAX_OUTCOMES: usize = 1 << 20;

/// A basis state of a [`State`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome<S = Complex64> {
    /// A `0` or a `1` for each qubit.
    pub bits: String,
    /// Its coefficient.
    pub amplitude: S,
    /// The squared modulus of that.
    pub probability: f64,
}

impl<S: Scalar> Outcome<S> {
    /// The outcome with this amplitude in a normalised state.
    pub fn new(bits: impl Into<String>, amplitude: S) -> Self {
        let probability = amplitude.to_complex().map_or(0.0, |amplitude| amplitude.norm_sqr());
        Self { bits: bits.into(), amplitude, probability }
    }
}

impl<S: Scalar> State<S> {
    /// The `count` likeliest outcomes, likeliest first. Ties come in the order of their bits.
    ///
    /// # Errors
    /// If the state is not normalised, or over 2²⁰ outcomes or 2²⁸ bits would be listed.
    pub fn most_probable(&self, count: usize) -> Result<Vec<Outcome<S>>> {
        self.expect_normalized()?;
        self.largest(count)
    }

    pub(super) fn largest(&self, count: usize) -> Result<Vec<Outcome<S>>> {
        let count = self
            .evaluation()
            .count()
            .to_u128()
            .map_or(count, |all| all.min(count as u128) as usize);
        at_most(MAX_OUTCOMES.min(MAX_BITS / self.qubits()), count, "outcomes")?;
        let outcome = |bits: Vec<bool>| {
            Outcome::new(bit_string(bits.iter().copied()), self.amplitude_of(&bits))
        };
        let largest = match &self.array {
            _ if count == 0 => Vec::new(),
            Some(array) => array.largest(count)?,
            None => self.best_paths(count)?,
        };
        Ok(largest.into_iter().map(outcome).collect())
    }

    /// Follows the best edges from a prefix, and notes each other edge as a prefix for later.
    fn best_paths(&self, count: usize) -> Result<Vec<Vec<bool>>> {
        let (forks, regrets) = (&self.diagram().forks, self.regrets()?);
        let mut prefixes = BTreeSet::from([(0, Vec::new(), self.diagram().root.1)]);
        let mut outcomes = Vec::new();
        while let Some((regret, mut bits, mut fork)) =
            prefixes.pop_first().filter(|_| outcomes.len() < count)
        {
            let wanted = count - outcomes.len() - 1;
            while fork != END {
                let is_best = regrets[fork][0] != 0;
                if let Some((_, next)) =
                    forks[fork].edges[usize::from(!is_best)].as_ref().filter(|_| wanted > 0)
                {
                    let regret = regrets[fork][usize::from(!is_best)].saturating_add(regret);
                    prefixes.insert((regret, [&bits[..], &[!is_best]].concat(), *next));
                    if prefixes.len() > wanted {
                        prefixes.pop_last();
                    }
                }
                bits.push(is_best);
                fork = forks[fork].edges[usize::from(is_best)].as_ref().map_or(END, |edge| edge.1);
            }
            outcomes.push(bits);
        }
        Ok(outcomes)
    }

    /// For each edge, how much less likely its best outcome is than the best one of its fork.
    fn regrets(&self) -> Result<Vec<[u64; 2]>> {
        let (mut best, mut regrets) = (vec![0.0], vec![[0; 2]]);
        for (fork, chances) in self.diagram().forks.iter().zip(self.diagram().chances()?).skip(1) {
            let logarithm = |bit: usize| {
                fork.edges[bit]
                    .as_ref()
                    .map(|edge| chances[bit].max(f64::MIN_POSITIVE).ln() + best[edge.1])
            };
            let logarithms = [0, 1].map(|bit| logarithm(bit).unwrap_or(f64::NEG_INFINITY));
            let greatest = logarithms[0].max(logarithms[1]);
            regrets.push(logarithms.map(|logarithm| regret(greatest - logarithm)));
            best.push(greatest);
        }
        Ok(regrets)
    }

    /// The probability of each possible outcome of measuring `qubits`, whose bits come in that
    /// order.
    ///
    /// # Errors
    /// If the state is not normalised, a qubit is missing or repeated, or there are millions of
    /// outcomes.
    pub fn marginal(&self, qubits: &[usize]) -> Result<BTreeMap<String, f64>> {
        distinct_within(self.qubits(), qubits.iter().copied())?;
        self.expect_normalized()?;
        let limit = MAX_OUTCOMES.min(MAX_BITS / qubits.len().max(1));
        if let Some(array) = &self.array {
            return array.marginal(qubits, limit);
        }
        let (chances, limit) = (self.diagram().chances()?, self.diagram().forks.len() + limit);
        let mut frontier =
            FxHashMap::from_iter([((self.diagram().root.1, vec![false; qubits.len()]), 1.0)]);
        for qubit in 0..qubits.iter().max().map_or(0, |last| last + 1) {
            let place = qubits.iter().position(|&chosen| chosen == qubit);
            for ((fork, mut bits), probability) in std::mem::take(&mut frontier) {
                for (bit, edge) in self.diagram().forks[fork].edges.iter().enumerate() {
                    let Some((_, next)) = edge else { continue };
                    place.into_iter().for_each(|place| bits[place] = bit == 1);
                    *frontier.entry((*next, bits.clone())).or_default() +=
                        probability * chances[fork][bit];
                }
            }
            at_most(limit, frontier.len(), "partial outcomes")?;
        }
        let mut marginal = BTreeMap::new();
        for ((_, bits), probability) in frontier {
            *marginal.entry(bit_string(bits)).or_default() += probability;
        }
        Ok(marginal)
    }

    /// How often each outcome comes up in `shots` measurements of all qubits. A seed fixes the
    /// result.
    ///
    /// # Errors
    /// If the state is not normalised, or the shots have over 2²⁸ bits in all.
    pub fn sample(&self, shots: usize, seed: u64) -> Result<BTreeMap<String, usize>> {
        Self::allow_shots(shots, self.qubits())?;
        let mut counts = BTreeMap::new();
        self.draw(shots, &mut fastrand::Rng::with_seed(seed), |bits| {
            *counts.entry(bit_string(bits.iter().copied())).or_default() += 1;
        })?;
        Ok(counts)
    }

    pub(crate) fn allow_shots(shots: usize, width: usize) -> Result<()> {
        at_most(MAX_BITS / width.max(16), shots, "shots of this width")
    }

    pub(crate) fn draw(
        &self,
        shots: usize,
        rng: &mut fastrand::Rng,
        mut record: impl FnMut(&[bool]),
    ) -> Result<()> {
        self.expect_normalized()?;
        if let Some(array) = &self.array {
            return array.draw(shots, rng, record);
        }
        let chances = self.diagram().chances()?;
        let mut bits = vec![false; self.qubits()];
        for _ in 0..shots {
            let mut fork = self.diagram().root.1;
            for bit in &mut bits {
                let edges = &self.diagram().forks[fork].edges;
                *bit = edges[0].is_none() || rng.f64() < chances[fork][1];
                fork = edges[usize::from(*bit)].as_ref().map_or(END, |edge| edge.1);
            }
            record(&bits);
        }
        Ok(())
    }
}

/// The logarithm of a ratio of probabilities as a whole number, so that rounding error breaks no
/// tie.
pub(super) fn regret(logarithm: f64) -> u64 {
    const RESOLUTION: f64 = 1e10;
    (logarithm * RESOLUTION).round() as u64
}
