//! A factor as a flat array, with an entry for each assignment of its indices.
//!
//! The first index changes fastest. On `i` of two options and `j` of three, the entry for `i` = 1
//! and `j` = 2 has the offset 1 + 2·2: the *strides* are 1 and 2.

use smallvec::{SmallVec, smallvec};

use crate::eval::diagram::weights::{INVERSE_COST, Weights, may_replace, quotient};
use crate::eval::index::{Index, volume};
use crate::eval::meter::{Meter, Result};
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
pub(in crate::eval) fn stride(axes: &[Index], index: Index) -> usize {
    axes.iter().position(|&axis| axis == index).map_or(0, |place| volume(&axes[..place]))
}

/// For each assignment of `over` in turn, its offset in a table on `axes`.
pub(super) fn offsets(over: &[Index], axes: &[Index]) -> Offsets {
    let mut offsets = Offsets::from_elem(0, volume(over));
    let (all, mut filled) = (&mut *offsets, 1);
    for &index in over {
        let step = stride(axes, index);
        for at in 0..filled * (index.len() - 1) {
            all[filled + at] = all[at] + step;
        }
        filled *= index.len();
    }
    offsets
}

/// The same for two tables at once.
fn offset_pairs(over: &[Index], a: &[Index], b: &[Index]) -> SmallVec<[(usize, usize); 4]> {
    let mut pairs = SmallVec::<[_; 4]>::from_elem((0, 0), volume(over));
    let (all, mut filled) = (&mut *pairs, 1);
    for &index in over {
        let (a_step, b_step) = (stride(a, index), stride(b, index));
        for at in 0..filled * (index.len() - 1) {
            all[filled + at] = (all[at].0 + a_step, all[at].1 + b_step);
        }
        filled *= index.len();
    }
    pairs
}

/// Adds to `axes` those of `more` that it lacks and that are not `left_out`.
pub(super) fn join_axes(axes: &mut Axes, more: &[Index], left_out: &[Index]) {
    for index in more {
        if !left_out.contains(index) && !axes.contains(index) {
            axes.push(*index);
        }
    }
}

impl<S: Scalar> Table<S> {
    pub(in crate::eval) fn scalar(value: S) -> Self {
        Self { indices: Axes::new(), entries: vec![value] }
    }

    pub(in crate::eval) fn unary(index: Index, entry: impl FnMut(usize) -> S) -> Self {
        Self { indices: smallvec![index], entries: (0..index.len()).map(entry).collect() }
    }

    pub(super) fn ones(index: Index) -> Self {
        Self { indices: smallvec![index], entries: vec![S::one(); index.len()] }
    }

    /// All zeros, on those of the two indices that are there.
    pub(in crate::eval) fn zero(fast: Option<Index>, slow: Option<Index>) -> Self {
        let indices: Axes = fast.into_iter().chain(slow).collect();
        Self { entries: vec![S::zero(); volume(&indices)], indices }
    }

    /// Fails if a table on `indices` would not fit.
    pub(super) fn require(indices: &[Index], meter: &Meter) -> Result<()> {
        meter.require(volume(indices).saturating_mul(size_of::<S>()))
    }

    pub(crate) fn stride(&self, index: Index) -> usize {
        stride(&self.indices, index)
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(self.entries.as_slice())
    }

    pub(in crate::eval) fn is_zero(&self) -> bool {
        self.entries.iter().all(S::is_zero)
    }

    /// The part in which each index has the option that `known` gives it, if any.
    pub(super) fn restricted(&self, known: impl Fn(Index) -> Option<u32>) -> Self {
        let (mut indices, mut start, mut step) = (Axes::new(), 0, 1);
        for &index in &self.indices {
            match known(index) {
                Some(option) => start += option as usize * step,
                None => indices.push(index),
            }
            step *= index.len();
        }
        let entry = |offset: &usize| self.entries[start + offset].clone();
        Self { entries: offsets(&indices, &self.indices).iter().map(entry).collect(), indices }
    }

