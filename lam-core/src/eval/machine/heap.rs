//! The machine's environments and thunks: cells in a vector, with a copying collector.

use std::mem;

use crate::term::Term;

/// The number of a cell, from 1.
pub(super) type Ref = u32;

pub(super) const EMPTY: Ref = 0;

/// Cells to allocate between collections, at least. So many fit a second-level cache.
const NURSERY: usize = 1 << 13;

pub(super) struct Closure<'t, S> {
    pub(super) code: &'t Term<S>,
    pub(super) env: Ref,
    /// By name, the cell where all copies of this argument share its value. The closure itself is
    /// never overwritten, because the rules leave an argument unevaluated in a result.
    pub(super) thunk: Ref,
}

impl<S> Clone for Closure<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for Closure<'_, S> {}

impl<'t, S> Closure<'t, S> {
    #[inline]
    pub(super) fn new(code: &'t Term<S>, env: Ref) -> Self {
        Self { code, env: if code.reach() == 0 { EMPTY } else { env }, thunk: EMPTY }
    }
}

/// An environment is a list with skew-binary jumps (Myers, 1983), so that a look-up under n binders
/// takes log n hops.
struct Cell<'t, S> {
    closure: Closure<'t, S>,
    next: Ref,
    jump: Ref,
    /// How many cells `jump` passes.
    span: u32,
}

pub(super) struct Heap<'t, S> {
    cells: Vec<Cell<'t, S>>,
    spare: Vec<Cell<'t, S>>,
    threshold: usize,
}

impl<'t, S> Heap<'t, S> {
    pub(super) fn new() -> Self {
        Self { cells: Vec::new(), spare: Vec::new(), threshold: NURSERY }
    }

    #[inline]
    pub(super) fn bind(&mut self, env: Ref, closure: Closure<'t, S>) -> Ref {
        let parent = self.get(env);
        let (jump, span) = match (parent, parent.and_then(|parent| self.get(parent.jump))) {
            (Some(parent), Some(beyond)) if parent.span == beyond.span => {
                (beyond.jump, 2 * beyond.span + 1)
            }
            _ => (env, 1),
        };
        self.allocate(Cell { closure, next: env, jump, span })
    }

    #[inline]
    pub(super) fn look_up(&self, env: Ref, mut index: u32) -> Closure<'t, S> {
        let mut cell = &self.cells[env as usize - 1];
        while index > 0 {
            let (to, passed) =
                if cell.span <= index { (cell.jump, cell.span) } else { (cell.next, 1) };
            cell = &self.cells[to as usize - 1];
            index -= passed;
        }
        cell.closure
    }

    pub(super) fn delay(&mut self, closure: Closure<'t, S>) -> Closure<'t, S> {
        let closure = Closure { thunk: self.cells.len() as Ref + 1, ..closure };
        self.allocate(Cell { closure, next: EMPTY, jump: EMPTY, span: 0 });
        closure
    }

    /// The value of `thunk` if it is known, and otherwise the delayed closure.
    pub(super) fn force(&self, thunk: Ref) -> Closure<'t, S> {
        self.cells[thunk as usize - 1].closure
    }

    pub(super) fn update(&mut self, thunk: Ref, value: Closure<'t, S>) {
        self.cells[thunk as usize - 1].closure = value;
    }

    pub(super) fn is_full(&self) -> bool {
        self.cells.len() >= self.threshold
    }

    /// Past the range of [`Ref`], more than any limit allows.
    pub(super) fn bytes(&self) -> usize {
        if self.cells.len() < Ref::MAX as usize / 2 {
            size_of_val(self.cells.as_slice())
        } else {
            usize::MAX / 4
        }
    }

    /// Cheney's algorithm. A cell that has moved has the span `MOVED`, and its new number in
    /// `next`.
    pub(super) fn collect<'r>(&mut self, roots: impl Iterator<Item = &'r mut Ref>) {
        const MOVED: u32 = u32::MAX;
        let mut old = mem::replace(&mut self.cells, mem::take(&mut self.spare));
        let mut evacuate = |heap: &mut Self, from: Ref| {
            let Some(cell) = old.get_mut((from as usize).wrapping_sub(1)) else { return EMPTY };
            if cell.span != MOVED {
                cell.next = heap.allocate(Cell { ..*cell });
                cell.span = MOVED;
            }
            cell.next
        };
        let root_count = roots.map(|root| *root = evacuate(self, *root)).count();
        let mut scanned = 0;
        while let Some(&Cell { closure, next, jump, span }) = self.cells.get(scanned) {
            let [env, thunk, next, jump] =
                [closure.env, closure.thunk, next, jump].map(|from| evacuate(self, from));
            self.cells[scanned] =
                Cell { closure: Closure { env, thunk, ..closure }, next, jump, span };
            scanned += 1;
        }
        self.threshold = NURSERY + 3 * scanned + root_count / 2;
        old.clear();
        self.spare = old;
    }

    #[inline]
    fn get(&self, cell: Ref) -> Option<&Cell<'t, S>> {
        self.cells.get((cell as usize).wrapping_sub(1))
    }

    #[inline]
    fn allocate(&mut self, cell: Cell<'t, S>) -> Ref {
        self.cells.push(cell);
        self.cells.len() as Ref
    }
}
