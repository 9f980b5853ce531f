//! The `assignment` command: pairs rows with columns at the best total.

use arcwise_graph_core::SolveError;
use arcwise_graph_core::transport::{
    Assignment, AssignmentOutcome, Coverage, CrowdedSet, Matching, Sense, Side,
};
use arcwise_io::Tabular;
use arcwise_transportation::assignment::{Algorithm, Options, Solver};
use arcwise_verify::transportation::assignment as verify;

use super::prelude::*;
use super::shared::table::{Element, Margins, Sheet, Used};

/// The best way to pair the rows of a table with its columns
#[derive(Args)]
#[command(after_help = "\
Examples:
  arcwise assignment crews.csv
  arcwise assignment crews.csv --maximize --partial --json")]
pub(super) struct Pairing {
    /// The table holds scores: find the greatest total
    #[arg(long)]
    maximize: bool,
    /// Match as many as can be, at the best total
    #[arg(long)]
    partial: bool,
    /// The method
    #[arg(long, default_value = "auto", value_parser = one_of(Algorithm::ALL, Algorithm::name))]
    #[arg(help_heading = METHOD)]
    algorithm: Algorithm,
}

impl Question for Pairing {
    const KIND: Kind = Kind::Assignment;

    fn pose(self, request: &Request<'_>) -> Result<Box<dyn Case>> {
        let document = request.read(Self::KIND, &request.input.options())?;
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
        Pairs { problem, terms, algorithm: self.algorithm }.into_case()
    }
}

struct Pairs<C: Element> {
    problem: Assignment<'static, C>,
    terms: Terms,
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
        let options = Options::default().with_algorithm(self.algorithm).with_limits(limits.clone());
        let mut solver = Solver::new();
        let outcome = solver.solve_with(&self.problem, &options);
        Ok((outcome, solver.last_algorithm().unwrap_or_default().name()))
    }

    fn restore(&self, saved: &Saved<'_>) -> Result<Self::Outcome> {
        let (problem, terms) = (&self.problem, &self.terms);
        let crowded = || {
            let [rows, columns] =
                [ROWS, COLUMNS].map(|side| self.sheet().saved_lines(saved, CROWDED[side], side));
            CrowdedSet::new(problem, rows?, columns?).map_err(Failure::from)
        };
        match saved.status()? {
            Status::Optimal => {}
            Status::Infeasible => return Ok(Err(SolveError::Infeasible(crowded()?))),
            _ => return Err(Failure::rejected("no assignment is unbounded")),
        }
        let routes: Vec<_> =
            self.sheet().saved_routes(saved, "pairs")?.iter().map(|x| x.0).collect();
        let [rows, columns] = [ROWS, COLUMNS]
            .map(|side| self.sheet().saved_column(saved, side, [LINES[side], "price"], terms.cost));
        let matching = Matching::new(problem, &routes, rows?, columns?);
        let matching = matching?;
        let is_partial = saved.optional(CROWDED[ROWS]).is_some();
        Ok(Ok(if is_partial { matching.with_crowded(crowded()?) } else { matching }))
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
        Ok(verify::check(&self.problem, outcome)?)
    }

    fn check_lp(&self, outcome: &Self::Outcome, limits: &Limits) -> Result<(), LpError> {
        verify::check_lp(&self.problem, outcome, limits)
    }

    fn to_lp(&self) -> Result<Program> {
        Ok(verify::to_lp(&self.problem)?)
    }

    fn describe<'a>(&'a self, outcome: &'a Self::Outcome) -> Result<Answer<'a>> {
        match outcome {
            Ok(matching) => Ok(self.describe_matching(matching)),
            Err(SolveError::Infeasible(set)) => {
                let members = if set.side() == Side::Rows { "row" } else { "column" };
                let headline = format!("not every {members} can have a partner.");
                let mut answer = Answer::new(Status::Infeasible, headline);
                self.explain(set, &mut answer);
                answer.note("--partial matches as many as can be.");
                self.sheet().illustrate(&mut answer, Vec::new(), margins(Some(set)));
                Ok(answer)
            }
            Err(other) => Err(other.into()),
        }
    }
}

fn margins(crowded: Option<&CrowdedSet>) -> Margins<'_> {
    let (marked, caption) = match crowded {
        Some(set) => {
            ([set.rows(), set.columns()], "marked: too few partners; corner: cost; grey: forbidden")
        }
        None => ([&[][..]; 2], "shaded: paired; corner: cost; grey: forbidden"),
    };
    Margins { detail: Box::new(|_, _| String::new()), marked, caption }
}

impl<C: Element> Pairs<C> {
    fn sheet(&self) -> Sheet<'_> {
        Sheet { costs: self.problem.costs(), terms: &self.terms }
    }

    fn describe_matching<'a>(&'a self, matching: &'a Matching<C>) -> Answer<'a> {
        let (sheet, terms) = (self.sheet(), &self.terms);
        let (best, label) = match self.problem.sense() {
            Sense::Minimize => ("least cost", "Total cost"),
            Sense::Maximize => ("greatest score", "Total score"),
        };
        let [rows, columns] = [(ROWS, "row"), (COLUMNS, "column")]
            .map(|(side, noun)| counted(terms.names(side).len(), noun));
        let pairs = counted(matching.pairs().len(), "pair");
        let headline = format!("{pairs} from {rows} and {columns}, at the {best}.");
        let mut answer = Answer::optimal(headline, label, terms.cost.of(matching.total_cost()));
        answer.fact("pair_count", matching.pairs().len());

        let routes = matching.routes().map(|route| (route, ()));
        let pairs =
            || sheet.route_table(&["cost"], routes.clone(), move |at, ()| row![sheet.cost(at)]);
        answer.list("pairs", pairs());
        answer.section("Pairs", pairs());
        for (side, prices) in [(ROWS, matching.row_prices()), (COLUMNS, matching.column_prices())] {
            let row =
                move |(at, price)| row![terms.line(side, at), terms.cost.of::<C::Wide>(price)];
            answer
                .list(LINES[side], Table::new(&["name", "price"], prices.iter().enumerate(), row));
            answer.keep_exact([LINES[side], "price"], prices, 0..prices.len());
        }
        matching.crowded().into_iter().for_each(|set| self.explain(set, &mut answer));
        sheet.add_prices(&mut answer, [matching.row_prices(), matching.column_prices()]);
        let used = matching.pairs().zip(matching.routes());
        let used = used.map(|((row, column), route)| Used {
            row,
            column,
            route,
            amount: Figure::whole(1),
        });
        sheet.illustrate(&mut answer, used.collect(), margins(matching.crowded()));
        answer
    }

    fn explain<'a>(&'a self, set: &'a CrowdedSet, answer: &mut Answer<'a>) {
        let lines = [set.rows(), set.columns()];
        let [many, few] = if set.side() == Side::Rows { [ROWS, COLUMNS] } else { [COLUMNS, ROWS] };
        let named =
            |side: usize| named(["row", "column"][side], self.sheet().names(side, lines[side]));
        let left_out = lines[many].len() - lines[few].len();
        answer.note(match lines[few] {
            [] => format!("The {} can be paired with nothing.", named(many)),
            _ => format!(
                "The {} can be paired only with {}, so {left_out} of them must be left out.",
                named(many),
                named(few)
            ),
        });
        for side in [ROWS, COLUMNS] {
            answer.list(
                CROWDED[side],
                Table::list(["row", "column"][side], self.sheet().names(side, lines[side])),
            );
        }
    }
}
