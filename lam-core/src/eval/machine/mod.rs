//! A closure machine for code in which no linear combination is in play.
//!
//! By value it is the CEK machine, and by name the lazy Krivine machine. It halts at a value, a
//! variable in function position or a linear combination, and reads its state back as terms.

mod heap;
mod readback;

use heap::{Closure, EMPTY, Heap, Ref};
use readback::Readback;

use super::meter::Result;
use super::vector::Store;
use crate::rewrite::System;
use crate::scalar::Scalar;
use crate::term::{Kind, Term, Var};

/// An application that waits for one of its sides.
#[derive(Clone)]
pub(super) enum Frame<T> {
    /// `□ N`
    Argument(T),
    /// `V □`
    Function(T),
}

/// The term reached, as a focus inside frames. The innermost frame is first.
pub(super) struct Halt<S> {
    pub(super) focus: Term<S>,
    pub(super) frames: Vec<Frame<Term<S>>>,
}

pub(super) fn run<S: Scalar>(
    system: System,
    term: &Term<S>,
    store: &mut Store<S>,
) -> Result<Halt<S>> {
    let mut machine = Machine { heap: Heap::new(), stack: Vec::new() };
    let focus = match system {
        System::Alg => machine.run::<true>(term, store)?,
        _ => machine.run::<false>(term, store)?,
    };
    let held = machine.bytes();
    store.meter.stack += held;
    let halt = machine.read_back(focus, store);
    store.meter.stack -= held;
    halt
}

/// What to do with the next value. Each holds the closure that it needs.
#[derive(Clone, Copy, PartialEq)]
enum Next {
    ApplyItTo,
    PassItTo,
    UpdateThunk,
}

struct Machine<'t, S> {
    heap: Heap<'t, S>,
    stack: Vec<(Next, Closure<'t, S>)>,
}

impl<'t, S: Scalar> Machine<'t, S> {
    fn run<const BY_NAME: bool>(
        &mut self,
        term: &'t Term<S>,
        store: &mut Store<S>,
    ) -> Result<Closure<'t, S>> {
        let (mut code, mut env) = (term, EMPTY);
        let mut allowance = store.meter.allowance();
        let mut steps = 0;
        loop {
            match code.kind() {
                Kind::App(function, argument) => {
                    let argument = self.close::<BY_NAME>(argument, env);
                    self.stack.push((Next::ApplyItTo, argument));
                    code = function;
                    steps += 1;
                    if steps == allowance {
                        env = self.checkpoint(steps, env, store)?;
                        (allowance, steps) = (store.meter.allowance(), 0);
                    }
                }
                Kind::Var(Var::Bound(index)) => {
                    let mut bound = self.heap.look_up(env, *index);
                    if BY_NAME && bound.thunk != EMPTY {
                        bound = self.heap.force(bound.thunk);
                        self.stack
                            .extend((bound.thunk != EMPTY).then_some((Next::UpdateThunk, bound)));
                    }
                    (code, env) = (bound.code, bound.env);
                }
                Kind::Lam(..) | Kind::Var(_) => {
                    let value = Closure::new(code, env);
                    let Some((next, other)) = self.stack.pop() else { break };
                    let (function, argument) = match next {
                        Next::UpdateThunk => {
                            self.heap.update(other.thunk, value);
                            continue;
                        }
                        Next::PassItTo => (other, value),
                        Next::ApplyItTo => (value, other),
                    };
                    let Kind::Lam(_, body) = function.code.kind() else {
                        self.stack.push((next, other));
                        break;
                    };
                    if BY_NAME || argument.code.is_base_value() {
                        (code, env) = (body, self.heap.bind(function.env, argument));
                    } else {
                        self.stack.push((Next::PassItTo, function));
                        (code, env) = (argument.code, argument.env);
                    }
                }
                Kind::Zero | Kind::Scale(..) | Kind::Sum(..) => break,
            }
        }
        store.meter.spend(steps)?;
        Ok(Closure::new(code, env))
    }

    /// A variable is looked up now, so that passing it on builds no chain of closures.
    #[inline]
    fn close<const BY_NAME: bool>(&mut self, code: &'t Term<S>, env: Ref) -> Closure<'t, S> {
        match code.kind() {
            Kind::Var(Var::Bound(index)) => self.heap.look_up(env, *index),
            Kind::App(..) if BY_NAME => self.heap.delay(Closure::new(code, env)),
            _ => Closure::new(code, env),
        }
    }

    /// Accounts for `steps`, collects garbage if it is due, and returns where `env` is now.
    #[cold]
    fn checkpoint(&mut self, steps: u64, mut env: Ref, store: &mut Store<S>) -> Result<Ref> {
        store.meter.spend(steps)?;
        // A collection holds two heaps at once.
        store.meter.require(2 * self.bytes())?;
        if self.heap.is_full() {
            let roots = self
                .stack
                .iter_mut()
                .flat_map(|(_, closure)| [&mut closure.env, &mut closure.thunk]);
            self.heap.collect(roots.chain([&mut env]));
        }
        Ok(env)
    }

    fn bytes(&self) -> usize {
        self.heap.bytes() + size_of_val(self.stack.as_slice())
    }

    fn read_back(&self, focus: Closure<'t, S>, store: &mut Store<S>) -> Result<Halt<S>> {
        let mut readback = Readback::new(&self.heap, store);
        let focus = readback.closure(focus)?;
        let frames = self.stack.iter().rev().filter_map(|&(next, closure)| match next {
            Next::ApplyItTo => Some(readback.closure(closure).map(Frame::Argument)),
            Next::PassItTo => Some(readback.closure(closure).map(Frame::Function)),
            Next::UpdateThunk => None,
        });
        Ok(Halt { focus, frames: frames.collect::<Result<_>>()? })
    }
}
