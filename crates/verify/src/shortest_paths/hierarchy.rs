//! The checker for a contraction hierarchy, and distances from one that it has confirmed.
//!
//! It tests three things, in weights that the hierarchy's potentials have made non-negative.
//! 1. Each of the hierarchy's arcs is one of the graph's, or two of its own through a lower node.
//!    So it stands for a real path.
//! 2. Each of the graph's arcs has one beside it that is no longer.
//! 3. Wherever two arcs go down to a node and up again, a path that stays above that node is no
//!    longer.
//!
//! By 2, each path of the graph has one in the hierarchy that is no longer. By 3, each dip in that
//! can be replaced by higher nodes, until the path only rises and then falls.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use arcwise_graph_core::paths::{Hierarchy, Origin, UpwardGraph};
use arcwise_graph_core::{Ids, Number, Place, WeightedGraph};

use super::steps::{Step, Steps};
use crate::exact::Exact;
use crate::graph::{Names, at_arc, at_node};
use crate::list::List;
use crate::search::Lists;
use crate::violation::{Checked, Condition, Verdict, Violation, fault};

/// Confirms that searches upward from both ends find every distance of the graph, so that all
/// answers from the hierarchy can be trusted. The arithmetic is exact, for floats too. It takes a
/// few small searches for each node, and so about as long as the preparation.
///
/// # Errors
/// The first condition that fails, with the arc or node at fault.
pub fn check_hierarchy<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    hierarchy: &Hierarchy<W>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    Confirmed::new(graph, hierarchy).map(drop)
}

/// A reduced length, and then its arcs of reduced weight 0. Ties go to the path with fewer of
/// those, so that no shortest path has a loop.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Length(Exact, u64);

impl Length {
    fn plus(&self, other: &Self) -> Self {
        Self(self.0.clone() + &other.0, self.1.saturating_add(other.1))
    }
}

/// The nodes as a hierarchy numbers them, with a second one from which each zone is left.
struct Ranking<'a> {
    upward: &'a UpwardGraph,
    ranks: Vec<u32>,
    zones: Vec<usize>,
    potentials: List,
}

impl Ranking<'_> {
    fn departure(&self, node: usize) -> usize {
        let first = self.ranks.len() - self.zones.len();
        self.zones.binary_search(&node).map_or(node, |index| first + index)
    }

    fn place(&self, rank: u32) -> Place {
        let (node, first) =
            (self.upward.order[rank as usize] as usize, self.ranks.len() - self.zones.len());
        at_node(node.checked_sub(first).map_or(node, |index| self.zones[index]))
    }

    /// The ranks of a step's ends, and its reduced length.
    fn reduced(&self, step: Step) -> ([u32; 2], Length) {
        let (tail, mut length) = (self.departure(step.from), step.weight.exact());
        length += self.potentials.at(tail);
        length -= self.potentials.at(step.to);
        let zeros = length.is_zero().into();
        ([self.ranks[tail], self.ranks[step.to]], Length(length, zeros))
    }

    /// The length of each side of each edge, by the first and second condition.
    fn lengths(&self, steps: &Steps) -> Verdict<Vec<[Option<Length>; 2]>> {
        let upward = self.upward;
        let mut lengths: Vec<[Option<Length>; 2]> = vec![[None, None]; upward.edges.len()];
        steps.try_each_unruled(|step| {
            let (ends, length) = self.reduced(step);
            if length.0.sign().is_lt() {
                let detail = "the hierarchy's potentials leave its weight negative";
                return fault(at_arc(step.arc), Condition::Optimality, detail);
            }
            let is_used =
                |&(slot, side): &_| upward.origin(slot, side) == Origin::Arc(step.arc as u32);
            if let Some((slot, side)) = upward.find(ends).filter(is_used) {
                lengths[slot][side] = Some(length);
            }
            Ok(())
        })?;
        let length = |lengths: &[[Option<Length>; 2]], ends| {
            upward.find(ends).and_then(|(slot, side)| lengths[slot][side].clone())
        };
        for rank in 0..self.ranks.len() as u32 {
            for (slot, side) in upward.slots(rank).flat_map(|slot| [(slot, 0), (slot, 1)]) {
                let (ends, origin) = ([rank, upward.edges[slot][0]], upward.origin(slot, side));
                if let Origin::Through(middle) = origin {
                    let halves = [[ends[side], middle], [middle, ends[1 - side]]];
                    let [down, up] = halves.map(|half| length(&lengths, half));
                    lengths[slot][side] = down.zip(up).map(|(down, up)| down.plus(&up));
                }
                if origin != Origin::Absent && lengths[slot][side].is_none() {
                    let detail = "one of its arcs in the hierarchy stands for no path of the graph";
                    return fault(self.place(rank), Condition::Structure, detail);
                }
            }
        }
        steps.try_each_unruled(|step| match self.reduced(step) {
            (ends, own)
                if ends[0] != ends[1] && length(&lengths, ends).is_none_or(|kept| kept > own) =>
            {
                let detail = "the hierarchy has nothing as short between its ends";
                fault(at_arc(step.arc), Condition::Optimality, detail)
            }
            _ => Ok(()),
        })?;
        Ok(lengths)
    }
}

