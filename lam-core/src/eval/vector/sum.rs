//! Adding vectors.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use triomphe::Arc;

use super::weights::{direction, extract, keep_in_range, ratio};
use super::{Branch, Branches, Node, Outcome, Store, Vector};
use crate::eval::meter::{Price, Result};
use crate::scalar::Scalar;
use crate::stack::grow;
use crate::term::Term;

/// Summands that are being gathered. They become one node only at the end.
pub(crate) struct Sum<S> {
    /// The first vector added, kept whole in case it stays the only one.
    whole: Option<Vector<S>>,
    branches: SmallVec<[Branch<S>; 4]>,
    pub(in crate::eval) may_stick: bool,
}

impl<S> Sum<S> {
    #[inline]
    pub(in crate::eval) fn new() -> Self {
        Self { whole: None, branches: SmallVec::new(), may_stick: false }
    }

    #[inline]
    pub(in crate::eval) fn push(
        &mut self,
        pattern: Term<S>,
        weight: S,
        tail: Option<Arc<Node<S>>>,
    ) {
        self.branches.push(Branch { pattern, weight, tail });
    }
}

/// A remembered `weights[0]·a + weights[1]·b`.
pub(super) struct Addition<S> {
    /// Held so that the addresses in the key stay theirs.
    _operands: [Arc<Node<S>>; 2],
    weights: [S; 2],
    result: Option<Vector<S>>,
}

#[inline]
pub(super) fn pattern_order<S: Scalar>(a: &Term<S>, b: &Term<S>) -> Ordering {
    if a.address() == b.address() {
        return Ordering::Equal;
    }
    a.fingerprint().cmp(&b.fingerprint()).then_with(|| a.order(b))
}

impl<S: Scalar> Store<S> {
    /// Adds `weight · outcome` to `sum`.
    #[inline]
    pub(in crate::eval) fn gather(
        &mut self,
        sum: &mut Sum<S>,
        weight: &S,
        outcome: Outcome<S>,
    ) -> Result<()> {
        sum.may_stick |= outcome.may_stick;
        let Some(vector) = self.scaled(weight, outcome.vector)? else { return Ok(()) };
        if sum.whole.is_some() {
            return self.spread(sum, &vector);
        }
        sum.whole = Some(vector);
        Ok(())
    }

    fn spread(&mut self, sum: &mut Sum<S>, vector: &Vector<S>) -> Result<()> {
        for Branch { pattern, weight, tail } in &vector.node.branches {
            sum.push(pattern.clone(), self.meter.times(&vector.weight, weight)?, tail.clone());
        }
        self.meter.require(2 * size_of_val(sum.branches.as_slice()))?;
        self.meter.spend(Price::BRANCH.fuel * vector.node.branches.len() as u64)
    }

    pub(in crate::eval) fn finish(&mut self, mut sum: Sum<S>) -> Result<Outcome<S>> {
        let vector = match sum.whole.take() {
            whole if sum.branches.is_empty() => whole,
            whole => {
                whole.map_or(Ok(()), |whole| self.spread(&mut sum, &whole))?;
                sum.branches.sort_by(|a, b| pattern_order(&a.pattern, &b.pattern));
                let mut merged = Branches::new();
                for alike in sum.branches.chunk_by(|a, b| a.pattern == b.pattern) {
                    merged.extend(self.merge_all(alike)?);
                }
                self.node(merged)?
            }
        };
        Ok(Outcome { vector, may_stick: sum.may_stick })
    }

    #[inline]
    pub(in crate::eval) fn scaled(
        &mut self,
        factor: &S,
        vector: Option<Vector<S>>,
    ) -> Result<Option<Vector<S>>> {
        let Some(Vector { weight, node }) = vector else { return Ok(None) };
        let weight = self.meter.times(factor, &weight)?;
        Ok((!weight.is_zero()).then_some(Vector { weight, node }))
    }

    /// The sum of branches with one pattern. Halving keeps a long list from taking quadratic time.
    fn merge_all(&mut self, alike: &[Branch<S>]) -> Result<Option<Branch<S>>> {
        match alike {
            [only] => Ok((!only.weight.is_zero()).then(|| only.clone())),
            [a, b] if !a.weight.is_zero() && !b.weight.is_zero() => {
                self.merge([a, b], [&a.weight, &b.weight])
            }
            _ => {
                let (front, back) = alike.split_at(alike.len() / 2);
                match (self.merge_all(front)?, self.merge_all(back)?) {
                    (Some(a), Some(b)) => self.merge([&a, &b], [&a.weight, &b.weight]),
                    (a, b) => Ok(a.or(b)),
                }
            }
        }
    }

