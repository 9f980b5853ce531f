//! Exact maximum flows for capacities that fit no word, by iterative refinement: capacity scaling
//! (Ahuja, Magnanti and Orlin, "Network Flows", section 7.3) with a word's worth of bits in each
//! phase, and with the scale chosen from what is left to send, as in `machinery::refinement`.
//!
//! A maximum flow for capacities that are rounded down is feasible, and short of the maximum by
//! less than a unit for each arc. That settles the side of most nodes: see [`contraction`]. The
//! arcs between the two sides are filled exactly. Only those at unsettled nodes go into the next
//! round, with the sides as its source and sink, and their room capped and magnified.
//!
//! Invariant: every flow is exactly within its bounds, and every unsettled node balances. The
//! settled nodes are balanced last, along their forests.

mod contraction;
mod first_round;

use arcwise_graph_core::machinery::refinement::Round;
use arcwise_graph_core::machinery::{
    Ends, Exact, FixedPoint, Kind, Overflow, Storage, Values, Word, scaled,
};
use arcwise_graph_core::max_flow::{Role, Side};

use super::instance::Instance;
use super::problem::{Failure, Goal, Problem, Run, Solved};
use super::sums::{Sum, Sums, two_sum};
use super::words::Memory;
use contraction::{Contraction, Link, NO_PARENT};
use first_round::FirstRound;

/// The bits of a capacity in a round. The rest of the word lets arcs share their slots.
const WORD_BITS: u32 = 59;
/// From this many arcs on, a first solve frees its residual graph before the exact flows take their
/// room. A second solve has to build it again, and then keeps it.
const LARGE: usize = 1 << 16;

/// A bound on what is left to send after a round with this many arcs.
fn gap_in_units(arc_count: usize, is_exact: bool) -> i64 {
    if is_exact { 0 } else { arc_count as i64 }
}

/// Solves a network with nothing but capacities, which `format` holds without their remainders.
pub(super) fn solve(
    memory: &mut Memory<i64>,
    problem: Problem,
    format: FixedPoint,
    goal: Goal,
    run: &mut Run,
) -> Result<Solved, Failure> {
    let FirstRound { scale, flows, contraction, mut is_exact } =
        first_round::solve(memory, &problem, format, run)?;
    if problem.start.is_none() && problem.ends.tails.len() >= LARGE {
        memory.release();
    }
    let used = run.used;
    run.watch.enter("repairing the rounding");
    let mut repair = Repair {
        problem,
        exponent: scale.format.exponent(),
        flows: exact_flows(flows, scale.format.exponent())?,
        excesses: Sums::zeros(problem.ends.node_count),
        contraction,
        open: Vec::new(),
    };
    if !is_exact {
        repair.sort_all_arcs();
    }
    while !is_exact && !repair.open.is_empty() {
        run.watch.begin_round();
        is_exact = repair.refine(run)?;
    }
    run.used = used;

    let sides =
        |unsettled| repair.contraction.sides.iter().map(|side| side.unwrap_or(unsettled)).collect();
    let (smallest, largest) = (sides(Side::Sink), sides(Side::Source));
    let flows = match goal {
        Goal::Cut => Values::new(problem.kind()),
        _ => repair.balanced_flows().into_values(problem.kind())?,
    };
    Ok(Solved { flows, smallest, largest })
}

/// The numbers that `words` in units of `2^exponent` stand for, in their memory.
fn exact_flows(words: Vec<i64>, exponent: i32) -> Result<Sums, Overflow> {
    // A float holds the low 53 bits, whatever the sign.
    let high_part = |word: i64| word >> f64::MANTISSA_DIGITS << f64::MANTISSA_DIGITS;
    let is_long = |word: i64| word.unsigned_abs() >> f64::MANTISSA_DIGITS != 0;
    let long = words.iter().enumerate().filter(|&(_, &word)| is_long(word));
    let long: Vec<(usize, i64)> = long.map(|(arc, &word)| (arc, high_part(word))).collect();
    let low_part = |word: i64| if is_long(word) { word - high_part(word) } else { word };
    let floats: Vec<f64> =
        words.into_iter().map(|word| scaled(low_part(word) as f64, exponent)).collect();
    if !floats.iter().fold(true, |all, flow| all & flow.is_finite()) {
        return Err(Overflow(Kind::Float));
    }
    let mut flows = Sums::from_floats(floats);
    long.into_iter()
        .for_each(|(arc, high)| flows.add_exact(arc, &Exact::new(high.into(), exponent)));
    Ok(flows)
}

