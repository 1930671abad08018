//! The coefficients of some summands, as a diagram on the indices of another template.
//!
//! The [steps](super::steps) of a source are run against its diagram. Where they ask, each branch is
//! followed, and what the branches tell is added up. What follows a step depends only on the node
//! reached and on the options that come up again, so it is made once for each. So `|+⟩` in each of
//! `n` places takes `n` nodes, in whatever shape the places are held together.
//!
//! **Invariant.** A path of the new diagram asks for just the choices that its summand passes. It
//! skips those within options that are not taken.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::source::Source;
use super::steps::{Instruction, steps};
use crate::eval::diagram::{Branches, Diagram, END, Edge, Forest};
use crate::eval::index::Index;
use crate::eval::meter::{Meter, Price, Result};
use crate::eval::template::Template;
use crate::scalar::Scalar;

/// Options that are chosen, and come up again.
type Known = SmallVec<[(Index, usize); 2]>;

/// The sum of `sources`, unless one has a summand that is no instance of `target`.
pub(super) fn restate<'m, S: Scalar>(
    sources: impl IntoIterator<Item = Source<'m, S>>,
    target: &Template<S>,
    meter: &'m Meter,
) -> Result<Option<Diagram<S>>> {
    let (mut forest, mut parts) = (Forest::new(target.indices(), meter), Branches::new());
    for source in sources {
        let steps = steps(&source, target)?;
        let asked = steps.iter().enumerate().rev().filter_map(|(at, step)| match step {
            Instruction::Ask(index, _) => Some((*index, at)),
            _ => None,
        });
        let mut walk = Walk {
            old: source.forest,
            new: &mut forest,
            steps: &steps,
            last_asked: asked.collect(),
            done: FxHashMap::default(),
            has_failed: false,
        };
        let Edge { weight, node } =
            meter.scope(|| walk.from(steps.len() - 1, source.root, Known::new()))?;
        if walk.has_failed {
            return Ok(None);
        }
        parts.push((0, Edge { weight: source.scale.applied_to(weight, meter)?, node }));
    }
    let root = forest.sum(parts)?;
    Ok(Some(forest.finish(root)))
}

struct Walk<'a, 'm, S> {
    old: Forest<'m, S>,
    new: &'a mut Forest<'m, S>,
    steps: &'a [Instruction],
    last_asked: FxHashMap<Index, usize>,
    done: FxHashMap<(usize, usize, Known), Edge<S>>,
    has_failed: bool,
}

impl<S: Scalar> Walk<'_, '_, S> {
    /// All that the steps from `at` on tell, on the paths of `edge`.
    fn from(&mut self, mut at: usize, mut edge: Edge<S>, mut known: Known) -> Result<Edge<S>> {
        let (meter, mut told) = (self.old.meter, SmallVec::<[_; 4]>::new());
        let question = loop {
            at = match &self.steps[at] {
                Instruction::End => break None,
                Instruction::Tell(index, option, next) => {
                    told.push((index.number(), *option));
                    *next
                }
                Instruction::Ask(index, starts) => match known.iter().find(|k| k.0 == *index) {
                    Some(&(_, option)) => starts[option],
                    None => break Some((*index, starts)),
                },
                Instruction::Fail => {
                    self.has_failed = true;
                    return Ok(Edge::zero());
                }
            };
        };
        let is_past = |index: &Index| self.last_asked.get(index).is_none_or(|&last| last > at);
        known.retain(|(index, _)| !is_past(index));
        // These indices belong to options that were not taken.
        while let Some(past) = self.old.index(edge.node).filter(is_past) {
            edge = self.old.multiply(&edge, &Edge::to(END), &[past])?;
        }
        let mut rest = Edge::to(END);
        if let Some((index, starts)) = question.filter(|_| !edge.is_zero()) {
            let key = (at, edge.node, known);
            rest = match self.done.get(&key) {
                Some(rest) => rest.clone(),
                None => {
                    let rest =
                        meter.nested(Price::CALL, || self.ask(index, starts, key.1, &key.2))?;
                    meter.pay(Price::MEMO, 1)?;
                    self.done.insert(key, rest.clone());
                    rest
                }
            };
        }
        let tell = |rest, (level, option)| self.new.node(level, smallvec![(option, rest)]);
        told.into_iter().try_rfold(rest.scaled(&edge.weight, meter)?, tell)
    }

    fn ask(
        &mut self,
        index: Index,
        starts: &[usize],
        node: usize,
        known: &Known,
    ) -> Result<Edge<S>> {
        let mut parts = Branches::new();
        if self.old.index(node) == Some(index) {
            parts.extend(self.old.branches(node).iter().cloned());
        } else {
            for option in 0..starts.len() {
                let part = self.old.with_option(&Edge::to(node), (index, option), &[index])?;
                parts.extend((!part.is_zero()).then_some((option, part)));
            }
        }
        for (option, part) in &mut parts {
            let mut known = known.clone();
            known.push((index, *option));
            *part = self.from(starts[*option], part.clone(), known)?;
        }
        self.new.sum(parts)
    }
}
