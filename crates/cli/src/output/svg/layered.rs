//! Lays a small network out from left to right.
//!
//! What the layout crate makes of a graph depends much on the order of its nodes and arcs, so
//! several orders are tried and the tidiest result is kept.

use std::collections::BTreeMap;

use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::{Point as Spot, Position};
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

use super::geometry::{Patch, Point, between, crosses, distance};
use super::network::Layout;
use super::scattered::{hops_from, neighbours};
use crate::answer::picture::{ArcLook, ArcRole};

/// The clear space above and below a node together.
const ROW_GAP: f64 = 56.0;
/// The length of line that is as untidy as one crossing.
const CROSSING: f64 = 250.0;
/// The attempts times the square of the graph's size.
const EFFORT: usize = 60_000;
const MOST_ATTEMPTS: usize = 80;

/// `sizes` has the box of each node, and there is at least one. `gap` parts the layers.
pub(super) fn layout(sizes: &[Point], arcs: &[ArcLook], gap: f64) -> Layout {
    let mut pairs = rightward_pairs(sizes.len(), arcs);
    let mut order: Vec<_> = (0..sizes.len()).collect();
    let mut random = fastrand::Rng::with_seed(0);
    let attempts =
        (0..(EFFORT / (sizes.len() + pairs.len()).pow(2)).clamp(1, MOST_ATTEMPTS)).map(|_| {
            let layout = attempt(sizes, &order, &pairs, gap);
            random.shuffle(&mut order);
            random.shuffle(&mut pairs);
            (untidiness(&layout), layout)
        });
    attempts.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, layout)| layout).unwrap_or_default()
}

/// Each two nodes that an arc joins, with the one that is to be on the left first.
fn rightward_pairs(node_count: usize, arcs: &[ArcLook]) -> Vec<[usize; 2]> {
    // Where every arc goes both ways, directions say nothing and distance sets the order.
    let has_twin = |arc: &ArcLook| arcs.iter().any(|x| (x.head, x.tail) == (arc.tail, arc.head));
    let is_two_way = arcs.iter().all(|arc| !arc.directed || has_twin(arc));
    let hops = hops_from(0, &neighbours(node_count, arcs));
    // An arc that closes a cycle is drawn backwards, so those that matter go in first.
    let mut by_role: Vec<_> = arcs.iter().filter(|arc| arc.tail != arc.head).collect();
    by_role.sort_by_key(|arc| arc.role == ArcRole::Idle);
    let mut pairs = Vec::new();
    for &ArcLook { tail, head, .. } in by_role {
        if !pairs.contains(&[tail, head]) && !pairs.contains(&[head, tail]) {
            let is_backwards = match is_two_way {
                true => (hops[head], head) < (hops[tail], tail),
                false => leads(&pairs, head, tail),
            };
            pairs.push(if is_backwards { [head, tail] } else { [tail, head] });
        }
    }
    pairs
}

/// Whether a path of `pairs` leads from one node to another.
fn leads(pairs: &[[usize; 2]], from: usize, to: usize) -> bool {
    let (mut reached, mut done) = (vec![from], 0);
    while let Some(&node) = reached.get(done) {
        for &[tail, head] in pairs {
            if tail == node && !reached.contains(&head) {
                reached.push(head);
            }
        }
        done += 1;
    }
    reached.contains(&to)
}

fn attempt(sizes: &[Point], order: &[usize], pairs: &[[usize; 2]], gap: f64) -> Layout {
    let spot = |[x, y]: Point| Spot::new(x, y);
    let mut graph = VisualGraph::new(Orientation::LeftToRight);
    graph.dag.set_validate(false);
    let mut handles = BTreeMap::new();
    for &at in order {
        let (shape, style, size) = (ShapeKind::new_box(""), StyleAttr::simple(), spot(sizes[at]));
        let mut node = Element::create(shape, style, Orientation::LeftToRight, size);
        node.pos = Position::new(Spot::zero(), size, Spot::zero(), spot([gap, ROW_GAP]));
        handles.insert(at, graph.add_node(node));
    }
    for [tail, head] in pairs {
        graph.add_edge(Arrow::simple(""), handles[tail], handles[head]);
    }
    let mut recorder = Recorder(Vec::new());
    graph.do_it(false, false, false, &mut recorder);

    let centres: Vec<_> = handles.values().map(|&node| point(graph.pos(node).center())).collect();
    let is_clear = |[a, b]: [usize; 2]| {
        let others = (0..centres.len()).filter(|&node| node != a && node != b);
        let mut boxes = others.map(|node| Patch::around(centres[node], sizes[node]).grown(14.0));
        let along = (0..100).map(|step| between(centres[a], centres[b], f64::from(step) / 100.0));
        !boxes.any(|patch| along.clone().any(|point| patch.holds(point)))
    };
    let routes = pairs.iter().zip(recorder.0);
    let bends =
        routes.map(|(&pair, bends)| (pair, if is_clear(pair) { Vec::new() } else { bends }));
    Layout { bends: bends.collect(), centres }
}

/// The length of all lines, with a charge for each crossing.
fn untidiness(layout: &Layout) -> f64 {
    let mut segments = Vec::new();
    for (&[a, b], bends) in &layout.bends {
        let line = [&[layout.centres[a]], &bends[..], &[layout.centres[b]]].concat();
        segments.extend(line.windows(2).map(|ends| [ends[0], ends[1]]));
    }
    let charge = |(at, &[a, b]): (usize, &[Point; 2])| {
        let crossings = segments[..at].iter().filter(|&&other| crosses([a, b], other)).count();
        distance(a, b) + CROSSING * crossings as f64
    };
    segments.iter().enumerate().map(charge).sum()
}

fn point(spot: Spot) -> Point {
    [spot.x, spot.y]
}

/// Takes down the bends with which the layout crate would draw each arc.
struct Recorder(Vec<Vec<Point>>);

impl RenderBackend for Recorder {
    fn draw_arrow(
        &mut self,
        path: &[(Spot, Spot)],
        _: bool,
        _: (bool, bool),
        _: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        self.0.push(path[1..path.len() - 1].iter().map(|&(_, at)| point(at)).collect());
    }

    fn draw_rect(
        &mut self,
        _: Spot,
        _: Spot,
        _: &StyleAttr,
        _: Option<String>,
        _: Option<ClipHandle>,
    ) {
    }

    fn draw_line(&mut self, _: Spot, _: Spot, _: &StyleAttr, _: Option<String>) {}

    fn draw_circle(&mut self, _: Spot, _: Spot, _: &StyleAttr, _: Option<String>) {}

    fn draw_text(&mut self, _: Spot, _: &str, _: &StyleAttr) {}

    fn create_clip(&mut self, _: Spot, _: Spot, _: usize) -> ClipHandle {
        0
    }
}
