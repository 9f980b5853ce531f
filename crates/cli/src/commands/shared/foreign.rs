//! Another solver's flows: which arc each line means, and the potentials that it did not give.

use std::collections::BTreeMap;
use std::fmt::Display;

use arcwise_graph_core::paths::TreeQuery;
use arcwise_graph_core::{ArcId, Column, Limits, NodeId, SolveError, WeightedGraph};
use arcwise_io::{FlowLine, Solution};
use arcwise_min_cost_flow::{Network, SupplyRule};
use arcwise_shortest_paths::{Options, Solver};

use super::flows::{FlowView, shipped};
use super::terms::Terms;
use crate::answer::{Figure, Quantity};
use crate::failure::{Failure, Result};
use crate::input::require_memory;
use crate::text::{listed, walk};

pub(crate) fn unknown_line(line: &FlowLine) -> Failure {
    let (tail, head) = (line.tail(), line.head());
    Failure::rejected(format!("line {}: the problem has no arc from {tail} to {head}", line.line()))
}

/// Our own optimum. Its cut or prices prove every optimal answer, and the checker trusts neither.
pub(crate) fn proof_from<T, F: Display, U: Display>(
    terms: &Terms,
    ours: Result<T, SolveError<F, U>>,
) -> Result<T> {
    ours.map_err(|error| match error {
        SolveError::Invalid(refusal) => terms.scope(None).locate(refusal.into()),
        witness => Failure::rejected(format!("the problem is {witness}")),
    })
}

/// A flow for each arc. Arcs without a line carry nothing.
pub(crate) fn flows<A: Quantity>(view: &dyn FlowView, solution: &Solution) -> Result<Column<A>> {
    let (terms, topology) = (view.terms(), view.topology());
    require_memory(0, topology.arc_count() + solution.flows().len())?;
    let mut bundles: BTreeMap<_, (Vec<ArcId>, Vec<Figure>)> = BTreeMap::new();
    for (arc, ends) in topology.arcs().zip(topology.all_ends()) {
        bundles.entry(ends).or_default().0.push(arc);
    }
    for line in solution.flows() {
        let (ends, amount) = ([line.tail(), line.head()], Figure::from(line.amount()));
        let missing = || unknown_line(&line);
        let [tail, head] = ends.map(|id| terms.numbered(id));
        let (tail, head) = tail.zip(head).ok_or_else(missing)?;
        let is_edge = |arcs: &[ArcId]| arcs.iter().all(|&arc| !view.span(arc).directed);
        if let Some((_, amounts)) = bundles.get_mut(&(tail, head)) {
            amounts.push(amount);
        } else {
            let back = bundles.get_mut(&(head, tail)).filter(|(arcs, _)| is_edge(arcs));
            back.ok_or_else(missing)?.1.push(-amount);
        }
    }
    let mut flows = vec![Figure::ZERO; topology.arc_count()];
    for (arcs, amounts) in bundles.into_values() {
        if arcs.len() == amounts.len() {
            arcs.iter().zip(amounts).for_each(|(arc, amount)| flows[arc.index()] = amount);
        } else {
            spread(view, arcs, amounts.into_iter().sum(), &mut flows);
        }
    }
    column(terms, flows)
}

/// Amounts as a solver would give them.
pub(crate) fn column<A: Quantity>(terms: &Terms, amounts: Vec<Figure>) -> Result<Column<A>> {
    let scaled = amounts.iter().map(|amount| terms.amount.read(&amount.to_string()));
    scaled.collect::<Result<_, _>>().map_err(Failure::rejected)
}

/// Where lines do not say which of several parallel arcs they mean, takes the reading that is
/// best for them: lower bounds first, then the cheapest arcs.
fn spread(view: &dyn FlowView, mut arcs: Vec<ArcId>, total: Figure, flows: &mut [Figure]) {
    let cost = |arc: &ArcId| view.span(*arc).cost.unwrap_or(Figure::ZERO);
    arcs.sort_by(|a, b| cost(a).compare(cost(b)));
    let least = |arc: ArcId| match view.span(arc) {
        span if span.directed || !total.is_negative() => span.lower,
        span => span.capacity.map_or(total, |capacity| -capacity),
    };
    let mut rest = total - arcs.iter().map(|&arc| least(arc)).sum();
    for (at, &arc) in arcs.iter().enumerate() {
        // The last arc takes all that is left, for the checker to judge.
        let room = view.span(arc).capacity.filter(|_| at + 1 < arcs.len()).map(|x| x - least(arc));
        let extra = room.filter(|room| room.compare(rest).is_lt()).unwrap_or(rest);
        (flows[arc.index()], rest) = (least(arc) + extra, rest - extra);
    }
}

/// Potentials that prove `flows` optimal, or else a cycle along which they can be improved.
pub(crate) fn potentials<C: Quantity, A: Quantity>(
    view: &dyn FlowView,
    network: &Network<C, A>,
    flows: &Column<A>,
    limits: &Limits,
) -> Result<Column<C>> {
    // Each move that the bounds allow, drawn backwards, so that distances are potentials.
    let (mut moves, mut arcs) = (Vec::new(), Vec::new());
    let shipped = shipped(view, flows);
    let all = network.arcs().zip(network.topology().all_ends()).zip(flows.iter());
    for (((arc, data), (tail, head)), flow) in all {
        if data.capacity().is_none_or(|capacity| flow < capacity) {
            moves.push((head, tail, data.cost()));
            arcs.push((arc, "more"));
        }
        if flow > data.lower() {
            moves.push((tail, head, -data.cost()));
            arcs.push((arc, "less"));
        }
    }
    // Supply that may be kept comes from one more node, whose potential must be 0.
    let store = NodeId::new(network.node_count());
    let may_keep = network.supply_rule() == SupplyRule::AtMost;
    for (node, _) in network.supplies().filter(|&(_, supply)| may_keep && supply > A::default()) {
        let shipped = shipped[node.index()];
        moves.extend(shipped.compare(view.supply(node)).is_lt().then_some((
            node,
            store,
            C::default(),
        )));
        moves.extend(shipped.is_positive().then_some((store, node, C::default())));
    }
    let graph = WeightedGraph::directed(store.index() + 1, moves)?;
    let query = TreeQuery::from_sources(graph.topology().nodes());
    let options = Options::default().with_limits(limits.clone());
    match Solver::new(&graph).solve_with(&query, &options) {
        Ok(tree) => {
            let entries: Vec<_> = tree.entries().map(|(_, entry)| entry).collect();
            let (distances, mut potentials) = (tree.distance_column(), Column::default());
            for &entry in &entries[..store.index()] {
                C::push_difference(&mut potentials, distances, [entry, entries[store.index()]]);
            }
            Ok(potentials)
        }
        Err(SolveError::Unbounded(cycle)) => {
            let (terms, cycle) = (view.terms(), cycle.path());
            let name =
                |node| if node == store { "(unused supply)".into() } else { terms.name(node) };
            let changes = cycle.arcs().rev().filter_map(|step| arcs.get(step.index()));
            Err(Failure::rejected(format!(
                "the flow is not the cheapest: each unit sent around {} saves {} ({})",
                walk(cycle.nodes().rev().map(name)),
                -terms.cost.of(cycle.length()),
                listed(changes.map(|(arc, way)| format!("{way} on arc {}", arc.index() + 1))),
            )))
        }
        Err(other) => Err(Failure::input(other)),
    }
}
