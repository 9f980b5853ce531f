//! Distances from the sources, with the tree of arcs that proves them.

use super::Path;
#[cfg(feature = "serde")]
use crate::base::FormatVersion;
use crate::base::{Erase, Parts, Scalar, Values, require_length, sum};
use crate::topology::{ids_of, require_arc, require_node};
use crate::{ArcId, Cause, Column, Dense, Ids, InputError, NodeId, Number, Place, WeightedGraph};

const NONE: u32 = u32::MAX;

/// The distance of each node that was reached, and the last arc of a path of that length.
/// A search that reached few nodes stores only those.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
#[cfg_attr(feature = "serde", serde(try_from = "Unchecked<W>"))]
pub struct PathTree<W: Number, I = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    /// The node of each entry, ascending; `None` where entries are by position.
    nodes: Option<Vec<u32>>,
    /// The last arc and the node before it. A root has no arc, and an unreached node neither.
    links: Vec<[u32; 2]>,
    /// 0 for an unreached node.
    distances: Column<W::Wide>,
    #[cfg_attr(feature = "serde", serde(skip))]
    ids: I,
}

impl<W: Number, I: Ids> PathTree<W, I> {
    /// An answer from each reached node with its last arc (`None` where a path starts), and their
    /// distances in the same order.
    ///
    /// # Errors
    /// An id is unknown, a node is given twice, an arc does not touch its node, or the lengths
    /// of the lists differ.
    pub fn new(
        graph: &WeightedGraph<W, I>,
        reached: impl IntoIterator<Item = (I::Node, Option<I::Arc>)>,
        distances: &Column<W::Wide>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        let (topology, ends) = (graph.topology(), graph.topology().parts());
        let mut entries = Vec::new();
        for (node, arc) in reached {
            let at = require_node(topology, node)?.index() as u32;
            let mut link = [NONE, at];
            if let Some(arc) = arc {
                let arc = require_arc(topology, arc)?.index();
                if ends.tails[arc] != at && ends.heads[arc] != at {
                    let detail = "its last arc does not end at it";
                    return Err(InputError::new(Place::Node(node), Cause::UnknownId, detail));
                }
                link = [arc as u32, ends.other_end(arc, at as usize) as u32];
            }
            entries.push((at, link, entries.len()));
        }
        require_length("distances", distances.len(), entries.len())?;
        entries.sort_unstable();
        if let Some(pair) = entries.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            let place = Place::Node(ids_of(topology).node(NodeId::new(pair[0].0 as usize)));
            return Err(InputError::new(place, Cause::WrongLength, "it is given twice"));
        }
        let mut sorted = Values::for_type::<W>();
        for &(.., index) in &entries {
            match distances.parts().get(index) {
                Scalar::Float(value) => {
                    sorted.push_exact(value, distances.remainders(index));
                }
                integer => sorted.push(integer),
            }
        }
        let (nodes, links) = entries.into_iter().map(|(node, link, _)| (node, link)).unzip();
        Ok(Self::from_parts(graph, Some(nodes), links, sorted))
    }

    /// An answer from its fields, with `u32::MAX` for no arc and no node.
    #[doc(hidden)]
    pub fn from_parts(
        graph: &WeightedGraph<W, I>,
        nodes: Option<Vec<u32>>,
        links: Vec<[u32; 2]>,
        distances: Values,
    ) -> Self {
        Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            nodes,
            links,
            distances: distances.into_column(),
            ids: ids_of(graph.topology()).clone(),
        }
    }

    /// A tree to [`overwrite`](Self::overwrite).
    #[doc(hidden)]
    #[inline]
    pub fn blank(graph: &WeightedGraph<W, I>) -> Self {
        Self::from_parts(graph, None, Vec::new(), Values::for_type::<W>())
    }

    /// Lends the links and distances, to be replaced by those of every node of `graph`.
    #[doc(hidden)]
    #[inline]
    pub fn overwrite(&mut self, graph: &WeightedGraph<W, I>) -> (&mut Vec<[u32; 2]>, &mut Values) {
        self.nodes = None;
        self.ids.clone_from(ids_of(graph.topology()));
        (&mut self.links, self.distances.values_mut())
    }

    /// The distance to a node, or `None` if it was not reached.
    #[inline]
    pub fn distance(&self, node: impl Into<I::Node>) -> Option<W::Wide> {
        self.distances.get(self.entry(node)?)
    }

    /// Every reached node with its distance, in order of position.
    pub fn distances(&self) -> impl Iterator<Item = (I::Node, W::Wide)> + Clone {
        self.entries().filter_map(|(node, entry)| Some((node, self.distances.get(entry)?)))
    }

    /// The last arc of the path to a node, and the node before it. `None` where a path starts,
    /// and for a node that was not reached.
    #[inline]
    pub fn parent(&self, node: impl Into<I::Node>) -> Option<(I::Arc, I::Node)> {
        let (arc, previous) = self.link(self.entry(node)?)?;
        Some((self.ids.arc(arc), self.ids.node(previous)))
    }

    /// The path to a node, or `None` if it was not reached.
    pub fn path_to(&self, node: impl Into<I::Node>) -> Option<Path<W, I>> {
        let end = self.ids.find_node(node.into())?;
        let mut entry = self.entry_at(end)?;
        let length = self.distances.get(entry)?;
        let (mut nodes, mut arcs) = (vec![end], Vec::new());
        while let Some((arc, previous)) = self.link(entry) {
            // A tree that no solver made may hold a cycle.
            entry = self.entry_at(previous).filter(|_| arcs.len() < self.links.len())?;
            nodes.push(previous);
            arcs.push(arc);
        }
        nodes.reverse();
        arcs.reverse();
        Some(Path::from_lists(length, nodes, arcs, &self.ids))
    }

    /// The number of nodes that were reached, the sources included.
    pub fn reached_count(&self) -> usize {
        self.links.iter().filter(|[_, previous]| *previous != NONE).count()
    }

    /// The sum of all distances.
    ///
    /// # Errors
    /// It is past the range of its type.
    pub fn total_distance(&self) -> Result<W::Wide, InputError<I::Node, I::Arc>> {
        let total = sum(self.distances.parts());
        total.map(Erase::from_scalar).map_err(|past| past.about("the sum of the distances"))
    }

    /// Every reached node with its index in [`distance_column`](Self::distance_column), in order
    /// of position.
    pub fn entries(&self) -> impl Iterator<Item = (I::Node, usize)> + Clone {
        (0..self.links.len()).filter(|&entry| self.links[entry][1] != NONE).map(|entry| {
            let node = self
                .nodes
                .as_ref()
                .map_or(entry, |nodes| nodes.get(entry).map_or(usize::MAX, |&node| node as usize));
            (self.ids.node(node.into()), entry)
        })
    }

    /// The exact distances. An index that [`entries`](Self::entries) does not give holds 0.
    pub fn distance_column(&self) -> &Column<W::Wide> {
        &self.distances
    }

    #[inline]
    fn entry(&self, node: impl Into<I::Node>) -> Option<usize> {
        self.entry_at(self.ids.find_node(node.into())?)
    }

    #[inline]
    fn entry_at(&self, node: NodeId) -> Option<usize> {
        let entry = match &self.nodes {
            Some(nodes) => nodes.binary_search(&(node.index() as u32)).ok()?,
            None => node.index(),
        };
        (self.links.get(entry)?[1] != NONE).then_some(entry)
    }

    #[inline]
    fn link(&self, entry: usize) -> Option<(ArcId, NodeId)> {
        let [arc, previous] = self.links[entry];
        (arc != NONE).then(|| (ArcId::new(arc as usize), NodeId::new(previous as usize)))
    }
}

/// A stored tree whose lists may not agree.
#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
#[serde(bound = "")]
struct Unchecked<W: Number> {
    format_version: FormatVersion,
    nodes: Option<Vec<u32>>,
    links: Vec<[u32; 2]>,
    distances: Column<W::Wide>,
}

#[cfg(feature = "serde")]
impl<W: Number, I: Default> TryFrom<Unchecked<W>> for PathTree<W, I> {
    type Error = &'static str;

    fn try_from(stored: Unchecked<W>) -> Result<Self, Self::Error> {
        let Unchecked { format_version, nodes, links, distances } = stored;
        let fits = |nodes: &Vec<u32>| nodes.len() == links.len() && nodes.is_sorted();
        if distances.len() != links.len() || !nodes.as_ref().is_none_or(fits) {
            return Err("a tree needs one link and one distance for each node, in order");
        }
        Ok(Self { format_version, nodes, links, distances, ids: I::default() })
    }
}
