//! A deterministic strategy that rearranges a sum only to bring two summands together.

use std::collections::VecDeque;
use std::iter::FusedIterator;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Context::{Argument, Function, Left, Right, Scaled};
use super::sort::Moves;
use super::summands::Summands;
use super::{Context, Position, Rule, Step, System};
use crate::scalar::{Complex64, Scalar};
use crate::stack::grow;
use crate::term::{Kind, Term};

impl System {
    /// The steps to a normal form, lazily. See [`Trace`] for the strategy.
    ///
    /// ```
    /// use lam::Term;
    /// use lam::rewrite::System;
    ///
    /// let term: Term = "(λx. x) (y + z)".parse()?;
    /// let rules: Vec<_> = System::Lin.trace(&term).map(|step| step.rule.name()).collect();
    /// assert_eq!(rules, ["right-sum", "beta-v", "beta-v"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn trace<S: Scalar>(self, term: &Term<S>) -> Trace<S> {
        Trace::new(self, term.clone())
    }

    /// Whether nothing applies but associativity and commutativity, however sums are arranged.
    pub fn is_normal<S: Scalar>(self, term: &Term<S>) -> bool {
        self.trace(term).next().is_none()
    }
}

/// The iterator of [`System::trace`]. It ends at a normal form, and never if the term diverges.
///
/// The next step of a term is the first of these that exists:
///
/// | Term | Order |
/// |---|---|
/// | `M N` | a step in `M`; left linearity, where it takes any argument; a step in `N`; a rule at the root |
/// | `α.M` | a rule at the root, `0.M → 0` first; a step in `M` |
/// | a sum | drop the first `0`; factor the first two like summands; a step in the leftmost summand that has one |
///
/// Associativity and commutativity fire only on the way to dropping or factoring, so they cannot
/// cycle.
#[derive(Clone, Debug)]
pub struct Trace<S: Scalar = Complex64> {
    system: System,
    term: Term<S>,
    gathering: Option<Gathering>,
    sorting: VecDeque<(Rule, Position)>,
}

impl<S: Scalar> Trace<S> {
    pub(super) fn new(system: System, term: Term<S>) -> Self {
        Self { system, term, gathering: None, sorting: VecDeque::new() }
    }

    fn choose(&mut self) -> Option<(Rule, Position)> {
        if let Some(rearrangement) =
            self.sorting.pop_front().or_else(|| self.gathering.as_mut()?.next())
        {
            return Some(rearrangement);
        }
        let position: Position = match self.gathering.take() {
            Some(gathered) => gathered.sum.into_iter().collect(),
            None => {
                let mut search =
                    Search { system: self.system, path: Vec::new(), normal: FxHashSet::default() };
                match search.find(&self.term)? {
                    Found::Redex => search.path.into_iter().collect(),
                    Found::LikeSummands(gathering) => {
                        self.gathering = Some(gathering);
                        return self.choose();
                    }
                    Found::Sorting(moves) => {
                        self.sorting = moves.into();
                        return self.sorting.pop_front();
                    }
                }
            }
        };
        let redex = position.subterm(&self.term)?;
        if let Some(rule) = simplifying_rule(self.system, redex) {
            return Some((rule, position));
        }
        // `M + 0` and `M + α.M` have no rule of their own: turn them round, and come back.
        self.gathering = Some(Gathering { sum: position.path().to_vec(), ..Gathering::default() });
        Some((Rule::Com, position))
    }
}

impl<S: Scalar> FusedIterator for Trace<S> {}

impl<S: Scalar> Iterator for Trace<S> {
    type Item = Step<S>;

    fn next(&mut self) -> Option<Step<S>> {
        let (rule, position) = self.choose()?;
        self.term = self.system.rewrite(&self.term, rule, &position)?;
        Some(Step { rule, position, term: self.term.clone() })
    }
}

/// The last rule of Figure 1 that does more than rearrange: the later ones simplify the most.
fn simplifying_rule<S: Scalar>(system: System, redex: &Term<S>) -> Option<Rule> {
    let mut rules = Rule::ALL.iter().rev().copied();
    rules.find(|&rule| !rule.is_rearrangement() && system.contract(rule, redex).is_some())
}

enum Found {
    /// At the path of the search.
    Redex,
    LikeSummands(Gathering),
    /// Rearrangements within summands, after which two of them are alike.
    Sorting(Moves),
}

struct Search {
    system: System,
    path: Vec<Context>,
    /// Shared subterms that have no step.
    normal: FxHashSet<usize>,
}

