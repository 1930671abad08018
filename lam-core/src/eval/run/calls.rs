//! Finding calls in the machine's state, and remembering what they give.
//!
//! The machine does not know where a call begins, and pure code pays nothing for that. A call is
//! recognised at its first fork instead: it is the focus together with the frames up to some height.
//! In `g (f (a + b))` the calls at the sum are `a + b`, `f (a + b)` and the whole. Each is looked up
//! if its [site](super::sites) is due, which a new one is not, and those outside the outermost that is
//! known are *opened*. When the machine is down to the height of an open call, its value and the factors
//! made since are its answer.
//!
//! **Invariant.** The undecided indices in a call, its *operands*, are all that it shares with its
//! context. Each use of an answer draws fresh indices for the others, so two uses are
//! independent.

use std::rc::Rc;

use smallvec::SmallVec;

use super::sites::{Recursion, Site};
use super::state::{End, Open, Purpose, Run, Scope};
use super::table::{Answer, Draw, Key};
use crate::eval::data::{Datum, Places, Wait, are_narrow};
use crate::eval::index::Index;
use crate::eval::machine::Closure;
use crate::eval::meter::{Price, Result};
use crate::eval::tensor::{Factor, marginal};
use crate::scalar::Scalar;

/// The search for calls ends after so many in a row that are not due.
const MAX_PASSED_OVER: usize = 3;

/// A call with less effort has no merge and only one fork, and is quicker to run than to recall.
const MIN_EFFORT: u64 = 2;

/// The fuel for adding up the factors of a call, for each of their entries. A recursion needs its
/// answers, and for a constant call it is work that is due anyway. Any other call multiplies matrices,
/// on the chance that it comes again, where the whole program may need only vectors.
const FUEL_AN_ENTRY: u64 = 256;
const FUEL_AN_ENTRY_ON_THE_CHANCE: u64 = 2;

/// Copying so many bytes takes as long as one unit of fuel.
const BYTES_A_UNIT: usize = 128;

/// Turns buy room for [stacking](crate::eval::tensor). Those of answers could double at each level.
const MAX_TURNS: usize = 32;

/// The calls at a fork, innermost first.
pub(super) type Keys = SmallVec<[Key; 2]>;

impl<'t, S: Scalar> Run<'t, S> {
    /// The narrow calls around `focus` whose sites are due. A recursive one is always due, and may be
    /// wide if narrow keys have not been enough.
    pub(super) fn keys(&mut self, focus: Closure<'t, S>, mut site: Site) -> Result<Keys> {
        let recursion = self.sites.recursions.get(&site);
        let (mut is_recursive, may_be_wide) =
            (recursion.is_some(), recursion.is_some_and(Recursion::wants_wide_keys));
        let mut places =
            if may_be_wide { Places::for_wide_call() } else { Places::for_narrow_call() };
        let (mut keys, mut passed_over) = (Keys::new(), 0);
        let mut end = self.machine.end_of_call(self.machine.stack.len());
        // The whole program does not come again.
        while let Some(height) = end.filter(|&height| height > 0 || !self.path.is_empty()) {
            passed_over += 1;
            if is_recursive || self.sites.is_due(site) {
                let pack = |run: &mut Self| run.packed(focus, keys.last(), height, &mut places);
                let Some(state) = self.within_packing_fuel(site, is_recursive, pack)? else {
                    self.sites.back_off(site);
                    break;
                };
                keys.push(self.key(state, &places.indices, height, site, is_recursive));
                passed_over = 0;
            }
            if passed_over == MAX_PASSED_OVER
                || !are_narrow(&places.indices)
                || height == self.machine.floor
                || self.machine.discards(height - 1..height)
            {
                break;
            }
            end = self.machine.end_of_call(height - 1);
            let (_, outermost) = self.machine.stack[end.unwrap_or(height - 1)];
            (site, is_recursive) = (Site::of_frame(self.machine.origin(outermost)), false);
        }
        Ok(keys)
    }

    pub(super) fn key(
        &self,
        state: Datum,
        operands: &[Index],
        height: usize,
        site: Site,
        is_recursive: bool,
    ) -> Key {
        let identity = self.machine.data.identity(state);
        Key { state, identity, operands: operands.into(), height, site, is_recursive }
    }

    /// Only a recursion may take any fuel to turn a call, or its value, into a datum.
    fn within_packing_fuel(
        &mut self,
        site: Site,
        is_recursive: bool,
        pack: impl FnOnce(&mut Self) -> Result<Option<Datum>>,
    ) -> Result<Option<Datum>> {
        let meter = self.meter;
        if is_recursive {
            pack(self)
        } else {
            Ok(meter.attempt(self.sites.packing_fuel(site), || pack(self))?.flatten())
        }
    }

