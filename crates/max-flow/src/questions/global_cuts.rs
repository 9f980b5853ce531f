//! Minimum cuts with no given source and sink: the least of all, and the tree of those between all
//! pairs.

use arcwise_graph_core::machinery::{
    Addend, Ends, Exact, FixedPoint, FlowNetworkParts, Kind, Parts, Scalar, Values, Watch,
    bits_for, error_in_ids, ids_of, in_narrowest, require_length,
};
use arcwise_graph_core::max_flow::{Cut, CutFlows, CutTree, FlowNetwork, Side};
use arcwise_graph_core::{
    Cause, Ids, InputError, Limits, NodeId, Number, Place, SolveError, Stopped,
};

use crate::methods::local_flows::{LocalFlows, Record, Way};
use crate::methods::nagamochi_ibaraki::Contraction;
use crate::methods::{gusfield, hao_orlin};
use crate::options::Options;
use crate::solver::RunError;

/// The least capacity that leads out of any set of nodes, neither empty nor all of them. That set
/// is the cut's source side. The network's own sources and sinks play no part.
///
/// # Errors
/// The network has fewer than two nodes; it has lower bounds, supplies or node capacities; every
/// cut has an arc with no limit; or the capacity overflows.
///
/// ```
/// use arcwise_max_flow::{FlowNetwork, global_min_cut};
///
/// let mut ring = FlowNetwork::new(4)?;
/// for (a, b, capacity) in [(0, 1, 9), (1, 2, 2), (2, 3, 8), (3, 0, 3)] {
///     ring.add_edge(a, b, capacity)?;
/// }
/// let cut = global_min_cut(&ring)?;
/// assert_eq!(cut.capacity(), 5);
/// assert!(cut.arcs().map(|edge| edge.index()).eq([1, 3]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn global_min_cut<A: Number, I: Ids>(
    network: &FlowNetwork<A, I>,
) -> Result<Cut<A, I>, RunError<I>> {
    global_min_cut_with(network, &Options::default())
}

/// [`global_min_cut`] with limits. The method that the options name plays no part.
///
/// # Errors
/// As for [`global_min_cut`], and `Stopped` if a limit ends the solve.
pub fn global_min_cut_with<A: Number, I: Ids>(
    network: &FlowNetwork<A, I>,
    options: &Options,
) -> Result<Cut<A, I>, RunError<I>> {
    let found = ask(network, Question::Cut, options)?;
    Cut::new(network, found.sides).map_err(|error| match error.cause() {
        Cause::NotFinite => {
            let detail = "every cut has an arc with no limit, such as this one";
            InputError::new(*error.place(), Cause::NotFinite, detail).into()
        }
        _ => error.into(),
    })
}

/// The flows that prove any [`global_min_cut`] of a network. They take a second solve, and memory
/// for every arc that each uses.
///
/// # Errors
/// As for [`global_min_cut_with`].
pub fn global_min_cut_flows<A: Number, I: Ids>(
    network: &FlowNetwork<A, I>,
    options: &Options,
) -> Result<CutFlows<A, I>, RunError<I>> {
    ask(network, Question::CutFlows, options)?.into_flows(network)
}

/// The Gomory-Hu tree of an undirected network, which holds a minimum cut for every two nodes. The
/// network's own sources and sinks play no part.
///
/// # Errors
/// An arc is not the same both ways, or has no limit; the network has supplies or node capacities;
/// or a capacity overflows.
///
/// ```
/// use arcwise_max_flow::{FlowNetwork, cut_tree};
///
/// let mut ring = FlowNetwork::new(4)?;
/// for (a, b, capacity) in [(0, 1, 9), (1, 2, 2), (2, 3, 8), (3, 0, 3)] {
///     ring.add_edge(a, b, capacity)?;
/// }
/// let tree = cut_tree(&ring)?;
/// assert_eq!((tree.capacity_between(0, 1), tree.capacity_between(0, 2)), (Some(11), Some(5)));
/// assert_eq!(tree.side_of(0, 2), Some(vec![0.into(), 1.into()]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn cut_tree<A: Number, I: Ids>(
    network: &FlowNetwork<A, I>,
) -> Result<CutTree<A, I>, RunError<I>> {
    cut_tree_with(network, &Options::default())
}

/// [`cut_tree`] with limits. It has one method, whichever the options name.
///
/// # Errors
/// As for [`cut_tree`], and `Stopped` if a limit ends the solve.
pub fn cut_tree_with<A: Number, I: Ids>(
    network: &FlowNetwork<A, I>,
    options: &Options,
) -> Result<CutTree<A, I>, RunError<I>> {
    let Found { parents, numbers, .. } = ask(network, Question::Tree, options)?;
    let parents = parents.into_iter().filter_map(|at| network.topology().node_at(at.into()));
    Ok(CutTree::new(network, parents, numbers.into_column())?)
}

