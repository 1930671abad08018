//! Matrices on many qubits, as decision diagrams.
//!
//! A matrix on n qubits is four blocks on n - 1, one for each value of the first qubit before and
//! after. A block is a weight times a node, and blocks that differ only by a factor share their
//! node. So `H ⊗ … ⊗ H` has one node a qubit, whose weights are (1, 1, 1, -1)/√2.
//!
//! With floats, the weight of a block is also its size: a bound on the length of its columns.

use std::array;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;

use super::Result;
use super::diagram::{self, Diagram, conjugate};
use crate::eval::{EvalError, Limits};
use crate::scalar::{Complex64, Scalar};
use crate::stack::grow;

/// The node on no qubits, which is the number 1. The zero block is 0 times it, at any width.
const END: usize = 0;

/// Rounded weights share a node if they round to the same multiple of this.
const GRID: f64 = 1.0 / (1u64 << 40) as f64;

/// A block this much smaller than those it came from is what the grid left over.
const NEGLIGIBLE: f64 = 16.0 * GRID;

/// The fuel for one step of an operation, which is a few lookups and multiplications.
const STEP_FUEL: u64 = 20;

#[derive(Clone)]
pub(super) struct Block<S> {
    pub(super) weight: S,
    pub(super) node: usize,
}

/// The block for an input bit and an output bit is at `2 * input + output`.
pub(super) type Node<S> = [Block<S>; 4];

/// The input bits and the output bits of one entry of a matrix.
pub(super) type Place = [Vec<bool>; 2];

/// The nodes of some matrices, and the budget of the work on them.
pub(super) struct Operators<S> {
    /// Each comes after those that its blocks lead to.
    nodes: Vec<Node<S>>,
    numbers: FxHashMap<Node<S>, usize>,
    sums: FxHashMap<[Block<S>; 2], Block<S>>,
    grams: FxHashMap<[usize; 2], Block<S>>,
    limits: Limits,
    spent: u64,
}

impl<S: Scalar> Block<S> {
    pub(super) fn zero() -> Self {
        Self { weight: S::zero(), node: END }
    }

    pub(super) fn is_zero(&self) -> bool {
        self.weight.is_zero()
    }

    pub(super) fn times(&self, factor: &S) -> Self {
        if self.is_zero() {
            return Self::zero();
        }
        Self { weight: self.weight.times(factor), node: self.node }
    }

    /// In an exact ring, all that matters is whether a block is zero.
    pub(super) fn size(&self) -> f64 {
        float(&self.weight).map_or_else(|| f64::from(!self.is_zero()), Complex64::norm)
    }

    fn cell(&self) -> Option<[u64; 2]> {
        float(&self.weight)
            .map(|z| [z.re, z.im].map(|part| ((part / GRID).round() + 0.0).to_bits()))
    }
}

impl<S: Scalar> PartialEq for Block<S> {
    fn eq(&self, other: &Self) -> bool {
        self.node == other.node
            && self
                .cell()
                .map_or_else(|| self.weight == other.weight, |own| Some(own) == other.cell())
    }
}

impl<S: Scalar> Eq for Block<S> {}

impl<S: Scalar> Hash for Block<S> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.node, self.cell().unwrap_or_else(|| [self.weight.fingerprint(), 0])).hash(state);
    }
}

fn float<S: Scalar>(weight: &S) -> Option<Complex64> {
    S::ROUNDS.then(|| weight.to_complex()).flatten()
}

