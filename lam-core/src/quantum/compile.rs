//! Operations to terms.
//!
//! On a register `⟨b, t⟩` a gate chooses a column of blocks by `b`, and sums over its rows. Where a
//! later qubit decides the row, as a control after its target does, there is no sum: that bit is
//! carried back to the front. A reversible classical circuit is then a pure λ-term.

use rustc_hash::FxHashMap;

use super::Operation;
use super::blocks::Block;
use super::gates::cons;
use crate::scalar::Scalar;
use crate::stack::grow;
use crate::term::{Name, Term, app};

/// The cache is emptied at this size, so that a long circuit does not keep all its terms.
const CACHE_SIZE: usize = 1 << 15;

/// The gate of `operations`, on registers of `width` qubits.
pub(crate) fn sequence<S: Scalar>(width: usize, operations: &[Operation<S>]) -> Term<S> {
    Compiler::new(width).sequence(operations)
}

/// What a gate returns.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Returns {
    Register,
    /// `⟨c, register⟩`, where `c` is the output for an earlier qubit.
    BitAndRegister,
}

/// Where a walk down the register has paused: qubits, each with the gates so far from there on.
type Pauses<S> = Vec<(usize, Vec<Term<S>>)>;

pub(super) struct Compiler<S> {
    width: usize,
    /// Parts that all gates share. `indices` are the bound variables.
    cons: Term<S>,
    /// `λb c u. ⟨c, b, u⟩`
    exchange: Term<S>,
    identity: Term<S>,
    kets: [Term<S>; 2],
    indices: [Term<S>; 2],
    hints: [Name; 4],
    /// Each gate `g` so far, with `g`, `skip g`, `skip (skip g)`, …
    skips: FxHashMap<(Term<S>, Returns), Vec<Term<S>>>,
    cached: usize,
}

