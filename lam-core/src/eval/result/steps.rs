//! How the assignments of one template become those of another, as a small program.
//!
//! The two are read side by side. A choice of the source *asks* for its option and goes on there, and
//! a choice of the target *tells* which of its own options matches. From `□ᵢ` with the options `z` and
//! `y`, to a target with the options `y` and `z`:
//!
//! ```text
//! 3: ask i, go to 2 or 1     2: tell 1, go to 0     1: tell 0, go to 0     0: end
//! ```
//!
//! **Invariant.** Each step goes to one with a lower number, and indices are told in the order of theirs.

use smallvec::SmallVec;

use super::source::Source;
use crate::eval::index::Index;
use crate::eval::meter::{Price, Result};
use crate::eval::shape::{children_beside, option_for};
use crate::eval::template::{Choice, Template};
use crate::scalar::Scalar;
use crate::term::Term;

pub(super) enum Instruction {
    End,
    /// With the step that each option goes on at.
    Ask(Index, Vec<usize>),
    /// An option, and the next step.
    Tell(Index, usize, usize),
    /// The summand is no instance of the target.
    Fail,
}

/// The first step is the last in the list. `target` has the form of a [cover](super::cover).
pub(super) fn steps<S: Scalar>(
    source: &Source<S>,
    target: &Template<S>,
) -> Result<Vec<Instruction>> {
    let mut writer = Writer { source, target, steps: vec![Instruction::End] };
    writer.write(&source.template.term, &target.term, 0).map(|_| writer.steps)
}

struct Writer<'a, S> {
    source: &'a Source<'a, S>,
    target: &'a Template<S>,
    steps: Vec<Instruction>,
}

impl<S: Scalar> Writer<'_, S> {
    /// The first of the steps that match `own` with `wanted`, and then go to `next`.
    fn write(&mut self, own: &Term<S>, wanted: &Term<S>, next: usize) -> Result<usize> {
        if own.holes() == 0 && wanted.holes() == 0 {
            return Ok(if own == wanted { next } else { self.push(Instruction::Fail) });
        }
        let Self { source, target, .. } = *self;
        source.forest.meter.nested(Price::VISIT, || {
            if let Some(choice) = source.template.choice(own) {
                let mut starts = vec![usize::MAX; choice.options.len()];
                for (option, own) in source.possible(choice).rev() {
                    starts[option] = self.write(own, wanted, next)?;
                }
                return Ok(self.push(Instruction::Ask(choice.index, starts)));
            }
            if let Some(Choice { index, options }) = target.choice(wanted) {
                if let Some(option) = option_for(options, own) {
                    let next = self.write(own, &options[option], next)?;
                    return Ok(self.push(Instruction::Tell(*index, option, next)));
                }
            } else if let Some(children) = children_beside(own, wanted) {
                let mut children = SmallVec::<[_; 2]>::from_iter(children).into_iter();
                return children
                    .try_rfold(next, |next, (own, wanted)| self.write(own, wanted, next));
            }
            Ok(self.push(Instruction::Fail))
        })
    }

    fn push(&mut self, step: Instruction) -> usize {
        self.steps.push(step);
        self.steps.len() - 1
    }
}
