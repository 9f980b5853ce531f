//! The costs of the routes from rows to columns, in any of four forms.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use super::matrix::{Matrix, widen_extent};
use super::{Clouds, Metric};
use crate::base::memory::MOST_RESERVED;
use crate::base::{Csr, Erase, require_length};
use crate::{Cause, InputError, MAX_ARCS, MAX_NODES, Number, Place, Wide};

/// Names a route. Methods that take one also take `(row, column)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Route {
    /// The route from a row to a column. In a sparse list, the first one between the two.
    Cell(usize, usize),
    /// The route at a position in a sparse list.
    Listed(usize),
}

impl From<(usize, usize)> for Route {
    #[inline]
    fn from((row, column): (usize, usize)) -> Self {
        Self::Cell(row, column)
    }
}

/// How [`Costs`] were given.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Form<'a, C> {
    /// A row-major matrix, and a bit for each cell that was forbidden by name, or none at all.
    Dense(&'a [C], &'a [u64]),
    /// Any other matrix. A cell and its bit are at `row * strides[0] + column * strides[1]`.
    Strided { cells: &'a [C], strides: [usize; 2], forbidden: &'a [u64] },
    /// A list of this many routes.
    Sparse(usize),
    /// A function of the row and the column.
    Function,
    /// Distances between points.
    Points(&'a Clouds),
}

#[derive(Clone)]
enum Source<'a, C: Number> {
    Matrix(Matrix<'a, C>),
    List { routes: Vec<(u32, u32, Option<C>)>, by_row: Csr },
    Function(Arc<dyn Fn(usize, usize) -> Option<C> + Send + Sync + 'a>),
    Points(Clouds),
}

/// What one unit costs on each route from a row to a column. In every form, a float cost of
/// positive infinity forbids its route, also when maximizing.
///
/// ```
/// use arcwise_graph_core::transport::Costs;
///
/// let cells = [4, 6, 9, 5, 3, 8];
/// let mut costs = Costs::dense(2, 3, &cells)?;
/// costs.forbid((0, 2))?;
/// assert_eq!((costs.cost((1, 0)), costs.cost((0, 2))), (Some(5), None));
/// # Ok::<(), arcwise_graph_core::InputError>(())
/// ```
#[derive(Clone)]
pub struct Costs<'a, C: Number> {
    rows: usize,
    columns: usize,
    source: Source<'a, C>,
    extent: Option<[f64; 2]>,
}

#[inline]
fn require_shape(rows: usize, columns: usize) -> Result<(), InputError> {
    if rows.saturating_add(columns) <= MAX_NODES && rows.checked_mul(columns).is_some() {
        return Ok(());
    }
    let detail = format!("{rows} rows and {columns} columns are past the limit of {MAX_NODES}");
    Err(InputError::new(Place::Problem, Cause::TooLarge, detail))
}

fn require_strides(shape: [usize; 2], strides: [usize; 2], len: usize) -> Result<(), InputError> {
    let [rows, columns] = shape;
    let spans = [0, 1].map(|axis| shape[axis].saturating_sub(1).saturating_mul(strides[axis]));
    let clears = |axis: usize, span: usize| shape[axis] == 1 || strides[axis] > span;
    let (cause, fault) = if rows * columns == 0 {
        return Ok(());
    } else if spans[0].saturating_add(spans[1]) >= len {
        (Cause::WrongLength, format!("lead past the {len} costs that are given"))
    } else if !(0..2).any(|outer| clears(1 - outer, 0) && clears(outer, spans[1 - outer])) {
        (Cause::Unsupported, "make rows or columns overlap".into())
    } else {
        return Ok(());
    };
    let detail = format!("with {rows} rows and {columns} columns, the strides {strides:?} {fault}");
    Err(InputError::new(Place::Problem, cause, detail))
}

impl<'a, C: Number> Costs<'a, C> {
    /// A row-major matrix, borrowed from a slice or moved from a `Vec`.
    ///
    /// # Errors
    /// There are not `rows * columns` cells, or one is NaN or negative infinity.
    pub fn dense(
        rows: usize,
        columns: usize,
        cells: impl Into<Cow<'a, [C]>>,
    ) -> Result<Self, InputError> {
        let cells = cells.into();
        require_shape(rows, columns)?;
        require_length("costs", cells.len(), rows * columns)?;
        Self::strided(rows, columns, [columns, 1], cells)
    }

    /// A column-major matrix, as Fortran, R, MATLAB and nalgebra store one.
    ///
    /// # Errors
    /// As for [`dense`](Self::dense).
    pub fn column_major(
        rows: usize,
        columns: usize,
        cells: impl Into<Cow<'a, [C]>>,
    ) -> Result<Self, InputError> {
        let cells = cells.into();
        require_shape(rows, columns)?;
        require_length("costs", cells.len(), rows * columns)?;
        Self::strided(rows, columns, [1, rows], cells)
    }

