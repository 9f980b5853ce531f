//! The three first plans of the textbooks. Ties go to the lowest row, then the lowest column.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::Watch;

use super::builder::BasisBuilder;
use crate::methods::simplex::Simplex;
use crate::methods::simplex::model::Instance;
use crate::methods::table::scan::{Scanner, ordered};
use crate::methods::table::{Slot, Table};

/// The cells that a line remembers from one scan.
const REMEMBERED: usize = 16;

/// The most cells of a table that somebody might follow by hand.
pub(crate) const TEXTBOOK_CELLS: usize = 10_000;

#[derive(Clone, Copy)]
pub(crate) enum Rule {
    NorthWestCorner,
    LeastCost,
    /// Reinfeld and Vogel's approximation method (1958).
    Vogel,
}

pub(crate) fn build(
    simplex: &mut Simplex,
    instance: &Instance<'_>,
    rule: Rule,
    watch: &mut Watch<'_>,
) -> Result<(), Stopped> {
    let closed = |&mass: &i64| if mass == 0 { f64::INFINITY } else { 0.0 };
    let mut tableau = Tableau {
        builder: BasisBuilder::new(simplex, instance),
        instance,
        transposed: instance.table.transpose(),
        scanner: Scanner::default(),
        offsets: instance.masses.iter().map(closed).collect(),
        lines: vec![Line::default(); instance.root],
        filled: HashSet::new(),
    };
    match rule {
        Rule::LeastCost => tableau.least_cost(watch)?,
        Rule::Vogel => tableau.vogel(watch)?,
        Rule::NorthWestCorner => tableau.north_west_corner(watch)?,
    }
    tableau.pad();
    tableau.builder.finish(std::iter::empty());
    Ok(())
}

/// What a row or column knows of its cheapest cells.
#[derive(Clone, Default)]
struct Line {
    /// Dearest first.
    cells: Vec<(f64, Slot)>,
    /// Whether no other cell is open.
    is_complete: bool,
    /// Its cells that were filled to their capacity.
    full: usize,
}

struct Tableau<'a> {
    builder: BasisBuilder<'a>,
    instance: &'a Instance<'a>,
    transposed: Table<'a>,
    scanner: Scanner,
    /// By node: 0 while it is open, then infinity.
    offsets: Vec<f64>,
    lines: Vec<Line>,
    filled: HashSet<Slot>,
}

impl Tableau<'_> {
    fn fill(&mut self, slot: Slot) {
        if self.filled.insert(slot) {
            self.builder.fill(slot);
        }
        for node in [slot.row as usize, self.instance.head(slot)] {
            if !self.builder.is_open(node) {
                self.offsets[node] = f64::INFINITY;
            }
            self.lines[node].full += usize::from(self.instance.capacity(slot).is_some());
        }
    }

    /// The two cheapest open cells of a line that is open.
    fn cheapest(
        &mut self,
        node: usize,
        watch: &mut Watch<'_>,
    ) -> Result<[Option<(f64, Slot)>; 2], Stopped> {
        let Self { instance, offsets, filled, scanner, transposed, .. } = self;
        let (line, rows) = (&mut self.lines[node], instance.rows);
        let is_open = |&(_, slot): &(f64, Slot)| {
            offsets[slot.row as usize] + offsets[instance.head(slot)] == 0.0
                && !(instance.has_limits() && filled.contains(&slot))
        };
        if !line.cells.iter().rev().take(2).all(is_open) {
            line.cells.retain(is_open);
        }
        if line.cells.len() < 2 && !line.is_complete {
            let (table, at, others) = match node.checked_sub(rows) {
                None => (instance.table, node, &offsets[rows..]),
                Some(column) => (&*transposed, column, &offsets[..rows]),
            };
            scanner.scan(table, at, instance.scale.factor, 0.0, others);
            let hits = scanner.cheapest(REMEMBERED + line.full, f64::MAX, 0);
            line.is_complete = hits.len() < REMEMBERED + line.full;
            let slot = |place| instance.table.slot(table.route(Slot::new(at, place as usize)));
            line.cells = hits.iter().map(|&(cost, at)| (cost, slot(at))).filter(is_open).collect();
            line.cells.sort_unstable_by_key(|&(cost, slot)| Reverse((ordered(cost), slot)));
            watch.tick(table.width(at))?;
        }
        let mut cheapest = line.cells.iter().rev().copied();
        Ok([cheapest.next(), cheapest.next()])
    }

    /// Takes each row in turn, and its open cells from the left, stepping over forbidden ones.
    fn north_west_corner(&mut self, watch: &mut Watch<'_>) -> Result<(), Stopped> {
        let (instance, mut corner) = (self.instance, 0);
        for row in 0..instance.rows {
            let mut slots: Vec<Slot> = instance.table.slots(row).collect();
            slots.sort_by_key(|&slot| instance.head(slot));
            watch.tick(slots.len())?;
            for slot in slots {
                let column = instance.head(slot);
                // After a tie, the cell below the last one enters the basis with nothing in it.
                if self.builder.is_open(column) || column == corner {
                    self.fill(slot);
                    corner = column;
                    if !self.builder.is_open(row) {
                        break;
                    }
                }
            }
        }
        Ok(())
    }

    fn least_cost(&mut self, watch: &mut Watch<'_>) -> Result<(), Stopped> {
        // A row's key is a cell that was its cheapest, so it never overstates the row.
        let unseen = |row| Reverse((i64::MIN, Slot::new(row, 0)));
        let mut rows: BinaryHeap<_> = (0..self.instance.rows).map(unseen).collect();
        while let Some(Reverse(key)) = rows.pop() {
            watch.tick(1)?;
            let row = key.1.row as usize;
            if !self.builder.is_open(row) {
                continue;
            }
            if let [Some((cost, slot)), _] = self.cheapest(row, watch)? {
                if key == (ordered(cost), slot) {
                    self.fill(slot);
                }
                rows.push(Reverse((ordered(cost), slot)));
            }
        }
        Ok(())
    }

    fn vogel(&mut self, watch: &mut Watch<'_>) -> Result<(), Stopped> {
        let mut open: Vec<usize> = (0..self.instance.root).collect();
        loop {
            open.retain(|&node| self.builder.is_open(node));
            let mut best = None;
            for &node in &open {
                let [Some((cost, slot)), second] = self.cheapest(node, watch)? else { continue };
                let regret = second.map_or(f64::INFINITY, |(second, _)| second - cost);
                best = best.max(Some((ordered(regret), Reverse((ordered(cost), slot)))));
            }
            watch.tick(open.len())?;
            let Some((_, Reverse((_, slot)))) = best else { return Ok(()) };
            self.fill(slot);
        }
    }

    /// Offers empty cells, so that a degenerate plan on a small table still becomes one tree.
    fn pad(&mut self) {
        let table = self.instance.table;
        if table.size() <= TEXTBOOK_CELLS {
            (0..table.rows).flat_map(|row| table.slots(row)).for_each(|slot| self.fill(slot));
        }
    }
}
