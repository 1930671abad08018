//! Carrying a result over to another ring, and subtracting two results.

use rustc_hash::FxHashMap;

use super::Engine;
use crate::eval::meter::Result;
use crate::eval::vector::{Branch, Node, Outcome, Sum};
use crate::eval::{EvalError, Evaluation};
use crate::scalar::Scalar;

impl<T: Scalar> Engine<T> {
    pub(in crate::eval) fn import<S: Scalar>(
        &mut self,
        source: &Evaluation<S>,
        mut convert: impl FnMut(&S) -> Result<T, EvalError>,
    ) -> Result<Evaluation<T>, EvalError> {
        let mut sum = Sum::new();
        if let Some(vector) = &source.vector {
            let outcome =
                self.import_node(&vector.node, &mut convert, &mut FxHashMap::default())?;
            self.store.gather(&mut sum, &convert(&vector.weight)?, outcome)?;
        }
        let outcome = self.store.finish(sum)?;
        self.export(outcome)
    }

    fn import_node<S: Scalar>(
        &mut self,
        node: &Node<S>,
        convert: &mut impl FnMut(&S) -> Result<T, EvalError>,
        done: &mut FxHashMap<usize, Outcome<T>>,
    ) -> Result<Outcome<T>> {
        if let Some(known) = done.get(&node.address()) {
            return Ok(known.clone());
        }
        let mut sum = Sum::new();
        for Branch { pattern, weight, tail } in &node.branches {
            let (pattern, weight) = (pattern.try_map_scalars(&mut *convert)?, convert(weight)?);
            let Some(tail) = tail else {
                // A stuck summand may go on now: `(α.y) (f w)` does if α is one.
                let outcome = self.evaluate(&pattern)?;
                self.store.gather(&mut sum, &weight, outcome)?;
                continue;
            };
            let tail = self.nested(|engine| engine.import_node(tail, convert, done))?;
            if let Some(tail) = self.store.scaled(&weight, tail.vector)? {
                sum.push(self.store.intern(pattern)?, tail.weight, Some(tail.node));
            }
        }
        let outcome = self.store.finish(sum)?;
        done.insert(node.address(), outcome.clone());
        Ok(outcome)
    }

    pub(in crate::eval) fn subtract(
        &mut self,
        a: &Evaluation<T>,
        b: &Evaluation<T>,
    ) -> Result<Evaluation<T>, EvalError> {
        let mut sum = Sum::new();
        self.store.gather(&mut sum, &T::one(), Outcome::of(a.vector.clone()))?;
        self.store.gather(&mut sum, &T::one().negated(), Outcome::of(b.vector.clone()))?;
        let outcome = self.store.finish(sum)?;
        self.export(outcome)
    }
}