    /// A matrix whose cell `(row, column)` is `cells[row * strides[0] + column * strides[1]]`, such
    /// as a block of a larger one. What lies between the cells is never read.
    ///
    /// ```
    /// use arcwise_graph_core::transport::Costs;
    ///
    /// let three_by_three = [1, 2, 3, 4, 5, 6, 7, 8, 9];
    /// let lower_right = Costs::strided(2, 2, [3, 1], &three_by_three[4..])?;
    /// assert_eq!(lower_right.cost((1, 0)), Some(8));
    /// # Ok::<(), arcwise_graph_core::InputError>(())
    /// ```
    ///
    /// # Errors
    /// `cells` ends before the last cell, rows and columns both interleave so that two cells might
    /// share a place, or a cell is NaN or negative infinity.
    pub fn strided(
        rows: usize,
        columns: usize,
        strides: [usize; 2],
        cells: impl Into<Cow<'a, [C]>>,
    ) -> Result<Self, InputError> {
        require_shape(rows, columns)?;
        let cells = cells.into();
        // An empty matrix has no cell for its strides to lead to.
        let strides = if rows * columns == 0 { [0, 1] } else { strides };
        require_strides([rows, columns], strides, cells.len())?;
        let matrix = Matrix::new(cells, strides);
        let extent = Some(matrix.extent([rows, columns])?);
        Ok(Self { rows, columns, source: Source::Matrix(matrix), extent })
    }

    /// A list of `(row, column, cost)`. All other routes are forbidden. A pair may be listed more
    /// than once, and [`Route::Listed`] tells its routes apart.
    ///
    /// # Errors
    /// A route lies outside the table, a cost is NaN or negative infinity, or there are more than
    /// [`MAX_ARCS`] routes.
    pub fn sparse(
        rows: usize,
        columns: usize,
        routes: impl IntoIterator<Item = (usize, usize, C)>,
    ) -> Result<Self, InputError> {
        require_shape(rows, columns)?;
        let routes = routes.into_iter();
        let mut list = Vec::with_capacity(routes.size_hint().0.min(MOST_RESERVED));
        let mut extent = [0.0; 2];
        for (row, column, cost) in routes {
            let place = Place::Cell(row, column);
            if row >= rows || column >= columns {
                let detail = format!("the table has {rows} rows and {columns} columns");
                return Err(InputError::new(place, Cause::UnknownId, detail));
            }
            if list.len() == MAX_ARCS {
                let detail = format!("there are more routes than the limit of {MAX_ARCS}");
                return Err(InputError::new(Place::Problem, Cause::TooLarge, detail));
            }
            extent = widen_extent(extent, cost, place)?;
            list.push((row as u32, column as u32, Some(cost)));
        }
        let by_row = Csr::grouped_by(rows, &list.iter().map(|route| route.0).collect::<Vec<_>>());
        let source = Source::List { routes: list, by_row };
        Ok(Self { rows, columns, source, extent: Some(extent) })
    }

    /// Costs that are computed when needed and never stored; `None` forbids a route. `cost` is
    /// called several times for each cell and must always give the same answer for it. A NaN is
    /// reported by the solver.
    ///
    /// # Errors
    /// The table is past the size limit.
    pub fn from_fn(
        rows: usize,
        columns: usize,
        cost: impl Fn(usize, usize) -> Option<C> + Send + Sync + 'a,
    ) -> Result<Self, InputError> {
        require_shape(rows, columns)?;
        Ok(Self { rows, columns, source: Source::Function(Arc::new(cost)), extent: None })
    }

    /// The distances from each source point to each sink point, never stored. Both slices hold one
    /// point after another, each of `dimensions` coordinates. Integer coordinates give exact
    /// integer costs.
    ///
    /// # Errors
    /// A slice ends within a point, a coordinate is not finite or is an integer past 2^52, or the
    /// metric is [`Metric::Euclidean`] and the coordinates are integers.
    pub fn points(
        dimensions: usize,
        sources: &[C],
        sinks: &[C],
        metric: Metric,
    ) -> Result<Self, InputError> {
        let clouds = Clouds::new(dimensions, sources, sinks, metric)?;
        let (rows, columns) = (sources.len() / dimensions, sinks.len() / dimensions);
        require_shape(rows, columns)?;
        Ok(Self {
            rows,
            columns,
            extent: Some([0.0, clouds.largest]),
            source: Source::Points(clouds),
        })
    }

    /// Forbids a route of a matrix or list. A borrowed matrix stays borrowed.
    ///
    /// # Errors
    /// There is no such route, or the costs are computed.
    pub fn forbid(&mut self, route: impl Into<Route>) -> Result<(), InputError> {
        self.replace(route.into(), None)
    }

    /// Replaces the cost of a route of a matrix or list, and allows it if it was forbidden. A
    /// borrowed matrix is copied the first time.
    ///
    /// # Errors
    /// There is no such route, the costs are computed, or the cost is NaN or negative infinity.
    pub fn set_cost(&mut self, route: impl Into<Route>, cost: C) -> Result<(), InputError> {
        self.replace(route.into(), Some(cost))
    }

