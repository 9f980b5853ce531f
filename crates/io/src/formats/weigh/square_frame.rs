//! A table seen as the matrix of a graph: where its header, its names and its numbers would be.

use super::Verdict::{self, Certain, Likely, Open};
use super::matrix_header::{cost_look, is_body};
use super::{counts_from, distinct_ids};
use crate::Options;
use crate::names::Set;
use crate::table::{Look, Row, Rows};

/// How many rows show what a matrix is like.
const SAMPLE: usize = 64;

pub(crate) struct Frame<'a> {
    pub(crate) header: Option<&'a Row>,
    /// A row with one cell right above a triangle: the node that has no distances of its own.
    pub(crate) lone_name: Option<&'a Row>,
    pub(crate) has_names: bool,
    /// The column of the first number.
    pub(crate) start: usize,
    /// The rows below the header that are at hand.
    pub(crate) body: Vec<&'a Row>,
    is_whole: bool,
}

impl<'a> Frame<'a> {
    pub(crate) fn of(rows: &'a Rows, options: &Options) -> Self {
        let mut body: Vec<_> = rows.content().take(1 << 14).collect();
        let is_whole = rows.is_whole() && body.len() < 1 << 14;
        let width = |row: &Row| row.filled().take(4).count();
        let mut titles = body.iter().take_while(|row| width(row) == 1).count();
        let lone = titles.checked_sub(1).map(|at| body[at]);
        let grows = body.iter().skip(titles).take(2).map(|row| width(row)).eq([2, 3]);
        titles -=
            usize::from(grows && lone.is_some_and(is_body) && body[titles].count(Look::Text) == 0);
        body.drain(..titles);
        body.pop_if(|row| row.is_remark());
        let left =
            body.iter().take(SAMPLE).filter_map(|row| row.filled().next()).min().unwrap_or(0);
        let header = match body[..] {
            [first, ref rest @ ..]
                if options.header.unwrap_or_else(|| is_header(first, rest, left, is_whole)) =>
            {
                Some(body.remove(0))
            }
            _ => None,
        };
        let firsts = || body.iter().take(SAMPLE).map(|row| cost_look(row, left));
        let has_names = options.row_names.unwrap_or_else(|| {
            firsts().any(|look| look == Look::Text)
                || header.is_some_and(|header| {
                    firsts().all(|look| look != Look::Blank)
                        && (header.get(left).is_empty()
                            || body.first().is_some_and(|row| row.len() > header.len())
                            || mirrors(header, &body, left))
                })
        });
        let lone_name = lone.filter(|row| grows && has_names && header.is_none() && !is_body(row));
        Self { header, lone_name, has_names, start: left + usize::from(has_names), body, is_whole }
    }

    /// Whether a first row that was taken for distances is a header after all. With an empty diagonal,
    /// a symmetric matrix looks just like one node fewer whose names are numbers.
    pub(in crate::formats) fn weigh_first_row(&self) -> Verdict {
        let [first, ref rest @ ..] = self.body[..] else { return Certain(false) };
        let could_be = self.header.is_none()
            && first.get(self.start).is_empty()
            && mirrors(first, rest, self.start);
        match distinct_ids(first.filled().map(|at| first.get(at))).filter(|_| could_be) {
            Some(ids) if ids.len() > 2 && ids.is_sorted() => Open,
            Some(_) => Likely(false),
            None => Certain(false),
        }
    }

