//! Shortest augmenting paths (Jonker and Volgenant, 1987) on a copy of a small table, with no lists
//! and no heap.
//!
//! Invariant: a matched row holds a column of least value to it, and a free column's price is 0. A
//! search costs a pass over the columns for each row that it reaches.

use std::hint::select_unpredictable;

use arcwise_graph_core::machinery::Word;

use super::{Candidate, Instance, NONE, PartialAssignment};

/// The most columns. A search's arrays are this long, and live on the stack.
pub(crate) const MOST_COLUMNS: usize = 56;

/// Matches all rows, or returns `false` if a cell is forbidden. `costs` is scratch space.
pub(crate) fn solve<W: Word>(
    state: &mut PartialAssignment<W>,
    instance: &Instance<'_, W>,
    costs: &mut Vec<W>,
) -> bool {
    let (table, columns) = (instance.table, instance.table.columns);
    if !table.copy_costs(instance.scale, costs) {
        return false;
    }
    let (mut prices, mut holders) = ([W::ZERO; MOST_COLUMNS], [NONE; MOST_COLUMNS]);
    let (prices, holders) = (&mut prices[..columns], &mut holders[..columns]);
    let (mut held, mut via) = ([NONE; MOST_COLUMNS], [NONE; MOST_COLUMNS]);
    let (mut distances, mut order) = ([W::ZERO; MOST_COLUMNS], [0; MOST_COLUMNS]);
    for source in 0..table.rows {
        // The columns whose distances are final come first in `order`.
        let (distances, order) = (&mut distances[..columns], &mut order[..columns]);
        distances.fill(W::MAX);
        order.iter_mut().enumerate().for_each(|(at, column)| *column = at);
        let (mut row, mut base, mut settled) = (source, W::ZERO, 0);
        let end = loop {
            let (cells, mut least, mut nearest) = (&costs[row * columns..][..columns], W::MAX, 0);
            for (at, &column) in order.iter().enumerate().skip(settled) {
                let (known, new) = (distances[column], base + cells[column] + prices[column]);
                via[column] = select_unpredictable(new < known, row as u32, via[column]);
                distances[column] = known.min(new);
                // Of two that are as near, a free column ends the search sooner.
                let key = (known.min(new) << 1) + W::from_i128((holders[column] != NONE).into());
                nearest = select_unpredictable(key < least, at, nearest);
                least = least.min(key);
            }
            let column = order[nearest];
            if holders[column] == NONE {
                break column;
            }
            order.swap(settled, nearest);
            (row, settled) = (holders[column] as usize, settled + 1);
            base = distances[column] - costs[row * columns + column] - prices[column];
        };
        order[..settled]
            .iter()
            .for_each(|&column| prices[column] += distances[end] - distances[column]);
        let mut vacant = end as u32;
        while vacant != NONE {
            holders[vacant as usize] = via[vacant as usize];
            vacant = std::mem::replace(&mut held[via[vacant as usize] as usize], vacant);
        }
    }
    let holds = |(row, &column): (usize, &u32)| {
        Some(Candidate { column, place: column, cost: costs[row * columns + column as usize] })
    };
    state.held.clear();
    state.held.extend(held[..table.rows].iter().enumerate().map(holds));
    state.prices.exact.clear();
    state.prices.exact.extend_from_slice(prices);
    true
}
