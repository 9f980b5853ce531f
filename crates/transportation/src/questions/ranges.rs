//! How far each route's cost may move before the plan's basis changes.

use std::collections::BTreeMap;
use std::marker::PhantomData;

use arcwise_graph_core::machinery::basis::Ranging;
use arcwise_graph_core::machinery::{Erase, Exact, Scalar, Watch};
use arcwise_graph_core::transport::{Route, Sense, Shortage, Transport};
use arcwise_graph_core::{Interval, Number, Stopped};

use crate::methods::simplex::exact::{self, BasicSolution};
use crate::methods::simplex::model::Instance;
use crate::methods::simplex::{Role, Simplex};
use crate::methods::table::Slot;

/// For each route, the costs at which a plan stays optimal while all other costs stay as they are.
///
/// The ranges are those of the final basis. If a cell of it carries nothing, the plan may stay
/// optimal beyond them.
#[derive(Clone, Debug)]
pub struct CostRanges<C> {
    pub(crate) ranges: Ranges,
    pub(crate) number: PhantomData<C>,
}

impl<C: Number> CostRanges<C> {
    /// The range of a route of the problem that was solved; `None` if it is forbidden or unknown.
    pub fn range<A: Number>(
        &self,
        problem: &Transport<'_, C, A>,
        route: impl Into<Route>,
    ) -> Option<Interval<C::Wide>> {
        let (route, row, column) = problem.costs().locate(route)?;
        problem.costs().cost(route)?;
        let Ranges { used, prices, largest_step } = &self.ranges;
        let break_even = prices.get(row)?.clone() + prices.get(problem.costs().rows() + column)?;
        let can_enter =
            break_even.top() <= *largest_step && problem.capacity(route) != Some(A::default());
        let ends = used.get(&route).copied().unwrap_or_else(|| {
            let break_even = break_even.scalar(C::Wide::KIND).ok().filter(|_| can_enter);
            if problem.sense() == Sense::Minimize { [break_even, None] } else { [None, break_even] }
        });
        let [lowest, highest] = ends.map(|end| end.map(Erase::from_scalar));
        Some(Interval::new(lowest, highest))
    }
}

/// [`CostRanges`] without their type.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ranges {
    /// The ranges of the routes that are in the basis or full.
    used: BTreeMap<Route, [Option<Scalar>; 2]>,
    /// Of the rows and then the columns. Some include the big M.
    prices: Vec<Exact>,
    /// The `top` above which a sum of prices includes the big M, which no cost makes up for.
    largest_step: Option<i32>,
}

impl Ranges {
    pub(crate) fn of(
        simplex: &Simplex,
        instance: &Instance<'_>,
        solution: &BasicSolution,
        watch: &mut Watch<'_>,
    ) -> Result<Self, Stopped> {
        let (table, BasicSolution { tree, potentials, .. }) = (instance.table, solution);
        let mut parents = vec![instance.root as u32; simplex.node_count()];
        tree.iter().for_each(|link| parents[link.node] = link.parent as u32);
        let mut ranging = Ranging::new(parents);
        // A key is a reduced cost as whole units and the rest, so most comparisons are of words.
        let format = instance.scale.format;
        let mut add = |reduced: Exact, from, to| {
            if instance.tier(&reduced) == 0 {
                let units = reduced.floor(format.exponent()) as i64;
                let rest = Some(reduced - &format.exact(units)).filter(|rest| !rest.is_zero());
                ranging.add((units, rest), from, to);
            }
        };

        let mut is_basic = vec![false; simplex.len()];
        tree.iter().for_each(|link| is_basic[link.step.arc()] = true);
        let may_keep_supply = instance.model.shortage == Shortage::Priced
            || solution
                .used(simplex, instance)
                .any(|(arc, flow)| arc < instance.rows && !flow.is_zero());
        let reduced = |arc| exact::reduced_cost(simplex, instance, arc, potentials);
        for arc in (0..simplex.len()).filter(|&arc| !is_basic[arc] && simplex.capacity(arc) > 0) {
            let can_move = match simplex.role(arc) {
                Role::Route(_) => simplex.is_full(arc),
                Role::Unused(_) => may_keep_supply,
                role => !role.is_artificial(),
            };
            if can_move {
                let (from, to) = simplex.ends(instance, arc);
                add(reduced(arc), from, to);
            }
        }
        let mut taken: Vec<Slot> =
            simplex.used_arcs(tree).filter_map(|arc| simplex.route(arc)).collect();
        taken.sort_unstable();
        let mut taken = taken.into_iter().peekable();
        for row in 0..instance.rows {
            for slot in table.slots(row).filter(|slot| taken.next_if_eq(slot).is_none()) {
                if let Some(reduced) = instance.reduced_cost(slot, potentials) {
                    add(reduced, row, instance.head(slot));
                }
            }
            watch.tick(table.width(row))?;
        }

        let mut used = BTreeMap::new();
        let mut record = |arc: usize, [fall, rise]: [Option<Exact>; 2]| {
            let Some(slot) = simplex.route(arc) else { return };
            let cost = instance.exact_cost(Role::Route(slot));
            let [low, high] = [fall.map(|fall| -fall), rise]
                .map(|change| table.signed(change? + &cost).scalar(table.kind).ok());
            used.insert(table.route(slot), if table.negate { [high, low] } else { [low, high] });
        };
        let least = ranging.finish();
        for link in tree {
            let [outward, inward] = least[link.node].clone().map(|key| {
                key.map(|(units, rest)| rest.unwrap_or_default() + &format.exact(units))
            });
            record(
                link.step.arc(),
                if link.step.is_forward() { [inward, outward] } else { [outward, inward] },
            );
        }
        for arc in simplex.full_arcs() {
            record(arc, [None, Some(reduced(arc)).filter(|reduced| instance.tier(reduced) == 0)]);
        }

        let prices = potentials[..instance.root].iter().cloned().enumerate();
        let prices =
            prices.map(|(node, x)| table.signed(if node < instance.rows { x } else { -x }));
        let largest_step = instance.exact_prohibitive().top().map(|top| top - 2);
        Ok(Self { used, prices: prices.collect(), largest_step })
    }
}
