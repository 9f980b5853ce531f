//! Tells the columns of a tableau apart: names, costs, supplies, and those to pass over.

use super::super::weigh::ROW_NAMES;
use super::super::weigh::Verdict::{Certain, Open};
use super::super::weigh::matrix_header::{
    self, NumericColumns, Top, cost_look, is_body, is_corner,
};
use crate::error::{Result, ambiguous, invalid, listed};
use crate::names::Set;
use crate::reading::Log;
use crate::table::vocabulary::{DEMAND, SUPPLY};
use crate::table::{Header, Heading, Look, Row, Rows, as_name};
use crate::{Kind, Names, Options};

/// How many rows show what a column holds.
const SAMPLE: usize = 64;

pub(super) struct Layout {
    pub(super) label: Option<usize>,
    pub(super) costs: Vec<usize>,
    pub(super) names: Names,
    /// The column of supplies; of demands, if the table is transposed.
    pub(super) margin: Option<usize>,
    /// Whether rows are destinations, if the margin's heading tells.
    pub(super) transposed: Option<bool>,
    /// Whether the totals are headed "All".
    pub(super) has_all: bool,
    /// Columns with no heading and no cells so far, and where such columns start for good.
    pub(super) empty: (Vec<usize>, usize),
    /// The demands, if they stand above the header.
    pub(super) above: Option<Row>,
}

struct Survey<'a> {
    body: Vec<&'a Row>,
    labels: Vec<String>,
    header: &'a Row,
    /// The last row, if it is at hand.
    last: Option<&'a Row>,
    /// The number of rows, if all are at hand.
    height: Option<usize>,
}

impl Survey<'_> {
    fn label(&self, column: usize) -> &str {
        self.labels.get(column).map_or("", String::as_str)
    }

    fn count(&self, column: usize, look: Look) -> usize {
        self.body.iter().filter(|row| cost_look(row, column) == look).count()
    }

    /// The only one of `columns` that has the earliest of `words` in its heading.
    fn headed(&self, columns: &[usize], words: &[&str]) -> Option<usize> {
        let headings: Vec<_> =
            columns.iter().map(|&column| (column, Heading::of(self.label(column)))).collect();
        let only = |test: &dyn Fn(&Heading) -> bool| {
            let mut found =
                headings.iter().filter(|(_, heading)| test(heading) && !heading.is_numbered());
            found.next().filter(|_| found.next().is_none()).map(|&(column, _)| column)
        };
        words.iter().find_map(|&word| {
            only(&|heading| heading.is(&[word])).or_else(|| only(&|heading| heading.has(&[word])))
        })
    }

    /// With no heading to tell, the supplies are where the row of demands has a gap.
    fn unheaded_margin(&self, numeric: &[usize], above: Option<&Row>) -> Option<usize> {
        let (&first, &last) = (numeric.first()?, numeric.last()?);
        let mut edges = above.into_iter().chain(self.body.first().copied()).chain(self.last);
        let is_first = edges.any(|row| row.get(first).is_empty() && !row.get(last).is_empty());
        Some(if is_first { first } else { last })
    }
}

/// Whether the table has supplies and demands.
pub(crate) fn has_margins(rows: &Rows) -> bool {
    let is_keyword = |text| Heading::of(text).has(&["supply", "supplies", "demand", "demands"]);
    let edges = |row: &Row| {
        [row.filled().next(), row.filled().next_back()].into_iter().flatten().collect::<Vec<_>>()
    };
    let mut body = rows.content().filter(|row| is_body(row));
    let is_short = body.next().zip(body.next_back()).is_some_and(|(first, last)| {
        first.count(Look::Number).abs_diff(last.count(Look::Number)) == 1
            && first.filled().count() != last.filled().count()
    });
    is_short
        || rows
            .content()
            .filter(|row| row.filled().count() > 1)
            .any(|row| edges(row).iter().any(|&column| is_keyword(row.get(column))))
}

