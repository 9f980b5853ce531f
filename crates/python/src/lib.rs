//! `arcwise._native`: the solvers and checkers, for the Python package beside this crate.
//!
//! The package hands over contiguous arrays of a few types, and makes its result classes from the
//! dictionaries that come back. `_native.pyi` lists the calls.

mod answer;
mod arrays;
mod assignment;
mod call;
mod failure;
mod forests;
mod graph;
mod held;
mod max_flow;
mod min_cost_flow;
mod paths;
mod rankings;
mod stand_ins;
mod tables;
mod transport;
mod value;

#[pyo3::pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        assignment::{assign, assign_many},
        call::Call,
        forests::{arborescence, spanning_forest},
        graph::Graph,
        max_flow::{FlowNetwork, bipartite_matching, max_weight_closure},
        min_cost_flow::Network,
        paths::{
            all_pairs, all_pairs_summary, critical_path, hop_limited_paths, longest_paths,
            many_to_many, negative_cycle, pair_distances, shortest_paths, shortest_route,
        },
        rankings::{least_mean_cycle, ranked_paths, widest_path},
        stand_ins::{assigned_pairs, fill_rows, partners},
        transport::{TransportSolver, transport, transport_many, transport_mass},
        value::Proof,
    };

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        crate::call::keep_off_the_global_pool();
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }
}
