//! The questions of minimum-cost flow.

use arcwise_graph_core::{Limits, Number, SolveError};
use arcwise_min_cost_flow::{
    self as solvers, Bottleneck, Flow, FlowArc, Options, Solver, SupplyRule,
};
use arcwise_verify::min_cost_flow as verify;
use pyo3::prelude::*;

use crate::answer::{Answer, Keep, Witness};
use crate::arrays::{Any, Indices, Kinds, List, Scalar, by_kinds, kinds_of, pairs};
use crate::call::{Call, SERIAL};
use crate::failure::{Failure, Fallible};
use crate::held::Held;
use crate::max_flow::{Capacities, acyclic, strands};
use crate::value::{Fields, Value, fields, number, numbers, positions, ranges, with_gaps};

type Typed<C, A> = Held<Solver<C, A>>;
type AnyTyped = Kinds<Typed<i64, i64>, Typed<f64, i64>, Typed<f64, f64>, Typed<f64, f32>>;

fn options(call: &Call, limits: &Limits) -> Fallible<Options> {
    Ok(Options::default().with_algorithm(call.algorithm()?).with_limits(limits.clone()))
}

/// The lists of a network. Capacities and lower bounds may be empty.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Lists<'py> {
    tails: Indices<'py>,
    heads: Indices<'py>,
    costs: Any<'py>,
    supplies: Any<'py>,
    capacities: Capacities<'py>,
    lower: Any<'py>,
    at_most: bool,
}

fn build<C: Scalar, A: Scalar>(lists: &Lists<'_>) -> Fallible<Typed<C, A>> {
    let (costs, supplies) = (&*List::<C>::of(&lists.costs)?, &*List::<A>::of(&lists.supplies)?);
    let (capacities, lower) = (lists.capacities.read::<A>()?, &*List::<A>::of(&lists.lower)?);
    let ends = pairs(&lists.tails, &lists.heads);
    let mut network = solvers::Network::new(0)?;
    network.set_supply_rule(if lists.at_most { SupplyRule::AtMost } else { SupplyRule::Exact });
    lists.costs.py().detach(|| {
        supplies.iter().try_for_each(|&supply| network.add_node(supply).map(drop))?;
        ends.zip(costs).enumerate().try_for_each(|(arc, ((tail, head), &cost))| {
            let mut data =
                FlowArc::new(cost).with_lower(lower.get(arc).copied().unwrap_or_default());
            if let Some(&Some(capacity)) = capacities.get(arc) {
                data = data.with_capacity(capacity);
            }
            network.add_arc(tail, head, data).map(drop)
        })
    })?;
    Ok(Held::plain(Solver::new(network)))
}

fn kept<C: Number, A: Number>(held: &Typed<C, A>) -> Fallible<Typed<C, A>> {
    Ok(Held::kept(Solver::new(held.read()?.problem().clone())))
}

/// Describes an answer by the `flow` in it and by what `more` says.
fn describe<C: Number, A: Number, T: Keep, F: Witness, U: Witness>(
    answer: Answer<Typed<C, A>, T, F, U>,
    flow: fn(&T) -> &Flow<C, A>,
    more: impl FnOnce(&T) -> Fields,
) -> Fallible<Value> {
    answer
        .asked("strands", move |held, solution, _, limits| {
            strands(held.read()?.problem(), flow(solution).flow_column(), limits)
        })
        .asked("acyclic", move |held, solution, _, limits| {
            acyclic(held.read()?.problem(), flow(solution).flow_column(), limits)
        })
        .described(|solution| {
            let (flow, mut fields) = (flow(solution), more(solution));
            fields.extend(fields![
                total_cost: number(flow.total_cost()),
                flows: numbers(flow.flow_column()),
                potentials: numbers(flow.potential_column()),
            ]);
            fields
        })
}

