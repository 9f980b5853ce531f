//! A transportation problem without its types, and its numbers in 64-bit words.

use arcwise_graph_core::Number;
use arcwise_graph_core::machinery::{Erase, Exact, FixedPoint, Scalar, Values, bits_for};
use arcwise_graph_core::transport::{Shortage, Transport};

use crate::methods::table::{Scale, Slot, Table};

/// All but the costs. Nodes are the rows, then the columns, then the root.
pub(crate) struct Model {
    pub(crate) shortage: Shortage,
    /// The supply or demand of each node.
    pub(crate) masses: Values,
    /// Of each column; empty if none counts.
    pub(crate) penalties: Values,
    /// In order of slot.
    capacities: Vec<(Slot, Scalar)>,
    /// The row and the column of each transshipment point.
    pub(crate) points: Vec<(usize, usize)>,
    /// The share of its size by which a mass may be corrected.
    pub(super) rounding: f64,
}

fn values<N: Number>(numbers: impl Iterator<Item = N>) -> Values {
    let mut values = Values::for_type::<N>();
    numbers.for_each(|number| values.push(number.widen().to_scalar()));
    values
}

impl Model {
    pub(crate) fn new<C: Number, A: Number>(
        problem: &Transport<'_, C, A>,
        table: &Table<'_>,
    ) -> Self {
        let counts = problem.shortage() != Shortage::Refused
            && problem.penalties().any(|penalty| penalty != C::default());
        let limit = |(route, limit): (_, A)| (table.slot(route), limit.widen().to_scalar());
        Self {
            shortage: problem.shortage(),
            masses: values(problem.supplies().iter().chain(problem.demands()).copied()),
            penalties: values(problem.penalties().take_while(|_| counts)),
            capacities: by_slot(problem.capacities().map(limit).collect()),
            points: problem.transshipments().collect(),
            rounding: problem.rounding(),
        }
    }

    /// The problem of shipping one unit from as many rows as can be, each to a column of its own.
    pub(crate) fn of_assignment(table: &Table<'_>) -> Self {
        Self {
            shortage: Shortage::Minimal,
            masses: values(std::iter::repeat_n(1, table.rows + table.columns)),
            penalties: Values::for_type::<i32>(),
            capacities: Vec::new(),
            points: Vec::new(),
            rounding: 0.0,
        }
    }

    /// A column's penalty as the nearest float.
    pub(crate) fn penalty(&self, column: usize) -> f64 {
        if self.penalties.is_empty() { 0.0 } else { self.penalties.wide(column) }
    }

    /// By how much a node's mass may be corrected.
    pub(super) fn allowance(&self, node: usize) -> f64 {
        if let Scalar::Float(mass) = self.masses.get(node) { mass * self.rounding } else { 0.0 }
    }

    #[inline]
    pub(super) fn capacity(&self, slot: Slot) -> Option<Scalar> {
        let at = self.capacities.binary_search_by_key(&slot, |&(slot, _)| slot).ok()?;
        Some(self.capacities[at].1)
    }

    /// Whether a route's capacity is 0.
    #[inline]
    pub(super) fn is_closed(&self, slot: Slot) -> bool {
        self.capacity(slot).is_some_and(|capacity| Exact::from(capacity).is_zero())
    }
}

fn by_slot(mut capacities: Vec<(Slot, Scalar)>) -> Vec<(Slot, Scalar)> {
    capacities.sort_unstable_by_key(|&(slot, _)| slot);
    capacities
}

/// A problem with its costs rounded down to words, and its amounts up.
pub(crate) struct Instance<'a> {
    pub(crate) model: &'a Model,
    pub(crate) table: &'a Table<'a>,
    pub(crate) rows: usize,
    /// Also the number of rows and columns.
    pub(crate) root: usize,
    pub(crate) scale: Scale,
    /// The big M: a cost that outweighs any path four times.
    pub(crate) prohibitive: i64,
    pub(super) amount_format: FixedPoint,
    pub(crate) masses: Vec<i64>,
    /// Whether `masses` and the capacities are the caller's own.
    pub(super) has_exact_amounts: bool,
}

impl<'a> Instance<'a> {
    pub(crate) fn new(model: &'a Model, table: &'a Table<'a>) -> Self {
        let (rows, root) = (table.rows, model.masses.len());
        let penalties = (0..model.penalties.len()).map(|column| model.penalty(column));
        let (scale, prohibitive) =
            Scale::new(table, penalties.fold(table.largest(), f64::max), root);
        let limits = model.capacities.iter().map(|&(_, limit)| FixedPoint::of_scalar(limit));
        let given = limits.fold(FixedPoint::of(&model.masses), FixedPoint::join);
        // Sums of all amounts stay below the capacity that stands for no limit.
        let amount_format = given.coarsened(60 - bits_for(root + model.capacities.len()));
        let mut instance = Self {
            model,
            table,
            rows,
            root,
            scale,
            prohibitive,
            amount_format,
            masses: (0..root).map(|node| amount_format.ceil(model.masses.get(node))).collect(),
            has_exact_amounts: amount_format == given,
        };
        instance.cover_rounding();
        instance
    }

    /// Raises the largest supply to meet a shortage that rounding, ours or the caller's, may
    /// explain. The first solve then ends near the true optimum, with no demand unmet.
    fn cover_rounding(&mut self) {
        let missing = -self.surplus();
        if missing <= 0 {
            return;
        }
        let allowances = self.masses.iter().sum::<i64>() as f64 * self.model.rounding;
        let explained =
            allowances as i64 + if self.has_exact_amounts { 0 } else { self.root as i64 };
        if let Some(largest) =
            self.masses[..self.rows].iter_mut().max().filter(|_| missing <= explained)
        {
            *largest += missing;
            self.has_exact_amounts = false;
        }
    }

    /// Total supply less total demand.
    pub(crate) fn surplus(&self) -> i64 {
        self.masses[..self.rows].iter().sum::<i64>() - self.masses[self.rows..].iter().sum::<i64>()
    }

    /// Whether any arc can have a capacity.
    pub(crate) fn has_limits(&self) -> bool {
        !self.model.capacities.is_empty() || !self.model.points.is_empty()
    }

    #[inline]
    pub(crate) fn capacity(&self, slot: Slot) -> Option<i64> {
        self.model.capacity(slot).map(|capacity| self.amount_format.ceil(capacity))
    }

    /// The cost of a route that can carry something.
    #[inline(always)]
    pub(crate) fn cost(&self, slot: Slot) -> Option<i64> {
        self.table.cost(slot, self.scale).filter(|_| !self.model.is_closed(slot))
    }

    /// The node of a slot's column.
    #[inline]
    pub(crate) fn head(&self, slot: Slot) -> usize {
        self.rows + self.table.column(slot)
    }

    /// What an unmet unit of demand costs beside its penalty.
    pub(crate) fn shortage_cost(&self) -> i64 {
        if self.model.shortage == Shortage::Priced { 0 } else { self.prohibitive }
    }

    /// What an unmet unit of a column's demand costs.
    pub(super) fn unmet_cost(&self, column: usize) -> i64 {
        let (penalties, base) = (&self.model.penalties, self.shortage_cost());
        if penalties.is_empty() {
            base
        } else {
            base + self.scale.format.floor(penalties.get(column))
        }
    }
}
