//! The `assignment` command: pairs rows with columns at the best total.

mod bottleneck;
mod ranked;

use std::num::NonZeroUsize;

use arcwise_graph_core::transport::{
    Assignment, AssignmentError, AssignmentOutcome, Coverage, CrowdedSet, Matching, Route, Sense,
    Side,
};
use arcwise_graph_core::{Column, SolveError};
use arcwise_io::Tabular;
use arcwise_transportation::assignment::{
    Algorithm, Options, Solver, assign_pairs_with, assign_within_with,
};
use arcwise_verify::transportation::assignment as verify;

use self::bottleneck::Fairest;
use self::ranked::Ranked;
use super::prelude::*;
use super::problem::no_lp;
use super::shared::table::{Element, Margins, Sheet, Used};

/// The best way to pair the rows of a table with its columns
#[derive(Args)]
#[command(after_help = "\
Examples:
  arcwise assignment crews.csv
  arcwise assignment crews.csv --maximize --partial --json
  arcwise assignment crews.csv --k-best 5")]
pub(super) struct Pairing {
    /// The table holds scores: find the greatest total
    #[arg(long)]
    maximize: bool,
    /// Match as many as can be, at the best total
    #[arg(long)]
    partial: bool,
    /// List the K best assignments
    #[arg(long, value_name = "K", conflicts_with_all = ["partial", "bottleneck", "pairs", "cost_limit"])]
    k_best: Option<NonZeroUsize>,
    /// Make the dearest pair as cheap as can be
    #[arg(long, conflicts_with_all = ["partial", "pairs", "cost_limit"])]
    bottleneck: bool,
    /// Make exactly K pairs
    #[arg(long, value_name = "K", conflicts_with_all = ["partial", "cost_limit"])]
    pairs: Option<usize>,
    /// Require no pair, and save the most, where each saves C less its cost
    #[arg(long, value_name = "C", allow_hyphen_values = true, conflicts_with = "partial")]
    cost_limit: Option<String>,
    /// The method
    #[arg(long, default_value = "auto", value_parser = one_of(Algorithm::ALL, Algorithm::name))]
    #[arg(help_heading = METHOD)]
    algorithm: Algorithm,
}

impl Question for Pairing {
    const KIND: Kind = Kind::Assignment;

    fn pose(self, request: &Request<'_>) -> Result<Box<dyn Case>> {
        let mut document = request.read(Self::KIND, &request.input.options())?;
        if let Some(limit) = &self.cost_limit {
            let fault = || Failure::usage(format!("--cost-limit {limit}: expected a number"));
            document.require_places(Figure::parse(limit).ok_or_else(fault)?.places(), 0);
        }
        request.end_reading();
        match document.into_assignment()? {
            (Tabular::Narrow(problem), terms) => self.ask(problem, terms.into()),
            (Tabular::Exact(problem), terms) => self.ask(problem, terms.into()),
            (Tabular::Float(problem), terms) => self.ask(problem, terms.into()),
        }
    }
}

impl Pairing {
    fn ask<C: Element>(
        self,
        problem: Assignment<'static, C>,
        terms: Terms,
    ) -> Result<Box<dyn Case>> {
        let sense = if self.maximize { Sense::Maximize } else { problem.sense() };
        let coverage = if self.partial { Coverage::Partial } else { problem.coverage() };
        let problem = problem.with_sense(sense).with_coverage(coverage);
        let limit = self.cost_limit.map(|limit| terms.cost.read(&limit)).transpose();
        let limit = limit.map_err(|fault| Failure::input(format!("--cost-limit {fault}")))?;
        let size = self.pairs.map(Size::Exactly).or(limit.map(Size::Within)).unwrap_or(Size::Most);
        let pairs = Pairs { problem, terms, size, algorithm: self.algorithm };
        match self.k_best {
            Some(count) => Ranked { pairs, count: count.get() }.into_case(),
            None if self.bottleneck => Fairest(pairs).into_case(),
            None => pairs.into_case(),
        }
    }
}

/// How many pairs are wanted.
#[derive(Clone, Copy)]
enum Size<W> {
    /// As the problem's coverage says.
    Most,
    Exactly(usize),
    /// Those that pay under a cost limit.
    Within(W),
}

struct Pairs<C: Element> {
    problem: Assignment<'static, C>,
    terms: Terms,
    size: Size<C::Wide>,
    algorithm: Algorithm,
}

const LINES: [&str; 2] = ["rows", "columns"];
const CROWDED: [&str; 2] = ["crowded_rows", "crowded_columns"];

impl<C: Element> Problem for Pairs<C> {
    type Outcome = AssignmentOutcome<C>;

