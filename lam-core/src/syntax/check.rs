//! Running a program in a ring, and finding its first mistake: in the syntax, in a scalar, or
//! against a signature.

use crate::parse::{Claim, Fault, Number, ParseErrorKind, Program, Signature, Spliced};

use crate::eval::Limits;
use crate::parse::{Made, Scalars, build};
use crate::quantum::{SignatureError, check_ket, check_unitary};
use crate::scalar::Scalar;
use crate::term::Term;

type Checked = Result<(), Fault>;

/// Checks every scalar that does not depend on a splice in the ring `S`, and every signature in the
/// ring `T`. For an unknown, `convert` gives a scalar that is not finite.
///
/// # Errors
/// At the first mistake.
pub fn check_in<S: Scalar, T: Scalar>(
    program: &Program,
    convert: fn(S) -> T,
    limits: &Limits,
) -> Checked {
    let (mut first, mut known) = (program.fault.clone(), Vec::new());
    for number in program.calls.numbers(&mut first) {
        known.push(if let Some(Number::Plain(scalar)) = number {
            Some(convert(scalar))
        } else {
            None
        });
    }
    run(program, first, &[], &Scalars::Known(&known), limits).map(drop)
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

/// Makes the terms, and checks the signatures that come before the `first` mistake.
pub(super) fn run<S: Scalar>(
    Program { calls, .. }: &Program,
    mut first: Option<Fault>,
    terms: &[Spliced<Term<S>>],
    scalars: &Scalars<S>,
    limits: &Limits,
) -> Result<Vec<Made<S>>, Fault> {
    let made = build(&calls.ops, terms, scalars, &mut |call, message| {
        Fault::new(calls.tokens[call], message).keep_if_first(&mut first);
    });
    for claim in &calls.claims {
        match (&made[claim.call], &first) {
            (_, Some(first)) if first.token < claim.token => break,
            (Made::Term(term), _) if term.is_finite() => check_claim(claim, term, limits)?,
            (Made::Term(_), _) => return Err(postponed(claim, "the term has an unknown")),
            (_, None) => return Err(postponed(claim, "a splice has no value yet")),
            (_, Some(_)) => break,
        }
    }
    first.map_or(Ok(made), Err)
}

fn check_claim<S: Scalar>(claim: &Claim, term: &Term<S>, limits: &Limits) -> Checked {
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
