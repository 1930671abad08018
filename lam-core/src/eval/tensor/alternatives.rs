//! One list of factors from the lists that the options of a split have made.
//!
//! If the lists are small they are *stacked*: each is multiplied out, and becomes one slice of a
//! single factor. So `H` on a choice leaves a 2×2 table, and nested `if`s leave the table of a
//! conditional probability.
//!
//! Otherwise each factor is *guarded*. It asks whether its option was taken. If not, the
//! factor is one where the option's own indices are 0, so that they count once.
//!
//! **Invariant.** Where the split's index is `j`, the new factors add up to what those of option `j` did.

use std::mem;

use smallvec::SmallVec;

use super::table::{PRODUCTS_A_UNIT, offsets, stride};
use super::{Entry, Factor, Ledger, Table};
use crate::eval::index::{Axes, Index, Indices, Pick, Selector, distinct, volume};
use crate::eval::meter::{Meter, Price, Result, TOO_MANY};
use crate::scalar::Scalar;

/// Stacking may visit so many assignments for each option, which is enough for any gate on three qubits,
/// and the entries of its largest table. A table that the program spells out is then stacked, and one
/// that doubles with each control is not.
const ROWS_AN_OPTION: usize = 64;

/// And so many for each option of a source, so that two numerals merge into one table.
const ROWS_A_PICK: usize = 2;

/// A stack on more indices may have at most so many entries for each that is visited. Otherwise a
/// sum of a few wide registers would become one huge table.
const SPARSE_AXES: usize = 4;
const WIDE_STACK: usize = 16;

pub(in crate::eval) struct Alternatives<S> {
    pub(in crate::eval) on: Index,
    /// The indices from this number on were made in the split. For a sum, `on` is among them.
    pub(in crate::eval) first: u32,
    /// For each option its entries, or none if it is null.
    pub(in crate::eval) lists: SmallVec<[Option<Vec<Entry<S>>>; 2]>,
    pub(in crate::eval) selectors: Vec<Selector>,
    /// The indices made in the split that the merged value has.
    pub(in crate::eval) live: Vec<Index>,
}

impl<S: Scalar> Alternatives<S> {
    /// Adds the factors to `ledger`. False if they are plainly zero.
    pub(in crate::eval) fn record(
        self,
        ledger: &mut Ledger<S>,
        indices: &mut Indices,
    ) -> Result<bool> {
        let Some((axes, ranges)) = self.layout() else {
            return self.guard(ledger, indices).map(|()| true);
        };
        let mut rows = Vec::with_capacity(ranges.iter().map(|(_, range)| volume(range)).sum());
        for (option, range) in &ranges {
            self.add_rows(*option, range, &axes, &mut rows, ledger.meter)?;
        }
        let stack = Factor::from_rows(&axes, rows, ledger.meter)?;
        if stack.is_zero() {
            return Ok(false);
        }
        ledger.push(stack);
        Ok(true)
    }

    /// The indices of the stack, and for each option that is not null those that its rows range over.
    /// `None` if there would be too many rows.
    fn layout(&self) -> Option<(Axes, Vec<(usize, Axes)>)> {
        let Self { on, first, ref selectors, .. } = *self;
        // One selector may not be defined from another.
        let is_old = |pick: &Pick| pick.source < Some(selectors[0].new);
        selectors.iter().all(|own| own.on == on && own.picks.iter().all(is_old)).then_some(())?;

        let (mut budget, mut ranges) = (0, Vec::new());
        for (option, list) in self.lists.iter().enumerate() {
            let Some(list) = list else { continue };
            let mut range: Axes =
                selectors.iter().filter_map(|own| own.picks[option].source).collect();
            budget += ROWS_AN_OPTION
                + ROWS_A_PICK * range.iter().map(|source| source.len()).sum::<usize>();
            let mut largest = 0;
            for entry in list {
                range.extend_from_slice(&entry.plain_table()?.indices);
                largest = largest.max(entry.factor.len());
            }
            budget += largest;
            ranges.push((option, range));
        }
        let is_outer = |index: &Index| index.number < first && *index != on;
        let outer = distinct(ranges.iter().flat_map(|(_, range)| range).copied().filter(is_outer));
        let mut visits = 0usize;
        for (_, range) in &mut ranges {
            *range = distinct(range.iter().chain(&outer).copied().filter(|&index| index != on));
            visits = Some(visits.saturating_add(volume(&*range))).filter(|&all| all <= budget)?;
        }
        let mut axes = distinct(outer.iter().chain(&self.live).copied());
        axes.extend((on.number < first).then_some(on));
        let most = if axes.len() > SPARSE_AXES { WIDE_STACK * visits } else { TOO_MANY };
        (volume(&axes) <= most).then_some((axes, ranges))
    }

