//! The residual network of an optimal flow, on which ranges are checked.
//!
//! A flow is optimal just if no cycle of residual arcs has a negative reduced cost. So an arc's cost
//! may fall by its own reduced cost plus that of the cheapest way back from its head to its tail,
//! and likewise rise. Reduced costs are not negative, so Dijkstra's method finds that way.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;
use std::collections::{BinaryHeap, HashMap, VecDeque};

use arcwise_graph_core::{Interval, Place, Wide};

use crate::exact::{Exact, Scalar};
use crate::search::Lists;
use crate::violation::{Condition, Verdict, fault};

/// A stated range without its type.
#[derive(Clone, Copy)]
pub(crate) struct Range([Scalar; 2]);

impl Range {
    /// A missing end is the last value of the type.
    pub(crate) fn of<W: Wide>(range: Interval<W>) -> Self {
        let limits = match Scalar::of(W::default()) {
            Scalar::Integer(_) => [i128::MIN, i128::MAX].map(Scalar::Integer),
            Scalar::Float(_) => [f64::MIN, f64::MAX].map(Scalar::Float),
        };
        Self([
            range.lowest().map_or(limits[0], Scalar::of),
            range.highest().map_or(limits[1], Scalar::of),
        ])
    }

    /// How far the range surely goes below `value` and above it. A float end may have been rounded
    /// outward, so the next float inward counts.
    pub(crate) fn extent(self, value: &Exact, place: Place) -> Verdict<[Exact; 2]> {
        let [Some(lowest), Some(highest)] = self.0.map(Scalar::exact) else {
            return fault(place, Condition::Shape, "an end of its range is not a finite number");
        };
        let is_at = |end: usize| self.0[end].reports(value, 0);
        if (lowest > *value && !is_at(0)) || (highest < *value && !is_at(1)) {
            return fault(place, Condition::Shape, format!("its range does not hold {value}"));
        }
        let [lowest, highest] = match self.0 {
            [Scalar::Float(low), Scalar::Float(high)] => {
                [low.next_up().min(f64::MAX).into(), high.next_down().max(f64::MIN).into()]
            }
            _ => [lowest, highest],
        };
        Ok([value.clone() - &lowest, highest - value].map(|extent| extent.max(Exact::ZERO)))
    }
}

/// An arc with its flow.
pub(crate) struct Arc {
    pub(crate) ends: [usize; 2],
    pub(crate) reduced_cost: Exact,
    /// Whether the flow can rise, and whether it can fall.
    pub(crate) can_move: [bool; 2],
}

/// The residual arc `2 * arc` runs along an arc, and `2 * arc + 1` against it.
pub(crate) struct Residual {
    arcs: Vec<Arc>,
    /// The residual arcs out of each node and into it, cheapest first.
    adjacent: [Lists<u32>; 2],
}

impl Residual {
    pub(crate) fn new(node_count: usize, arcs: Vec<Arc>) -> Self {
        let mut open: Vec<_> =
            (0..2 * arcs.len()).filter(|at| arcs[at / 2].can_move[at % 2]).collect();
        open.sort_by_cached_key(|at| arcs[at / 2].reduced_cost.abs());
        let by_end = |end: usize| {
            let owner = |&at: &usize| (arcs[at / 2].ends[(at % 2) ^ end], at as u32);
            Lists::new(node_count, open.iter().rev().map(owner))
        };
        Self { adjacent: [by_end(0), by_end(1)], arcs }
    }

    pub(crate) fn cost(&self, step: usize) -> Exact {
        let cost = self.arcs[step / 2].reduced_cost.clone();
        if step.is_multiple_of(2) { cost } else { -cost }
    }

    /// The tail of a residual arc if `end` is 0, and its head if that is 1.
    fn end(&self, step: usize, end: usize) -> usize {
        self.arcs[step / 2].ends[(step % 2) ^ end]
    }

    /// Checks that the flow stays optimal if an arc's cost falls or rises by `extent`.
    pub(crate) fn check_cost_range(&self, arc: usize, extent: [Exact; 2], place: Place) -> Verdict {
        for (way, extent) in extent.into_iter().enumerate() {
            let step = 2 * arc + way;
            let needed = extent - &self.cost(step);
            if !self.arcs[arc].can_move[way] || needed.sign().is_le() {
                continue;
            }
            // One end usually reaches few nodes, so both search in turn until either is done.
            let mut searches = [0, 1].map(|side| Search::new(self, step, side, Some(&needed)));
            let found = (0..).find_map(|turn| searches[turn % 2].advance()).flatten();
            if let Some(way_back) = found {
                let margin = way_back + &self.cost(step);
                let detail = format!("its range goes too far: its cost can move by only {margin}");
                return fault(place, Condition::Optimality, detail);
            }
        }
        Ok(())
    }

