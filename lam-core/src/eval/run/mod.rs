//! One symbolic run of the machine.
//!
//! The machine's state, with the factors in the ledger, stands for a linear combination:
//!
//! ```text
//! Σ over assignments of the indices   (product of the factors) · (the state under the assignment)
//! ```
//!
//! Every step keeps that sum equal to a term that the rules can reach. A sum in the program makes an
//! index and a choice on it. To apply a choice, the run [splits](split): it runs each option, and
//! merges what they end with. So `let a = |+⟩ in let b = |+⟩ in M` runs `M` once, with two choices
//! and two factors, and not four times.
//!
//! The run also follows paths that have weight zero. Those must not diverge or stick: see [`watch`].

mod columns;
mod recall;
mod split;
mod watch;

use recall::Recall;
use watch::Watch;

use super::EvalError;
use super::data::Patterns;
use super::index::{Index, Indices};
use super::listing::Listed;
use super::machine::{Closure, EMPTY, Halt, Machine, Next, Readback};
use super::meter::{Meter, Price, Result};
use super::superposition::{Multiplied, Superposition};
use super::template::Template;
use super::tensor::{Factor, Ledger, factors_of};
use crate::rewrite::System;
use crate::scalar::Scalar;
use crate::term::Term;

/// How a path ends.
#[derive(Clone, Copy)]
enum End<T> {
    Value(T),
    /// In a tail call of the split's join, with this argument.
    Call(T),
    /// In `0`.
    Null,
    /// In a stuck term, which has been set aside with all its frames.
    Aside,
}

/// Why the run leaves the path that it is on.
enum Exit<S> {
    Error(Box<EvalError>),
    /// The plain evaluator has the result.
    Listed(Listed<S>),
    /// The option at this depth of the path has weight zero.
    Null(usize),
}

impl<S> From<Box<EvalError>> for Exit<S> {
    fn from(error: Box<EvalError>) -> Self {
        Self::Error(error)
    }
}

type Step<'t, S> = Result<End<Closure<'t, S>>, Exit<S>>;

/// An option that is being run.
struct Turn {
    index: Index,
    /// The length of the ledger when it began.
    start: usize,
    /// The machine's steps when it began.
    began: u64,
}

/// An earlier result. Behind `dyn`, reading one is compiled only for programs that apply one.
pub(crate) trait Argument<S> {
    /// As a template and a factor, on fresh indices. `None` if it is the null vector.
    fn factored(&self, indices: &mut Indices, meter: &Meter) -> Result<Option<Factored<S>>>;

    /// As one term, unless it has more than `summands`.
    fn listed(&self, summands: u64) -> Option<Term<S>>;
}

pub(crate) struct Factored<S>(pub(super) Template<S>, pub(super) Factor<S>);

/// What a run is given.
pub(super) struct Job<'t, S: Scalar> {
    pub(super) system: System,
    pub(super) term: &'t Term<S>,
    /// An earlier result that `term` is applied to.
    pub(super) argument: Option<&'t dyn Argument<S>>,
    /// Whether factors may be multiplied out before the end, to save memory.
    pub(super) is_eager: bool,
}

impl<S: Scalar> Job<'_, S> {
    /// The job as one term, unless listing its argument would take more than `fuel`.
    fn as_term(&self, fuel: u64) -> Result<Term<S>> {
        let Some(argument) = self.argument else { return Ok(self.term.clone()) };
        let listed = argument.listed(fuel / Price::NODE.fuel).ok_or(EvalError::TooLarge)?;
        Ok(Term::app(self.term.clone(), listed))
    }
}

/// What a run leaves: the sum of these two.
pub(super) struct Outcome<S: Scalar> {
    pub(super) values: Option<Superposition<S>>,
    pub(super) finished: Vec<Multiplied<S>>,
}

struct Run<'t, S: Scalar> {
    job: &'t Job<'t, S>,
    meter: &'t Meter<'t>,
    machine: Machine<'t, S>,
    ledger: Ledger<S>,
    path: Vec<Turn>,
    /// The options run so far.
    turns: usize,
    watch: Watch,
    recall: Recall<S>,
    /// The stuck summands.
    aside: Vec<Multiplied<S>>,
    /// The term that the run itself, and not just an option, is stuck at.
    last: Option<Template<S>>,
}

