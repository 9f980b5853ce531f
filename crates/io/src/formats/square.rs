//! Square and triangular matrices as graphs: the entry in row i and column j is the arc from i to j.

use super::Request;
use super::weigh::HEADER;
use super::weigh::entries::Entries;
use super::weigh::square_frame::Frame;
use crate::decimal::Value;
use crate::error::{Result, invalid, quoted};
use crate::model::{Arc, ArcList, Cells, CostTable, Numbers};
use crate::reading::Log;
use crate::table::{Entry, Heading, Notation, Row, Rows, as_name};
use crate::{Kind, Names, limits};

/// The cells of all rows, one row after another, each up to its last filled cell.
#[derive(Default)]
struct Ragged {
    cells: Numbers,
    blanks: Vec<bool>,
    /// Where each row starts among the cells, and its length.
    rows: Vec<(usize, usize)>,
    names: Names,
    /// The first row with fewer cells, empty ones included, than the one before or after it.
    uneven: Option<Row>,
}

impl Ragged {
    fn entry(&self, row: usize, column: usize) -> Entry {
        match self.rows[row] {
            (start, length) if column < length && !self.blanks[start + column] => {
                self.cells.finite(start + column).map_or(Entry::Boundless, Entry::Number)
            }
            _ => Entry::Blank,
        }
    }

    /// Takes the blanks off the rows if each starts with one more of them, as an upper triangle does.
    fn strip_stairs(&mut self) {
        let is_stair = |(row, &(start, length)): (usize, &(usize, usize))| {
            length == self.rows.len()
                && (0..length).all(|column| self.blanks[start + column] == (column < row))
        };
        if self.rows.iter().enumerate().all(is_stair) {
            self.blanks.fill(false);
            for (row, (start, length)) in self.rows.iter_mut().enumerate() {
                (*start, *length) = (*start + row, *length - row);
            }
        }
    }

    /// Whether the rows grow by one cell each, or shrink so, from or to a tip.
    fn steps(&self, grow: bool) -> bool {
        let lengths = || self.rows.iter().map(|&(_, length)| length);
        let tip = if grow { lengths().next() } else { lengths().next_back() };
        let is_step = |(a, b)| if grow { b == a + 1 } else { a == b + 1 };
        self.rows.len() > 1 && tip <= Some(1) && lengths().zip(lengths().skip(1)).all(is_step)
    }

    /// Whether the cell that `column` picks from a row's length is never a distance.
    fn is_diagonal(&self, column: impl Fn(usize) -> usize) -> bool {
        self.rows.iter().enumerate().all(|(row, &(_, length))| {
            length == 0
                || !matches!(self.entry(row, column(length)), Entry::Number(x) if x != Value::ZERO)
        })
    }
}

fn read_cells(
    rows: Rows,
    start: usize,
    has_names: bool,
    request: &Request<'_>,
    log: &mut Log,
) -> Result<Ragged> {
    let width = rows.content().map(Row::len).max().unwrap_or(0);
    let mut notation =
        Notation::of(&rows, &(start..width).collect::<Vec<_>>(), request.options, log);
    let (mut ragged, mut before) = (Ragged::default(), None);
    rows.for_each(log, |row, log| {
        if row.is_remark() || (has_names && Heading::of(row.get(start - 1)).is_total()) {
            log.pass_over(row.place(), "a remark or the totals");
            return Ok(());
        } else if has_names {
            let added = match row.name(start - 1) {
                "" => Err(invalid!("expected the name of the row, found nothing")),
                name => ragged.names.add(name, "row"),
            };
            added.map_err(|error| row.fault_in(start - 1, error))?;
        }
        let end = row.filled().next_back().map_or(0, |last| last + 1).max(start);
        limits::cell_count((ragged.cells.len() + end - start) as u128)?;
        limits::room_to_grow(ragged.rows.len(), 48 * (end - start + 1), "rows")?;
        ragged.rows.push((ragged.cells.len(), end - start));
        for column in start..end {
            let is_plain = notation.push_plain(row, column, &mut ragged.cells);
            let entry = (!is_plain)
                .then(|| notation.entry(row, column, "a number, or - or inf for no arc"))
                .transpose()?;
            ragged.blanks.push(entry == Some(Entry::Blank));
            entry.into_iter().for_each(|entry| ragged.cells.push(entry.number()));
        }
        if before.replace(row.len()).is_some_and(|length| length != row.len()) && !row.is_in_sheet()
        {
            ragged.uneven.get_or_insert_with(|| row.clone());
        }
        Ok(())
    })?;
    Ok(ragged)
}

