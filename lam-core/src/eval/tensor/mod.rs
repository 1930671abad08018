//! The arithmetic: products of factors, added up over indices. It knows no terms.
//!
//! A *factor* gives a scalar for each assignment of a few indices. The machine leaves a list of
//! them in the [`Ledger`]. [`contract`] multiplies them and adds up the indices that no value
//! mentions any more. For `H (H |0⟩)` that is `Σᵢ a(i) · h(i, j)`, a factor on `j` alone.
//!
//! | Module | Job |
//! |---|---|
//! | `ledger`, `join` | keep the list, and make one list of those of a split's options |
//! | `table`, `forest`, `convert` | the two forms of a factor: a flat array and a decision diagram |
//! | `network` | adds up an index at a time, and simplifies |
//! | `sweep`, `dense` | multiply in the program's order, as a simulator does |
//! | `contract`, `plan`, `order` | choose between those two |

mod contract;
mod convert;
mod dense;
mod forest;
mod join;
mod ledger;
mod network;
mod order;
mod plan;
mod scale;
mod sweep;
mod table;

pub(super) use contract::{Goal, contract, simplify};
pub(super) use forest::{Branches, END, Edge, Forest, add_branch};
pub(super) use join::Join;
pub(super) use ledger::{Entry, Ledger, factors_of};
pub(super) use scale::Scale;
pub(super) use table::{Axes, Table, stride};

use super::index::{Index, volume};
use super::meter::{Meter, Result};
use crate::scalar::Scalar;

/// A factor with at most so many assignments is a table, however many of them are zero.
const ALWAYS_DENSE: usize = 1 << 10;

/// A larger one is a table if at least one entry in so many is not zero.
const SPARSEST: usize = 64;

#[derive(Clone)]
pub(super) enum Factor<S> {
    Table(Table<S>),
    Diagram(Box<Diagram<S>>),
}

#[derive(Clone)]
pub(super) struct Diagram<S> {
    indices: Vec<Index>,
    forest: Forest<S>,
    root: Edge<S>,
}

impl<S> From<Table<S>> for Factor<S> {
    fn from(table: Table<S>) -> Self {
        Self::Table(table)
    }
}

/// The indices of all `factors`, as often as they are mentioned.
fn mentions<S: Scalar>(factors: &[Factor<S>]) -> Vec<Index> {
    let mut indices = Vec::new();
    factors.iter().for_each(|factor| indices.extend_from_slice(factor.indices()));
    indices
}

impl<S: Scalar> Factor<S> {
    /// The diagram at `root`.
    pub(super) fn of(mut forest: Forest<S>, root: Option<Edge<S>>) -> Self {
        let Some(mut root) = root else { return Table::scalar(S::zero()).into() };
        forest.collect(&mut root);
        let indices = forest.indices(root.node).collect();
        Self::Diagram(Box::new(Diagram { indices, forest, root }))
    }

    /// `rows` has offsets into a table on `axes`. Entries at one offset are added.
    fn from_rows(axes: &[Index], mut rows: Vec<(usize, S)>, meter: &Meter) -> Result<Self> {
        rows.retain(|row| !row.1.is_zero());
        if volume(axes) > ALWAYS_DENSE.max(SPARSEST * rows.len()) {
            let mut forest = Forest::new(axes.iter().rev().copied().collect());
            rows.sort_by_key(|row| row.0);
            let root = forest.import_rows(&rows, axes, meter)?;
            return Ok(Self::of(forest, root));
        }
        meter.spend((rows.len() + volume(axes) / 8) as u64)?;
        let mut entries = vec![S::zero(); volume(axes)];
        for (offset, entry) in rows {
            let sum = &mut entries[offset];
            *sum = if sum.is_zero() { entry } else { meter.plus(sum, &entry)? };
        }
        Ok(Table { indices: axes.into(), entries }.into())
    }

    pub(super) fn indices(&self) -> &[Index] {
        match self {
            Self::Table(table) => &table.indices,
            Self::Diagram(diagram) => &diagram.indices,
        }
    }

    /// The entry for each assignment of its `indices`, of which the first changes slowest.
    pub(super) fn entries(self, indices: &[Index], meter: &Meter) -> Result<Vec<S>> {
        let table = match self {
            Self::Table(table) => table,
            Self::Diagram(diagram) => diagram.forest.tabulate(&diagram.root, meter)?,
        };
        let places = table::offsets(&Vec::from_iter(indices.iter().rev().copied()), &table.indices);
        Ok(places.into_iter().map(|place| table.entries[place].clone()).collect())
    }

    fn as_table(&self) -> Option<&Table<S>> {
        match self {
            Self::Table(table) => Some(table),
            Self::Diagram(_) => None,
        }
    }

    fn is_zero(&self) -> bool {
        self.as_table().is_some_and(Table::is_zero)
    }

    fn bytes(&self) -> usize {
        2 * size_of::<Self>()
            + match self {
                Self::Table(table) => table.bytes(),
                Self::Diagram(diagram) => diagram.forest.bytes(),
            }
    }

    /// The same factor without the indices that `known` gives an option for.
    pub(super) fn restricted(
        &self,
        known: &dyn Fn(Index) -> Option<u32>,
        meter: &Meter,
    ) -> Result<Self> {
        let diagram = match self {
            Self::Table(table) => {
                let part = table.restricted(known);
                return meter.spend(4 + part.entries.len() as u64 / 8).map(|()| part.into());
            }
            Self::Diagram(diagram) => diagram,
        };
        meter.spend(diagram.forest.len() as u64)?;
        let (mut forest, mut root) = (diagram.forest.clone(), Some(diagram.root.clone()));
        for &index in &diagram.indices {
            if let (Some(edge), Some(option)) = (&root, known(index)) {
                root = forest.with_option(edge, index, option, &[index], meter)?;
            }
        }
        Ok(Self::of(forest, root))
    }

    /// The complex conjugate, with other names for the indices, in the same order.
    pub(super) fn mirrored(
        &self,
        rename: impl Fn(Index) -> Index,
        conjugate: impl Fn(&S) -> Option<S>,
    ) -> Option<Self> {
        let indices = self.indices().iter().copied().map(&rename);
        Some(match self {
            Self::Table(table) => {
                let entries = table.entries.iter().map(conjugate).collect::<Option<_>>()?;
                Table { indices: indices.collect(), entries }.into()
            }
            Self::Diagram(diagram) => {
                let root = Edge { weight: conjugate(&diagram.root.weight)?, ..diagram.root };
                let forest = diagram.forest.mirrored(&rename, conjugate)?;
                Self::Diagram(Box::new(Diagram { indices: indices.collect(), forest, root }))
            }
        })
    }
}
