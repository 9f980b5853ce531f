//! A network and an answer by position and without their types, as both roads read them.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use arcwise_graph_core::min_cost_flow::{
    Delivery, Flow, FlowError, Imbalance, Network, SupplyRule,
};
use arcwise_graph_core::{Ids, Number, Place, SolveError, Topology};

use crate::balance::{Balance, Surplus};
use crate::exact::{Exact, Scalar, sign_of};
use crate::graph::{Graph, Names, at_node};
use crate::list::List;
use crate::violation::{Checked, Condition, Violation, fault};

/// What is asked of the network.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// The cheapest flow that meets the supplies.
    Supplies,
    /// The cheapest of the flows that meet the most demand.
    Delivery,
    /// The cheapest of the largest flows between two nodes.
    MaxFlow { source: usize, sink: usize },
}

impl Goal {
    pub(super) fn max_flow<I: Ids>(
        topology: &Topology<I>,
        source: I::Node,
        sink: I::Node,
    ) -> Checked<I, Self> {
        let names = Names(topology);
        let goal = Self::MaxFlow { source: names.node(source)?, sink: names.node(sink)? };
        let detail = "it is both the source and the sink";
        if source == sink { fault(Place::Node(source), Condition::Shape, detail) } else { Ok(goal) }
    }
}

pub(super) struct Problem<'a> {
    pub(super) graph: Graph<'a>,
    pub(super) costs: List,
    pub(super) lowers: List,
    pub(super) capacities: List,
    pub(super) supplies: List,
    pub(super) goal: Goal,
    pub(super) balance: Balance,
    surplus: Surplus,
}

impl<'a> Problem<'a> {
    pub(super) fn new<C: Number, A: Number, I: Ids>(
        network: &'a Network<C, A, I>,
        goal: Goal,
    ) -> Self {
        let is_optional = network.supply_rule() == SupplyRule::AtMost;
        let mut problem = Self {
            graph: Graph::of(network.topology()),
            costs: List::of(network.arcs().map(|(_, arc)| arc.cost())),
            lowers: List::of_rare(network.arcs().map(|(_, arc)| arc.lower())),
            capacities: List::of_limits(network.arcs().map(|(_, arc)| arc.capacity())),
            supplies: List::of(network.supplies().map(|(_, supply)| supply)),
            goal,
            balance: Balance::default(),
            surplus: if is_optional { Surplus::Kept } else { Surplus::Refused },
        };
        problem.correct(A::rounding);
        problem
    }

    fn correct(&mut self, rounding: fn(usize) -> f64) {
        if self.goal == Goal::Supplies {
            self.balance =
                Balance::new(&self.supplies, rounding, self.surplus, &mut |components| {
                    for (arc, tail, head) in self.graph.arcs() {
                        if self.capacities.at(arc).float != 0.0 || self.lowers.at(arc).float != 0.0
                        {
                            components.join(tail, head);
                        }
                    }
                });
        }
    }

    /// `Greater` for a source and `Less` for a destination.
    pub(super) fn role(&self, node: usize) -> Ordering {
        match self.goal {
            Goal::MaxFlow { source, .. } if node == source => Greater,
            Goal::MaxFlow { sink, .. } if node == sink => Less,
            Goal::MaxFlow { .. } => Equal,
            _ => sign_of(self.supplies.at(node).float),
        }
    }

    /// Whether the node may ship anything between 0 and its supply.
    pub(super) fn is_optional(&self, node: usize) -> bool {
        self.goal == Goal::Delivery || (self.is_kept(node) && !self.balance.is_corrected(node))
    }

    /// Whether a node is a source whose supply is only an upper bound.
    pub(super) fn is_kept(&self, node: usize) -> bool {
        self.surplus == Surplus::Kept && self.role(node) == Greater
    }

