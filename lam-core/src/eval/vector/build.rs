//! A vector from a template and a factor on its indices.
//!
//! The template is laid out as a list of steps, and the factor as a diagram that asks for the
//! indices in the same order. The two are then walked together. What follows a step depends only on
//! the node reached and on the options that come up again, so it is built once for each.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::steps::{self, Step};
use super::{Store, Sum, Tail, Vector};
use crate::eval::index::Index;
use crate::eval::meter::{Price, Result};
use crate::eval::template::Template;
use crate::eval::tensor::{Branches, END, Edge, Factor, Forest, add_branch};
use crate::scalar::Scalar;
use crate::term::Term;

/// The new nodes that one instance of a listed template is charged for.
const INSTANCE: usize = 1 << 14;

/// Options that are chosen, and come up again.
type Known = SmallVec<[(Index, u32); 2]>;

/// A weight, and what follows it.
type Rest<S> = Option<(S, Tail<S>)>;

struct Builder<'a, 'm, S: Scalar> {
    store: &'a mut Store<'m, S>,
    forest: Forest<S>,
    steps: &'a [Step<S>],
    /// The last step that asks for each index.
    ends: FxHashMap<Index, usize>,
    done: FxHashMap<(usize, u32, Known), Rest<S>>,
}

impl<S: Scalar> Store<'_, S> {
    /// `Σ factor(assignment) · template(assignment)`.
    pub(in crate::eval) fn build(
        &mut self,
        template: &Template<S>,
        factor: &Factor<S>,
    ) -> Result<Option<Vector<S>>> {
        let mut forest = Forest::new(template.indices());
        let Some(root) = forest.import(factor, self.meter)? else { return Ok(None) };
        let Some(steps) = steps::of(template, self.meter)? else {
            let mut summands = Vec::new();
            self.list(template, &forest, root, &mut FxHashMap::default(), &mut summands)?;
            return self.finish(Self::sum_of(&summands));
        };
        let asked = steps.iter().enumerate().filter_map(|(at, step)| match step {
            Step::Choice(index, _) => Some((*index, at)),
            _ => None,
        });
        let ends: FxHashMap<_, _> = asked.collect();
        let done = FxHashMap::with_capacity_and_hasher(2 * ends.len(), Default::default());
        let mut builder = Builder { store: self, forest, steps: &steps, ends, done };
        let rest = builder.from(0, root, Known::new())?;
        Ok(rest.and_then(|(weight, node)| Some(Vector { weight, node: node? })))
    }

    fn list(
        &self,
        template: &Template<S>,
        forest: &Forest<S>,
        edge: Edge<S>,
        known: &mut FxHashMap<Index, usize>,
        summands: &mut Vec<(S, Term<S>)>,
    ) -> Result<()> {
        let Some(index) = forest.index(edge.node) else {
            summands.push((edge.weight, template.instance(&|index| known[&index])));
            return self.meter.pay(Price::TERM, INSTANCE);
        };
        for (option, Edge { weight, node }) in forest.branches(edge.node) {
            known.insert(index, *option as usize);
            let below = Edge { weight: self.meter.times(&edge.weight, weight)?, node: *node };
            self.meter
                .nested(Price::VISIT, || self.list(template, forest, below, known, summands))?;
        }
        Ok(())
    }
}

impl<S: Scalar> Builder<'_, '_, S> {
    /// All that follows from the step `at` on.
    fn from(&mut self, mut at: usize, mut edge: Edge<S>, mut known: Known) -> Result<Rest<S>> {
        let (meter, mut labels) = (self.store.meter, SmallVec::<[_; 4]>::new());
        let choice = loop {
            at = match self.steps.get(at) {
                None => break None,
                Some(Step::Label(label)) => {
                    labels.push(label);
                    at + 1
                }
                Some(Step::Jump(to)) => *to,
                Some(Step::Choice(index, starts)) => match known.iter().find(|k| k.0 == *index) {
                    Some(&(_, option)) => starts[option as usize],
                    None => break Some((*index, starts)),
                },
            };
        };
        known.retain(|(index, _)| self.ends[index] >= at);
        // These indices belong to options that were not taken.
        while let Some(passed) = self.forest.index(edge.node).filter(|index| self.ends[index] < at)
        {
            let one = Edge::to(END);
            let Some(sum) = self.forest.multiply(&edge, &one, &[passed], meter)? else {
                return Ok(None);
            };
            edge = sum;
        }
        let rest = match choice {
            None => Some((S::one(), None)),
            Some((index, starts)) => {
                let key = (at, edge.node, known);
                match self.done.get(&key) {
                    Some(rest) => rest.clone(),
                    None => {
                        let choose = || self.choose(index, starts, key.1, &key.2);
                        let rest = meter.nested(Price::CALL, choose)?;
                        meter.pay(Price::MEMO, 1)?;
                        self.done.insert(key, rest.clone());
                        rest
                    }
                }
            }
        };
        let Some((weight, tail)) = rest else { return Ok(None) };
        let tail = labels
            .into_iter()
            .try_rfold(tail, |tail, label| self.store.link(label.clone(), tail))?;
        Ok(Some((meter.times(&edge.weight, &weight)?, tail)))
    }

    fn choose(
        &mut self,
        index: Index,
        starts: &[usize],
        node: u32,
        known: &Known,
    ) -> Result<Rest<S>> {
        let meter = self.store.meter;
        let mut parts = Branches::new();
        if self.forest.index(node) == Some(index) {
            self.forest.branches(node).iter().for_each(|branch| parts.push(branch.clone()));
        } else {
            for option in 0..starts.len() as u32 {
                let part =
                    self.forest.with_option(&Edge::to(node), index, option, &[index], meter)?;
                add_branch(&mut parts, option, part);
            }
        }
        let mut sum = Sum::<S>::new();
        for (option, part) in parts {
            let mut known = Known::from_slice(known);
            known.push((index, option));
            if let Some((weight, Some(node))) = self.from(starts[option as usize], part, known)? {
                self.store.gather(&mut sum, &S::one(), Some(&Vector { weight, node }))?;
            }
        }
        Ok(self.store.finish(sum)?.map(|Vector { weight, node }| (weight, Some(node))))
    }
}
