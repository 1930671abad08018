//! What a function does to any argument, found once by applying it to a hole.
//!
//! A hole is a free variable to the evaluator, and reduction is stable under substitution, so the
//! normal form of `f □` is on the way to that of every `f B`. That normal form is the *summary*.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

use super::Engine;
use super::apply::Continuation;
use crate::eval::machine::{self, Frame, Halt};
use crate::eval::meter::{Price, Result, Stop};
use crate::eval::vector::{Branch, Sum, Vector};
use crate::rewrite::Context;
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
    /// The summary: a path for each stuck summand that mentions the hole, and all the others.
    Summary { settled: Option<Vector<S>>, paths: SmallVec<[Path<S>; 1]> },
    /// A summary would list a large vector: look at the argument instead.
    Split,
    /// The summary is stuck on an outer summary's hole, which has this number.
    Blocked(u32),
}

/// A stuck summand `weight · frames[core □]`, where the frames do not mention the hole.
pub(super) struct Path<S> {
    pub(super) weight: S,
    pub(super) core: Rc<Function<S>>,
    /// Innermost first.
    pub(super) stages: SmallVec<[Stage<S>; 1]>,
    pub(super) is_linear: bool,
    pub(super) is_open: bool,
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
        let plan = Rc::new(match self.nested(|engine| engine.summarise(&function.term, hole)) {
            Err(Stop::Blocked(blocker)) if blocker == hole => Plan::Split,
            Err(Stop::Blocked(blocker)) => Plan::Blocked(blocker),
            plan => plan?,
        });
        function.plan.replace(Some(plan.clone()));
        Ok(plan)
    }

    fn summarise(&mut self, function: &Term<S>, hole: u32) -> Result<Plan<S>> {
        let call = Term::app(function.clone(), Term::new(Kind::Var(Var::Hole(hole))));
        let Halt { focus, frames } = machine::run(self.system, &call, &mut self.store)?;
        // Most often the machine stops at `□ N` with the hole nowhere else, and that is the
        // summary.
        if let (Kind::Var(_), [Frame::Argument(argument), outer @ ..]) =
            (focus.kind(), frames.as_slice())
            && focus.holes() > hole
            && frames.iter().all(|frame| frame.side().holes() <= hole)
        {
            let path = self.path(
                S::one(),
                Term::app(Term::bound(0), argument.clone()),
                outer.iter().cloned(),
            )?;
            return Ok(Plan::Summary { settled: None, paths: smallvec![path] });
        }
        let summary = self.resume(Halt { focus, frames })?.vector;
        self.analyse(summary, hole)
    }

    #[inline(never)]
    fn analyse(&mut self, summary: Option<Vector<S>>, hole: u32) -> Result<Plan<S>> {
        let Some(Vector { weight: factor, node }) =
            summary.as_ref().filter(|vector| vector.node.has_stuck)
        else {
            return Ok(Plan::Summary { settled: summary, paths: SmallVec::new() });
        };
        let (mut settled, mut paths) = (Sum::new(), SmallVec::new());
        for Branch { pattern, weight, tail } in &node.branches {
            let weight = self.store.meter.times(factor, weight)?;
            if pattern.is_base_value() || pattern.holes() <= hole {
                settled.push(pattern.clone(), weight, tail.clone());
            } else if let Some(outer) = blocker(pattern).filter(|&blocker| blocker < hole) {
                return Ok(Plan::Blocked(outer));
            } else {
                let (core, frames) = self.peel(pattern, hole);
                let core = self.fill(core, hole, Term::bound)?;
                paths.push(self.path(weight, core, frames.into_iter().rev())?);
            }
        }
        Ok(Plan::Summary { settled: self.store.finish(settled)?.vector, paths })
    }

    /// The smallest stuck part of `core` that has every hole, and the frames around it from the
    /// outside in.
    fn peel<'t>(&self, mut core: &'t Term<S>, hole: u32) -> (&'t Term<S>, Vec<Frame<Term<S>>>) {
        let mut frames = Vec::new();
        while let Kind::App(m, n) = core.kind() {
            let enters_argument = self.system.enter(Context::Argument, core).is_some();
            let frame;
            (frame, core) = match (m.holes() > hole, n.holes() > hole) {
                (true, false) if !m.is_value() => (Frame::Argument(n.clone()), m),
                (false, true) if !n.is_value() && enters_argument => {
                    (Frame::Function(m.clone()), n)
                }
                _ => break,
            };
            frames.push(frame);
        }
        (core, frames)
    }

    /// In `core`, the hole is the loose index 0.
    fn path(
        &mut self,
        weight: S,
        core: Term<S>,
        frames: impl Iterator<Item = Frame<Term<S>>>,
    ) -> Result<Path<S>> {
        let mut stages = SmallVec::<[_; 1]>::new();
        for frame in frames {
            let function =
                frame.as_function(self.system).filter(|term| matches!(term.kind(), Kind::Lam(..)));
            stages.push(Stage {
                function: function.map(|term| self.function(term)).transpose()?,
                frame,
            });
        }
        self.store.meter.pay(Price::BRANCH, stages.len())?;
        let is_linear = stages.iter().all(|stage| stage.frame.is_linear(self.system));
        let is_open = core.is_open() || stages.iter().any(|stage| stage.frame.side().is_open());
        Ok(Path { weight, core: self.function_of(core)?, stages, is_linear, is_open })
    }

    /// Whether every frame of `path` turns every value into a value, without looking at it.
    pub(super) fn only_wraps(&mut self, path: &Path<S>) -> Result<bool> {
        for stage in &path.stages {
            let frame = self.function_of(Term::new(stage.frame.plug(Term::bound(0))))?;
            let plan = self.plan(&frame)?;
            let Plan::Summary { settled, paths } = &*plan else { return Ok(false) };
            if !paths.is_empty() || settled.as_ref().is_some_and(|settled| settled.node.has_stuck) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The function whose parameter is the loose index 0 of `body`.
    pub(super) fn function_of(&mut self, body: Term<S>) -> Result<Rc<Function<S>>> {
        self.function(Term::binder(self.parameter.clone(), body))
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
