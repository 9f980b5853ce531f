//! A network and an answer by position and without their types, as both roads read them.

use arcwise_graph_core::max_flow::{
    Bounds, Cut, FlowNetwork, MaxFlow, MaxFlowError, Role, Side, StrandedNodes,
};
use arcwise_graph_core::min_cost_flow::Imbalance;
use arcwise_graph_core::{Direction, Ids, Number, Place, SolveError};

use crate::balance::{Balance, Surplus};
use crate::exact::{Exact, Scalar};
use crate::graph::{Graph, Names};
use crate::list::{Entry, List};
use crate::violation::{Checked, Condition, Violation, fault};

pub(super) struct Problem<'a> {
    pub(super) graph: Graph<'a>,
    capacities: List,
    /// From head to tail, where an undirected edge has another capacity that way.
    back_capacities: Option<List>,
    pub(super) lowers: List,
    pub(super) undirected: Vec<bool>,
    pub(super) roles: Vec<Role>,
    pub(super) supplies: List,
    /// `None` if no node has one.
    pub(super) node_capacities: Option<List>,
    pub(super) balance: Balance,
}

impl<'a> Problem<'a> {
    pub(super) fn new<A: Number, I: Ids>(network: &'a FlowNetwork<A, I>) -> Self {
        let bounds = network.arcs().map(|(_, bounds)| bounds);
        let node_capacities = network.topology().nodes().map(|node| network.node_capacity(node));
        let differs = |x: Bounds<A>| {
            x.direction() == Direction::Undirected && x.back_capacity() != x.capacity()
        };
        let back_capacities = bounds.clone().map(|bounds| bounds.back_capacity());
        let mut problem = Self {
            back_capacities: bounds.clone().any(differs).then(|| List::of_limits(back_capacities)),
            graph: Graph::of(network.topology()),
            capacities: List::of_limits(bounds.clone().map(|bounds| bounds.capacity())),
            lowers: List::of_rare(bounds.clone().map(|bounds| bounds.lower())),
            undirected: bounds.map(|bounds| bounds.direction() == Direction::Undirected).collect(),
            roles: network.roles().map(|(_, role)| role).collect(),
            supplies: List::of_rare(network.supplies().map(|(_, supply)| supply)),
            node_capacities: (network.node_capacities().len() > 0)
                .then(|| List::of_limits(node_capacities)),
            balance: Balance::default(),
        };
        problem.correct(A::rounding);
        problem
    }

    fn correct(&mut self, rounding: fn(usize) -> f64) {
        self.balance =
            Balance::new(&self.supplies, rounding, Surplus::Refused, &mut |components| {
                for (_, tail, head) in self.graph.arcs().filter(|x| self.ways(x.0).contains(&true))
                {
                    components.join(tail, head);
                }
                for node in (0..self.roles.len()).filter(|&node| self.roles[node] != Role::Inner) {
                    components.join(node, self.roles.len());
                }
            });
    }

    /// The capacity of an arc, or that of an undirected edge from its head to its tail.
    #[inline]
    pub(super) fn capacity(&self, arc: usize, is_backward: bool) -> Entry<'_> {
        self.back_capacities.as_ref().filter(|_| is_backward).unwrap_or(&self.capacities).at(arc)
    }

    /// Whether an arc can carry any flow from tail to head, and from head to tail.
    #[inline]
    pub(super) fn ways(&self, arc: usize) -> [bool; 2] {
        let is_open = |is_backward| self.capacity(arc, is_backward).float > 0.0;
        [is_open(false), self.undirected[arc] && is_open(true)]
    }

    #[inline]
    pub(super) fn node_capacity(&self, node: usize) -> Option<Entry<'_>> {
        self.node_capacities.as_ref()?.at(node).finite()
    }

    /// Whether a node's capacity limits its flow out, rather than its flow in.
    #[inline]
    pub(super) fn limits_outflow(&self, node: usize) -> bool {
        self.roles[node] == Role::Source || self.supplies.at(node).float > 0.0
    }

    /// Whether a node's supply, or the freedom of a terminal, lies on the source side of a cut.
    #[inline]
    pub(super) fn balances_near(&self, node: usize, sides: &[Side]) -> bool {
        sides[node] == Side::Source || (sides[node] == Side::Cut && self.limits_outflow(node))
    }

    /// The least and the most that an inner node ships.
    pub(super) fn shipping(&self, node: usize) -> [Exact; 2] {
        self.balance.range(node, self.supplies.at(node).exact())
    }
}

