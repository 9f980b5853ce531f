//! Minimum and maximum spanning forests, the range of weights over which each stays optimal, and
//! arborescences.
//!
//! # Connecting sites at the least cost
//! Given the links that could be built and their weights, [`spanning_forest`] picks the lightest set
//! that connects all that can be connected.
//!
//! ```
//! use arcwise_mst::{WeightedGraph, spanning_forest, weight_ranges};
//!
//! let graph = WeightedGraph::undirected(4, [(0, 1, 4_u32), (1, 2, 5), (0, 2, 9)])?;
//! let forest = spanning_forest(&graph)?;
//! assert_eq!(format!("{:?}", forest.edge_positions()), "[0, 1]");
//! assert_eq!(forest.total_weight(), 9);
//! assert_eq!(forest.component_count(), 2); // node 3 stands alone
//! arcwise_verify::mst::check(&graph, &Ok(forest.clone()))?;
//!
//! // The edge of weight 4 stays in the forest until it weighs more than 9.
//! let ranges = weight_ranges(&graph, &forest)?;
//! assert_eq!(ranges.range(0).and_then(|range| range.highest()), Some(9));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`spanning_forest_with`] takes [`Options`]: the heaviest forest, an [`Algorithm`], or limits. A
//! [`Solver`] keeps its memory between solves.
//!
//! # Rules
//! - Arcs are read as undirected edges, whatever the graph's direction. A road given once in each
//!   direction is two parallel edges. A loop is never chosen.
//! - Weights may be zero or negative. An infinite weight closes an edge, also for a heaviest forest.
//! - A disconnected graph is no error. Components are numbered from 0 in the order of their first
//!   nodes, and a node without edges is one.
//! - Of two edges of equal weight the earlier is preferred, for both senses. So the forest is unique:
//!   every method gives it, on any number of threads.
//! - Weights are only compared, and exactly; `-0.0` equals `0.0`. The total is exact for integers and
//!   rounded once for floats. A total past `i128` or `f64` is an error.
//!
//! # How far a weight can change
//! [`weight_ranges`] gives for each edge the weights over which the forest stays optimal while all
//! other weights stay fixed, in O(m log n) for all edges together. For a minimum forest:
//!
//! | edge | lowest | highest |
//! |---|---|---|
//! | in the forest | no limit | the lightest other edge across the cut that it spans |
//! | outside | the heaviest edge on the forest's path between its ends | no limit |
//! | a bridge, a loop, or an edge that stays closed | no limit | no limit |
//!
//! For a maximum forest the sides swap. The edge that sets the limit is the
//! [`rival`](WeightRanges::rival): past the limit, the two trade places. At the limit both forests are
//! optimal, so an edge whose weight equals its limit shows that another optimum exists.
//!
//! # Trees of one-way arcs
//! Where direction matters, as in a broadcast or a dependency parse, [`arborescence`] picks one arc into
//! each node so that a root reaches them all, at the least total weight. [`arborescence_with`] also
//! finds the heaviest. The method is Tarjan's, in O(m log n).
//!
//! - An undirected edge may be taken either way. Weights may be zero or negative, and an infinite one
//!   closes an arc.
//! - If the root does not reach every node, the outcome is `Infeasible` and holds those that it misses.
//! - Weights are subtracted exactly: in 64 or 128 bits, or more slowly in longer numbers if floats
//!   span more than about twenty powers of ten.
//! - The proof is a family of nested node sets with dual values, which [`Arborescence`] describes and
//!   `arcwise_verify::mst::check_arborescence` tests.
//!
//! # Features
//! - `petgraph`: the module `petgraph`, which takes petgraph graphs and answers in their ids.
//! - `rayon`: Borůvka's passes over the edges run on the current thread pool. Its passes over the
//!   components do not, which limits the gain on very sparse graphs.
//! - `serde`: graphs, forests, ranges and arborescences serialize.

mod choice;
mod methods;
mod options;
#[cfg(feature = "petgraph")]
pub mod petgraph;
mod questions;
mod solver;

pub use arcwise_graph_core::forest::{
    Arborescence, ArborescenceError, ArborescenceOutcome, Forest, ForestError, ForestOutcome,
    UnreachedSet, WeightRanges,
};
pub use arcwise_graph_core::{
    ArcId, Cause, Dense, Direction, Ids, InputError, Interval, Limits, Never, NodeId, Number,
    Place, Progress, Sense, SolveError, Statistics, Stopped, Topology, WeightedGraph, Wide,
};
#[cfg(feature = "petgraph")]
pub use arcwise_graph_core::{GraphIds, Petgraph, PetgraphIds};
pub use options::{Algorithm, Options};
pub use questions::arborescence::{arborescence, arborescence_with};
pub use questions::ranges::{weight_ranges, weight_ranges_with};
pub use solver::{Solver, spanning_forest, spanning_forest_with};
