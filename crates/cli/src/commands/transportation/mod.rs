//! The `transportation` command: the best plan for a table of sources and destinations.

mod describe;
mod mass;
mod steps;

use arcwise_graph_core::transport::{
    self, Plan, PlanDraft, Sense, Shortfall, Transport, TransportOutcome,
};
use arcwise_graph_core::{Column, SolveError};
use arcwise_io::Tabular;
use arcwise_transportation::{Algorithm, CostRanges, Options, Solver, Start, Step};
use arcwise_verify::transportation as verify;
use clap::ValueEnum;

use self::mass::Partial;
use self::steps::Tableau;
use super::prelude::*;
use super::shared::table::{Element, Sheet, Used};

/// When demand may go unmet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Shortage {
    Minimal,
    Priced,
}

/// The cheapest plan for a table of sources and destinations
#[derive(Args)]
#[command(after_help = "\
Examples:
  arcwise transportation depots.csv --output plan.svg
  arcwise transportation depots.csv --start vogel --steps
  arcwise transportation --sources wells.csv --sinks farms.csv --metric euclidean")]
pub(super) struct Transportation {
    /// The table holds profits: find the greatest total
    #[arg(long)]
    maximize: bool,
    /// Leave unmet what cannot be delivered; with =priced, also what costs more than its penalty
    #[arg(long, value_name = "WHEN", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "minimal")]
    allow_shortage: Option<Shortage>,
    /// The cost of each unmet unit, everywhere or at one destination; implies --allow-shortage
    #[arg(long, value_name = "[NAME=]COST")]
    penalty: Vec<String>,
    /// Ship exactly this much, within the supplies and the demands
    #[arg(long, value_name = "M")]
    #[arg(conflicts_with_all = ["allow_shortage", "penalty", "sensitivity", "steps"])]
    mass: Option<String>,
    /// Give prices, and the range of each cost over which the plan stays optimal
    #[arg(long, help_heading = METHOD)]
    sensitivity: bool,
    /// Show each tableau of a small problem, as a course would
    #[arg(long, help_heading = METHOD)]
    steps: bool,
    /// The rule for the first plan
    #[arg(long, value_name = "RULE", value_parser = one_of(Start::ALL, Start::name))]
    #[arg(help_heading = METHOD)]
    start: Option<Start>,
    /// The method
    #[arg(long, default_value = "auto", value_parser = one_of(Algorithm::ALL, Algorithm::name))]
    #[arg(help_heading = METHOD)]
    algorithm: Algorithm,
}

impl Question for Transportation {
    const KIND: Kind = Kind::Transportation;

    fn pose(self, request: &Request<'_>) -> Result<Box<dyn Case>> {
        let mut document = request.read(Self::KIND, &request.input.options())?;
        document.require_places(
            places_of("--penalty", self.penalties().map(|(_, cost)| cost))?,
            places_of("--mass", self.mass.as_deref().into_iter())?,
        );
        request.end_reading();
        match document.into_transportation()? {
            (Tabular::Narrow(problem), terms) => self.ask(problem, terms.into()),
            (Tabular::Exact(problem), terms) => self.ask(problem, terms.into()),
            (Tabular::Float(problem), terms) => self.ask(problem, terms.into()),
        }
    }
}

impl Transportation {
    /// The destination, if there is one, and the cost of each `--penalty`.
    fn penalties(&self) -> impl Iterator<Item = (Option<&str>, &str)> {
        let split = self.penalty.iter().map(|given| (given, given.rsplit_once('=')));
        split.map(|(given, parts)| {
            parts.map_or((None, &given[..]), |(name, cost)| (Some(name), cost))
        })
    }

