"""Maximum flows, minimum cuts, and what is built on them."""

from typing import Any, SupportsIndex, TypeVar, Unpack, cast

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _native
from ._arrays import Array, Number, Positions, Sparse
from ._native import Call
from ._results import Options, Record, Result

_T = TypeVar("_T")


def require(network: object, kind: type[_T]) -> _T:
    if not isinstance(network, kind):
        raise TypeError(f"network must be a {kind.__name__}, not {type(network).__name__}")
    return network


class FlowNetwork:
    """Arcs from `tails` to `heads`, along which flow runs from `source` to `sink`.

    Either may be a list of nodes. A capacity that is infinite, masked or None is no limit. `lower`
    and `directed` are for each arc or for all; the flow on an undirected edge is negative from head
    to tail. `supplies` and `node_capacities` are for each node. Amounts are integers if all are.
    """

    def __init__(
        self,
        tails: ArrayLike,
        heads: ArrayLike,
        capacities: ArrayLike | None = 1,
        *,
        source: ArrayLike = (),
        sink: ArrayLike = (),
        node_count: SupportsIndex | None = None,
        lower: ArrayLike | None = None,
        directed: ArrayLike = True,
        supplies: ArrayLike | None = None,
        node_capacities: ArrayLike | None = None,
    ) -> None:
        first, second, count = _arrays.ends(tails, heads, node_count)
        sources, sinks = _arrays.indices("source", source), _arrays.indices("sink", sink)
        most, least = _arrays.limits("capacities", capacities), _arrays.given("lower", lower)
        masses = _arrays.given("supplies", supplies)
        passing = _arrays.limits("node_capacities", node_capacities)
        if node_count is None:
            count = max(count, masses.size, passing.values.size if passing.values.ndim else 0)
        self.node_count, self.arc_count = count, len(first)
        self._dtype = dtype = _arrays.common_type(most.values, least, masses, passing.values)
        limited = 0 if node_capacities is None else count
        undirected = np.asarray(np.logical_not(directed))
        lists = {
            "node_count": count,
            "tails": first,
            "heads": second,
            "capacities": _arrays.listed_limits("capacities", most, len(first), dtype),
            "lower": _arrays.optional("lower", least, len(first), dtype),
            "undirected": _arrays.listed("directed", undirected, len(first), np.bool_),
            "sources": sources,
            "sinks": sinks,
            "supplies": _arrays.optional("supplies", masses, count, dtype),
            "node_capacities": _arrays.listed_limits("node_capacities", passing, limited, dtype),
        }
        self._native = _native.FlowNetwork(lists)

    @staticmethod
    def from_matrix(
        matrix: Sparse | ArrayLike, source: ArrayLike = (), sink: ArrayLike = ()
    ) -> "FlowNetwork":
        """A network with an arc for each stored entry, or each dense one but 0, row by row."""
        shape, rows, columns, values = _arrays.square("matrix", matrix, 0)
        return FlowNetwork(rows, columns, values, source=source, sink=sink, node_count=shape[0])

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {self.node_count} nodes and {self.arc_count} arcs>"


class MaxFlowSolver(FlowNetwork):
    """A copy of a network whose capacities can change. `max_flow` starts from its last flow.

    It serves one thread at a time.
    """

    def __init__(self, network: FlowNetwork) -> None:
        vars(self).update(vars(require(network, FlowNetwork)), _native=network._native.kept())

    def set_capacities(self, arcs: ArrayLike, capacities: ArrayLike | None) -> None:
        """Changes one arc or many, in order, up to the first that is refused."""
        at = _arrays.indices("arcs", arcs, self.arc_count)
        most = _arrays.limits("capacities", capacities)
        self._native.set_capacities(
            at, _arrays.listed_limits("capacities", most, len(at), self._dtype)
        )


class Strand(Record):
    """A path that carries `amount` along `arcs`, or a cycle if `start` is `end`."""

    amount: Number
    start: int
    end: int
    arcs: Positions


class Flow(Result):
    """The flow on each arc."""

    flows: Array

    def decompose(self, *, time_limit: float | None = None) -> list[Strand]:
        """The flow as a sum of simple paths, followed by cycles."""
        return [Strand(**fields) for fields in self._ask("strands", time_limit=time_limit)]

    def without_cycles(self, *, time_limit: float | None = None) -> Array:
        """The flows without any cycle that the bounds let go, whatever it costs."""
        return np.asarray(self._ask("acyclic", time_limit=time_limit))


