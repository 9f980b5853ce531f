//! The problems that a file becomes, in the number type that it needs.

use arcwise_graph_core::WeightedGraph;
use arcwise_graph_core::max_flow::FlowNetwork;
use arcwise_graph_core::min_cost_flow::Network;
use arcwise_graph_core::transport::{Assignment, Transport};

/// A network in the number type that its file needs.
#[derive(Clone, Debug, PartialEq)]
pub enum Numeric<E, F> {
    /// Every number is exact, at the scale that the [`Terms`](crate::Terms) give.
    Exact(E),
    /// Some numbers did not fit integers.
    Float(F),
}

/// A table of costs in the number type that its file needs.
#[derive(Clone, Debug)]
pub enum Tabular<N, E, F> {
    /// Every number is exact, and the costs are a matrix of 32 bits each.
    Narrow(N),
    /// Every number is exact, at the scale that the [`Terms`](crate::Terms) give.
    Exact(E),
    /// Some numbers did not fit integers.
    Float(F),
}

/// What [`Document::into_graph`](crate::Document::into_graph) gives.
pub type AnyGraph = Numeric<WeightedGraph<i128>, WeightedGraph<f64>>;
/// What [`Document::into_max_flow`](crate::Document::into_max_flow) gives.
pub type AnyMaxFlow = Numeric<FlowNetwork<i128>, FlowNetwork<f64>>;
/// What [`Document::into_min_cost_flow`](crate::Document::into_min_cost_flow) gives.
pub type AnyMinCostFlow = Numeric<Network<i128, i128>, Network<f64, f64>>;
/// What [`Document::into_transportation`](crate::Document::into_transportation) gives.
pub type AnyTransport = Tabular<
    Transport<'static, i32, i128>,
    Transport<'static, i64, i128>,
    Transport<'static, f64, f64>,
>;
/// What [`Document::into_assignment`](crate::Document::into_assignment) gives.
pub type AnyAssignment =
    Tabular<Assignment<'static, i32>, Assignment<'static, i64>, Assignment<'static, f64>>;
