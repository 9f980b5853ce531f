//! Shortest paths as a linear program in flows, and as its dual in distances.

use std::collections::HashMap;

use arcwise_graph_core::{Ids, Number, Place, Wide};

use super::steps::{Lists, Steps, depths};
use crate::Condition;
use crate::lp::{
    Bounds, Claim, Clock, ColumnId, LpResult, Rational, RowId, Sense, Statement, number,
};
use crate::violation::{Checked, arc_place, node_place};

/// A way for flow to reach a stop: along an arc from another, or from nowhere at a source.
struct Move {
    /// The arc, and the stop that it leaves.
    along: Option<(usize, usize)>,
    to: usize,
    cost: Rational,
}

/// Sending one unit from the sources to each stop that wants one. Stops are the nodes that matter
/// to the query: elsewhere, a negative cycle would make the program unbounded for no reason.
pub(super) struct Shipment<'a, W, I> {
    steps: &'a Steps<'a, W, I>,
    /// The node of each stop, ascending.
    pub(super) nodes: Vec<usize>,
    pub(super) wants_unit: Vec<bool>,
    moves: Vec<Move>,
    /// Each move by its arc and the node that it leads to.
    index: HashMap<(Option<usize>, usize), usize>,
}

type Stated<'c, I> = LpResult<I, Statement<'c, <I as Ids>::Node, <I as Ids>::Arc>>;

impl<'a, W: Number, I: Ids> Shipment<'a, W, I> {
    /// To `target`, or else to every node that a source reaches.
    pub(super) fn new(
        steps: &'a Steps<'a, W, I>,
        target: Option<usize>,
        clock: &Clock,
    ) -> LpResult<I, Self> {
        let mut matters = target.map_or_else(|| steps.reached(), |target| steps.between(target));
        if target.is_some_and(|target| !matters[target]) {
            // No flow is feasible, and the whole graph is needed to show that.
            matters.fill(true);
        }
        let nodes: Vec<usize> = (0..matters.len()).filter(|&node| matters[node]).collect();
        let wants_unit = nodes.iter().map(|&node| target.is_none_or(|end| end == node)).collect();
        let mut shipment =
            Self { steps, nodes, wants_unit, moves: Vec::new(), index: HashMap::new() };
        let arcs = steps.all().map(|step| (Some((step.arc, step.from)), step.to, step.weight));
        let entries = steps.sources().map(|source| (None, source, W::default()));
        for (along, to, weight) in arcs.chain(entries) {
            if matters[to] && along.is_none_or(|(_, from)| matters[from]) {
                clock.check()?;
                shipment.index.insert((along.map(|(arc, _)| arc), to), shipment.moves.len());
                let stop = |node| shipment.nodes.partition_point(|&other| other < node);
                let (along, to) = (along.map(|(arc, from)| (arc, stop(from))), stop(to));
                shipment.moves.push(Move { along, to, cost: number(weight) });
            }
        }
        Ok(shipment)
    }

