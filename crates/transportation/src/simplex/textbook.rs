//! Pivoting one step at a time, for Dantzig's rule and for observers.

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::{Overflow, Scalar, Watch};
use arcwise_graph_core::transport::Route;

use super::engine::{Engine, Halt, Limb, Role, Tree};
use super::model::Instance;
use super::pricing;
use crate::step::Frame;
use crate::unit::ApproxWord;
use crate::{Algorithm, Cell, Change, Pivot};

pub(super) fn optimize<'o, L: ApproxWord, A: ApproxWord>(
    engine: &mut Engine<L, A>,
    instance: &Instance<'_, L, A>,
    rule: Algorithm,
    mut observer: Option<&mut (dyn FnMut(&Frame<'_>) + 'o)>,
    watch: &mut Watch<'_>,
) -> Result<(), Halt> {
    let is_balanced = instance.surplus() == A::ZERO;
    loop {
        let entering = match rule {
            Algorithm::Dantzig => most_negative(engine, instance, is_balanced, watch)?,
            _ => next_on_shortlist(engine, instance, watch)?,
        };
        watch.tick(engine.len())?;
        let before = observer.is_some().then(|| Tableau::of(engine, instance, entering));
        let leaving = entering.map(|arc| engine.pivot(arc)).transpose()?;
        if let Some((observer, before)) = observer.as_mut().zip(before) {
            let arcs = entering.zip(leaving);
            before.show(engine, arcs, is_balanced, *observer).map_err(Halt::Overflow)?;
        }
        if entering.is_none() {
            return Ok(());
        }
    }
}

fn next_on_shortlist<L: ApproxWord, A: ApproxWord>(
    engine: &mut Engine<L, A>,
    instance: &Instance<'_, L, A>,
    watch: &mut Watch<'_>,
) -> Result<Option<usize>, Stopped> {
    if let Some(arc) = engine.search(engine.block()) {
        return Ok(Some(arc));
    }
    pricing::extend(engine, instance, watch)?;
    Ok(engine.search(engine.block()))
}

fn most_negative<L: ApproxWord, A: ApproxWord>(
    engine: &mut Engine<L, A>,
    instance: &Instance<'_, L, A>,
    is_balanced: bool,
    watch: &mut Watch<'_>,
) -> Result<Option<usize>, Stopped> {
    engine.prune(0);
    pricing::admit_gaining(engine, instance, 1, watch)?;
    // A balanced tableau has no dummy column, so its cells come last.
    let rank = |&arc: &usize| (is_balanced && arc < instance.rows, engine.reduced(arc));
    Ok((0..engine.len()).filter(|&arc| engine.reduced(arc) < L::ZERO).min_by_key(rank))
}

/// The state before a pivot.
struct Tableau<'a, L, A> {
    instance: &'a Instance<'a, L, A>,
    tree: Tree<L, A>,
    /// Of the tree's arcs, then of the full ones.
    flows: Vec<(usize, A)>,
    /// The arcs around the entering one's loop, and whether each gains.
    cycle: Vec<(usize, bool)>,
}

impl<'a, L: ApproxWord, A: ApproxWord> Tableau<'a, L, A> {
    fn of(
        engine: &Engine<L, A>,
        instance: &'a Instance<'a, L, A>,
        entering: Option<usize>,
    ) -> Self {
        let tree = engine.tree();
        let mut cycle = Vec::new();
        if let Some(arc) = entering {
            let mut above: Vec<Option<&Limb<A>>> = vec![None; instance.root + 1];
            tree.limbs.iter().for_each(|limb| above[limb.node] = Some(limb));
            let climb = |node: usize| -> Vec<_> {
                let limbs = std::iter::successors(above[node], |limb| above[limb.parent]);
                limbs.map(|limb| limb.step).collect()
            };
            let (from, to) = engine.ends(instance, arc);
            let (mut up, mut down) = (climb(to), climb(from));
            while up.last().is_some() && up.last() == down.last() {
                up.pop();
                down.pop();
            }
            let steps = up.into_iter().chain(down.into_iter().rev().map(|step| step.reversed()));
            cycle.push((arc, !engine.is_full(arc)));
            cycle.extend(steps.map(|step| (step.arc(), step.is_forward())));
        }
        Self { instance, flows: engine.flows(&tree).collect(), tree, cycle }
    }

