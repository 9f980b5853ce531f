//! Transport of a given mass, and with masses of 1 an assignment of so many pairs. An extra column
//! takes the supply that stays, and an extra row meets the demand that is left.

use arcwise_graph_core::machinery::{Erase, Exact, Kind, Watch, finite};
use arcwise_graph_core::transport::{
    Assignment, AssignmentOutcome, Costs, CrowdedSet, Form, Matching, Plan, PlanDraft, Route,
    Sense, Shortfall, Transport, TransportError, TransportOutcome,
};
use arcwise_graph_core::{Cause, InputError, Number, Place, SolveError, Wide};

use super::border::{column, entries, restate};
use super::transport_with;
use crate::options::{self, Options};

/// The best plan that ships exactly `mass` units, within every supply and every demand: partial
/// optimal transport. The problem's rule for shortages plays no part. A float mass that passes all
/// supply or all demand by no more than its share [`Transport::rounding`] stands for all of that.
///
/// ```
/// use arcwise_transportation::{Costs, Transport, transport_mass};
///
/// let problem = Transport::new(Costs::dense(2, 2, &[1, 4, 3, 2])?, [5, 5], [4, 4])?;
/// let plan = transport_mass(&problem, 5)?;
/// assert_eq!(plan.total_cost(), 6);
/// assert!(plan.unmet().iter().eq([0, 3]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// So much cannot be shipped: the [`Shortfall`] lacks more than all demand less `mass`. Or the mass
/// is negative or not finite, the problem has penalties or transshipment points, or it is refused as
/// by [`transport`](crate::transport).
pub fn transport_mass<C: Number, A: Number>(
    problem: &Transport<'_, C, A>,
    mass: A::Wide,
) -> TransportOutcome<C, A> {
    transport_mass_with(problem, mass, &Options::default())
}

/// [`transport_mass`] with a choice of method, start and limits.
///
/// # Errors
/// As there, or a limit stops the solve.
pub fn transport_mass_with<C: Number, A: Number>(
    problem: &Transport<'_, C, A>,
    mass: A::Wide,
    options: &Options,
) -> TransportOutcome<C, A> {
    let refuse = |cause, detail: String| Err(InputError::new(Place::Problem, cause, detail).into());
    let mut wanted = Exact::from(finite(mass, "mass", Place::Problem)?);
    if wanted.sign().is_lt() {
        return refuse(Cause::Negative, format!("the mass is {mass}, which is negative"));
    } else if problem.transshipments().len() > 0 || problem.penalties().any(|x| x != C::default()) {
        let detail = "a given mass goes with neither penalties nor transshipment points";
        return refuse(Cause::Unsupported, detail.into());
    }
    let masses = [problem.supplies(), problem.demands()]
        .map(|side| Vec::from_iter(side.iter().map(|x| Exact::from(x.widen().to_scalar()))));
    let held = masses.each_ref().map(|side| side.iter().cloned().sum::<Exact>());
    let held = held[0].clone().min(held[1].clone());
    if wanted.clone() - &held <= (mass.to_f64() * problem.rounding()).into() {
        wanted = wanted.min(held);
    }
    let capacities = problem.capacities().map(|(route, most)| (route, most.widen())).collect();
    let question = Question { sense: problem.sense(), masses, wanted, capacities };
    let PlanDraft { routes, amounts, row_prices, column_prices, unused, unmet, .. } =
        question.solve(problem.costs(), options)?;
    let mut draft = PlanDraft::<C, A>::default();
    (draft.routes, draft.amounts, draft.unused, draft.unmet) = (routes, amounts, unused, unmet);
    (draft.row_prices, draft.column_prices) = (row_prices, column_prices);
    Ok(Plan::new(problem, draft)?)
}

/// The best matching of exactly `count` pairs. The problem's coverage plays no part.
///
/// ```
/// use arcwise_transportation::assignment::{Assignment, Costs, assign_pairs};
///
/// let problem = Assignment::new(Costs::dense(2, 2, &[1, 4, 4, 9])?);
/// assert!(assign_pairs(&problem, 1)?.pairs().eq([(0, 0)]));
/// assert!(assign_pairs(&problem, 2)?.pairs().eq([(0, 1), (1, 0)]));
/// assert!(assign_pairs(&problem, 3).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// There cannot be so many, as the [`CrowdedSet`] shows, which is empty if a side is too short. Or
/// the problem is refused as by [`assign`](crate::assignment::assign).
pub fn assign_pairs<C: Number>(problem: &Assignment<'_, C>, count: usize) -> AssignmentOutcome<C> {
    assign_pairs_with(problem, count, &options::assignment::Options::default())
}

/// [`assign_pairs`] with limits. Its method is the transportation simplex, whichever the options
/// name.
///
/// # Errors
/// As there, or a limit stops the solve.
pub fn assign_pairs_with<C: Number>(
    problem: &Assignment<'_, C>,
    count: usize,
    options: &options::assignment::Options,
) -> AssignmentOutcome<C> {
    let (costs, limits) = (problem.costs(), &options.limits);
    let crowded = |rows: &[usize], columns: &[usize]| {
        Err(SolveError::Infeasible(CrowdedSet::new(problem, rows.into(), columns.into())?))
    };
    if count > costs.rows().min(costs.columns()) {
        return crowded(&[], &[]);
    }
    let masses = [costs.rows(), costs.columns()].map(|len| vec![Exact::new(1, 0); len]);
    let (sense, wanted) = (problem.sense(), Exact::new(count as i128, 0));
    let question = Question::<i128> { sense, masses, wanted, capacities: Vec::new() };
    match question.solve(costs, &Options::default().with_limits(limits.clone())) {
        Ok(plan) => Ok(Matching::new(problem, &plan.routes, plan.row_prices, plan.column_prices)?),
        Err(SolveError::Infeasible(set)) => crowded(set.rows(), set.columns()),
        Err(SolveError::Invalid(error)) => Err(error.into()),
        Err(SolveError::Stopped(stopped)) => Err(stopped.into()),
        Err(_) => unreachable!("a plan is never unbounded"),
    }
}