/// A hierarchy that has passed. Nodes are ranks.
pub(super) struct Confirmed<'a> {
    ranking: Ranking<'a>,
    lengths: Vec<[Option<Length>; 2]>,
}

/// The labels of one search.
pub(super) struct Labels {
    lengths: Vec<Option<Length>>,
    reached: Vec<u32>,
}

impl Labels {
    fn start(&mut self, node: u32) {
        self.reached.drain(..).for_each(|node| self.lengths[node as usize] = None);
        self.improve(node, Length::default());
    }

    fn get(&self, node: u32) -> Option<&Length> {
        self.lengths[node as usize].as_ref()
    }

    /// Whether `length` is less than the node's label, which it then replaces.
    fn improve(&mut self, node: u32, length: Length) -> bool {
        match self.get(node) {
            Some(label) if *label <= length => return false,
            Some(_) => {}
            None => self.reached.push(node),
        }
        self.lengths[node as usize] = Some(length);
        true
    }
}

impl<'a> Confirmed<'a> {
    pub(super) fn new<W: Number, I: Ids>(
        graph: &WeightedGraph<W, I>,
        hierarchy: &'a Hierarchy<W>,
    ) -> Checked<I, Self> {
        if !hierarchy.fits(graph) {
            let detail = "the hierarchy was prepared for another graph, or for other weights";
            return fault(Place::Problem, Condition::Shape, detail);
        }
        let (names, steps) = (Names(graph.topology()), Steps::new(graph, &[])?);
        let (upward, column) = (hierarchy.upward(), hierarchy.potential_column());
        let potentials = List::of_column(column, column.len(), "potential", &|_| Place::Problem);
        let (zones, potentials) = (names.nodes(graph.zones())?, names.verdict(potentials)?);
        names.verdict(Self::check(
            Ranking { upward, ranks: upward.ranks(), zones, potentials },
            &steps,
        ))
    }

    fn check(ranking: Ranking<'a>, steps: &Steps) -> Verdict<Self> {
        let hierarchy = Self { lengths: ranking.lengths(steps)?, ranking };
        let (upward, count) = (hierarchy.ranking.upward, hierarchy.ranking.ranks.len());
        let edges =
            (0..count as u32).flat_map(|rank| upward.slots(rank).map(move |slot| (rank, slot)));
        let arcs_down = edges.filter(|&(_, slot)| upward.origin(slot, 1) != Origin::Absent);
        let arcs_down =
            arcs_down.map(|(rank, slot)| (upward.edges[slot][0] as usize, [rank, slot as u32]));
        let (arcs_down, mut labels) = (Lists::new(count, arcs_down), hierarchy.labels());
        for node in 0..count as u32 {
            for (tail, down) in hierarchy.arcs_above(node, 1) {
                let exits = hierarchy.arcs_above(node, 0).filter(|&(head, _)| head != tail);
                let dips = exits.map(|(head, up)| (down.plus(up), head)).collect();
                if !hierarchy.are_avoidable(dips, [tail, node], &arcs_down, &mut labels) {
                    let detail = "a shortest path passes it, and the hierarchy lacks that shortcut";
                    return fault(hierarchy.ranking.place(node), Condition::Optimality, detail);
                }
            }
        }
        Ok(hierarchy)
    }

