//! The caller's costs without their type, so that the methods are compiled once.

mod gate;
mod outliers;
pub(crate) mod rounded;
mod scale;
pub(crate) mod scan;

use std::any::Any;

use arcwise_graph_core::machinery::{
    Csr, Erase, Exact, Kind, Scalar, Watch, Word, finite, sample_position,
};
use arcwise_graph_core::transport::{Clouds, Costs, Form, Route, Sense};
use arcwise_graph_core::{Never, Number, Place, SolveError, Wide};

pub(crate) use gate::Gated;
pub(crate) use scale::Scale;
use scan::read_masked;

/// A route by its row and its place in that row, which is its column unless the table is sparse.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Slot {
    pub(crate) row: u32,
    pub(crate) place: u32,
}

impl Slot {
    #[inline]
    pub(crate) fn new(row: usize, place: usize) -> Self {
        Self { row: row as u32, place: place as u32 }
    }
}

/// Cells in a type that vector code reads in place.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cells<'a> {
    I32(&'a [i32]),
    I64(&'a [i64]),
    F32(&'a [f32]),
    F64(&'a [f64]),
}

impl<'a> Cells<'a> {
    fn of<C: Number>(cells: &'a [C]) -> Option<Self> {
        // `Any` cannot carry a borrowed slice, but it can carry a function that takes one.
        type Wrap<T> = for<'x> fn(&'x [T]) -> Cells<'x>;
        let wrappers: [&dyn Any; 4] = [
            &((|cells| Cells::I32(cells)) as Wrap<i32>),
            &((|cells| Cells::I64(cells)) as Wrap<i64>),
            &((|cells| Cells::F32(cells)) as Wrap<f32>),
            &((|cells| Cells::F64(cells)) as Wrap<f64>),
        ];
        wrappers.iter().find_map(|wrap| wrap.downcast_ref::<Wrap<C>>()).map(|wrap| wrap(cells))
    }

    #[inline]
    fn part(self, first: usize, len: usize) -> Self {
        match self {
            Self::I32(all) => Self::I32(&all[first..first + len]),
            Self::I64(all) => Self::I64(&all[first..first + len]),
            Self::F32(all) => Self::F32(&all[first..first + len]),
            Self::F64(all) => Self::F64(&all[first..first + len]),
        }
    }

    /// Infinite where the route is forbidden.
    #[inline(always)]
    fn float(self, at: usize) -> f64 {
        match self {
            Self::I32(all) => all[at].into(),
            Self::I64(all) => all[at] as f64,
            Self::F32(all) => all[at].into(),
            Self::F64(all) => all[at],
        }
    }

    #[inline(always)]
    fn get(self, at: usize) -> Option<Scalar> {
        let float = |cost: f64| cost.is_finite().then_some(Scalar::Float(cost));
        match self {
            Self::I32(all) => Some(Scalar::Int(all[at].into())),
            Self::I64(all) => Some(Scalar::Int(all[at].into())),
            Self::F32(all) => float(all[at].into()),
            Self::F64(all) => float(all[at]),
        }
    }
}

/// What [`Costs`] of any type can tell.
trait Source: Sync {
    fn cost(&self, route: Route) -> Option<Scalar>;
    fn ends(&self, listed: usize) -> (usize, usize);
    /// The nearest floats to a row of a table that is not sparse.
    fn fill(&self, row: usize, out: &mut Vec<f64>);
}

impl<C: Number> Source for Costs<'_, C> {
    fn cost(&self, route: Route) -> Option<Scalar> {
        Costs::cost(self, route).map(Erase::to_scalar)
    }

    fn ends(&self, listed: usize) -> (usize, usize) {
        self.locate(Route::Listed(listed)).map_or((0, 0), |(_, row, column)| (row, column))
    }

    fn fill(&self, row: usize, out: &mut Vec<f64>) {
        out.clear();
        if let Form::Dense(cells, []) = self.form() {
            let cells = &cells[row * self.columns()..][..self.columns()];
            return out.extend(cells.iter().map(|cell| cell.widen().to_f64()));
        }
        out.resize(self.columns(), f64::INFINITY);
        self.routes_from(row).for_each(|(_, column, cost)| out[column] = cost.to_f64());
    }
}

/// A sparse list, grouped by row.
struct List {
    by_row: Csr,
    columns: Vec<u32>,
    costs: Vec<f64>,
}

impl List {
    fn new(source: &dyn Source, count: usize, rows: usize, transposed: bool) -> Self {
        let ends = (0..count).map(|at| source.ends(at)).map(|(a, b)| (a as u32, b as u32));
        let (tails, heads): (Vec<_>, Vec<_>) = ends.unzip();
        let (tails, heads) = if transposed { (heads, tails) } else { (tails, heads) };
        let by_row = Csr::grouped_by(rows, &tails);
        let order = (0..count).map(|slot| by_row.arc(slot));
        let cost = |at| source.cost(Route::Listed(at)).map_or(f64::INFINITY, nearest);
        let (columns, costs) = order.map(|at| (heads[at], cost(at))).unzip();
        Self { by_row, columns, costs }
    }

    #[inline]
    fn at(&self, slot: Slot) -> usize {
        self.by_row.first()[slot.row as usize] as usize + slot.place as usize
    }
}

/// A table of costs to minimize: profits are negated as they are read.
pub(crate) struct Table<'a> {
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    pub(crate) kind: Kind,
    pub(crate) negate: bool,
    /// Bounds on how far the caller's numbers go below 0, and above it.
    extent: [f64; 2],
    /// Both infinite unless the table has [`outliers`].
    usual_limit: f64,
    ceiling: f64,
    /// Cells that cost this much count as forbidden. Infinite unless the table is [`Gated`].
    gate: f64,
    transposed: bool,
    source: &'a dyn Source,
    matrix: Option<Cells<'a>>,
    /// How far apart in the matrix two rows are, and two columns.
    strides: [usize; 2],
    /// One bit for each forbidden cell of the matrix, or empty.
    mask: &'a [u64],
    list: Option<List>,
    clouds: Option<&'a Clouds>,
}

