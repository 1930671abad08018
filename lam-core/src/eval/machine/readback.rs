//! Closures back to terms. Equal values become equal terms, however they were built.

use rustc_hash::FxHashMap;

use super::heap::{Closure, Heap, Ref};
use crate::eval::meter::Result;
use crate::eval::vector::Store;
use crate::scalar::Scalar;
use crate::stack::grow;
use crate::term::{Kind, Term, Var};

pub(super) struct Readback<'a, 't, S: Scalar> {
    heap: &'a Heap<'t, S>,
    store: &'a mut Store<S>,
    done: FxHashMap<(usize, Ref, u32), Term<S>>,
}

impl<'a, 't, S: Scalar> Readback<'a, 't, S> {
    pub(super) fn new(heap: &'a Heap<'t, S>, store: &'a mut Store<S>) -> Self {
        Self { heap, store, done: FxHashMap::default() }
    }

    pub(super) fn closure(&mut self, closure: Closure<'t, S>) -> Result<Term<S>> {
        self.term(closure.code, closure.env, 0)
    }

    /// `code` stands under `depth` binders of its own, and `env` has the variables beyond them.
    fn term(&mut self, code: &Term<S>, env: Ref, depth: u32) -> Result<Term<S>> {
        if code.reach() <= depth {
            return Ok(code.clone());
        }
        if let Kind::Var(Var::Bound(index)) = code.kind() {
            return self.closure(self.heap.look_up(env, index - depth));
        }
        let key = (depth == 0 || code.is_worth_remembering()).then(|| (code.address(), env, depth));
        if let Some(done) = key.and_then(|key| self.done.get(&key)) {
            return Ok(done.clone());
        }
        let inner = depth + u32::from(matches!(code.kind(), Kind::Lam(..)));
        let kind = self.nested(|this| code.kind().try_map(|child| this.term(child, env, inner)))?;
        let term = self.store.term(kind)?;
        self.done.extend(key.map(|key| (key, term.clone())));
        Ok(term)
    }

    fn nested<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        const FRAME_BYTES: usize = if cfg!(debug_assertions) { 2048 } else { 256 };
        self.store.meter.stack += FRAME_BYTES;
        let result = self.store.meter.spend(1).and_then(|()| grow(|| body(self)));
        self.store.meter.stack -= FRAME_BYTES;
        result
    }
}
