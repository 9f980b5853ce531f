//! The methods for a tree or a route from one set of sources.

use arcwise_graph_core::machinery::{FixedPoint, Scalar, Values};
use arcwise_graph_core::{Cause, InputError, NodeId, Place, Sense};

use super::{Context, Memory, Search, exactly};
use crate::methods::dijkstra::Goal;
use crate::methods::{Failure, Found, Length, RawPath, RawRoute, RawTree};
use crate::options::Algorithm::{self, Acyclic, Auto, BellmanFord, Bidirectional, Dijkstra};

/// Makes the lists that every query needs.
pub(crate) fn prepare(context: &mut Context) -> Found<()> {
    exactly!(context.do_nothing())
}

/// The links and distances of an earlier tree, whose memory a search may take.
type OldTree = Option<(Vec<[u32; 2]>, Values)>;

pub(crate) fn tree(
    context: &mut Context,
    sources: &[u32],
    radius: Option<Scalar>,
    old: &mut OldTree,
) -> Found<RawTree> {
    context.run.allow(&[Dijkstra, BellmanFord, Acyclic], "paths to every node")?;
    if let Some(radius) = radius {
        context.graph.refuse_negative_arcs("a search within a radius")?;
        let refuse = |cause, detail| Err(InputError::new(Place::Problem, cause, detail).into());
        match radius {
            Scalar::Int(..0) | Scalar::Float(..0.0) => {
                return refuse(Cause::Negative, "the radius is negative");
            }
            Scalar::Float(radius) if radius.is_nan() => {
                return refuse(Cause::NotFinite, "the radius is NaN");
            }
            _ => {}
        }
    }
    exactly!(context.tree(sources, radius, old))
}

pub(crate) fn route(context: &mut Context, sources: &[u32], target: u32) -> Found<RawRoute> {
    context.run.allow(Algorithm::SINGLE_SOURCE, "a single route")?;
    exactly!(context.route(sources, target))
}

pub(crate) fn a_star(
    context: &mut Context,
    sources: &[u32],
    target: u32,
    estimate: &mut dyn FnMut(u32) -> Scalar,
) -> Found<RawRoute> {
    context.run.allow(&[Dijkstra], "a route from estimates")?;
    context.graph.refuse_negative_arcs("A*")?;
    context.run.begin(Dijkstra);
    exactly!(context.a_star(sources, target, estimate))
}

/// A radius or estimate that is not NaN, raised to 0 if it is negative.
fn bound<L: Length>(value: Scalar, format: FixedPoint, shift: u32) -> L {
    let is_positive = !matches!(value, Scalar::Int(..=0) | Scalar::Float(..=0.0));
    if is_positive { L::of_bound(value, format, shift) } else { L::default() }
}

impl<L: Length> Search<'_, '_, L> {
    fn do_nothing(&self) -> Found<()> {
        Ok(())
    }

    /// Leaves in the labels the distances from `sources`. Only Dijkstra's method stops at the goal.
    #[inline(never)]
    pub(crate) fn label(&mut self, sources: &[u32], by: Algorithm, goal: Goal<L>) -> Found<()> {
        let Self { graph, forward, memory, run } = self;
        let by = match by {
            Auto if !graph.has_negative_arc() => Dijkstra,
            Auto if graph.is_acyclic(&mut run.watch)? => Acyclic,
            Auto => BellmanFord,
            chosen => chosen,
        };
        if by == Acyclic {
            return self.label_in_order(sources, Sense::Minimize);
        }
        let Memory { labels, dijkstra, disassembly, .. } = memory;
        labels.start(forward, sources);
        if by == Dijkstra {
            graph.refuse_negative_arcs("Dijkstra's method")?;
            run.begin(Dijkstra);
            return dijkstra.search(forward, labels, goal, &mut run.watch);
        }
        run.begin(BellmanFord);
        disassembly.get_or_insert_default().search(forward, labels, &mut run.watch)
    }

    #[inline(never)]
    pub(crate) fn label_in_order(&mut self, sources: &[u32], sense: Sense) -> Found<()> {
        let Self { forward, memory: Memory { labels, order, .. }, run, .. } = self;
        labels.start(forward, sources);
        run.begin(Acyclic);
        order.sort(forward, &labels.touched, &mut run.watch)?;
        order.search(forward, labels, sense, &mut run.watch)
    }

