//! Telling the productions of the target grammars apart, in constant time and without names.
//!
//! ```text
//!      by value                                        by name
//! C ::= K B | B1 B2 K | T K                            K B | B S K | T K
//! D ::= C | 0 | α.D | D1 + D2                          the same
//! S ::= λk.C                                           x | λk.C
//! T ::= S | 0 | α.T | T1 + T2                          the same
//! K ::= k | λb. B b K | λb1. T (λb2. b1 b2 K)          k | λb. b S K
//! B ::= x | λx.T                                       λx.S
//! ```
//!
//! The paper prints `λx.S` on the left too, which lacks the `λx.0` in `[[λx.0]]`.

use crate::rewrite::Context;
use crate::term::{Kind, Term};

/// The production that a base computation must come from, if it is one.
pub(crate) enum Form<'t, S> {
    /// `K B`
    Return(&'t Term<S>, &'t Term<S>),
    /// `B1 B2 K` or `B S K`
    Call(&'t Term<S>, &'t Term<S>, &'t Term<S>),
    /// `T K`
    Run(&'t Term<S>, &'t Term<S>),
}

impl<'t, S> Form<'t, S> {
    /// `is_k` recognises the current continuation variable.
    pub(crate) fn of(term: &'t Term<S>, is_k: impl Fn(&Term<S>) -> bool) -> Option<Self> {
        let Kind::App(left, right) = term.kind() else { return None };
        // The body of a continuation is an application, and that of a value never is.
        let ends_in_continuation = match right.kind() {
            Kind::Lam(_, body) => matches!(body.kind(), Kind::App(..)),
            _ => is_k(right),
        };
        Some(match left.kind() {
            Kind::App(function, argument) => Self::Call(function, argument, right),
            _ if ends_in_continuation => Self::Run(left, right),
            _ => Self::Return(left, right),
        })
    }
}

/// `M`, `N` and `L`, for `M N L`.
pub(super) fn as_call<S>(term: &Term<S>) -> Option<[&Term<S>; 3]> {
    let Kind::App(left, last) = term.kind() else { return None };
    let Kind::App(first, second) = left.kind() else { return None };
    Some([first, second, last])
}

/// `T` and the binder and body of `λb2. …`, for `T (λb2. …)`.
pub(super) fn as_sequence<S>(term: &Term<S>) -> Option<(&Term<S>, &str, &Term<S>)> {
    let Kind::App(suspension, then) = term.kind() else { return None };
    let Kind::Lam(hint, body) = then.kind() else { return None };
    (!matches!(suspension.kind(), Kind::App(..))).then_some((suspension, hint, body))
}

/// Where `M` stands in the inverse `K[M]` of a continuation.
pub(crate) fn hole_path<S>(by_value: bool, mut continuation: &Term<S>) -> Vec<Context> {
    let mut path = Vec::new();
    while let Kind::Lam(_, body) = continuation.kind() {
        let (context, call) = match as_sequence(body) {
            Some((_, _, call)) => (Context::Function, call),
            None if by_value => (Context::Argument, body),
            None => (Context::Function, body),
        };
        let Some([_, _, rest]) = as_call(call) else { break };
        path.push(context);
        continuation = rest;
    }
    path.reverse();
    path
}
