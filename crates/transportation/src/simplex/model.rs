//! A transportation problem without its types, and its numbers in a lane.

use arcwise_graph_core::machinery::{Erase, FixedPoint, Scalar, Values, Watch};
use arcwise_graph_core::transport::{Shortage, Transport, TransportError};
use arcwise_graph_core::{Number, Stopped};

use super::engine::{Engine, Role, Tree};
use crate::scan::Gauge;
use crate::table::{Slot, Table};
use crate::unit::{ApproxWord, Unit};

/// Nodes are the rows, then the columns, then the root.
pub(crate) struct Model<'a> {
    pub(super) table: Table<'a>,
    pub(super) shortage: Shortage,
    /// The supply or demand of each node.
    masses: Values,
    /// Of each column; empty if none counts.
    pub(super) penalties: Values,
    /// In order of slot.
    capacities: Vec<(Slot, Scalar)>,
    /// The row and the column of each transshipment point.
    pub(super) points: Vec<(usize, usize)>,
    /// Holds all masses and capacities.
    amounts: FixedPoint,
    largest_penalty: f64,
    rounding: f64,
}

fn values<N: Number>(numbers: impl Iterator<Item = N>) -> Values {
    let mut values = Values::for_type::<N>();
    numbers.for_each(|number| values.push(number.widen().to_scalar()));
    values
}

impl<'a> Model<'a> {
    pub(crate) fn new<C: Number, A: Number>(
        problem: &'a Transport<'_, C, A>,
        watch: &mut Watch<'_>,
    ) -> Result<Self, TransportError> {
        let table = Table::new(problem.costs(), problem.sense(), watch)?;
        let masses = values(problem.supplies().iter().chain(problem.demands()).copied());
        let counts = problem.shortage() != Shortage::Refused
            && problem.penalties().any(|penalty| penalty != C::default());
        let penalties = values(problem.penalties().take_while(|_| counts));
        let limit = |(route, limit): (_, A)| (table.slot(route), limit.widen().to_scalar());
        let mut capacities: Vec<_> = problem.capacities().map(limit).collect();
        capacities.sort_unstable_by_key(|&(slot, _)| slot);
        let limits = capacities.iter().map(|&(_, limit)| FixedPoint::of_scalar(limit));
        let sizes = (0..penalties.len()).map(|column| penalties.wide::<f64>(column));
        Ok(Self {
            amounts: limits.fold(FixedPoint::of(&masses), FixedPoint::join),
            largest_penalty: sizes.fold(0.0, f64::max),
            shortage: problem.shortage(),
            points: problem.transshipments().collect(),
            rounding: problem.rounding(),
            table,
            masses,
            penalties,
            capacities,
        })
    }

    /// A column's penalty as the nearest float.
    pub(super) fn penalty(&self, column: usize) -> f64 {
        if self.penalties.is_empty() { 0.0 } else { self.penalties.wide(column) }
    }

    fn amount_unit<A: ApproxWord>(&self) -> Unit {
        Unit::for_amounts::<A>(self.amounts, self.masses.len() + self.capacities.len())
    }

    /// Whether the lane `A` rounds no mass and no capacity.
    pub(super) fn holds_amounts_in<A: ApproxWord>(&self) -> bool {
        self.amount_unit::<A>().exponent == self.amounts.exponent()
    }

    /// The problem of shipping one unit from each row to a column of its own.
    pub(super) fn of_assignment(table: Table<'a>) -> Self {
        let masses = values(std::iter::repeat_n(1, table.rows + table.columns));
        Self {
            amounts: FixedPoint::of(&masses),
            largest_penalty: 0.0,
            shortage: Shortage::Minimal,
            points: Vec::new(),
            rounding: 0.0,
            table,
            masses,
            penalties: Values::for_type::<i32>(),
            capacities: Vec::new(),
        }
    }
}

/// How float masses use the leeway that their rounding gives them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Balance {
    /// As little as makes total supply cover total demand, if the leeway is enough.
    Totals,
    /// All of it, for when parts of the problem must balance on their own.
    Each,
}

/// A [`Model`] in whole units: costs in the lane `L`, and amounts in `A`.
pub(super) struct Instance<'a, L, A> {
    pub(super) model: &'a Model<'a>,
    pub(super) table: &'a Table<'a>,
    pub(super) rows: usize,
    /// Also the number of rows and columns.
    pub(super) root: usize,
    pub(super) cost_unit: Unit,
    pub(super) amount_unit: Unit,
    pub(super) gauge: Gauge,
    /// A cost that outweighs any path four times.
    pub(super) prohibitive: L,
    pub(super) masses: Vec<A>,
    pub(super) has_exact_amounts: bool,
}

