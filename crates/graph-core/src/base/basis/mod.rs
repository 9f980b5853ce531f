//! The spanning-tree basis of the network and transportation simplex methods.
//!
//! A [`Basis`] knows only the arcs of its tree; choosing arcs to enter is the caller's job. It sees
//! an arc as two opposite [`Step`]s, each with a cost and with room for more flow.
//!
//! Invariant: a node's potential is its parent's plus the cost of the step up to it. If every step
//! up has room, the tree is strongly feasible, and [`Basis::pivot`] keeps it so, which rules out
//! cycling (Cunningham, "A network simplex method", 1976). A pivot costs the length of its cycle
//! plus the smaller side of its cut. The sizes of subtrees only choose that side, so they need not
//! be exact.

mod edit;
mod pivot;
mod price;
mod ranging;
mod rehang;
mod thread;

pub use pivot::{Entering, Pivot};
pub use price::{Price, reduced};
pub use ranging::Ranging;

use super::Word;
use thread::Thread;

/// The parent of the root.
const NO_NODE: u32 = u32::MAX;

/// An arc and a direction along it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Step(u32);

impl Step {
    /// The step from the tail of `arc`, which is below 2^31, to its head.
    #[inline]
    pub const fn forward(arc: usize) -> Self {
        Self((arc as u32) << 1)
    }

    /// The step along `arc` from its tail if `forward`, and else from its head.
    #[inline]
    pub const fn along(arc: usize, forward: bool) -> Self {
        Self((arc as u32) << 1 | !forward as u32)
    }

    /// The opposite step.
    #[inline]
    #[must_use]
    pub const fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }

    /// The arc.
    #[inline]
    pub const fn arc(self) -> usize {
        (self.0 >> 1) as usize
    }

    /// Whether it goes from tail to head.
    #[inline]
    pub const fn is_forward(self) -> bool {
        self.0 & 1 == 0
    }
}

/// The capacity that stands for no limit. It is safe while flows and true capacities stay below a
/// quarter of `A::MAX`.
#[inline]
pub fn no_limit<A: Word>() -> A {
    A::MAX - (A::MAX >> 2)
}

/// Whether `room` is what is left of [`no_limit`].
#[inline]
pub fn is_unlimited<A: Word>(room: A) -> bool {
    room > A::MAX >> 1
}

/// The arc between a node and its parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Branch<C, A> {
    /// The step from the node to its parent.
    pub step: Step,
    /// The cost of that step: the arc's cost, negated if it goes backward.
    pub cost: C,
    /// How much more can go from the node to its parent.
    pub up: A,
    /// How much more can go from the parent to the node.
    pub down: A,
}

impl<C, A: Copy> Branch<C, A> {
    /// The flow on the arc, above its lower bound.
    #[inline]
    pub fn flow(&self) -> A {
        if self.step.is_forward() { self.down } else { self.up }
    }
}

/// How much more can go over the arc above a node, either way.
#[derive(Clone, Copy, Debug, Default)]
struct Rooms<A> {
    up: A,
    down: A,
}

/// A list with room for every node, so that filling it checks no capacity.
#[derive(Clone, Debug, Default)]
struct Path {
    nodes: Vec<u32>,
    len: usize,
}

impl std::ops::Deref for Path {
    type Target = [u32];

    #[inline]
    fn deref(&self) -> &[u32] {
        &self.nodes[..self.len]
    }
}

/// A rooted spanning tree with flows of type `A` and potentials of type `C`.
#[derive(Clone, Debug, Default)]
pub struct Basis<C, A> {
    root: u32,
    parents: Vec<u32>,
    rooms: Vec<Rooms<A>>,
    steps: Vec<Step>,
    /// The nodes in each subtree. [`Basis::try_degenerate_pivot`] leaves them as estimates.
    sizes: Vec<i32>,
    /// The nodes that have moved without a change to the sizes.
    uncounted: i32,
    /// Tells when a climb last passed each node, and after how many steps.
    stamps: Vec<u32>,
    /// Above every stamp.
    clock: u32,
    potentials: Vec<C>,
    thread: Thread,
    /// The nodes in the order of attachment, and later the two sides of a pivot's cycle.
    paths: [Path; 2],
    work: usize,
}

impl<C: Price, A: Word> Basis<C, A> {
    /// Starts a tree over the nodes `0..node_count` and a root numbered `node_count`.
    pub fn clear(&mut self, node_count: usize) {
        self.root = node_count as u32;
        refill(&mut self.parents, NO_NODE, node_count + 1);
        refill(&mut self.rooms, Rooms::default(), node_count + 1);
        refill(&mut self.stamps, 0, node_count + 1);
        refill(&mut self.sizes, 1, node_count + 1);
        (self.clock, self.uncounted, self.work) = (1, 0, 0);
        refill(&mut self.steps, Step::default(), node_count + 1);
        refill(&mut self.potentials, C::ZERO, node_count + 1);
        self.thread.clear(node_count + 1);
        for path in &mut self.paths {
            path.nodes.resize(node_count + 1, 0);
            path.len = 0;
        }
    }

