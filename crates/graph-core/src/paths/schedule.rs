//! The timetable of a project whose arcs are tasks and whose nodes are events.

use super::{Path, Term, difference};
#[cfg(feature = "serde")]
use crate::base::FormatVersion;
use crate::base::{Parts, require_length};
use crate::topology::ids_of;
use crate::{Column, Dense, Ids, InputError, Number, WeightedGraph, Wide};

/// When an event or a task can start without delaying the project.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Timing<T> {
    earliest_start: T,
    latest_start: T,
    slack: T,
}

impl<T: Wide> Timing<T> {
    fn between(earliest: Term<'_>, deadline: Term<'_>, duration: &[Term<'_>]) -> Option<Self> {
        Some(Self {
            earliest_start: difference(&[earliest], &[])?,
            latest_start: difference(&[deadline], duration)?,
            slack: difference(&[deadline], &[&[earliest], duration].concat())?,
        })
    }

    /// The first time at which all that comes before can be done.
    pub fn earliest_start(&self) -> T {
        self.earliest_start
    }

    /// The last time that does not delay the project.
    pub fn latest_start(&self) -> T {
        self.latest_start
    }

    /// The latest start less the earliest: exactly 0 on a critical path, for floats too.
    pub fn slack(&self) -> T {
        self.slack
    }
}

/// The earliest and latest time of each node of an acyclic graph, where an arc's head comes at
/// least its weight after its tail and the project starts at 0; and a longest path, which proves
/// that the project cannot end sooner.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
pub struct Schedule<W: Number, I = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    earliest: Column<W::Wide>,
    latest: Column<W::Wide>,
    critical_path: Path<W, I>,
}

impl<W: Number, I: Ids> Schedule<W, I> {
    /// An answer from each node's times by position, and a critical path, which only a graph
    /// with no nodes lacks.
    ///
    /// # Errors
    /// A list has the wrong length.
    pub fn new(
        graph: &WeightedGraph<W, I>,
        earliest: Column<W::Wide>,
        latest: Column<W::Wide>,
        critical_path: Option<Path<W, I>>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        require_length("earliest times", earliest.len(), graph.node_count())?;
        require_length("latest times", latest.len(), graph.node_count())?;
        let ids = ids_of(graph.topology());
        let empty = || Path::from_lists(W::Wide::default(), Vec::new(), Vec::new(), ids);
        Ok(Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            earliest,
            latest,
            critical_path: critical_path.unwrap_or_else(empty),
        })
    }

    /// How long the project takes.
    pub fn duration(&self) -> W::Wide {
        self.critical_path.length()
    }

    /// A longest path. Nothing on it has any slack.
    pub fn critical_path(&self) -> &Path<W, I> {
        &self.critical_path
    }

    /// The timing of a node.
    pub fn node_timing(&self, node: impl Into<I::Node>) -> Option<Timing<W::Wide>> {
        let node = self.critical_path.ids.find_node(node.into())?.index();
        Timing::between(term(&self.earliest, node)?, term(&self.latest, node)?, &[])
    }

    /// The timing of an arc of the graph that was solved, as a task that lasts its weight. A closed
    /// arc has none.
    pub fn arc_timing(
        &self,
        graph: &WeightedGraph<W, I>,
        arc: impl Into<I::Arc>,
    ) -> Option<Timing<W::Wide>> {
        let arc = graph.topology().arc_position(arc)?;
        let (ends, parts) = (graph.topology().parts(), graph.parts());
        let way = graph.weights_at(arc).iter().position(Option::is_some)?;
        let tail = [&ends.tails, &ends.heads][way][arc.index()] as usize;
        let head = ends.other_end(arc.index(), tail);
        let duration = (parts.weights_from(ends, arc.index(), tail), arc.index());
        Timing::between(term(&self.earliest, tail)?, term(&self.latest, head)?, &[duration])
    }

    /// The exact earliest times, by position.
    pub fn earliest_column(&self) -> &Column<W::Wide> {
        &self.earliest
    }

    /// The exact latest times, by position.
    pub fn latest_column(&self) -> &Column<W::Wide> {
        &self.latest
    }
}

fn term<T: Wide>(column: &Column<T>, index: usize) -> Option<Term<'_>> {
    (index < column.len()).then(|| (column.parts(), index))
}
