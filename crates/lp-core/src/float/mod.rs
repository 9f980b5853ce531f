//! The revised simplex method in floats. It only searches: whatever basis it ends with is judged
//! exactly, so a failure here costs time and never gives a wrong answer.

mod dual;
mod primal;
mod scaling;
mod scores;
mod state;

use scaling::{Data, Scaling};
use state::Simplex;

use crate::exact::Vertex;
use crate::form::Form;
use crate::fractions::Fractions;
use crate::watch::{Stopped, Watch};
use crate::{Method, Status};

/// Up to this many wrong prices are always left to the primal method.
const FEW: usize = 100;

/// How a search ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Guess {
    Optimal,
    /// This basic variable cannot be brought within its bounds; or, with none, not all can.
    Infeasible(Option<usize>),
    /// This variable can move without end.
    Unbounded(usize),
    /// Rounding errors or too many pivots ended it.
    Lost,
}

pub(crate) struct Search<'a> {
    scaling: Scaling,
    simplex: Simplex<'a>,
}

impl<'a> Search<'a> {
    pub(crate) fn new(
        form: &Form,
        statuses: Vec<Status>,
        watch: &'a Watch,
    ) -> Result<Self, Stopped> {
        let scaling = Scaling::new(form, watch)?;
        let (matrix, data) = (scaling.matrix(form, watch)?, scaling.data(form, watch)?);
        Ok(Self {
            simplex: Simplex::new(matrix, form.row_count(), data, statuses, watch)?,
            scaling,
        })
    }

    pub(crate) fn statuses(&self) -> &[Status] {
        &self.simplex.statuses
    }

    pub(crate) fn pivots(&self) -> u64 {
        self.simplex.pivots
    }

    pub(crate) fn run(&mut self, method: Method) -> Result<Guess, Stopped> {
        let simplex = &mut self.simplex;
        simplex.restart()?;
        match method {
            Method::Primal => simplex.primal(),
            _ if simplex.is_feasible() && method == Method::Auto && !simplex.is_slack() => {
                simplex.primal()
            }
            _ => {
                simplex.seek_dual_feasibility()?;
                simplex.dual_then_primal()
            }
        }
    }

    /// Searches on from a vertex whose faults were too small for floats to see.
    pub(crate) fn refine(&mut self, vertex: &Vertex, prices: &Fractions) -> Result<Guess, Stopped> {
        let simplex = &mut self.simplex;
        simplex.given = self.scaling.magnified(vertex, prices)?;
        simplex.statuses.clone_from(&vertex.statuses);
        simplex.restart()?;
        // The primal method mends a few wrong prices and keeps all else. For many the dual is
        // faster, but its flips need the bounds at their own scale.
        let wrong = (0..simplex.statuses.len()).filter(|&at| simplex.improves(at)).count();
        if wrong > FEW.max(simplex.heads.len() / 4) {
            let costs = std::mem::take(&mut simplex.given.costs);
            simplex.given = Data { costs, ..self.scaling.data(vertex.form, vertex.watch)? };
            return self.run(Method::Dual);
        }
        if simplex.is_feasible() { simplex.primal() } else { simplex.dual_then_primal() }
    }
}

#[test]
fn blands_rule_alone_solves_a_degenerate_model() {
    use crate::{Bounds, Model, Sense, watch::unwatched};

    let (mut model, mut random) = (Model::new(Sense::Maximize), fastrand::Rng::with_seed(1));
    (0..30).for_each(|_| _ = model.add_column(random.i32(0..3), Bounds::at_least(0)));
    for _ in 0..20 {
        let terms = model.columns().map(|column| (column, random.i32(-2..=2)));
        model.add_constraint(Bounds::at_most(0), terms).unwrap();
    }
    model.add_constraint(Bounds::at_most(1), model.columns().map(|column| (column, 1))).unwrap();
    for method in [Method::Primal, Method::Dual] {
        unwatched(|watch| {
            let form = Form::new(&model, watch)?;
            let mut search = Search::new(&form, vec![Status::AtLower; 51], watch)?;
            search.simplex.stall_limit = 0;
            assert_eq!(search.run(method)?, Guess::Optimal);
            let mut vertex = Vertex::new(&form, search.statuses().to_vec(), true, watch)?;
            let prices = vertex.prices(|at| form.cost(at))?;
            assert!(vertex.is_feasible() && vertex.improving(&prices).next().is_none());
            Ok(())
        });
    }
}
