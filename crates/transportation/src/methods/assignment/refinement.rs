//! From the optimum of rounded costs to that of the true ones: the Hungarian method (Kuhn, 1955) in
//! exact numbers, behind a floating-point filter (Shewchuk, 1997).
//!
//! The rounded solve's prices are kept. A row whose column is not exactly its best is released, and
//! matched again by a shortest path. Such a search is as short as the rounding error, so it sees
//! few cells, and one vector scan for each row that it reaches tells which. A column that ends up
//! free with a price starts the same search from the other side.
//!
//! Where costs span many exponents, a row with small ones would search behind every column whose
//! price is 0, only to find it held for far more. So part of each matched row's margin is moved to
//! its column's price first, as in Jonker and Volgenant's reduction transfer.
//!
//! Invariant: a cell's cost plus the duals of its row and its column is never negative, and is 0 if
//! it is matched. No dual is below its side's floor. The matching is optimal once every unmatched
//! row and column is on its floor.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::{Exact, Watch};

use crate::methods::table::scan::{Scanner, ordered, tie_start};
use crate::methods::table::{Scale, Slot, Table};

/// The cells that a search first takes from a row. It takes four times as many if it needs more.
const FIRST_CELLS: usize = 6;
/// The times that a released row may go back into the queue, which bounds its scans.
const MOST_TURNS: u32 = 32;

/// The rows, or the columns.
struct Side<'a> {
    /// With this side as its rows.
    table: &'a Table<'a>,
    duals: Vec<Exact>,
    /// A float under each dual, as scans see it.
    floats: Vec<f64>,
    /// The dual of a member that stays unmatched; `None` if none may.
    floor: Option<Exact>,
    /// Each member's cell in `table`.
    matched: Vec<Option<Slot>>,
}

impl Side<'_> {
    fn set_dual(&mut self, member: usize, dual: Exact, scale: Scale) {
        let float = scale.approximate(&dual);
        (self.duals[member], self.floats[member]) = (dual, float - scale.error(float.abs()));
    }
}

/// Makes `matched` optimal, and gives the prices of the rows and the columns. The column `prices`
/// to start from are not negative. A row may stay unmatched at `unmatched_cost`, and without that,
/// all rows can be matched.
pub(crate) fn refine(
    table: &Table<'_>,
    scale: Scale,
    matched: &mut Vec<Option<Slot>>,
    prices: &mut dyn Iterator<Item = Exact>,
    unmatched_cost: Option<Exact>,
    watch: &mut Watch<'_>,
) -> Result<[Vec<Exact>; 2], Stopped> {
    watch.begin_round();
    let transposed = table.transpose();
    let [mut rows, mut columns] = [table, &transposed].map(|table| Side {
        table,
        duals: vec![Exact::ZERO; table.rows],
        floats: vec![0.0; table.rows],
        floor: Some(Exact::ZERO),
        matched: vec![None; table.rows],
    });
    rows.floor = unmatched_cost.map(|cost| -cost);
    prices.enumerate().for_each(|(column, price)| columns.set_dual(column, price, scale));
    let mut search = Search::new(scale, table.columns);
    for &slot in matched.iter().flatten() {
        search.keep_if_best(&mut rows, &mut columns, slot);
        watch.tick(table.width(slot.row as usize))?;
    }
    // A row that ties with another column has a margin only once that column's price has risen.
    let mut waiting = vec![Vec::new(); table.columns];
    let mut ready: Vec<Slot> = rows.matched.iter().flatten().copied().collect();
    while let Some(slot) = ready.pop() {
        match search.transfer_margin(&mut rows, &mut columns, slot) {
            Ok(()) => ready.append(&mut waiting[table.column(slot)]),
            Err(tie) => tie.into_iter().for_each(|column| waiting[column].push(slot)),
        }
        watch.tick(table.width(slot.row as usize))?;
    }
    // The row that gains most goes first, and so is seldom displaced. Prices only rise here, so a
    // key in the queue never overstates its row.
    let released = (0..table.rows).filter(|&row| rows.matched[row].is_none());
    let mut queue: BinaryHeap<_> = released.map(|row| Reverse((i64::MIN, row, 0))).collect();
    while let Some(Reverse((_, row, turns))) = queue.pop() {
        search.scanner.scan(table, row, scale.factor, 0.0, &columns.floats);
        let key = ordered(search.scanner.least());
        if turns < MOST_TURNS && queue.peek().is_some_and(|next| next.0.0 < key) {
            queue.push(Reverse((key, row, turns + 1)));
        } else if let Some(slot) = search.augment(&mut rows, &mut columns, row, watch)? {
            _ = search.transfer_margin(&mut rows, &mut columns, slot);
        }
        watch.tick(table.width(row))?;
    }
    for column in 0..table.columns {
        if columns.matched[column].is_none() && !columns.duals[column].is_zero() {
            search.augment(&mut columns, &mut rows, column, watch)?;
        }
    }
    *matched = rows.matched;
    Ok([rows.duals, columns.duals].map(|duals| duals.into_iter().map(|dual| -dual).collect()))
}

