//! What an observer sees of the transportation simplex.

use std::fmt;
use std::marker::PhantomData;

use arcwise_graph_core::Number;
use arcwise_graph_core::machinery::{Erase, Exact, Overflow, Scalar};
use arcwise_graph_core::transport::Route;

use crate::methods::simplex::exact::{self, BasicSolution};
use crate::methods::simplex::model::Instance;
use crate::methods::simplex::{Halt, Role, Simplex, TreeArc};

/// A cell of the tableau, with its dummy row and column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cell {
    /// A route.
    Route(Route),
    /// The supply that a row keeps: its cell in the dummy column.
    Unused(usize),
    /// The demand that a column goes without: its cell in the dummy row. Unless shortages are
    /// priced, it costs the column's penalty plus a number that outweighs any plan.
    Unmet(usize),
    /// What passes through the transshipment point with this row and this column.
    Through(usize, usize),
    /// A prohibitively dear way to discard what a column receives, which ties a column without
    /// demand to the basis.
    Excess(usize),
}

/// What a pivot does to a cell on its loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// The cell gains the pivot's amount.
    Gains,
    /// The cell loses it.
    Loses,
}

/// One exchange of cells.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pivot<W> {
    /// The cell that enters the basis.
    pub entering: Cell,
    /// The loop from the entering cell on.
    pub cycle: Vec<(Cell, Change)>,
    /// How much moves around the loop.
    pub amount: W,
    /// The cell that leaves. It is the entering cell if that reaches its own bound first.
    pub leaving: Cell,
}

pub(crate) type Observer<'o> = dyn FnMut(&Frame<'_>) + 'o;

/// A [`Step`] without its types.
pub(crate) struct Frame<'a> {
    rows: usize,
    basis: Vec<(Cell, Scalar)>,
    full: Vec<(Cell, Scalar)>,
    /// Of the rows, then of the columns.
    prices: Vec<Scalar>,
    reduced_cost: &'a dyn Fn(Cell) -> Option<Scalar>,
    pivot: Option<Pivot<Scalar>>,
}

/// A tableau, and the pivot that leads to the next one.
///
/// Prices are shifted so that the first row's is 0. While the plan leaves demand unmet that could
/// be met, some of them include the large cost of [`Cell::Unmet`].
pub struct Step<'a, C, A> {
    pub(crate) frame: &'a Frame<'a>,
    pub(crate) numbers: PhantomData<(C, A)>,
}

impl<C: Number, A: Number> Step<'_, C, A> {
    /// The cells of the basis with their amounts, which may be 0.
    pub fn basis(&self) -> impl ExactSizeIterator<Item = (Cell, A::Wide)> + Clone + '_ {
        self.frame.basis.iter().map(|&(cell, amount)| (cell, Erase::from_scalar(amount)))
    }

    /// The cells outside the basis that are at their capacity, with their amounts.
    pub fn full(&self) -> impl ExactSizeIterator<Item = (Cell, A::Wide)> + Clone + '_ {
        self.frame.full.iter().map(|&(cell, amount)| (cell, Erase::from_scalar(amount)))
    }

    /// The price of each row.
    pub fn row_prices(&self) -> impl ExactSizeIterator<Item = C::Wide> + Clone + '_ {
        self.frame.prices[..self.frame.rows].iter().copied().map(Erase::from_scalar)
    }

    /// The price of each column.
    pub fn column_prices(&self) -> impl ExactSizeIterator<Item = C::Wide> + Clone + '_ {
        self.frame.prices[self.frame.rows..].iter().copied().map(Erase::from_scalar)
    }

    /// What a unit in a route or dummy cell would add to the total. `None` for any other cell, and
    /// for one that is forbidden or unknown.
    pub fn reduced_cost(&self, cell: Cell) -> Option<C::Wide> {
        (self.frame.reduced_cost)(cell).map(Erase::from_scalar)
    }

    /// The pivot that is made on this tableau; `None` on the last one.
    pub fn pivot(&self) -> Option<Pivot<A::Wide>> {
        let Pivot { entering, cycle, amount, leaving } = self.frame.pivot.clone()?;
        Some(Pivot { entering, cycle, amount: Erase::from_scalar(amount), leaving })
    }
}

impl<C, A> fmt::Debug for Step<'_, C, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Frame { basis, pivot, .. } = self.frame;
        f.debug_struct("Step").field("basis", basis).field("pivot", pivot).finish_non_exhaustive()
    }
}

/// Pivots on `entering`, and shows the tableau before it with that pivot; or shows the last
/// tableau.
pub(crate) fn show(
    simplex: &mut Simplex,
    instance: &Instance<'_>,
    entering: Option<usize>,
    observer: &mut Observer<'_>,
) -> Result<(), Halt> {
    let solution = BasicSolution::of(simplex, instance);
    let flows = solution.used(simplex, instance).collect();
    let cycle = entering.map_or_else(Vec::new, |arc| cycle(simplex, instance, &solution.tree, arc));
    let leaving = entering.map(|arc| simplex.pivot(arc)).transpose()?;
    let tableau = Tableau { simplex, instance, solution, flows, cycle };
    tableau.show(entering.zip(leaving), observer).map_err(Halt::Overflow)
}

