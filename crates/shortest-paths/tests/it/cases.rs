//! Small random graphs rich in ties, loops, parallel arcs, zones and extremes, and brute force.

use arcwise_shortest_paths::{Direction, Number, WeightedGraph};
use fastrand::Rng;
use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};

pub(crate) fn holds(tests: u64, property: impl Testable) {
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 4)).tests(tests).quickcheck(property);
}

#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub(crate) direction: Direction,
    pub(crate) nodes: usize,
    pub(crate) arcs: Vec<(usize, usize, i128)>,
    pub(crate) zones: Vec<usize>,
    pub(crate) sources: Vec<usize>,
    pub(crate) target: usize,
}

impl Arbitrary for Case {
    fn arbitrary(source: &mut Gen) -> Self {
        let mut rng = Rng::with_seed(u64::arbitrary(source));
        let nodes = rng.usize(1..9);
        let direction = if rng.u8(..5) == 0 { Direction::Undirected } else { Direction::Directed };
        // Sizes just below each integer type's limit make searches outgrow it.
        let unit: i128 = [1, 1, 1, 9000, 1 << 25, 1 << 57, 1 << 115][rng.usize(..7)];
        let (least, tilt, is_acyclic) =
            (-i128::from(rng.u8(..4) == 0), rng.i128(0..3), rng.u8(..4) == 0);
        let heights: Vec<i128> = (0..nodes).map(|_| rng.i128(0..=tilt)).collect();
        let mut arcs = Vec::new();
        for _ in 0..rng.usize(..=3 * nodes) {
            let (tail, head) = (rng.usize(..nodes), rng.usize(..nodes));
            let rise =
                if direction == Direction::Directed { heights[head] - heights[tail] } else { 0 };
            if !is_acyclic || tail > head {
                arcs.push((tail, head, (rng.i128(least..4) + rise) * unit + rng.i128(0..2)));
            }
        }
        if rng.bool() {
            arcs.sort_by_key(|&(tail, ..)| tail);
        }
        let (zones, sources) = ([0, 0, 1, 3][rng.usize(..4)], [1, 1, 1, 0, 2, 3][rng.usize(..6)]);
        let mut some = |count| (0..count).map(|_| rng.usize(..nodes)).collect::<Vec<_>>();
        Self {
            direction,
            nodes,
            arcs,
            zones: some(zones),
            sources: some(sources),
            target: some(1)[0],
        }
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let whole = self.clone();
        Box::new((0..self.arcs.len()).map(move |arc| {
            let mut smaller = whole.clone();
            smaller.arcs.remove(arc);
            smaller
        }))
    }
}

impl Case {
    pub(crate) fn graph(&self) -> WeightedGraph<i128> {
        self.graph_of(|_, weight| weight)
    }

    /// Floats whose sums round, and that at times span hundreds of digits.
    pub(crate) fn float_graph(&self) -> WeightedGraph<f64> {
        let spread = [1.0, 1e-9, 1e-200][self.arcs.len() % 3];
        self.graph_of(|arc, weight| weight as f64 * if arc % 4 == 3 { spread } else { 0.1 })
    }

    pub(crate) fn graph_of<W: Number>(
        &self,
        weight: impl Fn(usize, i128) -> W,
    ) -> WeightedGraph<W> {
        let arcs = self.arcs.iter().enumerate().map(|(at, &(u, v, w))| (u, v, weight(at, w)));
        let graph = WeightedGraph::new(self.direction, self.nodes, arcs).unwrap();
        graph.with_zones(self.zones.iter().copied()).unwrap()
    }

    pub(crate) fn without_negative_arcs(mut self) -> Self {
        self.arcs.iter_mut().for_each(|(.., weight)| *weight = weight.abs());
        self
    }

    /// The shortest walk of at most `rounds` arcs from `sources` to each node.
    pub(crate) fn walks(&self, sources: &[usize], rounds: usize) -> Vec<Option<i128>> {
        let mut best: Vec<_> =
            (0..self.nodes).map(|at| sources.contains(&at).then_some(0)).collect();
        let is_zone =
            |node, is_source| self.zones.contains(&node) && sources.contains(&node) == is_source;
        for _ in 0..rounds {
            let before = best.clone();
            for &(tail, head, weight) in &self.arcs {
                let ways = 1 + usize::from(self.direction == Direction::Undirected);
                for (from, to) in [(tail, head), (head, tail)].into_iter().take(ways) {
                    if let Some(so_far) =
                        before[from].filter(|_| !is_zone(from, false) && !is_zone(to, true))
                    {
                        best[to] =
                            Some(best[to].map_or(so_far + weight, |old| old.min(so_far + weight)));
                    }
                }
            }
        }
        best
    }

    /// The distances from `sources`, unless they reach a negative cycle.
    pub(crate) fn distances(&self, sources: &[usize]) -> Option<Vec<Option<i128>>> {
        Some(self.walks(sources, self.nodes))
            .filter(|best| *best == self.walks(sources, self.nodes + 1))
    }
}
