//! Checking the paper's claims on many terms.

use super::SmallTerms;
use super::claims::{Effort, Verdict, verdicts};
use super::report::{Counterexample, Report, SOURCES};
use crate::scalar::Scalar;
use crate::term::Term;
use crate::translation::Translation;

/// Checks every [`Claim`](super::Claim) in both directions.
///
/// A claim about all reductions is checked on each term of the [trace](crate::rewrite::Trace), on
/// every single step away from it, and further afield as [`with_breadth`](Self::with_breadth) says.
/// A failure is certain: it rests on a complete reduction graph.
///
/// ```
/// use lam::Term;
/// use lam::rewrite::System;
/// use lam::theorems::{Checker, Claim};
///
/// let term: Term = "0 (y z)".parse()?;
/// assert!(!Checker::new().check(&term).is_refuted());
///
/// let report = Checker::new().as_printed().check(&term);
/// assert_eq!(report.tally(Claim::Completeness, System::Lin).failed, 1);
/// # Ok::<(), lam::ParseError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Checker {
    is_as_printed: bool,
    effort: Effort,
}

impl Default for Checker {
    fn default() -> Self {
        Self::new()
    }
}

impl Checker {
    /// Uses the corrected definitions, and follows a trace for 1,000 steps.
    pub fn new() -> Self {
        Self { is_as_printed: false, effort: Effort { steps: 1000, breadth: 0 } }
    }

    /// Uses the paper's own `{|0|}`, its own grammars, and `Lin` for completeness.
    #[must_use]
    pub fn as_printed(self) -> Self {
        Self { is_as_printed: true, ..self }
    }

    /// Sets the steps of a trace, and the terms of a graph, after which a claim is unknown.
    #[must_use]
    pub fn with_steps(self, steps: usize) -> Self {
        Self { effort: Effort { steps, ..self.effort }, ..self }
    }

    /// Also checks every step from so many computations off the trace, nearest first.
    #[must_use]
    pub fn with_breadth(self, breadth: usize) -> Self {
        Self { effort: Effort { breadth, ..self.effort }, ..self }
    }

    /// The report on one term.
    pub fn check<S: Scalar>(&self, term: &Term<S>) -> Report<S> {
        let translation = |source| Translation {
            is_as_printed: self.is_as_printed,
            ..Translation::from_source(source)
        };
        let verdicts =
            SOURCES.into_iter().flat_map(|source| verdicts(self.effort, translation(source), term));
        let mut report = Report::empty();
        for (tally, verdict) in report.0.iter_mut().zip(verdicts) {
            match verdict {
                Verdict::Held => tally.held = 1,
                Verdict::Unknown => tally.unknown = 1,
                Verdict::Failed(reason) => {
                    (tally.failed, tally.counterexample) =
                        (1, Some(Counterexample { term: term.clone(), reason }))
                }
            }
        }
        report
    }

    /// The report on all of `terms`, calling `progress` after each. With the feature `parallel` it
    /// uses every core, and the report is the same.
    ///
    /// ```
    /// use lam::theorems::{Checker, Report, SmallTerms};
    ///
    /// let terms = SmallTerms::up_to(3).unwrap();
    /// let report: Report = Checker::new().check_all(&terms, || {});
    /// assert!(report.tallies().iter().all(|tally| tally.held == terms.count()));
    /// ```
    pub fn check_all<S: Scalar>(
        &self,
        terms: &SmallTerms,
        progress: impl Fn() + Sync,
    ) -> Report<S> {
        let check = |number| {
            let report = terms.get(number).map_or_else(Report::empty, |term| self.check(&term));
            progress();
            report
        };
        #[cfg(feature = "parallel")]
        if crate::threads::are_available() {
            use rayon::prelude::*;
            let numbers = (0..terms.count()).into_par_iter();
            return numbers.map(check).reduce(Report::empty, Report::merge);
        }
        (0..terms.count()).map(check).fold(Report::empty(), Report::merge)
    }
}