    fn tree(
        &mut self,
        sources: &[u32],
        radius: Option<Scalar>,
        old: &mut OldTree,
    ) -> Found<RawTree> {
        if let Some((links, distances)) = old.take() {
            self.memory.labels.adopt(links, distances);
        }
        let radius: Option<L> = radius.map(|radius| bound(radius, self.forward.format, 0));
        self.label(sources, self.run.wanted, Goal::radius(radius.clone()))?;
        self.memory.labels.take_tree(&self.forward, radius.as_ref(), &mut self.run.watch)
    }

    pub(super) fn route(&mut self, sources: &[u32], target: u32) -> Found<RawRoute> {
        let end = self.forward.arrival(sources, target);
        if self.run.wanted == Bidirectional {
            let Self { graph, forward, memory, run } = self;
            graph.refuse_negative_arcs("Dijkstra's method")?;
            run.begin(Bidirectional);
            let Memory { labels, dijkstra, backward, .. } = memory;
            labels.start(forward, sources);
            let sides = [&*forward, &graph.backward(&mut run.watch)?];
            let backward = backward.get_or_insert_default();
            return backward.meet(sides, labels, &mut dijkstra.exact, end, &mut run.watch);
        }
        match self.label(sources, self.run.wanted, Goal::targets(&[end])) {
            Err(Failure::NegativeCycle(_)) => self.label_towards(sources, end)?,
            outcome => outcome?,
        }
        self.route_to(end)
    }

    /// Searches again after a negative cycle, without the nodes that do not lead to `end`.
    fn label_towards(&mut self, sources: &[u32], end: u32) -> Found<()> {
        let Self { graph, forward, memory: Memory { labels, disassembly, .. }, run } = self;
        let leads_to_end = graph.incoming(&mut run.watch)?.reachable(&[end], &mut run.watch)?;
        let mut useful = sources.to_vec();
        useful.retain(|&source| leads_to_end[forward.departure(source) as usize]);
        if useful.is_empty() {
            labels.start(forward, sources);
            let reached = forward.reachable(&labels.touched, &mut run.watch)?;
            let nodes = (0..reached.len() as u32).filter(|&node| reached[node as usize]);
            return Err(forward.no_route(nodes.collect()));
        }
        labels.start(forward, &useful);
        let disassembly = disassembly.get_or_insert_default();
        labels.within(&leads_to_end, |labels| disassembly.search(forward, labels, &mut run.watch))
    }

    fn a_star(
        &mut self,
        sources: &[u32],
        target: u32,
        estimate: &mut dyn FnMut(u32) -> Scalar,
    ) -> Found<RawRoute> {
        let Self { forward, memory: Memory { labels, a_star, .. }, run, .. } = self;
        let end = forward.arrival(sources, target);
        labels.start(forward, sources);
        let as_length = |node| match estimate(forward.original(node)) {
            Scalar::Float(estimate) if estimate.is_nan() => {
                let place = Place::Node(NodeId::new(forward.original(node) as usize));
                Err(InputError::new(place, Cause::NotFinite, "its estimate is NaN").into())
            }
            estimate => Ok(bound(estimate, forward.format, 1)),
        };
        a_star.get_or_insert_default().search(forward, labels, end, as_length, &mut run.watch)?;
        self.route_to(end)
    }

    /// The route to `end`. Without negative weights, its proof needs only the nearer labels.
    #[inline(never)]
    fn route_to(&mut self, end: u32) -> Found<RawRoute> {
        let (forward, labels) = (&self.forward, &self.memory.labels);
        if !labels.is_reached(end) {
            return Err(forward.no_route(labels.reached(forward, None)));
        }
        let limit = (!self.graph.has_negative_arc()).then(|| labels.distance(end));
        let mut nodes = labels.reached(forward, limit.as_ref());
        let listed = forward.originals(&nodes);
        nodes.push(end);
        let potentials = labels.distances.gather(&nodes);
        let potentials = L::values(potentials, forward.format, &mut self.run.watch)?;
        Ok(RawRoute { path: RawPath::to(end, &labels.links, forward), listed, potentials })
    }
}
