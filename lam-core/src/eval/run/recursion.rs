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
use super::sites::{Recursion, Site, Strategy};
use super::split::Split;
use super::state::{End, Exit, Purpose, Run, Step};
use super::table::Key;
use crate::eval::data::{Datum, Form, Parts, Wait, are_narrow};
use crate::eval::diagnosis::Cause;
use crate::eval::index::{Index, volume};
use crate::eval::limits::EvalError;
use crate::eval::machine::Closure;
use crate::eval::meter::Result;
use crate::eval::tensor::Factor;
use crate::scalar::Scalar;

/// A recursion *branches* once it has had so many unremembered splits for each level, and so many
/// more. The second keeps small trees as they are, and wastes about a millisecond.
const SPLITS_A_LEVEL: usize = 4;
const FREE_SPLITS: usize = 256;

/// A call that has been run before counts as so many splits: its factors double with each level.
const SPLITS_A_REPEAT: usize = 16;

/// With fewer levels it is a helper that calls itself once, and no recursion.
const MIN_LEVELS: usize = 4;

/// The unremembered splits after which a recursion with stuck terms is left to the plain path.
const MAX_STUCK_SPLITS: usize = 1 << 16;

/// If enumerations nest so deep, the recursion may be one that ends only by interference.
const MAX_ENUMERATIONS: usize = 1 << 12;

type Resolved<'t, S> = Result<Option<End<Closure<'t, S>>>, Exit>;

