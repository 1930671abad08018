//! The table of calls: for each, its value and its factors, on places instead of indices.
//!
//! `y + 2.z` has no operands, and its row is the choice of `y` or `z` on the place 0, with the one
//! factor `(1, 2)`. `H` on an undecided qubit has the operand 0, and its row is the choice
//! of `|0⟩` or `|1⟩` on the place 1, with the matrix on 0 and 1.
//!
//! **Invariant.** A row holds in every context. So the table may forget any of them, at any time.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::sites::Site;
use crate::eval::data::{Datum, Identity, Operands};
use crate::eval::tensor::Factor;
use crate::scalar::Scalar;

/// A call, as the machine's focus inside the frames from `height` up.
#[derive(Clone)]
pub(super) struct Key {
    /// It has places for the `operands`, which are the undecided indices in it.
    pub(super) state: Datum,
    pub(super) identity: Identity,
    pub(super) operands: Operands,
    pub(super) height: usize,
    pub(super) site: Site,
    /// Whether it is made inside a split at the same site.
    pub(super) is_recursive: bool,
}

/// What a call gives.
pub(super) struct Answer<S> {
    /// `None` for the null vector.
    pub(super) result: Option<Datum>,
    /// The places after those of the operands. Each use draws fresh indices for them.
    pub(super) draws: SmallVec<[Draw; 2]>,
    pub(super) factors: Vec<Factor<S>>,
    /// The options that were run to find it.
    pub(super) turns: usize,
}

pub(super) struct Draw {
    pub(super) size: usize,
    /// The place of the operand that it replaces.
    pub(super) parent: Option<usize>,
}

struct Row<S> {
    /// `None` if the call has been run, and its answer could not be kept.
    answer: Option<Rc<Answer<S>>>,
    last_used: u64,
}

impl<S: Scalar> Row<S> {
    fn bytes(&self) -> usize {
        let of_answer = |answer: &Answer<S>| {
            size_of::<Answer<S>>() + answer.factors.iter().map(Factor::bytes).sum::<usize>()
        };
        2 * size_of::<(Identity, Self)>() + self.answer.as_deref().map_or(0, of_answer)
    }
}

/// How often a call is open at once, and the length of the path when it was first opened.
#[derive(Clone, Copy)]
pub(super) struct Openings {
    pub(super) count: usize,
    pub(super) depth: usize,
}

pub(super) struct CallTable<S> {
    rows: FxHashMap<Identity, Row<S>>,
    open: FxHashMap<Identity, Openings>,
    /// The rows written and read so far, and the time before which unused ones are forgotten.
    clock: u64,
    horizon: u64,
    pub(super) bytes: usize,
    /// The rows made so far.
    pub(super) written: usize,
}

impl<S: Scalar> CallTable<S> {
    pub(super) fn new() -> Self {
        let (rows, open) = Default::default();
        Self { rows, open, clock: 0, horizon: 0, bytes: 0, written: 0 }
    }

    pub(super) fn answer(&mut self, call: Identity) -> Option<Rc<Answer<S>>> {
        let row = self.rows.get_mut(&call)?;
        self.clock += 1;
        row.last_used = self.clock;
        row.answer.clone()
    }

    pub(super) fn has_been_run(&self, call: Identity) -> bool {
        self.rows.contains_key(&call)
    }

    pub(super) fn write(&mut self, call: Identity, answer: Option<Rc<Answer<S>>>) {
        if answer.is_some() || !self.has_been_run(call) {
            self.clock += 1;
            self.written += usize::from(!self.has_been_run(call));
            let row = Row { answer, last_used: self.clock };
            self.bytes += row.bytes();
            self.bytes -= self.rows.insert(call, row).as_ref().map_or(0, Row::bytes);
        }
    }

    pub(super) fn open(&mut self, call: Identity, depth: usize) {
        self.open.entry(call).or_insert(Openings { count: 0, depth }).count += 1;
    }

    pub(super) fn close(&mut self, call: Identity) {
        if let Entry::Occupied(mut openings) = self.open.entry(call) {
            openings.get_mut().count -= 1;
            if openings.get().count == 0 {
                openings.remove();
            }
        }
    }

    pub(super) fn openings(&self, call: Identity) -> Option<Openings> {
        self.open.get(&call).copied()
    }

    /// Forgets the rows that have not been used in the later half of the time that it spans.
    pub(super) fn forget_older_half(&mut self) {
        self.horizon = self.horizon.midpoint(self.clock + 1);
        self.rows.retain(|_, row| row.last_used > self.horizon);
        self.bytes = self.rows.values().map(Row::bytes).sum();
    }

    pub(super) fn has_forgotten(&self) -> bool {
        self.horizon > 0
    }

    /// The data that the rows hold.
    pub(super) fn data(&self) -> impl Iterator<Item = Datum> {
        let results = self.rows.values().filter_map(|row| row.answer.as_ref()?.result);
        self.rows.keys().map(|call| call.class).chain(results)
    }
}
