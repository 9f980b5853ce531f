//! The short way for a tiny network of small integers, which needs no model.

use std::borrow::Cow;

use arcwise_graph_core::machinery::basis::no_limit;
use arcwise_graph_core::machinery::{Ends, NetworkParts, Values, Watch, Word};
use arcwise_graph_core::min_cost_flow::SupplyRule;

use super::{SavedBasis, Session};
use crate::methods::network_simplex::tiny::MOST_ARCS;
use crate::methods::network_simplex::{Counts, PivotRule};
use crate::methods::problem::Problem;
use crate::options::{Algorithm, Options};

/// Costs and amounts of this many bits keep their sums within a word.
const MOST_BITS: u32 = 20;

/// Takes a function that replaces the flows and the potentials.
pub(crate) type Writer<'a> = &'a mut dyn FnMut(&dyn Fn([&mut Values; 2])) -> Option<()>;

impl Session {
    /// `None` unless the network is for this way and has an optimum.
    pub(crate) fn solve_tiny(
        &mut self,
        (ends, parts): (&Ends, &NetworkParts),
        options: &Options,
        write: Writer<'_>,
    ) -> Option<()> {
        let (nodes, arcs) = (ends.node_count, ends.tails.len());
        let is_default =
            (options.algorithm, options.pivot_rule) == (Algorithm::Auto, PivotRule::default());
        // Loading another way's basis could change the answer to a network that has not changed.
        let is_own = |basis: &SavedBasis| {
            basis.is_tiny
                && (basis.node_count as usize, basis.partition.states.len()) == (nodes, arcs)
        };
        let is_tiny = nodes.max(arcs) <= MOST_ARCS && self.basis.as_ref().is_none_or(is_own);
        (is_tiny && is_default && parts.supply_rule == SupplyRule::Exact).then_some(())?;
        let [costs, capacities, supplies, lowers] =
            [&parts.costs, parts.capacities.values(), &parts.supplies, &parts.lowers]
                .map(|list| i32::borrow(list.storage()));
        let (costs, mut capacities, supplies) = (costs?, capacities?, supplies?);
        let bits = |list: &[i32]| list.iter().fold(0, |bits, x| bits | x.unsigned_abs());
        let is_small = (bits(costs) | bits(capacities) | bits(supplies)) >> MOST_BITS == 0;
        (is_small && bits(lowers?) == 0).then_some(())?;
        let limit =
            |arc| if parts.capacities.is_unlimited(arc) { no_limit() } else { capacities[arc] };
        let limits: Option<[i32; MOST_ARCS]> = (parts.capacities.any_unlimited())
            .then(|| std::array::from_fn(|arc| if arc < arcs { limit(arc) } else { 0 }));
        capacities = limits.as_ref().map_or(capacities, |limits| &limits[..arcs]);
        let problem = &Problem {
            tails: Cow::Borrowed(&ends.tails),
            heads: Cow::Borrowed(&ends.heads),
            costs: costs.into(),
            capacities: capacities.into(),
            supplies: supplies.into(),
        };

        let watch = &mut Watch::start(&options.limits, "network simplex").ok()?;
        let is_warm = self.basis.is_some();
        let mut basis = self.basis.take().unwrap_or_else(|| std::mem::take(&mut self.forgotten));
        if !is_warm {
            basis.partition.plant(problem);
        }
        basis.added.clear();
        (basis.node_count, basis.is_tiny) = (nodes as u32, true);
        self.narrow.counts = Counts::default();
        self.narrow.solve_tiny(problem, &mut basis.partition, watch)?;
        let basis = self.basis.insert(basis);
        self.counts = self.narrow.counts;
        self.statistics = Some(watch.statistics(Algorithm::NetworkSimplex, self.counts.pivots));
        write(&|lists| self.narrow.write_tiny(problem, &basis.partition, lists))
    }

    /// Drops the basis, and keeps its memory for a tiny network.
    #[inline]
    pub(crate) fn forget_basis(&mut self) {
        if let Some(basis) =
            self.basis.take().filter(|basis| basis.partition.states.len() <= MOST_ARCS)
        {
            self.forgotten = basis;
        }
    }
}