fn bottleneck_fields<A: Number>(bottleneck: &Bottleneck<A>) -> Fields {
    fields![
        amount: number(bottleneck.amount()),
        nodes: positions(bottleneck.set().nodes()),
        full_arcs: positions(bottleneck.full_arcs()),
        forced_arcs: positions(bottleneck.forced_arcs()),
    ]
}

#[pyclass(frozen, module = "arcwise._native")]
pub(crate) struct Network(AnyTyped);

#[pymethods]
impl Network {
    #[new]
    fn new(lists: Lists<'_>) -> Fallible<Self> {
        Ok(Self(kinds_of!(&lists.costs, &lists.supplies, build(&lists))))
    }

    fn kept(&self) -> Fallible<Self> {
        Ok(Self(match &self.0 {
            Kinds::IntInt(held) => Kinds::IntInt(kept(held)?),
            Kinds::FloatInt(held) => Kinds::FloatInt(kept(held)?),
            Kinds::FloatFloat(held) => Kinds::FloatFloat(kept(held)?),
            Kinds::FloatSingle(held) => Kinds::FloatSingle(kept(held)?),
        }))
    }

    fn set_costs(&self, arcs: Indices<'_>, costs: &Any<'_>) -> Fallible {
        by_kinds!(&self.0, |held| {
            let (costs, mut solver) = (List::of(costs)?, held.write()?);
            Ok(arcs.iter().zip(&*costs).try_for_each(|(&arc, &cost)| solver.set_cost(arc, cost))?)
        })
    }

    fn set_lower(&self, arcs: Indices<'_>, lower: &Any<'_>) -> Fallible {
        by_kinds!(&self.0, |held| {
            let (lower, mut solver) = (List::of(lower)?, held.write()?);
            Ok(arcs
                .iter()
                .zip(&*lower)
                .try_for_each(|(&arc, &lower)| solver.set_lower(arc, lower))?)
        })
    }

    fn set_capacities(&self, arcs: Indices<'_>, capacities: Capacities<'_>) -> Fallible {
        by_kinds!(&self.0, |held| {
            let (mut edits, mut solver) = (arcs.iter().zip(capacities.read()?), held.write()?);
            Ok(edits.try_for_each(|(&arc, capacity)| solver.set_capacity(arc, capacity))?)
        })
    }

    fn set_supplies(&self, nodes: Indices<'_>, supplies: &Any<'_>) -> Fallible {
        by_kinds!(&self.0, |held| {
            let (supplies, mut solver) = (List::of(supplies)?, held.write()?);
            let mut edits = nodes.iter().zip(&*supplies);
            Ok(edits.try_for_each(|(&node, &supply)| solver.set_supply(node, supply))?)
        })
    }

    fn min_cost_flow(&self, py: Python<'_>, call: &Call) -> Fallible<Value> {
        by_kinds!(&self.0, |held| call.run(py, SERIAL, |limits| {
            let options = options(call, limits)?;
            let outcome = if held.is_kept {
                held.write()?.solve_with(&options)
            } else {
                solvers::min_cost_flow_with(held.read()?.problem(), &options)
            };
            let answer = Answer::new(held.clone(), outcome)
                .checked(|held, outcome| Ok(verify::check(held.read()?.problem(), outcome)?))
                .checked_by_lp(|held, outcome, limits| {
                    Ok(verify::check_lp(held.read()?.problem(), outcome, limits)?)
                });
            describe(answer, |flow| flow, |_| Vec::new())
        }))
    }

