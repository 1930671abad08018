//! From a term to its result: a [run](super::run), and then the arithmetic that it leaves.
//!
//! The run of `H (H |0⟩)` leaves a choice of `|0⟩` or `|1⟩`, and two factors. Their product shows that
//! only `|0⟩` is left.
//!
//! **Invariant.** The [plain path](super::listing) starts only once the run has given up, at a stuck
//! term.

use super::limits::EvalError;
use super::listing::Listing;
use super::meter::{Meter, Result};
use super::result::Evaluation;
use super::run::{Findings, Job, Outcome, run};
use super::superposition::{Multiplied, Superposition, multiplied};
use super::tensor::Factor;
use crate::rewrite::System;
use crate::scalar::Scalar;
use crate::term::Term;

/// The normal form of `term`, or by value of `term argument`, where both are values.
pub(crate) fn evaluate<S: Scalar>(
    system: System,
    term: &Term<S>,
    argument: Option<&Evaluation<S>>,
    meter: &Meter,
) -> Result<Evaluation<S>> {
    let mut job = Job::new(system, term);
    match argument {
        Some(null) if null.count() == 0 => return apply_written_out(system, term, null, meter),
        Some(argument) => job.argument = Some(factored(argument, meter)?),
        None => {}
    }
    match (run(&job, &mut Findings::default(), meter)?, argument) {
        (Outcome::NeedsListing, Some(argument)) => apply_written_out(system, term, argument, meter),
        (outcome, _) => finish(&job, outcome, meter),
    }
}

/// The normal form of `function argument`, with the argument as one term.
pub(super) fn apply_written_out<S: Scalar>(
    system: System,
    function: &Term<S>,
    argument: &Evaluation<S>,
    meter: &Meter,
) -> Result<Evaluation<S>> {
    let argument = argument.to_term().map_err(EvalError::from)?;
    evaluate(system, &Term::app(function.clone(), argument), None, meter)
}

/// `argument` with a factor that gives every assignment its coefficient.
fn factored<S: Scalar>(argument: &Evaluation<S>, meter: &Meter) -> Result<Multiplied<S>> {
    let template = argument.body.template.clone();
    let factor = match &argument.body.factor {
        Factor::Diagram(diagram) if !template.is_injective() => {
            diagram.padded(meter).map_err(|error| error.of_the_state())?.into()
        }
        factor => factor.clone(),
    };
    Ok(Multiplied::new(template, factor))
}

/// Does the work that the run of `job` has left.
pub(super) fn finish<S: Scalar>(
    job: &Job<S>,
    outcome: Outcome<S>,
    meter: &Meter,
) -> Result<Evaluation<S>> {
    let Outcome::Ended { last, stuck: mut parts } = outcome else {
        let summands = Listing::new(job.system, meter).evaluate(job.term)?;
        return Evaluation::of_summands(&summands, job.system, meter);
    };
    if let Some(Superposition { template, factors, lineage }) = last {
        parts.push(multiplied(template, factors, &lineage, true, meter)?);
    }
    Evaluation::of(parts, job.system, meter)
}
