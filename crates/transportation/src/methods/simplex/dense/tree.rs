//! The basis of a small table. Each node knows its subtree as a set of bits, so a pivot finds its
//! cycle without depths, and moves potentials without a walk.
//!
//! Nodes are the columns, then the root, then some padding, then the rows. Invariant: a column in
//! the tree gets a positive amount from its parent, which makes the tree strongly feasible.

use std::mem::replace;
use std::ops::Range;

use arcwise_graph_core::machinery::residual::refill;

/// On square tables of nearly so many, the general method took 2.3 times as long.
pub(super) const MOST_NODES: usize = 512;
/// The parent of a node that is not in the tree.
pub(super) const NONE: usize = u32::MAX as usize;

#[derive(Clone, Copy, Debug)]
pub(super) struct NodeSet([u8; MOST_NODES / 8]);

impl NodeSet {
    const EMPTY: Self = Self([0; MOST_NODES / 8]);

    #[inline(always)]
    fn has(&self, node: usize) -> bool {
        self.0[node % MOST_NODES / 8] >> (node % 8) & 1 == 1
    }

    #[inline(always)]
    fn toggle(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own ^= other);
    }

    #[inline(always)]
    pub(super) fn bytes(&self) -> impl Iterator<Item = u8> {
        self.0.iter().copied()
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    root: usize,
    rows: Range<usize>,
    parents: Vec<u32>,
    /// On the cell above each node.
    flows: Vec<i128>,
    subtrees: Vec<NodeSet>,
    /// Children before their parents, unless there was a pivot since it was sorted.
    order: Vec<u32>,
    is_sorted: bool,
    children: Vec<u32>,
}

impl Tree {
    /// Forgets the tree if it was one of another shape.
    pub(super) fn set_shape(&mut self, rows: usize, columns: usize, first_row: usize) {
        if (self.root, self.rows.len()) != (columns, rows) {
            (self.root, self.rows) = (columns, first_row..first_row + rows);
            self.forget();
        }
    }

    pub(crate) fn forget(&mut self) {
        self.order.clear();
    }

    #[inline(always)]
    pub(crate) fn root(&self) -> usize {
        self.root
    }

    #[inline(always)]
    pub(crate) fn rows(&self) -> Range<usize> {
        self.rows.clone()
    }

    #[inline(always)]
    pub(crate) fn parent(&self, node: usize) -> usize {
        self.parents[node] as usize
    }

    #[inline(always)]
    pub(crate) fn flow(&self, node: usize) -> i128 {
        self.flows[node]
    }

    /// The row and the column of the cell between two nodes.
    #[inline(always)]
    pub(crate) fn cell(&self, a: usize, b: usize) -> (usize, usize) {
        (a.max(b) - self.rows.start, a.min(b))
    }

    /// Each node with its parent, parents first. The tree is sorted.
    #[inline(always)]
    pub(crate) fn downwards(&self) -> impl Iterator<Item = (usize, usize)> {
        self.order.iter().rev().map(|&node| (node as usize, self.parent(node as usize)))
    }

    /// Starts a tree to [`fill`](Self::fill). Until it hangs, a node's flow is what it has left.
    #[inline(always)]
    pub(super) fn clear(&mut self, supplies: &[i128]) {
        refill(&mut self.parents, NONE as u32, supplies.len());
        refill(&mut self.subtrees, NodeSet::EMPTY, supplies.len());
        self.flows.clear();
        self.flows.extend(supplies.iter().map(|supply| supply.abs()));
        self.flows[self.root] = i128::MAX;
        self.subtrees[self.root] = NodeSet([u8::MAX; MOST_NODES / 8]);
        self.order.clear();
        self.order.reserve(supplies.len());
        self.is_sorted = true;
    }

    /// Ships all that a cell can take, and tells whether its row stays open.
    #[inline(always)]
    pub(super) fn fill(&mut self, row: usize, column: usize) -> bool {
        let is_open = self.flows[column] <= self.flows[row];
        let (node, parent) = if is_open { (column, row) } else { (row, column) };
        self.flows[parent] -= self.flows[node];
        self.parents[node] = parent as u32;
        self.order.push(node as u32);
        self.subtrees[node].0[node / 8] |= 1 << (node % 8);
        if parent != self.root {
            let subtree = self.subtrees[node];
            self.subtrees[parent].toggle(&subtree);
        }
        is_open
    }

    /// Gives the tree the flows of other supplies, and tells whether it is strongly feasible.
    pub(super) fn load(&mut self, supplies: &[i128]) -> bool {
        if self.order.is_empty()
            || (0..self.root).any(|at| self.parent(at) == NONE && supplies[at] < 0)
        {
            return false;
        }
        self.sort();
        self.flows.copy_from_slice(supplies);
        self.order.iter().map(|&node| node as usize).all(|node| {
            let excess = self.flows[node];
            self.flows[self.parents[node] as usize] += excess;
            self.flows[node] = excess.abs();
            (excess < 0) == (node < self.root)
        })
    }

    pub(super) fn sort(&mut self) {
        if replace(&mut self.is_sorted, true) {
            return;
        }
        let Self { parents, order, children, .. } = self;
        refill(children, 0, parents.len());
        order.iter().for_each(|&node| children[parents[node as usize] as usize] += 1);
        order.clear();
        for start in 0..parents.len() {
            let mut node = start;
            while node <= start && children[node] == 0 && parents[node] as usize != NONE {
                order.push(node as u32);
                node = parents[node] as usize;
                children[node] -= 1;
            }
        }
    }

    /// Brings in a cell. Gives the nodes that moved, and whether its row is among them.
    #[inline(always)]
    pub(super) fn pivot(&mut self, row: usize, column: usize) -> (NodeSet, bool) {
        let Self { root, parents, flows, subtrees, .. } = self;
        let (flows, subtrees) = (&mut flows[..parents.len()], &mut subtrees[..parents.len()]);
        let is_row = |node: usize| node > *root;
        // Flow falls above the rows on the row's side, and above the columns on the column's. Of
        // those that run dry, the last one leaves, going around the cycle from its apex.
        let (mut amount, mut leaving, mut apex) = (i128::MAX, 0, row);
        while !subtrees[apex].has(column) {
            if is_row(apex) & (flows[apex] < amount) {
                (amount, leaving) = (flows[apex], apex);
            }
            apex = parents[apex] as usize;
        }
        let mut node = column;
        while node != apex {
            if !is_row(node) & (flows[node] <= amount) {
                (amount, leaving) = (flows[node], node);
            }
            node = parents[node] as usize;
        }
        let (inner, outer) = if is_row(leaving) { (row, column) } else { (column, row) };
        let change = |node, end| if is_row(node) == is_row(end) { -amount } else { amount };
        let moved = subtrees[leaving];
        for (mut node, end) in [(outer, outer), (parents[leaving] as usize, inner)] {
            while node != apex {
                flows[node] += change(node, end);
                subtrees[node].toggle(&moved);
                node = parents[node] as usize;
            }
        }
        // The path from the inner end to the cell that leaves turns upside down.
        let (mut node, mut parent, mut flow, mut subtree) = (inner, outer, amount, moved);
        while parent != leaving {
            flow = replace(&mut flows[node], flow) + change(node, inner);
            subtree = replace(&mut subtrees[node], subtree);
            subtree.toggle(&moved);
            (parent, node) = (node, replace(&mut parents[node], parent as u32) as usize);
        }
        self.is_sorted = false;
        (moved, inner == row)
    }
}