    /// The heading of each column of numbers.
    pub(crate) fn headings(&self) -> Vec<&'a str> {
        let Some(header) = self.header else { return Vec::new() };
        let corner = self.start - usize::from(self.has_names);
        // Blanks cannot keep the corner's place, and R leaves it out.
        let lacks_corner = self.has_names
            && !header.get(corner).is_empty()
            && (self.body.iter().take(1).any(|row| row.get(corner) == header.get(corner))
                || self.body.iter().any(|row| self.start + self.length(row) > header.len()));
        let end = header.filled().next_back().map_or(0, |last| last + 1);
        (if lacks_corner { corner } else { self.start }..end)
            .map(|column| header.get(column))
            .collect()
    }

    /// The number of cells from the first column of numbers to the last that is filled.
    fn length(&self, row: &Row) -> usize {
        row.filled().next_back().map_or(0, |last| (last + 1).saturating_sub(self.start))
    }

    fn sample(&self) -> impl Iterator<Item = &'a Row> + Clone {
        self.body.iter().copied().take(SAMPLE)
    }

    /// A stray word is left for the reader to point out, but a column of words is a list's.
    pub(super) fn has_only_numbers(&self) -> bool {
        let has_words =
            |row: &&Row| (self.start..row.len()).any(|at| cost_look(row, at) == Look::Text);
        !self.body.is_empty() && 2 * self.sample().filter(has_words).count() < self.sample().count()
    }

    /// Whether rows and columns have the same names. A triangle may leave one out of each.
    pub(super) fn is_mirrored(&self) -> bool {
        let headings: Set<_> = self.headings().into_iter().collect();
        let Some(header) = self.header.filter(|_| self.has_names) else { return false };
        let names: Set<_> = self.body.iter().map(|row| row.get(self.start - 1)).collect();
        let shared = names.iter().filter(|name| headings.contains(*name)).count();
        let spare = usize::from(header.count(Look::Number) == 0);
        shared >= 2
            && shared + spare >= self.body.len()
            && (!self.is_whole || shared + spare >= headings.len())
    }

    /// Whether rows and columns have names, and different ones.
    pub(super) fn has_two_sides(&self) -> bool {
        let has_text =
            self.sample().any(|row| self.has_names && row.look(self.start - 1) == Look::Text);
        has_text && self.header.is_some() && self.has_only_numbers() && !self.is_mirrored()
    }

    /// Whether each row has one number more than the row before, or each one less.
    pub(super) fn is_triangle(&self) -> bool {
        let counts: Vec<_> =
            self.sample().map(|row| row.filled().filter(|&at| at >= self.start).count()).collect();
        let steps = || counts.windows(2);
        let ends_in_tip =
            !self.is_whole || self.body.last().is_some_and(|row| row.filled().count() <= 2);
        counts.len() >= 3
            && ((counts[0] <= 1 && steps().all(|pair| pair[1] == pair[0] + 1))
                || (ends_in_tip && steps().all(|pair| pair[0] == pair[1] + 1)))
    }

    /// The number of rows, if there are as many columns.
    pub(super) fn size(&self) -> Option<usize> {
        let width = self.sample().map(|row| self.length(row)).max()?;
        (width == self.body.len() || (!self.is_whole && width > self.body.len())).then_some(width)
    }

    pub(super) fn diagonal(&self) -> impl Iterator<Item = (&'a Row, usize)> {
        self.sample().zip(self.start..)
    }

    pub(super) fn has_empty_diagonal(&self) -> bool {
        self.diagonal().all(|(row, at)| {
            row.look(at) != Look::Number || row.get(at).replace(',', ".").parse() == Ok(0.0)
        })
    }

    pub(super) fn is_symmetric(&self) -> bool {
        self.diagonal().all(|(row, at)| {
            self.diagonal().all(|(other, column)| row.get(column) == other.get(at))
        })
    }
}

/// Whether the cells after the corner of `header` are the first cells of the `rows`.
fn mirrors(header: &Row, rows: &[&Row], left: usize) -> bool {
    rows.len() > 1
        && rows.iter().take(SAMPLE).zip(left + 1..).all(|(row, at)| row.get(left) == header.get(at))
}

fn is_header(first: &Row, rest: &[&Row], left: usize, is_whole: bool) -> bool {
    let counts = counts_from(first.filled().map(|column| first.get(column)));
    let has_blank_diagonal = rest.first().is_some_and(|row| row.get(left + 1).is_empty());
    match cost_look(first, left) {
        // A triangle's first row may be a name and a dash.
        _ if first.filled().filter(|&at| cost_look(first, at) == Look::Text).nth(1).is_some() => {
            !is_body(first)
        }
        Look::Blank => counts.is_some() || (mirrors(first, rest, left) && !has_blank_diagonal),
        Look::Text => mirrors(first, rest, left),
        _ => {
            counts.is_some()
                && if is_whole { rest.len() == first.len() } else { !mirrors(first, rest, left) }
        }
    }
}