class Cut(Result):
    """The nodes on the source's side, and the arcs and nodes whose capacities make up `value`."""

    value: Number
    source_side: Positions
    cut_arcs: Positions
    cut_nodes: Positions


class MaxFlow(Flow, Cut):
    """A maximum flow with the minimum cut nearest the source, and one side of the farthest."""

    largest_source_side: Positions


class CutTree(Result):
    """A Gomory-Hu tree: edges from `nodes` to `parents`, with the `capacities` of their cuts."""

    nodes: Positions
    parents: Positions
    capacities: Array

    def _between(self, query: str, a: SupportsIndex, b: SupportsIndex) -> Any:
        count = len(self.nodes) + 1
        found = self._ask(query, _arrays.index("a", a, count), _arrays.index("b", b, count))
        if found is None:
            raise ValueError(f"a and b are both node {a}")
        return found

    def capacity_between(self, a: SupportsIndex, b: SupportsIndex) -> Number:
        """The capacity of a minimum cut between two nodes."""
        return cast(Number, self._between("capacity", a, b))

    def side_of(self, a: SupportsIndex, b: SupportsIndex) -> Positions:
        """The nodes on the side of `a` in such a cut."""
        return cast(Positions, self._between("side", a, b))


class DisjointPaths(Result):
    """The arcs of each path, and as many `cut_arcs` without which there is no path."""

    paths: list[Positions]
    cut_arcs: Positions


class BipartiteMatching(Result):
    """Pairs of `rows` and `columns`, and as many rows and columns that touch every edge."""

    rows: Positions
    columns: Positions
    row_cover: Positions
    column_cover: Positions


class Closure(Result):
    """The `nodes` chosen, and the sum of their weights."""

    weight: Number
    nodes: Positions


def max_flow(network: FlowNetwork, **options: Unpack[Options]) -> MaxFlow:
    """A maximum flow, with the cuts that prove it.

    Raises `InfeasibleError` if lower bounds or supplies cannot be met, and `UnboundedError` if a
    path has no limit.
    """
    return MaxFlow(**require(network, FlowNetwork)._native.max_flow(Call(**options)))


def min_cut(network: FlowNetwork, **options: Unpack[Options]) -> Cut:
    """The minimum cut nearest the sink. It skips the flows, so `verify` has to solve for them."""
    return Cut(**require(network, FlowNetwork)._native.min_cut(Call(**options)))


def global_min_cut(network: FlowNetwork, **options: Unpack[Options]) -> Cut:
    """The least capacity out of any set of nodes. Source and sink play no part.

    `verify` has to solve for flows that prove it, which can take much longer.
    """
    return Cut(**require(network, FlowNetwork)._native.global_min_cut(Call(**options)))


def cut_tree(network: FlowNetwork, **options: Unpack[Options]) -> CutTree:
    """A tree that holds a minimum cut for every two nodes of an undirected network."""
    return CutTree(**require(network, FlowNetwork)._native.cut_tree(Call(**options)))


def circulation(network: FlowNetwork, **options: Unpack[Options]) -> Flow:
    """Any flow that meets the bounds and supplies, or an `InfeasibleError`."""
    return Flow(**require(network, FlowNetwork)._native.circulation(Call(**options)))


def edge_disjoint_paths(network: FlowNetwork, **options: Unpack[Options]) -> DisjointPaths:
    """The most paths from source to sink that share no arc. Bounds play no part."""
    native = require(network, FlowNetwork)._native
    return DisjointPaths(**native.edge_disjoint_paths(Call(**options)))


def bipartite_matching(matrix: Sparse | ArrayLike, **options: Unpack[Options]) -> BipartiteMatching:
    """The most pairs of a row and a column, among the stored entries or the dense ones but 0."""
    shape, rows, columns, _ = _arrays.entries("matrix", matrix, 0)
    return BipartiteMatching(**_native.bipartite_matching(Call(**options), shape, rows, columns))


def max_weight_closure(
    weights: ArrayLike, requirements: ArrayLike, **options: Unpack[Options]
) -> Closure:
    """The heaviest set of nodes that, for each pair `(a, b)`, holds `a` only with `b`."""
    values = _arrays.numbers("weights", weights)
    values = _arrays.listed("weights", values, None, _arrays.common_type(values))
    pairs = _arrays.pairs("requirements", requirements)
    return Closure(**_native.max_weight_closure(Call(**options), values, *pairs))
