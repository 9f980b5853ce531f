"""Shortest paths and spanning trees, against plain loops."""

from itertools import combinations, product

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import arcwise

NODES = 6


def random_arcs(rng, unit, count=12, lowest=0):
    tails, heads = rng.integers(NODES, size=(2, count))
    return tails, heads, rng.integers(lowest, 5, count) * unit


def by_relaxing(tails, heads, weights, steps=NODES):
    """The distances between all pairs, over at most `steps` arcs."""
    table = np.where(np.eye(NODES), 0, np.inf)
    for _ in range(steps):
        before = table.copy()
        for tail, head, weight in zip(tails, heads, weights, strict=True):
            table[:, head] = np.minimum(table[:, head], before[:, tail] + weight)
    return table


def plain(distances):
    return np.ma.filled(distances.astype(float), np.inf)


@pytest.mark.parametrize("hold", [lambda graph: graph, arcwise.PathSolver, arcwise.Router])
def test_every_question_gives_the_same_distances(rng, unit, hold):
    tails, heads, weights = random_arcs(rng, unit)
    expected = by_relaxing(tails, heads, weights)
    graph = hold(arcwise.Graph(tails, heads, weights, node_count=NODES))
    tree = arcwise.shortest_paths(graph, 0)
    table = arcwise.many_to_many(graph, [3, 1], [0, 5, 2], paths=True)
    pairs = arcwise.pair_distances(graph, [0, 4], [5, 1], paths=True)
    for answer, distances in [
        (tree, expected[0]),
        (arcwise.shortest_paths(graph, [1, 2]), expected[1:3].min(axis=0)),
        (
            arcwise.shortest_paths(graph, 0, radius=2.5),
            np.where(expected[0] > 2.5, np.inf, expected[0]),
        ),
        (arcwise.hop_limited_paths(graph, 0, 2), by_relaxing(tails, heads, weights, 2)[0]),
        (arcwise.all_pairs(graph), expected),
        (table, expected[np.ix_([3, 1], [0, 5, 2])]),
        (pairs, expected[[0, 4], [5, 1]]),
    ]:
        assert answer.verify()
        assert answer.distances.dtype == weights.dtype
        assert_array_equal(plain(answer.distances), distances)
    finite = expected[expected < np.inf]
    assert arcwise.all_pairs_summary(graph) == (finite.sum(), finite.size)
    for path, ends in (
        (tree.path_to(5), (0, 5)),
        (table.path(1, 2), (1, 2)),
        (pairs.path(1), (4, 1)),
    ):
        assert (path is None) == (expected[ends] == np.inf)
        if path:
            assert path.length == weights[path.arcs].sum() == expected[ends]
            assert_array_equal([ends[0], *heads[path.arcs]], path.nodes)
    has_parent = tree.parents >= 0
    assert_array_equal(tails[tree.parent_arcs[has_parent]], tree.parents[has_parent])


def test_a_route_or_the_nodes_that_are_reached(rng, unit):
    arcs = random_arcs(rng, unit, 9)
    expected, graph = by_relaxing(*arcs), arcwise.Graph(*arcs, node_count=NODES)
    router = arcwise.Router(graph, previous=arcwise.Router(graph))
    assert router.hierarchy.verify()
    if expected[0, 5] == np.inf:
        with pytest.raises(arcwise.InfeasibleError) as caught:
            arcwise.shortest_route(graph, 0, 5)
        assert caught.value.witness.verify(lp=True)
        assert set(caught.value.witness.nodes) == set(np.flatnonzero(expected[0] < np.inf))
        assert router.distance(0, 5) is router.path(0, 5) is None
        return
    route = arcwise.shortest_route(graph, 0, 5)
    guided = arcwise.shortest_route(graph, 0, 5, estimates=np.minimum(expected[:, 5], 99))
    assert route.verify(lp=True)
    assert guided.verify()
    assert route.length == guided.length == expected[0, 5]
    assert router.distance(0, 5) == router.path(0, 5).length == expected[0, 5]


def test_a_negative_cycle_is_the_witness(rng, unit):
    tails, heads, weights = random_arcs(rng, unit, lowest=-2)
    graph = arcwise.Graph(tails, heads, weights, node_count=NODES)
    cycle = arcwise.negative_cycle(graph)
    assert (cycle is not None) == (by_relaxing(tails, heads, weights).diagonal() < 0).any()
    if cycle is None:
        assert arcwise.all_pairs(graph).verify(lp=True)
        return
    assert cycle.verify()
    for solve in arcwise.all_pairs, arcwise.all_pairs_summary, arcwise.Router:
        with pytest.raises(arcwise.UnboundedError) as caught:
            solve(graph)
        witness = caught.value.witness
        assert witness.verify()
        assert witness.length == weights[witness.arcs].sum() < 0


def test_an_edit_changes_the_solver_and_not_its_graph():
    graph = arcwise.Graph([0, 1, 0], [1, 2, 2], [1, 1, 5])
    solver = arcwise.PathSolver(graph)
    before = arcwise.shortest_route(solver, 0, 2)
    solver.set_weights([0, 1], 9)
    assert [arcwise.shortest_route(each, 0, 2).length for each in (graph, solver)] == [2, 5]
    with pytest.raises(arcwise.VerificationError):
        before.verify()


