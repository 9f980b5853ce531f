//! The entry points for transportation problems.

pub(crate) mod assignment;
mod batch;
mod border;
pub(crate) mod cost_limit;
pub(crate) mod k_best;
pub(crate) mod mass;

use std::marker::PhantomData;

use arcwise_graph_core::machinery::reuse::{Spare, overwrite, with_spare};
use arcwise_graph_core::machinery::{Erase, Kind, Scalar, Values, Watch};
use arcwise_graph_core::transport::{Plan, PlanDraft, Shortage, Shortfall, Transport};
use arcwise_graph_core::transport::{TransportError, TransportOutcome};
use arcwise_graph_core::{Number, SolveError, Statistics};

use crate::choice::small::{Lists, Planned, cell_of};
use crate::choice::transport::{self as choice, Memory, Question};
use crate::methods::simplex::model::Model;
use crate::methods::table::Table;
use crate::options::{Algorithm, Options};
use crate::questions::ranges::{CostRanges, Ranges};
use crate::questions::steps::{Frame, Step};

/// Finds an optimal plan, or destinations whose demand cannot be met.
///
/// ```
/// use arcwise_transportation::{Costs, Metric, Transport, transport};
///
/// // Two points on a line go to two others.
/// let costs = Costs::points(1, &[0.0, 4.0], &[5.0, 1.5], Metric::Euclidean)?;
/// let plan = transport(&Transport::new(costs, [0.5, 0.5], [0.5, 0.5])?)?;
/// assert_eq!(plan.total_cost(), 1.25);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The problem is infeasible; or it is refused, because a cost function gives NaN, a loop through
/// transshipment points gains without limit, or the answer is past the range of its type.
pub fn transport<C: Number, A: Number>(problem: &Transport<'_, C, A>) -> TransportOutcome<C, A> {
    transport_with(problem, &Options::default())
}

/// [`transport`] with a choice of method, start and limits.
///
/// # Errors
/// As there, or a limit stops the solve.
pub fn transport_with<C: Number, A: Number>(
    problem: &Transport<'_, C, A>,
    options: &Options,
) -> TransportOutcome<C, A> {
    thread_local!(static SPARE: Spare<Memory> = const { Spare::new(None) });
    let size = problem.costs().rows() * problem.costs().columns();
    with_spare(&SPARE, size, |memory| solve(problem, options, memory, Question::None))
}

/// [`transport_with`] for each of many problems, with the outcomes in their order. With the `rayon`
/// feature they are shared among the threads of the current pool. A time limit holds for each
/// problem on its own, and a cancel flag stops them all.
///
/// ```
/// use arcwise_transportation::{Costs, Options, Transport, transport_many};
///
/// let costs = Costs::dense(2, 2, &[0, 3, 3, 0])?;
/// let enough = Transport::new(costs.clone(), [2, 0], [1, 1])?;
/// let too_little = Transport::new(costs, [1, 0], [1, 1])?;
/// let outcomes = transport_many(&[enough, too_little], &Options::default());
/// assert_eq!(outcomes[0].as_ref().map(|plan| plan.total_cost()), Ok(3));
/// assert!(outcomes[1].is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn transport_many<C: Number, A: Number>(
    problems: &[Transport<'_, C, A>],
    options: &Options,
) -> Vec<TransportOutcome<C, A>> {
    batch::solve_each(problems, &|memory, problem| solve(problem, options, memory, Question::None))
}

/// Owns a problem, and starts each solve from the basis of the one before.
///
/// ```
/// use arcwise_transportation::{Costs, Solver, Transport};
///
/// let costs = Costs::dense(2, 2, vec![1, 4, 3, 2])?;
/// let mut solver = Solver::new(Transport::new(costs, [5, 5], [4, 4])?);
/// assert_eq!(solver.solve()?.total_cost(), 12);
/// solver.problem_mut().set_demand(0, 6)?;
/// assert_eq!(solver.solve()?.total_cost(), 16);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Solver<'a, C: Number, A> {
    problem: Transport<'a, C, A>,
    memory: Memory,
}

impl<'a, C: Number, A: Number> Solver<'a, C, A> {
    /// A solver for `problem`.
    pub fn new(problem: Transport<'a, C, A>) -> Self {
        Self { problem, memory: Memory::for_reuse() }
    }

