//! A free variable that is applied to an argument.
//!
//! No rule reduces such a term, and no frame around it goes on. So it is a finished summand, and is
//! set aside with all its frames and the factors of its path: `g (f y + z)` sets `g (f y)` aside, and
//! the run goes on with `z` alone.
//!
//! **Invariant.** That is right only if every frame distributes over the sums inside it. Under a
//! [barrier](super::null) the whole term is left to the [plain path](crate::eval::listing).

use super::state::{End, Exit, Purpose, Run, Step};
use crate::eval::data::{Datum, Wait};
use crate::eval::machine::{Closure, Readback};
use crate::eval::meter::Result;
use crate::eval::superposition::Superposition;
use crate::eval::tensor::{Factor, contract};
use crate::scalar::Scalar;

impl<'t, S: Scalar> Run<'t, S> {
    pub(super) fn stuck(
        &mut self,
        function: Closure<'t, S>,
        argument: Closure<'t, S>,
    ) -> Step<'t, S> {
        let (scope, top) = (self.outermost_scope(), self.machine.stack.len());
        let has_barrier = self.barriers(scope.height).next().is_some()
            || self.machine.discards(scope.height..top);
        let is_shared = self.rounds.last().is_some_and(|round| round.shared.is_some());
        if has_barrier || is_shared {
            if self.drop_if_null(&[function, argument], self.meter.spent())? {
                return Ok(End::Null);
            }
            // Merged frames are not those of any one path.
            self.stop_sharing_if(|_| true)?;
            return Err(Exit::NeedsListing);
        }
        self.forget_calls_in(scope, Purpose::GiveUp);
        let (function, argument) = (self.machine.reify(function)?, self.machine.reify(argument)?);
        let call = self.machine.data.framed(Wait::Argument, function, argument);
        let state = self.machine.wrap(call, scope.height..top)?;
        if self.rounds.is_empty() {
            self.stuck_paths += 1;
            self.set_aside(state)?;
        } else {
            let factors = self.weights(scope, self.path.len() + 1)?.map_or(Vec::new(), |all| all.0);
            let summands = self.constants(state, factors)?;
            self.stuck_states.extend(summands);
        }
        Ok(End::Aside)
    }

    fn set_aside(&mut self, state: Datum) -> Result<()> {
        let (machine, meter) = (&self.machine, self.meter);
        let mut readback = Readback::new(machine);
        let term = readback.closure(machine.load(state))?;
        let template = readback.template(term);
        let known = |index| machine.data.indices.known(index);
        let factors = self.ledger.entries().iter().map(|own| own.factor.restricted(known, meter));
        let factors = contract(factors.collect::<Result<_>>()?, &template.has_index(), meter)?;
        meter.reserve(factors.iter().map(Factor::bytes).sum());
        self.aside.push(Superposition { template, factors });
        Ok(())
    }
}
