//! What a function does to any argument, found once by applying it to a hole.
//!
//! A hole is a free variable to the evaluator, and reduction is stable under substitution, so the
//! normal form of `f □` is on the way to that of every `f B`. That normal form is the *summary*.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use smallvec::SmallVec;

use super::Engine;
use super::apply::Continuation;
use crate::eval::machine::Frame;
use crate::eval::meter::{Price, Result, Stop};
use crate::eval::vector::{Branch, Sum, Vector};
use crate::rewrite::System;
use crate::scalar::Scalar;
use crate::term::{Kind, Term, Var};

/// An abstraction that vectors are passed to, with what is known about it.
pub(super) struct Function<S> {
    pub(super) term: Term<S>,
    plan: RefCell<Option<Rc<Plan<S>>>>,
    /// What it becomes on the first few patterns that it was split on.
    pub(super) continuations: RefCell<SmallVec<[Continuation<S>; 2]>>,
    pub(super) is_recent: Cell<bool>,
}

impl<S> Function<S> {
    pub(super) fn age(&self) {
        if !self.is_recent.take() {
            self.forget();
        }
    }

    pub(super) fn forget(&self) {
        self.plan.take();
        self.continuations.take();
    }
}

pub(super) enum Plan<S> {
    /// The summary: its values, and a path for each of its stuck summands.
    Summary { values: Option<Vector<S>>, paths: Vec<Path<S>> },
    /// A summary would list a large vector: look at the argument instead.
    Split,
    /// The summary is stuck on an outer summary's hole, which has this number.
    Blocked(u32),
}

/// A stuck summand `weight · frames[core □]`, where the frames do not mention the hole.
pub(super) struct Path<S> {
    pub(super) weight: S,
    pub(super) summand: Term<S>,
    /// `None` if the summand does not mention the hole at all.
    pub(super) core: Option<Rc<Function<S>>>,
    /// Innermost first.
    pub(super) stages: Vec<Stage<S>>,
    pub(super) is_linear: bool,
}

pub(super) struct Stage<S> {
    pub(super) frame: Frame<Term<S>>,
    pub(super) function: Option<Rc<Function<S>>>,
}

impl<S: Scalar> Engine<S> {
    pub(super) fn function(&mut self, term: Term<S>) -> Result<Rc<Function<S>>> {
        let hash = term.fingerprint();
        if let Some(known) = self.functions.find(hash, |function| function.term == term) {
            return Ok(known.clone());
        }
        let (plan, continuations, is_recent) = Default::default();
        let function = Rc::new(Function { term, plan, continuations, is_recent });
        self.functions.insert(hash, function.clone());
        self.store.meter.pay(Price::FUNCTION, 1)?;
        Ok(function)
    }

    #[inline]
    pub(super) fn plan(&mut self, function: &Function<S>) -> Result<Rc<Plan<S>>> {
        function.is_recent.set(true);
        let known = function.plan.borrow().clone();
        known.map_or_else(|| self.make_plan(function), Ok)
    }

    #[inline(never)]
    fn make_plan(&mut self, function: &Function<S>) -> Result<Rc<Plan<S>>> {
        let hole = function.term.holes();
        let call = Term::app(function.term.clone(), Term::new(Kind::Var(Var::Hole(hole))));
        let plan = Rc::new(match self.evaluate(&call) {
            Ok(summary) => self.analyse(summary.vector, hole)?,
            Err(Stop::Blocked(blocker)) if blocker == hole => Plan::Split,
            Err(Stop::Blocked(blocker)) => Plan::Blocked(blocker),
            Err(error) => return Err(error),
        });
        function.plan.replace(Some(plan.clone()));
        Ok(plan)
    }

    #[inline(never)]
    fn analyse(&mut self, summary: Option<Vector<S>>, hole: u32) -> Result<Plan<S>> {
        let Some(Vector { weight: factor, node }) =
            summary.as_ref().filter(|vector| vector.node.has_stuck)
        else {
            return Ok(Plan::Summary { values: summary, paths: Vec::new() });
        };
        let (mut values, mut paths) = (Sum::new(), Vec::new());
        for Branch { pattern, weight, tail } in &node.branches {
            let weight = self.store.meter.times(factor, weight)?;
            match blocker(pattern) {
                _ if pattern.is_base_value() => values.push(pattern.clone(), weight, tail.clone()),
                Some(outer) if outer < hole && pattern.holes() > hole => {
                    return Ok(Plan::Blocked(outer));
                }
                _ => paths.push(self.path(weight, pattern, hole)?),
            }
        }
        Ok(Plan::Summary { values: self.store.finish(values)?.vector, paths })
    }

    fn path(&mut self, weight: S, summand: &Term<S>, hole: u32) -> Result<Path<S>> {
        let mentions = |term: &Term<S>| term.holes() > hole;
        let (mut core, mut stages) = (summand, Vec::new());
        while let Kind::App(m, n) = core.kind() {
            let frame;
            (frame, core) = match (mentions(m), mentions(n)) {
                (true, false) if !m.is_value() => (Frame::Argument(n.clone()), m),
                (false, true) if m.is_value() && !n.is_value() && self.system != System::Alg => {
                    (Frame::Function(m.clone()), n)
                }
                _ => break,
            };
            let function =
                frame.as_function(self.system).filter(|term| matches!(term.kind(), Kind::Lam(..)));
            stages.push(Stage {
                function: function.map(|term| self.function(term)).transpose()?,
                frame,
            });
        }
        stages.reverse();
        self.store.meter.pay(Price::BRANCH, stages.len())?;
        let core = mentions(core).then(|| self.abstraction(core, hole)).transpose()?;
        let is_linear = stages.iter().all(|stage| stage.frame.is_linear(self.system));
        Ok(Path { weight, summand: summand.clone(), core, stages, is_linear })
    }

    /// `λh. term[hole := h]`
    pub(super) fn abstraction(&mut self, term: &Term<S>, hole: u32) -> Result<Rc<Function<S>>> {
        let body = self.fill(term, hole, Term::bound)?;
        self.function(Term::binder("h", body))
    }
}

/// The hole that a stuck term waits for, if it waits for a hole.
fn blocker<S>(mut term: &Term<S>) -> Option<u32> {
    loop {
        term = match term.kind() {
            Kind::App(m, n) => match m.kind() {
                Kind::Var(Var::Hole(hole)) => return Some(*hole),
                _ if m.is_value() => n,
                _ => m,
            },
            Kind::Sum(m, n) if m.is_value() => n,
            Kind::Sum(m, _) | Kind::Scale(_, m) => m,
            _ => return None,
        };
    }
}
