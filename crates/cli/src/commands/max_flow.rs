//! The `max-flow` command: a maximum flow and its minimum cuts.

use arcwise_graph_core::{ArcId, Column, Direction, NodeId, SolveError, Topology};
use arcwise_max_flow::{
    Algorithm, Bounds, Cut, FlowNetwork, MaxFlow, MaxFlowOutcome, Options, Role, Side,
    StrandedNodes, UnboundedPath, max_flow_and_statistics,
};
use arcwise_verify::max_flow as verify;

use super::prelude::*;
use super::shared::flows::{self, FlowView, Marks, Span, Stranded, arc_table};
use crate::answer::picture::NodeRole;

/// The most that can flow from source to sink, and the cut that limits it
#[derive(Args)]
#[command(after_help = "\
Examples:
  arcwise max-flow pipes.max --verify
  arcwise max-flow lanes.csv --source Mill --sink Harbour --output cut.svg")]
pub(super) struct MaximumFlow {
    /// Where flow starts, in place of the file's source; repeat it for several
    #[arg(long, value_name = "NODE", allow_negative_numbers = true)]
    source: Vec<String>,
    /// Where flow ends, in place of the file's sink; repeat it for several
    #[arg(long, value_name = "NODE", allow_negative_numbers = true)]
    sink: Vec<String>,
    /// The method
    #[arg(long, default_value = "auto", value_parser = one_of(Algorithm::ALL, Algorithm::name))]
    #[arg(help_heading = METHOD)]
    algorithm: Algorithm,
}

impl Question for MaximumFlow {
    const KIND: Kind = Kind::MaxFlow;

    fn pose(self, request: &Request<'_>) -> Result<Box<dyn Case>> {
        let options = request.input.options().with_sources(&self.source).with_sinks(&self.sink);
        let (network, terms) = request.read(Self::KIND, &options)?.into_max_flow()?;
        with_each_type!(network, |network| {
            Pipes { network, terms: terms.into(), algorithm: self.algorithm }.into_case()
        })
    }
}

pub(super) struct Pipes<A> {
    pub(super) network: FlowNetwork<A>,
    terms: Terms,
    algorithm: Algorithm,
}

impl<A: Quantity> FlowView for Pipes<A> {
    fn terms(&self) -> &Terms {
        &self.terms
    }

    fn topology(&self) -> &Topology {
        self.network.topology()
    }

    fn span(&self, arc: ArcId) -> Span {
        let (bounds, unit) =
            (self.network.arc(arc).unwrap_or(Bounds::unlimited()), self.terms.amount);
        Span {
            lower: unit.of(bounds.lower()),
            capacity: bounds.capacity().map(|capacity| unit.of(capacity)),
            cost: None,
            directed: bounds.direction() == Direction::Directed,
        }
    }

    fn supply(&self, node: NodeId) -> Figure {
        self.terms.amount.of(self.network.supply(node).unwrap_or_default())
    }

    fn node_capacity(&self, node: NodeId) -> Option<Figure> {
        self.network.node_capacity(node).map(|capacity| self.terms.amount.of(capacity))
    }

    fn role(&self, node: NodeId) -> NodeRole {
        match self.network.role(node) {
            Some(Role::Source) => NodeRole::Source,
            role => NodeRole::Sink.only_if(role == Some(Role::Sink)),
        }
    }
}

/// The keys of a cut's source side, of the nodes that it cuts, and of its arcs.
const SMALLEST_CUT: [&str; 3] = ["source_side", "cut_nodes", "cut_arcs"];
const LARGEST_CUT: [&str; 3] = ["largest_source_side", "largest_cut_nodes", "largest_cut_arcs"];

impl<A: Quantity> Problem for Pipes<A> {
    type Outcome = MaxFlowOutcome<A>;

