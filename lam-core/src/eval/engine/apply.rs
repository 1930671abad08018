//! Applying a base value to a vector of values, looking into the vector only as far as needed.

use std::rc::Rc;

use triomphe::Arc;

use super::Engine;
use super::plan::{Function, Path, Plan, Stage};
use crate::eval::meter::{Price, Result, Stop};
use crate::eval::vector::{Branch, Node, Outcome, Sum, Vector};
use crate::rewrite::System;
use crate::scalar::Scalar;
use crate::term::{Kind, Term};

/// A vector of so few summands is split, to spare the summary of an outer one.
const FEW: u64 = 16;

/// How many continuations a function keeps at hand. Others are found again in the tables.
const KEPT: usize = 4;

/// Whether to give `argument` to the machine. A small function that walks a longish value is the
/// exception: a plan does that more cheaply than reading the value back.
fn suits_machine<S>(function: &Term<S>, argument: &Node<S>) -> bool {
    argument.count == 1 && !(function.size() < 24 && (8..4096).contains(&argument.extent))
}

/// A function and the vector to apply it to.
type Call<S> = (Rc<Function<S>>, Vector<S>);

/// What is left of applying a function once one branch of its argument is chosen.
#[derive(Clone)]
pub(super) struct Continuation<S> {
    pattern: Term<S>,
    next: Next<S>,
}

#[derive(Clone)]
enum Next<S> {
    /// To be applied to the tail of the branch.
    Function(Rc<Function<S>>),
    /// The result for this tail, which is absent or tiny.
    Done(Option<Arc<Node<S>>>, Outcome<S>),
}

impl<S: Scalar> Engine<S> {
    /// The normal form of `function values`.
    pub(super) fn apply(&mut self, function: &Term<S>, values: Outcome<S>) -> Result<Outcome<S>> {
        let Some(vector) = &values.vector else { return Ok(values) };
        let mut sum = Sum::new();
        if let Kind::Var(_) = function.kind() {
            sum.may_stick = true;
            for (weight, value) in self.store.list(vector)? {
                sum.push(self.store.term(Kind::App(function.clone(), value))?, weight, None);
            }
        } else if suits_machine(function, &vector.node) {
            let call = Term::app(function.clone(), self.store.only_term(&vector.node)?);
            let outcome = self.evaluate(&call)?;
            self.store.gather(&mut sum, &vector.weight, outcome)?;
        } else {
            let function = self.function(function.clone())?;
            self.follow(Some((function, vector.clone())), &mut sum)?;
        }
        self.store.finish(sum)
    }

    /// Adds `call` to `sum`. Tail calls loop, so a chain of `let`s holds one state at a time.
    #[inline]
    fn follow(&mut self, mut call: Option<Call<S>>, sum: &mut Sum<S>) -> Result<()> {
        while let Some((function, Vector { weight, node })) = call {
            call = self.follow_plan(&function, &weight, &node, sum)?;
        }
        Ok(())
    }

    /// Adds `weight · function argument` to `sum`, but for a last call, which is returned.
    fn follow_plan(
        &mut self,
        function: &Rc<Function<S>>,
        weight: &S,
        argument: &Arc<Node<S>>,
        sum: &mut Sum<S>,
    ) -> Result<Option<Call<S>>> {
        let plan = self.plan(function)?;
        let (settled, paths) = match &*plan {
            Plan::Summary { settled, paths } => (settled, paths),
            Plan::Blocked(outer) if argument.count > FEW => return Err(Stop::Blocked(*outer)),
            Plan::Blocked(_) | Plan::Split => {
                let outcome = self.split(function, argument)?;
                return self.store.gather(sum, weight, outcome).map(|()| None);
            }
        };
        if let Some(settled) = settled {
            let weight = self.store.meter.times(weight, &settled.weight)?;
            sum.may_stick |= settled.node.has_stuck;
            self.graft(&settled.node, function.term.holes(), &weight, argument, sum)?;
        }
        let mut call = None;
        for path in paths {
            let weight = self.store.meter.times(weight, &path.weight)?;
            call = self.nested(|engine| {
                engine.follow(call, sum)?;
                engine.follow_path(path, &weight, argument, sum)
            })?;
        }
        Ok(call)
    }