    fn cell(&self, role: Role) -> Cell {
        match role {
            Role::Route(slot) => Cell::Route(self.instance.table.route(slot)),
            Role::Unmet(column) => Cell::Unmet(column as usize),
            Role::Through(point) => {
                let (row, column) = self.instance.model.points[point as usize];
                Cell::Through(row, column)
            }
            Role::Unused(node) | Role::Excess(node) => {
                let column = (node as usize).checked_sub(self.instance.rows);
                column.map_or(Cell::Unused(node as usize), Cell::Excess)
            }
        }
    }

    fn price(&self, lane: L) -> Result<Scalar, Overflow> {
        self.instance.cost_unit.scalar(if self.instance.table.negate { -lane } else { lane })
    }

    fn reduced_cost(&self, cell: Cell) -> Option<Scalar> {
        let (instance, potentials) = (self.instance, &self.tree.potentials);
        let table = instance.table;
        let reduced = match cell {
            Cell::Unused(row) if row < table.rows => -potentials[row],
            Cell::Unmet(column) if column < table.columns => {
                instance.unmet_cost(column) + potentials[table.rows + column]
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
                table.cost::<L>(slot, instance.cost_unit)? + potentials[instance.head(slot)]
                    - potentials[slot.row as usize]
            }
            _ => return None,
        };
        self.price(reduced).ok()
    }

    /// Shows the tableau and the pivot, from `entering` to `leaving`, that `engine` has just made.
    fn show(
        &self,
        engine: &Engine<L, A>,
        arcs: Option<(usize, usize)>,
        is_balanced: bool,
        observer: &mut dyn FnMut(&Frame<'_>),
    ) -> Result<(), Overflow> {
        let (instance, potentials) = (self.instance, &self.tree.potentials);
        // One empty dummy cell only ties a balanced tableau to the root, and no course shows it.
        let tie = self.tree.limbs.first().filter(|top| top.size == instance.root && is_balanced);
        let tie = tie.map(|top| top.step.arc()).filter(|&arc| arc < instance.rows);
        if arcs.is_some_and(|(entering, leaving)| entering < instance.rows && Some(leaving) == tie)
        {
            return Ok(());
        }
        let amounts = |flows: &[(usize, A)]| -> Result<Vec<_>, Overflow> {
            let shown = flows.iter().filter(|&&(arc, _)| Some(arc) != tie);
            let entry = |&(arc, flow): &(usize, A)| {
                Ok((self.cell(engine.role(arc)), instance.amount_unit.scalar(flow)?))
            };
            shown.map(entry).collect()
        };
        let pivot = arcs.map(|(entering, leaving)| {
            let after = engine.tree();
            let flow =
                engine.flows(&after).find(|&(arc, _)| arc == entering).map_or(A::ZERO, |x| x.1);
            let moved = if self.cycle[0].1 { flow } else { engine.capacity(entering) - flow };
            let cell = |arc| self.cell(engine.role(arc));
            let change = |gains| if gains { Change::Gains } else { Change::Loses };
            Ok(Pivot {
                entering: cell(entering),
                cycle: self.cycle.iter().map(|&(arc, gains)| (cell(arc), change(gains))).collect(),
                amount: instance.amount_unit.scalar(moved)?,
                leaving: cell(leaving),
            })
        });
        let prices = (0..instance.root).map(|node| {
            let shifted = potentials[node] - potentials[0];
            self.price(if node < instance.rows { shifted } else { -shifted })
        });
        observer(&Frame {
            rows: instance.rows,
            basis: amounts(&self.flows[..instance.root])?,
            full: amounts(&self.flows[instance.root..])?,
            prices: prices.collect::<Result<_, _>>()?,
            reduced_cost: &|cell| self.reduced_cost(cell),
            pivot: pivot.transpose()?,
        });
        Ok(())
    }
}
