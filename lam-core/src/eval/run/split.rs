//! Running each option of a sum or a choice, and going on once with what they end in.
//!
//! An option runs until it returns, or until it tail-calls the *join*. That is all that CPS needs: the
//! join is the argument that the choice was applied to, which there is the continuation, or in a choice
//! among continuations the one that they all go on with. Joining at any call of an older function would
//! merge the arguments of helpers, which is exponential.
//!
//! `2.(not |0⟩) + 3.|0⟩` runs two options, which end in `|1⟩` and `|0⟩`. The run goes on with the
//! choice of those on a new index, and the ledger has the factor `(2, 3)` on it.
//!
//! **Invariant.** The merged value is that of option `j` wherever the index is `j`.

use smallvec::SmallVec;

use super::columns::are_columns;
use super::sites::Site;
use super::state::{End, Ended, Exit, Fork, Run, Step, Turn};
use crate::eval::data::{Column, Datum, Merge};
use crate::eval::index::Index;
use crate::eval::machine::Closure;
use crate::eval::meter::{Price, Result};
use crate::eval::tensor::{Entry, Join};
use crate::scalar::Scalar;

/// A split under way. Its closures are given by their places among those that the machine holds.
pub(super) struct Split<S> {
    pub(super) index: Index,
    /// The number of the first index that belongs to it.
    pub(super) first: u32,
    /// The place of the first option. The others follow.
    pub(super) options: usize,
    /// For a sum, the weight of each option.
    pub(super) weights: SmallVec<[S; 4]>,
    /// What each option is applied to.
    pub(super) argument: Option<usize>,
    /// The function whose tail call ends an option.
    pub(super) join: Option<usize>,
}

/// What an option is to be merged by, unless it is null, and the factors that it made.
type Returned<'t, S> = (Option<Closure<'t, S>>, Vec<Entry<S>>);

impl<'t, S: Scalar> Run<'t, S> {
    pub(super) fn decide(&mut self, fork: Fork<'t, S>, site: Option<Site>) -> Step<'t, S> {
        match fork {
            Fork::Sum(sum) => self.sum(sum, site),
            Fork::Apply(choice) => self.apply(choice, site),
            Fork::Force(choice) => {
                let join = self.machine.join.filter(|_| self.machine.is_at_floor());
                let split = self.split_on(choice);
                self.split(&Split { join, ..split }, site)
            }
        }
    }

    fn sum(&mut self, combination: Closure<'t, S>, site: Option<Site>) -> Step<'t, S> {
        self.meter.spend(Price::CALL.fuel)?;
        let mut summands = self.machine.summands(combination)?;
        if summands.len() < 2 {
            let Some((weight, only)) = summands.pop() else { return Ok(End::Null) };
            if !weight.is_one() {
                self.ledger.weigh(weight, self.meter);
            }
            return Ok(End::Value(only));
        }
        if let Some(end) = self.tabulate(None, std::slice::from_ref(&summands))? {
            return Ok(end);
        }
        self.findings.has_met_sum = true;
        let (index, options) =
            (self.machine.data.indices.fresh(summands.len()), self.machine.held.len());
        // `k M + k N` is `k (M + N)`, so there `k` plays the part of a continuation.
        let callee = self.machine.common_callee(&summands);
        self.machine.held.extend(summands.iter().map(|(_, summand)| *summand));
        let weights = summands.into_iter().map(|(weight, _)| weight).collect();
        let join = callee.map(|callee| self.machine.hold_join(callee));
        self.split(
            &Split { index, first: index.number, options, weights, argument: None, join },
            site,
        )
    }

    fn apply(&mut self, choice: Datum, site: Option<Site>) -> Step<'t, S> {
        let (_, argument) = self.machine.pop().expect("a choice is applied to the top frame");
        // A choice among booleans and their like needs no running: its results are its arguments.
        let Some(selected) = self.machine.selected(choice, argument) else {
            let split = self.split_on(choice);
            let join = self.machine.data.common_continuation(choice).map(|k| self.machine.load(k));
            return self.apply_options(split, argument, join, site);
        };
        self.meter.spend(Price::BRANCH.fuel * selected.len() as u64)?;
        let index = self.index_of(choice);
        if are_columns(&selected)
            && let Some(argument) = self.machine.pop_ready_argument()
        {
            if let Some(end) = self.read_columns(index, &selected)? {
                return Ok(end);
            }
            let split = self.split_among(index, selected);
            return self.apply_options(split, argument, None, site);
        }
        let ends = selected.into_iter().map(|result| (Some(result), Vec::new())).collect();
        self.merge(index, self.machine.data.indices.count(), ends, 0)
    }

    /// Without another `join`, the argument is that.
    fn apply_options(
        &mut self,
        split: Split<S>,
        argument: Closure<'t, S>,
        join: Option<Closure<'t, S>>,
        site: Option<Site>,
    ) -> Step<'t, S> {
        if join.is_some() {
            self.machine.know_as_datum(None)?;
        }
        let join = Some(self.machine.hold_join(join.unwrap_or(argument)));
        let argument = Some(self.hold(argument));
        self.split(&Split { argument, join, ..split }, site)
    }

