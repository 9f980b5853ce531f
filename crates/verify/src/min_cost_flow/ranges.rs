//! The checkers for what a sensitivity report says of costs and capacities.

use super::problem::{Optimum, Problem};
use crate::exact::{Exact, Scalar};
use crate::graph::at_arc;
use crate::residual::{Arc, Range, Residual};
use crate::violation::{Condition, Verdict, fault};

impl Problem<'_> {
    /// The network's arcs, and then one from an added node to each source that may keep supply.
    /// Also gives how far the flow on each can rise and fall.
    fn residual(&self, optimum: &Optimum) -> Verdict<(Residual, Vec<[Option<Exact>; 2]>)> {
        self.optimal(optimum)?;
        let (Optimum { flows, potentials, .. }, root) = (optimum, self.graph.node_count);
        let own = self.graph.arcs().map(|(arc, tail, head)| {
            let flow = flows.at(arc).exact();
            let rise = self.capacities.at(arc).finite().map(|most| most.exact() - &flow);
            let fall = flow - &self.lowers.at(arc).exact();
            ([tail, head], self.reduced_cost(arc, potentials), [rise, Some(fall)])
        });
        // A source that had to be corrected can keep supply too, once another component helps out.
        let may_keep =
            |node| self.is_optional(node) || self.is_kept(node) && potentials.at(node).float <= 0.0;
        let optional = self.shipped(flows).into_iter().enumerate().filter(|x| may_keep(x.0));
        let added = optional.map(|(node, shipped)| {
            let kept = self.supplies.at(node).exact() - &shipped;
            let kept = if self.is_optional(node) { kept } else { Exact::ZERO };
            ([root, node], potentials.at(node).exact(), [Some(kept), Some(shipped)])
        });
        let arcs = own.chain(added).map(|(ends, reduced_cost, rooms)| {
            let can_move = rooms.each_ref().map(|room| room.as_ref().is_none_or(|x| !x.is_zero()));
            (Arc { ends, reduced_cost, can_move }, rooms)
        });
        let (arcs, rooms) = arcs.unzip();
        Ok((Residual::new(root + 1, arcs), rooms))
    }

    pub(super) fn check_cost_ranges(&self, optimum: &Optimum, ranges: &[Option<Range>]) -> Verdict {
        let (residual, _) = self.residual(optimum)?;
        for (arc, range) in ranges.iter().enumerate().filter_map(|(at, &x)| Some((at, x?))) {
            let extent = range.extent(&self.costs.at(arc).exact(), at_arc(arc))?;
            residual.check_cost_range(arc, extent, at_arc(arc))?;
        }
        Ok(())
    }

    /// The total cost is convex in a capacity, so it is enough to test the first unit each way, and
    /// that as many units as the range says can move at that price.
    pub(super) fn check_capacity_values(
        &self,
        optimum: &Optimum,
        values: &[Option<(Scalar, Range)>],
    ) -> Verdict {
        let (residual, rooms) = self.residual(optimum)?;
        let room = |step: usize| rooms[step / 2][step % 2].clone();
        for (arc, (stated, range)) in
            values.iter().enumerate().filter_map(|(at, &x)| Some((at, x?)))
        {
            let wrong = |detail: String| fault(at_arc(arc), Condition::Optimality, detail);
            let Some(worth) = stated.exact().filter(|worth| worth.sign().is_ge()) else {
                return fault(at_arc(arc), Condition::Shape, format!("its worth is {stated}"));
            };
            let is_full = room(2 * arc).is_some_and(|room| room.is_zero());
            if !is_full && !worth.is_zero() {
                return wrong(format!("it is not full, so more capacity is worth 0, not {stated}"));
            }
            // Capacity above the flow is idle, so the range is measured from the flow.
            let flow = optimum.flows.at(arc).exact();
            let [less, more] = range.extent(&flow, at_arc(arc))?;
            if is_full {
                let needed = if worth.is_zero() { Exact::ZERO } else { more.clone() };
                let (cost, fits) =
                    residual.cheapest_cycles(2 * arc, needed, &room).unwrap_or_default();
                let saving = (-cost).max(Exact::ZERO);
                let holds = stated.reports(&saving, 0) && (fits || worth.is_zero());
                if !holds && (saving > worth || !more.is_zero()) {
                    return wrong(format!(
                        "more capacity saves {saving} at first, not {stated} throughout its range"
                    ));
                }
            }
            if !less.is_zero() || !worth.is_zero() {
                let can_fall = room(2 * arc + 1).unwrap_or_default();
                let cycles = residual.cheapest_cycles(2 * arc + 1, less.clone(), &room);
                let holds = match cycles.filter(|_| !can_fall.is_zero()) {
                    Some((loss, fits)) if stated.reports(&loss, 0) => fits && less <= can_fall,
                    other => less.is_zero() && other.is_none_or(|(loss, _)| loss > worth),
                };
                if !holds {
                    return wrong(format!(
                        "less capacity does not cost {stated} throughout its range"
                    ));
                }
            }
        }
        Ok(())
    }
}
