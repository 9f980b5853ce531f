//! A network reduced to what the kernels know: arcs with finite capacities and no lower bounds,
//! and nodes without capacities.
//!
//! A lower bound becomes a supply at the head and a demand at the tail. A node with a capacity
//! becomes an entrance, which keeps the node's number, and an exit, joined by an arc. Arcs keep
//! their positions, and those added come after them.

use std::borrow::Cow;

use arcwise_graph_core::machinery::{Ends, Word};
use arcwise_graph_core::max_flow::{Role, Side};

use super::engine::Problem;
use super::scale::Scale;
use crate::methods::amount::{Amount, exact_lane};

pub(super) struct Instance<'a, C: Amount> {
    pub(super) ends: Cow<'a, Ends>,
    pub(super) roles: Cow<'a, [Role]>,
    pub(super) capacities: Cow<'a, [C]>,
    /// For the first arcs; false for the rest.
    pub(super) undirected: &'a [bool],
    /// What each node has to pass on. Empty if that is 0 for all.
    pub(super) supplies: Vec<C::Sum>,
    /// By how much a node's supply may be missed.
    pub(super) leeway: Vec<(usize, C::Sum)>,
    /// The flow to start from on each arc. Empty if that is 0 for all.
    pub(super) start: Vec<C>,
    lowers: Cow<'a, [C]>,
    /// The exit of each node. Empty if no node has a capacity.
    exits: Vec<u32>,
    /// The undirected edges that became two arcs, in the order of their second arcs.
    doubled: Vec<u32>,
}

impl<'a, C: Amount> Instance<'a, C> {
    pub(super) fn new(problem: &Problem<'a>, scale: &Scale) -> Self {
        let (parts, grid) = (problem.parts, scale.grid);
        let mut instance = Self {
            ends: Cow::Borrowed(problem.ends),
            roles: Cow::Borrowed(&parts.roles),
            capacities: grid.words(parts.capacities.values()),
            undirected: &parts.undirected,
            supplies: Vec::new(),
            leeway: Vec::new(),
            start: Vec::new(),
            lowers: grid.words(&parts.lowers),
            exits: Vec::new(),
            doubled: Vec::new(),
        };
        if scale.any_unlimited {
            let capacities = instance.capacities.to_mut().iter_mut().enumerate();
            let unlimited = capacities.filter(|&(arc, _)| parts.capacities.is_unlimited(arc));
            unlimited.for_each(|(_, capacity)| *capacity = C::ONE << (scale.arc_bits - 1));
        }
        if let Some(flows) = problem.start {
            instance.start = (0..instance.capacities.len())
                .map(|arc| {
                    let flow =
                        if arc < flows.len() { exact_lane(grid, flows, arc) } else { C::ZERO };
                    let most = instance.capacities[arc];
                    let lower = instance.lowers.get(arc).copied().unwrap_or_default();
                    flow.clamp(if parts.is_undirected(arc) { -most } else { lower }, most) - lower
                })
                .collect();
        }
        if !parts.node_capacities.is_empty() {
            instance.split_nodes(problem, scale);
        }
        instance.gather_supplies(problem, scale);
        instance
    }

