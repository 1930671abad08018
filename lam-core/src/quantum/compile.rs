//! Operations to terms.
//!
//! On a register `⟨b, t⟩` a matrix is four blocks, each a gate on `t`. Its term chooses a column of
//! blocks by `b`, and sums over the rows. Controls need no swaps that way, wherever they stand.

use rustc_hash::FxHashMap;

use super::Operation;
use super::gates::{call, cons, identity, unpacking};
use crate::scalar::Scalar;
use crate::stack::grow;
use crate::term::Term;

/// The caches are emptied at this size, so that a long circuit does not keep all its terms.
const CACHE_SIZE: usize = 1 << 14;

/// A multiple of a gate on the rest of the register, or of the identity.
#[derive(Clone, PartialEq)]
struct Block<S: Scalar> {
    factor: S,
    gate: Option<Term<S>>,
}

impl<S: Scalar> Block<S> {
    fn scalar(factor: S) -> Self {
        Self { factor, gate: None }
    }
}

#[derive(Clone, Copy)]
enum Role {
    Control(bool),
    /// With its bit in a row or column number.
    Target(usize),
}

/// The gate of `operations`, on registers of `width` qubits.
pub(crate) fn sequence<S: Scalar>(width: usize, operations: &[Operation<S>]) -> Term<S> {
    Compiler::new(width).sequence(operations)
}

pub(super) struct Compiler<S> {
    width: usize,
    cons: Term<S>,
    identity: Term<S>,
    kets: [Term<S>; 2],
    /// Each gate `g` so far, with `g`, `skip g`, `skip (skip g)`, …
    skips: FxHashMap<Term<S>, Vec<Term<S>>>,
    cached: usize,
}

impl<S: Scalar> Compiler<S> {
    pub(super) fn new(width: usize) -> Self {
        let kets = [false, true].map(|bit| Term::encode(&bit));
        Self {
            width,
            cons: cons(),
            identity: identity(),
            kets,
            skips: FxHashMap::default(),
            cached: 0,
        }
    }

    /// One gate for `operations` in order. As `skip f ∘ skip g = skip (f ∘ g)`, neighbours share
    /// their walk down the register.
    pub(super) fn sequence(&mut self, operations: &[Operation<S>]) -> Term<S> {
        if self.cached > CACHE_SIZE {
            (self.skips, self.cached) = Default::default();
        }
        // Where the walk has paused, each qubit with the gates so far on the register from there.
        let mut pauses = vec![(0, Vec::new())];
        for operation in operations {
            let (first, gate) = self.operation(operation);
            self.walk_to(first, &mut pauses).extend(gate);
        }
        let gates = std::mem::take(self.walk_to(0, &mut pauses));
        self.composition(gates).unwrap_or_else(|| self.identity.clone())
    }

