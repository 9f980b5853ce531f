//! Draws a network: named boxes and labelled arcs where it is small, dots and lines where not.

use std::collections::BTreeMap;
use std::io::{Error, Result};

use super::geometry::{Patch, Point, between, curve, cut_end, distance};
use super::{Canvas, INK, Type, layered, point_list, put, scattered};
use crate::answer::picture::{ArcLook, ArcRole, Drawing, Legend, NodeLook, NodeRole, most_carried};
use crate::text::shortened;

/// Past these counts labels would hide one another.
const MOST_LABELLED_NODES: usize = 40;
const MOST_LABELLED_ARCS: usize = 100;
/// Past this many nodes and arcs together, viewers give up on the file.
const MOST_ELEMENTS: usize = 400_000;
/// The gap between arcs that join the same two nodes.
const LANE: f64 = 30.0;
const TERMINAL_DOT: f64 = 16.0;
const LABEL_HEIGHT: f64 = 18.0;

/// Where each node goes, and the bends of the lines between nodes that are not straight.
#[derive(Default)]
pub(super) struct Layout {
    pub(super) centres: Vec<Point>,
    pub(super) bends: BTreeMap<[usize; 2], Vec<Point>>,
}

/// The picture, and its key.
pub(super) fn draw(drawing: &Drawing<'_>) -> Result<(Canvas, Canvas)> {
    let elements = drawing.node_count + drawing.arc_count;
    if elements > MOST_ELEMENTS {
        return Err(Error::other(format!(
            "a picture holds at most {MOST_ELEMENTS} nodes and arcs, not {elements}; try .dot"
        )));
    }
    let shorten = |node: NodeLook| NodeLook { name: shortened(&node.name, 22), ..node };
    let nodes: Vec<_> = drawing.nodes().map(shorten).collect();
    let mut arcs: Vec<_> = drawing.arcs().collect();
    arcs.sort_by_key(|arc| arc.role);
    let given: Option<Vec<_>> = nodes.iter().map(|node| node.position).collect();

    let mut legend = drawing.legend.clone();
    legend.nodes.retain(|(role, _)| nodes.iter().any(|node| node.role == *role));
    legend.arcs.retain(|(role, _)| arcs.iter().any(|arc| arc.role == *role));
    if nodes.len() <= MOST_LABELLED_NODES && arcs.len() <= MOST_LABELLED_ARCS {
        return Ok((labelled(&nodes, &arcs, given), key(&legend)));
    }
    let positions = given.unwrap_or_else(|| scattered::positions(nodes.len(), &arcs));
    Ok((dotted(&nodes, &arcs, &positions), key(&Legend { labels: "", ..legend })))
}

fn dotted(nodes: &[NodeLook], arcs: &[ArcLook], positions: &[Point]) -> Canvas {
    let centres = scattered::layout(positions, 1100.0).centres;
    let dot = (240.0 / (nodes.len() as f64).sqrt()).clamp(1.5, 11.0);
    let most = most_carried(arcs.iter().map(|arc| arc.amount));
    let mut canvas = Canvas::default();
    for arc in arcs {
        let width = arc.width(most) * (dot / 16.0).max(0.3);
        draw_line(&mut canvas, &[centres[arc.tail], centres[arc.head]], arc.role, width);
    }
    let is_terminal = |node: &NodeLook| matches!(node.role, NodeRole::Source | NodeRole::Sink);
    let has_few_terminals =
        nodes.iter().filter(|node| is_terminal(node)).count() <= MOST_LABELLED_NODES;
    for (node, &at) in nodes.iter().zip(&centres) {
        let stands_out = has_few_terminals && is_terminal(node);
        draw_dot(&mut canvas, node, at, if stands_out { TERMINAL_DOT } else { dot });
    }
    canvas.cropped(Patch::bounding(centres.into_iter()).grown(TERMINAL_DOT))
}

