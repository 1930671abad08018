//! Variable elimination: an index is added up in the product of just the factors that mention it.
//!
//! Each new table is then simplified, and that often makes the next step cheap:
//!
//! - An index that the table merely scales by is taken out of it. This is how a qubit that has come
//!   free, or a random variable that nothing depends on, drops out.
//! - An index with one possible option is fixed in all its factors.
//! - An index that always equals another is replaced by it. This is how a gate cancels against its
//!   inverse.
//!
//! Diagrams and huge tables take no part, and their indices stay.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::table::{Axes, join_axes};
use super::{Factor, Scale, Table};
use crate::eval::index::{Index, volume};
use crate::eval::meter::{Meter, Result};
use crate::scalar::Scalar;

/// The size of a gate on two qubits. A sweep does larger fused gates no faster than their parts.
const FUSED: usize = 16;

/// A larger table is a state, which a sweep updates in place.
const HUGE: usize = 1 << 19;

/// Ties are looked for in tables up to this size.
const TIED: usize = 256;

const WIRED: &str = "an index has a wire until it is added up";

struct Wire<S> {
    /// The places of the factors that mention the index, in order.
    places: SmallVec<[u32; 4]>,
    /// The product of the factors on this index alone.
    weights: Option<Table<S>>,
    /// Its one option whose weight is not zero, if it has just one.
    fixed: Option<u32>,
    is_kept: bool,
    /// Whether a factor that takes no part mentions it.
    is_pinned: bool,
    is_changed: bool,
}

impl<S> Wire<S> {
    fn new(is_kept: bool) -> Self {
        let places = SmallVec::new();
        Self { places, weights: None, fixed: None, is_kept, is_pinned: false, is_changed: false }
    }

    /// Has its `index` looked at again.
    fn touch(&mut self, index: Index, changed: &mut Vec<Index>) {
        if !mem::replace(&mut self.is_changed, true) {
            changed.push(index);
        }
    }
}

pub(super) struct Network<S> {
    /// In the order of the program. A product takes the place of one of its parts.
    factors: Vec<Option<Factor<S>>>,
    wires: FxHashMap<Index, Wire<S>>,
    scale: Scale<S>,
    /// Tables that have left their places, and are to be simplified and put back.
    unsettled: Vec<(u32, Table<S>)>,
    changed: Vec<Index>,
    /// Room for the tables of one elimination.
    operands: Vec<Table<S>>,
}

impl<S: Scalar> Network<S> {
    /// `factors`, after the steps that cost no more than they save and keep the program's order.
    pub(super) fn simplified(
        factors: Vec<Factor<S>>,
        is_kept: &dyn Fn(Index) -> bool,
        meter: &Meter,
    ) -> Result<Self> {
        let mut network = Self::new(factors, is_kept, meter)?;
        network.reduce(FUSED, true, meter)?;
        Ok(network)
    }

    pub(super) fn new(
        factors: Vec<Factor<S>>,
        is_kept: &dyn Fn(Index) -> bool,
        meter: &Meter,
    ) -> Result<Self> {
        let wires = FxHashMap::with_capacity_and_hasher(factors.len(), Default::default());
        let (unsettled, changed) = (Vec::with_capacity(factors.len()), Vec::new());
        let mut places = Vec::new();
        places.resize_with(factors.len(), || None);
        let mut network = Self {
            factors: places,
            wires,
            scale: Scale::one(),
            unsettled,
            changed,
            operands: Vec::new(),
        };
        for (place, factor) in (0..).zip(factors) {
            let takes_part = factor.as_table().is_some_and(|table| table.entries.len() <= HUGE);
            for &index in factor.indices() {
                let wire = network.wires.entry(index).or_insert_with(|| Wire::new(is_kept(index)));
                wire.is_pinned |= !takes_part;
                wire.touch(index, &mut network.changed);
            }
            match factor {
                Factor::Table(table) if takes_part => network.unsettled.push((place, table)),
                other => network.put(place, other),
            }
        }
        network.unsettled.reverse();
        network.settle_all(meter)?;
        Ok(network)
    }

    fn wire(&mut self, index: Index) -> &mut Wire<S> {
        self.wires.get_mut(&index).expect(WIRED)
    }

    fn put(&mut self, place: u32, factor: Factor<S>) {
        for &index in factor.indices() {
            let places = &mut self.wire(index).places;
            places.insert(places.partition_point(|&other| other < place), place);
        }
        self.factors[place as usize] = Some(factor);
    }

    fn table(&self, place: u32) -> Option<&Table<S>> {
        self.factors[place as usize].as_ref()?.as_table()
    }

    fn take(&mut self, place: u32) -> Table<S> {
        let Some(Factor::Table(table)) = self.factors[place as usize].take() else {
            unreachable!("an index that is not pinned has only tables")
        };
        for &index in &table.indices {
            let wire = self.wires.get_mut(&index).expect(WIRED);
            wire.places.remove(wire.places.partition_point(|&other| other < place));
            wire.touch(index, &mut self.changed);
        }
        table
    }

