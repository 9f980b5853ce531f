//! The two-phase primal simplex method in rationals, which reaches a verdict from any basis.
//!
//! While any variable is out of bounds, the objective is the total excess. The steepest price
//! enters, except after a step of length 0, when Bland's rule takes over. Every cycle is made of
//! such steps only, so there is none.

use std::cmp::Ordering::Equal;

use super::vertex::Vertex;
use crate::fractions::Fractions;
use crate::watch::Stopped;
use crate::{Outcome, Rational, Status};

/// The first variable to meet a bound along an edge.
pub(crate) struct Block {
    variable: usize,
    status: Status,
    degenerate: bool,
}

impl Vertex<'_> {
    /// The ratio test. Of equals it takes the first, as Bland's rule needs.
    pub(crate) fn block(&self, edge: &Fractions) -> Result<Option<Block>, Stopped> {
        let mut first: Option<(Rational, Rational, Block)> = None;
        for (variable, rate) in edge.numerators.iter().enumerate().filter(|x| !x.1.is_zero()) {
            self.watch.tick(rate.words().pow(2))?;
            let side = match self.excess(variable) {
                Equal => rate.sign(),
                excess if excess == rate.sign() => continue,
                excess => excess,
            };
            let Some(bound) = self.form.bounds(variable).toward(side) else { continue };
            let (gap, rate) = (self.values.gap(variable, bound).abs(), rate.abs());
            if first.as_ref().is_none_or(|first| &gap * &first.1 < &first.0 * &rate) {
                let (status, degenerate) = (Status::after(side), gap.is_zero());
                first = Some((gap, rate, Block { variable, status, degenerate }));
            }
        }
        Ok(first.map(|first| first.2))
    }
}

/// Pivots from `vertex` to a verdict, and counts the steps in `pivots`.
///
/// A `culprit` is a variable that floats could not bring within its bounds. Its excess alone is the
/// first objective, because that is all but minimal already.
pub(crate) fn finish(
    vertex: &mut Vertex,
    culprit: Option<usize>,
    pivots: &mut u64,
) -> Result<Outcome, Stopped> {
    let (form, mut stalled) = (vertex.form, false);
    loop {
        let prices = if vertex.is_feasible() {
            vertex.prices(|at| form.cost(at))?
        } else {
            match vertex.refute(culprit)? {
                Ok(infeasible) => return Ok(infeasible),
                Err(prices) => prices,
            }
        };
        let entering = if stalled {
            vertex.improving(&prices).next()
        } else {
            vertex.improving(&prices).max_by_key(|&at| prices.numerators[at].abs())
        };
        let Some(entering) = entering else { return vertex.optimum(prices) };
        let edge = vertex.edge(entering, prices.numerators[entering].sign().reverse())?;
        let Some(block) = vertex.block(&edge)? else { return vertex.ray(edge) };
        let mut statuses = vertex.statuses.clone();
        statuses[entering] = Status::Basic;
        statuses[block.variable] = block.status;
        stalled = block.degenerate;
        *pivots += 1;
        *vertex = Vertex::new(form, statuses, true, vertex.watch)?;
    }
}
