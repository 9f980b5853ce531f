"""usage: python.py MODULE METHOD TASK. The peers that have Python packages.

The file layout and the reply are described in benches/src/bin/compare/task.rs. Each peer is a
generator: what comes before its `yield` puts the task in the library's own input form, and only
what comes after is timed.
"""

import sys
import time
from collections.abc import Generator
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Run = Generator[None, None, float]


class Task:
    def __init__(self, path: str) -> None:
        with open(path, "rb") as file:
            lists = [np.fromfile(file, "<i8", np.fromfile(file, "<i8", 1)[0]) for _ in range(7)]
        header, self.supplies, self.demands, tails, heads, self.capacities, self.costs = lists
        self.repeats, self.node_count, self.source, self.sink, self.parameter = header.tolist()
        self.tails, self.heads = tails.astype(np.int32), heads.astype(np.int32)

    def matrix(self) -> NDArray[np.float64]:
        return self.costs.reshape(len(self.supplies), len(self.demands)).astype(float)

    def sparse(self) -> object:
        """SciPy adds up parallel arcs, so only the lightest of each pair of ends is kept."""
        from scipy.sparse import csr_array

        order = np.lexsort((self.costs, self.heads, self.tails))
        tails, heads, costs = self.tails[order], self.heads[order], self.costs[order]
        first = np.r_[True, (tails[1:] != tails[:-1]) | (heads[1:] != heads[:-1])]
        entries = costs[first].astype(float), (tails[first], heads[first])
        return csr_array(entries, shape=(self.node_count,) * 2)


def ortools(method: str, task: Task) -> Run:
    from ortools.graph.python import linear_sum_assignment, max_flow, min_cost_flow

    if method == "max-flow":
        solver = max_flow.SimpleMaxFlow()
        solver.add_arcs_with_capacity(task.tails, task.heads, task.capacities)
        yield
        assert solver.solve(task.source, task.sink) == solver.OPTIMAL
        return solver.optimal_flow()
    if method == "assignment":
        solver = linear_sum_assignment.SimpleLinearSumAssignment()
        rows, columns = np.indices((len(task.supplies), len(task.demands)), np.int32)
        solver.add_arcs_with_cost(rows.ravel(), columns.ravel(), task.costs)
    else:
        solver = min_cost_flow.SimpleMinCostFlow()
        solver.add_arcs_with_capacity_and_unit_cost(
            task.tails, task.heads, task.capacities, task.costs
        )
        solver.set_nodes_supplies(np.arange(task.node_count, dtype=np.int32), task.supplies)
    yield
    assert solver.solve() == solver.OPTIMAL
    return solver.optimal_cost()


def scipy(method: str, task: Task) -> Run:
    from scipy.optimize import linear_sum_assignment
    from scipy.sparse import csgraph

    if method == "assignment":
        costs = task.matrix()
        yield
        return costs[linear_sum_assignment(costs)].sum()
    if method == "bisection":
        return (yield from bisection(task))
    graph = task.sparse()
    yield
    if method == "kruskal":
        return csgraph.minimum_spanning_tree(graph).sum()
    if method == "floyd-warshall":
        distances = csgraph.floyd_warshall(graph)
    else:
        distances = csgraph.dijkstra(graph, indices=task.source if method == "dijkstra" else None)
    return distances.sum(where=np.isfinite(distances))


def bisection(task: Task) -> Run:
    """No peer has bottleneck assignment. This is the usual way to it: a matching for each trial."""
    from scipy.sparse import csgraph, csr_array

    costs = task.costs.reshape(len(task.supplies), len(task.demands))
    yield
    low, high = costs.min(axis=1).max(), costs.max()
    while low < high:
        middle = (low + high) // 2
        partners = csgraph.maximum_bipartite_matching(csr_array(costs <= middle), "column")
        low, high = (low, middle) if partners.min() >= 0 else (middle + 1, high)
    return low


def ot(method: str, task: Task) -> Run:
    from ot import emd2
    from ot.partial import partial_wasserstein2

    problem = task.supplies.astype(float), task.demands.astype(float), task.matrix()
    yield
    if method == "partial":
        return partial_wasserstein2(*problem, task.parameter, numItermax=2**31 - 1)
    return emd2(*problem, numItermax=2**31 - 1)


def lap(method: str, task: Task) -> Run:
    from lap import lapjv

    costs = task.matrix()
    yield
    if method == "cost-limit":
        total, columns, _ = lapjv(costs, extend_cost=True, cost_limit=task.parameter)
        return task.parameter * (columns >= 0).sum() - total
    return lapjv(costs, extend_cost=costs.shape[0] != costs.shape[1])[0]


