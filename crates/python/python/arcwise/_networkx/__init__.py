"""The networkx backend: `nx.min_cost_flow(G, backend="arcwise")`.

A function declines, by raising NotImplementedError, what it cannot answer as networkx would:
callable weights, the caller's own `flow_func`, or numbers other than 64-bit integers and floats.
"""

from typing import Any

from ._flows import *  # noqa: F403
from ._paths import *  # noqa: F403
from ._trees import *  # noqa: F403

# networkx ends these searches early, and so is done before the graph has been read.
_SINGLE_PAIR = {"dijkstra_path", "dijkstra_path_length", "bidirectional_dijkstra"}


def convert_from_nx(graph: Any, **_: Any) -> Any:
    """Each function reads the graph as it is at the call, so that no answer is ever stale."""
    # networkx would otherwise remember this as a conversion, and warn that it might be.
    (getattr(graph, "__networkx_cache__", None) or {}).get("backends", {}).pop("arcwise", None)
    return graph


def convert_to_nx(result: Any, **_: Any) -> Any:
    return result


def should_run(name: str, args: Any, kwargs: Any) -> bool | str:
    return "networkx is faster for one pair" if name in _SINGLE_PAIR else True
