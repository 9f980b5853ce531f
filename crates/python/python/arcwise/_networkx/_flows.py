"""networkx's flows and cuts."""

from typing import Any

import networkx as nx
import numpy as np
from networkx.algorithms import flow as methods

import arcwise

from .._arrays import Array, Number
from ._reading import Arcs, Node, NxGraph, exact

__all__ = [
    "gomory_hu_tree",
    "max_flow_min_cost",
    "maximum_flow",
    "maximum_flow_value",
    "min_cost_flow",
    "min_cost_flow_cost",
    "minimum_cut",
    "minimum_cut_value",
    "network_simplex",
    "stoer_wagner",
]

# Any of these finds a maximum flow, which is all that is promised.
_METHODS = (
    None,
    methods.boykov_kolmogorov,
    methods.dinitz,
    methods.edmonds_karp,
    methods.preflow_push,
    methods.shortest_augmenting_path,
)
_NO_LIMIT = "Infinite capacity path, flow unbounded above."
_NO_LEAST = "negative cycle with infinite capacity found"


def _terminals(G: NxGraph, source: Node, sink: Node) -> None:
    if G.is_multigraph():
        raise nx.NetworkXError("MultiGraph and MultiDiGraph not supported (yet).")
    for node in source, sink:
        if node not in G:
            raise nx.NetworkXError(f"node {node} not in graph")
    if source == sink:
        raise nx.NetworkXError("source and sink are the same node")


def _cut(
    solve: Any, G: NxGraph, s: Node, t: Node, capacity: Any, flow_func: Any, kwargs: Any
) -> tuple[Arcs, Any]:
    if flow_func not in _METHODS or kwargs:
        raise NotImplementedError(
            "arcwise takes no flow_func of the caller's, and no keywords for one"
        )
    _terminals(G, s, t)
    arcs = Arcs(G)
    # networkx leaves out an edge whose capacity is not positive.
    capacities = np.fmax(arcs.capacities(capacity), 0)
    ends = {"source": arcs.position[s], "sink": arcs.position[t], "node_count": len(G)}
    try:
        return arcs, solve(arcwise.FlowNetwork(arcs.tails, arcs.heads, capacities, **ends))
    except arcwise.UnboundedError as error:
        raise nx.NetworkXUnbounded(_NO_LIMIT) from error


def maximum_flow(
    flowG: NxGraph,
    _s: Node,
    _t: Node,
    capacity: Any = "capacity",
    flow_func: Any = None,
    **kwargs: Any,
) -> tuple[Number, Any]:
    arcs, flow = _cut(arcwise.max_flow, flowG, _s, _t, capacity, flow_func, kwargs)
    # networkx never has flow both ways between two nodes.
    return flow.value, arcs.by_edge(flow.without_cycles())


def minimum_cut(
    flowG: NxGraph,
    _s: Node,
    _t: Node,
    capacity: Any = "capacity",
    flow_func: Any = None,
    **kwargs: Any,
) -> tuple[Number, tuple[set[Any], set[Any]]]:
    arcs, cut = _cut(arcwise.min_cut, flowG, _s, _t, capacity, flow_func, kwargs)
    near = set(arcs.named(cut.source_side))
    return cut.value, (near, set(arcs.nodes) - near)


def maximum_flow_value(
    flowG: NxGraph,
    _s: Node,
    _t: Node,
    capacity: Any = "capacity",
    flow_func: Any = None,
    **kwargs: Any,
) -> Any:
    return _cut(arcwise.min_cut, flowG, _s, _t, capacity, flow_func, kwargs)[1].value


minimum_cut_value = maximum_flow_value


def _undirected(G: NxGraph, arcs: Arcs, capacities: Array) -> arcwise.FlowNetwork:
    if G.is_directed() or G.is_multigraph() or len(G) < 2:
        raise NotImplementedError("arcwise takes a simple undirected graph of two nodes or more")
    if not (np.isfinite(capacities) & (capacities >= 0)).all():
        raise NotImplementedError("arcwise takes only finite capacities from 0 up here")
    ends = arcs.tails, arcs.heads
    return arcwise.FlowNetwork(*ends, capacities, node_count=len(G), directed=False)


