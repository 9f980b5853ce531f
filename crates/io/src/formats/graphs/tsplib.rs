//! TSPLIB: a complete graph, given by a matrix or by points with a rule for their distances.
//!
//! The rules and their rounding are those of Reinelt's "TSPLIB 95".

use std::collections::BTreeMap;

use super::scan::content;
use super::{Format, Request};
use crate::decimal::Value;
use crate::error::{Result, invalid, quoted, too_large};
use crate::model::{Arc, ArcList, CostTable, Model, Numbers};
use crate::reading::Log;
use crate::text::Words;
use crate::{Kind, Names, limits};

/// Every pair of nodes becomes an edge, which makes about 2^27 of them.
const MAX_NODES: usize = 1 << 14;
const KEYS: [&str; 6] =
    ["NAME", "TYPE", "COMMENT", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT"];

pub(super) const FORMAT: Format = Format {
    name: "TSPLIB",
    recognizes: |start| {
        let mut keys =
            content(start, '#').map_while(|(_, line)| Some(line.split_once(':')?.0.trim()));
        keys.clone().next().is_some_and(|key| KEYS.contains(&key))
            && keys.any(|key| key == "DIMENSION")
    },
    read,
};

type Point = [f64; 3];
/// The weight from one node to another.
type Weight<'a> = Box<dyn Fn(usize, usize) -> Result<Value> + 'a>;

/// The distance between two points, before it is cut to a whole number.
fn rule(name: &str) -> Option<fn(Point, Point) -> f64> {
    fn gaps(a: Point, b: Point) -> impl Iterator<Item = f64> {
        a.into_iter().zip(b).map(|(a, b)| (a - b).abs())
    }
    fn square(a: Point, b: Point) -> f64 {
        gaps(a, b).map(|gap| gap * gap).sum()
    }
    Some(match name {
        "EUC_2D" | "EUC_3D" => |a, b| square(a, b).sqrt() + 0.5,
        "MAN_2D" | "MAN_3D" => |a, b| gaps(a, b).sum::<f64>() + 0.5,
        "MAX_2D" | "MAX_3D" => |a, b| gaps(a, b).fold(0.0, f64::max) + 0.5,
        "CEIL_2D" => |a, b| square(a, b).sqrt().ceil(),
        "ATT" => |a, b| (square(a, b) / 10.0).sqrt().ceil(),
        "GEO" => |a, b| {
            #[expect(clippy::approx_constant, reason = "the published optima rest on this value")]
            let radians = |x: f64| 3.141592 * (x.trunc() + 5.0 * x.fract() / 3.0) / 180.0;
            let (a, b) = (a.map(radians), b.map(radians));
            let [q1, q2, q3] = [a[1] - b[1], a[0] - b[0], a[0] + b[0]].map(f64::cos);
            6378.388 * (0.5 * ((1.0 + q1) * q2 - (1.0 - q1) * q3)).clamp(-1.0, 1.0).acos() + 1.0
        },
        _ => return None,
    })
}

#[derive(Default)]
struct Instance<'a> {
    header: BTreeMap<&'a str, &'a str>,
    count: usize,
    points: Vec<Option<Point>>,
    positions: BTreeMap<u32, (f64, f64)>,
    weights: Numbers,
}

impl<'a> Instance<'a> {
    fn parse(text: &'a str, log: &mut Log) -> Result<Self> {
        let (mut instance, mut section) = (Self::default(), "");
        for (number, line) in content(text, '#').take_while(|&(_, line)| line != "EOF") {
            let read = if line.starts_with(|first: char| first.is_ascii_alphabetic()) {
                let (key, value) = line.split_once(':').unwrap_or((line, ""));
                section = key.trim();
                instance.entry(section, value.trim(), log)
            } else {
                instance.data(section, Words::new(line.as_bytes()))
            };
            read.map_err(|error| error.at_line(number))?;
        }
        Ok(instance)
    }

    fn entry(&mut self, key: &'a str, value: &'a str, log: &mut Log) -> Result<()> {
        match key {
            "DIMENSION" if self.count > 0 => return Err(invalid!("there is a DIMENSION already")),
            "DIMENSION" => {
                let count = Words::new(value.as_bytes()).whole("the number of nodes")?;
                if count > MAX_NODES as u128 {
                    return Err(too_large!(
                        "{count} nodes are more than the limit of {MAX_NODES} for a complete graph"
                    ));
                }
                (self.count, self.points) = (count as usize, vec![None; count as usize]);
            }
            "EDGE_DATA_SECTION" => {
                return Err(invalid!("only complete graphs are read, with no EDGE_DATA_SECTION"));
            }
            "NODE_COORD_SECTION" | "DISPLAY_DATA_SECTION" | "EDGE_WEIGHT_SECTION" => {}
            _ if key.ends_with("_SECTION") => log.leave_out(quoted(key)),
            _ if KEYS.contains(&key) => {
                self.header.insert(key, value.split_whitespace().next().unwrap_or_default());
            }
            _ => {}
        }
        Ok(())
    }

