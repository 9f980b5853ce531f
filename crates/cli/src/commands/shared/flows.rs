//! What the two flow commands share: stranded nodes in words, drawings, and solution lines.

use arcwise_graph_core::min_cost_flow::Imbalance;
use arcwise_graph_core::{ArcId, Column, NodeId, Topology};

use super::terms::Terms;
use crate::answer::picture::{
    ArcLook, ArcRole, Drawing, Legend, NodeLook, NodeRole, ends, membership,
};
use crate::answer::{Answer, Figure, Quantity, Status, Table, Value, row};
use crate::failure::Result;
use crate::input::Saved;
use crate::text::{counted, named, walk};

/// What an arc may carry and at what cost, in the file's units.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub(crate) lower: Figure,
    pub(crate) capacity: Option<Figure>,
    pub(crate) cost: Option<Figure>,
    pub(crate) directed: bool,
}

/// A flow network of either kind and any number type.
pub(crate) trait FlowView {
    fn terms(&self) -> &Terms;
    fn topology(&self) -> &Topology;
    fn span(&self, arc: ArcId) -> Span;
    fn supply(&self, node: NodeId) -> Figure;

    /// The least and the most that a node ships.
    fn shipping(&self, node: NodeId) -> [Figure; 2] {
        [self.supply(node); 2]
    }

    fn node_capacity(&self, _: NodeId) -> Option<Figure> {
        None
    }

    fn role(&self, node: NodeId) -> NodeRole;
}

pub(crate) type Amounts<'a> = Box<dyn Fn(ArcId) -> Figure + 'a>;

/// The flow on each arc, in the file's units.
pub(crate) fn amounts<'a, A: Quantity>(
    view: &'a dyn FlowView,
    flows: &'a Column<A>,
) -> impl Fn(ArcId) -> Figure + Copy + 'a {
    |arc| view.terms().amount.of(flows.get(arc.index()).unwrap_or_default())
}

/// Flow out less flow in, at each node.
pub(crate) fn shipped<A: Quantity>(view: &dyn FlowView, flows: &Column<A>) -> Vec<Figure> {
    let mut shipped = vec![Figure::ZERO; view.topology().node_count()];
    for ((tail, head), flow) in view.topology().all_ends().zip(flows.iter()) {
        let flow = view.terms().amount.of(flow);
        shipped[tail.index()] = shipped[tail.index()] + flow;
        shipped[head.index()] = shipped[head.index()] - flow;
    }
    shipped
}

/// A line for every arc, so that parallel ones are told apart by their order.
pub(crate) fn solution_lines<'a>(
    view: &'a dyn FlowView,
    flow: impl Fn(ArcId) -> Figure + Clone + 'a,
) -> (char, Table<'a>) {
    let line = move |arc| {
        let (tail, head) = ends(view.topology(), arc);
        row![view.terms().number(tail), view.terms().number(head), flow(arc)]
    };
    ('f', Table::new(&[], view.topology().arcs(), line))
}

/// Some arcs with their bounds, and their cost if they have one.
pub(crate) fn arc_table<'a>(
    view: &'a dyn FlowView,
    arcs: impl Iterator<Item = ArcId> + Clone + 'a,
    last: &'static str,
) -> Table<'a> {
    Table::new(&["arc", "from", "to", last], arcs, move |arc| {
        let span = view.span(arc);
        let last = match last {
            "cost" => span.cost.into(),
            "lower" => span.lower.into(),
            _ => Value::limit(span.capacity),
        };
        view.terms().arc_row(view.topology(), arc, vec![last])
    })
}

