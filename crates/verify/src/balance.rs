//! What float supplies mean: the one exact problem that every checker and linear program states.
//!
//! A node's *allowance* is the float product of the size of its supply and `Number::rounding`. Take
//! a connected component whose supplies add up to `d`. If `d` is not 0 and the allowances there add
//! up to at least `|d|`, the component is *corrected*: each supply moves against `d` by at most its
//! allowance, and all together by exactly `d`. Which nodes move is part of the optimization.
//! Nothing else gets any room.

use std::cmp::Ordering::{self, Greater};

use arcwise_graph_core::Place;

use crate::exact::{Exact, Scalar};
use crate::list::List;
use crate::search::Components;
use crate::violation::{Condition, Verdict, fault};

/// What becomes of supply for which there is no demand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Surplus {
    Refused,
    /// It may stay at its source, so only a shortage is corrected.
    Kept,
}

/// A component that is corrected.
pub(crate) struct Correction {
    pub(crate) nodes: Vec<usize>,
    /// What is added to its supplies in all.
    pub(crate) total: Exact,
}

/// The corrections of a problem.
#[derive(Default)]
pub(crate) struct Balance {
    pub(crate) corrections: Vec<Correction>,
    /// For each node of a corrected component, its allowance with the sign of the correction.
    rooms: Vec<Option<f64>>,
}

impl Balance {
    /// `rounding` is that of the amounts' type. `connect` joins the ends of all that can carry
    /// flow, and joins each node that need not balance to one more node, after the last.
    pub(crate) fn new(
        supplies: &List,
        rounding: fn(usize) -> f64,
        surplus: Surplus,
        connect: &mut dyn FnMut(&mut Components),
    ) -> Self {
        let supplies = supplies.floats();
        let count = supplies.iter().filter(|&&supply| supply != 0.0).count();
        let (share, node_count) = (rounding(count), supplies.len());
        if share == 0.0 || count == 0 {
            return Self::default();
        }
        let mut components = Components::new(node_count + 1);
        connect(&mut components);
        let exempt = components.root(node_count);
        let roots: Vec<usize> = (0..node_count).map(|node| components.root(node)).collect();
        let mut nodes: Vec<usize> = (0..node_count).filter(|&node| roots[node] != exempt).collect();
        nodes.sort_by_key(|&node| roots[node]);

        let mut balance = Self::default();
        let allowance = |node: usize| supplies[node].abs() * share;
        for nodes in nodes.chunk_by(|&a, &b| roots[a] == roots[b]) {
            let (mut total, mut allowed) = (Exact::ZERO, Exact::ZERO);
            for &node in nodes.iter().filter(|&&node| supplies[node] != 0.0) {
                total += -supplies[node];
                allowed += allowance(node).min(f64::MAX);
            }
            let sign = total.sign();
            if sign.is_eq() || (sign.is_lt() && surplus == Surplus::Kept) || total.abs() > allowed {
                continue;
            }
            balance.rooms.resize(node_count, None);
            for &node in nodes {
                balance.rooms[node] = Some(f64::from(sign as i8) * allowance(node).min(f64::MAX));
            }
            balance.corrections.push(Correction { nodes: nodes.to_vec(), total });
        }
        balance
    }

    /// Whether the problem stands as it was given.
    pub(crate) fn is_exact(&self) -> bool {
        self.corrections.is_empty()
    }

    /// Whether the node's component is corrected. Its supplies then meet its demands exactly, so no
    /// source there can keep anything unless demand goes unmet.
    #[inline]
    pub(crate) fn is_corrected(&self, node: usize) -> bool {
        self.rooms.get(node).is_some_and(Option::is_some)
    }

    /// What is added to the node's supply lies between 0 and this.
    #[inline]
    pub(crate) fn room(&self, node: usize) -> f64 {
        self.rooms.get(node).copied().flatten().unwrap_or(0.0)
    }

    /// The least and the most that the node's supply can become.
    pub(crate) fn range(&self, node: usize, supply: Exact) -> [Exact; 2] {
        let mut range = [supply.clone(), supply];
        range[usize::from(self.room(node) > 0.0)] += self.room(node);
        range
    }

    /// The most by which the supplies of a set can rise, or fall if `way` is `Less`. It is negative
    /// if they must move the other way.
    pub(crate) fn most(&self, way: Ordering, inside: &dyn Fn(usize) -> bool) -> Exact {
        self.corrections.iter().map(|each| self.most_in(each, way, inside).0).sum()
    }

    /// Also says whether the component's total sets that limit, and not the set's own allowances.
    fn most_in(
        &self,
        correction: &Correction,
        way: Ordering,
        inside: &dyn Fn(usize) -> bool,
    ) -> (Exact, bool) {
        let sign = f64::from(way as i8);
        let (mut own, mut by_total) = (Exact::ZERO, correction.total.clone() * &sign.into());
        for &node in &correction.nodes {
            let room = sign * self.room(node);
            if inside(node) { own += room.max(0.0) } else { by_total += -room.min(0.0) }
        }
        if by_total < own { (by_total, true) } else { (own, false) }
    }

    /// Turns the multipliers that a set gives to the rows of its nodes into a Farkas ray for rows
    /// with a [`range`](Self::range). They are 1 on a set that has too much, or -1 on one that has
    /// too little. Where a component's total sets the limit, the rest of it makes the argument.
    pub(crate) fn complete_ray(&self, multipliers: &mut [i32]) {
        for correction in &self.corrections {
            let mut signs = correction.nodes.iter().map(|&node| multipliers[node]);
            let Some(sign) = signs.find(|&sign| sign != 0) else { continue };
            if self.most_in(correction, 0.cmp(&sign), &|node| multipliers[node] != 0).1 {
                correction.nodes.iter().for_each(|&node| multipliers[node] -= sign);
            }
        }
    }

    /// How much cheaper the best choice of corrected nodes is than one that adds `taken(node)` to
    /// each supply, where a unit added costs `price(node)`. Nodes that are `urgent` are served first
    /// in every choice.
    pub(crate) fn gap(
        &self,
        taken: &dyn Fn(usize) -> Exact,
        price: &dyn Fn(usize) -> Exact,
        urgent: &dyn Fn(usize) -> bool,
    ) -> Exact {
        let mut gap = Exact::ZERO;
        for Correction { nodes, total } in &self.corrections {
            // In units along the correction, so that the cheapest come first either way.
            let along = |value: Exact| if total.sign() == Greater { value } else { -value };
            let nodes = nodes.iter().copied().filter(|&node| self.room(node) != 0.0);
            let mut offers: Vec<_> = nodes.map(|at| (!urgent(at), along(price(at)), at)).collect();
            offers.sort_unstable();
            let mut left = total.abs();
            for (_, price, node) in offers {
                let best = left.clone().min(self.room(node).abs().into());
                left -= &best;
                gap += &((along(taken(node)) - &best) * &price);
            }
        }
        gap
    }
}

/// The optimum lies between `total` and `total - gap`, so `reported` must stand for both.
pub(crate) fn require_small_gap(
    gap: &Exact,
    total: Exact,
    reported: Scalar,
    products: usize,
) -> Verdict {
    if gap.is_zero() || reported.reports(&(total - gap), products) {
        return Ok(());
    }
    let detail = format!("correcting the rounding of other supplies may gain {}", gap.abs());
    fault(Place::Problem, Condition::Optimality, detail)
}
