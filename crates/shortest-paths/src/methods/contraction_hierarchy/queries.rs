//! The questions that a hierarchy answers: pairs, trees and tables.
//!
//! A tree comes from one upward search and one sweep down over all nodes, after Delling, Goldberg,
//! Nowatzyk and Werneck, "PHAST" (2013). A table comes from *buckets*, after Knopp, Sanders,
//! Schultes, Schulz and Wagner, "Computing Many-to-Many Shortest Paths Using Highway Hierarchies"
//! (2007): each target leaves its distance at the nodes that its search scans, and the search of
//! each source reads them there.

use std::hint::select_unpredictable;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use arcwise_graph_core::machinery::{Exact, Kind, Values, Watch};
use arcwise_graph_core::paths::UpwardGraph;
use arcwise_graph_core::{Cause, InputError, Place};

use super::search::{ARC, Search, Steps, Weighted};
use super::weight::{Scale, Weight};
use super::{IN, NONE, Network, OUT};
use crate::methods::{Found, RawTable, RawTree, parallel};

/// The most targets whose buckets exist at a time.
const TARGETS_PER_BLOCK: usize = 1 << 12;
/// With more than one node in this many as a target, a sweep is less work than the buckets.
const NODES_PER_TARGET: usize = 8;
/// What a distance takes in an answer, at most but for very long floats.
const VALUE_BYTES: usize = 16;

/// The answer for one pair that has a path.
#[derive(Clone, Default)]
pub(crate) struct Leg {
    pub(crate) length: Exact,
    /// Empty unless they were asked for.
    pub(crate) steps: Steps,
}

/// A hierarchy in any type of weight. Nodes are the graph's own.
pub(crate) trait Queries: Send + Sync {
    /// Fills in a leg for each target that has a path, and gives the work that this took.
    fn legs(
        &self,
        source: u32,
        targets: &[u32],
        keeps_steps: bool,
        legs: &mut [Option<Leg>],
    ) -> Found<usize>;

    fn tree(&self, source: u32) -> Found<RawTree>;

    fn table(
        &self,
        axes: [&[u32]; 2],
        keeps_trees: bool,
        memory_limit: u64,
        watch: &Watch,
    ) -> Found<RawTable>;
}

pub(super) struct Engine<L> {
    graph: Weighted<L>,
    /// The rank at which paths leave each node, and the one at which they enter it.
    ranks: Vec<[u32; 2]>,
    /// By rank.
    nodes: Vec<u32>,
    /// By rank; empty if no weight is negative.
    potentials: Vec<Exact>,
    scale: Scale,
    /// The memory that finished queries left. Each running query holds one.
    idle: Mutex<Vec<[Search<L>; 2]>>,
}

/// A target's entry in the bucket of a node.
struct Entry<L> {
    node: u32,
    column: u32,
    distance: L,
}

impl<L: Weight> Queries for Engine<L> {
    fn legs(
        &self,
        source: u32,
        targets: &[u32],
        keeps_steps: bool,
        legs: &mut [Option<Leg>],
    ) -> Found<usize> {
        self.with_searches(|[ahead, behind]| {
            ahead.run(&self.graph, self.start(source), OUT, None);
            let mut work = ahead.work();
            for (&target, leg) in targets.iter().zip(legs) {
                let (length, top) =
                    behind.run(&self.graph, self.end(source, target), IN, Some(ahead));
                if top != NONE {
                    let steps =
                        keeps_steps.then(|| self.graph.unpack([ahead, behind], source, top));
                    let steps = steps.transpose()?.unwrap_or_default();
                    work += steps.0.len();
                    *leg = Some(Leg { length: self.exact(&length, [source, target]), steps });
                }
                work += behind.work();
            }
            Ok(work)
        })
    }

    fn tree(&self, source: u32) -> Found<RawTree> {
        self.tree_of(&self.sweep(source), source, None)
    }

