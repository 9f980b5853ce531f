//! A table restated for a question that reduces to a plain solve.

use arcwise_graph_core::machinery::{Erase, Exact, Kind, Parts, Scalar, Values, Watch};
use arcwise_graph_core::transport::{Costs, Form};
use arcwise_graph_core::{Column, InputError, Never, Number, SolveError, Wide};

/// Costs that were computed are stored too, if they are no more than this.
const MOST_STORED: usize = 1 << 24;

/// A table that is not sparse, with each cell passed through `change`, and `extra` rows and columns.
/// Those cost 0, but may not be paired with each other. `T` holds all that `change` gives.
pub(super) fn restate<'a, C: Number, T: Number<Wide = C::Wide>, F>(
    costs: &'a Costs<'_, C>,
    change: impl Fn(Option<C::Wide>) -> Option<C::Wide> + Copy + Send + Sync + 'a,
    extra: [usize; 2],
    watch: &mut Watch<'_>,
) -> Result<Costs<'a, T>, SolveError<F, Never>> {
    let (rows, columns) = (costs.rows(), costs.columns());
    let [height, width] = [rows + extra[0], columns + extra[1]];
    let cell = move |row, column| match (row < rows, column < columns) {
        (true, true) => change(costs.cost((row, column))).map(T::narrow),
        (false, false) => None,
        _ => Some(T::default()),
    };
    let is_computed = matches!(costs.form(), Form::Function | Form::Points(_));
    if is_computed && height.saturating_mul(width) > MOST_STORED {
        return Ok(Costs::from_fn(height, width, cell)?);
    }
    let infinity = (T::Wide::KIND == Kind::Float).then_some(Scalar::Float(f64::INFINITY));
    let (mut cells, mut forbidden) = (Vec::with_capacity(height * width), Vec::new());
    for row in 0..height {
        let mut stored = |column, cost: Option<T>| {
            cost.or(infinity.map(|x| T::narrow(Erase::from_scalar(x)))).unwrap_or_else(|| {
                forbidden.push((row, column));
                T::default()
            })
        };
        if let (Form::Dense(given, []), true) = (costs.form(), row < rows) {
            cells.extend(given[row * columns..][..columns].iter().enumerate().map(|(at, cost)| {
                let cost = Some(cost.widen()).filter(|cost| Some(cost.to_scalar()) != infinity);
                stored(at, change(cost).map(T::narrow))
            }));
        }
        let rest = cells.len() - row * width..width;
        cells.extend(rest.map(|column| stored(column, cell(row, column))));
        watch.tick(width)?;
    }
    let mut table = Costs::dense(height, width, cells)?;
    forbidden.into_iter().try_for_each(|cell| table.forbid(cell))?;
    Ok(table)
}

/// The entries of a column, exactly.
pub(super) fn entries<W: Wide>(column: &Column<W>) -> impl Iterator<Item = Exact> + '_ {
    (0..column.len()).map(|at| Exact::at(column.parts(), at))
}

/// Undoes [`entries`]. `what` names one of them.
pub(super) fn column<W: Wide>(
    entries: impl IntoIterator<Item = Exact>,
    what: &str,
) -> Result<Column<W>, InputError> {
    let mut values = Values::new(W::KIND);
    entries
        .into_iter()
        .try_for_each(|x| x.push_to(&mut values))
        .map_err(|past| past.about(what))?;
    Ok(values.into_column())
}
