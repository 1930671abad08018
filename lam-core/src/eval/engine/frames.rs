//! Passing a normal form through a waiting application, with the side conditions of Figure 1.

use super::Engine;
use crate::eval::machine::Frame;
use crate::eval::meter::Result;
use crate::eval::vector::{Branch, Outcome, Sum, Vector};
use crate::rewrite::System;
use crate::scalar::Scalar;
use crate::term::{Kind, Term, Var};

/// A vector of at most this extent is listed without a second thought.
const SHORT: u64 = 16;

impl<S: Scalar> Frame<Term<S>> {
    pub(super) fn plug(&self, term: Term<S>) -> Kind<S> {
        match self {
            Self::Argument(argument) => Kind::App(term, argument.clone()),
            Self::Function(function) => Kind::App(function.clone(), term),
        }
    }

    /// The side of the application that is there.
    pub(super) fn side(&self) -> &Term<S> {
        let (Self::Argument(side) | Self::Function(side)) = self;
        side
    }

    /// Whether the frame distributes over every sum, stuck or not.
    pub(super) fn is_linear(&self, system: System) -> bool {
        match self {
            Self::Argument(argument) => system.is_left_linear_on(argument),
            Self::Function(function) => function.is_base_value(),
        }
    }

    /// The frame as a base value to apply, if its other side has nothing left to evaluate.
    pub(super) fn as_function(&self, system: System) -> Option<Term<S>> {
        match self {
            Self::Argument(argument) if system == System::Alg || argument.is_base_value() => {
                Some(Term::binder("h", Term::app(Term::bound(0), argument.clone())))
            }
            Self::Function(function) if function.is_base_value() => Some(function.clone()),
            _ => None,
        }
    }
}

impl<S: Scalar> Engine<S> {
    /// The normal form of `frame[outcome]`.
    pub(super) fn pass(
        &mut self,
        frame: &Frame<Term<S>>,
        outcome: Outcome<S>,
    ) -> Result<Outcome<S>> {
        let outcome = self.store.pruned(outcome)?;
        let is_linear = frame.is_linear(self.system);
        let is_blocked = match frame {
            Frame::Argument(argument) => self.cannot_apply(&outcome, argument),
            Frame::Function(_) => false,
        };
        if is_blocked || (outcome.has_stuck() && !is_linear) {
            let inner = self.store.reify(&outcome)?;
            return self.stuck(frame.plug(inner));
        }
        let mut sum = Sum::new();
        let values = self.set_stuck_aside(outcome, frame, &mut sum)?;
        let result = match (frame.as_function(self.system), frame) {
            _ if values.vector.is_none() && is_linear => values,
            (Some(function), _) => self.apply(&function, values)?,
            (None, Frame::Argument(argument)) => {
                let operand = self.evaluate(argument)?;
                self.apply_each(values, operand)?
            }
            (None, Frame::Function(function)) => {
                let operator = self.evaluate(function)?;
                self.apply_each(operator, values)?
            }
        };
        self.store.gather(&mut sum, &S::one(), result)?;
        self.store.finish(sum)
    }

    /// Whether `operator` is a variable that has nothing to do with `argument`. A hole does not
    /// even evaluate it: that can wait until the hole is known.
    fn cannot_apply(&self, operator: &Outcome<S>, argument: &Term<S>) -> bool {
        let lone = operator.vector.as_ref().filter(|_| operator.is_base_value());
        match lone.map(|vector| vector.node.branches[0].pattern.kind()) {
            Some(Kind::Var(Var::Hole(_))) => true,
            Some(Kind::Var(_)) => self.system == System::Alg || argument.is_base_value(),
            _ => false,
        }
    }

    fn stuck(&mut self, application: Kind<S>) -> Result<Outcome<S>> {
        let term = self.store.term(application)?;
        self.store.lone(&term)
    }

    /// Puts the stuck summands of `outcome` into `sum`, inside a linear `frame`. Returns the
    /// others.
    fn set_stuck_aside(
        &mut self,
        outcome: Outcome<S>,
        frame: &Frame<Term<S>>,
        sum: &mut Sum<S>,
    ) -> Result<Outcome<S>> {
        sum.may_stick |= outcome.may_stick;
        let Some(vector) = outcome.vector.as_ref().filter(|vector| vector.node.has_stuck) else {
            return Ok(outcome);
        };
        let mut values = Sum::new();
        for Branch { pattern, weight, tail } in &vector.node.branches {
            let weight = self.store.meter.times(&vector.weight, weight)?;
            if pattern.is_base_value() {
                values.push(pattern.clone(), weight, tail.clone());
            } else {
                sum.push(self.store.term(frame.plug(pattern.clone()))?, weight, None);
            }
        }
        self.store.finish(values)
    }

    /// By value, the normal form of `operator operand`, where `operator` is a value.
    pub(super) fn apply_each(
        &mut self,
        operator: Outcome<S>,
        operand: Outcome<S>,
    ) -> Result<Outcome<S>> {
        let (operator, operand) = (self.store.pruned(operator)?, self.store.pruned(operand)?);
        if operand.has_stuck() && self.system == System::Lin && !operator.is_base_value() {
            let application = Kind::App(self.store.reify(&operator)?, self.store.reify(&operand)?);
            return self.stuck(application);
        }
        let mut sum = Sum::new();
        sum.may_stick = operator.may_stick || operand.may_stick;
        if let (Some(functions), Some(arguments)) = (&operator.vector, &operand.vector) {
            // One side is listed, and the other stays factored.
            let lists_functions =
                operand.has_stuck() || functions.node.extent <= arguments.node.extent.max(SHORT);
            let (listed, factored, frame): (&Vector<S>, _, fn(_) -> _) = match lists_functions {
                true => (functions, &operand, Frame::Function),
                false => (arguments, &operator, Frame::Argument),
            };
            for (weight, value) in self.store.list(listed)? {
                let outcome = self.pass(&frame(value), factored.clone())?;
                self.store.gather(&mut sum, &weight, outcome)?;
            }
        }
        self.store.finish(sum)
    }
}
