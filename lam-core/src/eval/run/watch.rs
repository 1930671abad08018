//! What the run does besides stepping, so that it ends wherever the rules do.
//!
//! - **Null paths.** The machine runs options that have cancelled, and pairs of options that never
//!   occur together. When a path sticks, or outruns a budget that doubles, the factors are
//!   multiplied out, and the path is dropped if they are zero.
//! - **Stuck terms.** One is set aside as a finished summand, if its frames distribute.
//! - **Repeated calls.** The [plain evaluator](crate::eval::listing) gets a share of the fuel.
//! - **Memory.** The ledger is condensed, and data are collected.
//!
//! In λlin, `M N` distributes over `M` only once `N` is a value. So the factors made in `M` say
//! nothing about whether `N` is reached, and two copies of `M N` that an outer sum has made cannot
//! cancel inside `M`. Such a frame is a *barrier*.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::{End, Exit, Run, Step};
use crate::eval::EvalError;
use crate::eval::index::Index;
use crate::eval::listing::{Frame, Listing};
use crate::eval::machine::{Closure, Next, Readback};
use crate::eval::meter::{Meter, Result};
use crate::eval::superposition::multiplied;
use crate::eval::tensor::{Goal, contract};
use crate::rewrite::System;
use crate::scalar::Scalar;
use crate::term::Term;

/// The steps that a path may take before it is first suspected of being null.
const PATIENCE: u64 = 1 << 13;

/// The plain evaluator gets one part in so many of the work done.
const SHARE: u64 = 8;

/// The work on choices before the plain evaluator first tries, and how much more for each node of
/// the term. A program without loops stays below that.
const RACE_START: u64 = 1 << 16;
const RACE_START_A_NODE: u64 = 64;

/// Factors and data to make before they are condensed or collected, at most.
const BATCH: usize = 1 << 16;

/// With little memory, a batch has one item for so many bytes of it.
const BYTES_AN_ITEM: usize = 1 << 12;

pub(super) struct Watch {
    patience: u64,
    /// The machine's steps at the last test for a null path, and at the last choice.
    tested: u64,
    chosen: u64,
    /// Fuel that was not spent on choices, besides the machine's steps.
    other_fuel: u64,
    next_race: u64,
    batch: usize,
    next_condensing: usize,
    next_collection: usize,
}

impl Watch {
    pub(super) fn new<S>(term: &Term<S>, meter: &Meter) -> Self {
        let batch = BATCH.min(meter.memory() / BYTES_AN_ITEM);
        Self {
            patience: PATIENCE,
            tested: 0,
            chosen: 0,
            other_fuel: meter.spent(),
            next_race: RACE_START + RACE_START_A_NODE * term.size().min(1 << 17),
            batch,
            next_condensing: batch,
            next_collection: batch,
        }
    }
}

impl<'t, S: Scalar> Run<'t, S> {
    /// Does what is due before the machine goes on from `focus`.
    pub(super) fn look_around(&mut self, focus: Closure<'t, S>, is_paused: bool) -> Step<'t, S> {
        let mut focus = self.machine.tidy(focus)?;
        if self.ledger.len() > self.watch.next_condensing {
            self.aside_from_choices(|run| run.condense(focus))?;
        }
        if self.machine.data.len() > self.watch.next_collection {
            self.meter.spend(self.machine.data.len() as u64)?;
            focus = self.machine.collect(focus);
            self.recall.forget();
            self.watch.next_collection =
                self.watch.batch + 2 * self.machine.data.len() + self.machine.cells();
        }
        let steps = self.machine.steps;
        let work = self.meter.spent().saturating_sub(steps + self.watch.other_fuel);
        if work > self.watch.next_race {
            self.watch.next_race = work.saturating_mul(4);
            self.race(self.meter.spent() / SHARE)?;
        }
        if !is_paused {
            self.watch.chosen = steps;
        }
        let began = self.path.first().map_or(self.watch.chosen, |turn| turn.began);
        let patience = self.watch.patience;
        if self.ledger.len() > 0 && steps - began.max(self.watch.tested) > patience {
            (self.watch.tested, self.watch.patience) = (steps, 4 * patience);
            if self.drop_if_null(&[focus], patience)? {
                return Ok(End::Null);
            }
            self.race(patience / SHARE)?;
        }
        Ok(End::Value(focus))
    }

    fn aside_from_choices<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.meter.spent();
        self.recall.disturb();
        let result = work(self);
        self.watch.other_fuel += self.meter.spent() - before;
        result
    }