pub(super) struct StatedCut<'a> {
    pub(super) sides: &'a [Side],
    pub(super) arcs: Vec<usize>,
    pub(super) capacity: Scalar,
}

impl<'a> StatedCut<'a> {
    pub(super) fn new<A: Number, I: Ids>(names: &Names<I>, cut: &'a Cut<A, I>) -> Checked<I, Self> {
        let (sides, count) = (cut.sides(), names.0.node_count());
        if sides.len() != count {
            let detail = format!("the cut has {} nodes, not {count}", sides.len());
            return fault(Place::Problem, Condition::Shape, detail);
        }
        let mut nodes = names.0.nodes().zip(sides);
        Names::<I>::require_same(nodes.all(|(node, &side)| cut.side(node) == Some(side)))?;
        let arcs = cut.arcs().map(|arc| names.arc(arc).unwrap_or(usize::MAX)).collect();
        Ok(Self { sides, arcs, capacity: Scalar::of(cut.capacity()) })
    }
}

pub(super) enum Answer<'a> {
    Maximum {
        flows: List,
        value: Scalar,
        smallest: StatedCut<'a>,
        largest: StatedCut<'a>,
    },
    /// The stranded set is the source side of a cut if it has a surplus, and else the sink side.
    Infeasible {
        sides: Vec<Side>,
        imbalance: Imbalance,
    },
    Unbounded {
        flows: List,
        source: usize,
        arcs: Vec<usize>,
    },
}

impl<'a> Answer<'a> {
    pub(super) fn of_flow<A: Number, I: Ids>(
        network: &FlowNetwork<A, I>,
        outcome: Result<&'a MaxFlow<A, I>, &MaxFlowError<A, I>>,
    ) -> Checked<I, Self> {
        let names = Names(network.topology());
        match outcome {
            Ok(flow) => {
                let flows = names.flows(flow.flow_column())?;
                names.same_arcs(flow.flows().map(|(arc, _)| arc))?;
                let smallest = StatedCut::new(&names, flow.smallest_cut())?;
                let largest = StatedCut::new(&names, flow.largest_cut())?;
                Ok(Self::Maximum { flows, value: Scalar::of(flow.value()), smallest, largest })
            }
            Err(SolveError::Infeasible(set)) => Self::of_set(network, set),
            Err(SolveError::Unbounded(path)) => Ok(Self::Unbounded {
                flows: names.flows(path.flow_column())?,
                source: names.node(path.source())?,
                arcs: names.arcs(path.arcs())?,
            }),
            Err(other) => Err(Violation::no_answer(other)),
        }
    }

    pub(super) fn of_set<A: Number, I: Ids>(
        network: &FlowNetwork<A, I>,
        set: &StrandedNodes<I>,
    ) -> Checked<I, Self> {
        // A terminal need not balance, so it may lie on the border only with that half outside.
        let (inside, outside, harmless) = match set.imbalance() {
            Imbalance::Surplus => (Side::Source, Side::Sink, Role::Sink),
            Imbalance::Shortage => (Side::Sink, Side::Source, Role::Source),
        };
        let mut sides = vec![outside; network.node_count()];
        let members = set.nodes().map(|node| (node, inside));
        for (node, side) in members.chain(set.bottlenecks().map(|node| (node, Side::Cut))) {
            sides[Names(network.topology()).node(node)?] = side;
            let role = network.role(node).unwrap_or_default();
            if role != Role::Inner && (side, role) != (Side::Cut, harmless) {
                let detail = "it is in the stranded set but need not balance";
                return fault(Place::Node(node), Condition::Witness, detail);
            }
        }
        Ok(Self::Infeasible { sides, imbalance: set.imbalance() })
    }
}
