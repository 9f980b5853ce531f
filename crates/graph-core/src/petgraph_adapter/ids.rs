//! The tables between positions and a petgraph graph's own ids.

use std::fmt::{self, Debug};
use std::sync::{Arc, OnceLock};

use crate::ids::private::Translate;
use crate::{ArcId, Ids, NodeId};

/// Nodes and arcs named by a petgraph graph's own ids. It borrows nothing, so the graph can be
/// changed while an answer is held, and clones share one table.
pub struct GraphIds<N, E>(Arc<Tables<N, E>>);

impl<N, E> Clone for GraphIds<N, E> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }

    fn clone_from(&mut self, other: &Self) {
        if !Arc::ptr_eq(&self.0, &other.0) {
            *self = other.clone();
        }
    }
}

struct Tables<N, E> {
    nodes: Table<N>,
    arcs: Table<E>,
    /// Further ids of arcs, and what each stands for.
    aliases: (Table<E>, Vec<Alias>),
}

/// The arc that a further id names.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Alias {
    pub(crate) arc: ArcId,
    /// Whether it names the arc from its head.
    pub(crate) is_reversed: bool,
}

impl<N: Copy + Ord, E: Copy + Ord> GraphIds<N, E> {
    #[inline(always)]
    pub(crate) fn new(nodes: Vec<N>, arcs: Vec<E>, aliases: Vec<(E, Alias)>) -> Self {
        let (names, meanings) = aliases.into_iter().unzip();
        let aliases = (Table::new(names), meanings);
        Self(Arc::new(Tables { nodes: Table::new(nodes), arcs: Table::new(arcs), aliases }))
    }

    fn alias(&self, id: E) -> Option<Alias> {
        let (names, meanings) = &self.0.aliases;
        names.find(id).map(|at| meanings[at])
    }
}

/// So few are quicker to look through than to sort.
const FEW_KEYS: usize = 16;

pub(super) struct Table<K> {
    keys: Vec<K>,
    /// Positions in key order, made at the first look-up; `None` if `keys` is in order already.
    sorted: OnceLock<Option<Vec<u32>>>,
}

impl<K: Copy + Ord> Table<K> {
    pub(super) fn new(keys: Vec<K>) -> Self {
        Self { keys, sorted: OnceLock::new() }
    }

    pub(super) fn find(&self, key: K) -> Option<usize> {
        if self.keys.len() <= FEW_KEYS {
            return self.keys.iter().position(|&known| known == key);
        }
        let sorted = self.sorted.get_or_init(|| {
            (!self.keys.is_sorted()).then(|| {
                let mut order: Vec<u32> = (0..self.keys.len() as u32).collect();
                order.sort_unstable_by_key(|&position| self.keys[position as usize]);
                order
            })
        });
        let Some(order) = sorted else { return self.keys.binary_search(&key).ok() };
        let rank = order.binary_search_by_key(&key, |&position| self.keys[position as usize]);
        rank.ok().map(|rank| order[rank] as usize)
    }
}

impl<N, E> Debug for GraphIds<N, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GraphIds").finish_non_exhaustive()
    }
}

impl<N: PartialEq, E: PartialEq> PartialEq for GraphIds<N, E> {
    fn eq(&self, other: &Self) -> bool {
        self.0.nodes.keys == other.0.nodes.keys && self.0.arcs.keys == other.0.arcs.keys
    }
}

impl<N: Copy + Ord + Debug, E: Copy + Ord + Debug> Ids for GraphIds<N, E> {
    type Node = N;
    type Arc = E;
}

impl<N: Copy + Ord, E: Copy + Ord> Translate<N, E> for GraphIds<N, E> {
    fn node(&self, node: NodeId) -> N {
        self.0.nodes.keys[node.index()]
    }

    fn arc(&self, arc: ArcId) -> E {
        self.0.arcs.keys[arc.index()]
    }

    fn find_node(&self, node: N) -> Option<NodeId> {
        self.0.nodes.find(node).map(NodeId::new)
    }

    fn find_arc(&self, arc: E) -> Option<ArcId> {
        self.0.arcs.find(arc).map(ArcId::new).or_else(|| Some(self.alias(arc)?.arc))
    }

    fn is_reversed(&self, arc: E) -> bool {
        self.alias(arc).is_some_and(|alias| alias.is_reversed)
    }
}
