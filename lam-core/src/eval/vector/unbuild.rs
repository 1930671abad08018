//! A template and a factor from a vector, so that evaluation can go on from a result.
//!
//! All paths are read side by side. Where they agree on a shape, it goes into the template. Where
//! they do not, the subterms that can stand there become the options of a choice.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use triomphe::Arc;

use super::label::fill;
use super::{Branch, Node, Paths, Store, Tail, Vector};
use crate::eval::index::Indices;
use crate::eval::meter::{Price, Result};
use crate::eval::template::{Choice, Template};
use crate::eval::tensor::{Branches, END, Edge, Factor, Forest, add_branch};
use crate::scalar::Scalar;
use crate::term::Term;

/// The ways from one node to the next layer: an option if the layer has a choice, a weight, and a
/// place in that layer.
type Ways<S> = SmallVec<[(u32, S, usize); 2]>;

struct Reader<'a, 'm, S: Scalar> {
    store: &'a mut Store<'m, S>,
    indices: &'a mut Indices,
    /// The nodes that the paths have reached.
    frontier: Vec<Tail<S>>,
    /// For each step so far, whether it was a choice and the ways from each node.
    layers: Vec<(bool, Vec<Ways<S>>)>,
    choices: Vec<Choice<S>>,
}

impl<S: Scalar> Store<'_, S> {
    pub(in crate::eval) fn unbuild(
        &mut self,
        vector: &Vector<S>,
        indices: &mut Indices,
    ) -> Result<(Template<S>, Factor<S>)> {
        let (meter, frontier) = (self.meter, vec![Some(vector.node.clone())]);
        let mut reader =
            Reader { store: self, indices, frontier, layers: Vec::new(), choices: Vec::new() };
        let term = reader.subterm()?;
        let Reader { layers, choices, .. } = reader;

        let mut forest = Forest::new(choices.iter().map(|choice| choice.index).collect());
        let (mut below, mut level) = (vec![Some(Edge::to(END))], choices.len() as u32);
        for (is_choice, nodes) in layers.into_iter().rev() {
            level -= u32::from(is_choice);
            let edge = |mut ways: Ways<S>| {
                ways.sort_by_key(|way| way.0);
                let mut branches = Branches::new();
                for (option, weight, place) in ways {
                    let Some(edge) = &below[place] else { continue };
                    add_branch(&mut branches, option, edge.scaled(&weight, meter)?);
                }
                if is_choice {
                    forest.node(level, branches, meter)
                } else {
                    Ok(branches.pop().map(|b| b.1))
                }
            };
            below = nodes.into_iter().map(edge).collect::<Result<_>>()?;
        }
        let root =
            below.pop().flatten().map_or(Ok(None), |root| root.scaled(&vector.weight, meter))?;
        Ok((Template { term, choices }, Factor::of(forest, root)))
    }
}

impl<S: Scalar> Reader<'_, '_, S> {
    fn subterm(&mut self) -> Result<Term<S>> {
        let (meter, nodes) = (self.store.meter, std::mem::take(&mut self.frontier));
        let nodes: Vec<Arc<Node<S>>> = nodes.into_iter().flatten().collect();
        let first = &nodes[0].branches[0].label;
        let labels = || nodes.iter().flat_map(|node| &node.branches).map(|branch| &branch.label);
        if !labels().all(|label| label.shape == first.shape) {
            return self.choice(&nodes);
        }
        let is_constant = first.whole.is_some() && labels().all(|label| label == first);
        let (mut layer, mut places, mut label) = (Vec::new(), FxHashMap::default(), first.clone());
        for node in &nodes {
            let mut only = node.branches[0].clone();
            if !is_constant {
                only = self.store.opened(only)?;
            }
            let Branch { weight, tail, .. } = &only;
            layer.push(Ways::from_iter([(0, weight.clone(), self.place(tail, &mut places))]));
            label = only.label;
        }
        meter.pay(Price::MEMO, layer.len())?;
        self.layers.push((false, layer));
        let slots = (0..label.arity).map(|_| meter.nested(Price::CALL, || self.subterm()));
        let mut slots = slots.collect::<Result<Vec<_>>>()?;
        slots.reverse();
        Ok(label.whole.unwrap_or_else(|| fill(&label.shape, &mut slots)))
    }

    fn choice(&mut self, nodes: &[Arc<Node<S>>]) -> Result<Term<S>> {
        let (mut options, mut numbers) = (Vec::new(), FxHashMap::default());
        let (mut layer, mut places) = (Vec::new(), FxHashMap::default());
        for node in nodes {
            let mut ways = Ways::new();
            for (weight, term, tail) in Paths::new(S::one(), &node.branches) {
                self.store.meter.pay(Price::TERM, term.size().min(1 << 10) as usize)?;
                let option = *numbers.entry(term.clone()).or_insert(options.len());
                options.extend((option == options.len()).then_some(term));
                ways.push((option as u32, weight, self.place(tail, &mut places)));
            }
            layer.push(ways);
        }
        self.layers.push((true, layer));
        self.choices.push(Choice { index: self.indices.fresh(options.len()), options });
        Ok(Template::hole(self.choices.len() - 1))
    }

    /// The place of `tail` in the next frontier.
    fn place(&mut self, tail: &Tail<S>, places: &mut FxHashMap<Option<usize>, usize>) -> usize {
        *places.entry(tail.as_ref().map(|node| node.address())).or_insert_with(|| {
            self.frontier.push(tail.clone());
            self.frontier.len() - 1
        })
    }
}
