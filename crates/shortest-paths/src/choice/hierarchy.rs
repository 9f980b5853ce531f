//! When a contraction hierarchy is prepared, and with what limit on its work.
//!
//! `Auto` runs a few of the searches that it would need without one, and from those estimates the
//! work that a hierarchy would save. The preparation may spend a share of that, and more as the
//! graph loses edges. So a graph with no hierarchy loses at most the share, and mostly far
//! less, since the preparation stops as soon as it sees that it cannot finish.
//!
//! Work counts the edges that a preparation looks at. The other costs are in the same unit, from
//! times on Bremen's streets and on a random graph, each of 40,000 nodes.

use arcwise_graph_core::machinery::Values;
use arcwise_graph_core::paths::UpwardGraph;
use arcwise_graph_core::{Cause, InputError, Place};

use super::{Context, Search, exactly};
use crate::methods::contraction_hierarchy::{Network, Plan, Queries};
use crate::methods::dijkstra::Goal;
use crate::methods::{Failure, Found, Length, Lengths, RawTable};
use crate::options::Algorithm::{Auto, ContractionHierarchy};

/// The part of the expected saving that `Auto` risks, as a divisor.
const SHARE_AT_RISK: u64 = 6;
/// The work for each node and arc before even a road network has lost many edges.
const LEAST_WORK: u64 = 10;
/// A preparation that was asked for may take this much work, and this much more for each arc.
const MOST_WORK: [u64; 2] = [1 << 31, 1 << 12];
/// The work of an upward search, and of a table's cell.
pub(super) const SEARCH_WORK: u64 = 250;
const CELL_WORK: u64 = 3;
/// One row or pair in this many is searched as a sample, up to [`MOST_SAMPLES`].
const SAMPLED_ONE_IN: usize = 16;
const MOST_SAMPLES: usize = 16;

/// Prepares a hierarchy, in the order of a `previous` one if given, and gives its potentials too.
pub(crate) fn contract(
    context: &mut Context,
    previous: Option<&UpwardGraph>,
) -> Found<(UpwardGraph, Values)> {
    context.run.allow(&[ContractionHierarchy], "a hierarchy")?;
    let potentials = potentials(context)?;
    Ok((prepare(context, &potentials, previous, u64::MAX)?.1, potentials))
}

/// Makes a hierarchy of this graph ready for queries.
pub(crate) fn queries(
    context: &mut Context,
    upward: &UpwardGraph,
    potentials: &Values,
) -> Found<Box<dyn Queries>> {
    network(context, potentials)?.queries(upward)
}

/// A table from a hierarchy, if one was asked for or pays.
pub(crate) fn table(
    context: &mut Context,
    [sources, targets]: [&[u32]; 2],
    keeps_trees: bool,
) -> Found<Option<RawTable>> {
    let (rows, columns, size) = (sources.len() as u64, targets.len() as u64, context.size());
    let (is_auto, memory_limit) = (context.run.wanted == Auto, context.run.memory_limit);
    if is_auto && rows.saturating_mul(columns) > memory_limit / size_of::<u64>() as u64 {
        return Ok(None);
    }
    let by_buckets = SEARCH_WORK + columns * CELL_WORK + columns * SEARCH_WORK / rows.max(1);
    let row_work = if keeps_trees { size / 2 } else { by_buckets.min(size / 5) };
    let mut plain_row_work = context.tree_work();
    if is_auto && context.may_pay(rows * plain_row_work.saturating_sub(row_work)) {
        let sampled = context.sample(sources.len(), &mut |context, row| {
            exactly!(context.count_reached(sources[row], targets))
        })?;
        plain_row_work = sampled.unwrap_or(plain_row_work);
    }
    let saving = rows * plain_row_work.saturating_sub(row_work);
    let Some(queries) = if_it_pays(context, saving)? else { return Ok(None) };
    match queries.table([sources, targets], keeps_trees, memory_limit, &context.run.watch) {
        // Plain searches may have narrower cells.
        Err(Failure::Invalid(error)) if is_auto && error.cause() == Cause::TooLarge => Ok(None),
        table => table.map(Some),
    }
}

