"""Stand-ins for SciPy's `linear_sum_assignment` and for five functions of `scipy.sparse.csgraph`.

Where a `method` is named it is checked, but the solver chooses its own. Distances are the nearest
doubles to the exact sums, so their last digit may differ from SciPy's.
"""

import sys
import warnings
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import _arrays, _native
from .._arrays import Array, Entries, Sparse
from .._assignment import Statement, assign
from .._costs import Table
from .._errors import InfeasibleError, UnboundedError
from .._max_flow import FlowNetwork

__all__ = [
    "MaximumFlowResult",
    "dijkstra",
    "linear_sum_assignment",
    "maximum_flow",
    "min_weight_full_bipartite_matching",
    "minimum_spanning_tree",
    "shortest_path",
]

_NO_NODE = -9999
# SciPy reads an entry of a dense graph as no edge if it is this near 0.
_DENSE_ZERO = 1e-8
# Callers put the largest double in place of infinity, and totals of those would overflow.
_HEADROOM = 2.0**32
# Up to this many rows and columns, a sparse table is quicker to solve as a dense one.
_SMALL_SIDE = 160
_CALL = _native.Call()


def linear_sum_assignment(cost_matrix: ArrayLike, maximize: bool = False) -> tuple[Array, Array]:
    """The rows, in order, and the columns of a best assignment of the shorter side."""
    return _native.assigned_pairs(cost_matrix, bool(maximize)) or _assign(cost_matrix, maximize)


def _assign(cost_matrix: ArrayLike, maximize: bool) -> tuple[Array, Array]:
    if isinstance(cost_matrix, np.ndarray):
        matrix = np.asarray(cost_matrix).astype(np.float64, casting="safe", copy=False)
    else:
        matrix = np.asarray(cost_matrix, np.float64)
    if matrix.ndim != 2:
        raise ValueError(f"expected a matrix (2-D array), got a {matrix.ndim} array")
    matrix = np.negative(matrix, order="C") if maximize else np.ascontiguousarray(matrix)
    if pairs := _native.assigned_pairs(matrix, False):
        return pairs
    if not (matrix > -np.inf).all():
        raise ValueError("matrix contains invalid numeric entries")
    try:
        found = assign(matrix / _HEADROOM)
    except InfeasibleError as error:
        raise ValueError("cost matrix is infeasible") from error
    return found.rows.copy(), found.columns.copy()


def _edges(csgraph: ArrayLike | Sparse) -> Entries:
    """The edges of a graph as SciPy reads it, with doubles for weights."""
    matrix: Any = csgraph if _arrays.is_sparse(csgraph) else np.asanyarray(csgraph, np.float64)
    if matrix.ndim != 2:
        raise ValueError("graph should have two dimensions")
    if matrix.shape[0] != matrix.shape[1]:
        raise ValueError("graph should be a square array")
    if _arrays.is_sparse(matrix):
        shape, rows, columns, values = _arrays.entries("csgraph", matrix)
        return Entries(shape, rows, columns, _arrays.flat(values.astype(np.float64, copy=False)))
    dense = np.asarray(matrix)
    if hasattr(matrix, "mask"):
        is_edge = ~np.ma.getmaskarray(matrix)
    else:
        is_edge = np.isfinite(dense) & (np.abs(dense) > _DENSE_ZERO)
    nodes = np.arange(len(dense), dtype=np.int32)
    columns = np.broadcast_to(nodes, dense.shape)[is_edge]
    return Entries(matrix.shape, nodes.repeat(is_edge.sum(axis=1)), columns, dense[is_edge])


def _negative_cycle() -> Exception:
    from scipy.sparse.csgraph import NegativeCycleError

    return NegativeCycleError("Negative cycle detected")


