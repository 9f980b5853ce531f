//! Checks minimum-cost flows, the cheapest maximum flow and the cheapest largest delivery.

mod checker;
mod delivery;
mod problem;
mod ranges;
mod statement;

use arcwise_graph_core::min_cost_flow::{Delivery, DeliveryOutcome, Flow, FlowOutcome, Network};
use arcwise_graph_core::{Ids, Interval, Limits, Number};

use self::problem::{Answer, Goal, Optimum, Problem};
use crate::exact::Scalar;
use crate::graph::Names;
use crate::lp::{Clock, LpError, LpResult, Program};
use crate::residual::Range;
use crate::violation::{Checked, Violation};

/// Confirms an optimal flow, a stranded set or an unbounded cycle, in linear time.
///
/// The arithmetic is exact, for floats too. See the [crate's guide](crate#floats) for supplies that
/// balance only up to rounding.
///
/// # Errors
/// The first condition that fails, with the arc or node at fault.
///
/// ```
/// use arcwise_graph_core::min_cost_flow::{Flow, FlowArc, Network};
/// use arcwise_verify::{Place, min_cost_flow::check};
///
/// let mut network = Network::new(2)?;
/// network.set_supply(0, 1)?;
/// network.set_supply(1, -1)?;
/// network.add_arc(0, 1, FlowArc::new(4))?;
/// let dear = network.add_arc(0, 1, FlowArc::new(9))?;
///
/// let answer = |flows: [i128; 2]| {
///     Flow::new(&network, flows.into_iter().collect(), [4, 0].into_iter().collect())
/// };
/// check(&network, &Ok(answer([1, 0])?))?;
/// assert_eq!(check(&network, &Ok(answer([0, 1])?)).unwrap_err().place(), &Place::Arc(dear));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
    outcome: &FlowOutcome<C, A, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    by_witness(network, Goal::Supplies, &Answer::of_flow(network, outcome.as_ref())?)
}

/// [`check`] for a plain flow.
///
/// # Errors
/// As for [`check`].
pub fn check_answer<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
    flow: &Flow<C, A, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    by_witness(network, Goal::Supplies, &Answer::of_flow(network, Ok(flow))?)
}

/// Confirms the cheapest of the largest flows from `source` to `sink`, or that there is none. The
/// network's supplies play no part.
///
/// # Errors
/// The first condition that fails, with the arc or node at fault.
pub fn check_max_flow<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
    source: impl Into<I::Node>,
    sink: impl Into<I::Node>,
    outcome: &DeliveryOutcome<C, A, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    let goal = Goal::max_flow(network.topology(), source.into(), sink.into())?;
    by_witness(network, goal, &Answer::of_delivery(network, outcome.as_ref())?)
}

/// [`check_max_flow`] for a plain answer.
///
/// # Errors
/// As for [`check_max_flow`].
pub fn check_max_flow_answer<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
    source: impl Into<I::Node>,
    sink: impl Into<I::Node>,
    delivery: &Delivery<C, A, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    let goal = Goal::max_flow(network.topology(), source.into(), sink.into())?;
    by_witness(network, goal, &Answer::of_delivery(network, Ok(delivery))?)
}

/// Confirms the cheapest of the flows that meet the most demand, or that there is none. Each node
/// ships between 0 and its supply. Nothing has to balance, so float supplies are never corrected.
///
/// # Errors
/// The first condition that fails, with the arc or node at fault.
pub fn check_delivery<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
    outcome: &DeliveryOutcome<C, A, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    by_witness(network, Goal::Delivery, &Answer::of_delivery(network, outcome.as_ref())?)
}

/// [`check_delivery`] for a plain answer.
///
/// # Errors
/// As for [`check_delivery`].
pub fn check_delivery_answer<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
    delivery: &Delivery<C, A, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    by_witness(network, Goal::Delivery, &Answer::of_delivery(network, Ok(delivery))?)
}

/// Confirms that `flow` is optimal, and stays so while any one arc's cost moves within its `range`.
/// Pass `|arc| report.cost_range(arc)` for a sensitivity report. `None` claims nothing.
///
/// A range need not be the widest, and a float end may be rounded outward. Corrected supplies are
/// held as the flow has them. Each range that the potentials alone do not prove takes one search,
/// of O(m log m) time at worst.
///
/// # Errors
/// The first condition that fails, with the arc or node at fault.
///
/// ```
/// use arcwise_graph_core::Interval;
/// use arcwise_graph_core::min_cost_flow::{Flow, FlowArc, Network};
/// use arcwise_verify::min_cost_flow::check_cost_ranges;
///
/// let mut network = Network::new(2)?;
/// network.set_transfer(0, 1, 1)?;
/// let cheap = network.add_arc(0, 1, FlowArc::new(4))?;
/// network.add_arc(0, 1, FlowArc::new(9))?;
///
/// let flow = Flow::new(&network, [1, 0].into_iter().collect(), [4, 0].into_iter().collect())?;
/// let up_to = |cost| move |arc| (arc == cheap).then(|| Interval::new(None, Some(cost)));
/// check_cost_ranges(&network, &flow, up_to(9))?;
/// assert!(check_cost_ranges(&network, &flow, up_to(10)).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check_cost_ranges<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
    flow: &Flow<C, A, I>,
    mut range: impl FnMut(I::Arc) -> Option<Interval<C::Wide>>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    let (names, problem) = (Names(network.topology()), Problem::new(network, Goal::Supplies));
    let ranges: Vec<_> = network.topology().arcs().map(|arc| range(arc).map(Range::of)).collect();
    names.verdict(problem.check_cost_ranges(&Optimum::new(&names, flow)?, &ranges))
}