/// A hierarchy if one was asked for, or if `Auto` gets one for a share of the work that it saves.
pub(super) fn if_it_pays(context: &mut Context, saving: u64) -> Found<Option<Box<dyn Queries>>> {
    let attempt = |context: &mut Context, saving| {
        let potentials = potentials(context)?;
        let (network, upward) = prepare(context, &potentials, None, saving)?;
        network.queries(&upward).map(Some)
    };
    match context.run.wanted {
        ContractionHierarchy => attempt(context, u64::MAX).map_err(|failure| match failure {
            // The cycle may have no bearing on the query, so it is no witness.
            Failure::NegativeCycle(cycle) => {
                let detail = "it is on a negative cycle, which a hierarchy does not allow";
                InputError::new(Place::Arc(cycle.arcs[0]), Cause::Cyclic, detail).into()
            }
            other => other,
        }),
        Auto if context.may_pay(saving) => match attempt(context, saving) {
            // Plain searches may never meet the cycle, or the potential that is out of range.
            Err(Failure::NegativeCycle(_)) => Ok(None),
            Err(Failure::Invalid(error))
                if [Cause::TooLarge, Cause::Overflow].contains(&error.cause()) =>
            {
                Ok(None)
            }
            outcome => outcome,
        },
        _ => Ok(None),
    }
}

fn prepare<'a>(
    context: &mut Context<'a>,
    potentials: &Values,
    previous: Option<&UpwardGraph>,
    saving: u64,
) -> Found<(Network<'a>, UpwardGraph)> {
    context.run.begin(ContractionHierarchy);
    context.run.watch.enter("contracting");
    let most = MOST_WORK[0] + MOST_WORK[1] * context.size();
    let work_limits =
        [saving / SHARE_AT_RISK, saving.saturating_add(saving / 2)].map(|limit| limit.min(most));
    let plan = Plan { previous, work_limits, memory_limit: context.run.memory_limit };
    let network = network(context, potentials)?;
    let upward = network.contract(plan, &context.run.watch)?;
    context.run.begin(ContractionHierarchy);
    Ok((network, upward))
}

fn network<'a>(context: &mut Context<'a>, potentials: &Values) -> Found<Network<'a>> {
    let graph = context.graph;
    Network::new(graph.outgoing(&mut context.run.watch)?, graph.ends, graph.parts, potentials)
}

/// The least length of a path into each node, or nothing if no weight is negative.
fn potentials(context: &mut Context) -> Found<Values> {
    if !context.graph.has_negative_arc() {
        return Ok(Values::new(context.graph.parts.weights.kind()));
    }
    let all = Vec::from_iter(0..context.graph.ends.node_count as u32);
    exactly!(context.potentials(&all))
}

impl Context<'_> {
    /// The nodes and the arcs, with an undirected edge as two.
    pub(super) fn size(&self) -> u64 {
        let (ends, parts) = (self.graph.ends, self.graph.parts);
        (ends.node_count + parts.outgoing(ends).first()[ends.node_count] as usize) as u64
    }

    /// The work of a search that reaches every node.
    pub(super) fn tree_work(&self) -> u64 {
        self.size() * 3 / 4
    }

    pub(super) fn may_pay(&self, saving: u64) -> bool {
        saving / SHARE_AT_RISK > LEAST_WORK * self.size()
    }

    /// The mean work of some of `count` searches, each of which tells how many nodes it scanned.
    /// `None` if they are too few to spare any, or if negative weights keep them from ending early.
    pub(super) fn sample(
        &mut self,
        count: usize,
        search: &mut dyn FnMut(&mut Self, usize) -> Found<usize>,
    ) -> Found<Option<u64>> {
        let samples = (count / SAMPLED_ONE_IN).min(MOST_SAMPLES);
        if samples == 0 || self.graph.has_negative_arc() {
            return Ok(None);
        }
        let mut reached = 0;
        for sample in 0..samples {
            // Steps of the golden ratio fall in with no period of the list.
            let share = ((sample + 1) as f64 * 0.618_033_988_75).fract();
            reached += search(self, (share * count as f64) as usize)?;
        }
        let share = (reached / samples) as f64 / self.graph.ends.node_count as f64;
        Ok(Some((share * self.tree_work() as f64) as u64))
    }
}

impl<L: Length> Search<'_, '_, L> {
    fn potentials(&mut self, all: &[u32]) -> Found<Values> {
        self.label(all, Auto, Goal::default())?;
        let labels = &self.memory.labels;
        let potentials = Lengths::from_fn(self.forward.node_count(), |node| {
            if labels.is_reached(node as u32) { labels.distance(node as u32) } else { L::default() }
        });
        L::values(potentials, self.forward.format, &mut self.run.watch)
    }

    fn count_reached(&mut self, source: u32, targets: &[u32]) -> Found<usize> {
        self.label_targets(source, targets).map(|_| self.memory.labels.touched.len())
    }

    /// Searches until the targets' labels are final, and gives the nodes that hold those.
    pub(super) fn label_targets(&mut self, source: u32, targets: &[u32]) -> Found<Vec<u32>> {
        let ends =
            Vec::from_iter(targets.iter().map(|&target| self.forward.arrival(&[source], target)));
        self.label(&[source], self.run.wanted, Goal::targets(&ends))?;
        Ok(ends)
    }
}
