//! Bottleneck assignment. It is solved on each row's best cells, and those lists grow until the
//! crowded set holds for the whole table.

use arcwise_graph_core::machinery::{Exact, Kind, Watch, scaled};
use arcwise_graph_core::transport::{
    Assignment, AssignmentError, BottleneckMatching, CrowdedSet, Route,
};
use arcwise_graph_core::{Number, SolveError, Stopped};

use super::{require_complete, routes_in_order, upright};
use crate::methods::assignment::threshold::{self, Edge, Outcome};
use crate::methods::table::scan::{Scanner, ordered, tie_start};
use crate::methods::table::{Slot, Table};
use crate::options::assignment::Options;

/// Enough that the lists of a table of independent costs nearly always hold the answer.
const FIRST_LENGTH: usize = 16;

/// Pairs the whole shorter side so that the dearest pair is as cheap as can be, or when maximizing
/// so that the lowest score is as high as can be.
///
/// ```
/// use arcwise_transportation::assignment::{Assignment, Costs, assign_bottleneck};
///
/// // The least total, 1 + 8, has a longer wait than 5 and 6.
/// let waits = Assignment::new(Costs::dense(2, 2, &[1, 5, 6, 8])?);
/// let fairest = assign_bottleneck(&waits)?;
/// assert_eq!(fairest.bottleneck(), Some(6));
/// assert!(fairest.pairing().pairs().eq([(0, 1), (1, 0)]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`assign`](crate::assignment::assign), or the problem's coverage is partial.
pub fn assign_bottleneck<C: Number>(
    problem: &Assignment<'_, C>,
) -> Result<BottleneckMatching<C>, AssignmentError> {
    assign_bottleneck_with(problem, &Options::default())
}

/// [`assign_bottleneck`] with limits. It has one method, whichever the options name.
///
/// # Errors
/// As there, or a limit stops the solve.
pub fn assign_bottleneck_with<C: Number>(
    problem: &Assignment<'_, C>,
    options: &Options,
) -> Result<BottleneckMatching<C>, AssignmentError> {
    require_complete(problem.coverage(), "a bottleneck")?;
    let mut watch = Watch::start(&options.limits, "reading the costs")?;
    let table = Table::new(problem.costs(), problem.sense(), &mut watch)?;
    let (routes, [rows, columns]) = solve(table, &mut watch)?;
    let crowded = CrowdedSet::new(problem, rows, columns)?;
    match routes {
        Some(routes) => Ok(BottleneckMatching::new(problem, &routes, crowded)?),
        None => Err(SolveError::Infeasible(crowded)),
    }
}

/// The routes if there is a matching, and the crowded rows and columns.
type Found = (Option<Vec<Route>>, [Vec<usize>; 2]);

fn solve(table: Table<'_>, watch: &mut Watch<'_>) -> Result<Found, Stopped> {
    let (table, is_transposed) = &upright(table);
    if table.rows == 0 {
        return Ok((Some(Vec::new()), Default::default()));
    }
    // Scans compare floats, which tell larger integers apart only in part.
    let is_rounded = table.kind == Kind::Int && table.largest() >= scaled(1.0, 53);
    let (mut length, mut limit) = (if is_rounded { table.size() } else { FIRST_LENGTH }, f64::MAX);
    let (mut lists, mut scanner) = (vec![Vec::new(); table.rows], Scanner::default());
    let mut add = |list: &mut Vec<Edge>, row, length, limit, offsets: &[f64]| {
        scanner.scan(table, row, table.sign(), 0.0, offsets);
        let hits = scanner.cheapest(length, limit, tie_start(row, table.width(row)));
        list.extend(hits.iter().map(|&(key, place)| {
            let column = table.column(Slot::new(row, place as usize)) as u32;
            Edge { key: ordered(key), place, column }
        }));
        hits.len()
    };
    watch.enter("searching for the threshold");
    loop {
        let mut offsets = vec![0.0; table.columns];
        for (row, list) in lists.iter_mut().enumerate() {
            add(list, row, length, limit, &offsets);
            watch.tick(table.width(row))?;
        }
        if is_rounded {
            rank_exactly(table, &mut lists);
        }
        for list in &mut lists {
            list.sort_unstable();
            list.dedup();
        }
        let Outcome { matched, mut crowded } = threshold::solve(&lists, table.columns, watch)?;
        let slot = |(row, edge): (usize, Edge)| Slot::new(row, edge.place as usize);
        let slots = matched.map(|edges| Vec::from_iter(edges.into_iter().enumerate().map(slot)));
        let costs = slots.iter().flatten().filter_map(|&slot| table.approximate(slot));
        limit = costs.reduce(f64::max).map_or(f64::MAX, f64::next_down);
        crowded[1].iter().for_each(|&column| offsets[column] = f64::INFINITY);
        let mut ways_out = 0;
        for &row in crowded[0].iter().filter(|_| !is_rounded) {
            ways_out += add(&mut lists[row], row, length, limit, &offsets);
            watch.tick(table.width(row))?;
        }
        if ways_out == 0 {
            crowded.rotate_left(usize::from(*is_transposed));
            return Ok((slots.map(|slots| routes_in_order(table, *is_transposed, slots)), crowded));
        }
        length = length.saturating_mul(4).min(table.size());
    }
}

/// Replaces each key by the rank of its cost.
fn rank_exactly(table: &Table<'_>, lists: &mut [Vec<Edge>]) {
    let mut edges: Vec<(Option<Exact>, &mut i64)> = Vec::new();
    for (row, list) in lists.iter_mut().enumerate() {
        let cost = |place: u32| table.exact_cost(Slot::new(row, place as usize));
        edges.extend(list.iter_mut().map(|edge| (cost(edge.place), &mut edge.key)));
    }
    edges.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    for (rank, ties) in (0..).zip(edges.chunk_by_mut(|a, b| a.0 == b.0)) {
        ties.iter_mut().for_each(|(_, key)| **key = rank);
    }
}
