//! Float supplies that balance, or can be delivered, only up to their rounding.
//!
//! This is tried only after the exact problem has failed. Each supply may then be off by its own
//! share of rounding, but the sum of all corrections is the least that makes the network
//! feasible. Only among those is the cheapest sought, so the slack cannot buy a better answer.

use arcwise_graph_core::machinery::basis::{Price, no_limit};
use arcwise_graph_core::machinery::{FixedPoint, Scalar, Watch};

use crate::engine::{Engine, Failure, Solution};
use crate::method::run_once;
use crate::model::{Input, Model};
use crate::problem::{Outcome, magnitude, sum};
use crate::scale::{Scale, in_lanes};
use crate::{Imbalance, Options};

/// The digits that a node's slack keeps. More would only widen the lanes.
const SLACK_DIGITS: u32 = 16;

pub(crate) fn solve(
    engine: &mut Engine,
    input: Input<'_>,
    options: &Options,
    watch: &mut Watch<'_>,
) -> Result<Solution, Failure> {
    let supplies = (0..input.ends.node_count).map(|node| input.parts.supplies.wide::<f64>(node));
    let share = (input.rounding)(supplies.clone().filter(|&supply| supply != 0.0).count());
    let slacks: Vec<f64> = supplies.map(|supply| rounded_down(supply.abs() * share)).collect();
    let scale = Scale::with_room(&input, Some(FixedPoint::of_floats(slacks.iter().copied())), 0);
    in_lanes!(scale, solve_in_lanes(engine, input, scale, &slacks, options, watch))
}

/// A short float that is not above the product which was rounded to `value`.
fn rounded_down(value: f64) -> f64 {
    let below = value.next_down().max(0.0);
    let dropped = if below.is_normal() { f64::MANTISSA_DIGITS - SLACK_DIGITS } else { 0 };
    f64::from_bits(below.to_bits() >> dropped << dropped)
}

fn solve_in_lanes<L: Price>(
    engine: &mut Engine,
    input: Input<'_>,
    scale: Scale,
    slacks: &[f64],
    options: &Options,
    watch: &mut Watch<'_>,
) -> Result<Solution, Failure> {
    let mut model = Model::<L>::with_supply_rule(input, scale);
    let optional = model.has_optional_supplies();
    let slacks = slacks.iter().map(|&slack| scale.amounts.word::<L>(Scalar::Float(slack)));
    let total = sum(model.supplies.iter().copied());
    let surplus = if optional { total.min(L::ZERO) } else { total };
    if magnitude(surplus) > sum(slacks.clone()) {
        let imbalance = if surplus > L::ZERO { Imbalance::Surplus } else { Imbalance::Shortage };
        return Err(Failure::Infeasible { imbalance, nodes: (0..model.node_count()).collect() });
    }

    // All that is added to supplies passes one gate, and all that is taken from them another.
    let (hub, problem) = (model.node_count(), &mut model.problem);
    if !optional {
        problem.add_node(-total);
    }
    let (giver, taker) = (problem.add_node(L::ZERO), problem.add_node(L::ZERO));
    let gates = [
        problem.add_arc(hub, giver, (-surplus).max(L::ZERO)),
        problem.add_arc(taker, hub, surplus.max(L::ZERO)),
    ];
    for (node, slack) in slacks.enumerate().filter(|&(_, slack)| slack > L::ZERO) {
        problem.add_arc(giver, node, slack);
        if !optional || model.supplies[node] < L::ZERO {
            problem.add_arc(node, taker, slack);
        }
    }

    // Usually it is enough to correct the overall imbalance, and nothing less can be.
    if surplus != L::ZERO {
        let outcome = engine.optimize(&model, options, watch)?;
        if !matches!(outcome, Outcome::Infeasible(_)) {
            return engine.conclude(&model, outcome, watch);
        }
    }
    let mut least_slack = model.problem.without_costs();
    for gate in gates {
        least_slack.costs.to_mut()[gate] = L::ONE;
        least_slack.capacities.to_mut()[gate] = no_limit();
    }
    let flows = match run_once(&least_slack, options, watch)? {
        Outcome::Optimal(optimum) => optimum.flows,
        failed => return model.translate(failed, watch),
    };
    gates.into_iter().for_each(|gate| model.problem.capacities.to_mut()[gate] = flows[gate]);
    let outcome = engine.optimize(&model, options, watch)?;
    engine.conclude(&model, outcome, watch)
}
