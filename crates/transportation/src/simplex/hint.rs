//! A basis without its numbers, from which a changed problem or a wider lane starts.

use super::engine::{Engine, Tree};
use super::model::Instance;
use super::opening::Opening;
use crate::table::{Slot, Table};
use crate::unit::ApproxWord;

/// The routes outside the basis that are kept, for each row and column.
const SPARE_ROUTES: usize = 3;

#[derive(Clone, Debug)]
pub(super) struct Hint {
    shape: (usize, usize),
    /// The full routes, then those of the tree from the leaves up. Filling them in this order gives
    /// the same plan if the amounts are the same, and a nearby plan if they are not.
    filled: Vec<Slot>,
    /// The rows that hung from the root.
    anchors: Vec<usize>,
    spare: Vec<Slot>,
}

impl Hint {
    pub(super) fn of<L: ApproxWord, A: ApproxWord>(
        engine: &Engine<L, A>,
        instance: &Instance<'_, L, A>,
        tree: &Tree<L, A>,
    ) -> Self {
        let route = |arc| engine.route(arc);
        let upward = tree.limbs.iter().rev().map(|limb| limb.step.arc());
        let mut spare = engine.idle_routes(tree, SPARE_ROUTES * instance.root);
        spare.truncate(SPARE_ROUTES * instance.root);
        spare.sort_unstable();
        Self {
            shape: (instance.rows, instance.table.columns),
            filled: engine.full_arcs().chain(upward.clone()).filter_map(route).collect(),
            anchors: upward.filter(|&arc| arc < instance.rows).collect(),
            spare: spare.into_iter().filter_map(route).collect(),
        }
    }

    pub(super) fn fits(&self, table: &Table<'_>) -> bool {
        let exists = |slot: &Slot| (slot.place as usize) < table.width(slot.row as usize);
        self.shape == (table.rows, table.columns)
            && self.filled.iter().chain(&self.spare).all(exists)
    }

    pub(super) fn open<L: ApproxWord, A: ApproxWord>(
        &self,
        engine: &mut Engine<L, A>,
        instance: &Instance<'_, L, A>,
    ) {
        let mut opening = Opening::new(engine, instance);
        self.filled.iter().for_each(|&slot| opening.fill(slot));
        for &slot in &self.spare {
            opening.admit(slot);
        }
        opening.finish(self.anchors.iter().copied());
        engine.is_near_optimum = true;
    }
}