class _Search:
    """A graph, and the sources to search it from."""

    def __init__(
        self, csgraph: ArrayLike | Sparse, directed: bool, unweighted: bool, indices: Any
    ) -> None:
        (self.count, _), rows, columns, weights = _edges(csgraph)
        lightest = 1.0 if unweighted or not len(weights) else weights.min()
        if unweighted:
            weights = np.ones(len(weights))
        elif lightest != lightest:
            weights = np.where(np.isnan(weights), np.inf, weights)
            lightest = weights.min()
        self.is_negative = lightest < 0
        self.graph = _native.Graph(self.count, rows, columns, weights, bool(directed), [])
        nodes = np.arange(self.count) if indices is None else np.asarray(indices, np.int64)
        sources = nodes.ravel().tolist()
        if sources and not -self.count <= min(sources) <= max(sources) < self.count:
            raise ValueError("indices out of range 0...N")
        self.sources = [source % self.count for source in sources]
        self.shape = (*nodes.shape, self.count)

    def rows(self, with_parents: bool, limit: float = np.inf) -> Any:
        distances = np.empty(self.shape)
        parents = np.empty(self.shape if with_parents else 0, np.int32)
        radius = None if self.is_negative or limit == np.inf else limit
        if not _native.fill_rows(
            self.graph, self.sources, radius, distances.ravel(), parents.ravel()
        ):
            raise _negative_cycle()
        if self.is_negative:
            _cut_off(distances, parents if with_parents else None, limit)
        return (distances, parents) if with_parents else distances

    def nearest(self, with_parents: bool, limit: float) -> Any:
        radius = None if self.is_negative or limit == np.inf else limit
        try:
            tree = _native.shortest_paths(_CALL, self.graph, self.sources, radius)
        except UnboundedError as error:
            raise _negative_cycle() from error
        distances, parents = tree["distances"], tree["parents"].astype(np.int32)
        if not with_parents:
            _cut_off(distances, None, limit)
            return distances
        roots = np.where(parents < 0, np.arange(self.count, dtype=np.int32), parents)
        while ((further := roots[roots]) != roots).any():
            roots = further
        parents[parents < 0] = _NO_NODE
        _cut_off(distances, parents, limit)
        roots[distances == np.inf] = _NO_NODE
        return distances, parents, roots


def _cut_off(distances: Array, parents: Array | None, limit: float) -> None:
    if limit < np.inf:
        if parents is not None:
            parents[distances > limit] = _NO_NODE
        distances[distances > limit] = np.inf


def dijkstra(
    csgraph: ArrayLike | Sparse,
    directed: bool = True,
    indices: ArrayLike | None = None,
    return_predecessors: bool = False,
    unweighted: bool = False,
    limit: float = np.inf,
    min_only: bool = False,
) -> Any:
    """The distances from each of `indices`, or with `min_only` from the nearest of them.

    Predecessors follow if asked for, and with `min_only` each node's source. Negative weights draw
    SciPy's warning, but are solved exactly, and a negative cycle is a `NegativeCycleError`.
    """
    if not limit >= 0:
        raise ValueError("limit must be >= 0")
    search = _Search(csgraph, directed, unweighted, indices)
    if search.is_negative:
        warnings.warn("Graph has negative weights: consider shortest_path.", UserWarning, 2)
    return (search.nearest if min_only else search.rows)(return_predecessors, limit)


def shortest_path(
    csgraph: ArrayLike | Sparse,
    method: str = "auto",
    directed: bool = True,
    return_predecessors: bool = False,
    unweighted: bool = False,
    overwrite: bool = False,
    indices: ArrayLike | None = None,
) -> Any:
    """The distances from each of `indices`, or from every node, and predecessors if asked for.

    Raises SciPy's `NegativeCycleError` if a source reaches one, or with method "J" if there is one.
    """
    if method not in ("auto", "FW", "D", "BF", "J"):
        raise ValueError(f"unrecognized method '{method}'")
    if method == "FW" and indices is not None:
        raise ValueError("Cannot specify indices with method == 'FW'.")
    search = _Search(csgraph, directed, unweighted, indices)
    if method == "J" and search.is_negative and _native.negative_cycle(_CALL, search.graph):
        raise _negative_cycle()
    return search.rows(return_predecessors)


def _csr_like(model: object) -> Any:
    import scipy.sparse

    is_matrix = isinstance(model, scipy.sparse.spmatrix)
    return scipy.sparse.csr_matrix if is_matrix else scipy.sparse.csr_array