    /// The most between two terminals, or without them from the supplies to the demands.
    fn delivery(
        &self,
        py: Python<'_>,
        call: &Call,
        ends: Option<(usize, usize)>,
    ) -> Fallible<Value> {
        by_kinds!(&self.0, |held| {
            call.run(py, SERIAL, |limits| {
            let (options, solver) = (options(call, limits)?, held.read()?);
            let outcome = match ends {
                Some((source, sink)) => {
                    solvers::min_cost_max_flow_with(solver.problem(), source, sink, &options)
                }
                None => solvers::max_delivery_with(solver.problem(), &options),
            };
            let answer = Answer::new(held.clone(), outcome)
                .checked(move |held, outcome| {
                    let solver = held.read()?;
                    Ok(match ends {
                        Some((source, sink)) => verify::check_max_flow(solver.problem(), source, sink, outcome),
                        None => verify::check_delivery(solver.problem(), outcome),
                    }?)
                })
                .checked_by_lp(move |held, outcome, limits| {
                    let solver = held.read()?;
                    Ok(match ends {
                        Some((source, sink)) => {
                            verify::check_max_flow_lp(solver.problem(), source, sink, outcome, limits)
                        }
                        None => verify::check_delivery_lp(solver.problem(), outcome, limits),
                    }?)
                });
            describe(answer, solvers::Delivery::flow, |delivery| {
                fields![amount: number(delivery.amount()), source_side: positions(delivery.source_side())]
            })
        })
        })
    }

    fn explain(&self, py: Python<'_>, call: &Call) -> Fallible<Value> {
        by_kinds!(&self.0, |held| call.run(py, SERIAL, |limits| {
            let outcome = solvers::explain_with(held.read()?.problem(), &options(call, limits)?);
            if outcome.as_ref().is_ok_and(solvers::Explanation::is_feasible) {
                return Ok(Value::None);
            }
            Answer::new(held.clone(), outcome)
                .checked(|held, outcome| {
                    let found = outcome.as_ref().map_err(Failure::of)?;
                    for bottleneck in found.shortage().into_iter().chain(found.surplus()) {
                        let claim = Err(SolveError::Infeasible(bottleneck.set().clone()));
                        verify::check(held.read()?.problem(), &claim)?;
                    }
                    Ok(())
                })
                .described(|found| {
                    fields![
                        shortage: found.shortage().map(bottleneck_fields),
                        surplus: found.surplus().map(bottleneck_fields),
                    ]
                })
        }))
    }

    fn sensitivity(&self, py: Python<'_>, call: &Call) -> Fallible<Value> {
        by_kinds!(&self.0, |held| call.run(py, SERIAL, |limits| {
            let solver = if held.is_kept { held.clone() } else { kept(held)? };
            let outcome = solver.write()?.sensitivity_with(&options(call, limits)?);
            let arcs = 0..held.read()?.problem().arc_count();
            let answer = Answer::new(held.clone(), outcome)
                .checked(|held, outcome| {
                    let solver = held.read()?;
                    let (network, report) = match outcome {
                        Ok(report) => (solver.problem(), report),
                        Err(error) => {
                            return Ok(verify::check(solver.problem(), &Err(error.clone()))?);
                        }
                    };
                    verify::check_cost_ranges(network, report.flow(), |arc| {
                        report.cost_range(arc)
                    })?;
                    let value = |arc| report.capacity_value(arc).map(|v| (v.worth(), v.range()));
                    Ok(verify::check_capacity_values(network, report.flow(), value)?)
                })
                .asked("transfer", |_, report, [from, to], _| {
                    let transfer = report.transfer(from, to);
                    Ok(transfer
                        .map(|found| vec![number(found.price()), found.limit().into()])
                        .into())
                });
            describe(answer, solvers::Sensitivity::flow, |report| {
                let values: Vec<_> = arcs.clone().map(|arc| report.capacity_value(arc)).collect();
                let values = || values.iter().map(Option::as_ref);
                fields![
                    cost_ranges: ranges(arcs.map(|arc| report.cost_range(arc))),
                    capacity_worth: with_gaps(values().map(|value| Some(value?.worth())), f64::NAN),
                    capacity_ranges: ranges(values().map(|value| Some(value?.range()))),
                    has_other_optimum: report.has_other_optimum(),
                    is_degenerate: report.is_degenerate(),
                ]
            })
        }))
    }
}
