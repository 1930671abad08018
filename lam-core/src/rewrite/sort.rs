//! One arrangement for all terms that differ only by associativity and commutativity.

use rustc_hash::FxHashMap;

use super::summands::Summands;
use super::{Context, Position, Rule, System};
use crate::scalar::Scalar;
use crate::stack::grow;
use crate::term::{Kind, Term};

pub(super) type Moves = Vec<(Rule, Position)>;

impl System {
    /// `term` with every sum that may be rearranged nested to the left and put in order.
    pub(crate) fn sorted<S: Scalar>(self, term: &Term<S>) -> Term<S> {
        self.sorted_once(term, &mut FxHashMap::default())
    }

    fn sorted_once<S: Scalar>(
        self,
        term: &Term<S>,
        done: &mut FxHashMap<usize, Term<S>>,
    ) -> Term<S> {
        if term.is_inert() || term.is_base_value() {
            return term.clone();
        }
        if let Some(known) = done.get(&term.address()) {
            return known.clone();
        }
        let sorted = grow(|| match term.kind() {
            Kind::Sum(..) => {
                let mut summands: Vec<_> =
                    Summands::of(term).map(|m| self.sorted_once(m, done)).collect();
                summands.sort_by(Term::order);
                summands.into_iter().reduce(Term::sum).unwrap_or_else(Term::zero)
            }
            _ => self.map_reducible(term, |_, child| self.sorted_once(child, done)),
        });
        done.extend(term.is_worth_remembering().then(|| (term.address(), sorted.clone())));
        sorted
    }

    /// The steps to [`sorted`](Self::sorted), for a term that stands at `path`.
    pub(crate) fn sorting<S: Scalar>(self, term: &Term<S>, path: Vec<Context>) -> Moves {
        let mut sorter = Sorter { system: self, path, moves: Vec::new() };
        sorter.sort(term);
        sorter.moves
    }

    fn map_reducible<S: Scalar>(
        self,
        term: &Term<S>,
        mut map: impl FnMut(Context, &Term<S>) -> Term<S>,
    ) -> Term<S> {
        Context::ALL.into_iter().fold(term.clone(), |mapped, context| {
            match self.enter(context, term) {
                Some(child) => context.fill(&mapped, map(context, child)),
                None => mapped,
            }
        })
    }
}

/// An insertion sort whose only moves are rules.
struct Sorter {
    system: System,
    path: Vec<Context>,
    moves: Moves,
}

impl Sorter {
    fn sort<S: Scalar>(&mut self, term: &Term<S>) -> Term<S> {
        let sorted = self.system.map_reducible(term, |context, child| {
            self.within(context, |sorter| sorter.sort(child))
        });
        match sorted.kind() {
            Kind::Sum(left, right) => self.merge(left, right),
            _ => sorted,
        }
    }

    /// Sorts `left + right`, whose sides are sorted.
    fn merge<S: Scalar>(&mut self, left: &Term<S>, right: &Term<S>) -> Term<S> {
        match (left.kind(), right.kind()) {
            (_, Kind::Sum(front, last)) => {
                self.fire(Rule::AssoLeft);
                let merged = self.within(Context::Left, |sorter| sorter.merge(left, front));
                grow(|| self.merge(&merged, last))
            }
            (Kind::Sum(front, last), _) if last.order(right).is_gt() => {
                self.fire(Rule::AssoRight);
                self.within(Context::Right, |sorter| sorter.fire(Rule::Com));
                self.fire(Rule::AssoLeft);
                self.within(Context::Left, |sorter| sorter.merge(front, right)) + last
            }
            (Kind::Sum(..), _) => left + right,
            _ if left.order(right).is_gt() => {
                self.fire(Rule::Com);
                right + left
            }
            _ => left + right,
        }
    }

    fn within<T>(&mut self, context: Context, body: impl FnOnce(&mut Self) -> T) -> T {
        self.path.push(context);
        let result = grow(|| body(self));
        self.path.pop();
        result
    }

    fn fire(&mut self, rule: Rule) {
        self.moves.push((rule, self.path.iter().copied().collect()));
    }
}