    /// The sum of two branches with one pattern, given these weights in place of their own.
    #[inline]
    fn merge(&mut self, [a, b]: [&Branch<S>; 2], weights: [&S; 2]) -> Result<Option<Branch<S>>> {
        let (weight, tail) = match (&a.tail, &b.tail) {
            (Some(left), Some(right)) if !Arc::ptr_eq(left, right) => {
                let Some(sum) = self.add([left, right], weights.map(S::clone))? else {
                    return Ok(None);
                };
                (sum.weight, Some(sum.node))
            }
            _ => (self.meter.plus(weights[0], weights[1])?, a.tail.clone()),
        };
        Ok((!weight.is_zero()).then(|| Branch { pattern: a.pattern.clone(), weight, tail }))
    }

    fn add(
        &mut self,
        mut nodes: [&Arc<Node<S>>; 2],
        mut weights: [S; 2],
    ) -> Result<Option<Vector<S>>> {
        // Below this size, adding again is quicker than remembering.
        const SMALL: u64 = 8;
        if nodes[0].extent.max(nodes[1].extent) <= SMALL {
            return self.add_branches(nodes, &weights);
        }
        if nodes[0].hash > nodes[1].hash {
            nodes.reverse();
            weights.reverse();
        }
        let mut factor = extract(&mut weights, &mut self.meter)?;
        if let (Some(power), _) = keep_in_range(&mut weights, |at| nodes[at].norm_sqr) {
            factor = self.meter.times(&factor, &power)?;
        }
        let key = (nodes[0].address(), nodes[1].address(), direction(&weights));
        let known = self.additions.get(&key);
        let known = known
            .and_then(|known| Some((ratio(&weights, known.weights.iter())?, known.result.clone())));
        if let Some((multiple, result)) = known {
            let factor = self.meter.times(&factor, &multiple)?;
            return self.scaled(&factor, result);
        }
        let result = grow(|| self.add_branches(nodes, &weights))?;
        self.additions.insert(
            key,
            Addition { _operands: nodes.map(Arc::clone), weights, result: result.clone() },
        );
        self.meter.pay(Price::MEMO, 1)?;
        self.scaled(&factor, result)
    }

    fn add_branches(
        &mut self,
        nodes: [&Arc<Node<S>>; 2],
        weights: &[S; 2],
    ) -> Result<Option<Vector<S>>> {
        let mut rest = nodes.map(|node| node.branches.as_slice());
        let mut merged = Branches::new();
        loop {
            let order = match rest.map(<[_]>::first) {
                [Some(a), Some(b)] => pattern_order(&a.pattern, &b.pattern),
                [Some(_), None] => Ordering::Less,
                [None, Some(_)] => Ordering::Greater,
                [None, None] => return self.node(merged),
            };
            let mut take = |side: usize| {
                let branch = &rest[side][0];
                rest[side] = &rest[side][1..];
                self.meter.times(&weights[side], &branch.weight).map(|weight| (branch, weight))
            };
            let (first, weight) = take(usize::from(order.is_gt()))?;
            let branch = if order.is_eq() {
                let (second, other) = take(1)?;
                self.merge([first, second], [&weight, &other])?
            } else {
                (!weight.is_zero()).then(|| Branch {
                    pattern: first.pattern.clone(),
                    weight,
                    tail: first.tail.clone(),
                })
            };
            if let Some(branch) = branch {
                merged.push(branch);
            }
        }
    }

    /// `outcome` without the summands whose weights multiply to zero along their path.
    pub(in crate::eval) fn pruned(&mut self, outcome: Outcome<S>) -> Result<Outcome<S>> {
        match &outcome.vector {
            Some(Vector { weight, node }) if S::HAS_ZERO_DIVISORS => Ok(Outcome {
                vector: self.push_down(weight, node, &mut FxHashMap::default())?,
                ..outcome
            }),
            _ => Ok(outcome),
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
        for Branch { pattern, weight, tail } in &node.branches {
            let weight = self.meter.times(factor, weight)?;
            let kept = match tail {
                _ if weight.is_zero() => None,
                Some(tail) => {
                    grow(|| self.push_down(&weight, tail, done))?.map(|v| (v.weight, Some(v.node)))
                }
                None => Some((weight, None)),
            };
            branches.extend(kept.map(|(weight, tail)| Branch {
                pattern: pattern.clone(),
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
