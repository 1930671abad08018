//! Factors into a forest, and out of it.

use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::forest::{Branches, END, Edge, Forest, add_branch, scaled};
use super::table::{Axes, PRODUCTS_A_UNIT, Table, stride};
use super::{Diagram, Factor};
use crate::eval::index::{Index, volume};
use crate::eval::meter::{Meter, Result};
use crate::scalar::Scalar;
use crate::stack::grow;

impl<S: Scalar> Forest<S> {
    pub(in crate::eval) fn import(
        &mut self,
        factor: &Factor<S>,
        meter: &Meter,
    ) -> Result<Option<Edge<S>>> {
        match factor {
            Factor::Table(table) => self.import_table(table, meter),
            Factor::Diagram(diagram) => {
                let Diagram { forest, root, .. } = &**diagram;
                let copy = self.copy(forest, root.node, &mut FxHashMap::default(), meter)?;
                scaled(copy, &root.weight, meter)
            }
        }
    }

    pub(super) fn import_table(
        &mut self,
        table: &Table<S>,
        meter: &Meter,
    ) -> Result<Option<Edge<S>>> {
        let axis =
            |&index: &Index| (self.level_of(index), index.size, stride(&table.indices, index));
        let mut axes: smallvec::SmallVec<[_; 8]> = table.indices.iter().map(axis).collect();
        axes.sort_by_key(|axis| axis.0);
        self.slice(&table.entries, &axes, meter)
    }

    /// `axes` has the level, the size and the stride of each index that is left.
    fn slice(
        &mut self,
        entries: &[S],
        axes: &[(u32, u32, usize)],
        meter: &Meter,
    ) -> Result<Option<Edge<S>>> {
        let Some((&(level, size, stride), inner)) = axes.split_first() else {
            return Ok(
                (!entries[0].is_zero()).then(|| Edge { weight: entries[0].clone(), node: END })
            );
        };
        meter.spend(1 + u64::from(size) / 8)?;
        let mut branches = Branches::new();
        for option in 0..size {
            let part = self.slice(&entries[option as usize * stride..], inner, meter)?;
            add_branch(&mut branches, option, part);
        }
        self.node(level, branches, meter)
    }

    /// `rows` has offsets into a table on `axes`, in order, with their entries. The last axis must
    /// be the first in this forest.
    pub(super) fn import_rows(
        &mut self,
        rows: &[(usize, S)],
        axes: &[Index],
        meter: &Meter,
    ) -> Result<Option<Edge<S>>> {
        let Some((&index, inner)) = axes.split_last() else {
            let weight = rows.iter().try_fold(S::zero(), |sum, row| meter.plus(&sum, &row.1))?;
            return Ok((!weight.is_zero()).then_some(Edge { weight, node: END }));
        };
        let (step, mut branches) = (volume(inner), Branches::new());
        for alike in rows.chunk_by(|a, b| a.0 / step == b.0 / step) {
            let option = (alike[0].0 / step % index.len()) as u32;
            add_branch(&mut branches, option, self.import_rows(alike, inner, meter)?);
        }
        self.node(self.level_of(index), branches, meter)
    }

    /// The diagram at a node of `source`, whose order may be another.
    fn copy(
        &mut self,
        source: &Self,
        node: u32,
        done: &mut FxHashMap<u32, Option<Edge<S>>>,
        meter: &Meter,
    ) -> Result<Option<Edge<S>>> {
        let Some(index) = source.index(node) else { return Ok(Some(Edge::to(END))) };
        if let Some(known) = done.get(&node) {
            return Ok(known.clone());
        }
        let mut branches = Branches::new();
        for (option, edge) in source.branches(node) {
            let below = grow(|| self.copy(source, edge.node, done, meter))?;
            add_branch(&mut branches, *option, scaled(below, &edge.weight, meter)?);
        }
        let level = self.level_of(index);
        let copy = if branches.iter().all(|(_, edge)| self.level(edge.node) > level) {
            self.node(level, branches, meter)?
        } else {
            let mut parts = Branches::new();
            for (option, edge) in branches {
                let part = self.with_option(&edge, index, option, &[], meter)?;
                add_branch(&mut parts, option, part);
            }
            self.total(&parts, meter)?
        };
        done.insert(node, copy.clone());
        Ok(copy)
    }

    /// `edge` where `index` is `option` and zero elsewhere, added up over `summed`.
    pub(in crate::eval) fn with_option(
        &mut self,
        edge: &Edge<S>,
        index: Index,
        option: u32,
        summed: &[Index],
        meter: &Meter,
    ) -> Result<Option<Edge<S>>> {
        let only = self.node(self.level_of(index), smallvec![(option, Edge::to(END))], meter)?;
        only.map_or(Ok(None), |only| self.multiply(edge, &only, summed, meter))
    }

    /// The diagram at `root` as a table. The indices that it asks for last change fastest.
    pub(super) fn tabulate(&self, root: &Edge<S>, meter: &Meter) -> Result<Table<S>> {
        let mut indices: Axes = self.indices(root.node).collect();
        indices.reverse();
        Table::<S>::require(&indices, meter)?;
        meter.spend((volume(&indices) / PRODUCTS_A_UNIT) as u64)?;
        let mut entries = Vec::with_capacity(volume(&indices));
        self.append(&mut entries, root, &indices, meter)?;
        Ok(Table { indices, entries })
    }

    fn append(
        &self,
        entries: &mut Vec<S>,
        edge: &Edge<S>,
        axes: &[Index],
        meter: &Meter,
    ) -> Result<()> {
        let Some((index, inner)) = axes.split_last() else {
            entries.push(edge.weight.clone());
            return Ok(());
        };
        let (start, step) = (entries.len(), volume(inner));
        for (option, Edge { weight, node }) in self.branches(edge.node) {
            entries.resize(start + *option as usize * step, S::zero());
            let weight = meter.times(&edge.weight, weight)?;
            self.append(entries, &Edge { weight, node: *node }, inner, meter)?;
        }
        entries.resize(start + index.len() * step, S::zero());
        Ok(())
    }
}
