//! Finds what is wrong with a program, as far as that can be known before types are.

use lam_core::Limits;
use lam_core::syntax::private::{Fault, Program, Ring, Token, compile};

/// The fuel for a signature. Cargo compiles a macro without optimisation, and then this much takes
/// some seconds.
const FUEL: u64 = 20_000_000;

/// What the supplied rings make of a program whose ring is named by a type. How the type is spelt
/// says nothing, as it may be an alias.
#[derive(Default)]
pub(crate) struct Verdicts {
    pub(crate) accepted: Vec<Ring>,
    pub(crate) refused: Vec<(Ring, Fault)>,
}

pub(crate) fn in_ring(program: &Program, ring: Ring) -> Result<(), Fault> {
    ring.check(program, &Limits::new().with_fuel(FUEL))
}

/// Fails on a mistake that is one in any ring.
pub(crate) fn in_every_ring(program: &Program) -> Result<Verdicts, Fault> {
    if let Some(fault) = &program.fault {
        return Err(fault.clone());
    }
    let mut verdicts = Verdicts::default();
    for ring in Ring::ALL {
        match in_ring(program, ring) {
            Ok(()) => verdicts.accepted.push(ring),
            Err(fault) => verdicts.refused.push((ring, fault)),
        }
    }
    Ok(verdicts)
}

/// A warning if `program` would be another term, had the `unspaced` tokens been guessed otherwise.
pub(crate) fn spacing(program: &Program, tokens: &[Token], unspaced: &[usize]) -> Option<Fault> {
    let is_unspaced =
        |token: &Token| token.file == 0 && unspaced.binary_search(&token.span.start).is_ok();
    let first = tokens.iter().position(is_unspaced)?;
    let guessed_otherwise =
        |token: &Token| Token { is_joined: token.is_joined != is_unspaced(token), ..token.clone() };
    let other: Vec<_> = tokens.iter().map(guessed_otherwise).collect();
    let other = compile(&other);
    let advice = "a space before a ket or a parenthesis decides what this term means, and these \
        tokens have lost theirs: to scale, write `i * |1>`, and to apply, use the string form";
    (other.fault.is_none() && other.ops() != program.ops()).then(|| Fault::new(first, advice))
}
