//! Running a program in a ring, and finding its first mistake: in the syntax, in a scalar, or
//! against a signature.

use super::ParseErrorKind;
use super::build::{Made, build};
use super::lower::Claim;
use super::op::Spliced;
use super::program::Program;
use super::token::Fault;
use super::tree::Signature;
use crate::eval::Limits;
use crate::quantum::{SignatureError, check_ket, check_unitary};
use crate::scalar::Scalar;
use crate::term::Term;

impl Program<'_> {
    /// Checks every scalar that does not depend on a splice in the ring `S`, and every signature in
    /// the ring `T`.
    ///
    /// # Errors
    /// At the first mistake.
    pub fn check<S: Scalar, T: Scalar>(
        &self,
        convert: fn(&S) -> Option<T>,
        limits: &Limits,
    ) -> Result<(), Fault> {
        let check = |claim: &Claim, term: &Term<S>| {
            let converted = term.try_map_scalars(|scalar| convert(scalar).ok_or(()));
            claim
                .check(&converted.map_err(|()| claim.postponed("the term has an unknown"))?, limits)
        };
        self.run(&[], check).map(drop)
    }

    /// Checks what can be checked without the ring.
    ///
    /// # Errors
    /// At the first mistake, or at a signature.
    pub fn check_syntax(&self) -> Result<(), Fault> {
        let mut first = self.fault.clone();
        if let Some(claim) = self.calls.claims.first() {
            claim.postponed("the macro cannot compute in this ring").keep_if_first(&mut first);
        }
        first.map_or(Ok(()), Err)
    }

    pub(super) fn run<S: Scalar>(
        &self,
        terms: &[Spliced<Term<S>>],
        check: impl Fn(&Claim, &Term<S>) -> Result<(), Fault>,
    ) -> Result<Vec<Made<S>>, Fault> {
        let mut first = self.fault.clone();
        let made = build(&self.calls.ops, terms, &[], |call, message| {
            Fault::new(self.calls.tokens[call], message).keep_if_first(&mut first);
        });
        for claim in &self.calls.claims {
            match (&made[claim.call], &first) {
                (_, Some(first)) if first.token < claim.token => break,
                (Made::Term(term), _) => check(claim, term)?,
                (_, None) => return Err(claim.postponed("a splice has no value yet")),
                (_, Some(_)) => break,
            }
        }
        first.map_or(Ok(made), Err)
    }
}

impl Claim<'_> {
    pub(super) fn check<S: Scalar>(&self, term: &Term<S>, limits: &Limits) -> Result<(), Fault> {
        let verdict = match self.signature {
            Signature::Ket(qubits) => check_ket(term, qubits, limits.clone()),
            Signature::Unitary(qubits) => check_unitary(term, qubits, limits.clone()),
        };
        verdict.map_err(|error| {
            let subject =
                self.name.map_or("this".to_owned(), |name| format!("`{}`", name.escape_debug()));
            let is = match error {
                SignatureError::Violated(_) => "is not",
                _ => "could not be shown to be",
            };
            self.fault(format!("{subject} {is} a `{}`: {error}", self.signature))
        })
    }

    fn postponed(&self, reason: &str) -> Fault {
        let (kind, qubits) = match self.signature {
            Signature::Ket(qubits) => ("Ket", qubits),
            Signature::Unitary(qubits) => ("Unitary", qubits),
        };
        self.fault(format!(
            "this signature cannot be checked at compile time, as {reason}: remove it, and check at \
            run time with `{kind}::<{qubits}, _>::try_from(term)`, from `TryFrom<Term>`"
        ))
    }

    fn fault(&self, message: String) -> Fault {
        Fault::new(self.token, message).of_kind(ParseErrorKind::Type)
    }
}
