//! Reads the plan, the prices and the witness off an optimal basis.

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::{Exact, Values, Watch};
use arcwise_graph_core::transport::{Route, Shortage, TransportError};

use super::exact::{self, BasicSolution};
use super::model::Instance;
use super::{Role, Simplex, TreeArc};
use crate::methods::table::scan::Scanner;
use crate::methods::table::{Scale, Slot, Table};

/// A plan without its types. Only `short` has meaning if the problem is infeasible.
pub(crate) struct Answer {
    pub(crate) routes: Vec<Route>,
    /// On the routes, unused, unmet, and passed through. The last three are empty if all 0.
    pub(crate) amounts: [Values; 4],
    /// Of the rows, and of the columns.
    pub(crate) prices: [Values; 2],
    /// The rows and the columns that prove a shortage.
    pub(crate) short: Option<[Vec<usize>; 2]>,
}

pub(crate) fn read(
    simplex: &Simplex,
    instance: &Instance<'_>,
    solution: BasicSolution,
    watch: &mut Watch<'_>,
) -> Result<Answer, TransportError> {
    let Instance { table, model, rows, root, .. } = *instance;
    let (mut shipments, mut amounts) = (Vec::with_capacity(root), [const { Vec::new() }; 4]);
    amounts[0].reserve(root);
    for (arc, flow) in solution.used(simplex, instance).filter(|(_, flow)| !flow.is_zero()) {
        let (list, len, at, flow) = match simplex.role(arc) {
            Role::Route(slot) => {
                shipments.push((
                    slot.row,
                    table.column(slot) as u32,
                    slot.place,
                    amounts[0].len() as u32,
                ));
                amounts[0].push(flow);
                continue;
            }
            // What is left within the rounding of a supply counts as shipped.
            Role::Unused(_) if flow <= model.allowance(arc).into() => continue,
            Role::Unused(row) => (1, rows, row, flow.min(model.masses.get(arc).into())),
            Role::Unmet(column, _) => (2, table.columns, column, flow),
            Role::Through(point) => (3, model.points.len(), point, flow),
            Role::Correction(_) => continue,
            Role::Excess(_) | Role::Deficit(_) => unreachable!("a dummy cell costs less"),
        };
        amounts[list].resize(len, Exact::ZERO);
        amounts[list][at as usize] = flow;
    }
    shipments.sort_unstable();
    amounts[0] =
        shipments.iter().map(|sent| std::mem::take(&mut amounts[0][sent.3 as usize])).collect();

    // Only nodes that hang from an unmet demand have potentials near -M.
    let BasicSolution { tree, mut potentials, .. } = solution;
    let is_short: Vec<bool> = potentials.iter().map(|x| instance.tier(x) < 0).collect();
    let short = (!amounts[2].is_empty() && model.shortage != Shortage::Priced).then(|| {
        [0..rows, rows..root].map(|side| {
            side.clone().filter(|&node| is_short[node]).map(|node| node - side.start).collect()
        })
    });
    if short.is_some() && model.shortage == Shortage::Refused {
        potentials.fill(Exact::ZERO);
        amounts.iter_mut().for_each(Vec::clear);
    } else {
        if is_short.contains(&true) {
            lift_short_nodes(simplex, instance, &is_short, &mut potentials, watch)?;
        }
        price_idle_columns(simplex, instance, &tree, &mut potentials, watch)?;
    }

    for (node, potential) in potentials.iter_mut().enumerate() {
        if (node < rows) == table.negate {
            *potential = -std::mem::take(potential);
        }
    }
    let [row_prices, column_prices] = [0..rows, rows..root]
        .map(|side| Exact::values(table.kind, &potentials[side]).map_err(|x| x.about("a price")));
    let [shipped, unused, unmet, passed] = amounts
        .map(|list| Exact::values(model.masses.kind(), &list).map_err(|x| x.about("an amount")));
    let routes = shipments.iter().map(|&(row, _, place, _)| table.route(Slot { row, place }));
    Ok(Answer {
        routes: routes.collect(),
        amounts: [shipped?, unused?, unmet?, passed?],
        prices: [row_prices?, column_prices?],
        short,
    })
}

