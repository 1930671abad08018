//! Indices: what the machine's choices and the arithmetic's factors have in common.
//!
//! An index ranges over the options of a choice. A [`Selector`] defines a new one from others:
//! if `b` is `|0⟩` or `|1⟩` by `i`, and `c` by `j`, then `b c |0⟩` is `|1⟩` by a new index just where both are.
//!
//! **Invariant.** An index is made after all those that it is defined from.

use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Index {
    /// A later index has a greater number.
    pub(super) number: u32,
    /// How many options it has.
    pub(super) size: u32,
}

impl Index {
    /// One that belongs to no evaluation.
    pub(crate) fn new(number: usize, size: usize) -> Self {
        Self { number: number as u32, size: size as u32 }
    }

    pub(crate) fn number(self) -> usize {
        self.number as usize
    }

    pub(crate) fn len(self) -> usize {
        self.size as usize
    }
}

/// How many assignments `indices` have, or `usize::MAX` if more.
pub(super) fn volume<'a>(indices: impl IntoIterator<Item = &'a Index>) -> usize {
    indices.into_iter().fold(1, |volume, index| volume.saturating_mul(index.len()))
}

/// Defines `new` as a function of `on`, and perhaps of one more index for each option of that.
pub(super) struct Selector {
    pub(super) new: Index,
    pub(super) on: Index,
    pub(super) picks: SmallVec<[Pick; 2]>,
}

impl Selector {
    pub(super) fn sources(&self) -> impl Iterator<Item = Index> {
        self.picks.iter().filter_map(Pick::source)
    }
}

/// The option of a new index, given the option of the one that it is defined on.
pub(super) enum Pick {
    Fixed(u32),
    /// One for each option of this index.
    By(Index, SmallVec<[u32; 4]>),
}

impl Pick {
    pub(super) fn source(&self) -> Option<Index> {
        match self {
            Self::Fixed(_) => None,
            Self::By(source, _) => Some(*source),
        }
    }

    /// `option` is that of the source, if there is one.
    pub(super) fn at(&self, option: usize) -> usize {
        match self {
            Self::Fixed(fixed) => *fixed as usize,
            Self::By(_, picks) => picks[option] as usize,
        }
    }
}

const NONE: u32 = u32::MAX;

/// A parent is not given twice among so many neighbouring selectors. Looking at all of them would be
/// quadratic in the width of a register.
const RIVALS: usize = 8;

/// All the indices of one evaluation.
#[derive(Clone, Default)]
pub(crate) struct Indices {
    /// The option of each on the path that is being run.
    known: Vec<u32>,
    /// The older index that each takes the place of, as a qubit after a gate does. It is a hint for
    /// ordering them.
    parents: Vec<u32>,
}

impl Indices {
    pub(super) fn fresh(&mut self, size: usize) -> Index {
        self.known.push(NONE);
        self.parents.push(NONE);
        Index { number: self.count() - 1, size: size as u32 }
    }

    /// A new index that takes the place of `parent`.
    pub(super) fn heir(&mut self, parent: Option<Index>, size: usize) -> Index {
        let heir = self.fresh(size);
        self.parents[heir.number as usize] = parent.map_or(NONE, |parent| parent.number);
        heir
    }

    /// Takes in the indices of another evaluation, and says how much their numbers grow.
    pub(super) fn append(&mut self, other: &Self) -> u32 {
        let offset = self.count();
        self.known.extend(&other.known);
        self.parents.extend(other.parents.iter().map(|parent| parent.saturating_add(offset)));
        offset
    }

    pub(super) fn count(&self) -> u32 {
        self.known.len() as u32
    }

    /// Past the range of their numbers, more than any limit allows.
    pub(super) fn bytes(&self) -> usize {
        if self.count() < NONE / 2 {
            3 * size_of_val(self.known.as_slice())
        } else {
            usize::MAX / 4
        }
    }

    pub(super) fn known(&self, index: Index) -> Option<u32> {
        Some(self.known[index.number as usize]).filter(|&option| option != NONE)
    }

    pub(super) fn set_known(&mut self, index: Index, option: Option<usize>) {
        self.known[index.number as usize] = option.map_or(NONE, |option| option as u32);
    }

    pub(super) fn parent(&self, number: u32) -> Option<u32> {
        Some(self.parents[number as usize]).filter(|&parent| parent != NONE)
    }

    /// The nearest ancestor of `index` from before the index `first`. It is its parent from now on.
    pub(super) fn skip_to_ancestor(&mut self, index: Index, first: u32) -> Option<u32> {
        let ancestor = self.ancestor(index, first);
        self.parents[index.number as usize] = ancestor.unwrap_or(NONE);
        ancestor
    }

    fn ancestor(&self, index: Index, first: u32) -> Option<u32> {
        std::iter::successors(Some(index.number), |&i| self.parent(i))
            .find(|&number| number < first)
    }

    /// Gives each new index of a split on `on` a parent. That is the nearest ancestor of a source
    /// from before the index `first`, unless a later selector has it, and otherwise `on`.
    pub(super) fn adopt(&mut self, selectors: &[Selector], on: Index, first: u32) {
        let mut taken = SmallVec::<[u32; 4]>::new();
        for Selector { new, picks, .. } in selectors.iter().rev() {
            let mut ancestors =
                picks.iter().filter_map(|pick| self.ancestor(pick.source()?, first));
            let parent =
                ancestors.find(|number| !taken.iter().rev().take(RIVALS).any(|t| t == number));
            taken.extend(parent);
            self.parents[new.number as usize] = parent.unwrap_or(on.number);
        }
    }
}
