//! Each kind of answer by position and without its types, as both roads read it.

use arcwise_graph_core::paths::{
    DistanceTable, HopLimitedPaths, Path, PathError, PathTree, Route, Schedule,
};
use arcwise_graph_core::{Ids, Number, Place, SolveError};

use crate::exact::{Exact, Scalar};
use crate::graph::{Names, at_node};
use crate::list::List;
use crate::violation::{Checked, Condition, Verdict, Violation, fault};

const NONE: u32 = u32::MAX;

/// It has one node more than it has arcs.
pub(super) struct StatedPath {
    pub(super) nodes: Vec<usize>,
    pub(super) arcs: Vec<usize>,
    pub(super) length: Scalar,
}

impl StatedPath {
    pub(super) fn new<W: Number, I: Ids>(names: &Names<I>, path: &Path<W, I>) -> Checked<I, Self> {
        if path.nodes().len() != path.arcs().len() + 1 {
            let detail = "a path must have one node more than it has arcs";
            return fault(Place::Problem, Condition::Shape, detail);
        }
        let (nodes, arcs) = (names.nodes(path.nodes())?, names.arcs(path.arcs())?);
        Ok(Self { nodes, arcs, length: Scalar::of(path.length()) })
    }
}

pub(super) enum Witness {
    Cycle(StatedPath),
    /// Whether each node is in the set.
    Reachable(Vec<bool>),
}

impl Witness {
    pub(super) fn new<W: Number, I: Ids>(
        names: &Names<I>,
        error: &PathError<W, I>,
    ) -> Checked<I, Self> {
        match error {
            SolveError::Unbounded(cycle) => StatedPath::new(names, cycle.path()).map(Self::Cycle),
            SolveError::Infeasible(set) => names.members(set.nodes()).map(Self::Reachable),
            other => Err(Violation::no_answer(other)),
        }
    }
}

pub(super) struct Tree {
    /// For each node, and infinite where it is not reached.
    pub(super) distances: List,
    /// The last arc and the node before it.
    pub(super) links: Vec<[u32; 2]>,
    /// The sum of the distances, and what the answer reports for that unless it overflows.
    pub(super) sum: Exact,
    pub(super) total: Option<Scalar>,
}

impl Tree {
    pub(super) fn new<W: Number, I: Ids>(
        names: &Names<I>,
        tree: &PathTree<W, I>,
    ) -> Checked<I, Self> {
        let (count, column) = (names.0.node_count(), tree.distance_column());
        let (mut entries, mut links) = (vec![NONE; count], vec![[NONE; 2]; count]);
        for (id, entry) in tree.entries() {
            let node = names.node(id)?;
            if std::mem::replace(&mut entries[node], entry as u32) != NONE {
                return fault(
                    Place::Node(id),
                    Condition::Shape,
                    "the answer gives it two distances",
                );
            }
            if let Some((arc, previous)) = tree.parent(id) {
                links[node] = [names.arc(arc)? as u32, names.node(previous)? as u32];
            }
        }
        let owner = |entry| entries.iter().position(|&own| own as usize == entry);
        let place = |entry| owner(entry).map_or(Place::Problem, at_node);
        let listed = names.verdict(List::of_column(column, column.len(), "distance", &place))?;
        Ok(Self::by_node(listed, &entries, links, tree.total_distance().ok().map(Scalar::of)))
    }

    fn by_node(
        mut listed: List,
        entries: &[u32],
        links: Vec<[u32; 2]>,
        total: Option<Scalar>,
    ) -> Self {
        let is_by_node = listed.len() == entries.len()
            && entries.iter().zip(0..).all(|(&entry, node)| entry == node || entry == NONE);
        let distances = if is_by_node {
            let unreached = (0..entries.len()).filter(|&node| entries[node] == NONE);
            unreached.for_each(|node| _ = listed.remove_zero(node));
            listed
        } else {
            listed.gathered(entries.iter().map(|&x| (x != NONE).then_some(x as usize)))
        };
        Self { sum: distances.sum(), distances, links, total }
    }

    /// The last arc of a node's path, and the node before it.
    #[inline]
    pub(super) fn link(&self, node: usize) -> Option<(usize, usize)> {
        let [arc, previous] = self.links[node];
        (arc != NONE).then_some((arc as usize, previous as usize))
    }
}

pub(super) struct StatedRoute {
    pub(super) path: StatedPath,
    /// For each node.
    pub(super) potentials: List,
}

impl StatedRoute {
    pub(super) fn new<W: Number, I: Ids>(
        names: &Names<I>,
        route: &Route<W, I>,
    ) -> Checked<I, Self> {
        let path = StatedPath::new(names, route.path())?;
        let listed = names.nodes(route.listed_nodes())?;
        let place = |at: usize| listed.get(at).map_or(Place::Problem, |&node| at_node(node));
        let values =
            List::of_column(route.potential_column(), listed.len() + 1, "potential", &place);
        let mut entries = vec![listed.len(); names.0.node_count()];
        listed.iter().enumerate().for_each(|(entry, &node)| entries[node] = entry);
        let potentials = names.verdict(values)?.gathered(entries.iter().copied().map(Some));
        Ok(Self { path, potentials })
    }
}

/// The labels of hop-limited paths.
pub(super) struct Labelled {
    pub(super) nodes: Vec<usize>,
    /// The last arc, and the label that it extends.
    pub(super) links: Vec<Option<(usize, usize)>>,
    pub(super) lengths: List,
}