    fn table(
        &self,
        [sources, targets]: [&[u32]; 2],
        keeps_trees: bool,
        memory_limit: u64,
        watch: &Watch,
    ) -> Found<RawTable> {
        let (len, width) = (sources.len().saturating_mul(targets.len()), targets.len());
        let is_in_place = self.is_short() && self.scale.format.kind() == Kind::Int;
        let each = size_of::<L>() + if is_in_place { 0 } else { VALUE_BYTES };
        let bytes = (len as u64).saturating_mul(each as u64);
        let mut cells = Vec::new();
        if bytes > memory_limit || cells.try_reserve_exact(len).is_err() {
            return Err(
                too_large(&format!("a table of {} by {width} distances", sources.len())).into()
            );
        }
        cells.resize(len, L::INFINITE);
        let mut trees: Vec<Option<RawTree>> = sources.iter().map(|_| None).collect();
        let mut workers = parallel::workers(sources.len(), 512 + 16 * width, || watch.clone());
        if keeps_trees || width * NODES_PER_TARGET > self.ranks.len() {
            let bytes = AtomicU64::new(bytes);
            let rows = sources.iter().zip(cells.chunks_mut(width.max(1))).zip(&mut trees);
            parallel::for_each(&mut workers, rows, |watch, ((&source, row), tree)| {
                let labels = self.sweep(source);
                for (cell, &target) in row.iter_mut().zip(targets) {
                    *cell = labels[self.end(source, target) as usize].clone();
                }
                if keeps_trees {
                    let kept = tree.insert(self.tree_of(&labels, source, Some(targets))?);
                    let more = (kept.links.len() * (size_of::<[u32; 3]>() + VALUE_BYTES)) as u64;
                    if bytes.fetch_add(more, Relaxed) + more > memory_limit {
                        return Err(too_large("the paths").into());
                    }
                }
                Ok(watch.tick(labels.len() + self.graph.edges.len())?)
            })?;
        } else {
            for (first, block) in
                (0..).step_by(TARGETS_PER_BLOCK).zip(targets.chunks(TARGETS_PER_BLOCK))
            {
                let buckets = self.buckets(block, &mut workers[0])?;
                let rows = sources.iter().zip(cells.chunks_mut(width));
                parallel::for_each(&mut workers, rows, |watch, (&source, row)| {
                    Ok(watch.tick(self.read_buckets(&buckets, source, block, &mut row[first..]))?)
                })?;
            }
        }
        let word = |cells: &[L]| {
            cells.iter().rfold(0, |word, cell| word << 1 | u64::from(!cell.is_finite()))
        };
        Ok(RawTable {
            unreached: cells.chunks(64).map(word).collect(),
            distances: self
                .values(cells, &|cell| [sources[cell / width], targets[cell % width]])?,
            trees: trees.into_iter().flatten().collect(),
        })
    }
}

impl<L: Weight> Engine<L> {
    pub(super) fn new(network: Network, upward: &UpwardGraph) -> Found<Self> {
        let (mut graph, ranks, scale) = (Weighted::new(upward), upward.ranks(), network.scale);
        let rank = |node: u32| ranks[node as usize];
        network.each_arc(|ends, arc, weight| {
            graph.weigh_arc(
                upward,
                ends.map(rank),
                [network.arcs.original(ends[1]), arc],
                L::new(weight, scale),
            );
        });
        graph.weigh_shortcuts(upward)?;
        let Network { arcs, potentials, .. } = network;
        let nodes = 0..arcs.original_count() as u32;
        let potential = |&node: &u32| potentials.get(node as usize).cloned();
        Ok(Self {
            graph,
            ranks: nodes.map(|node| [rank(arcs.departure(node)), rank(node)]).collect(),
            nodes: upward.order.iter().map(|&node| arcs.original(node)).collect(),
            potentials: upward.order.iter().map_while(potential).collect(),
            scale,
            idle: Mutex::default(),
        })
    }

    fn start(&self, source: u32) -> u32 {
        self.ranks[source as usize][OUT]
    }

    /// A zone reaches itself without leaving.
    fn end(&self, source: u32, target: u32) -> u32 {
        self.ranks[target as usize][if source == target { OUT } else { IN }]
    }

    fn with_searches<T>(&self, query: impl FnOnce(&mut [Search<L>; 2]) -> T) -> T {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = idle().pop();
        let new = || [(); 2].map(|()| Search::new(self.graph.node_count()));
        let mut searches = kept.unwrap_or_else(new);
        let answer = query(&mut searches);
        idle().push(searches);
        answer
    }

    /// The distance that a reduced length stands for; 0 if it is infinite.
    fn exact(&self, length: &L, [source, target]: [u32; 2]) -> Exact {
        let mut exact =
            if length.is_finite() { length.exact(self.scale) } else { return Exact::ZERO };
        if !self.potentials.is_empty() {
            exact += &self.potentials[self.end(source, target) as usize];
            exact -= &self.potentials[self.start(source) as usize];
        }
        exact
    }

    /// Whether every length is its distance as a count of units in 64 bits.
    fn is_short(&self) -> bool {
        self.potentials.is_empty() && L::ZERO.short(self.scale).is_some()
    }

    /// The distances for many lengths, whose source and target `ends` gives by index.
    fn values(&self, lengths: Vec<L>, ends: &dyn Fn(usize) -> [u32; 2]) -> Found<Values> {
        let Scale { format, .. } = self.scale;
        let values = if self.is_short() {
            let units = |length: L| length.short(self.scale).filter(|_| length.is_finite());
            format.values(lengths.into_iter().map(|length| units(length).unwrap_or(0)).collect())
        } else {
            let mut values = Values::new(format.kind());
            let push = |(index, length)| self.exact(length, ends(index)).push_to(&mut values);
            lengths.iter().enumerate().try_for_each(push).map(|()| values)
        };
        Ok(values.map_err(|past| -> InputError { past.about("a distance") })?)
    }

