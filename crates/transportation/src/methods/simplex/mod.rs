//! The transportation simplex (Dantzig, 1951), on a shortlist of cells as in Gottschlich and
//! Schuhmacher, "The Shortlist Method for Fast Computation of the Earth Mover's Distance" (2014).
//!
//! The basis is a tree over the rows, the columns and a root, which is both the dummy column that
//! takes unused supply and the dummy row that covers unmet demand. Only the shortlist is held as
//! arcs. We depart from the paper in letting it grow: when no arc on it gains, a pass over the
//! table adds the cells that do.
//!
//! Invariant: the tree is strongly feasible, so no choice of entering arcs can cycle. A pivot costs
//! its cycle plus the smaller side of its cut, and a pass one vector scan for each row.
//!
//! - `model`: the problem, and its numbers in 64-bit words.
//! - `pricing`, `pricing_cache`: the passes over the table, and Dantzig's rule.
//! - `exact`: the true flows and potentials of a basis.
//! - `refinement`: from the optimum of rounded numbers to that of the true ones.
//! - `correction`: the hubs that let float masses balance.
//! - `plan`: the answer.
//! - `dense`: the whole method again for small tables, without a shortlist.

mod correction;
pub(crate) mod dense;
pub(crate) mod exact;
pub(crate) mod model;
pub(crate) mod plan;
pub(crate) mod pricing;
mod pricing_cache;
pub(crate) mod refinement;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::basis::{
    Basis, Branch, Entering, Pivot, Step, no_limit, reduced,
};
use arcwise_graph_core::machinery::{Exact, Overflow, Watch};

use super::table::Slot;
use super::table::scan::Scanner;
use model::Instance;
use pricing_cache::PricingCache;

/// A tree with fewer nodes is quick to walk in any order.
const CACHED_NODES: usize = 4096;

/// What an arc stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// From a row to a column.
    Route(Slot),
    /// From this row to the root.
    Unused(u32),
    /// For this column, from the root to this node, which is the column or a hub before it.
    Unmet(u32, u32),
    /// From the column of this transshipment point to its row.
    Through(u32),
    /// This one of the free arcs from hubs, which correct the rounding of float masses.
    Correction(u32),
    /// An artificial arc from this node to the root, at the cost M. It holds a node that has no
    /// other way into a strongly feasible tree, and never carries anything in the end.
    Excess(u32),
    /// An artificial arc from the root to this node, at the cost 2M.
    Deficit(u32),
}

impl Role {
    pub(crate) fn is_artificial(self) -> bool {
        matches!(self, Self::Excess(_) | Self::Deficit(_))
    }
}

/// Why pivoting ended before the optimum.
pub(crate) enum Halt {
    Stopped(Stopped),
    /// This route is on a cycle of negative cost with no limit.
    Loop(Slot),
    Overflow(Overflow),
}

impl From<Stopped> for Halt {
    fn from(stopped: Stopped) -> Self {
        Self::Stopped(stopped)
    }
}

/// The way in which an arc's flow can change: forward, unless it is full. Pricing then needs no
/// state, since an arc of the tree has a reduced cost of 0 either way.
#[derive(Clone, Copy, Debug)]
struct Move {
    from: u32,
    to: u32,
    cost: i64,
}

/// A node, and the arc above it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TreeArc {
    pub(crate) node: usize,
    pub(crate) parent: usize,
    pub(crate) step: Step,
    pub(crate) flow: i64,
    /// How much more it can carry.
    pub(crate) room: i64,
}

/// The first arcs are the dummy cell of each row and column, in order of node.
#[derive(Clone, Debug, Default)]
pub(crate) struct Simplex {
    basis: Basis<i64, i64>,
    /// The number that the basis knows each node by.
    names: Vec<u32>,
    /// The supply of each hub. Hubs are numbered after the root.
    hubs: Vec<Exact>,
    /// The tail, head and capacity of each [`Role::Correction`].
    corrections: Vec<([usize; 2], Exact)>,
    moves: Vec<Move>,
    roles: Vec<Role>,
    full: Vec<bool>,
    /// Empty if no arc has a capacity.
    capacities: Vec<i64>,
    has_limits: bool,
    /// The capacity of each dummy cell; empty if there is no transshipment point.
    dummy_limits: Vec<Option<Exact>>,
    /// Where the search for an entering arc goes on.
    cursor: usize,
    /// The gain up to which an arc stays out. It is 0 unless refinement is to follow.
    tolerance: i64,
    /// Whether every route is on the shortlist, so that no pass is needed.
    pub(crate) has_all_routes: bool,
    /// Whether the first plan needs only local repairs, where any arc that gains will do.
    pub(crate) is_near_optimum: bool,
    pub(crate) scanner: Scanner,
    cache: Option<PricingCache>,
    pub(crate) pivots: u64,
}

