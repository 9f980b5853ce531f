//! The optimal plan of a transportation problem, with its proof.

use super::{Costs, Route, Sense, Shortfall, Transport};
#[cfg(feature = "serde")]
use crate::base::FormatVersion;
use crate::base::memory::make_room;
use crate::base::{Erase, ExactSum, Kind, Parts, Scalar, Values, dot, finite, require_length};
use crate::{Cause, Column, InputError, Never, Number, Place, SolveError, Total};

/// Why a transportation problem has no optimal plan.
pub type TransportError = SolveError<Shortfall, Never>;

/// What solving a [`Transport`] gives, and what a checker takes.
pub type TransportOutcome<C, A> = Result<Plan<C, A>, TransportError>;

/// An amount on a route.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shipment<W> {
    /// The source.
    pub row: usize,
    /// The destination.
    pub column: usize,
    /// The route, which tells parallel routes apart.
    pub route: Route,
    /// How much it carries.
    pub amount: W,
}

/// The lists that make a [`Plan`], so that any solver's answer can be handed to a checker.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PlanDraft<C: Number, A: Number> {
    /// The routes that are used, in order of row, then column, then position in a sparse list.
    pub routes: Vec<Route>,
    /// The amount on each of them.
    pub amounts: Column<A::Wide>,
    /// The price of each row.
    pub row_prices: Column<C::Wide>,
    /// The price of each column.
    pub column_prices: Column<C::Wide>,
    /// The supply left at each row. Empty stands for all 0.
    pub unused: Column<A::Wide>,
    /// The demand left at each column. Empty stands for all 0.
    pub unmet: Column<A::Wide>,
    /// What passes through each transshipment point, in order of row. Empty stands for all 0.
    pub passed: Column<A::Wide>,
    /// The proof that a minimal shortage cannot be smaller.
    pub shortfall: Option<Shortfall>,
}

/// An optimal plan, with the prices that prove it.
///
/// A route's reduced cost is `cost - row price - column price`. When minimizing, a route is empty
/// where that is positive and full where it is negative; a row ships all of its supply where its
/// price is negative, and none where it is positive. Maximizing swaps those signs.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound = ""))]
pub struct Plan<C: Number, A: Number> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    total_cost: Total<C, A>,
    routes: Vec<Used>,
    amounts: Column<A::Wide>,
    row_prices: Column<C::Wide>,
    column_prices: Column<C::Wide>,
    unused: Column<A::Wide>,
    unmet: Column<A::Wide>,
    passed: Column<A::Wide>,
    shortfall: Option<Shortfall>,
}

/// A route in an answer: its row, its column, and its position if it is from a sparse list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Used(pub(super) u32, pub(super) u32, Option<u32>);

impl Used {
    /// Looks up routes, which must be allowed and in order, and gives their costs too.
    pub(super) fn all<C: Number>(
        costs: &Costs<'_, C>,
        routes: &[Route],
    ) -> Result<(Vec<Self>, Values), InputError> {
        let (mut all, mut values) = (Vec::with_capacity(routes.len()), Values::for_type::<C>());
        values.reserve(routes.len());
        for &route in routes {
            let (route, row, column) = costs.require(route)?;
            let place = Place::Cell(row, column);
            let forbidden = || InputError::new(place, Cause::UnknownId, "the route is forbidden");
            values.push(finite(costs.cost(route).ok_or_else(forbidden)?, "cost", place)?);
            let listed = if let Route::Listed(at) = route { Some(at as u32) } else { None };
            let used = Self(row as u32, column as u32, listed);
            if all.last().is_some_and(|&last| last >= used) {
                let detail = "the route is repeated, or out of order by row and column";
                return Err(InputError::new(place, Cause::Unsupported, detail));
            }
            all.push(used);
        }
        Ok((all, values))
    }

    pub(super) fn overwrite(
        all: &mut Vec<Self>,
        room: usize,
        cells: impl Iterator<Item = [u32; 2]>,
    ) {
        make_room(all, room);
        all.extend(cells.map(|[row, column]| Self(row, column, None)));
    }

    pub(super) fn route(self) -> Route {
        self.2
            .map_or(Route::Cell(self.0 as usize, self.1 as usize), |at| Route::Listed(at as usize))
    }
}