/// Takes out a common factor, so that multiples of `blocks` all leave the same behind. A ring that
/// cannot divide keeps it in, and shares less.
fn factored<S: Scalar, const N: usize>(blocks: [Block<S>; N]) -> (S, [Block<S>; N]) {
    let sizes = blocks.each_ref().map(Block::size);
    let size = sizes.chunks(2).map(|column| column[0].hypot(column[1])).fold(0.0, f64::max);
    // The first large block sets the phase. No ratio of ordinary weights lies on this threshold.
    let Some(pivot) = sizes.iter().position(|&own| own > size / std::f64::consts::E) else {
        return (S::zero(), blocks);
    };
    let weight = &blocks[pivot].weight;
    let factor = float(weight).and_then(|z| S::from_complex(z * (size / sizes[pivot])));
    let factor = factor.unwrap_or_else(|| weight.clone());
    let Some(inverse) = (!factor.is_one()).then(|| factor.inverse()).flatten() else {
        return (S::one(), blocks);
    };
    let quotient = |at: usize| match sizes[at] > NEGLIGIBLE * size {
        true => blocks[at].times(&inverse),
        false => Block::zero(),
    };
    (factor, array::from_fn(quotient))
}

impl<S: Scalar> Operators<S> {
    pub(super) fn new(limits: Limits) -> Self {
        Self {
            nodes: vec![array::from_fn(|_| Block::zero())],
            numbers: FxHashMap::default(),
            sums: FxHashMap::default(),
            grams: FxHashMap::default(),
            limits,
            spent: 0,
        }
    }

    pub(super) fn nodes(&self) -> &[Node<S>] {
        &self.nodes
    }

    fn charge(&mut self, blocks: &[Block<S>]) -> Result<()> {
        let arithmetic = blocks.iter().map(|block| block.weight.cost(&block.weight));
        self.spent = arithmetic.fold(self.spent.saturating_add(STEP_FUEL), u64::saturating_add);
        // Tables are up to half empty.
        let stored = 2 * (8 * self.nodes.len() + 3 * self.sums.len() + 2 * self.grams.len());
        if stored * size_of::<Block<S>>() > self.limits.memory() {
            return Err(EvalError::Memory(self.limits.memory()).into());
        }
        if !blocks.iter().all(|block| block.weight.is_finite()) {
            return Err(EvalError::NotFinite.into());
        }
        Ok(self.limits.check(self.spent)?)
    }

    fn join(&mut self, blocks: Node<S>) -> Result<Block<S>> {
        self.charge(&blocks)?;
        let (weight, blocks) = factored(blocks);
        if weight.is_zero() {
            return Ok(Block::zero());
        }
        let node = *self.numbers.entry(blocks).or_insert_with_key(|blocks| {
            self.nodes.push(blocks.clone());
            self.nodes.len() - 1
        });
        Ok(Block { weight, node })
    }

    /// The matrix whose block for each input bit and output bit is given by `block`.
    fn build(
        &mut self,
        mut block: impl FnMut(&mut Self, usize, usize) -> Result<Block<S>>,
    ) -> Result<Block<S>> {
        let blocks: Result<Node<S>> = grow(|| {
            Ok([block(self, 0, 0)?, block(self, 0, 1)?, block(self, 1, 0)?, block(self, 1, 1)?])
        });
        self.join(blocks?)
    }

    pub(super) fn identity(&mut self, qubits: usize) -> Result<Block<S>> {
        (0..qubits).try_fold(Block { weight: S::one(), node: END }, |rest, _| {
            self.join([rest.clone(), Block::zero(), Block::zero(), rest])
        })
    }

    /// The matrix whose entries are the amplitudes of `state`, in which input and output qubits
    /// alternate.
    pub(super) fn import(&mut self, state: &Diagram<S>) -> Result<Block<S>> {
        let (weight, root) = &state.root;
        let mut done = FxHashMap::default();
        done.insert(diagram::END, Block { weight: S::one(), node: END });
        Ok(self.import_fork(state, *root, &mut done)?.times(weight))
    }

    fn import_fork(
        &mut self,
        state: &Diagram<S>,
        fork: usize,
        done: &mut FxHashMap<usize, Block<S>>,
    ) -> Result<Block<S>> {
        if let Some(known) = done.get(&fork) {
            return Ok(known.clone());
        }
        let matrix = self.build(|this, input, output| {
            if let Some((first, middle)) = &state.forks[fork].edges[input]
                && let Some((second, rest)) = &state.forks[*middle].edges[output]
            {
                return Ok(this.import_fork(state, *rest, done)?.times(&first.times(second)));
            }
            Ok(Block::zero())
        })?;
        done.insert(fork, matrix.clone());
        Ok(matrix)
    }

