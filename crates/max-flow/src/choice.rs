//! Which method runs, and when it hands over to another.
//!
//! The default first pushes each excess to the deficits next to it. The more often that works, the
//! shorter the augmenting paths are likely to be, and the more work a forest method is allowed. They are
//! also short where nearly every node is tied firmly to a terminal.
//!
//! Long paths go to the pseudoflow method if most arcs have an opposite, since its trees then hold
//! together when they are hung from another node. On one-way networks (open pits, random graphs) it
//! was the slower one, so those go to push-relabel, which also finishes whatever stalls.
//!
//! Pseudoflow and push-relabel must lift every node that ends on the side of the excesses. So they move
//! whichever of excess and deficit there is less of: on seeded images the other way took 2 to 14 times as long.
//!
//! Each method goes on from the flow of the one before, after one pass along a spanning forest, since
//! long and thin networks are what methods most often stall on.

use std::cmp::Ordering::{self, Greater, Less};

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::residual::Slot;
use arcwise_graph_core::machinery::{Watch, Word, sample_position};

use crate::methods::augmenting_paths::AugmentingPaths;
use crate::methods::boykov_kolmogorov::BoykovKolmogorov;
use crate::methods::breadth_first::Search;
use crate::methods::forests::Ending;
use crate::methods::hochbaum::Hochbaum;
use crate::methods::incremental_bfs::IncrementalBfs;
use crate::methods::levels::Levels;
use crate::methods::push_relabel::{self, spanning_forest};
use crate::methods::{Amount, Pseudoflow};
use crate::options::Algorithm;

/// The passes over the graph that a forest method may spend if every node has pushed to a neighbour,
/// and in proportion if fewer have. Where they were the faster ones (noisy images, stereo, matchings,
/// a social network), they needed 2 to 21.
const FOREST_PASSES: usize = 32;
/// The most passes for a forest method, which it also gets after an earlier solve, or if only
/// push-relabel can follow it.
const MOST_FOREST_PASSES: usize = 16;
/// A forest method that has earned fewer passes is not tried. GrabCut on three photographs earned 1 to 3.
const FEWEST_FOREST_PASSES: usize = 5;
/// The passes that the pseudoflow method may spend. It needed 2 to 23 on roads, images and most
/// layered networks, and 59 on wide frames, where push-relabel is about as fast.
const PSEUDOFLOW_PASSES: usize = 64;
/// The most slots for each node in a graph that is taken to be a flat image.
const FLAT_DEGREE: usize = 5;
/// How many slots are looked at to judge a graph.
const SAMPLE: usize = 64;

/// Whether the flow to start from is that of an earlier solve.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Start {
    Cold,
    Warm,
}

/// The nodes that an excess reaches, and those that reach a deficit. Either may be empty if it has
/// not been worked out.
#[derive(Default)]
pub(crate) struct Reachable {
    pub(crate) from_excesses: Vec<bool>,
    pub(crate) to_deficits: Vec<bool>,
}

/// The scratch memory of every method.
#[derive(Clone, Debug, Default)]
pub(crate) struct Methods {
    pub(crate) levels: Levels,
    hochbaum: Hochbaum,
    incremental_bfs: IncrementalBfs,
    boykov_kolmogorov: BoykovKolmogorov,
    augmenting: AugmentingPaths,
    pub(crate) search: Search,
}

impl Methods {
    /// Runs `algorithm` to the end, keeping in `used` the method that is at work.
    pub(crate) fn maximize<C: Amount>(
        &mut self,
        flow: &mut Pseudoflow<C>,
        algorithm: Algorithm,
        start: Start,
        used: &mut Option<Algorithm>,
        watch: &mut Watch,
    ) -> Result<Reachable, Stopped> {
        use Algorithm::{Auto, BoykovKolmogorov, IncrementalBfs, PushRelabel};
        let (is_two_way, is_anchored) = (is_two_way(flow), is_anchored(flow));
        let pushes = match algorithm {
            Auto | BoykovKolmogorov | IncrementalBfs => flow.push_to_neighbours(watch)?,
            _ => 0,
        };
        let nodes = flow.excess.len();
        let pass = nodes + flow.graph.slots.len();
        let earned = FOREST_PASSES.saturating_mul(pushes) / nodes.max(1);
        let passes = match start {
            Start::Cold if is_anchored => MOST_FOREST_PASSES,
            Start::Cold if is_two_way || earned == 0 => earned.min(MOST_FOREST_PASSES),
            _ => MOST_FOREST_PASSES,
        };
        let for_long_paths = match is_two_way {
            true => (Algorithm::Pseudoflow, PSEUDOFLOW_PASSES.saturating_mul(pass)),
            false => (PushRelabel, usize::MAX),
        };
        let (mut method, mut budget) = match algorithm {
            Auto if passes < FEWEST_FOREST_PASSES => for_long_paths,
            Auto if is_flat_image(flow) => (BoykovKolmogorov, passes.saturating_mul(pass)),
            Auto => (IncrementalBfs, passes.saturating_mul(pass)),
            chosen => (chosen, usize::MAX),
        };
        loop {
            *used = Some(method);
            watch.enter(method.name());
            if let Some(reachable) = self.run(flow, method, budget, watch)? {
                return Ok(reachable);
            }
            spanning_forest::route(flow, &[], watch)?;
            (method, budget) = if method == Algorithm::Pseudoflow {
                (PushRelabel, usize::MAX)
            } else {
                for_long_paths
            };
        }
    }

