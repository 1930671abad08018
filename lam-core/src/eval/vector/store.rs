//! The tables that keep one copy of each term and each node.

use smallvec::smallvec;
use triomphe::Arc;

use super::sum::Addition;
use super::weights::{Weights, direction, extract, keep_in_range, ratio};
use super::{Branch, Branches, Node, Outcome, Paths, Vector, cut};
use crate::eval::Limits;
use crate::eval::meter::{Meter, Price, Result};
use crate::eval::tables::{Interner, Memo};
use crate::scalar::Scalar;
use crate::stack::grow;
use crate::term::{Kind, Term, mix};

pub(crate) struct Store<S: Scalar> {
    pub(in crate::eval) meter: Meter,
    terms: Interner<Term<S>>,
    nodes: Interner<Arc<Node<S>>>,
    chains: Memo<Term<S>, Arc<Node<S>>>,
    pub(super) additions: Memo<(usize, usize, u64), Addition<S>>,
}

impl<S: Scalar> Store<S> {
    pub(in crate::eval) fn new(limits: Limits) -> Self {
        let (terms, nodes) = Default::default();
        Self {
            meter: Meter::new(limits),
            terms,
            nodes,
            chains: Memo::default(),
            additions: Memo::default(),
        }
    }

    pub(in crate::eval) fn term(&mut self, kind: Kind<S>) -> Result<Term<S>> {
        self.intern(Term::new(kind))
    }

    pub(in crate::eval) fn intern(&mut self, term: Term<S>) -> Result<Term<S>> {
        if let Some(known) = self.terms.find(term.fingerprint(), |known| *known == term) {
            self.meter.spend(Price::TERM.fuel)?;
            return Ok(known.clone());
        }
        self.terms.insert(term.fingerprint(), term.clone());
        self.meter.pay(Price::TERM, 1)?;
        Ok(term)
    }

    /// The vector of `branches`, which are in order, distinct and not zero.
    pub(super) fn node(&mut self, mut branches: Branches<S>) -> Result<Option<Vector<S>>> {
        if branches.is_empty() {
            return Ok(None);
        }
        let mut weights: Weights<S> = branches.iter().map(|branch| branch.weight.clone()).collect();
        let mut weight = extract(&mut weights, &mut self.meter)?;
        let tail_norm_sqr =
            |at: usize| branches[at].tail.as_ref().map_or(1.0, |tail| tail.norm_sqr);
        let (power, norm_sqr) = keep_in_range(&mut weights, tail_norm_sqr);
        if let Some(power) = power {
            weight = self.meter.times(&weight, &power)?;
        }
        let hash =
            branches.iter().fold(direction(&weights), |hash, Branch { pattern, tail, .. }| {
                mix(hash ^ pattern.fingerprint(), tail.as_ref().map_or(0, |tail| tail.hash))
            });
        self.meter.spend(Price::BRANCH.fuel * branches.len() as u64)?;

        let mut multiple = None;
        let known = self.nodes.find(hash, |node| {
            let is_alike = node.branches.len() == branches.len()
                && node.branches.iter().zip(&branches).all(same_shape);
            multiple = is_alike
                .then(|| ratio(&weights, node.branches.iter().map(|b| &b.weight)))
                .flatten();
            multiple.is_some()
        });
        if let (Some(node), Some(multiple)) = (known, multiple) {
            return Ok(Some(Vector {
                node: node.clone(),
                weight: self.meter.times(&weight, &multiple)?,
            }));
        }
        self.meter.pay(Price::NODE, 1)?;
        self.meter.pay(Price::BRANCH, branches.len())?;
        branches.iter_mut().zip(weights).for_each(|(branch, weight)| branch.weight = weight);
        let node = Arc::new(Node::new(branches, hash, norm_sqr));
        self.nodes.insert(hash, node.clone());
        Ok(Some(Vector { weight, node }))
    }

