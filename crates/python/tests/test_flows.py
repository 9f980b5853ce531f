"""Maximum and minimum-cost flows, against all cuts and SciPy's linear programs."""

from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy.optimize import linprog

import arcwise

NODES, ARCS = 5, 12


def incidence(tails, heads):
    nodes = np.arange(NODES)[:, None]
    return (nodes == tails).astype(int) - (nodes == heads)


def test_the_flow_fills_the_least_cut(rng, unit):
    (tails, heads), capacities = (
        rng.integers(NODES, size=(2, ARCS)),
        rng.integers(4, size=ARCS) * unit,
    )
    network = arcwise.FlowNetwork(tails, heads, capacities, source=0, sink=4, node_count=NODES)
    solver = arcwise.MaxFlowSolver(network)
    sides = [np.array([1, *inner, 0]) for inner in product([0, 1], repeat=NODES - 2)]

    def least_cut():
        return min(capacities[side[tails] > side[heads]].sum() for side in sides)

    flow, cut = arcwise.max_flow(network), arcwise.min_cut(network)
    assert flow.verify(lp=True)
    assert cut.verify()
    assert flow.value == cut.value == capacities[flow.cut_arcs].sum() == least_cut()
    assert_array_equal(flow.largest_source_side, cut.source_side)
    for flows in flow.flows, flow.without_cycles():
        assert_array_equal(incidence(tails, heads) @ flows, [flow.value, 0, 0, 0, -flow.value])
    summed = np.zeros(ARCS)
    for strand in flow.decompose():
        summed[strand.arcs] += strand.amount
    assert_array_equal(summed, flow.flows)
    for arc in range(4):
        capacities[arc] = rng.integers(6) * unit
        solver.set_capacities(arc, capacities[arc])
        assert arcwise.max_flow(solver).value == least_cut()


@pytest.mark.parametrize("directed", [True, False])
def test_global_cuts(rng, unit, directed):
    (tails, heads), capacities = (
        rng.integers(NODES, size=(2, ARCS)),
        rng.integers(4, size=ARCS) * unit,
    )
    network = arcwise.FlowNetwork(tails, heads, capacities, node_count=NODES, directed=directed)
    crosses = np.greater if directed else np.not_equal
    sides = np.array(list(product([0, 1], repeat=NODES)))[1:-1]
    values = crosses(sides[:, tails], sides[:, heads]) @ capacities
    cut = arcwise.global_min_cut(network)
    assert cut.verify()
    assert cut.value == capacities[cut.cut_arcs].sum() == values.min()
    if not directed:
        tree = arcwise.cut_tree(network)
        assert tree.verify()
        for a, b, value in [
            *zip(tree.nodes, tree.parents, tree.capacities, strict=True),
            (1, 3, tree.capacity_between(1, 3)),
        ]:
            side = np.isin(range(NODES), tree.side_of(a, b))
            assert value == values[sides[:, a] > sides[:, b]].min()
            assert value == capacities[side[tails] != side[heads]].sum()


def test_bounds_of_every_kind():
    def network(**more):
        return arcwise.FlowNetwork(
            [0, 2], [1, 1], [5, None], source=0, sink=2, directed=[1, 0], **more
        )

    assert arcwise.max_flow(network()).flows.tolist() == [5, -5]
    narrow = arcwise.max_flow(network(node_capacities=[None, 3, None]))
    assert (narrow.value, narrow.cut_nodes.tolist()) == (3, [1])
    with pytest.raises(arcwise.InfeasibleError) as caught:
        arcwise.max_flow(network(node_capacities=[None, 3, None], lower=[4, 0]))
    assert caught.value.witness.verify()
    assert caught.value.witness.bottlenecks.tolist() == [1]
    for solve in arcwise.max_flow, arcwise.min_cut:
        with pytest.raises(arcwise.UnboundedError) as caught:
            solve(arcwise.FlowNetwork([0, 1], [1, 2], None, source=0, sink=2))
        assert caught.value.witness.verify()
        assert caught.value.witness.arcs.tolist() == [0, 1]
    circulation = arcwise.circulation(arcwise.FlowNetwork([0], [1], 5, supplies=[2, -2, 0]))
    assert circulation.verify()
    assert circulation.flows.tolist() == [2]