pub(super) fn run<S: Scalar>(job: &Job<S>, meter: &Meter) -> Result<Outcome<S>> {
    if !job.term.is_finite() {
        return Err(EvalError::NotFinite.into());
    }
    let patterns = Patterns::new();
    let mut run = Run {
        job,
        meter,
        machine: Machine::new(job.system, &patterns, meter),
        ledger: Ledger::new(),
        path: Vec::new(),
        turns: 0,
        watch: Watch::new(job.term, meter),
        recall: Recall::new(),
        aside: Vec::new(),
        last: None,
    };
    meter.scope(|| match run.all(&patterns) {
        Ok(End::Value(value)) => run.finish(Some(value)),
        Ok(_) | Err(Exit::Null(_)) => run.finish(None),
        Err(Exit::Listed(all)) => {
            Ok(Outcome { values: None, finished: vec![Multiplied::of_summands(&all)] })
        }
        Err(Exit::Error(error)) => Err(error),
    })
}

impl<'t, S: Scalar> Run<'t, S> {
    fn all(&mut self, patterns: &'t Patterns<S>) -> Step<'t, S> {
        if let Some(argument) = self.job.argument {
            let argument = match argument.factored(&mut self.machine.data.indices, self.meter)? {
                None => Closure::new(patterns.alloc(Term::zero()), EMPTY),
                Some(Factored(template, factor)) => {
                    self.ledger.push(factor, self.meter);
                    self.machine.import(template, patterns)?
                }
            };
            self.set_clock();
            self.machine.push_argument(argument);
        }
        self.follow(Closure::new(self.job.term, EMPTY))
    }

    fn finish(mut self, value: Option<Closure<'t, S>>) -> Result<Outcome<S>> {
        if let Some(value) = value {
            self.meter.reserve(self.machine.bytes());
            let mut readback = Readback::new(&self.machine);
            let term = readback.closure(value)?;
            self.last = Some(readback.template(term));
        }
        let factors = factors_of(self.ledger.take(0, self.meter));
        let lineage = self.machine.data.indices;
        let values = self.last.map(|template| Superposition { template, factors, lineage });
        Ok(Outcome { values, finished: self.aside })
    }

    /// Frames are stamped with the length of the ledger.
    fn set_clock(&mut self) {
        self.machine.clock = self.ledger.len() as u32;
    }

    /// Runs the machine from `focus` until its stack is down to the floor.
    fn follow(&mut self, mut focus: Closure<'t, S>) -> Step<'t, S> {
        let mut is_paused = false;
        loop {
            self.set_clock();
            let halt = match std::mem::take(&mut is_paused) {
                true => self.machine.resume(focus)?,
                false => self.machine.run(focus)?,
            };
            let mut end = match halt {
                Halt::Value(value) => return Ok(End::Value(value)),
                Halt::Joined(argument) => End::Call(argument),
                Halt::Combination(combination) => self.sum(combination)?,
                Halt::Split(choice, argument) => self.apply(choice, Some(argument))?,
                Halt::Force(choice) => self.apply(choice, None)?,
                Halt::Stuck(variable, argument) => self.stuck(variable, argument)?,
                Halt::Null => End::Null,
                Halt::Pause(focus) => {
                    is_paused = true;
                    End::Value(focus)
                }
            };
            if let End::Value(next) = end {
                end = self.look_around(next, is_paused)?;
            }
            focus = match end {
                End::Value(next) => next,
                End::Call(_) => return Ok(end),
                End::Null => match self.next_operand() {
                    Some(operand) => operand,
                    None => return Ok(End::Null),
                },
                End::Aside => {
                    self.machine.stack.truncate(self.machine.floor);
                    return Ok(End::Aside);
                }
            };
        }
    }

    /// Passes `0` through the frames, up to one that λlin does not let it through: `0 N` is `0` only
    /// once `N` is a value. Returns that `N`.
    fn next_operand(&mut self) -> Option<Closure<'t, S>> {
        loop {
            let (next, side) = self.machine.pop()?;
            if let Next::ApplyItTo { since } = next
                && !self.job.system.is_left_linear_on(side.code)
            {
                let until = self.ledger.len() as u32;
                let nothing = Closure::new(self.job.term, EMPTY);
                self.machine.stack.push((Next::Discard { since, until }, nothing));
                return Some(side);
            }
        }
    }
}
