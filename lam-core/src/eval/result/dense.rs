//! A result that is too irregular for a diagram, such as the state of a random circuit.
//!
//! It keeps the template and the table that the arithmetic left, with no copy made. The options are
//! then in no order, so the order of summands is worked out when they are listed: for the options
//! `z`, `y` it visits the offsets 1, 0.
//!
//! **Invariant.** The template [is injective](Template::is_injective), and its summands are all stuck
//! or all values.

use std::sync::Arc;

use crate::eval::meter::{Meter, Result};
use crate::eval::shape::order;
use crate::eval::superposition::Multiplied;
use crate::eval::template::{Choice, Template};
use crate::eval::tensor::{ALWAYS_DENSE, Factor, SPARSEST, Table};
use crate::scalar::Scalar;
use crate::term::Term;

/// If `part` is to stay a table, multiplies its scale into that and counts its summands. A small
/// table does not stay, as its diagram takes under a millisecond.
pub(super) fn settle<S: Scalar>(part: &mut Multiplied<S>, meter: &Meter) -> Result<Option<usize>> {
    let Multiplied { template, factor: Factor::Table(Table { entries, .. }), scale } = part else {
        return Ok(None);
    };
    let filled = |entries: &[S]| entries.iter().filter(|entry| !entry.is_zero()).count();
    let outermost = template.choice(&template.term).map_or(&[][..], |choice| &choice.options);
    let stays = entries.len() >= ALWAYS_DENSE
        && !scale.is_zero()
        && template.is_injective()
        && outermost.iter().all(Term::is_base_value)
        && filled(entries) >= entries.len() / SPARSEST;
    if !stays {
        return Ok(None);
    }
    for factor in scale.clone().parts() {
        for entry in &mut *entries {
            *entry = meter.times(entry, &factor)?;
        }
    }
    Ok(Some(filled(entries)))
}

pub(super) fn summands<S: Scalar>(
    template: &Template<S>,
    table: &Table<S>,
) -> impl Iterator<Item = (S, Term<S>)> + Send + Sync {
    offsets(template, table).filter(|&at| !table.entries[at].is_zero()).map(|at| {
        let term = template.instance(|index| table.option(at, index));
        (table.entries[at].clone(), term)
    })
}

/// The offsets of the entries, in the order of their terms. Each is the sum of one from each of two
/// short lists.
pub(super) fn offsets<S: Scalar>(
    template: &Template<S>,
    table: &Table<S>,
) -> impl Iterator<Item = usize> + Send + Sync + use<S> {
    let firsts = template.first_choices();
    let (high, low) = firsts.split_at(firsts.len() / 2);
    let [high, low] = [high, low].map(|choices| {
        choices.iter().fold(vec![0], |offsets, choice| {
            let (options, step) = (sorted(choice), table.stride(choice.index));
            offsets.iter().flat_map(|at| options.iter().map(move |o| at + o * step)).collect()
        })
    });
    let low = Arc::<[usize]>::from(low);
    high.into_iter().flat_map(move |high| {
        let low = low.clone();
        (0..low.len()).map(move |at| high + low[at])
    })
}

/// A template without the numbers of its indices and options. Two that have the same outline have
/// the same terms, in the order of [`offsets`].
pub(super) fn outline<S: Scalar>(template: &Template<S>) -> impl PartialEq {
    let firsts = template.first_choices();
    let choices = template.choices.iter().map(|Choice { index, options }| {
        let place = firsts.iter().position(|first| first.index == *index)?;
        Some((place, Vec::from_iter(sorted(firsts[place]).into_iter().map(|at| &options[at]))))
    });
    (&template.term, Vec::from_iter(choices))
}

/// The options of `choice`, in the order of their terms.
fn sorted<S: Scalar>(Choice { options, .. }: &Choice<S>) -> Vec<usize> {
    let mut sorted: Vec<usize> = (0..options.len()).collect();
    sorted.sort_by(|&a, &b| order(&options[a], &options[b]));
    sorted
}
