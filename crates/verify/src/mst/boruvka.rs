//! The cycle property without a sort (King, "A simpler minimum spanning tree verification
//! algorithm", 1997).
//!
//! Borůvka's method runs on the forest alone. In each round, no edge of the graph that leaves a
//! component may be better than the best edge of the forest that does. The components at least halve
//! each round, so it takes O(m log n) time. It gives a verdict but names no fault.

use super::problem::{Answer, Problem};
use crate::search::Components;

#[derive(Clone, Copy, Default)]
struct Edge {
    ends: [u32; 2],
    cost: f64,
}

#[derive(Clone, Copy)]
struct Component {
    /// The cost of the forest's best edge out of it.
    least: f64,
    /// At first that edge's other end, and then the component's number in the next round.
    next: u32,
}

impl Problem<'_> {
    /// Whether the edges are an optimal spanning forest. The costs must be plain floats.
    pub(super) fn is_optimal(&self, forest: &Answer) -> bool {
        let costs = self.costs.floats();
        let edge =
            |at: usize, a: usize, b: usize| Edge { ends: [a as u32, b as u32], cost: costs[at] };
        let own = forest.edges.iter().map(|at| (at.index(), self.graph.ends(at.index())));
        let mut inside: Vec<_> = own.map(|(at, (a, b))| edge(at, a, b)).collect();
        let highest = inside
            .iter()
            .fold(f64::MIN, |highest, edge| if edge.cost > highest { edge.cost } else { highest });
        // In a single tree, an edge that is no better than the worst there is harmless anywhere.
        let harmless =
            if inside.len() + 1 == self.graph.node_count { highest } else { f64::INFINITY };

        let (mut count, mut holds) = (self.graph.node_count, highest.is_finite());
        let components = contract(&mut inside, &mut count);
        let (mut outside, mut kept) = (vec![Edge::default(); costs.len() + 1], 0);
        for ((at, a, b), &is_chosen) in self.graph.arcs().zip(&forest.chosen) {
            let (next, is_fine) = relabelled(edge(at, a, b), &components);
            holds &= is_fine | (a == b);
            outside[kept] = next;
            kept +=
                usize::from((next.ends[0] != next.ends[1]) & (next.cost < harmless) & !is_chosen);
        }
        while holds && (kept > 0 || !inside.is_empty()) {
            let components = contract(&mut inside, &mut count);
            for at in 0..std::mem::take(&mut kept) {
                let (next, is_fine) = relabelled(outside[at], &components);
                holds &= is_fine;
                outside[kept] = next;
                kept += usize::from(next.ends[0] != next.ends[1]);
            }
        }
        holds && count + forest.edges.len() == self.graph.node_count
    }
}

/// The edge in the next round, and whether it is no better than the forest's at either end.
#[inline(always)]
fn relabelled(Edge { ends: [a, b], cost }: Edge, components: &[Component]) -> (Edge, bool) {
    let (a, b) = (components[a as usize], components[b as usize]);
    (Edge { ends: [a.next, b.next], cost }, (cost >= a.least) & (cost >= b.least))
}

/// One round on the forest's `edges` between `count` components. Updates both for the next.
fn contract(edges: &mut Vec<Edge>, count: &mut usize) -> Vec<Component> {
    let alone = |next| Component { least: f64::INFINITY, next };
    let mut components: Vec<_> = (0..*count as u32).map(alone).collect();
    for &Edge { ends: [a, b], cost } in edges.iter().filter(|edge| edge.ends[0] != edge.ends[1]) {
        for (own, next) in [(a, b), (b, a)] {
            let (best, offer) = (&mut components[own as usize], Component { least: cost, next });
            *best = std::hint::select_unpredictable(cost < best.least, offer, *best);
        }
    }
    let mut joined = Components::new(*count);
    (0..*count).for_each(|own| _ = joined.join(own, components[own].next as usize));
    *count = 0;
    for own in 0..components.len() {
        // A node's parent comes before it, and so has its number already.
        let parent = joined.parent(own);
        let number =
            std::hint::select_unpredictable(parent == own, *count as u32, components[parent].next);
        components[own].next = number;
        *count += usize::from(parent == own);
    }
    let mut kept = 0;
    for at in 0..edges.len() {
        edges[kept] = relabelled(edges[at], &components).0;
        kept += usize::from(edges[kept].ends[0] != edges[kept].ends[1]);
    }
    edges.truncate(kept);
    components
}