def test_what_is_built_on_maximum_flows():
    diamond = arcwise.FlowNetwork([0, 0, 1, 2, 1], [1, 2, 3, 3, 2], source=0, sink=3)
    disjoint = arcwise.edge_disjoint_paths(diamond)
    matching = arcwise.bipartite_matching([[1, 1, 0], [1, 0, 0], [1, 0, 0]])
    closure = arcwise.max_weight_closure([5, -3, 2, -4], [(0, 1), (2, 3)])
    assert all(answer.verify() for answer in (disjoint, matching, closure))
    assert sorted(path.tolist() for path in disjoint.paths) == [[0, 2], [1, 3]]
    assert len(matching.rows) == len(matching.row_cover) + len(matching.column_cover) == 2
    assert (closure.weight, closure.nodes.tolist()) == (2, [0, 1])


@pytest.mark.parametrize("amount", [np.int64, np.float64, np.float32])
def test_a_kept_solver_agrees_with_the_linear_program(rng, unit, amount):
    tails, heads = rng.integers(NODES, size=(2, ARCS))
    costs, lower = rng.integers(-1, 6, ARCS) * unit, np.zeros(ARCS, amount)
    capacities = np.ma.masked_greater(rng.integers(1, 6, ARCS), 3)
    supplies = np.array([2, 1, 0, 0, -3], amount)
    network = arcwise.Network(tails, heads, costs, supplies, capacities=capacities)
    solver = arcwise.MinCostFlowSolver(network)
    for step, problem in enumerate([network, solver, solver, solver]):
        bounds = list(zip(lower, capacities.tolist(), strict=True))
        expected = linprog(costs, A_eq=incidence(tails, heads), b_eq=supplies, bounds=bounds)
        if expected.success:
            flow = arcwise.min_cost_flow(problem)
            assert flow.verify(lp=True)
            assert flow.total_cost == costs @ flow.flows == pytest.approx(expected.fun)
            reduced = costs - flow.potentials[tails] + flow.potentials[heads]
            assert (reduced[flow.flows > lower] <= 0).all()
            assert arcwise.sensitivity(problem).verify()
            assert arcwise.explain(problem) is None
        else:
            error = {2: arcwise.InfeasibleError, 3: arcwise.UnboundedError}[expected.status]
            with pytest.raises(error) as caught:
                arcwise.min_cost_flow(problem)
            assert caught.value.witness.verify(lp=True)
        costs[step], capacities[step], lower[step] = 3 * unit, 4, step % 2
        supplies[[0, 4]] += [1, -1]
        solver.set_costs(step, costs[step])
        solver.set_capacities(step, 4)
        solver.set_lower(step, lower[step])
        solver.set_supplies([0, 4], supplies[[0, 4]])


def two_lanes(supplies, **more):
    return arcwise.Network([0, 0], [1, 1], [3, 7], supplies, capacities=[4, 2], **more)


def test_an_infeasible_network_is_explained_and_served_in_part():
    explanation, delivery = (
        arcwise.explain(two_lanes([9, -9])),
        arcwise.max_delivery(two_lanes([9, -9])),
    )
    largest = arcwise.min_cost_max_flow(two_lanes(0), 0, 1)
    assert explanation.verify()
    assert (explanation.shortage.amount, explanation.shortage.full_arcs.tolist()) == (3, [0, 1])
    for answer in delivery, largest:
        assert answer.verify(lp=True)
        assert (answer.amount, answer.total_cost, answer.source_side.tolist()) == (6, 26, [0])
    assert arcwise.min_cost_flow(two_lanes([9, -5], at_most=True)).total_cost == 19


def test_sensitivity():
    report = arcwise.sensitivity(two_lanes([5, -5]))
    assert [ends.tolist() for ends in report.cost_ranges] == [[None, 3], [7, None]]
    assert report.capacity_worth.tolist() == [4, 0]
    assert [ends[0] for ends in report.capacity_ranges] == [3, 5]
    assert report.transfer(0, 1) == (7, 1)
    assert [strand.amount for strand in report.decompose()] in ([4, 1], [1, 4])