    fn walk_to<'p>(
        &mut self,
        qubit: usize,
        pauses: &'p mut Vec<(usize, Vec<Term<S>>)>,
    ) -> &'p mut Vec<Term<S>> {
        let mut finished = None;
        loop {
            if pauses.last().is_none_or(|(last, _)| *last < qubit) {
                pauses.push((qubit, Vec::new()));
            }
            let top = pauses.len() - 1;
            let (here, gates) = &mut pauses[top];
            gates.extend(
                finished
                    .take()
                    .map(|(deeper, gate): (usize, _)| self.skipped(gate, deeper - *here)),
            );
            if *here == qubit {
                return &mut pauses[top].1;
            }
            finished =
                pauses.pop().and_then(|(here, gates)| Some((here, self.composition(gates)?)));
        }
    }

    fn composition(&self, mut gates: Vec<Term<S>>) -> Option<Term<S>> {
        if gates.len() < 2 {
            return gates.pop();
        }
        Some(Term::binder(
            "r",
            gates.into_iter().fold(Term::bound(0), |register, gate| Term::app(gate, register)),
        ))
    }

    /// The first qubit of `operation`, and its gate on the register from there, unless that is the identity.
    fn operation(&mut self, operation: &Operation<S>) -> (usize, Option<Term<S>>) {
        let controls =
            operation.controls.iter().map(|&(qubit, value)| (qubit, Role::Control(value)));
        let targets = operation
            .targets
            .iter()
            .rev()
            .enumerate()
            .map(|(bit, &qubit)| (qubit, Role::Target(1 << bit)));
        let mut roles: Vec<_> = controls.chain(targets).collect();
        roles.sort_unstable_by_key(|&(qubit, _)| qubit);
        let first = roles[0].0;
        let Block { factor, gate } = self.block(operation, &roles, first, (0, 0));
        if factor.is_one() {
            return (first, gate);
        }
        let applied =
            gate.into_iter().fold(Term::bound(0), |register, gate| Term::app(gate, register));
        (first, Some(Term::binder("r", applied * factor)))
    }

    /// The block on the register from qubit `start`, where the earlier controls hold and the earlier
    /// targets have chosen these bits of `row` and `column`.
    fn block(
        &mut self,
        operation: &Operation<S>,
        roles: &[(usize, Role)],
        start: usize,
        (row, column): (usize, usize),
    ) -> Block<S> {
        let Some((&(qubit, role), later)) = roles.split_first() else {
            return Block::scalar(operation.matrix[(row, column)].clone());
        };
        let mut quarter = |output: usize, input: usize| match role {
            Role::Target(bit) => {
                self.block(operation, later, qubit + 1, (row + output * bit, column + input * bit))
            }
            Role::Control(value) if [output, input] == [usize::from(value); 2] => {
                self.block(operation, later, qubit + 1, (row, column))
            }
            Role::Control(_) => {
                Block::scalar(if output == input && row == column { S::one() } else { S::zero() })
            }
        };
        let columns = grow(|| [0, 1].map(|input| [0, 1].map(|output| quarter(output, input))));
        let [[same, flipped], [flipped_back, same_too]] = &columns;
        if flipped.factor.is_zero() && flipped_back.factor.is_zero() && same == same_too {
            return Block {
                gate: same.gate.clone().map(|gate| self.skipped(gate, qubit + 1 - start)),
                factor: same.factor.clone(),
            };
        }
        let gate = self.choice(columns, qubit + 1 == self.width);
        Block { factor: S::one(), gate: Some(self.skipped(gate, qubit - start)) }
    }

    /// `λr. r (λb t. {b [column 1] [column 0]})`, or `λb. …` for the bare last qubit.
    fn choice(&self, columns: [[Block<S>; 2]; 2], is_last: bool) -> Term<S> {
        let [zero, one] = columns.map(|column| {
            let present = column
                .into_iter()
                .zip(self.kets.clone())
                .filter(|(block, _)| !block.factor.is_zero());
            let summands = present.map(|(Block { factor, gate }, ket)| match gate {
                _ if is_last => (factor, ket),
                // Under the thunk's binder, `t` is index 1.
                None => (factor, Term::pair(ket, Term::bound(1))),
                Some(gate) => (factor, call(&self.cons, [ket, Term::app(gate, Term::bound(1))])),
            });
            Term::binder("_", Term::combination(summands))
        });
        let choose = |b| call(&b, [one, zero, self.identity.clone()]);
        if is_last {
            Term::binder("b", choose(Term::bound(0)))
        } else {
            unpacking(|b, _| choose(b))
        }
    }

    /// `gate` after skipping `count` qubits.
    fn skipped(&mut self, gate: Term<S>, count: usize) -> Term<S> {
        let chain = self.skips.entry(gate.clone()).or_insert_with(|| vec![gate]);
        self.cached += 1 + count.saturating_sub(chain.len());
        for last in chain.len() - 1..count {
            let inner = chain[last].clone();
            chain.push(unpacking(|b, t| call(&self.cons, [b, Term::app(inner, t)])));
        }
        chain[count].clone()
    }
}
