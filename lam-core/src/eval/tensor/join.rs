//! One list of factors from the lists that the options of a split have made.
//!
//! If the lists are small they are *stacked*: each is multiplied out, and becomes one slice of a
//! single factor. So `H` on a choice leaves a 2×2 table, and nested `if`s leave the table of a
//! conditional probability.
//!
//! Otherwise each factor is *guarded*. A new index says whether its option was taken. If not, the
//! factor is one where the option's own indices are 0, so that they count once.
//!
//! **Invariant.** Where the split's index is `j`, the new factors add up to what those of option `j` did.

use std::mem;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::ledger::factors_of;
use super::table::{Axes, Offsets, offsets, stride};
use super::{Entry, Factor, Ledger, Table, simplify};
use crate::eval::index::{Index, Indices, Pick, Selector, volume};
use crate::eval::meter::{Meter, Result};
use crate::scalar::Scalar;

/// Stacking may visit this many assignments, which is enough for any gate on three qubits.
const FREE_ROWS: usize = 64;

/// And so many more for each option that the machine ran. A table that the program spells out is
/// then stacked, and one that doubles with each control is not.
const ROWS_AN_OPTION: usize = 8;

/// A list of more factors is simplified before it is stacked.
const SHORT: usize = 3;

/// A stack on more indices may have at most so many entries for each that is visited. Otherwise a
/// sum of a few wide registers would become one huge table.
const SPARSE_AXES: usize = 4;
const WIDE_STACK: usize = 16;

pub(in crate::eval) struct Join<S> {
    pub(in crate::eval) on: Index,
    /// The indices from this number on were made in the split. For a sum, `on` is among them.
    pub(in crate::eval) first: u32,
    /// For each option its entries, or none if it is null.
    pub(in crate::eval) lists: SmallVec<[Option<Vec<Entry<S>>>; 2]>,
    pub(in crate::eval) selectors: Vec<Selector>,
    /// The indices made in the split that the merged value has.
    pub(in crate::eval) live: Vec<Index>,
    /// How many options the machine ran, in inner splits too.
    pub(in crate::eval) work: usize,
}

impl<S: Scalar> Join<S> {
    /// Adds the factors to `ledger`. False if they are plainly zero.
    pub(in crate::eval) fn record(
        mut self,
        ledger: &mut Ledger<S>,
        indices: &mut Indices,
        meter: &Meter,
    ) -> Result<bool> {
        self.shorten(meter)?;
        match self.stacked(meter)? {
            Some(stack) if stack.is_zero() => return Ok(false),
            Some(stack) => ledger.push(stack, meter),
            None => self.guard(ledger, indices, meter)?,
        }
        Ok(true)
    }

    fn shorten(&mut self, meter: &Meter) -> Result<()> {
        let is_long = |list: &Option<Vec<Entry<S>>>| {
            list.as_ref()
                .is_some_and(|list| list.len() > SHORT && !list.iter().any(|e| e.is_guarded))
        };
        if !self.lists.iter().any(is_long) {
            return Ok(());
        }
        let needed = read_by(&self.selectors, &self.live);
        let is_kept =
            |index: Index| index.number < self.first || index == self.on || needed.contains(&index);
        for list in &mut self.lists {
            if let (true, Some(list)) = (is_long(list), list) {
                let simplified = simplify(factors_of(mem::take(list)), is_kept, meter)?;
                list.extend(simplified.into_iter().map(Entry::new));
            }
        }
        Ok(())
    }

    /// Adds to `axes` the indices that an option's factors and picks mention, but for `on` and those
    /// from the number `end` on. `None` if they then have over `limit` assignments.
    fn mention(&self, axes: &mut Axes, option: usize, end: u32, limit: usize) -> Option<()> {
        let mut add = |index: Index| match index == self.on || index.number >= end {
            true => Some(()),
            false => extend(axes, index, limit),
        };
        let Some(list) = &self.lists[option] else { return Some(()) };
        for entry in list {
            entry.factor.indices().iter().try_for_each(|&index| add(index))?;
        }
        self.selectors.iter().try_for_each(|s| s.picks[option].source().map_or(Some(()), &mut add))
    }

