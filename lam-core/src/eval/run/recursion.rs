//! A fork inside a split at the same site, whose call the table does not have.
//!
//! Most such calls are just opened and run. Three kinds need more:
//!
//! | Sign | Example | What is done |
//! |---|---|---|
//! | the call is open already | `rec w = y + w/2; w` | it is a [loop](super::loops) |
//! | it differs from an earlier one only in its choices | `up (1n + 2n)`, counting to `9n` | its operands are *enumerated* |
//! | the table cannot keep the calls, and they multiply | a scan of 48 undecided bits | the options [share](super::share) a run |
//!
//! A choice does not shrink when a test has ruled options out: only the factors know of that. So a
//! recursion whose end depends on a choice would go on along null paths. Enumerating makes a constant
//! call for each assignment of the operands that is not null, and those end, and come again.
//!
//! **Invariant.** Every strategy gives the same sum. They differ in the work, and in whether they end.

use smallvec::smallvec;

use super::job::OnLoop;
use super::sites::Site;
use super::split::Split;
use super::state::{End, Exit, Purpose, Resolved, Run, Step};
use super::strategy::{Recursion, Strategy};
use super::table::Key;
use crate::eval::data::{Datum, Form, Parts, are_narrow};
use crate::eval::diagnosis::Cause;
use crate::eval::index::{Axes, Index, volume};
use crate::eval::limits::EvalError;
use crate::eval::machine::Closure;
use crate::eval::meter::Result;
use crate::scalar::Scalar;

/// No table keeps a call that sticks. After so many of its own, a recursion that branches is left to the plain path.
const MAX_STUCK_PATHS: usize = 1 << 11;

/// If enumerations nest so deep, the recursion may be one that ends only by interference.
const MAX_ENUMERATIONS: usize = 1 << 12;

