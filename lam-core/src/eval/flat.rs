//! A result that is too irregular for a diagram: a template, and an array with the coefficient of
//! each assignment.

use std::sync::Arc;

use super::index::{Index, Indices};
use super::meter::{Meter, Result};
use super::template::{Choice, Template};
use super::tensor::{Factor, Table, stride};
use super::vector::{Store, Vector, order};
use crate::scalar::Scalar;
use crate::term::Term;

/// A choice as the place of its index among the others, and its options in a standard order.
type Outline<'t, S> = (Option<usize>, Vec<&'t Term<S>>);

pub(crate) struct Flat<S> {
    /// It [is injective](Template::is_injective), so each entry that is not zero is one summand.
    pub(crate) template: Template<S>,
    pub(crate) table: Table<S>,
    pub(crate) count: u64,
}

impl<S: Scalar> Flat<S> {
    pub(super) fn new(template: Template<S>, table: Table<S>, count: usize) -> Self {
        Self { template, table, count: count as u64 }
    }

    /// How far apart the entries for two options of `index` are.
    pub(crate) fn stride(&self, index: Index) -> usize {
        stride(&self.table.indices, index)
    }

    pub(super) fn vector(&self, meter: &Meter) -> Result<Option<Vector<S>>> {
        let build = || Store::new(meter).build(&self.template, &self.table.clone().into());
        meter.scope(build).map_err(|error| error.blaming_the_state().into())
    }

    pub(super) fn factored(&self, indices: &mut Indices) -> (Template<S>, Factor<S>) {
        let (mut template, mut table) = (self.template.clone(), self.table.clone());
        table.indices.iter_mut().for_each(|index| *index = indices.fresh(index.len()));
        for Choice { index, .. } in &mut template.choices {
            let axis = self.table.indices.iter().position(|old| old == index);
            *index = axis.map_or(*index, |axis| table.indices[axis]);
        }
        (template, table.into())
    }

    pub(super) fn amplitude(&self, summand: &Term<S>) -> Option<&S> {
        let assignment = self.template.assignment(summand)?;
        let offsets =
            assignment.into_iter().map(|(index, option)| option as usize * self.stride(index));
        self.table.entries.get(offsets.sum::<usize>())
    }

    pub(super) fn summands(&self) -> FlatSummands<'_, S> {
        FlatSummands { flat: self, offsets: Box::new(self.offsets()) }
    }

    /// Whether both have the same terms, with coefficient zero too.
    pub(crate) fn is_laid_out_as(&self, other: &Self) -> bool {
        let ((own, own_choices), (others, other_choices)) = (self.outline(), other.outline());
        own == others && own_choices == other_choices
    }

    /// The template without the numbers of its indices and options.
    fn outline(&self) -> (&Term<S>, Vec<Outline<'_, S>>) {
        let firsts = self.template.first_choices();
        let choices = self.template.choices.iter().map(|Choice { index, options }| {
            let place = firsts.iter().position(|first| first.index == *index);
            let sorted = place.map_or_else(Vec::new, |place| sorted(firsts[place]));
            (place, sorted.into_iter().map(|option| &options[option]).collect())
        });
        (&self.template.term, choices.collect())
    }

    /// The two coefficients of each term, for an `other` that [is laid out
    /// alike](Self::is_laid_out_as).
    pub(crate) fn beside<'f>(&'f self, other: &'f Self) -> impl Iterator<Item = (&'f S, &'f S)> {
        let entries = |flat: &'f Self| flat.offsets().map(|at| &flat.table.entries[at]);
        entries(self).zip(entries(other))
    }

    /// The offsets of the entries, in the order of their terms.
    pub(crate) fn offsets(&self) -> impl Iterator<Item = usize> + Send + Sync + use<S> {
        let firsts = self.template.first_choices();
        let (high, low) = firsts.split_at(firsts.len() / 2);
        let [high, low] = [high, low].map(|choices| {
            choices.iter().fold(vec![0], |offsets, choice| {
                let steps: Vec<_> =
                    sorted(choice).iter().map(|at| at * self.stride(choice.index)).collect();
                offsets
                    .iter()
                    .flat_map(|offset| steps.iter().map(move |step| offset + step))
                    .collect()
            })
        });
        let low = Arc::<[usize]>::from(low);
        high.into_iter().flat_map(move |high| {
            let low = low.clone();
            (0..low.len()).map(move |at| high + low[at])
        })
    }
}

/// The options of `choice`, in the order of their terms.
fn sorted<S: Scalar>(Choice { options, .. }: &Choice<S>) -> Vec<usize> {
    let mut sorted: Vec<usize> = (0..options.len()).collect();
    sorted.sort_by(|&a, &b| order(&options[a], &options[b]));
    sorted
}

pub(super) struct FlatSummands<'f, S> {
    flat: &'f Flat<S>,
    offsets: Box<dyn Iterator<Item = usize> + Send + Sync>,
}

impl<S: Scalar> Iterator for FlatSummands<'_, S> {
    type Item = (S, Term<S>);

    fn next(&mut self) -> Option<(S, Term<S>)> {
        let Flat { template, table, .. } = self.flat;
        let offset = self.offsets.find(|&at| !table.entries[at].is_zero())?;
        let term = template.instance(&|index| offset / self.flat.stride(index) % index.len());
        Some((table.entries[offset].clone(), term))
    }
}
