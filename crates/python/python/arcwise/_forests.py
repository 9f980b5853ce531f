"""Spanning trees."""

from typing import SupportsIndex, Unpack

from . import _native
from ._arrays import Array, Number, Positions
from ._graph import GraphLike, as_graph
from ._results import Options, Result


class Forest(Result):
    """The `edges` of a best tree in each component, and the component of each node.

    `weight_ranges`, if asked for, are the lowest and the highest weight of each edge for which the
    forest stays optimal: infinite or masked where there is no limit.
    """

    total_weight: Number
    edges: Positions
    component_count: int
    components: Positions
    weight_ranges: list[Array] | None


class Arborescence(Result):
    """The node and the arc before each node; -1 for the root."""

    total_weight: Number
    parents: Positions
    parent_arcs: Positions


def spanning_forest(
    graph: GraphLike, *, maximize: bool = False, ranges: bool = False, **options: Unpack[Options]
) -> Forest:
    """A lightest or heaviest spanning tree of each component. Arcs count as undirected edges."""
    call, native = _native.Call(**options), as_graph(graph)._native
    return Forest(**_native.spanning_forest(call, native, bool(maximize), bool(ranges)))


def arborescence(
    graph: GraphLike, root: SupportsIndex, *, maximize: bool = False, **options: Unpack[Options]
) -> Arborescence:
    """The cheapest or heaviest set of arcs along which `root` reaches every node.

    Raises `InfeasibleError` if there is a node that it does not reach.
    """
    graph = as_graph(graph)
    query = graph._node("root", root), bool(maximize)
    return Arborescence(**_native.arborescence(_native.Call(**options), graph._native, *query))
