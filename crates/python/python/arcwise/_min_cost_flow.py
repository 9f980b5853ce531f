"""Minimum-cost flows."""

from typing import SupportsIndex, Unpack

from numpy.typing import ArrayLike

from . import _arrays, _native
from ._arrays import Array, Number, Positions
from ._max_flow import Flow, require
from ._native import Call
from ._results import Options, Record, Result


class Network:
    """Arcs from `tails` to `heads` with a cost for each unit, and a supply for each node.

    A demand is a negative supply. Supplies must balance, floats up to rounding, unless `at_most`
    lets each source ship less. A capacity that is infinite, masked or None is no limit, and an
    infinite cost closes its arc. Flows are integers if all amounts are, whatever the costs.
    """

    def __init__(
        self,
        tails: ArrayLike,
        heads: ArrayLike,
        costs: ArrayLike,
        supplies: ArrayLike = 0,
        *,
        capacities: ArrayLike | None = None,
        lower: ArrayLike | None = None,
        at_most: bool = False,
        node_count: SupportsIndex | None = None,
    ) -> None:
        prices, masses = _arrays.numbers("costs", costs), _arrays.numbers("supplies", supplies)
        if node_count is None and masses.ndim:
            node_count = len(masses)
        first, second, self.node_count = _arrays.ends(tails, heads, node_count)
        self.arc_count = count = len(first)
        most, least = _arrays.limits("capacities", capacities), _arrays.given("lower", lower)
        types = _arrays.cost_and_amount_types((prices,), (masses,), (most.values, least))
        self._cost_type, self._amount_type = types
        lists = {
            "tails": first,
            "heads": second,
            "costs": _arrays.listed("costs", prices, count, self._cost_type),
            "supplies": _arrays.listed("supplies", masses, self.node_count, self._amount_type),
            "capacities": _arrays.listed_limits("capacities", most, count, self._amount_type),
            "lower": _arrays.optional("lower", least, count, self._amount_type),
            "at_most": bool(at_most),
        }
        self._native = _native.Network(lists)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {self.node_count} nodes and {self.arc_count} arcs>"


def _edit(
    name: str, values: ArrayLike, dtype: type, places: str, at: ArrayLike, end: int
) -> tuple[Array, Array]:
    found = _arrays.indices(places, at, end)
    return found, _arrays.listed(name, _arrays.numbers(name, values), len(found), dtype)


class MinCostFlowSolver(Network):
    """A copy of a network that can be edited. `min_cost_flow` starts from its last basis.

    Each method changes one place or many, in order, up to the first that is refused. Integers stay
    integers. It serves one thread at a time.
    """

    def __init__(self, network: Network) -> None:
        vars(self).update(vars(require(network, Network)), _native=network._native.kept())

    def set_costs(self, arcs: ArrayLike, costs: ArrayLike) -> None:
        edit = _edit("costs", costs, self._cost_type, "arcs", arcs, self.arc_count)
        self._native.set_costs(*edit)

    def set_lower(self, arcs: ArrayLike, lower: ArrayLike) -> None:
        edit = _edit("lower", lower, self._amount_type, "arcs", arcs, self.arc_count)
        self._native.set_lower(*edit)

    def set_supplies(self, nodes: ArrayLike, supplies: ArrayLike) -> None:
        edit = _edit("supplies", supplies, self._amount_type, "nodes", nodes, self.node_count)
        self._native.set_supplies(*edit)

    def set_capacities(self, arcs: ArrayLike, capacities: ArrayLike | None) -> None:
        at = _arrays.indices("arcs", arcs, self.arc_count)
        most = _arrays.limits("capacities", capacities)
        listed = _arrays.listed_limits("capacities", most, len(at), self._amount_type)
        self._native.set_capacities(at, listed)


class MinCostFlow(Flow):
    """A cheapest flow. A reduced cost is `cost - potentials[tail] + potentials[head]`."""

    total_cost: Number
    potentials: Array


class Delivery(MinCostFlow):
    """The cheapest flow that moves the greatest `amount`, and the near side of a full cut."""

    amount: Number
    source_side: Positions


class Sensitivity(MinCostFlow):
    """A cheapest flow, and how it responds to one change at a time.

    The flow stays optimal while an arc's cost is within `cost_ranges`. A unit of its capacity saves
    `capacity_worth`, within `capacity_ranges`. Ranges are a list of lowest and a list of highest
    values, infinite or masked where there is no limit. If the basis `is_degenerate`, they are true
    but may not be the widest.
    """

    cost_ranges: list[Array]
    capacity_worth: Array
    capacity_ranges: list[Array]
    has_other_optimum: bool
    is_degenerate: bool

    def transfer(
        self, source: SupportsIndex, sink: SupportsIndex
    ) -> tuple[Number, Number | None] | None:
        """The price of each further unit between two nodes, and an amount for which it holds.

        That amount is None if there is no limit, and the whole is None if no more can be moved.
        """
        count = len(self.potentials)
        ends = _arrays.index("source", source, count), _arrays.index("sink", sink, count)
        found = self._ask("transfer", *ends)
        return None if found is None else (found[0], found[1])


class Bottleneck(Record):
    """An `amount` that is stuck at `nodes`, and the arcs whose bounds are to blame."""

    amount: Number
    nodes: Positions
    full_arcs: Positions
    forced_arcs: Positions


class Explanation(Result):
    """The demand that cannot be met, and the supply that cannot leave.

    `verify` confirms that each set of nodes makes the network infeasible.
    """

    shortage: Bottleneck | None
    surplus: Bottleneck | None


def min_cost_flow(network: Network, **options: Unpack[Options]) -> MinCostFlow:
    """The cheapest flow that meets all supplies and demands.

    Raises `InfeasibleError` if there is none, and `UnboundedError` for a cycle with no limit.
    """
    return MinCostFlow(**require(network, Network)._native.min_cost_flow(Call(**options)))


def min_cost_max_flow(
    network: Network, source: SupportsIndex, sink: SupportsIndex, **options: Unpack[Options]
) -> Delivery:
    """The cheapest of the largest flows from `source` to `sink`. Supplies play no part."""
    count = require(network, Network).node_count
    ends = _arrays.index("source", source, count), _arrays.index("sink", sink, count)
    return Delivery(**network._native.delivery(Call(**options), ends))


def max_delivery(network: Network, **options: Unpack[Options]) -> Delivery:
    """The cheapest of the flows that meet the most demand, also in an infeasible network."""
    return Delivery(**require(network, Network)._native.delivery(Call(**options), None))


def sensitivity(network: Network, **options: Unpack[Options]) -> Sensitivity:
    """As `min_cost_flow`, with the ranges of costs and the worth of capacities."""
    return Sensitivity(**require(network, Network)._native.sensitivity(Call(**options)))


def explain(network: Network, **options: Unpack[Options]) -> Explanation | None:
    """All that keeps a network from being feasible, or None if it is feasible."""
    fields = require(network, Network)._native.explain(Call(**options))
    if fields is None:
        return None
    for side in "shortage", "surplus":
        fields[side] = fields[side] and Bottleneck(**fields[side])
    return Explanation(**fields)
