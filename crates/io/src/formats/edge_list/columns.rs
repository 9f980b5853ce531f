//! Chooses the columns of an edge list: weights, bounds, their values for the way back, direction.

use super::super::Request;
use super::direction::DirectionColumn;
use crate::error::{Result, ambiguous, invalid};
use crate::names::nearest;
use crate::reading::Log;
use crate::table::vocabulary::{CAPACITY, COST, LOWER, REVERSE};
use crate::table::{Header, Heading, Meaning, Row, Rows};
use crate::{Kind, Options};

#[derive(Default)]
pub(super) struct Columns {
    pub(super) header: Header,
    /// `None` for a graph's attributes, which come without the ends.
    pub(super) ends: Option<[usize; 2]>,
    pub(super) cost: Option<usize>,
    pub(super) capacity: Option<usize>,
    pub(super) lower: Option<usize>,
    pub(super) reverse_cost: Option<usize>,
    pub(super) reverse_capacity: Option<usize>,
    pub(super) direction: Option<DirectionColumn>,
    /// Those that belong to something else, such as a table of nodes beside the arcs.
    reserved: Vec<usize>,
}

impl Columns {
    /// Finds the columns that the problem needs, and its kind if the caller leaves that open.
    pub(super) fn choose(
        header: Header,
        ends: Option<[usize; 2]>,
        reserved: &[usize],
        rows: &Rows,
        request: &Request<'_>,
        has_supplies: bool,
        log: &mut Log,
    ) -> Result<(Self, Kind)> {
        let options = request.options;
        let mut columns = Self { header, ends, reserved: reserved.into(), ..Self::default() };
        let reverse = columns.reverse_columns(rows, options);
        if ends.is_some() && request.kind.is_none_or(|kind| !kind.is_table()) {
            columns.direction = DirectionColumn::find(&columns.header, &columns.taken(), rows, log);
        }
        columns.find_numbers(rows, request.kind, options, &reverse)?;
        let kind =
            request.kind.unwrap_or(match (columns.cost, columns.capacity.or(columns.lower)) {
                (None, Some(_)) if !has_supplies => Kind::MaxFlow,
                (_, None) if !has_supplies => Kind::Graph,
                _ => Kind::MinCostFlow,
            });
        if columns.main(kind).is_none() && !options.unweighted {
            *columns.main(kind) = Some(columns.only_other(rows, kind, &reverse, log)?);
        }
        if let Some(column) =
            columns.numeric().find(|at| ends.is_some_and(|ends| ends.contains(at)))
        {
            return Err(invalid!(
                "column {} cannot hold both an end of the arcs and their numbers",
                column + 1
            ));
        }
        if !kind.is_table() {
            columns.find_reverse(rows, kind, options, &reverse, log)?;
        }
        if kind.has_capacities() && !options.unweighted {
            columns.check_unused(rows, options, log)?;
        }
        columns.record(rows, kind, options, log);
        Ok((columns, kind))
    }

    /// The column without which there is no problem.
    fn main(&mut self, kind: Kind) -> &mut Option<usize> {
        if kind == Kind::MaxFlow { &mut self.capacity } else { &mut self.cost }
    }

    fn taken(&self) -> Vec<usize> {
        let direction = self.direction.map(|direction| direction.column);
        let others = self.ends.into_iter().flatten().chain(direction);
        others.chain(self.numeric()).chain(self.reserved.iter().copied()).collect()
    }

    pub(super) fn numeric(&self) -> impl Iterator<Item = usize> + use<> {
        [self.cost, self.capacity, self.lower, self.reverse_cost, self.reverse_capacity]
            .into_iter()
            .flatten()
    }

    pub(super) fn has_reverse(&self) -> bool {
        self.reverse_cost.or(self.reverse_capacity).is_some()
    }

    /// Whether `back` is headed as `forth` is, with a word such as "reverse" added.
    fn is_reverse_of(&self, back: usize, forth: usize) -> bool {
        let [back, forth] = [back, forth].map(|column| self.header.heading(column));
        let rest = back.words().filter(|word| !REVERSE.contains(word));
        let own = forth.words().filter(|word| !["forward", "fwd"].contains(word));
        (back.has(&REVERSE) && own.clone().next().is_some() && rest.eq(own))
            || (back.is(&["rcost"]) && forth.is(&["cost"]))
    }