fn pair(own: &mut Side<'_>, other: &mut Side<'_>, slot: Slot) {
    own.matched[slot.row as usize] = Some(slot);
    other.matched[own.table.column(slot)] = Some(other.table.slot(own.table.route(slot)));
}

/// What a search does on reaching a distance.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    /// Goes on to the partner of this member of the other side.
    Reach(u32),
    /// Takes this many cells of the member that was visited at this turn.
    Scan(u32, usize),
}

/// Where an augmenting path ends.
enum End {
    /// At this unmatched member of the other side.
    Free(usize),
    /// This member gives up its partner and stays unmatched.
    Unmatched(usize),
}

/// Dijkstra's method from a member of one's `own` side, which may be either.
struct Search {
    scale: Scale,
    scanner: Scanner,
    /// For each member of the other side: its distance, and the cell that it was reached by.
    labels: Vec<Option<(Exact, Slot)>>,
    reached: Vec<usize>,
    /// The members that were visited, each with its distance plus its dual.
    visited: Vec<(usize, Exact)>,
    /// By distance, whose float comes first since it decides most comparisons.
    events: BinaryHeap<Reverse<(i64, Exact, Event)>>,
    /// The shortest path so far.
    best: Option<(Exact, End)>,
}

impl Search {
    fn new(scale: Scale, longer_side: usize) -> Self {
        let (scanner, labels, events) =
            (Scanner::default(), vec![None; longer_side], BinaryHeap::new());
        Self {
            scale,
            scanner,
            labels,
            reached: Vec::new(),
            visited: Vec::new(),
            events,
            best: None,
        }
    }

    /// The greatest key of a cell whose cost plus the other side's dual may be below `value`.
    fn limit_below(&self, value: &Exact) -> f64 {
        let float = self.scale.approximate(value);
        (float + self.scale.error(float.abs())).next_down()
    }

    fn keep_if_best(&mut self, rows: &mut Side<'_>, columns: &mut Side<'_>, slot: Slot) {
        let (table, row) = (rows.table, slot.row as usize);
        let value = |slot| Some(table.exact_cost(slot)? + &columns.duals[table.column(slot)]);
        let Some(own) = value(slot) else { return };
        let limit = self.limit_below(&own);
        self.scanner.scan(table, row, self.scale.factor, 0.0, &columns.floats);
        let others = self.scanner.up_to(limit).iter().filter(|hit| hit.1 != slot.place);
        let is_best =
            others.filter_map(|hit| value(Slot::new(row, hit.1 as usize))).all(|x| x >= own);
        let dual = -own;
        if is_best && rows.floor.as_ref().is_none_or(|floor| dual >= *floor) {
            rows.set_dual(row, dual, self.scale);
            pair(rows, columns, slot);
        }
    }

    /// Raises the price of a matched cell's column by most of what its row would lose without it.
    /// Fails if that is too little for floats to tell, with the column that the row likes as well.
    fn transfer_margin(
        &mut self,
        rows: &mut Side<'_>,
        columns: &mut Side<'_>,
        slot: Slot,
    ) -> Result<(), Option<usize>> {
        let (table, scale, row) = (rows.table, self.scale, slot.row as usize);
        self.scanner.scan(table, row, scale.factor, 0.0, &columns.floats);
        let unmatched = rows.floor.as_ref().map_or(f64::MAX, |floor| -scale.approximate(floor));
        let others =
            self.scanner.cheapest(2, unmatched, 0).iter().filter(|hit| hit.1 != slot.place);
        let second = others.min_by_key(|hit| ordered(hit.0));
        let key = second.map_or(unmatched, |hit| hit.0);
        let margin = key + rows.floats[row] - scale.error(key.abs() + rows.floats[row].abs());
        if key == f64::MAX || margin <= 0.0 {
            return Err(second.map(|hit| table.column(Slot::new(row, hit.1 as usize))));
        }
        let (rise, column) = (scale.short_below(0.75 * margin), table.column(slot));
        rows.set_dual(row, rows.duals[row].clone() - &rise, scale);
        columns.set_dual(column, rise + &columns.duals[column], scale);
        Ok(())
    }

    fn improves(&self, distance: &Exact) -> bool {
        self.best.as_ref().is_none_or(|(length, _)| distance < length)
    }

    fn plan(&mut self, distance: Exact, event: Event) {
        self.events.push(Reverse((ordered(self.scale.approximate(&distance)), distance, event)));
    }