    /// The problem.
    pub fn problem(&self) -> &Transport<'a, C, A> {
        &self.problem
    }

    /// The problem, to change in any way or to replace. The old basis only guides the next start.
    pub fn problem_mut(&mut self) -> &mut Transport<'a, C, A> {
        &mut self.problem
    }

    /// Gives the problem back.
    pub fn into_problem(self) -> Transport<'a, C, A> {
        self.problem
    }

    /// Solves the problem as it now stands.
    ///
    /// # Errors
    /// As for [`transport`].
    pub fn solve(&mut self) -> TransportOutcome<C, A> {
        self.solve_with(&Options::default())
    }

    /// [`solve`](Self::solve) with a choice of method, start and limits.
    ///
    /// # Errors
    /// As for [`transport_with`].
    pub fn solve_with(&mut self, options: &Options) -> TransportOutcome<C, A> {
        solve(&self.problem, options, &mut self.memory, Question::None)
    }

    /// [`solve_with`](Self::solve_with), in the memory of the `outcome` that it replaces. See
    /// [small problems](crate#small-problems).
    pub fn solve_into(&mut self, options: &Options, outcome: &mut TransportOutcome<C, A>) {
        overwrite(
            outcome,
            &mut self.memory,
            |_| Plan::blank(),
            |memory, plan| write(&self.problem, options, memory, Question::None, plan),
        );
    }

    /// Solves, and shows `observer` each tableau from the first plan to the last. A step takes time
    /// in proportion to the rows and columns; the other ways to solve pay nothing for this one.
    ///
    /// # Errors
    /// As for [`transport_with`].
    pub fn solve_observed(
        &mut self,
        options: &Options,
        mut observer: impl FnMut(&Step<'_, C, A>),
    ) -> TransportOutcome<C, A> {
        let mut show = |frame: &Frame<'_>| observer(&Step { frame, numbers: PhantomData });
        solve(&self.problem, options, &mut self.memory, Question::Steps(&mut show))
    }

    /// Solves, and finds the range of each route's cost. That sorts the table's reduced costs, a
    /// part at a time, and on a large table takes longer than the solve.
    ///
    /// # Errors
    /// As for [`transport_with`].
    pub fn solve_with_ranges(
        &mut self,
        options: &Options,
    ) -> Result<(Plan<C, A>, CostRanges<C>), TransportError> {
        let mut ranges = Ranges::default();
        let plan = solve(&self.problem, options, &mut self.memory, Question::Ranges(&mut ranges))?;
        Ok((plan, CostRanges { ranges, number: PhantomData }))
    }

    /// Forgets all that earlier solves left. The next solve starts afresh, which is faster when
    /// little of the problem is as it was.
    pub fn reset(&mut self) {
        self.memory = Memory::for_reuse();
    }

    /// What the last solve did. Its pivots leave out those on coarser problems.
    pub fn statistics(&self) -> Option<Statistics<Algorithm>> {
        self.memory.statistics
    }

    /// The same as [`reset`](Self::reset), but that it keeps the memory.
    pub fn forget_basis(&mut self) {
        self.memory.forget_basis();
    }

    /// The method in [`statistics`](Self::statistics).
    pub fn last_algorithm(&self) -> Option<Algorithm> {
        self.statistics().map(|statistics| statistics.algorithm())
    }

    /// The pivots in [`statistics`](Self::statistics), or 0 before the first solve.
    pub fn last_pivots(&self) -> u64 {
        self.statistics().map_or(0, |statistics| statistics.pivots())
    }
}

fn solve<C: Number, A: Number>(
    problem: &Transport<'_, C, A>,
    options: &Options,
    memory: &mut Memory,
    question: Question<'_, '_>,
) -> TransportOutcome<C, A> {
    let mut plan = Plan::blank();
    write(problem, options, memory, question, &mut plan).map(|()| plan)
}

fn write<C: Number, A: Number>(
    problem: &Transport<'_, C, A>,
    options: &Options,
    memory: &mut Memory,
    question: Question<'_, '_>,
    plan: &mut Plan<C, A>,
) -> Result<(), TransportError> {
    let mut watch = Watch::start(&options.limits, "reading the costs")?;
    let table = Table::new(problem.costs(), problem.sense(), &mut watch)?;
    let is_plain = matches!(question, Question::None)
        && problem.shortage() != Shortage::Priced
        && problem.capacities().len() + problem.transshipments().len() == 0;
    if is_plain && memory.prefers_dense(&table, options) {
        let masses = &mut memory.small.dense.masses;
        let given = problem.demands().iter().chain(problem.supplies());
        masses.given.clear();
        masses.given.extend(given.map(|mass| mass.widen().to_scalar()));
        masses.rounding = if A::Wide::KIND == Kind::Float { problem.rounding() } else { 0.0 };
        if memory.small.solve(&table, plan, &mut watch).is_some() {
            let pivots = memory.small.dense.pivots;
            memory.statistics = Some(watch.statistics(Algorithm::Shortlist, pivots));
            return Ok(());
        }
        watch.check()?;
    }
    let model = Model::new(problem, &table);
    let answer = choice::solve(table, &model, options, memory, question, &mut watch)?;
    let shortfall =
        answer.short.map(|[rows, columns]| Shortfall::new(problem.costs(), rows, columns));
    let mut draft = PlanDraft::<C, A>::default();
    match (shortfall.transpose()?, problem.shortage()) {
        (Some(shortfall), Shortage::Refused) => return Err(SolveError::Infeasible(shortfall)),
        (shortfall, _) => draft.shortfall = shortfall,
    }
    draft.routes = answer.routes;
    [draft.amounts, draft.unused, draft.unmet, draft.passed] =
        answer.amounts.map(Values::into_column);
    [draft.row_prices, draft.column_prices] = answer.prices.map(Values::into_column);
    *plan = Plan::new(problem, draft)?;
    Ok(())
}

impl<C: Number, A: Number> Planned for Plan<C, A> {
    fn overwrite(
        &mut self,
        room: usize,
        cells: &[u64],
        write: &mut dyn FnMut(Lists<'_>) -> Option<Scalar>,
    ) -> Option<()> {
        self.overwrite(room, cells.iter().copied().map(cell_of), write)
    }
}
