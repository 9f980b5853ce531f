//! Maximum flow as a linear program. The flow is its primal solution, and a cut is its dual.

use arcwise_graph_core::max_flow::{Role, Side};
use arcwise_graph_core::min_cost_flow::Imbalance;

use super::checker::follow;
use super::problem::{Answer, Problem};
use crate::graph::{at_arc, at_node};
use crate::list::Entry;
use crate::lp::{
    Bounds, Claim, Clock, Program, Rational, RowId, Sense, Stated, Statement, between,
};

impl Problem<'_> {
    pub(super) fn to_lp(&self) -> Stated<Program> {
        Ok(self.state(&Clock::unlimited())?.finish())
    }

    pub(super) fn check_lp(&self, answer: &Answer, clock: &Clock) -> Stated {
        let claim = match answer {
            Answer::Maximum { flows, value, smallest, .. } => {
                let duals = self.by_row(smallest.sides, 1, |node, near| self.counts(node) - near);
                let duals = duals.into_iter().map(Rational::from).collect();
                Claim::optimal(*value, self.by_column(flows.to_rationals()), duals)
            }
            Answer::Infeasible { sides, imbalance } => {
                let outside = i32::from(*imbalance == Imbalance::Shortage);
                let mut ray = self.by_row(sides, -1, |_, near| near - outside);
                self.balance.complete_ray(&mut ray);
                Claim::infeasible(ray)
            }
            Answer::Unbounded { flows, source, arcs } => {
                let (mut node, mut path) = (*source, vec![Rational::ZERO; flows.len()]);
                for &arc in arcs {
                    path[arc] +=
                        Rational::from(if self.graph.ends(arc).0 == node { 1 } else { -1 });
                    node = follow(self.graph, [true, self.undirected[arc]], arc, node)?;
                }
                Claim::unbounded(self.by_column(flows.to_rationals()), self.by_column(path))
            }
        };
        self.state(clock)?.verify(claim)
    }

    /// 1 at a source, and 0 elsewhere.
    fn counts(&self, node: usize) -> i32 {
        (self.roles[node] == Role::Source).into()
    }

    /// Whether an arc has a second column, for its flow from head to tail.
    fn is_doubled(&self, arc: usize) -> bool {
        self.undirected[arc] && self.node_capacities.is_some()
    }

    /// Signed amounts on the arcs, as values of the columns.
    fn by_column(&self, mut amounts: Vec<Rational>) -> Vec<Rational> {
        for arc in (0..amounts.len()).filter(|&arc| self.is_doubled(arc)) {
            let backward = (-amounts[arc].clone()).max(Rational::ZERO);
            amounts[arc] += backward.clone();
            amounts.push(backward);
        }
        amounts
    }

    /// A number for each row. That of a node comes from whether, as 1 or 0, its balance lies on the
    /// source side. That of a node's capacity is `cut` if the node is cut.
    fn by_row(&self, sides: &[Side], cut: i32, of_node: impl Fn(usize, i32) -> i32) -> Vec<i32> {
        let balances = (0..sides.len()).map(|at| of_node(at, self.balances_near(at, sides).into()));
        let limited = (0..sides.len()).filter(|&node| self.node_capacity(node).is_some());
        balances.chain(limited.map(|node| cut * i32::from(sides[node] == Side::Cut))).collect()
    }

    fn state<'c>(&self, clock: &'c Clock) -> Stated<Statement<'c>> {
        let mut lp = Statement::new(Sense::Maximize, clock);
        for (node, &role) in self.roles.iter().enumerate() {
            let fixed = (role == Role::Inner).then(|| self.shipping(node));
            lp.row(at_node(node), fixed.map_or(Bounds::FREE, between), [])?;
        }
        let mut limits = vec![None; self.roles.len()];
        for (node, limit) in limits.iter_mut().enumerate() {
            if let Some(capacity) = self.node_capacity(node) {
                *limit =
                    Some(lp.row(at_node(node), Bounds::at_most(capacity.to_rational()), [])?);
            }
        }
        let arcs = (0..self.graph.arc_count()).map(|arc| (arc, false));
        let doubled = arcs.clone().filter(|x| self.is_doubled(x.0)).map(|x| (x.0, true));
        for (arc, is_backward) in arcs.chain(doubled) {
            let (tail, head) = self.graph.ends(arc);
            let (from, to) = if is_backward { (head, tail) } else { (tail, head) };
            let limit =
                |is_backward| self.capacity(arc, is_backward).finite().map(Entry::to_rational);
            let least = match self.undirected[arc] && !self.is_doubled(arc) {
                true => limit(true).map(|most| -most),
                false => Some(self.lowers.at(arc).to_rational()),
            };
            let outflow = limits[from].filter(|_| self.limits_outflow(from));
            let inflow = limits[to].filter(|_| !self.limits_outflow(to));
            let limits = outflow.into_iter().chain(inflow).map(|row| (row, 1));
            let terms = [(RowId::new(from), 1), (RowId::new(to), -1)].into_iter().chain(limits);
            let gain = self.counts(from) - self.counts(to);
            lp.column(at_arc(arc), gain, Bounds::new(least, limit(is_backward)), terms)?;
        }
        Ok(lp)
    }
}
