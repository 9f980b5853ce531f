//! A basis without its numbers, from which a changed problem starts.

use super::builder::BasisBuilder;
use crate::methods::simplex::dense::Tree;
use crate::methods::simplex::model::Instance;
use crate::methods::simplex::{Simplex, TreeArc};
use crate::methods::table::{Slot, Table};

/// The routes outside the basis that are kept, for each row and column.
const SPARE_ROUTES: usize = 3;

#[derive(Clone, Debug)]
pub(crate) struct WarmStart {
    shape: (usize, usize),
    /// The full routes, then those of the tree from the leaves up. Filling them in this order gives
    /// the same plan if the amounts are the same, and a nearby plan if they are not.
    filled: Vec<Slot>,
    /// The rows that hung from the root.
    anchors: Vec<usize>,
    spare: Vec<Slot>,
}

impl WarmStart {
    pub(crate) fn of(simplex: &Simplex, instance: &Instance<'_>, tree: &[TreeArc]) -> Self {
        let route = |arc| simplex.route(arc);
        let upward = tree.iter().rev().map(|link| link.step.arc());
        let mut spare = simplex.idle_arcs(tree, SPARE_ROUTES * instance.root);
        spare.truncate(SPARE_ROUTES * instance.root);
        spare.sort_unstable();
        Self {
            shape: (instance.rows, instance.table.columns),
            filled: simplex.full_arcs().chain(upward.clone()).filter_map(route).collect(),
            anchors: upward.filter(|&arc| arc < instance.rows).collect(),
            spare: spare.into_iter().filter_map(route).collect(),
        }
    }

    /// The dense method's last basis, if it has one.
    pub(crate) fn of_dense(tree: &Tree) -> Option<Self> {
        let cells = tree.downwards().map(|(node, parent)| tree.cell(node, parent));
        let cells = Vec::from_iter(cells.map(|(row, column)| Slot::new(row, column)));
        let (anchors, filled): (Vec<Slot>, _) =
            cells.into_iter().rev().partition(|slot| slot.place as usize == tree.root());
        let anchors = Vec::from_iter(anchors.iter().map(|slot| slot.row as usize));
        let shape = (tree.rows().len(), tree.root());
        (!anchors.is_empty()).then_some(Self { shape, filled, anchors, spare: Vec::new() })
    }

    pub(crate) fn fits(&self, table: &Table<'_>) -> bool {
        let exists = |slot: &Slot| (slot.place as usize) < table.width(slot.row as usize);
        self.shape == (table.rows, table.columns)
            && self.filled.iter().chain(&self.spare).all(exists)
    }

    pub(crate) fn build(&self, simplex: &mut Simplex, instance: &Instance<'_>) {
        let mut builder = BasisBuilder::new(simplex, instance);
        self.filled.iter().for_each(|&slot| builder.fill(slot));
        for &slot in &self.spare {
            builder.admit(slot);
        }
        builder.finish(self.anchors.iter().copied());
        simplex.is_near_optimum = true;
    }
}
