"""Assignment: pair rows with columns, each at most once."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, SupportsIndex, TypeVar, Unpack

from . import _arrays, _costs, _native
from ._arrays import Array, Number, Positions
from ._costs import Costs, Table
from ._errors import InfeasibleError
from ._native import Call
from ._results import Options, Record, Result

_P = TypeVar("_P")
_S = TypeVar("_S")


class Pairing(Record):
    """Pairs of `rows` and `columns`, in order of row.

    `routes` has each pair's position in a sparse matrix or list, and is None for other costs.
    """

    total_cost: Number
    rows: Positions
    columns: Positions
    routes: Positions | None


class Matching(Pairing, Result):
    """The best pairing, with the prices that prove it."""

    row_prices: Array
    column_prices: Array


class BottleneckMatching(Pairing, Result):
    """A pairing whose worst pair costs `bottleneck`. Its total need not be the best."""

    bottleneck: Number | None


class Ranking(Result):
    """The best pairings, in order."""

    pairings: list[Pairing]


class Statement(NamedTuple):
    table: Table
    maximize: bool
    partial: bool


def _state(costs: Costs, maximize: bool, partial: bool) -> Statement:
    table = _costs.read(costs)
    return Statement(table.laid_out(table.values.dtype.type), bool(maximize), bool(partial))


def assign(
    costs: Costs, *, maximize: bool = False, partial: bool = False, **options: Unpack[Options]
) -> Matching:
    """Pairs every member of the shorter side, at the best total.

    `costs` is a matrix, a sparse matrix, `Routes` or `Points`. A cost of +inf, or a mask, bars
    its pair, also when maximizing. If too many are forbidden that is an `InfeasibleError`, unless
    `partial` asks for as many pairs as there can be.
    """
    return Matching(**_native.assign(Call(**options), _state(costs, maximize, partial)))


def assign_pairs(
    costs: Costs, count: SupportsIndex, *, maximize: bool = False, **options: Unpack[Options]
) -> Matching:
    """The best matching of exactly `count` pairs, or an `InfeasibleError`."""
    statement, count = _state(costs, maximize, False), _arrays.index("count", count)
    return Matching(**_native.assign(Call(**options), statement, "pairs", count))


def assign_within(
    costs: Costs, limit: Number, *, maximize: bool = False, **options: Unpack[Options]
) -> Matching:
    """The matching that saves most, where each pair saves `limit` less its cost.

    No pair is required. When maximizing, each gains its score less `limit`.
    """
    table, bound = _costs.read(costs), _arrays.numbers("limit", limit)
    dtype = _arrays.common_type(table.values, bound)
    statement = Statement(table.laid_out(dtype), bool(maximize), False)
    bound = _arrays.listed("limit", bound, 1, dtype)
    return Matching(**_native.assign(Call(**options), statement, "within", limit=bound))


def assign_bottleneck(
    costs: Costs, *, maximize: bool = False, **options: Unpack[Options]
) -> BottleneckMatching:
    """Pairs the whole shorter side so that the worst pair is as good as can be."""
    statement = _state(costs, maximize, False)
    return BottleneckMatching(**_native.assign(Call(**options), statement, "bottleneck"))


def assign_k_best(
    costs: Costs, k: SupportsIndex, *, maximize: bool = False, **options: Unpack[Options]
) -> Ranking:
    """The `k` best ways to pair the whole shorter side, or all if there are fewer."""
    statement = _state(costs, maximize, False)
    found = _native.assign(Call(**options), statement, "k best", _arrays.index("k", k))
    return Ranking(**found | {"pairings": [Pairing(**fields) for fields in found["pairings"]]})


def batch(
    problems: Iterable[_P],
    state: Callable[[_P], _S],
    types: Callable[[_S], object],
    solve: Callable[[list[tuple[int, _S]]], list[Any]],
) -> list[Any]:
    """The fields or the `InfeasibleError` of each problem. Those of one type go together."""
    groups: dict[object, list[tuple[int, _S]]] = {}
    for at, problem in enumerate(problems):
        try:
            statement = state(problem)
        except (TypeError, ValueError) as error:
            raise type(error)(f"problem {at}: {error}") from None
        groups.setdefault(types(statement), []).append((at, statement))
    outcomes: list[Any] = [None] * sum(map(len, groups.values()))
    for group in groups.values():
        for (at, _), outcome in zip(group, solve(group), strict=True):
            if not isinstance(outcome, dict | InfeasibleError):
                raise type(outcome)(f"problem {at}: {outcome}")
            outcomes[at] = outcome
    return outcomes


def assign_many(
    tables: Iterable[Costs],
    *,
    maximize: bool = False,
    partial: bool = False,
    **options: Unpack[Options],
) -> list[Matching | InfeasibleError]:
    """`assign` for each table of a list or of a three-dimensional array, on all cores.

    An infeasible problem has its error in its place. The time limit is for each problem.
    """
    call = Call(**options)
    outcomes = batch(
        tables,
        lambda costs: _state(costs, maximize, partial),
        lambda statement: statement.table.values.dtype,
        lambda group: _native.assign_many(call, group),
    )
    return [Matching(**found) if isinstance(found, dict) else found for found in outcomes]
