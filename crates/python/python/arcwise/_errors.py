"""The outcomes that are not a solution. Bad input is a plain ValueError or TypeError."""

from typing import Literal

from ._arrays import Array, Number, Positions
from ._results import Result


class Witness(Result):
    """The proof that a problem has no optimum. Fields that do not apply are None.

    - No route: the `nodes` that the sources reach.
    - No arborescence: the `nodes` that the root does not reach.
    - No cycle: all `nodes`, in a topological order.
    - A negative cycle: its `nodes`, `arcs` and `length`.
    - No feasible flow: `nodes` whose supply cannot get out or demand in, as `imbalance` says, and
      the nodes on their border whose own capacities are `bottlenecks`.
    - No limit to a flow or its cost: feasible `flows`, and the `arcs` of a path or cycle.
    - No assignment or plan: `rows` and `columns` that have too little of each other.
    """

    nodes: Positions | None = None
    arcs: Positions | None = None
    length: Number | None = None
    imbalance: Literal["surplus", "shortage"] | None = None
    bottlenecks: Positions | None = None
    flows: Array | None = None
    rows: Positions | None = None
    columns: Positions | None = None


class NoOptimumError(Exception):
    """The problem has no optimum, and `witness` proves it."""

    def __init__(self, message: str, witness: Witness) -> None:
        super().__init__(message, witness)
        self.witness = witness

    def __str__(self) -> str:
        return str(self.args[0])


class InfeasibleError(NoOptimumError):
    """No solution exists."""


class UnboundedError(NoOptimumError):
    """Solutions exist, but none is best."""


class TimeLimitError(TimeoutError):
    """The time limit passed."""


class VerificationError(Exception):
    """An answer is not right for its problem."""