    /// The node whose one summand is the normal form `term`.
    pub(in crate::eval) fn chain(&mut self, term: &Term<S>) -> Result<Arc<Node<S>>> {
        let mut links = Vec::new();
        let mut rest = Some(term);
        let mut tail = None;
        while let Some(term) = rest.take() {
            if let Some(known) = self.chains.get(term) {
                tail = Some(known.clone());
            } else {
                let (pattern, content) = cut(term).unzip();
                links.push((term, self.intern(pattern.unwrap_or_else(|| term.clone()))?));
                rest = content;
            }
        }
        for (term, pattern) in links.into_iter().rev() {
            let link = self.node(smallvec![Branch { pattern, weight: S::one(), tail }])?;
            tail = link.map(|link| link.node);
            if let Some(node) = &tail {
                node.term.get_or_init(|| term.clone());
                self.chains.insert(term.clone(), node.clone());
                self.meter.pay(Price::MEMO, 1)?;
            }
        }
        Ok(tail.expect("a chain has a link"))
    }

    /// The normal form `term`, as an outcome.
    pub(in crate::eval) fn lone(&mut self, term: &Term<S>) -> Result<Outcome<S>> {
        Ok(Outcome::of(Some(Vector { weight: S::one(), node: self.chain(term)? })))
    }

    /// The term of a node that has one summand.
    pub(in crate::eval) fn only_term(&mut self, node: &Node<S>) -> Result<Term<S>> {
        if let Some(term) = node.term.get() {
            return Ok(term.clone());
        }
        let term = self.plug(&node.branches[0])?;
        Ok(node.term.get_or_init(|| term).clone())
    }

    /// The term of a branch that has one summand.
    pub(in crate::eval) fn plug(&mut self, branch: &Branch<S>) -> Result<Term<S>> {
        let Some(tail) = &branch.tail else { return Ok(branch.pattern.clone()) };
        let content = grow(|| self.only_term(tail))?;
        self.intern(branch.pattern.instantiate(&content))
    }

    /// Every summand, or an error at once if there are too many.
    pub(in crate::eval) fn list(&mut self, vector: &Vector<S>) -> Result<Vec<(S, Term<S>)>> {
        if vector.node.count == 1 {
            return Ok(vec![(vector.weight.clone(), self.only_term(&vector.node)?)]);
        }
        self.meter.pay(Price::FUNCTION, vector.node.extent.try_into().unwrap_or(usize::MAX))?;
        let mut paths = Paths::new(Some(vector));
        let mut summands = Vec::new();
        while let Some(summand) = paths.try_next(|a, b| self.meter.times(a, b))? {
            summands.push(summand);
        }
        Ok(summands)
    }

    /// `outcome` as one term.
    pub(in crate::eval) fn reify(&mut self, outcome: &Outcome<S>) -> Result<Term<S>> {
        let summands = outcome.vector.as_ref().map(|vector| self.list(vector)).transpose()?;
        self.intern(Term::combination(summands.into_iter().flatten()))
    }

    /// Reclaims what only the tables hold, and returns the bytes still in use.
    pub(in crate::eval) fn collect(&mut self) -> usize {
        let results = self.chains.age() + self.additions.age();
        self.nodes.sweep(|node| !node.is_unique());
        self.terms.sweep(Term::is_shared);
        let node_bytes = self
            .nodes
            .iter()
            .map(|node| Price::NODE.bytes + node.branches.len() * Price::BRANCH.bytes);
        results * Price::MEMO.bytes
            + self.terms.iter().len() * Price::TERM.bytes
            + node_bytes.sum::<usize>()
    }
}

#[inline]
fn same_shape<S: Scalar>((a, b): (&Branch<S>, &Branch<S>)) -> bool {
    a.pattern == b.pattern && a.tail.as_ref().map(Arc::as_ptr) == b.tail.as_ref().map(Arc::as_ptr)
}
