//! Assignment in which no pair is required, as a plain one in which a row may have the limit in
//! place of a partner.

use arcwise_graph_core::machinery::{Exact, Watch, finite};
use arcwise_graph_core::transport::{
    Assignment, AssignmentOutcome, Costs, Form, Matching, Route, Sense,
};
use arcwise_graph_core::{Number, Place};

use super::assignment::assign_with;
use super::border::{column, entries, restate};
use crate::options::assignment::Options;

/// The matching that saves most, where each pair saves `limit` less its cost and none is required.
/// When maximizing, each gains its score less `limit`. A pair that is at the limit is not made. The
/// answer's total is that of the pairs alone, and the problem's coverage plays no part.
///
/// ```
/// use arcwise_transportation::assignment::{Assignment, Costs, assign_within};
///
/// let distances = Assignment::new(Costs::dense(2, 2, &[1.0, 4.0, 4.0, 9.0])?);
/// // One pair saves 4, and the other two together only 2.
/// assert!(assign_within(&distances, 5.0)?.pairs().eq([(0, 0)]));
/// assert_eq!(assign_within(&distances, 8.0)?.total_cost(), 8.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The limit is not finite, a cost function gives NaN, or the answer is past the range of its type.
pub fn assign_within<C: Number>(
    problem: &Assignment<'_, C>,
    limit: C::Wide,
) -> AssignmentOutcome<C> {
    assign_within_with(problem, limit, &Options::default())
}

/// [`assign_within`] with a choice of method and limits.
///
/// # Errors
/// As there, or a limit stops the solve.
pub fn assign_within_with<C: Number>(
    problem: &Assignment<'_, C>,
    limit: C::Wide,
    options: &Options,
) -> AssignmentOutcome<C> {
    let is_points = matches!(problem.costs().form(), Form::Points(_));
    if C::narrow(limit).widen() == limit && !is_points {
        solve::<C, C>(problem, limit, options)
    } else {
        solve::<C, C::Wide>(problem, limit, options)
    }
}

fn solve<C: Number, T: Number<Wide = C::Wide>>(
    problem: &Assignment<'_, C>,
    limit: C::Wide,
    options: &Options,
) -> AssignmentOutcome<C> {
    let exact_limit = Exact::from(finite(limit, "cost limit", Place::Problem)?);
    let (costs, maximize) = (problem.costs(), problem.sense() == Sense::Maximize);
    let (rows, columns) = (costs.rows(), costs.columns());
    // A NaN passes, for the solver to refuse.
    let pays = move |cost: &C::Wide| !(if maximize { *cost <= limit } else { *cost >= limit });
    let mut watch = Watch::start(&options.limits, "reading the costs")?;
    let mut listed = Vec::new();
    let table = if let Form::Sparse(_) = costs.form() {
        let routes = (0..rows).flat_map(|row| costs.routes_from(row).map(move |x| (row, x)));
        let routes =
            routes.filter(|(_, route)| pays(&route.2)).map(|(row, (route, column, cost))| {
                listed.push(route);
                (row, column, T::narrow(cost))
            });
        let alone = (0..rows).map(|row| (row, columns + row, T::narrow(limit)));
        Costs::sparse(rows, columns + rows, routes.chain(alone))?
    } else {
        let capped = move |cost: Option<_>| cost.filter(pays).or(Some(limit));
        restate::<C, T, _>(costs, capped, [0, 0], &mut watch)?
    };
    let full = assign_with(&Assignment::new(table).with_sense(problem.sense()), options)?;
    let given =
        |route| if let Route::Listed(at) = route { listed.get(at).copied() } else { Some(route) };
    let routes = full.routes().filter_map(given).filter(|&x| costs.cost(x).filter(pays).is_some());

    // A row that has its own extra column may be priced beyond all others, and is brought level.
    let [worse, better]: [fn(Exact, Exact) -> Exact; 2] =
        if maximize { [Ord::min, Ord::max] } else { [Ord::max, Ord::min] };
    let level = entries(full.column_prices()).reduce(worse).map(|price| exact_limit - &price);
    let row_prices = entries(full.row_prices()).map(|x| level.iter().cloned().fold(x, better));
    let row_prices = column(row_prices, "a price")?;
    let column_prices = column(entries(full.column_prices()).take(columns), "a price")?;
    Ok(Matching::new(problem, &routes.collect::<Vec<_>>(), row_prices, column_prices)?)
}
