//! A kept solver that writes into a kept answer gives the answer of one call, and allocates nothing.

use std::fmt::Debug;

use allocation_counter::measure;
use arcwise_benches::Instance;
use arcwise_benches::families::Family;
use arcwise_shortest_paths::{TreeQuery, WeightedGraph};
use arcwise_transportation::assignment::{self, Assignment};
use arcwise_transportation::{Costs, Transport};

/// Those of the answer, and of a problem that is made for the call.
const FEW: u64 = 12;

fn instance(family: &str, size: usize, seed: u64) -> Instance {
    (Family::named(family).unwrap().generate)(size, seed)
}

/// Gives the allocations of one call.
fn confirm<T: PartialEq + Debug, E: PartialEq + Debug>(
    one_call: impl Fn() -> Result<T, E>,
    mut solve_into: impl FnMut(&mut Result<T, E>),
) -> u64 {
    let (expected, mut outcome) = (one_call(), one_call());
    assert!(expected.is_ok());
    // A solver's queues trade their memory among them, and take a few solves to settle.
    (0..20).for_each(|_| solve_into(&mut outcome));
    assert_eq!(measure(|| solve_into(&mut outcome)).count_total, 0);
    assert_eq!(outcome, expected);
    measure(|| drop(one_call())).count_total
}

#[test]
fn flows() {
    for seed in 0..20 {
        let Instance::Flow(flow) = instance("min-road", 16, seed) else { panic!() };
        let (network, options) = (flow.network(), Default::default());
        let mut solver = arcwise_min_cost_flow::Solver::new(network.clone());
        let solve_into = |outcome: &mut _| {
            solver.forget_basis();
            solver.solve_into(&options, outcome);
        };
        assert!(confirm(|| arcwise_min_cost_flow::min_cost_flow(&network), solve_into) <= FEW);

        let Instance::Cut(cut) = instance("max-level", 49, seed) else { panic!() };
        let (network, options) = (cut.network(), Default::default());
        let mut solver = arcwise_max_flow::Solver::new(network.clone());
        let solve_into = |outcome: &mut _| solver.solve_into(&options, outcome);
        assert!(confirm(|| arcwise_max_flow::max_flow(&network), solve_into) <= FEW);
    }
}

#[test]
fn paths_and_trees() {
    fn span<W: arcwise_mst::Number>(graph: &WeightedGraph<W>) {
        let (mut solver, options) = (arcwise_mst::Solver::new(), Default::default());
        let solve_into = |outcome: &mut _| solver.solve_into(graph, &options, outcome);
        assert!(confirm(|| arcwise_mst::spanning_forest(graph), solve_into) <= FEW);
    }
    for (size, seed) in
        [25, 100, 900].into_iter().flat_map(|size| (0..5).map(move |seed| (size, seed)))
    {
        let Instance::Graph(road) = instance("sp-road", size, seed) else { panic!() };
        let graph = road.weighted();
        let arcs = road.arcs.iter().map(|&(tail, head, weight)| (tail, head, weight as f64 / 7.0));
        span(&graph);
        span(&WeightedGraph::directed(road.node_count, arcs).unwrap());

        let (mut solver, options) =
            (arcwise_shortest_paths::Solver::new(&graph), Default::default());
        let query = TreeQuery::new(0);
        let solve_into = |outcome: &mut _| solver.solve_into(&query, &options, outcome);
        let count = confirm(|| arcwise_shortest_paths::shortest_paths(&graph, 0), solve_into);
        assert!(count <= FEW || size > 100);
        if size == 25 {
            let solve_into = |outcome: &mut _| solver.all_pairs_into(&options, outcome);
            assert!(confirm(|| arcwise_shortest_paths::all_pairs(&graph), solve_into) <= FEW);
        }
    }
}

#[test]
fn tables() {
    fn of<N: arcwise_transportation::Number>(costs: &[N], supplies: &[N], demands: &[N]) {
        let costs = Costs::dense(supplies.len(), demands.len(), costs).unwrap();
        let (problem, options) = (Assignment::new(costs.clone()), Default::default());
        let mut solver = assignment::Solver::new();
        let solve_into = |outcome: &mut _| solver.solve_into(&problem, &options, outcome);
        assert!(confirm(|| assignment::assign(&problem), solve_into) <= FEW);

        let (problem, options) =
            (Transport::new(costs, supplies, demands).unwrap(), Default::default());
        let mut solver = arcwise_transportation::Solver::new(problem.clone());
        let solve_into = |outcome: &mut _| {
            solver.forget_basis();
            solver.solve_into(&options, outcome);
        };
        assert!(confirm(|| arcwise_transportation::transport(&problem), solve_into) <= 2 * FEW);
    }
    for (size, seed) in
        [3, 10, 50].into_iter().flat_map(|size| (0..5).map(move |seed| (size, seed)))
    {
        let Instance::Matrix(matrix) = instance("tr-points", size, seed) else { panic!() };
        let masses = matrix.masses.unwrap();
        of(&matrix.costs, &masses.supplies, &masses.demands);
        let shares = |list: &[i64]| {
            Vec::from_iter(list.iter().map(|&x| x as f64 / list.iter().sum::<i64>() as f64))
        };
        of(&shares(&matrix.costs), &shares(&masses.supplies), &shares(&masses.demands));
    }
}
