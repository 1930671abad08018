//! Running each option of a sum or a choice, and going on once with what they end in.
//!
//! An option runs until it returns, or until it tail-calls the argument that the choice was applied
//! to. The second case is all that CPS needs, as there that argument is the continuation. Joining at
//! any call of an older function would merge the arguments of helpers, which is exponential.

use std::{mem, slice};

use smallvec::SmallVec;

use super::columns::are_columns;
use super::{End, Exit, Run, Step, Turn};
use crate::eval::data::{Column, Datum, Merge};
use crate::eval::index::Index;
use crate::eval::machine::Closure;
use crate::eval::meter::Price;
use crate::eval::tensor::{Entry, Join};
use crate::scalar::Scalar;

/// A split under way. Its closures are given by their places among those that the machine holds.
struct Split<S> {
    index: Index,
    /// The number of the first index that belongs to it.
    first: u32,
    /// The place of the first option. The others follow.
    options: usize,
    /// For a sum, the weight of each option.
    weights: SmallVec<[S; 4]>,
    /// What each option is applied to.
    argument: Option<usize>,
    /// The function whose tail call ends an option.
    join: Option<usize>,
}

/// How an option has ended, and the factors that it made.
type Ended<S> = (End<usize>, Vec<Entry<S>>);

/// What an option is to be merged by, unless it is null, and the factors that it made.
type Returned<'t, S> = (Option<Closure<'t, S>>, Vec<Entry<S>>);

impl<'t, S: Scalar> Run<'t, S> {
    pub(super) fn sum(&mut self, combination: Closure<'t, S>) -> Step<'t, S> {
        self.meter.spend(Price::CALL.fuel)?;
        let mut summands = self.machine.summands(combination)?;
        if summands.len() < 2 {
            let Some((weight, only)) = summands.pop() else { return Ok(End::Null) };
            if !weight.is_one() {
                self.ledger.weigh(weight, self.meter);
            }
            return Ok(End::Value(only));
        }
        if let Some(end) = self.tabulate(None, slice::from_ref(&summands))? {
            return Ok(end);
        }
        let (index, options) =
            (self.machine.data.indices.fresh(summands.len()), self.machine.held.len());
        // `k M + k N` is `k (M + N)`, so there `k` plays the part of a continuation.
        let callee = self.machine.common_callee(&summands);
        self.machine.held.extend(summands.iter().map(|(_, summand)| *summand));
        let weights = summands.into_iter().map(|(weight, _)| weight).collect();
        let join = callee.map(|callee| self.hold(callee));
        self.split(Split { index, first: index.number, options, weights, argument: None, join })
    }

    /// Evaluates `choice argument`, or by name the choice alone.
    pub(super) fn apply(&mut self, choice: Datum, argument: Option<Closure<'t, S>>) -> Step<'t, S> {
        let index = self.machine.data.index_of(choice).expect("the machine halts only at a choice");
        // A choice among booleans and their like needs no running: its results are its arguments.
        if let Some(selected) = argument.and_then(|first| self.machine.selected(choice, first)) {
            return self.select(choice, index, &selected);
        }
        let operands = self.operands(choice, &[argument], false)?;
        self.recalled(operands, &mut |run| {
            let options = run.machine.held.len();
            for option in 0..index.len() {
                run.hold(run.machine.load(run.machine.data[choice].parts[option]));
            }
            run.apply_held(index, options, argument)
        })
    }

    /// Goes on with the one of `selected` that `choice` picks.
    fn select(
        &mut self,
        choice: Datum,
        index: Index,
        selected: &[Option<Closure<'t, S>>],
    ) -> Step<'t, S> {
        self.meter.spend(Price::BRANCH.fuel * selected.len() as u64)?;
        if are_columns(selected)
            && let Some(argument) = self.machine.pop_ready_argument()
        {
            if let Some(end) = self.read_columns(index, selected)? {
                return Ok(end);
            }
            let options = self.machine.held.len();
            self.machine.held.extend(selected.iter().flatten());
            return self.apply_held(index, options, Some(argument));
        }
        let operands = self.operands(choice, selected, true)?;
        self.recalled(operands, &mut |run| {
            let ends = selected.iter().map(|&result| (result, Vec::new())).collect();
            run.merge(index, run.machine.data.indices.count(), ends, 0)
        })
    }

    /// Splits on `index`, whose options are held from the place `options` on.
    fn apply_held(
        &mut self,
        index: Index,
        options: usize,
        argument: Option<Closure<'t, S>>,
    ) -> Step<'t, S> {
        let (first, weights) = (self.machine.data.indices.count(), SmallVec::new());
        let argument = argument.map(|argument| self.hold(argument));
        self.split(Split { index, first, options, weights, argument, join: argument })
    }

    fn hold(&mut self, closure: Closure<'t, S>) -> usize {
        self.machine.held.push(closure);
        self.machine.held.len() - 1
    }

    fn split(&mut self, split: Split<S>) -> Step<'t, S> {
        let options = split.options;
        let end = self.meter.nested(Price::CALL, || self.run_options(split));
        self.machine.held.truncate(options);
        end
    }