impl Simplex {
    /// Starts over with the arcs that are not routes.
    pub(crate) fn reset(&mut self, instance: &Instance<'_>) {
        let (rows, root) = (instance.rows, instance.root);
        self.basis.clear(root);
        self.names.clear();
        self.names.extend(0..=root as u32);
        self.has_all_routes = false;
        self.hubs.clear();
        self.corrections.clear();
        self.dummy_limits.clear();
        self.moves.clear();
        self.roles.clear();
        self.full.clear();
        self.capacities.clear();
        (self.cache, self.is_near_optimum, self.tolerance) = (None, false, 0);
        (self.has_limits, self.cursor, self.pivots) = (instance.has_limits(), 0, 0);
        let arcs = root + instance.table.size().min(4 * root);
        self.moves.reserve(arcs);
        self.roles.reserve(arcs);
        self.full.reserve(arcs);
        for row in 0..rows {
            self.push(Role::Unused(row as u32), row, root, 0, None);
        }
        for column in 0..root - rows {
            let cost = instance.unmet_cost(column);
            self.push(
                Role::Unmet(column as u32, (rows + column) as u32),
                root,
                rows + column,
                cost,
                None,
            );
        }
        for (point, &(row, column)) in instance.model.points.iter().enumerate() {
            self.push(Role::Through(point as u32), rows + column, row, 0, None);
            // Goods may be neither dumped nor conjured at a point.
            self.dummy_limits.resize(root, None);
            for node in [row, rows + column] {
                self.dummy_limits[node] = Some(instance.model.masses.get(node).into());
                self.capacities[node] = instance.masses[node];
                if instance.masses[node] == 0 {
                    self.moves[node] = Move { from: 0, to: 0, cost: 0 };
                }
            }
        }
    }

    #[inline]
    pub(crate) fn push(
        &mut self,
        role: Role,
        tail: usize,
        head: usize,
        cost: i64,
        capacity: Option<i64>,
    ) -> usize {
        self.moves.push(Move { from: self.names[tail], to: self.names[head], cost });
        self.roles.push(role);
        self.full.push(false);
        if self.has_limits {
            self.capacities.push(capacity.unwrap_or_else(no_limit));
        }
        self.moves.len() - 1
    }

    /// Adds a route that is not on the shortlist.
    #[inline]
    pub(crate) fn admit(&mut self, instance: &Instance<'_>, slot: Slot, cost: i64) -> usize {
        let (row, column) = (slot.row as usize, instance.head(slot));
        self.push(Role::Route(slot), row, column, cost, instance.capacity(slot))
    }

    pub(crate) fn len(&self) -> usize {
        self.moves.len()
    }

    #[inline]
    pub(crate) fn role(&self, arc: usize) -> Role {
        self.roles[arc]
    }

    /// The slot of an arc that is a route.
    #[inline]
    pub(crate) fn route(&self, arc: usize) -> Option<Slot> {
        if let Role::Route(slot) = self.roles[arc] { Some(slot) } else { None }
    }

    /// The rows, the columns, the root and the hubs.
    pub(crate) fn node_count(&self) -> usize {
        self.names.len()
    }

    #[inline]
    pub(crate) fn is_full(&self, arc: usize) -> bool {
        self.full[arc]
    }

    #[inline]
    pub(crate) fn capacity(&self, arc: usize) -> i64 {
        self.capacities.get(arc).copied().unwrap_or_else(no_limit)
    }

    /// The cost of a step along an arc.
    fn cost(&self, step: Step) -> i64 {
        let cost = self.moves[step.arc()].cost;
        if step.is_forward() == self.full[step.arc()] { -cost } else { cost }
    }

