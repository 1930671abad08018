//! Putting a vector in the place of the hole, in the values of a summary.

use triomphe::Arc;

use super::Engine;
use crate::eval::meter::{Price, Result};
use crate::eval::vector::{Branch, Node, Outcome, Sum, Vector};
use crate::scalar::Scalar;
use crate::term::{Kind, Term, Var};

impl<S: Scalar> Engine<S> {
    /// Adds `weight · Σ coefficient · values[hole := B]` to `sum`, over the summands of `argument`.
    pub(super) fn graft(
        &mut self,
        values: &Node<S>,
        hole: u32,
        weight: &S,
        argument: &Arc<Node<S>>,
        sum: &mut Sum<S>,
    ) -> Result<()> {
        for Branch { pattern, weight: own, tail } in &values.branches {
            let weight = self.store.meter.times(weight, own)?;
            if pattern.holes() <= hole {
                self.attach(pattern.clone(), &weight, tail.as_ref(), hole, argument, sum)?;
            } else if let Kind::Var(_) = pattern.kind() {
                let whole = Vector { weight: S::one(), node: argument.clone() };
                self.store.gather(sum, &weight, Outcome::of(Some(whole)))?;
            } else {
                // The hole is not in the last slot, or not only there: each value makes its own
                // pattern.
                for (weight, value) in
                    self.store.list(&Vector { weight, node: argument.clone() })?
                {
                    let pattern = self.fill(pattern, hole, |_| value.clone())?;
                    let value = self.store.chain(&value)?;
                    self.attach(pattern, &weight, tail.as_ref(), hole, &value, sum)?;
                }
            }
        }
        Ok(())
    }

    /// Adds a branch whose pattern is finished, grafting onto its tail.
    #[inline]
    fn attach(
        &mut self,
        pattern: Term<S>,
        weight: &S,
        tail: Option<&Arc<Node<S>>>,
        hole: u32,
        argument: &Arc<Node<S>>,
        sum: &mut Sum<S>,
    ) -> Result<()> {
        let (factor, tail) = match tail {
            Some(tail) if tail.holes > hole => {
                let Some(grafted) = self.grafted(tail, hole, argument)? else { return Ok(()) };
                (grafted.weight, Some(grafted.node))
            }
            _ => (self.total(argument)?, tail.cloned()),
        };
        sum.push(pattern, self.store.meter.times(weight, &factor)?, tail);
        Ok(())
    }

    #[inline]
    fn grafted(
        &mut self,
        values: &Arc<Node<S>>,
        hole: u32,
        argument: &Arc<Node<S>>,
    ) -> Result<Option<Vector<S>>> {
        if values.extent == 1 && matches!(values.branches[0].pattern.kind(), Kind::Var(_)) {
            return Ok(Some(Vector { weight: S::one(), node: argument.clone() }));
        }
        let key = (values.address(), argument.address());
        if let Some((.., known)) = self.grafts.get(&key) {
            return Ok(known.clone());
        }
        let mut sum = Sum::new();
        self.nested(|engine| engine.graft(values, hole, &S::one(), argument, &mut sum))?;
        let result = self.store.finish(sum)?.vector;
        self.grafts.insert(key, (values.clone(), argument.clone(), result.clone()));
        self.store.meter.pay(Price::MEMO, 1)?;
        Ok(result)
    }

    /// The sum of all coefficients, which is what remains of an argument that is dropped.
    pub(super) fn total(&mut self, node: &Arc<Node<S>>) -> Result<S> {
        if node.count == 1 {
            return Ok(S::one());
        }
        if let Some((_, known)) = self.totals.get(&node.address()) {
            return Ok(known.clone());
        }
        let mut total = S::zero();
        for Branch { weight, tail, .. } in &node.branches {
            let below = tail
                .as_ref()
                .map_or_else(|| Ok(S::one()), |tail| self.nested(|engine| engine.total(tail)))?;
            let product = self.store.meter.times(weight, &below)?;
            total = self.store.meter.plus(&total, &product)?;
        }
        self.totals.insert(node.address(), (node.clone(), total.clone()));
        self.store.meter.pay(Price::MEMO, 1)?;
        Ok(total)
    }

    /// `term` with its highest hole replaced. `replacement` is given the number of binders passed.
    pub(super) fn fill(
        &mut self,
        term: &Term<S>,
        hole: u32,
        replacement: impl Fn(u32) -> Term<S>,
    ) -> Result<Term<S>> {
        let filled = self.metered_replace(
            term,
            |term, _| term.holes() > hole,
            |_, depth| Some(replacement(depth)),
        )?;
        self.store.intern(filled)
    }

    /// [`Term::replace`], paid for by the nodes that it rebuilds.
    pub(super) fn metered_replace(
        &mut self,
        term: &Term<S>,
        enters: impl Fn(&Term<S>, u32) -> bool,
        replacement: impl FnMut(&Var, u32) -> Option<Term<S>>,
    ) -> Result<Term<S>> {
        let mut entered = 0;
        let counting = |term: &Term<S>, depth| {
            let is_entered = enters(term, depth);
            entered += usize::from(is_entered);
            is_entered
        };
        let replaced = term.replace(counting, replacement);
        self.store.meter.pay(Price::TERM, entered)?;
        Ok(replaced)
    }
}
