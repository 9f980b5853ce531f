"""Shortest paths. Weights may be negative; a negative cycle in the way is an `UnboundedError`.

Where there is no path, a float distance is infinite and an integer one is masked.
"""

import math
from typing import Any, SupportsIndex, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _native
from ._arrays import Array, Number, Positions
from ._graph import GraphLike, Path, as_graph
from ._native import Call
from ._results import Options, Result


class _Paths(Result):
    distances: Array

    def _path(self, *indices: int) -> Path | None:
        fields = self._ask("path", *indices)
        return None if fields is None else Path(**fields)


class Distances(_Paths):
    """The distance to each node: infinite or masked where there is no path."""

    def path_to(self, node: SupportsIndex) -> Path | None:
        """The path to a node, or None if it was not reached."""
        return self._path(_arrays.index("node", node, len(self.distances)))


class PathTree(Distances):
    """Distances, with the node and the arc before each node, or -1."""

    parents: Positions
    parent_arcs: Positions


class Route(Path, Result):
    """A path or cycle with its proof."""


class DistanceTable(_Paths):
    """`distances[i, j]` is from `sources[i]` to `targets[j]`: infinite or masked with no path."""

    sources: Positions
    targets: Positions

    def __init__(self, *, distances: Array, **fields: Any) -> None:
        shape = len(fields["sources"]), len(fields["targets"])
        super().__init__(distances=distances.reshape(shape), **fields)

    def path(self, source: SupportsIndex, target: SupportsIndex) -> Path | None:
        """The path between two nodes. None if there is none, or the table has not kept it."""
        return self._path(_arrays.index("source", source), _arrays.index("target", target))


class PairDistances(_Paths):
    """The distance of each pair: infinite or masked where there is no path."""

    def path(self, pair: SupportsIndex) -> Path | None:
        """The path of the pair at an index. None if there is none, or paths were not kept."""
        return self._path(_arrays.index("pair", pair, len(self.distances)))


class Schedule(Route):
    """A critical path, whose `length` is the project's, and the times of each node."""

    earliest: Array
    latest: Array
    slack: Array


class RankedPaths(Result):
    """Paths without loops, shortest first. No other is shorter than the last."""

    paths: list[Path]


class WidestPath(Result):
    """A path whose least weight is `width`. No arc out of `source_side` is wider."""

    width: Number
    nodes: Positions
    arcs: Positions
    source_side: Positions


class MeanCycle(Route):
    """A cycle whose `length` over its number of arcs, rounded, is `mean`."""

    mean: float


def shortest_paths(
    graph: GraphLike, source: ArrayLike, *, radius: Number | None = None, **options: Unpack[Options]
) -> PathTree:
    """A shortest path to each node from `source`, or from the nearest of several.

    With `radius`, farther nodes are left out, and no weight may be negative.
    """
    graph = as_graph(graph)
    if radius is not None:
        if math.isnan(radius) or radius < 0:
            raise ValueError(f"radius is {radius}, but must be at least 0")
        if radius == math.inf:
            radius = None
        elif graph._dtype is np.int64:
            radius = min(int(radius), 2**127 - 1)
    sources = graph._nodes("source", source)
    return PathTree(**_native.shortest_paths(Call(**options), graph._native, sources, radius))


def shortest_route(
    graph: GraphLike,
    source: ArrayLike,
    target: SupportsIndex,
    *,
    estimates: ArrayLike | None = None,
    **options: Unpack[Options],
) -> Route:
    """A shortest path to `target` from `source`, or from the nearest of several.

    `estimates` of each node's distance to the target make it A*. None may be too high, and for the
    route to verify, none may fall along an arc by more than its weight.

    Raises `InfeasibleError` if there is no path.
    """
    graph = as_graph(graph)
    if estimates is not None:
        values = _arrays.numbers("estimates", estimates)
        estimates = _arrays.listed("estimates", values, graph.node_count, graph._dtype)
    ends = graph._nodes("source", source), graph._node("target", target)
    return Route(**_native.shortest_route(Call(**options), graph._native, *ends, estimates))