    fn scope(&self) -> Scope<'_> {
        self.terms.scope(self.topology())
    }

    fn solve(&mut self, limits: &Limits) -> Result<(Self::Outcome, &'static str)> {
        let options = Options::default().with_algorithm(self.algorithm).with_limits(limits.clone());
        let (outcome, statistics) = max_flow_and_statistics(&self.network, &options);
        Ok((outcome, statistics.map_or(self.algorithm, |run| run.algorithm()).name()))
    }

    fn restore(&self, saved: &Saved<'_>) -> Result<Self::Outcome> {
        let Self { network, terms, .. } = self;
        let flows = || saved.flows(terms.amount, network.arc_count());
        Ok(match saved.status()? {
            Status::Infeasible => {
                let (imbalance, [nodes, bottlenecks]) = Stranded::restore(terms, saved)?;
                Err(SolveError::Infeasible(StrandedNodes::new(
                    network,
                    imbalance,
                    nodes,
                    bottlenecks,
                )?))
            }
            Status::Unbounded => {
                let source = terms.saved_node(saved.field("path_start")?)?;
                let arcs = saved.arcs("path", network.arc_count())?;
                Err(SolveError::Unbounded(UnboundedPath::new(network, source, arcs, flows()?)?))
            }
            _ => {
                let [small, large] =
                    [SMALLEST_CUT, LARGEST_CUT].map(|c| self.restore_cut(saved, c));
                Ok(MaxFlow::new(network, flows()?, small?, large?)?)
            }
        })
    }

    fn restore_flows(
        &mut self,
        solution: &Solution,
        limits: &Limits,
    ) -> Result<Option<Self::Outcome>> {
        let flows = foreign::flows(self, solution)?;
        let ours = self.solve(limits)?.0;
        let ours = foreign::proof_from(&self.terms, ours)?;
        let (small, large) = (ours.smallest_cut().clone(), ours.largest_cut().clone());
        Ok(Some(Ok(MaxFlow::new(&self.network, flows, small, large)?)))
    }

    fn check(&self, outcome: &Self::Outcome) -> Result<()> {
        Ok(verify::check(&self.network, outcome)?)
    }

    fn check_lp(&self, outcome: &Self::Outcome, limits: &Limits) -> Result<(), LpError> {
        verify::check_lp(&self.network, outcome, limits)
    }

    fn to_lp(&self) -> Result<Program> {
        Ok(verify::to_lp(&self.network)?)
    }

    fn describe<'a>(&'a self, outcome: &'a Self::Outcome) -> Result<Answer<'a>> {
        Ok(match outcome {
            Ok(flow) => self.describe_flow(flow),
            Err(SolveError::Infeasible(set)) => {
                let (nodes, bottlenecks) = (set.nodes().collect(), set.bottlenecks().collect());
                Stranded::measure(self, set.imbalance(), nodes, bottlenecks).describe(self)
            }
            Err(SolveError::Unbounded(path)) => {
                let mut answer =
                    flows::describe_endless_path(self, path.source(), path.arcs().collect());
                self.list_flows(path.flow_column(), &mut answer);
                answer
            }
            Err(error) => return Err(error.into()),
        })
    }
}

impl<A: Quantity> Pipes<A> {
    pub(super) fn new(network: FlowNetwork<A>, terms: Terms) -> Self {
        Self { network, terms, algorithm: Algorithm::Auto }
    }

    fn restore_cut(&self, saved: &Saved<'_>, [inside, cut, _]: [&str; 3]) -> Result<Cut<A>> {
        let mut sides = vec![Side::Sink; self.network.node_count()];
        for (key, side) in [(inside, Side::Source), (cut, Side::Cut)] {
            if side == Side::Source || saved.optional(key).is_some() {
                self.terms.saved_nodes(saved, key)?.iter().for_each(|n| sides[n.index()] = side);
            }
        }
        Cut::new(&self.network, sides).map_err(Failure::from)
    }

    fn list_flows<'a>(&'a self, flows: &'a Column<A>, answer: &mut Answer<'a>) {
        answer.list("arcs", self.flow_table(self.topology().arcs(), flows::amounts(self, flows)));
        answer.keep_exact(["arcs", "flow"], flows, 0..flows.len());
    }

    fn flow_table<'a>(
        &'a self,
        arcs: impl Iterator<Item = ArcId> + Clone + 'a,
        flow: impl Fn(ArcId) -> Figure + Copy + 'a,
    ) -> Table<'a> {
        Table::new(&["arc", "from", "to", "flow", "capacity"], arcs, move |arc| {
            let amounts = row![flow(arc), Value::limit(self.span(arc).capacity)];
            self.terms.arc_row(self.topology(), arc, amounts)
        })
    }

    fn describe_flow<'a>(&'a self, best: &'a MaxFlow<A>) -> Answer<'a> {
        let (cut, name) = (best.smallest_cut(), |node| self.terms.name(node));
        let [from, to] = [Role::Source, Role::Sink].map(|role| {
            listed(self.network.roles().filter(|x| x.1 == role).map(|(node, _)| name(node)))
        });
        let mut limit = counted(cut.arcs().len(), "arc");
        let has_node_capacities = self.network.node_capacities().len() > 0;
        if has_node_capacities && cut.nodes().next().is_some() {
            limit += &format!(" and the capacity of {}", listed(cut.nodes().map(name)));
        }
        let headline = format!("the flow from {from} to {to} is limited by a cut of {limit}.");
        let mut answer =
            Answer::optimal(headline, "Maximum flow", self.terms.amount.of(best.value()));
        let flow = flows::amounts(self, best.flow_column());
        self.list_flows(best.flow_column(), &mut answer);
        for (cut, [inside, nodes, arcs]) in [(cut, SMALLEST_CUT), (best.largest_cut(), LARGEST_CUT)]
        {
            answer.list(inside, Table::list("node", cut.source_side().map(name)));
            answer.list(arcs, arc_table(self, cut.arcs(), "capacity"));
            if has_node_capacities {
                answer.list(nodes, Table::list("node", cut.nodes().map(name)));
            }
        }
        answer.section("Minimum cut", arc_table(self, cut.arcs(), "capacity"));
        let used = self.topology().arcs().filter(move |&arc| !flow(arc).is_zero());
        answer.section("Arcs with flow", self.flow_table(used, flow));
        answer.solution = Some(flows::solution_lines(self, flow));
        answer.draw(move || {
            let nodes = (cut.source_side().chain(cut.nodes()).collect(), "source side");
            let marks = Marks { nodes, arcs: (cut.arcs().collect(), "minimum cut") };
            flows::drawing(self, Some(Box::new(flow)), marks)
        });
        answer
    }
}