    /// Hangs `node` under `parent`. All children of `node` have been attached, and `parent` not.
    #[inline]
    pub fn attach(&mut self, node: usize, parent: usize, branch: Branch<C, A>) {
        debug_assert_eq!(self.parents[parent], NO_NODE);
        self.parents[node] = parent as u32;
        self.rooms[node] = Rooms { up: branch.up, down: branch.down };
        self.sizes[parent] += self.sizes[node];
        self.steps[node] = branch.step;
        self.potentials[node] = branch.cost;
        self.thread.append_subtree(node as u32, parent as u32);
        let order = &mut self.paths[0];
        order.nodes[order.len] = node as u32;
        order.len += 1;
    }

    /// Completes the tree once every node is attached.
    pub fn finish(&mut self) {
        debug_assert_eq!(self.size(self.root()), self.parents.len());
        for &node in self.paths[0].iter().rev() {
            let above = self.potentials[self.parents[node as usize] as usize];
            self.potentials[node as usize] = self.potentials[node as usize].wrapping_add(above);
        }
        self.thread.close(self.root);
    }

    /// The root.
    #[inline]
    pub fn root(&self) -> usize {
        self.root as usize
    }

    /// The parent of a node other than the root.
    #[inline]
    pub fn parent(&self, node: usize) -> usize {
        self.parents[node] as usize
    }

    /// The number of nodes in the subtree of `node`, itself included. After
    /// [`try_degenerate_pivot`](Self::try_degenerate_pivot) it is an estimate, until the tree is
    /// renumbered.
    #[inline]
    pub fn size(&self, node: usize) -> usize {
        self.sizes[node].max(1) as usize
    }

    /// The arc above a node other than the root.
    #[inline]
    pub fn branch(&self, node: usize) -> Branch<C, A> {
        let (parent, Rooms { up, down }) = (self.parents[node], self.rooms[node]);
        let cost = self.potentials[node].wrapping_sub(self.potentials[parent as usize]);
        Branch { step: self.steps[node], cost, up, down }
    }

    /// The potentials by node, all off by one amount and wrapped around. Only their differences
    /// have meaning: see [`reduced`].
    #[inline]
    pub fn potentials(&self) -> &[C] {
        &self.potentials
    }

    /// The potential of a node, where the root's is 0.
    #[inline]
    pub fn potential(&self, node: usize) -> C {
        self.potentials[node].wrapping_sub(self.potentials[self.root()])
    }

    /// `node` and all below it, parents before children.
    pub fn subtree(&self, node: usize) -> impl Iterator<Item = usize> + '_ {
        self.thread.stretch(node, self.thread.last[node] as usize)
    }

    /// Visits the subtree of `node`, or all other nodes if those are fewer. Returns whether it was
    /// the subtree.
    #[inline]
    pub fn visit_smaller_side(&self, node: usize, visit: impl FnMut(usize)) -> bool {
        let (first, last, is_subtree) = self.smaller_side(node as u32);
        self.thread.visit(first, last, visit);
        is_subtree
    }

    /// The ends of a stretch of the thread, and whether that is the subtree or the rest.
    #[inline]
    fn smaller_side(&self, top: u32) -> (u32, u32, bool) {
        let last = self.thread.last[top as usize];
        if self.size(top as usize) <= self.parents.len() / 2 {
            return (top, last, true);
        }
        (self.thread.next[last as usize], self.thread.previous[top as usize], false)
    }

    /// By how much the flow on the arc above `node` is out of bounds, if this is positive.
    #[inline]
    pub fn overload(&self, node: usize) -> A {
        -self.rooms[node].up.min(self.rooms[node].down)
    }

    /// The nodes that pivots have visited since the last call.
    #[inline]
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    /// Makes the sizes exact again.
    #[cold]
    fn count_subtrees(&mut self) {
        let (root, thread) = (self.root(), &self.thread);
        self.sizes.fill(1);
        let mut node = thread.last[root] as usize;
        while node != root {
            self.sizes[self.parents[node] as usize] += self.sizes[node];
            node = thread.previous[node] as usize;
        }
        self.uncounted = 0;
    }

    /// Renames the nodes in preorder, which puts each subtree in one stretch of memory, and leaves
    /// the new name of each in `names`.
    pub fn renumber(&mut self, names: &mut Vec<u32>) {
        refill(names, 0, self.parents.len());
        self.paths[0].len = 0;
        let order = &mut self.paths[0].nodes;
        order.clear();
        order.extend(
            self.thread
                .stretch(self.root as usize, self.thread.last[self.root as usize] as usize)
                .map(|node| node as u32),
        );
        for (name, &node) in (0..).zip(order.iter()) {
            names[node as usize] = name;
        }
        let renamed = |node: u32| names.get(node as usize).copied().unwrap_or(NO_NODE);
        self.parents = order.iter().map(|&node| renamed(self.parents[node as usize])).collect();
        self.rooms = order.iter().map(|&node| self.rooms[node as usize]).collect();
        self.steps = order.iter().map(|&node| self.steps[node as usize]).collect();
        self.potentials = order.iter().map(|&node| self.potentials[node as usize]).collect();
        for (size, &node) in self.sizes.iter_mut().zip(order.iter()) {
            *size =
                (names[self.thread.last[node as usize] as usize] - names[node as usize]) as i32 + 1;
        }
        self.thread.straighten(&self.sizes);
        self.root = 0;
    }
}

fn refill<T: Clone>(values: &mut Vec<T>, value: T, len: usize) {
    values.clear();
    values.resize(len, value);
}
