//! The basis, the shortlist of arcs, and pivoting on it.

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::basis::{
    Basis, Branch, Entering, Pivot, Step, no_limit, reduced,
};
use arcwise_graph_core::machinery::{Overflow, Watch};

use super::model::Instance;
use super::survey::Survey;
use crate::scan::Scanner;
use crate::table::Slot;
use crate::unit::ApproxWord;

/// A tree with fewer nodes is quick to walk in any order.
const CACHED_NODES: usize = 4096;

/// What an arc stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// From a row to a column.
    Route(Slot),
    /// From this row to the root.
    Unused(u32),
    /// From the root to this column.
    Unmet(u32),
    /// From the column of this transshipment point to its row.
    Through(u32),
    /// From this node to the root, at a prohibitive cost. It holds a node that has no other way
    /// into a strongly feasible tree, and never carries anything in the end.
    Excess(u32),
}

/// Why pivoting ended before the optimum.
pub(super) enum Halt {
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
struct Move<L> {
    from: u32,
    to: u32,
    cost: L,
}

/// A node, and the arc above it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Limb<A> {
    pub(super) node: usize,
    pub(super) parent: usize,
    pub(super) size: usize,
    pub(super) step: Step,
    pub(super) flow: A,
}

/// A copy of the basis in the model's own node numbers.
pub(super) struct Tree<L, A> {
    /// In preorder, without the root.
    pub(super) limbs: Vec<Limb<A>>,
    /// By node: a row's price, the negative of a column's, and 0 for the root.
    pub(super) potentials: Vec<L>,
}

/// Costs are in the lane `L` and amounts in `A`. The first arcs are the dummy cell of each node, in order of node.
#[derive(Clone, Debug, Default)]
pub(super) struct Engine<L, A> {
    basis: Basis<L, A>,
    /// The number that the basis knows each node by.
    names: Vec<u32>,
    moves: Vec<Move<L>>,
    roles: Vec<Role>,
    full: Vec<bool>,
    /// Empty if no arc has a capacity.
    capacities: Vec<A>,
    has_limits: bool,
    /// Where the search for an entering arc goes on.
    cursor: usize,
    /// Whether the first plan needs only local repairs, where any arc that gains will do.
    pub(super) is_near_optimum: bool,
    pub(super) scanner: Scanner,
    pub(super) survey: Option<Survey>,
    pub(super) pivots: u64,
}

impl<L: ApproxWord, A: ApproxWord> Engine<L, A> {
    /// Starts over with the arcs that are not routes.
    pub(super) fn reset(&mut self, instance: &Instance<'_, L, A>) {
        let (rows, root) = (instance.rows, instance.root);
        self.basis.clear(root);
        self.names.clear();
        self.names.extend(0..=root as u32);
        self.moves.clear();
        self.roles.clear();
        self.full.clear();
        self.capacities.clear();
        (self.survey, self.is_near_optimum) = (None, false);
        (self.has_limits, self.cursor, self.pivots) = (instance.has_limits(), 0, 0);
        for row in 0..rows {
            self.push(Role::Unused(row as u32), row, root, L::ZERO, None);
        }
        for column in 0..root - rows {
            let cost = instance.unmet_cost(column);
            self.push(Role::Unmet(column as u32), root, rows + column, cost, None);
        }
        for (point, &(row, column)) in instance.model.points.iter().enumerate() {
            self.push(Role::Through(point as u32), rows + column, row, L::ZERO, None);
            // Goods may be neither dumped nor conjured at a point.
            for node in [row, rows + column] {
                self.capacities[node] = instance.masses[node];
                if instance.masses[node] == A::ZERO {
                    self.moves[node] = Move { from: 0, to: 0, cost: L::ZERO };
                }
            }
        }
    }

