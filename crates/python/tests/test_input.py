"""Numbers arrive exactly, or are refused with their place."""

import copy
import pickle

import numpy as np
import pytest
from numpy import inf, nan
from scipy.sparse import coo_array, csr_array

import arcwise
from arcwise import FlowNetwork, Graph, Network, assign, transport

LINE = Graph([0, 1], [1, 2], [3, 4])

REFUSALS = [
    (lambda: Graph([0, -1], [1, 2]), ValueError, r"tails\[1\] is -1"),
    (lambda: Graph([0, 1], [1, 2**32 + 1]), ValueError, r"heads\[1\] is 4294967297"),
    (lambda: Graph([0, 1], [1, 2], node_count=2), ValueError, r"heads\[1\] is 2"),
    (lambda: Graph([0, 1.5], [1, 2]), ValueError, r"tails\[1\] is 1.5"),
    (lambda: Graph([0, 1], [1]), ValueError, r"heads must have shape \(2,\)"),
    (lambda: Graph(["a"], ["b"]), TypeError, "tails must hold"),
    (lambda: Graph([0], [1], [nan]), ValueError, "arc 0"),
    (lambda: Graph([0], [1], None), TypeError, "weights must hold"),
    (lambda: Graph(np.ma.masked_equal([0, 1], 1), [1, 1]), ValueError, r"tails\[1\]"),
    (lambda: Graph([0], [1], [1j]), TypeError, "weights must hold"),
    (lambda: Graph([0], [1], [2**64]), ValueError, r"weights\[0\] is 18446744073709551616"),
    (lambda: Graph([0], [1], np.uint64([2**63])), ValueError, r"weights\[0\] is 922"),
    (lambda: Graph([0, 0], [1, 1], [0.5, 2**53 + 1]), ValueError, r"weights\[1\] is 900"),
    (lambda: Graph([0], [2**30 + 5]), ValueError, "nodes"),
    (lambda: Graph.from_matrix(np.eye(2)), TypeError, "missing=0"),
    (lambda: Graph.from_matrix(csr_array((2, 3))), ValueError, "square"),
    (lambda: arcwise.all_pairs(np.eye(2)), TypeError, "from_matrix"),
    (lambda: arcwise.all_pairs(LINE, memory_limit=1), ValueError, "limit"),
    (lambda: arcwise.shortest_paths(LINE, 3), ValueError, "source is 3"),
    (lambda: arcwise.shortest_paths(LINE, [True, False]), TypeError, "not a mask"),
    (lambda: arcwise.shortest_paths(LINE, 0, radius=nan), ValueError, "radius"),
    (lambda: arcwise.shortest_paths(LINE, 0, algorithm="x"), ValueError, "algorithm.*dijkstra"),
    (lambda: arcwise.shortest_paths(LINE, 0, time_limit=-1), ValueError, "time_limit"),
    (lambda: arcwise.shortest_paths(LINE, 0, threads=0), ValueError, "threads"),
    (lambda: arcwise.shortest_paths(LINE, 0, timelimit=1), TypeError, "timelimit"),
    (lambda: arcwise.shortest_route(LINE, 0, 2, estimates=[0]), ValueError, "estimates"),
    (lambda: arcwise.PathSolver(LINE).set_weights(0, 0.5), ValueError, "weights is 0.5"),
    (lambda: arcwise.max_flow(LINE), TypeError, "FlowNetwork"),
    (lambda: arcwise.max_flow(FlowNetwork([0], [1])), ValueError, "source"),
    (lambda: FlowNetwork([0], [1], -1), ValueError, "arc 0"),
    (lambda: FlowNetwork([0], [1], source=0, sink=0), ValueError, "node 0"),
    (lambda: Network([0], [1], 1, [1, -1], capacities=1, lower=2), ValueError, "arc 0"),
    (lambda: Network([0], [1], 1, [1, inf]), ValueError, "node 1"),
    (lambda: Network([0], [1], [2**53 + 1], [0.5, -0.5]), ValueError, r"costs\[0\]"),
    (lambda: assign([1, 2]), ValueError, "two dimensions"),
    (lambda: assign([[1, 2], [3]]), ValueError, "costs is not an array"),
    (lambda: assign([[1, None], [3, "4"]]), TypeError, r"costs\[1, 1\] is '4'"),
    (lambda: assign([[1, 2], [nan, 4]]), ValueError, "row 1, column 0"),
    (lambda: assign(arcwise.Points([[0, 0]], [[1]])), ValueError, "coordinates"),
    (lambda: assign(arcwise.Points([0], [1], "cosine")), ValueError, "metric"),
    (lambda: arcwise.assign_many([[[1]], [[2.0]], [[nan]]]), ValueError, "^problem 2: row 0"),
    (lambda: arcwise.assign_many([[[1]], [2]]), ValueError, "^problem 1: costs"),
    (lambda: transport([[1]], [1, 2], 1), ValueError, "supplies"),
    (lambda: transport([[1]], 1, -1), ValueError, "column 0"),
    (lambda: transport([[1]], 1, 1, shortage="some"), ValueError, "shortage"),
    (lambda: transport([[1]], 1, 1, capacities=[1, 2]), ValueError, "capacities"),
    (lambda: transport([[1]], 1, 1, maximise=True), TypeError, "maximise"),
]