def stoer_wagner(G: NxGraph, weight: Any = "weight", heap: Any = None) -> tuple[Number, Any]:
    arcs = Arcs(G, once=True)
    cut = arcwise.global_min_cut(_undirected(G, arcs, arcs.weights(weight)))
    if cut.value == 0 and not nx.is_connected(G):
        raise nx.NetworkXError("graph is not connected.")
    others = np.setdiff1d(np.arange(len(G)), cut.source_side)
    return cut.value, (arcs.named(cut.source_side), arcs.named(others))


def gomory_hu_tree(G: NxGraph, capacity: Any = "capacity", flow_func: Any = None) -> NxGraph:
    if flow_func not in _METHODS:
        raise NotImplementedError("arcwise takes no flow_func of the caller's")
    arcs = Arcs(G, once=True)
    found = arcwise.cut_tree(_undirected(G, arcs, arcs.weights(capacity, np.inf)))
    ends = arcs.named(found.nodes), arcs.named(found.parents)
    tree: NxGraph = nx.Graph()
    tree.add_nodes_from(G)
    tree.add_weighted_edges_from(zip(*ends, found.capacities.tolist(), strict=True))
    return tree


def _network(G: NxGraph, arcs: Arcs, supplies: Any, capacity: Any, weight: Any) -> arcwise.Network:
    if not G.is_directed():
        raise nx.NetworkXNotImplemented("not implemented for undirected type")
    costs, capacities = arcs.weights(weight, 0), arcs.capacities(capacity)
    for arc in np.flatnonzero(np.isinf(costs)):
        raise nx.NetworkXError(f"edge {arcs.edge(int(arc))!r} has infinite weight")
    for arc in np.flatnonzero(np.asarray(capacities) < 0):
        raise nx.NetworkXUnfeasible(f"edge {arcs.edge(int(arc))!r} has negative capacity")
    try:
        return arcwise.Network(
            arcs.tails, arcs.heads, costs, supplies, capacities=capacities, node_count=len(G)
        )
    except ValueError as error:
        raise NotImplementedError(f"arcwise cannot take this graph: {error}") from error


def _cheapest(G: NxGraph, demand: Any, capacity: Any, weight: Any) -> tuple[Arcs, Number, Array]:
    if len(G) == 0 and G.is_directed():
        raise nx.NetworkXError("graph has no nodes")
    arcs = Arcs(G)
    demands = dict(G.nodes(data=demand, default=0))
    supplies = exact([-demands[node] for node in arcs.nodes])
    for node in arcs.named(np.flatnonzero(np.isinf(supplies))):
        raise nx.NetworkXError(f"node {node!r} has infinite demand")
    try:
        flow = arcwise.min_cost_flow(_network(G, arcs, supplies, capacity, weight))
    except arcwise.InfeasibleError as error:
        if sum(supplies.tolist()) != 0:
            raise nx.NetworkXUnfeasible("total node demand is not zero") from error
        raise nx.NetworkXUnfeasible("no flow satisfies all node demands") from error
    except arcwise.UnboundedError as error:
        raise nx.NetworkXUnbounded(_NO_LEAST) from error
    return arcs, flow.total_cost, flow.flows


def network_simplex(
    G: NxGraph, demand: Any = "demand", capacity: Any = "capacity", weight: Any = "weight"
) -> tuple[Number, Any]:
    arcs, total, flows = _cheapest(G, demand, capacity, weight)
    return total, arcs.by_edge(flows)


def min_cost_flow(
    G: NxGraph, demand: Any = "demand", capacity: Any = "capacity", weight: Any = "weight"
) -> Any:
    return network_simplex(G, demand, capacity, weight)[1]


def min_cost_flow_cost(
    G: NxGraph, demand: Any = "demand", capacity: Any = "capacity", weight: Any = "weight"
) -> Number:
    return _cheapest(G, demand, capacity, weight)[1]


def max_flow_min_cost(
    G: NxGraph, s: Node, t: Node, capacity: Any = "capacity", weight: Any = "weight"
) -> Any:
    _terminals(G, s, t)
    if not G.is_directed():
        raise NotImplementedError("arcwise takes a directed graph here")
    arcs = Arcs(G)
    network = _network(G, arcs, 0, capacity, weight)
    try:
        flow = arcwise.min_cost_max_flow(network, arcs.position[s], arcs.position[t])
    except arcwise.UnboundedError as error:
        raise nx.NetworkXUnbounded(str(error)) from error
    return arcs.by_edge(flow.flows)