    #[inline]
    pub(super) fn push(
        &mut self,
        role: Role,
        tail: usize,
        head: usize,
        cost: L,
        capacity: Option<A>,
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
    pub(super) fn admit(&mut self, instance: &Instance<'_, L, A>, slot: Slot, cost: L) -> usize {
        let (row, column) = (slot.row as usize, instance.head(slot));
        self.push(Role::Route(slot), row, column, cost, instance.capacity(slot))
    }

    pub(super) fn len(&self) -> usize {
        self.moves.len()
    }

    #[inline]
    pub(super) fn role(&self, arc: usize) -> Role {
        self.roles[arc]
    }

    /// The slot of an arc that is a route.
    #[inline]
    pub(super) fn route(&self, arc: usize) -> Option<Slot> {
        if let Role::Route(slot) = self.roles[arc] { Some(slot) } else { None }
    }

    #[inline]
    pub(super) fn is_full(&self, arc: usize) -> bool {
        self.full[arc]
    }

    #[inline]
    pub(super) fn capacity(&self, arc: usize) -> A {
        self.capacities.get(arc).copied().unwrap_or_else(no_limit)
    }

    /// The cost of a step along an arc.
    pub(super) fn cost(&self, step: Step) -> L {
        let cost = self.moves[step.arc()].cost;
        if step.is_forward() == self.full[step.arc()] { -cost } else { cost }
    }

    /// The nodes between which an arc's flow can change: tail and head, or the reverse if full.
    pub(super) fn ends(&self, instance: &Instance<'_, L, A>, arc: usize) -> (usize, usize) {
        let (tail, head) = match self.roles[arc] {
            Role::Route(slot) => (slot.row as usize, instance.head(slot)),
            Role::Unused(node) | Role::Excess(node) => (node as usize, instance.root),
            Role::Unmet(column) => (instance.root, instance.rows + column as usize),
            Role::Through(point) => {
                let (row, column) = instance.model.points[point as usize];
                (instance.rows + column, row)
            }
        };
        if self.full[arc] { (head, tail) } else { (tail, head) }
    }

    /// Turns an empty arc into a full one, or the reverse.
    #[inline]
    pub(super) fn flip(&mut self, arc: usize) {
        let Move { from, to, cost } = self.moves[arc];
        self.moves[arc] = Move { from: to, to: from, cost: -cost };
        self.full[arc] = !self.full[arc];
    }

    /// Makes the tree from limbs that come after their parents'. Their arcs are not marked full.
    pub(super) fn plant(&mut self, limbs: &[Limb<A>]) {
        let mut renamed = std::mem::take(&mut self.names);
        if !renamed.is_sorted() {
            let mut nodes = vec![0; renamed.len()];
            (0..).zip(&renamed).for_each(|(node, &name)| nodes[name as usize] = node);
            self.rename(&nodes, &mut renamed);
        }
        self.names = renamed;
        self.basis.clear(limbs.len());
        for &Limb { node, parent, step, flow, .. } in limbs.iter().rev() {
            let room = self.capacity(step.arc()) - flow;
            let (up, down) = if step.is_forward() { (room, flow) } else { (flow, room) };
            debug_assert!(up > A::ZERO && down >= A::ZERO, "the tree is strongly feasible");
            self.basis.attach(node, parent, Branch { step, cost: self.cost(step), up, down });
        }
        self.basis.finish();
    }

    fn rename(&mut self, new: &[u32], names: &mut [u32]) {
        for Move { from, to, .. } in &mut self.moves {
            (*from, *to) = (new[*from as usize], new[*to as usize]);
        }
        names.iter_mut().for_each(|name| *name = new[*name as usize]);
    }

    /// Puts each subtree in one stretch of memory.
    fn renumber(&mut self) {
        let (mut new, mut names) = (Vec::new(), std::mem::take(&mut self.names));
        self.basis.renumber(&mut new);
        self.rename(&new, &mut names);
        self.names = names;
    }

    pub(super) fn potentials(&self) -> Vec<L> {
        self.names.iter().map(|&name| self.basis.potential(name as usize)).collect()
    }

    pub(super) fn tree(&self) -> Tree<L, A> {
        let mut nodes = vec![0; self.names.len()];
        self.names.iter().enumerate().for_each(|(node, &name)| nodes[name as usize] = node);
        let mut limbs = Vec::with_capacity(nodes.len());
        limbs.extend(self.basis.subtree(self.basis.root()).skip(1).map(|name| {
            let branch = self.basis.branch(name);
            let (node, parent) = (nodes[name], nodes[self.basis.parent(name)]);
            Limb {
                node,
                parent,
                size: self.basis.size(name),
                step: branch.step,
                flow: branch.flow(),
            }
        }));
        Tree { limbs, potentials: self.potentials() }
    }

    pub(super) fn full_arcs(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.capacities.len()).filter(|&arc| self.full[arc])
    }

