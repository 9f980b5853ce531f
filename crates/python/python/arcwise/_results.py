"""What all solves share: their options, and the base of their results."""

from typing import Any, Literal, TypedDict

import numpy as np

from . import _native


class Options(TypedDict, total=False):
    """The keywords that every solve takes.

    algorithm: a method's name; a wrong one lists them. The default chooses from the input.
    time_limit: the seconds after which the solve raises `TimeLimitError`.
    threads: for the methods that use several; by default all cores, or RAYON_NUM_THREADS.
    memory_limit: the bytes that a table of distances or a hierarchy may take; 4 GiB by default.
    """

    algorithm: str | None
    time_limit: float | None
    threads: int | None
    memory_limit: int | None


def _shown(value: object) -> str:
    if isinstance(value, np.ndarray):
        edge = 3 if value.ndim == 1 else 2
        with np.printoptions(threshold=12, edgeitems=edge, precision=6, linewidth=200):
            return " ".join(str(value).split()).replace("[ ", "[")
    if isinstance(value, list | tuple):
        shown = [_shown(item) for item in value[:4]] + ["..."] * (len(value) > 4)
        return f"[{', '.join(shown)}]"
    return repr(value)


class Record:
    """Named fields. Their arrays are read-only, so that they stay what was proved."""

    def __init__(self, **fields: Any) -> None:
        for value in fields.values():
            for part in value if isinstance(value, list) else (value,):
                if isinstance(part, np.ndarray):
                    part.setflags(write=False)
        self.__dict__.update(fields)

    def __repr__(self) -> str:
        fields = [(k, v) for k, v in vars(self).items() if v is not None and k[0] != "_"]
        fields.sort(key=lambda field: not isinstance(field[1], int | float))
        return f"{type(self).__name__}({', '.join(f'{k}={_shown(v)}' for k, v in fields)})"


class Result(Record):
    """An answer with its proof.

    Floats in it are the nearest to the exact values, which the proof keeps. A pickled or copied
    result has its fields, but no proof.
    """

    _proof: _native.Proof | None = None

    def verify(self, *, lp: bool = False, time_limit: float | None = None) -> Literal[True]:
        """Checks the proof, in exact arithmetic that shares nothing with the solver.

        It is checked against the problem as that is now, so do it before editing a kept solver or
        a cost matrix. With `lp`, the problem is also solved as a linear program, which is slow.
        `time_limit` is for that, and for the flows that prove a global cut or a tree of cuts.

        Raises `VerificationError`, naming the place, if the answer is wrong.
        """
        self._ask("check", time_limit=time_limit)
        if lp:
            self._ask("linear program", time_limit=time_limit)
        return True

    def _ask(self, query: str, *indices: int, time_limit: float | None = None) -> Any:
        if self._proof is None:
            raise ValueError("a result that was pickled or copied has only its fields")
        return self._proof.ask(query, _native.Call(time_limit=time_limit), *indices)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_proof"}