def longest_paths(graph: GraphLike, source: ArrayLike, **options: Unpack[Options]) -> PathTree:
    """A longest path to each node, where the sources reach no cycle."""
    graph = as_graph(graph)
    sources = graph._nodes("source", source)
    return PathTree(**_native.longest_paths(Call(**options), graph._native, sources))


def hop_limited_paths(
    graph: GraphLike, source: ArrayLike, max_arcs: SupportsIndex, **options: Unpack[Options]
) -> Distances:
    """The shortest way to each node with at most `max_arcs` arcs."""
    graph = as_graph(graph)
    query = graph._nodes("source", source), _arrays.index("max_arcs", max_arcs)
    return Distances(**_native.hop_limited_paths(Call(**options), graph._native, *query))


def negative_cycle(graph: GraphLike, **options: Unpack[Options]) -> Route | None:
    """A negative cycle anywhere in the graph, if there is one."""
    fields = _native.negative_cycle(Call(**options), as_graph(graph)._native)
    return None if fields is None else Route(**fields)


def critical_path(graph: GraphLike, **options: Unpack[Options]) -> Schedule:
    """The timetable of an acyclic graph whose arcs are tasks. See also `Graph.from_tasks`."""
    return Schedule(**_native.critical_path(Call(**options), as_graph(graph)._native))


def all_pairs(graph: GraphLike, **options: Unpack[Options]) -> DistanceTable:
    """Shortest paths between all pairs of nodes."""
    return DistanceTable(**_native.all_pairs(Call(**options), as_graph(graph)._native))


def all_pairs_summary(graph: GraphLike, **options: Unpack[Options]) -> tuple[Number, int]:
    """The sum and the number of the distances of `all_pairs`, with no table and so no proof."""
    total, count = _native.all_pairs_summary(Call(**options), as_graph(graph)._native)
    return total, count


def many_to_many(
    graph: GraphLike,
    sources: ArrayLike,
    targets: ArrayLike,
    *,
    paths: bool = False,
    **options: Unpack[Options],
) -> DistanceTable:
    """The distance from each source to each target, and with `paths` the paths too."""
    graph = as_graph(graph)
    query = graph._nodes("sources", sources), graph._nodes("targets", targets), bool(paths)
    return DistanceTable(**_native.many_to_many(Call(**options), graph._native, *query))


def pair_distances(
    graph: GraphLike,
    sources: ArrayLike,
    targets: ArrayLike,
    *,
    paths: bool = False,
    **options: Unpack[Options],
) -> PairDistances:
    """The distance from `sources[i]` to `targets[i]`, and with `paths` the paths too."""
    graph = as_graph(graph)
    first = _arrays.indices("sources", sources, graph.node_count)
    query = first, _arrays.indices("targets", targets, graph.node_count, len(first)), bool(paths)
    return PairDistances(**_native.pair_distances(Call(**options), graph._native, *query))


def k_shortest_paths(
    graph: GraphLike,
    source: SupportsIndex,
    target: SupportsIndex,
    k: SupportsIndex | None,
    *,
    ties_only: bool = False,
    **options: Unpack[Options],
) -> RankedPaths:
    """The `k` shortest paths that pass no node twice, or all if there are fewer or `k` is None.

    With `ties_only`, none is longer than the first. Raises `InfeasibleError` if there is no path.
    """
    graph = as_graph(graph)
    ends = graph._node("source", source), graph._node("target", target)
    count = None if k is None else _arrays.index("k", k)
    found = _native.ranked_paths(Call(**options), graph._native, ends, count, bool(ties_only))
    return RankedPaths(**found | {"paths": [Path(**fields) for fields in found["paths"]]})


def widest_path(
    graph: GraphLike, source: ArrayLike, target: SupportsIndex, **options: Unpack[Options]
) -> WidestPath:
    """A path whose least weight is as large as can be. An infinite weight still closes its arc."""
    graph = as_graph(graph)
    ends = graph._nodes("source", source), graph._node("target", target)
    return WidestPath(**_native.widest_path(Call(**options), graph._native, *ends))


def least_mean_cycle(graph: GraphLike, **options: Unpack[Options]) -> MeanCycle:
    """The cycle of least mean weight, or an `InfeasibleError` if there is no cycle."""
    return MeanCycle(**_native.least_mean_cycle(Call(**options), as_graph(graph)._native))