impl Search {
    fn find<S: Scalar>(&mut self, term: &Term<S>) -> Option<Found> {
        if self.normal.contains(&term.address()) {
            return None;
        }
        let system = self.system;
        let at_root = || simplifying_rule(system, term).map(|_| Found::Redex);
        let found = grow(|| match term.kind() {
            Kind::App(function, _) => self.within(Function, term).or_else(|| {
                let distributes = system == System::LinRelaxed && !function.is_base_value();
                let early = if distributes { at_root() } else { None };
                early.or_else(|| self.within(Argument, term)).or_else(at_root)
            }),
            Kind::Scale(..) => at_root().or_else(|| self.within(Scaled, term)),
            Kind::Sum(..) => self
                .combinable(term)
                .or_else(|| self.in_summands(term))
                .or_else(|| self.disguised(term)),
            _ => None,
        });
        if found.is_none() && term.is_worth_remembering() {
            self.normal.insert(term.address());
        }
        found
    }

    fn within<S: Scalar>(&mut self, context: Context, term: &Term<S>) -> Option<Found> {
        let child = self.system.enter(context, term)?;
        self.path.push(context);
        let found = match (context, child.kind()) {
            (Left | Right, Kind::Sum(..)) => grow(|| self.in_summands(child)),
            _ => self.find(child),
        };
        if found.is_none() {
            self.path.pop();
        }
        found
    }

    fn in_summands<S: Scalar>(&mut self, sum: &Term<S>) -> Option<Found> {
        self.within(Left, sum).or_else(|| self.within(Right, sum))
    }

    /// The first summand that is `0`, or like an earlier one.
    fn combinable<S: Scalar>(&mut self, sum: &Term<S>) -> Option<Found> {
        let mut seen = FxHashMap::default();
        let mut summands = Summands::of(sum);
        for number in 0.. {
            let unscaled = match summands.next()? {
                zero if matches!(zero.kind(), Kind::Zero) => break,
                summand => Scaled.of(summand).unwrap_or(summand),
            };
            if let Some(earlier) = seen.insert(unscaled, number) {
                let mut again = Summands::of(sum);
                again.nth(earlier);
                return Some(Found::LikeSummands(Gathering::new(
                    &self.path,
                    &again.path,
                    &summands.path,
                )));
            }
        }
        summands.path.pop();
        self.path.append(&mut summands.path);
        Some(Found::Redex)
    }

    /// Like summands that differ in a sum of their own, as in `(y + z) (f w) + (z + y) (f w)`.
    fn disguised<S: Scalar>(&self, sum: &Term<S>) -> Option<Found> {
        let unscaled = |summand| Scaled.of(summand).unwrap_or(summand);
        let mut seen = FxHashSet::default();
        let twin = Summands::of(sum)
            .map(|summand| self.system.sorted(unscaled(summand)))
            .find(|sorted| !seen.insert(sorted.clone()))?;
        let mut summands = Summands::of(sum);
        let unsorted = summands.find(|&summand| {
            *unscaled(summand) != twin && self.system.sorted(unscaled(summand)) == twin
        })?;
        Some(Found::Sorting(
            self.system.sorting(unsorted, [&self.path[..], &summands.path].concat()),
        ))
    }
}

/// Two summands on their way to becoming the two sides of one `+`.
#[derive(Clone, Debug, Default)]
struct Gathering {
    /// The smallest sum that holds both.
    sum: Vec<Context>,
    /// The paths to them from its left side and from its right side.
    left: VecDeque<Context>,
    right: VecDeque<Context>,
}

impl Gathering {
    fn new(root: &[Context], first: &[Context], second: &[Context]) -> Self {
        let common = first.iter().zip(second).take_while(|(a, b)| a == b).count();
        Self {
            sum: [root, &first[..common]].concat(),
            left: first[common + 1..].iter().copied().collect(),
            right: second[common + 1..].iter().copied().collect(),
        }
    }

    /// The next rearrangement. Each association shortens a path, and a commutation prepares one.
    fn next(&mut self) -> Option<(Rule, Position)> {
        let (path, side, inner, association) = if self.left.is_empty() {
            (&mut self.right, Right, Left, Rule::AssoLeft)
        } else {
            (&mut self.left, Left, Right, Rule::AssoRight)
        };
        let sum = self.sum.iter().copied();
        if path.pop_front()? == inner {
            let position = sum.collect();
            self.sum.push(inner);
            Some((association, position))
        } else {
            path.push_front(inner);
            Some((Rule::Com, sum.chain([side]).collect()))
        }
    }
}
