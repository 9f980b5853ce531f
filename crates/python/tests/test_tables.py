"""Assignment and transportation, against all permutations and SciPy's linear programs."""

import tracemalloc
from itertools import permutations

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy.optimize import linprog
from scipy.sparse import coo_array
from scipy.spatial.distance import cdist

import arcwise

LAYOUTS = {
    "rows": lambda m: m,
    "columns": np.asfortranarray,
    "block": lambda m: np.pad(m, 2)[2:-2, 2:-2],
    "block of columns": lambda m: np.asfortranarray(np.pad(m, 2))[2:-2, 2:-2],
}
OTHER_FORMS = {
    "reversed": lambda m: m[::-1, ::-1].copy()[::-1, ::-1],
    "every other": lambda m: m.repeat(2, axis=1)[:, ::2],
    "big-endian": lambda m: m.astype(m.dtype.newbyteorder(">")),
    "unaligned": lambda m: np.frombuffer(b"\0" + m.tobytes(), m.dtype, offset=1).reshape(m.shape),
    "singles": lambda m: m.astype(np.float32),
    "halves": lambda m: m.astype(np.float16),
    "long doubles": lambda m: m.astype(np.longdouble),
    "objects": lambda m: m.astype(object),
    "lists": np.ndarray.tolist,
    "sparse": coo_array,
    "routes": lambda m: arcwise.Routes(*m.nonzero(), m.ravel(), m.shape),
}


@pytest.mark.parametrize("best", [min, max])
def test_no_permutation_is_better_in_any_form(rng, unit, best):
    costs = rng.integers(1, 9, (3, 5)) * unit
    expected = best(costs[range(3), list(chosen)].sum() for chosen in permutations(range(5), 3))
    for name, form in (LAYOUTS | OTHER_FORMS).items():
        matching = arcwise.assign(form(costs), maximize=best is max)
        plan = arcwise.transport(form(costs.T.copy()), 1, 1, maximize=best is max)
        assert matching.verify(lp=name == "rows")
        assert plan.verify(lp=name == "rows")
        assert matching.total_cost == costs[matching.rows, matching.columns].sum() == expected, name
        assert plan.total_cost == (plan.to_dense() * costs.T).sum() == expected, name


@pytest.mark.parametrize("dtype", [np.int64, np.float64, np.float32])
@pytest.mark.parametrize("sign", [1, -1])
def test_the_further_questions(rng, dtype, sign):
    costs, sense = rng.integers(9, size=(3, 4)).astype(dtype), {"maximize": sign < 0}
    full = np.array([sign * costs[range(3), list(chosen)] for chosen in permutations(range(4), 3)])
    two_pairs = np.sort(full)[:, :2].sum(axis=1).min()
    ranking = arcwise.assign_k_best(costs, 5, **sense)
    bottleneck = arcwise.assign_bottleneck(costs, **sense)
    pairs, plan = (
        arcwise.assign_pairs(costs, 2, **sense),
        arcwise.transport_mass(costs, 1, 1, 2, **sense),
    )
    within = arcwise.assign_within(costs, 3.5, **sense)
    assert all(answer.verify() for answer in (ranking, bottleneck, pairs, plan, within))
    totals = [sign * costs[found.rows, found.columns].sum() for found in ranking.pairings]
    assert totals == sorted(full.sum(axis=1))[:5]
    assert sign * bottleneck.bottleneck == full.max(axis=1).min()
    assert sign * pairs.total_cost == sign * plan.total_cost == two_pairs
    saved = sign * (3.5 * len(within.rows) - within.total_cost)
    assert saved == np.maximum(sign * 3.5 - full, 0).sum(axis=1).max()


def test_more_than_can_be_had():
    for solve in (
        lambda: arcwise.assign_pairs([[1]], 2),
        lambda: arcwise.transport_mass([[1]], 1, 1, 1.5),
    ):
        with pytest.raises(arcwise.InfeasibleError) as caught:
            solve()
        assert caught.value.witness.verify()


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("dtype", [np.int64, np.float64, np.float32])
def test_a_matrix_is_read_in_place(layout, dtype):
    costs = LAYOUTS[layout]((1 - np.eye(200, 300)).astype(dtype))
    tracemalloc.start()
    matching = arcwise.assign(costs)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < costs.nbytes / 4
    costs[0, 1] = -5
    with pytest.raises(arcwise.VerificationError, match="row 0, column 1"):
        matching.verify()


