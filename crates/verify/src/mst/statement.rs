//! A spanning forest as a linear program, with subtour rows for nested components.
//!
//! "A set of k nodes holds at most k - 1 edges" is true of every forest, so any choice of sets gives
//! a bound. For the components that form as edges are added best first, the bound is the optimum
//! (Edmonds, "Matroids and the greedy algorithm", 1971).

use arcwise_graph_core::forest::ForestOutcome;
use arcwise_graph_core::{Ids, Limits, Number, Place, Sense, WeightedGraph};

use super::checker::membership;
use super::merges::{Merges, compare, edges};
use crate::Violation;
use crate::lp::{
    self, Bounds, Claim, Clock, LpError, LpResult, Program, Rational, RowId, Statement, number,
};
use crate::violation::arc_place;

/// The problem as a linear program whose optimal value is the weight of an optimal forest.
///
/// Column `j` is the share of the edge in position `j`. After those, each nested component has a
/// column that counts the edges inside it, at most its nodes less one and exactly that for a whole
/// component of the graph. Its row adds up the counts of its two parts and the edges between them.
///
/// # Errors
/// The program would be too large.
pub fn to_lp<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    sense: Sense,
) -> LpResult<I, Program<I::Node, I::Arc>> {
    let clock = Clock::unlimited();
    Ok(state(graph, sense, &Nesting::new(graph, sense), &clock)?.finish())
}

/// Confirms a forest's weight by way of [`to_lp`]: checks that its edges are a feasible point, solves
/// the program from scratch, and compares the objectives. Where weights tie, edges that form no
/// forest can be an optimal point too; [`check`](super::check) rules those out.
///
/// # Errors
/// The row, column or objective that differs and by how much, or why there is no verdict.
pub fn check_lp<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    outcome: &ForestOutcome<W, I>,
    limits: &Limits,
) -> Result<(), LpError<I::Node, I::Arc>> {
    let clock = Clock::start(limits);
    let forest = outcome.as_ref().map_err(Violation::no_answer)?;
    let chosen = membership(graph, forest)?;
    let nesting = Nesting::new(graph, forest.sense());
    let lp = state(graph, forest.sense(), &nesting, &clock)?;

    let mut counts = vec![0_usize; nesting.components.len()];
    for edge in edges(graph).filter(|edge| chosen[edge.position]) {
        if let Some(smallest) = nesting.merges.meeting(edge.ends.0, edge.ends.1) {
            counts[smallest] += 1;
        }
    }
    for (at, component) in nesting.components.iter().enumerate() {
        if let Some(parent) = component.parent {
            counts[parent] += counts[at];
        }
    }
    let values = chosen.into_iter().map(usize::from).chain(counts).map(Rational::from);
    lp.verify(Claim::reaches(crate::exact::Scalar::of(forest.total_weight()), values.collect()))
}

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

impl Nesting {
    fn new<W: Number, I: Ids>(graph: &WeightedGraph<W, I>, sense: Sense) -> Self {
        let mut best_first: Vec<_> = edges(graph).collect();
        best_first.sort_by(|a, b| compare(sense, a, b));
        let mut merges = Merges::new(graph.node_count());
        let mut components: Vec<Component> = Vec::new();
        let mut component_at_root = vec![None::<usize>; graph.node_count()];
        for (a, b) in best_first.into_iter().map(|edge| edge.ends) {
            let parts = [a, b].map(|end| component_at_root[merges.root(end)]);
            if merges.join(a, b) {
                let whole = Some(components.len());
                let sizes = parts.map(|part| part.map_or(1, |at| components[at].node_count));
                parts.into_iter().flatten().for_each(|part| components[part].parent = whole);
                components.push(Component { node_count: sizes[0] + sizes[1], parent: None });
                component_at_root[merges.root(a)] = whole;
            }
        }
        Self { merges, components }
    }
}

fn state<'a, W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    sense: Sense,
    nesting: &Nesting,
    clock: &'a Clock,
) -> LpResult<I, Statement<'a, I::Node, I::Arc>> {
    let sense = if sense == Sense::Minimize { lp::Sense::Minimize } else { lp::Sense::Maximize };
    let mut lp = Statement::new(sense, clock);
    for _ in &nesting.components {
        lp.row(Place::Problem, Bounds::exactly(0), [])?;
    }
    for edge in edges(graph) {
        // A loop is in no component's row, and in no forest.
        let row = nesting.merges.meeting(edge.ends.0, edge.ends.1).map(RowId::new);
        let bounds = Bounds::between(0, i32::from(row.is_some()));
        let place = arc_place(graph.topology(), edge.position);
        lp.column(place, number(edge.weight), bounds, row.map(|row| (row, 1)))?;
    }
    for (at, &Component { node_count, parent }) in nesting.components.iter().enumerate() {
        let most = node_count - 1;
        let bounds = Bounds::between(if parent.is_some() { 0 } else { most }, most);
        let terms =
            parent.map(|row| (RowId::new(row), 1)).into_iter().chain([(RowId::new(at), -1)]);
        lp.column(Place::Problem, Rational::ZERO, bounds, terms)?;
    }
    Ok(lp)
}
