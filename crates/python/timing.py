"""Times each stand-in beside its original, and the backend beside networkx, as a Markdown table.

usage: RAYON_NUM_THREADS=1 python timing.py [--same] [WORD ...]

With words, it times only the rows whose function or input has one of them. A time is that of the
whole call, from the arrays or graph that the original takes. It is the median of five rounds that
alternate between the two; of three if the original takes over 0.2 s. A round of short calls goes
through many inputs. With --same it repeats one, whose branches the processor then learns by heart.
"""

import sys
from collections.abc import Callable, Iterator
from functools import partial
from itertools import cycle, islice
from statistics import geometric_mean, median
from time import perf_counter
from typing import Any, NamedTuple

import lap
import networkx as nx
import numpy as np
import ot
from scipy import optimize, sparse
from scipy.sparse import csgraph
from scipy.spatial.distance import cdist

from arcwise.compat import lap as our_lap
from arcwise.compat import pot as our_pot
from arcwise.compat import scipy as our_scipy

ROWS = 10, 30, 100, 300, 1000, 2000
NODES = 10, 100, 300, 1000, 10_000, 100_000
DEGREE = 10
RNG = np.random.default_rng(1)
MOST_INPUTS = 200


class Case(NamedTuple):
    """`make` gives the arguments for a size, and `objective` the value of a result for them."""

    original: Callable[..., Any]
    ours: Callable[..., Any]
    input: str
    make: Callable[[int], tuple[Any, ...]]
    objective: Callable[..., float]
    sizes: tuple[int, ...]
    large: int


def uniform(size: int) -> tuple[Any]:
    return (RNG.random((size, size)),)


def distances(size: int) -> tuple[Any]:
    return (cdist(*RNG.random((2, size, 2)), "sqeuclidean"),)


def histograms(size: int) -> tuple[Any, ...]:
    a, b = RNG.random((2, size))
    return a / a.sum(), b / b.sum(), *distances(size), 10**9


def random_graph(size: int) -> tuple[Any]:
    """Each node has an arc to the next, so the graph is connected and has a perfect matching."""
    nodes = np.arange(size, dtype=np.int32)
    heads = RNG.integers(size, size=(size, DEGREE), dtype=np.int32)
    heads[:, 0] = np.roll(nodes, -1)
    arcs = 0.01 + RNG.random(heads.size), (nodes.repeat(DEGREE), heads.ravel())
    return (sparse.csr_array(arcs, shape=(size, size)),)


def from_one(size: int) -> tuple[Any, ...]:
    return *random_graph(size), True, 0


def capacities(size: int) -> tuple[Any, ...]:
    return (random_graph(size)[0] * 1000).astype(np.int32), 0, size // 2


def nx_graph(size: int) -> tuple[Any]:
    """With integers, as networkx's flow functions need."""
    G = nx.from_scipy_sparse_array(capacities(size)[0], create_using=nx.DiGraph)
    for *_, data in G.edges(data=True):
        data.update(weight=int(data["weight"]), capacity=int(RNG.integers(50, 1000)))
    for node in range(0, size, 10):
        G.nodes[node]["demand"], G.nodes[size - 1 - node]["demand"] = -40, 40
    return (G,)


