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
    Ends, Exact, FixedPoint, Kind, Overflow, Scalar, Values, Word, float_pair, scaled,
};
use arcwise_graph_core::max_flow::{Role, Side};

use super::instance::Instance;
use super::problem::{Failure, Goal, Problem, Run, Solved};
use super::sums::{Sum, Sums};
use super::words::Memory;
use contraction::{Contraction, FETCH_AHEAD, Link, NO_PARENT};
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
    let mut spare = Vec::new();
    if problem.start.is_none() && problem.ends.tails.len() >= LARGE {
        // Collecting in place keeps the pages, which are slow to get anew.
        let slots = std::mem::take(memory).flow.graph.slots;
        spare = slots.into_iter().take(0).map(|_| 0.0).collect();
    }
    let used = run.used;
    run.watch.enter("repairing the rounding");
    let mut repair = Repair {
        problem,
        exponent: scale.format.exponent(),
        flows: exact_flows(flows, scale.format.exponent(), spare)?,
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
fn exact_flows(mut words: Vec<i64>, exponent: i32, spare: Vec<f64>) -> Result<Sums, Overflow> {
    let bits = words.iter().fold(0, |all, word| all | word.abs()).bits();
    if bits as i32 + exponent > f64::MAX_EXP {
        return Err(Overflow(Kind::Float));
    }
    // What a float cannot hold is added afterwards.
    let mut high_parts = Vec::new();
    for (arc, word) in words.iter_mut().enumerate().filter(|_| bits > f64::MANTISSA_DIGITS) {
        let high = *word / (1 << f64::MANTISSA_DIGITS);
        if high != 0 {
            *word -= high << f64::MANTISSA_DIGITS;
            high_parts.push((arc, Exact::new(high.into(), exponent + f64::MANTISSA_DIGITS as i32)));
        }
    }
    let unit = scaled(1.0, exponent);
    let mut flows =
        Sums::from_floats(words.into_iter().map(|word| word as f64 * unit).collect(), spare);
    high_parts.iter().for_each(|(arc, high)| flows.add_exact(*arc, high));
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
    /// Sorts the arcs after the first round, which leaves all directed arcs back to the source side
    /// empty.
    fn sort_all_arcs(&mut self) {
        let Problem { ends, parts, .. } = self.problem;
        // Bit 0 stands for the source side and bit 1 for the sink side. An unsettled node has both.
        let bits = |side: &Option<Side>| side.map_or(3, |side| 1 + u8::from(side == Side::Sink));
        let sides: Vec<u8> = self.contraction.sides.iter().map(bits).collect();
        // A bit for each pair of ends that matters, at 4 * tail + head.
        let wanted = 0b1110_1000_1100_0000_u16 | u16::from(!parts.undirected.is_empty()) << 9;
        let pair = |tail: u32, head: u32| 4 * sides[tail as usize] + sides[head as usize];
        let is_plain = !self.problem.has_remainders();
        let capacity = |arc: usize| match parts.capacities.values().get(arc) {
            Scalar::Float(capacity) => Some((capacity, 0.0)),
            Scalar::Int(capacity) => float_pair::of_integer(capacity),
        };
        ends.for_each_arc_where(
            |tail, head| wanted >> (pair(tail, head) & 15) & 1 == 1,
            |arc| {
                let (tail, head) = (ends.tails[arc], ends.heads[arc]);
                // Nearly all lead across, and lack only their last digits.
                if is_plain
                    && pair(tail, head) == 6
                    && let Some((high, low)) = capacity(arc)
                    && let Some(flow) = self.flows.replace(arc, (high, low))
                {
                    self.unbalance(arc, false, &Sum::Short(high - flow, low));
                } else {
                    self.sort(arc);
                }
            },
        );
    }

    /// Keeps an arc if it is open, and fills it if it leads from one side to the other.
    fn sort(&mut self, arc: usize) {
        let [tail, head] = self.ends_of(arc, false);
        match (self.contraction.sides[tail], self.contraction.sides[head]) {
            _ if tail == head => {}
            (None, _) | (_, None) => self.open.push(arc as u32),
            (from, to) if from == to => {}
            (from, _) => {
                let against = from == Some(Side::Sink);
                let room = self.room(arc, against).expect("an arc that is cut has a limit");
                self.send(arc, against, room);
            }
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

    fn send(&mut self, arc: usize, against: bool, amount: Exact) {
        if !amount.is_zero() {
            let amount = Sum::from(amount);
            self.flows.add(arc, &amount, against);
            self.unbalance(arc, against, &amount);
        }
    }

    /// Notes a change of flow at those ends of the arc that are settled inner nodes.
    #[inline(always)]
    fn unbalance(&mut self, arc: usize, against: bool, amount: &Sum) {
        for (node, negated) in self.ends_of(arc, against).into_iter().zip([true, false]) {
            let is_inner = self.problem.parts.roles[node] == Role::Inner;
            if is_inner && self.contraction.sides[node].is_some() {
                self.excesses.add(node, amount, negated);
            }
        }
    }

    /// The node that flow leaves along or `against` an arc, and the one that it enters.
    fn ends_of(&self, arc: usize, against: bool) -> [usize; 2] {
        let Ends { tails, heads, .. } = self.problem.ends;
        let (tail, head) = (tails[arc] as usize, heads[arc] as usize);
        if against { [head, tail] } else { [tail, head] }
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
            self.send(arc as usize, against, round.exact(flow));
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
        std::mem::take(&mut self.open).into_iter().for_each(|arc| self.sort(arc as usize));
        Ok(network.is_exact)
    }

    /// Passes each excess up its forest, from the leaves to the terminals.
    fn balanced_flows(mut self) -> Sums {
        let Contraction { order, links, .. } = &self.contraction;
        for (at, &node) in order.iter().enumerate().rev() {
            if let Some(&later) = order.get(at.wrapping_sub(FETCH_AHEAD)) {
                self.flows.prefetch(links[later as usize].arc());
            }
            let (excess, link) = (self.excesses.get(node as usize), links[node as usize]);
            self.flows.add(link.arc(), &excess, link.is_head());
            if link.parent != NO_PARENT {
                self.excesses.add(link.parent as usize, &excess, false);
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
