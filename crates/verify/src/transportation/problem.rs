//! A transportation problem and an answer without their types, as both roads read them.
//!
//! The rows and then the columns are numbered together as nodes.

use arcwise_graph_core::transport::{Plan, Route, Sense, Shortage, Transport, TransportError};
use arcwise_graph_core::{Number, Place, SolveError};

use super::table::{Cell, Prices, Table, members, used_cell};
use crate::balance::{Balance, Surplus};
use crate::exact::{Exact, Scalar};
use crate::list::List;
use crate::search::Components;
use crate::violation::{Condition, Verdict, Violation, fault};

pub(super) struct Problem<'a> {
    pub(super) table: &'a dyn Table,
    pub(super) rows: usize,
    pub(super) sense: Sense,
    pub(super) shortage: Shortage,
    /// The supplies and then the demands.
    pub(super) masses: List,
    pub(super) penalties: List,
    /// The row and the column of each transshipment point, in order of row.
    pub(super) points: Vec<(usize, usize)>,
    pub(super) rounding: f64,
    pub(super) balance: Balance,
    /// The routes that have a capacity, in order, and those capacities.
    limited: (Vec<Route>, List),
}

impl<'a> Problem<'a> {
    pub(super) fn new<C: Number, A: Number>(given: &'a Transport<'_, C, A>) -> Self {
        let mut problem = Self {
            table: given.costs(),
            rows: given.supplies().len(),
            sense: given.sense(),
            shortage: given.shortage(),
            masses: List::of(given.supplies().iter().chain(given.demands()).copied()),
            penalties: List::of_rare(given.penalties()),
            points: given.transshipments().collect(),
            rounding: given.rounding(),
            balance: Balance::default(),
            limited: (
                given.capacities().map(|(route, _)| route).collect(),
                List::of(given.capacities().map(|(_, capacity)| capacity)),
            ),
        };
        problem.correct(A::rounding);
        problem
    }

    fn correct(&mut self, rounding: fn(usize) -> f64) {
        let masses = self.masses.floats().iter().enumerate();
        let supplies =
            List::of(masses.map(|(at, &mass)| if at < self.rows { mass } else { -mass }));
        self.balance = Balance::new(&supplies, rounding, Surplus::Kept, &mut |x| self.connect(x));
    }

    fn connect(&self, components: &mut Components) {
        let (mut cells, mut sets_of_columns) = (Vec::new(), self.masses.len() - self.rows);
        let is_open = |cell: &&Cell| self.capacity(cell.route).is_none_or(|most| !most.is_zero());
        for row in 0..self.rows {
            // Once all columns are joined, any one open route places a row.
            for most in [1, usize::MAX].into_iter().skip(usize::from(sets_of_columns > 1)) {
                self.table.cells(row, most, &mut cells);
                let open = cells.iter().filter(is_open);
                let joins =
                    open.filter(|cell| components.join(row, self.rows + cell.column)).count();
                if joins > 0 {
                    sets_of_columns -= joins - 1;
                    break;
                }
            }
        }
        for &(row, column) in &self.points {
            components.join(row, self.rows + column);
        }
    }

    pub(super) fn capacity(&self, route: Route) -> Option<Exact> {
        self.limited.0.binary_search(&route).ok().map(|at| self.limited.1.at(at).exact())
    }

    pub(super) fn columns(&self) -> std::ops::Range<usize> {
        0..self.masses.len() - self.rows
    }

    pub(super) fn place(&self, node: usize) -> Place {
        node.checked_sub(self.rows).map_or(Place::Row(node), Place::Column)
    }

    /// What each row ships and each column gets, less what only passes through.
    pub(super) fn moved(&self, plan: &Optimum) -> Vec<Exact> {
        let mut moved = vec![Exact::ZERO; self.masses.len()];
        for (cell, amount) in &plan.shipments {
            moved[cell.row] += amount;
            moved[self.rows + cell.column] += amount;
        }
        for (&(row, column), passed) in self.points.iter().zip(plan.passed.iter()) {
            moved[row] -= passed;
            moved[self.rows + column] -= passed;
        }
        moved
    }