    fn settle_all(&mut self, meter: &Meter) -> Result<()> {
        while let Some((place, table)) = self.unsettled.pop() {
            self.settle(place, table, meter)?;
        }
        Ok(())
    }

    fn settle(&mut self, place: u32, mut table: Table<S>, meter: &Meter) -> Result<()> {
        meter.spend((8 + table.entries.len() / 4) as u64)?;
        if table.indices.iter().any(|index| self.wires[index].fixed.is_some()) {
            table = table.restricted(&|index| self.wires[&index].fixed);
        }
        if table.is_zero() {
            return self.scale.multiply(S::zero(), meter);
        }
        self.scale.absorb_size(&mut table.entries);
        let mut tried = 0;
        // Of two indices both come out or neither, so the last is tried only if there are more.
        let candidates = |count: usize| if count > 2 { count } else { count.saturating_sub(1) };
        while tried < candidates(table.indices.len()) {
            match table.separate(table.indices[tried], meter)? {
                Some((weights, rest)) => {
                    self.weigh(weights, meter)?;
                    table = rest;
                }
                None => tried += 1,
            }
        }
        match table.indices.len() {
            0 => return self.scale.multiply(table.entries.swap_remove(0), meter),
            1 => return self.weigh(table, meter),
            _ => {}
        }
        if let Some(host) = self.host(place, &table) {
            let both = self.take(host).multiply(&table, &[], meter)?;
            self.unsettled.push((host, both));
        } else {
            self.put(place, table.into());
        }
        Ok(())
    }

    /// The place of the table just before `place` on some index, if it has all those of `table`.
    fn host(&self, place: u32, table: &Table<S>) -> Option<u32> {
        let before = |index: &Index| {
            let places = &self.wires[index].places;
            places[..places.partition_point(|&other| other < place)].last().copied()
        };
        let covers = |host: &Table<S>| {
            host.entries.len() <= HUGE && table.indices.iter().all(|i| host.indices.contains(i))
        };
        table.indices.iter().filter_map(before).find(|&host| self.table(host).is_some_and(covers))
    }

    /// Takes in a factor on one index.
    fn weigh(&mut self, mut weights: Table<S>, meter: &Meter) -> Result<()> {
        let index = weights.indices[0];
        let wire = self.wires.get_mut(&index).expect(WIRED);
        if let Some(earlier) = &wire.weights {
            for (weight, other) in weights.entries.iter_mut().zip(&earlier.entries) {
                *weight = meter.times(weight, other)?;
            }
        }
        self.scale.absorb_size(&mut weights.entries);
        let mut possible = (0..index.size).filter(|&at| !weights.entries[at as usize].is_zero());
        let fixed = match (possible.next(), possible.next()) {
            (None, _) => return self.scale.multiply(S::zero(), meter),
            (only, other) => only.filter(|_| other.is_none()),
        };
        wire.touch(index, &mut self.changed);
        (wire.weights, wire.fixed) = (Some(weights), fixed);
        Ok(())
    }

    /// Eliminates, smallest first, while that makes no table larger than `limit` or than one that
    /// it replaces.
    pub(super) fn reduce(&mut self, limit: usize, keeps_order: bool, meter: &Meter) -> Result<()> {
        let mut queue = BinaryHeap::new();
        while !self.scale.is_zero() {
            while let Some(index) = self.changed.pop() {
                let Some(wire) = self.wires.get_mut(&index) else { continue };
                wire.is_changed = false;
                meter.spend(4)?;
                if self.substitute(index, meter)? {
                    self.settle_all(meter)?;
                } else {
                    queue.extend(self.cost(index, limit).map(|cost| Reverse((cost, index))));
                }
            }
            let Some(Reverse((cost, index))) = queue.pop() else { break };
            if self.cost(index, limit) == Some(cost) && !self.scale.is_zero() {
                let last = self.wires[&index].places.last().copied();
                let place = if keeps_order && last.is_some() { self.anchor(index) } else { last };
                if place.is_some() || last.is_none() {
                    self.eliminate_at(index, place, meter)?;
                }
            }
        }
        Ok(())
    }

    /// Rids the tables of `index` if it is fixed, or tied to another index.
    fn substitute(&mut self, index: Index, meter: &Meter) -> Result<bool> {
        let wire = &self.wires[&index];
        if wire.is_pinned || wire.places.is_empty() {
            return Ok(false);
        }
        let tie =
            |place: u32| self.table(place).filter(|table| table.entries.len() <= TIED)?.tie(index);
        // A gate that has cancelled is where an index begins, or where it ends.
        let tie = match *wire.places {
            _ if wire.fixed.is_some() || wire.is_kept => None,
            [first, .., last] => tie(first).or_else(|| tie(last)),
            _ => tie(wire.places[0]),
        };
        if wire.fixed.is_none() && tie.is_none() {
            return Ok(false);
        }
        let rename = |table: Table<S>| match tie {
            Some((other, differs)) => table.renamed(index, other, differs),
            None => table,
        };
        while let Some(&place) = self.wires[&index].places.last() {
            let table = rename(self.take(place));
            self.unsettled.push((place, table));
        }
        if let Some(weights) = tie.and_then(|_| self.wires.remove(&index)?.weights) {
            self.weigh(rename(weights), meter)?;
        }
        Ok(true)
    }