/// The arcs around an entering one's loop, and what happens to each.
fn cycle(
    simplex: &Simplex,
    instance: &Instance<'_>,
    tree: &[TreeArc],
    arc: usize,
) -> Vec<(usize, Change)> {
    let mut above = vec![None; simplex.node_count()];
    tree.iter().for_each(|link| above[link.node] = Some(link));
    let climb = |node: usize| -> Vec<_> {
        std::iter::successors(above[node], |link| above[link.parent])
            .map(|link| link.step)
            .collect()
    };
    let (from, to) = simplex.ends(instance, arc);
    let (mut up, mut down) = (climb(to), climb(from));
    while up.last().is_some() && up.last() == down.last() {
        up.pop();
        down.pop();
    }
    let steps = up.into_iter().chain(down.into_iter().rev().map(|step| step.reversed()));
    let gains = steps.map(|step| (step.arc(), step.is_forward()));
    let change = |(arc, gains)| (arc, if gains { Change::Gains } else { Change::Loses });
    [(arc, !simplex.is_full(arc))].into_iter().chain(gains).map(change).collect()
}

/// The state before a pivot.
struct Tableau<'a> {
    simplex: &'a Simplex,
    instance: &'a Instance<'a>,
    solution: BasicSolution,
    /// Of the tree's arcs, then of the full ones.
    flows: Vec<(usize, Exact)>,
    cycle: Vec<(usize, Change)>,
}

impl Tableau<'_> {
    /// `None` for an arc that only corrects the rounding of float masses.
    fn cell(&self, arc: usize) -> Option<Cell> {
        let Instance { table, model, rows, root, .. } = *self.instance;
        match self.simplex.role(arc) {
            Role::Route(slot) => Some(Cell::Route(table.route(slot))),
            Role::Unmet(column, _) => Some(Cell::Unmet(column as usize)),
            Role::Through(at) => {
                model.points.get(at as usize).map(|point| Cell::Through(point.0, point.1))
            }
            Role::Unused(node) | Role::Excess(node) if (node as usize) < root => {
                let column = (node as usize).checked_sub(rows);
                Some(column.map_or(Cell::Unused(node as usize), Cell::Excess))
            }
            _ => None,
        }
    }

    fn price(&self, value: Exact) -> Result<Scalar, Overflow> {
        self.instance.table.signed(value).scalar(self.instance.table.kind)
    }

    fn reduced_cost(&self, cell: Cell) -> Option<Scalar> {
        let (instance, potentials) = (self.instance, &self.solution.potentials);
        let table = instance.table;
        let reduced = match cell {
            Cell::Unused(row) if row < table.rows => -potentials[row].clone(),
            Cell::Unmet(column) if column < table.columns => {
                instance.exact_cost(Role::Unmet(column as u32, 0))
                    + &potentials[table.rows + column]
            }
            Cell::Route(route) => {
                let slot = match (route, table.listed()) {
                    (Route::Listed(at), Some(count)) if at < count => table.slot(route),
                    (Route::Cell(row, column), _) if row < table.rows => match table.listed() {
                        None => (column < table.columns).then(|| table.slot(route))?,
                        Some(_) => table.slots(row).find(|&slot| table.column(slot) == column)?,
                    },
                    _ => return None,
                };
                table.exact_cost(slot)? + &potentials[instance.head(slot)]
                    - &potentials[slot.row as usize]
            }
            _ => return None,
        };
        self.price(reduced).ok()
    }

    /// How much the pivot moves: all that the leaving arc has, or has room for.
    fn moved(&self, leaving: usize) -> Exact {
        let flow =
            self.flows.iter().find(|used| used.0 == leaving).map_or(&Exact::ZERO, |used| &used.1);
        match self.cycle.contains(&(leaving, Change::Gains)) {
            true => {
                exact::capacity(self.simplex, self.instance, leaving).unwrap_or_default() - flow
            }
            false => flow.clone(),
        }
    }

    fn show(
        &self,
        arcs: Option<(usize, usize)>,
        observer: &mut Observer<'_>,
    ) -> Result<(), Overflow> {
        let (instance, BasicSolution { tree, potentials, .. }) = (self.instance, &self.solution);
        // One empty dummy cell only ties a balanced tableau to the root, and no course shows it.
        let is_one_tree = tree.iter().filter(|link| link.parent == instance.root).count() == 1;
        let tie = tree.first().filter(|_| is_one_tree && instance.surplus() == 0);
        let tie = tie.map(|top| top.step.arc()).filter(|&arc| arc < instance.rows);
        let amount = |flow: &Exact| flow.scalar(instance.model.masses.kind());
        let pivot = match arcs.map(|(a, b)| (a, b, self.cell(a).zip(self.cell(b)))) {
            None => None,
            Some((entering, leaving, _)) if entering < instance.rows && Some(leaving) == tie => {
                return Ok(());
            }
            Some((.., None)) => return Ok(()),
            Some((_, blocking, Some((entering, leaving)))) => {
                let cycle =
                    self.cycle.iter().filter_map(|&(arc, change)| Some((self.cell(arc)?, change)));
                Some(Pivot {
                    entering,
                    cycle: cycle.collect(),
                    amount: amount(&self.moved(blocking))?,
                    leaving,
                })
            }
        };
        let amounts = |flows: &[(usize, Exact)]| -> Result<Vec<_>, Overflow> {
            let shown = flows.iter().filter(|used| Some(used.0) != tie);
            let cells = shown.filter_map(|(arc, flow)| Some((self.cell(*arc)?, flow)));
            cells.map(|(cell, flow)| Ok((cell, amount(flow)?))).collect()
        };
        let prices = (0..instance.root).map(|node| {
            let shifted = potentials[node].clone() - &potentials[0];
            self.price(if node < instance.rows { shifted } else { -shifted })
        });
        observer(&Frame {
            rows: instance.rows,
            basis: amounts(&self.flows[..tree.len()])?,
            full: amounts(&self.flows[tree.len()..])?,
            prices: prices.collect::<Result<_, _>>()?,
            reduced_cost: &|cell| self.reduced_cost(cell),
            pivot,
        });
        Ok(())
    }
}
