//! A template as a list of steps, in which a choice jumps to one of its options.

use rustc_hash::FxHashMap;

use super::Label;
use super::label::Cutter;
use crate::eval::index::Index;
use crate::eval::meter::{Meter, Price, Result};
use crate::eval::template::{Choice, Template};
use crate::scalar::Scalar;
use crate::term::Term;

/// Sharing can make a template unfold to any number of steps.
const MAX_STEPS: usize = 1 << 20;

pub(super) enum Step<S> {
    Label(Label<S>),
    /// With the step that each option begins at.
    Choice(Index, Vec<usize>),
    Jump(usize),
}

/// The steps of `template`, unless there are too many, or a choice is in a shape that is too large.
pub(super) fn of<S: Scalar>(template: &Template<S>, meter: &Meter) -> Result<Option<Vec<Step<S>>>> {
    let (steps, constants) = Default::default();
    let mut writer = Writer { template, meter, steps, cutter: Cutter::new(), constants };
    Ok(writer.add(&template.term)?.then_some(writer.steps))
}

struct Writer<'a, S> {
    template: &'a Template<S>,
    meter: &'a Meter<'a>,
    steps: Vec<Step<S>>,
    cutter: Cutter<S>,
    /// By the address of the term.
    constants: FxHashMap<usize, Label<S>>,
}

impl<S: Scalar> Writer<'_, S> {
    fn add(&mut self, term: &Term<S>) -> Result<bool> {
        self.meter.spend(Price::TERM.fuel)?;
        if term.holes() == 0 {
            let label = self.constants.entry(term.address()).or_insert_with(|| Label::whole(term));
            self.steps.push(Step::Label(label.clone()));
            return Ok(true);
        }
        let (template, meter) = (self.template, self.meter);
        meter.nested(Price::VISIT, || match template.choice(term) {
            Some(choice) => self.add_choice(choice),
            None => {
                let (shape, slots) = self.cutter.cut(term);
                self.steps.push(Step::Label(Label::open(shape, slots.len())));
                let fits = !slots.is_empty() && self.steps.len() < MAX_STEPS;
                slots.into_iter().try_fold(fits, |fits, slot| Ok(fits && self.add(slot)?))
            }
        })
    }

    fn add_choice(&mut self, Choice { index, options }: &Choice<S>) -> Result<bool> {
        // The jumps are filled in once the end is known.
        let (at, mut starts) = (self.steps.len(), Vec::new());
        self.steps.push(Step::Jump(0));
        for option in options {
            starts.push(self.steps.len());
            if !self.add(option)? {
                return Ok(false);
            }
            self.steps.push(Step::Jump(0));
        }
        let end = self.steps.len();
        starts[1..].iter().chain([&end]).for_each(|next| self.steps[next - 1] = Step::Jump(end));
        self.steps[at] = Step::Choice(*index, starts);
        Ok(true)
    }
}
