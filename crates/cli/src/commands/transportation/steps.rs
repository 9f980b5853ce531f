//! The tableaus of a small transportation problem, as a course would show them.

use std::collections::HashMap;

use arcwise_graph_core::transport::Route;
use arcwise_transportation::{Cell, Change, Step};

use crate::answer::Row;
use crate::commands::prelude::*;
use crate::commands::shared::table::{Element, Sheet};
use crate::text::printable;

const MOST_LINES: usize = 20;
const KEY: &str = "\
[n] is the amount in a cell of the basis, and {n} in a full one. Other cells show
their reduced cost, cost - u - v. On the loop of a pivot, + gains and - loses.\n";

pub(super) fn require_small(rows: usize, columns: usize) -> Result<()> {
    if rows.max(columns) <= MOST_LINES {
        return Ok(());
    }
    Err(Failure::usage(format!(
        "--steps shows up to {MOST_LINES} rows and columns, not {rows} by {columns}"
    )))
}

/// A row and a column. `None` is the dummy line, for unmet demand or unused supply.
type Spot = (Option<usize>, Option<usize>);

/// One plan, and the pivot that leads to the next.
pub(super) struct Tableau {
    total: Figure,
    amounts: HashMap<Spot, (Figure, bool)>,
    reduced_costs: HashMap<Spot, Figure>,
    prices: [Vec<Figure>; 2],
    pivot: Option<Pivot>,
}

struct Pivot {
    /// From the entering cell on, with whether each gains.
    cycle: Vec<(Spot, bool)>,
    amount: Figure,
    entering: Spot,
    leaving: Spot,
}

impl Tableau {
    pub(super) fn of<C: Element, A: Quantity>(step: &Step<'_, C, A>, sheet: Sheet<'_>) -> Self {
        let terms = sheet.terms;
        let spot = |cell| match cell {
            Cell::Route(route) => {
                sheet.costs.locate(route).map(|(_, r, c)| (Some(r), Some(c))).unwrap_or_default()
            }
            Cell::Through(row, column) => (Some(row), Some(column)),
            Cell::Unused(row) => (Some(row), None),
            Cell::Unmet(column) => (None, Some(column)),
            _ => (None, None),
        };
        let held =
            step.basis().map(|held| (held, true)).chain(step.full().map(|held| (held, false)));
        let (mut total, mut amounts) = (Figure::ZERO, HashMap::new());
        for ((cell, amount), is_basic) in held {
            let amount = terms.amount.of(amount);
            let (sum, basic) = amounts.entry(spot(cell)).or_insert((Figure::ZERO, false));
            (*sum, *basic) = (*sum + amount, *basic || is_basic);
            if let Cell::Route(route) = cell {
                total = total + amount * sheet.cost(route).unwrap_or(Figure::ZERO);
            }
        }
        let (rows, columns) = (0..terms.names(ROWS).len(), 0..terms.names(COLUMNS).len());
        let routes =
            rows.clone().flat_map(|row| columns.clone().map(move |at| Route::Cell(row, at)));
        let cells = routes
            .map(Cell::Route)
            .chain(rows.map(Cell::Unused))
            .chain(columns.clone().map(Cell::Unmet));
        let reduced = |cell| Some((spot(cell), terms.cost.of(step.reduced_cost(cell)?)));
        let price = |price| terms.cost.of::<C::Wide>(price);
        Self {
            total,
            amounts,
            reduced_costs: cells.filter_map(reduced).collect(),
            prices: [
                step.row_prices().map(price).collect(),
                step.column_prices().map(price).collect(),
            ],
            pivot: step.pivot().map(|pivot| Pivot {
                cycle: pivot
                    .cycle
                    .iter()
                    .map(|&(cell, change)| (spot(cell), change == Change::Gains))
                    .collect(),
                amount: terms.amount.of(pivot.amount),
                entering: spot(pivot.entering),
                leaving: spot(pivot.leaving),
            }),
        }
    }

    fn text(&self, spot: Spot) -> String {
        let text = match self.amounts.get(&spot) {
            Some((amount, true)) => format!("[{amount}]"),
            Some((amount, false)) => format!("{{{amount}}}"),
            None => self.reduced_costs.get(&spot).map_or(".".into(), Figure::to_string),
        };
        let turn = self.pivot.iter().flat_map(|pivot| &pivot.cycle).find(|turn| turn.0 == spot);
        text + turn.map_or(" ", |&(_, gains)| if gains { "+" } else { "-" })
    }

    /// The price of a line. A dummy line has the one that goes with a cost of 0 in its first cell.
    fn price(&self, side: usize, line: Option<usize>) -> Option<Figure> {
        if let Some(line) = line {
            return self.prices[side].get(line).copied();
        }
        let (first, across) =
            if side == ROWS { ((None, Some(0)), COLUMNS) } else { ((Some(0), None), ROWS) };
        Some(-*self.reduced_costs.get(&first)? - self.price(across, Some(0))?)
    }