impl<C: Number, A: Number> Plan<C, A> {
    /// An answer from its lists. This only makes sure that they have the problem's shape; it
    /// proves nothing.
    ///
    /// # Errors
    /// A list has the wrong length, a route is forbidden or out of order, or the total overflows.
    pub fn new(problem: &Transport<'_, C, A>, draft: PlanDraft<C, A>) -> Result<Self, InputError> {
        let (rows, columns) = (problem.costs().rows(), problem.costs().columns());
        let filled = |what, list: Column<A::Wide>, len| match list.len() {
            0 => Ok(Values::zeros(A::Wide::KIND, len).into_column()),
            found => require_length(what, found, len).map(|()| list),
        };
        require_length("amounts", draft.amounts.len(), draft.routes.len())?;
        require_length("row prices", draft.row_prices.len(), rows)?;
        require_length("column prices", draft.column_prices.len(), columns)?;
        let unmet = filled("unmet demands", draft.unmet, columns)?;

        let (routes, mut costs) = Used::all(problem.costs(), &draft.routes)?;
        let mut amounts = draft.amounts.parts().clone();
        for (column, penalty) in problem.penalties().enumerate().filter(|x| x.1 != C::default()) {
            let maximize = problem.sense() == Sense::Maximize;
            costs.push(if maximize { -penalty.widen() } else { penalty.widen() }.to_scalar());
            match unmet.parts().get(column) {
                Scalar::Float(amount) => amounts.push_exact(amount, unmet.remainders(column)),
                amount => amounts.push(amount),
            }
        }
        let total = dot(&costs, &amounts).map_err(|past| past.about("the total cost"))?;
        Ok(Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            total_cost: Erase::from_scalar(total),
            routes,
            amounts: draft.amounts,
            row_prices: draft.row_prices,
            column_prices: draft.column_prices,
            unused: filled("unused supplies", draft.unused, rows)?,
            unmet,
            passed: filled("passed amounts", draft.passed, problem.transshipments().len())?,
            shortfall: draft.shortfall,
        })
    }

    /// A plan to [`overwrite`](Self::overwrite).
    #[doc(hidden)]
    pub fn blank() -> Self {
        Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            total_cost: Default::default(),
            routes: Vec::new(),
            amounts: Column::default(),
            row_prices: Column::default(),
            column_prices: Column::default(),
            unused: Column::default(),
            unmet: Column::default(),
            passed: Column::default(),
            shortfall: None,
        }
    }

    /// Takes new cells, with `room` for more. `write` replaces the amounts, the prices of the rows
    /// and of the columns, and what is unused and unmet, and gives the total.
    #[doc(hidden)]
    pub fn overwrite(
        &mut self,
        room: usize,
        cells: impl Iterator<Item = [u32; 2]>,
        write: impl FnOnce([&mut Values; 5]) -> Option<Scalar>,
    ) -> Option<()> {
        Used::overwrite(&mut self.routes, room, cells);
        self.passed.values_mut().clear();
        self.shortfall = None;
        self.total_cost = Erase::from_scalar(write([
            self.amounts.values_mut(),
            self.row_prices.values_mut(),
            self.column_prices.values_mut(),
            self.unused.values_mut(),
            self.unmet.values_mut(),
        ])?);
        Some(())
    }

    /// The sum of cost times amount over all routes, with the penalties for unmet demand added, or
    /// taken off when maximizing.
    pub fn total_cost(&self) -> Total<C, A> {
        self.total_cost
    }

    /// The routes that carry something, in order of row and column.
    pub fn shipments(&self) -> impl ExactSizeIterator<Item = Shipment<A::Wide>> + Clone + '_ {
        self.routes.iter().zip(self.amounts.iter()).map(|(used, amount)| Shipment {
            row: used.0 as usize,
            column: used.1 as usize,
            route: used.route(),
            amount,
        })
    }

    /// How much goes from a row to a column, over all routes between them.
    pub fn amount(&self, row: usize, column: usize) -> Option<A::Wide> {
        let cell = |used: &Used| (used.0 as usize, used.1 as usize);
        let first = self.routes.partition_point(|used| cell(used) < (row, column));
        let count = self.routes[first..].iter().take_while(|at| cell(at) == (row, column)).count();
        let amounts = (first..first + count).filter_map(|at| self.amounts.get(at));
        (row < self.row_prices.len() && column < self.column_prices.len())
            .then(|| amounts.fold(A::Wide::default(), |sum, amount| sum + amount))
    }

    /// The exact amounts, in the order of [`shipments`](Self::shipments).
    pub fn amounts(&self) -> &Column<A::Wide> {
        &self.amounts
    }

    /// The price of each row: the dual value of its supply.
    pub fn row_prices(&self) -> &Column<C::Wide> {
        &self.row_prices
    }

    /// The price of each column: the dual value of its demand.
    pub fn column_prices(&self) -> &Column<C::Wide> {
        &self.column_prices
    }

    /// The reduced cost of a route of the problem that was solved. `None` if the route is
    /// forbidden or unknown, or if the value is past the range of its type.
    pub fn reduced_cost(
        &self,
        problem: &Transport<'_, C, A>,
        route: impl Into<Route>,
    ) -> Option<C::Wide> {
        let (route, row, column) = problem.costs().locate(route)?;
        let cost = problem.costs().cost(route)?.to_scalar();
        let prices = [self.row_prices.get(row)?, self.column_prices.get(column)?];
        if C::Wide::KIND == Kind::Int {
            let [cost, a, b] = [cost, prices[0].to_scalar(), prices[1].to_scalar()];
            let sum = i128::from_scalar(a).checked_add(i128::from_scalar(b))?;
            let reduced = i128::from_scalar(cost).checked_sub(sum)?;
            return Some(Erase::from_scalar(Scalar::Int(reduced)));
        }
        let mut sum = ExactSum::default();
        sum.add(f64::from_scalar(cost));
        let of_row = self.row_prices.parts().float_parts(row);
        of_row.chain(self.column_prices.parts().float_parts(column)).for_each(|x| sum.add(-x));
        Some(Erase::from_scalar(Scalar::Float(sum.total().ok()?)))
    }

    /// The supply left at each row.
    pub fn unused(&self) -> &Column<A::Wide> {
        &self.unused
    }

    /// The demand left at each column.
    pub fn unmet(&self) -> &Column<A::Wide> {
        &self.unmet
    }

    /// What passes through each of [`Transport::transshipments`].
    pub fn passed(&self) -> &Column<A::Wide> {
        &self.passed
    }

    /// Where demand is unmet under [`Shortage::Minimal`](super::Shortage::Minimal): destinations
    /// that must go short by that much.
    pub fn shortfall(&self) -> Option<&Shortfall> {
        self.shortfall.as_ref()
    }
}
