//! Chooses the start and the pivot rule of the transportation simplex, and refines what they find.

use arcwise_graph_core::machinery::Watch;
use arcwise_graph_core::transport::TransportError;
use arcwise_graph_core::{Cause, InputError, Place, Statistics};

use super::small::SmallTransport;
use crate::methods::simplex::dense::Dense;
use crate::methods::simplex::exact::BasicSolution;
use crate::methods::simplex::model::{Instance, Model};
use crate::methods::simplex::plan::{self, Answer};
use crate::methods::simplex::{Halt, Simplex, pricing, refinement};
use crate::methods::starts::textbook::{self, Rule, TEXTBOOK_CELLS};
use crate::methods::starts::{self, WarmStart};
use crate::methods::table::Table;
use crate::options::{Algorithm, Options, Start};
use crate::questions::ranges::Ranges;
use crate::questions::steps::{self, Observer};

/// What one solve leaves for the next.
#[derive(Clone, Debug, Default)]
pub(crate) struct Memory {
    pub(crate) small: SmallTransport,
    simplex: Simplex,
    last_basis: Option<WarmStart>,
    keeps_basis: bool,
    pub(crate) statistics: Option<Statistics<Algorithm>>,
}

impl Memory {
    pub(crate) fn for_reuse() -> Self {
        Self { keeps_basis: true, ..Self::default() }
    }

    pub(crate) fn forget_basis(&mut self) {
        self.small.dense.tree.forget();
        (self.last_basis, self.statistics) = (None, None);
    }

    /// Whether to try the dense method on a problem without capacities or transshipment points.
    pub(crate) fn prefers_dense(&mut self, table: &Table<'_>, options: &Options) -> bool {
        if !self.keeps_basis {
            self.small.dense.tree.forget();
        }
        (options.algorithm, options.start) == (Algorithm::Auto, Start::Auto)
            && table.listed().is_none()
            && Dense::fits(table.rows, table.columns)
            && !self.last_basis.as_ref().is_some_and(|basis| basis.fits(table))
    }
}

/// What is wanted besides the plan.
pub(crate) enum Question<'a, 'o> {
    None,
    Steps(&'a mut Observer<'o>),
    Ranges(&'a mut Ranges),
}

pub(crate) fn solve(
    mut table: Table<'_>,
    model: &Model,
    options: &Options,
    memory: &mut Memory,
    mut question: Question<'_, '_>,
    watch: &mut Watch<'_>,
) -> Result<Answer, TransportError> {
    let is_observed = matches!(question, Question::Steps(_));
    let algorithm = match options.algorithm {
        Algorithm::Auto if is_observed && table.size() <= TEXTBOOK_CELLS => Algorithm::Dantzig,
        Algorithm::Auto => Algorithm::Shortlist,
        chosen => chosen,
    };
    let Memory { simplex, last_basis, keeps_basis, small, .. } = memory;
    if let Some(basis) = keeps_basis.then(|| WarmStart::of_dense(&small.dense.tree)).flatten() {
        *last_basis = Some(basis);
        small.dense.tree.forget();
    }
    let (may_cap, mut pivots) = (matches!(question, Question::None), 0);
    let answer = table.solve_around_outliers(
        may_cap,
        |x: &Answer| &x.routes,
        |table| {
            let instance = &Instance::new(model, table);
            watch.enter("finding a first plan");
            match (options.start, last_basis.take().filter(|basis| basis.fits(table))) {
                (Start::Auto, Some(basis)) => basis.build(simplex, instance),
                (Start::Auto, None) => starts::build(simplex, instance, watch)?,
                (Start::NorthWestCorner, _) => {
                    textbook::build(simplex, instance, Rule::NorthWestCorner, watch)?
                }
                (Start::LeastCost, _) => {
                    textbook::build(simplex, instance, Rule::LeastCost, watch)?
                }
                (Start::Vogel, _) => textbook::build(simplex, instance, Rule::Vogel, watch)?,
            }
            let observer = if let Question::Steps(observer) = &mut question {
                Some(&mut **observer)
            } else {
                None
            };
            let solution = optimize(simplex, instance, algorithm, observer, watch);
            pivots += simplex.pivots;
            let solution = solution.map_err(|halt| error(table, halt))?;
            if *keeps_basis || table.ceiling().is_finite() {
                *last_basis = Some(WarmStart::of(simplex, instance, &solution.tree));
            }
            if let Question::Ranges(ranges) = &mut question {
                watch.enter("ranging the costs");
                **ranges = Ranges::of(simplex, instance, &solution, watch)?;
            }
            watch.enter("writing the plan");
            plan::read(simplex, instance, solution, watch)
        },
    );
    last_basis.take_if(|_| !*keeps_basis);
    memory.statistics = Some(watch.statistics(algorithm, pivots));
    answer
}

/// Pivots from a first basis to the exact optimum.
fn optimize(
    simplex: &mut Simplex,
    instance: &Instance<'_>,
    rule: Algorithm,
    mut observer: Option<&mut Observer<'_>>,
    watch: &mut Watch<'_>,
) -> Result<BasicSolution, Halt> {
    watch.enter("pivoting");
    let is_observed = observer.is_some();
    // Pivots one at a time, on the arcs that `next` chooses.
    type Next<'a> = &'a dyn Fn(&mut Simplex, &mut Watch<'_>) -> Result<Option<usize>, Halt>;
    let mut step_by_step = |simplex: &mut Simplex, next: Next<'_>, watch: &mut Watch<'_>| {
        while let Some(arc) = next(simplex, watch)? {
            watch.tick(simplex.len())?;
            match &mut observer {
                Some(observer) => steps::show(simplex, instance, Some(arc), observer)?,
                None => _ = simplex.pivot(arc)?,
            }
        }
        Ok(())
    };
    let ended = match rule {
        Algorithm::Dantzig => step_by_step(
            simplex,
            &|x, watch| Ok(pricing::most_negative(x, instance, watch)?),
            watch,
        ),
        _ if is_observed => step_by_step(
            simplex,
            &|x, watch| Ok(pricing::next_on_shortlist(x, instance, watch)?),
            watch,
        ),
        _ => pricing::optimize(simplex, instance, 0, watch),
    };
    let unrounded = match ended {
        Ok(()) => refinement::unrounded(simplex, instance),
        // Rounding down may have made the loop gain. If it truly does, refinement finds it again.
        Err(Halt::Loop(_)) => None,
        Err(halt) => return Err(halt),
    };
    let mut pivoting = |simplex: &mut Simplex, watch: &mut Watch<'_>| match is_observed {
        true => step_by_step(simplex, &|simplex, _| Ok(simplex.search(simplex.len())), watch),
        false => simplex.optimize_shortlist(watch),
    };
    let solution = match unrounded {
        Some(solution) => solution,
        None => refinement::refine(simplex, instance, &mut pivoting, watch)?,
    };
    observer.map_or(Ok(()), |observer| steps::show(simplex, instance, None, observer))?;
    Ok(solution)
}

fn error(table: &Table<'_>, halt: Halt) -> TransportError {
    match halt {
        Halt::Stopped(stopped) => stopped.into(),
        Halt::Overflow(past) => past.about("a price").into(),
        Halt::Loop(slot) => {
            let detail =
                "the route is on a loop through transshipment points that gains without limit";
            InputError::new(
                Place::Cell(slot.row as usize, table.column(slot)),
                Cause::Cyclic,
                detail,
            )
            .into()
        }
    }
}