struct Repair<'a> {
    problem: Problem<'a>,
    /// The power of two that a unit of the last round stood for.
    exponent: i32,
    flows: Sums,
    /// Flow in less flow out. The entries of terminals are not kept up.
    excesses: Sums,
    contraction: Contraction,
    /// The arcs with an unsettled end.
    open: Vec<u32>,
}

/// The direction of an arc that could still take flow from the sources' side to the sinks'.
struct Opening {
    arc: usize,
    against: bool,
    /// `None` for no limit.
    room: Option<Exact>,
}

impl Repair<'_> {
    fn sort_all_arcs(&mut self) {
        let (sides, mut arcs) = (&self.contraction.sides[..], Vec::new());
        let is_not_inside = |tail: u32, head: u32| {
            let (tail, head) = (sides[tail as usize], sides[head as usize]);
            (tail != head) | tail.is_none()
        };
        self.problem.ends.for_each_arc_where(is_not_inside, |arc| arcs.push(arc as u32));
        self.sort(arcs);
    }

    /// Fills those of `arcs` that lead from one side to the other, and keeps those that are open.
    fn sort(&mut self, mut arcs: Vec<u32>) {
        let ends = self.problem.ends;
        arcs.retain(|&arc| {
            let arc = arc as usize;
            let (tail, head) = (ends.tails[arc] as usize, ends.heads[arc] as usize);
            match (self.contraction.sides[tail], self.contraction.sides[head]) {
                (None, _) | (_, None) => return tail != head,
                (Some(Side::Source), Some(Side::Sink)) => self.fill(arc, false),
                (Some(Side::Sink), Some(Side::Source)) => self.fill(arc, true),
                _ => {}
            }
            false
        });
        self.open = arcs;
    }

    #[inline]
    fn fill(&mut self, arc: usize, against: bool) {
        let capacities = self.problem.parts.capacities(against).values();
        let room = match (capacities.storage(), self.flows.get(arc)) {
            (_, flow) if against && !self.problem.parts.is_undirected(arc) => flow,
            (Storage::F64(all), Sum::Short(flow, 0.0)) if !self.problem.has_remainders() => {
                let (high, low) = two_sum(all[arc], if against { flow } else { -flow });
                Sum::Short(high, low)
            }
            _ => Sum::Long(self.room(arc, against).expect("an arc that is cut has a limit")),
        };
        if !room.is_zero() {
            self.send(arc, against, &room);
        }
    }

    /// What an arc can still take; `None` for no limit.
    fn room(&self, arc: usize, against: bool) -> Option<Exact> {
        let (parts, flow) = (self.problem.parts, self.flows.get(arc).exact());
        if against && !parts.is_undirected(arc) {
            return Some(flow);
        }
        let capacities = parts.capacities(against);
        let most = (!capacities.is_unlimited(arc)).then(|| Exact::at(capacities.values(), arc))?;
        Some(if against { most + &flow } else { most - &flow })
    }

    /// Changes a flow, and the excesses of those ends that are settled inner nodes.
    #[inline]
    fn send(&mut self, arc: usize, against: bool, amount: &Sum) {
        let Problem { ends, parts, .. } = self.problem;
        self.flows.add(arc, amount, against);
        for (node, negated) in [(ends.tails[arc], !against), (ends.heads[arc], against)] {
            let node = node as usize;
            if parts.roles[node] == Role::Inner && self.contraction.sides[node].is_some() {
                self.excesses.add(node, amount, negated);
            }
        }
    }

    /// The node that flow leaves along or `against` an arc, and the one that it enters.
    fn ends_of(&self, arc: usize, against: bool) -> [usize; 2] {
        let (tail, head) = (self.problem.ends.tails[arc], self.problem.ends.heads[arc]);
        if against { [head, tail] } else { [tail, head] }.map(|node| node as usize)
    }

    fn openings(&self) -> impl Iterator<Item = Opening> + '_ {
        let ways = self.open.iter().flat_map(|&arc| [(arc as usize, false), (arc as usize, true)]);
        ways.filter_map(|(arc, against)| {
            let [from, to] = self.ends_of(arc, against).map(|node| self.contraction.sides[node]);
            let is_useful = from != Some(Side::Sink) && to != Some(Side::Source);
            let room = is_useful.then(|| self.room(arc, against))?;
            (!room.as_ref().is_some_and(Exact::is_zero)).then_some(Opening { arc, against, room })
        })
    }

    /// One round on the open arcs. Returns whether it was exact, and so the last.
    fn refine(&mut self, run: &mut Run) -> Result<bool, Failure> {
        run.watch.tick(self.open.len())?;
        // The arcs of the last round's cut are among those with less than a unit of room.
        let small = self.openings().filter_map(|each| each.room?.top());
        let (top, count) = small
            .filter(|&top| top <= self.exponent)
            .fold((None, 0_usize), |(most, count), top| (most.max(Some(top)), count + 1));
        let top = top.map_or(self.exponent, |top| top + count.ilog2() as i32 + 1);
        let round = Round::new(self.problem.kind(), top, i64::MAGNITUDE_BITS - WORD_BITS);
        self.exponent = round.exponent();

        let mut network = OpenNetwork::new(self, round);
        let (ends, words) = (&network.ends, std::mem::take(&mut network.capacities));
        let gap = gap_in_units(self.open.len(), network.is_exact);
        let instance = Instance::plain(ends, &network.roles, words.into(), WORD_BITS);
        let mut memory = Memory::default();
        let (_, terminals) = memory.solve(&instance, Goal::Flow, run)?;
        let (found, flows) =
            Contraction::with_flows(&mut memory, instance, &terminals, gap, &mut run.watch)?;

        for (&(arc, against), flow) in network.origins.iter().zip(flows) {
            if flow != 0 {
                self.send(arc as usize, against, &Sum::Long(round.exact(flow)));
            }
        }
        for &place in &found.order {
            let (node, link) = (network.nodes[place as usize], found.links[place as usize]);
            let arc = network.origins[link.arc()].0 as usize;
            let parent = self.problem.ends.other_end(arc, node as usize);
            let is_inner = self.problem.parts.roles[parent] == Role::Inner;
            let parent = if is_inner { parent as u32 } else { NO_PARENT };
            let Contraction { sides, order, links } = &mut self.contraction;
            sides[node as usize] = found.sides[place as usize];
            links[node as usize] = Link::new(parent, arc, self.problem.ends.heads[arc] == node);
            order.push(node);
        }
        let open = std::mem::take(&mut self.open);
        self.sort(open);
        Ok(network.is_exact)
    }

    /// Passes each excess up its forest, from the leaves to the terminals.
    fn balanced_flows(mut self) -> Sums {
        for &node in self.contraction.order.iter().rev() {
            let excess = self.excesses.get(node as usize);
            if !excess.is_zero() {
                let link = self.contraction.links[node as usize];
                self.flows.add(link.arc(), &excess, link.is_head());
                if link.parent != NO_PARENT {
                    self.excesses.add(link.parent as usize, &excess, false);
                }
            }
        }
        self.flows
    }
}