/// Takes the big M out of the prices: raises the potentials of the nodes that are short, all
/// together, as far as they still prove the plan.
fn lift_short_nodes(
    simplex: &Simplex,
    instance: &Instance<'_>,
    is_short: &[bool],
    potentials: &mut [Exact],
    watch: &mut Watch<'_>,
) -> Result<(), Stopped> {
    let Instance { table, model, rows, root, scale, .. } = *instance;
    let mut rise = instance.exact_prohibitive();
    for arc in (0..simplex.len()).filter(|&arc| simplex.capacity(arc) > 0) {
        let (from, to) = simplex.ends(instance, arc);
        // The dummy row's costs fall by the rise, so its cells behave as if the root rose too.
        let rises = |node| match simplex.role(arc) {
            Role::Unmet(..) if node == root => model.shortage != Shortage::Priced,
            _ => is_short[node],
        };
        if rises(from) && !rises(to) && !simplex.role(arc).is_artificial() {
            rise = rise.min(exact::reduced_cost(simplex, instance, arc, potentials));
        }
    }
    let offset = |node: usize| {
        if is_short[node] { f64::INFINITY } else { scale.approximate(&potentials[node]) }
    };
    let mut search = LeastInRow::new(table, scale, (rows..root).map(offset).collect());
    search.is_exhaustive = instance.has_limits();
    let has_others = is_short[rows..root].contains(&false);
    for row in (0..rows).filter(|&row| has_others && is_short[row]) {
        let reduced = search.slots(row).filter_map(|slot| instance.reduced_cost(slot, potentials));
        rise = reduced.fold(rise, Ord::min);
        watch.tick(table.width(row))?;
    }
    potentials.iter_mut().zip(is_short).filter(|(_, short)| **short).for_each(|(x, _)| *x += &rise);
    Ok(())
}

/// A column without demand hangs by an artificial arc. Gives it the price of its first unit.
fn price_idle_columns(
    simplex: &Simplex,
    instance: &Instance<'_>,
    tree: &[TreeArc],
    potentials: &mut [Exact],
    watch: &mut Watch<'_>,
) -> Result<(), Stopped> {
    let Instance { rows, root, scale, .. } = *instance;
    let is_idle = |link: &&TreeArc| {
        simplex.role(link.step.arc()).is_artificial()
            && (rows..root).contains(&link.node)
            && simplex.capacity(link.node) > 0
            && instance.masses[link.node] == 0
    };
    if !tree.iter().any(|link| is_idle(&link)) {
        return Ok(());
    }
    let table = &instance.table.transpose();
    let offsets = potentials[..rows].iter().map(|potential| -scale.approximate(potential));
    let mut search = LeastInRow::new(table, scale, offsets.collect());
    for &TreeArc { node, .. } in tree.iter().filter(is_idle) {
        let needed = search
            .slots(node - rows)
            .filter_map(|slot| Some(-table.exact_cost(slot)? + &potentials[table.column(slot)]));
        potentials[node] = needed.max().unwrap_or_default();
        watch.tick(table.width(node - rows))?;
    }
    Ok(())
}

/// A floating-point filter for the cell of a row whose cost plus its column's offset is least.
struct LeastInRow<'a> {
    table: &'a Table<'a>,
    scale: Scale,
    /// Infinite for a column that is left out.
    offsets: Vec<f64>,
    largest_offset: f64,
    /// Whether all cells pass, since the least may turn out to be closed.
    is_exhaustive: bool,
    scanner: Scanner,
}

impl<'a> LeastInRow<'a> {
    fn new(table: &'a Table<'a>, scale: Scale, offsets: Vec<f64>) -> Self {
        let sizes = offsets.iter().filter(|offset| offset.is_finite()).map(|offset| offset.abs());
        let (largest_offset, scanner) = (sizes.fold(0.0, f64::max), Scanner::default());
        Self { table, scale, offsets, largest_offset, is_exhaustive: false, scanner }
    }

    fn slots(&mut self, row: usize) -> impl Iterator<Item = Slot> {
        self.scanner.scan(self.table, row, self.scale.factor, 0.0, &self.offsets);
        let least = if self.is_exhaustive { f64::MAX } else { self.scanner.least() };
        let limit = least + 2.0 * self.scale.error(least.abs() + self.largest_offset);
        self.scanner
            .up_to(limit.min(f64::MAX))
            .iter()
            .map(move |hit| Slot::new(row, hit.1 as usize))
    }
}
