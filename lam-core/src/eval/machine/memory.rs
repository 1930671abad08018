//! The machine's memory: how much it is, and collecting what is out of reach.
//!
//! Cells are collected often, and data seldom. Ω makes a cell at each step, and keeps one.
//!
//! **Invariant.** The roots are the focus, the frames and the closures that the driver holds.

use super::heap::Closure;
use super::step::Machine;
use crate::eval::data::Datum;
use crate::eval::meter::{Result, SLACK};
use crate::scalar::Scalar;

impl<'t, S: Scalar> Machine<'t, S> {
    /// Fails if the memory is full, with `besides` more bytes in use. Collects cells if that is
    /// due, and returns where `focus` is now.
    pub(in crate::eval) fn make_room(
        &mut self,
        focus: Closure<'t, S>,
        besides: usize,
    ) -> Result<Closure<'t, S>> {
        // A collection holds two heaps at once.
        self.meter.require(self.bytes() + self.heap.bytes() + besides)?;
        Ok(if self.heap.is_full() { self.collect_cells(focus) } else { focus })
    }

    fn collect_cells(&mut self, mut focus: Closure<'t, S>) -> Closure<'t, S> {
        let frames = self.stack.iter_mut().map(|(_, closure)| closure);
        self.heap.collect(frames.chain(&mut self.held).chain([&mut focus]));
        focus
    }

    /// Collects cells, and the data that neither the machine nor `roots` reach. Returns where
    /// `focus` is now.
    pub(in crate::eval) fn collect(
        &mut self,
        focus: Closure<'t, S>,
        mut roots: Vec<Datum>,
    ) -> Closure<'t, S> {
        let focus = self.collect_cells(focus);
        roots.extend(self.heap.data());
        let frames = self.stack.iter().map(|(_, closure)| closure);
        roots
            .extend(frames.chain(&self.held).chain([&focus]).filter_map(|closure| closure.datum()));
        self.data.collect(&roots);
        focus
    }

    pub(in crate::eval) fn cells(&self) -> usize {
        self.heap.len()
    }

    pub(in crate::eval) fn bytes(&self) -> usize {
        let stacks = size_of_val(self.stack.as_slice()) + size_of_val(self.held.as_slice());
        self.heap.bytes() + SLACK * stacks + self.data.bytes()
    }
}