def test_zones_and_undirected_edges():
    graph = arcwise.Graph([1, 2, 2], [0, 1, 0], [1, 1, 5], directed=False, zones=[1])
    assert arcwise.shortest_paths(graph, 0).distances.tolist() == [0, 1, 5]


def test_a_project():
    graph = arcwise.Graph.from_tasks([3, 2, 4], [(0, 2), (1, 2)])
    schedule, longest = arcwise.critical_path(graph), arcwise.longest_paths(graph, 1)
    assert schedule.verify()
    assert longest.verify()
    assert (schedule.length, schedule.nodes.tolist()) == (7, [0, 2, 3])
    assert schedule.earliest.tolist() == [0, 0, 3, 7]
    assert (schedule.latest - schedule.earliest).tolist() == schedule.slack.tolist() == [0, 1, 0, 0]
    assert longest.distances.tolist() == [None, 0, 2, 6]


@pytest.mark.parametrize("best", [min, max])
def test_no_forest_is_better(rng, unit, best):
    tails, heads, weights = random_arcs(rng, unit, 8, lowest=-2)

    def components(edges):
        both = np.r_[tails[edges], heads[edges]], np.r_[heads[edges], tails[edges]]
        return (by_relaxing(*both, np.zeros(2 * len(edges))) == 0).tolist()

    graph = arcwise.Graph(tails, heads, weights, node_count=NODES)
    forest = arcwise.spanning_forest(graph, maximize=best is max, ranges=True)
    assert forest.verify(lp=True)
    whole = components(np.arange(8))
    assert (forest.components[:, None] == forest.components).tolist() == whole
    choices = map(list, combinations(range(8), NODES - forest.component_count))
    totals = [weights[edges].sum() for edges in choices if components(edges) == whole]
    assert forest.total_weight == weights[forest.edges].sum() == best(totals)


def test_weight_ranges():
    triangle = arcwise.Graph([0, 1, 0], [1, 2, 2], [4.0, 5.0, 9.0])
    lowest, highest = arcwise.spanning_forest(triangle, ranges=True).weight_ranges
    assert (lowest.tolist(), highest.tolist()) == ([-np.inf, -np.inf, 5], [9, 9, np.inf])


def simple_paths(tails, heads, start, end, passed=()):
    """The arcs of each path, or each cycle, that passes no node twice."""
    for arc in np.flatnonzero(tails == start).tolist():
        if heads[arc] == end:
            yield [arc]
        elif heads[arc] not in (*passed, start):
            rests = simple_paths(tails, heads, heads[arc], end, (*passed, start))
            yield from ([arc, *rest] for rest in rests)


def or_none(solve, *args, **kwargs):
    """The verified answer, or None for a verified proof that there is none."""
    try:
        answer = solve(*args, **kwargs)
    except arcwise.InfeasibleError as error:
        assert error.witness.verify()  # noqa: PT017
        return None
    assert answer.verify()
    return answer


def test_ranked_widest_and_mean(rng, unit):
    tails, heads, weights = random_arcs(rng, unit, 14)
    graph = arcwise.Graph(tails, heads, weights, node_count=NODES)
    paths = [weights[arcs] for arcs in simple_paths(tails, heads, 0, 5)]
    lengths = sorted(map(sum, paths))
    ties = [length for length in lengths if length == lengths[0]]
    for k, ties_only, expected in (
        (3, False, lengths[:3]),
        (None, False, lengths),
        (None, True, ties),
    ):
        ranked = or_none(arcwise.k_shortest_paths, graph, 0, 5, k, ties_only=ties_only)
        assert [weights[path.arcs].sum() for path in (ranked.paths if ranked else [])] == expected
    widest = or_none(arcwise.widest_path, graph, 0, 5)
    assert (widest and widest.width) == max(map(min, paths), default=None)
    cycles = [
        weights[arcs] for node in range(NODES) for arcs in simple_paths(tails, heads, node, node)
    ]
    assert or_none(arcwise.least_mean_cycle, graph).mean == min(map(np.mean, cycles))
    assert or_none(arcwise.least_mean_cycle, arcwise.Graph([1], [0])) is None


@pytest.mark.parametrize("best", [min, max])
def test_no_arborescence_is_better(rng, unit, best):
    tails, heads, weights = random_arcs(rng, unit, 16, lowest=-2)
    choices = map(list, product(*(np.flatnonzero(heads == node) for node in range(1, NODES))))
    totals = [
        weights[arcs].sum()
        for arcs in choices
        if not by_relaxing(tails[arcs], heads[arcs], np.zeros(NODES - 1))[0].any()
    ]
    graph = arcwise.Graph(tails, heads, weights, node_count=NODES)
    tree = or_none(arcwise.arborescence, graph, 0, maximize=best is max)
    assert (tree and tree.total_weight) == best(totals, default=None)
    if tree:
        assert weights[tree.parent_arcs[1:]].sum() == tree.total_weight
        assert_array_equal(tails[tree.parent_arcs[1:]], tree.parents[1:])
