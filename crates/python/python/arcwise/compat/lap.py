"""A stand-in for `lap.lapjv`."""

import numpy as np
from numpy.typing import ArrayLike

from .. import _native
from .._arrays import Array
from .._assignment import assign

__all__ = ["lapjv"]


def _with_forbidden_pairs(cost: Array) -> tuple[float, Array, Array]:
    """lap pairs the whole shorter side even where that costs infinity."""
    found = assign(cost, partial=True)
    x, y = (np.full(count, -1, np.int32) for count in cost.shape)
    x[found.rows], y[found.columns] = found.columns, found.rows
    rest = min(cost.shape) - len(found.rows)
    rows, columns = np.flatnonzero(x < 0)[:rest], np.flatnonzero(y < 0)[:rest]
    x[rows], y[columns] = columns, rows
    return np.inf if rest else found.total_cost, x, y


def lapjv(
    cost: ArrayLike, extend_cost: bool = False, cost_limit: float = np.inf, return_cost: bool = True
) -> tuple[float, Array, Array] | tuple[Array, Array]:
    """The least total cost, the column of each row, and the row of each column, or -1.

    A table that is not square needs `extend_cost`. With `cost_limit`, no pair is required, and each
    saves the limit less its cost. Unlike lap, this refuses NaN and -inf.
    """
    matrix = np.asarray(cost, np.float64, "C")
    matrix = matrix if matrix.flags.aligned else matrix.copy()
    if matrix.ndim != 2:
        raise ValueError("2-dimensional array expected")
    if not extend_cost and matrix.shape[0] != matrix.shape[1]:
        raise ValueError(
            "Square cost array expected. "
            "If cost is intentionally non-square, pass extend_cost=True."
        )
    if cost_limit == -np.inf:
        raise ValueError("cost_limit is -inf")
    limit = cost_limit if cost_limit < np.inf else None
    found = _native.partners(matrix, limit) or _with_forbidden_pairs(matrix)
    return found if return_cost else found[1:]
