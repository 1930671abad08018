//! Cutting a base value into a pattern and the value in its last slot.
//!
//! A slot is a subterm that is a base value and mentions no binder around it. Where the cut falls
//! does not depend on what the slots hold, so each value has exactly one path in a diagram.

use crate::scalar::Scalar;
use crate::term::{Kind, Term};

/// The nodes to search for a slot. A value with none so near its end is kept whole.
const SEARCH_BUDGET: u32 = 64;

/// The pattern of `value` and the content of its rightmost slot.
pub(crate) fn cut<S: Scalar>(value: &Term<S>) -> Option<(Term<S>, &Term<S>)> {
    let mut budget = SEARCH_BUDGET;
    matches!(value.kind(), Kind::Lam(..)).then(|| cut_within(value, 0, &mut budget))?
}

fn cut_within<'t, S: Scalar>(
    term: &'t Term<S>,
    depth: u32,
    budget: &mut u32,
) -> Option<(Term<S>, &'t Term<S>)> {
    *budget = budget.checked_sub(1)?;
    let depth = depth + u32::from(matches!(term.kind(), Kind::Lam(..)));
    let (from_right, (part, content)) =
        term.kind().children().rev().enumerate().find_map(|(number, child)| {
            let found = match child.reach() {
                0 => child.is_base_value().then(|| (Term::bound(depth), child)),
                _ => cut_within(child, depth, budget),
            };
            Some((number, found?))
        })?;
    let mut remaining = term.kind().children().count();
    let kind = term.kind().map(|child| {
        remaining -= 1;
        if remaining == from_right { &part } else { child }.clone()
    });
    Some((Term::new(kind), content))
}
