//! Whether a program is in continuation-passing style throughout, as both translations leave it.
//!
//! ```text
//! computation    C ::= k V | T K
//! continuation   K ::= k | λb. C
//! suspension     T ::= λk. C | V X | 0 | α.T | T + T       X is a V throughout, or by name a T
//! value          V ::= b | λx. T                           x is an X
//! ```
//!
//! Only the innermost `k` may be used. So `(λk. k y) k` passes, and `(λk. k (λx. λj. k x)) k` does not.
//!
//! **Invariant.** In a program that passes, a continuation is only ever passed on as one, or called last. So no call
//! depends on its own, and the machine may keep them as frames.

use rustc_hash::FxHashSet;

use crate::scalar::Scalar;
use crate::stack::grow;
use crate::term::{Kind, Term, Var};

/// Sharing can make a term unfold to any size. One with more nodes is run as any other.
const MAX_VISITS: usize = 1 << 24;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sort {
    Suspension,
    Continuation,
    Value,
}

struct Check {
    /// What functions take: values, or by name suspensions.
    parameter: Sort,
    /// The sort of each binder, outermost first.
    binders: Vec<Sort>,
    closed: FxHashSet<(usize, Sort)>,
    visits: usize,
}

pub(super) fn is_cps<S: Scalar>(term: &Term<S>) -> bool {
    let Kind::App(program, k) = term.kind() else { return false };
    let passes = |parameter| {
        let mut check =
            Check { parameter, binders: Vec::new(), closed: FxHashSet::default(), visits: 0 };
        check.has(Sort::Suspension, program, 0)
    };
    matches!((program.kind(), k.kind()), (Kind::Lam(..), Kind::Var(_)))
        && (passes(Sort::Value) || passes(Sort::Suspension))
}

impl Check {
    /// Whether `term` has this `sort`, where `k` is the binder of the current continuation.
    fn has<S: Scalar>(&mut self, sort: Sort, term: &Term<S>, k: usize) -> bool {
        self.visits += 1;
        let is_closed = term.reach() == 0 && term.is_worth_remembering();
        if is_closed && !self.closed.insert((term.address(), sort)) {
            return true;
        }
        let depth = self.binders.len();
        self.visits < MAX_VISITS
            && grow(|| match (sort, term.kind()) {
                (_, Kind::Var(Var::Bound(index))) => {
                    let binder = depth - 1 - *index as usize;
                    self.binders[binder] == sort && (sort != Sort::Continuation || binder == k)
                }
                (_, Kind::Var(_)) => sort != Sort::Continuation,
                (Sort::Value, Kind::Lam(_, body)) => {
                    self.under(self.parameter, |check| check.has(Sort::Suspension, body, k))
                }
                (Sort::Continuation, Kind::Lam(_, body)) => {
                    self.under(Sort::Value, |check| check.is_computation(body, k))
                }
                (Sort::Suspension, Kind::Lam(_, body)) => {
                    self.under(Sort::Continuation, |check| check.is_computation(body, depth))
                }
                (Sort::Suspension, Kind::App(function, argument)) => {
                    argument.is_base_value()
                        && self.has(Sort::Value, function, k)
                        && self.has(self.parameter, argument, k)
                }
                (Sort::Suspension, sum) => sum.children().all(|part| self.has(sort, part, k)),
                _ => false,
            })
    }

    fn is_computation<S: Scalar>(&mut self, term: &Term<S>, k: usize) -> bool {
        let Kind::App(function, argument) = term.kind() else { return false };
        if function.as_index().is_some() && self.has(Sort::Continuation, function, k) {
            return self.has(Sort::Value, argument, k);
        }
        self.has(Sort::Suspension, function, k) && self.has(Sort::Continuation, argument, k)
    }

    fn under(&mut self, binder: Sort, check: impl FnOnce(&mut Self) -> bool) -> bool {
        self.binders.push(binder);
        let passes = check(self);
        self.binders.pop();
        passes
    }
}
