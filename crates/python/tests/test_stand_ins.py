"""Each stand-in beside its original, on the same arguments."""

import inspect
import warnings

import lap
import numpy as np
import ot
import pytest
import scipy.optimize
from numpy import inf, nan
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse
from scipy.sparse import csgraph

from arcwise.compat import lap as our_lap
from arcwise.compat import pot as our_pot
from arcwise.compat import scipy as our_scipy

ORIGINALS = {
    our_scipy.linear_sum_assignment: scipy.optimize.linear_sum_assignment,
    our_scipy.dijkstra: csgraph.dijkstra,
    our_scipy.shortest_path: csgraph.shortest_path,
    our_scipy.minimum_spanning_tree: csgraph.minimum_spanning_tree,
    our_scipy.maximum_flow: csgraph.maximum_flow,
    our_scipy.min_weight_full_bipartite_matching: csgraph.min_weight_full_bipartite_matching,
    our_pot.emd: ot.emd,
    our_pot.emd2: ot.emd2,
    our_lap.lapjv: lap.lapjv,
}


def assert_alike(ours, theirs):
    if isinstance(theirs, tuple | list | dict):
        assert (type(ours), len(ours)) == (type(theirs), len(theirs))
        for key in theirs if isinstance(theirs, dict) else range(len(theirs)):
            assert_alike(ours[key], theirs[key])
    elif sparse.issparse(theirs):
        assert (type(ours), ours.nnz) == (type(theirs), theirs.nnz)
        assert_alike(ours.toarray(), theirs.toarray())
    elif isinstance(theirs, np.ndarray):
        assert (ours.shape, ours.dtype.kind) == (theirs.shape, theirs.dtype.kind)
        assert ours.flags.writeable
        assert_allclose(ours, theirs, atol=1e-6 if theirs.dtype == np.float32 else 1e-12)
    elif isinstance(theirs, float):
        assert ours == pytest.approx(theirs)
    else:
        assert type(ours) is type(theirs)
        assert ours == theirs or isinstance(theirs, Exception)


def same(function, *args, **kwargs):
    """The result or the kind of error is the original's, and so is whether it warns."""
    outcomes = []
    for each in function, ORIGINALS[function]:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                result = each(*args, **kwargs)
            except Exception as error:
                result = error
        outcomes.append((result, any(found.category is UserWarning for found in caught)))
    assert_alike(*outcomes)


@pytest.mark.parametrize("function", list(ORIGINALS)[1:])
def test_signatures(function):
    def described(function):
        return [
            (p.name, p.kind, p.default) for p in inspect.signature(function).parameters.values()
        ]

    assert described(function) == described(ORIGINALS[function])


def test_assignments(rng):
    costs = rng.random(rng.integers(1, 70, 2))
    holed = np.where(rng.random(costs.shape) < 0.9, inf, costs)
    for maximize in False, True:
        for matrix in costs, costs.T, costs.astype(np.float32), costs.tolist(), holed, -holed:
            same(our_scipy.linear_sum_assignment, matrix, maximize)
        for matrix in (
            sparse.csr_array(costs * (costs > 0.5)),
            sparse.coo_matrix(costs * (costs > 0.9)),
        ):
            same(our_scipy.min_weight_full_bipartite_matching, matrix, maximize)
    for limit in inf, 0.05, 2, -0.5:
        for matrix in costs, costs.T - 1:
            same(our_lap.lapjv, matrix, True, limit)
            same(our_lap.lapjv, matrix, cost_limit=limit, return_cost=False)


def test_graphs(rng):
    matrix = sparse.random_array((20, 20), density=0.15, rng=rng, format="csr")
    dense = matrix.toarray()
    for graph in matrix, sparse.coo_matrix(matrix), dense, np.ma.masked_less(dense, 0.1):
        same(our_scipy.minimum_spanning_tree, graph)
        for directed in True, False:
            for indices in None, -1, [[3], [4]], [], 20:
                same(our_scipy.dijkstra, graph, directed, indices, True)
                same(our_scipy.shortest_path, graph, directed=directed, indices=indices)
            same(our_scipy.dijkstra, graph, directed, unweighted=True, limit=2)
            same(our_scipy.dijkstra, graph, directed, [1, 5], True, limit=1, min_only=True)
    same(our_scipy.dijkstra, -np.triu(dense, 1))
    for method in "FW", "BF", "J":
        same(
            our_scipy.shortest_path, np.where(dense < 0.1, -dense, dense) * (1 - np.eye(20)), method
        )


def test_odd_entries():
    for odd in inf, nan, 0:
        matrix = sparse.csr_array(([odd, 1, 2], ([0, 1, 1], [1, 0, 2])), shape=(3, 3))
        for graph in matrix, matrix.toarray(), sparse.triu(matrix):
            same(our_scipy.dijkstra, graph)
            same(our_scipy.minimum_spanning_tree, graph)
    same(our_scipy.dijkstra, np.array([[0, 1e-10], [1, 0]]))
    huge = np.nan_to_num([[inf, 1, inf], [inf, inf, 2], [inf, inf, inf]])
    same(our_scipy.linear_sum_assignment, huge)
    same(our_scipy.minimum_spanning_tree, np.diag([1e308, 1e308], 1))


def test_maximum_flows(rng):
    matrix = (sparse.random_array((15, 15), density=0.3, rng=rng, format="csr") * 9).astype(
        np.int32
    )
    ours, theirs = our_scipy.maximum_flow(matrix, 0, 1), csgraph.maximum_flow(matrix, 0, 1)
    assert_alike((ours.flow_value, ours.flow.dtype), (theirs.flow_value, theirs.flow.dtype))
    assert_array_equal(ours.flow.indices, theirs.flow.indices)
    net = ours.flow.toarray()
    assert (net <= matrix.toarray()).all()
    assert_array_equal(net, -net.T)
    assert_array_equal(net.sum(axis=1), [ours.flow_value, -ours.flow_value] + [0] * 13)
    wide = our_scipy.maximum_flow(matrix.astype(np.int64) * 2**40, 0, 1)
    assert wide.flow_value == wide.flow.sum(axis=1)[0] == ours.flow_value * 2**40


def test_earth_movers(rng):
    costs, a, b = rng.random((6, 9)), rng.random(6), rng.random((9, 2))
    a, b = a / a.sum(), b / b.sum(axis=0)
    for matrix in costs, np.asfortranarray(costs), sparse.coo_matrix(costs):
        same(our_pot.emd, a, b[:, 0].copy(), matrix, log=True)
        same(our_pot.emd2, a, b[:, 0].copy(), matrix, return_matrix=True)
    same(our_pot.emd2, a, b, costs)
    same(our_pot.emd2, a, b, costs, log=True)
    same(our_pot.emd, [], [], costs)
    same(our_pot.emd, a.astype(np.float32), b[:, 0].astype(np.float32), costs)
    same(our_pot.emd, a[1:], b[:, 0], costs)
    same(our_pot.emd, np.r_[-1, a[1:]], b[:, 0].copy(), costs, check_marginals=False)
    for check in True, False:
        same(our_pot.emd, a, 2 * b[:, 0], costs, check_marginals=check)