    /// How many assignments stacking may visit, unless it cannot be done at all.
    fn budget(&self) -> Option<usize> {
        let mut budget = FREE_ROWS + ROWS_AN_OPTION * self.work;
        for selector in &self.selectors {
            (selector.on == self.on).then_some(())?;
            for source in selector.sources() {
                (source < self.selectors[0].new).then_some(())?;
                budget += 2 * source.len();
            }
        }
        for list in &self.lists {
            let mut largest = 0;
            for entry in list.as_deref().unwrap_or_default() {
                largest = largest.max(entry.plain_table()?.entries.len());
            }
            budget += largest;
        }
        Some(budget)
    }

    /// The indices of the stack, and for each option those that its rows range over.
    fn layout(&self) -> Option<(Axes, Vec<Axes>)> {
        let (budget, mut outer) = (self.budget()?, Axes::new());
        for option in 0..self.lists.len() {
            self.mention(&mut outer, option, self.first, budget)?;
        }
        let mut axes = outer.clone();
        self.live.iter().try_for_each(|&index| extend(&mut axes, index, usize::MAX / 2))?;
        if self.on.number < self.first {
            extend(&mut axes, self.on, usize::MAX / 2)?;
        }
        let (mut ranges, mut visits) = (vec![outer; self.lists.len()], 0);
        for (option, range) in ranges.iter_mut().enumerate() {
            if self.lists[option].is_some() {
                self.mention(range, option, u32::MAX, budget)?;
                visits += volume(&*range);
                (visits <= budget).then_some(())?;
            }
        }
        let is_sparse = axes.len() > SPARSE_AXES && volume(&axes) > WIDE_STACK * visits;
        (!is_sparse).then_some((axes, ranges))
    }

    fn stacked(&self, meter: &Meter) -> Result<Option<Factor<S>>> {
        let Some((axes, ranges)) = self.layout() else { return Ok(None) };
        let mut rows = Vec::with_capacity(2 * ranges.len());
        for (option, range) in ranges.iter().enumerate() {
            self.add_rows(option, range, &axes, &mut rows, meter)?;
        }
        Factor::from_rows(&axes, rows, meter).map(Some)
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
        let Some(list) = &self.lists[option] else { return Ok(()) };
        let mut places = offsets(range, axes);
        for Selector { new, picks, .. } in &self.selectors {
            add_picks(&mut places, range, &picks[option], stride(axes, *new));
        }
        meter.spend((4 + places.len() * (1 + list.len()) / 2) as u64)?;
        let (first, start) = (rows.len(), option * stride(axes, self.on));
        places.iter().for_each(|place| rows.push((start + place, S::one())));
        for (number, table) in list.iter().filter_map(Entry::plain_table).enumerate() {
            let slice = &table.entries[option * stride(&table.indices, self.on)..];
            for (row, &at) in rows[first..].iter_mut().zip(&offsets(range, &table.indices)) {
                row.1 = if number == 0 {
                    slice[at].clone()
                } else {
                    meter.times(&row.1, &slice[at])?
                };
            }
        }
        Ok(())
    }

    fn guard(self, ledger: &mut Ledger<S>, indices: &mut Indices, meter: &Meter) -> Result<()> {
        let Self { on, first, mut lists, selectors, .. } = self;
        let weights = Table::unary(on, |option| match &mut lists[option] {
            None => S::zero(),
            Some(list) => match list.first().and_then(|entry| entry.factor.as_table()) {
                Some(weight) if weight.indices.is_empty() => {
                    let weight = weight.entries[0].clone();
                    list.remove(0);
                    weight
                }
                _ => S::one(),
            },
        });
        ledger.push(weights, meter);
        let is_own = |index: Index| index.number >= first && index != on;
        for (option, list) in lists.into_iter().enumerate() {
            let Some(list) = list.filter(|list| !list.is_empty()) else { continue };
            let guard = new_guard(on, option, ledger, indices, meter)?;
            meter.spend(list.len() as u64)?;
            for mut entry in list {
                if !mem::replace(&mut entry.is_guarded, true) {
                    entry.factor = entry.factor.guarded(guard, is_own, meter)?;
                }
                ledger.put(entry, meter);
            }
        }
        selectors.iter().try_for_each(|selector| define(selector, ledger, indices, meter))
    }
}