    /// `a - b`
    pub(super) fn difference(&mut self, a: Block<S>, b: &Block<S>) -> Result<Block<S>> {
        self.sum([a, b.times(&S::one().negated())])
    }

    fn sum(&mut self, mut parts: [Block<S>; 2]) -> Result<Block<S>> {
        self.charge(&parts)?;
        parts.sort_by_key(|part| part.node);
        let scale = parts[0].size().max(parts[1].size());
        let sum = match parts {
            [a, b] if a.is_zero() => return Ok(b),
            [a, b] if b.is_zero() => return Ok(a),
            [a, b] if a.node == b.node => Block { weight: a.weight.plus(&b.weight), ..a },
            parts => {
                let (factor, parts) = factored(parts);
                self.sum_of_nodes(parts)?.times(&factor)
            }
        };
        Ok(if sum.size() <= NEGLIGIBLE * scale { Block::zero() } else { sum })
    }

    fn sum_of_nodes(&mut self, parts: [Block<S>; 2]) -> Result<Block<S>> {
        if let Some(known) = self.sums.get(&parts) {
            return Ok(known.clone());
        }
        let sum = self.build(|this, input, output| {
            let block =
                |part: &Block<S>| this.nodes[part.node][2 * input + output].times(&part.weight);
            this.sum(parts.each_ref().map(block))
        })?;
        self.sums.insert(parts, sum.clone());
        Ok(sum)
    }

    /// `a†b`, whose entries are the inner products of the columns of `a` with those of `b`.
    pub(super) fn gram(&mut self, a: &Block<S>, b: &Block<S>) -> Result<Block<S>> {
        if a.is_zero() || b.is_zero() {
            return Ok(Block::zero());
        }
        let (weight, nodes) = (conjugate(&a.weight)?.times(&b.weight), [a.node, b.node]);
        if nodes == [END; 2] {
            return Ok(Block { weight, node: END });
        }
        if !self.grams.contains_key(&nodes) {
            let [a, b] = nodes.map(|node| self.nodes[node].clone());
            let product = self.build(|this, column, row| {
                let mut through = |bit: usize| this.gram(&a[2 * row + bit], &b[2 * column + bit]);
                let parts = [through(0)?, through(1)?];
                this.sum(parts)
            })?;
            self.grams.insert(nodes, product);
        }
        Ok(self.grams[&nodes].times(&weight))
    }

    pub(super) fn entry(&self, matrix: &Block<S>, [inputs, outputs]: &Place) -> S {
        let step = |above: Block<S>, (&input, &output): (&bool, &bool)| {
            self.nodes[above.node][2 * usize::from(input) + usize::from(output)]
                .times(&above.weight)
        };
        inputs.iter().zip(outputs).fold(matrix.clone(), step).weight
    }

    /// The place of the largest entry, on the diagonal or anywhere. `None` if all are zero.
    pub(super) fn largest(&self, matrix: &Block<S>, is_on_diagonal: bool) -> Option<Place> {
        let allowed: &[usize] = if is_on_diagonal { &[0, 3] } else { &[0, 1, 2, 3] };
        // For each node, the logarithm of its largest entry, and the first block that has it.
        let mut best = vec![(0.0, 0)];
        for node in &self.nodes[1..] {
            let of = |&at: &usize| (node[at].size().ln() + best[node[at].node].0, at);
            best.push(allowed.iter().map(of).reduce(|a, b| if b.0 > a.0 { b } else { a })?);
        }
        if matrix.is_zero() || best[matrix.node].0 == f64::NEG_INFINITY {
            return None;
        }
        let (mut place, mut node) = (Place::default(), matrix.node);
        while node != END {
            let at = best[node].1;
            place[0].push(at >= 2);
            place[1].push(at % 2 == 1);
            node = self.nodes[node][at].node;
        }
        Some(place)
    }
}
