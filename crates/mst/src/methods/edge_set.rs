//! A set of edges.

use arcwise_graph_core::machinery::memory::make_room;

use crate::ArcId;

/// One bit for each edge.
#[derive(Clone, Debug, Default)]
pub(crate) struct EdgeSet {
    words: Vec<u64>,
}

impl EdgeSet {
    pub(crate) fn reset(&mut self, edge_count: usize) {
        self.words.clear();
        self.words.resize(edge_count.div_ceil(64), 0);
    }

    #[inline]
    pub(crate) fn insert(&mut self, position: u32) {
        self.words[position as usize / 64] |= 1 << (position % 64);
    }

    #[inline]
    pub(crate) fn contains(&self, position: u32) -> bool {
        self.words[position as usize / 64] & 1 << (position % 64) != 0
    }

    /// Replaces `positions` by the members in rising order.
    pub(crate) fn list(&self, positions: &mut Vec<ArcId>) {
        make_room(positions, self.words.iter().map(|word| word.count_ones() as usize).sum());
        for (index, mut word) in self.words.iter().copied().enumerate() {
            while word != 0 {
                positions.push(ArcId::new(index * 64 + word.trailing_zeros() as usize));
                word &= word - 1;
            }
        }
    }
}