impl<'t, S: Scalar> Run<'t, S> {
    /// Runs `split`. If it is the outermost at its `site`, it may have to begin again.
    pub(super) fn split_at(&mut self, site: Site, split: &Split<S>) -> Step<'t, S> {
        if let Some(recursion) = self.sites.recursions.get_mut(&site) {
            recursion.depth += 1;
            recursion.deepest = recursion.deepest.max(recursion.depth);
            let end = self.run_options(split);
            self.sites.recursion(site).depth -= 1;
            return end;
        }
        let (aside, stuck_states) = (self.aside.len(), self.stuck_states.len());
        let (root, mut strategy) = (self.path.len(), Strategy::Table);
        loop {
            self.sites
                .recursions
                .insert(site, Recursion { root, strategy, ..Recursion::default() });
            let is_shared = strategy == Strategy::Share;
            let end = if is_shared { self.share(site, split) } else { self.run_options(split) };
            strategy = self.sites.recursions.remove(&site).map_or(strategy, |own| own.strategy);
            if !matches!(end, Err(Exit::Restart(restarted)) if restarted == site) {
                // What looked like a loop has ended by interference.
                self.findings.cause.take_if(|_| end.is_ok() && strategy != Strategy::Table);
                return end;
            }
            self.aside.truncate(aside);
            self.stuck_states.truncate(stuck_states);
        }
    }

    /// Has the recursion at `site` begin again with `strategy`.
    pub(super) fn restart(&mut self, site: Site, strategy: Strategy) -> Exit {
        self.sites.recursion(site).strategy = strategy;
        Exit::Restart(site)
    }

    /// Deals with a fork at `site`, unless it is just to be split. Without a `key` it is too wide.
    pub(super) fn recur(
        &mut self,
        key: Option<Key>,
        focus: Closure<'t, S>,
        site: Site,
    ) -> Resolved<'t, S> {
        let Some(key) = key else {
            let is_recursive = self.sites.recursions.contains_key(&site);
            return if is_recursive {
                self.count_unremembered(site, 1).map(|()| None)
            } else {
                Ok(None)
            };
        };
        if !key.operands.is_empty() && are_narrow(&key.operands) && self.should_enumerate(&key) {
            return self.enumerate(&key, focus).map(Some);
        }
        self.open_recursive(key, focus)
    }

    /// Makes a call that an enumeration has found.
    pub(super) fn call_constant(&mut self, state: Datum) -> Step<'t, S> {
        let site = *self.enumerations.last().expect("only an enumeration makes such a call");
        let key = self.key(state, &[], self.machine.stack.len(), site, true);
        if let Some(end) = self.look_up(&key)? {
            return Ok(end);
        }
        let focus = self.machine.load(state);
        Ok(self.open_recursive(key, focus)?.unwrap_or(End::Value(focus)))
    }

    fn open_recursive(&mut self, key: Key, focus: Closure<'t, S>) -> Resolved<'t, S> {
        match self.table.openings(key.identity) {
            // A linear map on n dimensions that is not zero after n steps never is.
            Some(open) if open.depth < self.path.len() && open.count >= volume(&key.operands) => {
                if let Some(end) = self.meet_loop(&key, focus)? {
                    return Ok(Some(end));
                }
            }
            None if self.table.has_been_run(key.identity) => {
                self.count_unremembered(key.site, SPLITS_A_REPEAT)?
            }
            _ => {
                // The last levels of a wide recursion are narrow, and may be most of its work.
                let Recursion { unremembered, has_hit, .. } = *self.sites.recursion(key.site);
                self.count_unremembered(key.site, usize::from(unremembered > 0 && !has_hit))?;
            }
        }
        self.open(key, Purpose::Remember);
        Ok(None)
    }

    fn meet_loop(&mut self, key: &Key, focus: Closure<'t, S>) -> Resolved<'t, S> {
        if self.job.on_loop == OnLoop::Sum {
            return if key.operands.is_empty() {
                self.sum_loop(key, focus).map(Some)
            } else {
                Ok(None)
            };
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
                return Err(self.restart(site, Strategy::Symbolic));
            }
        }
        Ok(())
    }

    fn count_unremembered(&mut self, site: Site, splits: usize) -> Result<(), Exit> {
        let recursion = self.sites.recursion(site);
        recursion.unremembered += splits;
        let Recursion { strategy, deepest, unremembered, .. } = *recursion;
        let branches =
            deepest >= MIN_LEVELS && unremembered > FREE_SPLITS + SPLITS_A_LEVEL * deepest;
        match strategy {
            Strategy::Apart if unremembered > MAX_STUCK_SPLITS && !self.aside.is_empty() => {
                Err(Exit::NeedsListing)
            }
            Strategy::Apart | Strategy::Share => Ok(()),
            _ if branches => Err(self.restart(site, Strategy::Share)),
            _ => Ok(()),
        }
    }

    /// Whether the recursion has had a call like `key`, and the choices have not become fewer.
    fn should_enumerate(&mut self, key: &Key) -> bool {
        let recursion = self.sites.recursion(key.site);
        if recursion.strategy == Strategy::Table {
            let (outline, volume) = (self.machine.data.outline(key.state), volume(&key.operands));
            if recursion.outlines.insert(outline, volume).is_some_and(|before| before <= volume) {
                recursion.strategy = Strategy::Enumerate;
            }
        }
        recursion.strategy == Strategy::Enumerate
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
        let index = self.tie(&key.operands, &assignments)?;
        let (data, mut calls) = (&mut self.machine.data, Parts::new());
        let places: Vec<Index> =
            key.operands.iter().enumerate().map(|(at, i)| Index::new(at, i.len())).collect();
        for options in &assignments {
            let constant = data.instance(key.state, &places, options, self.meter)?;
            calls.push(data.make(Form::Call, smallvec![constant]));
        }
        let choice = data.make(Form::Choice(index), calls);
        let split = self.split_on(choice);
        // As in any split, the last argument may be a continuation.
        let last = self.machine.frames(key.height..self.machine.stack.len()).next_back();
        let join = last
            .filter(|(wait, _)| *wait == Wait::Argument)
            .map(|(_, k)| self.machine.hold_join(k));
        self.machine.stack.truncate(key.height);
        self.machine.know_as_datum(join)?;

        self.enumerations.push(key.site);
        let end = self.split(&Split { join, ..split }, Some(key.site));
        self.enumerations.pop();
        end
    }

    /// A new index for the `assignments` of `operands`, with factors that say which it has.
    fn tie(&mut self, operands: &[Index], assignments: &[Vec<usize>]) -> Result<Index> {
        let index = self.machine.data.indices.fresh(assignments.len());
        for (place, &operand) in operands.iter().enumerate() {
            let row = |(own, options): (usize, &Vec<usize>)| {
                (own + index.len() * options[place], S::one())
            };
            let rows = assignments.iter().enumerate().map(row).collect();
            self.ledger.push(Factor::from_rows(&[index, operand], rows, self.meter)?, self.meter);
        }
        Ok(index)
    }
}