fn labelled(nodes: &[NodeLook], arcs: &[ArcLook], given: Option<Vec<Point>>) -> Canvas {
    let sizes: Vec<_> = nodes.iter().map(box_size).collect();
    let widest_label = arcs.iter().map(|arc| label_size(arc)[0]).fold(0.0, f64::max);
    let layout = match given {
        Some(given) => scattered::layout(&given, 250.0 * (nodes.len() as f64).sqrt()),
        None => layered::layout(&sizes, arcs, 56.0 + 2.0 * widest_label),
    };
    let boxes: Vec<_> =
        layout.centres.iter().zip(sizes).map(|(&at, size)| Patch::around(at, size)).collect();
    let line = |at: usize| {
        curve(
            [arcs[at].tail, arcs[at].head].map(|end| boxes[end]),
            &bends(&layout, &boxes, arcs, at),
        )
    };
    let lines: Vec<_> = (0..arcs.len()).map(line).collect();
    let labels = place_labels(arcs, &lines, &boxes);

    let most = most_carried(arcs.iter().map(|arc| arc.amount));
    let mut canvas = Canvas::default();
    arcs.iter()
        .zip(&lines)
        .for_each(|(arc, line)| draw_curve(&mut canvas, arc, line, arc.width(most)));
    arcs.iter().zip(&labels).for_each(|(arc, &patch)| draw_label(&mut canvas, arc, patch));
    nodes.iter().zip(&boxes).for_each(|(node, &patch)| draw_box(&mut canvas, node, patch));
    let corners = boxes.iter().chain(&labels).flat_map(|patch| [patch.low, patch.high]);
    canvas.cropped(Patch::bounding(corners.chain(lines.into_iter().flatten())).grown(4.0))
}

fn box_size(node: &NodeLook) -> Point {
    let width = Type::NAME.width(&node.name).max(Type::SMALL.width(&node.detail)) + 20.0;
    [width.max(40.0), if node.detail.is_empty() { 34.0 } else { 46.0 }]
}

fn label_size(arc: &ArcLook) -> Point {
    [Type::SMALL.width(&arc.label) + 10.0, LABEL_HEIGHT]
}

/// The points that an arc passes. Arcs between the same nodes keep to lanes, and loops to rings.
fn bends(layout: &Layout, boxes: &[Patch], arcs: &[ArcLook], at: usize) -> Vec<Point> {
    let pair_of = |arc: &ArcLook| [arc.tail.min(arc.head), arc.tail.max(arc.head)];
    let [a, b] = pair_of(&arcs[at]);
    let count = |arcs: &[ArcLook]| arcs.iter().filter(|arc| pair_of(arc) == [a, b]).count() as f64;
    let (lane, lanes) = (count(&arcs[..at]), count(arcs));
    let ([ax, ay], [bx, by]) = (layout.centres[a], layout.centres[b]);
    if a == b {
        let (peak, aside) = (boxes[a].low[1] - 40.0 - 24.0 * lane, 24.0 + 14.0 * lane);
        return vec![[ax - aside, peak + 16.0], [ax, peak], [ax + aside, peak + 16.0]];
    }
    let backwards = || layout.bends.get(&[b, a]).map(|bends| bends.iter().rev().copied().collect());
    let mut bends = layout.bends.get(&[a, b]).cloned().or_else(backwards).unwrap_or_default();
    if bends.is_empty() && lanes > 1.0 {
        bends.push(between([ax, ay], [bx, by], 0.5));
    }
    let aside = (lane - (lanes - 1.0) / 2.0) * LANE / distance([ax, ay], [bx, by]).max(1.0);
    bends.iter_mut().for_each(|[x, y]| (*x, *y) = (*x - (by - ay) * aside, *y + (bx - ax) * aside));
    if arcs[at].tail != a {
        bends.reverse();
    }
    bends
}

/// Puts each label on its arc, as near the middle as it can be without hiding anything.
fn place_labels(arcs: &[ArcLook], lines: &[Vec<Point>], boxes: &[Patch]) -> Vec<Patch> {
    let tips = lines.iter().filter_map(|line| Some(Patch::around(*line.last()?, [28.0; 2])));
    let mut taken: Vec<_> = boxes.iter().copied().chain(tips).collect();
    // The arcs that matter most come last, and choose first.
    for (at, (arc, line)) in arcs.iter().zip(lines).enumerate().rev() {
        let harm = |&(step, patch): &(usize, Patch)| {
            let hidden = taken.iter().filter(|other| other.overlaps(patch.grown(2.0))).count();
            let others = lines.iter().enumerate().filter(|&(other, _)| other != at);
            let crossed =
                others.filter(|(_, line)| line.iter().any(|&p| patch.grown(5.0).holds(p)));
            400 * hidden + 60 * crossed.count() + 100 * step.abs_diff(line.len() / 2) / line.len()
        };
        let spots = line.iter().map(|&point| Patch::around(point, label_size(arc))).enumerate();
        taken.push(spots.min_by_key(harm).unwrap_or_default().1);
    }
    taken.into_iter().rev().take(arcs.len()).collect()
}

