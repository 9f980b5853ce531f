//! Which searches answer which query.

use std::ops::ControlFlow;

use arcwise_graph_core::machinery::{Scalar, Values, Watch, Word};
use arcwise_graph_core::{Cause, InputError, NodeId, Place, Stopped};

use super::{
    Engine, Failure, Found, Input, RawPath, RawRoute, RawTable, RawTree, Run, exact_values,
    unsupported,
};
use crate::Algorithm::{self, Acyclic, Auto, BellmanFord, Bidirectional, Dijkstra, Johnson};
use crate::search::{
    self, AStar, Adjacency, Backward, Extreme, Goal, Labels, Queues, SubtreeDisassembly,
    TopologicalOrder,
};
use crate::table::{Cell, Rows};

/// The arcs in one lane, and the memory of each search that has been run on them.
pub(super) struct LaneEngine<'g, L: Clone> {
    input: Input<'g>,
    forward: Adjacency<'g, L>,
    backward: Option<Backward<'g, L>>,
    labels: Labels<L>,
    queues: Queues<L>,
    a_star: AStar<L>,
    disassembly: SubtreeDisassembly<L>,
    order: TopologicalOrder,
    is_acyclic: Option<bool>,
}

impl<'g, L: Cell + Word> LaneEngine<'g, L> {
    pub(super) fn new(input: &Input<'g>, watch: &mut Watch) -> Result<Self, Stopped> {
        Ok(Self {
            forward: Adjacency::new(input, watch)?,
            input: input.clone(),
            backward: None,
            labels: Labels::default(),
            queues: Queues::default(),
            a_star: AStar::default(),
            disassembly: SubtreeDisassembly::default(),
            order: TopologicalOrder::default(),
            is_acyclic: None,
        })
    }

    fn start(&mut self, sources: &[u32]) {
        let departures = sources.iter().map(|&source| self.input.departure(source));
        self.labels.start(self.forward.node_count(), departures);
    }

    fn every_node(&self) -> Vec<u32> {
        (0..self.input.ends.node_count as u32).collect()
    }

    /// Runs `algorithm` from the started labels. Only Dijkstra's can stop at the goal.
    fn search(&mut self, algorithm: Algorithm, goal: Goal<L>, run: &mut Run) -> Found<()> {
        if algorithm == Dijkstra || algorithm == Auto && !self.input.has_negative_arc() {
            self.input.refuse_negative_arcs("Dijkstra's method")?;
            run.begin(Dijkstra);
            return self.queues.search(&self.forward, &mut self.labels, goal, &mut run.watch);
        }
        if algorithm == Auto && self.is_acyclic.is_none() {
            self.is_acyclic = Some(self.forward.is_acyclic(&mut run.watch)?);
        }
        if algorithm == Acyclic || algorithm == Auto && self.is_acyclic == Some(true) {
            return self.search_in_order(Extreme::Shortest, run);
        }
        run.begin(BellmanFord);
        self.disassembly.search(&self.forward, &mut self.labels, &mut run.watch)
    }

    fn search_in_order(&mut self, extreme: Extreme, run: &mut Run) -> Found<()> {
        run.begin(Acyclic);
        self.order.sort(&self.forward, &self.labels.touched, &mut run.watch)?;
        self.order.search(&self.forward, &mut self.labels, extreme, &mut run.watch)
    }

    /// Searches again after a negative cycle, without the nodes that do not lead to `end`.
    fn search_towards(&mut self, sources: &[u32], end: u32, run: &mut Run) -> Found<()> {
        let backward =
            Backward::of(&mut self.backward, &self.input, &self.forward, &mut run.watch)?;
        let leads_to_end = backward.arcs(&self.forward).reach([end], &mut run.watch)?;
        let departures = sources.iter().map(|&source| self.input.departure(source));
        let useful: Vec<u32> = departures.clone().filter(|&at| leads_to_end[at as usize]).collect();
        if useful.is_empty() {
            let reached = self.forward.reach(departures, &mut run.watch)?;
            let is_reached = |&node: &u32| {
                reached[node as usize] || reached[self.input.departure(node) as usize]
            };
            return Err(Failure::NoRoute(
                self.every_node().into_iter().filter(is_reached).collect(),
            ));
        }
        self.labels.start(self.forward.node_count(), useful);
        self.labels.within(&leads_to_end, |labels| {
            self.disassembly.search(&self.forward, labels, &mut run.watch)
        })
    }

