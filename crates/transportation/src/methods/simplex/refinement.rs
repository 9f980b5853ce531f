//! Iterative refinement of a basis, after Gleixner, Steffy and Wolter (2016).
//!
//! The exact potentials and flows of the last basis show how far it is from optimal and from
//! feasible. A round magnifies that error until it fills a word, and the same simplex corrects it.
//! Only the basis is carried from round to round, so a round is spent only where an arc is truly
//! violated, and most problems need none.
//!
//! Invariant: costs are made exactly optimal before each round on the amounts. That round can then
//! take every large flow and capacity as unlimited, since no cycle among them gains. A round costs
//! a pass over the shortlist and its pivots.

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::basis::{Step, no_limit};
use arcwise_graph_core::machinery::refinement::Round;
use arcwise_graph_core::machinery::{Exact, Kind, Watch, bits_for};

use super::exact::{self, BasicSolution};
use super::model::Instance;
use super::pricing_cache::ScanPrices;
use super::{Halt, Role, Simplex, TreeArc, correction, pricing};
use crate::methods::table::Slot;

/// Pivots until no arc of the shortlist gains.
pub(crate) type Pivoting<'a> = dyn FnMut(&mut Simplex, &mut Watch<'_>) -> Result<(), Halt> + 'a;

/// The solution of an optimal basis as its words give it, if rounding cannot have touched it.
pub(crate) fn unrounded(simplex: &Simplex, instance: &Instance<'_>) -> Option<BasicSolution> {
    if !instance.has_exact_amounts || simplex.tolerance > 0 {
        return None;
    }
    let (tree, model, format) = (simplex.tree(), instance.model, instance.scale.format);
    let holds_route = |arc| {
        simplex
            .route(arc)
            .and_then(|slot| instance.table.given(slot))
            .is_none_or(|cost| format.holds(cost))
    };
    let holds_costs = instance.scale.holds_all()
        || (simplex.used_arcs(&tree).all(holds_route)
            && (0..model.penalties.len()).all(|at| format.holds(model.penalties.get(at))));
    // Part of the table may be short only by the rounding of its own masses.
    let is_unmet = |arc: usize| matches!(simplex.role(arc), Role::Unmet(..));
    let may_be_corrected = model.rounding > 0.0
        && (tree.iter().any(|link| link.flow > 0 && is_unmet(link.step.arc()))
            || simplex.full_arcs().any(is_unmet));
    (holds_costs && !may_be_corrected).then(|| BasicSolution {
        flows: tree.iter().map(|link| instance.amount_format.exact(link.flow)).collect(),
        potentials: simplex.potentials().into_iter().map(|word| format.exact(word)).collect(),
        tree,
    })
}

/// Goes from any basis, the nearer to optimal the better, to the exact optimum.
pub(crate) fn refine(
    simplex: &mut Simplex,
    instance: &Instance<'_>,
    pivoting: &mut Pivoting<'_>,
    watch: &mut Watch<'_>,
) -> Result<BasicSolution, Halt> {
    simplex.tolerance = 0;
    let mut shortages = correction::shortages(simplex, instance, watch)?;
    let mut state = Refinement { simplex, instance, costs: Vec::new(), amounts: None };
    let mut follows_cost_round = false;
    loop {
        watch.tick(state.simplex.len())?;
        let mut tree = state.simplex.tree();
        state.read_new_costs();
        let potentials = exact::potentials(state.simplex, &tree, |arc| state.cost(arc));
        let prices = &Prices { floats: state.floats(&tree, &potentials), exact: &potentials };
        let mut bounds = state.bounds(&tree, prices, 0);
        let mut violations = state.violations(prices, &bounds);
        // One round usually clears the shortlist. If it takes more, cells that gain should join
        // them now, or they would need all of those rounds over again.
        if !state.simplex.has_all_routes && (violations.is_empty() || follows_cost_round) {
            let known = state.simplex.len();
            state.extend_shortlist(&tree, prices, &violations, watch)?;
            let added = state.bounds(&tree, prices, known);
            violations.append(&mut state.violations(prices, &added));
            bounds.extend(added);
        }
        follows_cost_round = !violations.is_empty();
        if let Some(top) = top_of_sum(&violations) {
            watch.begin_round();
            state.magnify_costs(&tree, prices, &bounds, top);
            pivoting(state.simplex, watch)?;
            if pricing::cut_back(state.simplex, instance) {
                state.costs.clear();
            }
            continue;
        }
        let add_hub = |shortage| correction::add_hub(state.simplex, instance, &mut tree, shortage);
        let displaced: Exact = shortages.drain(..).map(add_hub).sum();
        let (flows, excesses) = exact::flows(state.simplex, instance, &tree);
        let misplaced = excesses.iter().cloned().map(Exact::abs).sum::<Exact>() + &displaced;
        let Some(top) = misplaced.top() else {
            return Ok(BasicSolution { tree, flows, potentials });
        };
        state.magnify_amounts(tree, &flows, &excesses, top);
    }
}