    /// The nodes between which an arc's flow can change: tail and head, or the reverse if full.
    #[inline]
    pub(crate) fn ends(&self, instance: &Instance<'_>, arc: usize) -> (usize, usize) {
        let (tail, head) = match self.roles[arc] {
            Role::Route(slot) => (slot.row as usize, instance.head(slot)),
            Role::Unused(node) | Role::Excess(node) => (node as usize, instance.root),
            Role::Unmet(_, node) | Role::Deficit(node) => (instance.root, node as usize),
            Role::Correction(at) => self.corrections[at as usize].0.into(),
            Role::Through(point) => {
                let (row, column) = instance.model.points[point as usize];
                (instance.rows + column, row)
            }
        };
        if self.full[arc] { (head, tail) } else { (tail, head) }
    }

    /// Turns an empty arc into a full one, or the reverse.
    #[inline]
    pub(crate) fn flip(&mut self, arc: usize) {
        let Move { from, to, cost } = self.moves[arc];
        self.moves[arc] = Move { from: to, to: from, cost: -cost };
        self.full[arc] = !self.full[arc];
    }

    /// Makes the tree from arcs that come after their parents' and are not marked full.
    pub(crate) fn set_tree(&mut self, tree: &[TreeArc]) {
        // The basis wants its root last, after the hubs.
        let root = tree.len() - self.hubs.len();
        let name =
            |node: usize| if node == root { tree.len() } else { node - usize::from(node > root) };
        if !(self.names.is_sorted() && self.hubs.is_empty()) {
            let mut new = vec![0; self.names.len()];
            self.names
                .iter()
                .enumerate()
                .for_each(|(node, &old)| new[old as usize] = name(node) as u32);
            self.rename(&new);
        }
        self.basis.clear(tree.len());
        for &TreeArc { node, parent, step, flow, room } in tree.iter().rev() {
            let (up, down) = if step.is_forward() { (room, flow) } else { (flow, room) };
            debug_assert!(up > 0 && down >= 0, "the tree is strongly feasible");
            self.basis.attach(
                name(node),
                name(parent),
                Branch { step, cost: self.cost(step), up, down },
            );
        }
        self.basis.finish();
    }

    fn rename(&mut self, new: &[u32]) {
        for Move { from, to, .. } in &mut self.moves {
            (*from, *to) = (new[*from as usize], new[*to as usize]);
        }
        self.names.iter_mut().for_each(|name| *name = new[*name as usize]);
    }

    /// Puts each subtree in one stretch of memory.
    fn renumber(&mut self) {
        let mut new = Vec::new();
        self.basis.renumber(&mut new);
        self.rename(&new);
    }

    /// By node: a row's price, the negative of a column's, and 0 for the root.
    pub(crate) fn potentials(&self) -> Vec<i64> {
        self.names.iter().map(|&name| self.basis.potential(name as usize)).collect()
    }

    /// The arc above each node but the root, in preorder.
    pub(crate) fn tree(&self) -> Vec<TreeArc> {
        let mut nodes = vec![0; self.names.len()];
        self.names.iter().enumerate().for_each(|(node, &name)| nodes[name as usize] = node);
        let mut tree = Vec::with_capacity(nodes.len());
        tree.extend(self.basis.subtree(self.basis.root()).skip(1).map(|name| {
            let Branch { step, up, down, .. } = self.basis.branch(name);
            let (flow, room) = if step.is_forward() { (down, up) } else { (up, down) };
            TreeArc { node: nodes[name], parent: nodes[self.basis.parent(name)], step, flow, room }
        }));
        tree
    }

