//! A table of costs without its type, and the test of row and column prices against every route.

use std::cmp::Ordering::{Greater, Less};

use arcwise_graph_core::transport::{Costs, Form, Metric, Route, Sense};
use arcwise_graph_core::{Column, Number, Place, Wide};

use crate::exact::{Exact, Scalar, WHOLE_FLOATS};
use crate::list::List;
use crate::violation::{Condition, Verdict, fault};

/// An allowed route.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub(super) route: Route,
    pub(super) row: usize,
    pub(super) column: usize,
    cost: Scalar,
}

impl Cell {
    pub(super) fn place(self) -> Place {
        Place::Cell(self.row, self.column)
    }

    pub(super) fn nearest_cost(self) -> f64 {
        self.cost.to_f64()
    }

    pub(super) fn cost(self) -> Verdict<Exact> {
        let detail = || format!("its cost is {}, not a finite number", self.cost);
        self.cost.exact().map_or_else(|| fault(self.place(), Condition::Shape, detail()), Ok)
    }
}

/// [`Costs`] of any type.
pub(super) trait Table {
    /// The numbers of rows and of columns.
    fn shape(&self) -> (usize, usize);
    /// `None` unless the route is allowed and goes by that name.
    fn cell(&self, route: Route) -> Option<Cell>;
    /// Replaces `cells` by the first `most` allowed routes from a row.
    fn cells(&self, row: usize, most: usize, cells: &mut Vec<Cell>);
    /// Writes the nearest float to each cost of a row, and infinity where it is forbidden. Returns
    /// false if there is no quicker way to that than [`cells`](Self::cells).
    fn floats(&self, row: usize, floats: &mut [f64]) -> bool;
}

impl<C: Number> Table for Costs<'_, C> {
    fn shape(&self) -> (usize, usize) {
        (self.rows(), self.columns())
    }

    fn cell(&self, route: Route) -> Option<Cell> {
        let (_, row, column) = self.locate(route).filter(|found| found.0 == route)?;
        Some(Cell { route, row, column, cost: Scalar::of(self.cost(route)?) })
    }

    fn cells(&self, row: usize, most: usize, cells: &mut Vec<Cell>) {
        cells.clear();
        let cell = |(route, column, cost)| Cell { route, row, column, cost: Scalar::of(cost) };
        cells.extend(self.routes_from(row).take(most).map(cell));
    }

    fn floats(&self, row: usize, floats: &mut [f64]) -> bool {
        let first = row * floats.len();
        match self.form() {
            Form::Dense(cells, forbidden) => {
                let pairs = floats.iter_mut().zip(&cells[first..]);
                pairs.for_each(|(float, &cost)| *float = Scalar::of(cost).to_f64());
                forbid(floats, first, 1, forbidden);
                true
            }
            Form::Strided { cells, strides: [down, across], forbidden } => {
                for (column, float) in floats.iter_mut().enumerate() {
                    *float = Scalar::of(cells[row * down + column * across]).to_f64();
                }
                forbid(floats, row * down, across, forbidden);
                true
            }
            Form::Points(points) => {
                let is_integer = C::Wide::default().as_integer().is_some();
                let mut axes = points.axes().map(|(sources, sinks)| (sources[row], sinks));
                distances(points.metric(), &mut axes, floats)
                    && !(is_integer && floats.iter().any(|&x| x >= WHOLE_FLOATS as f64))
            }
            _ => false,
        }
    }
}

/// `forbidden` has a bit for each cell of the table, or is empty.
fn forbid(floats: &mut [f64], first: usize, stride: usize, forbidden: &[u64]) {
    if !forbidden.is_empty() {
        for (cell, float) in (0..).map(|column| first + column * stride).zip(floats) {
            *float =
                if forbidden[cell / 64] >> (cell % 64) & 1 == 1 { f64::INFINITY } else { *float };
        }
    }
}

/// The distances from one point to many, added axis by axis as [`Metric`] defines them.
fn distances(
    metric: Metric,
    axes: &mut dyn Iterator<Item = (f64, &[f64])>,
    sums: &mut [f64],
) -> bool {
    sums.fill(0.0);
    for (x, others) in axes {
        let pairs = sums.iter_mut().zip(others);
        match metric {
            Metric::Manhattan => pairs.for_each(|(sum, y)| *sum += (x - y).abs()),
            Metric::SquaredEuclidean | Metric::Euclidean => {
                pairs.for_each(|(sum, y)| *sum += (x - y) * (x - y));
            }
            _ => return false,
        }
    }
    if metric == Metric::Euclidean {
        sums.iter_mut().for_each(|sum| *sum = sum.sqrt());
    }
    true
}

/// Visits every allowed route from `rows`.
pub(super) fn for_each_cell<E>(
    table: &dyn Table,
    rows: impl Iterator<Item = usize>,
    mut visit: impl FnMut(Cell) -> Result<(), E>,
) -> Result<(), E> {
    let mut cells = Vec::new();
    for row in rows {
        table.cells(row, usize::MAX, &mut cells);
        cells.iter().try_for_each(|&cell| visit(cell))?;
    }
    Ok(())
}

/// The route that an answer says it uses, which must be allowed and join that row and column.
pub(super) fn used_cell(table: &dyn Table, route: Route, ends: (usize, usize)) -> Verdict<Cell> {
    let detail = "the answer uses a route that is forbidden or unknown";
    let cell = table.cell(route).filter(|cell| (cell.row, cell.column) == ends);
    cell.map_or_else(|| fault(Place::Cell(ends.0, ends.1), Condition::Shape, detail), Ok)
}

