//! The method for a list of pairs: a hierarchy, a search from each source, or one for each pair.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use arcwise_graph_core::machinery::{Exact, Kind, Values};
use arcwise_graph_core::{InputError, NodeId};

use super::hierarchy::{SEARCH_WORK, if_it_pays};
use super::{Context, Graph, Kept, Run, Search, exactly, require_memory, route};
use crate::methods::contraction_hierarchy::{Leg, Queries, Steps};
use crate::methods::{Failure, Found, Length, RawPath, parallel};
use crate::options::Algorithm::{
    self, Auto, BellmanFord, Bidirectional, ContractionHierarchy, Dijkstra,
};

/// For each node that it scans, a search from both ends takes this many times the work of one
/// that keeps its labels in buckets.
const BIDIRECTIONAL_COST: u64 = 3;
/// Without a sample, a search from both ends counts as this part of a whole tree, as a divisor.
const PAIRS_PER_TREE: u64 = 3;
/// The pairs that a hierarchy answers between two looks at the limits.
const PAIRS_PER_CHECK: usize = 64;
/// What a path takes for each arc, with its node.
const BYTES_PER_ARC: u64 = 8;

/// The answers in the order of the pairs.
pub(crate) struct RawPairs {
    pub(crate) reached: Vec<bool>,
    pub(crate) distances: Values,
    /// Empty if they were not asked for.
    pub(crate) paths: Vec<Steps>,
}

/// Pairs in order of source.
pub(crate) struct Pairs {
    /// Each source with the index of its pair.
    sources: Vec<[u32; 2]>,
    targets: Vec<u32>,
    keeps_paths: bool,
}

/// Answers the pairs of one source, with the memory and the clock of one thread.
type Answer<'a> =
    &'a (dyn Fn(&mut Kept, &mut Run, u32, &[u32], &mut [Option<Leg>]) -> Found<()> + Sync);

impl Pairs {
    /// From each source followed by its target.
    pub(crate) fn new(ends: &[u32], keeps_paths: bool) -> Self {
        let mut sources =
            Vec::from_iter(ends.iter().step_by(2).zip(0..).map(|(&source, pair)| [source, pair]));
        sources.sort_unstable_by_key(|&[source, pair]| u64::from(source) << 32 | u64::from(pair));
        let targets = sources.iter().map(|&[_, pair]| ends[2 * pair as usize + 1]).collect();
        Self { sources, targets, keeps_paths }
    }

    fn groups(&self) -> impl Iterator<Item = &[[u32; 2]]> + Send {
        self.sources.chunk_by(|a, b| a[0] == b[0])
    }

    pub(crate) fn solve(&self, context: &mut Context) -> Found<RawPairs> {
        context.run.allow(Algorithm::PAIRS, "routes for a list of pairs")?;
        let (graph, wanted, count) = (context.graph, context.run.wanted, self.targets.len());
        if [Dijkstra, Bidirectional].contains(&wanted) {
            graph.refuse_negative_arcs("Dijkstra's method")?;
        }
        let tree_work = context.tree_work();
        let pair_work = match wanted {
            Auto if !graph.has_negative_arc() => {
                let sampled = context.sample(count, &mut |context, pair| {
                    exactly!(
                        context.count_scanned_between(self.sources[pair][0], self.targets[pair])
                    )
                })?;
                sampled.map_or(tree_work / PAIRS_PER_TREE, |work| work * BIDIRECTIONAL_COST)
            }
            Bidirectional => 0,
            _ => tree_work,
        };
        // A search for k targets at random ends after k / (k + 1) of its tree.
        let is_pairwise = |pairs: usize| (pairs as u64 + 1) * pair_work < tree_work;
        let plain_work = self.groups().map(|group| group.len() as u64);
        let plain_work = plain_work.map(|pairs| pairs * pair_work.min(tree_work / (pairs + 1)));
        let saving = plain_work.sum::<u64>().saturating_sub(2 * SEARCH_WORK * count as u64);
        let kind = graph.parts.weights.kind();
        if let Some(queries) = if_it_pays(context, saving)? {
            return self.by_hierarchy(&*queries, kind, &mut context.run);
        }
        let pairwise: usize = self.groups().map(<[_]>::len).filter(|&len| is_pairwise(len)).sum();
        let method = match wanted {
            Auto if !graph.has_negative_arc() && 2 * pairwise > count => Bidirectional,
            Auto if !graph.has_negative_arc() => Dijkstra,
            Auto if graph.is_acyclic(&mut context.run.watch)? => Algorithm::Acyclic,
            Auto => BellmanFord,
            chosen => chosen,
        };
        context.run.begin(method);
        let run = &mut context.run;
        self.each_source(
            kind,
            pair_work.max(SEARCH_WORK),
            run,
            &|kept, run, source, targets, legs| {
                let wanted = if is_pairwise(targets.len()) { Bidirectional } else { wanted };
                let mut context =
                    Context { graph, kept, run: Run { wanted, watch: run.watch.clone(), ..*run } };
                paths_from(&mut context, source, targets, &mut |pair, path| {
                    legs[pair] = Some(self.leg_of(path, graph));
                })?;
                // The clone's clock goes, and with it the work that was not reported.
                Ok(context.run.watch.check()?)
            },
        )
    }

