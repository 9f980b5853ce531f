//! Reads the plan, the prices and the witness off an optimal basis.

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::{Overflow, Values, Watch};
use arcwise_graph_core::transport::{Route, Shortage, TransportError};

use super::engine::{Engine, Limb, Role, Tree};
use super::model::Instance;
use crate::ranges::Ranging;
use crate::unit::ApproxWord;

/// A plan without its types. Only `short` has meaning if the problem is infeasible.
pub(crate) struct Answer {
    pub(crate) routes: Vec<Route>,
    /// On the routes, unused, unmet, and passed through.
    pub(crate) amounts: [Values; 4],
    /// Of the rows, and of the columns.
    pub(crate) prices: [Values; 2],
    /// The rows and the columns that prove a shortage.
    pub(crate) short: Option<[Vec<usize>; 2]>,
    pub(crate) ranging: Option<Ranging>,
}

pub(super) fn read<L: ApproxWord, A: ApproxWord>(
    engine: &Engine<L, A>,
    instance: &Instance<'_, L, A>,
    tree: &Tree<L, A>,
    watch: &mut Watch<'_>,
) -> Result<Answer, TransportError> {
    let (table, rows, root) = (instance.table, instance.rows, instance.root);
    let mut shipments = Vec::with_capacity(root);
    let mut amounts =
        [0, rows, table.columns, instance.model.points.len()].map(|n| vec![A::ZERO; n]);
    for (arc, flow) in engine.flows(tree).filter(|&(_, flow)| flow > A::ZERO) {
        match engine.role(arc) {
            Role::Route(slot) => shipments.push(((slot.row, table.column(slot)), slot, flow)),
            // What is left within the rounding of a supply counts as shipped.
            Role::Unused(_)
                if instance.masses[arc] - flow + instance.leeway(arc)
                    >= instance.given_mass(arc) => {}
            Role::Unused(row) => amounts[1][row as usize] = flow,
            Role::Unmet(column) => amounts[2][column as usize] = flow,
            Role::Through(point) => amounts[3][point as usize] = flow,
            Role::Excess(_) => unreachable!("discarding costs more than not shipping"),
        }
    }
    shipments.sort_unstable_by_key(|&(cell, slot, _)| (cell, slot));
    amounts[0] = shipments.iter().map(|&(_, _, flow)| flow).collect();

    // Only nodes that hang from an unmet demand have prices of the prohibitive size.
    let mut potentials = tree.potentials.clone();
    let is_short: Vec<bool> =
        potentials.iter().map(|&x| x < -(instance.prohibitive >> 1)).collect();
    let short = amounts[2].iter().any(|&unmet| unmet > A::ZERO);
    let short = (short && instance.model.shortage != Shortage::Priced).then(|| {
        [0..rows, rows..root].map(|side| {
            side.clone().filter(|&node| is_short[node]).map(|node| node - side.start).collect()
        })
    });
    if short.is_some() && instance.model.shortage == Shortage::Refused {
        potentials.fill(L::ZERO);
        amounts.iter_mut().for_each(Vec::clear);
    } else {
        if short.is_some() {
            lift_short_nodes(engine, instance, &is_short, &mut potentials, watch)?;
        }
        price_idle_columns(engine, instance, tree, &mut potentials, watch)?;
    }

    let signed = |side: &[L], negate: bool| -> Result<Values, Overflow> {
        instance.cost_unit.values(side.iter().map(|&x| if negate { -x } else { x }).collect())
    };
    let prices = [(0..rows, table.negate), (rows..root, !table.negate)]
        .map(|(side, negate)| signed(&potentials[side], negate).map_err(|x| x.about("a price")));
    let [shipped, unused, unmet, passed] = amounts
        .map(|amounts| instance.amount_unit.values(amounts).map_err(|x| x.about("an amount")));
    let [row_prices, column_prices] = prices;
    Ok(Answer {
        routes: shipments.iter().map(|&(_, slot, _)| table.route(slot)).collect(),
        amounts: [shipped?, unused?, unmet?, passed?],
        prices: [row_prices?, column_prices?],
        short,
        ranging: None,
    })
}

/// Takes the prohibitive cost out of the prices: raises the potentials of the nodes that are short,
/// all together, as far as they still prove the plan.
fn lift_short_nodes<L: ApproxWord, A: ApproxWord>(
    engine: &Engine<L, A>,
    instance: &Instance<'_, L, A>,
    is_short: &[bool],
    potentials: &mut [L],
    watch: &mut Watch<'_>,
) -> Result<(), Stopped> {
    let mut rise = instance.prohibitive;
    for arc in (0..engine.len()).filter(|&arc| engine.capacity(arc) > A::ZERO) {
        let (from, to) = engine.ends(instance, arc);
        // The dummy row's costs fall by the rise, so its cells behave as if the root rose too.
        let rises = |node| match engine.role(arc) {
            Role::Unmet(_) if node == instance.root => true,
            _ => is_short[node],
        };
        if rises(from) && !rises(to) {
            rise = rise.min(engine.reduced(arc));
        }
    }
    let has_others = is_short[instance.rows..instance.root].contains(&false);
    for row in (0..instance.rows).filter(|&row| has_others && is_short[row]) {
        for slot in instance.table.slots(row).filter(|&slot| !is_short[instance.head(slot)]) {
            if let Some(cost) = instance.cost(slot) {
                rise = rise.min(cost - potentials[row] + potentials[instance.head(slot)]);
            }
        }
        watch.tick(instance.table.width(row))?;
    }
    potentials.iter_mut().zip(is_short).filter(|(_, short)| **short).for_each(|(x, _)| *x += rise);
    Ok(())
}

/// A column without demand hangs by a prohibitive arc. Gives it the price of its first unit.
fn price_idle_columns<L: ApproxWord, A: ApproxWord>(
    engine: &Engine<L, A>,
    instance: &Instance<'_, L, A>,
    tree: &Tree<L, A>,
    potentials: &mut [L],
    watch: &mut Watch<'_>,
) -> Result<(), Stopped> {
    let (table, rows) = (instance.table, instance.rows);
    let is_idle = |limb: &&Limb<A>| {
        matches!(engine.role(limb.step.arc()), Role::Excess(_))
            && limb.node >= rows
            && engine.capacity(limb.node) > A::ZERO
            && instance.masses[limb.node] == A::ZERO
    };
    let idle: Vec<usize> = tree.limbs.iter().filter(is_idle).map(|limb| limb.node).collect();
    if idle.is_empty() {
        return Ok(());
    }
    let transposed = table.transpose();
    for node in idle {
        let needed = transposed.slots(node - rows).filter_map(|slot| {
            Some(potentials[transposed.column(slot)] - transposed.cost(slot, instance.cost_unit)?)
        });
        potentials[node] = needed.max().unwrap_or(L::ZERO);
        watch.tick(transposed.width(node - rows))?;
    }
    Ok(())
}
