"""Weighted graphs: plain, kept for many queries, or prepared for routing."""

from typing import Self, SupportsIndex, TypeAlias, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _native
from ._arrays import Number, Positions, Sparse
from ._results import Options, Record, Result


class Path(Record):
    """Arcs that follow one another, the nodes that they pass, and the sum of their weights."""

    length: Number
    nodes: Positions
    arcs: Positions


class Graph:
    """Arcs from `tails` to `heads`, for shortest paths and spanning trees.

    Nodes count from 0, and arcs keep their positions. Loops and parallel arcs are allowed. A weight
    that is infinite or masked closes its arc. A path may start or end at one of the `zones`, but
    not pass through it. The graph has its own copy of the data, and threads may share it.
    """

    def __init__(
        self,
        tails: ArrayLike,
        heads: ArrayLike,
        weights: ArrayLike = 1,
        *,
        node_count: SupportsIndex | None = None,
        directed: bool = True,
        zones: ArrayLike = (),
    ) -> None:
        first, second, count = _arrays.ends(tails, heads, node_count)
        values = _arrays.numbers("weights", weights)
        values = _arrays.listed("weights", values, len(first), _arrays.common_type(values))
        closed = _arrays.indices("zones", zones, count).tolist()
        self._hold(_native.Graph(count, first, second, values, bool(directed), closed))

    def _hold(self, native: _native.Graph) -> Self:
        self._native = native
        self.node_count, self.arc_count, is_integer = native.summary()
        self._dtype = np.int64 if is_integer else np.float64
        return self

    @staticmethod
    def from_matrix(
        matrix: Sparse | ArrayLike, *, directed: bool = True, missing: Number | None = None
    ) -> "Graph":
        """A graph with an arc for each entry of a square matrix, numbered row by row.

        In a sparse matrix those are the stored entries, zeros included. A dense one needs
        `missing`, the value that stands for no arc.
        """
        shape, rows, columns, values = _arrays.square("matrix", matrix, missing)
        return Graph(rows, columns, values, node_count=shape[0], directed=directed)

    @staticmethod
    def from_tasks(durations: ArrayLike, precedences: ArrayLike) -> "Graph":
        """The graph of a project for `critical_path`, from pairs `(before, after)` of tasks.

        Node `i` is the start of task `i`, and one more node is the end of the project.
        """
        values = _arrays.numbers("durations", durations)
        values = _arrays.listed("durations", values, None, _arrays.common_type(values))
        native = _native.Graph.of_project(values, *_arrays.pairs("precedences", precedences))
        return Graph.__new__(Graph)._hold(native)

    def _node(self, name: str, node: SupportsIndex) -> int:
        return _arrays.index(name, node, self.node_count)

    def _nodes(self, name: str, nodes: ArrayLike) -> list[int]:
        if isinstance(nodes, int):
            return [self._node(name, nodes)]
        return list(_arrays.indices(name, nodes, self.node_count).tolist())

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {self.node_count} nodes and {self.arc_count} arcs>"


GraphLike: TypeAlias = Graph | Sparse


def as_graph(graph: GraphLike) -> Graph:
    if isinstance(graph, Graph):
        return graph
    if not _arrays.is_sparse(graph):
        raise TypeError(
            f"graph must be a Graph or a sparse matrix, not {type(graph).__name__}; "
            "for a dense matrix, see Graph.from_matrix"
        )
    return Graph.from_matrix(graph)


class PathSolver(Graph):
    """A copy of a graph that keeps its memory between queries, and whose weights can change.

    Pass it wherever a graph goes. A search that ends early then costs only what it looks at. It
    serves one thread at a time.
    """

    def __init__(self, graph: GraphLike) -> None:
        self._hold(as_graph(graph)._native.kept())

    def set_weights(self, arcs: ArrayLike, weights: ArrayLike) -> None:
        """Changes one arc or many, in order, up to the first that is refused."""
        at = _arrays.indices("arcs", arcs, self.arc_count)
        values = _arrays.numbers("weights", weights)
        self._native.set_weights(at, _arrays.listed("weights", values, len(at), self._dtype))


class Hierarchy(Result):
    """A contraction hierarchy. Once it is verified, all of its router's answers can be trusted."""

    shortcut_count: int


class Router(Graph):
    """A copy of a graph with a contraction hierarchy, which on roads answers in microseconds.

    Pass it wherever a graph goes: `shortest_paths`, `many_to_many` and `pair_distances` use the
    hierarchy. Threads may share it. With the `previous` router of a graph whose weights have
    changed, its order of nodes is used again, which is faster.

    Raises `UnboundedError` for a negative cycle, and `ValueError` for a graph that has no small
    hierarchy, such as a large random one.
    """

    def __init__(
        self, graph: GraphLike, *, previous: "Router | None" = None, **options: Unpack[Options]
    ) -> None:
        if not isinstance(previous, Router | None):
            raise TypeError(f"previous must be a Router, not {type(previous).__name__}")
        old = None if previous is None else previous._native
        native, fields = as_graph(graph)._native.contracted(_native.Call(**options), old)
        self.hierarchy = Hierarchy(**fields)
        self._hold(native)

    def distance(self, source: SupportsIndex, target: SupportsIndex) -> Number | None:
        """The length of a shortest path, or None if there is no path."""
        return self._native.distance(self._node("source", source), self._node("target", target))

    def path(self, source: SupportsIndex, target: SupportsIndex) -> Path | None:
        """A shortest path in the graph's own arcs, or None if there is none."""
        fields = self._native.path(self._node("source", source), self._node("target", target))
        return fields if fields is None else Path(**fields)
