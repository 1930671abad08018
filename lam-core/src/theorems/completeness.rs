//! Completeness as a function: the proof of the inverse-step lemma, case by case.

use super::{Derivation, DerivationError, Move};
use crate::calculus::Calculus;
use crate::calculus::{Computation, Direction};
use crate::rewrite::{Context, Position, Rule, System};
use crate::scalar::{Complex64, Scalar};
use crate::term::{Kind, Term, Var};
use crate::translation::{Form, Translation, hole_path};

/// The source derivation that a target derivation stands for.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lifted<S: Scalar = Complex64> {
    /// From the inverse of the first computation to that of the last.
    pub derivation: Derivation<S>,
    /// The calculus that it was verified in: `LinRelaxed` or `Alg`.
    pub system: System,
    /// Whether it is also valid under Figure 1 as printed. By value that means `Lin`.
    pub is_valid_as_printed: bool,
}

impl<S: Scalar> Eq for Lifted<S> {}

/// Lifts any derivation of the target calculus from `program`. Its algebraic moves may go
/// backwards, and then those of the result do too.
///
/// ```
/// use lam::rewrite::System;
/// use lam::theorems::{Derivation, lift};
/// use lam::{Calculus, Lin, Term};
///
/// // The translation reduces to 0, and Figure 1 as printed cannot follow it.
/// let program = Lin.cps(&"0 (y z)".parse::<Term>()?);
/// let lifted = lift(&program, &Derivation::from_steps(&program, System::Alg.trace(&program)))?;
/// assert_eq!(lifted.derivation.verify(System::LinRelaxed)?, Term::zero());
/// assert!(!lifted.is_valid_as_printed);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If `target` does not verify, does not start at `program`, or goes backwards out of the grammar.
pub fn lift<D: Direction, S: Scalar>(
    program: &Computation<D, S>,
    target: &Derivation<S>,
) -> Result<Lifted<S>, DerivationError<S>> {
    if target.start != **program {
        return Err(DerivationError::WrongStart);
    }
    let (translation, k) = (Translation::from_source(D::SYSTEM), program.continuation());
    let system = if translation.by_value { System::LinRelaxed } else { System::Alg };
    let mut moves = Vec::new();
    target.replay(D::Target::SYSTEM, true, |before, step, after| {
        let lift_from =
            |computation| lift_step(translation, k, computation, step.rule, &step.position);
        if step.expansion.is_none() {
            moves.extend(lift_from(before));
        } else {
            let start = translation.uncps(after, k).map_err(DerivationError::NotAComputation)?;
            moves.extend(Derivation { start, moves: lift_from(after) }.undoing(system)?);
        }
        Ok(())
    })?;
    let derivation = Derivation { start: program.inverse(), moves };
    derivation.verify_with_equality(system)?;
    let is_valid_as_printed = derivation.verify_with_equality(D::SYSTEM).is_ok();
    Ok(Lifted { derivation, system, is_valid_as_printed })
}

/// The source moves for one step of a computation. There are none for an administrative step.
pub(crate) fn lift_step<S: Scalar>(
    translation: Translation,
    k: &str,
    computation: &Term<S>,
    rule: Rule,
    position: &Position,
) -> Vec<Move<S>> {
    // The inverse keeps the sums and scalings around the base computations.
    let is_outer = |context: &&Context| !matches!(context, Context::Function | Context::Argument);
    let (outer, inner) =
        position.path().split_at(position.path().iter().take_while(is_outer).count());
    let at = |rule, path: &[&[Context]]| {
        Move::new(rule, outer.iter().chain(path.iter().copied().flatten()).copied().collect())
    };
    let base = outer.iter().copied().collect::<Position>().subterm(computation);
    let is_k = |term: &Term<S>| matches!(term.kind(), Kind::Var(Var::Free(name)) if **name == *k);
    let hole = |continuation| hole_path(translation.by_value, continuation);

    match (base.and_then(|base| Form::of(base, is_k)), inner) {
        // A vector space rule on computations is the same rule on their inverses.
        (None, _) => vec![at(rule, &[])],
        // K B → …: both sides have the same inverse, by the definition of K[M].
        (Some(Form::Return(..)), _) => Vec::new(),
        // (λx.T) B K → T[x:=B] K: β inside K, by the substitution and continuation-step lemmas.
        (Some(Form::Call(.., continuation)), _) => {
            let beta = if translation.by_value { Rule::BetaV } else { Rule::BetaN };
            vec![at(beta, &[&hole(continuation)])]
        }
        // (λk.C) K → C[k:=K]: the same inverse, by the continuation-substitution lemma.
        (Some(Form::Run(..)), []) if rule.is_beta() => Vec::new(),
        // (T1 + T2) K → T1 K + T2 K, and so on: the continuation-linearity lemma, frame by frame.
        (Some(Form::Run(_, continuation)), []) => {
            let hole = hole(continuation);
            let frames = (0..hole.len()).rev();
            frames
                .map(|depth| {
                    at(linearity(translation.by_value, hole[depth], rule), &[&hole[..depth]])
                })
                .collect()
        }
        // T K → T' K: the same rule inside K, by the suspension-step and continuation-step lemmas.
        (Some(Form::Run(_, continuation)), [_, within @ ..]) => {
            vec![at(rule, &[&hole(continuation), within])]
        }
    }
}

/// The source rule that does to `frame` what the target's `rule` does to a continuation.
fn linearity(by_value: bool, frame: Context, rule: Rule) -> Rule {
    let [sum, scale, zero] = match frame {
        _ if !by_value => [Rule::AppSum, Rule::AppScale, Rule::AppZero],
        Context::Function => [Rule::LeftSum, Rule::LeftScale, Rule::LeftZero],
        _ => [Rule::RightSum, Rule::RightScale, Rule::RightZero],
    };
    match rule {
        Rule::AppSum | Rule::LeftSum => sum,
        Rule::AppScale | Rule::LeftScale => scale,
        _ => zero,
    }
}
