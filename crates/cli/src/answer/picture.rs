//! What a picture of an answer shows, apart from how any format draws it.

use arcwise_graph_core::{ArcId, NodeId, Topology};

use super::{Figure, Value};

/// The tail and head of an arc that `topology` has.
pub(crate) fn ends(topology: &Topology, arc: ArcId) -> (NodeId, NodeId) {
    topology.ends_at(arc).expect("answers are built from the problem's own arcs")
}

/// The part that a node plays.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum NodeRole {
    #[default]
    Plain,
    Source,
    Sink,
    /// Part of the witness.
    Marked,
    /// Out of reach.
    Faded,
}

impl NodeRole {
    pub(crate) fn only_if(self, holds: bool) -> Self {
        if holds { self } else { Self::Plain }
    }

    /// The colours of its inside and its border.
    pub(crate) fn colours(self) -> (&'static str, &'static str) {
        match self {
            Self::Plain => ("#f1f5f9", "#64748b"),
            Self::Source => ("#dcfce7", "#15803d"),
            Self::Sink => ("#ede9fe", "#6d28d9"),
            Self::Marked => ("#ffedd5", "#c2410c"),
            Self::Faded => ("#ffffff", "#cbd5e1"),
        }
    }
}

/// The part that an arc plays. Later ones are drawn over earlier ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ArcRole {
    #[default]
    Idle,
    /// It carries flow, or is in the tree or path.
    Used,
    /// It is full, or part of the witness.
    Marked,
}

impl ArcRole {
    pub(crate) fn colour(self) -> &'static str {
        match self {
            Self::Idle => "#b6c0cd",
            Self::Used => "#2563eb",
            Self::Marked => "#ea580c",
        }
    }
}

/// Named values, for the formats that other programs compute with.
pub(crate) type Attributes = Vec<(&'static str, Value<'static>)>;

#[derive(Clone, Debug, Default)]
pub(crate) struct NodeLook {
    pub(crate) name: String,
    /// A second line, such as its supply or distance.
    pub(crate) detail: String,
    pub(crate) role: NodeRole,
    /// Given coordinates, with y growing upwards.
    pub(crate) position: Option<[f64; 2]>,
    pub(crate) data: Attributes,
}

#[derive(Clone, Debug)]
pub(crate) struct ArcLook {
    pub(crate) tail: usize,
    pub(crate) head: usize,
    pub(crate) directed: bool,
    pub(crate) label: String,
    pub(crate) role: ArcRole,
    /// What it carries, which sets its width.
    pub(crate) amount: Option<f64>,
    pub(crate) data: Attributes,
}

impl ArcLook {
    /// An idle arc without a label.
    pub(crate) fn between(tail: NodeId, head: NodeId) -> Self {
        let (tail, head, label) = (tail.index(), head.index(), String::new());
        Self {
            tail,
            head,
            directed: true,
            label,
            role: ArcRole::Idle,
            amount: None,
            data: Vec::new(),
        }
    }

    pub(crate) fn of(topology: &Topology, arc: ArcId) -> Self {
        let (tail, head) = ends(topology, arc);
        Self::between(tail, head)
    }

    /// The stroke's width, when the widest arc carries `most`.
    pub(crate) fn width(&self, most: f64) -> f64 {
        match (self.role, self.amount) {
            (ArcRole::Idle, _) => 1.2,
            (_, Some(amount)) if most > 0.0 => 1.5 + 8.5 * amount.abs() / most,
            _ => 3.5,
        }
    }
}

/// What the colours mean.
#[derive(Clone, Debug, Default)]
pub(crate) struct Legend {
    pub(crate) nodes: Vec<(NodeRole, &'static str)>,
    pub(crate) arcs: Vec<(ArcRole, &'static str)>,
    /// What the label of an arc says.
    pub(crate) labels: &'static str,
}

/// A network with its answer marked on it.
pub(crate) struct Drawing<'a> {
    pub(crate) node_count: usize,
    pub(crate) arc_count: usize,
    /// Whether the problem's arcs have a direction. Edges that carry flow are drawn with one too.
    pub(crate) directed: bool,
    pub(crate) node: Box<dyn Fn(NodeId) -> NodeLook + 'a>,
    pub(crate) arc: Box<dyn Fn(ArcId) -> ArcLook + 'a>,
    pub(crate) legend: Legend,
}

impl Drawing<'_> {
    pub(crate) fn nodes(&self) -> impl Iterator<Item = NodeLook> {
        (0..self.node_count).map(|node| (self.node)(node.into()))
    }

    pub(crate) fn arcs(&self) -> impl Iterator<Item = ArcLook> {
        (0..self.arc_count).map(|arc| (self.arc)(arc.into()))
    }
}

/// The largest amount that any of `arcs` carries.
pub(crate) fn most_carried(amounts: impl Iterator<Item = Option<f64>>) -> f64 {
    amounts.flatten().map(f64::abs).fold(0.0, f64::max)
}

/// A row or column of a [`Grid`].
#[derive(Clone, Debug)]
pub(crate) struct GridLine {
    pub(crate) name: String,
    pub(crate) detail: String,
    /// Part of the witness.
    pub(crate) marked: bool,
}

impl GridLine {
    pub(crate) fn new(name: Value<'_>, detail: impl Into<String>) -> Self {
        Self { name: name.to_string(), detail: detail.into(), marked: false }
    }
}

/// A matrix whose cells are shaded by their value.
pub(crate) struct Grid<'a> {
    pub(crate) rows: Vec<GridLine>,
    pub(crate) columns: Vec<GridLine>,
    /// The row, column and value of each shaded cell.
    pub(crate) shaded: Box<dyn Iterator<Item = (usize, usize, Figure)> + 'a>,
    /// The small print in a cell's corner, such as its cost. A cell where it is absent is closed.
    pub(crate) corner: Option<Box<dyn Fn(usize, usize) -> Value<'a> + 'a>>,
    pub(crate) caption: &'static str,
}

/// A task in a Gantt chart.
pub(crate) struct Bar<'a> {
    pub(crate) name: Value<'a>,
    pub(crate) start: Figure,
    pub(crate) latest_start: Figure,
    pub(crate) duration: Figure,
    pub(crate) slack: Figure,
}

/// A flag for each of `len` positions, set for the `members`.
pub(crate) fn membership(len: usize, members: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut is_member = vec![false; len];
    members.into_iter().for_each(|member| is_member[member] = true);
    is_member
}
