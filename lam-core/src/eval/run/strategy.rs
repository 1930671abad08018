//! What the run has learned about a recursion: a site that forks inside a split of its own.
//!
//! One count decides whether the table is enough: the calls that it has not helped with. For
//! `walk 200n 0n` those are only the 200 that are open. In a scan of 48 undecided bits they double with
//! each level, so that one is [shared](super::share).
//!
//! **Invariant.** A site has a record just while it has a split under way.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::sites::Site;
use crate::eval::data::{Datum, Identity};

/// A recursion *branches* once the table has not helped with so many more calls than one path makes.
/// With 128, scans of undecided bits take several times the work.
const FREE_CALLS: usize = 16;

/// With fewer levels it is a helper that calls itself once, and no recursion.
const MIN_LEVELS: usize = 4;

/// How the forks of a [recursion](super::recursion) are run. It changes only to a later one.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Strategy {
    /// With the table, until something speaks for another strategy.
    #[default]
    Table,
    /// Once for each constant that the operands can be.
    Enumerate,
    /// All options [together](super::share).
    Share,
    /// With the table for good, and each option by itself, as enumerating or sharing has gone wrong.
    Apart,
}

impl Strategy {
    pub(super) fn may_share(self) -> bool {
        matches!(self, Self::Table | Self::Enumerate)
    }
}

#[derive(Default)]
pub(super) struct Recursion {
    pub(super) strategy: Strategy,
    /// The length of the path when its outermost split began.
    pub(super) root: usize,
    /// How many of its splits are under way, and the most that have been.
    pub(super) depth: usize,
    pub(super) deepest: usize,
    /// Other sites at which its rounds end.
    pub(super) kin: FxHashSet<Site>,
    /// Once it is shared, the classes of the undecided lists that it began with, and of their tails.
    pub(super) inputs: FxHashSet<Datum>,
    /// The classes of the numerals that it began with. One that changes is a counter.
    pub(super) numerals: FxHashSet<Datum>,
    /// The paths that the run had found stuck before it began.
    pub(super) stuck_before: usize,
    /// The calls that have been run, and those of them that the table has kept.
    pub(super) calls: usize,
    pub(super) kept: usize,
    /// Whether some call has been wide or has not been kept, and whether the table has answered any.
    pub(super) is_wide: bool,
    pub(super) has_hit: bool,
    /// For each call that is open, how often it is, and the length of the path when it first was.
    pub(super) open: FxHashMap<Identity, (usize, usize)>,
    /// For the outline of each call that had choices in it, how many assignments those last had.
    pub(super) outlines: FxHashMap<u64, usize>,
}

impl Recursion {
    pub(super) fn branches(&self) -> bool {
        // The last levels of a wide recursion are narrow. Keeping those is no help unless they come again.
        let helped = if self.is_wide && !self.has_hit { 0 } else { self.kept };
        self.deepest >= MIN_LEVELS && self.calls - helped > FREE_CALLS + self.deepest
    }

    pub(super) fn close(&mut self, call: Identity, is_kept: bool) {
        self.kept += usize::from(is_kept);
        self.is_wide |= !is_kept;
        if let Entry::Occupied(open) = self.open.entry(call).and_modify(|(count, _)| *count -= 1)
            && open.get().0 == 0
        {
            open.remove();
        }
    }
}
