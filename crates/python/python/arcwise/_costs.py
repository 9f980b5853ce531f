"""The forms that a table of costs comes in, and the one that the native module reads."""

from typing import Literal, NamedTuple, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays
from ._arrays import Array, Indices, Sparse


class Routes(NamedTuple):
    """Costs as a list. A pair may be listed more than once, and one that is not is forbidden."""

    rows: ArrayLike
    columns: ArrayLike
    costs: ArrayLike
    shape: tuple[SupportsIndex, SupportsIndex]


class Points(NamedTuple):
    """Costs that are distances between points, one to a row. They are never stored."""

    sources: ArrayLike
    sinks: ArrayLike
    metric: Literal["squared-euclidean", "euclidean", "manhattan"] = "squared-euclidean"


Costs: TypeAlias = ArrayLike | Sparse | Routes | Points


class Table(NamedTuple):
    """A matrix, unless it has `routes` or a `metric` with its number of dimensions."""

    shape: tuple[int, int]
    values: Array
    strides: tuple[int, int] = (0, 0)
    routes: tuple[Indices, Indices] | None = None
    metric: tuple[str, int] | None = None

    @property
    def form(self) -> tuple[int, ...]:
        """The shape of an array with an entry for each route."""
        return self.shape if self.routes is None else self.routes[0].shape

    def laid_out(self, dtype: type) -> "Table":
        """The same table with flat values of `dtype`. A matrix stays where it is if it can."""
        values = _arrays.converted("costs", self.values, dtype)
        rows, columns = self.shape
        if values.ndim == 2 and not values.flags.c_contiguous and values.flags.aligned:
            down, along = (stride / values.itemsize for stride in values.strides)
            if (along == 1 and down >= columns) or (down == 1 and along >= rows):
                strides = int(down), int(along)
                span = (rows - 1) * strides[0] + (columns - 1) * strides[1] + 1
                cells = np.lib.stride_tricks.as_strided(values, (span,), (values.itemsize,))
                return Table(self.shape, cells, strides)
        return Table(self.shape, _arrays.flat(values), (columns, 1), self.routes, self.metric)


def _cloud(name: str, points: ArrayLike) -> Array:
    array = _arrays.numbers(name, points)
    if array.ndim not in (1, 2):
        raise ValueError(f"{name} must have a row for each point, not shape {array.shape}")
    return array if array.ndim == 2 else array[:, None]


def read(costs: Costs) -> Table:
    """The table with its values in any type and order."""
    if isinstance(costs, Routes):
        shape = _arrays.index("shape[0]", costs.shape[0]), _arrays.index("shape[1]", costs.shape[1])
        rows = _arrays.indices("rows", costs.rows, shape[0])
        columns = _arrays.indices("columns", costs.columns, shape[1], len(rows))
        values = _arrays.numbers("costs", costs.costs)
        values = _arrays.listed("costs", values, len(rows), values.dtype)
        return Table(shape, values, routes=(rows, columns))
    if isinstance(costs, Points):
        sources, sinks = _cloud("sources", costs.sources), _cloud("sinks", costs.sinks)
        if sources.shape[1] != sinks.shape[1]:
            raise ValueError(
                f"sources have {sources.shape[1]} coordinates, but sinks have {sinks.shape[1]}"
            )
        dtype = np.float64 if costs.metric == "euclidean" else _arrays.common_type(sources, sinks)
        clouds = (
            _arrays.converted("sources", sources, dtype),
            _arrays.converted("sinks", sinks, dtype),
        )
        shape, metric = (len(sources), len(sinks)), (costs.metric, sources.shape[1])
        return Table(shape, np.concatenate(clouds).ravel(), metric=metric)
    if _arrays.is_sparse(costs):
        shape, rows, columns, values = _arrays.entries("costs", costs)
        return Table(shape, _arrays.numbers("costs", values), routes=(rows, columns))
    values = _arrays.numbers("costs", costs)
    if values.ndim != 2:
        raise ValueError(f"costs must have two dimensions, not shape {values.shape}")
    return Table(values.shape, values)