/// The nodes and arcs that a drawing picks out, and what they are.
#[derive(Default)]
pub(crate) struct Marks {
    pub(crate) nodes: (Vec<NodeId>, &'static str),
    pub(crate) arcs: (Vec<ArcId>, &'static str),
}

pub(crate) fn drawing<'a>(
    view: &'a dyn FlowView,
    flow: Option<Amounts<'a>>,
    marks: Marks,
) -> Drawing<'a> {
    let (node_count, arc_count) = (view.topology().node_count(), view.topology().arc_count());
    let node_is_marked = membership(node_count, marks.nodes.0.into_iter().map(NodeId::index));
    let arc_is_marked = membership(arc_count, marks.arcs.0.into_iter().map(ArcId::index));
    let any = |holds: fn(Span) -> bool| view.topology().arcs().any(|arc| holds(view.span(arc)));
    let (has_costs, has_lower_bounds) =
        (any(|span| span.cost.is_some()), any(|span| !span.lower.is_zero()));
    let directed = !any(|span| !span.directed);
    let labels = match (flow.is_some(), has_costs) {
        (true, true) => "flow/capacity at cost",
        (true, false) => "flow/capacity",
        (false, true) => "capacity at cost",
        (false, false) => "capacity",
    };
    let node = move |node: NodeId| {
        let (supply, role) = (view.supply(node), view.role(node));
        let detail = match supply.to_f64() {
            0.0 => {
                view.node_capacity(node).map(|most| format!("at most {most}")).unwrap_or_default()
            }
            ..0.0 => format!("needs {}", -supply),
            _ => format!("has {supply}"),
        };
        // A terminal of a maximum flow keeps its colour, since nothing else tells it.
        let is_marked = node_is_marked[node.index()] && (role == NodeRole::Plain || has_costs);
        let data = match (has_costs, role) {
            (true, _) => ("supply", supply.into()),
            (_, NodeRole::Source) => ("role", "source".into()),
            _ => ("role", (role == NodeRole::Sink).then_some("sink").into()),
        };
        let look = view.terms().look(node, if is_marked { NodeRole::Marked } else { role }, detail);
        NodeLook { data: vec![data, ("capacity", view.node_capacity(node).into())], ..look }
    };
    let arc = move |arc: ArcId| {
        let (span, mut look) = (view.span(arc), ArcLook::of(view.topology(), arc));
        let mut amount = flow.as_ref().map(|flow| flow(arc));
        if let Some(back) = amount.filter(|amount| !span.directed && amount.is_negative()) {
            (look.tail, look.head, amount) = (look.head, look.tail, Some(-back));
        }
        let is_used = amount.is_some_and(|amount| !amount.is_zero());
        look.label = span.capacity.map_or("∞".into(), |capacity| capacity.to_string());
        match amount {
            Some(amount) => look.label = format!("{amount}/{}", look.label),
            None if !span.lower.is_zero() => {
                look.label = format!("{} to {}", span.lower, look.label)
            }
            None => {}
        }
        look.label.extend(span.cost.map(|cost| format!(" at {cost}")));
        look.role = if is_used { ArcRole::Used } else { ArcRole::Idle };
        look.role = if arc_is_marked[arc.index()] { ArcRole::Marked } else { look.role };
        // Programs do not keep the order of an edge's ends.
        let start =
            (is_used && !span.directed).then(|| view.terms().name(look.tail.into()).to_string());
        look.data = vec![
            ("flow", amount.into()),
            ("flow_from", start.into()),
            ("lower", has_lower_bounds.then_some(span.lower).into()),
            ("capacity", span.capacity.into()),
            ("cost", span.cost.into()),
        ];
        ArcLook { directed: span.directed || is_used, amount: amount.map(Figure::to_f64), ..look }
    };
    let terminals = if has_costs { ["supply", "demand"] } else { ["source", "sink"] };
    let legend = Legend {
        nodes: vec![
            (NodeRole::Source, terminals[0]),
            (NodeRole::Sink, terminals[1]),
            (NodeRole::Marked, marks.nodes.1),
        ],
        arcs: vec![(ArcRole::Used, "flow"), (ArcRole::Marked, marks.arcs.1)],
        labels,
    };
    Drawing { node_count, arc_count, directed, node: Box::new(node), arc: Box::new(arc), legend }
}

/// A path from the source `start` to a sink, along which any amount can flow.
pub(crate) fn describe_endless_path(
    view: &dyn FlowView,
    start: NodeId,
    arcs: Vec<ArcId>,
) -> Answer<'_> {
    let mut answer = Answer::new(Status::Unbounded, "any amount can flow from source to sink.");
    let steps = arcs.iter().scan(start, |node, &arc| {
        let (tail, head) = ends(view.topology(), arc);
        *node = if *node == tail { head } else { tail };
        Some(*node)
    });
    let stops = [start].into_iter().chain(steps).map(|node| view.terms().name(node));
    answer.note(format!("Nothing on the path {} has a capacity.", walk(stops)));
    answer.fact("path_start", view.terms().name(start));
    let table = || arc_table(view, arcs.clone().into_iter(), "capacity").identified_by(0);
    answer.list("path", table());
    answer.section("The path", table());
    let marks = move || Marks { arcs: (arcs.clone(), "path with no limit"), ..Marks::default() };
    answer.draw(move || drawing(view, None, marks()));
    answer
}

/// Nodes that cannot balance, and the border that keeps them from it.
pub(crate) struct Stranded {
    imbalance: Imbalance,
    nodes: Vec<NodeId>,
    /// Nodes whose own capacity is on the border.
    bottlenecks: Vec<NodeId>,
    /// The arcs that would relieve the set, and those whose lower bounds add to its load.
    full: Vec<ArcId>,
    forced: Vec<ArcId>,
    /// Its net supply or demand, what the lower bounds add to that, and what can cross.
    own: Figure,
    pushed: Figure,
    room: Figure,
}

