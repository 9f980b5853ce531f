//! The `min-cut` command: the least cut of all, or the tree of the cuts between all pairs.
//!
//! An answer holds only its cuts. The flows that prove them are found when it is checked.

use arcwise_graph_core::max_flow::{Cut, CutTree, FlowNetwork, Side};
use arcwise_graph_core::{ArcId, Direction, NodeId};
use arcwise_max_flow::{
    Options, cut_tree_flows, cut_tree_with, global_min_cut_flows, global_min_cut_with,
};
use arcwise_verify::max_flow::{check_cut_tree, check_global_min_cut};

use super::max_flow::Pipes;
use super::prelude::*;
use super::shared::flows::{self, FlowView, Marks, arc_table};
use crate::answer::picture::{ArcLook, ArcRole, Drawing, Legend, NodeRole, ends};

/// The least cut between any two nodes, or a Gomory-Hu tree of all their cuts
#[derive(Args)]
#[command(after_help = "\
Examples:
  arcwise min-cut lanes.csv --undirected --output cut.svg
  arcwise min-cut lanes.csv --undirected --tree --verify")]
pub(super) struct MinCut {
    /// Find the minimum cut between every two nodes of an undirected network, as a tree
    #[arg(long)]
    tree: bool,
}

impl Question for MinCut {
    const KIND: Kind = Kind::MaxFlow;

    fn pose(self, request: &Request<'_>) -> Result<Box<dyn Case>> {
        let (network, terms) =
            request.read(Self::KIND, &request.input.options())?.into_max_flow()?;
        with_each_type!(network, |network| self.ask(network, terms.into()))
    }
}

impl MinCut {
    fn ask<A: Quantity>(self, mut network: FlowNetwork<A>, terms: Terms) -> Result<Box<dyn Case>> {
        if network.sources().chain(network.sinks()).next().is_some() {
            crate::supervisor::warn(
                "the file's source and sink are ignored; max-flow parts those two",
            );
            network.clear_terminals();
        }
        if !self.tree {
            return Weakest(Pipes::new(network, terms)).into_case();
        } else if is_directed(&network) {
            return Err(Failure::usage("--tree needs edges that go both ways; give --undirected"));
        }
        Tree(Pipes::new(network, terms)).into_case()
    }
}

fn is_directed<A: Quantity>(network: &FlowNetwork<A>) -> bool {
    network.arcs().any(|(_, bounds)| bounds.direction() == Direction::Directed)
}

fn require_optimal(saved: &Saved<'_>) -> Result<()> {
    let is_optimal = saved.status()? == Status::Optimal;
    is_optimal
        .then_some(())
        .ok_or_else(|| Failure::rejected("a cut is never infeasible or unbounded"))
}

struct Weakest<A>(Pipes<A>);

impl<A: Quantity> Problem for Weakest<A> {
    type Outcome = Cut<A>;
    without_lp!();

    fn scope(&self) -> Scope<'_> {
        self.0.scope()
    }

    fn solve(&mut self, limits: &Limits) -> Result<(Self::Outcome, &'static str)> {
        let options = Options::default().with_limits(limits.clone());
        let method = if is_directed(&self.0.network) { "hao-orlin" } else { "nagamochi-ibaraki" };
        Ok((global_min_cut_with(&self.0.network, &options)?, method))
    }

    fn restore(&self, saved: &Saved<'_>) -> Result<Self::Outcome> {
        require_optimal(saved)?;
        let mut sides = vec![Side::Sink; self.0.network.node_count()];
        let inside = self.0.terms().saved_nodes(saved, "source_side")?;
        inside.iter().for_each(|node| sides[node.index()] = Side::Source);
        Ok(Cut::new(&self.0.network, sides)?)
    }

    fn check(&self, cut: &Self::Outcome) -> Result<()> {
        let flows = global_min_cut_flows(&self.0.network, &Options::default())?;
        Ok(check_global_min_cut(&self.0.network, cut, &flows)?)
    }

    fn describe<'a>(&'a self, cut: &'a Self::Outcome) -> Result<Answer<'a>> {
        let (pipes, terms) = (&self.0, self.0.terms());
        let name = |node| terms.name(node);
        let way = match 2 * cut.source_side().count() <= cut.sides().len() {
            true => format!("{} from the rest", named("node", cut.source_side().map(name))),
            false => format!("the rest from {}", named("node", cut.sink_side().map(name))),
        };
        let headline = format!("a cut of {} parts {way}.", counted(cut.arcs().len(), "arc"));
        let mut answer = Answer::optimal(headline, "Capacity", terms.amount.of(cut.capacity()));
        answer.list("cut_arcs", arc_table(pipes, cut.arcs(), "capacity"));
        answer.list("source_side", Table::list("node", cut.source_side().map(name)));
        answer.section("Minimum cut", arc_table(pipes, cut.arcs(), "capacity"));
        let line = |arc| {
            let (tail, head) = ends(pipes.topology(), arc);
            row![terms.number(tail), terms.number(head), pipes.span(arc).capacity]
        };
        answer.solution = Some(('f', Table::new(&[], cut.arcs(), line)));
        answer.draw(move || {
            let nodes = (cut.source_side().collect(), "source side");
            flows::drawing(
                pipes,
                None,
                Marks { nodes, arcs: (cut.arcs().collect(), "minimum cut") },
            )
        });
        Ok(answer)
    }
}

