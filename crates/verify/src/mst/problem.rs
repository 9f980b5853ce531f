//! A graph and a forest by position and without their types, as both roads read them.

use arcwise_graph_core::forest::Forest;
use arcwise_graph_core::{ArcId, Ids, Number, Place, Sense, WeightedGraph};

use crate::exact::{Exact, Scalar};
use crate::graph::{Graph, Names, at_arc};
use crate::list::List;
use crate::violation::{Checked, Condition, Verdict, fault};

pub(super) struct Problem<'a> {
    pub(super) graph: Graph<'a>,
    pub(super) sense: Sense,
    /// The weights, negated when maximizing, and infinite where an edge is closed.
    pub(super) costs: List,
}

impl<'a> Problem<'a> {
    pub(super) fn new<W: Number, I: Ids>(graph: &'a WeightedGraph<W, I>, sense: Sense) -> Self {
        let (weights, _) = List::of_weights(graph, 0);
        let costs = if sense == Sense::Minimize { weights } else { weights.negated() };
        Self { graph: Graph::of(graph.topology()), sense, costs }
    }

    #[inline]
    pub(super) fn is_open(&self, edge: usize) -> bool {
        self.costs.at(edge).float.is_finite()
    }

    /// A cost as a weight.
    pub(super) fn signed(&self, cost: Exact) -> Exact {
        if self.sense == Sense::Minimize { cost } else { -cost }
    }

    pub(super) fn weight(&self, edge: usize) -> Exact {
        self.signed(self.costs.at(edge).exact())
    }

    /// `edges` in order of cost, and of position where costs tie.
    pub(super) fn best_first(&self, edges: &mut dyn Iterator<Item = usize>) -> Vec<u32> {
        // Plain words sort fastest, so each holds the leading bits of a cost above its edge.
        let leading = |edge: usize| {
            let bits = (self.costs.at(edge).float + 0.0).to_bits() as i64;
            if self.costs.is_plain() { (bits ^ (bits >> 63) & i64::MAX) >> 32 << 32 } else { 0 }
        };
        let mut keys: Vec<i64> = edges.map(|edge| leading(edge) | edge as i64).collect();
        keys.sort_unstable();
        let cost = |&key: &i64| self.costs.at(key as u32 as usize);
        for run in keys.chunk_by_mut(|a, b| a >> 32 == b >> 32).filter(|run| run.len() > 1) {
            run.sort_by(|a, b| cost(a).compare(cost(b)));
        }
        keys.into_iter().map(|key| key as u32).collect()
    }
}

pub(super) struct Answer<'a> {
    pub(super) edges: &'a [ArcId],
    /// Whether each edge is in the forest.
    pub(super) chosen: Vec<bool>,
    pub(super) components: Vec<u32>,
    pub(super) total_weight: Scalar,
}

impl<'a> Answer<'a> {
    pub(super) fn new<W: Number, I: Ids>(
        names: &Names<I>,
        sense: Sense,
        forest: &'a Forest<W, I>,
    ) -> Checked<I, Self> {
        let (topology, edges) = (names.0, forest.edge_positions());
        if forest.sense() != sense {
            let detail = format!("the forest's sense is {:?}, not {sense:?}", forest.sense());
            return fault(Place::Problem, Condition::Shape, detail);
        }
        let chosen = names.verdict(membership(edges, topology.arc_count()))?;
        let (found, nodes) = (forest.components().len(), topology.node_count());
        if found != nodes {
            let detail = format!("the forest is on {found} nodes, not {nodes}");
            return fault(Place::Problem, Condition::Shape, detail);
        }
        names.same_nodes(forest.components().map(|(node, _)| node))?;
        let own = edges.iter().map(|&edge| topology.arc_at(edge));
        Names::<I>::require_same(forest.edges().map(Some).eq(own))?;
        let components = forest.components().map(|(_, number)| number as u32).collect();
        Ok(Self { edges, chosen, components, total_weight: Scalar::of(forest.total_weight()) })
    }
}

fn membership(edges: &[ArcId], count: usize) -> Verdict<Vec<bool>> {
    let (mut chosen, mut previous) = (vec![false; count], None);
    for &edge in edges {
        let Some(slot) = chosen.get_mut(edge.index()) else {
            let detail = format!("the forest has edge {edge}, which the graph lacks");
            return fault(Place::Problem, Condition::Shape, detail);
        };
        if previous.replace(edge) >= Some(edge) {
            return fault(at_arc(edge.index()), Condition::Shape, "it is repeated or out of order");
        }
        *slot = true;
    }
    Ok(chosen)
}
