//! Lists of points, and lists of masses.

use arcwise_graph_core::transport::Metric;

use super::npy;
use super::weigh::HEADER;
use super::weigh::Verdict::{Certain, Likely};
use super::weigh::list_header::HEADER_DEPTH;
use crate::decimal::Value;
use crate::error::{Result, ambiguous, invalid};
use crate::input::Content;
use crate::model::{Cells, CostTable, Numbers, Points};
use crate::reading::{Column, Log};
use crate::table::{self, Header, Heading, Look, Meaning, Notation, Row, Rows};
use crate::{Input, Kind, Names, Options, limits};

const MASS: Meaning = Meaning {
    what: "masses",
    flag: "--supply",
    names: &["w", "m", "count", "capacity", "probability"],
    words: &["mass", "weight", "supply", "supplies", "demand", "demands", "amount", "quantity"],
};
const AXES: [&[&str]; 3] =
    [&["x", "lon", "lng", "long", "longitude"], &["y", "lat", "latitude"], &["z"]];

/// Rows of numbers, each with a name.
#[derive(Default)]
pub(super) struct List {
    pub(super) names: Names,
    /// The headings of the coordinates, if they have any.
    axes: Vec<Heading>,
    pub(super) dimensions: usize,
    pub(super) coordinates: Numbers,
    pub(super) masses: Option<Numbers>,
    pub(super) mass_column: Option<Column>,
    pub(super) is_single: bool,
}

/// What a list is read for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Points,
    Masses,
}

pub(super) fn read_list(
    input: Input,
    purpose: Purpose,
    options: &Options,
    log: &mut Log,
) -> Result<List> {
    input.read(options, |content| match content {
        Content::Array(stream) => {
            let npy::Array { rows, columns, cells, is_single } = npy::read(stream)?;
            if let Some(at) = (0..cells.len()).find(|&at| cells.is_infinite(at)) {
                return Err(invalid!(
                    "expected a finite number in row {}, found inf",
                    at / columns.unwrap_or(1)
                ));
            }
            let (names, dimensions) = (Names::numbered(1, rows), columns.unwrap_or(1));
            Ok(List { names, dimensions, coordinates: cells, is_single, ..List::default() })
        }
        _ => {
            let mut tables = table::tables(content, options, log)?;
            read_rows(
                table::choose(
                    &mut tables,
                    &[&Rows::has_numbers],
                    "keep the list in a file of its own",
                )?,
                purpose,
                options,
                log,
            )
        }
    })
}

/// Passes over titles and the header, and gives the header and the first row of numbers.
fn find_top(
    rows: &mut Rows,
    purpose: Purpose,
    options: &Options,
    log: &mut Log,
) -> Result<(Header, Row)> {
    let top: Vec<_> = rows.window().iter().take(HEADER_DEPTH).collect();
    let at = top.iter().position(|row| !row.is_comment && row.count(Look::Number) > 0);
    let at = at.ok_or_else(|| invalid!("expected rows of numbers, found none"))?;
    let cells = || top[at].filled().map(|column| top[at].get(column));
    let counts_columns = cells().zip(0..).all(|(cell, number)| cell.parse() == Ok(number));
    let is_header = |row: &&&Row| {
        row.filled().count() + 1 >= cells().count().max(2)
            && (row.filled().count() > 1 || top[at].count(Look::Number) == 1)
    };
    let above = top[..at].iter().rev().filter(|row| !row.is_comment || row.len() == top[at].len());
    let header = match (
        options.header,
        above.clone().filter(is_header).max_by_key(|row| row.count(Look::Text)),
    ) {
        (Some(false), _) => None,
        (_, Some(header)) => Some(*header),
        (Some(true), None) => Some(top[at]),
        // pandas heads a bare array with 0, 1, 2, after an empty corner if it writes the index.
        (None, None) => {
            let mut below = top[at + 1..].iter();
            let has_fraction =
                |row: &&Row| row.filled().all(|column| row.get(column).contains('.'));
            let verdict = match below.clone().next().filter(|_| counts_columns) {
                Some(next) if top[at].get(0).is_empty() => Certain(!next.get(0).is_empty()),
                // The number of masses will tell.
                Some(_)
                    if purpose == Purpose::Points && cells().count() > 1 && !rows.is_spaced() =>
                {
                    Likely(below.all(has_fraction))
                }
                _ => Certain(false),
            };
            HEADER.settle("the first row", None, verdict, log)?.then_some(top[at])
        }
    };
    let header = header.map(Header::new).unwrap_or_default();
    let first = top[at..].iter().find(|row| row.line > header.row.line && !row.is_comment);
    let first =
        (*first.ok_or_else(|| invalid!("expected rows of numbers below the header"))?).clone();
    rows.skip_through(first.line - 1);
    Ok((header, first))
}

