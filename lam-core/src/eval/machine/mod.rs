//! A closure machine. It does every β-step, and no arithmetic.
//!
//! By value it is the CEK machine, and by name the lazy Krivine machine. It runs on the terms as
//! they are, and halts at whatever needs a decision: see [`Halt`]. So code without linear
//! combinations pays for nothing else.
//!
//! On `(λx. x y) (a + b)` by value, it pushes the frame `(λx. x y) □` and halts at the sum. Its
//! driver then gives it a value to go on with.

mod heap;
mod readback;
mod reify;
mod summands;

use heap::{Binding, Heap};
pub(super) use heap::{Closure, EMPTY};
pub(super) use readback::Readback;
use smallvec::SmallVec;
pub(super) use summands::Summands;

use super::data::{Data, Datum, Form, Patterns, Projection};
use super::meter::{Meter, Result};
use crate::rewrite::System;
use crate::scalar::Scalar;
use crate::term::{Kind, Term, Var};

/// What to do with the next value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Next {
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
    UpdateThunk,
}

/// Why the machine has stopped.
pub(super) enum Halt<'t, S> {
    /// No frame is left for this base value.
    Value(Closure<'t, S>),
    /// The focus is `0`, `α.M` or `M + N`.
    Combination(Closure<'t, S>),
    /// A value has met the frame `0 □`.
    Null,
    /// No frame is left, and the function that is called with this argument is the
    /// [join](Machine::join).
    Joined(Closure<'t, S>),
    /// A choice is applied to an argument.
    Split(Datum, Closure<'t, S>),
    /// By name, the focus is a choice among unevaluated arguments.
    Force(Datum),
    /// A free variable is applied to an argument.
    Stuck(Closure<'t, S>, Closure<'t, S>),
    /// It has run for a while, and can go on from this focus.
    Pause(Closure<'t, S>),
}

pub(super) struct Machine<'t, S: Scalar> {
    pub(super) system: System,
    pub(super) meter: &'t Meter<'t>,
    pub(super) data: Data<'t, S>,
    heap: Heap<'t, S>,
    pub(super) stack: Vec<(Next, Closure<'t, S>)>,
    /// The frames below this height are not for the machine to pop.
    pub(super) floor: usize,
    /// Closures that the driver needs later. The collector keeps them up to date.
    pub(super) held: Vec<Closure<'t, S>>,
    /// The place in `held` of a function whose tail call halts the machine.
    pub(super) join: Option<usize>,
    /// The driver's measure of time, which frames are stamped with.
    pub(super) clock: u32,
    /// The frames below this height have waited through a linear combination or a choice.
    impure: usize,
    /// Applications so far.
    pub(super) steps: u64,
}

impl<'t, S: Scalar> Machine<'t, S> {
    pub(super) fn new(system: System, patterns: &'t Patterns<S>, meter: &'t Meter<'t>) -> Self {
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
            steps: 0,
        }
    }

    pub(super) fn run(&mut self, focus: Closure<'t, S>) -> Result<Halt<'t, S>> {
        // A thunk that has met a sum may have another value each time it is forced.
        self.impure = self.stack.len();
        self.resume(focus)
    }

    /// Goes on after a [`Halt::Pause`].
    pub(super) fn resume(&mut self, focus: Closure<'t, S>) -> Result<Halt<'t, S>> {
        let (halt, steps) = match self.system {
            System::Alg => self.steps_from::<true>(focus),
            _ => self.steps_from::<false>(focus),
        };
        self.steps += steps;
        self.meter.spend(steps)?;
        Ok(halt)
    }

    fn steps_from<const BY_NAME: bool>(&mut self, focus: Closure<'t, S>) -> (Halt<'t, S>, u64) {
        let Closure { mut code, mut env, .. } = self.entered::<BY_NAME>(focus);
        let (allowance, mut steps) = (self.meter.allowance(), 0);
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
                    Kind::Var(Var::Hole(_)) if BY_NAME && !self.data[Datum(env)].is_base_value => {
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
                    Next::ApplyItTo { since } if !BY_NAME && !other.code.is_base_value() => {
                        self.stack
                            .push((Next::PassItTo { since, until: self.clock }, value.copied()));
                        (code, env) = (other.code, other.env);
                    }
                    Next::ApplyItTo { .. } => break 'call (value, other),
                    Next::PassItTo { .. } => break 'call (other, value),
                    Next::Discard { .. } => break 'steps Halt::Null,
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
    fn is_at_floor(&self) -> bool {
        self.stack.len() == self.floor
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<(Next, Closure<'t, S>)> {
        let (next, side) =
            self.stack[self.floor..].last().map(|(next, side)| (*next, side.copied()))?;
        self.stack.truncate(self.stack.len() - 1);
        Some((next, side))
    }

    /// Makes the next value the function of `argument`.
    #[inline(always)]
    pub(super) fn push_argument(&mut self, argument: Closure<'t, S>) {
        self.stack.push((Next::ApplyItTo { since: self.clock }, argument.copied()));
    }

    /// If each option of `choice` just returns one of `first` and the arguments that are waiting
    /// after it, pops those and says which.
    pub(super) fn selected(
        &mut self,
        choice: Datum,
        first: Closure<'t, S>,
    ) -> Option<SmallVec<[Option<Closure<'t, S>>; 4]>> {
        let mut options =
            self.data[choice].parts.iter().map(|&option| self.data[option].projection);
        let arity = options.clone().next()??.arity;
        let rest =
            self.stack.len().checked_sub(usize::from(arity) - 1).filter(|&at| at >= self.floor)?;
        let is_ready = |frame: &(Next, Closure<'t, S>)| self.ready_argument(frame).is_some();
        if !self.stack[rest..].iter().all(is_ready)
            || !options.clone().all(|option| option.is_some_and(|own| own.arity == arity))
        {
            return None;
        }
        let pick = |option: Option<Projection>| {
            Some(
                self.stack
                    .get(rest + usize::from(option?.from_last))
                    .map_or(first, |frame| frame.1),
            )
        };
        let selected = options.by_ref().map(pick).collect();
        self.stack.truncate(rest);
        Some(selected)
    }

    /// The argument of the top frame, if it is ready for β.
    fn waiting_argument(&self) -> Option<Closure<'t, S>> {
        self.ready_argument(self.stack[self.floor..].last()?)
    }

    pub(super) fn pop_ready_argument(&mut self) -> Option<Closure<'t, S>> {
        let argument = self.waiting_argument()?;
        self.stack.pop().map(|_| argument)
    }

    /// The argument of a frame `□ N`, if it is ready for β.
    fn ready_argument(&self, &(next, argument): &(Next, Closure<'t, S>)) -> Option<Closure<'t, S>> {
        let is_ready = self.system == System::Alg || argument.code.is_base_value();
        (matches!(next, Next::ApplyItTo { .. }) && is_ready).then_some(argument)
    }

    /// Drops the notes of thunks on top of the stack, so that they hide no tail call.
    pub(super) fn forget_thunks(&mut self) {
        while !self.is_at_floor() && matches!(self.stack.last(), Some((Next::UpdateThunk, _))) {
            self.stack.pop();
        }
    }

    #[inline(always)]
    fn look_up(&self, env: heap::Ref, index: u32) -> Closure<'t, S> {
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
    pub(super) fn load(&self, datum: Datum) -> Closure<'t, S> {
        Closure::of_datum(self.data.hole, datum)
    }

    /// The code and environment of `datum`, unless it is a choice whose option is not known.
    #[inline(never)]
    fn unfold(&mut self, datum: Datum) -> Option<Closure<'t, S>> {
        if self.data.index_of(datum).is_some() {
            self.impure = self.stack.len();
        }
        let datum = self.data.resolve(datum);
        let Form::Closure(layout) = self.data[datum].form else { return None };
        let code = self.data.code(layout);
        let env = if code.reach() == 0 { EMPTY } else { self.heap.bind_slots(self.load(datum)) };
        Some(Closure::new(code, env))
    }

    /// A variable is looked up now, so that passing it on builds no chain of closures.
    #[inline(always)]
    fn close<const BY_NAME: bool>(&mut self, code: &'t Term<S>, env: heap::Ref) -> Closure<'t, S> {
        match code.kind() {
            Kind::Var(Var::Bound(index)) => self.look_up(env, *index),
            Kind::App(..) if BY_NAME => self.heap.delay(Closure::new(code, env)),
            _ => Closure::new(code, env),
        }
    }

    /// Collects cells if that is due, and returns where `focus` is now.
    pub(super) fn tidy(&mut self, focus: Closure<'t, S>) -> Result<Closure<'t, S>> {
        // A collection holds two heaps at once.
        self.meter.require(self.bytes() + self.heap.bytes())?;
        Ok(if self.heap.is_full() { self.collect_cells(focus) } else { focus })
    }

    fn collect_cells(&mut self, mut focus: Closure<'t, S>) -> Closure<'t, S> {
        let frames = self.stack.iter_mut().map(|(_, closure)| closure);
        self.heap.collect(frames.chain(&mut self.held).chain([&mut focus]));
        focus
    }

    /// Collects cells and data, and returns where `focus` is now.
    pub(super) fn collect(&mut self, focus: Closure<'t, S>) -> Closure<'t, S> {
        let focus = self.collect_cells(focus);
        let mut roots: Vec<Datum> = self.heap.data().collect();
        roots.extend(focus.datum());
        self.stack.iter().for_each(|(_, closure)| roots.extend(closure.datum()));
        self.held.iter().for_each(|closure| roots.extend(closure.datum()));
        self.data.collect(&roots);
        focus
    }

    pub(super) fn cells(&self) -> usize {
        self.heap.len()
    }

    pub(super) fn bytes(&self) -> usize {
        let stacks = size_of_val(self.stack.as_slice()) + size_of_val(self.held.as_slice());
        self.heap.bytes() + 2 * stacks + self.data.bytes()
    }
}