    /// Whether anything happens in the dummy row, and in the dummy column.
    fn uses_dummies(&self) -> [bool; 2] {
        let held = self.amounts.iter().filter(|(_, (amount, _))| !amount.is_zero()).map(|x| *x.0);
        let spots = held.chain(self.pivot.iter().flat_map(|pivot| pivot.cycle.iter().map(|x| x.0)));
        spots.fold([false; 2], |[row, column], spot| {
            [row || matches!(spot, (None, Some(_))), column || matches!(spot, (Some(_), None))]
        })
    }
}

fn line_name(terms: &Terms, side: usize, line: Option<usize>) -> Value<'_> {
    line.map_or(["(unmet)", "(unused)"][side].into(), |line| terms.line(side, line))
}

fn spot_name(terms: &Terms, (row, column): Spot) -> String {
    format!("{}/{}", line_name(terms, ROWS, row), line_name(terms, COLUMNS, column))
}

fn cycle_text(terms: &Terms, pivot: &Pivot) -> String {
    let turn =
        |&(spot, gains)| format!("{}{}", if gains { '+' } else { '-' }, spot_name(terms, spot));
    pivot.cycle.iter().map(turn).collect::<Vec<_>>().join(" ")
}

/// A table with `cell` inside, and a last column and row under the `margins` headings.
fn framed<'a>(
    terms: &'a Terms,
    lines: &[Vec<Option<usize>>; 2],
    cell: &dyn Fn(Spot) -> Value<'a>,
    margins: [&'a str; 2],
    margin: &dyn Fn(usize, Option<usize>) -> Option<Figure>,
) -> Vec<Row<'a>> {
    let edge = |side, line: Option<usize>| Value::from(margin(side, line));
    let row = |first, cell: &dyn Fn(Option<usize>) -> Value<'a>, last| -> Row<'a> {
        [vec![first], lines[COLUMNS].iter().copied().map(cell).collect(), vec![last]].concat()
    };
    let mut rows = vec![row("".into(), &|at| line_name(terms, COLUMNS, at), margins[ROWS].into())];
    for &line in &lines[ROWS] {
        rows.push(row(line_name(terms, ROWS, line), &|at| cell((line, at)), edge(ROWS, line)));
    }
    rows.push(row(margins[COLUMNS].into(), &|at| edge(COLUMNS, at), "".into()));
    rows
}

/// Puts the tableaus before the report, and lists the pivots for programs.
pub(super) fn describe<'a>(
    steps: &'a [Tableau],
    sheet: Sheet<'a>,
    mass: &dyn Fn(usize, usize) -> Figure,
    answer: &mut Answer<'a>,
) {
    let terms = sheet.terms;
    let lines =
        [ROWS, COLUMNS].map(|side| (0..terms.names(side).len()).map(Some).collect::<Vec<_>>());
    let cost = |(row, column): Spot| row.zip(column).and_then(|route| sheet.cost(route)).into();
    let costs =
        framed(terms, &lines, &cost, ["supply", "demand"], &|side, at| Some(mass(side, at?)));
    answer.preamble = vec![("Costs\n".into(), costs)];
    let mut text = format!("\n{KEY}");
    for (number, step) in (1..).zip(steps) {
        let mut lines = lines.clone();
        for (lines, has_dummy) in lines.iter_mut().zip(step.uses_dummies()) {
            lines.extend(has_dummy.then_some(None));
        }
        let price = |side, line| step.price(side, line);
        let table = framed(terms, &lines, &|spot| step.text(spot).into(), ["u", "v"], &price);
        let verdict = step.pivot.as_ref().map_or("No cell can improve the plan.".into(), |pivot| {
            let [entering, leaving] =
                [pivot.entering, pivot.leaving].map(|at| spot_name(terms, at));
            format!(
                "{entering} enters, {} moves around the loop, and {leaving} leaves.",
                pivot.amount
            )
        });
        answer.preamble.push((format!("{text}\nTableau {number}: total {}\n", step.total), table));
        text = printable(&verdict) + "\n";
    }
    answer.preamble.push((text + "\n", Vec::new()));
    let row = move |(at, step): (usize, &Tableau)| {
        let name = |end: fn(&Pivot) -> Spot| step.pivot.as_ref().map(|x| spot_name(terms, end(x)));
        let (cycle, amount) = step.pivot.as_ref().map(|x| (cycle_text(terms, x), x.amount)).unzip();
        row![at + 1, step.total, name(|x| x.entering), cycle, amount, name(|x| x.leaving)]
    };
    let headings = ["step", "total", "entering", "loop", "amount", "leaving"];
    answer.list("steps", Table::new(&headings, steps.iter().enumerate(), row));
}
