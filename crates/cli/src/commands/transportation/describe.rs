//! A transportation plan, or the shortfall that rules one out, in the table's own terms.

use arcwise_graph_core::transport::{Plan, Route, Sense, Shortfall};

use super::{LINES, SHORT, Shipping};
use crate::answer::picture::membership;
use crate::commands::prelude::*;
use crate::commands::shared::table::{Element, Margins, Used};

impl<C: Element, A: Quantity> Shipping<C, A> {
    /// A row's supply or a column's demand.
    pub(super) fn mass(&self, side: usize, line: usize) -> Figure {
        self.terms.amount.of([self.problem().supplies(), self.problem().demands()][side][line])
    }

    pub(super) fn describe_plan<'a>(&'a self, plan: &'a Plan<C, A>) -> Answer<'a> {
        let (sheet, terms) = (self.sheet(), &self.terms);
        let (best, label) = match self.problem().sense() {
            Sense::Minimize => ("least cost", "Total cost"),
            Sense::Maximize => ("greatest profit", "Total profit"),
        };
        let left = [plan.unused(), plan.unmet()];
        let [unused, unmet] =
            left.map(|left| left.iter().map(|x| terms.amount.of(x)).sum::<Figure>());
        let routes = counted(plan.shipments().len(), "route");
        let headline = if unmet.is_zero() {
            format!("all demand is met at the {best}, on {routes}.")
        } else {
            format!("all demand but {unmet} is met at the {best}, on {routes}.")
        };
        let mut answer = Answer::optimal(headline, label, terms.total().of(plan.total_cost()));
        answer.fact("unused_supply", unused);
        answer.fact("unmet_demand", unmet);

        let amounts = plan.shipments().map(|used| (used.route, terms.amount.of(used.amount)));
        let row = move |route, amount| row![amount, sheet.cost(route)];
        let shipments = || sheet.route_table(&["amount", "cost"], amounts.clone(), row);
        answer.list("shipments", shipments());
        answer.keep_exact(["shipments", "amount"], plan.amounts(), 0..plan.amounts().len());
        if self.ranges.is_none() {
            answer.section("Shipments", shipments());
        }
        for (side, prices) in [(ROWS, plan.row_prices()), (COLUMNS, plan.column_prices())] {
            let (key, headings) = LINES[side];
            let lines = left[side].iter().zip(prices.iter()).enumerate();
            let row = move |(at, (left, price)): (usize, (A, C::Wide))| {
                row![
                    terms.line(side, at),
                    self.mass(side, at),
                    terms.amount.of(left),
                    terms.cost.of(price)
                ]
            };
            answer.list(key, Table::new(&headings, lines.clone(), row));
            answer.keep_exact([key, headings[2]], left[side], 0..prices.len());
            answer.keep_exact([key, "price"], prices, 0..prices.len());
            if self.ranges.is_some() {
                answer
                    .section(["Sources", "Destinations"][side], Table::new(&headings, lines, row));
            } else {
                let lines = lines.filter(|(_, (left, _))| *left != A::default());
                answer.section(
                    ["Supply left over", "Demand not met"][side],
                    Table::new(&headings[..3], lines, row),
                );
            }
        }
        if !plan.passed().is_empty() {
            let row = |((at, _), passed)| row![terms.line(ROWS, at), terms.amount.of::<A>(passed)];
            let points = self.problem().transshipments().zip(plan.passed().iter());
            answer.list(
                "transshipments",
                Table::new(&["name", "passed"], points, row).identified_by(0),
            );
            answer.keep_exact(["transshipments", "passed"], plan.passed(), 0..plan.passed().len());
        }
        if let Some(shortfall) = plan.shortfall() {
            self.explain(shortfall, &mut answer);
        }
        self.describe_ranges(plan, &mut answer);
        sheet.add_prices(&mut answer, [plan.row_prices(), plan.column_prices()]);
        let used = plan.shipments().map(|used| Used {
            row: used.row,
            column: used.column,
            route: used.route,
            amount: terms.amount.of(used.amount),
        });
        let caption = "shaded: the amount shipped; corner: cost for each unit; grey: forbidden";
        sheet.illustrate(&mut answer, used.collect(), self.margins([&[]; 2], caption));
        answer
    }

