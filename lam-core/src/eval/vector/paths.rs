//! The summands of a vector, one at a time.

use super::{Branch, Node, Vector};
use crate::scalar::Scalar;
use crate::term::Term;

/// A walk through the branches of each node in [`Term::order`].
pub(crate) struct Paths<'v, S> {
    /// Branches to visit, each with its depth and the weight of the path above it.
    pending: Vec<(usize, S, &'v Branch<S>)>,
    patterns: Vec<&'v Term<S>>,
}

impl<'v, S: Scalar> Paths<'v, S> {
    pub(in crate::eval) fn new(vector: Option<&'v Vector<S>>) -> Self {
        let mut paths = Self { pending: Vec::new(), patterns: Vec::new() };
        if let Some(vector) = vector {
            paths.enter(&vector.weight, &vector.node);
        }
        paths
    }

    fn enter(&mut self, weight: &S, node: &'v Node<S>) {
        let (start, depth) = (self.pending.len(), self.patterns.len());
        self.pending.extend(node.branches.iter().map(|branch| (depth, weight.clone(), branch)));
        self.pending[start..].sort_by(|(.., a), (.., b)| b.pattern.order(&a.pattern));
    }

    /// The next coefficient and term, where `times` multiplies the weights.
    pub(in crate::eval) fn try_next<E>(
        &mut self,
        mut times: impl FnMut(&S, &S) -> Result<S, E>,
    ) -> Result<Option<(S, Term<S>)>, E> {
        while let Some((depth, above, branch)) = self.pending.pop() {
            self.patterns.truncate(depth);
            let weight = times(&above, &branch.weight)?;
            let last = match &branch.tail {
                None => branch.pattern.clone(),
                Some(tail) => {
                    self.patterns.push(&branch.pattern);
                    let Some(known) = tail.term.get() else {
                        self.enter(&weight, tail);
                        continue;
                    };
                    known.clone()
                }
            };
            let term =
                self.patterns.iter().rfold(last, |content, pattern| pattern.instantiate(&content));
            return Ok(Some((weight, term)));
        }
        Ok(None)
    }
}

impl<S: Scalar> Branch<S> {
    /// The terms of the summands that begin with this branch.
    pub(crate) fn terms(&self) -> impl Iterator<Item = Term<S>> {
        let mut paths = Paths { pending: vec![(0, S::one(), self)], patterns: Vec::new() };
        std::iter::from_fn(move || Some(paths.try_next(|a, _| Ok::<_, ()>(a.clone())).ok()??.1))
    }
}