    /// Minimizes the cost of the moves, with a row `in - out = wanted` for each stop.
    pub(super) fn flow_form<'c>(&self, clock: &'c Clock) -> Stated<'c, I> {
        let mut lp = Statement::new(Sense::Minimize, clock);
        for (stop, &wants) in self.wants_unit.iter().enumerate() {
            lp.row(self.stop_place(stop), Bounds::exactly(i32::from(wants)), [])?;
        }
        for step in &self.moves {
            let terms = step.terms().map(|(stop, sign)| (RowId::new(stop), sign));
            lp.column(self.move_place(step), step.cost.clone(), Bounds::at_least(0), terms)?;
        }
        Ok(lp)
    }

    /// Maximizes the wanted distances, with a row `head - tail <= weight` for each move.
    pub(super) fn distance_form<'c>(&self, clock: &'c Clock) -> Stated<'c, I> {
        let mut lp = Statement::new(Sense::Maximize, clock);
        for (stop, &wants) in self.wants_unit.iter().enumerate() {
            lp.column(self.stop_place(stop), i32::from(wants), Bounds::new(None, None), [])?;
        }
        for step in &self.moves {
            let terms = step.terms().map(|(stop, sign)| (ColumnId::new(stop), sign));
            lp.row(self.move_place(step), Bounds::at_most(step.cost.clone()), terms)?;
        }
        Ok(lp)
    }

    /// Confirms in both forms that `flows` and `distances` are optimal, with any `total` reported.
    pub(super) fn verify_optimal(
        &self,
        total: Option<impl Wide>,
        flows: Vec<Rational>,
        distances: Vec<Rational>,
        clock: &Clock,
    ) -> LpResult<I> {
        let claim = |values, duals| match total {
            Some(total) => Claim::optimal(crate::exact::Scalar::of(total), values, duals),
            None => Claim::pair(values, duals),
        };
        self.flow_form(clock)?.verify(claim(flows.clone(), distances.clone()))?;
        self.distance_form(clock)?.verify(claim(distances, flows))
    }

    /// Confirms that `cycle` makes the flows unbounded, and the distances infeasible.
    pub(super) fn verify_unbounded(&self, cycle: Vec<Rational>, clock: &Clock) -> LpResult<I> {
        let multipliers = cycle.iter().map(|count| -count.to_f64() as i32).collect();
        let feasible = self.flows_along(&self.search(|_| true))?;
        self.flow_form(clock)?.verify(Claim::unbounded(feasible, cycle))?;
        self.distance_form(clock)?.verify(Claim::infeasible(multipliers))
    }

    /// The move that leads to `node` along `arc`, or enters there.
    pub(super) fn find(&self, arc: Option<I::Arc>, node: I::Node) -> Checked<I, usize> {
        let position =
            |arc| self.steps.graph.topology().arc_position(arc).map_or(usize::MAX, |at| at.index());
        let node = self.steps.position(node)?;
        match self.index.get(&(arc.map(position), node)) {
            Some(&found) => Ok(found),
            None => self.steps.at_node(
                node,
                Condition::Structure,
                "no path of the query comes to it that way",
            ),
        }
    }

    /// How often each move is among `moves`.
    pub(super) fn counts(
        &self,
        moves: impl Iterator<Item = Checked<I, usize>>,
    ) -> Checked<I, Vec<Rational>> {
        let mut counts = vec![Rational::ZERO; self.moves.len()];
        for found in moves {
            counts[found?] += Rational::ONE;
        }
        Ok(counts)
    }

    /// For each stop, the last move of a path on which every arc's weight is the rise in distance.
    pub(super) fn tight_tree(&self, distances: &[Rational]) -> Vec<Option<usize>> {
        self.search(|step| {
            step.along.is_none_or(|(_, from)| &distances[step.to] - &distances[from] == step.cost)
        })
    }

    /// The flows that serve each stop by its move in `tree`.
    pub(super) fn flows_along(&self, tree: &[Option<usize>]) -> Checked<I, Vec<Rational>> {
        let parent = |stop: usize| Some(self.moves[tree[stop]?].along?.1);
        let depths = match depths(tree.len(), parent) {
            Ok(depths) => depths,
            Err(stop) => {
                return self.steps.at_node(
                    self.nodes[stop],
                    Condition::Structure,
                    "its parents lead into a cycle",
                );
            }
        };
        let mut stops: Vec<usize> = (0..tree.len()).collect();
        stops.sort_unstable_by_key(|&stop| depths[stop]);
        let mut served: Vec<usize> = self.wants_unit.iter().map(|&wants| wants.into()).collect();
        let mut flows = vec![Rational::ZERO; self.moves.len()];
        for stop in stops.into_iter().rev() {
            if let Some(last) = tree[stop] {
                flows[last] = served[stop].into();
            }
            if let Some(parent) = parent(stop) {
                served[parent] += served[stop];
            }
        }
        Ok(flows)
    }

    /// For each stop, the last move of some path of `usable` moves.
    fn search(&self, usable: impl Fn(&Move) -> bool) -> Vec<Option<usize>> {
        let nowhere = self.nodes.len();
        let onward = Lists::new(nowhere + 1, || {
            let moves = self.moves.iter().zip(0..).filter(|(step, _)| usable(step));
            moves.map(|(step, index)| (step.along.map_or(nowhere, |(_, from)| from), index))
        });
        let (mut tree, mut pending) = (vec![None; nowhere], vec![nowhere]);
        while let Some(stop) = pending.pop() {
            for &index in onward.of(stop) {
                let Move { to, .. } = self.moves[index];
                if tree[to].is_none() {
                    tree[to] = Some(index);
                    pending.push(to);
                }
            }
        }
        tree
    }

    fn stop_place(&self, stop: usize) -> Place<I::Node, I::Arc> {
        node_place(self.steps.graph.topology(), self.nodes[stop])
    }

    fn move_place(&self, step: &Move) -> Place<I::Node, I::Arc> {
        let on_arc = |(arc, _)| arc_place(self.steps.graph.topology(), arc);
        step.along.map_or_else(|| self.stop_place(step.to), on_arc)
    }
}

impl Move {
    /// Its coefficient at each of its stops.
    fn terms(&self) -> impl Iterator<Item = (usize, i32)> {
        self.along.map(|(_, from)| (from, -1)).into_iter().chain([(self.to, 1)])
    }
}