    fn describe_ranges<'a>(&'a self, plan: &'a Plan<C, A>, answer: &mut Answer<'a>) {
        let Some(ranges) = &self.ranges else { return };
        let (sheet, terms) = (self.sheet(), &self.terms);
        let amounts: std::collections::BTreeMap<_, _> =
            plan.shipments().map(|used| (used.route, used.amount)).collect();
        let amounts = std::rc::Rc::new(amounts);
        let all = (0..terms.names(ROWS).len()).flat_map(move |row| sheet.costs.routes_from(row));
        let all =
            all.map(move |(route, ..)| (route, amounts.get(&route).copied().unwrap_or_default()));
        let row = move |route: Route, amount: A| {
            let (cost, range) =
                (|x: C::Wide| terms.cost.of(x), ranges.range(self.problem(), route));
            let low = Value::limit(range.and_then(|range| range.lowest()).map(cost));
            let high = Value::limit(range.and_then(|range| range.highest()).map(cost));
            let reduced = plan.reduced_cost(self.problem(), route).map(cost);
            row![terms.amount.of(amount), sheet.cost(route), reduced, low, high]
        };
        let headings = ["amount", "cost", "reduced_cost", "cost_low", "cost_high"];
        answer.list("sensitivity", sheet.route_table(&headings, all.clone(), row));
        answer.sheet = Some("sensitivity");
        let in_use = |is_used| all.clone().filter(move |x| (x.1 != A::default()) == is_used);
        let table = sheet.route_table(&headings, in_use(true).chain(in_use(false)), row);
        answer.sections.insert(0, ("Sensitivity".into(), table));
        answer.footnotes.push(
            "The plan stays optimal while any one cost moves from its low to its high. A price is \
             what one more unit there adds to the total. Where the plan is degenerate, ranges can \
             be narrower than the truth, and a price may hold in one direction only."
                .into(),
        );
    }

    pub(super) fn describe_shortfall<'a>(&'a self, shortfall: &'a Shortfall) -> Answer<'a> {
        let mut answer = Answer::new(Status::Infeasible, "");
        let gap = self.explain(shortfall, &mut answer);
        answer.headline = format!("{} of demand cannot be met.", counted(gap, "unit"));
        answer.fact("gap", gap);
        answer.note("--allow-shortage finds the best plan that delivers the most.");
        self.mark(shortfall, &mut answer);
        answer
    }

    pub(super) fn mark<'a>(&'a self, shortfall: &'a Shortfall, answer: &mut Answer<'a>) {
        let caption =
            "marked: destinations that go short, and their sources; corner: cost; grey: forbidden";
        let margins = self.margins([shortfall.rows(), shortfall.columns()], caption);
        self.sheet().illustrate(answer, Vec::new(), margins);
    }

    /// Says why some destinations go short, and returns by how much.
    pub(super) fn explain<'a>(
        &'a self,
        shortfall: &'a Shortfall,
        answer: &mut Answer<'a>,
    ) -> Figure {
        let (lines, costs) = ([shortfall.rows(), shortfall.columns()], self.problem().costs());
        let [held, needed] = [ROWS, COLUMNS]
            .map(|side| lines[side].iter().map(|&at| self.mass(side, at)).sum::<Figure>());
        let [has_row, has_column] = [ROWS, COLUMNS]
            .map(|side| membership(self.terms.names(side).len(), lines[side].iter().copied()));
        let enters = |&(route, _): &(Route, A)| {
            let ends = costs.locate(route).filter(|_| costs.cost(route).is_some());
            ends.is_some_and(|(_, row, column)| !has_row[row] && has_column[column])
        };
        let entering = self.problem().capacities().filter(enters);
        let let_in: Figure = entering.map(|(_, most)| self.terms.amount.of(most)).sum();

        let [sources, short] = [(ROWS, "source"), (COLUMNS, "destination")]
            .map(|(side, noun)| named(noun, self.sheet().names(side, lines[side])));
        let supply = match lines[ROWS].len() {
            0 if let_in.is_zero() => "no route leads there".into(),
            0 => format!("the routes there carry at most {let_in}"),
            _ if let_in.is_zero() => format!("only {held} can be had, from {sources}"),
            _ => format!(
                "only {held} can be had from {sources}, and other routes carry at most {let_in}"
            ),
        };
        answer.note(format!("The demand of {short} is {needed}, but {supply}."));
        for (side, heading) in [(COLUMNS, "destination"), (ROWS, "source")] {
            answer.list(SHORT[side], Table::list(heading, self.sheet().names(side, lines[side])));
        }
        needed - held - let_in
    }

    fn margins<'a>(&'a self, marked: [&'a [usize]; 2], caption: &'static str) -> Margins<'a> {
        let detail =
            |side: usize, at| format!("{} {}", ["has", "needs"][side], self.mass(side, at));
        Margins { detail: Box::new(detail), marked, caption }
    }
}
