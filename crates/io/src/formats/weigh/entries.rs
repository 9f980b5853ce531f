//! Weighs what the zeros, the blanks and the empty half of a graph's matrix mean.

use super::Verdict::{Certain, Likely, Open};
use super::{UNDIRECTED, ZERO_ARCS};
use crate::decimal::Value;
use crate::error::Result;
use crate::reading::Log;
use crate::table::Entry;
use crate::{Empty, Kind, Options};

/// How a matrix becomes arcs.
pub(crate) struct Entries {
    pub(crate) undirected: bool,
    /// Whether the halves are alike, so that one of them has all the edges.
    pub(crate) is_symmetric: bool,
    has_zero_arcs: bool,
    blank: Option<Value>,
}

/// What one half of the matrix holds.
#[derive(Clone, Copy, Default)]
struct Half {
    blanks: usize,
    zeros: usize,
    closed: usize,
    numbers: usize,
}

impl Entries {
    pub(crate) fn weigh(
        size: usize,
        entry: &dyn Fn(usize, usize) -> Entry,
        kind: Kind,
        options: &Options,
        log: &mut Log,
    ) -> Result<Self> {
        let (mut halves, mut is_symmetric, mut zeros) = ([Half::default(); 2], true, Vec::new());
        for (row, column) in (0..size).flat_map(|row| (0..row).map(move |column| (row, column))) {
            let pair = [entry(row, column), entry(column, row)];
            is_symmetric &= pair[0] == pair[1];
            for (half, entry) in halves.iter_mut().zip(pair) {
                *match entry {
                    Entry::Blank => &mut half.blanks,
                    Entry::Boundless => &mut half.closed,
                    Entry::Number(value) if value == Value::ZERO => &mut half.zeros,
                    Entry::Number(_) => &mut half.numbers,
                } += 1;
            }
            if zeros.len() <= size && pair.contains(&Entry::Number(Value::ZERO)) {
                zeros.push((row, column));
            }
        }
        let cells = size * size.saturating_sub(1) / 2;
        let empty =
            halves.iter().position(|half| half.numbers == 0).filter(|_| !is_symmetric && size > 2);
        let is_triangle = empty.is_some_and(|at| halves[at].blanks == cells);
        let verdict = match empty {
            None => Certain(is_symmetric),
            // A full triangle is a mileage chart. Flows often run one way through numbered nodes.
            Some(_) => Likely(is_triangle && kind == Kind::Graph),
        };
        let subject = "the matrix, one half of which is empty,";
        let undirected = UNDIRECTED.settle(subject, options.is_undirected(), verdict, log)?;
        let filled = || {
            halves
                .iter()
                .enumerate()
                .filter(|&(at, _)| !is_triangle || Some(at) != empty)
                .map(|(_, half)| half)
        };
        let has_gaps = filled().any(|half| half.blanks + half.closed > 0);
        // Two points in one place are 0 apart, and equally far from all others.
        let are_twins = |&(a, b): &(usize, usize)| (0..size).all(|at| entry(a, at) == entry(b, at));
        let verdict = match () {
            () if zeros.is_empty() || kind == Kind::MaxFlow => Certain(false),
            () if has_gaps => Likely(true),
            () if zeros.len() <= size && zeros.iter().all(are_twins) => Open,
            () => Likely(false),
        };
        let has_zero_arcs =
            ZERO_ARCS.settle("a zero off the diagonal", options.zero_arcs, verdict, log)?;
        if filled().any(|half| half.blanks > 0) {
            log.heed(&["--empty-cost"]);
            let warning = "an empty cell is read as no arc; --empty-cost zero reads it as 0";
            log.warn(options.empty_cost.is_none().then(|| warning.to_owned()));
        }
        let blank =
            (options.empty_cost == Some(Empty::Zero) && !is_triangle).then_some(Value::ZERO);
        Ok(Self { undirected, is_symmetric, has_zero_arcs, blank })
    }

    /// The weight of the arc that an entry stands for, if it stands for one.
    pub(crate) fn weight(&self, entry: Entry, is_diagonal: bool) -> Option<Value> {
        match entry {
            Entry::Number(value) => {
                (value != Value::ZERO || (self.has_zero_arcs && !is_diagonal)).then_some(value)
            }
            Entry::Blank => self.blank.filter(|_| !is_diagonal),
            Entry::Boundless => None,
        }
    }
}
