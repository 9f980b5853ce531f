//! The graph of the nodes that are not contracted yet.
//!
//! Each round copies it without the contracted nodes and with their shortcuts. The copy is
//! numbered from 0 again, so the searches of later rounds stay in the cache.

use super::weight::Weight;
use super::{IN, NONE, OUT};

/// No witness is looked for through a node with more edges. Each of its neighbours would read them
/// all, which takes quadratic time in a star.
const MOST_EDGES_SEARCHED: usize = 1 << 10;

/// The lightest arc to a neighbour and the lightest from it, at [`OUT`] and [`IN`].
#[derive(Clone)]
pub(super) struct Edge<L> {
    /// Infinite where there is no arc.
    pub(super) weights: [L; 2],
    pub(super) neighbour: u32,
    pub(super) origins: [u32; 2],
    /// How many of the caller's arcs each stands for.
    pub(super) hops: [u16; 2],
}

/// One of the caller's arcs, or a shortcut.
pub(super) struct NewArc<L> {
    pub(super) ends: [u32; 2],
    pub(super) weight: L,
    pub(super) origin: u32,
    pub(super) hops: u16,
}

/// Both ends list each edge. There are no loops and no parallel edges.
pub(super) struct Remaining<L> {
    first: Vec<u32>,
    pub(super) edges: Vec<Edge<L>>,
    /// Whether every edge has one weight both ways. Then so has each shortcut, which is found once.
    pub(super) is_symmetric: bool,
    /// The memory of the graph before this one.
    spare: Vec<Edge<L>>,
}

impl<L: Weight> Remaining<L> {
    pub(super) fn new(node_count: usize, arcs: &[NewArc<L>]) -> Self {
        let (first, edges, spare) = (vec![0; node_count + 1], Vec::new(), Vec::new());
        let mut graph = Self { first, edges, is_symmetric: false, spare };
        graph.rebuild(&Vec::from_iter(0..node_count as u32), arcs);
        graph.is_symmetric = graph.edges.iter().all(|edge| edge.weights[OUT] == edge.weights[IN]);
        graph
    }

    #[inline]
    pub(super) fn edges_of(&self, node: u32) -> &[Edge<L>] {
        &self.edges[self.first[node as usize] as usize..self.first[node as usize + 1] as usize]
    }

    /// The edges of `node` that a witness may use.
    #[inline]
    pub(super) fn searched_edges_of(&self, node: u32) -> &[Edge<L>] {
        Some(self.edges_of(node)).filter(|all| all.len() <= MOST_EDGES_SEARCHED).unwrap_or_default()
    }

    /// Gives each node its new number, drops those whose number is [`NONE`], and adds `arcs`, whose
    /// ends have the old numbers. The numbers keep their order.
    pub(super) fn rebuild(&mut self, numbers: &[u32], arcs: &[NewArc<L>]) {
        let (starts, arc_ends) = by_node(numbers.len(), arcs);
        let mut edges = std::mem::take(&mut self.spare);
        edges.clear();
        edges.reserve(self.edges.len() + arc_ends.len());
        let mut first = Vec::with_capacity(numbers.len() + 1);
        // Where each neighbour was last put. An entry from an earlier node is below `start`.
        let mut slots = vec![NONE; numbers.len()];
        for node in (0..numbers.len()).filter(|&node| numbers[node] != NONE) {
            let start = edges.len();
            first.push(start as u32);
            for edge in self.edges_of(node as u32) {
                let neighbour = numbers[edge.neighbour as usize];
                if neighbour != NONE {
                    slots[neighbour as usize] = edges.len() as u32;
                    edges.push(Edge { neighbour, ..edge.clone() });
                }
            }
            for &arc_end in &arc_ends[starts[node] as usize..starts[node + 1] as usize] {
                let (arc, side) = (&arcs[arc_end as usize / 2], arc_end as usize % 2);
                let neighbour = numbers[arc.ends[1 - side] as usize];
                let slot = &mut slots[neighbour as usize];
                if !(start..edges.len()).contains(&(*slot as usize)) {
                    *slot = edges.len() as u32;
                    let weights = [L::INFINITE, L::INFINITE];
                    edges.push(Edge { weights, neighbour, origins: [NONE; 2], hops: [0; 2] });
                }
                edges[*slot as usize].offer(side, arc);
                if self.is_symmetric {
                    edges[*slot as usize].offer(1 - side, arc);
                }
            }
        }
        first.push(edges.len() as u32);
        self.spare = std::mem::replace(&mut self.edges, edges);
        self.first = first;
    }
}

impl<L: Weight> Edge<L> {
    /// A tie keeps the earlier arc. Both ends see arcs in one order, so they agree.
    #[inline]
    fn offer(&mut self, side: usize, arc: &NewArc<L>) {
        if arc.weight < self.weights[side] {
            self.weights[side] = arc.weight.clone();
            (self.origins[side], self.hops[side]) = (arc.origin, arc.hops);
        }
    }
}

/// Where each node's run starts, and in it `2 * arc + side` for each arc at that node, ascending.
fn by_node<L>(node_count: usize, arcs: &[NewArc<L>]) -> (Vec<u32>, Vec<u32>) {
    let mut starts = vec![0_u32; node_count + 2];
    arcs.iter().flat_map(|arc| arc.ends).for_each(|node| starts[node as usize + 2] += 1);
    (2..starts.len()).for_each(|node| starts[node] += starts[node - 1]);
    let mut arc_ends = vec![0; 2 * arcs.len()];
    arcs.iter().flat_map(|arc| arc.ends).enumerate().for_each(|(arc_end, node)| {
        let next = &mut starts[node as usize + 1];
        arc_ends[*next as usize] = arc_end as u32;
        *next += 1;
    });
    (starts, arc_ends)
}
