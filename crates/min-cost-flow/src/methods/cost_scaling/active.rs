//! The nodes with excess, served in sweeps of rising number.
//!
//! A sweep reads the edges in memory order, and carries excess that moves its way along with it.
//! Like a queue, it serves every waiting node before it serves any twice.

/// A bit for each node, and a bit for each word of those that is not 0.
#[derive(Default)]
pub(super) struct ActiveSet {
    words: Vec<u64>,
    summary: Vec<u64>,
}

impl ActiveSet {
    pub(super) fn reset(&mut self, node_count: usize) {
        // A spare word lets a search start just past the last node.
        let word_count = node_count / 64 + 1;
        for (list, len) in [(&mut self.words, word_count), (&mut self.summary, word_count / 64 + 1)]
        {
            list.clear();
            list.resize(len, 0);
        }
    }

    /// Adds `node` if `condition` holds, without a branch.
    #[inline]
    pub(super) fn insert_if(&mut self, node: usize, condition: bool) {
        self.words[node / 64] |= u64::from(condition) << (node % 64);
        self.summary[node / 4096] |= u64::from(condition) << (node / 64 % 64);
    }

    #[inline]
    pub(super) fn remove(&mut self, node: usize) {
        self.words[node / 64] &= !(1 << (node % 64));
        self.summary[node / 4096] &= !(u64::from(self.words[node / 64] == 0) << (node / 64 % 64));
    }

    /// The first member from `node` on, or failing that the first of all.
    #[inline]
    pub(super) fn next_from(&self, node: usize) -> Option<usize> {
        let here = self.words[node / 64] >> (node % 64);
        if here != 0 {
            return Some(node + here.trailing_zeros() as usize);
        }
        let word = self.word_from(node / 64 + 1).or_else(|| self.word_from(0))?;
        Some(word * 64 + self.words[word].trailing_zeros() as usize)
    }

    #[inline]
    fn word_from(&self, word: usize) -> Option<usize> {
        let here = self.summary[word / 64] >> (word % 64);
        if here != 0 {
            return Some(word + here.trailing_zeros() as usize);
        }
        let group = (word / 64 + 1..self.summary.len()).find(|&group| self.summary[group] != 0)?;
        Some(group * 64 + self.summary[group].trailing_zeros() as usize)
    }
}
