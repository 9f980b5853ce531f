//! A table of tasks with durations and predecessors.

use super::bearing;
use crate::error::{Error, Result, ambiguous, invalid, quoted};
use crate::model::Numbers;
use crate::reading::Log;
use crate::table::{self, Header, Heading, Meaning, Notation, Row, Rows, is_dash};
use crate::{Input, Names, Numeric, Options, Reading, Terms, limits};

const DURATION: Meaning = Meaning {
    what: "durations",
    flag: "--weight",
    names: &["days", "weeks", "months", "hours", "minutes", "seconds", "length", "estimate", "dur"],
    words: &["duration", "durations", "time", "dauer"],
};
const PREDECESSORS: Meaning = Meaning {
    what: "predecessors",
    flag: "--from",
    names: &["after", "depends on", "preceded by", "requires", "needs", "pred", "preds", "deps"],
    words: &[
        "predecessor",
        "predecessors",
        "dependency",
        "dependencies",
        "prerequisite",
        "prerequisites",
        "vorgänger",
    ],
};
const TASK_WORDS: [&str; 7] = ["task", "activity", "job", "name", "code", "step", "vorgang"];

/// The tasks of a project.
///
/// ```
/// use arcwise_io::{Input, Numeric, Options, Tasks};
///
/// let table = "task,days,after\nroof,2.5,\"walls, order\"\nwalls,4,-\norder,1,\n";
/// let tasks = Tasks::read(Input::from_bytes("house.csv", table), &Options::default())?;
/// assert_eq!(tasks.precedences(), [(1, 0), (2, 0)]);
/// // Durations are whole numbers of tenths.
/// assert_eq!(tasks.durations(), &Numeric::Exact(vec![25, 40, 10]));
/// assert_eq!(tasks.into_terms().cost_places(), 1);
/// # Ok::<(), arcwise_io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Tasks {
    durations: Numeric<Vec<i128>, Vec<f64>>,
    precedences: Vec<(usize, usize)>,
    terms: Terms,
    reading: Reading,
}

impl Tasks {
    /// Reads a table with a row for each task, in any order. Its headings tell the columns of the
    /// tasks, durations and predecessors, unless `--to`, `--weight` and `--from` do. Commas,
    /// semicolons or blanks part the predecessors in a cell.
    ///
    /// # Errors
    /// The file is unreadable, a column is missing, a task is listed twice, a duration is negative,
    /// or a predecessor is no task.
    pub fn read(input: Input, options: &Options) -> Result<Self, Error> {
        input.read(options, |content| {
            let mut log = Log::default();
            let mut tables = table::tables(content, options, &mut log)?;
            let has_header = |rows: &Rows| rows.content().any(is_header);
            let rows = match &options.sheet {
                Some(name) => table::named_sheet(&mut tables, name)?,
                None => table::choose(&mut tables, &[&has_header], "choose one with --sheet")?,
            };
            log.heed(&["--from", "--to", "--weight", "--header", "--range"]);
            log.heed(if rows.sheet().is_some() { &["--sheet"] } else { &[] });
            match &options.range {
                Some(range) => Self::from_rows(rows.within(range)?, options, log),
                None => Self::from_rows(rows, options, log),
            }
        })
    }

    fn from_rows(mut rows: Rows, options: &Options, mut log: Log) -> Result<Self> {
        log.format(format!("{} table of tasks", rows.format()));
        let first = rows.content().find(|row| is_header(row)).or(rows.content().next());
        let first = first.cloned().unwrap_or_default();
        let mut header = Header::default();
        if options.header != Some(false) {
            for title in rows.content().take_while(|row| row.line < first.line) {
                log.pass_over(title.place(), "a title");
            }
            header = Header::new(&first);
            rows.skip_through(first.line);
        }
        let (duration, before, candidates) = columns(&header, &rows, first.len(), options)?;
        let mut notation = Notation::of(&rows, &[duration], options, &mut log);
        let (mut durations, mut all) = (Numbers::default(), Vec::new());
        rows.for_each(&mut log, |row, log| {
            header.check_width(row, first.len())?;
            let opening = row.filled().next().unwrap_or(0);
            let is_total = Heading::of(row.get(opening)).is_total() || row.filled().eq([duration]);
            if is_total && row.get(before).is_empty() && !all.is_empty() {
                log.pass_over(row.place(), "the totals");
                return Ok(());
            } else if all.is_empty() && row.filled().eq([duration]) {
                log.pass_over(row.place(), "the units");
                return Ok(());
            }
            limits::room_to_grow(all.len(), row.bytes(), "tasks")?;
            durations.push(notation.amount(row, duration, "a duration")?);
            all.push(row.clone());
            Ok(())
        })?;
        if all.is_empty() {
            return Err(invalid!("the table has no tasks"));
        }

        // Beside each other, ids and names are told apart by which of them the predecessors use.
        let mut linked = candidates.iter().map(|&task| Ok((task, link(&all, task, before)?)));
        let likeliest = linked.next().unwrap_or_else(|| Err(missing("tasks", "--to")));
        let (task, (names, precedences)) =
            likeliest.or_else(|fault| linked.find_map(Result::ok).ok_or(fault))?;
        let roles = [("task", task), ("duration", duration), ("predecessors", before)];
        header.record(&roles.map(|(role, column)| (role, Some(column))), &mut log);
        let is_unread = |column: &usize| ![task, duration, before].contains(column);
        for column in header.row.filled().filter(is_unread) {
            log.leave_out(format!("column {}", header.column(column)));
        }
        bearing::check(options, &mut log)?;
        log.reading.size = vec![("tasks", all.len()), ("precedences", precedences.len())];
        let terms = Terms { names, cost_places: durations.places(), ..Terms::default() };
        let durations = match durations.is_float() {
            true => Numeric::Float((0..all.len()).map(|task| durations.float(task)).collect()),
            false => Numeric::Exact((0..all.len()).map(|task| durations.integer(task)).collect()),
        };
        Ok(Self { durations, precedences, terms, reading: log.reading })
    }

