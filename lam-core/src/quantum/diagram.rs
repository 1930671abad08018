//! An evaluation result, recognised as a sum of registers: the same diagram, with bits for
//! labels.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{QuantumError, Result};
use crate::eval::{Evaluation, Limits, Meter, Node, Paths, cut};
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
        let Some(vector) = evaluation.body.vector(&Meter::new(Limits::new()))? else {
            return Err(QuantumError::NotARegister("it is the null vector".to_owned()));
        };
        let mut reader = Reader {
            forks: vec![Fork { edges: [None, None], width: 0 }],
            done: FxHashMap::default(),
            pair: cut(&Term::pair(Term::zero(), Term::zero())).0,
        };
        let root = (vector.weight.clone(), reader.fork(&vector.node)?);
        Ok(Self { forks: reader.forks, root })
    }

    /// The null vector, on so many qubits.
    pub(super) fn null(qubits: usize) -> Self {
        let fork = |width: usize| Fork {
            edges: [width.checked_sub(1).map(|next| (S::one(), next)), None],
            width,
        };
        Self { forks: (0..=qubits).map(fork).collect(), root: (S::zero(), qubits) }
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
        if std::ptr::eq(self, other) {
            return square(Some(&self.root), &self.squared_norms()?);
        }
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

    /// For each fork, the squared norm of what it leads to.
    fn squared_norms(&self) -> Result<Vec<S>> {
        let mut norms = Vec::with_capacity(self.forks.len());
        norms.push(S::one());
        for Fork { edges: [zero, one], .. } in &self.forks[1..] {
            norms.push(square(zero.as_ref(), &norms)?.plus(&square(one.as_ref(), &norms)?));
        }
        Ok(norms)
    }

    /// For each fork, the probabilities of its two values once it is reached.
    pub(super) fn chances(&self) -> Result<Vec<[f64; 2]>> {
        let (norms, mut chances) = (self.squared_norms()?, vec![[0.0; 2]]);
        for (Fork { edges: [zero, one], .. }, norm) in self.forks.iter().zip(&norms).skip(1) {
            let share = |edge: &Option<Edge<S>>| {
                let share = square(edge.as_ref(), &norms)?.divided_by(norm);
                share.and_then(|share| share.to_complex()).ok_or_else(|| not_a_number(norm))
            };
            chances.push([share(zero)?.re, share(one)?.re]);
        }
        Ok(chances)
    }
}

/// The squared norm of `edge`, from those of the forks.
fn square<S: Scalar>(edge: Option<&Edge<S>>, norms: &[S]) -> Result<S> {
    let Some((weight, next)) = edge else { return Ok(S::zero()) };
    Ok(conjugate(weight)?.times(&norms[*next]).times(weight))
}

/// A bit and the fork that it leads to, with a weight.
type Ways<S> = SmallVec<[((bool, usize), S); 2]>;

struct Reader<S> {
    forks: Vec<Fork<S>>,
    /// By the address of a node, or of a register that is one term.
    done: FxHashMap<usize, usize>,
    /// The shape of a pair.
    pair: Term<S>,
}

impl<S: Scalar> Reader<S> {
    fn fork(&mut self, node: &Node<S>) -> Result<usize> {
        if let Some(&known) = self.done.get(&node.address()) {
            return Ok(known);
        }
        let mut edges = Ways::new();
        for branch in &node.branches {
            let weight = branch.weight.clone();
            match (&branch.label.whole, &branch.tail) {
                (Some(whole), _) => edges.push((self.first_edge(whole)?, weight)),
                (None, Some(first)) if branch.label.shape == self.pair => {
                    for (weight, qubit, rest) in Paths::new(weight, &first.branches) {
                        let (bit, rest) = (as_qubit(&qubit)?, rest.as_deref());
                        let next = rest.map_or(Ok(END), |rest| grow(|| self.fork(rest)))?;
                        edges.push(((bit, next), weight));
                    }
                }
                _ => {
                    for (weight, qubit, _) in Paths::new(S::one(), std::slice::from_ref(branch)) {
                        edges.push(((as_qubit(&qubit)?, END), weight));
                    }
                }
            }
        }
        self.add(node.address(), edges)
    }

    /// The first bit of a register that is one term, and the fork of the others.
    fn first_edge(&mut self, register: &Term<S>) -> Result<(bool, usize)> {
        let Some((first, rest)) = register.as_pair() else { return Ok((as_qubit(register)?, END)) };
        let bit = as_qubit(first)?;
        if let Some(&known) = self.done.get(&rest.address()) {
            return Ok((bit, known));
        }
        let edge = grow(|| self.first_edge(rest))?;
        Ok((bit, self.add(rest.address(), smallvec![(edge, S::one())])?))
    }

    fn add(&mut self, address: usize, ways: Ways<S>) -> Result<usize> {
        let (mut edges, mut width) = ([None, None], None);
        for ((bit, next), weight) in ways {
            if *width.get_or_insert(self.forks[next].width) != self.forks[next].width {
                return Err(QuantumError::NotARegister("its summands differ in width".to_owned()));
            }
            edges[usize::from(bit)] = Some((weight, next));
        }
        self.forks.push(Fork { edges, width: width.unwrap_or(0) + 1 });
        self.done.insert(address, self.forks.len() - 1);
        Ok(self.forks.len() - 1)
    }
}

fn as_qubit<S: Scalar>(term: &Term<S>) -> Result<bool> {
    let refusal = || QuantumError::NotARegister(format!("`{term}` stands where a qubit should"));
    term.as_bit().ok_or_else(refusal)
}
