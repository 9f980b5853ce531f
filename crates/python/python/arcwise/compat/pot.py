"""Stand-ins for POT's `ot.emd` and `ot.emd2`, on NumPy and SciPy arrays.

They always reach the optimum, so `numItermax` and `potentials_init` have no effect. A cost of +inf
forbids its route, where POT calls the problem infeasible.
"""

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _costs, _native
from .._arrays import NO_INDICES, NOTHING, Array, Sparse, flat, is_sparse
from .._costs import Routes
from .._errors import InfeasibleError
from .._transport import Statement

__all__ = ["emd", "emd2"]

_INFEASIBLE = "Problem infeasible. Check that a and b are in the simplex"
# POT compares the two sums to six decimals.
_SUM_TOLERANCE = 1.5e-6
_CALL = _native.Call()
# All of a `Statement` that follows the masses.
_NONE = np.empty(0)
_PLAIN = False, "refused", _NONE, (NOTHING, _NONE), (NO_INDICES, NO_INDICES), "auto"


class _Problem:
    """The arguments as doubles, and the type that the answer takes from them."""

    def __init__(self, a: ArrayLike, b: ArrayLike, M: ArrayLike | Sparse, threads: object) -> None:
        if threads != 1:
            warnings.warn("'numThreads' is deprecated, and is ignored", DeprecationWarning, 3)
        self.costs: Array | Routes
        if is_sparse(M):
            coo = M.tocoo()  # type: ignore[attr-defined]
            self.costs = Routes(coo.row, coo.col, coo.data.astype(np.float64), coo.shape)
        else:
            self.costs = np.asarray(M, np.float64)
        self.shape: tuple[Any, ...] = self.costs.shape
        first, second = np.asarray(a, np.float64), np.asarray(b, np.float64)
        model = a if first.size else b if second.size else M
        self.dtype = np.dtype(getattr(model, "dtype", np.float64))
        if len(self.shape) == 2:
            rows, columns = self.shape
            self.a = first if first.size else np.ones(rows) / rows
            self.b = second if second.size else np.ones(columns) / columns
        if len(self.shape) != 2 or self.a.shape + self.b.shape[:1] != self.shape:
            raise AssertionError("Dimension mismatch, check dimensions of M with a and b")
        if self.dtype.kind != "f":
            message = (
                "Input histogram consists of integer. The transport plan will be cast to that."
            )
            warnings.warn(message, UserWarning, 3)

    def solve(
        self, b: Array, check: bool, center: bool, with_duals: bool, with_plan: bool
    ) -> dict[str, Any]:
        a, held, needed = self.a, float(self.a.sum()), float(b.sum())
        if check and abs(held - needed) >= _SUM_TOLERANCE:
            raise AssertionError(f"a and b vector must have the same sum, not {held} and {needed}")
        log: dict[str, Any] = {"cost": 0.0, "warning": _INFEASIBLE, "result_code": 0}
        try:
            b, table = b * (held / needed), _costs.read(self.costs).laid_out(np.float64)
            plan = _native.transport(_CALL, Statement(table, flat(a), b, *_PLAIN), False)
        except (InfeasibleError, ValueError, ZeroDivisionError) as cause:
            warnings.warn(f"{_INFEASIBLE} ({cause})", UserWarning, 3)
            u, v, shift = np.zeros(len(a)), np.zeros(len(b)), 0.0
            rows = columns = amounts = np.zeros(0, int)
        else:
            log = {"cost": plan["total_cost"], "warning": None, "result_code": 1}
            u, v = plan["row_prices"], plan["column_prices"]
            rows, columns, amounts = plan["rows"], plan["columns"], plan["amounts"]
            shift = float(b @ v - a @ u) / (2 * held) if center and with_duals and held else 0.0
        if with_duals:
            log["u"], log["v"] = (u + shift).astype(self.dtype), (v - shift).astype(self.dtype)
        if with_plan and isinstance(self.costs, Routes):
            from scipy.sparse import coo_array

            log["G"] = coo_array((amounts.astype(self.dtype), (rows, columns)), shape=self.shape)
        elif with_plan:
            log["G"] = np.zeros(self.shape, self.dtype)
            log["G"][rows, columns] = amounts
        return log


def emd(
    a: ArrayLike,
    b: ArrayLike,
    M: ArrayLike | Sparse,
    numItermax: int = 100000,
    log: bool = False,
    center_dual: bool = True,
    numThreads: int | str = 1,
    check_marginals: bool = True,
    potentials_init: object = None,
) -> Any:
    """The optimal plan between the histograms `a` and `b`, which are uniform if empty.

    With `log`, a dictionary follows, with the `cost` and the duals `u` and `v`.
    """
    problem = _Problem(a, b, M, numThreads)
    if problem.b.ndim != 1:
        raise ValueError(f"b must have one dimension, not shape {problem.b.shape}")
    found = problem.solve(problem.b, check_marginals, center_dual, log, True)
    plan = found.pop("G")
    return (plan, found) if log else plan


def emd2(
    a: ArrayLike,
    b: ArrayLike,
    M: ArrayLike | Sparse,
    processes: int = 1,
    numItermax: int = 100000,
    log: bool = False,
    return_matrix: bool = False,
    center_dual: bool = True,
    numThreads: int | str = 1,
    check_marginals: bool = True,
    potentials_init: object = None,
) -> Any:
    """The cost of the optimal plan, or a list of them if `b` has a histogram in each column.

    With `log` or `return_matrix`, each cost comes with a dictionary, which has the plan as `G`.
    """
    problem = _Problem(a, b, M, numThreads)
    has_log, answers = log or return_matrix, []
    for demands in problem.b.T if problem.b.ndim > 1 else [problem.b]:
        found = problem.solve(demands, check_marginals, center_dual, has_log, return_matrix)
        answers.append([found["cost"], found] if has_log else found["cost"])
    return answers if problem.b.ndim > 1 else answers[0]
