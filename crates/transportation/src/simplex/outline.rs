//! The optimum of a smaller problem, which guides the first plan of a large one.

use arcwise_graph_core::machinery::Watch;
use arcwise_graph_core::transport::Transport;
use arcwise_graph_core::{SolveError, Stopped};

use super::engine::{Engine, Halt};
use super::model::{Balance, Instance, Model};
use super::pricing;
use crate::unit::ApproxWord;

/// The most cells that a smaller problem stores, where the large one stores none.
pub(super) const MOST_CELLS: usize = 1 << 23;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Accuracy {
    /// A few cells may still gain.
    Close,
    /// None gains, once costs are rounded to 64 bits.
    Optimal,
}

pub(super) struct Outline {
    /// The row and the column of each cell of the basis, from the leaves up.
    pub(super) cells: Vec<(usize, usize)>,
    /// The price of each row, then of each column, for minimizing.
    pub(super) prices: Vec<f64>,
    /// What unmet demand costs beside its penalty.
    pub(super) unmet_cost: f64,
}

impl Outline {
    /// Solves a problem that is not sparse; `None` if it is refused.
    pub(super) fn of(
        problem: &Transport<'_, f64, i64>,
        accuracy: Accuracy,
        watch: &mut Watch<'_>,
    ) -> Result<Option<Self>, Stopped> {
        let model = match Model::new(problem, watch) {
            Ok(model) => model,
            Err(SolveError::Stopped(stopped)) => return Err(stopped),
            Err(_) => return Ok(None),
        };
        let instance = Instance::<i64, i64>::new(&model, Balance::Totals);
        let mut engine = Engine::default();
        super::open(&mut engine, &instance, watch)?;
        let ended =
            pricing::optimize(&mut engine, &instance, &|_| accuracy == Accuracy::Close, watch);
        if let Err(Halt::Stopped(stopped)) = ended {
            return Err(stopped);
        }
        let tree = engine.tree();
        let slots = tree.limbs.iter().rev().filter_map(|limb| engine.route(limb.step.arc()));
        let prices = tree.potentials.iter().enumerate().map(|(node, &potential)| {
            instance.gauge.float(if node < instance.rows { potential } else { -potential })
        });
        Ok(Some(Self {
            cells: slots.map(|slot| (slot.row as usize, slot.place as usize)).collect(),
            prices: prices.collect(),
            unmet_cost: instance.gauge.float(instance.shortage_cost()),
        }))
    }
}

/// The leading bits of `masses`, whose sum fits `i64`.
pub(super) fn narrowed<A: ApproxWord>(masses: &[A]) -> Vec<i64> {
    let largest = masses.iter().map(|mass| mass.bits()).max().unwrap_or(0);
    let dropped = (largest + masses.len().max(1).ilog2()).saturating_sub(60);
    masses.iter().map(|&mass| (mass >> dropped).to_i128().unwrap_or_default() as i64).collect()
}
