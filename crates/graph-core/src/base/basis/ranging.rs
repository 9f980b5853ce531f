//! Cost ranging for a spanning tree, after Tarjan, "Sensitivity analysis of minimum spanning trees
//! and shortest path trees" (1982).
//!
//! The cost of a tree arc can move until some step across its cut has a reduced cost of 0. Steps are
//! taken cheapest first. Each marks the tree arcs on its cycle that are still unmarked, and path
//! halving skips the others. We sort one batch of steps at a time, which bounds the memory and the
//! time between a caller's looks at its limits. For `m` steps this takes `O(m log n)`.

use std::ops::Range;

/// The fewest steps in a batch. A batch is also never smaller than the tree, which each one walks.
const BATCH: usize = 1 << 15;

/// Finds, for each subtree of a forest, the least key among the steps that leave it and among those
/// that enter it.
#[derive(Debug)]
pub struct Ranging<K> {
    parents: Vec<u32>,
    /// The places in preorder of each node's subtree, its own first.
    subtrees: Vec<Range<u32>>,
    least: Vec<[Option<K>; 2]>,
    batch: Vec<(K, [u32; 2])>,
}

impl<K: Ord + Clone> Ranging<K> {
    /// Starts on the forest with these `parents`, in which a root is its own parent.
    pub fn new(parents: Vec<u32>) -> Self {
        let (subtrees, least) = (subtrees(&parents), vec![[None, None]; parents.len()]);
        Self { parents, subtrees, least, batch: Vec::new() }
    }

    /// Adds a step outside the forest. Its key is usually its reduced cost.
    #[inline]
    pub fn add(&mut self, key: K, from: usize, to: usize) {
        self.batch.push((key, [from as u32, to as u32]));
        if self.batch.len() >= self.parents.len().max(BATCH) {
            self.mark();
        }
    }

    /// For each node but the roots: the least key of a step out of its subtree, and of one into it.
    pub fn finish(mut self) -> Vec<[Option<K>; 2]> {
        self.mark();
        self.least
    }

    fn mark(&mut self) {
        self.batch.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        for side in 0..2 {
            // A node itself while the arc above it is unmarked, and then an ancestor.
            let mut unmarked: Vec<u32> = (0..self.parents.len() as u32).collect();
            for (key, ends) in &self.batch {
                let other = self.subtrees[ends[1 - side] as usize].start;
                let mut node = ends[side] as usize;
                loop {
                    while unmarked[node] as usize != node {
                        unmarked[node] = unmarked[unmarked[node] as usize];
                        node = unmarked[node] as usize;
                    }
                    if self.parents[node] as usize == node || self.subtrees[node].contains(&other) {
                        break;
                    }
                    let least = &mut self.least[node][side];
                    if least.as_ref().is_none_or(|least| key < least) {
                        *least = Some(key.clone());
                    }
                    unmarked[node] = self.parents[node];
                }
            }
        }
        self.batch.clear();
    }
}

fn subtrees(parents: &[u32]) -> Vec<Range<u32>> {
    let above = |node: usize| Some(parents[node] as usize).filter(|&parent| parent != node);
    let mut children = vec![0_u32; parents.len()];
    (0..parents.len()).filter_map(above).for_each(|parent| children[parent] += 1);
    let mut order: Vec<usize> = (0..parents.len()).filter(|&node| children[node] == 0).collect();
    // At first each range is relative to the start of the parent's.
    let (mut ranges, mut sizes) = (vec![0..0; parents.len()], vec![1; parents.len()]);
    let mut placed = 0;
    for at in 0..parents.len() {
        let (node, size) = (order[at], sizes[order[at]]);
        let end = above(node).map_or(&mut placed, |parent| &mut sizes[parent]);
        ranges[node] = *end..*end + size;
        *end += size;
        if let Some(parent) = above(node) {
            children[parent] -= 1;
            order.extend((children[parent] == 0).then_some(parent));
        }
    }
    for &node in order.iter().rev() {
        let start = above(node).map_or(0, |parent| ranges[parent].start);
        ranges[node] = start + ranges[node].start..start + ranges[node].end;
    }
    ranges
}

#[cfg(test)]
mod tests {
    use super::{BATCH, Ranging};

    #[test]
    fn finds_the_least_step_out_of_and_into_each_subtree() {
        let random = &mut fastrand::Rng::with_seed(1);
        for round in 0..200 {
            let count = random.usize(1..20);
            let parents: Vec<u32> =
                (0..count as u32).map(|node| random.u32(node..count as u32)).collect();
            let is_below = |mut node: usize, top: usize| {
                while node != top && parents[node] as usize != node {
                    node = parents[node] as usize;
                }
                node == top
            };
            let steps: Vec<_> = (0..if round == 0 { 2 * BATCH + 9 } else { random.usize(..30) })
                .map(|_| (random.u32(..), random.usize(..count), random.usize(..count)))
                .collect();
            let mut ranging = Ranging::new(parents.clone());
            steps.iter().for_each(|&(key, from, to)| ranging.add(key, from, to));
            let least = ranging.finish();
            for top in (0..count).filter(|&top| parents[top] as usize != top) {
                let expected = [true, false].map(|out| {
                    let crosses = |from, to| is_below(from, top) == out && is_below(to, top) != out;
                    steps.iter().filter(|step| crosses(step.1, step.2)).map(|step| step.0).min()
                });
                assert_eq!(least[top], expected);
            }
        }
    }
}