impl<'a> Table<'a> {
    /// Reads a function's every cell once, to find its bound and refuse a NaN.
    pub(crate) fn new<C: Number, F>(
        costs: &'a Costs<'_, C>,
        sense: Sense,
        watch: &mut Watch<'_>,
    ) -> Result<Self, SolveError<F, Never>> {
        let extent = match costs.extent() {
            Some(extent) => extent,
            None => measure(costs, watch)?,
        };
        let mut table = Self {
            rows: costs.rows(),
            columns: costs.columns(),
            kind: C::Wide::KIND,
            negate: sense == Sense::Maximize,
            extent,
            usual_limit: f64::INFINITY,
            ceiling: f64::INFINITY,
            gate: f64::INFINITY,
            transposed: false,
            source: costs,
            matrix: None,
            strides: [costs.columns(), 1],
            mask: &[],
            list: None,
            clouds: None,
        };
        match costs.form() {
            Form::Dense(cells, mask) => (table.matrix, table.mask) = (Cells::of(cells), mask),
            Form::Strided { cells, strides, forbidden } => {
                (table.matrix, table.strides, table.mask) = (Cells::of(cells), strides, forbidden);
            }
            Form::Sparse(count) => table.list = Some(List::new(costs, count, table.rows, false)),
            // Larger integer distances are not what float arithmetic gives.
            Form::Points(clouds) if table.kind == Kind::Float || extent[1] < 2_f64.powi(53) => {
                table.clouds = Some(clouds);
            }
            _ => {}
        }
        Ok(table)
    }

    /// Turns the caller's numbers into costs.
    #[inline]
    pub(crate) fn sign(&self) -> f64 {
        if self.negate { -1.0 } else { 1.0 }
    }

    /// A profit as a cost, or the reverse.
    #[inline]
    pub(crate) fn signed<N: std::ops::Neg<Output = N>>(&self, value: N) -> N {
        if self.negate { -value } else { value }
    }

    /// Bounds on how far the costs go below 0, and above it.
    fn extent(&self) -> [f64; 2] {
        let [below, above] = self.extent;
        if self.negate { [above, below] } else { [below, above] }
    }

    /// A bound on the size of every cost.
    #[inline]
    pub(crate) fn largest(&self) -> f64 {
        let [below, above] = self.extent();
        below.max(above.min(self.ceiling))
    }

    /// Whether the cells are read in place from the caller's matrix.
    pub(crate) fn is_matrix(&self) -> bool {
        self.matrix.is_some()
    }

    /// Whether a matrix has its columns, and not its rows, each in one stretch of memory.
    pub(crate) fn is_column_major(&self) -> bool {
        self.is_matrix() && self.strides[0] == 1 && self.strides[1] > 1
    }

    /// Whether an assignment should take the columns as its rows: they are fewer, or as many and
    /// quicker to read.
    pub(crate) fn is_better_transposed(&self) -> bool {
        self.rows > self.columns || (self.rows == self.columns && self.is_column_major())
    }

