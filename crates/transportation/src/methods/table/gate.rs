//! Tables in which most pairs are priced out at one cost, the gate, as in tracking.
//!
//! If no cell costs more than the gate and none is forbidden, then a row can always have some free
//! column for at most that. So the cells at the gate may be left out, if a row may stay unmatched
//! at the same cost: what remains is a sparse problem, and the rows left over take any free
//! columns.

use arcwise_graph_core::machinery::{Exact, Kind, sample_position, scaled};

use super::{Slot, Table};

const SAMPLED_CELLS: usize = 32;
/// Floats this many powers of two below the largest cost fit 128 bits beside it, digits and all.
const RESOLVED_BITS: i32 = 48;

/// A table without its cells at the gate.
pub(crate) struct Gated<'a> {
    pub(crate) cost: Exact,
    pub(crate) table: Table<'a>,
    /// Also without the cells so near a gate of 0 that words would round them, if there may be any.
    pub(crate) coarse: Option<Table<'a>>,
}

impl<'a> Table<'a> {
    /// The sparse problem in this table, if much of a sample is at its highest cost.
    pub(crate) fn gated(&self) -> Option<Gated<'a>> {
        let gate = self.extent()[1].min(self.ceiling);
        let limit = scaled(1.0, if self.kind == Kind::Int { 53 } else { 900 });
        if self.list.is_some() || self.size() == 0 || self.largest() >= limit {
            return None;
        }
        let unresolved = scaled(self.largest(), -RESOLVED_BITS);
        let lowered =
            if self.kind == Kind::Float && gate < unresolved { -unresolved } else { gate };
        let mut priced_out = 0;
        for at in 0..SAMPLED_CELLS {
            let slot =
                Slot::new(at * self.rows / SAMPLED_CELLS, sample_position(at + 1, self.columns));
            let given = Some(self.given_float(slot)).filter(|given| given.is_finite())?;
            priced_out += usize::from(self.sign() * given >= lowered);
        }
        let below = |gate| Self { gate, list: None, ..*self };
        // Costs that words would round to a tie slow every other method, even if they are few.
        (priced_out >= SAMPLED_CELLS / if lowered < gate { 16 } else { 2 }).then(|| Gated {
            cost: gate.into(),
            table: below(gate),
            coarse: (lowered < gate).then(|| below(lowered)),
        })
    }

    /// Gives each unmatched row a free column, and tells whether none of these cells is forbidden.
    pub(crate) fn pair_leftovers(&self, matched: &mut [Option<Slot>]) -> bool {
        let mut is_free = vec![true; self.columns];
        matched.iter().flatten().for_each(|slot| is_free[slot.place as usize] = false);
        let leftovers = matched.iter_mut().enumerate().filter(|(_, slot)| slot.is_none());
        leftovers
            .zip((0..self.columns).filter(|&column| is_free[column]))
            .all(|((row, slot), column)| self.given(*slot.insert(Slot::new(row, column))).is_some())
    }
}
