//! Evaluating a linear combination that is written out in a term.

use super::Engine;
use crate::eval::machine::{self, Frame, Halt};
use crate::eval::meter::{Price, Result};
use crate::eval::vector::{Outcome, Sum};
use crate::scalar::Scalar;
use crate::term::{Kind, Term};

impl<S: Scalar> Engine<S> {
    /// Evaluates the summands of a linear combination. Looping on the larger side of each `+` keeps
    /// the recursion shallow.
    pub(super) fn combine(&mut self, mut term: &Term<S>) -> Result<Outcome<S>> {
        let (mut sum, mut weight) = (Sum::new(), S::one());
        while !weight.is_zero() {
            let (summand, rest) = match term.kind() {
                Kind::Zero => break,
                Kind::Scale(scalar, scaled) => {
                    self.store.meter.spend(1)?;
                    weight = self.store.meter.times(&weight, scalar)?;
                    term = scaled;
                    continue;
                }
                Kind::Sum(m, n) if m.size() < n.size() => (m, Some(n)),
                Kind::Sum(m, n) => (n, Some(m)),
                _ => (term, None),
            };
            self.store.meter.spend(Price::BRANCH.fuel)?;
            let outcome = self.evaluate(summand)?;
            self.store.gather(&mut sum, &weight, outcome)?;
            let Some(rest) = rest else { break };
            term = rest;
        }
        self.store.finish(sum)
    }

    /// The small and the large summand's term, if `halt` is one link of a long chain such as the
    /// translation of `x₁ + … + xₙ`. Adding up at each link would take quadratic time.
    pub(super) fn link(&self, Halt { focus, frames }: &Halt<S>) -> Option<[Term<S>; 2]> {
        const IMBALANCE: u64 = 64;
        let Kind::Sum(m, n) = focus.kind() else { return None };
        let [small, large] = if m.size() < n.size() { [m, n] } else { [n, m] };
        let is_link = matches!(large.kind(), Kind::Lam(..) | Kind::App(..))
            && large.size() / IMBALANCE > small.size();
        match frames.as_slice() {
            [] if is_link => Some([small.clone(), large.clone()]),
            [frame @ Frame::Argument(_)] if is_link && frame.is_linear(self.system) => {
                Some([small, large].map(|summand| Term::new(frame.plug(summand.clone()))))
            }
            _ => None,
        }
    }

    #[inline(never)]
    pub(super) fn follow_chain(&mut self, mut halt: Halt<S>) -> Result<Outcome<S>> {
        let mut sum = Sum::new();
        while let Some([small, large]) = self.link(&halt) {
            let outcome = self.evaluate(&small)?;
            self.store.gather(&mut sum, &S::one(), outcome)?;
            self.store.meter.pay(Price::BRANCH, 2)?;
            halt = machine::run(self.system, &large, &mut self.store)?;
        }
        let outcome = self.resume(halt)?;
        self.store.gather(&mut sum, &S::one(), outcome)?;
        self.store.finish(sum)
    }
}
