//! The machine's steps, and the halts between them.
//!
//! By value, `M N` pushes `□ N` and goes on with `M`. Its value `B` turns that frame into `B □`, and the
//! value of `N` is then bound in `B`.
//!
//! **Invariant.** It pops no frame below the floor.

use super::heap::{self, Binding, Closure, EMPTY, Heap};
use crate::eval::data::{Data, Datum, Form, Patterns};
use crate::eval::meter::{Meter, Result};
use crate::rewrite::System;
use crate::scalar::Scalar;
use crate::term::{Kind, Term, Var};

/// What to do with the next value.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::eval) enum Next {
    /// `□ N`, pushed when the [clock](Machine::clock) read `since`.
    ApplyItTo {
        since: u32,
    },
    /// `B □`, where `B` was evaluated between these two readings of the clock.
    PassItTo {
        since: u32,
        until: u32,
    },
    /// `0 □`, which only λlin waits for.
    Discard {
        since: u32,
        until: u32,
    },
    /// A [link](super::continuations) of the continuation. No value comes, but a call of [`Form::Return`].
    Return,
    UpdateThunk,
}

/// Why the machine has stopped.
pub(in crate::eval) enum Halt<'t, S> {
    /// No frame is left for this base value.
    Value(Closure<'t, S>),
    /// The focus is `0`, `α.M` or `M + N`.
    Combination(Closure<'t, S>),
    /// A value has met the frame `0 □`.
    Null,
    /// No frame is left, and the function that is called with this argument is the
    /// [join](Machine::join).
    Joined(Closure<'t, S>),
    /// A choice, or a context, is applied to an argument.
    Split(Datum, Closure<'t, S>),
    /// A long numeral is applied to an argument, and another is waiting.
    Numeral(Datum, Closure<'t, S>),
    /// The focus is a choice among computations, or a state of the machine as a datum.
    Force(Datum),
    /// A free variable is applied to an argument.
    Stuck(Closure<'t, S>, Closure<'t, S>),
    /// It has run for a while, and can go on from this focus.
    Pause(Closure<'t, S>),
}

pub(in crate::eval) struct Machine<'t, S: Scalar> {
    pub(in crate::eval) system: System,
    pub(in crate::eval) meter: &'t Meter<'t>,
    pub(in crate::eval) data: Data<'t, S>,
    pub(super) heap: Heap<'t, S>,
    pub(in crate::eval) stack: Vec<(Next, Closure<'t, S>)>,
    /// The frames below this height are not for the machine to pop.
    pub(in crate::eval) floor: usize,
    /// Closures that the driver needs later. The collector keeps them up to date.
    pub(in crate::eval) held: Vec<Closure<'t, S>>,
    /// The place in `held` of a function whose tail call halts the machine.
    pub(in crate::eval) join: Option<usize>,
    /// The driver's measure of time, which frames are stamped with.
    pub(in crate::eval) clock: u32,
    /// The frames below this height have waited through a linear combination or a choice.
    impure: usize,
    /// Whether it pauses before every application.
    pub(in crate::eval) is_single_stepping: bool,
    /// Whether it last halted for a pause, so that the application in focus has had one.
    is_paused: bool,
    /// The next link of the numeral that is being applied, which it does not halt for. A stale one
    /// costs only a look-up.
    link: Datum,
    /// Applications so far.
    pub(in crate::eval) steps: u64,
}

impl<'t, S: Scalar> Machine<'t, S> {
    pub(in crate::eval) fn new(
        system: System,
        patterns: &'t Patterns<S>,
        meter: &'t Meter<'t>,
    ) -> Self {
        Self {
            system,
            meter,
            data: Data::new(patterns),
            heap: Heap::new(),
            stack: Vec::new(),
            floor: 0,
            held: Vec::new(),
            join: None,
            clock: 0,
            impure: 0,
            is_single_stepping: false,
            is_paused: false,
            link: Datum::NONE,
            steps: 0,
        }
    }

    pub(in crate::eval) fn run(&mut self, focus: Closure<'t, S>) -> Result<Halt<'t, S>> {
        // A thunk that has met a sum may have another value each time it is forced.
        self.impure = self.stack.len();
        self.resume(focus)
    }

    /// Goes on after a halt that was no fork.
    pub(in crate::eval) fn resume(&mut self, focus: Closure<'t, S>) -> Result<Halt<'t, S>> {
        let (halt, steps) = match self.system {
            System::Alg => self.steps_from::<true>(focus),
            _ => self.steps_from::<false>(focus),
        };
        self.is_paused = matches!(halt, Halt::Pause(_));
        self.steps += steps;
        self.meter.spend(steps)?;
        Ok(halt)
    }

    fn steps_from<const BY_NAME: bool>(&mut self, focus: Closure<'t, S>) -> (Halt<'t, S>, u64) {
        let Closure { mut code, mut env, .. } = self.entered::<BY_NAME>(focus);
        let allowance =
            if self.is_single_stepping { self.is_paused.into() } else { self.meter.allowance() };
        let mut steps = 0;
        let halt = 'steps: loop {
            let (mut function, argument) = 'call: {
                let value = match code.kind() {
                    Kind::App(..) if steps == allowance => {
                        break 'steps Halt::Pause(Closure::new(code, env));
                    }
                    Kind::App(function, argument) => {
                        let argument = self.close::<BY_NAME>(argument, env);
                        steps += 1;
                        // A call whose two sides are ready need not go by way of the stack.
                        if BY_NAME || argument.code.is_base_value() {
                            match function.kind() {
                                Kind::Lam(..) => {
                                    break 'call (Closure::new(function, env), argument);
                                }
                                Kind::Var(Var::Bound(index)) => {
                                    let bound = self.look_up(env, *index);
                                    if !BY_NAME || matches!(bound.code.kind(), Kind::Lam(..)) {
                                        break 'call (bound, argument);
                                    }
                                }
                                _ => {}
                            }
                        }
                        self.push_argument(argument);
                        code = function;
                        continue 'steps;
                    }
                    Kind::Var(Var::Bound(index)) if BY_NAME => {
                        Closure { code, env, .. } = self.entered::<true>(self.look_up(env, *index));
                        continue 'steps;
                    }
                    Kind::Var(Var::Bound(index)) => self.look_up(env, *index),
                    Kind::Lam(..) | Kind::Var(Var::Free(_)) => Closure::new(code, env),
                    Kind::Var(Var::Hole(_)) if !self.data[Datum(env)].is_base_value => {
                        let Some(unfolded) = self.unfold(Datum(env)) else {
                            break 'steps Halt::Force(Datum(env));
                        };
                        Closure { code, env, .. } = unfolded;
                        continue 'steps;
                    }
                    Kind::Var(Var::Hole(_)) => Closure::of_datum(code, Datum(env)),
                    Kind::Zero | Kind::Scale(..) | Kind::Sum(..) => {
                        break 'steps Halt::Combination(Closure::new(code, env));
                    }
                };
                let Some((next, other)) = self.pop() else {
                    break 'steps Halt::Value(value.copied());
                };
                match next {
                    Next::ApplyItTo { since } if !BY_NAME && !self.is_base_value(other) => {
                        self.stack
                            .push((Next::PassItTo { since, until: self.clock }, value.copied()));
                        (code, env) = (other.code, other.env);
                    }
                    Next::ApplyItTo { .. } => break 'call (value, other),
                    Next::PassItTo { .. } => break 'call (other, value),
                    Next::Discard { .. } => break 'steps Halt::Null,
                    Next::Return => unreachable!("in CPS no value is returned"),
                    Next::UpdateThunk => {
                        if self.stack.len() >= self.impure {
                            self.heap.update(other.thunk, value.copied());
                        }
                        self.impure = self.impure.min(self.stack.len());
                        (code, env) = (value.code, value.env);
                    }
                }
                continue 'steps;
            };
            if self.join.is_some_and(|join| self.is_at_floor() && function.is(self.held[join])) {
                break Halt::Joined(argument.copied());
            }
            if let Some(datum) = function.datum() {
                if self.begins_numeral(datum) {
                    break Halt::Numeral(datum, argument.copied());
                }
                let Some(unfolded) = self.unfold(datum) else {
                    break Halt::Split(datum, argument.copied());
                };
                function = unfolded.copied();
            }
            let Kind::Lam(_, body) = function.code.kind() else {
                break Halt::Stuck(function.copied(), argument.copied());
            };
            (code, env) = (body, self.heap.bind(function.env, argument));
        };
        (halt, steps)
    }

    /// By name, the value of a thunk if it is known. If not, a frame will note it.
    #[inline]
    fn entered<const BY_NAME: bool>(&mut self, mut closure: Closure<'t, S>) -> Closure<'t, S> {
        if BY_NAME && closure.is_delayed() {
            closure = self.heap.closure(closure.thunk);
            if closure.is_delayed() {
                self.impure = self.impure.min(self.stack.len());
                self.stack.push((Next::UpdateThunk, closure));
            }
        }
        closure
    }

    #[inline]
    pub(super) fn is_base_value(&self, closure: Closure<'t, S>) -> bool {
        closure.datum().map_or(closure.code.is_base_value(), |datum| self.data[datum].is_base_value)
    }

    #[inline]
    pub(in crate::eval) fn is_at_floor(&self) -> bool {
        self.stack.len() == self.floor
    }

    #[inline]
    pub(in crate::eval) fn pop(&mut self) -> Option<(Next, Closure<'t, S>)> {
        let (next, side) =
            self.stack[self.floor..].last().map(|(next, side)| (*next, side.copied()))?;
        self.stack.truncate(self.stack.len() - 1);
        Some((next, side))
    }

    /// Makes the next value the function of `argument`.
    #[inline(always)]
    pub(in crate::eval) fn push_argument(&mut self, argument: Closure<'t, S>) {
        self.stack.push((Next::ApplyItTo { since: self.clock }, argument.copied()));
    }

    #[inline(always)]
    pub(super) fn look_up(&self, env: heap::Ref, index: u32) -> Closure<'t, S> {
        match self.heap.find(env, index) {
            Binding::Cell(cell) => self.heap.closure(cell),
            Binding::Slot(datum, index) => self.load(self.slot(datum, index)),
        }
    }

    #[inline(never)]
    fn slot(&self, datum: Datum, index: u32) -> Datum {
        self.data.slot(datum, index)
    }

    #[inline]
    pub(in crate::eval) fn load(&self, datum: Datum) -> Closure<'t, S> {
        Closure::of_datum(self.data.hole, datum)
    }

    /// Lets the machine apply `numeral` and its links without a halt.
    pub(in crate::eval) fn pass_along(&mut self, numeral: Datum) {
        self.link = self.data.resolve(numeral);
    }

    /// Whether applying `function` is the first step along a long numeral.
    #[inline(never)]
    fn begins_numeral(&mut self, function: Datum) -> bool {
        let function = self.data.resolve(function);
        let is_long = self.data.is_long_numeral(function);
        if is_long && function == self.link {
            self.link = self.data[function].parts[0];
            return false;
        }
        is_long && matches!(self.stack.last(), Some((Next::ApplyItTo { .. }, _)))
    }

    /// The code and environment of `datum`, if it is a closure on this path.
    #[inline(never)]
    pub(super) fn unfold(&mut self, datum: Datum) -> Option<Closure<'t, S>> {
        if self.data.index_of(datum).is_some() {
            self.impure = self.stack.len();
        }
        let datum = self.data.resolve(datum);
        let Form::Closure(layout) = self.data[datum].form else { return None };
        let code = self.data.code(layout);
        let env = if code.reach() == 0 { EMPTY } else { self.heap.bind_slots(self.load(datum)) };
        Some(Closure::new(code, env))
    }

    /// The same for any closure.
    pub(super) fn unfolded(&mut self, closure: Closure<'t, S>) -> Option<Closure<'t, S>> {
        closure.datum().map_or(Some(closure), |datum| self.unfold(datum))
    }

    /// A variable is looked up now, so that passing it on builds no chain of closures.
    #[inline(always)]
    pub(super) fn close<const BY_NAME: bool>(
        &mut self,
        code: &'t Term<S>,
        env: heap::Ref,
    ) -> Closure<'t, S> {
        match code.kind() {
            Kind::Var(Var::Bound(index)) => self.look_up(env, *index),
            Kind::App(..) if BY_NAME => self.heap.delay(Closure::new(code, env)),
            _ => Closure::new(code, env),
        }
    }
}
