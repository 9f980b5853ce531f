"""A networkx graph as arrays."""

from collections.abc import Hashable
from itertools import chain
from typing import Any, TypeAlias

import numpy as np

from .._arrays import Array, converted

NxGraph: TypeAlias = Any
Node: TypeAlias = Hashable


def exact(values: list[Any]) -> Array:
    """Numbers as int64 or float64. Declines what those would round."""
    types = set(map(type, values))
    try:
        if all(issubclass(kind, int | np.integer) for kind in types):
            return np.array(values, np.int64)
        if all(issubclass(kind, int | np.integer | float | np.float32) for kind in types):
            array = np.array(values, np.float64)
            large = np.flatnonzero(np.isfinite(array) & (np.abs(array) >= 2**53)).tolist()
            converted("a value", np.array([values[at] for at in large], object), np.float64)
            return array
    except (OverflowError, ValueError) as error:
        raise NotImplementedError(f"arcwise takes numbers of up to 64 bits: {error}") from None
    raise NotImplementedError("arcwise takes only integers and floats")


class Arcs:
    """The arcs in the order of `G.edges`. An undirected edge is an arc each way, unless `once`."""

    def __init__(self, G: NxGraph, *, once: bool = False) -> None:
        adjacency = dict(G.adjacency())
        self.nodes: list[Any] = list(adjacency)
        self.position = {node: at for at, node in enumerate(self.nodes)}
        self.neighbours = rows = list(adjacency.values())
        degrees = np.fromiter(map(len, rows), np.int64, len(rows))
        self.tails = np.arange(len(rows), dtype=np.int32).repeat(degrees)
        heads = map(self.position.__getitem__, chain.from_iterable(rows))
        self.heads = np.fromiter(heads, np.int32, len(self.tails))
        self.data: list[Any] = [data for row in rows for data in row.values()]
        self.keys: list[Any] | None = None
        if once and not G.is_directed():
            kept = np.flatnonzero(self.tails <= self.heads)
            self.tails, self.heads = self.tails[kept], self.heads[kept]
            self.data = [self.data[at] for at in kept.tolist()]
        if G.is_multigraph():
            counts = np.fromiter(map(len, self.data), np.int64, len(self.data))
            self.tails, self.heads = self.tails.repeat(counts), self.heads.repeat(counts)
            self.keys = list(chain.from_iterable(self.data))
            self.data = [data for parallel in self.data for data in parallel.values()]

    def values(self, attribute: Any, default: object) -> list[Any]:
        if callable(attribute):
            raise NotImplementedError("arcwise takes the name of an attribute, not a function")
        return [data.get(attribute, default) for data in self.data]

    def weights(self, attribute: Any, default: object = 1) -> Array:
        return exact(self.values(attribute, default))

    def capacities(self, attribute: Any) -> Array:
        """Masked where there is no limit, so that integers stay integers."""
        values = self.values(attribute, np.inf)
        if np.inf not in values:
            return exact(values)
        is_free = [value == np.inf for value in values]
        limited = exact([0 if free else value for value, free in zip(values, is_free, strict=True)])
        return np.ma.MaskedArray(limited, is_free)

    def named(self, positions: Array) -> list[Any]:
        return list(map(self.nodes.__getitem__, positions.tolist()))

    def edge(self, arc: int) -> tuple[Any, ...]:
        ends = self.nodes[self.tails[arc]], self.nodes[self.heads[arc]]
        return ends if self.keys is None else (*ends, self.keys[arc])

    def by_edge(self, amounts: Array) -> dict[Any, dict[Any, Any]]:
        """`result[u][v]`, or `result[u][v][key]`, is the amount on that arc."""
        each, rows = iter(amounts.tolist()), zip(self.nodes, self.neighbours, strict=True)
        if self.keys is None:
            return {u: dict(zip(row, each, strict=False)) for u, row in rows}
        return {
            u: {v: dict(zip(keys, each, strict=False)) for v, keys in row.items()}
            for u, row in rows
        }