    /// By linearity, `Σ frames[core B]` is `frames[Σ core B]`: the frames see one vector.
    fn follow_path(
        &mut self,
        path: &Path<S>,
        weight: &S,
        argument: &Arc<Node<S>>,
        sum: &mut Sum<S>,
    ) -> Result<Option<Call<S>>> {
        let mut outcome = self.split(&path.core, argument)?;
        // A value that has just cancelled might have got stuck in the frames.
        let is_open = path.is_open || argument.is_open;
        outcome.may_stick |= self.system == System::Lin && is_open && !self.only_wraps(path)?;
        for (number, stage) in path.stages.iter().enumerate() {
            if path.is_linear && number + 1 == path.stages.len() {
                return self.follow_stage(stage, weight, outcome, sum);
            }
            let mut next = Sum::new();
            let call = self.follow_stage(stage, &S::one(), outcome, &mut next)?;
            self.follow(call, &mut next)?;
            outcome = self.store.finish(next)?;
        }
        // λlin's left linearity fails on stuck terms, so there each summand must meet the frames
        // alone.
        if outcome.may_stick && !path.is_linear {
            let core = Term::app(path.core.term.clone(), Term::bound(0));
            let whole =
                path.stages.iter().fold(core, |inner, stage| Term::new(stage.frame.plug(inner)));
            let whole = self.function_of(whole)?;
            outcome = self.split(&whole, argument)?;
        }
        self.store.gather(sum, weight, outcome).map(|()| None)
    }

    #[inline]
    fn follow_stage(
        &mut self,
        stage: &Stage<S>,
        weight: &S,
        outcome: Outcome<S>,
        sum: &mut Sum<S>,
    ) -> Result<Option<Call<S>>> {
        let Some(function) = stage.function.as_ref().filter(|_| !outcome.has_stuck()) else {
            let outcome = self.pass(&stage.frame, outcome)?;
            return self.store.gather(sum, weight, outcome).map(|()| None);
        };
        sum.may_stick |= outcome.may_stick;
        Ok(self.store.scaled(weight, outcome.vector)?.map(|argument| (function.clone(), argument)))
    }

    /// `function argument`, branch by branch. This is always right, and at worst it enumerates.
    fn split(&mut self, function: &Rc<Function<S>>, argument: &Arc<Node<S>>) -> Result<Outcome<S>> {
        let key = (Rc::as_ptr(function).addr(), argument.address());
        if let Some((.., known)) = self.splits.get(&key) {
            return Ok(known.clone());
        }
        function.is_recent.set(true);
        let outcome = self.nested(|engine| {
            let mut sum = Sum::new();
            for branch in &argument.branches {
                match (engine.continuation(function, branch)?, &branch.tail) {
                    (Next::Function(next), Some(tail)) => {
                        let call = engine.follow_plan(&next, &branch.weight, tail, &mut sum)?;
                        engine.follow(call, &mut sum)?;
                    }
                    (Next::Done(_, outcome), _) => {
                        engine.store.gather(&mut sum, &branch.weight, outcome)?
                    }
                    (Next::Function(_), None) => unreachable!("a branch without a tail is done"),
                }
            }
            engine.store.finish(sum)
        })?;
        self.splits.insert(key, (function.clone(), argument.clone(), outcome.clone()));
        self.store.meter.pay(Price::MEMO, 1)?;
        Ok(outcome)
    }

    #[inline]
    fn continuation(&mut self, function: &Function<S>, branch: &Branch<S>) -> Result<Next<S>> {
        let is_tiny = branch.tail.as_ref().is_none_or(|tail| tail.extent == 1);
        let fits = |known: &&Continuation<S>| {
            known.pattern == branch.pattern
                && match &known.next {
                    Next::Function(_) => !is_tiny,
                    Next::Done(tail, _) => {
                        tail.as_ref().map(Arc::as_ptr) == branch.tail.as_ref().map(Arc::as_ptr)
                    }
                }
        };
        if let Some(known) = function.continuations.borrow().iter().find(fits) {
            return Ok(known.next.clone());
        }
        let next = if is_tiny {
            let call = Term::app(function.term.clone(), self.store.plug(branch)?);
            Next::Done(branch.tail.clone(), self.evaluate(&call)?)
        } else {
            // The slot of the pattern is the loose index 0.
            Next::Function(
                self.function_of(Term::app(function.term.clone(), branch.pattern.clone()))?,
            )
        };
        let mut continuations = function.continuations.borrow_mut();
        if continuations.len() < KEPT {
            continuations
                .push(Continuation { pattern: branch.pattern.clone(), next: next.clone() });
        }
        Ok(next)
    }
}