    fn index_of(&self, choice: Datum) -> Index {
        self.machine.data.index_of(choice).expect("a fork is at a choice")
    }

    pub(super) fn split_on(&mut self, choice: Datum) -> Split<S> {
        let options =
            self.machine.data[choice].parts.iter().map(|&option| self.machine.load(option));
        self.split_among(self.index_of(choice), options.collect())
    }

    /// Holds `closures`, one for each option of `index`.
    fn split_among(&mut self, index: Index, closures: SmallVec<[Closure<'t, S>; 4]>) -> Split<S> {
        let (options, first) = (self.machine.held.len(), self.machine.data.indices.count());
        self.machine.held.extend(closures);
        Split { index, first, options, weights: SmallVec::new(), argument: None, join: None }
    }

    fn hold(&mut self, closure: Closure<'t, S>) -> usize {
        self.machine.held.push(closure);
        self.machine.held.len() - 1
    }

    pub(super) fn split(&mut self, split: &Split<S>, site: Option<Site>) -> Step<'t, S> {
        let end = self.meter.nested(Price::SPLIT, || match site {
            Some(site) => self.split_at(site, split),
            None => self.run_options(split),
        });
        self.machine.held.truncate(split.options);
        end
    }

    pub(super) fn run_options(&mut self, split: &Split<S>) -> Step<'t, S> {
        let (turns, mut ends) = (self.turns, SmallVec::<[Ended<S>; 2]>::new());
        for option in 0..split.index.len() {
            let start = self.ledger.len();
            if let Some(weight) = split.weights.get(option) {
                self.ledger.weigh(weight.clone(), self.meter);
            }
            let call = (split.options + option, split.argument);
            ends.push(self.run_option(split.index, option, start, call, split.join)?);
        }
        let has = |is_it: fn(&End<usize>) -> bool| ends.iter().any(|(end, _)| is_it(end));
        let mut join = split.join;
        // If some options have returned and others have called the join, those must go on.
        if let Some(callee) = join.take_if(|_| has(|end| matches!(end, End::Value(_)))) {
            for (option, ended) in ends.iter_mut().enumerate() {
                if let End::Call(argument) = ended.0 {
                    let start = self.ledger.len();
                    self.ledger.restore(std::mem::take(&mut ended.1), self.meter);
                    let call = (callee, Some(argument));
                    *ended = self.run_option(split.index, option, start, call, None)?;
                }
            }
        }
        if ends.iter().all(|(end, _)| matches!(end, End::Aside)) {
            return Ok(End::Aside);
        }
        let is_deferred = ends.iter().any(|(end, _)| matches!(end, End::Deferred(_)));
        let mut returned = SmallVec::new();
        for (end, entries) in ends {
            let result = match self.held_end(end) {
                End::Null | End::Aside => None,
                End::Deferred(state) => Some(state),
                end if is_deferred => Some(self.as_deferred(end, join)?),
                End::Value(result) | End::Call(result) => Some(result),
            };
            returned.push((result, entries));
        }
        Ok(match self.merge(split.index, split.first, returned, self.turns - turns)? {
            End::Value(merged) if is_deferred => End::Deferred(merged),
            End::Value(merged) => self.pass_to(join, merged),
            other => other,
        })
    }

    /// Goes on with `join value`, or without a join with `value`.
    pub(super) fn pass_to(
        &mut self,
        join: Option<usize>,
        value: Closure<'t, S>,
    ) -> End<Closure<'t, S>> {
        let Some(join) = join else { return End::Value(value) };
        self.set_clock();
        self.machine.push_argument(value);
        End::Value(self.machine.held[join])
    }

    /// Runs a held closure, perhaps on another, as an option whose factors begin at `start`.
    fn run_option(
        &mut self,
        index: Index,
        option: usize,
        start: usize,
        (focus, argument): (usize, Option<usize>),
        join: Option<usize>,
    ) -> Result<Ended<S>, Exit> {
        self.take_turn(index, option, start, join, |run| {
            if let Some(argument) = argument {
                run.machine.push_argument(run.machine.held[argument]);
            }
            run.follow(End::Value(run.machine.held[focus]))
        })
    }

    /// Runs `body` on the path where `index` is `option`, above the frames that there are.
    pub(super) fn take_turn(
        &mut self,
        index: Index,
        option: usize,
        start: usize,
        join: Option<usize>,
        body: impl FnOnce(&mut Self) -> Step<'t, S>,
    ) -> Result<Ended<S>, Exit> {
        self.turns += 1;
        let machine = &mut self.machine;
        let (outer, depth, calls) =
            ((machine.floor, machine.join), self.path.len(), self.calls.len());
        (machine.floor, machine.join) = (machine.stack.len(), join);
        machine.data.indices.set_known(index, Some(option));
        self.path.push(Turn { index, start, began: machine.steps });

        let end = self.meter.spend(Price::CALL.fuel).map_err(Exit::from).and_then(|()| body(self));

        self.blame(&end);
        self.abandon_calls(calls);
        // Condensing the ledger may have moved the start, or failed halfway.
        let start = self.path.pop().map_or(start, |turn| turn.start).min(self.ledger.len());
        let machine = &mut self.machine;
        machine.stack.truncate(machine.floor);
        machine.data.indices.set_known(index, None);
        (machine.floor, machine.join) = outer;
        let entries = self.ledger.take(start, self.meter);
        let end = match end {
            Ok(End::Value(value)) => End::Value(self.hold(value)),
            Ok(End::Call(argument)) => End::Call(self.hold(argument)),
            Ok(End::Deferred(state)) => End::Deferred(self.hold(state)),
            Ok(End::Aside) => End::Aside,
            Ok(End::Null) => End::Null,
            Err(Exit::Null(null)) if null == depth => End::Null,
            Err(exit) => return Err(exit),
        };
        Ok((end, entries))
    }

    pub(super) fn held_end(&self, end: End<usize>) -> End<Closure<'t, S>> {
        match end {
            End::Value(place) => End::Value(self.machine.held[place]),
            End::Call(place) => End::Call(self.machine.held[place]),
            End::Deferred(place) => End::Deferred(self.machine.held[place]),
            End::Null => End::Null,
            End::Aside => End::Aside,
        }
    }

    /// One value and one list of factors from those of all the options of `index`.
    fn merge(
        &mut self,
        index: Index,
        first: u32,
        ends: SmallVec<[Returned<'t, S>; 2]>,
        work: usize,
    ) -> Step<'t, S> {
        self.effort += 1;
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