/// The flows that prove a tree of cuts, wherever it comes from, if it is right. They take about as
/// long as [`cut_tree`], and memory for every arc that each uses.
///
/// # Errors
/// As for [`cut_tree_with`], or the tree has other nodes than the network.
pub fn cut_tree_flows<A: Number, I: Ids>(
    network: &FlowNetwork<A, I>,
    tree: &CutTree<A, I>,
    options: &Options,
) -> Result<CutFlows<A, I>, RunError<I>> {
    let (parents, capacities) = (tree.parent_positions(), tree.capacity_column().parts());
    require_length("parents", parents.len(), network.node_count())?;
    require_length("capacities", capacities.len(), network.node_count())?;
    ask(network, Question::TreeFlows(parents, capacities), options)?.into_flows(network)
}

#[derive(Clone, Copy)]
enum Question<'a> {
    Cut,
    CutFlows,
    Tree,
    TreeFlows(&'a [NodeId], &'a Values),
}

/// An answer by position. Each question fills the lists that it needs.
struct Found {
    sides: Vec<Side>,
    parents: Vec<u32>,
    flows: Vec<(u32, u32, usize)>,
    arcs: Vec<u32>,
    /// The capacities of a tree, or the amounts of flows.
    numbers: Values,
}

impl Found {
    fn new(kind: Kind) -> Self {
        let (sides, parents, flows, arcs) = Default::default();
        Self { sides, parents, flows, arcs, numbers: Values::new(kind) }
    }

    fn into_flows<A: Number, I: Ids>(
        self,
        network: &FlowNetwork<A, I>,
    ) -> Result<CutFlows<A, I>, RunError<I>> {
        let node = |at: u32| network.topology().node_at(at.into());
        let flows = self.flows.iter().filter_map(|&(a, b, len)| Some((node(a)?, node(b)?, len)));
        let arcs = self.arcs.iter().filter_map(|&at| network.topology().arc_at(at.into()));
        Ok(CutFlows::new(network, flows, arcs, self.numbers.into_column())?)
    }
}

fn ask<A: Number, I: Ids>(
    network: &FlowNetwork<A, I>,
    question: Question<'_>,
    options: &Options,
) -> Result<Found, RunError<I>> {
    let topology = network.topology();
    solve(topology.parts(), network.parts(), question, &options.limits).map_err(|error| match error
    {
        SolveError::Invalid(error) => error_in_ids(&error, ids_of(topology)).into(),
        SolveError::Stopped(stopped) => stopped.into(),
        _ => unreachable!("a cut has no other outcome"),
    })
}

fn solve(
    ends: &Ends,
    parts: &FlowNetworkParts,
    question: Question<'_>,
    limits: &Limits,
) -> Result<Found, RunError> {
    let mut watch = Watch::start(limits, "reading the network")?;
    let is_symmetric = require_plain(ends, parts, question)?;
    let lists = [parts.capacities(false), parts.capacities(true)];
    let mut format = FixedPoint::of(lists[0].values());
    if parts.back_capacities.is_some() {
        format = format.join(FixedPoint::of(lists[1].values()));
    }
    // An arc with no limit gets more than all the others together, so no finite cut prefers it.
    let headroom = bits_for(2 * ends.tails.len());
    let unlimited = Exact::new(1, format.top() + headroom as i32);
    let sums = if lists.iter().any(|list| list.any_unlimited()) { 2 } else { 1 };
    let run = Run { ends, parts, question, is_symmetric, format, unlimited };
    in_narrowest!(format.bits() + sums * headroom + 1, solve_in(&run, &mut watch))
}

/// Refuses what the question has no meaning for, and says whether each arc is the same both ways.
fn require_plain(
    ends: &Ends,
    parts: &FlowNetworkParts,
    question: Question<'_>,
) -> Result<bool, InputError> {
    let refuse = |place, detail: &str| Err(InputError::new(place, Cause::Unsupported, detail));
    let first_set = |list: &Values| (0..list.len()).find(|&at| !Exact::at(list, at).is_zero());
    let limited = parts.node_capacities.keys().next().map(|&node| node as usize);
    if let Some(arc) = first_set(&parts.lowers) {
        return refuse(Place::Arc(arc.into()), "a cut among all nodes takes no lower bounds");
    } else if let Some(node) = first_set(&parts.supplies).or(limited) {
        let detail = "a cut among all nodes takes no supplies and no capacities of nodes";
        return refuse(Place::Node(node.into()), detail);
    }
    let mut links = (0..ends.tails.len()).filter(|&arc| ends.tails[arc] != ends.heads[arc]);
    let differs = |arc| parts.capacities(false).get(arc) != parts.capacities(true).get(arc);
    let one_way = links.clone().find(|&arc| {
        !parts.is_undirected(arc) || (parts.back_capacities.is_some() && differs(arc))
    });
    if matches!(question, Question::Cut | Question::CutFlows) {
        if ends.node_count < 2 {
            return refuse(Place::Problem, "a cut needs at least two nodes");
        }
    } else if let Some(arc) = one_way {
        let detail = "a tree of cuts needs undirected edges, with one capacity for both ways";
        return refuse(Place::Arc(arc.into()), detail);
    } else if let Some(arc) = links.find(|&arc| parts.is_unlimited(arc, false)) {
        let detail = "it has no limit, so no cut parts its ends";
        return Err(InputError::new(Place::Arc(arc.into()), Cause::NotFinite, detail));
    }
    Ok(one_way.is_none())
}

