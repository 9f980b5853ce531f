"""Transportation: meet each column's demand from the rows' supplies."""

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _costs, _native
from ._arrays import Array, Indices, Number, Positions
from ._assignment import batch
from ._costs import Costs, Table
from ._errors import InfeasibleError
from ._native import Call
from ._results import Options, Result


class Terms(Options, total=False):
    """The keywords of a transportation problem, beside the `Options` of every solve.

    maximize: whether the costs are profits.
    shortage: demand is met in full if "refused", which is the default; as far as it can be if
        "minimal"; and where that is cheaper than its penalty if "priced".
    penalties: the cost of each unmet unit, for each column or for all.
    capacities: in the shape of the costs, or for all routes; infinite or masked for no limit.
    transshipments: pairs of a row and a column that are one place, which goods may pass through.
    start: the first plan: "north-west-corner", "least-cost" or "vogel".
    """

    maximize: bool
    shortage: Literal["refused", "minimal", "priced"]
    penalties: ArrayLike | None
    capacities: ArrayLike | None
    transshipments: ArrayLike
    start: str


class Plan(Result):
    """The `amounts` that go from `rows` to `columns`, with the prices that prove them best.

    `routes` has each shipment's position in a sparse matrix or list, and is None for other costs.
    `unused` is the supply left at each row, and `unmet` the demand left at each column.
    `cost_ranges`, if asked for, are the lowest and the highest cost of each route for which the
    plan stays optimal: infinite or masked where there is no limit.
    """

    total_cost: Number
    rows: Positions
    columns: Positions
    amounts: Array
    routes: Positions | None
    row_prices: Array
    column_prices: Array
    unused: Array
    unmet: Array
    cost_ranges: list[Array] | None

    def to_dense(self) -> Array:
        """The amounts as a matrix."""
        matrix = np.zeros((len(self.row_prices), len(self.column_prices)), self.amounts.dtype)
        np.add.at(matrix, (self.rows, self.columns), self.amounts)
        return matrix


class Statement(NamedTuple):
    table: Table
    supplies: Array
    demands: Array
    maximize: bool
    shortage: str
    penalties: Array
    capacities: tuple[Array, Array]
    transshipments: tuple[Indices, Indices]
    start: str


def _limited(capacities: ArrayLike | None, form: tuple[int, ...]) -> tuple[Array, Array]:
    """The positions of the routes that have a capacity, and those capacities."""
    if capacities is None:
        return _arrays.NOTHING, _arrays.NOTHING
    values, gaps = _arrays.gapped("capacities", capacities)
    if values.shape not in ((), form):
        raise ValueError(f"capacities must have shape {form}, not {values.shape}")
    is_free = np.isposinf(values) | (gaps if gaps.size else False)
    at = np.flatnonzero(np.broadcast_to(~is_free, form))
    return at, np.broadcast_to(values, form).flat[at]


def _state(
    costs: Costs,
    supplies: ArrayLike,
    demands: ArrayLike,
    terms: Terms,
    mass: Array = _arrays.NOTHING,
) -> Statement:
    table = _costs.read(costs)
    held, needed = _arrays.numbers("supplies", supplies), _arrays.numbers("demands", demands)
    penalties = _arrays.given("penalties", terms.get("penalties"))
    limited, most = _limited(terms.get("capacities"), table.form)
    cost, amount = _arrays.cost_and_amount_types(
        (table.values, penalties), (held, needed), (most, mass)
    )
    return Statement(
        table.laid_out(cost),
        _arrays.listed("supplies", held, table.shape[0], amount),
        _arrays.listed("demands", needed, table.shape[1], amount),
        bool(terms.get("maximize")),
        str(terms.get("shortage", "refused")),
        _arrays.optional("penalties", penalties, table.shape[1], cost),
        (limited, _arrays.listed("capacities", most, None, amount)),
        _arrays.pairs("transshipments", terms.get("transshipments", ())),
        str(terms.get("start", "auto")),
    )


_OWN_TERMS = Terms.__optional_keys__ - Options.__optional_keys__


def _call(terms: Terms) -> Call:
    options: dict[str, Any] = {key: value for key, value in terms.items() if key not in _OWN_TERMS}
    return Call(**options)


def _plan(fields: dict[str, Any], table: Table) -> Plan:
    if fields["cost_ranges"] is not None:
        fields["cost_ranges"] = [ends.reshape(table.form) for ends in fields["cost_ranges"]]
    return Plan(**fields)


def transport(
    costs: Costs,
    supplies: ArrayLike,
    demands: ArrayLike,
    *,
    ranges: bool = False,
    **terms: Unpack[Terms],
) -> Plan:
    """The best plan to meet each column's demand. Surplus supply stays where it is.

    `costs` is a matrix, a sparse matrix, `Routes` or `Points`. A cost of +inf, or a mask, bars
    its route. Float masses that miss a balance only by rounding count as balanced. See `Terms` for
    the keywords.

    Raises `InfeasibleError` if some demand cannot be met and a shortage is refused.
    """
    statement = _state(costs, supplies, demands, terms)
    return _plan(_native.transport(_call(terms), statement, bool(ranges)), statement.table)


def transport_mass(
    costs: Costs, supplies: ArrayLike, demands: ArrayLike, mass: Number, **terms: Unpack[Terms]
) -> Plan:
    """The best plan that ships exactly `mass`, within every supply and demand.

    It takes no penalties or transshipments. Raises `InfeasibleError` if so much cannot be shipped.
    """
    amount = _arrays.numbers("mass", mass)
    statement = _state(costs, supplies, demands, terms, amount)
    amount = _arrays.listed("mass", amount, 1, statement.supplies.dtype)
    return Plan(**_native.transport_mass(_call(terms), statement, amount))


def transport_many(
    problems: Iterable[tuple[Costs, ArrayLike, ArrayLike]], **terms: Unpack[Terms]
) -> list[Plan | InfeasibleError]:
    """`transport` for each `(costs, supplies, demands)`, on all cores.

    An infeasible problem has its error in its place. The time limit is for each problem.
    """
    call = _call(terms)

    def state(problem: tuple[Costs, ArrayLike, ArrayLike]) -> Statement:
        costs, supplies, demands = problem
        return _state(costs, supplies, demands, terms)

    outcomes = batch(
        problems,
        state,
        lambda statement: (statement.table.values.dtype, statement.supplies.dtype),
        lambda group: _native.transport_many(call, group),
    )
    return [Plan(**found) if isinstance(found, dict) else found for found in outcomes]


class TransportSolver:
    """Solves one problem after another, each from the basis of the one before.

    That is faster where they differ little. It serves one thread at a time.
    """

    def __init__(self) -> None:
        self._native = _native.TransportSolver()

    def solve(
        self,
        costs: Costs,
        supplies: ArrayLike,
        demands: ArrayLike,
        *,
        ranges: bool = False,
        **terms: Unpack[Terms],
    ) -> Plan:
        """As `transport`."""
        statement = _state(costs, supplies, demands, terms)
        return _plan(self._native.solve(_call(terms), statement, bool(ranges)), statement.table)