impl<S: Scalar> Compiler<S> {
    pub(super) fn new(width: usize) -> Self {
        let tuple = Term::pair(Term::bound(1), Term::pair(Term::bound(2), Term::bound(0)));
        Self {
            width,
            cons: cons(),
            exchange: ["b", "c", "u"]
                .into_iter()
                .rfold(tuple, |body, hint| Term::binder(hint, body)),
            identity: Term::identity(),
            kets: [false, true].map(|bit| Term::encode(&bit)),
            indices: [0, 1].map(Term::bound),
            hints: ["r", "b", "t", "_"].map(Name::from),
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
        let mut pauses = vec![(0, Vec::new())];
        for block in operations.iter().map(Block::of) {
            let (first, gate) = match &block {
                Block::Scalar(factor) if factor.is_one() => continue,
                Block::Scalar(factor) => {
                    (pauses[pauses.len() - 1].0, Term::binder("r", Term::bound(0) * factor.clone()))
                }
                Block::At(qubit, _) => (*qubit, self.gate(&block, *qubit)),
            };
            self.walk_to(first, &mut pauses).push(gate);
        }
        let gates = std::mem::take(self.walk_to(0, &mut pauses));
        composition(gates).unwrap_or_else(|| self.identity.clone())
    }

    fn walk_to<'p>(&mut self, qubit: usize, pauses: &'p mut Pauses<S>) -> &'p mut Vec<Term<S>> {
        let mut finished: Option<(usize, _)> = None;
        loop {
            if pauses.last().is_none_or(|(last, _)| *last < qubit) {
                pauses.push((qubit, Vec::new()));
            }
            let top = pauses.len() - 1;
            let (here, gates) = &mut pauses[top];
            gates.extend(
                finished
                    .map(|(deeper, gate)| self.skipped(gate, Returns::Register, deeper - *here)),
            );
            if *here == qubit {
                return &mut pauses[top].1;
            }
            finished = pauses.pop().and_then(|(here, gates)| Some((here, composition(gates)?)));
        }
    }

    /// The gate of `block` on the register from `qubit`.
    fn gate(&mut self, block: &Block<S>, qubit: usize) -> Term<S> {
        let columns = [0, 1].map(|input| {
            let rows = [0, 1].map(|output| block.quarter(qubit, input, output));
            let is_forked = !rows.iter().any(Block::is_zero);
            if let Some(decided) = is_forked.then(|| self.decision(&rows, qubit + 1)).flatten() {
                return decided;
            }
            let present = rows.iter().enumerate().filter(|(_, row)| !row.is_zero());
            Term::combination(present.map(|(output, row)| self.prefixed(output, row, qubit)))
        });
        self.choice(columns, qubit)
    }

    /// A factor, and the register with `output` at `qubit` and `rest` applied to `t` after it.
    fn prefixed(&mut self, output: usize, rest: &Block<S>, qubit: usize) -> (S, Term<S>) {
        let (ket, t) = (self.kets[output].clone(), self.indices[1].clone());
        match rest {
            Block::Scalar(factor) if qubit + 1 == self.width => (factor.clone(), ket),
            Block::Scalar(factor) => (factor.clone(), app(&self.cons, [ket, t])),
            Block::At(next, _) => {
                let gate = grow(|| self.gate(rest, *next));
                let gate = self.skipped(gate, Returns::Register, next - qubit - 1);
                (S::one(), app(&self.cons, [ket, Term::app(gate, t)]))
            }
        }
    }

    /// `⟨c, rows[c] t⟩`, if for each `t` just one of the two is not zero. `t` starts at `start`.
    fn decision(&mut self, rows: &[Block<S>; 2], start: usize) -> Option<Term<S>> {
        let qubit = rows.iter().filter_map(Block::first).min()?;
        let mut column = |input| {
            let after = |output| rows.each_ref().map(|row| row.quarter(qubit, input, output));
            let mut outputs = (0..2)
                .map(|output| (output, after(output)))
                .filter(|(_, rows)| !rows.iter().all(Block::is_zero));
            let (output, rows) = outputs.next().filter(|_| outputs.next().is_none())?;
            Some(match rows.iter().position(Block::is_zero) {
                Some(impossible) => {
                    let (factor, register) = self.prefixed(output, &rows[1 - impossible], qubit);
                    Term::combination([(
                        factor,
                        app(&self.cons, [self.kets[1 - impossible].clone(), register]),
                    )])
                }
                None => Term::app(
                    grow(|| self.decision(&rows, qubit + 1))?,
                    self.exchanging(self.kets[output].clone()),
                ),
            })
        };
        let columns = [column(0)?, column(1)?];
        let gate =
            self.skipped(self.choice(columns, qubit), Returns::BitAndRegister, qubit - start);
        Some(Term::app(gate, self.indices[1].clone()))
    }

    /// `λr. r (λb t. {b [column 1] [column 0]})`, or `λb. …` for the bare last qubit. In a column,
    /// `t` is index 1.
    fn choice(&self, columns: [Term<S>; 2], qubit: usize) -> Term<S> {
        let [_, b, _, unused] = &self.hints;
        let [zero, one] = columns.map(|column| Term::binder(unused.clone(), column));
        let is_last = qubit + 1 == self.width;
        let chosen = app(&self.indices[usize::from(!is_last)], [one, zero, self.identity.clone()]);
        if is_last { Term::binder(b.clone(), chosen) } else { self.unpacking(chosen) }
    }

    /// `gate` after skipping `count` qubits.
    fn skipped(&mut self, gate: Term<S>, returns: Returns, count: usize) -> Term<S> {
        if count == 0 {
            return gate;
        }
        let key = (gate, returns);
        let mut chain = self.skips.remove(&key).unwrap_or_else(|| vec![key.0.clone()]);
        if chain.len() <= count {
            let [t, b] = self.indices.clone();
            let restore = match returns {
                Returns::Register => Term::app(self.cons.clone(), b),
                Returns::BitAndRegister => self.exchanging(b),
            };
            for last in chain.len() - 1..count {
                let rest = Term::app(chain[last].clone(), t.clone());
                chain.push(self.unpacking(match returns {
                    Returns::Register => Term::app(restore.clone(), rest),
                    Returns::BitAndRegister => Term::app(rest, restore.clone()),
                }));
                self.cached += 1;
            }
        }
        self.skips.entry(key).or_insert(chain)[count].clone()
    }

    /// `λc. exchange b c`. Being a value, it lets sums distribute past it.
    fn exchanging(&self, b: Term<S>) -> Term<S> {
        Term::binder("c", app(&self.exchange, [b.shift(1), self.indices[0].clone()]))
    }

    /// `λr. r (λb t. body)`
    fn unpacking(&self, body: Term<S>) -> Term<S> {
        let [r, b, t, _] = &self.hints;
        let receiver = Term::binder(b.clone(), Term::binder(t.clone(), body));
        Term::binder(r.clone(), Term::app(self.indices[0].clone(), receiver))
    }
}

fn composition<S: Scalar>(mut gates: Vec<Term<S>>) -> Option<Term<S>> {
    if gates.len() < 2 {
        return gates.pop();
    }
    Some(Term::binder(
        "r",
        gates.into_iter().fold(Term::bound(0), |register, gate| Term::app(gate, register)),
    ))
}