    /// Each task's duration, in the order of the file and at the scale of the terms' costs.
    pub fn durations(&self) -> &Numeric<Vec<i128>, Vec<f64>> {
        &self.durations
    }

    /// The positions of each predecessor and of the task that waits for it.
    pub fn precedences(&self) -> &[(usize, usize)] {
        &self.precedences
    }

    /// How the file was read.
    pub fn reading(&self) -> &Reading {
        &self.reading
    }

    /// What was assumed or passed over, in sentences that the file's author should see.
    pub fn notes(&self) -> &[String] {
        &self.reading.warnings
    }

    /// The tasks' names, and the scale of their durations.
    pub fn into_terms(self) -> Terms {
        self.terms
    }
}

fn is_header(row: &Row) -> bool {
    let has = |meaning: &Meaning| row.filled().any(|at| meaning.fits(&Heading::of(row.get(at))));
    row.filled().count() > 2 && has(&PREDECESSORS) && has(&DURATION)
}

fn missing(what: &str, flag: &str) -> Error {
    invalid!(
        "no column holds the {what}; expected headings such as task, duration and predecessors, or give {flag}"
    )
}

/// The columns of the durations and the predecessors, and those that may name the tasks, likeliest
/// first.
fn columns(
    header: &Header,
    rows: &Rows,
    width: usize,
    options: &Options,
) -> Result<(usize, usize, Vec<usize>)> {
    let before = match (&options.from, &header.columns(|x| PREDECESSORS.fits(x))[..]) {
        (Some(choice), _) => header.chosen(choice, PREDECESSORS.flag, width)?,
        (None, &[only]) => only,
        (None, []) => return Err(missing(PREDECESSORS.what, PREDECESSORS.flag)),
        (None, several) => {
            let columns = header.list(several.iter().copied());
            return Err(ambiguous!(
                "each of the columns {columns} could hold the predecessors; choose one with --from"
            ));
        }
    };
    let duration = header.find(&DURATION, options.weight.as_deref(), &[before], rows)?;
    let duration = duration.ok_or_else(|| missing(DURATION.what, DURATION.flag))?;
    if let Some(choice) = &options.to {
        return Ok((duration, before, vec![header.chosen(choice, "--to", width)?]));
    }
    let mut others = (0..width).filter(|column| ![duration, before].contains(column));
    let mut tasks: Vec<_> = others.clone().collect();
    tasks.retain(|&at| header.heading(at).has(&TASK_WORDS) || header.heading(at).is_id());
    // A column without a heading counts the rows, as pandas writes it.
    tasks.sort_by_key(|&at| header.row.get(at).is_empty());
    if tasks.iter().all(|&at| header.row.get(at).is_empty()) {
        tasks.splice(..0, others.find(|&at| !header.exists() || !header.row.get(at).is_empty()));
    }
    Ok((duration, before, tasks))
}

/// The names in the column `task`, and the precedences that the column `before` states in them.
fn link(rows: &[Row], task: usize, before: usize) -> Result<(Names, Vec<(usize, usize)>)> {
    let (mut names, mut precedences) = (Names::default(), Vec::new());
    for row in rows {
        let added = match row.name(task) {
            "" => Err(invalid!("expected the name of a task")),
            name => names.add(name, "task"),
        };
        added.map_err(|fault| row.fault_in(task, fault))?;
    }
    for (after, row) in rows.iter().enumerate() {
        let mut own = Vec::new();
        find_all(row.name(before), &names, 0, &mut own).map_err(|x| row.fault_in(before, x))?;
        own.sort_unstable();
        own.dedup();
        precedences.extend(own.into_iter().map(|before| (before, after)));
    }
    Ok((names, precedences))
}

/// Appends the tasks that `text` names. Names may hold separators, so it is parted only as far as it
/// has to be; `level` counts the separators that were tried.
fn find_all(text: &str, names: &Names, level: usize, found: &mut Vec<usize>) -> Result<()> {
    const SEPARATORS: [&[char]; 3] = [&[';', '|', '\n'], &[','], &[' ', '\t']];
    let text = text.trim();
    let is_none = || is_dash(text) || ["none", "n/a"].iter().any(|x| text.eq_ignore_ascii_case(x));
    if let Some(task) = names.position(text) {
        found.push(task);
    } else if !text.is_empty() && (level > 0 || !is_none()) {
        let unknown = || {
            let nearest = names.nearest_among(text, 0..names.len());
            let hint = nearest.map_or(String::new(), |x| format!("; {}", names.suggestion(x)));
            invalid!("the predecessor {} is no task{hint}", quoted(text))
        };
        let mut parts = text.split(*SEPARATORS.get(level).ok_or_else(unknown)?);
        let parted = parts.try_for_each(|part| find_all(part, names, level + 1, found));
        return parted
            .map_err(|fault| if level + 1 == SEPARATORS.len() { unknown() } else { fault });
    }
    Ok(())
}
