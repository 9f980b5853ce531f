//! A spanning forest as a linear program, with subtour rows for nested components.
//!
//! "A set of k nodes holds at most k - 1 edges" is true of every forest, so any choice of sets gives
//! a bound. For the components that form as edges are added best first, the bound is the optimum
//! (Edmonds, "Matroids and the greedy algorithm", 1971).

use arcwise_graph_core::{Place, Sense};

use super::merges::Merges;
use super::problem::{Answer, Problem};
use crate::graph::at_arc;
use crate::lp::{self, Bounds, Claim, Clock, Program, Rational, RowId, Stated, Statement};

/// The components of two or more nodes, in the order in which they form.
struct Nesting {
    merges: Merges,
    components: Vec<Component>,
}

struct Component {
    node_count: usize,
    /// The component that this one becomes a part of.
    parent: Option<usize>,
}

impl Problem<'_> {
    pub(super) fn to_lp(&self) -> Stated<Program> {
        Ok(self.state(&self.nesting(), &Clock::unlimited())?.finish())
    }

    pub(super) fn check_lp(&self, forest: &Answer, clock: &Clock) -> Stated {
        let nesting = self.nesting();
        let mut counts = vec![0_usize; nesting.components.len()];
        for smallest in forest.edges.iter().filter_map(|x| self.smallest(&nesting, x.index())) {
            counts[smallest] += 1;
        }
        for (at, component) in nesting.components.iter().enumerate() {
            if let Some(parent) = component.parent {
                counts[parent] += counts[at];
            }
        }
        let values = forest.chosen.iter().map(|&is| is.into()).chain(counts).map(Rational::from);
        self.state(&nesting, clock)?.verify(Claim::reaches(forest.total_weight, values.collect()))
    }

    /// The smallest component that holds an edge. A loop is in none, and neither is a closed edge.
    fn smallest(&self, nesting: &Nesting, edge: usize) -> Option<usize> {
        let (a, b) = self.graph.ends(edge);
        nesting.merges.meeting(a, b).filter(|_| self.is_open(edge))
    }

    fn nesting(&self) -> Nesting {
        let mut merges = Merges::new(self.graph.node_count);
        let mut components: Vec<Component> = Vec::new();
        let mut component_at_root = vec![None::<usize>; self.graph.node_count];
        for edge in self.best_first(&mut (0..self.graph.arc_count()).filter(|&x| self.is_open(x))) {
            let (a, b) = self.graph.ends(edge as usize);
            let parts = [a, b].map(|end| component_at_root[merges.root(end)]);
            if merges.join(a, b) {
                let whole = Some(components.len());
                let sizes = parts.map(|part| part.map_or(1, |at| components[at].node_count));
                parts.into_iter().flatten().for_each(|part| components[part].parent = whole);
                components.push(Component { node_count: sizes[0] + sizes[1], parent: None });
                component_at_root[merges.root(a)] = whole;
            }
        }
        Nesting { merges, components }
    }

    fn state<'c>(&self, nesting: &Nesting, clock: &'c Clock) -> Stated<Statement<'c>> {
        let is_least = self.sense == Sense::Minimize;
        let sense = if is_least { lp::Sense::Minimize } else { lp::Sense::Maximize };
        let mut lp = Statement::new(sense, clock);
        for _ in &nesting.components {
            lp.row(Place::Problem, Bounds::exactly(0), [])?;
        }
        for edge in 0..self.graph.arc_count() {
            let row = self.smallest(nesting, edge).map(RowId::new);
            let bounds = Bounds::between(0, i32::from(row.is_some()));
            let weight = if self.is_open(edge) { self.weight(edge) } else { Default::default() };
            lp.column(at_arc(edge), weight.to_rational(), bounds, row.map(|row| (row, 1)))?;
        }
        for (at, &Component { node_count, parent }) in nesting.components.iter().enumerate() {
            let most = node_count - 1;
            let bounds = Bounds::between(if parent.is_some() { 0 } else { most }, most);
            let outer = parent.map(|row| (RowId::new(row), 1));
            lp.column(Place::Problem, 0, bounds, outer.into_iter().chain([(RowId::new(at), -1)]))?;
        }
        Ok(lp)
    }
}
