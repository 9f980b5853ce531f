//! Nodes and arcs as a file lists them, checked as they come so that errors can name a line.

use std::collections::BTreeMap;

use arcwise_graph_core::MAX_ARCS;

use super::Numbers;
use super::numbers::with_room;
use crate::decimal::Value;
use crate::error::{Error, Result, invalid};
use crate::names::Set;
use crate::reading::Log;
use crate::terms::ArcLines;
use crate::text::Short;
use crate::{Kind, Names, Options, limits};

/// What sets a node apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Source,
    Sink,
    /// Paths may start or end here, but not pass through.
    Zone,
    /// It is on the side of the rows in an assignment.
    Left,
}

impl Role {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Source => "source",
            Self::Sink => "sink",
            Self::Zone => "zone",
            Self::Left => "left",
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Arc {
    pub(crate) tail: u32,
    pub(crate) head: u32,
    pub(crate) cost: Value,
    pub(crate) lower: Value,
    /// `None` for no limit.
    pub(crate) capacity: Option<Value>,
}

impl Arc {
    /// An arc with no cost and no bounds.
    pub(crate) fn new(tail: u32, head: u32) -> Self {
        Self { tail, head, cost: Value::ZERO, lower: Value::ZERO, capacity: None }
    }

    /// An arc from a format with one number for each: a capacity for maximum flow, else a cost.
    pub(crate) fn weighted(tail: u32, head: u32, weight: Value, kind: Kind) -> Self {
        match kind {
            Kind::MaxFlow => Self { capacity: Some(weight), ..Self::new(tail, head) },
            _ => Self { cost: weight, ..Self::new(tail, head) },
        }
    }
}

/// A number for some of the nodes.
#[derive(Clone, Debug, Default)]
pub(crate) struct NodeValues {
    pub(crate) nodes: Set<u32>,
    pub(crate) values: Numbers,
}

impl NodeValues {
    /// Gives a node its value; `what` is such as "supply".
    pub(crate) fn insert(&mut self, node: u32, value: Value, what: &str) -> Result<()> {
        limits::room_to_grow(self.nodes.len(), 48, "nodes")?;
        if !self.nodes.insert(node) {
            return Err(invalid!("this node has been given a {what} already"));
        }
        self.values.push(value);
        Ok(())
    }