    fn scope(&self) -> Scope<'_> {
        self.sheet().scope()
    }

    fn solve(&mut self, limits: &Limits) -> Result<(Self::Outcome, &'static str)> {
        let (problem, options, mut solver) = (&self.problem, self.options(limits), Solver::new());
        Ok(match self.size {
            Size::Exactly(count) => (assign_pairs_with(problem, count, &options), "shortlist"),
            Size::Within(limit) => {
                (assign_within_with(problem, limit, &options), self.algorithm.name())
            }
            Size::Most => {
                let outcome = solver.solve_with(problem, &options);
                (outcome, solver.last_algorithm().unwrap_or_default().name())
            }
        })
    }

    fn restore(&self, saved: &Saved<'_>) -> Result<Self::Outcome> {
        self.restore_with(saved, || {
            let (routes, [rows, columns]) = (self.saved_pairs(saved)?, self.saved_prices(saved)?);
            let matching = Matching::new(&self.problem, &routes, rows, columns)?;
            let is_partial = saved.optional(CROWDED[ROWS]).is_some();
            Ok(if is_partial {
                matching.with_crowded(self.saved_crowded(saved)?)
            } else {
                matching
            })
        })
    }

    fn restore_flows(
        &mut self,
        solution: &Solution,
        limits: &Limits,
    ) -> Result<Option<Self::Outcome>> {
        let ours = self.solve(limits)?.0;
        let (ours, problem) = (foreign::proof_from(&self.terms, ours)?, &self.problem);
        let used = self.sheet().foreign_routes(solution, problem.sense())?;
        if let Some(Used { amount, .. }) = used.iter().find(|used| !used.amount.is_written_as("1"))
        {
            return Err(Failure::rejected(format!("a pair has the flow 1, not {amount}")));
        }
        let routes: Vec<_> = used.iter().map(|used| used.route).collect();
        let theirs = Matching::new(
            problem,
            &routes,
            ours.row_prices().clone(),
            ours.column_prices().clone(),
        )?;
        Ok(Some(Ok(ours.crowded().into_iter().cloned().fold(theirs, Matching::with_crowded))))
    }

    fn check(&self, outcome: &Self::Outcome) -> Result<()> {
        Ok(match self.size {
            Size::Most => verify::check(&self.problem, outcome),
            Size::Exactly(count) => verify::check_pairs(&self.problem, count, outcome),
            Size::Within(limit) => verify::check_within(&self.problem, limit, outcome),
        }?)
    }

    fn has_lp(&self) -> bool {
        matches!(self.size, Size::Most)
    }

    fn check_lp(&self, outcome: &Self::Outcome, limits: &Limits) -> Result<(), LpError> {
        verify::check_lp(&self.problem, outcome, limits)
    }

    fn to_lp(&self) -> Result<Program> {
        if self.has_lp() { Ok(verify::to_lp(&self.problem)?) } else { Err(no_lp()) }
    }

    fn describe<'a>(&'a self, outcome: &'a Self::Outcome) -> Result<Answer<'a>> {
        match outcome {
            Ok(matching) => Ok(self.describe_matching(matching)),
            Err(error) => self.describe_error(error),
        }
    }
}

const CROWDED_CAPTION: &str = "marked: too few partners; corner: cost; grey: forbidden";

