//! What a run leaves: a template, and factors that are still to be multiplied.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::evaluation::Body;
use super::flat::Flat;
use super::index::Indices;
use super::meter::{Meter, Result};
use super::template::Template;
use super::tensor::{Factor, Goal, Scale, Table, contract};
use super::vector::Store;
use crate::scalar::Scalar;

/// A table with fewer entries becomes a diagram, which takes under a millisecond.
const SMALLEST_FLAT: usize = 1 << 10;

/// So does one in which fewer than one entry in so many is not zero.
const THINNEST_FLAT: usize = 64;

/// `Σ over assignments (product of the factors) · template`
#[derive(Clone)]
pub(crate) struct Superposition<S> {
    pub(crate) template: Template<S>,
    pub(super) factors: Vec<Factor<S>>,
    pub(super) lineage: Indices,
}

impl<S> Superposition<S> {
    /// How many factors it has.
    pub(crate) fn len(&self) -> usize {
        self.factors.len()
    }
}

/// That sum, as a result.
pub(super) fn multiplied<S: Scalar>(
    template: Template<S>,
    factors: Vec<Factor<S>>,
    lineage: &Indices,
    is_patient: bool,
    meter: &Meter,
) -> Result<Body<S>> {
    let ranked = template.indices();
    let kept: FxHashSet<_> = ranked.iter().copied().collect();
    let (is_kept, progress) = (&|index| kept.contains(&index), &|done| meter.report(done));
    let goal = Goal { is_kept, ranked: &ranked, lineage, is_patient, progress };
    let (factor, scale) = contract(factors, &goal, meter)?.into_one(&goal, meter)?;
    body(template, factor, scale, meter).map_err(|error| error.blaming_the_state().into())
}

/// `Σ over assignments scale · factor · template`
pub(super) fn body<S: Scalar>(
    template: Template<S>,
    factor: Factor<S>,
    scale: Scale<S>,
    meter: &Meter,
) -> Result<Body<S>> {
    if scale.is_zero() {
        return Ok(Body::Shared(None));
    }
    let factor = match factor {
        Factor::Table(mut table)
            if table.entries.len() >= SMALLEST_FLAT && template.is_injective() =>
        {
            if filled(&table) >= table.entries.len() / THINNEST_FLAT {
                for part in scale.parts() {
                    for entry in &mut table.entries {
                        *entry = meter.times(entry, &part)?;
                    }
                }
                let count = filled(&table);
                return Ok(Body::Flat(Arc::new(Flat::new(template, table, count))));
            }
            table.into()
        }
        other => other,
    };
    meter.scope(|| {
        let mut store = Store::new(meter);
        let Some(mut vector) = store.build(&template, &factor)? else {
            return Ok(Body::Shared(None));
        };
        vector.weight = scale.applied_to(vector.weight, meter)?;
        Ok(Body::Shared(store.pruned(Some(vector).filter(|vector| !vector.weight.is_zero()))?))
    })
}

fn filled<S: Scalar>(table: &Table<S>) -> usize {
    table.entries.iter().filter(|entry| !entry.is_zero()).count()
}
