//! Checking the paper's claims on many terms.

use std::fmt;

use super::SmallTerms;
use super::claims::{Verdict, verdicts};
use crate::rewrite::System;
use crate::scalar::{Complex64, Scalar};
use crate::term::Term;
use crate::translation::Translation;

/// A claim of the paper, about a term `M` and the computations `D` reached from its translation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Claim {
    /// If `M` reduces to a value `V`, its translation reduces to `V : k`.
    Soundness,
    /// If the translation reduces to `V : k`, `M` reduces to `V`.
    Completeness,
    /// `D` has the same reducts in λlin and in λalg.
    Indifference,
    /// The inverse of the translation is `M`.
    InverseTerm,
    /// The inverse of `V : k` is `V`.
    InverseValue,
    /// If `D` reduces to `D'`, the inverse of `D` reduces to that of `D'`.
    InverseStep,
    /// The translation, `M : k` and every reduct are in the grammar.
    GrammarClosure,
}

impl Claim {
    /// Every claim.
    pub const ALL: &[Self] = &[
        Self::Soundness,
        Self::Completeness,
        Self::Indifference,
        Self::InverseTerm,
        Self::InverseValue,
        Self::InverseStep,
        Self::GrammarClosure,
    ];
}

/// The name on the command line, such as `inverse-step`.
impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            Self::Soundness => "soundness",
            Self::Completeness => "completeness",
            Self::Indifference => "indifference",
            Self::InverseTerm => "inverse-term",
            Self::InverseValue => "inverse-value",
            Self::InverseStep => "inverse-step",
            Self::GrammarClosure => "grammar-closure",
        })
    }
}

/// A term that refutes a claim.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Counterexample<S: Scalar = Complex64> {
    /// The source term.
    pub term: Term<S>,
    /// What goes wrong, in a sentence.
    pub reason: String,
}

/// How one claim fared in one direction. The three counts add up to the number of terms.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tally<S: Scalar = Complex64> {
    /// The claim.
    pub claim: Claim,
    /// The source calculus: `Lin` or `Alg`.
    pub from: System,
    /// Terms on which it held, if only because its premise does not.
    pub held: u64,
    /// Terms that refute it.
    pub failed: u64,
    /// Terms on which a limit was hit first.
    pub unknown: u64,
    /// A smallest term that refutes it.
    pub counterexample: Option<Counterexample<S>>,
}

/// A tally for each claim in each direction.
#[derive(Clone, Debug, PartialEq)]
pub struct Report<S: Scalar = Complex64>(Vec<Tally<S>>);

const SOURCES: [System; 2] = [System::Lin, System::Alg];

impl<S: Scalar> Report<S> {
    /// The tallies, first by value and then by name.
    pub fn tallies(&self) -> &[Tally<S>] {
        &self.0
    }

    /// The tally of `claim` for the translation out of `from`.
    pub fn tally(&self, claim: Claim, from: System) -> &Tally<S> {
        &self.0[usize::from(from == System::Alg) * Claim::ALL.len() + claim as usize]
    }

    /// Whether some claim failed.
    pub fn is_refuted(&self) -> bool {
        self.0.iter().any(|tally| tally.failed > 0)
    }

    fn empty() -> Self {
        let tally = |from, claim| Tally {
            claim,
            from,
            held: 0,
            failed: 0,
            unknown: 0,
            counterexample: None,
        };
        Self(
            SOURCES
                .iter()
                .flat_map(|&from| Claim::ALL.iter().map(move |&claim| tally(from, claim)))
                .collect(),
        )
    }

    /// Adds a report on later terms.
    fn merge(mut self, later: Self) -> Self {
        for (tally, later) in self.0.iter_mut().zip(later.0) {
            tally.held += later.held;
            tally.failed += later.failed;
            tally.unknown += later.unknown;
            tally.counterexample = tally.counterexample.take().or(later.counterexample);
        }
        self
    }
}

/// Checks every [`Claim`] in both directions.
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
#[derive(Clone, Debug)]
pub struct Checker {
    is_as_printed: bool,
    pub(super) steps: usize,
    pub(super) breadth: usize,
}

impl Default for Checker {
    fn default() -> Self {
        Self::new()
    }
}

impl Checker {
    /// Uses the corrected definitions, and follows a trace for 1,000 steps.
    pub fn new() -> Self {
        Self { is_as_printed: false, steps: 1000, breadth: 0 }
    }

    /// Uses the paper's own `{|0|}`, its own grammars, and `Lin` for completeness.
    #[must_use]
    pub fn as_printed(self) -> Self {
        Self { is_as_printed: true, ..self }
    }

    /// Sets the steps of a trace, and the terms of a graph, after which a claim is unknown.
    #[must_use]
    pub fn with_steps(self, steps: usize) -> Self {
        Self { steps, ..self }
    }

    /// Also checks every step from so many computations off the trace, nearest first.
    #[must_use]
    pub fn with_breadth(self, breadth: usize) -> Self {
        Self { breadth, ..self }
    }

    /// The report on one term.
    pub fn check<S: Scalar>(&self, term: &Term<S>) -> Report<S> {
        let translation = |source| Translation {
            is_as_printed: self.is_as_printed,
            ..Translation::from_source(source)
        };
        let verdicts =
            SOURCES.into_iter().flat_map(|source| verdicts(self, translation(source), term));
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
