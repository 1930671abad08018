//! Adding vectors.

use rustc_hash::FxHashMap;
use triomphe::Arc;

use super::label::shape_order;
use super::{Branch, Branches, Label, Node, Store, Vector, cut};
use crate::eval::meter::{Price, Result};
use crate::eval::weights::{Normal, Weights, direction, ratio};
use crate::scalar::Scalar;

/// Branches that are being gathered. They become one node only at the end.
pub(crate) type Sum<S> = Vec<Branch<S>>;

/// A remembered `weights[0]·a + weights[1]·b`.
pub(super) struct Addition<S: Scalar> {
    /// Held so that the addresses in the key stay theirs.
    _operands: [Arc<Node<S>>; 2],
    weights: Weights<S>,
    result: Option<Vector<S>>,
}

impl<S: Scalar> Store<'_, S> {
    /// Adds `factor · vector` to `sum`.
    pub(in crate::eval) fn gather(
        &self,
        sum: &mut Sum<S>,
        factor: &S,
        vector: Option<&Vector<S>>,
    ) -> Result<()> {
        let Some(Vector { weight, node }) = vector else { return Ok(()) };
        self.spread(sum, &self.meter.times(factor, weight)?, node)
    }

    fn spread(&self, sum: &mut Sum<S>, factor: &S, node: &Node<S>) -> Result<()> {
        for branch in &node.branches {
            sum.push(Branch {
                weight: self.meter.times(factor, &branch.weight)?,
                ..branch.clone()
            });
        }
        self.meter.spend(Price::BRANCH.fuel * node.branches.len() as u64)
    }

    pub(in crate::eval) fn finish(&mut self, mut sum: Sum<S>) -> Result<Option<Vector<S>>> {
        sum.retain(|branch| !branch.weight.is_zero());
        sum.sort_by(|a, b| shape_order(&a.label.shape, &b.label.shape));
        let mut merged = Branches::new();
        for alike in sum.chunk_by(|a, b| a.label.shape == b.label.shape) {
            if let Some(branch) = self.merge_all(alike)? {
                merged.push(branch);
            }
        }
        self.node(merged)
    }

    pub(in crate::eval) fn scaled(
        &self,
        factor: &S,
        vector: Option<Vector<S>>,
    ) -> Result<Option<Vector<S>>> {
        let Some(Vector { weight, node }) = vector else { return Ok(None) };
        let weight = self.meter.times(factor, &weight)?;
        Ok((!weight.is_zero()).then_some(Vector { weight, node }))
    }

    /// The sum of branches of one shape. Halving keeps a long list from taking quadratic time.
    fn merge_all(&mut self, alike: &[Branch<S>]) -> Result<Option<Branch<S>>> {
        if let [only] = alike {
            return Ok(Some(only.clone()));
        }
        let (front, back) = alike.split_at(alike.len() / 2);
        match (self.merge_all(front)?, self.merge_all(back)?) {
            (Some(a), Some(b)) if a.label == b.label => self.merge(a, b),
            (Some(a), Some(b)) => {
                let (a, b) = (self.opened(a)?, self.opened(b)?);
                self.merge(a, b)
            }
            (a, b) => Ok(a.or(b)),
        }
    }

    /// The same branch with only a shape for its label.
    pub(super) fn opened(
        &mut self,
        Branch { label, weight, mut tail }: Branch<S>,
    ) -> Result<Branch<S>> {
        let Some(whole) = &label.whole else { return Ok(Branch { label, weight, tail }) };
        let (shape, slots) = cut(whole);
        for slot in slots.iter().rev() {
            tail = self.link(Label::whole(slot), tail)?;
        }
        Ok(Branch { label: Label::open(shape, slots.len()), weight, tail })
    }

    /// The sum of two branches with one label.
    fn merge(&mut self, a: Branch<S>, b: Branch<S>) -> Result<Option<Branch<S>>> {
        let (weight, tail) = match (a.tail, b.tail) {
            (Some(left), Some(right)) if !Arc::ptr_eq(&left, &right) => {
                let Some(sum) = self.add([left, right], [a.weight, b.weight])? else {
                    return Ok(None);
                };
                (sum.weight, Some(sum.node))
            }
            (tail, _) => (self.meter.plus(&a.weight, &b.weight)?, tail),
        };
        Ok((!weight.is_zero()).then_some(Branch { label: a.label, weight, tail }))
    }

    fn add(&mut self, nodes: [Arc<Node<S>>; 2], weights: [S; 2]) -> Result<Option<Vector<S>>> {
        let Normal { factor, weights, .. } =
            Normal::of(weights.into(), &|at| nodes[at].norm_sqr, self.meter)?;
        let key = (nodes[0].address(), nodes[1].address(), direction(&weights));
        if let Some(known) = self.additions.get(&key)
            && let Some(multiple) = ratio(&weights, &|at| &known.weights[at])
        {
            return self.scaled(&self.meter.times(&factor, &multiple)?, known.result.clone());
        }
        let mut sum = Sum::new();
        nodes.iter().zip(&weights).try_for_each(|(node, w)| self.spread(&mut sum, w, node))?;
        let result = self.meter.nested(Price::CALL, || self.finish(sum))?;
        self.additions.insert(key, Addition { _operands: nodes, weights, result: result.clone() });
        self.meter.pay(Price::MEMO, 2)?;
        self.scaled(&factor, result)
    }

    /// `vector` without the summands whose weights multiply to zero along their path.
    pub(in crate::eval) fn pruned(
        &mut self,
        vector: Option<Vector<S>>,
    ) -> Result<Option<Vector<S>>> {
        match vector {
            Some(Vector { weight, node }) if S::HAS_ZERO_DIVISORS => {
                self.push_down(&weight, &node, &mut FxHashMap::default())
            }
            _ => Ok(vector),
        }
    }

    fn push_down(
        &mut self,
        factor: &S,
        node: &Node<S>,
        done: &mut Pushed<S>,
    ) -> Result<Option<Vector<S>>> {
        if !factor.is_one() && factor.inverse().is_some() {
            let pruned = self.push_down(&S::one(), node, done)?;
            return self.scaled(factor, pruned);
        }
        let key = (node.address(), factor.fingerprint());
        if let Some((_, known)) = done.get(&key).filter(|(known, _)| known == factor) {
            return Ok(known.clone());
        }
        let mut branches = Branches::new();
        for Branch { label, weight, tail } in &node.branches {
            let weight = self.meter.times(factor, weight)?;
            let kept = match tail {
                _ if weight.is_zero() => None,
                Some(tail) => {
                    let below =
                        self.meter.nested(Price::CALL, || self.push_down(&weight, tail, done));
                    below?.map(|below| (below.weight, Some(below.node)))
                }
                None => Some((weight, None)),
            };
            branches.extend(kept.map(|(weight, tail)| Branch {
                label: label.clone(),
                weight,
                tail,
            }));
        }
        let result = self.node(branches)?;
        done.insert(key, (factor.clone(), result.clone()));
        Ok(result)
    }
}

type Pushed<S> = FxHashMap<(usize, u64), (S, Option<Vector<S>>)>;