    /// The columns that are for the way back, and so for nothing else unless the user says so.
    fn reverse_columns(&self, rows: &Rows, options: &Options) -> Vec<usize> {
        let mut columns =
            self.header.columns(|heading| heading.has(&REVERSE) || heading.is(&["rcost"]));
        columns.truncate(64);
        columns.retain(|&back| {
            let heading = self.header.heading(back);
            (heading.has(&REVERSE[..1]) && (COST.fits(heading) || CAPACITY.fits(heading)))
                || (0..self.header.row.len()).any(|forth| self.is_reverse_of(back, forth))
        });
        columns.extend(self.chosen([&options.reverse_cost, &options.reverse_capacity], rows));
        columns
    }

    /// The columns that flags name, as far as they exist.
    fn chosen<const N: usize>(&self, choices: [&Option<String>; N], rows: &Rows) -> Vec<usize> {
        let find = |choice: &String| self.header.find(&COST, Some(choice), &[], rows).ok()?;
        choices.into_iter().flatten().filter_map(find).collect()
    }

    /// Finds the columns of numbers that `kind` needs; with no kind, all that there are.
    fn find_numbers(
        &mut self,
        rows: &Rows,
        kind: Option<Kind>,
        options: &Options,
        reverse: &[usize],
    ) -> Result<()> {
        let is_max_flow = kind == Some(Kind::MaxFlow);
        let chosen = self.chosen([&options.lower, &options.capacity, &options.weight], rows);
        let mut taken = [&self.taken(), reverse, &chosen].concat();
        let mut find = |meaning, choice: Option<&str>| {
            self.header.find(meaning, choice, &taken, rows).inspect(|&column| taken.extend(column))
        };
        let weight = options.weight.as_deref();
        if kind.is_none_or(Kind::has_capacities) && !(is_max_flow && options.unweighted) {
            self.lower = find(&LOWER, options.lower.as_deref())?;
            self.capacity = match (options.capacity.as_deref(), weight.filter(|_| is_max_flow)) {
                (None, Some(weight)) => find(&COST, Some(weight))?,
                (choice, _) => find(&CAPACITY, choice)?,
            };
        }
        if !is_max_flow && !options.unweighted {
            self.cost = find(&COST, weight)?;
        }
        Ok(())
    }

    fn find_reverse(
        &mut self,
        rows: &Rows,
        kind: Kind,
        options: &Options,
        reverse: &[usize],
        log: &mut Log,
    ) -> Result<()> {
        let partner = |this: &Self, forth: usize| {
            reverse.iter().copied().find(|&back| this.is_reverse_of(back, forth))
        };
        // Weights of 1 still need to know which directions are open.
        if options.unweighted {
            let meaning = if kind == Kind::MaxFlow { &CAPACITY } else { &COST };
            let mut columns = self.header.columns(|heading| meaning.fits(heading)).into_iter();
            *self.main(kind) = columns.find(|&forth| partner(self, forth).is_some());
        }
        let mut find = |forth: Option<usize>, choice: &Option<String>, flag| {
            let Some(forth) = forth else { return Ok(None) };
            log.heed(&[flag]);
            match choice {
                Some(choice) => {
                    self.header.find(&Meaning { flag, ..COST }, Some(choice), &[], rows)
                }
                None => Ok(partner(self, forth)),
            }
        };
        (self.reverse_cost, self.reverse_capacity) = (
            find(self.cost, &options.reverse_cost, "--reverse-cost")?,
            find(self.capacity, &options.reverse_capacity, "--reverse-capacity")?,
        );
        let is_said = options.reverse_cost.is_some() || options.reverse_capacity.is_some();
        let unread = reverse.iter().find(|column| !self.taken().contains(column));
        if self.has_reverse() {
            self.direction = None;
        } else if let Some(&column) = unread.filter(|_| !is_said) {
            let flag = if kind == Kind::MaxFlow { "--reverse-capacity" } else { "--reverse-cost" };
            let heading = self.header.list([column]);
            log.warn(format!(
                "{heading} is not read, so rows have no way back; {flag} chooses a column for it"
            ));
        }
        Ok(())
    }