    pub(crate) fn full_arcs(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.capacities.len()).filter(|&arc| self.full[arc])
    }

    /// The arcs of the tree, then those that are full.
    pub(crate) fn used_arcs<'s>(&'s self, tree: &'s [TreeArc]) -> impl Iterator<Item = usize> + 's {
        tree.iter().map(|link| link.step.arc()).chain(self.full_arcs())
    }

    /// The reduced cost of the change that an arc allows.
    #[inline]
    pub(crate) fn reduced(&self, arc: usize) -> i64 {
        let (Move { from, to, cost }, potentials) = (self.moves[arc], self.basis.potentials());
        reduced(cost, potentials[from as usize], potentials[to as usize])
    }

    /// The empty routes and artificial arcs outside `tree`, of which the first `count` have the
    /// least reduced costs.
    pub(crate) fn idle_arcs(&self, tree: &[TreeArc], count: usize) -> Vec<usize> {
        let mut idle = vec![true; self.len()];
        self.used_arcs(tree).for_each(|arc| idle[arc] = false);
        let is_idle = |&arc: &usize| {
            idle[arc] && (self.route(arc).is_some() || self.role(arc).is_artificial())
        };
        let mut arcs: Vec<_> =
            (0..self.len()).filter(is_idle).map(|arc| (self.reduced(arc), arc)).collect();
        if count < arcs.len() {
            arcs.select_nth_unstable(count);
        }
        arcs.into_iter().map(|(_, arc)| arc).collect()
    }

    /// Drops all but `count` of the idle arcs, and keeps the tree as it is.
    pub(crate) fn prune(&mut self, count: usize) {
        let mut tree = self.tree();
        let mut stays = vec![true; self.len()];
        self.idle_arcs(&tree, count).iter().skip(count).for_each(|&arc| stays[arc] = false);
        let ranks = stays
            .iter()
            .scan(0, |next, &stays| Some(std::mem::replace(next, *next + usize::from(stays))));
        let ranks: Vec<usize> = ranks.collect();
        for link in &mut tree {
            link.step = Step::along(ranks[link.step.arc()], link.step.is_forward());
        }
        retain(&mut self.moves, &stays);
        retain(&mut self.roles, &stays);
        retain(&mut self.full, &stays);
        retain(&mut self.capacities, &stays);
        (self.cursor, self.has_all_routes) = (0, false);
        self.set_tree(&tree);
    }

    /// The best arc of the first block that has one with a negative reduced cost.
    #[inline]
    pub(crate) fn search(&mut self, block: usize) -> Option<usize> {
        let potentials = self.basis.potentials();
        let mut unseen = self.moves.len();
        while unseen > 0 {
            let first = self.cursor;
            let end = self.moves.len().min(first + block);
            let (mut least, mut best) = (0, 0);
            for (at, arc) in self.moves[first..end].iter().enumerate() {
                let cost =
                    reduced(arc.cost, potentials[arc.from as usize], potentials[arc.to as usize]);
                best = std::hint::select_unpredictable(cost < least, at, best);
                least = least.min(cost);
            }
            self.cursor = if end == self.moves.len() { 0 } else { end };
            if least < -self.tolerance {
                return Some(first + best);
            }
            unseen = unseen.saturating_sub(end - first);
        }
        None
    }

    /// Brings in an arc, and returns the one that leaves.
    #[inline]
    pub(crate) fn pivot(&mut self, arc: usize) -> Result<usize, Halt> {
        let Move { from, to, cost } = self.moves[arc];
        let was_full = self.has_limits && self.full[arc];
        let entering = Entering { from, to, step: Step::along(arc, !was_full), cost };
        self.pivots += 1;
        match self.basis.pivot(entering, self.capacity(arc)) {
            Pivot::Replaced(leaving) => {
                if was_full {
                    self.flip(arc);
                }
                if !leaving.step.is_forward() {
                    self.flip(leaving.step.arc());
                }
                Ok(leaving.step.arc())
            }
            Pivot::Flipped => {
                self.flip(arc);
                Ok(arc)
            }
            Pivot::Unbounded => {
                let mut arcs = self.basis.unbounded_path().map(Step::arc).chain([arc]);
                let route = |arc| self.route(arc);
                Err(Halt::Loop(arcs.find_map(route).unwrap_or_default()))
            }
        }
    }

    /// The arcs that one search looks at before it settles for the best.
    pub(crate) fn block(&self) -> usize {
        let root = self.moves.len().isqrt();
        (if self.is_near_optimum { root / 3 } else { 2 * root }).max(16)
    }

    /// Pivots until no arc of the shortlist gains.
    pub(crate) fn optimize_shortlist(&mut self, watch: &mut Watch<'_>) -> Result<(), Halt> {
        let patience = if self.names.len() < CACHED_NODES { usize::MAX } else { 64 * self.len() };
        let (block, mut since_renumbering) = (self.block(), 0);
        while let Some(arc) = self.search(block) {
            self.pivot(arc)?;
            let work = self.basis.take_work();
            since_renumbering += work;
            if since_renumbering > patience {
                self.renumber();
                since_renumbering = 0;
            }
            watch.tick(block + work)?;
        }
        Ok(())
    }
}

fn retain<T>(values: &mut Vec<T>, stays: &[bool]) {
    let mut stays = stays.iter();
    values.retain(|_| stays.next() == Some(&true));
}