    fn run_options(&mut self, mut split: Split<S>) -> Step<'t, S> {
        let (turns, mut ends) = (self.turns, SmallVec::<[Ended<S>; 2]>::new());
        for option in 0..split.index.len() {
            let start = self.ledger.len();
            if let Some(weight) = split.weights.get_mut(option) {
                self.ledger.weigh(mem::replace(weight, S::one()), self.meter);
            }
            ends.push(self.turn(&split, option, start, split.options + option, split.argument)?);
        }
        let mut join = split.join.take();
        if let Some(callee) = join
            && ends.iter().any(|(end, _)| matches!(end, End::Value(_)))
        {
            for (option, ended) in ends.iter_mut().enumerate() {
                if let End::Call(argument) = ended.0 {
                    let start = self.ledger.len();
                    self.ledger.restore(mem::take(&mut ended.1), self.meter);
                    *ended = self.turn(&split, option, start, callee, Some(argument))?;
                }
            }
            join = None;
        }
        if ends.iter().all(|(end, _)| matches!(end, End::Aside)) {
            return Ok(End::Aside);
        }
        let result = |(end, entries): Ended<S>| match end {
            End::Value(place) | End::Call(place) => (Some(self.machine.held[place]), entries),
            End::Null | End::Aside => (None, entries),
        };
        let ends = ends.into_iter().map(result).collect();
        let merged = match self.merge(split.index, split.first, ends, self.turns - turns)? {
            End::Value(merged) => merged,
            other => return Ok(other),
        };
        let Some(join) = join else { return Ok(End::Value(merged)) };
        self.set_clock();
        self.machine.push_argument(merged);
        Ok(End::Value(self.machine.held[join]))
    }

    /// Runs one option, whose factors begin at `start`. `focus` and `argument` are places among
    /// the held closures.
    fn turn(
        &mut self,
        split: &Split<S>,
        option: usize,
        start: usize,
        focus: usize,
        argument: Option<usize>,
    ) -> Result<Ended<S>, Exit<S>> {
        self.meter.spend(Price::CALL.fuel)?;
        self.turns += 1;
        let machine = &mut self.machine;
        let outer = (machine.floor, machine.join);
        (machine.floor, machine.join) = (machine.stack.len(), split.join);
        machine.data.indices.set_known(split.index, Some(option));
        if let Some(argument) = argument {
            machine.push_argument(machine.held[argument]);
        }
        let depth = self.path.len();
        self.path.push(Turn { index: split.index, start, began: machine.steps });

        let end = self.follow(self.machine.held[focus]);

        // Condensing the ledger may have moved the start.
        let start = self.path.pop().map_or(start, |turn| turn.start);
        let machine = &mut self.machine;
        machine.stack.truncate(machine.floor);
        machine.data.indices.set_known(split.index, None);
        (machine.floor, machine.join) = outer;
        let entries = self.ledger.take(start, self.meter);
        let end = match end {
            Ok(End::Value(value)) => End::Value(self.hold(value)),
            Ok(End::Call(argument)) => End::Call(self.hold(argument)),
            Ok(End::Aside) => End::Aside,
            Ok(End::Null) => End::Null,
            Err(Exit::Null(null)) if null == depth => End::Null,
            Err(exit) => return Err(exit),
        };
        Ok((end, entries))
    }

    /// One value and one list of factors from those of all the options of `index`.
    fn merge(
        &mut self,
        index: Index,
        first: u32,
        ends: SmallVec<[Returned<'t, S>; 2]>,
        work: usize,
    ) -> Step<'t, S> {
        let mut results = ends.iter().filter_map(|(result, _)| *result).peekable();
        let Some(mut merged) = results.next() else { return Ok(End::Null) };
        let (mut selectors, mut live) = (Vec::new(), Vec::new());
        // One closure from several options is older than the split, or else closed.
        let is_old = results.peek().is_some()
            || self.machine.data.indices.count() <= first.max(index.number + 1);
        if !(is_old && results.all(|other| other.is(merged))) {
            let mut column = Column::new();
            for (result, _) in &ends {
                column.push(result.map(|result| self.machine.reify(result)).transpose()?);
            }
            let mut merge = Merge::new(&mut self.machine.data, self.meter);
            let datum = merge.of(index, column)?;
            selectors = merge.selectors;
            let data = &mut self.machine.data;
            data.indices.adopt(&selectors, index, first);
            live = data.indices_in(&[datum], first, self.meter)?;
            merged = self.machine.load(datum);
        }
        if selectors.is_empty() && ends.iter().all(|(end, list)| end.is_some() && list.is_empty()) {
            return Ok(End::Value(merged));
        }
        let lists = ends.into_iter().map(|(result, list)| result.map(|_| list)).collect();
        let join = Join { on: index, first, lists, selectors, live, work };
        let indices = &mut self.machine.data.indices;
        let is_possible = join.record(&mut self.ledger, indices, self.meter)?;
        Ok(if is_possible { End::Value(merged) } else { End::Null })
    }
}
