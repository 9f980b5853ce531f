//! The k best assignments. They are sought among each row's cells of least reduced cost, and those
//! lists grow until no other cell could be in a better one.

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::{
    Addend, Exact, FixedPoint, Kind, Values, Watch, bits_for, in_narrowest, scaled,
};
use arcwise_graph_core::transport::{AssignmentError, Route};

use super::{routes_in_order, upright};
use crate::methods::assignment::murty::{self, Core};
use crate::methods::table::scan::{MARGIN, Scanner, tie_start};
use crate::methods::table::{Slot, Table};

const FIRST_LENGTH: usize = 8;

/// A table with no more rows than columns, its best matching, and the prices of its two sides.
pub(crate) struct Priced<'a> {
    table: Table<'a>,
    is_transposed: bool,
    best: Vec<Slot>,
    prices: [Vec<Exact>; 2],
}

/// Each row's cells of least reduced cost.
#[derive(Default)]
struct Lists {
    first: Vec<usize>,
    slots: Vec<Slot>,
    reduced_costs: Vec<Exact>,
    /// No other cell has a lower reduced cost. `None` if there is no other.
    bound: Option<Exact>,
}

impl<'a> Priced<'a> {
    pub(crate) fn new(
        table: Table<'a>,
        best: &mut dyn Iterator<Item = Route>,
        prices: [&Values; 2],
    ) -> Self {
        let (table, is_transposed) = upright(table);
        let mut best: Vec<_> = best.map(|route| table.slot(route)).collect();
        best.sort_unstable();
        let mut prices = prices
            .map(|side| (0..side.len()).map(|at| table.signed(Exact::at(side, at))).collect());
        prices.rotate_left(usize::from(is_transposed));
        Self { table, is_transposed, best, prices }
    }

    pub(crate) fn routes(&self, slots: &[Slot], cells: &[u32]) -> Vec<Route> {
        let slots = cells.iter().map(|&cell| slots[cell as usize]).collect();
        routes_in_order(&self.table, self.is_transposed, slots)
    }

    /// Some slots, and each answer as positions among them.
    pub(crate) fn rank(
        &self,
        count: usize,
        watch: &mut Watch<'_>,
    ) -> Result<(Vec<Slot>, Vec<Vec<u32>>), AssignmentError> {
        watch.enter("ranking");
        let Table { rows, columns, kind, .. } = self.table;
        let highest = self.prices[1].iter().max().cloned().unwrap_or_default();
        // In a square table no column is ever free.
        let vacancy = |price| if rows < columns { highest.clone() - price } else { Exact::ZERO };
        let vacancies: Vec<_> = self.prices[1].iter().map(vacancy).collect();
        let mut length = FIRST_LENGTH;
        loop {
            let lists = self.lists(length, watch)?;
            let numbers = lists.reduced_costs.iter().chain(&vacancies);
            let format = numbers.fold(FixedPoint::empty(kind), |all, x| all.join(x.format(kind)));
            // A matching adds up a cell and a column for each row, and a potential no more.
            let bits = format.bits() + bits_for(rows) + 4;
            let answers = in_narrowest!(
                bits,
                rank_in(&self.table, &lists, &vacancies, format, count, watch)
            )?;
            if answers.len() == count || lists.bound.is_none() {
                return Ok((lists.slots, answers));
            }
            length = length.saturating_mul(4);
        }
    }

    /// Each list starts with the row's cell in the best matching.
    fn lists(&self, length: usize, watch: &mut Watch<'_>) -> Result<Lists, Stopped> {
        let (table, mut scanner) = (&self.table, Scanner::default());
        let offsets: Vec<_> = self.prices[1].iter().map(|price| -price.nearest()).collect();
        let sizes = self.prices.iter().flatten().map(|price| price.nearest().abs());
        let size = sizes.fold(0.0, f64::max);
        let can_scan = size.max(table.largest()) < scaled(1.0, 1000);
        let (mut others, mut bound) = (Vec::new(), f64::INFINITY);
        for row in 0..table.rows {
            let width = table.width(row);
            if width > length && can_scan {
                scanner.scan(table, row, table.sign(), self.prices[0][row].nearest(), &offsets);
                let hits = scanner.cheapest(length, f64::MAX, tie_start(row, width));
                others.extend(hits.iter().map(|hit| Slot::new(row, hit.1 as usize)));
                if hits.len() == length {
                    let key = hits.iter().fold(0.0, |key: f64, hit| key.max(hit.0));
                    bound = bound.min((key - MARGIN * (key + 4.0 * size)).max(0.0));
                }
            } else {
                others.extend(table.slots(row));
            }
            watch.tick(width)?;
        }
        let bound = if table.kind == Kind::Int { bound.ceil() } else { bound };
        let mut lists =
            Lists { bound: bound.is_finite().then(|| bound.into()), ..Lists::default() };
        let mut others = others.into_iter().peekable();
        for &best in &self.best {
            lists.first.push(lists.slots.len());
            let others = std::iter::from_fn(|| others.next_if(|slot| slot.row == best.row));
            for slot in [best].into_iter().chain(others.filter(|&slot| slot != best)) {
                let Some(cost) = table.exact_cost(slot) else { continue };
                let reduced =
                    cost - &self.prices[0][slot.row as usize] - &self.prices[1][table.column(slot)];
                if lists.bound.as_ref().is_none_or(|bound| reduced <= *bound) {
                    lists.slots.push(slot);
                    lists.reduced_costs.push(reduced);
                }
                watch.tick(1)?;
            }
        }
        lists.first.push(lists.slots.len());
        Ok(lists)
    }
}

fn rank_in<Q: Addend>(
    table: &Table<'_>,
    lists: &Lists,
    vacancies: &[Exact],
    format: FixedPoint,
    count: usize,
    watch: &mut Watch<'_>,
) -> Result<Vec<Vec<u32>>, AssignmentError> {
    let words =
        |numbers: &[Exact]| numbers.iter().map(|x| Q::of_exact(x.clone(), format)).collect();
    let above_all = Exact::new(1, format.top() + bits_for(table.rows) as i32 + 1);
    let core = Core {
        first: &lists.first,
        columns: &Vec::from_iter(lists.slots.iter().map(|&x| table.column(x) as u32)),
        best: &Vec::from_iter(lists.first[..table.rows].iter().map(|&at| at as u32)),
        reduced_costs: words(&lists.reduced_costs),
        vacancies: words(vacancies),
        ceiling: lists.bound.as_ref().map(|x| Q::of_exact(x.min(&above_all).clone(), format)),
    };
    murty::rank(&core, count, watch)
}