    /// The arcs that are in the tree or full, with their flows.
    pub(super) fn flows<'s>(
        &'s self,
        tree: &'s Tree<L, A>,
    ) -> impl Iterator<Item = (usize, A)> + 's {
        let full = self.full_arcs().map(|arc| (arc, self.capacities[arc]));
        tree.limbs.iter().map(|limb| (limb.step.arc(), limb.flow)).chain(full)
    }

    /// The total of unmet demand.
    pub(super) fn unmet(&self, instance: &Instance<'_, L, A>, tree: &Tree<L, A>) -> A {
        let unmet =
            self.flows(tree).filter(|(arc, _)| (instance.rows..instance.root).contains(arc));
        unmet.fold(A::ZERO, |sum, (_, flow)| sum + flow)
    }

    /// The reduced cost of the change that an arc allows.
    #[inline]
    pub(super) fn reduced(&self, arc: usize) -> L {
        let (Move { from, to, cost }, potentials) = (self.moves[arc], self.basis.potentials());
        reduced(cost, potentials[from as usize], potentials[to as usize])
    }

    /// The empty routes outside `tree`, of which the first `count` have the least reduced costs.
    pub(super) fn idle_routes(&self, tree: &Tree<L, A>, count: usize) -> Vec<usize> {
        let mut idle = vec![true; self.len()];
        self.flows(tree).for_each(|(arc, _)| idle[arc] = false);
        let is_idle = |&arc: &usize| idle[arc] && matches!(self.roles[arc], Role::Route(_));
        let mut arcs: Vec<_> =
            (0..self.len()).filter(is_idle).map(|arc| (self.reduced(arc), arc)).collect();
        if count < arcs.len() {
            arcs.select_nth_unstable(count);
        }
        arcs.into_iter().map(|(_, arc)| arc).collect()
    }

    /// Drops all but `count` of the empty routes outside the tree, and keeps the tree as it is.
    pub(super) fn prune(&mut self, count: usize) {
        let mut tree = self.tree();
        let mut stays = vec![true; self.len()];
        self.idle_routes(&tree, count).iter().skip(count).for_each(|&arc| stays[arc] = false);
        let ranks = stays
            .iter()
            .scan(0, |next, &stays| Some(std::mem::replace(next, *next + usize::from(stays))));
        let ranks: Vec<usize> = ranks.collect();
        for limb in &mut tree.limbs {
            limb.step = Step::along(ranks[limb.step.arc()], limb.step.is_forward());
        }
        retain(&mut self.moves, &stays);
        retain(&mut self.roles, &stays);
        retain(&mut self.full, &stays);
        retain(&mut self.capacities, &stays);
        self.cursor = 0;
        self.plant(&tree.limbs);
    }

    /// The best arc of the first block that has one with a negative reduced cost.
    #[inline]
    pub(super) fn search(&mut self, block: usize) -> Option<usize> {
        let potentials = self.basis.potentials();
        let mut unseen = self.moves.len();
        while unseen > 0 {
            let first = self.cursor;
            let end = self.moves.len().min(first + block);
            let (mut least, mut best) = (L::ZERO, 0);
            for (at, arc) in self.moves[first..end].iter().enumerate() {
                let cost =
                    reduced(arc.cost, potentials[arc.from as usize], potentials[arc.to as usize]);
                best = std::hint::select_unpredictable(cost < least, at, best);
                least = least.min(cost);
            }
            self.cursor = if end == self.moves.len() { 0 } else { end };
            if least < L::ZERO {
                return Some(first + best);
            }
            unseen = unseen.saturating_sub(end - first);
        }
        None
    }

    /// Brings in an arc, and returns the one that leaves.
    #[inline]
    pub(super) fn pivot(&mut self, arc: usize) -> Result<usize, Halt> {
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
    pub(super) fn block(&self) -> usize {
        let root = self.moves.len().isqrt();
        (if self.is_near_optimum { root / 3 } else { 2 * root }).max(16)
    }

    /// Pivots until no arc of the shortlist gains.
    pub(super) fn settle(&mut self, watch: &mut Watch<'_>) -> Result<(), Halt> {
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
