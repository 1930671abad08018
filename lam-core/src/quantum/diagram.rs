//! An evaluation result, recognised as a sum of registers: the same diagram, with bits for
//! patterns.

use rustc_hash::FxHashMap;

use super::{QuantumError, Result};
use crate::eval::{Evaluation, Node};
use crate::scalar::{Charset, Scalar, ring_name};
use crate::stack::grow;
use crate::term::Term;

/// A weight, and the fork that the remaining qubits start at.
pub(super) type Edge<S> = (S, usize);

/// The fork after the last qubit.
pub(super) const END: usize = 0;

/// A qubit, with an edge for each value that it can have.
#[derive(Clone, Debug)]
pub(super) struct Fork<S> {
    pub(super) edges: [Option<Edge<S>>; 2],
    /// The qubits from this one on.
    pub(super) width: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Diagram<S> {
    /// Each comes after those that its edges lead to.
    pub(super) forks: Vec<Fork<S>>,
    pub(super) root: Edge<S>,
}

pub(super) fn conjugate<S: Scalar>(scalar: &S) -> Result<S> {
    scalar.conjugate().ok_or_else(|| not_a_number(scalar))
}

pub(super) fn not_a_number<S: Scalar>(scalar: &S) -> QuantumError {
    let (scalar, ring) = (scalar.to_text(Charset::Unicode), ring_name::<S>());
    QuantumError::Ring(format!(
        "this needs complex numbers, and `{scalar}` of {ring} is none: instantiate any unknowns first"
    ))
}

impl<S: Scalar> Diagram<S> {
    pub(super) fn of(evaluation: &Evaluation<S>) -> Result<Self> {
        if let Some(stuck) = evaluation.stuck() {
            return Err(QuantumError::NotARegister(stuck.to_string()));
        }
        let Some(vector) = &evaluation.vector else {
            return Err(QuantumError::NotARegister("it is the null vector".to_owned()));
        };
        let mut reader = Reader {
            forks: vec![Fork { edges: [None, None], width: 0 }],
            done: FxHashMap::default(),
        };
        let root = (vector.weight.clone(), reader.fork(&vector.node)?);
        Ok(Self { forks: reader.forks, root })
    }

    pub(super) fn width(&self) -> usize {
        self.forks[self.root.1].width
    }

    pub(super) fn amplitude(&self, bits: &[bool]) -> S {
        let path = bits.iter().try_fold(self.root.clone(), |(above, fork), &bit| {
            let (weight, next) = self.forks[fork].edges[usize::from(bit)].as_ref()?;
            Some((above.times(weight), *next))
        });
        path.map_or_else(S::zero, |(amplitude, _)| amplitude)
    }

    /// `⟨self|other⟩`, for diagrams of one width.
    pub(super) fn inner(&self, other: &Self) -> Result<S> {
        self.inner_from([&self.root, &other.root], other, &mut FxHashMap::default())
    }

    fn inner_from(
        &self,
        [a, b]: [&Edge<S>; 2],
        other: &Self,
        done: &mut FxHashMap<[usize; 2], S>,
    ) -> Result<S> {
        let forks = [a.1, b.1];
        if !done.contains_key(&forks) {
            let mut sum = if forks == [END; 2] { S::one() } else { S::zero() };
            for edges in self.forks[a.1].edges.iter().zip(&other.forks[b.1].edges) {
                if let (Some(a), Some(b)) = edges {
                    sum = sum.plus(&grow(|| self.inner_from([a, b], other, done))?);
                }
            }
            done.insert(forks, sum);
        }
        Ok(conjugate(&a.0)?.times(&done[&forks]).times(&b.0))
    }

    /// For each fork, the probabilities of its two values once it is reached.
    pub(super) fn chances(&self) -> Result<Vec<[f64; 2]>> {
        let (mut norms, mut chances) = (vec![S::one()], vec![[0.0; 2]]);
        for fork in &self.forks[1..] {
            let part = |edge: &Option<Edge<S>>| match edge {
                Some((weight, next)) => {
                    conjugate(weight).map(|conjugate| conjugate.times(&norms[*next]).times(weight))
                }
                None => Ok(S::zero()),
            };
            let parts = [part(&fork.edges[0])?, part(&fork.edges[1])?];
            let norm = parts[0].plus(&parts[1]);
            let share = |part: &S| {
                part.divided_by(&norm)
                    .and_then(|share| share.to_complex())
                    .ok_or_else(|| not_a_number(&norm))
            };
            chances.push([share(&parts[0])?.re, share(&parts[1])?.re]);
            norms.push(norm);
        }
        Ok(chances)
    }
}

struct Reader<S> {
    forks: Vec<Fork<S>>,
    done: FxHashMap<usize, usize>,
}

impl<S: Scalar> Reader<S> {
    fn fork(&mut self, node: &Node<S>) -> Result<usize> {
        if let Some(&known) = self.done.get(&node.address()) {
            return Ok(known);
        }
        let (mut edges, mut width) = ([None, None], None);
        for branch in &node.branches {
            let as_qubit = |term: &Term<S>| {
                let refusal =
                    || QuantumError::NotARegister(format!("`{term}` stands where a qubit should"));
                term.as_bit().ok_or_else(refusal)
            };
            let (bit, next) = match (&branch.tail, first_of_pair(&branch.pattern)) {
                (Some(tail), Some(first)) => (as_qubit(first)?, grow(|| self.fork(tail))?),
                // `|0⟩` is cut into `λx.□` and `λy.y`, so its tail has one summand.
                _ => {
                    let bits: Vec<bool> = branch
                        .terms()
                        .take(2)
                        .map(|term| as_qubit(&term))
                        .collect::<Result<_>>()?;
                    (bits[0], END)
                }
            };
            if *width.get_or_insert(self.forks[next].width) != self.forks[next].width {
                return Err(QuantumError::NotARegister("its summands differ in width".to_owned()));
            }
            edges[usize::from(bit)] = Some((branch.weight.clone(), next));
        }
        self.forks.push(Fork { edges, width: width.unwrap_or(0) + 1 });
        self.done.insert(node.address(), self.forks.len() - 1);
        Ok(self.forks.len() - 1)
    }
}

/// `M`, for the pattern `⟨M, □⟩`.
fn first_of_pair<S: Scalar>(pattern: &Term<S>) -> Option<&Term<S>> {
    pattern
        .as_pair()
        .filter(|(first, slot)| first.reach() == 0 && slot.reach() > 0)
        .map(|(first, _)| first)
}