def test_pairs_can_index_a_sparse_matrix():
    costs = coo_array([[1, 5], [5, 2]]).tocsr()
    matching = arcwise.assign(costs)
    assert costs[matching.rows, matching.columns].tolist() == [1, 2]


def test_forbidden_pairs():
    costs = np.ma.masked_equal([[1, 0, 0], [2, 0, 0], [3, 4, 5]], 0)
    with pytest.raises(arcwise.InfeasibleError) as caught:
        arcwise.assign(costs)
    witness = caught.value.witness
    assert witness.verify()
    assert (witness.rows.tolist(), witness.columns.tolist()) == ([0, 1], [0])
    assert arcwise.assign(costs, partial=True).total_cost == 5
    assert arcwise.assign(arcwise.Routes([0, 0], [0, 0], [7, 4], (1, 1))).routes.tolist() == [1]


@pytest.mark.parametrize(
    ("metric", "name"),
    [("squared-euclidean", "sqeuclidean"), ("euclidean", "euclidean"), ("manhattan", "cityblock")],
)
def test_points_are_their_distances(rng, metric, name):
    sources, sinks = rng.integers(9, size=(4, 2)), rng.integers(9, size=(6, 2))
    matching = arcwise.assign(arcwise.Points(sources, sinks, metric))
    assert matching.verify()
    assert matching.total_cost == pytest.approx(
        arcwise.assign(cdist(sources, sinks, name)).total_cost
    )


def test_plans_agree_with_the_linear_program(rng, unit):
    solver = arcwise.TransportSolver()
    for _ in range(3):
        costs, capacities = rng.integers(9, size=(3, 4)) * unit, rng.integers(1, 4, (3, 4))
        supplies, demands, penalties = (
            rng.integers(6, size=3),
            rng.integers(5, size=4),
            [2, 4, 6, 8],
        )
        expected = linprog(
            np.r_[costs.ravel(), penalties],
            A_ub=np.c_[np.kron(np.eye(3), np.ones(4)), np.zeros((3, 4))],
            b_ub=supplies,
            A_eq=np.tile(np.eye(4), 4),
            b_eq=demands,
            bounds=[(0, most) for most in [*capacities.ravel(), *demands]],
        )
        terms = {"shortage": "priced", "penalties": penalties, "capacities": capacities}
        for solve in arcwise.transport, solver.solve:
            plan = solve(costs, supplies, demands, ranges=True, **terms)
            assert plan.verify()
            assert plan.total_cost == pytest.approx(expected.fun)
            assert_array_equal(plan.to_dense().sum(axis=0) + plan.unmet, demands)
            assert_array_equal(plan.to_dense().sum(axis=1) + plan.unused, supplies)
            lowest, highest = plan.cost_ranges
            assert not ((lowest > costs) | (highest < costs)).any()


def test_goods_pass_through_a_transshipment_point():
    costs = [[1, 9], [np.inf, 1]]
    assert arcwise.transport(costs, [2, 0], [0, 2], transshipments=[(1, 0)]).total_cost == 4


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_normalized_masses_balance(rng, dtype):
    supplies, demands = (m / m.sum() for m in rng.random((2, 7)).astype(dtype))
    assert arcwise.transport(rng.integers(9, size=(7, 7)), supplies, demands).verify()


def test_a_batch_keeps_its_order_across_types():
    tables = [[[1, 5], [5, 2]], [[np.inf]], np.float32([[0.5]]), [[7]]]
    matchings = arcwise.assign_many(tables)
    plans = arcwise.transport_many([(costs, 1, 1) for costs in tables], threads=1)
    for first, infeasible, *rest in matchings, plans:
        assert [found.total_cost for found in (first, *rest)] == [3, 0.5, 7]
        assert all(found.verify() for found in (first, infeasible.witness, *rest))
    assert arcwise.assign_many(np.zeros((0, 2, 2))) == []