struct Run<'a> {
    ends: &'a Ends,
    parts: &'a FlowNetworkParts,
    question: Question<'a>,
    is_symmetric: bool,
    format: FixedPoint,
    unlimited: Exact,
}

fn solve_in<Q: Addend>(run: &Run<'_>, watch: &mut Watch<'_>) -> Result<Found, RunError> {
    let Run { ends, parts, question, format, .. } = *run;
    let capacity = |arc, against| match parts.capacities(against).get(arc) {
        _ if against && !parts.is_undirected(arc) => Q::default(),
        Some(capacity) => Q::of(capacity, format),
        None => Q::of_exact(run.unlimited.clone(), format),
    };
    let mut found = Found::new(format.kind());
    if run.is_symmetric && matches!(question, Question::Cut) {
        let capacities = (0..ends.tails.len()).map(|arc| capacity(arc, false)).collect();
        return Ok(Found { sides: undirected_cut(ends, capacities, watch)?, ..found });
    }
    let both_ways = |arc| [capacity(arc, false), capacity(arc, true)];
    let is_proof = matches!(question, Question::CutFlows | Question::TreeFlows(..));
    let mut network = LocalFlows::new(ends, both_ways, is_proof.then(Record::default), watch)?;
    let mut numbers = Vec::new();
    watch.enter("sending flows");
    match question {
        Question::Cut | Question::CutFlows => {
            let ways = if run.is_symmetric { &[Way::Out][..] } else { &[Way::Out, Way::In] };
            let (_, side, way) = hao_orlin::min_cut(&mut network, ways, None, watch)?;
            let [near, far] = if way == Way::Out {
                [Side::Source, Side::Sink]
            } else {
                [Side::Sink, Side::Source]
            };
            found.sides = vec![far; ends.node_count];
            side.into_iter().for_each(|node| found.sides[node as usize] = near);
        }
        Question::Tree => (found.parents, numbers) = gusfield::cut_tree(&mut network, watch)?,
        Question::TreeFlows(parents, capacities) => {
            // No right claim is negative or above all capacities, and a wrong one must fit `Q`.
            let claim = |at| Exact::at(capacities, at).clamp(Exact::ZERO, run.unlimited.clone());
            let is_finite = |at| !matches!(capacities.get(at), Scalar::Float(x) if !x.is_finite());
            let edges = parents.iter().map(|parent| parent.index()).enumerate();
            let edges = edges.filter(|&(at, parent)| parent < ends.node_count && is_finite(at));
            let edges = edges.map(|(a, b)| (Q::of_exact(claim(a), format), a as u32, b as u32));
            gusfield::prove(&mut network, edges.collect(), watch)?;
        }
    }
    let Record { flows, amounts } = network.record.unwrap_or_default();
    (numbers.iter().chain(amounts.iter().map(|(_, amount)| amount)))
        .try_for_each(|number| number.exact(format).push_to(&mut found.numbers))
        .map_err(|past| past.about("a cut's capacity"))?;
    Ok(Found { flows, arcs: amounts.iter().map(|&(arc, _)| arc).collect(), ..found })
}

/// Contracts while that pays, and leaves the rest to flows.
fn undirected_cut<Q: Addend>(
    ends: &Ends,
    capacities: Vec<Q>,
    watch: &mut Watch<'_>,
) -> Result<Vec<Side>, Stopped> {
    watch.enter("contracting");
    let mut rest = Contraction::run(ends, capacities, watch)?;
    if rest.ends.node_count > 1 {
        watch.enter("sending flows");
        let both_ways = |edge: usize| [(); 2].map(|()| rest.capacities[edge].clone());
        let mut network = LocalFlows::new(&rest.ends, both_ways, None, watch)?;
        let (capacity, side, _) =
            hao_orlin::min_cut(&mut network, &[Way::Out], rest.least.clone(), watch)?;
        rest.offer(capacity, &side);
    }
    Ok(rest
        .side
        .iter()
        .map(|&is_inside| if is_inside { Side::Source } else { Side::Sink })
        .collect())
}
