//! Lists of lengths, with the keys side by side so that a filter reads nothing else.

use std::sync::Arc;

use arcwise_graph_core::machinery::memory::{large_filled, large_vec, prefetch};

use super::Length;
use super::expansion::Tail;

pub(crate) struct Lengths<L: Length> {
    pub(crate) keys: Vec<L::Key>,
    pub(crate) rests: Rests,
}

/// The further parts of expansions, by index. A list is empty until some entry has that part.
#[derive(Clone, Default)]
pub(crate) struct Rests {
    pub(crate) lows: Vec<f64>,
    pub(crate) tails: Vec<Option<Arc<Tail>>>,
}

impl<L: Length> Default for Lengths<L> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<L: Length> From<Vec<L::Key>> for Lengths<L> {
    fn from(keys: Vec<L::Key>) -> Self {
        Self { keys, rests: Rests::default() }
    }
}

impl<L: Length> Lengths<L> {
    pub(crate) fn filled(key: L::Key, len: usize) -> Self {
        large_filled(key, len).into()
    }

    /// The list of `length(0)`, `length(1)` and so on.
    #[inline]
    pub(crate) fn from_fn(len: usize, mut length: impl FnMut(usize) -> L) -> Self {
        let (mut keys, mut rests) = (large_vec(len), Rests::default());
        keys.extend((0..len).map(|index| {
            let length = length(index);
            let key = length.key();
            length.store_rest(&mut rests, index, len);
            key
        }));
        Self { keys, rests }
    }

    /// The entries at `indices`.
    pub(crate) fn gather(&self, indices: &[u32]) -> Self {
        Self::from_fn(indices.len(), |at| self.get(indices[at] as usize))
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> L {
        L::join(self.keys[index], &self.rests, index)
    }

    #[inline]
    pub(crate) fn set(&mut self, index: usize, length: L) {
        self.keys[index] = length.key();
        length.store_rest(&mut self.rests, index, self.keys.len());
    }

    /// Starts loading the rest of an entry into the cache.
    #[inline]
    pub(crate) fn fetch_rest(&self, index: usize) {
        if !L::IS_ITS_KEY {
            prefetch(&self.rests.lows, index);
            if !self.rests.tails.is_empty() {
                prefetch(&self.rests.tails, index);
            }
        }
    }
}
