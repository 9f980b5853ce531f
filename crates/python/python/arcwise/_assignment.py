"""Assignment: pair rows with columns, each at most once."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeVar, Unpack

from . import _costs, _native
from ._arrays import Array, Number, Positions
from ._costs import Costs, Table
from ._errors import InfeasibleError
from ._native import Call
from ._results import Options, Result

_P = TypeVar("_P")
_S = TypeVar("_S")


class Matching(Result):
    """Pairs of `rows` and `columns`, in order of row, with the prices that prove them best.

    `routes` has each pair's position in a sparse matrix or list, and -1 for other costs.
    """

    total_cost: Number
    rows: Positions
    columns: Positions
    routes: Positions
    row_prices: Array
    column_prices: Array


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