    fn ask<C: Element, A: Quantity>(
        self,
        mut problem: Transport<'static, C, A>,
        terms: Terms,
    ) -> Result<Box<dyn Case>> {
        if self.maximize {
            problem = problem.with_sense(Sense::Maximize);
        }
        match self.allow_shortage.or(self.penalty.first().map(|_| Shortage::Minimal)) {
            Some(Shortage::Minimal) => {
                problem = problem.with_shortage(transport::Shortage::Minimal)
            }
            Some(Shortage::Priced) => problem = problem.with_shortage(transport::Shortage::Priced),
            None => {}
        }
        // A penalty for one destination holds over one for all, whichever came first.
        let (everywhere, named): (Vec<_>, Vec<_>) = self.penalties().partition(|x| x.0.is_none());
        for (name, cost) in everywhere.into_iter().chain(named) {
            let too_large =
                || Failure::input(format!("--penalty {cost} is too large for these costs"));
            let cost = terms.cost.read(cost).ok().and_then(C::narrowed).ok_or_else(too_large)?;
            let column =
                name.map(|name| terms.find_line("--penalty", COLUMNS, name)).transpose()?;
            for column in column.map_or(0..problem.demands().len(), |one| one..one + 1) {
                problem
                    .set_penalty(column, cost)
                    .map_err(|refusal| terms.scope(None).locate(refusal.into()))?;
            }
        }
        if self.steps {
            steps::require_small(problem.costs().rows(), problem.costs().columns())?;
        }
        let mass = self.mass.as_deref().map(|mass| terms.amount.read(mass)).transpose();
        let mass = mass.map_err(|fault| Failure::input(format!("--mass {fault}")))?;
        let (solver, steps) = (Solver::new(problem), Vec::new());
        let shipping = Shipping { solver, terms, flags: self, ranges: None, steps };
        match mass {
            Some(mass) => Partial { shipping, mass }.into_case(),
            None => shipping.into_case(),
        }
    }
}

struct Shipping<C: Element, A: Quantity> {
    solver: Solver<'static, C, A>,
    terms: Terms,
    flags: Transportation,
    ranges: Option<CostRanges<C>>,
    steps: Vec<Tableau>,
}

/// The key and headings of the list of all rows, and of all columns.
const LINES: [(&str, [&str; 4]); 2] = [
    ("sources", ["name", "supply", "unused", "price"]),
    ("destinations", ["name", "demand", "unmet", "price"]),
];
/// The keys of a shortfall's rows and columns.
const SHORT: [&str; 2] = ["short_sources", "short_destinations"];

impl<C: Element, A: Quantity> Problem for Shipping<C, A> {
    type Outcome = TransportOutcome<C, A>;