    fn visit(&mut self, own: &Side<'_>, other: &Side<'_>, member: usize, distance: Exact) {
        let base = distance + &own.duals[member];
        if let Some(length) =
            own.floor.as_ref().map(|floor| base.clone() - floor).filter(|x| self.improves(x))
        {
            self.best = Some((length, End::Unmatched(member)));
        }
        self.visited.push((member, base));
        self.relax(own, other, self.visited.len() - 1, FIRST_CELLS);
    }

    /// Relaxes the `count` best cells of the member visited at `turn`, and plans to come back for
    /// more.
    fn relax(&mut self, own: &Side<'_>, other: &Side<'_>, turn: usize, count: usize) {
        let (table, (member, base)) = (own.table, self.visited[turn].clone());
        // Taking the base off exactly lets floats tell apart costs that are far smaller than it.
        let limit_of = |search: &Self| {
            search
                .best
                .as_ref()
                .map_or(f64::MAX, |(length, _)| search.limit_below(&(length.clone() - &base)))
        };
        let mut limit = limit_of(self);
        let mut scanner = std::mem::take(&mut self.scanner);
        scanner.scan(table, member, self.scale.factor, 0.0, &other.floats);
        let hits = scanner.cheapest(count, limit, tie_start(member, table.width(member)));
        hits.sort_unstable_by_key(|hit| ordered(hit.0));
        for &(key, place) in hits.iter() {
            let slot = Slot::new(member, place as usize);
            let is_open = key <= limit && own.matched[member] != Some(slot);
            let Some(cost) = is_open.then(|| table.exact_cost(slot)).flatten() else { continue };
            let partner = table.column(slot);
            let distance = cost + &other.duals[partner] + &base;
            let label = &self.labels[partner];
            if label.as_ref().is_some_and(|label| distance >= label.0) || !self.improves(&distance)
            {
                continue;
            }
            if self.labels[partner].replace((distance.clone(), slot)).is_none() {
                self.reached.push(partner);
            }
            if other.matched[partner].is_some() {
                self.plan(distance, Event::Reach(partner as u32));
            } else {
                self.best = Some((distance, End::Free(partner)));
                limit = limit_of(self);
            }
        }
        if let Some(&(key, _)) = hits.get(count - 1).filter(|hit| hit.0 <= limit) {
            let rest = self.scale.exact(key - self.scale.error(key.abs())) + &base;
            self.plan(rest, Event::Scan(turn as u32, 4 * count));
        }
        self.scanner = scanner;
    }

    /// Matches `source` by a shortest path, or brings it or another of its side to the floor.
    /// Returns the last cell of the path.
    fn augment(
        &mut self,
        own: &mut Side<'_>,
        other: &mut Side<'_>,
        source: usize,
        watch: &mut Watch<'_>,
    ) -> Result<Option<Slot>, Stopped> {
        self.reached.drain(..).for_each(|partner| self.labels[partner] = None);
        self.visited.clear();
        self.events.clear();
        self.visit(own, other, source, Exact::ZERO);
        while let Some(Reverse((_, distance, event))) =
            self.events.pop().filter(|next| self.improves(&next.0.1))
        {
            match event {
                Event::Scan(turn, count) => self.relax(own, other, turn as usize, count),
                Event::Reach(partner) => {
                    let label = self.labels[partner as usize].as_ref();
                    if let Some(slot) = other.matched[partner as usize]
                        .filter(|_| label.is_some_and(|x| x.0 == distance))
                    {
                        self.visit(own, other, other.table.column(slot), distance);
                    }
                }
            }
            watch.tick(other.duals.len())?;
        }
        // Only a cost function that changes its mind leaves no path.
        let Some((length, end)) = self.best.take() else { return Ok(None) };
        for (member, base) in self.visited.drain(..) {
            own.set_dual(member, base - &length, self.scale);
        }
        for &partner in &self.reached {
            if let Some((distance, _)) =
                self.labels[partner].as_ref().filter(|label| label.0 < length)
            {
                other.set_dual(
                    partner,
                    length.clone() - distance + &other.duals[partner],
                    self.scale,
                );
            }
        }
        let mut vacant = match end {
            End::Free(partner) => Some(partner),
            End::Unmatched(member) => own.matched[member].take().map(|slot| own.table.column(slot)),
        };
        let last = vacant.and_then(|partner| self.labels[partner].as_ref()).map(|label| label.1);
        while let Some(&(_, slot)) = vacant.and_then(|partner| self.labels[partner].as_ref()) {
            vacant = own.matched[slot.row as usize].map(|slot| own.table.column(slot));
            pair(own, other, slot);
        }
        watch.tick(other.duals.len()).map(|()| last)
    }
}