    /// The least and the most that a node ships before any correction, if it has such limits.
    pub(super) fn given_shipping(&self, node: usize) -> Option<[Exact; 2]> {
        let supply = self.supplies.at(node).exact();
        match (self.goal, self.role(node)) {
            (Goal::MaxFlow { .. }, role) => role.is_eq().then_some([Exact::ZERO, Exact::ZERO]),
            (_, Greater) if self.is_optional(node) => Some([Exact::ZERO, supply]),
            (_, Less) if self.is_optional(node) => Some([supply, Exact::ZERO]),
            _ => Some([supply.clone(), supply]),
        }
    }

    /// The same under any correction. A flow within these limits corrects each component by just
    /// its imbalance, since what the nodes there ship adds up to 0.
    pub(super) fn shipping(&self, node: usize) -> Option<[Exact; 2]> {
        match self.balance.is_corrected(node) {
            true => Some(self.balance.range(node, self.supplies.at(node).exact())),
            false => self.given_shipping(node),
        }
    }

    /// Flow out minus flow in at each node.
    pub(super) fn shipped(&self, flows: &List) -> Vec<Exact> {
        let mut shipped = vec![Exact::ZERO; self.graph.node_count];
        for (arc, tail, head) in self.graph.arcs().filter(|&(arc, ..)| flows.at(arc).float != 0.0) {
            shipped[tail] += flows.at(arc);
            shipped[head] -= flows.at(arc);
        }
        shipped
    }
}

pub(super) struct Optimum {
    pub(super) flows: List,
    pub(super) potentials: List,
    pub(super) total_cost: Scalar,
}

pub(super) enum Answer {
    Optimal(Optimum),
    Largest { optimum: Optimum, amount: Scalar, source_side: Vec<bool> },
    Infeasible { inside: Vec<bool>, imbalance: Imbalance },
    Unbounded { flows: List, arcs: Vec<usize>, is_path: bool },
}

impl Answer {
    pub(super) fn of_flow<C: Number, A: Number, I: Ids>(
        network: &Network<C, A, I>,
        outcome: Result<&Flow<C, A, I>, &FlowError<A, I>>,
    ) -> Checked<I, Self> {
        let names = Names(network.topology());
        match outcome {
            Ok(flow) => Optimum::new(&names, flow).map(Self::Optimal),
            Err(error) => Self::of_error(&names, error),
        }
    }

    pub(super) fn of_delivery<C: Number, A: Number, I: Ids>(
        network: &Network<C, A, I>,
        outcome: Result<&Delivery<C, A, I>, &FlowError<A, I>>,
    ) -> Checked<I, Self> {
        let names = Names(network.topology());
        match outcome {
            Ok(delivery) => Ok(Self::Largest {
                optimum: Optimum::new(&names, delivery.flow())?,
                amount: Scalar::of(delivery.amount()),
                source_side: names.members(delivery.source_side())?,
            }),
            Err(error) => Self::of_error(&names, error),
        }
    }

    fn of_error<A: Number, I: Ids>(names: &Names<I>, error: &FlowError<A, I>) -> Checked<I, Self> {
        match error {
            SolveError::Infeasible(set) => Ok(Self::Infeasible {
                inside: names.members(set.nodes())?,
                imbalance: set.imbalance(),
            }),
            SolveError::Unbounded(cycle) => Ok(Self::Unbounded {
                flows: names.flows(cycle.flow_column())?,
                arcs: names.arcs(cycle.arcs())?,
                is_path: cycle.is_path(),
            }),
            other => Err(Violation::no_answer(other)),
        }
    }
}

impl Optimum {
    pub(super) fn new<C: Number, A: Number, I: Ids>(
        names: &Names<I>,
        flow: &Flow<C, A, I>,
    ) -> Checked<I, Self> {
        let (column, count) = (flow.potential_column(), names.0.node_count());
        let optimum = Self {
            flows: names.flows(flow.flow_column())?,
            potentials: names.verdict(List::of_column(column, count, "potential", &at_node))?,
            total_cost: Scalar::of(flow.total_cost()),
        };
        names.same_arcs(flow.flows().map(|(arc, _)| arc))?;
        names.same_nodes(flow.potentials().map(|(node, _)| node))?;
        Ok(optimum)
    }
}
