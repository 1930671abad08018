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
use super::run::{Findings, Job, run};
use super::superposition::Superposition;
use super::tensor::Factor;
use crate::rewrite::System;
use crate::scalar::Scalar;
use crate::term::Term;

/// The normal form of `term`.
pub(crate) fn evaluate<S: Scalar>(
    system: System,
    term: &Term<S>,
    meter: &Meter,
) -> Result<Evaluation<S>> {
    Evaluation::of_parts(
        parts(&Job::new(system, term), &mut Findings::default(), meter)?,
        system,
        meter,
    )
}

/// What the result of `job` is the sum of. It has no argument.
pub(super) fn parts<S: Scalar>(
    job: &Job<S>,
    findings: &mut Findings,
    meter: &Meter,
) -> Result<Vec<Superposition<S>>> {
    let listed = || Listing::new(job.system, meter).evaluate(job.term);
    match run(job, findings, meter)? {
        Some(parts) => Ok(parts),
        None => Ok(vec![Superposition::of_summands(&listed()?)]),
    }
}

/// The normal form of `function argument`. Where the application distributes over the argument, that
/// stays factored.
pub(crate) fn apply<S: Scalar>(
    system: System,
    function: &Term<S>,
    argument: &Evaluation<S>,
    meter: &Meter,
) -> Result<Evaluation<S>> {
    if system != System::Alg
        && argument.is_value()
        && argument.count() > 0
        && (function.is_value() || evaluate(system, function, meter)?.is_value())
    {
        let template = argument.body.template.clone();
        // The run needs a coefficient for every assignment.
        let factor = match &argument.body.factor {
            Factor::Diagram(diagram) if !template.is_injective() => {
                diagram.padded(meter).map_err(|error| error.of_the_state())?.into()
            }
            factor => factor.clone(),
        };
        let job = Job { argument: Some((template, factor)), ..Job::new(system, function) };
        if let Some(parts) = run(&job, &mut Findings::default(), meter)? {
            return Evaluation::of_parts(parts, system, meter);
        }
    }
    let argument = argument.to_term().map_err(EvalError::from)?;
    evaluate(system, &Term::app(function.clone(), argument), meter)
}