    /// Lets the plain evaluator try with `fuel`. If it succeeds, the run is over.
    fn race(&mut self, fuel: u64) -> Result<(), Exit<S>> {
        let (job, meter) = (self.job, self.meter);
        let attempt = || Listing::new(job.system, meter).evaluate(&job.as_term(fuel)?);
        let listed = self.aside_from_choices(|_| meter.attempt(fuel, attempt));
        match listed {
            Ok(Some(summands)) => Err(Exit::Listed(summands)),
            Err(error) if *error != EvalError::TooLarge => Err(error.into()),
            _ => Ok(()),
        }
    }

    /// The free variable `function` has met `argument`.
    pub(super) fn stuck(
        &mut self,
        function: Closure<'t, S>,
        argument: Closure<'t, S>,
    ) -> Step<'t, S> {
        self.recall.disturb();
        let has_met_barrier = |(next, _): &(Next, _)| matches!(next, Next::Discard { .. });
        if self.barriers().next().is_some() || self.machine.stack.iter().any(has_met_barrier) {
            if self
                .drop_if_null(&[function, argument], self.watch.patience.max(self.meter.spent()))?
            {
                return Ok(End::Null);
            }
            let term = self.job.as_term(u64::MAX)?;
            return Err(Exit::Listed(Listing::new(self.job.system, self.meter).evaluate(&term)?));
        }
        let (machine, meter) = (&self.machine, self.meter);
        let mut readback = Readback::new(machine);
        let call = Term::app(readback.closure(function)?, readback.closure(argument)?);
        let frames = Frame::all(machine, &mut readback)?;
        meter.spend(frames.len() as u64)?;
        let template =
            readback.template(frames.iter().fold(call, |inner, frame| frame.plug(inner)));