    pub(crate) fn get(&self, node: u32) -> Option<Value> {
        self.nodes.get_index_of(&node).map(|index| self.values.value(index))
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (u32, Value)> + Clone {
        self.nodes.iter().copied().zip(self.values.iter())
    }
}

/// It keeps only what its kind of problem uses.
#[derive(Clone, Debug)]
pub(crate) struct ArcList {
    pub(crate) kind: Kind,
    pub(crate) names: Names,
    pub(crate) tails: Vec<u32>,
    pub(crate) heads: Vec<u32>,
    pub(crate) costs: Numbers,
    /// It stops after the last that is not 0.
    pub(crate) lowers: Numbers,
    pub(crate) capacities: Numbers,
    pub(crate) undirected: bool,
    pub(crate) supplies: NodeValues,
    pub(crate) node_capacities: NodeValues,
    pub(crate) roles: BTreeMap<u32, Role>,
    pub(crate) positions: BTreeMap<u32, (f64, f64)>,
    /// The ends of the rows that forbid a pair. They still show which side each member is on.
    pub(crate) forbidden: Vec<(u32, u32)>,
    pub(crate) lines: ArcLines,
    /// How many arcs the file says that it has, or 0.
    pub(crate) promised: usize,
}

impl ArcList {
    pub(crate) fn new(kind: Kind) -> Self {
        Self {
            kind,
            names: Names::default(),
            tails: Vec::new(),
            heads: Vec::new(),
            costs: Numbers::default(),
            lowers: Numbers::default(),
            capacities: Numbers::default(),
            undirected: false,
            supplies: NodeValues::default(),
            node_capacities: NodeValues::default(),
            roles: BTreeMap::new(),
            positions: BTreeMap::new(),
            forbidden: Vec::new(),
            lines: ArcLines::default(),
            promised: 0,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.tails.len()
    }

    /// Adds an arc from `line`, or from nowhere in particular if that is 0.
    pub(crate) fn push(&mut self, arc: Arc, line: u64) -> Result<()> {
        if self.kind.has_capacities() {
            self.check_bounds(arc)?;
        }
        if self.headroom() == 0 {
            self.grow()?;
        }
        if line > 0 {
            self.lines.record(self.len(), 1, line);
        }
        if self.kind.has_costs() {
            self.costs.push(arc.cost);
        }
        if self.kind.has_capacities() {
            self.capacities.push(arc.capacity);
            if arc.lower != Value::ZERO {
                self.pad_lowers();
                self.lowers.push(arc.lower);
            }
        }
        self.tails.push(arc.tail);
        self.heads.push(arc.head);
        Ok(())
    }

    fn check_bounds(&self, Arc { lower, capacity, .. }: Arc) -> Result<()> {
        match capacity.filter(|&capacity| capacity < lower) {
            Some(capacity) if lower == Value::ZERO => {
                Err(invalid!("the capacity {capacity} is negative; write inf for no limit"))
            }
            Some(capacity) => {
                Err(invalid!("the lower bound {lower} is above the capacity {capacity}"))
            }
            None if self.kind == Kind::MaxFlow && lower < Value::ZERO => {
                Err(invalid!("the lower bound {lower} is negative"))
            }
            None => Ok(()),
        }
    }

    fn pad_lowers(&mut self) {
        (self.lowers.len()..self.len()).for_each(|_| self.lowers.push_short(Short::default()));
    }

    /// Adds an arc whose bounds the caller has checked, and leaves its line to the caller.
    #[inline(always)]
    pub(crate) fn push_short(
        &mut self,
        (tail, head): (u32, u32),
        [lower, capacity, cost]: [Short; 3],
    ) {
        if self.kind.has_costs() {
            self.costs.push_short(cost);
        }
        if self.kind.has_capacities() {
            self.capacities.push_short(capacity);
            if lower.digits != 0 {
                self.pad_lowers();
                self.lowers.push_short(lower);
            }
        }
        self.tails.push(tail);
        self.heads.push(head);
    }

    /// How many arcs [`push_short`](Self::push_short) may add before the lists are full.
    pub(crate) fn headroom(&self) -> usize {
        self.tails.capacity() - self.len()
    }

    /// A promise is believed only as far as the arcs so far make it plausible.
    #[cold]
    fn grow(&mut self) -> Result<()> {
        const TRUST: usize = 1024;
        let count = limits::arc_count(self.len() as u128 + 1)? - 1;
        let wanted = if self.promised > count {
            self.promised.min(TRUST.saturating_mul(count))
        } else {
            2 * count
        };
        let capacity = wanted.clamp(256, MAX_ARCS);
        let mut lists = [&mut self.costs, &mut self.capacities];
        let bytes: usize =
            lists.iter().filter(|list| list.len() > 0).map(|list| list.width()).sum();
        limits::room(capacity.saturating_mul(8 + bytes), self.promised.max(count), "arcs")?;
        lists.iter_mut().filter(|list| list.len() > 0).for_each(|list| list.make_room(capacity));
        for ends in [&mut self.tails, &mut self.heads] {
            *ends = with_room(ends.drain(..), capacity);
        }
        Ok(())
    }

    pub(crate) fn arcs(&self) -> impl Iterator<Item = Arc> + Clone {
        (0..self.len()).map(|index| self.arc(index))
    }

    fn arc(&self, index: usize) -> Arc {
        Arc {
            tail: self.tails[index],
            head: self.heads[index],
            cost: self.costs.value(index),
            lower: self.lowers.value(index),
            capacity: self.capacities.finite(index).filter(|_| self.kind.has_capacities()),
        }
    }

    /// Puts the line of an arc on an error.
    pub(crate) fn fault(&self, arc: usize, error: Error) -> Error {
        self.lines.get(arc).into_iter().fold(error, Error::at_line)
    }

    pub(crate) fn set_role(&mut self, node: u32, role: Role) -> Result<()> {
        match self.roles.insert(node, role).filter(|&old| old != role) {
            None => Ok(()),
            Some(old) => Err(invalid!(
                "node {} is both a {} and a {}",
                self.names.shown(node as usize),
                old.name(),
                role.name()
            )),
        }
    }

    pub(crate) fn with_role(&self, role: Role) -> impl Iterator<Item = u32> + Clone {
        self.roles.iter().filter(move |&(_, &other)| other == role).map(|(&node, _)| node)
    }

    /// Applies the options that mean the same in every format, and drops what the kind ignores.
    pub(crate) fn finish(&mut self, options: &Options, log: &mut Log) -> Result<()> {
        let kind = self.kind;
        limits::idle_nodes(self.names.len(), self.len())?;
        if options.directed && options.undirected {
            return Err(invalid!("--directed and --undirected exclude each other"));
        }
        self.undirected = (self.undirected || options.undirected) && !options.directed;
        log.heed(&["--unweighted"]);
        log.heed(if kind == Kind::Assignment { &[] } else { &["--directed", "--undirected"] });
        log.heed(if self.with_role(Role::Zone).next().is_some() {
            &["--through-zones"]
        } else {
            &[]
        });
        if options.unweighted {
            self.make_unweighted();
        }
        if kind != Kind::Graph
            && !options.through_zones
            && self.with_role(Role::Zone).next().is_some()
        {
            return Err(invalid!(
                "the network has zones, which only shortest paths can keep traffic out of; \
                 use --through-zones to treat them as ordinary nodes"
            ));
        }
        self.roles.retain(|_, role| match role {
            Role::Source => kind == Kind::MaxFlow && options.sources.is_empty(),
            Role::Sink => kind == Kind::MaxFlow && options.sinks.is_empty(),
            Role::Zone => !options.through_zones,
            Role::Left => kind.is_table(),
        });
        if kind == Kind::MaxFlow {
            self.choose_terminals(options)?;
        } else if !std::mem::take(&mut self.node_capacities).nodes.is_empty()
            && kind.has_capacities()
        {
            log.warn("the capacities of nodes are ignored: only maximum flow has them".to_owned());
        }
        if !kind.has_supplies() {
            let supplies = std::mem::take(&mut self.supplies).values;
            if kind == Kind::MaxFlow && supplies.iter().any(|supply| supply != Value::ZERO) {
                log.warn(
                    "the supplies are ignored: a maximum flow has sources and sinks".to_owned(),
                );
            }
        }
        self.check_undirected()?;
        if self.undirected && kind.has_supplies() {
            self.double()?;
        }
        Ok(())
    }

    pub(crate) fn make_unweighted(&mut self) {
        let ones = (0..self.len()).map(|_| Value::ONE).collect();
        match self.kind {
            Kind::MaxFlow => (self.capacities, self.lowers) = (ones, Numbers::default()),
            _ => self.costs = ones,
        }
    }

    fn choose_terminals(&mut self, options: &Options) -> Result<()> {
        for (names, role) in [(&options.sources, Role::Source), (&options.sinks, Role::Sink)] {
            for name in names {
                self.set_role(self.names.find(name)? as u32, role)?;
            }
        }
        Ok(())
    }

    fn check_undirected(&self) -> Result<()> {
        let bounded = self.lowers.iter().position(|lower| self.undirected && lower != Value::ZERO);
        let Some(arc) = bounded else { return Ok(()) };
        Err(self.fault(arc, undirected_bound(self.lowers.value(arc))))
    }

    /// Appends the opposite of each chosen arc that is no loop, with its numbers passed through `sign`.
    pub(crate) fn mirror(
        &mut self,
        is_chosen: impl Fn(usize) -> bool,
        sign: impl Fn(Value) -> Value,
    ) -> Result<()> {
        for index in (0..self.len()).filter(|&index| is_chosen(index)) {
            let Arc { tail, head, cost, lower, capacity } = self.arc(index);
            if lower != Value::ZERO {
                return Err(self.fault(index, undirected_bound(lower)));
            } else if tail != head {
                let back =
                    Arc { cost: sign(cost), capacity: capacity.map(&sign), ..Arc::new(head, tail) };
                self.push(back, self.lines.get(index).unwrap_or(0))?;
            }
        }
        Ok(())
    }

    /// Replaces each undirected edge by two opposite arcs, side by side.
    pub(crate) fn double(&mut self) -> Result<()> {
        let count = limits::arc_count(2 * self.len() as u128)?;
        limits::room(count.saturating_mul(24), count, "arcs")?;
        let ends = || self.tails.iter().zip(&self.heads);
        (self.tails, self.heads) = (
            ends().flat_map(|(&a, &b)| [a, b]).collect(),
            ends().flat_map(|(&a, &b)| [b, a]).collect(),
        );
        for list in [&mut self.costs, &mut self.capacities] {
            *list = list.rearranged(2 * list.len(), |index| index / 2);
        }
        (self.undirected, self.lines.doubled) = (false, true);
        Ok(())
    }
}

fn undirected_bound(lower: Value) -> Error {
    invalid!("an undirected edge cannot have the lower bound {lower}")
}