/// Adds `index` to `axes`, unless they have it. `None` if they then have over `limit` assignments.
fn extend(axes: &mut Axes, index: Index, limit: usize) -> Option<()> {
    if axes.contains(&index) {
        return Some(());
    }
    axes.push(index);
    (volume(&*axes) <= limit).then_some(())
}

/// `live`, and the indices that `selectors` are defined on.
fn read_by(selectors: &[Selector], live: &[Index]) -> FxHashSet<Index> {
    let mut read: FxHashSet<Index> = live.iter().copied().collect();
    for selector in selectors {
        read.insert(selector.on);
        read.extend(selector.sources());
    }
    read
}

/// Moves the place of each assignment of `range` by `step` times what it picks.
fn add_picks(places: &mut Offsets, range: &[Index], pick: &Pick, step: usize) {
    let options = offsets(range, pick.source().as_slice());
    places.iter_mut().zip(options).for_each(|(place, option)| *place += step * pick.at(option));
}

/// A new index that is 1 where `on` is `option`, and 0 elsewhere.
fn new_guard<S: Scalar>(
    on: Index,
    option: usize,
    ledger: &mut Ledger<S>,
    indices: &mut Indices,
    meter: &Meter,
) -> Result<Index> {
    let guard = indices.fresh(2);
    let row = |own: usize| (2 * own + usize::from(own == option), S::one());
    ledger.push(Factor::from_rows(&[guard, on], (0..on.len()).map(row).collect(), meter)?, meter);
    Ok(guard)
}

/// The sources of `selector` and the axes of one table for it, unless that would be large.
fn narrow_axes(selector: &Selector) -> Option<(Axes, Axes)> {
    let options: usize = selector.sources().map(Index::len).sum();
    let (budget, mut range) = (FREE_ROWS + 2 * options / selector.on.len(), Axes::new());
    selector.sources().try_for_each(|source| extend(&mut range, source, budget))?;
    let mut axes = range.clone();
    axes.insert(0, selector.new);
    axes.push(selector.on);
    Some((range, axes))
}

/// Adds factors that are one where the new index of `selector` is right, and zero elsewhere.
fn define<S: Scalar>(
    selector: &Selector,
    ledger: &mut Ledger<S>,
    indices: &mut Indices,
    meter: &Meter,
) -> Result<()> {
    let Selector { new, on, picks } = selector;
    if let Some((range, axes)) = narrow_axes(selector) {
        let mut rows = Vec::new();
        for (option, pick) in picks.iter().enumerate() {
            let mut places = offsets(&range, &axes);
            add_picks(&mut places, &range, pick, 1);
            rows.extend(places.iter().map(|at| (option * stride(&axes, *on) + at, S::one())));
        }
        ledger.push(Factor::from_rows(&axes, rows, meter)?, meter);
        return Ok(());
    }
    // One table would be exponential in the number of sources, so each gets a factor of its own.
    let mut rows = Vec::new();
    for (option, pick) in picks.iter().enumerate() {
        let Some(source) = pick.source() else {
            rows.push((option * new.len() + pick.at(0), S::one()));
            continue;
        };
        rows.extend((0..new.len()).map(|any| (option * new.len() + any, S::one())));
        let own = (0..source.len()).map(|at| (at * new.len() + pick.at(at), S::one())).collect();
        let guard = new_guard(*on, option, ledger, indices, meter)?;
        let factor = Factor::from_rows(&[*new, source], own, meter)?;
        ledger.push(factor.guarded(guard, |_| false, meter)?, meter);
    }
    ledger.push(Factor::from_rows(&[*new, *on], rows, meter)?, meter);
    Ok(())
}