    /// `None` if the method has used up its `budget`.
    fn run<C: Amount>(
        &mut self,
        flow: &mut Pseudoflow<C>,
        method: Algorithm,
        budget: usize,
        watch: &mut Watch,
    ) -> Result<Option<Reachable>, Stopped> {
        let forests = |ending, members: &dyn Fn(Ordering) -> Vec<bool>| {
            (ending == Ending::Finished)
                .then(|| Reachable { from_excesses: members(Greater), to_deficits: members(Less) })
        };
        let unknown = |()| Some(Reachable::default());
        let is_reversed = matches!(method, Algorithm::Pseudoflow | Algorithm::PushRelabel)
            && has_more_excess(flow);
        if is_reversed {
            flow.reverse();
        }
        let finished = match method {
            Algorithm::IncrementalBfs => {
                let method = &mut self.incremental_bfs;
                forests(method.run(flow, budget, watch)?, &|sign| method.members(sign))
            }
            Algorithm::BoykovKolmogorov => {
                let method = &mut self.boykov_kolmogorov;
                forests(method.run(flow, budget, watch)?, &|sign| method.members(sign))
            }
            Algorithm::Pseudoflow => {
                forests(self.hochbaum.run(flow, &mut self.levels, budget, watch)?, &|_| Vec::new())
            }
            Algorithm::Dinic => self.augmenting.dinic(flow, watch).map(unknown)?,
            Algorithm::EdmondsKarp => self.augmenting.edmonds_karp(flow, watch).map(unknown)?,
            Algorithm::PushRelabel | Algorithm::Auto => {
                push_relabel::run(flow, &mut self.levels, &[], watch).map(unknown)?
            }
        };
        if is_reversed {
            flow.reverse();
        }
        self.incremental_bfs.release_if_large();
        self.boykov_kolmogorov.release_if_large();
        self.augmenting.release_if_large();
        Ok(finished)
    }
}

/// Whether the excesses outweigh the deficits by enough to pay for two passes over the slots. Each
/// counts only as far as it can leave the nodes of its kind, so a seed counts by its outline.
fn has_more_excess<C: Amount>(flow: &Pseudoflow<C>) -> bool {
    let (slots, zero) = (&flow.graph.slots, C::Sum::ZERO);
    let mut totals = [zero; 2];
    for (node, &own) in flow.excess.iter().enumerate().filter(|&(_, &own)| own != zero) {
        let is_foreign =
            |slot: &&Slot<C>| flow.excess[slot.head as usize].cmp(&zero) != own.cmp(&zero);
        let outline = slots[flow.graph.span(node)].iter().filter(is_foreign);
        let room =
            |slot: &Slot<C>| if own > zero { slot.residual } else { slots[slot.sister()].residual };
        let most = outline.fold(zero, |most, slot| most + room(slot).widen());
        totals[usize::from(own > zero)] += most.min(own.max(-own));
    }
    let [deficits, excesses] = totals;
    deficits > zero && excesses - (excesses >> 2) > deficits
}

fn sample<C: Amount>(flow: &Pseudoflow<C>) -> impl Iterator<Item = &Slot<C>> {
    let slots = &flow.graph.slots;
    (0..SAMPLE.min(slots.len())).map(|index| &slots[sample_position(index, slots.len())])
}

/// Whether a third of the pairs of slots have room both ways.
fn is_two_way<C: Amount>(flow: &Pseudoflow<C>) -> bool {
    sample(flow).filter(|slot| slot.residual > C::ZERO && slot.is_open_back()).count() > SAMPLE / 3
}

/// Whether three slots in four lead to a node whose excess or deficit is a quarter of their room or
/// more. The terminals then decide most nodes, as in a clean image, and flow has no need to go far.
fn is_anchored<C: Amount>(flow: &Pseudoflow<C>) -> bool {
    let is_held = |slot: &&Slot<C>| {
        let excess = flow.excess[slot.head as usize];
        excess.max(-excess) > (slot.residual >> 2).widen()
    };
    sample(flow).filter(is_held).count() >= SAMPLE * 3 / 4
}

/// Whether nodes have few neighbours, and nearly all of those have nearby numbers. Boykov and
/// Kolmogorov's method then keeps to a part of memory at a time. It took two thirds of the time of
/// incremental breadth-first search on such images, and twice its time on a random matching.
fn is_flat_image<C: Amount>(flow: &Pseudoflow<C>) -> bool {
    let (slots, nodes) = (&flow.graph.slots, flow.excess.len());
    let is_near =
        |slot: &&Slot<C>| slot.head.abs_diff(slots[slot.sister()].head) as usize <= nodes / 16;
    slots.len() <= FLAT_DEGREE.saturating_mul(nodes)
        && sample(flow).filter(is_near).count() >= SAMPLE * 7 / 8
}
