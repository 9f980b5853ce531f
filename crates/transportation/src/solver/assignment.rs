//! The entry points for assignment problems.

use arcwise_graph_core::machinery::reuse::{Spare, overwrite, with_spare};
use arcwise_graph_core::machinery::{Scalar, Values, Watch};
use arcwise_graph_core::transport::{
    Assignment, AssignmentError, AssignmentOutcome, Coverage, CrowdedSet, Matching,
};
use arcwise_graph_core::{Number, SolveError, Statistics};

use crate::choice::assignment::{self as choice, Memory};
use crate::choice::small::{Matched, Pairs};
use crate::methods::table::Table;
use crate::options::assignment::{Algorithm, Options};

/// Finds an optimal matching, or members of the shorter side that share too few partners.
///
/// # Errors
/// The problem is infeasible; or it is refused, because a cost function gives NaN or the answer is
/// past the range of its type.
pub fn assign<C: Number>(problem: &Assignment<'_, C>) -> AssignmentOutcome<C> {
    assign_with(problem, &Options::default())
}

/// [`assign`] with a choice of method and limits.
///
/// # Errors
/// As there, or a limit stops the solve.
pub fn assign_with<C: Number>(
    problem: &Assignment<'_, C>,
    options: &Options,
) -> AssignmentOutcome<C> {
    thread_local!(static SPARE: Spare<Memory> = const { Spare::new(None) });
    let size = problem.costs().rows() * problem.costs().columns();
    with_spare(&SPARE, size, |memory| solve(problem, options, memory))
}

/// [`assign_with`] for each of many problems, with the outcomes in their order. With the `rayon`
/// feature they are shared among the threads of the current pool. A time limit holds for each
/// problem on its own, and a cancel flag stops them all.
///
/// ```
/// use arcwise_transportation::assignment::{Assignment, Costs, Options, assign_many};
///
/// let [first, second] = [Costs::dense(1, 2, &[1, 5])?, Costs::dense(1, 2, &[7, 2])?];
/// let outcomes = assign_many(&[first, second].map(Assignment::new), &Options::default());
/// let columns: Vec<_> = outcomes.iter().flatten().map(|matching| matching.column_of(0)).collect();
/// assert_eq!(columns, [Some(0), Some(1)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn assign_many<C: Number>(
    problems: &[Assignment<'_, C>],
    options: &Options,
) -> Vec<AssignmentOutcome<C>> {
    super::batch::solve_each(problems, &|memory, problem| solve(problem, options, memory))
}

/// A solver that keeps its memory from one problem to the next.
///
/// ```
/// use arcwise_transportation::assignment::{Assignment, Costs, Solver};
///
/// let mut solver = Solver::new();
/// for (frame, first) in [([1.0, 5.0, 4.0, 2.0], 0), ([6.0, 1.0, 2.0, 7.0], 1)] {
///     let matching = solver.solve(&Assignment::new(Costs::dense(2, 2, &frame)?))?;
///     assert_eq!(matching.column_of(0), Some(first));
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Solver {
    memory: Memory,
}

impl Solver {
    /// A solver that has allocated nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// As [`assign`].
    ///
    /// # Errors
    /// As there.
    pub fn solve<C: Number>(&mut self, problem: &Assignment<'_, C>) -> AssignmentOutcome<C> {
        self.solve_with(problem, &Options::default())
    }

    /// As [`assign_with`].
    ///
    /// # Errors
    /// As there.
    pub fn solve_with<C: Number>(
        &mut self,
        problem: &Assignment<'_, C>,
        options: &Options,
    ) -> AssignmentOutcome<C> {
        solve(problem, options, &mut self.memory)
    }

    /// [`solve_with`](Self::solve_with), in the memory of the `outcome` that it replaces. See
    /// [small problems](crate#small-problems).
    pub fn solve_into<C: Number>(
        &mut self,
        problem: &Assignment<'_, C>,
        options: &Options,
        outcome: &mut AssignmentOutcome<C>,
    ) {
        overwrite(
            outcome,
            &mut self.memory,
            |_| Matching::blank(),
            |memory, matching| write(problem, options, memory, matching),
        );
    }

    /// The method of the last solve, which is never [`Algorithm::Auto`].
    pub fn last_algorithm(&self) -> Option<Algorithm> {
        self.statistics().map(|statistics| statistics.algorithm())
    }

    /// What the last solve did. It has no pivots, and one round if its costs had to be refined.
    pub fn statistics(&self) -> Option<Statistics<Algorithm>> {
        self.memory.statistics
    }

    /// Forgets all that earlier solves left, and frees its memory.
    pub fn reset(&mut self) {
        *self = Self::default();
    }
}

fn solve<C: Number>(
    problem: &Assignment<'_, C>,
    options: &Options,
    memory: &mut Memory,
) -> AssignmentOutcome<C> {
    let mut matching = Matching::blank();
    write(problem, options, memory, &mut matching).map(|()| matching)
}

fn write<C: Number>(
    problem: &Assignment<'_, C>,
    options: &Options,
    memory: &mut Memory,
    matching: &mut Matching<C>,
) -> Result<(), AssignmentError> {
    let mut watch = Watch::start(&options.limits, "reading the costs")?;
    let table = Table::new(problem.costs(), problem.sense(), &mut watch)?;
    if options.algorithm == Algorithm::Auto {
        if memory.small.solve(&table, matching, &mut watch).is_some() {
            memory.statistics = Some(watch.statistics(Algorithm::AugmentingPaths, 0));
            return Ok(());
        }
        watch.check()?;
    }
    let answer = choice::solve(table, problem.coverage(), options.algorithm, memory, &mut watch)?;
    let crowded = answer.crowded.map(|[rows, columns]| CrowdedSet::new(problem, rows, columns));
    let crowded = match crowded.transpose()? {
        Some(crowded) if problem.coverage() == Coverage::Complete => {
            return Err(SolveError::Infeasible(crowded));
        }
        crowded => crowded,
    };
    let [row_prices, column_prices] = answer.prices.map(Values::into_column);
    let found = Matching::new(problem, &answer.routes, row_prices, column_prices)?;
    *matching = crowded.into_iter().fold(found, Matching::with_crowded);
    Ok(())
}

impl<C: Number> Matched for Matching<C> {
    fn overwrite(&mut self, total: Scalar, count: usize, pairs: Pairs<'_>) -> [&mut Values; 2] {
        let pairs = (0..).zip(pairs).filter(|&(_, &column)| column != u32::MAX);
        self.overwrite(total, count, pairs.map(|(row, &column)| [row, column]))
    }
}
