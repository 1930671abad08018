//! What a run keeps while it goes on.
//!
//! Three stacks grow and shrink with the machine's own: the options that are being run, the calls
//! that are open, and the ledger. Inside the second option of `a + f (b + c)`, at the inner sum, the
//! path has one turn, and the open calls may be `b + c` and `f (b + c)`.
//!
//! **Invariant.** The machine's floor is the height of the innermost turn or open call. So it halts
//! when either has its value, and leaves the frames of the others alone.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::job::{Findings, Job};
use super::sites::{Site, Sites};
use super::strategy::Recursion;
use super::table::{CallTable, Key};
use crate::eval::data::{Datum, Length, Patterns, Places};
use crate::eval::index::Index;
use crate::eval::limits::EvalError;
use crate::eval::machine::{Closure, Machine};
use crate::eval::meter::{Meter, Result};
use crate::eval::superposition::Superposition;
use crate::eval::tensor::{Entry, Ledger};
use crate::scalar::Scalar;

/// Where the machine halts for a decision.
pub(super) enum Fork<'t, S> {
    /// `0`, `α.M` or `M + N`.
    Sum(Closure<'t, S>),
    /// A choice is applied to the argument in the top frame.
    Apply(Datum),
    /// A choice among computations is evaluated.
    Force(Datum),
}

/// How a fork, a call or a path ends.
#[derive(Clone, Copy)]
pub(super) enum End<T> {
    /// In this value. After a fork it is any term to go on with.
    Value(T),
    /// In a tail call of the split's join, with this argument.
    Call(T),
    /// In this state, at a fork that is left to the next [`Round`].
    Deferred(T),
    /// In `0`.
    Null,
    /// In a stuck term, which has been set aside with all its frames.
    Aside,
}

impl<T> End<T> {
    pub(super) fn map<U>(self, change: impl FnOnce(T) -> U) -> End<U> {
        match self {
            Self::Value(value) => End::Value(change(value)),
            Self::Call(argument) => End::Call(change(argument)),
            Self::Deferred(state) => End::Deferred(change(state)),
            Self::Null => End::Null,
            Self::Aside => End::Aside,
        }
    }
}

/// Why the run leaves the path that it is on.
pub(super) enum Exit {
    Error(Box<EvalError>),
    /// The option at this depth of the path has weight zero.
    Null(usize),
    /// The outermost split at this site is to begin again, with another strategy.
    Restart(Site),
    NeedsListing,
}

impl From<Box<EvalError>> for Exit {
    fn from(error: Box<EvalError>) -> Self {
        Self::Error(error)
    }
}

pub(super) type Step<'t, S> = Result<End<Closure<'t, S>>, Exit>;

/// How a fork ends, unless it is still to be split.
pub(super) type Resolved<'t, S> = Option<End<Closure<'t, S>>>;

/// How an option has ended, by places among the closures held, and the factors that it made.
pub(super) type Ended<S> = (End<usize>, Vec<Entry<S>>);

/// How far a recursion is at a fork: its site, and in a [round](Round) the length of the data there.
#[derive(Clone, Copy)]
pub(super) struct Stage {
    pub(super) site: Site,
    pub(super) length: Length,
}

/// An option that is being run.
pub(super) struct Turn {
    pub(super) index: Index,
    pub(super) stage: Option<Stage>,
    /// What is inside it.
    pub(super) scope: Scope,
    /// The machine's steps when it began.
    pub(super) began: u64,
}

/// A part of the run: all that lies beyond so many frames, factors, turns and open calls.
#[derive(Clone, Copy, Default)]
pub(super) struct Scope {
    pub(super) height: usize,
    pub(super) start: usize,
    pub(super) depth: usize,
    pub(super) calls: usize,
}

/// A call that has begun and not ended.
pub(super) struct Open {
    pub(super) key: Key,
    pub(super) purpose: Purpose,
    /// What is inside it.
    pub(super) scope: Scope,
    /// The machine's floor and join outside it.
    pub(super) outer: (usize, Option<usize>),
    /// The fuel spent when it began.
    pub(super) began: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Remember,
    /// It has left out a path that is null only in this context, so its result holds nowhere else.
    Forget,
    /// It has set a stuck path aside, or has too many factors. It would do so in any context.
    GiveUp,
    /// It is only watched, to see whether it comes again.
    Watch,
}