impl Stranded {
    pub(crate) fn measure(
        view: &dyn FlowView,
        imbalance: Imbalance,
        nodes: Vec<NodeId>,
        bottlenecks: Vec<NodeId>,
    ) -> Self {
        let [inside, on_border] = [&nodes, &bottlenecks]
            .map(|set| membership(view.topology().node_count(), set.iter().map(|n| n.index())));
        // A shortage is a surplus of the network with arcs and supplies reversed.
        let is_surplus = imbalance == Imbalance::Surplus;
        let load = |&node: &NodeId| {
            let [least, most] = view.shipping(node);
            if is_surplus { least } else { -most }
        };
        let border_loads = bottlenecks.iter().map(load).filter(|load| load.is_positive());
        let own = nodes.iter().map(load).chain(border_loads).sum();
        let leaves = |from: usize, to: usize| inside[from] && !inside[to] && !on_border[to];
        let (mut full, mut forced) = (Vec::new(), Vec::new());
        for (arc, (tail, head)) in view.topology().arcs().zip(view.topology().all_ends()) {
            let [from, to] =
                if is_surplus { [tail, head] } else { [head, tail] }.map(NodeId::index);
            if leaves(from, to) || (leaves(to, from) && !view.span(arc).directed) {
                full.push(arc);
            } else if !inside[from]
                && (inside[to] || on_border[to])
                && !view.span(arc).lower.is_zero()
            {
                forced.push(arc);
            }
        }
        let pushed = forced.iter().map(|&arc| view.span(arc).lower).sum();
        let through_nodes = bottlenecks.iter().filter_map(|&node| view.node_capacity(node));
        let room =
            full.iter().filter_map(|&arc| view.span(arc).capacity).chain(through_nodes).sum();
        Self { imbalance, nodes, bottlenecks, full, forced, own, pushed, room }
    }

    /// The imbalance, nodes and bottlenecks that a saved answer names.
    pub(crate) fn restore(
        terms: &Terms,
        saved: &Saved<'_>,
    ) -> Result<(Imbalance, [Vec<NodeId>; 2])> {
        let has_bottlenecks = saved.optional("bottlenecks").is_some();
        let bottlenecks =
            if has_bottlenecks { terms.saved_nodes(saved, "bottlenecks")? } else { vec![] };
        let nodes = terms.saved_nodes(saved, "stranded")?;
        Ok((saved.field("imbalance")?.parse()?, [nodes, bottlenecks]))
    }

    /// By how much the set misses its balance.
    pub(crate) fn gap(&self) -> Figure {
        self.own + self.pushed - self.room
    }

    pub(crate) fn is_whole_network(&self, view: &dyn FlowView) -> bool {
        self.nodes.len() == view.topology().node_count()
    }

    pub(crate) fn describe(self, view: &dyn FlowView) -> Answer<'_> {
        let units = counted(self.gap(), "unit");
        let headline = match self.imbalance {
            Imbalance::Surplus => format!("{units} cannot get out."),
            Imbalance::Shortage => format!("{units} cannot be delivered."),
        };
        let mut answer = Answer::new(Status::Infeasible, headline);
        answer.fact("gap", self.gap());
        self.explain(view, &mut answer);
        let marks = move || Marks {
            nodes: ([&self.nodes[..], &self.bottlenecks].concat(), "stranded"),
            arcs: ([&self.full[..], &self.forced].concat(), "to blame"),
        };
        answer.draw(move || drawing(view, None, marks()));
        answer
    }

    /// Adds the set and its border to an answer, in words and as lists.
    pub(crate) fn explain<'a>(&self, view: &'a dyn FlowView, answer: &mut Answer<'a>) {
        let names = |set: &[NodeId]| {
            let owned = Vec::from(set);
            owned.into_iter().map(|node| view.terms().name(node))
        };
        let (imbalance, own, verb, way) = match self.imbalance {
            Imbalance::Surplus => ("surplus", "supply", "send out", "out"),
            Imbalance::Shortage => ("shortage", "demand", "take in", "in"),
        };
        let members = names(&self.nodes).chain(names(&self.bottlenecks));
        let mut text =
            format!("The {} must {verb} {}", named("node", members), self.own + self.pushed);
        if !self.forced.is_empty() {
            text += &format!(
                " ({} of net {own}, and {} forced by lower bounds)",
                self.own, self.pushed
            );
        }
        let arcs = format!("the {} leading {way}", counted(self.full.len(), "arc"));
        let (nodes, room) = (named("node", names(&self.bottlenecks)), self.room);
        text += &match (self.full.is_empty(), self.bottlenecks.is_empty()) {
            (true, true) => format!(", but no arc leads {way}."),
            (false, true) => format!(", but {arcs} can carry only {room}."),
            (true, false) => format!(", but only {room} can pass through {nodes}."),
            (false, false) => format!(", but {arcs} and {nodes} can carry only {room}."),
        };
        if self.is_whole_network(view) {
            let other = if own == "supply" { "demand" } else { "supply" };
            text = format!("The total {own} exceeds the total {other} by {}.", self.own);
        }
        answer.note(text);
        answer.fact("imbalance", imbalance);
        answer.list("stranded", Table::list("node", names(&self.nodes)));
        if !self.bottlenecks.is_empty() {
            answer.list("bottlenecks", Table::list("node", names(&self.bottlenecks)));
        }
        let tables = [
            ("blocking_arcs", "Arcs that are too small", &self.full, "capacity"),
            ("forcing_arcs", "Arcs whose lower bounds add to the load", &self.forced, "lower"),
        ];
        for (key, title, arcs, bound) in tables {
            answer.list(key, arc_table(view, arcs.clone().into_iter(), bound));
            answer.section(title, arc_table(view, arcs.clone().into_iter(), bound));
        }
    }
}