/// The network of a later round: the source is 0, the sink 1, and the unsettled nodes follow.
struct OpenNetwork {
    ends: Ends,
    roles: Vec<Role>,
    capacities: Vec<i64>,
    /// The node of the problem at each place.
    nodes: Vec<u32>,
    /// The arc of the problem that each arc changes, and whether it runs against that.
    origins: Vec<(u32, bool)>,
    /// Whether no room below the round's limit lost digits.
    is_exact: bool,
}

impl OpenNetwork {
    fn new(repair: &mut Repair, round: Round) -> Self {
        let mut network = Self {
            ends: Ends { node_count: 0, tails: Vec::new(), heads: Vec::new() },
            roles: vec![Role::Source, Role::Sink],
            capacities: Vec::new(),
            nodes: vec![0; 2],
            origins: Vec::new(),
            is_exact: true,
        };
        // An unsettled node has no parent, so that field can hold its place.
        let mut links = std::mem::take(&mut repair.contraction.links);
        for Opening { arc, against, room } in repair.openings() {
            let units = room.as_ref().map_or(round.limit(), |room| round.floor(room));
            network.is_exact &= units == round.limit()
                || room.is_some_and(|room| (room - &round.exact(units)).is_zero());
            if units == 0 {
                continue;
            }
            let [from, to] = repair.ends_of(arc, against).map(|node| {
                match repair.contraction.sides[node] {
                    Some(side) => return u32::from(side == Side::Sink),
                    None if links[node].parent == NO_PARENT => {
                        links[node].parent = network.nodes.len() as u32;
                        network.nodes.push(node as u32);
                    }
                    None => {}
                }
                links[node].parent
            });
            network.ends.tails.push(from);
            network.ends.heads.push(to);
            network.capacities.push(units);
            network.origins.push((arc as u32, against));
        }
        network.nodes[2..].iter().for_each(|&node| links[node as usize].parent = NO_PARENT);
        repair.contraction.links = links;
        network.roles.resize(network.nodes.len(), Role::Inner);
        network.ends.node_count = network.nodes.len();
        network
    }
}
