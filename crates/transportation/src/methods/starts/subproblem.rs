//! The optimum of a smaller problem, which guides the first plan of a large one.

use arcwise_graph_core::machinery::Watch;
use arcwise_graph_core::transport::Transport;
use arcwise_graph_core::{SolveError, Stopped};

use crate::methods::simplex::model::{Instance, Model};
use crate::methods::simplex::pricing;
use crate::methods::simplex::{Halt, Simplex};
use crate::methods::table::Table;

/// The most cells that a smaller problem stores, where the large one stores none.
pub(super) const MOST_CELLS: usize = 1 << 23;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Accuracy {
    /// A few cells may still gain.
    Close,
    /// None gains, once costs are rounded to 64 bits.
    Optimal,
}

pub(super) struct Estimate {
    /// The row and the column of each cell of the basis, from the leaves up.
    pub(super) cells: Vec<(usize, usize)>,
    /// The price of each row, then of each column, for minimizing.
    pub(super) prices: Vec<f64>,
    /// What unmet demand costs beside its penalty.
    pub(super) unmet_cost: f64,
}

impl Estimate {
    /// Solves a problem that is not sparse; `None` if it is refused.
    pub(super) fn of(
        problem: &Transport<'_, f64, i64>,
        accuracy: Accuracy,
        watch: &mut Watch<'_>,
    ) -> Result<Option<Self>, Stopped> {
        let table = match Table::new::<_, ()>(problem.costs(), problem.sense(), watch) {
            Ok(table) => table,
            Err(SolveError::Stopped(stopped)) => return Err(stopped),
            Err(_) => return Ok(None),
        };
        let model = Model::new(problem, &table);
        let (instance, mut simplex) = (Instance::new(&model, &table), Simplex::default());
        super::build(&mut simplex, &instance, watch)?;
        let tolerated = if accuracy == Accuracy::Close { instance.root / 5 } else { 0 };
        let ended = pricing::optimize(&mut simplex, &instance, tolerated, watch);
        if let Err(Halt::Stopped(stopped)) = ended {
            return Err(stopped);
        }
        let (tree, potentials) = (simplex.tree(), simplex.potentials());
        let slots = tree.iter().rev().filter_map(|link| simplex.route(link.step.arc()));
        let prices = potentials.iter().enumerate().map(|(node, &potential)| {
            instance.scale.float(if node < instance.rows { potential } else { -potential })
        });
        Ok(Some(Self {
            cells: slots.map(|slot| (slot.row as usize, slot.place as usize)).collect(),
            prices: prices.collect(),
            unmet_cost: instance.scale.float(instance.shortage_cost()),
        }))
    }
}