    pub(super) fn labels(&self) -> Labels {
        Labels { lengths: vec![None; self.ranking.ranks.len()], reached: Vec::new() }
    }

    /// The higher end and the length of each arc that leaves `node` (side 0) or enters it (side 1).
    fn arcs_above(&self, node: u32, side: usize) -> impl Iterator<Item = (u32, &Length)> {
        let upward = self.ranking.upward;
        let arc =
            move |slot: usize| Some((upward.edges[slot][0], self.lengths[slot][side].as_ref()?));
        upward.slots(node).filter_map(arc)
    }

    /// Whether Dijkstra's method from `start`, among the nodes above `lowest`, reaches the head of
    /// each of `dips` within its length. `arcs_down` has the highest head of each node first.
    fn are_avoidable(
        &self,
        mut dips: Vec<(Length, u32)>,
        [start, lowest]: [u32; 2],
        arcs_down: &Lists<[u32; 2]>,
        labels: &mut Labels,
    ) -> bool {
        dips.retain(|(length, head)| {
            let direct = self.ranking.upward.find([start, *head]);
            direct
                .and_then(|(slot, side)| self.lengths[slot][side].as_ref())
                .is_none_or(|arc| arc > length)
        });
        dips.sort_unstable();
        labels.start(start);
        let mut heap = BinaryHeap::from([Reverse((Length::default(), start))]);
        while let (Some((longest, _)), Some(Reverse((distance, node)))) = (dips.last(), heap.pop())
        {
            if labels.get(node) != Some(&distance) {
                continue;
            }
            let down = arcs_down.of(node as usize).iter().take_while(|&&[head, _]| head > lowest);
            let down = down
                .filter_map(|&[head, slot]| Some((head, self.lengths[slot as usize][1].as_ref()?)));
            for (head, length) in self.arcs_above(node, 0).chain(down) {
                let further = distance.plus(length);
                if further <= *longest && labels.improve(head, further.clone()) {
                    heap.push(Reverse((further, head)));
                }
            }
            let is_met = |(length, head): &mut (Length, u32)| {
                labels.get(*head).is_some_and(|label| label <= length)
            };
            while dips.pop_if(is_met).is_some() {}
        }
        dips.is_empty()
    }

    /// Labels the nodes that paths rise to from `source`.
    pub(super) fn search_from(&self, source: usize, ahead: &mut Labels) {
        self.search(self.ranking.ranks[self.ranking.departure(source)], 0, ahead);
    }

    /// The distance to `target` from the `source` that `ahead` was searched from.
    pub(super) fn distance(
        &self,
        [source, target]: [usize; 2],
        ahead: &Labels,
        behind: &mut Labels,
    ) -> Option<Exact> {
        let start = self.ranking.departure(source);
        let end = if source == target { start } else { target };
        self.search(self.ranking.ranks[end], 1, behind);
        let through = |&top: &u32| Some(ahead.get(top)?.plus(behind.get(top)?));
        let Length(mut distance, _) = behind.reached.iter().filter_map(through).min()?;
        distance += self.ranking.potentials.at(end);
        distance -= self.ranking.potentials.at(start);
        Some(distance)
    }

    /// Follows the arcs on one side upward. In order of rank, each label is final when it is used.
    fn search(&self, start: u32, side: usize, labels: &mut Labels) {
        labels.start(start);
        let mut waiting = BinaryHeap::from([Reverse(start)]);
        while let Some(Reverse(node)) = waiting.pop() {
            let distance = labels.get(node).cloned().unwrap_or_default();
            for (higher, length) in self.arcs_above(node, side) {
                if labels.get(higher).is_none() {
                    waiting.push(Reverse(higher));
                }
                labels.improve(higher, distance.plus(length));
            }
        }
    }
}
