//! The checker for a flow that is first the largest and then the cheapest, in linear time.

use std::cmp::Ordering::{self, Greater, Less};

use arcwise_graph_core::Place;

use super::problem::{Optimum, Problem};
use crate::exact::{Exact, Scalar};
use crate::graph::at_node;
use crate::violation::{Condition, Verdict, fault, require_total};

impl Problem<'_> {
    /// Whether a node that ships `shipped` could ship more, or less if `way` is `Less`.
    pub(super) fn can_move(&self, node: usize, shipped: &Exact, way: Ordering) -> bool {
        self.shipping(node).is_none_or(|limits| limits[usize::from(way == Greater)] != *shipped)
    }

    pub(super) fn with_role(&self, role: Ordering) -> impl Iterator<Item = usize> + Clone {
        (0..self.graph.node_count).filter(move |&node| self.role(node) == role)
    }

    pub(super) fn cheapest_largest(
        &self,
        optimum: &Optimum,
        amount: Scalar,
        source_side: &[bool],
    ) -> Verdict {
        let shipped = self.feasible(&optimum.flows)?;
        let total = self.with_role(Greater).map(|node| shipped[node].clone()).sum();
        require_total(amount, &total, 0, "the sources ship")?;
        self.largest(&shipped, source_side)?;

        // Moving a unit of shipping from one node to another costs at least the rise in potential.
        self.priced(optimum)?;
        for role in [Greater, Less] {
            let movable = |way| {
                let shipped = &shipped;
                let nodes =
                    self.with_role(role).filter(move |&x| self.can_move(x, &shipped[x], way));
                nodes.map(|node| (optimum.potentials.at(node).exact(), node))
            };
            if let Some(((high, node), (low, _))) = movable(Less).max().zip(movable(Greater).min())
                && high > low
            {
                let detail =
                    format!("its potential {high} is above another's {low}, so they should trade");
                return fault(at_node(node), Condition::Optimality, detail);
            }
        }
        Ok(())
    }

    /// The cut is full, and nothing more could be delivered without crossing it.
    fn largest(&self, shipped: &[Exact], near: &[bool]) -> Verdict {
        let mut crossing = Exact::ZERO;
        for (node, shipped) in shipped.iter().enumerate() {
            let could = match (self.role(node), near[node]) {
                (Greater, false) => Some("ship more, but lies beyond"),
                (Less, true) => Some("receive more, but lies before"),
                _ => None,
            };
            if let Some(could) = could.filter(|_| self.can_move(node, shipped, self.role(node))) {
                let detail = format!("it could {could} the cut");
                return fault(at_node(node), Condition::Optimality, detail);
            }
            if near[node] {
                crossing += shipped;
            }
        }
        let capacity = self.can_cross(&|node| near[node], Condition::Optimality)?;
        if crossing != capacity {
            let detail = format!("the cut carries {crossing}, and has room for {capacity}");
            return fault(Place::Problem, Condition::Optimality, detail);
        }
        Ok(())
    }
}