    /// The reduced distance from `source` to each rank.
    fn sweep(&self, source: u32) -> Vec<L> {
        let mut labels = vec![L::INFINITE; self.graph.node_count()];
        self.with_searches(|[ahead, _]| {
            ahead.run(&self.graph, self.start(source), OUT, None);
            ahead
                .scanned
                .iter()
                .for_each(|&node| labels[node as usize] = ahead.label(node).clone());
        });
        for edge in self.graph.edges.iter().rev() {
            let from_above = labels[edge.head as usize].plus(&edge.weights[IN]);
            labels[edge.tail as usize].lower_to(from_above);
        }
        labels
    }

    /// The tree of a sweep's `labels`, or the part of it that leads to `targets`.
    fn tree_of(&self, labels: &[L], source: u32, targets: Option<&[u32]>) -> Found<RawTree> {
        // Weights are positive, so any arcs that fit the labels form a tree. Whether one fits
        // is hard to predict, so the others are written too, to a spare link.
        let spare = self.ranks.len();
        let mut links = vec![[NONE; 2]; spare + 1];
        for (edge, halves) in self.graph.edges.iter().zip(&self.graph.halves) {
            let ends = [edge.tail as usize, edge.head as usize];
            for side in [OUT, IN] {
                let ([node, arc], [tail, head]) = (halves[side], [ends[side], ends[1 - side]]);
                let length = labels[tail].plus(&edge.weights[side]);
                let fits = (node >= ARC) & (length == labels[head]) & length.is_finite();
                links[select_unpredictable(fits, (node ^ ARC) as usize, spare)] =
                    [arc, self.nodes[tail]];
            }
        }
        links.pop();
        links[source as usize] = [NONE, source];
        let nodes = targets.map(|targets| nodes_on_paths(&links, targets));
        if let Some(nodes) = &nodes {
            links = nodes.iter().map(|&node| links[node as usize]).collect();
        }
        let node_at = |index: usize| nodes.as_ref().map_or(index as u32, |nodes| nodes[index]);
        let label = |index| labels[self.end(source, node_at(index)) as usize].clone();
        let distances =
            self.values((0..links.len()).map(label).collect(), &|at| [source, node_at(at)])?;
        Ok(RawTree { nodes, links, distances })
    }

    /// The entries of `targets`, in order of node.
    fn buckets(&self, targets: &[u32], watch: &mut Watch) -> Found<Vec<Entry<L>>> {
        self.with_searches(|[_, behind]| {
            let mut entries = Vec::new();
            for (column, &target) in (0..).zip(targets) {
                behind.run(&self.graph, self.ranks[target as usize][IN], IN, None);
                let entry =
                    |&node: &u32| Entry { node, column, distance: behind.label(node).clone() };
                entries.extend(behind.scanned.iter().map(entry));
                watch.tick(behind.work())?;
            }
            entries.sort_by_key(|entry| entry.node);
            Ok(entries)
        })
    }

    /// Fills the start of `row` from the `buckets` of `targets`, and gives the work that this took.
    fn read_buckets(
        &self,
        mut buckets: &[Entry<L>],
        source: u32,
        targets: &[u32],
        row: &mut [L],
    ) -> usize {
        self.with_searches(|[ahead, _]| {
            ahead.run(&self.graph, self.start(source), OUT, None);
            let mut work = ahead.work();
            for &node in &ahead.scanned {
                buckets = &buckets[buckets.partition_point(|entry| entry.node < node)..];
                let bucket = &buckets[..buckets.partition_point(|entry| entry.node == node)];
                let label = ahead.label(node).clone();
                for entry in bucket {
                    row[entry.column as usize].lower_to(label.plus(&entry.distance));
                }
                work += bucket.len();
            }
            let own = row.iter_mut().zip(targets).filter(|&(_, &target)| target == source);
            own.for_each(|(cell, _)| *cell = L::ZERO);
            work
        })
    }
}

/// The nodes on the paths along `links` to those of `targets` that have one, ascending.
fn nodes_on_paths(links: &[[u32; 2]], targets: &[u32]) -> Vec<u32> {
    let mut is_on_path = vec![false; links.len()];
    for &target in targets.iter().filter(|&&target| links[target as usize][1] != NONE) {
        let mut node = target;
        while node != NONE && !std::mem::replace(&mut is_on_path[node as usize], true) {
            node = links[node as usize][1];
        }
    }
    (0..links.len() as u32).filter(|&node| is_on_path[node as usize]).collect()
}

fn too_large(what: &str) -> InputError {
    let detail = format!("{what} would take more memory than the limit allows");
    InputError::new(Place::Problem, Cause::TooLarge, detail)
}
