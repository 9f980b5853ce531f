"""The backend beside networkx itself, and what it declines."""

from collections.abc import Iterator
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from point_at_arcwise import FUNCTIONS


def random_graph(rng, kind):
    """Its weights are distinct powers of two, so that no two paths or trees tie."""
    G = kind()
    G.add_nodes_from("abcdefg")
    for power in rng.permutation(18).tolist():
        u, v = rng.choice(list(G), 2).tolist()
        G.add_edge(u, v, weight=2**power, **({"capacity": power % 5} if power % 7 else {}))
    G.nodes["a"]["demand"], G.nodes["g"]["demand"] = -2, 2
    return G


def outcome(name, *args, **kwargs):
    try:
        result = getattr(nx, name)(*args, **kwargs)
        result = list(result) if isinstance(result, Iterator) else result
    except nx.NetworkXException as error:
        return type(error)
    if isinstance(result, nx.Graph):
        return type(result), result.nodes(data=True), nx.to_dict_of_dicts(result)
    return result.tolist() if isinstance(result, np.ndarray) else result


def arguments(name):
    if name.startswith("shortest_path"):
        ends = [(), ("a",), ("a", "g"), (None, "g"), ("a", "z")]
        return [(*each, *[None] * (2 - len(each)), "weight") for each in ends]
    if name.startswith("multi_source"):
        return [({"a", "b"},), (["z"],)]
    if name.startswith("single_source"):
        return [("a",), ("z",)]
    if name.startswith(("dijkstra", "bellman", "bidirectional", "maximum_flow_", "minimum_cut")):
        return [("a", "g"), ("a", "a"), ("z", "g"), ("a", "z")]
    return [()]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_unique_answers_are_the_same(rng, kind):
    G = random_graph(rng, kind)
    for name in sorted(
        FUNCTIONS - {"maximum_flow", "max_flow_min_cost", "gomory_hu_tree", "stoer_wagner"}
    ):
        for args in arguments(name):
            ours = outcome(name, G, *args, backend="arcwise")
            assert ours == outcome(name, G, *args, backend="networkx"), (name, args)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_maximum_flows(rng, kind):
    G = random_graph(rng, kind)
    ours, theirs = (
        outcome("maximum_flow", G, "a", "g", backend=b) for b in ("arcwise", "networkx")
    )
    if theirs is nx.NetworkXUnbounded:
        assert ours is theirs
        return
    value, flows = ours
    assert value == theirs[0]
    for u in G:
        assert flows[u].keys() == G[u].keys()
        assert all(0 <= flows[u][v] <= G[u][v].get("capacity", np.inf) for v in G[u])
        sent = sum(flows[u].values()) - sum(flows[v].get(u, 0) for v in G)
        assert sent == {"a": value, "g": -value}.get(u, 0)
    if G.is_directed():
        assert nx.max_flow_min_cost(G, "a", "g", backend="arcwise") == nx.max_flow_min_cost(
            G, "a", "g"
        )


def test_global_cuts(rng):
    G = random_graph(rng, nx.Graph)
    nx.add_path(G, G, weight=1)
    value, (near, far) = nx.stoer_wagner(G, backend="arcwise")
    assert value == nx.cut_size(G, near, far, "weight") == nx.stoer_wagner(G)[0]
    tree = nx.gomory_hu_tree(G, "weight", backend="arcwise")
    assert nx.is_tree(tree)
    for u, v, value in tree.edges(data="weight"):
        assert value == nx.minimum_cut_value(G, u, v, "weight")


def test_an_edit_in_place_is_seen():
    G = nx.DiGraph([(0, 1, {"capacity": 1})])
    assert nx.maximum_flow_value(G, 0, 1, backend="arcwise") == 1
    G[0][1]["capacity"] = 2
    assert nx.maximum_flow_value(G, 0, 1, backend="arcwise") == 2


@pytest.mark.parametrize("weight", [Fraction(1, 3), 2**70, None, -1, np.nan])
def test_what_it_declines_falls_back(weight):
    G = nx.DiGraph([(0, 1, {"weight": weight}), (0, 2, {"weight": 5})])
    with pytest.raises(NotImplementedError):
        nx.single_source_dijkstra_path_length(G, 0, backend="arcwise")
    with nx.config.backend_priority(algos=["arcwise"]):
        assert nx.single_source_dijkstra_path_length(G, 0)[2] == 5
