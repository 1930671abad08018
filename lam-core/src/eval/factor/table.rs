//! A factor as a flat array, with an entry for each assignment of its indices.

use smallvec::{SmallVec, smallvec};

use crate::eval::index::{Index, volume};
use crate::eval::meter::{Meter, Result};
use crate::eval::weights::{may_replace, quotient};
use crate::scalar::Scalar;

pub(in crate::eval) type Axes = SmallVec<[Index; 4]>;

pub(super) type Offsets = SmallVec<[usize; 16]>;

/// Multiplications of floats that take as long as one unit of fuel.
pub(super) const PRODUCTS_A_UNIT: usize = 4;

/// The inner loop of a product runs over about so many entries.
const RUN: usize = 1 << 10;

#[derive(Clone)]
pub(crate) struct Table<S> {
    /// The first one changes fastest along the entries.
    pub(in crate::eval) indices: Axes,
    pub(crate) entries: Vec<S>,
}

/// How far apart the entries for two options of `index` are, or zero if it is not among `axes`.
#[inline]
pub(in crate::eval) fn stride(axes: &[Index], index: Index) -> usize {
    axes.iter().position(|&axis| axis == index).map_or(0, |place| volume(&axes[..place]))
}

/// For each assignment of `over` in turn, its offset in a table on `axes`.
pub(super) fn offsets(over: &[Index], axes: &[Index]) -> Offsets {
    let mut offsets = Offsets::with_capacity(volume(over));
    offsets.push(0);
    for &index in over {
        let (stride, before) = (stride(axes, index), offsets.len());
        for at in 0..before * (index.len() - 1) {
            offsets.push(offsets[at] + stride);
        }
    }
    offsets
}

impl<S: Scalar> Table<S> {
    pub(in crate::eval) fn scalar(value: S) -> Self {
        Self { indices: Axes::new(), entries: vec![value] }
    }

    pub(in crate::eval) fn unary(index: Index, entry: impl FnMut(usize) -> S) -> Self {
        Self { indices: smallvec![index], entries: (0..index.len()).map(entry).collect() }
    }

    /// Fails if a table on `indices` would not fit.
    pub(super) fn require(indices: &[Index], meter: &Meter) -> Result<()> {
        meter.require(volume(indices).saturating_mul(size_of::<S>()))
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(self.entries.as_slice())
    }

    pub(super) fn is_zero(&self) -> bool {
        self.entries.iter().all(S::is_zero)
    }

    /// The part in which each index has the option that `known` gives it, if any.
    pub(super) fn restricted(&self, known: impl Fn(Index) -> Option<u32>) -> Self {
        let fixed = |&index: &Index| Some(known(index)? as usize * stride(&self.indices, index));
        let start: usize = self.indices.iter().filter_map(fixed).sum();
        let indices: Axes = self.indices.iter().copied().filter(|&i| known(i).is_none()).collect();
        let entry = |offset: usize| self.entries[start + offset].clone();
        Self { entries: offsets(&indices, &self.indices).into_iter().map(entry).collect(), indices }
    }

    /// `self · other`, added up over the indices `summed`.
    pub(super) fn multiply(&self, other: &Self, summed: &[Index], meter: &Meter) -> Result<Self> {
        let new = other.indices.iter().filter(|index| !self.indices.contains(index));
        let indices: Axes =
            self.indices.iter().chain(new).copied().filter(|i| !summed.contains(i)).collect();
        Self::require(&indices, meter)?;
        let fitting = (1..=indices.len()).take_while(|&count| volume(&indices[..count]) <= RUN);
        let (inner, outer) = indices.split_at(fitting.count().max(1).min(indices.len()));
        let both = |over| [self, other].map(|table| offsets(over, &table.indices));
        let ([a_outer, b_outer], [a_inner, b_inner]) = (both(outer), both(inner));
        let [a_terms, b_terms] = both(summed);

        let mut entries = Vec::with_capacity(volume(&indices));
        for (&a, &b) in a_outer.iter().zip(&b_outer) {
            meter.spend((4 + a_inner.len() * a_terms.len() / PRODUCTS_A_UNIT) as u64)?;
            let (a, b) = (&self.entries[a..], &other.entries[b..]);
            for (&i, &j) in a_inner.iter().zip(&b_inner) {
                let pairs = a_terms.iter().zip(&b_terms).map(|(k, l)| (&a[i + k], &b[j + l]));
                let mut sum = None;
                for (x, y) in pairs.filter(|(x, y)| !x.is_zero() && !y.is_zero()) {
                    let product = meter.times(x, y)?;
                    sum = Some(sum.map_or(Ok(product.clone()), |sum| meter.plus(&sum, &product))?);
                }
                entries.push(sum.unwrap_or_else(S::zero));
            }
        }
        Ok(Self { indices, entries })
    }

