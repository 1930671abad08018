//! Evaluation with linear combinations.
//!
//! The machine runs until it meets one. Its summands are evaluated and added, and the sum passes,
//! whole, through each frame that was waiting. Results are remembered, so paths that meet again are
//! followed once.

mod apply;
mod convert;
mod frames;
mod graft;
mod normalize;
mod plan;
mod summands;

use std::rc::Rc;

use triomphe::Arc;

use plan::Function;

use super::machine::{self, Halt};
use super::meter::{Price, Result};
use super::tables::{Interner, Memo};
use super::vector::{Node, Outcome, Store, Vector};
use super::{EvalError, Evaluation, Limits};
use crate::rewrite::System;
use crate::scalar::Scalar;
use crate::stack::grow;
use crate::term::{Name, Term};

/// Bytes to allocate between collections, at least. More would leave the processor's cache.
const PERIOD: usize = 1 << 20;

/// A memo keyed by two addresses. The value holds their owners, so that they are not reused.
type ByAddress<A, B, V> = Memo<(usize, usize), (A, B, V)>;

type Shared<S> = Arc<Node<S>>;

pub(crate) struct Engine<S: Scalar> {
    system: System,
    store: Store<S>,
    functions: Interner<Rc<Function<S>>>,
    outcomes: Memo<Term<S>, Outcome<S>>,
    splits: ByAddress<Rc<Function<S>>, Shared<S>, Outcome<S>>,
    grafts: ByAddress<Shared<S>, Shared<S>, Option<Vector<S>>>,
    totals: Memo<usize, (Shared<S>, S)>,
    next_collection: usize,
    /// The name of the binders that the engine makes. Sharing it saves an allocation each time.
    parameter: Name,
}

impl<S: Scalar> Engine<S> {
    pub(crate) fn new(system: System, limits: Limits) -> Self {
        let next_collection = PERIOD.min(limits.memory() / 4);
        let (functions, outcomes, splits, grafts, totals) = Default::default();
        Self {
            system,
            store: Store::new(limits),
            functions,
            outcomes,
            splits,
            grafts,
            totals,
            next_collection,
            parameter: "h".into(),
        }
    }

    pub(crate) fn eval(&mut self, term: &Term<S>) -> Result<Evaluation<S>, EvalError> {
        let outcome = self.evaluate(finite(term)?)?;
        self.export(outcome)
    }

    pub(crate) fn eval_application(
        &mut self,
        function: &Term<S>,
        argument: &Evaluation<S>,
    ) -> Result<Evaluation<S>, EvalError> {
        let operator = self.evaluate(finite(function)?)?;
        let outcome = if self.system == System::Alg || operator.has_stuck() || argument.is_stuck() {
            self.evaluate(&Term::app(function.clone(), argument.to_term()?))?
        } else {
            self.apply_each(operator, Outcome::of(argument.vector.clone()))?
        };
        self.export(outcome)
    }

    fn export(&mut self, outcome: Outcome<S>) -> Result<Evaluation<S>, EvalError> {
        let vector = self.store.pruned(outcome)?.vector;
        Evaluation::new(vector, self.system, self.store.meter.spent())
    }

    /// The normal form of a term that reaches no binder.
    fn evaluate(&mut self, term: &Term<S>) -> Result<Outcome<S>> {
        if term.is_base_value() {
            return self.store.lone(term);
        }
        if let Some(known) = self.outcomes.get(term) {
            return Ok(known.clone());
        }
        let outcome = self.nested(|engine| {
            let halt = machine::run(engine.system, term, &mut engine.store)?;
            if engine.link(&halt).is_some() {
                engine.follow_chain(halt)
            } else {
                engine.resume(halt)
            }
        })?;
        self.outcomes.insert(term.clone(), outcome.clone());
        self.store.meter.pay(Price::MEMO, 1)?;
        Ok(outcome)
    }

    /// Evaluates the focus, and passes the result through the frames.
    fn resume(&mut self, Halt { focus, frames }: Halt<S>) -> Result<Outcome<S>> {
        let held = size_of_val(frames.as_slice());
        self.store.meter.stack += held;
        let focus = self.combine(&focus);
        let outcome = frames.into_iter().fold(focus, |outcome, frame| self.pass(&frame, outcome?));
        self.store.meter.stack -= held;
        outcome
    }

    /// Runs `body` one level deeper in the recursion, after a collection if one is due.
    #[inline]
    fn nested<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.store.meter.heap > self.next_collection {
            self.collect()?;
        }
        self.store.meter.spend(Price::CALL.fuel)?;
        self.store.meter.stack += Price::CALL.bytes;
        let result = grow(|| body(self));
        self.store.meter.stack -= Price::CALL.bytes;
        result
    }

    #[cold]
    fn collect(&mut self) -> Result<()> {
        let results =
            self.outcomes.age() + self.splits.age() + self.grafts.age() + self.totals.age();
        self.functions.iter().for_each(|function| function.age());
        self.functions.sweep(|function| Rc::strong_count(function) > 1);
        let own = results * Price::MEMO.bytes + self.functions.iter().len() * Price::FUNCTION.bytes;
        let live = own + self.store.collect();
        let meter = &mut self.store.meter;
        meter.heap = live;
        // Recent results survive a collection. A period as long as all that survives would grow
        // without end, and one that ignored the depth could forget what the callers above need.
        let needed = (live + meter.stack) / 4 * 3;
        self.next_collection = live + needed + PERIOD.min(meter.room() / 8);
        meter.require(needed)
    }
}

impl<S: Scalar> Drop for Engine<S> {
    /// Plans refer to each other in cycles.
    fn drop(&mut self) {
        self.functions.iter().for_each(|function| function.forget());
    }
}

fn finite<S>(term: &Term<S>) -> Result<&Term<S>, EvalError> {
    if term.is_finite() { Ok(term) } else { Err(EvalError::NotFinite) }
}
