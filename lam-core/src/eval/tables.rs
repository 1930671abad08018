//! Two kinds of table whose memory can be reclaimed.

use std::hash::Hash;
use std::mem;

use hashbrown::HashTable;
use rustc_hash::FxHashMap;

/// One copy of each distinct item, oldest first.
pub(super) struct Interner<T> {
    items: Vec<(u64, T)>,
    index: HashTable<usize>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { items: Vec::new(), index: HashTable::new() }
    }
}

impl<T> Interner<T> {
    #[inline]
    pub(super) fn find(&self, hash: u64, mut matches: impl FnMut(&T) -> bool) -> Option<&T> {
        let found =
            self.index.find(hash, |&at| self.items[at].0 == hash && matches(&self.items[at].1));
        found.map(|&at| &self.items[at].1)
    }

    #[inline]
    pub(super) fn insert(&mut self, hash: u64, item: T) {
        self.items.push((hash, item));
        self.index.insert_unique(hash, self.items.len() - 1, |&at| self.items[at].0);
    }

    pub(super) fn iter(&self) -> impl ExactSizeIterator<Item = &T> {
        self.items.iter().map(|(_, item)| item)
    }

    /// Drops the dead, newest first: an item holds only older ones, so one pass finds them all.
    pub(super) fn sweep(&mut self, is_live: impl Fn(&T) -> bool) {
        let mut live = Vec::new();
        while let Some(entry) = self.items.pop() {
            live.extend(is_live(&entry.1).then_some(entry));
        }
        self.index.clear();
        live.into_iter().rev().for_each(|(hash, item)| self.insert(hash, item));
    }
}

/// Remembered results. One that goes unused from one collection to the next is forgotten.
pub(super) struct Memo<K, V>(FxHashMap<K, (V, bool)>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<K: Eq + Hash, V> Memo<K, V> {
    #[inline]
    pub(super) fn get(&mut self, key: &K) -> Option<&V> {
        let (value, is_recent) = self.0.get_mut(key)?;
        *is_recent = true;
        Some(value)
    }

    #[inline]
    pub(super) fn insert(&mut self, key: K, value: V) {
        self.0.insert(key, (value, true));
    }

    /// Forgets what is stale, and says how many results are left.
    pub(super) fn age(&mut self) -> usize {
        self.0.retain(|_, (_, is_recent)| mem::take(is_recent));
        self.0.len()
    }
}