impl<'a, L: ApproxWord, A: ApproxWord> Instance<'a, L, A> {
    pub(super) fn new(model: &'a Model<'a>, balance: Balance) -> Self {
        let (table, root) = (&model.table, model.masses.len());
        let largest = table.largest().max(model.largest_penalty);
        let (cost_unit, prohibitive) = Unit::for_costs(table.kind, largest, root);
        let amount_unit = model.amount_unit::<A>();
        // Rounding up keeps the smallest masses in the problem.
        let masses = (0..root).map(|node| -amount_unit.floor::<A>(model.masses.get(node), true));
        let mut instance = Self {
            model,
            table,
            rows: table.rows,
            root,
            cost_unit,
            amount_unit,
            gauge: Gauge::new(table, cost_unit, largest),
            prohibitive,
            masses: masses.collect(),
            has_exact_amounts: model.holds_amounts_in::<A>(),
        };
        instance.use_leeway(balance);
        instance
    }

    fn use_leeway(&mut self, balance: Balance) {
        let mut missing = -self.surplus();
        if balance == Balance::Totals && (missing <= A::ZERO || missing > self.total_leeway()) {
            return;
        }
        for node in 0..self.root {
            let leeway = self.leeway(node);
            let change = if balance == Balance::Each { leeway } else { leeway.min(missing) };
            missing -= change;
            self.masses[node] += if node < self.rows { change } else { -change };
        }
    }

    /// Total supply less total demand.
    pub(super) fn surplus(&self) -> A {
        let total = |masses: &[A]| masses.iter().fold(A::ZERO, |sum, &mass| sum + mass);
        total(&self.masses[..self.rows]) - total(&self.masses[self.rows..])
    }

    /// The caller's own mass of a node.
    pub(super) fn given_mass(&self, node: usize) -> A {
        self.amount_unit.floor(self.model.masses.get(node), false)
    }

    /// By how much a node's mass may be missed.
    pub(super) fn leeway(&self, node: usize) -> A {
        let Scalar::Float(mass) = self.model.masses.get(node) else { return A::ZERO };
        let leeway = (mass * self.model.rounding).next_down().max(0.0);
        self.amount_unit.floor(Scalar::Float(leeway), false)
    }

    pub(super) fn total_leeway(&self) -> A {
        (0..self.root).fold(A::ZERO, |sum, node| sum + self.leeway(node))
    }

    /// Whether any arc can have a capacity.
    pub(super) fn has_limits(&self) -> bool {
        !self.model.capacities.is_empty() || !self.model.points.is_empty()
    }

    #[inline]
    pub(super) fn capacity(&self, slot: Slot) -> Option<A> {
        let capacities = &self.model.capacities;
        let at = capacities.binary_search_by_key(&slot, |&(slot, _)| slot).ok()?;
        Some(self.amount_unit.floor(capacities[at].1, false))
    }

    /// The cost of a route that can carry something.
    #[inline]
    pub(super) fn cost(&self, slot: Slot) -> Option<L> {
        self.table.cost(slot, self.cost_unit).filter(|_| self.capacity(slot) != Some(A::ZERO))
    }

    /// The node of a slot's column.
    #[inline]
    pub(super) fn head(&self, slot: Slot) -> usize {
        self.rows + self.table.column(slot)
    }

    /// What an unmet unit of demand costs beside its penalty.
    pub(super) fn shortage_cost(&self) -> L {
        if self.model.shortage == Shortage::Priced { L::ZERO } else { self.prohibitive }
    }

    /// What an unmet unit of a column's demand costs.
    pub(super) fn unmet_cost(&self, column: usize) -> L {
        let (penalties, base) = (&self.model.penalties, self.shortage_cost());
        match penalties.is_empty() {
            true => base,
            false => base + self.cost_unit.floor(penalties.get(column), false),
        }
    }

    fn holds_penalties(&self) -> bool {
        let penalties = &self.model.penalties;
        self.cost_unit.holds(Scalar::Int(0))
            && (0..penalties.len()).all(|column| self.cost_unit.holds(penalties.get(column)))
    }

    fn holds(&self, slot: Slot) -> bool {
        self.table.given(slot).is_none_or(|cost| self.cost_unit.holds(cost))
    }

    /// Whether no cost of the whole table is rounded.
    pub(super) fn holds_every_cost(&self, watch: &mut Watch<'_>) -> Result<bool, Stopped> {
        if self.cost_unit.holds_all() {
            return Ok(true);
        }
        for row in 0..self.rows {
            if !self.table.slots(row).all(|slot| self.holds(slot)) {
                return Ok(false);
            }
            watch.tick(self.table.width(row))?;
        }
        Ok(self.holds_penalties())
    }

    /// Whether no cost of a route that is full or in the tree is rounded.
    pub(super) fn holds_costs_of(&self, engine: &Engine<L, A>, tree: &Tree<L, A>) -> bool {
        let holds = |(arc, _)| !matches!(engine.role(arc), Role::Route(slot) if !self.holds(slot));
        self.cost_unit.holds_all() || (self.holds_penalties() && engine.flows(tree).all(holds))
    }
}
