//! The solver: floats search for a basis, and exact arithmetic judges it.
//!
//! A basis that fails is magnified around its faults and searched from again. When that no longer
//! helps, the simplex method goes on from it in rationals, which always ends with a verdict.

use crate::exact::{Vertex, finish};
use crate::float::{Guess, Search};
use crate::form::Form;
use crate::fractions::Fractions;
use crate::watch::{Stopped, Watch, unwatched};
use crate::{Bounds, Method, Model, Outcome, Rational, Status};

/// The most rounds of magnifying. Each gains about nine digits, and `f64` data can span 630.
const MAX_ROUNDS: usize = 80;

/// Solves a model, and after any change solves it again from the last basis.
///
/// ```
/// use arcwise_lp_core::{Bounds, Method, Model, Sense, Solver};
///
/// let mut model = Model::new(Sense::Maximize);
/// let x = model.add_column(3, Bounds::at_least(0));
/// let limit = model.add_constraint(Bounds::at_most(10), [(x, 2)])?;
/// let mut solver = Solver::new(model);
/// assert_eq!(solver.solve().optimal().unwrap().objective(), &15.into());
///
/// solver.model_mut().set_row_bounds(limit, Bounds::at_most(12))?;
/// assert_eq!(solver.solve().optimal().unwrap().objective(), &18.into());
/// assert_eq!(solver.last_pivots(), 0);
/// # Ok::<(), arcwise_lp_core::UnknownId>(())
/// ```
#[derive(Clone, Debug)]
pub struct Solver {
    model: Model,
    method: Method,
    /// The last basis. It may be out of date in any way.
    columns: Vec<Status>,
    rows: Vec<Status>,
    pivots: u64,
}

impl Solver {
    /// A solver that starts from scratch.
    pub fn new(model: Model) -> Self {
        Self { model, method: Method::Auto, columns: Vec::new(), rows: Vec::new(), pivots: 0 }
    }

    /// Sets how it searches.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The model, to change in any way.
    pub fn model_mut(&mut self) -> &mut Model {
        &mut self.model
    }

    /// How many pivots the last finished solve took.
    pub fn last_pivots(&self) -> u64 {
        self.pivots
    }

    /// Solves the linear program exactly. Integer columns count as continuous.
    pub fn solve(&mut self) -> Outcome {
        unwatched(|watch| self.solve_watched(watch))
    }

    /// [`solve`](Self::solve), which calls `stop` often and gives up once that returns `true`.
    pub fn solve_until(&mut self, stop: &dyn Fn() -> bool) -> Result<Outcome, Stopped> {
        self.solve_watched(&Watch::new(stop))
    }

    pub(crate) fn solve_watched(&mut self, watch: &Watch) -> Result<Outcome, Stopped> {
        watch.tick(0)?;
        if self.model.all_bounds().any(Bounds::is_empty) {
            self.pivots = 0;
            let multipliers = vec![Rational::ZERO; self.model.rows.len()];
            return Ok(Outcome::Infeasible { multipliers });
        }
        self.columns.resize(self.model.columns.len(), Status::AtLower);
        self.rows.resize(self.model.rows.len(), Status::Basic);
        let statuses = [&self.columns[..], &self.rows].concat();
        let (form, mut pivots) = (Form::new(&self.model, watch)?, 0);
        let (mut vertex, outcome) = if self.method == Method::Rational {
            let mut vertex = Vertex::new(&form, statuses, false, watch)?;
            let outcome = finish(&mut vertex, None, &mut pivots)?;
            (vertex, outcome)
        } else {
            search(&form, statuses, self.method, &mut pivots, watch)?
        };
        self.rows = vertex.statuses.split_off(form.column_count());
        (self.columns, self.pivots) = (vertex.statuses, pivots);
        Ok(outcome)
    }

    /// Solves, and shows the optimal vertex to `inspect` if there is one.
    pub(crate) fn at_optimum<T>(
        &mut self,
        watch: &Watch,
        inspect: impl FnOnce(&mut Vertex) -> Result<T, Stopped>,
    ) -> Result<Option<T>, Stopped> {
        let Some(best) = self.solve_watched(watch)?.optimal() else { return Ok(None) };
        let form = Form::new(&self.model, watch)?;
        inspect(&mut Vertex::new(&form, best.statuses, true, watch)?).map(Some)
    }
}

/// The verdict and the vertex that proves it, with floats doing as much of the work as they can.
fn search<'a>(
    form: &'a Form,
    statuses: Vec<Status>,
    method: Method,
    pivots: &mut u64,
    watch: &'a Watch,
) -> Result<(Vertex<'a>, Outcome), Stopped> {
    let mut search = Search::new(form, statuses, watch)?;
    let mut guess = search.run(method)?;
    let mut seen = Vec::new();
    loop {
        *pivots = search.pivots();
        let mut vertex = Vertex::new(form, search.statuses().to_vec(), false, watch)?;
        let prices = match judge(&mut vertex, guess)? {
            Ok(outcome) => return Ok((vertex, outcome)),
            Err(prices) => prices,
        };
        if seen.len() == MAX_ROUNDS || seen.contains(&vertex.statuses) {
            let culprit = if let Guess::Infeasible(culprit) = guess { culprit } else { None };
            return finish(&mut vertex, culprit, pivots).map(|outcome| (vertex, outcome));
        }
        guess = search.refine(&vertex, &prices)?;
        seen.push(vertex.statuses);
    }
}

/// The outcome that a vertex proves, or else its reduced costs.
fn judge(vertex: &mut Vertex, guess: Guess) -> Result<Result<Outcome, Fractions>, Stopped> {
    let (form, feasible) = (vertex.form, vertex.is_feasible());
    if let (Guess::Infeasible(culprit), false) = (guess, feasible)
        && let Ok(infeasible) = vertex.refute(culprit)?
    {
        return Ok(Ok(infeasible));
    }
    let prices = vertex.prices(|at| form.cost(at))?;
    if feasible && vertex.improving(&prices).next().is_none() {
        return vertex.optimum(prices).map(Ok);
    }
    if let (Guess::Unbounded(moving), true) = (guess, feasible) {
        let direction = prices.numerators[moving].sign().reverse();
        if vertex.can_move(moving, direction) {
            let edge = vertex.edge(moving, direction)?;
            if vertex.block(&edge)?.is_none() {
                return vertex.ray(edge).map(Ok);
            }
        }
    }
    Ok(Err(prices))
}