def cases() -> Iterator[Case]:
    def paired(pairs: Any, costs: Any) -> float:
        return costs[pairs].sum()

    def summed(result: Any, *_: Any) -> float:
        return result.sum()

    def first(result: Any, *_: Any) -> float:
        return result[0]

    for name, make in ("uniform", uniform), ("distances", distances):
        pair = optimize.linear_sum_assignment, our_scipy.linear_sum_assignment
        yield Case(*pair, name, make, paired, ROWS, 1000)
        yield Case(lap.lapjv, our_lap.lapjv, name, make, first, ROWS, 1000)
    limited = lambda size: (*distances(size), True, 1 / size)  # noqa: E731
    yield Case(lap.lapjv, our_lap.lapjv, "distances, cost_limit", limited, first, ROWS, 1000)
    yield Case(
        ot.emd,
        our_pot.emd,
        "distances",
        histograms,
        lambda G, *args: (G * args[2]).sum(),
        ROWS,
        1000,
    )
    yield Case(ot.emd2, our_pot.emd2, "distances", histograms, lambda cost, *_: cost, ROWS, 1000)
    for name, kind, make, objective, sizes in [
        ("dijkstra", "one source", from_one, summed, NODES),
        ("shortest_path", "all pairs", random_graph, summed, NODES[:4]),
        ("minimum_spanning_tree", "random", random_graph, summed, NODES),
        ("maximum_flow", "random", capacities, lambda found, *_: found.flow_value, NODES),
        ("min_weight_full_bipartite_matching", "random", random_graph, paired, NODES[:5]),
    ]:
        pair = getattr(csgraph, name), getattr(our_scipy, name)
        yield Case(*pair, kind, make, objective, sizes, min(sizes[-1], 10_000))
    for function, make, objective in [
        (nx.min_cost_flow, nx_graph, lambda flows, G: nx.cost_of_flow(G, flows)),
        (nx.maximum_flow, lambda size: (*nx_graph(size), 0, size // 2), first),
        (
            nx.single_source_dijkstra_path_length,
            lambda size: (*nx_graph(size), 0),
            lambda found, *_: sum(found.values()),
        ),
        (
            nx.minimum_spanning_tree,
            lambda size: (nx_graph(size)[0].to_undirected(),),
            lambda tree, _: tree.size("weight"),
        ),
    ]:
        yield Case(
            function,
            partial(function, backend="arcwise"),
            "networkx",
            make,
            objective,
            (10_000,),
            sys.maxsize,
        )


def timed(function: Callable[..., Any], inputs: list[tuple[Any, ...]]) -> tuple[float, Any]:
    start = perf_counter()
    for args in inputs:
        result = function(*args)
    return (perf_counter() - start) / len(inputs), result


def race(case: Case, size: int, most_inputs: int) -> tuple[float, float]:
    args = case.make(size)
    (slow, theirs), (fast, ours) = timed(case.original, [args]), timed(case.ours, [args])
    objectives = case.objective(theirs, *args), case.objective(ours, *args)
    if not np.isclose(*objectives, rtol=1e-9):
        sys.exit(f"{case.original.__name__} of size {size}: objectives differ: {objectives}")
    calls = max(1, int(0.01 / min(slow, fast, timed(case.ours, [args])[0])))
    distinct = [args] + [case.make(size) for _ in range(min(calls, most_inputs) - 1)]
    inputs = list(islice(cycle(distinct), calls))
    rounds = [] if slow < 0.2 else [(slow, fast)]
    while len(rounds) < (5 if slow < 0.2 else 3):
        rounds.append((timed(case.original, inputs)[0], timed(case.ours, inputs)[0]))
    return median(pair[0] for pair in rounds), median(pair[1] for pair in rounds)


def shown(seconds: float) -> str:
    scale, unit = (1e6, "µs") if seconds < 1e-3 else (1e3, "ms") if seconds < 1 else (1, "s")
    return f"{seconds * scale:.3g} {unit}"


def main(arguments: list[str]) -> None:
    words = [word for word in arguments if word != "--same"]
    most_inputs = 1 if "--same" in arguments else MOST_INPUTS
    print("| function | input | rows or nodes: speed-up | ours, first and last size |")
    print("|---|---|---|---|")
    large = []
    for case in cases():
        name = case.original.__name__
        if words and not any(word in name or word in case.input for word in words):
            continue
        times = {size: race(case, size, most_inputs) for size in case.sizes}
        ratios = {size: theirs / ours for size, (theirs, ours) in times.items()}
        large += [ratio for size, ratio in ratios.items() if size >= case.large]
        cells = ", ".join(
            f"{size}: **{ratio:.2f}**" if ratio < 1 else f"{size}: {ratio:.1f}"
            for size, ratio in ratios.items()
        )
        ends = ", ".join(shown(times[size][1]) for size in sorted({min(times), max(times)}))
        print(f"| `{name}` | {case.input} | {cells} | {ends} |", flush=True)
    if large:
        print(f"\nGeometric mean from 1,000 rows or 100,000 arcs: {geometric_mean(large):.1f}")


if __name__ == "__main__":
    main(sys.argv[1:])
