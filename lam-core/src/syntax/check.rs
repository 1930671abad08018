//! Running a program in a ring, and finding its first mistake: in the syntax, in a scalar, or
//! against a signature.

use lam_base::syntax::{Claim, Fault, ParseErrorKind, Program, Signature, Spliced};

use super::build::{Made, build};
use crate::eval::Limits;
use crate::quantum::{SignatureError, check_ket, check_unitary};
use crate::scalar::Scalar;
use crate::term::Term;

type Checked = Result<(), Fault>;

/// Checks every scalar that does not depend on a splice in the ring `S`, and every signature in the
/// ring `T`.
///
/// # Errors
/// At the first mistake.
pub fn check_in<S: Scalar, T: Scalar>(
    program: &Program,
    convert: fn(&S) -> Option<T>,
    limits: &Limits,
) -> Checked {
    let check = |claim: &Claim, term: &Term<S>| {
        let converted = term.try_map_scalars(|scalar| convert(scalar).ok_or(()));
        let converted = converted.map_err(|()| postponed(claim, "the term has an unknown"))?;
        check_claim(claim, &converted, limits)
    };
    run(program, &[], &check).map(drop)
}

/// Checks what can be checked without the ring.
///
/// # Errors
/// At the first mistake, or at a signature.
pub fn check_syntax(program: &Program) -> Checked {
    let mut first = program.fault.clone();
    if let Some(claim) = program.calls.claims.first() {
        postponed(claim, "the macro cannot compute in this ring").keep_if_first(&mut first);
    }
    first.map_or(Ok(()), Err)
}

pub(super) fn run<S: Scalar>(
    program: &Program,
    terms: &[Spliced<Term<S>>],
    check: &dyn Fn(&Claim, &Term<S>) -> Checked,
) -> Result<Vec<Made<S>>, Fault> {
    let (calls, mut first) = (&program.calls, program.fault.clone());
    let made = build(&calls.ops, terms, &[], &mut |call, message| {
        Fault::new(calls.tokens[call], message).keep_if_first(&mut first);
    });
    for claim in &calls.claims {
        match (&made[claim.call], &first) {
            (_, Some(first)) if first.token < claim.token => break,
            (Made::Term(term), _) => check(claim, term)?,
            (_, None) => return Err(postponed(claim, "a splice has no value yet")),
            (_, Some(_)) => break,
        }
    }
    first.map_or(Ok(made), Err)
}

pub(super) fn check_claim<S: Scalar>(claim: &Claim, term: &Term<S>, limits: &Limits) -> Checked {
    let verdict = match claim.signature {
        Signature::Ket(qubits) => check_ket(term, qubits, limits.clone()),
        Signature::Unitary(qubits) => check_unitary(term, qubits, limits.clone()),
    };
    verdict.map_err(|error| {
        let subject =
            claim.name.map_or("this".to_owned(), |name| format!("`{}`", name.escape_debug()));
        let is = match error {
            SignatureError::Violated(_) => "is not",
            _ => "could not be shown to be",
        };
        fault(claim, format!("{subject} {is} a `{}`: {error}", claim.signature))
    })
}

fn postponed(claim: &Claim, reason: &str) -> Fault {
    let (kind, qubits) = match claim.signature {
        Signature::Ket(qubits) => ("Ket", qubits),
        Signature::Unitary(qubits) => ("Unitary", qubits),
    };
    let message = format!(
        "this signature cannot be checked at compile time, as {reason}: remove it, and check at \
        run time with `{kind}::<{qubits}, _>::try_from(term)`, from `TryFrom<Term>`"
    );
    fault(claim, message)
}

fn fault(claim: &Claim, message: String) -> Fault {
    Fault::new(claim.token, message).of_kind(ParseErrorKind::Type)
}