    /// The call that ends at `height`, with places. It is built on the `inner` one, if there is one.
    pub(super) fn packed(
        &mut self,
        focus: Closure<'t, S>,
        inner: Option<&Key>,
        height: usize,
        places: &mut Places,
    ) -> Result<Option<Datum>> {
        let top = inner.map_or(self.machine.stack.len(), |inner| inner.height);
        let frames: SmallVec<[_; 4]> = self.machine.frames(height..top).collect();
        let mut placed = |run: &mut Self, closure| {
            let datum = run.machine.reify(closure)?;
            run.machine.data.placed(datum, places, run.meter)
        };
        let mut state = inner.map_or_else(|| placed(self, focus), |inner| Ok(Some(inner.state)))?;
        for (wait, side) in frames {
            let Some(inside) = state else { break };
            state = placed(self, side)?.map(|side| self.machine.data.framed(wait, inside, side));
        }
        self.meter.spend(Price::MEMO.fuel).map(|()| state)
    }

    /// Opens the calls outside the outermost one that is known, and gives the answer of that. If
    /// none is, a recursive call is left in `keys`.
    pub(super) fn recall(&mut self, keys: &mut Keys) -> Result<Option<End<Closure<'t, S>>>> {
        while let Some(key) = keys.pop() {
            if let Some(end) = self.look_up(&key)? {
                return Ok(Some(end));
            }
            if key.is_recursive {
                keys.push(key);
                break;
            }
            // A tail call is the rest of the call that makes it. A long loop then opens only one.
            let is_same =
                |call: &Open| (call.key.height, call.scope.depth) == (key.height, self.path.len());
            if !self.calls.last().is_some_and(is_same) {
                self.open(key, Purpose::Remember);
            }
        }
        Ok(None)
    }

    /// Replaces the call `key` by its answer, if the table has one.
    pub(super) fn look_up(&mut self, key: &Key) -> Result<Option<End<Closure<'t, S>>>> {
        let Some(answer) = self.table.answer(key.identity) else { return Ok(None) };
        self.sites.reward(key.site);
        self.reuse(key, &answer).map(Some)
    }

    /// Replaces the call `key` by its `answer`.
    pub(super) fn reuse(&mut self, key: &Key, answer: &Answer<S>) -> Result<End<Closure<'t, S>>> {
        self.machine.stack.truncate(key.height);
        self.turns += answer.turns;
        let Some(result) = answer.result else { return Ok(End::Null) };
        let mut indices = key.operands.clone();
        for Draw { size, parent } in &answer.draws {
            let parent = parent.map(|place| key.operands[place]);
            indices.push(self.machine.data.indices.heir(parent, *size));
        }
        self.push_factors(&answer.factors, &indices)?;
        let result = self.machine.data.filled(result, &indices, self.meter)?;
        if self.machine.data[result].form.is_control() {
            self.machine.know_as_datum(None)?;
        }
        Ok(End::Value(self.machine.load(result)))
    }

    /// Adds factors that are on places to the ledger, with `indices` in those.
    fn push_factors(&mut self, factors: &[Factor<S>], indices: &[Index]) -> Result<()> {
        for factor in factors {
            self.meter.spend(Price::BRANCH.fuel + (factor.bytes() / BYTES_A_UNIT) as u64)?;
            self.ledger.push(factor.clone().renamed(|place| indices[place.number()]), self.meter);
        }
        Ok(())
    }

    pub(super) fn open(&mut self, key: Key, purpose: Purpose) {
        let (machine, depth) = (&mut self.machine, self.path.len());
        let outer = (machine.floor, machine.join);
        if key.height > machine.floor {
            (machine.floor, machine.join) = (key.height, None);
        }
        if key.is_recursive {
            self.table.open(key.identity, depth);
        }
        let (height, start, calls) = (key.height, self.ledger.len(), self.calls.len() + 1);
        let (scope, first) = (Scope { height, start, depth, calls }, machine.data.indices.count());
        let (effort, turns) = (self.effort, self.turns);
        self.calls.push(Open { key, purpose, scope, outer, first, effort, turns });
    }

    fn pop_call(&mut self) -> Open {
        let call = self.calls.pop().expect("a call is open");
        (self.machine.floor, self.machine.join) = call.outer;
        self.watched = self.watched.filter(|watched| watched.place < self.calls.len());
        if call.key.is_recursive {
            self.table.close(call.key.identity);
            // A narrow call that is only forgotten may be remembered the next time.
            if call.purpose == Purpose::GiveUp || !are_narrow(&call.key.operands) {
                self.table.write(call.key.identity, None);
            }
        }
        call
    }

    /// Gives up the open calls but for the `outer` ones.
    pub(super) fn abandon_calls(&mut self, outer: usize) {
        while self.calls.len() > outer {
            self.pop_call();
        }
    }

    /// Ends the innermost call, and remembers it if that is of use. It may turn out to be null.
    pub(super) fn close(&mut self, end: End<Closure<'t, S>>) -> Result<End<Closure<'t, S>>> {
        let call = self.pop_call();
        if call.purpose != Purpose::Remember {
            return Ok(end);
        }
        let is_worthwhile = call.key.is_recursive || self.effort - call.effort >= MIN_EFFORT;
        let answer = if is_worthwhile { self.answer(&call, end)? } else { None };
        let Some(answer) = answer else {
            self.sites.back_off(call.key.site);
            if call.key.is_recursive {
                self.table.write(call.key.identity, None);
            }
            return Ok(end);
        };
        let end = if answer.result.is_some() { end } else { End::Null };
        self.table.write(call.key.identity, Some(Rc::new(answer)));
        self.meter.spend(2 * Price::MEMO.fuel).map(|()| end)
    }

    /// The answer of a `call` that has come to this `end`, unless it is too wide.
    fn answer(&mut self, call: &Open, end: End<Closure<'t, S>>) -> Result<Option<Answer<S>>> {
        let (operands, turns) = (&call.key.operands, (self.turns - call.turns).min(MAX_TURNS));
        let null = Answer { result: None, draws: SmallVec::new(), factors: Vec::new(), turns };
        if matches!(end, End::Null) {
            return Ok(Some(null));
        }
        let mut places = Places::for_result(operands);
        let pack = |run: &mut Self| {
            let result = run.state_of(end, run.machine.join)?;
            run.machine.data.placed(result, &mut places, run.meter)
        };
        let result @ Some(_) =
            self.within_packing_fuel(call.key.site, call.key.is_recursive, pack)?
        else {
            return Ok(None);
        };
        let Some(factors) = self.add_up(call, &places.indices)? else { return Ok(None) };
        if factors.iter().any(Factor::is_zero) {
            return Ok(Some(null));
        }
        let draw = |&index: &Index| {
            let parent = self.machine.data.indices.skip_to_ancestor(index, call.first);
            let parent = operands.iter().position(|operand| Some(operand.number) == parent);
            Draw { size: index.len(), parent }
        };
        let draws = places.indices[operands.len()..].iter().map(draw).collect();
        Ok(Some(Answer { result, draws, factors, turns }))
    }

    /// What is left to do after an `end` that is not null. `join` is what it may have called.
    pub(super) fn state_of(
        &mut self,
        end: End<Closure<'t, S>>,
        join: Option<usize>,
    ) -> Result<Datum> {
        match (end, join) {
            (End::Call(argument), Some(join)) => {
                let function = self.machine.reify(self.machine.held[join + 1])?;
                let argument = self.machine.reify(argument)?;
                Ok(self.machine.data.framed(Wait::Argument, function, argument))
            }
            (End::Value(state) | End::Deferred(state), _) => self.machine.reify(state),
            _ => unreachable!("only a path with a join calls it, and a null one has no state"),
        }
    }

    /// The factors of `call`, added up onto the places of `kept`. The ledger gets them in
    /// place of those, so that outer calls do not do that work again.
    fn add_up(&mut self, call: &Open, kept: &[Index]) -> Result<Option<Vec<Factor<S>>>> {
        let start = call.scope.start;
        let factors = self.ledger.entries()[start..].iter().map(|entry| &entry.factor);
        self.meter.spend(Price::BRANCH.fuel * factors.len() as u64)?;
        // A wide call may pass its operands along. One that reads them has a table as wide as they are.
        let mut read = call.key.operands.clone();
        read.retain(|operand| factors.clone().any(|factor| factor.indices().contains(operand)));
        if !are_narrow(&read) {
            return Ok(None);
        }
        let factors: Vec<_> = factors.cloned().collect();
        let place = |index: Index| kept.iter().position(|&other| other == index);
        if factors.len() <= 1
            && factors.iter().flat_map(Factor::indices).all(|&i| place(i).is_some())
        {
            let placed = |index: Index| Index::new(place(index).unwrap_or_default(), index.len());
            return Ok(Some(factors.into_iter().map(|factor| factor.renamed(placed)).collect()));
        }
        let fuel = fuel_an_entry(call);
        let Some(factors) = marginal(factors, kept, fuel, self.meter)? else {
            // The calls around it have these factors too, and with no more fuel would fail again.
            let is_alike = |outer: &&mut Open| {
                outer.purpose == Purpose::Remember && fuel_an_entry(outer) <= fuel
            };
            self.calls
                .iter_mut()
                .rev()
                .take_while(is_alike)
                .for_each(|outer| outer.purpose = Purpose::GiveUp);
            return Ok(None);
        };
        self.ledger.take(start, self.meter);
        self.push_factors(&factors, kept).map(|()| Some(factors))
    }
}

fn fuel_an_entry(call: &Open) -> u64 {
    let is_needed = call.key.is_recursive || call.key.operands.is_empty();
    if is_needed { FUEL_AN_ENTRY } else { FUEL_AN_ENTRY_ON_THE_CHANCE }
}