    /// The other indices of the tables on `index`, unless they have over `limit` assignments.
    fn neighbours(&self, index: Index, limit: usize) -> Option<Axes> {
        let mut neighbours = Axes::new();
        for &place in &self.wires[&index].places {
            join_axes(&mut neighbours, &self.table(place)?.indices, &[index]);
            (volume(&neighbours) <= limit).then_some(())?;
        }
        Some(neighbours)
    }

    /// The size of the table that eliminating `index` makes, if that is allowed.
    fn cost(&self, index: Index, limit: usize) -> Option<usize> {
        let wire = self.wires.get(&index).filter(|wire| !wire.is_kept && !wire.is_pinned)?;
        let sizes = wire.places.iter().take(4).filter_map(|&place| self.table(place));
        let limit = sizes.map(|table| table.entries.len()).fold(limit, usize::max);
        self.neighbours(index, limit).map(|neighbours| volume(&neighbours))
    }

    /// The place of a table on `index` where their product can stand, so that each other index
    /// still begins and ends in the same factor.
    fn anchor(&self, index: Index) -> Option<u32> {
        let own = &self.wires[&index].places;
        let is_own = |place: &&u32| own.binary_search(place).is_ok();
        let (mut earliest, mut latest) = (0, u32::MAX);
        for neighbour in self.neighbours(index, usize::MAX)? {
            let Wire { places, is_kept, .. } = &self.wires[&neighbour];
            let mut others = places.iter().filter(|place| !is_own(place));
            let Some(&first) = others.next() else { continue };
            let last = others.next_back().map_or(first, |&last| last);
            match first == places[0] {
                true => earliest = earliest.max(first),
                false => latest = latest.min(first),
            }
            match Some(&last) == places.last() {
                _ if *is_kept => {}
                true => latest = latest.min(last),
                false => earliest = earliest.max(last),
            }
        }
        own.iter().rev().copied().find(|place| (earliest..=latest).contains(place))
    }

    /// Adds up `index`, unless it is gone or must stay.
    pub(super) fn eliminate(&mut self, index: Index, meter: &Meter) -> Result<()> {
        match self.wires.get(&index).filter(|wire| !wire.is_kept && !wire.is_pinned) {
            Some(wire) if !self.scale.is_zero() => {
                self.eliminate_at(index, wire.places.last().copied(), meter)
            }
            _ => Ok(()),
        }
    }

    fn eliminate_at(&mut self, index: Index, place: Option<u32>, meter: &Meter) -> Result<()> {
        let mut tables = mem::take(&mut self.operands);
        while let Some(&last) = self.wires[&index].places.last() {
            tables.push(self.take(last));
        }
        match self.wires.remove(&index).and_then(|wire| wire.weights) {
            Some(weights) => tables.push(weights),
            None if tables.is_empty() => tables.push(Table::ones(index)),
            None => {}
        }
        if tables.len() == 1 {
            tables.push(Table::scalar(S::one()));
        }
        tables.sort_by_key(|table| !(table.entries.len()));
        let mut product = tables.pop().expect("there are two tables");
        while let Some(next) = tables.pop() {
            let summed = tables.is_empty().then_some(index);
            product = next.multiply(&product, summed.as_slice(), meter)?;
        }
        self.operands = tables;
        self.unsettled.push((place.unwrap_or(0), product));
        self.settle_all(meter)
    }

    /// The indices of each factor that is left, and those that could be eliminated.
    pub(super) fn outline(&self) -> (Vec<&[Index]>, Vec<Index>) {
        let free = self.wires.iter().filter(|(_, wire)| !wire.is_kept && !wire.is_pinned);
        let factors = self.factors.iter().flatten().map(Factor::indices);
        (factors.collect(), free.map(|(&index, _)| index).collect())
    }

    /// What is left, in order. The weights of an index come with the first factor on it.
    pub(super) fn into_factors(mut self, meter: &Meter) -> Result<(Vec<Factor<S>>, Scale<S>)> {
        let mut factors = Vec::new();
        if self.scale.is_zero() {
            // The indices that stay must still be mentioned.
            self.factors.clear();
            self.wires.retain(|_, wire| wire.is_kept);
        }
        for mut factor in self.factors.into_iter().flatten() {
            for index in Axes::from(factor.indices()) {
                let Some(weights) = self.wires.remove(&index).and_then(|w| w.weights) else {
                    continue;
                };
                match &mut factor {
                    _ if weights.entries.iter().all(S::is_one) => {}
                    Factor::Table(table) if table.entries.len() <= HUGE => {
                        *table = table.multiply(&weights, &[], meter)?;
                    }
                    _ => factors.push(weights.into()),
                }
            }
            factors.push(factor);
        }
        let mut alone: Vec<_> = self.wires.into_iter().collect();
        alone.sort_by_key(|(index, _)| index.number);
        for (index, Wire { weights, .. }) in alone {
            factors.push(weights.unwrap_or_else(|| Table::ones(index)).into());
        }
        Ok((factors, self.scale))
    }
}