impl<'t, S: Scalar> Run<'t, S> {
    /// Runs `split`. If it is the outermost at its `site`, it may have to begin again.
    pub(super) fn split_at(&mut self, site: Site, split: &Split<S>) -> Step<'t, S> {
        let Some(recursion) = self.recursions.get_mut(&site) else {
            return self.split_first(site, split);
        };
        recursion.depth += 1;
        recursion.deepest = recursion.deepest.max(recursion.depth);
        let end = self.run_options(split);
        self.recursion(site).depth -= 1;
        end
    }

    fn split_first(&mut self, site: Site, split: &Split<S>) -> Step<'t, S> {
        let (aside, stuck_states) = (self.aside.len(), self.stuck_states.len());
        let (held, stuck_before) = (self.machine.held.len(), self.stuck_paths);
        let (root, mut strategy, mut kin) = (self.path.len(), Strategy::Table, Default::default());
        loop {
            self.recursions.insert(
                site,
                Recursion { root, strategy, kin, stuck_before, ..Recursion::default() },
            );
            let is_shared = strategy == Strategy::Share;
            let end = if is_shared { self.share(site, split) } else { self.run_options(split) };
            Recursion { strategy, kin, .. } = self.recursions.remove(&site).unwrap_or_default();
            if !matches!(end, Err(Exit::Restart(restarted)) if restarted == site) {
                // What looked like a loop has ended by interference.
                self.findings.cause.take_if(|_| end.is_ok() && strategy != Strategy::Table);
                return end;
            }
            self.machine.held.truncate(held);
            self.aside.truncate(aside);
            self.stuck_states.truncate(stuck_states);
        }
    }

    /// Has the recursion at `site` begin again with `strategy`.
    pub(super) fn restart(&mut self, site: Site, strategy: Strategy) -> Exit {
        self.recursion(site).strategy = strategy;
        Exit::Restart(site)
    }

    /// Deals with a fork at `site`, unless it is just to be split. Without a `key` it is too wide.
    pub(super) fn recur(
        &mut self,
        key: Option<Key>,
        focus: Closure<'t, S>,
        site: Site,
    ) -> Result<Resolved<'t, S>, Exit> {
        match key {
            Some(key) if self.should_enumerate(&key) => self.enumerate(&key, focus).map(Some),
            Some(key) => self.open_recursive(key, focus),
            None if self.recursions.contains_key(&site) => {
                self.count_call(site, true).map(|()| None)
            }
            None => Ok(None),
        }
    }

    /// Makes a call that an enumeration has found.
    pub(super) fn call_constant(&mut self, state: Datum) -> Step<'t, S> {
        let site = *self.enumerations.last().expect("only an enumeration makes such a call");
        let (height, focus) = (self.machine.stack.len(), self.machine.load(state));
        let key = Key { state, operands: Axes::new(), height, site, is_recursive: true, price: 0 };
        if let Some(end) = self.look_up(&key)? {
            return Ok(end);
        }
        Ok(self.open_recursive(key, focus)?.unwrap_or(End::Value(focus)))
    }

    fn open_recursive(&mut self, key: Key, focus: Closure<'t, S>) -> Result<Resolved<'t, S>, Exit> {
        let (call, depth) = (self.machine.data.identity(key.state), self.path.len());
        // A linear map on n dimensions that is not zero after n steps never is.
        let is_loop = |&(count, first): &_| first < depth && count >= volume(&key.operands);
        if self.recursion(key.site).open.get(&call).is_some_and(is_loop)
            && let Some(end) = self.meet_loop(&key, focus)?
        {
            return Ok(Some(end));
        }
        self.count_call(key.site, !are_narrow(&key.operands))?;
        self.recursion(key.site).open.entry(call).or_insert((0, depth)).0 += 1;
        self.open(key, Purpose::Remember);
        Ok(None)
    }

    /// Notes a call that has to be run. If the recursion now branches, it begins again.
    fn count_call(&mut self, site: Site, is_wide: bool) -> Result<(), Exit> {
        let (stuck_paths, recursion) = (self.stuck_paths, self.recursion(site));
        (recursion.calls, recursion.is_wide) = (recursion.calls + 1, recursion.is_wide || is_wide);
        if !recursion.branches() {
            return Ok(());
        }
        if stuck_paths - recursion.stuck_before > MAX_STUCK_PATHS {
            return Err(Exit::NeedsListing);
        }
        if recursion.strategy.may_share() {
            Err(self.restart(site, Strategy::Share))
        } else {
            Ok(())
        }
    }

    fn meet_loop(&mut self, key: &Key, focus: Closure<'t, S>) -> Result<Resolved<'t, S>, Exit> {
        if self.job.on_loop == OnLoop::Sum {
            return key.operands.is_empty().then(|| self.sum_loop(key, focus)).transpose();
        }
        self.findings.cause = Some(Cause::Loop);
        self.let_paths_cancel()?;
        // With zero divisors the weight of a loop may still come to be zero.
        if self.job.on_loop == OnLoop::GoOn || S::HAS_ZERO_DIVISORS {
            return Ok(None);
        }
        if self.drop_if_null(&[focus], u64::MAX)? {
            self.findings.cause = None;
            return Ok(Some(End::Null));
        }
        Err(Box::new(EvalError::Loop).into())
    }

    pub(super) fn may_have_parted_paths(&self) -> bool {
        !self.rounds.is_empty() || !self.enumerations.is_empty()
    }

    /// Enumerating and sharing may part two paths that would have cancelled. If that can be so here,
    /// this has the recursion begin again without.
    pub(super) fn let_paths_cancel(&mut self) -> Result<(), Exit> {
        if self.may_have_parted_paths() && self.may_cancel() {
            self.stop_sharing_if(|_| true)?;
            if let Some(&site) = self.enumerations.first() {
                return Err(self.restart(site, Strategy::Apart));
            }
        }
        Ok(())
    }

    /// Whether `key` has a few choices, and the recursion has had a call like it that had no more.
    fn should_enumerate(&mut self, key: &Key) -> bool {
        if key.operands.is_empty() || !are_narrow(&key.operands) {
            return false;
        }
        if self.recursion(key.site).strategy == Strategy::Table {
            let (outline, volume) = (self.machine.data.outline(key.state), volume(&key.operands));
            let recursion = self.recursion(key.site);
            if recursion.outlines.insert(outline, volume).is_some_and(|before| before <= volume) {
                recursion.strategy = Strategy::Enumerate;
            }
        }
        self.recursion(key.site).strategy == Strategy::Enumerate
    }

    /// Splits the call `key` on a new index, with a constant call for each of its options.
    fn enumerate(&mut self, key: &Key, focus: Closure<'t, S>) -> Step<'t, S> {
        if self.enumerations.len() > MAX_ENUMERATIONS && self.job.on_loop != OnLoop::Sum {
            self.let_paths_cancel()?;
        }
        let assignments = self.possible_assignments(&key.operands, focus)?;
        if assignments.is_empty() {
            self.machine.stack.truncate(key.height);
            return Ok(End::Null);
        }
        let (data, mut calls) = (&mut self.machine.data, Parts::new());
        let index = data.indices.fresh(assignments.len());
        for (place, &operand) in key.operands.iter().enumerate() {
            let options = assignments.iter().map(|options| options[place]);
            self.ledger.allow([index, operand], options.enumerate())?;
        }
        let places: Vec<Index> =
            key.operands.iter().enumerate().map(|(at, i)| Index::new(at, i.len())).collect();
        for options in &assignments {
            let constant = data.instance(key.state, &places, options, self.meter)?;
            calls.push(data.make(Form::Call, smallvec![constant]));
        }
        let choice = data.make(Form::Choice(index), calls);
        let split = self.split_on(choice, Some(key.site));
        self.machine.stack.truncate(key.height);

        self.enumerations.push(key.site);
        let end = self.split(&split);
        self.enumerations.pop();
        end
    }
}
