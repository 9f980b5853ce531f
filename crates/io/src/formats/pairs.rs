//! A table of sources and targets, for many routes on one graph.

use super::weigh::list_header::end_columns;
use crate::error::{Error, Result, ambiguous, invalid};
use crate::reading::Log;
use crate::table::{self, Header, Look, Row, Rows};
use crate::{Input, Names, Options};

/// Pairs of a graph's nodes, by position.
///
/// ```
/// use arcwise_io::{Document, Input, Kind, Options, Pairs};
///
/// let (options, roads) = (Options::default(), "from,to,km\nAldon,Brill,4\nBrill,Crewe,5\n");
/// let roads = Document::read(Input::from_bytes("roads.csv", roads), Kind::Graph, &options)?;
/// let (_graph, terms) = roads.into_graph()?;
/// let trips = Input::from_bytes("trips.csv", "trip,target,source\n1,Crewe,Aldon\n");
/// assert_eq!(Pairs::read(trips, terms.names(), &options)?.positions(), [(0, 2)]);
/// # Ok::<(), arcwise_io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Pairs {
    positions: Vec<(usize, usize)>,
    notes: Vec<String>,
}

impl Pairs {
    /// Reads a table with a pair in each row: under headings such as `source` and `target`, or
    /// else in its first two columns that are no index. `options` are those of the graph's own file.
    ///
    /// # Errors
    /// The file is unreadable, a row lacks a node, or one is not among `names`.
    pub fn read(input: Input, names: &Names, options: &Options) -> Result<Self, Error> {
        let (options, mut log) = (&options.for_further_table(), Log::default());
        let (file, mut positions) = (input.name.clone(), Vec::new());
        input.read(options, |content| {
            let has_ends = |rows: &Rows| {
                let columns = rows.content().next().map(|row| end_columns(&Header::new(row)));
                columns.is_some_and(|ends| ends.iter().all(|end| !end.is_empty()))
            };
            let mut tables = table::tables(content, options, &mut log)?;
            let mut rows =
                table::choose(&mut tables, &[&has_ends], "keep the pairs in a file of their own")?;
            let is_title = |row: &&Row| {
                row.filled().count() == 1
                    && row.filled().all(|at| names.position(row.name(at)).is_none())
            };
            let titles = Vec::from_iter(rows.content().take_while(is_title).cloned());
            for title in titles.iter().filter(|_| rows.content().nth(titles.len()).is_some()) {
                log.pass_over(title.place(), "a title");
            }
            let top = Vec::from_iter(rows.content().skip(titles.len()).take(2).cloned());
            let first = top.first().or(titles.first()).cloned().unwrap_or_default();
            let (header, columns) = header_of(&first, top.get(1), names, &mut log)?;
            rows.skip_through(first.line.saturating_sub(1));
            if header.exists() {
                rows.skip_through(first.line);
            }
            rows.for_each(&mut log, |row, _| {
                header.check_width(row, first.len().max(2))?;
                let node = |column| match row.name(column) {
                    "" => Err(invalid!("expected a source and a target")),
                    name => names.find(name).map_err(|unknown| row.fault_in(column, unknown)),
                };
                crate::limits::room_to_grow(positions.len(), size_of::<(usize, usize)>(), "pairs")?;
                positions.push((node(columns[0])?, node(columns[1])?));
                Ok(())
            })
        })?;
        let notes = log.reading.warnings.iter().map(|note| format!("{file}: {note}")).collect();
        Ok(Self { positions, notes })
    }

    /// Each source with its target, in the order of the file.
    pub fn positions(&self) -> &[(usize, usize)] {
        &self.positions
    }

    /// Warnings about what was assumed or passed over.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

/// The header, if the `first` row is one, and the columns of the sources and the targets.
fn header_of(
    first: &Row,
    second: Option<&Row>,
    names: &Names,
    log: &mut Log,
) -> Result<(Header, [usize; 2])> {
    let (header, is_node) =
        (Header::new(first), |column| names.position(first.name(column)).is_some());
    match end_columns(&header).each_ref().map(Vec::as_slice) {
        [&[source], &[target]] if !is_node(source) || !is_node(target) => {
            return Ok((header, [source, target]));
        }
        // Nodes may be called "u" and "v", or even "source" and "target".
        [&[source], &[target]] => {
            let is_usual = [["source", "target"], ["from", "to"]]
                .contains(&[first.get(source), first.get(target)]);
            if is_usual {
                log.pass_over(first.place(), "the header, although it names two nodes");
                return Ok((header, [source, target]));
            }
        }
        [sources @ [_, ..], targets @ [_, ..]] => {
            let columns = header.list(sources.iter().chain(targets).copied());
            return Err(ambiguous!(
                "several of the columns {columns} could be meant; head two of them source and target"
            ));
        }
        _ => {}
    }
    let filled = Vec::from_iter(first.filled());
    let is_header = filled.iter().take(2).all(|&at| first.look(at) == Look::Text && !is_node(at))
        // pandas leaves the heading of its index empty, and numbers the other columns.
        || (first.get(0).is_empty() && second.is_some_and(|row| !row.get(0).is_empty()));
    let has_id = is_header && filled.len() > 2 && header.heading(filled[0]).is_id();
    let columns = match filled[usize::from(has_id)..] {
        [source, target] => [source, target],
        [source, target, ..] => {
            log.warn(
                "no columns are headed source and target, so the first two are taken".to_owned(),
            );
            [source, target]
        }
        _ => return Ok((Header::default(), [0, 1])),
    };
    if !is_header {
        return Ok((Header::default(), columns));
    }
    log.pass_over(first.place(), "the header");
    Ok((header, columns))
}
