"""networkx's spanning trees."""

from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np

import arcwise

from ._reading import Arcs, NxGraph

__all__ = [
    "maximum_spanning_edges",
    "maximum_spanning_tree",
    "minimum_spanning_edges",
    "minimum_spanning_tree",
]


def _edges(
    G: NxGraph,
    maximize: bool,
    algorithm: str,
    weight: Any,
    keys: bool,
    data: bool,
    ignore_nan: bool,
) -> Iterator[tuple[Any, ...]]:
    """The edges in the order in which Kruskal's method takes them."""
    if G.is_directed():
        raise nx.NetworkXNotImplemented("not implemented for directed type")
    if algorithm != "kruskal":
        raise NotImplementedError("arcwise gives edges only in the order of Kruskal's method")
    arcs = Arcs(G, once=True)
    weights = arcs.weights(weight)
    if np.isinf(weights).any() or (np.isnan(weights).any() and not ignore_nan):
        raise NotImplementedError("arcwise takes only finite weights here")
    if weights.dtype.kind == "f":
        weights = np.fmin(weights, np.inf)
    graph = arcwise.Graph(arcs.tails, arcs.heads, weights, node_count=len(G))
    edges = arcwise.spanning_forest(graph, maximize=maximize).edges
    ranked = sorted(edges.tolist(), key=weights.tolist().__getitem__, reverse=maximize)
    return (arcs.edge(arc)[: 2 + keys] + (arcs.data[arc],) * data for arc in ranked)


def _tree(G: NxGraph, edges: Iterator[tuple[Any, ...]]) -> NxGraph:
    tree = G.__class__()
    tree.graph.update(G.graph)
    tree.add_nodes_from(G.nodes.items())
    tree.add_edges_from(edges)
    return tree


def minimum_spanning_edges(
    G: NxGraph,
    algorithm: str = "kruskal",
    weight: Any = "weight",
    keys: bool = True,
    data: bool = True,
    ignore_nan: bool = False,
) -> Iterator[tuple[Any, ...]]:
    return _edges(G, False, algorithm, weight, bool(keys), bool(data), ignore_nan)


def maximum_spanning_edges(
    G: NxGraph,
    algorithm: str = "kruskal",
    weight: Any = "weight",
    keys: bool = True,
    data: bool = True,
    ignore_nan: bool = False,
) -> Iterator[tuple[Any, ...]]:
    return _edges(G, True, algorithm, weight, bool(keys), bool(data), ignore_nan)


def minimum_spanning_tree(
    G: NxGraph, weight: Any = "weight", algorithm: str = "kruskal", ignore_nan: bool = False
) -> NxGraph:
    return _tree(G, _edges(G, False, algorithm, weight, True, True, ignore_nan))


def maximum_spanning_tree(
    G: NxGraph, weight: Any = "weight", algorithm: str = "kruskal", ignore_nan: bool = False
) -> NxGraph:
    return _tree(G, _edges(G, True, algorithm, weight, True, True, ignore_nan))