    /// `self · other`, added up over the indices `summed`.
    pub(super) fn multiply(&self, other: &Self, summed: &[Index], meter: &Meter) -> Result<Self> {
        let mut indices = Axes::new();
        join_axes(&mut indices, &self.indices, summed);
        join_axes(&mut indices, &other.indices, summed);
        Self::require(&indices, meter)?;
        let mut fitting = indices.len();
        while fitting > 1 && volume(&indices[..fitting]) > RUN {
            fitting -= 1;
        }
        let pairs = |over| offset_pairs(over, &self.indices, &other.indices);
        let (inner, outer, terms) =
            (pairs(&indices[..fitting]), pairs(&indices[fitting..]), pairs(summed));
        let (inner, terms) = (&*inner, &*terms);

        let mut entries = Vec::with_capacity(inner.len() * outer.len());
        for &(a, b) in &*outer {
            meter.spend((4 + inner.len() * terms.len() / PRODUCTS_A_UNIT) as u64)?;
            let (a, b) = (&self.entries[a..], &other.entries[b..]);
            for &(i, j) in inner {
                let mut sum = None;
                for &(k, l) in terms {
                    let (x, y) = (&a[i + k], &b[j + l]);
                    if !x.is_zero() && !y.is_zero() {
                        let product = meter.times(x, y)?;
                        sum = Some(match sum {
                            Some(sum) => meter.plus(&sum, &product)?,
                            None => product,
                        });
                    }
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
        let (first, mut ratios) = (pivot - option * step, Weights::new());
        for other in 0..index.len() {
            let (entry, pivot) = (&self.entries[first + other * step], &self.entries[pivot]);
            meter.spend(entry.cost(pivot).saturating_mul(INVERSE_COST))?;
            let ratio = match entry {
                _ if entry.is_zero() => S::zero(),
                _ if entry == pivot => S::one(),
                _ if *entry == pivot.negated() => S::one().negated(),
                _ => match quotient(entry, pivot) {
                    Some(ratio) => ratio,
                    None => return Ok(None),
                },
            };
            if other != option && !self.is_multiple(index, [other, option], &ratio, meter)? {
                return Ok(None);
            }
            ratios.push(ratio);
        }
        let rest = self.restricted(|own| (own == index).then_some(option as u32));
        Ok(Some((Self { indices: smallvec![index], entries: ratios.into_vec() }, rest)))
    }

    /// Whether the slice at the option `own` of `index` is `ratio` times that at `base`.
    fn is_multiple(
        &self,
        index: Index,
        [own, base]: [usize; 2],
        ratio: &S,
        meter: &Meter,
    ) -> Result<bool> {
        let (step, mut block) = (stride(&self.indices, index), 0);
        while block < self.entries.len() {
            for at in block..block + step {
                let (own, base) = (&self.entries[at + own * step], &self.entries[at + base * step]);
                meter.spend(base.cost(ratio))?;
                if !may_replace(&base.times(ratio), own) {
                    return Ok(false);
                }
            }
            block += step * index.len();
        }
        Ok(true)
    }

    /// An index that equals `index` wherever the table is not zero, or differs from it there if the
    /// flag is set. Both have two options.
    pub(super) fn tie(&self, index: Index) -> Option<(Index, bool)> {
        let filled = self.entries.iter().filter(|entry| !entry.is_zero()).count();
        (2 * filled <= self.entries.len()).then_some(())?;
        // A bit for each axis: whether it has been seen to equal `index`, and to differ from it.
        let (mut seen, mut options) = ([0u32; 2], [0u32; 32]);
        let own = self.indices.iter().position(|&axis| axis == index && axis.size == 2)?;
        let axes = &*self.indices;
        let all = 1u32.checked_shl(axes.len() as u32)? - 1;
        for entry in &self.entries {
            if !entry.is_zero() {
                for place in 0..axes.len() {
                    seen[usize::from(options[place] != options[own])] |= 1 << place;
                }
                ((seen[0] & seen[1]) | 1 << own != all).then_some(())?;
            }
            for (option, axis) in options.iter_mut().zip(axes) {
                *option += 1;
                if *option < axis.size {
                    break;
                }
                *option = 0;
            }
        }
        let is_tied = |place: usize| (seen[0] ^ seen[1]) >> place & 1 == 1;
        let place = (0..axes.len()).find(|&at| at != own && axes[at].size == 2 && is_tied(at))?;
        Some((axes[place], seen[1] >> place & 1 == 1))
    }

    /// The same factor with `new` for `old`, which it is [tied](Self::tie) to.
    pub(super) fn renamed(&self, old: Index, new: Index, differs: bool) -> Self {
        let mut indices = Axes::new();
        join_axes(&mut indices, &self.indices, &[old]);
        join_axes(&mut indices, &[new], &[]);
        let step = stride(&self.indices, old);
        let entry = |&(offset, option): &(usize, usize)| {
            self.entries[offset + step * (option ^ usize::from(differs))].clone()
        };
        let entries = offset_pairs(&indices, &self.indices, &[new]).iter().map(entry).collect();
        Self { entries, indices }
    }
}