/// A profit as a cost, or the reverse.
pub(super) fn signed(sense: Sense, value: Exact) -> Exact {
    if sense == Sense::Maximize { -value } else { value }
}

/// The prices of an answer, negated if they are profits.
#[derive(Clone)]
pub(super) struct Prices {
    sense: Sense,
    pub(super) rows: List,
    pub(super) columns: List,
}

impl Prices {
    pub(super) fn new<W: Wide>(
        table: &dyn Table,
        sense: Sense,
        [rows, columns]: [&Column<W>; 2],
    ) -> Verdict<Self> {
        let signed = |list: List| if sense == Sense::Maximize { list.negated() } else { list };
        let rows = List::of_column(rows, table.shape().0, "row price", &Place::Row)?;
        let columns = List::of_column(columns, table.shape().1, "column price", &Place::Column)?;
        Ok(Self { sense, rows: signed(rows), columns: signed(columns) })
    }

    /// For minimizing.
    pub(super) fn reduced_cost(&self, cell: Cell) -> Verdict<Exact> {
        let mut reduced = signed(self.sense, cell.cost()?);
        reduced -= self.rows.at(cell.row);
        reduced -= self.columns.at(cell.column);
        Ok(reduced)
    }

    /// The cost of a route that an answer uses, which must not be too dear.
    pub(super) fn cost_of_used(&self, cell: Cell) -> Verdict<Exact> {
        let reduced = self.reduced_cost(cell)?;
        if reduced.sign() == Greater {
            let reduced = signed(self.sense, reduced);
            let detail = format!("it is used, yet its reduced cost is {reduced}");
            return fault(cell.place(), Condition::Optimality, detail);
        }
        cell.cost()
    }

    /// Makes sure that every route that would gain is full. Floats clear nearly every cell, and
    /// only those that they leave in doubt are tested exactly.
    pub(super) fn none_gains(&self, table: &dyn Table, is_full: &dyn Fn(Route) -> bool) -> Verdict {
        const BLOCK: usize = 32;
        let test = |cell: Cell| {
            let reduced = self.reduced_cost(cell)?;
            if reduced.sign() != Less || is_full(cell.route) {
                return Ok(());
            }
            let reduced = signed(self.sense, reduced);
            let detail = format!("its reduced cost is {reduced}, yet it could carry more");
            fault(cell.place(), Condition::Optimality, detail)
        };
        let sign = if self.sense == Sense::Maximize { -1.0 } else { 1.0 };
        let [rows, columns] = self.ceilings();
        let (mut floats, mut cells) = (vec![0.0; columns.len()], Vec::new());
        for (row, row_price) in rows.into_iter().enumerate() {
            let is_clear = |cost: f64, price: f64| sign * cost >= row_price + price;
            if !table.floats(row, &mut floats) {
                table.cells(row, usize::MAX, &mut cells);
                for cell in &cells {
                    let cost = cell.cost.to_f64();
                    if !(cost.is_finite() && is_clear(cost, columns[cell.column])) {
                        test(*cell)?;
                    }
                }
                continue;
            }
            let is_clear = |(&cost, &price)| is_clear(cost, price) | (cost == f64::INFINITY);
            let blocks = floats.chunks(BLOCK).zip(columns.chunks(BLOCK));
            for (block, (costs, prices)) in blocks.enumerate() {
                if costs.iter().zip(prices).fold(true, |all, pair| all & is_clear(pair)) {
                    continue;
                }
                let pairs = (block * BLOCK..).zip(costs.iter().zip(prices));
                for (column, (&cost, _)) in pairs.filter(|&(_, pair)| !is_clear(pair)) {
                    let route = Route::Cell(row, column);
                    let rounded = Cell { route, row, column, cost: Scalar::Float(cost) };
                    let is_exact = cost.abs() < WHOLE_FLOATS as f64;
                    test(if is_exact { rounded } else { used_cell(table, route, (row, column))? })?;
                }
            }
        }
        Ok(())
    }

    /// Floats above the prices by more than can be lost in adding two and in rounding a cost near
    /// their sum. Small whole numbers lose nothing and stay as they are, and so does 0.
    fn ceilings(&self) -> [Vec<f64>; 2] {
        let is_whole = |&price: &f64| price.abs() < 2e15 && price as i64 as f64 == price;
        let lists = [&self.rows, &self.columns];
        let are_whole = lists.iter().all(|x| x.is_plain() && x.floats().iter().all(is_whole));
        let share = if are_whole { 0.0 } else { 8.0 * f64::EPSILON };
        lists.map(|list| {
            let ceilings = list.iter().map(|price| {
                let rest: f64 = price.remainders().iter().map(|part| part.abs()).sum();
                price.float + (price.float.abs() * share + 2.0 * rest)
            });
            ceilings.collect()
        })
    }
}

/// Marks the rows and then the columns of a witness.
pub(super) fn members(table: &dyn Table, lines: [&[usize]; 2]) -> Verdict<Vec<bool>> {
    let (rows, columns) = table.shape();
    let mut inside = vec![false; rows + columns];
    let (of_rows, of_columns) = inside.split_at_mut(rows);
    let sides = [(of_rows, Place::Row as fn(_) -> _), (of_columns, Place::Column)];
    for ((inside, place), lines) in sides.into_iter().zip(lines) {
        for &line in lines {
            if inside.get_mut(line).is_none_or(|inside| std::mem::replace(inside, true)) {
                let detail = "the witness names it twice, or the problem does not have it";
                return fault(place(line), Condition::Shape, detail);
            }
        }
    }
    Ok(inside)
}
