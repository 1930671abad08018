//! How the assignments of one template become those of another, as a small program.
//!
//! The two are read side by side. A choice of the source *asks* for its option and jumps there, and
//! a choice of the target *tells* which of its own options matches. From `□ᵢ` with the options `z` and
//! `y`, to a target with the options `y` and `z`:
//!
//! ```text
//! 0: ask i, go to 1 or 3     1: tell 1     2: go to 5     3: tell 0     4: go to 5
//! ```
//!
//! All jumps go forwards, and indices are told in the order of their numbers.

use super::source::Source;
use crate::eval::index::Index;
use crate::eval::meter::{Price, Result};
use crate::eval::shape::{children_beside, option_for};
use crate::eval::template::{Choice, Template};
use crate::scalar::Scalar;
use crate::term::Term;

pub(super) enum Instruction {
    /// With the step that each option begins at.
    Ask(Index, Vec<usize>),
    Tell(Index, usize),
    Jump(usize),
    /// The summand is no instance of the target.
    Fail,
}

/// `target` has the form of a [cover](super::cover).
pub(super) fn steps<S: Scalar>(
    source: &Source<S>,
    target: &Template<S>,
) -> Result<Vec<Instruction>> {
    let mut writer = Writer { source, target, steps: Vec::new() };
    writer.write(&source.template.term, &target.term).map(|()| writer.steps)
}

struct Writer<'a, S> {
    source: &'a Source<'a, S>,
    target: &'a Template<S>,
    steps: Vec<Instruction>,
}

impl<S: Scalar> Writer<'_, S> {
    fn write(&mut self, own: &Term<S>, wanted: &Term<S>) -> Result<()> {
        if own.holes() == 0 && wanted.holes() == 0 {
            self.steps.extend((own != wanted).then_some(Instruction::Fail));
            return Ok(());
        }
        let Self { source, target, .. } = *self;
        source.forest.meter.nested(Price::VISIT, || {
            if let Some(choice) = source.template.choice(own) {
                return self.ask(choice, wanted);
            }
            if let Some(Choice { index, options }) = target.choice(wanted) {
                if let Some(option) = option_for(options, own) {
                    self.steps.push(Instruction::Tell(*index, option));
                    return self.write(own, &options[option]);
                }
            } else if let Some(mut children) = children_beside(own, wanted) {
                return children.try_for_each(|(own, wanted)| self.write(own, wanted));
            }
            self.steps.push(Instruction::Fail);
            Ok(())
        })
    }

    fn ask(&mut self, choice: &Choice<S>, wanted: &Term<S>) -> Result<()> {
        // The first step and the jumps are filled in once the end is known.
        let (first, mut jumps) = (self.steps.len(), Vec::new());
        let mut starts = vec![usize::MAX; choice.options.len()];
        self.steps.push(Instruction::Fail);
        for (option, own) in self.source.possible(choice) {
            starts[option] = self.steps.len();
            self.write(own, wanted)?;
            jumps.push(self.steps.len());
            self.steps.push(Instruction::Fail);
        }
        let end = self.steps.len();
        jumps.into_iter().for_each(|jump| self.steps[jump] = Instruction::Jump(end));
        self.steps[first] = Instruction::Ask(choice.index, starts);
        Ok(())
    }
}