def maxflow(_: str, task: Task) -> Run:
    """PyMaxflow takes terminal arcs as node weights, and opposite arcs as one edge."""
    from maxflow import GraphInt

    tails, heads, capacities, count = task.tails, task.heads, task.capacities, task.node_count
    terminal = np.zeros(count, bool)
    terminal[[task.source, task.sink]] = True

    def totals(
        keys: NDArray[np.integer], chosen: NDArray[np.bool_], length: int
    ) -> NDArray[np.int64]:
        sums = np.zeros(length, np.int64)
        np.add.at(sums, keys[chosen], capacities[chosen])
        return sums

    fed = totals(heads, (tails == task.source) & ~terminal[heads], count)
    drained = totals(tails, (heads == task.sink) & ~terminal[tails], count)
    direct = capacities[(tails == task.source) & (heads == task.sink)].sum()
    inner = ~terminal[tails] & ~terminal[heads] & (tails != heads)
    keys = np.minimum(tails, heads).astype(np.int64) * count + np.maximum(tails, heads)
    pairs = np.unique(keys[inner])
    edges = np.searchsorted(pairs, keys)
    up, down = (totals(edges, inner & way, len(pairs)) for way in (tails < heads, tails > heads))
    low, high = np.divmod(pairs, count)
    yield
    graph = GraphInt(count, len(pairs))
    graph.add_grid_tedges(graph.add_nodes(count), fed, drained)
    graph.add_edges(low, high, up, down)
    return graph.maxflow() + direct


def igraph(method: str, task: Task) -> Run:
    from igraph import Graph

    edges = np.column_stack((task.tails, task.heads)).tolist()
    graph = Graph(task.node_count, edges, directed=method not in ("min-cut", "gomory-hu"))
    capacities, costs = task.capacities.tolist(), task.costs.tolist()
    yield
    if method == "k-best-paths":
        paths = graph.get_k_shortest_paths(
            task.source, task.sink, task.parameter, weights=costs, output="epath"
        )
        return sum(costs[arc] for path in paths for arc in path)
    if method == "tied-paths":
        paths = graph.get_all_shortest_paths(task.source, task.sink, weights=costs)
        return len(paths) * sum(costs[graph.get_eid(*ends)] for ends in pairwise(paths[0]))
    if method == "gomory-hu":
        return sum(graph.gomory_hu_tree(capacities).es["flow"])
    return graph.mincut_value(capacity=capacities)


def rustworkx_paths(method: str, task: Task) -> Run:
    from rustworkx import PyDiGraph, all_shortest_paths, dag_weighted_longest_path_length

    graph = PyDiGraph()
    graph.add_nodes_from(range(task.node_count))
    arcs = zip(task.tails.tolist(), task.heads.tolist(), task.costs.tolist(), strict=True)
    graph.add_edges_from(list(arcs))
    yield
    if method == "longest":
        return dag_weighted_longest_path_length(graph, lambda _tail, _head, cost: cost)
    paths = all_shortest_paths(graph, task.source, task.sink, float)
    return len(paths) * sum(graph.get_edge_data(*ends) for ends in pairwise(paths[0]))


def rustworkx(method: str, task: Task) -> Run:
    from rustworkx import PyGraph, stoer_wagner_min_cut

    if method != "stoer-wagner":
        return (yield from rustworkx_paths(method, task))
    graph = PyGraph()
    graph.add_nodes_from(range(task.node_count))
    edges = zip(task.tails.tolist(), task.heads.tolist(), task.capacities.tolist(), strict=True)
    graph.add_edges_from([edge for edge in edges if edge[0] != edge[1]])
    yield
    return stoer_wagner_min_cut(graph, float)[0]


def peak_kilobytes() -> int:
    status = Path("/proc/self/status")
    words = status.read_text().split() if status.exists() else []
    return int(words[words.index("VmHWM:") + 1]) if "VmHWM:" in words else 0


def main(module: str, method: str, path: str) -> None:
    peers = ortools, scipy, ot, lap, maxflow, igraph, rustworkx
    peer = {function.__name__: function for function in peers}[module]
    task, seconds, objective = Task(path), 0.0, 0.0
    for turn in range(task.repeats):
        run = peer(method, task)
        next(run)
        if turn == 0:
            print("ready", flush=True)
        start = time.perf_counter()
        try:
            next(run)
        except StopIteration as done:
            seconds += time.perf_counter() - start
            objective = done.value
    print(round(objective), seconds, peak_kilobytes())


main(*sys.argv[1:])
