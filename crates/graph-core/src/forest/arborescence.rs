//! A tree of arcs that lead away from a root, and the proof that there is none.

use std::fmt;

#[cfg(feature = "serde")]
use crate::base::FormatVersion;
use crate::base::{Erase, Exact, Parts, require_length};
use crate::topology::{ids_of, require_arc, require_node};
use crate::{
    ArcId, Cause, Column, Dense, Ids, InputError, Never, NodeId, Number, Place, SolveError,
    WeightedGraph,
};

const NONE: u32 = u32::MAX;

/// Why no arborescence was found. `Infeasible` means that the root does not reach every node.
pub type ArborescenceError<I = Dense> =
    SolveError<UnreachedSet<I>, Never, <I as Ids>::Node, <I as Ids>::Arc>;

/// What a search for an arborescence gives, and what its checker takes.
pub type ArborescenceOutcome<W, I = Dense> = Result<Arborescence<W, I>, ArborescenceError<I>>;

/// One arc into each node but the root, such that the root reaches all, of the best total weight.
///
/// The proof is a family of nested sets without the root, each with a dual value. With `n` nodes,
/// set `i < n` is the node at position `i` alone, and each later set is a union of earlier ones. For
/// a cheapest tree, the later sets have no negative value, and no arc weighs less than the values of
/// the sets that it enters. Any tree enters every set, so it weighs at least the sum of all values,
/// which is this tree's weight. For a heaviest tree both inequalities are reversed.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
pub struct Arborescence<W: Number, I = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    total_weight: W::Wide,
    /// The arc into each node, and the node that it comes from.
    links: Vec<[u32; 2]>,
    enclosing: Vec<u32>,
    duals: Column<W::Wide>,
    #[cfg_attr(feature = "serde", serde(skip))]
    ids: I,
}

impl<W: Number, I: Ids> Arborescence<W, I> {
    /// An answer from each node but the root with the arc into it, and from the
    /// [`enclosing_sets`](Self::enclosing_sets) with their values. It proves nothing: that is for
    /// a checker.
    ///
    /// # Errors
    /// An id is unknown, a node is given twice, an arc does not touch its node, the lengths of the
    /// last two lists differ, or the total weight overflows.
    pub fn new(
        graph: &WeightedGraph<W, I>,
        entering: impl IntoIterator<Item = (I::Node, I::Arc)>,
        enclosing: impl IntoIterator<Item = Option<usize>>,
        duals: Column<W::Wide>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        let (topology, ends) = (graph.topology(), graph.topology().parts());
        let (mut links, mut total) = (vec![[NONE; 2]; graph.node_count()], Exact::ZERO);
        for (node, arc) in entering {
            let at = require_node(topology, node)?.index();
            let arc = require_arc(topology, arc)?.index();
            let refuse = |cause, detail| Err(InputError::new(Place::Node(node), cause, detail));
            if ![ends.tails[arc], ends.heads[arc]].contains(&(at as u32)) {
                return refuse(Cause::UnknownId, "its arc does not end at it");
            } else if links[at][0] != NONE {
                return refuse(Cause::WrongLength, "two arcs enter it");
            }
            let parent = ends.other_end(arc, at);
            links[at] = [arc as u32, parent as u32];
            total += &graph.parts().weights_from(ends, arc, parent).get(arc).into();
        }
        let number = |set: usize| set.min(NONE as usize - 1) as u32;
        let enclosing = Vec::from_iter(enclosing.into_iter().map(|set| set.map_or(NONE, number)));
        require_length("dual values", duals.len(), enclosing.len())?;
        Self::from_parts(graph, &total, links, enclosing, duals)
    }

    /// An answer from its fields, with `u32::MAX` for no arc, node or set.
    #[doc(hidden)]
    pub fn from_parts(
        graph: &WeightedGraph<W, I>,
        total: &Exact,
        links: Vec<[u32; 2]>,
        enclosing: Vec<u32>,
        duals: Column<W::Wide>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        let total = total.scalar(W::Wide::KIND).map_err(|past| past.about("the total weight"))?;
        Ok(Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            total_weight: Erase::from_scalar(total),
            links,
            enclosing,
            duals,
            ids: ids_of(graph.topology()).clone(),
        })
    }

    /// The sum of the arcs' weights: exact for integers, and rounded once for floats.
    pub fn total_weight(&self) -> W::Wide {
        self.total_weight
    }

    /// The arc into a node, and the node that it comes from. `None` for the root.
    pub fn parent(&self, node: impl Into<I::Node>) -> Option<(I::Arc, I::Node)> {
        self.link(self.ids.find_node(node.into())?.index())
    }

    /// Each arc with the node that it leaves and the node that it enters, in order of the latter.
    pub fn arcs(&self) -> impl Iterator<Item = (I::Arc, I::Node, I::Node)> + Clone {
        (0..self.links.len()).filter_map(|node| {
            let (arc, parent) = self.link(node)?;
            Some((arc, parent, self.ids.node(node.into())))
        })
    }

    /// For each set of the proof, the smallest other one that holds it.
    pub fn enclosing_sets(&self) -> impl ExactSizeIterator<Item = Option<usize>> + Clone {
        self.enclosing.iter().map(|&set| (set != NONE).then_some(set as usize))
    }

    /// The exact dual value of each set.
    pub fn dual_column(&self) -> &Column<W::Wide> {
        &self.duals
    }

    fn link(&self, node: usize) -> Option<(I::Arc, I::Node)> {
        let &[arc, parent] = self.links.get(node).filter(|link| link[0] != NONE)?;
        Some((self.ids.arc(ArcId::from(arc)), self.ids.node(NodeId::from(parent))))
    }
}

/// The proof that there is no arborescence: nodes other than the root, which no arc enters from
/// outside.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
pub struct UnreachedSet<I = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    nodes: Vec<NodeId>,
    #[cfg_attr(feature = "serde", serde(skip))]
    ids: I,
}

impl<I: Ids> UnreachedSet<I> {
    /// A witness from its nodes.
    ///
    /// # Errors
    /// The graph lacks one of them.
    pub fn new<W: Number>(
        graph: &WeightedGraph<W, I>,
        nodes: impl IntoIterator<Item = I::Node>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        let nodes = nodes.into_iter().map(|node| require_node(graph.topology(), node));
        Ok(Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            nodes: nodes.collect::<Result<_, _>>()?,
            ids: ids_of(graph.topology()).clone(),
        })
    }

    /// The nodes.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = I::Node> + Clone {
        self.nodes.iter().map(|&node| self.ids.node(node))
    }
}

impl<I> fmt::Display for UnreachedSet<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the root does not reach {} node(s)", self.nodes.len())
    }
}