impl<C: Element> Pairs<C> {
    fn sheet(&self) -> Sheet<'_> {
        Sheet { costs: self.problem.costs(), terms: &self.terms }
    }

    fn options(&self, limits: &Limits) -> Options {
        Options::default().with_algorithm(self.algorithm).with_limits(limits.clone())
    }

    /// The outcome that a saved answer claims, where `optimum` reads one that is optimal.
    fn restore_with<T>(
        &self,
        saved: &Saved<'_>,
        optimum: impl FnOnce() -> Result<T>,
    ) -> Result<Result<T, AssignmentError>> {
        match saved.status()? {
            Status::Optimal => optimum().map(Ok),
            Status::Infeasible => Ok(Err(SolveError::Infeasible(self.saved_crowded(saved)?))),
            _ => Err(Failure::rejected("no assignment is unbounded")),
        }
    }

    fn saved_pairs(&self, saved: &Saved<'_>) -> Result<Vec<Route>> {
        Ok(self.sheet().saved_routes(saved, "pairs")?.iter().map(|x| x.0).collect())
    }

    fn saved_prices(&self, saved: &Saved<'_>) -> Result<[Column<C::Wide>; 2]> {
        let prices =
            |side| self.sheet().saved_column(saved, side, [LINES[side], "price"], self.terms.cost);
        Ok([prices(ROWS)?, prices(COLUMNS)?])
    }

    fn saved_crowded(&self, saved: &Saved<'_>) -> Result<CrowdedSet> {
        let lines = |side| self.sheet().saved_lines(saved, CROWDED[side], side);
        Ok(CrowdedSet::new(&self.problem, lines(ROWS)?, lines(COLUMNS)?)?)
    }

    /// So many pairs, and the size of the table.
    fn among(&self, pairs: usize) -> String {
        let [rows, columns] = [(ROWS, "row"), (COLUMNS, "column")]
            .map(|(side, noun)| counted(self.terms.names(side).len(), noun));
        format!("{} from {rows} and {columns}", counted(pairs, "pair"))
    }

    fn describe_matching<'a>(&'a self, matching: &'a Matching<C>) -> Answer<'a> {
        let (best, label, net) = match self.problem.sense() {
            Sense::Minimize => ("least cost", "Total cost", "saving"),
            Sense::Maximize => ("greatest score", "Total score", "gain"),
        };
        let (pairs, cost) = (self.among(matching.pairs().len()), self.terms.cost);
        let headline = match self.size {
            Size::Within(limit) => {
                format!("{pairs}, at the greatest {net} on {} each.", cost.of(limit))
            }
            _ => format!("{pairs}, at the {best}."),
        };
        let mut answer = Answer::optimal(headline, label, cost.of(matching.total_cost()));
        self.list_pairs(matching.routes().collect(), &mut answer);
        self.list_prices([matching.row_prices(), matching.column_prices()], &mut answer);
        matching.crowded().into_iter().for_each(|set| self.explain("The", set, &mut answer));
        let crowded = matching.crowded().map(|set| (set, CROWDED_CAPTION));
        self.illustrate(&mut matching.routes(), crowded, &mut answer);
        answer
    }

    fn describe_error<'a>(&'a self, error: &'a AssignmentError) -> Result<Answer<'a>> {
        let SolveError::Infeasible(set) = error else { return Err(error.into()) };
        let headline = match (self.size, set.side()) {
            (Size::Exactly(count), _) => format!("there cannot be {}.", self.among(count)),
            (_, Side::Rows) => "not every row can have a partner.".into(),
            (_, Side::Columns) => "not every column can have a partner.".into(),
        };
        let mut answer = Answer::new(Status::Infeasible, headline);
        self.explain("The", set, &mut answer);
        answer.note("--partial matches as many as can be.");
        self.illustrate(&mut std::iter::empty(), Some((set, CROWDED_CAPTION)), &mut answer);
        Ok(answer)
    }

    fn pair_table(&self, routes: Vec<Route>) -> Table<'_> {
        let (sheet, routes) = (self.sheet(), routes.into_iter().map(|route| (route, ())));
        sheet.route_table(&["cost"], routes, move |at, ()| row![sheet.cost(at)])
    }

    fn list_pairs<'a>(&'a self, routes: Vec<Route>, answer: &mut Answer<'a>) {
        answer.fact("pair_count", routes.len());
        answer.list("pairs", self.pair_table(routes.clone()));
        answer.section("Pairs", self.pair_table(routes));
    }

    fn list_prices<'a>(&'a self, prices: [&'a Column<C::Wide>; 2], answer: &mut Answer<'a>) {
        let terms = &self.terms;
        for (side, prices) in prices.into_iter().enumerate() {
            let row =
                move |(at, price)| row![terms.line(side, at), terms.cost.of::<C::Wide>(price)];
            answer
                .list(LINES[side], Table::new(&["name", "price"], prices.iter().enumerate(), row));
            answer.keep_exact([LINES[side], "price"], prices, 0..prices.len());
        }
        self.sheet().add_prices(answer, prices);
    }

    /// A crowded set comes with the picture's caption.
    fn illustrate<'a>(
        &'a self,
        routes: &mut dyn Iterator<Item = Route>,
        crowded: Option<(&'a CrowdedSet, &'static str)>,
        answer: &mut Answer<'a>,
    ) {
        let used = routes.filter_map(|route| self.problem.costs().locate(route));
        let used =
            used.map(|(route, row, column)| Used { row, column, route, amount: Figure::whole(1) });
        let (marked, caption) = match crowded {
            Some((set, caption)) => ([set.rows(), set.columns()], caption),
            None => ([&[][..]; 2], "shaded: paired; corner: cost; grey: forbidden"),
        };
        let margins = Margins { detail: Box::new(|_, _| String::new()), marked, caption };
        self.sheet().illustrate(answer, used.collect(), margins);
    }

    /// Says why some must be left out, in a sentence that starts with `opening`.
    fn explain<'a>(&'a self, opening: &str, set: &'a CrowdedSet, answer: &mut Answer<'a>) {
        let lines = [set.rows(), set.columns()];
        let [many, few] = if set.side() == Side::Rows { [ROWS, COLUMNS] } else { [COLUMNS, ROWS] };
        let named =
            |side: usize| named(["row", "column"][side], self.sheet().names(side, lines[side]));
        let left_out = lines[many].len() - lines[few].len();
        answer.notes.extend((left_out > 0).then(|| match lines[few] {
            [] => format!("{opening} {} can be paired with nothing.", named(many)),
            _ => format!(
                "{opening} {} can be paired only with {}, so {left_out} of them must be left out.",
                named(many),
                named(few)
            ),
        }));
        for side in [ROWS, COLUMNS] {
            answer.list(
                CROWDED[side],
                Table::list(["row", "column"][side], self.sheet().names(side, lines[side])),
            );
        }
    }
}