/// `needs_margin` tells whether the table must hold the supplies and demands.
pub(super) fn find(
    rows: &mut Rows,
    needs_margin: bool,
    options: &Options,
    log: &mut Log,
) -> Result<Layout> {
    let kind = if needs_margin { Kind::Transportation } else { Kind::Assignment };
    let Top { mut labels, header, mut above } = matrix_header::find(rows, kind, options, log)?;
    if needs_margin && above.is_none() {
        above = take_first_demands(rows, &mut labels);
    }
    let body: Vec<_> = rows.content().filter(|row| is_body(row)).take(SAMPLE).collect();
    let Some(extent) = body.iter().filter_map(|row| row.filled().next_back()).max() else {
        return Err(invalid!(
            "expected a table of costs, found no numbers; if a character parts the cells, give it with --delimiter"
        ));
    };
    let last = rows.content().rfind(|row| is_body(row)).filter(|_| rows.is_whole());
    let is_costs = |row: &&Row| is_body(row) && !Heading::of(row.get(0)).is_total();
    let height = rows.is_whole().then(|| rows.content().filter(is_costs).count());
    let mut survey = Survey { body, labels, header: &header, last, height };
    align_labels(&mut survey, extent + 1, needs_margin);
    let width = survey
        .labels
        .iter()
        .rposition(|label| !label.is_empty())
        .map_or(extent, |last| last.max(extent))
        + 1;

    let (mut numeric, mut wordy, mut empty) = (Vec::new(), Vec::new(), Vec::new());
    for column in 0..width {
        let is_blank = survey.body.iter().all(|row| row.get(column).is_empty());
        match () {
            () if is_blank && survey.label(column).is_empty() => empty.push(column),
            () if survey.count(column, Look::Text) > survey.count(column, Look::Number) => {
                wordy.push(column)
            }
            () => numeric.push(column),
        }
    }
    let label = name_column(&survey, &mut numeric, wordy, needs_margin, options, log)?;

    let keyword = |words, transposed| Some((survey.headed(&numeric, words)?, transposed));
    let headed = keyword(&SUPPLY[..2], false)
        .or_else(|| keyword(&DEMAND[..2], true))
        .or_else(|| keyword(&SUPPLY, false).filter(|_| needs_margin));
    let mut margin = headed.map(|(column, _)| column);
    if let Some(column) = margin.filter(|_| !needs_margin) {
        let error = invalid!(
            "expected only costs, but this column makes the table a transportation problem"
        );
        return Err(header.fault_in(column, error));
    } else if let Some(choice) = options.supply.as_deref().filter(|_| needs_margin) {
        margin = Some(Header::new(&header).chosen(choice, "--supply", width)?);
    } else if needs_margin && margin.is_none() {
        margin = survey.unheaded_margin(&numeric, above.as_ref());
        let heading = margin.map(|column| survey.label(column)).filter(|label| !label.is_empty());
        log.warn(heading.map(|label| {
            format!(
                "the column {} is read as the supplies; --supply chooses another",
                listed([label])
            )
        }));
    }
    // pandas heads its margins "All", which elsewhere may be a name.
    let all = numeric.last().copied().filter(|&last| {
        survey.label(last) == "All"
            && survey.last.zip(label).is_none_or(|(row, at)| row.get(at) == "All")
    });
    let is_total = |column| Heading::of(survey.label(column)).is_total() || Some(column) == all;
    numeric.retain(|&column| Some(column) != margin);
    let (totals, costs): (Vec<_>, Vec<_>) = numeric.into_iter().partition(|&at| is_total(at));
    for column in totals {
        log.pass_over(format!("the column {}", listed([survey.label(column)])), "the totals");
    }
    if costs.is_empty() {
        return Err(invalid!(
            "expected a table of costs, found no column of them; if a character parts the cells, give it with --delimiter"
        ));
    } else if let Some(row) = above.as_ref().filter(|_| !needs_margin) {
        return Err(row.fault(ambiguous!(
            "a row of numbers stands above the header; remove it, or use --header no"
        )));
    }
    let names = column_names(&survey, &costs)?;
    let labels = Header::new(&Row::of(&survey.labels, 0));
    let is_transposed = headed.is_some_and(|(_, transposed)| transposed);
    labels.record(
        &[("names", label), (if is_transposed { "demand" } else { "supply" }, margin)],
        log,
    );
    log.headers.push((0..width).map(|column| survey.label(column).into()).collect());
    let titles = rows.sheet().into_iter().chain(label.map(|column| survey.label(column)));
    log.reading.gain = titles
        .into_iter()
        .find(|text| Heading::of(text).is_gain())
        .map(String::from)
        .or(log.reading.gain.take());
    Ok(Layout {
        label,
        costs,
        names,
        margin,
        transposed: headed.map(|(_, transposed)| transposed),
        empty: (empty, width),
        has_all: all.is_some(),
        above,
    })
}

