//! `lam chart`

use lam_core::eval::Evaluator;
use lam_core::quantum::State;
use lam_core::{Limits, Scalar};

use crate::args::{Chart, Settings};
use crate::failure::Result;
use crate::output::Output;

pub(crate) fn run<S: Scalar>(chart: &Chart, settings: &Settings, output: &mut Output) -> Result {
    let evaluator = Evaluator::new(settings.calculus.into(), settings.adjust(Limits::new()));
    chart.source.for_each::<S>(&settings.adjust(Limits::new()), output, |term, _, output| {
        output.line(State::try_from(evaluator.eval(term)?)?.chart(chart.top)?)
    })
}