/// Confirms that `flow` is optimal, and what `value` says of each arc: the worth of a unit of its
/// capacity, and a range of capacities, from the flow or below, over which that is exact. Above the
/// range a unit must save no more, and below it the loss of one must cost no less.
///
/// All else is as for [`check_cost_ranges`], but each full arc takes a maximum flow.
///
/// # Errors
/// The first condition that fails, with the arc or node at fault.
pub fn check_capacity_values<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
    flow: &Flow<C, A, I>,
    mut value: impl FnMut(I::Arc) -> Option<(C::Wide, Interval<A::Wide>)>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    let (names, problem) = (Names(network.topology()), Problem::new(network, Goal::Supplies));
    let untyped = |arc| value(arc).map(|(worth, range)| (Scalar::of(worth), Range::of(range)));
    let values: Vec<_> = network.topology().arcs().map(untyped).collect();
    names.verdict(problem.check_capacity_values(&Optimum::new(&names, flow)?, &values))
}

/// The network as a linear program. Row `i` is `out - in = supply` at the node in position `i`,
/// and column `j` is the flow on the arc in position `j`. Its duals are the potentials.
///
/// Where float supplies are [corrected](crate#floats), a row is the range that its supply may take.
///
/// # Errors
/// The program would be too large.
pub fn to_lp<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
) -> LpResult<I, Program<I::Node, I::Arc>> {
    Names(network.topology()).program(Problem::new(network, Goal::Supplies).to_lp())
}

/// Confirms an outcome by way of [`to_lp`]: checks it as a primal-dual pair or a ray of that
/// program, solves the program from scratch, and compares status and objective.
///
/// # Errors
/// The row, column or objective that differs and by how much, or why there is no verdict.
///
/// ```
/// use arcwise_graph_core::min_cost_flow::{Flow, FlowArc, Network};
/// use arcwise_verify::{Limits, min_cost_flow::check_lp};
///
/// let mut network = Network::new(2)?;
/// network.set_supply(0, 3)?;
/// network.set_supply(1, -3)?;
/// network.add_arc(0, 1, FlowArc::new(4))?;
/// let flow = Flow::new(&network, [3].into_iter().collect(), [4, 0].into_iter().collect())?;
/// check_lp(&network, &Ok(flow), &Limits::default())?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check_lp<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
    outcome: &FlowOutcome<C, A, I>,
    limits: &Limits,
) -> Result<(), LpError<I::Node, I::Arc>> {
    let clock = Clock::start(limits);
    by_lp(network, Goal::Supplies, &Answer::of_flow(network, outcome.as_ref())?, &clock)
}

/// Confirms by linear programs what [`check_max_flow`] confirms.
///
/// # Errors
/// The row, column or objective that differs and by how much, or why there is no verdict.
pub fn check_max_flow_lp<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
    source: impl Into<I::Node>,
    sink: impl Into<I::Node>,
    outcome: &DeliveryOutcome<C, A, I>,
    limits: &Limits,
) -> Result<(), LpError<I::Node, I::Arc>> {
    let clock = Clock::start(limits);
    let goal = Goal::max_flow(network.topology(), source.into(), sink.into())?;
    by_lp(network, goal, &Answer::of_delivery(network, outcome.as_ref())?, &clock)
}

/// Confirms by linear programs what [`check_delivery`] confirms.
///
/// # Errors
/// The row, column or objective that differs and by how much, or why there is no verdict.
pub fn check_delivery_lp<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
    outcome: &DeliveryOutcome<C, A, I>,
    limits: &Limits,
) -> Result<(), LpError<I::Node, I::Arc>> {
    let clock = Clock::start(limits);
    by_lp(network, Goal::Delivery, &Answer::of_delivery(network, outcome.as_ref())?, &clock)
}

fn by_witness<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
    goal: Goal,
    answer: &Answer,
) -> Checked<I> {
    Names(network.topology()).verdict(Problem::new(network, goal).check(answer))
}

fn by_lp<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
    goal: Goal,
    answer: &Answer,
    clock: &Clock,
) -> LpResult<I> {
    Names(network.topology()).lp_verdict(Problem::new(network, goal).check_lp(answer, clock))
}
