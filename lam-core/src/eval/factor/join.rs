//! One list of factors from the lists that the options of a split have made.
//!
//! If the lists are small they are *stacked*: each is multiplied out, and becomes one slice of a
//! single factor. So `H` on a choice leaves a 2×2 table, and nested `if`s leave the table of a
//! conditional probability.
//!
//! Otherwise each factor is *guarded*. A new index says whether its option was taken. If not, the
//! factor is one where the option's own indices are 0, so that they count once.

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::forest::{Branches, END, Edge, Forest};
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
        let is_long =
            |list: &Vec<Entry<S>>| list.len() > SHORT && !list.iter().any(|e| e.is_guarded);
        if !self.lists.iter().flatten().any(is_long) {
            return Ok(());
        }
        let read = |s: &'_ Selector| {
            s.picks.iter().filter_map(Pick::source).chain([s.on]).collect::<Axes>()
        };
        let needed: FxHashSet<Index> =
            self.selectors.iter().flat_map(read).chain(self.live.iter().copied()).collect();
        let is_kept =
            |index: Index| index.number < self.first || index == self.on || needed.contains(&index);
        for list in self.lists.iter_mut().flatten().filter(|list| is_long(list)) {
            let factors = list.drain(..).map(|entry| entry.factor).collect();
            let simplified = simplify(factors, &is_kept, meter)?.into_iter();
            list.extend(simplified.map(|factor| Entry { factor, is_guarded: false }));
        }
        Ok(())
    }

    /// The indices that an option's factors and picks mention, but for `on`.
    fn mentioned(&self, option: usize) -> impl Iterator<Item = Index> {
        let in_factors = self.lists[option].iter().flatten().flat_map(|e| e.factor.indices());
        let sources = self.selectors.iter().filter_map(move |s| s.picks[option].source());
        in_factors.copied().chain(sources).filter(|&index| index != self.on)
    }

    fn taken(&self) -> impl Iterator<Item = usize> {
        (0..self.lists.len()).filter(|&option| self.lists[option].is_some())
    }

    fn stacked(&self, meter: &Meter) -> Result<Option<Factor<S>>> {
        let is_plain = |entry: &Entry<S>| entry.plain_table().is_some();
        let sources = self.selectors.iter().flat_map(|s| s.picks.iter().filter_map(Pick::source));
        let is_selected = |index| self.selectors.first().is_some_and(|first| index >= first.new);
        if self.selectors.iter().any(|selector| selector.on != self.on)
            || sources.clone().any(is_selected)
            || !self.lists.iter().flatten().flatten().all(is_plain)
        {
            return Ok(None);
        }
        let largest = |list: &Vec<Entry<S>>| list.iter().map(|e| volume(e.factor.indices())).max();
        let spelled: usize = self.lists.iter().flatten().filter_map(largest).sum();
        let budget = FREE_ROWS
            + ROWS_AN_OPTION * self.work
            + spelled
            + 2 * sources.map(Index::len).sum::<usize>();
        let outer = self.taken().flat_map(|j| self.mentioned(j)).filter(|i| i.number < self.first);
        let Some(outer) = extended(Axes::new(), outer, budget) else { return Ok(None) };

        let own = self.live.iter().copied().chain((self.on.number < self.first).then_some(self.on));
        let Some(axes) = extended(outer.clone(), own, usize::MAX / 2) else { return Ok(None) };
        let mut ranges = SmallVec::<[Axes; 2]>::new();
        let mut visits = 0;
        for option in self.taken() {
            let range = extended(outer.clone(), self.mentioned(option), budget - visits);
            let Some(range) = range.filter(|range| volume(range) <= budget - visits) else {
                return Ok(None);
            };
            visits += volume(&range);
            ranges.push(range);
        }
        if axes.len() > SPARSE_AXES && volume(&axes) > WIDE_STACK * visits {
            return Ok(None);
        }
        let mut rows = Vec::with_capacity(visits);
        for (option, range) in self.taken().zip(&ranges) {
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
        let mut places = offsets(range, axes);
        for Selector { new, picks, .. } in &self.selectors {
            add_picks(&mut places, range, &picks[option], stride(axes, *new));
        }
        let tables = self.lists[option].iter().flatten().filter_map(|e| e.factor.as_table());
        let read = |table: &'_ Table<S>| {
            (option * stride(&table.indices, self.on), offsets(range, &table.indices))
        };
        let tables: SmallVec<[_; 2]> = tables.map(|table| (table, read(table))).collect();
        meter.spend((4 + places.len() * (1 + tables.len()) / 2) as u64)?;
        let start = option * stride(axes, self.on);
        for (row, place) in places.into_iter().enumerate() {
            let mut entries = tables.iter().map(|(table, (at, by))| &table.entries[at + by[row]]);
            let first = entries.next().map_or_else(S::one, S::clone);
            let product = entries.try_fold(first, |product, entry| meter.times(&product, entry))?;
            rows.extend((!product.is_zero()).then_some((start + place, product)));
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
                if !std::mem::replace(&mut entry.is_guarded, true) {
                    entry.factor = entry.factor.guarded(guard, is_own, meter)?;
                }
                ledger.restore([entry], meter);
            }
        }
        selectors.iter().try_for_each(|selector| define(selector, ledger, indices, meter))
    }
}

