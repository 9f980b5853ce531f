"""networkx's weighted shortest paths."""

from collections.abc import Collection, Iterator
from typing import Any

import networkx as nx
import numpy as np

import arcwise

from .._arrays import Array, Number
from ._reading import Arcs, Node, NxGraph

__all__ = [
    "all_pairs_bellman_ford_path",
    "all_pairs_bellman_ford_path_length",
    "all_pairs_dijkstra",
    "all_pairs_dijkstra_path",
    "all_pairs_dijkstra_path_length",
    "bellman_ford_path",
    "bellman_ford_path_length",
    "bidirectional_dijkstra",
    "dijkstra_path",
    "dijkstra_path_length",
    "floyd_warshall_numpy",
    "johnson",
    "multi_source_dijkstra",
    "multi_source_dijkstra_path",
    "multi_source_dijkstra_path_length",
    "negative_edge_cycle",
    "shortest_path",
    "shortest_path_length",
    "single_source_bellman_ford",
    "single_source_bellman_ford_path",
    "single_source_bellman_ford_path_length",
    "single_source_dijkstra",
    "single_source_dijkstra_path",
    "single_source_dijkstra_path_length",
]

Lengths = dict[Any, Number]
Paths = dict[Any, list[Any]]


class _Tree:
    """The nodes that were reached, nearest first, as networkx lists them."""

    def __init__(self, arcs: Arcs, tree: arcwise.PathTree, sources: list[int]) -> None:
        self.arcs, self.parents = arcs, tree.parents
        is_reached = tree.parents >= 0
        is_reached[sources] = True
        reached, distances = np.flatnonzero(is_reached), np.asarray(tree.distances)
        self.order = reached[distances[reached].argsort(kind="stable")]
        self.distances: Array = distances[self.order]

    def lengths(self) -> Lengths:
        return dict(zip(self.arcs.named(self.order), self.distances.tolist(), strict=True))

    def paths(self) -> Paths:
        nodes, parents = self.arcs.nodes, self.parents.tolist()
        found: dict[int, list[Any]] = {-1: []}
        for end in self.order.tolist():
            # A parent can come later in the order, if the arc from it is not positive.
            pending = [end]
            while parents[pending[-1]] not in found:
                pending.append(parents[pending[-1]])
            for node in reversed(pending):
                found[node] = [*found[parents[node]], nodes[node]]
        return {nodes[node]: found[node] for node in self.order.tolist()}


class _Search:
    """A graph to search. `signed` is for the functions that allow negative weights."""

    def __init__(
        self, G: NxGraph, weight: Any, *, signed: bool = False, back: bool = False
    ) -> None:
        self.arcs = arcs = Arcs(G)
        weights = arcs.weights(weight)
        if not np.isfinite(weights).all() or (not signed and (weights < 0).any()):
            raise NotImplementedError("arcwise takes finite weights, for Dijkstra none below 0")
        tails, heads = (arcs.heads, arcs.tails) if back else (arcs.tails, arcs.heads)
        self.graph = arcwise.PathSolver(arcwise.Graph(tails, heads, weights, node_count=len(G)))

    def _positions(self, sources: Collection[Node]) -> list[int]:
        if not sources:
            raise ValueError("sources must not be empty")
        for source in sources:
            if source not in self.arcs.position:
                raise nx.NodeNotFound(f"Node {source} not found in graph")
        return [self.arcs.position[source] for source in sources]

    def _solve(self, sources: list[int], cutoff: Number | None) -> arcwise.PathTree:
        try:
            radius = None if cutoff is None else max(cutoff, 0)
            return arcwise.shortest_paths(self.graph, sources, radius=radius)
        except arcwise.UnboundedError as error:
            raise nx.NetworkXUnbounded("Negative cycle detected.") from error

    def tree(self, sources: Collection[Node], cutoff: Number | None = None) -> _Tree:
        positions = self._positions(sources)
        return _Tree(self.arcs, self._solve(positions, cutoff), positions)

    def trees(self, cutoff: Number | None = None) -> Iterator[tuple[Any, _Tree]]:
        return ((node, self.tree([node], cutoff)) for node in self.arcs.nodes)

    def route(
        self, sources: Collection[Node], target: Node, cutoff: Number | None = None
    ) -> tuple[Number, list[Any]]:
        positions = self._positions(sources)
        if target in sources:
            return 0, [target]
        # A whole tree, since networkx reports any negative cycle that a source reaches.
        tree, end = self._solve(positions, cutoff), self.arcs.position.get(target)
        path = None if end is None else tree.path_to(end)
        if path is None:
            raise nx.NetworkXNoPath(f"No path to {target}.")
        return path.length, self.arcs.named(path.nodes)

    def either(self, sources: Collection[Node], target: Node, cutoff: Number | None = None) -> Any:
        if target is not None:
            return self.route(sources, target, cutoff)
        tree = self.tree(sources, cutoff)
        return tree.lengths(), tree.paths()


def multi_source_dijkstra(
    G: NxGraph, sources: Any, target: Node = None, cutoff: Any = None, weight: Any = "weight"
) -> Any:
    return _Search(G, weight).either(sources, target, cutoff)


def multi_source_dijkstra_path(
    G: NxGraph, sources: Any, cutoff: Any = None, weight: Any = "weight"
) -> Paths:
    return _Search(G, weight).tree(sources, cutoff).paths()


def multi_source_dijkstra_path_length(
    G: NxGraph, sources: Any, cutoff: Any = None, weight: Any = "weight"
) -> Lengths:
    return _Search(G, weight).tree(sources, cutoff).lengths()


def single_source_dijkstra(
    G: NxGraph, source: Node, target: Node = None, cutoff: Any = None, weight: Any = "weight"
) -> Any:
    return multi_source_dijkstra(G, [source], target, cutoff, weight)


