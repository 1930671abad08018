//! The plain path, for stuck terms: every summand is a whole term.
//!
//! λlin distributes a function only over a value. So `(f + g) (y z)` is a normal form as it stands,
//! sum and all, which choices and factors cannot express. The symbolic run leaves such a term to
//! [`Listing`], which follows the side conditions of Figure 1 to the letter.
//!
//! **Invariant.** A [`Listed`] is a normal form that the rules can reach. Every superposition is
//! written out, so this is slow on wide ones.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::data::{Patterns, Wait};
use super::machine::{Closure, EMPTY, Halt, Machine, Readback};
use super::meter::{Meter, Price, Result};
use super::shape::order;
use crate::rewrite::System;
use crate::scalar::Scalar;
use crate::term::Term;

/// Distinct terms, with weights that are not zero.
pub(super) type Listed<S> = Rc<[(S, Term<S>)]>;

/// An application that waits for one of its sides.
pub(super) enum Frame<S> {
    /// `□ N`
    Argument(Term<S>),
    /// `B □`
    Function(Term<S>),
}

impl<S: Scalar> Frame<S> {
    pub(super) fn plug(&self, term: Term<S>) -> Term<S> {
        match self {
            Self::Argument(argument) => Term::app(term, argument.clone()),
            Self::Function(function) => Term::app(function.clone(), term),
        }
    }

    /// Whether the frame distributes over every sum, stuck or not.
    pub(super) fn is_linear(&self, system: System) -> bool {
        match self {
            Self::Argument(argument) => system.is_left_linear_on(argument),
            Self::Function(_) => true,
        }
    }

    /// The frames of `machine`, innermost first.
    pub(super) fn all<'t>(
        machine: &Machine<'t, S>,
        readback: &mut Readback<'_, 't, S>,
    ) -> Result<Vec<Self>> {
        let frames = machine.frames(0..machine.stack.len()).map(|(wait, side)| {
            let frame = if wait == Wait::Argument { Self::Argument } else { Self::Function };
            readback.closure(side).map(frame)
        });
        frames.collect()
    }
}

/// Where a term is once no β-step comes next.
pub(super) enum Head<S> {
    /// A base value or a stuck term.
    Normal(Term<S>),
    /// The term that the steps allowed have led to.
    Unfinished(Term<S>),
    /// These summands, inside these frames.
    Sum(Vec<(S, Term<S>)>, Vec<Frame<S>>),
}

impl<S: Scalar> Head<S> {
    pub(super) fn of(system: System, term: &Term<S>, steps: u64, meter: &Meter) -> Result<Self> {
        let patterns = Patterns::new();
        let mut machine = Machine::new(system, &patterns, meter);
        let mut halt = machine.run(Closure::new(term, EMPTY))?;
        while let Halt::Pause(focus) = halt
            && machine.steps < steps
        {
            let focus = machine.make_room(focus, 0)?;
            halt = machine.resume(focus)?;
        }
        let summands = match halt {
            Halt::Combination(combination) => machine.summands(combination)?,
            _ => Default::default(),
        };
        meter.require(machine.bytes())?;
        let mut readback = Readback::new(&machine);
        let frames = Frame::all(&machine, &mut readback)?;
        let focus = match halt {
            Halt::Value(value) | Halt::Pause(value) => readback.closure(value)?,
            Halt::Stuck(f, argument) => {
                Term::app(readback.closure(f)?, readback.closure(argument)?)
            }
            _ => {
                let read = |(weight, summand)| Ok((weight, readback.closure(summand)?));
                return Ok(Self::Sum(
                    summands.into_iter().map(read).collect::<Result<_>>()?,
                    frames,
                ));
            }
        };
        meter.pay(Price::TERM, frames.len())?;
        let whole = frames.iter().fold(focus, |inner, frame| frame.plug(inner));
        Ok(if matches!(halt, Halt::Pause(_)) {
            Self::Unfinished(whole)
        } else {
            Self::Normal(whole)
        })
    }
}

/// Summands that are being added, in the order in which they first came.
pub(super) struct Gathered<S: Scalar> {
    summands: Vec<(S, Term<S>)>,
    places: FxHashMap<Term<S>, usize>,
}

impl<S: Scalar> Gathered<S> {
    pub(super) fn new() -> Self {
        Self { summands: Vec::new(), places: FxHashMap::default() }
    }