    pub(crate) fn by_hierarchy(
        &self,
        queries: &dyn Queries,
        kind: Kind,
        run: &mut Run,
    ) -> Found<RawPairs> {
        run.begin(ContractionHierarchy);
        self.each_source(kind, SEARCH_WORK, run, &|_, run, source, targets, legs| {
            for (targets, legs) in
                targets.chunks(PAIRS_PER_CHECK).zip(legs.chunks_mut(PAIRS_PER_CHECK))
            {
                run.watch.tick(queries.legs(source, targets, self.keeps_paths, legs)?)?;
            }
            Ok(())
        })
    }

    fn leg_of(&self, path: RawPath, Graph { ends, parts, .. }: Graph) -> Leg {
        let (mut node, mut length) = (path.start as usize, Exact::ZERO);
        let mut nodes = vec![NodeId::new(node)];
        for arc in path.arcs.iter().map(|arc| arc.index()) {
            length += &parts.weights_from(ends, arc, node).get(arc).into();
            node = ends.other_end(arc, node);
            nodes.push(NodeId::new(node));
        }
        Leg { length, steps: if self.keeps_paths { (nodes, path.arcs) } else { Steps::default() } }
    }

    /// Shares the sources out among the threads.
    fn each_source(
        &self,
        kind: Kind,
        pair_work: u64,
        run: &Run,
        answer: Answer,
    ) -> Found<RawPairs> {
        let worker = || (Kept::default(), Run { watch: run.watch.clone(), ..*run });
        let mut workers = parallel::workers(self.targets.len(), pair_work as usize, worker);
        let legs = match self.legs(&mut workers, answer) {
            // Threads may meet different cycles. One alone meets that of the first source.
            Err(Failure::NegativeCycle(_)) if workers.len() > 1 => {
                self.legs(&mut [worker()], answer)
            }
            outcome => outcome,
        };
        self.in_given_order(legs?, kind)
    }

    fn legs(&self, workers: &mut [(Kept, Run)], answer: Answer) -> Found<Vec<Option<Leg>>> {
        let (mut legs, bytes) = (vec![None; self.targets.len()], AtomicU64::new(0));
        let (mut targets_left, mut legs_left) = (&self.targets[..], &mut legs[..]);
        let jobs = self.groups().map_while(|group| {
            let run = ..group.len();
            Some((group[0][0], targets_left.split_off(run)?, legs_left.split_off_mut(run)?))
        });
        parallel::for_each(workers, jobs, |(kept, run), (source, targets, legs)| {
            answer(kept, run, source, targets, legs)?;
            let more = legs
                .iter()
                .flatten()
                .map(|leg| leg.steps.1.capacity() as u64 * BYTES_PER_ARC)
                .sum();
            let (so_far, limit) = (bytes.fetch_add(more, Relaxed) + more, run.memory_limit);
            Ok(require_memory(so_far.min(limit.saturating_add(1)), limit, "the paths")?)
        })?;
        Ok(legs)
    }

    fn in_given_order(&self, mut legs: Vec<Option<Leg>>, kind: Kind) -> Found<RawPairs> {
        let mut places = vec![0; legs.len()];
        (0_u32..).zip(&self.sources).for_each(|(place, &[_, pair])| places[pair as usize] = place);
        let mut all =
            RawPairs { reached: Vec::new(), distances: Values::new(kind), paths: Vec::new() };
        for leg in places.into_iter().map(|place| legs[place as usize].take()) {
            all.reached.push(leg.is_some());
            let Leg { length, steps } = leg.unwrap_or_default();
            length
                .push_to(&mut all.distances)
                .map_err(|past| -> InputError { past.about("a distance") })?;
            all.paths.extend(self.keeps_paths.then_some(steps));
        }
        Ok(all)
    }
}

/// Takes the index of a target, and its path.
type Visit<'a> = &'a mut dyn FnMut(usize, RawPath);

/// Visits each target that has a path. A negative cycle counts only if it leads to a target.
fn paths_from(context: &mut Context, source: u32, targets: &[u32], visit: Visit) -> Found<()> {
    if context.run.wanted != Bidirectional {
        match exactly!(context.paths_from(source, targets, visit)) {
            Err(Failure::NegativeCycle(_)) => {}
            outcome => return outcome,
        }
    }
    for (index, &target) in targets.iter().enumerate() {
        match route(context, &[source], target) {
            Err(Failure::NoRoute(_)) => {}
            outcome => visit(index, outcome?.path),
        }
    }
    Ok(())
}

impl<L: Length> Search<'_, '_, L> {
    fn paths_from(&mut self, source: u32, targets: &[u32], visit: Visit) -> Found<()> {
        let (ends, labels) = (self.label_targets(source, targets)?, &self.memory.labels);
        for (index, end) in ends.into_iter().enumerate().filter(|&(_, end)| labels.is_reached(end))
        {
            let path = RawPath::to(end, &labels.links, &self.forward);
            self.run.watch.tick(path.arcs.len())?;
            visit(index, path);
        }
        Ok(())
    }

    /// About how many nodes a search from both ends scans.
    fn count_scanned_between(&mut self, source: u32, target: u32) -> Found<usize> {
        let wanted = std::mem::replace(&mut self.run.wanted, Bidirectional);
        let outcome = self.route(&[source], target);
        self.run.wanted = wanted;
        match outcome {
            Ok(route) => Ok(route.listed.len()),
            Err(Failure::NoRoute(reached)) => Ok(reached.len()),
            Err(other) => Err(other),
        }
    }
}
