//! What a run is given, and what it has noticed when it stops.
//!
//! On `rec w = y + w/2; w` a run goes on to its limit, fails, or gives `2.y`, as [`OnLoop`] says.
//!
//! **Invariant.** For a term with a normal form, all three give that.

use crate::eval::diagnosis::Cause;
use crate::eval::template::Template;
use crate::eval::tensor::Factor;
use crate::rewrite::System;
use crate::scalar::Scalar;
use crate::term::Term;

pub(in crate::eval) struct Job<'t, S> {
    pub(in crate::eval) system: System,
    pub(in crate::eval) term: &'t Term<S>,
    /// An earlier result that `term` is applied to.
    pub(in crate::eval) argument: Option<(Template<S>, Factor<S>)>,
    pub(in crate::eval) on_loop: OnLoop,
}

impl<'t, S: Scalar> Job<'t, S> {
    pub(in crate::eval) fn new(system: System, term: &'t Term<S>) -> Self {
        Self { system, term, argument: None, on_loop: OnLoop::GoOn }
    }

    /// Whether paths can cancel. They cannot if all scalars are positive, as probabilities are.
    pub(super) fn may_cancel(&self) -> bool {
        let positive = |scalar: &S| match scalar.to_complex() {
            Some(number) if number.re >= 0.0 && number.im == 0.0 => Ok(number),
            _ => Err(()),
        };
        self.argument.is_some() || self.term.try_map_scalars(positive).is_err()
    }
}

/// What to do when a call comes back to itself.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::eval) enum OnLoop {
    /// As the rules do, until a limit is hit.
    GoOn,
    Fail,
    Sum,
}

/// What a run has noticed, whether it ends or not.
#[derive(Default)]
pub(in crate::eval) struct Findings {
    pub(in crate::eval) has_met_sum: bool,
    /// Whether a path that never finishes was left out.
    pub(in crate::eval) has_endless_path: bool,
    /// What it was doing when it failed.
    pub(in crate::eval) cause: Option<Cause>,
}