impl Labelled {
    pub(super) fn new<W: Number, I: Ids>(
        names: &Names<I>,
        paths: &HopLimitedPaths<W, I>,
    ) -> Checked<I, Self> {
        let nodes = names.nodes(paths.labels().map(|(node, _)| node))?;
        let link = |(arc, extended)| Ok((names.arc(arc)?, extended));
        let links = paths.labels().map(|(_, step)| step.map(link).transpose());
        let place = |label: usize| at_node(nodes[label]);
        let lengths = List::of_column(paths.length_column(), nodes.len(), "length", &place);
        Ok(Self {
            links: links.collect::<Checked<I, _>>()?,
            lengths: names.verdict(lengths)?,
            nodes,
        })
    }
}

pub(super) struct Timetable {
    pub(super) earliest: List,
    pub(super) latest: List,
    /// `None` only in a graph without nodes.
    pub(super) critical_path: Option<StatedPath>,
}

impl Timetable {
    pub(super) fn new<W: Number, I: Ids>(
        names: &Names<I>,
        schedule: &Schedule<W, I>,
    ) -> Checked<I, Self> {
        let (count, path) = (names.0.node_count(), schedule.critical_path());
        let is_empty = count == 0 && path.nodes().len() == 0 && path.length() == Default::default();
        let times = |column, what| names.verdict(List::of_column(column, count, what, &at_node));
        Ok(Self {
            critical_path: (!is_empty).then(|| StatedPath::new(names, path)).transpose()?,
            earliest: times(schedule.earliest_column(), "earliest time")?,
            latest: times(schedule.latest_column(), "latest time")?,
        })
    }
}

/// A row's cells, and whether each has a path unless all do.
type Row = (List, Vec<bool>);

/// A table of distances, which is read a row at a time.
pub(super) struct Table<'a> {
    row_count: usize,
    read: Box<dyn Fn(usize) -> Verdict<Row> + 'a>,
    /// The sum of the distances and their number, unless that sum overflows.
    summary: Option<(Scalar, u64)>,
}

impl<'a> Table<'a> {
    pub(super) fn of_all_pairs<W: Number, I: Ids>(
        names: &Names<I>,
        table: &'a DistanceTable<W, I>,
    ) -> Checked<I, Self> {
        let nodes: Vec<_> = names.0.nodes().collect();
        Self::new(table, &nodes, &nodes, "node")
    }

    /// The table must have just these rows and columns, one for each `what`.
    pub(super) fn new<W: Number, I: Ids>(
        table: &'a DistanceTable<W, I>,
        sources: &[I::Node],
        targets: &[I::Node],
        what: &str,
    ) -> Checked<I, Self> {
        let (column, width) = (table.distance_column(), targets.len());
        if !table.sources().eq(sources.iter().copied())
            || !table.targets().eq(targets.iter().copied())
            || Some(column.len()) != sources.len().checked_mul(width)
        {
            let detail =
                format!("the table must have a row and a column for each {what}, in order");
            return fault(Place::Problem, Condition::Shape, detail);
        }
        let summary = table.summary().ok();
        let summary = summary.map(|x| (Scalar::of(x.total_distance()), x.reached_count()));
        let is_full = summary.is_some_and(|(_, count)| count == column.len() as u64);
        let read = move |row: usize| {
            let (first, place) = (row * width, |at| Place::Cell(row, at));
            let cells =
                List::of((first..first + width).map(|at| column.get(at).unwrap_or_default()));
            let reached = table.rows().nth(row).filter(|_| !is_full);
            let reached = reached.map(|row| row.map(|cell| cell.is_some()).collect());
            let cells = cells.completed(column.remainder_slices(), first, "distance", &place)?;
            Ok((cells, reached.unwrap_or_default()))
        };
        Ok(Self { row_count: sources.len(), read: Box::new(read), summary })
    }

    /// A row's distances, which are infinite where there is no path.
    pub(super) fn row(&self, row: usize) -> Verdict<List> {
        let (mut cells, reached) = (self.read)(row)?;
        match (0..reached.len()).find(|&at| !reached[at] && !cells.remove_zero(at)) {
            Some(at) => {
                let detail = "the distance that it shows is not the one that it holds";
                fault(Place::Cell(row, at), Condition::Shape, detail)
            }
            None => Ok(cells),
        }
    }

    /// Visits the rows, `most` at a time with the number of the first, and then checks the summary.
    pub(super) fn for_each_block<E: From<Violation>>(
        &self,
        most: usize,
        mut visit: impl FnMut(usize, &[List]) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut total, mut count) = (Exact::ZERO, 0);
        for first in (0..self.row_count).step_by(most) {
            let rows = (first..self.row_count).take(most).map(|row| self.row(row));
            let rows = rows.collect::<Verdict<Vec<_>>>()?;
            visit(first, &rows)?;
            for row in rows {
                total += &row.sum();
                count += row.floats().iter().filter(|distance| distance.is_finite()).count() as u64;
            }
        }
        if self.summary.is_some_and(|(sum, pairs)| pairs != count || !sum.reports(&total, 0)) {
            let detail = format!("{count} distances add up to {total}, unlike the summary's");
            return Err(Violation::new(Place::Problem, Condition::Objective, detail).into());
        }
        Ok(())
    }
}