@pytest.mark.parametrize(("call", "error", "message"), REFUSALS)
def test_bad_input_is_named(call, error, message):
    with pytest.raises(error, match=message):
        call()


@pytest.mark.parametrize("dtype", [*np.typecodes["AllInteger"], *np.typecodes["Float"], "?", "O"])
def test_any_type_is_taken(dtype):
    graph = Graph([0, 1], [1, 2], np.ones(2, dtype))
    assert arcwise.shortest_route(graph, 0, 2).length == 2


def test_integers_neither_wrap_nor_round():
    most = 2**63 - 1
    tree = arcwise.shortest_paths(Graph([0, 1], [1, 2], most, node_count=4), 0)
    assert tree.distances.tolist() == [0, most, 2 * most, None]
    flow = arcwise.min_cost_flow(
        Network([0, 0], [1, 1], [1, most], [most, -most], capacities=[most - 2, inf])
    )
    assert flow.flows.tolist() == [most - 2, 2]
    assert flow.total_cost == 3 * most - 2


def test_floats_are_summed_exactly():
    assert (
        arcwise.shortest_route(Graph([0, 1, 2], [1, 2, 3], [1e16, 1, 1]), 0, 3).length == 1e16 + 2
    )


def test_matrices_as_graphs():
    twice = coo_array(([2, 3, 0], ([0, 0, 1], [1, 1, 2])), shape=(3, 3))
    for matrix in (
        twice,
        twice.tocsc(),
        csr_array(([2, 3, 0], [1, 1, 2], [0, 2, 3, 3]), shape=(3, 3)),
    ):
        assert arcwise.shortest_paths(matrix, 0).distances.tolist() == [0, 5, 5]
    for missing in 0, inf, nan:
        graph = Graph.from_matrix([[missing, 4], [missing, missing]], missing=missing)
        assert (graph.node_count, graph.arc_count) == (2, 1)
    assert arcwise.max_flow(FlowNetwork.from_matrix(twice, 0, 1)).value == 5


def test_empty_problems():
    assert arcwise.spanning_forest(Graph([], [])).total_weight == 0
    assert arcwise.all_pairs(Graph([], [])).distances.shape == (0, 0)
    assert arcwise.min_cost_flow(Network([], [], [], [])).total_cost == 0
    assert assign(np.zeros((0, 3))).total_cost == transport(np.zeros((2, 0)), 1, []).total_cost == 0


def test_results_are_short_read_only_and_can_be_pickled():
    matching = assign(1 - np.eye(100, dtype=int))
    assert repr(matching).startswith("Matching(total_cost=0, rows=[0 1 2 ... 97 98 99], ")
    with pytest.raises(ValueError, match="read-only"):
        matching.columns[0] = 1
    with pytest.raises(arcwise.InfeasibleError) as caught:
        assign([[inf]])
    for duplicate in copy.deepcopy, lambda value: pickle.loads(pickle.dumps(value)):
        error = duplicate(caught.value)
        assert (str(error), error.witness.rows.tolist()) == (str(caught.value), [0])
        with pytest.raises(ValueError, match="only its fields"):
            duplicate(matching).verify()
