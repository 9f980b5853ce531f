//! Shortest paths as a linear program in flows, and as its dual in distances.

use std::collections::HashMap;

use arcwise_graph_core::Place;

use super::steps::Steps;
use crate::exact::Scalar;
use crate::graph::{at_arc, at_node};
use crate::lp::{Bounds, Claim, Clock, ColumnId, Rational, RowId, Sense, Stated, Statement};
use crate::search::{Lists, depths};
use crate::violation::{Condition, Verdict, fault};

#[derive(Clone, Copy)]
pub(super) enum Form {
    /// Minimizes the cost of the moves, with a row `in - out = wanted` for each node.
    Flows,
    /// Maximizes the wanted distances, with a row `head - tail <= weight` for each move.
    Distances,
}

/// A way for flow to reach a node: along an arc from another, or from nowhere at a source.
struct Move {
    /// The arc, and the node that it leaves.
    along: Option<(usize, usize)>,
    to: usize,
    cost: Rational,
}

impl Move {
    /// Its coefficient at each of its nodes.
    fn terms(&self) -> impl Iterator<Item = (usize, i32)> {
        self.along.map(|(_, from)| (from, -1)).into_iter().chain([(self.to, 1)])
    }
}

/// Sending one unit from the sources to each node that wants one. It has only the nodes that matter
/// to the query, numbered anew: elsewhere, a negative cycle would make it unbounded for no reason.
pub(super) struct Shipment {
    /// The position in the graph of each node, ascending.
    pub(super) nodes: Vec<usize>,
    pub(super) wants_unit: Vec<bool>,
    moves: Vec<Move>,
    /// Each move by its arc and the position that it leads to.
    index: HashMap<(Option<usize>, usize), usize>,
}

impl Shipment {
    /// To `target`, or else to every node that a source reaches.
    pub(super) fn new(steps: &Steps, target: Option<usize>, clock: &Clock) -> Stated<Self> {
        let mut matters = steps.on_the_way(target);
        if target.is_some_and(|target| !matters[target]) {
            // No flow is feasible, and the whole graph is needed to show that.
            matters.fill(true);
        }
        let nodes: Vec<usize> = (0..matters.len()).filter(|&node| matters[node]).collect();
        let wants_unit = nodes.iter().map(|&node| target.is_none_or(|end| end == node)).collect();
        let (mut moves, mut index) = (Vec::new(), HashMap::new());
        let mut add = |along: Option<(usize, usize)>, to: usize, cost| {
            if matters[to] && along.is_none_or(|(_, from)| matters[from]) {
                index.insert((along.map(|(arc, _)| arc), to), moves.len());
                let number = |node| nodes.partition_point(|&other| other < node);
                let along = along.map(|(arc, from)| (arc, number(from)));
                moves.push(Move { along, to: number(to), cost });
            }
            clock.glance(moves.len())
        };
        steps.try_each(|step| {
            add(Some((step.arc, step.from)), step.to, step.weight.to_rational())
        })?;
        steps.sources().try_for_each(|source| add(None, source, Rational::ZERO))?;
        Ok(Self { nodes, wants_unit, moves, index })
    }