pub(super) fn read_rows(
    mut rows: Rows,
    purpose: Purpose,
    options: &Options,
    log: &mut Log,
) -> Result<List> {
    log.heed(&["--header", "--supply"]);
    let (header, first) = find_top(&mut rows, purpose, options, log)?;
    let width = if header.exists() { header.row.len() } else { first.len() };
    let ids = header.columns(Heading::is_id);
    let used = (0..width)
        .filter(|&column| rows.content().take(HEADER_DEPTH).any(|row| !row.get(column).is_empty()));
    let (mut numeric, labels): (Vec<_>, Vec<_>) =
        used.partition(|&column| rows.is_numeric(column) && !ids.contains(&column));
    let is_distinct = |&&column: &&usize| {
        rows.content().skip(1).take(HEADER_DEPTH).all(|row| row.get(column) != first.get(column))
    };
    let mut label = labels.iter().find(is_distinct).copied();
    let mass = header.find(&MASS, options.supply.as_deref(), &[], &rows)?;
    numeric.retain(|&column| Some(column) != mass);
    if purpose == Purpose::Masses && mass.is_some() && label.is_none() && numeric.len() == 1 {
        label = numeric.pop();
    }
    let named: Vec<_> =
        AXES.iter().flat_map(|names| header.columns(|heading| heading.is(names))).collect();
    if named.len() > 1 {
        numeric.retain(|column| !named.contains(column));
        if !numeric.is_empty() && mass.is_none() && options.supply.is_none() {
            let columns = header.list(numeric);
            return Err(header.row.fault(ambiguous!("does a column among {columns} hold the masses? Choose it with --supply, or say --supply none")));
        }
        numeric = named;
    }
    let taken: Vec<_> = numeric.iter().copied().chain(mass).chain(label).collect();
    header.record_unread(&taken, width, &rows, log);
    let mut notation =
        Notation::of(&rows, &numeric.iter().copied().chain(mass).collect::<Vec<_>>(), options, log);
    let axes = numeric
        .iter()
        .filter(|_| header.exists())
        .map(|&column| Heading::of(header.row.get(column)))
        .collect();
    let mut list = List {
        axes,
        dimensions: numeric.len(),
        masses: mass.map(|_| Numbers::default()),
        mass_column: mass.map(|column| header.column(column)),
        ..List::default()
    };
    let mut count = 0;
    rows.for_each(log, |row, log| {
        header.check_width(row, width)?;
        if row
            .filled()
            .take(1)
            .chain(label)
            .any(|column| row.look(column) == Look::Text && Heading::of(row.get(column)).is_total())
        {
            log.pass_over(row.place(), "the totals");
            return Ok(());
        }
        limits::room_to_grow(count, 8 * numeric.len(), "points")?;
        count += 1;
        for &column in &numeric {
            if !notation.push_plain(row, column, &mut list.coordinates) {
                list.coordinates.push(notation.number(row, column, "a number")?);
            }
        }
        if let Some((column, masses)) = mass.zip(list.masses.as_mut()) {
            masses.push(notation.amount(row, column, "a mass")?);
        }
        label.map_or(Ok(0), |column| list.names.add(row.name(column), "point")).map(drop)
    })?;
    if label.is_none() {
        list.names = Names::numbered(1, count);
    }
    Ok(list)
}

pub(super) fn read(
    inputs: [Input; 2],
    kind: Kind,
    metric: Metric,
    options: &Options,
    log: &mut Log,
) -> Result<CostTable> {
    let files = inputs.each_ref().map(|input| input.name.clone());
    let [sources, sinks] = inputs.map(|input| read_list(input, Purpose::Points, options, log));
    let (sources, mut sinks) = (sources?, sinks?);
    let dimensions = sources.dimensions;
    if dimensions == 0 {
        return Err(invalid!("expected columns of coordinates, found none").in_file(&files[0]));
    } else if sinks.dimensions != dimensions {
        let error = invalid!(
            "its points have {} coordinates, but those of {} have {dimensions}",
            sinks.dimensions,
            files[0]
        );
        return Err(error.in_file(&files[1]));
    }
    // Axes of the same name belong together, in whatever order they stand.
    let order: Vec<_> = sources
        .axes
        .iter()
        .filter_map(|axis| sinks.axes.iter().position(|other| other == axis))
        .collect();
    if order.iter().collect::<crate::names::Set<_>>().len() == dimensions {
        let count = sinks.coordinates.len();
        sinks.coordinates =
            sinks.coordinates.rearranged(count, |at| at - at % dimensions + order[at % dimensions]);
    }
    sources.mass_column.into_iter().for_each(|column| log.column("supply", column));
    sinks.mass_column.into_iter().for_each(|column| log.column("demand", column));
    let counts = [sources.names.len(), sinks.names.len()];
    let masses = [sources.masses, sinks.masses];
    if kind == Kind::Transportation
        && masses.iter().any(Option::is_none)
        && (counts[0] != counts[1] || masses.iter().any(Option::is_some))
    {
        log.warn("points with no column headed mass have the mass 1".to_owned());
    }
    let mut points =
        Points { metric, dimensions, coordinates: [sources.coordinates, sinks.coordinates] };
    points.align(0);
    let mut table = CostTable::new(sources.names, sinks.names, Cells::Points(points));
    if kind == Kind::Transportation {
        let [supplies, demands] = masses;
        let or_ones = |masses: Option<Numbers>, count| {
            masses.unwrap_or_else(|| (0..count).map(|_| Value::ONE).collect())
        };
        (table.supplies, table.demands) =
            (or_ones(supplies, counts[0]), or_ones(demands, counts[1]));
    }
    Ok(table)
}