    /// The route to `end`, with the labels that are `needed` as its proof.
    fn route_to(&self, end: u32, needed: impl Fn(L, L) -> bool, run: &mut Run) -> Found<RawRoute> {
        if !self.labels.is_reached(end) {
            return Err(self.labels.no_route(&self.input));
        }
        let length = self.labels.distances[end as usize];
        let listed = self.labels.reached(&self.input).filter(|&(_, label)| needed(label, length));
        let path = self.labels.path_to(end, &self.input, &self.forward);
        RawRoute::new(path, listed, length, &self.input, &mut run.watch)
    }

    /// Weights that are nowhere negative and give `sources` the same shortest paths.
    fn rows(&mut self, sources: &[u32], run: &mut Run) -> Found<Rows<'_, L>> {
        if !self.input.has_negative_arc() {
            return Ok(Rows::new(&self.input, &self.forward));
        }
        self.start(sources);
        self.search(Auto, Goal::EVERYTHING, run)?;
        Rows::reweighted(&self.input, &self.forward, &self.labels.distances)
    }
}

impl<L: Cell + Word> Engine for LaneEngine<'_, L> {
    fn tree(&mut self, sources: &[u32], radius: Option<Scalar>, run: &mut Run) -> Found<RawTree> {
        run.allow(&[Dijkstra, BellmanFord, Acyclic], "paths to every node")?;
        let mut goal = Goal::EVERYTHING;
        if let Some(radius) = radius {
            self.input.refuse_negative_arcs("a search within a radius")?;
            let refuse = |cause, detail| InputError::new(Place::Problem, cause, detail);
            if matches!(radius, Scalar::Int(..0) | Scalar::Float(..0.0)) {
                return Err(refuse(Cause::Negative, "the radius is negative").into());
            }
            let radius = self.input.floor(radius);
            goal.radius =
                Some(radius.ok_or_else(|| refuse(Cause::NotFinite, "the radius is NaN"))?);
        }
        self.start(sources);
        self.search(run.algorithm, goal, run)?;
        let radius = goal.radius.unwrap_or(L::MAX >> 1);
        self.labels.take_tree(&self.input, &self.forward, radius, &mut run.watch)
    }

    fn route(&mut self, sources: &[u32], target: u32, run: &mut Run) -> Found<RawRoute> {
        run.allow(Algorithm::SINGLE_SOURCE, "a single route")?;
        let end = self.input.arrival(sources, target);
        self.start(sources);
        if run.algorithm == Bidirectional {
            self.input.refuse_negative_arcs("Dijkstra's method")?;
            run.begin(Bidirectional);
            let Self { input, forward, backward, labels, queues, .. } = self;
            let backward = Backward::of(backward, input, forward, &mut run.watch)?;
            return backward.meet(input, forward, labels, &mut queues.heap, end, &mut run.watch);
        }
        match self.search(run.algorithm, Goal::targets(&[end]), run) {
            Err(Failure::NegativeCycle(_)) => self.search_towards(sources, end, run)?,
            outcome => outcome?,
        }
        let needs_all = self.input.has_negative_arc();
        self.route_to(end, |label, length| needs_all || label < length, run)
    }

    fn a_star(
        &mut self,
        sources: &[u32],
        target: u32,
        estimate: &mut dyn FnMut(u32) -> Scalar,
        run: &mut Run,
    ) -> Found<RawRoute> {
        run.allow(&[Dijkstra], "a route from estimates")?;
        self.input.refuse_negative_arcs("A*")?;
        run.begin(Dijkstra);
        let end = self.input.arrival(sources, target);
        self.start(sources);
        let Self { input, forward, labels, a_star, .. } = self;
        let in_lanes = |node| {
            let node = input.original(node);
            input.floor(estimate(node)).ok_or_else(|| {
                let place = Place::Node(NodeId::new(node as usize));
                InputError::new(place, Cause::NotFinite, "its estimate is NaN").into()
            })
        };
        a_star.search(forward, labels, end, in_lanes, &mut run.watch)?;
        self.route_to(end, |label, length| label < length, run)
    }

    fn rule_out_negative_cycles(&mut self, run: &mut Run) -> Found<()> {
        run.allow(&[BellmanFord], "negative cycles")?;
        if !self.input.has_negative_arc() {
            return Ok(());
        }
        self.start(&self.every_node());
        self.search(run.algorithm, Goal::EVERYTHING, run)
    }

    fn hop_limited(
        &mut self,
        sources: &[u32],
        max_arcs: usize,
        run: &mut Run,
    ) -> Found<(Vec<[u32; 3]>, Values)> {
        run.allow(&[BellmanFord], "paths with few arcs")?;
        run.begin(BellmanFord);
        self.start(sources);
        search::hop_limited(&self.input, &self.forward, &mut self.labels, max_arcs, run)
    }

    fn longest(&mut self, sources: &[u32], run: &mut Run) -> Found<RawTree> {
        run.allow(&[Acyclic], "longest paths")?;
        self.start(sources);
        self.search_in_order(Extreme::Longest, run)?;
        self.labels.take_tree(&self.input, &self.forward, L::MAX >> 1, &mut run.watch)
    }

    fn schedule(&mut self, run: &mut Run) -> Found<([Values; 2], Option<RawPath>)> {
        run.allow(&[Acyclic], "a critical path")?;
        if !self.input.zones.is_empty() {
            return Err(unsupported("a project's graph can have no zones").into());
        }
        self.start(&self.every_node());
        self.search_in_order(Extreme::Longest, run)?;
        let earliest = self.labels.distances.clone();
        let last = self.order.nodes().max_by_key(|&node| earliest[node as usize]);
        let duration = last.map_or(L::ZERO, |node| earliest[node as usize]);
        let latest = self.order.latest_times(&self.forward, duration, &mut run.watch)?;
        let path = last.map(|node| self.labels.path_to(node, &self.input, &self.forward));
        let mut exact = |times| exact_values(self.input.grid, times, &mut run.watch);
        Ok(([exact(earliest)?, exact(latest)?], path))
    }

    fn all_pairs(&mut self, run: &mut Run) -> Found<RawTable> {
        run.allow(Algorithm::ALL_PAIRS, "paths between all pairs")?;
        let count = self.input.ends.node_count;
        let taken = Rows::<L>::require_table_memory(&self.input, count, count, run)?;
        let all = self.every_node();
        let mut rows = self.rows(&all, run)?;
        rows.choose_method(run.memory_limit - taken, run)?;
        rows.table(&all, None, false, run)
    }

    fn summary(&mut self, run: &mut Run) -> Found<(Scalar, u64)> {
        run.allow(Algorithm::ALL_PAIRS, "paths between all pairs")?;
        let mut rows = self.rows(&self.every_node(), run)?;
        rows.choose_method(run.memory_limit, run)?;
        rows.summary(run)
    }

    fn many_to_many(
        &mut self,
        sources: &[u32],
        targets: &[u32],
        keeps_trees: bool,
        run: &mut Run,
    ) -> Found<RawTable> {
        run.allow(&[Johnson], "paths from many to many")?;
        Rows::<L>::require_table_memory(&self.input, sources.len(), targets.len(), run)?;
        let rows = self.rows(sources, run)?;
        run.begin(Johnson);
        rows.table(sources, Some(targets), keeps_trees, run)
    }

    fn trees(
        &mut self,
        sources: &[u32],
        skipped: usize,
        run: &mut Run,
        visit: &mut dyn FnMut(RawTree) -> ControlFlow<()>,
    ) -> Found<()> {
        run.allow(&[Johnson], "one tree at a time")?;
        let rows = self.rows(sources, run)?;
        run.begin(Johnson);
        rows.trees(&sources[skipped..], run, visit)
    }
}