    fn data(&mut self, section: &str, mut words: Words<'_>) -> Result<()> {
        match section {
            "EDGE_WEIGHT_SECTION" => words.try_for_each(|word| {
                limits::room_to_grow(self.weights.len(), 3 * self.weights.width(), "weights")?;
                Value::expect(word, "a weight").map(|weight| self.weights.push(weight))
            }),
            "NODE_COORD_SECTION" | "DISPLAY_DATA_SECTION" => {
                let id = words.whole("a node")?;
                if !(1..=self.count as u128).contains(&id) {
                    return Err(invalid!("expected a node from 1 to {}, found {id}", self.count));
                }
                let (node, mut point) = (id as usize - 1, [0.0; 3]);
                let is_solid =
                    section == "NODE_COORD_SECTION" && self.get("EDGE_WEIGHT_TYPE").ends_with("3D");
                for coordinate in &mut point[..2 + usize::from(is_solid)] {
                    *coordinate = words.value("a coordinate")?.to_f64();
                }
                let is_globe = self.get("EDGE_WEIGHT_TYPE") == "GEO";
                self.positions.insert(
                    node as u32,
                    if is_globe { (point[1], point[0]) } else { (point[0], point[1]) },
                );
                if section == "NODE_COORD_SECTION" && self.points[node].replace(point).is_some() {
                    return Err(invalid!("node {id} has coordinates already"));
                }
                words.end()
            }
            _ if section.ends_with("_SECTION") => Ok(()),
            _ => Err(invalid!("expected a keyword, found {}", quoted(words.word()))),
        }
    }

    fn get(&self, key: &str) -> &'a str {
        self.header.get(key).copied().unwrap_or_default()
    }

    fn weight(&self) -> Result<Weight<'_>> {
        let (name, n) = (self.get("EDGE_WEIGHT_TYPE"), self.count);
        if let Some(rule) = rule(name) {
            if let Some(node) = self.points.iter().position(Option::is_none) {
                return Err(invalid!("node {} of {n} has no coordinates", node + 1));
            }
            let points: Vec<_> = self.points.iter().flatten().copied().collect();
            return Ok(Box::new(move |from, to| match rule(points[from], points[to]) {
                length if length < 2_f64.powi(53) => Ok(Value::whole((length as i64).into())),
                _ => Err(too_large!(
                    "nodes {} and {} are farther apart than the limit of 2^53",
                    from + 1,
                    to + 1
                )),
            }));
        } else if name != "EXPLICIT" {
            return Err(invalid!(
                "expected an EDGE_WEIGHT_TYPE such as EUC_2D or EXPLICIT, found {}",
                quoted(name)
            ));
        }
        // One triangle by columns is the other by rows.
        let layout = self.get("EDGE_WEIGHT_FORMAT");
        let (is_upper, diagonal) = match layout {
            "UPPER_ROW" | "LOWER_COL" => (Some(true), 0),
            "UPPER_DIAG_ROW" | "LOWER_DIAG_COL" => (Some(true), 1),
            "LOWER_ROW" | "UPPER_COL" => (Some(false), 0),
            "LOWER_DIAG_ROW" | "UPPER_DIAG_COL" => (Some(false), 1),
            "FULL_MATRIX" => (None, 0),
            _ => {
                return Err(invalid!(
                    "expected an EDGE_WEIGHT_FORMAT such as FULL_MATRIX, found {}",
                    quoted(layout)
                ));
            }
        };
        let triangle = move |side: usize| side * (side + 2 * diagonal).saturating_sub(1) / 2;
        let (wanted, found) = (is_upper.map_or(n * n, |_| triangle(n)), self.weights.len());
        if found != wanted {
            return Err(invalid!(
                "{layout} for {n} nodes takes {wanted} weights, but the file has {found}"
            ));
        }
        Ok(Box::new(move |from, to| {
            let (low, high) = (from.min(to), from.max(to));
            Ok(self.weights.value(match is_upper {
                None => from * n + to,
                Some(false) => triangle(high) + low,
                Some(true) => wanted - triangle(n - low) + high - low + diagonal - 1,
            }))
        }))
    }
}

fn read(text: &str, request: &Request<'_>, log: &mut Log) -> Result<Model> {
    let instance = Instance::parse(text, log)?;
    if !matches!(instance.get("TYPE"), "" | "TSP" | "ATSP" | "CVRP") {
        return Err(invalid!(
            "expected the TYPE TSP, ATSP or CVRP, found {}",
            quoted(instance.get("TYPE"))
        ));
    }
    let (weight, n, kind) =
        (instance.weight()?, instance.count, request.kind.unwrap_or(Kind::Graph));
    if kind.is_table() {
        limits::room(16 * n * n, n * n, "cells")?;
        let mut cells = Numbers::for_matrix();
        for (from, to) in (0..n).flat_map(|from| (0..n).map(move |to| (from, to))) {
            cells.push((from != to).then(|| weight(from, to)).transpose()?);
        }
        log.leave_out("the diagonal".into());
        return Ok(Model::Table(CostTable::bare(n, n, cells)));
    }
    let is_asymmetric = |from| (0..from).any(|to| weight(from, to) != weight(to, from));
    let directed = instance.get("TYPE") == "ATSP"
        || request.options.directed
        || (instance.get("EDGE_WEIGHT_FORMAT") == "FULL_MATRIX" && (0..n).any(is_asymmetric));
    let mut list = ArcList::new(kind);
    (list.names, list.undirected) = (Names::numbered(1, n), !directed);
    list.promised = n * n.saturating_sub(1) / if directed { 1 } else { 2 };
    for from in 0..n {
        for to in (if directed { 0 } else { from }..n).filter(|&to| to != from) {
            list.push(Arc::weighted(from as u32, to as u32, weight(from, to)?, kind), 0)?;
        }
    }
    list.positions.clone_from(&instance.positions);
    Ok(Model::Network(list))
}