        if self.path.is_empty() {
            self.last = Some(template);
            return Ok(End::Aside);
        }
        let (lineage, entries) = (&machine.data.indices, self.ledger.entries().iter());
        let on_path = entries.map(|entry| entry.factor.restricted(|i| lineage.known(i), meter));
        let summands = multiplied(template, on_path.collect::<Result<_>>()?, lineage, true, meter)?;
        meter.reserve(summands.factor.bytes());
        self.aside.push(summands);
        Ok(End::Aside)
    }

    /// For each barrier whose function has had weights, their places in the ledger, and whether the
    /// argument is being evaluated.
    fn barriers(&self) -> impl Iterator<Item = (Range<usize>, bool)> {
        let frames = if self.job.system == System::Lin { &self.machine.stack[..] } else { &[] };
        let barriers = frames.iter().filter_map(|&(next, side)| match next {
            Next::ApplyItTo { since } if !side.code.is_value() => {
                Some((since as usize..self.ledger.len(), false))
            }
            Next::PassItTo { since, until } | Next::Discard { since, until } => {
                Some((since as usize..until as usize, true))
            }
            _ => None,
        });
        barriers.filter(|(places, _)| !places.is_empty())
    }

    /// The indices that `roots` and the frames can reach.
    fn live(&mut self, roots: &[Closure<'t, S>]) -> Result<FxHashSet<Index>> {
        let is_needed = |next| matches!(next, Next::ApplyItTo { .. } | Next::PassItTo { .. });
        let frames = self.machine.stack.iter().filter(|(next, _)| is_needed(*next));
        let roots = frames.map(|&(_, side)| side).chain(roots.iter().copied()).collect();
        Ok(self.machine.reachable(roots)?.into_iter().collect())
    }

    /// Whether this path is found to be null within `fuel`. If an outer option is, that is dropped.
    fn drop_if_null(&mut self, roots: &[Closure<'t, S>], fuel: u64) -> Result<bool, Exit<S>> {
        let meter = self.meter;
        let search = |run: &mut Self| {
            let live = run.live(roots)?;
            if !run.is_null(run.path.len() + 1, &live)? {
                return Ok(None);
            }
            // A null option stays null inside, so the outermost one is found by halving.
            let (mut possible, mut null) = (0, run.path.len() + 1);
            while null - possible > 1 {
                let middle = possible.midpoint(null);
                *(if run.is_null(middle, &live)? { &mut null } else { &mut possible }) = middle;
            }
            Ok(Some(null - 1))
        };
        let found =
            self.aside_from_choices(|run| meter.attempt(fuel.max(PATIENCE), || search(run)));
        let Some(depth) = found?.flatten() else { return Ok(false) };
        self.watch.patience = PATIENCE.max(self.watch.patience / 8);
        if depth < self.path.len() { Err(Exit::Null(depth)) } else { Ok(true) }
    }

    /// Whether the factors are zero once the first `options` of the path are chosen. One more than
    /// the path has takes in the factors of its last option.
    fn is_null(&self, options: usize, live: &FxHashSet<Index>) -> Result<bool> {
        let end = self.path.get(options - 1).map_or(self.ledger.len(), |turn| turn.start);
        let mut is_chosen: Vec<bool> = (0..self.ledger.len()).map(|place| place < end).collect();
        let mut cuts = Vec::new();
        for (places, is_at_argument) in self.barriers() {
            cuts.push(places.start);
            if is_at_argument {
                is_chosen[places].fill(false);
            }
        }
        // Weights on two sides of a barrier are not multiplied until it is passed.
        if S::HAS_ZERO_DIVISORS && !cuts.is_empty() {
            return Ok(false);
        }
        let (lineage, meter) = (&self.machine.data.indices, self.meter);
        let (outer, inner) = self.path.split_at(options.min(self.path.len()));
        let outer: FxHashSet<Index> = outer.iter().map(|turn| turn.index).collect();
        let mut kept = self.ledger.shared(&cuts, &is_chosen);
        kept.extend(inner.iter().map(|turn| turn.index));
        meter.spend((self.ledger.len() + self.path.len() + self.machine.stack.len()) as u64)?;

        let known = |index| lineage.known(index).filter(|_| outer.contains(&index));
        let entries =
            self.ledger.entries().iter().zip(&is_chosen).filter(|(_, is_chosen)| **is_chosen);
        let factors = entries.map(|(entry, _)| entry.factor.restricted(known, meter));
        let is_kept = |index| live.contains(&index) || kept.contains(&index);
        let goal = Goal {
            is_kept: &is_kept,
            ranked: &[],
            lineage,
            may_fill_memory: false,
            progress: &|_| {},
        };
        Ok(contract(factors.collect::<Result<_>>()?, &goal, meter)?.scale.is_zero())
    }

    /// Adds up the indices that are out of reach.
    fn condense(&mut self, focus: Closure<'t, S>) -> Result<()> {
        let roots = [&self.machine.held[..], &[focus]].concat();
        let mut live = self.live(&roots)?;
        live.extend(self.path.iter().map(|turn| turn.index));
        let mut cuts = vec![self.ledger.len()];
        self.barriers().for_each(|(places, _)| cuts.extend([places.start, places.end]));
        self.path.iter().for_each(|turn| cuts.push(turn.start));
        cuts.sort_unstable();
        cuts.dedup();

        let lineage = &self.machine.data.indices;
        let places =
            self.ledger.condense(&cuts, live, self.job.is_eager.then_some(lineage), self.meter)?;
        let moved =
            |place: usize| places[cuts.partition_point(|&cut| cut < place).min(cuts.len() - 1)];
        self.path.iter_mut().for_each(|turn| turn.start = moved(turn.start));
        for (next, _) in &mut self.machine.stack {
            let moved = |clock: &mut u32| *clock = moved(*clock as usize) as u32;
            match next {
                Next::ApplyItTo { since } => moved(since),
                Next::PassItTo { since, until } | Next::Discard { since, until } => {
                    [since, until].into_iter().for_each(moved);
                }
                Next::UpdateThunk => {}
            }
        }
        self.watch.next_condensing =
            self.watch.batch + 2 * self.ledger.len() + self.machine.stack.len();
        Ok(())
    }
}