def minimum_spanning_tree(csgraph: ArrayLike | Sparse, overwrite: bool = False) -> Any:
    """A minimum spanning forest, as a CSR matrix of those entries that are in it and are not 0."""
    shape, rows, columns, weights = _edges(csgraph)
    # SciPy takes huge, infinite and NaN weights as edges too, and only their order matters.
    is_moderate = np.abs(weights).max(initial=0) < sys.float_info.max / _HEADROOM
    keys = weights if is_moderate else np.unique(weights, return_inverse=True)[1].astype(np.int64)
    graph = _native.Graph(shape[0], rows, columns, keys, True, [])
    edges = _native.spanning_forest(_CALL, graph, False, False)["edges"]
    edges = edges[weights[edges] != 0]
    starts = np.zeros(shape[0] + 1, np.int32)
    np.bincount(rows[edges], minlength=shape[0]).cumsum(out=starts[1:])
    return _csr_like(csgraph)((weights[edges], columns[edges], starts), shape=shape)


class MaximumFlowResult(NamedTuple):
    """The value of a maximum flow, and the net flow from each node to each of its neighbours."""

    flow_value: np.int64
    flow: Any

    def __repr__(self) -> str:
        return f"MaximumFlowResult with value of {self.flow_value}"


def maximum_flow(
    csgraph: Sparse, source: int, sink: int, *, method: str = "dinic"
) -> MaximumFlowResult:
    """A maximum flow in a CSR matrix of integer capacities, which may be wider than 32 bits."""
    matrix: Any = csgraph
    if getattr(matrix, "format", None) != "csr":
        raise TypeError("graph must be in CSR format")
    if matrix.dtype.kind not in "iu":
        raise ValueError("graph capacities must be integers")
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError("graph must be specified as a square matrix.")
    shape, rows, columns, capacities = _arrays.entries("csgraph", csgraph)
    if source == sink:
        raise ValueError("source and sink vertices must differ")
    for name, node in ("source", source), ("sink", sink):
        if not 0 <= node < shape[0]:
            raise ValueError(f"{name} value ({node}) must be between 0 and {shape[0] - 1}")
    if method not in ("edmonds_karp", "dinic"):
        raise ValueError(f"{method} method is not supported yet.")
    capacities = np.maximum(capacities, 0)
    network = FlowNetwork(rows, columns, capacities, source=source, sink=sink, node_count=shape[0])
    found = network._native.max_flow(_CALL)
    flows = found["flows"].astype(np.int32 if capacities.max(initial=0) < 2**31 else np.int64)
    ends = np.concatenate((rows, columns)), np.concatenate((columns, rows))
    net = _csr_like(csgraph)((np.concatenate((flows, -flows)), ends), shape=shape)
    return MaximumFlowResult(np.int64(found["value"]), net)


def min_weight_full_bipartite_matching(
    biadjacency: Sparse, maximize: bool = False
) -> tuple[Array, Array]:
    """The rows, in order, and the columns of a matching of the shorter side at the best total."""
    if not _arrays.is_sparse(biadjacency):
        raise TypeError("graph must be sparse")
    if getattr(biadjacency, "format", None) not in ("csr", "csc", "coo"):
        raise TypeError("graph must be in CSC, CSR, or COO format.")
    shape, rows, columns, weights = _arrays.entries("biadjacency", biadjacency)
    costs = weights.astype(np.float64, copy=False)
    costs = -costs if maximize else costs
    if not costs.all():
        warnings.warn("explicit zero weights are removed before matching", UserWarning, 2)
        costs = np.where(costs == 0, np.inf, costs)
    # This turns NaN, which SciPy never matches, into a forbidden pair.
    costs = np.fmin(costs, np.inf)
    if max(shape) <= _SMALL_SIDE:
        dense = np.full(shape, np.inf)
        dense[rows, columns] = costs
        if pairs := _native.assigned_pairs(dense, False):
            return pairs
    table = Table(shape, costs, routes=(rows, columns))
    try:
        found = _native.assign(_CALL, Statement(table, False, False))
    except InfeasibleError as error:
        raise ValueError("no full matching exists") from error
    return found["rows"], found["columns"]