    /// The one column of numbers that is left, for the weights or for a maximum flow's capacities.
    fn only_other(
        &self,
        rows: &Rows,
        kind: Kind,
        reverse: &[usize],
        log: &mut Log,
    ) -> Result<usize> {
        let Meaning { what, flag, .. } = if kind == Kind::MaxFlow { CAPACITY } else { COST };
        let (header, taken) = (&self.header, [&self.taken(), reverse].concat());
        let mut others = match rows.content().next().filter(|_| !header.exists()) {
            Some(first) => first.filled().filter(|column| !taken.contains(column)).collect(),
            None => header.unused(&taken, rows),
        };
        let is_bound = |heading| CAPACITY.fits(heading) || LOWER.fits(heading);
        others.retain(|&column| !is_bound(header.heading(column)));
        if others.is_empty() && self.ends.is_none() {
            // A drawing shows its weights as labels.
            others = header.columns(|heading| heading.is(&["label"]));
            others.retain(|&column| rows.is_numeric(column));
        }
        match others[..] {
            [only] if !header.exists() || header.heading(only).is(&["weight"]) => Ok(only),
            [only] => {
                let heading = header.list([only]);
                log.warn(format!(
                    "the column {heading} is read as the {what}; {flag} chooses another"
                ));
                Ok(only)
            }
            _ => {
                let headings = header.list(header.row.filled());
                let among =
                    if headings.is_empty() { headings } else { format!(" among {headings}") };
                Err(ambiguous!(
                    "no column{among} is known to hold the {what}; choose one with {flag}, or make them all 1 with --unweighted"
                ))
            }
        }
    }

    fn ask(&self, Meaning { what, flag, .. }: &Meaning, column: usize) -> crate::Error {
        let heading = self.header.list([column]);
        self.header.row.fault(ambiguous!(
            "does the column {heading} hold the {what}? Say {flag} {heading} or {flag} none"
        ))
    }

    /// Speaks up if a bound is missing while a column of numbers goes unread.
    fn check_unused(&self, rows: &Rows, options: &Options, log: &mut Log) -> Result<()> {
        let mut unused = self.header.unused(&self.taken(), rows);
        let bounds = [
            (CAPACITY, self.capacity, &options.capacity, ["max", "maximum"]),
            (LOWER, self.lower, &options.lower, ["min", "minimum"]),
        ];
        let missing =
            bounds.iter().filter(|(_, column, choice, _)| column.is_none() && choice.is_none());
        for (meaning, .., words) in missing.clone() {
            if let Some(&column) = unused.iter().find(|&&at| self.header.heading(at).has(words)) {
                return Err(self.ask(meaning, column));
            }
        }
        // A sheet made for a spreadsheet's solver has columns for the answer.
        let is_answer = |heading: &Heading| heading.is(&["ship", "flow", "net flow", "on route"]);
        unused.retain(|&at| {
            !COST.fits(self.header.heading(at)) && !is_answer(self.header.heading(at))
        });
        for (meaning, ..) in missing {
            let headings = unused.iter().map(|&column| self.header.row.get(column));
            if let Some((at, true)) = nearest(meaning.words[0], headings) {
                return Err(self.ask(meaning, unused[at]));
            }
        }
        if !unused.is_empty() && self.capacity.is_none() && options.capacity.is_none() {
            log.warn(format!(
                "arcs have no limit, and {} is not read; --capacity chooses a column of limits",
                self.header.list(unused)
            ));
        }
        Ok(())
    }

    fn record(&self, rows: &Rows, kind: Kind, options: &Options, log: &mut Log) {
        let roles = [
            ("from", self.ends.map(|ends| ends[0])),
            ("to", self.ends.map(|ends| ends[1])),
            (if kind == Kind::Graph { "weight" } else { "cost" }, self.cost),
            ("lower", self.lower),
            ("capacity", self.capacity),
            ("reverse_cost", self.reverse_cost),
            ("reverse_capacity", self.reverse_capacity),
            ("direction", self.direction.map(|direction| direction.column)),
        ];
        self.header.record(&roles, log);
        let width = rows.content().take(1).map(Row::len).fold(self.header.row.len(), usize::max);
        self.header.record_unread(&self.taken(), width, rows, log);
        if let Some(column) = self.cost.filter(|_| !options.unweighted) {
            log.heed(&["--weight", "--empty-cost"]);
            let is_gain = self.header.heading(column).is_gain();
            log.reading.gain = is_gain.then(|| self.header.row.get(column).into());
        } else if kind == Kind::MaxFlow && options.capacity.is_none() && !options.unweighted {
            log.heed(&["--weight"]);
        }
        if kind.has_capacities() && !(kind == Kind::MaxFlow && options.unweighted) {
            log.heed(&["--capacity", "--lower"]);
        }
        log.heed(if self.capacity.is_some() { &["--empty-capacity"] } else { &[] });
    }
}