    /// A factor on `index` alone and a factor without it, if this is their product.
    pub(super) fn separate(&self, index: Index, meter: &Meter) -> Result<Option<(Self, Self)>> {
        let step = stride(&self.indices, index);
        let Some(pivot) = self.entries.iter().position(|entry| !entry.is_zero()) else {
            return Ok(None);
        };
        let option = pivot / step % index.len();
        let mut ratios = Vec::new();
        for other in 0..index.len() {
            let (entry, pivot) =
                (&self.entries[pivot - option * step + other * step], &self.entries[pivot]);
            meter.spend(entry.cost(pivot).saturating_mul(8))?;
            ratios.push(match entry {
                _ if entry.is_zero() => S::zero(),
                _ if entry == pivot => S::one(),
                _ if *entry == pivot.negated() => S::one().negated(),
                _ => match quotient(entry, pivot) {
                    Some(ratio) => ratio,
                    None => return Ok(None),
                },
            });
        }
        for block in self.entries.chunks(step * index.len()) {
            for (at, base) in block[option * step..][..step].iter().enumerate() {
                for (other, ratio) in ratios.iter().enumerate().filter(|&(o, _)| o != option) {
                    meter.spend(base.cost(ratio))?;
                    if !may_replace(&base.times(ratio), &block[other * step + at]) {
                        return Ok(None);
                    }
                }
            }
        }
        let rest = self.restricted(|own| (own == index).then_some(option as u32));
        Ok(Some((Self { indices: smallvec![index], entries: ratios }, rest)))
    }

    /// Two indices of two options each that are equal wherever the table is not zero, or unequal
    /// if the flag is set. Pairs that `is_wanted` refuses are passed over.
    pub(super) fn tie(
        &self,
        is_wanted: impl Fn(Index, Index) -> bool,
    ) -> Option<(Index, Index, bool)> {
        let support = || (0..self.entries.len()).filter(|&at| !self.entries[at].is_zero());
        let binary = || self.indices.iter().copied().filter(|index| index.size == 2);
        let pairs = binary().flat_map(|a| binary().map(move |b| (a, b))).filter(|(a, b)| a < b);
        pairs.filter(|&(a, b)| is_wanted(a, b)).find_map(|(a, b)| {
            let [a_step, b_step] = [a, b].map(|index| stride(&self.indices, index));
            let mut differences = support().map(|at| (at / a_step + at / b_step) % 2 == 1);
            let differs = differences.next()?;
            differences.all(|other| other == differs).then_some((a, b, differs))
        })
    }

    /// The same factor with `new` for `old`, which it is [tied](Self::tie) to.
    pub(super) fn renamed(&self, old: Index, new: Index, differs: bool) -> Self {
        let mut indices: Axes = self.indices.iter().copied().filter(|&i| i != old).collect();
        indices.extend((!indices.contains(&new)).then_some(new));
        let (step, options) = (stride(&self.indices, old), offsets(&indices, &[new]));
        let entry = |(offset, option): (usize, usize)| {
            self.entries[offset + step * (option ^ usize::from(differs))].clone()
        };
        let entries = offsets(&indices, &self.indices).into_iter().zip(options).map(entry);
        Self { entries: entries.collect(), indices }
    }
}