    /// The slice of `option` in a table on `axes`, with a row for each assignment of `range`.
    fn add_rows(
        &self,
        option: usize,
        range: &[Index],
        axes: &[Index],
        rows: &mut Vec<(usize, S)>,
        meter: &Meter,
    ) -> Result<()> {
        let (first, start) = (rows.len(), option * stride(axes, self.on));
        rows.extend(offsets(range, axes).iter().map(|place| (start + place, S::one())));
        let (rows, list) = (&mut rows[first..], self.lists[option].as_deref().unwrap_or_default());
        meter
            .spend(Price::BRANCH.fuel + (rows.len() * (1 + list.len()) / PRODUCTS_A_UNIT) as u64)?;
        for Selector { new, picks, .. } in &self.selectors {
            let (Pick { source, options }, step) = (&picks[option], stride(axes, *new));
            for (row, &at) in rows.iter_mut().zip(&offsets(range, source.as_slice())) {
                row.0 += step * options[at] as usize;
            }
        }
        for table in list.iter().filter_map(Entry::plain_table) {
            let slice = &table.entries[option * table.stride(self.on)..];
            for (row, &at) in rows.iter_mut().zip(&offsets(range, &table.indices)) {
                row.1 = meter.times(&row.1, &slice[at])?;
            }
        }
        Ok(())
    }

    fn guard(self, ledger: &mut Ledger<S>, indices: &mut Indices) -> Result<()> {
        let Self { on, first, mut lists, selectors, .. } = self;
        ledger.push(Table::unary(on, |option| match &mut lists[option] {
            None => S::zero(),
            Some(list) if list.first().is_some_and(|entry| entry.factor.indices().is_empty()) => {
                list.remove(0).factor.at(|_| 0)
            }
            Some(_) => S::one(),
        }));
        let is_own = |index: Index| index.number >= first && index != on;
        for (option, list) in lists.into_iter().enumerate() {
            let Some(mut list) = list.filter(|list| !list.is_empty()) else { continue };
            let guard = new_guard(on, option, ledger, indices)?;
            ledger.meter.spend(list.len() as u64)?;
            for entry in &mut list {
                if !mem::replace(&mut entry.is_guarded, true) {
                    entry.factor = entry.factor.guarded(guard, is_own, ledger.meter)?;
                }
            }
            ledger.restore(list);
        }
        selectors.iter().try_for_each(|selector| define(selector, ledger, indices))
    }
}

/// A new index, and the option that it has just where `on` is `option`. Its option 0 says that this
/// path is not taken, so an outer guard switches it off with all other indices of its own.
fn new_guard<S: Scalar>(
    on: Index,
    option: usize,
    ledger: &mut Ledger<S>,
    indices: &mut Indices,
) -> Result<(Index, usize)> {
    let guard = indices.fresh(2);
    let pairs = (0..on.len()).map(|own| (usize::from(own == option), own));
    ledger.allow([guard, on], pairs).map(|()| (guard, 1))
}

/// Adds factors that are one where the new index of `selector` is right, and zero elsewhere. One table
/// would be exponential in the number of sources, so each gets a factor of its own.
fn define<S: Scalar>(
    selector: &Selector,
    ledger: &mut Ledger<S>,
    indices: &mut Indices,
) -> Result<()> {
    let (&Selector { new, on, ref picks }, mut allowed) = (selector, Vec::new());
    for (option, Pick { source, options }) in picks.iter().enumerate() {
        let picked = options.iter().map(|&picked| picked as usize);
        let Some(source) = *source else {
            allowed.extend(picked.map(|picked| (picked, option)));
            continue;
        };
        allowed.extend((0..new.len()).map(|any| (any, option)));
        let factor = Factor::relation([new, source], picked.zip(0..), ledger.meter)?;
        // With many options, a factor that had `on` itself would be as many times larger.
        let guard =
            if on.len() > 2 { new_guard(on, option, ledger, indices)? } else { (on, option) };
        ledger.push(factor.guarded(guard, |_| false, ledger.meter)?);
    }
    ledger.allow([new, on], allowed)
}
