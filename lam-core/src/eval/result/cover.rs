//! One template for all the summands of some others, in which each has one assignment.
//!
//! All that can stand in one place is gathered, and grouped by [shape](crate::eval::shape). A group with
//! holes in it becomes one option: its shape, with each slot covered in turn. The terms of any other
//! group are options as they are. So `y`, `⟨y, □⟩` and `⟨z, z⟩`, where the hole is `w` or `z`, are covered
//! by the choice of `y` or `⟨□, □⟩`, with `y` or `z` in the first hole and `w` or `z` in the second.
//!
//! **Invariant** of a cover. Each choice has an index of its own, and those are numbered from left
//! to right. Its options are in the order of summands. One with holes is alone in its shape.

use super::source::Source;
use crate::eval::index::Index;
use crate::eval::limits::EvalError;
use crate::eval::meter::{Meter, Price, Result};
use crate::eval::shape::{Slots, cut, fill, order};
use crate::eval::template::{Choice, Template};
use crate::scalar::Scalar;
use crate::term::Term;

/// A subterm of the template of a source.
type Candidate<'s, S> = (&'s Source<'s, S>, &'s Term<S>);

struct Cut<'s, S> {
    source: &'s Source<'s, S>,
    term: &'s Term<S>,
    shape: Term<S>,
    slots: Slots<'s, S>,
}

struct Cover<'m, S> {
    choices: Vec<Choice<S>>,
    indices: usize,
    meter: &'m Meter<'m>,
}

/// The cover of `sources`. It is [`EvalError::TooLarge`] if they unfold too far.
pub(super) fn cover<S: Scalar>(sources: &[Source<S>], meter: &Meter) -> Result<Template<S>> {
    let mut cover = Cover { choices: Vec::new(), indices: 0, meter };
    let term = cover.place(sources.iter().map(|source| (source, &source.template.term)))?;
    Ok(Template { term, choices: cover.choices })
}

impl<S: Scalar> Cover<'_, S> {
    /// What stands for all of `candidates`.
    fn place<'s>(&mut self, candidates: impl Iterator<Item = Candidate<'s, S>>) -> Result<Term<S>> {
        let found = Self::unfolded(candidates.collect())?;
        let Some(&(_, first)) = found.first() else { return Ok(Term::zero()) };
        if first.holes() == 0 && found.iter().all(|(_, term)| *term == first) {
            return Ok(first.clone());
        }
        let cuts = found.into_iter().map(|(source, term)| {
            let (shape, slots) = cut(term);
            Cut { source, term, shape, slots }
        });
        let (mut cuts, mut groups) = (Vec::from_iter(cuts), Vec::new());
        cuts.sort_by(|a, b| a.shape.order(&b.shape));
        for alike in cuts.chunk_by_mut(|a, b| a.shape == b.shape) {
            if alike.iter().any(|cut| cut.term.holes() > 0) {
                groups.push(&*alike);
            } else {
                alike.sort_by(|a, b| order(a.term, b.term));
                groups.extend(alike.chunk_by(|a, b| a.term == b.term).map(|equal| &equal[..1]));
            }
        }
        if let [only] = *groups {
            return self.option(only);
        }
        let index = Index::new(self.indices, groups.len());
        self.indices += 1;
        let options = groups.into_iter().map(|group| self.option(group)).collect::<Result<_>>()?;
        self.choices.push(Choice { index, options });
        Ok(Template::hole(self.choices.len() - 1))
    }

    /// `pending` with the possible options of each choice in place of its hole.
    fn unfolded<'s>(mut pending: Vec<Candidate<'s, S>>) -> Result<Vec<Candidate<'s, S>>> {
        let mut found = Vec::new();
        pending.reverse();
        while let Some((source, term)) = pending.pop() {
            source.visit(term)?;
            match source.template.choice(term) {
                Some(choice) => {
                    pending.extend(source.possible(choice).rev().map(|o| (source, o.1)))
                }
                None => found.push((source, term)),
            }
        }
        Ok(found)
    }

    /// What stands for `group`, whose terms have one shape.
    fn option(&mut self, group: &[Cut<S>]) -> Result<Term<S>> {
        let (meter, Cut { term, shape, slots, .. }) = (self.meter, &group[0]);
        meter.pay(Price::TERM, 1 + slots.len())?;
        if group.len() == 1 && term.holes() == 0 {
            return Ok((*term).clone());
        }
        // A shape that is too large to be cut has kept its holes.
        if group.iter().any(|cut| cut.slots.is_empty()) {
            return Err(EvalError::TooLarge.into());
        }
        let slot = |slot: usize| {
            let candidates = group.iter().map(|cut| (cut.source, cut.slots[slot]));
            meter.nested(Price::CALL, || self.place(candidates))
        };
        let covers = (0..slots.len()).map(slot).collect::<Result<Vec<_>>>()?;
        Ok(fill(shape, &mut covers.into_iter()))
    }
}
