//! Float masses that are short of a balance only by rounding.
//!
//! Each such component of the table gets a hub, which must ship the shortage to its rows and
//! columns, each up to its allowance and at no cost. The simplex then chooses who is corrected.

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::balance::{Correction, corrections};
use arcwise_graph_core::machinery::basis::{Step, no_limit};
use arcwise_graph_core::machinery::{DisjointSets, Exact, Kind, Watch};

use super::model::Instance;
use super::{Role, Simplex, TreeArc};
use crate::methods::table::Slot;

/// The components whose shortage counts as rounding. A surplus needs no correction.
pub(super) fn shortages(
    simplex: &mut Simplex,
    instance: &Instance<'_>,
    watch: &mut Watch<'_>,
) -> Result<Vec<Correction>, Stopped> {
    let Instance { table, model, rows, root, scale, .. } = *instance;
    if model.masses.kind() == Kind::Int {
        return Ok(Vec::new());
    }
    // The shortlist usually joins everything, and the table need not be read.
    let (mut components, mut count) = (DisjointSets::new(root), root);
    for arc in root..simplex.len() {
        let ends = <[usize; 2]>::from(simplex.ends(instance, arc));
        if count > 1 && !ends.contains(&root) {
            count -= usize::from(components.join(ends.map(|node| node as u32)));
        }
    }
    let no_prices = vec![0.0; table.columns];
    for row in 0..rows {
        if count == 1 {
            break;
        }
        simplex.scanner.scan(table, row, scale.factor, 0.0, &no_prices);
        let slots =
            simplex.scanner.up_to(f64::MAX).iter().map(|hit| Slot::new(row, hit.1 as usize));
        for slot in slots.filter(|&slot| !model.is_closed(slot)) {
            count -= usize::from(components.join([slot.row, instance.head(slot) as u32]));
        }
        watch.tick(table.width(row))?;
    }
    let supply = |node| model.masses.wide::<f64>(node) * if node < rows { 1.0 } else { -1.0 };
    let mut found =
        corrections(&Vec::from_iter((0..root).map(supply)), model.rounding, &mut components);
    found.retain(|correction| correction.imbalance.sign().is_lt());
    Ok(found)
}

/// Adds a component's hub. The flows of `tree`, and all capacities, must then be set anew, at a
/// scale that holds the result: the unmet demand that has to find its way through new arcs.
pub(super) fn add_hub(
    simplex: &mut Simplex,
    instance: &Instance<'_>,
    tree: &mut Vec<TreeArc>,
    shortage: Correction,
) -> Exact {
    let Instance { rows, root, .. } = *instance;
    simplex.has_limits = true;
    simplex.capacities.resize(simplex.len(), no_limit());
    let hub = simplex.add_node(-shortage.imbalance, root, tree);
    let mut displaced = Exact::ZERO;
    for (node, allowance) in shortage.allowances {
        let Some(mass) = simplex.dummy_limits.get(node).cloned().flatten() else {
            simplex.add_correction([hub, node], allowance.into());
            continue;
        };
        // A transshipment point may keep or lack no more than its corrected mass. So there the
        // correction meets the dummy cell in a node of their own.
        let inlet = simplex.add_node(Exact::ZERO, root, tree);
        simplex.add_correction([hub, inlet], allowance.into());
        simplex.add_correction([inlet, node], mass.clone());
        if node < rows {
            simplex.add_correction([inlet, root], mass);
        } else {
            if simplex.is_full(node) {
                displaced += &mass;
            }
            simplex.dummy_limits[node] = Some(Exact::ZERO);
            simplex.push(Role::Unmet((node - rows) as u32, inlet as u32), root, inlet, 0, None);
        }
    }
    displaced
}

impl Simplex {
    fn add_node(&mut self, supply: Exact, root: usize, tree: &mut Vec<TreeArc>) -> usize {
        let node = self.node_count();
        self.names.push(node as u32);
        self.hubs.push(supply);
        let step = Step::forward(self.push(Role::Excess(node as u32), node, root, 0, None));
        tree.push(TreeArc { node, parent: root, step, flow: 0, room: no_limit() });
        node
    }

    fn add_correction(&mut self, ends: [usize; 2], capacity: Exact) {
        self.push(Role::Correction(self.corrections.len() as u32), ends[0], ends[1], 0, None);
        self.corrections.push((ends, capacity));
    }
}
