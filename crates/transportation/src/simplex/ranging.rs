//! The cost ranges of an optimal basis.
//!
//! A basic route's cost can move until some arc across its cut has a reduced cost of 0. Arcs are
//! taken in order of reduced cost, and each marks the tree arcs on its loop that are still unmarked,
//! which a union-find skips to. Sorting one batch at a time bounds the memory.

use std::collections::BTreeMap;

use arcwise_graph_core::machinery::Watch;
use arcwise_graph_core::transport::{Shortage, TransportError};

use super::engine::{Engine, Role, Tree};
use super::model::Instance;
use crate::ranges::Ranging;
use crate::table::Slot;
use crate::unit::ApproxWord;

/// The bytes of arcs in one batch, unless the tree is larger.
const BATCH_BYTES: usize = 1 << 20;

/// Nodes are named by their place in preorder, and the root comes after all others.
struct Cuts<'a, L, A> {
    tree: &'a Tree<L, A>,
    places: Vec<u32>,
    /// The least reduced cost of a step out of each subtree, and of a step into it.
    least: [Vec<Option<L>>; 2],
    /// Reduced costs, with the places where their steps start and end.
    batch: Vec<(L, [u32; 2])>,
}

impl<L: ApproxWord, A: ApproxWord> Cuts<'_, L, A> {
    fn add(&mut self, reduced: L, from: usize, to: usize) {
        self.batch.push((reduced, [self.places[from], self.places[to]]));
        if self.batch.len() >= self.places.len().max(BATCH_BYTES / size_of::<(L, u64)>()) {
            self.flush();
        }
    }

    fn flush(&mut self) {
        self.batch.sort_unstable_by_key(|&(reduced, _)| reduced);
        let limbs = &self.tree.limbs;
        for (side, least) in self.least.iter_mut().enumerate() {
            let mut unmarked: Vec<usize> = (0..=limbs.len()).collect();
            for &(reduced, ends) in &self.batch {
                let (mut at, other) = (ends[side] as usize, ends[1 - side] as usize);
                loop {
                    while unmarked[at] != at {
                        unmarked[at] = unmarked[unmarked[at]];
                        at = unmarked[at];
                    }
                    if limbs.get(at).is_none_or(|limb| (at..at + limb.size).contains(&other)) {
                        break;
                    }
                    least[at] = Some(least[at].map_or(reduced, |least| least.min(reduced)));
                    unmarked[at] = self.places[limbs[at].parent] as usize;
                }
            }
        }
        self.batch.clear();
    }
}

pub(super) fn find<L: ApproxWord, A: ApproxWord>(
    engine: &Engine<L, A>,
    instance: &Instance<'_, L, A>,
    tree: &Tree<L, A>,
    watch: &mut Watch<'_>,
) -> Result<Ranging, TransportError> {
    let (table, root, potentials) = (instance.table, instance.root, &tree.potentials);
    let mut places = vec![root as u32; root + 1];
    (0..).zip(&tree.limbs).for_each(|(place, limb)| places[limb.node] = place);
    let least = [vec![None; root], vec![None; root]];
    let mut cuts = Cuts { tree, places, least, batch: Vec::new() };

    // No change of one cost makes up for a reduced cost of the prohibitive size.
    let out_of_reach = instance.prohibitive >> 1;
    let route = |arc| engine.route(arc);
    let mut is_basic = vec![false; engine.len()];
    tree.limbs.iter().for_each(|limb| is_basic[limb.step.arc()] = true);
    let all_must_ship = instance.surplus() + engine.unmet(instance, tree) == A::ZERO
        && instance.model.shortage != Shortage::Priced;
    for arc in (0..engine.len()).filter(|&arc| !is_basic[arc] && engine.capacity(arc) > A::ZERO) {
        let can_move = match engine.role(arc) {
            Role::Route(_) => engine.is_full(arc),
            Role::Unused(_) => !all_must_ship,
            Role::Unmet(_) | Role::Through(_) => true,
            Role::Excess(_) => false,
        };
        if can_move && engine.reduced(arc) < out_of_reach {
            let (from, to) = engine.ends(instance, arc);
            cuts.add(engine.reduced(arc), from, to);
        }
    }
    let mut taken: Vec<Slot> = engine.flows(tree).filter_map(|(arc, _)| route(arc)).collect();
    taken.sort_unstable();
    let mut taken = taken.into_iter().peekable();
    for row in 0..instance.rows {
        for slot in table.slots(row).filter(|slot| taken.next_if_eq(slot).is_none()) {
            let column = instance.head(slot);
            let reduced =
                instance.cost(slot).map(|cost| cost - potentials[row] + potentials[column]);
            if let Some(reduced) = reduced.filter(|&reduced| reduced < out_of_reach) {
                cuts.add(reduced, row, column);
            }
        }
        watch.tick(table.width(row))?;
    }
    cuts.flush();

    let signed = |lane: L| if table.negate { -lane } else { lane };
    let mut used = BTreeMap::new();
    let mut record = |arc: usize, fall: Option<L>, rise: Option<L>| {
        let Some((slot, cost)) = route(arc).and_then(|at| Some((at, instance.cost(at)?))) else {
            return;
        };
        let ends = [fall.map(|fall| cost - fall), rise.map(|rise| cost + rise)];
        let [low, high] = ends.map(|end| instance.cost_unit.scalar(signed(end?)).ok());
        used.insert(table.route(slot), if table.negate { [high, low] } else { [low, high] });
    };
    for (at, limb) in tree.limbs.iter().enumerate() {
        let (outward, inward) = (cuts.least[0][at], cuts.least[1][at]);
        let (fall, rise) =
            if limb.step.is_forward() { (inward, outward) } else { (outward, inward) };
        record(limb.step.arc(), fall, rise);
    }
    for arc in engine.full_arcs() {
        record(arc, None, Some(engine.reduced(arc)).filter(|&reduced| reduced < out_of_reach));
    }

    let (tiers, prices) = (0..root)
        .map(|node| {
            let price = if node < instance.rows { potentials[node] } else { -potentials[node] };
            let tier = i8::from(price > out_of_reach) - i8::from(price < -out_of_reach);
            (tier, signed(price - instance.prohibitive * L::from_i128(tier.into())))
        })
        .unzip();
    let prices = instance.cost_unit.values(prices).map_err(|past| past.about("a price"))?;
    Ok(Ranging { used, prices, tiers })
}