struct Question<A> {
    sense: Sense,
    /// The supplies and the demands.
    masses: [Vec<Exact>; 2],
    wanted: Exact,
    capacities: Vec<(Route, A)>,
}

impl<A: Wide> Question<A> {
    fn solve<C: Number>(
        &self,
        costs: &Costs<'_, C>,
        options: &Options,
    ) -> Result<PlanDraft<C::Wide, A>, TransportError> {
        match costs.form() {
            // Distances can be past the range of their coordinates.
            Form::Points(_) => self.solve_in::<C, C::Wide>(costs, options),
            _ => self.solve_in::<C, C>(costs, options),
        }
    }

    fn solve_in<C: Number, T: Number<Wide = C::Wide>>(
        &self,
        costs: &Costs<'_, C>,
        options: &Options,
    ) -> Result<PlanDraft<C::Wide, A>, TransportError> {
        let mut watch = Watch::start(&options.limits, "reading the costs")?;
        let (rows, columns) = (costs.rows(), costs.columns());
        let short =
            |rows, columns| Err(SolveError::Infeasible(Shortfall::new(costs, rows, columns)?));
        let [unused, unmet] =
            self.masses.each_ref().map(|side| side.iter().cloned().sum::<Exact>() - &self.wanted);
        if unmet.sign().is_lt() {
            return short(Vec::new(), Vec::new());
        } else if unused.sign().is_lt() {
            return short((0..rows).collect(), (0..columns).collect());
        }
        let [supplies, demands] = [(0, unmet), (1, unused)].map(|(side, extra)| {
            let masses = self.masses[side].iter().cloned().chain(pieces(extra, A::KIND));
            column::<A>(masses, "the sum of the masses").map(|all| Vec::from_iter(all.iter()))
        });
        let (supplies, demands) = (supplies?, demands?);
        let extra = [supplies.len() - rows, demands.len() - columns];
        let table = match costs.form() {
            Form::Sparse(count) => with_border(costs, count, extra)?,
            _ => restate::<C, T, _>(costs, |cost| cost, extra, &mut watch)?,
        };
        let mut full = Transport::new(table, supplies, demands)?.with_sense(self.sense);
        self.capacities.iter().try_for_each(|&(route, most)| full.set_capacity(route, most))?;
        let below = |lines: &[usize], len| lines.iter().copied().filter(|&at| at < len).collect();
        let plan = match transport_with(&full, options) {
            Err(SolveError::Infeasible(set)) => {
                return short(below(set.rows(), rows), below(set.columns(), columns));
            }
            outcome => outcome?,
        };

        let (mut draft, mut amounts) = (PlanDraft::default(), Vec::new());
        let [mut unused, mut unmet] = self.masses.clone();
        for (sent, amount) in plan.shipments().zip(entries(plan.amounts())) {
            if sent.row < rows && sent.column < columns {
                unused[sent.row] -= &amount;
                unmet[sent.column] -= &amount;
                draft.routes.push(sent.route);
                amounts.push(amount);
            }
        }
        // With no open route the table falls in two, and a tiny mass passes for a rounding error.
        if amounts.is_empty() && !self.wanted.is_zero() {
            return short(Vec::new(), (0..columns).collect());
        }
        draft.amounts = column(amounts, "an amount")?;
        (draft.unused, draft.unmet) = (column(unused, "an amount")?, column(unmet, "an amount")?);
        draft.row_prices = column(entries(plan.row_prices()).take(rows), "a price")?;
        draft.column_prices = column(entries(plan.column_prices()).take(columns), "a price")?;
        Ok(draft)
    }
}

/// One or more numbers of a kind, none negative, that add up to `whole`.
fn pieces(mut whole: Exact, kind: Kind) -> Vec<Exact> {
    let mut pieces = Vec::new();
    while kind == Kind::Float && whole.format(kind).bits() > f64::MANTISSA_DIGITS {
        let exponent = whole.format(kind).top() - f64::MANTISSA_DIGITS as i32;
        pieces.push(Exact::new(whole.floor(exponent), exponent));
        whole -= &pieces[pieces.len() - 1];
    }
    pieces.push(whole);
    pieces
}

/// What [`restate`] makes of other tables, for a list of `count` routes. They keep their positions.
fn with_border<C: Number, T: Number<Wide = C::Wide>>(
    costs: &Costs<'_, C>,
    count: usize,
    extra: [usize; 2],
) -> Result<Costs<'static, T>, InputError> {
    let (rows, columns) = (costs.rows(), costs.columns());
    let [height, width] = [rows + extra[0], columns + extra[1]];
    let given = (0..count).filter_map(|at| costs.locate(Route::Listed(at)));
    let given =
        given.map(|(route, row, at)| (row, at, T::narrow(costs.cost(route).unwrap_or_default())));
    let right = (0..rows).flat_map(|row| (columns..width).map(move |at| (row, at, T::default())));
    let bottom = (rows..height).flat_map(|row| (0..columns).map(move |at| (row, at, T::default())));
    let mut table = Costs::sparse(height, width, given.chain(right).chain(bottom))?;
    let mut forbidden = (0..count).map(Route::Listed).filter(|&route| costs.cost(route).is_none());
    forbidden.try_for_each(|route| table.forbid(route))?;
    Ok(table)
}
