//! A four-way min-heap for searches that push a node again instead of lowering its key.

const ARITY: usize = 4;

/// Pairs of a key and a 32-bit item, smallest key first. Equal keys leave in an order that depends
/// only on the pushes and pops before them.
#[derive(Clone, Debug)]
pub struct Heap<K> {
    entries: Vec<(K, u32)>,
}

impl<K> Default for Heap<K> {
    fn default() -> Self {
        Self { entries: Vec::new() }
    }
}

impl<K: Clone + Ord> Heap<K> {
    /// Removes every entry and keeps the memory.
    pub fn clear(&mut self) {
        self.entries.clear();
    }

    /// The number of entries.
    #[inline]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there is no entry.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Removes the entries that `keep` rejects.
    pub fn retain(&mut self, mut keep: impl FnMut(K, u32) -> bool) {
        self.entries.retain(|(key, item)| keep(key.clone(), *item));
        (1..self.len()).for_each(|at| self.lift(at, self.entries[at].clone()));
    }

    /// The entry that [`pop`](Self::pop) would give.
    #[inline]
    pub fn peek(&self) -> Option<(K, u32)> {
        self.entries.first().cloned()
    }

    /// Adds an entry.
    #[inline]
    pub fn push(&mut self, key: K, item: u32) {
        let hole = self.entries.len();
        self.entries.push((key.clone(), item));
        self.lift(hole, (key, item));
    }

    /// Removes an entry with the smallest key.
    #[inline]
    pub fn pop(&mut self) -> Option<(K, u32)> {
        let last = self.entries.pop()?;
        let Some(top) = self.peek() else { return Some(last) };
        // The last entry nearly always belongs near the bottom. Sinking the hole all the way
        // first needs no comparison with it, and so no branch that is hard to predict.
        let entries = &mut self.entries[..];
        let mut hole = 0;
        while let Some([a, b, c, d]) = entries.get(hole * ARITY + 1..=hole * ARITY + ARITY) {
            let (left, right) = (usize::from(b.0 < a.0), 2 + usize::from(d.0 < c.0));
            let [a, b, c, d] = [a, b, c, d].map(|entry| entry.0.clone());
            let least = std::hint::select_unpredictable(c.min(d) < a.min(b), right, left);
            let child = hole * ARITY + 1 + least;
            entries[hole] = entries[child].clone();
            hole = child;
        }
        if let Some(child) =
            (hole * ARITY + 1..entries.len()).min_by_key(|&at| entries[at].0.clone())
        {
            entries[hole] = entries[child].clone();
            hole = child;
        }
        self.lift(hole, last);
        Some(top)
    }

    #[inline]
    fn lift(&mut self, mut hole: usize, entry: (K, u32)) {
        while hole > 0 {
            let parent = self.entries[(hole - 1) / ARITY].clone();
            if parent.0 <= entry.0 {
                break;
            }
            self.entries[hole] = parent;
            hole = (hole - 1) / ARITY;
        }
        self.entries[hole] = entry;
    }
}

#[cfg(test)]
mod tests {
    use super::Heap;

    #[test]
    fn pops_the_least_key_with_its_item() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut heap, mut held) = (Heap::default(), Vec::new());
        for item in 0..4000 {
            if random.u32(..4000) > item {
                let key = random.i32(-50..50);
                heap.push(key, item);
                held.push((key, item));
            } else if item % 97 == 0 {
                heap.retain(|_, item| item % 5 != 0);
                held.retain(|(_, item)| item % 5 != 0);
            } else {
                let popped = heap.pop();
                assert_eq!(popped.map(|(key, _)| key), held.iter().map(|&(key, _)| key).min());
                assert!(popped.is_none_or(|entry| held.contains(&entry)));
                held.retain(|&entry| Some(entry) != popped);
            }
        }
    }
}