def single_source_dijkstra_path(
    G: NxGraph, source: Node, cutoff: Any = None, weight: Any = "weight"
) -> Paths:
    return multi_source_dijkstra_path(G, [source], cutoff, weight)


def single_source_dijkstra_path_length(
    G: NxGraph, source: Node, cutoff: Any = None, weight: Any = "weight"
) -> Lengths:
    return multi_source_dijkstra_path_length(G, [source], cutoff, weight)


def dijkstra_path(G: NxGraph, source: Node, target: Node, weight: Any = "weight") -> list[Any]:
    return _Search(G, weight).route([source], target)[1]


def dijkstra_path_length(G: NxGraph, source: Node, target: Node, weight: Any = "weight") -> Number:
    return _Search(G, weight).route([source], target)[0]


def bidirectional_dijkstra(
    G: NxGraph, source: Node, target: Node, weight: Any = "weight"
) -> tuple[Number, list[Any]]:
    for role, node in ("Source", source), ("Target", target):
        if node not in G:
            raise nx.NodeNotFound(f"{role} {node} is not in G")
    return _Search(G, weight).route([source], target)


def all_pairs_dijkstra(G: NxGraph, cutoff: Any = None, weight: Any = "weight") -> Iterator[Any]:
    return ((u, (tree.lengths(), tree.paths())) for u, tree in _Search(G, weight).trees(cutoff))


def all_pairs_dijkstra_path(
    G: NxGraph, cutoff: Any = None, weight: Any = "weight"
) -> Iterator[Any]:
    return ((u, tree.paths()) for u, tree in _Search(G, weight).trees(cutoff))


def all_pairs_dijkstra_path_length(
    G: NxGraph, cutoff: Any = None, weight: Any = "weight"
) -> Iterator[Any]:
    return ((u, tree.lengths()) for u, tree in _Search(G, weight).trees(cutoff))


def single_source_bellman_ford(
    G: NxGraph, source: Node, target: Node = None, weight: Any = "weight"
) -> Any:
    return _Search(G, weight, signed=True).either([source], target)


def single_source_bellman_ford_path(G: NxGraph, source: Node, weight: Any = "weight") -> Paths:
    return _Search(G, weight, signed=True).tree([source]).paths()


def single_source_bellman_ford_path_length(
    G: NxGraph, source: Node, weight: Any = "weight"
) -> Lengths:
    return _Search(G, weight, signed=True).tree([source]).lengths()


def bellman_ford_path(G: NxGraph, source: Node, target: Node, weight: Any = "weight") -> list[Any]:
    return _Search(G, weight, signed=True).route([source], target)[1]


def bellman_ford_path_length(
    G: NxGraph, source: Node, target: Node, weight: Any = "weight"
) -> Number:
    return _Search(G, weight, signed=True).route([source], target)[0]


def all_pairs_bellman_ford_path(G: NxGraph, weight: Any = "weight") -> Iterator[Any]:
    return ((u, tree.paths()) for u, tree in _Search(G, weight, signed=True).trees())


def all_pairs_bellman_ford_path_length(G: NxGraph, weight: Any = "weight") -> Iterator[Any]:
    return ((u, tree.lengths()) for u, tree in _Search(G, weight, signed=True).trees())


def johnson(G: NxGraph, weight: Any = "weight") -> dict[Any, Paths]:
    return dict(all_pairs_bellman_ford_path(G, weight))


def negative_edge_cycle(G: NxGraph, weight: Any = "weight", heuristic: bool = True) -> bool:
    return arcwise.negative_cycle(_Search(G, weight, signed=True).graph) is not None


def floyd_warshall_numpy(G: NxGraph, nodelist: Any = None, weight: Any = "weight") -> Array:
    if nodelist is not None and not len(nodelist) == len(G) == len(set(nodelist) & set(G)):
        raise nx.NetworkXError("nodelist must contain every node in G with no repeats.")
    search = _Search(G, weight, signed=True)
    try:
        table = arcwise.all_pairs(search.graph).distances
    except (arcwise.UnboundedError, ValueError) as error:
        raise NotImplementedError(f"arcwise has no table: {error}") from error
    order = [search.arcs.position[node] for node in (G if nodelist is None else nodelist)]
    return np.asarray(np.ma.filled(table.astype(np.float64), np.inf)[np.ix_(order, order)])


def _general(G: NxGraph, source: Node, target: Node, weight: Any, method: str, paths: bool) -> Any:
    if method not in ("dijkstra", "bellman-ford"):
        raise ValueError(f"method not supported: {method}")
    if weight is None:
        raise NotImplementedError("arcwise leaves breadth-first search to networkx")
    if source is not None and target is not None and method == "dijkstra" and paths:
        return bidirectional_dijkstra(G, source, target, weight)[1]
    back = source is None and target is not None
    search = _Search(G, weight, signed=method != "dijkstra", back=back)
    if source is None and target is None:
        return ((u, tree.paths() if paths else tree.lengths()) for u, tree in search.trees())
    if source is not None and target is not None:
        return search.route([source], target)[paths]
    tree = search.tree([target if back else source])
    if not paths:
        return tree.lengths()
    return {node: path[::-1] for node, path in tree.paths().items()} if back else tree.paths()


def shortest_path(
    G: NxGraph,
    source: Node = None,
    target: Node = None,
    weight: Any = None,
    method: str = "dijkstra",
) -> Any:
    return _general(G, source, target, weight, method, paths=True)


def shortest_path_length(
    G: NxGraph,
    source: Node = None,
    target: Node = None,
    weight: Any = None,
    method: str = "dijkstra",
) -> Any:
    return _general(G, source, target, weight, method, paths=False)