struct Tree<A>(Pipes<A>);

impl<A: Quantity> Problem for Tree<A> {
    type Outcome = CutTree<A>;
    without_lp!();

    fn scope(&self) -> Scope<'_> {
        self.0.scope()
    }

    fn solve(&mut self, limits: &Limits) -> Result<(Self::Outcome, &'static str)> {
        let options = Options::default().with_limits(limits.clone());
        Ok((cut_tree_with(&self.0.network, &options)?, "gusfield"))
    }

    fn restore(&self, saved: &Saved<'_>) -> Result<Self::Outcome> {
        require_optimal(saved)?;
        let (terms, count) = (self.0.terms(), self.0.network.node_count());
        let node = |row: &Saved<'_>| Ok(terms.saved_node(row.field("node")?)?.index());
        let capacities = saved.column(["nodes", "capacity"], terms.amount, count, &node)?;
        let parent =
            |row: &Saved<'_>| row.optional("parent").map(|x| terms.saved_node(x)).transpose();
        let mut parents = vec![NodeId::new(0); count];
        for (node, parent) in saved.rows("nodes", &|row| Ok((node(row)?, parent(row)?)))? {
            parents[node] = parent.unwrap_or(node.into());
        }
        Ok(CutTree::new(&self.0.network, parents, capacities)?)
    }

    fn check(&self, tree: &Self::Outcome) -> Result<()> {
        let flows = cut_tree_flows(&self.0.network, tree, &Options::default())?;
        Ok(check_cut_tree(&self.0.network, tree, &flows)?)
    }

    fn describe<'a>(&'a self, tree: &'a Self::Outcome) -> Result<Answer<'a>> {
        let (terms, capacities) = (self.0.terms(), tree.capacity_column());
        let edges = tree.edges().map(|(node, parent, cut)| (node, parent, terms.amount.of(cut)));
        let count = counted(edges.clone().count(), "edge");
        let headline = format!("a tree of {count} holds the minimum cut between every two nodes.");
        let total = terms.amount.of(tree.total_capacity());
        let mut answer = Answer::optimal(headline, "Sum of the cuts", total);
        let nodes = tree.parent_positions().iter().zip(capacities.iter()).enumerate();
        let row = |(at, (&parent, cut)): (usize, (&NodeId, A))| {
            let parent = (parent.index() != at).then(|| terms.name(parent));
            row![terms.name(at.into()), parent, terms.amount.of(cut)]
        };
        let headings = ["node", "parent", "capacity"];
        answer.list("nodes", Table::new(&headings, nodes, row));
        answer.keep_exact(["nodes", "capacity"], capacities, 0..capacities.len());
        let row = |(node, parent, cut)| row![terms.name(node), terms.name(parent), cut];
        answer.section("Tree", Table::new(&headings, edges.clone(), row));
        answer.footnotes.push(
            "The minimum cut between two nodes is the lightest edge on the tree's path between \
             them. Without that edge, the tree falls into the cut's two sides."
                .into(),
        );
        let line = |(node, parent, cut)| row![terms.number(node), terms.number(parent), cut];
        answer.solution = Some(('d', Table::new(&[], edges.clone(), line)));
        answer.draw(move || {
            let edges: Vec<_> = edges.clone().collect();
            let (arcs, labels) = (vec![(ArcRole::Used, "in the tree")], "capacity of the cut");
            Drawing {
                node_count: capacities.len(),
                arc_count: edges.len(),
                directed: false,
                node: Box::new(|node| terms.look(node, NodeRole::Plain, String::new())),
                arc: Box::new(move |edge: ArcId| {
                    let (node, parent, cut) = edges[edge.index()];
                    ArcLook {
                        directed: false,
                        label: cut.to_string(),
                        role: ArcRole::Used,
                        amount: Some(cut.to_f64()),
                        data: vec![("capacity", cut.into())],
                        ..ArcLook::between(parent, node)
                    }
                }),
                legend: Legend { nodes: Vec::new(), arcs, labels },
            }
        });
        Ok(answer)
    }
}