/// Takes a first row of demands in which a corner cell such as "Supply" stands above the supplies,
/// and makes that the heading of its column.
fn take_first_demands(rows: &mut Rows, labels: &mut Vec<String>) -> Option<Row> {
    let says = |text: &str, words: &[&str]| Heading::of(text).has(&words[..2]);
    let (row, next) = (rows.content().next()?, rows.content().nth(1)?);
    let is_corner = |&at: &usize| {
        (says(row.get(at), &SUPPLY) || says(row.get(at), &DEMAND)) && next.look(at) == Look::Number
    };
    let corner = row.filled().find(is_corner)?;
    // Otherwise the cell names its row, and the rows below it are numbered.
    let has_margin = labels.iter().any(|label| says(label, &SUPPLY) || says(label, &DEMAND))
        || next
            .filled()
            .any(|at| at != corner && next.look(at) == Look::Number && row.get(at).is_empty());
    if has_margin || labels.is_empty() || row.count(Look::Number) == 0 {
        return None;
    }
    if rows.is_spaced() && labels.len() < next.len() && corner + 1 < next.len() {
        labels.splice(..0, vec![String::new(); next.len() - labels.len()]);
    }
    labels.resize(labels.len().max(corner + 1), String::new());
    labels[corner] = SUPPLY[0].into();
    let row = row.clone();
    rows.skip_through(row.line);
    Some(row)
}

/// Moves a header that leaves out the corner one place to the right.
fn align_labels(survey: &mut Survey<'_>, width: usize, needs_margin: bool) {
    let (count, corner) = (survey.labels.len(), survey.label(0));
    let has_names = survey.count(0, Look::Text) > survey.count(0, Look::Number);
    let ends_in_margin = count > 0 && Heading::of(survey.label(count - 1)).has(&SUPPLY);
    let lacks_corner = !corner.is_empty()
        && !is_corner(corner)
        && (count + 1 == width || (needs_margin && count + 2 == width));
    if !survey.header.is_in_sheet() && lacks_corner && (has_names || ends_in_margin) {
        survey.labels.insert(0, String::new());
    }
}

/// Chooses the column that names the rows. Other columns of words are passed over if they lie
/// outside the numbers, and are otherwise left to fail as costs.
fn name_column(
    survey: &Survey<'_>,
    numeric: &mut Vec<usize>,
    wordy: Vec<usize>,
    needs_margin: bool,
    options: &Options,
    log: &mut Log,
) -> Result<Option<usize>> {
    let variety =
        |&column: &usize| survey.body.iter().map(|row| row.get(column)).collect::<Set<_>>().len();
    let mut label = wordy.iter().copied().rev().max_by_key(variety);
    let has_margin = !needs_margin || survey.headed(numeric, &SUPPLY).is_some();
    let is_behind = label.is_none_or(|label| {
        numeric.first().is_some_and(|&first| first < label) && variety(&label) < survey.body.len()
    });
    let Survey { body, labels, last, height, .. } = survey;
    let columns = NumericColumns { columns: numeric, labels, body, last: *last, height: *height };
    let verdict =
        if is_behind { columns.weigh_first(needs_margin, has_margin) } else { Certain(false) };
    let given = options
        .row_names
        .filter(|_| !numeric.is_empty() && label.is_none_or(|label| numeric[0] < label));
    let is_last = label.is_none() && verdict == Certain(false) && columns.weigh_last() == Open;
    let (subject, verdict) =
        if is_last { ("the last column", Open) } else { ("the first column", verdict) };
    if ROW_NAMES.settle(subject, given, verdict, log)? {
        label = if is_last { numeric.pop() } else { Some(numeric.remove(0)) };
    }
    label.take_if(|_| options.row_names == Some(false));
    let span = numeric.first().zip(numeric.last()).map_or(0..0, |(&first, &last)| first..last);
    for column in wordy.into_iter().filter(|&column| Some(column) != label) {
        let is_sign = survey.body.iter().all(|row| row.get(column).chars().count() == 1);
        if span.contains(&column)
            || is_sign
            || survey.count(column, Look::Number) > 0
            || survey.labels.is_empty()
        {
            numeric.insert(numeric.partition_point(|&other| other < column), column);
        } else {
            log.pass_over(format!("the column {}", listed([survey.label(column)])), "text");
        }
    }
    Ok(label)
}

fn column_names(survey: &Survey<'_>, costs: &[usize]) -> Result<Names> {
    if survey.labels.is_empty() {
        return Ok(Names::numbered(1, costs.len()));
    }
    let mut names = Names::default();
    for &column in costs {
        let added = match survey.label(column) {
            "" => Err(invalid!(
                "this column has numbers but no heading; if it is not part of the table, give that with --range"
            )),
            label => names.add(as_name(label), "column"),
        };
        added.map_err(|error| survey.header.fault_in(column, error))?;
    }
    Ok(names)
}
