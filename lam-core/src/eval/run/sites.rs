//! What the run has learned about each place in the program where it forks.
//!
//! Looking a call up costs about as much as a small split, and most calls of a circuit or a network
//! come once, or are too wide. So a site is passed over for a while each time that it disappoints,
//! and for twice as long the next time. One whose calls are too wide is tried at its 4th visit, at
//! its 11th, its 24th, and so on.
//!
//! **Invariant.** All this is a guess about speed. No result depends on it.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::eval::data::Identity;
use crate::term::mix;

/// The visits that a new site is passed over for. Code that is used once then pays nothing.
const FIRST_WAIT: u32 = 3;

/// The fuel for packing a call, which a numeral of 800 takes, and how much more for each visit that its
/// site has waited. After CPS a call holds the whole rest of the program.
const PACKING_FUEL: u64 = 1 << 12;
const PACKING_FUEL_A_VISIT: u64 = 32;

/// A hash of some code. `rec` makes two copies of a function, and they are one site.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Site(pub(super) u64);

impl Site {
    pub(super) fn of_fork(focus: u64, argument: u64) -> Self {
        Self(mix(mix(0, focus), argument))
    }

    /// The site of the calls whose outermost frame has this code.
    pub(super) fn of_frame(side: u64) -> Self {
        Self(mix(1, side))
    }
}

/// How the forks of a [recursion](super::recursion) are run.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Strategy {
    /// With the table, until something speaks for another strategy.
    #[default]
    Table,
    /// Once for each constant that the operands can be.
    Enumerate,
    /// All options [together](super::share).
    Share,
    /// With the table for good, as enumerating or sharing has gone wrong.
    Plain,
}

impl Strategy {
    pub(super) fn may_share(self) -> bool {
        matches!(self, Self::Table | Self::Enumerate)
    }
}

/// A site with a split under way.
#[derive(Default)]
pub(super) struct Recursion {
    pub(super) strategy: Strategy,
    /// The length of the path when its outermost split began.
    pub(super) root: usize,
    /// How many of its splits are under way, and the most that have been.
    pub(super) depth: usize,
    pub(super) deepest: usize,
    /// Other sites at which its rounds end. Until it recurs, the recursions that were shared inside it.
    pub(super) kin: FxHashSet<Site>,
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
    /// The calls that the table has not helped with. The last levels of a wide recursion are narrow,
    /// and keeping those is no help unless they come again.
    pub(super) fn unhelped(&self) -> usize {
        self.calls - if self.is_wide && !self.has_hit { 0 } else { self.kept }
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

struct Backoff {
    wait: u32,
    last_wait: u32,
}

#[derive(Default)]
pub(super) struct Sites {
    backoffs: FxHashMap<Site, Backoff>,
    pub(super) recursions: FxHashMap<Site, Recursion>,
}

impl Sites {
    fn backoff(&mut self, site: Site) -> &mut Backoff {
        self.backoffs.entry(site).or_insert(Backoff { wait: FIRST_WAIT, last_wait: FIRST_WAIT })
    }

    /// Counts a visit, and says whether its call should be looked up.
    pub(super) fn is_due(&mut self, site: Site) -> bool {
        let Backoff { wait, .. } = self.backoff(site);
        std::mem::replace(wait, wait.saturating_sub(1)) == 0
    }

    pub(super) fn packing_fuel(&mut self, site: Site) -> u64 {
        PACKING_FUEL + PACKING_FUEL_A_VISIT * u64::from(self.backoff(site).last_wait)
    }

    pub(super) fn back_off(&mut self, site: Site) {
        let backoff = self.backoff(site);
        // Calls that were opened together disappoint together, and count as one.
        if backoff.wait == 0 {
            backoff.last_wait = backoff.last_wait.saturating_mul(2);
            backoff.wait = backoff.last_wait;
        }
    }

    pub(super) fn reward(&mut self, site: Site) {
        *self.backoff(site) = Backoff { wait: 0, last_wait: 1 };
        self.recursions.entry(site).and_modify(|recursion| recursion.has_hit = true);
    }

    /// The recursion at a site that has a split under way.
    pub(super) fn recursion(&mut self, site: Site) -> &mut Recursion {
        self.recursions.get_mut(&site).expect("the site has a split under way")
    }

    pub(super) fn bytes(&self) -> usize {
        self.backoffs.capacity() * size_of::<(Site, Backoff)>()
            + self.recursions.capacity() * size_of::<(Site, Recursion)>()
    }
}