fn draw_curve(canvas: &mut Canvas, arc: &ArcLook, points: &[Point], width: f64) {
    let mut points = points.to_vec();
    if let Some(&tip) = points.last().filter(|_| arc.directed) {
        let length = 7.0 + 1.2 * width;
        cut_end(&mut points, &|point| distance(point, tip) < length);
        let base = points[points.len() - 1];
        let spread = (2.8 + 0.75 * width) / length;
        let aside = [(base[1] - tip[1]) * spread, (tip[0] - base[0]) * spread];
        let [left, right] = [-1.0, 1.0].map(|side| [0, 1].map(|a| base[a] + side * aside[a]));
        let (corners, colour) = (point_list(&[tip, left, right]), arc.role.colour());
        put!(canvas, r#"<polygon points="{corners}" fill="{colour}"/>"#);
        // Running a little way under the head leaves no seam.
        points.push(between(base, tip, 0.1));
    }
    draw_line(canvas, &points, arc.role, width);
}

fn draw_line(canvas: &mut Canvas, points: &[Point], role: ArcRole, width: f64) {
    let (points, colour) = (point_list(points), role.colour());
    put!(
        canvas,
        r#"<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="{width:.1}" stroke-linejoin="round"/>"#
    );
}

fn draw_label(canvas: &mut Canvas, arc: &ArcLook, patch: Patch) {
    let (colour, border) =
        if arc.role == ArcRole::Idle { ("#64748b", "white") } else { (INK, arc.role.colour()) };
    let attributes = format!(r#"rx="9" fill="white" stroke="{border}""#);
    canvas.rectangle(patch.low, patch.size(), &attributes);
    canvas.text(patch.centre(), &arc.label, Type { colour, ..Type::SMALL });
}

fn draw_box(canvas: &mut Canvas, node: &NodeLook, patch: Patch) {
    let ([x, y], (fill, border)) = (patch.centre(), node.role.colours());
    let attributes = format!(r#"rx="9" fill="{fill}" stroke="{border}" stroke-width="1.5""#);
    canvas.rectangle(patch.low, patch.size(), &attributes);
    let colour = if node.role == NodeRole::Faded { "#94a3b8" } else { INK };
    let lift = if node.detail.is_empty() { 0.0 } else { 8.0 };
    canvas.text([x, y - lift], &node.name, Type { colour, ..Type::NAME });
    if !node.detail.is_empty() {
        canvas.text([x, y + 10.0], &node.detail, Type::SMALL);
    }
}

/// A dot has its name as a tooltip.
fn draw_dot(canvas: &mut Canvas, node: &NodeLook, [x, y]: Point, size: f64) {
    let (radius, (_, colour)) = (size / 2.0, node.role.colours());
    let title = super::escaped(format!("{} {}", node.name, node.detail).trim_end());
    put!(
        canvas,
        r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="{colour}"><title>{title}</title></circle>"#
    );
}

fn key(legend: &Legend) -> Canvas {
    let mut canvas = Canvas { size: [0.0, 16.0], ..Canvas::default() };
    let caption = |canvas: &mut Canvas, indent: f64, text: &str| {
        let start = canvas.size[0] + indent;
        canvas.text([start, 8.0], text, Type { anchor: "start", ..Type::SMALL });
        canvas.size[0] = start + Type::SMALL.width(text) + 18.0;
    };
    for &(role, meaning) in &legend.nodes {
        let (fill, border) = role.colours();
        let attributes = format!(r#"rx="4" fill="{fill}" stroke="{border}" stroke-width="1.5""#);
        canvas.rectangle([canvas.size[0], 1.0], [18.0, 14.0], &attributes);
        caption(&mut canvas, 24.0, meaning);
    }
    for &(role, meaning) in &legend.arcs {
        let (x, width) = (canvas.size[0], if role == ArcRole::Idle { 1.2 } else { 4.0 });
        draw_line(&mut canvas, &[[x, 8.0], [x + 22.0, 8.0]], role, width);
        caption(&mut canvas, 28.0, meaning);
    }
    if !legend.labels.is_empty() {
        caption(&mut canvas, 0.0, &format!("labels: {}", legend.labels));
    }
    canvas
}