    /// The cost of the cheapest cycle through a residual arc, open or not, and whether such cycles
    /// can carry `amount` in all. `room` says how much an open residual arc can take.
    pub(crate) fn cheapest_cycles(
        &self,
        step: usize,
        amount: Exact,
        room: &dyn Fn(usize) -> Option<Exact>,
    ) -> Option<(Exact, bool)> {
        let mut search = Search::new(self, step, 0, None);
        let way_back = std::iter::repeat_with(|| search.advance()).flatten().next()??;
        // Nodes that are just as far as the goal may lie on other cheapest ways.
        while search.queue.peek().is_some_and(|next| next.0.0 <= way_back) {
            search.advance();
        }
        let fits = self.carries(step, &search.settled, amount, room);
        Some((way_back + &self.cost(step), fits))
    }

    /// Edmonds and Karp's method, from the head of `step` to its tail, on the residual arcs whose
    /// cost is the rise in `distances`.
    fn carries(
        &self,
        step: usize,
        distances: &HashMap<usize, Exact>,
        mut amount: Exact,
        room: &dyn Fn(usize) -> Option<Exact>,
    ) -> bool {
        let (start, goal) = (self.end(step, 1), self.end(step, 0));
        let mut sent = HashMap::<usize, Exact>::new();
        while amount.sign().is_gt() {
            let left = |at: usize| {
                let room = if self.arcs[at / 2].can_move[at % 2] { room(at)? } else { Exact::ZERO };
                Some(room - sent.get(&at).unwrap_or(&Exact::ZERO))
            };
            let (mut entered, mut queue) =
                (HashMap::from([(start, step)]), VecDeque::from([start]));
            while !entered.contains_key(&goal) {
                let Some(node) = queue.pop_front() else { return false };
                let [out, into] = self.adjacent.each_ref().map(|lists| lists.of(node).iter());
                for at in out.map(|&at| at as usize).chain(into.map(|&at| at as usize ^ 1)) {
                    let next = self.end(at, 1);
                    if at / 2 != step / 2
                        && distances.get(&next) == Some(&(self.cost(at) + &distances[&node]))
                        && left(at).is_none_or(|left| !left.is_zero())
                        && let Entry::Vacant(entry) = entered.entry(next)
                    {
                        entry.insert(at);
                        queue.push_back(next);
                    }
                }
            }
            let back =
                std::iter::successors(Some(entered[&goal]), |&at| Some(entered[&self.end(at, 0)]));
            let path: Vec<usize> = back.take_while(|&at| at != step).collect();
            let most = path.iter().filter_map(|&at| left(at)).fold(amount.clone(), Exact::min);
            for at in path {
                *sent.entry(at).or_default() += &most;
                *sent.entry(at ^ 1).or_default() -= &most;
            }
            amount -= &most;
        }
        true
    }
}

/// Dijkstra's method for the way back around one residual arc, without that arc's opposite.
struct Search<'a> {
    network: &'a Residual,
    step: usize,
    /// 0 to search on from the head, and 1 to search back from the tail.
    side: usize,
    /// Only ways that cost less than this matter.
    bound: Option<&'a Exact>,
    queue: BinaryHeap<Reverse<(Exact, usize)>>,
    settled: HashMap<usize, Exact>,
}

impl<'a> Search<'a> {
    fn new(network: &'a Residual, step: usize, side: usize, bound: Option<&'a Exact>) -> Self {
        let queue = BinaryHeap::from([Reverse((Exact::ZERO, network.end(step, 1 - side)))]);
        Self { network, step, side, bound, queue, settled: HashMap::new() }
    }

    /// Settles one more node. Gives a result once the search is done: the cost of the way, if any.
    fn advance(&mut self) -> Option<Option<Exact>> {
        let Some(Reverse((distance, node))) = self.queue.pop() else { return Some(None) };
        let Entry::Vacant(entry) = self.settled.entry(node) else { return None };
        entry.insert(distance.clone());
        for at in self.network.adjacent[self.side].of(node).iter().map(|&at| at as usize) {
            let (next, further) =
                (self.network.end(at, 1 - self.side), self.network.cost(at) + &distance);
            if self.bound.is_some_and(|bound| further >= *bound) {
                break;
            }
            if at / 2 != self.step / 2 && !self.settled.contains_key(&next) {
                self.queue.push(Reverse((further, next)));
            }
        }
        (node == self.network.end(self.step, self.side)).then_some(Some(distance))
    }
}