/// `axes` with those of `more` that it lacks, unless that has over `limit` assignments.
fn extended(mut axes: Axes, more: impl Iterator<Item = Index>, limit: usize) -> Option<Axes> {
    for index in more {
        if !axes.contains(&index) {
            axes.push(index);
            (volume(&axes) <= limit).then_some(())?;
        }
    }
    Some(axes)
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

/// Adds factors that are one where the new index of `selector` is right, and zero elsewhere.
fn define<S: Scalar>(
    selector: &Selector,
    ledger: &mut Ledger<S>,
    indices: &mut Indices,
    meter: &Meter,
) -> Result<()> {
    let Selector { new, on, picks } = selector;
    let sources = || picks.iter().filter_map(Pick::source);
    let budget = FREE_ROWS + 2 * sources().map(Index::len).sum::<usize>() / on.len();
    if let Some(range) = extended(Axes::new(), sources(), budget) {
        let axes: Axes = [*new].iter().chain(&range).chain([on]).copied().collect();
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

impl<S: Scalar> Factor<S> {
    /// This factor where `guard` is 1. Elsewhere it is one if the indices that are its own are 0,
    /// and zero if not.
    fn guarded(self, guard: Index, is_own: impl Fn(Index) -> bool, meter: &Meter) -> Result<Self> {
        if let Self::Table(Table { mut indices, entries }) = self {
            meter.spend(4 + entries.len() as u64 / 4)?;
            let own: Axes = indices.iter().copied().filter(|&index| is_own(index)).collect();
            let neutral = |offset| if offset == 0 { S::one() } else { S::zero() };
            let entries = offsets(&indices, &own).into_iter().map(neutral).chain(entries).collect();
            indices.push(guard);
            return Ok(Table { indices, entries }.into());
        }
        let mut forest = Forest::new([&[guard], self.indices()].concat());
        let mut neutral = Some(Edge::to(END));
        for &index in self.indices().iter().rev() {
            let options = 0..if is_own(index) { 1 } else { index.size };
            let branches = options.filter_map(|option| Some((option, neutral.clone()?))).collect();
            neutral = forest.node(forest.level_of(index), branches, meter)?;
        }
        let sides: SmallVec<[_; 2]> = smallvec![neutral, forest.import(&self, meter)?];
        let branches: Branches<S> = (0..).zip(sides).filter_map(|(j, e)| Some((j, e?))).collect();
        let root = forest.node(0, branches, meter)?;
        Ok(Self::of(forest, root))
    }
}