    fn scope(&self) -> Scope<'_> {
        self.sheet().scope()
    }

    fn solve(&mut self, limits: &Limits) -> Result<(Self::Outcome, &'static str)> {
        let Transportation { sensitivity, steps, start, algorithm, .. } = self.flags;
        // A course starts from a plan that leaves something to improve.
        let start = start.unwrap_or(if steps { Start::NorthWestCorner } else { Start::Auto });
        let options = Options::default().with_algorithm(algorithm).with_limits(limits.clone());
        let watched = steps.then(|| {
            let costs = self.solver.problem().costs().clone();
            let sheet = Sheet { costs: &costs, terms: &self.terms };
            let record = |step: &Step<'_, C, A>| self.steps.push(Tableau::of(step, sheet));
            self.solver.solve_observed(&options.clone().with_start(start), record)
        });
        // After the steps, the ranges start from the last tableau's basis.
        let options = options.with_start(if steps { Start::Auto } else { start });
        let outcome = if sensitivity {
            self.solver.solve_with_ranges(&options).map(|(plan, ranges)| {
                self.ranges = Some(ranges);
                plan
            })
        } else {
            watched.unwrap_or_else(|| self.solver.solve_with(&options))
        };
        Ok((outcome, self.solver.last_algorithm().unwrap_or_default().name()))
    }

    fn restore(&self, saved: &Saved<'_>) -> Result<Self::Outcome> {
        let (sheet, terms) = (self.sheet(), &self.terms);
        let shortfall = || {
            let [rows, columns] =
                [ROWS, COLUMNS].map(|side| sheet.saved_lines(saved, SHORT[side], side));
            Shortfall::new(self.problem().costs(), rows?, columns?).map_err(Failure::from)
        };
        match saved.status()? {
            Status::Optimal => {}
            Status::Infeasible => return Ok(Err(SolveError::Infeasible(shortfall()?))),
            _ => return Err(Failure::rejected("no transportation problem is unbounded")),
        }
        let amounts = |field: [&str; 2],
                       rows: &mut dyn Iterator<Item = usize>|
         -> Result<Column<A>> {
            let values = saved.rows(field[0], &|row| row.field(field[1])?.number(terms.amount))?;
            saved.exact(field, &values, &mut rows.take(values.len()))
        };
        let price =
            |side: usize| sheet.saved_column(saved, side, [LINES[side].0, "price"], terms.cost);
        let left = |side: usize| {
            sheet.saved_column(saved, side, [LINES[side].0, LINES[side].1[2]], terms.amount)
        };
        let (routes, rows): (_, Vec<_>) =
            sheet.saved_routes(saved, "shipments")?.into_iter().unzip();
        let mut draft = PlanDraft::default();
        (draft.routes, draft.amounts) =
            (routes, amounts(["shipments", "amount"], &mut rows.into_iter())?);
        (draft.row_prices, draft.column_prices) = (price(ROWS)?, price(COLUMNS)?);
        (draft.unused, draft.unmet) = (left(ROWS)?, left(COLUMNS)?);
        if self.problem().transshipments().len() > 0 {
            draft.passed = amounts(["transshipments", "passed"], &mut (0..))?;
        }
        draft.shortfall = saved.optional(SHORT[COLUMNS]).map(|_| shortfall()).transpose()?;
        Ok(Ok(Plan::new(self.problem(), draft)?))
    }

    fn restore_flows(
        &mut self,
        solution: &Solution,
        limits: &Limits,
    ) -> Result<Option<Self::Outcome>> {
        if self.problem().transshipments().len() > 0 {
            return Ok(None);
        }
        let ours = self.solve(limits)?.0;
        let ours = foreign::proof_from(&self.terms, ours)?;
        let used = self.sheet().foreign_routes(solution, self.problem().sense())?;
        let mut left = [ROWS, COLUMNS].map(|side| {
            (0..self.terms.names(side).len()).map(|at| self.mass(side, at)).collect::<Vec<_>>()
        });
        for &Used { row, column, amount, .. } in &used {
            left[ROWS][row] = left[ROWS][row] - amount;
            left[COLUMNS][column] = left[COLUMNS][column] - amount;
        }
        let column = |amounts: Vec<Figure>| foreign::column(&self.terms, amounts);
        let [unused, unmet] = left.map(column);
        let mut draft = PlanDraft::default();
        draft.routes = used.iter().map(|used| used.route).collect();
        draft.amounts = column(used.iter().map(|used| used.amount).collect())?;
        (draft.unused, draft.unmet, draft.shortfall) = (unused?, unmet?, ours.shortfall().cloned());
        draft.row_prices = ours.row_prices().clone();
        draft.column_prices = ours.column_prices().clone();
        Ok(Some(Ok(Plan::new(self.problem(), draft)?)))
    }

    fn check(&self, outcome: &Self::Outcome) -> Result<()> {
        Ok(verify::check(self.problem(), outcome)?)
    }

    fn check_lp(&self, outcome: &Self::Outcome, limits: &Limits) -> Result<(), LpError> {
        // Each range may take a search, which is too slow for a plain `--verify`.
        if let (Ok(plan), Some(ranges)) = (outcome, &self.ranges) {
            verify::check_cost_ranges(self.problem(), plan, |route| {
                ranges.range(self.problem(), route)
            })?;
        }
        verify::check_lp(self.problem(), outcome, limits)
    }

    fn to_lp(&self) -> Result<Program> {
        Ok(verify::to_lp(self.problem())?)
    }

    fn describe<'a>(&'a self, outcome: &'a Self::Outcome) -> Result<Answer<'a>> {
        let mut answer = match outcome {
            Ok(plan) => self.describe_plan(plan),
            Err(SolveError::Infeasible(shortfall)) => self.describe_shortfall(shortfall),
            Err(other) => return Err(other.into()),
        };
        if self.flags.steps {
            steps::describe(
                &self.steps,
                self.sheet(),
                &|side, at| self.mass(side, at),
                &mut answer,
            );
        }
        Ok(answer)
    }
}

impl<C: Element, A: Quantity> Shipping<C, A> {
    fn problem(&self) -> &Transport<'static, C, A> {
        self.solver.problem()
    }

    fn sheet(&self) -> Sheet<'_> {
        Sheet { costs: self.problem().costs(), terms: &self.terms }
    }
}