pub(super) fn read(mut rows: Rows, request: &Request<'_>, log: &mut Log) -> Result<ArcList> {
    let frame = Frame::of(&rows, request.options);
    let first_row = frame.weigh_first_row();
    HEADER.settle("the first row", request.options.header, first_row, log)?;
    let (start, has_names, header) = (frame.start, frame.has_names, frame.header.cloned());
    let mut headings: Vec<_> = frame.headings().into_iter().map(String::from).collect();
    let lone_name = frame.lone_name.and_then(|row| Some(row.name(row.filled().next()?).to_owned()));
    let first =
        frame.body.first().ok_or_else(|| invalid!("expected rows of numbers, found none"))?;
    rows.skip_through(first.line - 1);
    let format = rows.format();
    let mut ragged = read_cells(rows, start, has_names, request, log)?;
    if let Some(totals) = headings.pop_if(|heading| Heading::of(heading).is_total()) {
        log.pass_over(format!("the column {}", quoted(totals)), "the totals");
        ragged.rows.iter_mut().for_each(|(_, length)| *length = headings.len().min(*length));
    }

    ragged.strip_stairs();
    let (count, is_lower) = (ragged.rows.len(), ragged.steps(true));
    let is_upper = ragged.steps(false) && !ragged.blanks.contains(&true);
    log.format(format!("{format} {}", if is_lower || is_upper { "triangle" } else { "matrix" }));
    log.heed(&["--header", "--row-names"]);
    let longest = ragged.rows.iter().map(|&(_, length)| length).max().unwrap_or(0);
    // A triangle with no diagonal has a node that heads no row: the first, or the last.
    let lacks_row = longest == count
        && ((is_lower && !ragged.is_diagonal(|length| length - 1))
            || (is_upper && !ragged.is_diagonal(|_| 0)));
    let mut nodes = Names::default();
    // The first node of an upper triangle may head no column.
    let first_name = ragged.names.get(0).map(|name| name.to_string());
    let first_name =
        first_name.filter(|name| is_upper && header.is_some() && !headings.contains(name));
    first_name.iter().try_for_each(|name| nodes.intern(name).map(drop))?;
    if let Some(header) = &header {
        let add = |heading: &String| match &**heading {
            "" => Err(invalid!("expected the name of a node over each column of numbers")),
            heading => nodes.add(as_name(heading), "column").map(drop),
        };
        headings.iter().try_for_each(add).map_err(|error| header.fault(error))?;
    } else if !has_names {
        nodes = Names::numbered(1, count + usize::from(lacks_row));
    } else if lacks_row {
        let name = lone_name.filter(|_| is_lower).ok_or_else(|| {
            invalid!("the triangle has no diagonal, so one node lacks a name; add a header")
        })?;
        nodes.intern(&name)?;
    }
    let mut row_nodes: Vec<_> =
        (0..count).map(|row| row + usize::from(is_lower && count < nodes.len())).collect();
    let mut columns = nodes.len();
    if has_names {
        row_nodes = ragged
            .names
            .iter()
            .map(|name| Ok(nodes.intern(&name.to_string())? as usize))
            .collect::<Result<_>>()?;
        columns = if header.is_some() { columns } else { nodes.len() };
    }
    let size = nodes.len();
    if let Some(row) = ragged.uneven.as_ref().filter(|_| !is_lower && !is_upper) {
        return Err(
            row.fault(invalid!("expected as many cells as in the row before, or a triangle"))
        );
    } else if longest > columns
        || count > size
        || (!has_names && count + 1 < size)
        || (header.is_none() && longest + 1 < size)
    {
        return Err(invalid!("expected a square matrix, found {count} rows and {longest} columns"));
    } else if size.saturating_mul(size) / 16 > ragged.cells.len().max(1 << 20) {
        return Err(invalid!(
            "the matrix has far fewer cells than its {size} nodes call for; give its arcs as a list"
        ));
    }
    let mut row_of = vec![None; size];
    row_nodes.into_iter().enumerate().for_each(|(row, node)| row_of[node] = Some(row));
    let is_full =
        !is_lower && !is_upper && ragged.blanks.iter().filter(|&&blank| blank).count() < count;
    if let Some(node) =
        (0..size).find(|&node| is_full && (node >= columns || row_of[node].is_none()))
    {
        log.warn(format!("the node {} heads a row or a column, but not both", nodes.shown(node)));
    }
    let entry = |tail: usize, head: usize| {
        let place = row_of[tail].filter(|_| head < columns).and_then(|row| {
            Some((row, head.checked_sub(if is_upper { columns - ragged.rows[row].1 } else { 0 })?))
        });
        place.map_or(Entry::Blank, |(row, column)| ragged.entry(row, column))
    };
    arcs(nodes, &entry, request, log)
}

/// A matrix from a format that holds nothing else, as a graph.
pub(super) fn from_table(
    table: CostTable,
    request: &Request<'_>,
    log: &mut Log,
) -> Result<ArcList> {
    let (size, columns) = (table.rows.len(), table.columns.len());
    match &table.cells {
        Cells::Dense(cells) if table.rows.iter().eq(table.columns.iter()) => {
            let entry = |row, column| {
                cells.finite(row * size + column).map_or(Entry::Boundless, Entry::Number)
            };
            arcs(table.rows, &entry, request, log)
        }
        _ if size != columns => Err(invalid!(
            "expected a square matrix for a graph, found {size} rows and {columns} columns"
        )),
        _ => Err(invalid!("expected a matrix whose rows and columns are the same nodes")),
    }
}

fn arcs(
    names: Names,
    entry: &dyn Fn(usize, usize) -> Entry,
    request: &Request<'_>,
    log: &mut Log,
) -> Result<ArcList> {
    let kind =
        request.kind.unwrap_or(if request.has_nodes { Kind::MinCostFlow } else { Kind::Graph });
    let size = names.len();
    let entries = Entries::weigh(size, entry, kind, request.options, log)?;
    let mut list = ArcList { names, undirected: entries.undirected, ..ArcList::new(kind) };
    for tail in 0..size {
        for head in if entries.undirected && entries.is_symmetric { tail } else { 0 }..size {
            if let Some(weight) = entries.weight(entry(tail, head), tail == head) {
                list.push(Arc::weighted(tail as u32, head as u32, weight, kind), 0)?;
            }
        }
    }
    Ok(list)
}