    pub(super) fn add(&mut self, weight: S, term: &Term<S>, meter: &Meter) -> Result<()> {
        let place = *self.places.entry(term.clone()).or_insert(self.summands.len());
        match self.summands.get_mut(place) {
            Some((total, _)) => *total = meter.plus(total, &weight)?,
            None => self.summands.push((weight, term.clone())),
        }
        meter.pay(Price::BRANCH, 2)
    }

    fn add_all(&mut self, factor: &S, summands: &[(S, Term<S>)], meter: &Meter) -> Result<()> {
        summands.iter().try_for_each(|(w, term)| self.add(meter.times(factor, w)?, term, meter))
    }

    pub(super) fn finish(self) -> Listed<S> {
        self.summands.into_iter().filter(|(weight, _)| !weight.is_zero()).collect()
    }
}

pub(super) struct Listing<'m, S: Scalar> {
    system: System,
    meter: &'m Meter<'m>,
    known: FxHashMap<Term<S>, Listed<S>>,
}

impl<'m, S: Scalar> Listing<'m, S> {
    pub(super) fn new(system: System, meter: &'m Meter<'m>) -> Self {
        Self { system, meter, known: FxHashMap::default() }
    }

    pub(super) fn evaluate(&mut self, term: &Term<S>) -> Result<Listed<S>> {
        if term.is_base_value() {
            return Ok(lone(term.clone()));
        }
        if let Some(known) = self.known.get(term) {
            return Ok(known.clone());
        }
        let result = self.meter.nested(Price::CALL, || self.evaluate_anew(term))?;
        self.known.insert(term.clone(), result.clone());
        self.meter.pay(Price::MEMO, 4).map(|()| result)
    }

    fn evaluate_anew(&mut self, term: &Term<S>) -> Result<Listed<S>> {
        match Head::of(self.system, term, u64::MAX, self.meter)? {
            Head::Unfinished(term) => self.evaluate(&term),
            Head::Normal(term) => Ok(lone(term)),
            Head::Sum(summands, frames) => {
                let focus = self.each(&summands, |this, summand| this.evaluate(summand))?;
                frames.iter().try_fold(focus, |inner, frame| self.pass(frame, &inner))
            }
        }
    }

    /// Extends `map` linearly.
    fn each(
        &mut self,
        summands: &[(S, Term<S>)],
        mut map: impl FnMut(&mut Self, &Term<S>) -> Result<Listed<S>>,
    ) -> Result<Listed<S>> {
        let mut sum = Gathered::new();
        for (weight, summand) in summands {
            sum.add_all(weight, &map(self, summand)?, self.meter)?;
        }
        Ok(sum.finish())
    }

    /// The normal form of `frame[inner]`.
    fn pass(&mut self, frame: &Frame<S>, inner: &[(S, Term<S>)]) -> Result<Listed<S>> {
        match frame {
            Frame::Argument(operand) if !frame.is_linear(self.system) => self.apply(inner, operand),
            _ => self.each(inner, |this, summand| match frame.plug(summand.clone()) {
                call if summand.is_base_value() => this.evaluate(&call),
                stuck => Ok(lone(stuck)),
            }),
        }
    }

    /// `operator operand` in λlin, where the operand is no value yet.
    fn apply(&mut self, operator: &[(S, Term<S>)], operand: &Term<S>) -> Result<Listed<S>> {
        if is_stuck(operator) {
            return Ok(lone(Term::app(combination(operator), operand.clone())));
        }
        let operand = self.evaluate(operand)?;
        if is_stuck(&operand) && !matches!(operator, [(weight, _)] if weight.is_one()) {
            return Ok(lone(Term::app(combination(operator), combination(&operand))));
        }
        self.each(operator, |this, function| {
            this.pass(&Frame::Function(function.clone()), &operand)
        })
    }
}

fn lone<S: Scalar>(term: Term<S>) -> Listed<S> {
    Rc::new([(S::one(), term)])
}

fn is_stuck<S>(summands: &[(S, Term<S>)]) -> bool {
    summands.iter().any(|(_, term)| !term.is_base_value())
}

/// One term, in the order of a result.
pub(super) fn combination<S: Scalar>(summands: &[(S, Term<S>)]) -> Term<S> {
    let mut summands = summands.to_vec();
    summands.sort_by(|(_, a), (_, b)| order(a, b));
    Term::combination(summands)
}