/// The potentials of a basis.
struct Prices<'a> {
    exact: &'a [Exact],
    /// As scans see them, all off by one amount.
    floats: Vec<f64>,
}

/// An arc, with a float under its reduced cost and one over it.
type Bounds = (usize, [f64; 2]);
/// An arc that gains, and a power of two above its gain.
type Violation = (usize, i32);

struct Refinement<'a> {
    simplex: &'a mut Simplex,
    instance: &'a Instance<'a>,
    /// The cost of each arc, as scans see it.
    costs: Vec<f64>,
    /// The scale of the simplex's amounts, once it is no longer the instance's.
    amounts: Option<Round>,
}

impl Refinement<'_> {
    /// Floats tell small costs apart only between small potentials, so these are measured from the
    /// row of the smallest cost in the tree.
    fn floats(&self, tree: &[TreeArc], potentials: &[Exact]) -> Vec<f64> {
        let routes = tree.iter().filter(|link| self.simplex.route(link.step.arc()).is_some());
        let smallest = routes.min_by_key(|link| self.costs[link.step.arc()].abs().to_bits());
        let origin =
            &potentials[smallest.map_or(self.instance.root, |link| link.node.min(link.parent))];
        potentials.iter().map(|x| self.instance.scale.approximate(&(x.clone() - origin))).collect()
    }

    fn read_new_costs(&mut self) {
        let Self { simplex, instance, costs, .. } = self;
        costs.extend((costs.len()..simplex.len()).map(|arc| match simplex.role(arc) {
            Role::Route(slot) => instance.table.float_cost(slot, instance.scale),
            role => instance.scale.approximate(&instance.exact_cost(role)),
        }));
    }

    /// An arc's exact cost, if possible without a read far into the table.
    #[inline]
    fn cost(&self, arc: usize) -> Exact {
        let Instance { table, scale, .. } = *self.instance;
        match self.simplex.role(arc) {
            Role::Route(_) if table.kind == Kind::Float && scale.is_unshifted() => {
                self.costs[arc].into()
            }
            role => self.instance.exact_cost(role),
        }
    }

    fn reduced_cost(&self, arc: usize, prices: &Prices<'_>) -> Exact {
        let (cost, (from, to)) = (self.cost(arc), self.simplex.ends(self.instance, arc));
        (if self.simplex.is_full(arc) { -cost } else { cost }) - &prices.exact[from]
            + &prices.exact[to]
    }

    /// The arcs from `first` on that could enter.
    fn bounds(&self, tree: &[TreeArc], prices: &Prices<'_>, first: usize) -> Vec<Bounds> {
        let (simplex, floats) = (&*self.simplex, &prices.floats);
        let mut is_basic = vec![false; simplex.len()];
        tree.iter().for_each(|link| is_basic[link.step.arc()] = true);
        let bounds = |arc: usize| {
            let (from, to) = simplex.ends(self.instance, arc);
            let cost = if simplex.is_full(arc) { -self.costs[arc] } else { self.costs[arc] };
            let error =
                self.instance.scale.error(cost.abs() + floats[from].abs() + floats[to].abs());
            (arc, [-error, error].map(|error| cost + (floats[to] - floats[from]) + error))
        };
        let mut all = Vec::with_capacity(simplex.len() - first);
        for arc in (first..simplex.len()).filter(|&arc| !is_basic[arc] && simplex.capacity(arc) > 0)
        {
            all.push(bounds(arc));
        }
        all
    }

    fn violations(&self, prices: &Prices<'_>, bounds: &[Bounds]) -> Vec<Violation> {
        let suspects = bounds.iter().copied().filter(|(_, [low, _])| *low < 0.0);
        let violation = |(arc, [low, high]): Bounds| {
            let reduced = match high <= low / 2.0 {
                true => self.instance.scale.exact(low),
                false => self.reduced_cost(arc, prices),
            };
            Some((arc, reduced.top().filter(|_| reduced.sign().is_lt())?))
        };
        suspects.filter_map(violation).collect()
    }

    /// Gives the simplex the magnified reduced costs as its costs. All gains add up to less than
    /// `2^top`, and no potential ends further than that from 0, so greater costs may be cut off.
    /// Rounding up makes sure that a cycle without a limit truly gains.
    fn magnify_costs(
        &mut self,
        tree: &[TreeArc],
        prices: &Prices<'_>,
        bounds: &[Bounds],
        top: i32,
    ) {
        let (instance, headroom) = (self.instance, bits_for(self.simplex.node_count()) + 1);
        let round = Round::new(instance.table.kind, top + 2, headroom);
        let [unit, limit] =
            [1, round.limit()].map(|units| instance.scale.approximate(&round.exact(units)));
        // A float may cost a unit too much, which matters once a unit is the last digit there is.
        let can_spare_unit = round.limit().ilog2() + headroom >= 62;
        let mut words = vec![0; self.simplex.len()];
        for &(arc, [low, high]) in bounds {
            words[arc] = if low > limit {
                round.limit()
            } else if can_spare_unit && high - low < unit {
                (high / unit) as i64 + i64::from(high > 0.0)
            } else {
                round.ceil(&self.reduced_cost(arc, prices))
            };
        }
        self.simplex.moves.iter_mut().zip(words).for_each(|(arc, cost)| arc.cost = cost);
        self.simplex.set_tree(tree);
    }

    /// Adds cells that gain to the shortlist, on which only `violations` do.
    fn extend_shortlist(
        &mut self,
        tree: &[TreeArc],
        prices: &Prices<'_>,
        violations: &[Violation],
        watch: &mut Watch<'_>,
    ) -> Result<(), Stopped> {
        let instance = self.instance;
        let mut listed: Vec<Slot> =
            violations.iter().filter_map(|&(arc, _)| self.simplex.route(arc)).collect();
        listed.sort_unstable();
        let mut above = vec![None; self.simplex.node_count()];
        tree.iter().for_each(|link| above[link.node] = self.simplex.route(link.step.arc()));
        let gaining = |slot: Slot| {
            let is_basic = [slot.row as usize, instance.head(slot)]
                .iter()
                .any(|&end| above[end] == Some(slot));
            let is_new = !is_basic && listed.binary_search(&slot).is_err();
            (is_new && instance.reduced_cost(slot, prices.exact)?.sign().is_lt()).then_some(0)
        };
        let floats = ScanPrices::new(instance, prices.floats.clone(), false);
        // The cache is no finer than the largest potential, so it cannot follow a series of rounds.
        self.simplex.cache.take_if(|cache| !(violations.is_empty() && cache.is_useful_at(&floats)));
        let count = pricing::row_share(instance, pricing::ADDED);
        for (slot, cost) in pricing::pass(self.simplex, instance, &floats, count, &gaining, watch)?
        {
            let arc = self.simplex.admit(instance, slot, cost);
            self.rescale_capacity(arc);
        }
        self.read_new_costs();
        Ok(())
    }

    fn rescale_capacity(&mut self, arc: usize) {
        if let Some(round) = self.amounts.filter(|_| self.simplex.has_limits) {
            self.simplex.capacities[arc] =
                room(round, exact::capacity(self.simplex, self.instance, arc));
        }
    }

    /// Gives the simplex the magnified flows. A subtree whose arc cannot take its excess, of which
    /// all add up to less than `2^top`, hangs from the root by an artificial arc instead.
    fn magnify_amounts(
        &mut self,
        mut tree: Vec<TreeArc>,
        flows: &[Exact],
        excesses: &[Exact],
        top: i32,
    ) {
        let instance = self.instance;
        // A flow that is sixteen times all excesses counts as unlimited.
        let round =
            Round::new(instance.model.masses.kind(), top + 4, bits_for(self.simplex.len()) + 2);
        self.amounts = Some(round);
        (0..self.simplex.len()).for_each(|arc| self.rescale_capacity(arc));
        let simplex = &mut *self.simplex;
        for (link, flow) in tree.iter_mut().zip(flows) {
            let (arc, excess) = (link.step.arc(), &excesses[link.node]);
            link.flow = room(round, Some(flow.clone()));
            link.room =
                room(round, exact::capacity(simplex, instance, arc).map(|most| most - flow));
            let units = round.floor(&excess.clone().abs());
            let up = if link.step.is_forward() { &mut link.room } else { &mut link.flow };
            if units == 0 && !excess.is_zero() {
                // This excess is left for a later round.
                *up = 1.max(*up);
            }
            if units == 0 && *up > 0 && !simplex.role(arc).is_artificial() {
                continue;
            }
            if link.room == 0 {
                simplex.flip(arc);
            }
            let (node, is_deficit) = (link.node, units > 0 && excess.sign().is_lt());
            let arc = match is_deficit {
                true => simplex.push(Role::Deficit(node as u32), instance.root, node, 0, None),
                false => simplex.push(Role::Excess(node as u32), node, instance.root, 0, None),
            };
            let step = Step::along(arc, !is_deficit);
            *link = TreeArc { node, parent: instance.root, step, flow: units, room: no_limit() };
        }
        simplex.set_tree(&tree);
    }
}

/// An amount in a round's units, rounded up. One that reaches the round's limit has none.
fn room(round: Round, amount: Option<Exact>) -> i64 {
    amount
        .map(|amount| round.ceil(&amount))
        .filter(|&units| units < round.limit())
        .unwrap_or_else(no_limit)
}

/// A power of two above the sum of all gains.
fn top_of_sum(violations: &[Violation]) -> Option<i32> {
    let unit = violations.iter().map(|&(_, top)| top).max()? - 16;
    let sum: u64 = violations.iter().map(|(_, top)| 1 << (top - unit).max(0)).sum();
    Some(unit + sum.ilog2() as i32 + 1)
}
