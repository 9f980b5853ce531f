//! Turns any sequence of cells into a first basis.
//!
//! Each cell takes all that it can, which exhausts its row, its column or its capacity. So the
//! cells that are used and not full form a forest, with at most one node in each tree that has
//! something left. Those trees hang from the root by that node's dummy cell, and the others by a
//! cell with nothing in it that points toward the root, which makes the basis strongly feasible.

use arcwise_graph_core::machinery::Csr;
use arcwise_graph_core::machinery::basis::Step;

use crate::methods::simplex::model::Instance;
use crate::methods::simplex::{Role, Simplex, TreeArc};
use crate::methods::table::Slot;

pub(super) struct BasisBuilder<'a> {
    simplex: &'a mut Simplex,
    instance: &'a Instance<'a>,
    left: Vec<i64>,
    /// The arcs that carry something and are not full.
    used: Vec<(usize, i64)>,
    /// The arcs that got nothing.
    empty: Vec<usize>,
}

impl<'a> BasisBuilder<'a> {
    pub(super) fn new(simplex: &'a mut Simplex, instance: &'a Instance<'a>) -> Self {
        simplex.reset(instance);
        let (left, used) = (instance.masses.clone(), Vec::with_capacity(instance.root));
        Self { simplex, instance, left, used, empty: Vec::new() }
    }

    /// What each node has yet to ship or receive.
    pub(super) fn left(&self) -> &[i64] {
        &self.left
    }

    /// Whether a node has anything left to ship or receive.
    pub(super) fn is_open(&self, node: usize) -> bool {
        self.left[node] > 0
    }

    /// Puts a new cell on the shortlist, unless it is forbidden.
    pub(super) fn admit(&mut self, slot: Slot) -> Option<usize> {
        Some(self.simplex.admit(self.instance, slot, self.instance.cost(slot)?))
    }

    /// Admits a new cell and fills it.
    pub(super) fn fill(&mut self, slot: Slot) {
        if let Some(arc) = self.admit(slot) {
            self.load(arc);
        }
    }

    /// Gives an admitted cell all that it can take.
    pub(super) fn load(&mut self, arc: usize) {
        let (row, column) = self.simplex.ends(self.instance, arc);
        let capacity = self.simplex.capacity(arc);
        let amount = self.left[row].min(self.left[column]).min(capacity);
        self.left[row] -= amount;
        self.left[column] -= amount;
        if amount == 0 {
            self.empty.push(arc);
        } else if amount == capacity {
            self.simplex.flip(arc);
        } else {
            self.used.push((arc, amount));
        }
    }

    /// Builds the basis. Trees that nothing else holds hang by a row, tried in the order of
    /// `anchors` and then in their own.
    pub(super) fn finish(self, anchors: impl Iterator<Item = usize>) {
        let Self { simplex, instance, left, used, empty } = self;
        let root = instance.root;
        // Both ends of each used arc, and the column of each empty one.
        let mut keys = Vec::with_capacity(2 * used.len() + empty.len());
        for &(arc, _) in &used {
            let (row, column) = simplex.ends(instance, arc);
            keys.extend([row as u32, column as u32]);
        }
        keys.extend(empty.iter().map(|&arc| simplex.ends(instance, arc).1 as u32));
        let incident = Csr::grouped_by(root, &keys);
        let mut forest = Forest {
            arcs: Vec::with_capacity(root),
            is_placed: vec![false; root],
            incident: &incident,
            keys: &keys,
            used: &used,
        };

        for (node, &left) in left.iter().enumerate().filter(|&(_, &left)| left > 0) {
            let is_row = node < instance.rows;
            if is_row && left == simplex.capacity(node) {
                simplex.flip(node);
            } else {
                forest.hang(node, root, Step::along(node, is_row), left);
            }
        }
        let mut spread = 0;
        // The second round takes the nodes that no dummy cell can hold.
        let rows = anchors.chain(0..instance.rows).map(|row| (row, true));
        for (node, by_dummy) in rows.chain((0..root).map(|node| (node, false))) {
            while let Some(&TreeArc { node: column, .. }) = forest.arcs.get(spread) {
                spread += 1;
                for key in incident.slots(column).map(|slot| incident.arc(slot)) {
                    if let Some(arc) = key.checked_sub(2 * used.len()).map(|at| empty[at]) {
                        let row = simplex.ends(instance, arc).0;
                        forest.hang(row, column, Step::forward(arc), 0);
                    }
                }
            }
            if forest.is_placed[node] {
                continue;
            }
            if !by_dummy {
                let (role, cost) = (Role::Excess(node as u32), instance.prohibitive);
                let arc = simplex.push(role, node, root, cost, None);
                forest.hang(node, root, Step::forward(arc), 0);
            } else if !simplex.is_full(node) && simplex.capacity(node) > 0 {
                forest.hang(node, root, Step::forward(node), 0);
            }
        }
        for link in &mut forest.arcs {
            link.room = simplex.capacity(link.step.arc()) - link.flow;
        }
        simplex.set_tree(&forest.arcs);
    }
}

struct Forest<'a> {
    arcs: Vec<TreeArc>,
    is_placed: Vec<bool>,
    incident: &'a Csr,
    keys: &'a [u32],
    used: &'a [(usize, i64)],
}

impl Forest<'_> {
    /// Places a node with all that used arcs join it to, unless it has a place.
    fn hang(&mut self, node: usize, parent: usize, step: Step, flow: i64) {
        if std::mem::replace(&mut self.is_placed[node], true) {
            return;
        }
        let mut next = self.arcs.len();
        self.arcs.push(TreeArc { node, parent, step, flow, room: 0 });
        while let Some(&TreeArc { node: parent, .. }) = self.arcs.get(next) {
            next += 1;
            for key in self.incident.slots(parent).map(|slot| self.incident.arc(slot)) {
                let Some(&(arc, flow)) = self.used.get(key / 2) else { break };
                let node = self.keys[key ^ 1] as usize;
                if !std::mem::replace(&mut self.is_placed[node], true) {
                    let step = Step::along(arc, node < parent);
                    self.arcs.push(TreeArc { node, parent, step, flow, room: 0 });
                }
            }
        }
    }
}