    fn replace(&mut self, route: Route, cost: Option<C>) -> Result<(), InputError> {
        let (route, row, column) = self.require(route)?;
        let place = Place::Cell(row, column);
        let extent =
            widen_extent(self.extent.unwrap_or_default(), cost.unwrap_or_default(), place)?;
        match (&mut self.source, route) {
            (Source::Matrix(matrix), _) => matrix.set(row, column, cost),
            (Source::List { routes, .. }, Route::Listed(at)) => routes[at].2 = cost,
            _ => {
                let detail = "computed costs cannot be edited";
                return Err(InputError::new(place, Cause::Unsupported, detail));
            }
        }
        self.extent = Some(extent);
        Ok(())
    }

    /// The number of rows.
    #[inline]
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    #[inline]
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// How the costs were given.
    #[doc(hidden)]
    pub fn form(&self) -> Form<'_, C> {
        match &self.source {
            Source::Matrix(Matrix { cells, strides, forbidden }) => {
                let size = self.rows * self.columns;
                match *strides == [self.columns, 1] || size == 0 {
                    true => Form::Dense(&cells[..size], forbidden),
                    false => Form::Strided { cells, strides: *strides, forbidden },
                }
            }
            Source::List { routes, .. } => Form::Sparse(routes.len()),
            Source::Function(_) => Form::Function,
            Source::Points(clouds) => Form::Points(clouds),
        }
    }

    /// Bounds on how far the costs go below 0 and above it, each rounded to the nearest `f64`.
    /// `None` for a function.
    #[doc(hidden)]
    pub fn extent(&self) -> Option<[f64; 2]> {
        self.extent
    }

    /// The name that answers use for a route, then its row and its column. `None` if it is outside
    /// the table or the list.
    #[inline]
    pub fn locate(&self, route: impl Into<Route>) -> Option<(Route, usize, usize)> {
        match (&self.source, route.into()) {
            (_, Route::Cell(row, column)) if row >= self.rows || column >= self.columns => None,
            (Source::List { routes, by_row }, Route::Cell(row, column)) => {
                let mut listed = by_row.slots(row).map(|slot| by_row.arc(slot));
                let at = listed.find(|&at| routes[at].1 as usize == column)?;
                Some((Route::Listed(at), row, column))
            }
            (Source::List { routes, .. }, route @ Route::Listed(at)) => {
                routes.get(at).map(|&(row, column, _)| (route, row as usize, column as usize))
            }
            (_, route @ Route::Cell(row, column)) => Some((route, row, column)),
            (_, Route::Listed(_)) => None,
        }
    }

    pub(super) fn require(&self, route: Route) -> Result<(Route, usize, usize), InputError> {
        self.locate(route).ok_or_else(|| {
            let place = match route {
                Route::Cell(row, column) => Place::Cell(row, column),
                Route::Listed(at) => Place::Arc(at.into()),
            };
            InputError::new(place, Cause::UnknownId, "the problem has no such route")
        })
    }

    /// The cost of a route. `None` if it is forbidden or unknown.
    #[inline]
    pub fn cost(&self, route: impl Into<Route>) -> Option<C::Wide> {
        let (route, row, column) = self.locate(route)?;
        let cost = match (&self.source, route) {
            (Source::Matrix(matrix), _) => matrix.get(row, column)?.widen(),
            (Source::List { routes, .. }, Route::Listed(at)) => routes[at].2?.widen(),
            (Source::List { .. }, Route::Cell(..)) => return None,
            (Source::Function(cost), _) => cost(row, column)?.widen(),
            (Source::Points(clouds), _) => Erase::from_scalar(clouds.distance(row, column)),
        };
        (cost.as_integer().is_some() || cost.to_f64() != f64::INFINITY).then_some(cost)
    }

    /// Every allowed route from a row, with its column and its cost.
    pub fn routes_from(
        &self,
        row: usize,
    ) -> impl Iterator<Item = (Route, usize, C::Wide)> + Clone + '_ {
        let slots = match &self.source {
            _ if row >= self.rows => 0..0,
            Source::List { by_row, .. } => by_row.slots(row),
            _ => 0..self.columns,
        };
        slots.filter_map(move |slot| {
            let (route, column) = match &self.source {
                Source::List { routes, by_row } => {
                    (Route::Listed(by_row.arc(slot)), routes[by_row.arc(slot)].1 as usize)
                }
                _ => (Route::Cell(row, slot), slot),
            };
            Some((route, column, self.cost(route)?))
        })
    }
}

impl<C: Number> fmt::Debug for Costs<'_, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = f.debug_struct("Costs");
        out.field("rows", &self.rows).field("columns", &self.columns);
        match &self.source {
            Source::Matrix(matrix) => out.field("matrix", matrix).finish(),
            Source::List { routes, .. } => out.field("routes", routes).finish(),
            Source::Function(_) => out.finish_non_exhaustive(),
            Source::Points(clouds) => out.field("points", clouds).finish(),
        }
    }
}
