//! At which places in the program it pays to look a call up.
//!
//! Looking a call up costs about as much as a small split, and most calls of a circuit or a network
//! come once, or are too wide. So a site is passed over for a while each time that it disappoints,
//! and for twice as long the next time. One whose calls are too wide is tried at its 4th visit, at
//! its 11th, its 24th, and so on.
//!
//! **Invariant.** All this is a guess about speed. No result depends on it.

use rustc_hash::FxHashMap;

use crate::term::mix;

/// The visits that a new site is passed over for. Code that is used once then pays nothing.
const FIRST_WAIT: u32 = 3;

/// The fuel for packing a call, which a numeral of 800 takes, and how much more for each visit that its
/// site has waited. After CPS a call holds the whole rest of the program.
pub(super) const PACKING_FUEL: u64 = 1 << 12;
const PACKING_FUEL_A_VISIT: u64 = 32;

/// A hash of some code as the program has it, so equal copies are one site. The first level of a `rec` can
/// still be a site of its own.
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

struct Backoff {
    wait: u32,
    last_wait: u32,
}

#[derive(Default)]
pub(super) struct Sites {
    backoffs: FxHashMap<Site, Backoff>,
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
    }

    pub(super) fn bytes(&self) -> usize {
        self.backoffs.capacity() * size_of::<(Site, Backoff)>()
    }
}