    pub(super) fn state<'c>(&self, form: Form, clock: &'c Clock) -> Stated<Statement<'c>> {
        let sense = if let Form::Flows = form { Sense::Minimize } else { Sense::Maximize };
        let mut lp = Statement::new(sense, clock);
        for (&node, &wants) in self.nodes.iter().zip(&self.wants_unit) {
            let (place, wanted) = (at_node(node), i32::from(wants));
            match form {
                Form::Flows => lp.row(place, Bounds::exactly(wanted), []).map(drop),
                Form::Distances => lp.column(place, wanted, Bounds::FREE, []).map(drop),
            }?;
        }
        for step in &self.moves {
            let place: Place = step.along.map_or(at_node(self.nodes[step.to]), |x| at_arc(x.0));
            let rows = step.terms().map(|(node, sign)| (RowId::new(node), sign));
            let columns = step.terms().map(|(node, sign)| (ColumnId::new(node), sign));
            match form {
                Form::Flows => lp.column(place, &step.cost, Bounds::at_least(0), rows).map(drop),
                Form::Distances => lp.row(place, Bounds::at_most(&step.cost), columns).map(drop),
            }?;
        }
        Ok(lp)
    }

    /// Confirms in both forms that `flows` and `distances` are optimal, with any `total` reported.
    pub(super) fn verify_optimal(
        &self,
        total: Option<Scalar>,
        flows: Vec<Rational>,
        distances: Vec<Rational>,
        clock: &Clock,
    ) -> Stated {
        let claim = Claim::optimal(total, flows.clone(), distances.clone());
        self.state(Form::Flows, clock)?.verify(claim)?;
        self.state(Form::Distances, clock)?.verify(Claim::optimal(total, distances, flows))
    }

    /// Confirms that `cycle` makes the flows unbounded, and the distances infeasible.
    pub(super) fn verify_unbounded(&self, cycle: Vec<i32>, clock: &Clock) -> Stated {
        let multipliers = cycle.iter().map(|count| -count).collect();
        let feasible = self.flows_along(&self.search(&|_| true))?;
        let claim = Claim::unbounded(feasible, cycle.into_iter().map(Rational::from).collect());
        self.state(Form::Flows, clock)?.verify(claim)?;
        self.state(Form::Distances, clock)?.verify(Claim::infeasible(multipliers))
    }

    /// The move that leads to the position `node` along `arc`, or enters there.
    pub(super) fn find(&self, arc: Option<usize>, node: usize) -> Verdict<usize> {
        let detail = "no path of the query comes to it that way";
        let found = self.index.get(&(arc, node)).copied();
        found.map_or_else(|| fault(at_node(node), Condition::Structure, detail), Ok)
    }

    /// How often each move is among `moves`.
    pub(super) fn counts(&self, moves: &[usize]) -> Vec<i32> {
        let mut counts = vec![0; self.moves.len()];
        moves.iter().for_each(|&found| counts[found] += 1);
        counts
    }

    /// For each node, the last move of a path on which every arc's weight is the rise in distance.
    pub(super) fn tight_tree(&self, distances: &[Rational]) -> Vec<Option<usize>> {
        self.search(&|step| {
            step.along.is_none_or(|(_, from)| &distances[step.to] - &distances[from] == step.cost)
        })
    }

    /// The flows that serve each node by its move in `tree`.
    pub(super) fn flows_along(&self, tree: &[Option<usize>]) -> Verdict<Vec<Rational>> {
        let parent = |node: usize| Some(self.moves[tree[node]?].along?.1);
        let depths = depths(tree.len(), parent).or_else(|node| {
            fault(at_node(self.nodes[node]), Condition::Structure, "its parents lead into a cycle")
        })?;
        let mut nodes: Vec<usize> = (0..tree.len()).collect();
        nodes.sort_unstable_by_key(|&node| depths[node]);
        let mut served: Vec<usize> = self.wants_unit.iter().map(|&wants| wants.into()).collect();
        let mut flows = vec![Rational::ZERO; self.moves.len()];
        for node in nodes.into_iter().rev() {
            if let Some(last) = tree[node] {
                flows[last] = served[node].into();
            }
            if let Some(parent) = parent(node) {
                served[parent] += served[node];
            }
        }
        Ok(flows)
    }

    /// For each node, the last move of some path of `usable` moves.
    fn search(&self, usable: &dyn Fn(&Move) -> bool) -> Vec<Option<usize>> {
        let nowhere = self.nodes.len();
        let moves = self.moves.iter().enumerate().filter(|(_, step)| usable(step));
        let moves = moves.map(|(at, step)| (step.along.map_or(nowhere, |(_, from)| from), at));
        let onward = Lists::new(nowhere + 1, moves);
        let (mut tree, mut pending) = (vec![None; nowhere], vec![nowhere]);
        while let Some(node) = pending.pop() {
            for &index in onward.of(node) {
                let Move { to, .. } = self.moves[index];
                if tree[to].is_none() {
                    tree[to] = Some(index);
                    pending.push(to);
                }
            }
        }
        tree
    }
}