    /// The least by which a plan needs each supply to be raised, and by how much it needs each
    /// demand to be lowered.
    pub(super) fn corrections(&self, plan: &Optimum, moved: &[Exact]) -> Vec<Exact> {
        let needed = moved.iter().enumerate().map(|(node, moved)| {
            let mut left = self.masses.at(node).exact() - moved;
            match node.checked_sub(self.rows) {
                Some(column) => left -= plan.unmet.at(column),
                None => left = (-left).max(Exact::ZERO),
            }
            left
        });
        needed.collect()
    }

    /// The least of a component's correction that its columns take: what its rows have no room for.
    pub(super) fn left_to_columns(&self, nodes: &[usize], total: &Exact) -> Exact {
        let rows = nodes.iter().filter(|&&node| node < self.rows);
        total.clone() - &rows.map(|&row| self.balance.room(row).into()).sum()
    }
}

#[derive(Clone)]
pub(super) struct Optimum {
    /// The routes that carry something, in order of route.
    pub(super) shipments: Vec<(Cell, Exact)>,
    pub(super) prices: Prices,
    pub(super) unused: List,
    pub(super) unmet: List,
    pub(super) passed: List,
    /// The nodes that must go short under [`Shortage::Minimal`].
    pub(super) shortfall: Option<Vec<bool>>,
    pub(super) total_cost: Scalar,
}

impl Optimum {
    pub(super) fn new<C: Number, A: Number>(problem: &Problem, plan: &Plan<C, A>) -> Verdict<Self> {
        let (table, nowhere) = (problem.table, &|_| Place::Problem);
        let routes: Vec<_> = plan.shipments().map(|x| (x.route, (x.row, x.column))).collect();
        let (columns, points) = (problem.columns().len(), problem.points.len());
        let shortfall = plan.shortfall().map(|set| members(table, [set.rows(), set.columns()]));
        Ok(Self {
            unused: List::of_column(plan.unused(), problem.rows, "unused supply", &Place::Row)?,
            unmet: List::of_column(plan.unmet(), columns, "unmet demand", &Place::Column)?,
            prices: Prices::new(table, problem.sense, [plan.row_prices(), plan.column_prices()])?,
            shipments: shipments(
                table,
                &routes,
                &List::of_column(plan.amounts(), routes.len(), "amount", nowhere)?,
            )?,
            passed: List::of_column(plan.passed(), points, "passed", nowhere)?,
            shortfall: shortfall.transpose()?,
            total_cost: Scalar::of(plan.total_cost()),
        })
    }

    /// What a route carries.
    pub(super) fn amount(&self, route: Route) -> Exact {
        let found = self.shipments.binary_search_by_key(&route, |(cell, _)| cell.route);
        found.map_or(Exact::ZERO, |at| self.shipments[at].1.clone())
    }
}

fn shipments(
    table: &dyn Table,
    routes: &[(Route, (usize, usize))],
    amounts: &List,
) -> Verdict<Vec<(Cell, Exact)>> {
    let mut shipments = Vec::with_capacity(routes.len());
    for (&(route, ends), amount) in routes.iter().zip(amounts.iter()).filter(|x| x.1.float != 0.0) {
        shipments.push((used_cell(table, route, ends)?, amount.exact()));
    }
    shipments.sort_unstable_by_key(|(cell, _)| cell.route);
    match shipments.windows(2).find(|pair| pair[0].0.route == pair[1].0.route) {
        Some(pair) => fault(pair[0].0.place(), Condition::Shape, "the plan lists it twice"),
        None => Ok(shipments),
    }
}

pub(super) enum Answer {
    Optimal(Box<Optimum>),
    /// Whether each node is in the shortfall.
    Infeasible(Vec<bool>),
}

impl Answer {
    pub(super) fn new<C: Number, A: Number>(
        problem: &Problem,
        outcome: Result<&Plan<C, A>, &TransportError>,
    ) -> Verdict<Self> {
        match outcome {
            Ok(plan) => Ok(Self::Optimal(Optimum::new(problem, plan)?.into())),
            Err(SolveError::Infeasible(_)) if problem.shortage != Shortage::Refused => {
                let detail = "a problem that allows a shortage is never infeasible";
                fault(Place::Problem, Condition::Witness, detail)
            }
            Err(SolveError::Infeasible(set)) => {
                members(problem.table, [set.rows(), set.columns()]).map(Self::Infeasible)
            }
            Err(other) => Err(Violation::no_answer(other)),
        }
    }
}