/// A stretch of the run that puts off the forks of the recursions that it is in.
#[derive(Default)]
pub(super) struct Round {
    /// The place of its own turn on the path.
    pub(super) depth: usize,
    /// The recursion whose options share it. A round without one explores a loop.
    pub(super) shared: Option<Site>,
    /// Whether it has merged a frame that was a [barrier](super::null).
    pub(super) hides_barrier: bool,
    /// The most cells of [input](super::levels) that a call has left, in this round and in the next.
    pub(super) longest: usize,
    pub(super) longest_next: usize,
}

/// When each piece of upkeep is next due.
#[derive(Default)]
pub(super) struct Timers {
    /// How often the patience with a path that may be null has been doubled.
    pub(super) doublings: u32,
    /// The machine's steps at the last test for a null path, and at the last fork.
    pub(super) tested: u64,
    pub(super) forked: u64,
    /// The lengths that the ledger and the data may have, besides a batch, before they are made smaller.
    pub(super) factors: usize,
    pub(super) data: usize,
    /// The bytes that the data and the table were left with by the last collection.
    pub(super) bytes: usize,
    /// The fuel at which the next watch for an endless path begins, and at which this one ends.
    pub(super) next_watch: u64,
    pub(super) end_of_watch: u64,
}

/// The call that is watched.
#[derive(Clone, Copy)]
pub(super) struct Watched {
    /// Its place among the open calls.
    pub(super) place: usize,
    /// The address of its code.
    pub(super) code: usize,
    /// How often it has come again.
    pub(super) returns: usize,
    /// The stuck summands that had been set aside when it came first.
    pub(super) stuck: usize,
}

pub(super) struct Run<'t, S: Scalar> {
    pub(super) job: &'t Job<'t, S>,
    pub(super) meter: &'t Meter<'t>,
    pub(super) machine: Machine<'t, S>,
    pub(super) ledger: Ledger<'t, S>,
    pub(super) path: Vec<Turn>,
    pub(super) calls: Vec<Open>,
    pub(super) table: CallTable<S>,
    pub(super) sites: Sites,
    pub(super) recursions: FxHashMap<Site, Recursion>,

    /// In [CPS](super::cps), the join of every split and call: the place of `return` among the closures held.
    pub(super) cps_join: Option<usize>,

    pub(super) rounds: Vec<Round>,
    /// Whether the next fork is one that has been put off, and must run now.
    pub(super) is_released: bool,
    /// The sites of the enumerations on the path.
    pub(super) enumerations: Vec<Site>,
    /// Data that the loops being summed hold.
    pub(super) pinned: Vec<Datum>,

    /// The stuck summands, and those of a loop's round as states.
    pub(super) aside: Vec<Superposition<S>>,
    pub(super) stuck_states: Vec<(S, Datum)>,
    /// How many have been set aside, counting those of recursions that began again.
    pub(super) stuck_paths: usize,

    pub(super) timers: Timers,
    pub(super) watched: Option<Watched>,
    /// The least depth of frames and turns while the fuel spent had each number of bits.
    pub(super) least_depths: Vec<usize>,
    pub(super) findings: Findings,
    pub(super) has_failed: bool,
    pub(super) may_cancel: OnceCell<bool>,
}

impl<'t, S: Scalar> Run<'t, S> {
    pub(super) fn new(
        job: &'t Job<'t, S>,
        patterns: &'t Patterns<S>,
        meter: &'t Meter<'t>,
    ) -> Self {
        let mut machine = Machine::new(job.system, patterns, meter);
        for _ in 0..Places::COUNT {
            machine.data.indices.fresh(0);
        }
        Self {
            job,
            meter,
            machine,
            ledger: Ledger::new(meter),
            path: Vec::new(),
            calls: Vec::new(),
            table: CallTable::new(),
            sites: Sites::default(),
            recursions: FxHashMap::default(),
            cps_join: None,
            rounds: Vec::new(),
            is_released: false,
            enumerations: Vec::new(),
            pinned: Vec::new(),
            aside: Vec::new(),
            stuck_states: Vec::new(),
            stuck_paths: 0,
            timers: Timers::default(),
            watched: None,
            least_depths: Vec::new(),
            findings: Findings::default(),
            has_failed: false,
            may_cancel: OnceCell::new(),
        }
    }

    pub(super) fn recursion(&mut self, site: Site) -> &mut Recursion {
        self.recursions.get_mut(&site).expect("the site has a split under way")
    }

    /// Frames are stamped with the length of the ledger.
    pub(super) fn set_clock(&mut self) {
        self.machine.clock = self.ledger.len() as u32;
    }

    pub(super) fn may_cancel(&self) -> bool {
        *self.may_cancel.get_or_init(|| self.job.may_cancel())
    }
}
