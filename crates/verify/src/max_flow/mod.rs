//! Checks maximum flows, cuts and circulations, and the questions that reduce to them: bipartite
//! matchings, disjoint paths, closures, global minimum cuts and trees of cuts.

mod checker;
mod cuts;
mod feasible;
mod global_cuts;
mod problem;
mod questions;
mod statement;
#[cfg(test)]
mod tests;

use arcwise_graph_core::max_flow::{
    Circulation, CirculationOutcome, Cut, FlowNetwork, MaxFlow, MaxFlowOutcome,
};
use arcwise_graph_core::{Ids, Limits, Number, SolveError};

pub use self::global_cuts::{check_cut_tree, check_global_min_cut};
use self::problem::{Answer, Problem, StatedCut};
pub use self::questions::{check_closure, check_disjoint_paths, check_matching};
use crate::graph::Names;
use crate::lp::{Clock, LpError, LpResult, Program};
use crate::violation::{Checked, Violation};

/// Confirms a maximum flow with both its cuts, stranded nodes, or a path with no limit, in linear
/// time.
///
/// The arithmetic is exact, for floats too. See the [crate's guide](crate#floats) for supplies that
/// balance only up to rounding.
///
/// # Errors
/// The first condition that fails, with the arc or node at fault.
///
/// ```
/// use arcwise_graph_core::max_flow::{Cut, FlowNetwork, MaxFlow, Side};
/// use arcwise_verify::{Condition, max_flow::check};
///
/// let mut network = FlowNetwork::new(2)?;
/// network.add_source(0)?;
/// network.add_sink(1)?;
/// network.add_arc(0, 1, 7)?;
///
/// let cut = Cut::new(&network, vec![Side::Source, Side::Sink])?;
/// let answer = |flow| MaxFlow::new(&network, [flow].into_iter().collect(), cut.clone(), cut.clone());
/// check(&network, &Ok(answer(7)?))?;
/// assert_eq!(check(&network, &Ok(answer(6)?)).unwrap_err().condition(), Condition::Optimality);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check<A: Number, I: Ids>(
    network: &FlowNetwork<A, I>,
    outcome: &MaxFlowOutcome<A, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    by_witness(network, &Answer::of_flow(network, outcome.as_ref())?)
}

/// [`check`] for a plain flow.
///
/// # Errors
/// As for [`check`].
pub fn check_answer<A: Number, I: Ids>(
    network: &FlowNetwork<A, I>,
    flow: &MaxFlow<A, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    by_witness(network, &Answer::of_flow(network, Ok(flow))?)
}

/// Confirms a feasible flow, or the stranded nodes that rule one out.
///
/// # Errors
/// The first condition that fails, with the arc or node at fault.
pub fn check_circulation<A: Number, I: Ids>(
    network: &FlowNetwork<A, I>,
    outcome: &CirculationOutcome<A, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    match outcome {
        Ok(flow) => check_circulation_answer(network, flow),
        Err(SolveError::Infeasible(set)) => by_witness(network, &Answer::of_set(network, set)?),
        Err(other) => Err(Violation::no_answer(other)),
    }
}

/// [`check_circulation`] for a plain flow.
///
/// # Errors
/// As for [`check_circulation`].
pub fn check_circulation_answer<A: Number, I: Ids>(
    network: &FlowNetwork<A, I>,
    flow: &Circulation<A, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    let names = Names(network.topology());
    let flows = names.flows(flow.flow_column())?;
    names.same_arcs(flow.flows().map(|(arc, _)| arc))?;
    names.verdict(Problem::new(network).feasible(&flows).map(drop))
}

/// Confirms that `cut` is a minimum cut, such as `min_cut` gives. A cut has no proof of its own, so
/// this takes a maximum flow as well, from any source: it must be feasible and fill the cut.
///
/// Where `min_cut` finds no cut, give its error to [`check`].
///
/// # Errors
/// The first condition that fails, with the arc or node at fault.
///
/// ```
/// use arcwise_graph_core::max_flow::{Cut, FlowNetwork, MaxFlow, Side::{Sink, Source}};
/// use arcwise_verify::max_flow::check_min_cut;
///
/// let mut network = FlowNetwork::new(3)?;
/// network.add_source(0)?;
/// network.add_sink(2)?;
/// network.add_arc(0, 1, 7)?;
/// network.add_arc(1, 2, 5)?;
///
/// let cut = Cut::new(&network, vec![Source, Source, Sink])?;
/// let flow = MaxFlow::new(&network, [5, 5].into_iter().collect(), cut.clone(), cut.clone())?;
/// check_min_cut(&network, &cut, &flow)?;
/// assert!(check_min_cut(&network, &Cut::new(&network, vec![Source, Sink, Sink])?, &flow).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check_min_cut<A: Number, I: Ids>(
    network: &FlowNetwork<A, I>,
    cut: &Cut<A, I>,
    flow: &MaxFlow<A, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    let names = Names(network.topology());
    let (flows, cut) = (names.flows(flow.flow_column())?, StatedCut::new(&names, cut)?);
    names.verdict(Problem::new(network).minimum_cut(&cut, &flows))
}

/// The network as a linear program that maximizes the value. Column `j` is the flow on the arc in
/// position `j`. Row `i` is `out - in = supply` at the node in position `i`, and is free at a source
/// or sink. A row for each node capacity follows.
///
/// If any node has a capacity, each undirected edge has a second column, after all the others, for
/// its flow from head to tail. Where float supplies are [corrected](crate#floats), a row is the
/// range that its supply may take.
///
/// # Errors
/// The program would be too large.
pub fn to_lp<A: Number, I: Ids>(
    network: &FlowNetwork<A, I>,
) -> LpResult<I, Program<I::Node, I::Arc>> {
    Names(network.topology()).program(Problem::new(network).to_lp())
}

/// Confirms an outcome by way of [`to_lp`]: checks the flow and its smallest cut as a primal-dual
/// pair, or a witness as a ray, solves the program from scratch, and compares status and objective.
///
/// # Errors
/// The row, column or objective that differs and by how much, or why there is no verdict.
pub fn check_lp<A: Number, I: Ids>(
    network: &FlowNetwork<A, I>,
    outcome: &MaxFlowOutcome<A, I>,
    limits: &Limits,
) -> Result<(), LpError<I::Node, I::Arc>> {
    let clock = Clock::start(limits);
    let answer = Answer::of_flow(network, outcome.as_ref())?;
    Names(network.topology()).lp_verdict(Problem::new(network).check_lp(&answer, &clock))
}

fn by_witness<A: Number, I: Ids>(network: &FlowNetwork<A, I>, answer: &Answer) -> Checked<I> {
    Names(network.topology()).verdict(Problem::new(network).check(answer))
}