    /// The table with its rows and columns swapped.
    pub(crate) fn transpose(&self) -> Self {
        let (rows, columns, transposed) = (self.columns, self.rows, !self.transposed);
        let list = self.listed().map(|count| List::new(self.source, count, rows, transposed));
        Self {
            rows,
            columns,
            transposed,
            list,
            strides: [self.strides[1], self.strides[0]],
            ..*self
        }
    }

    /// A second handle on a table that is not sparse.
    pub(crate) fn dense_copy(&self) -> Option<Self> {
        self.list.is_none().then_some(Self { list: None, ..*self })
    }

    /// The number of routes, if the table is sparse.
    pub(crate) fn listed(&self) -> Option<usize> {
        self.list.as_ref().map(|list| list.columns.len())
    }

    /// The number of slots.
    pub(crate) fn size(&self) -> usize {
        self.listed().unwrap_or(self.rows * self.columns)
    }

    /// The points, if `f64` arithmetic on them gives the costs.
    pub(crate) fn clouds(&self) -> Option<&'a Clouds> {
        self.clouds
    }

    /// The coordinates of the rows and of the columns on each axis of `clouds`.
    #[inline]
    pub(crate) fn axes(
        &self,
        clouds: &'a Clouds,
    ) -> impl ExactSizeIterator<Item = (&'a [f64], &'a [f64])> + Clone + use<'a> {
        let transposed = self.transposed;
        clouds.axes().map(move |(a, b)| if transposed { (b, a) } else { (a, b) })
    }

    /// The column in each place of a row, if the table is sparse.
    #[inline]
    pub(crate) fn listed_columns(&self, row: usize) -> Option<&[u32]> {
        self.list.as_ref().map(|list| &list.columns[list.by_row.slots(row)])
    }

    /// The number of places in a row.
    #[inline]
    pub(crate) fn width(&self, row: usize) -> usize {
        self.listed_columns(row).map_or(self.columns, <[u32]>::len)
    }

    /// The slots of a row, forbidden ones included.
    pub(crate) fn slots(&self, row: usize) -> impl Iterator<Item = Slot> + use<> {
        (0..self.width(row)).map(move |place| Slot::new(row, place))
    }

    #[inline]
    pub(crate) fn column(&self, slot: Slot) -> usize {
        let listed = self.listed_columns(slot.row as usize);
        listed.map_or(slot.place, |columns| columns[slot.place as usize]) as usize
    }

    /// The caller's name for a slot.
    #[inline]
    pub(crate) fn route(&self, slot: Slot) -> Route {
        let (row, place) = (slot.row as usize, slot.place as usize);
        match &self.list {
            Some(list) => Route::Listed(list.by_row.arc(list.at(slot))),
            None if self.transposed => Route::Cell(place, row),
            None => Route::Cell(row, place),
        }
    }

    /// Undoes [`route`](Self::route).
    pub(crate) fn slot(&self, route: Route) -> Slot {
        match route {
            Route::Cell(row, column) if self.transposed => Slot::new(column, row),
            Route::Cell(row, column) => Slot::new(row, column),
            Route::Listed(at) => {
                let row = <[usize; 2]>::from(self.source.ends(at))[usize::from(self.transposed)];
                let place = self.list.as_ref().map_or(0, |list| {
                    let slots = list.by_row.slots(row);
                    let search = |order: &[u32]| {
                        order[slots.clone()].partition_point(|&other| (other as usize) < at)
                    };
                    list.by_row.order().map_or_else(|| at - slots.start, search)
                });
                Slot::new(row, place)
            }
        }
    }

    /// Where a slot is in the caller's matrix.
    #[inline(always)]
    fn cell(&self, slot: Slot) -> usize {
        slot.row as usize * self.strides[0] + slot.place as usize * self.strides[1]
    }

    #[inline(always)]
    fn is_masked(&self, cell: usize) -> bool {
        self.mask.get(cell / 64).is_some_and(|word| word >> (cell % 64) & 1 == 1)
    }

    /// The caller's own number in a slot, or the ceiling; `None` if the route is forbidden.
    #[inline(always)]
    pub(crate) fn given(&self, slot: Slot) -> Option<Scalar> {
        let given = match self.matrix {
            Some(_) if self.is_masked(self.cell(slot)) => None,
            Some(cells) => cells.get(self.cell(slot)),
            None => match self.list.as_ref().filter(|_| self.kind == Kind::Float) {
                Some(list) => Cells::F64(&list.costs).get(list.at(slot)),
                None => self.ask(slot),
            },
        };
        if self.ceiling.min(self.gate) == f64::INFINITY {
            return given;
        }
        given.filter(|&cost| self.sign() * nearest(cost) < self.gate).map(|cost| self.capped(cost))
    }

    fn ask(&self, slot: Slot) -> Option<Scalar> {
        // A function that changes its mind must not carry a sum out of its word.
        let bounds = -self.extent[0]..=self.extent[1];
        self.source.cost(self.route(slot)).filter(|&cost| bounds.contains(&nearest(cost)))
    }

    /// The caller's number as the nearest float, or infinity if it is forbidden.
    #[inline(always)]
    fn given_float(&self, slot: Slot) -> f64 {
        match self.matrix {
            Some(_) if self.is_masked(self.cell(slot)) => f64::INFINITY,
            Some(cells) => cells.float(self.cell(slot)),
            None => self.ask(slot).map_or(f64::INFINITY, nearest),
        }
    }

    /// The cost in whole units, rounded down.
    #[inline(always)]
    pub(crate) fn cost<W: Word>(&self, slot: Slot, scale: Scale) -> Option<W> {
        self.given(slot).map(|cost| scale.floor(cost, self.negate))
    }

    /// The cost itself.
    #[inline(always)]
    pub(crate) fn exact_cost(&self, slot: Slot) -> Option<Exact> {
        self.given(slot).map(|given| self.signed(given.into()))
    }

    /// Whether a scale rounds none of a sample of the costs.
    pub(crate) fn seems_exact_in(&self, scale: Scale) -> bool {
        let rows = (0..self.rows.min(4)).map(|at| sample_position(at, self.rows));
        let mut sample =
            rows.flat_map(|row| self.slots(row).take(1024)).filter_map(|slot| self.given(slot));
        scale.holds_all()
            || (self.kind == Kind::Float && sample.all(|cost| scale.format.holds(cost)))
    }

    /// The cost of an allowed route as scans see it.
    pub(crate) fn float_cost(&self, slot: Slot, scale: Scale) -> f64 {
        let ceiling = self.ceiling * scale.factor.abs();
        (self.given_float(slot) * scale.factor).min(ceiling).clamp(f64::MIN, f64::MAX)
    }

    /// The cost for estimates: the nearest float, and an outlier as only a little dearer than most.
    #[inline(always)]
    pub(crate) fn approximate(&self, slot: Slot) -> Option<f64> {
        let cost = self.given_float(slot);
        cost.is_finite().then_some((self.sign() * cost).min(self.usual_limit))
    }

    /// The caller's numbers in a row, or the nearest floats, with infinity where forbidden.
    #[inline]
    pub(crate) fn row<'s>(&'s self, row: usize, buffer: &'s mut Vec<f64>) -> Cells<'s> {
        match (&self.list, self.matrix) {
            (Some(list), _) => return Cells::F64(&list.costs[list.by_row.slots(row)]),
            (None, Some(cells)) if self.strides[1] == 1 => {
                let cells = cells.part(row * self.strides[0], self.columns);
                if self.mask.is_empty() {
                    return cells;
                }
                read_masked(cells, self.mask, row * self.strides[0], buffer);
            }
            (None, None) if !self.transposed => self.source.fill(row, buffer),
            _ => {
                buffer.clear();
                buffer.extend(self.slots(row).map(|slot| self.given_float(slot)));
            }
        }
        Cells::F64(buffer)
    }
}

/// The nearest float, by the processor's own conversion where that applies.
#[inline]
fn nearest(value: Scalar) -> f64 {
    match value {
        Scalar::Int(value) if i64::try_from(value).is_ok() => value as i64 as f64,
        _ => f64::from_scalar(value),
    }
}

/// [`Costs::extent`], from every cell.
fn measure<C: Number, F>(
    costs: &Costs<'_, C>,
    watch: &mut Watch<'_>,
) -> Result<[f64; 2], SolveError<F, Never>> {
    let (mut below, mut above) = (0.0_f64, 0.0_f64);
    for row in 0..costs.rows() {
        for (_, column, cost) in costs.routes_from(row) {
            let cost = nearest(finite(cost, "cost", Place::Cell(row, column))?);
            (below, above) = (below.max(-cost), above.max(cost));
        }
        watch.tick(costs.columns())?;
    }
    Ok([below, above])
}
