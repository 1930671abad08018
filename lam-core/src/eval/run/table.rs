//! The table of calls: for each, its value and its factors, on places instead of indices.
//!
//! `y + 2.z` has no operands, and its row is the choice of `y` or `z` on the place 0, with the one
//! factor `(1, 2)`. `H` on an undecided qubit has the operand 0, and its row is the choice
//! of `|0⟩` or `|1⟩` on the place 1, with the matrix on 0 and 1.
//!
//! **Invariant.** A row holds in every context. So the table may forget any of them, at any time.

use std::mem;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::sites::Site;
use crate::eval::data::{Datum, Identity};
use crate::eval::index::Axes;
use crate::eval::meter::SLACK;
use crate::eval::tensor::Factor;
use crate::scalar::Scalar;

/// A call, as the machine's focus inside the frames from `height` up.
pub(super) struct Key {
    /// It has places for the `operands`, which are the undecided indices in it.
    pub(super) state: Datum,
    pub(super) operands: Axes,
    pub(super) height: usize,
    pub(super) site: Site,
    /// Whether it is made inside a split at the same site.
    pub(super) is_recursive: bool,
    /// The fuel that it took to make the key.
    pub(super) price: u64,
}

/// What a call gives.
pub(super) struct Answer<S> {
    /// `None` for the null vector.
    pub(super) result: Option<Datum>,
    /// For each place after those of the operands, an index of its size. Each use draws a fresh one.
    pub(super) draws: Axes,
    pub(super) factors: Vec<Factor<S>>,
}

impl<S: Scalar> Answer<S> {
    pub(super) fn null() -> Self {
        Self { result: None, draws: Axes::new(), factors: Vec::new() }
    }

    /// With its row.
    fn bytes(&self) -> usize {
        let own = size_of::<Self>() + SLACK * size_of::<(Identity, Rc<Self>, bool)>();
        own + self.factors.iter().map(Factor::bytes).sum::<usize>()
    }
}

pub(super) struct CallTable<S> {
    /// Each answer, and whether it has been written or read since the table last forgot.
    rows: FxHashMap<Identity, (Rc<Answer<S>>, bool)>,
    pub(super) bytes: usize,
    /// The rows made so far.
    pub(super) written: usize,
}

impl<S: Scalar> CallTable<S> {
    pub(super) fn new() -> Self {
        Self { rows: FxHashMap::default(), bytes: 0, written: 0 }
    }

    pub(super) fn answer(&mut self, call: Identity) -> Option<Rc<Answer<S>>> {
        let (answer, is_used) = self.rows.get_mut(&call)?;
        *is_used = true;
        Some(answer.clone())
    }

    pub(super) fn write(&mut self, call: Identity, answer: Rc<Answer<S>>) {
        self.rows.entry(call).or_insert_with(|| {
            (self.bytes, self.written) = (self.bytes + answer.bytes(), self.written + 1);
            (answer, true)
        });
    }

    pub(super) fn forget_unused(&mut self) {
        self.rows.retain(|_, (_, is_used)| mem::take(is_used));
        self.bytes = self.rows.values().map(|(answer, _)| answer.bytes()).sum();
    }

    pub(super) fn has_forgotten(&self) -> bool {
        self.written > self.rows.len()
    }

    /// The data that the rows hold.
    pub(super) fn data(&self) -> impl Iterator<Item = Datum> {
        let results = self.rows.values().filter_map(|(answer, _)| answer.result);
        self.rows.keys().map(|call| call.class).chain(results)
    }
}
