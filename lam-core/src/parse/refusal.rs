//! Why a ring does not take a scalar.

use std::any::TypeId;

use super::op::Role;
use crate::scalar::{Complex64, Exact, Scalar, Symbolic, ring_name};

/// For a ring of the user's own, the advice to implement `method`.
pub(super) fn implement<S: Scalar>(method: &str) -> Option<String> {
    let supplied = [
        TypeId::of::<Complex64>(),
        TypeId::of::<Exact>(),
        TypeId::of::<Symbolic>(),
        TypeId::of::<f64>(),
    ];
    (!supplied.contains(&TypeId::of::<S>()))
        .then(|| format!("if it has one, implement `Scalar::{method}` to give it"))
}

/// `method` of [`Scalar`] was asked for `scalar`, and had none.
pub(super) fn lacks<S: Scalar>(scalar: &str, method: &str) -> String {
    let ring = ring_name::<S>();
    match implement::<S>(method) {
        Some(advice) => format!("the ring {ring} gives no value for `{scalar}`: {advice}"),
        None if S::ROUNDS => format!("`{scalar}` is out of the range of {ring}"),
        None => {
            format!(
                "the ring {ring} gives no value for `{scalar}`: try complex scalars, which round"
            )
        }
    }
}

/// A multiple of π is wanted as it is, and not by a function such as `cos`.
pub(super) fn lacks_pi<S: Scalar>() -> String {
    lacks::<S>("pi", "from_name")
}

pub(super) fn cannot_divide<S: Scalar>(divisor: &str) -> String {
    let advice =
        implement::<S>("inverse").map(|advice| advice.replace("has one", "has an inverse"));
    let advice = advice.map_or_else(String::new, |advice| format!(": {advice}"));
    format!("the ring {} cannot divide by `{divisor}`{advice}", ring_name::<S>())
}

pub(super) fn not_a_scalar<S: Scalar>(name: &str, role: Role) -> String {
    let ring = ring_name::<S>();
    let fix = match role {
        Role::Term => {
            return format!(
                "`{name}` is a term, and stands where a scalar must: a scalar is named by `p = 0.3;`, \
                or is a parameter, as in `f(p) = …;`. Write `{name} M` to apply it, or `2 * {name}` to scale it"
            );
        }
        Role::Parameter => format!("write `λ{name}. M` to bind it or `2 * {name}` to scale it"),
        Role::Other => format!(
            "define it, as in `{name} = 0.3;`, or in `lam!` splice a Rust value as `#{name}`"
        ),
    };
    let other = implement::<S>("from_name")
        .map_or("use symbolic scalars", |_| "implement `Scalar::from_name`");
    format!(
        "`{name}` stands where a scalar must, and {ring} has none of that name: {fix}, or {other}"
    )
}