    fn split_nodes(&mut self, problem: &Problem, scale: &Scale) {
        let (ends, roles) = (self.ends.to_mut(), self.roles.to_mut());
        let capacities = self.capacities.to_mut();
        for (arc, _) in self.undirected.iter().enumerate().filter(|&(_, &undirected)| undirected) {
            self.doubled.push(arc as u32);
            ends.tails.push(problem.ends.heads[arc]);
            ends.heads.push(problem.ends.tails[arc]);
            capacities.push(capacities[arc]);
            if let Some(&flow) = self.start.get(arc) {
                self.start[arc] = flow.max(C::ZERO);
                self.start.push((-flow).max(C::ZERO));
            }
        }
        self.undirected = &[];

        self.exits = (0..ends.node_count as u32).collect();
        for &node in problem.parts.node_capacities.keys() {
            self.exits[node as usize] = roles.len() as u32;
            let is_sink = roles[node as usize] == Role::Sink;
            roles.push(Role::Inner);
            if is_sink {
                roles.swap(node as usize, self.exits[node as usize] as usize);
            }
        }
        ends.node_count = roles.len();
        ends.tails.iter_mut().for_each(|tail| *tail = self.exits[*tail as usize]);

        // The flow to start from goes through a node as far as it came in or went out.
        let mut passing = vec![C::Sum::ZERO; if self.start.is_empty() { 0 } else { roles.len() }];
        for (arc, &flow) in self.start.iter().enumerate() {
            let flow = flow + self.lowers.get(arc).copied().unwrap_or_default();
            passing[ends.tails[arc] as usize] += flow.widen();
            passing[ends.heads[arc] as usize] += flow.widen();
        }
        for (&node, &capacity) in &problem.parts.node_capacities {
            let (exit, capacity) = (self.exits[node as usize], scale.grid.word::<C>(capacity));
            ends.tails.push(node);
            ends.heads.push(exit);
            capacities.push(capacity);
            if !passing.is_empty() {
                self.start
                    .push(capacity.at_most(passing[node as usize].max(passing[exit as usize])));
            }
        }
    }

    fn gather_supplies(&mut self, problem: &Problem, scale: &Scale) {
        let given: Cow<[C]> = scale.grid.words(&problem.parts.supplies);
        if given.iter().chain(&*self.lowers).all(|&amount| amount == C::ZERO) {
            return;
        }
        // A supply has to pass through its node's capacity, and so has a demand.
        let holder = |node: usize| match self.exits.get(node) {
            Some(&exit) if given[node] < C::ZERO => exit as usize,
            _ => node,
        };
        self.supplies = vec![C::Sum::ZERO; self.ends.node_count];
        for (node, supply) in given.iter().enumerate() {
            self.supplies[holder(node)] = supply.widen();
        }
        let leeway = scale.leeway.iter();
        self.leeway = leeway.map(|&(node, room)| (holder(node), scale.grid.word(room))).collect();
        for (arc, &lower) in self.lowers.iter().enumerate() {
            self.capacities.to_mut()[arc] -= lower;
            self.supplies[self.ends.tails[arc] as usize] -= lower.widen();
            self.supplies[self.ends.heads[arc] as usize] += lower.widen();
        }
        for (supply, &role) in self.supplies.iter_mut().zip(&*self.roles) {
            if role != Role::Inner {
                *supply = C::Sum::ZERO;
            }
        }
    }

    #[inline]
    pub(super) fn is_undirected(&self, arc: usize) -> bool {
        self.undirected.get(arc) == Some(&true)
    }

    /// Tells whether an arc belongs in the residual graph, which has no terminals and no loops.
    #[inline]
    pub(super) fn is_inner(&self) -> impl Fn(usize, usize) -> bool + Copy + '_ {
        let roles = &*self.roles;
        move |tail, head| {
            (roles[tail] == Role::Inner) & (roles[head] == Role::Inner) & (tail != head)
        }
    }

    /// The flows on the network's own `arc_count` arcs.
    pub(super) fn restore_flows(&self, mut flows: Vec<C>, arc_count: usize) -> Vec<C> {
        for (second, &arc) in (arc_count..).zip(&self.doubled) {
            flows[arc as usize] = flows[arc as usize] - flows[second];
        }
        flows.truncate(arc_count);
        flows.iter_mut().zip(&*self.lowers).for_each(|(flow, &lower)| *flow += lower);
        flows
    }

    /// The sides of the network's own `node_count` nodes.
    pub(super) fn restore_sides(&self, mut sides: Vec<Side>, node_count: usize) -> Vec<Side> {
        for (node, &exit) in self.exits.iter().enumerate() {
            if sides[node] != sides[exit as usize] {
                debug_assert_eq!(sides[node], Side::Source);
                sides[node] = Side::Cut;
            }
        }
        sides.truncate(node_count);
        sides
    }
}
