"""Turns whatever the caller has into the few array types that the native module reads.

Nothing is ever rounded on the way: a number that does not fit is an error that names its place.
"""

import operator
from numbers import Integral
from typing import Any, NamedTuple, Protocol, SupportsIndex, TypeAlias, TypeGuard

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Array: TypeAlias = NDArray[Any]
Positions: TypeAlias = NDArray[np.int64]
Indices: TypeAlias = NDArray[np.int32]
Flags: TypeAlias = NDArray[np.bool_]
Number: TypeAlias = int | float

NOTHING: Array = np.empty(0, np.int64)
NO_FLAGS: Flags = np.empty(0, np.bool_)
NO_INDICES: Indices = np.empty(0, np.int32)

_INDEX_END = 2**31
_WHOLE_DOUBLES = 2**53
_READ_AS_IS = frozenset(map(np.dtype, (np.int64, np.float64, np.float32)))


class Sparse(Protocol):
    """A SciPy sparse array or matrix, of any format."""

    def tocsr(self) -> Any: ...


class Gapped(NamedTuple):
    """Numbers, and which of them are masked or None; `gaps` is empty if none is."""

    values: Array
    gaps: Flags


def is_sparse(matrix: object) -> TypeGuard[Sparse]:
    return hasattr(matrix, "tocsr")


def _refuse(name: str, array: Array, faults: Array, why: str) -> None:
    if faults.any():
        at = np.unravel_index(int(np.argmax(faults)), array.shape)
        place = f"{name}[{', '.join(map(str, at))}]" if at else name
        raise ValueError(f"{place} is {array[at]}, {why}")


def _array(name: str, values: object) -> Array:
    try:
        return np.asarray(values)
    except ValueError as error:
        raise ValueError(f"{name} is not an array: {error}") from None


def _from_objects(name: str, objects: Array, masked: Flags) -> Gapped:
    gaps = np.zeros(objects.shape, np.bool_) if not masked.size else masked.copy()
    values = np.zeros(objects.shape, object)
    dtype: type = np.int64
    for at, item in np.ndenumerate(objects):
        if gaps[at] or item is None or (isinstance(item, float) and item == np.inf):
            gaps[at] = True
        elif isinstance(item, Integral):
            values[at] = int(item)
        elif isinstance(item, float | np.float32 | np.float16):
            values[at], dtype = float(item), np.float64
        else:
            place = f"{name}[{', '.join(map(str, at))}]" if at else name
            raise TypeError(f"{place} is {item!r}, not an integer or a float")
    is_wide = np.vectorize(lambda x: isinstance(x, int) and not -(2**63) <= x < 2**63, [bool])
    _refuse(name, values, is_wide(values), "which int64 cannot hold")
    return Gapped(converted(name, values, dtype), gaps if gaps.any() else NO_FLAGS)


def gapped(name: str, values: object) -> Gapped:
    """Numbers as int64, float64 or float32, in the shape and order that they have."""
    if type(values) is np.ndarray and values.dtype in _READ_AS_IS:
        return Gapped(values, NO_FLAGS)
    array, gaps = _array(name, values), NO_FLAGS
    if hasattr(values, "_mask") and np.ma.is_masked(values):
        gaps = np.ma.getmaskarray(values)  # type: ignore[call-overload]
    kind = array.dtype.kind
    if isinstance(values, list | tuple) and kind == "f":
        if not array.size:
            return Gapped(array.astype(np.int64), gaps)
        # NumPy rounds the integers of a list that also has floats.
        if (np.isfinite(array) & (np.abs(array) >= _WHOLE_DOUBLES)).any():
            return _from_objects(name, np.array(values, object), gaps)
    if kind == "O":
        return _from_objects(name, array, gaps)
    if kind not in "biuf":
        raise TypeError(f"{name} must hold integers or floats, not {array.dtype}")
    if gaps.size:
        array = np.where(gaps, array.dtype.type(0), array)
    dtype = np.int64 if kind != "f" else np.float32 if array.itemsize == 4 else np.float64
    return Gapped(converted(name, array, dtype), gaps)


def numbers(name: str, values: object) -> Array:
    """As `gapped`, with infinity in the gaps."""
    if values is None:
        raise TypeError(f"{name} must hold integers or floats, not None")
    array, gaps = gapped(name, values)
    return np.where(gaps, np.inf, converted(name, array, np.float64)) if gaps.size else array


def _misfits(array: Array, cast: Array) -> Array:
    """Where `cast` is not exactly `array`."""
    if array.dtype.kind == cast.dtype.kind == "f":
        return np.asarray((array != cast) & (array == array))
    if array.dtype.kind in "iu" and array.size:
        whole = 2 ** (np.finfo(cast.dtype).nmant + 1) if cast.dtype.kind == "f" else 2**63 - 1
        if -whole <= int(array.min()) and int(array.max()) <= whole:
            return NO_FLAGS
    # Python compares integers with floats exactly, and NumPy does not.
    stays_nan = (array != array) & (cast != cast)
    return np.asarray((array.astype(object) != cast.astype(object)) & ~stays_nan)


def _cast(array: Array, dtype: DTypeLike) -> Array:
    with np.errstate(invalid="ignore", over="ignore"):
        return array.astype(dtype)


def converted(name: str, array: Array, dtype: DTypeLike) -> Array:
    """The same numbers in `dtype`."""
    if array.dtype == dtype:
        return array
    cast = _cast(array, dtype)
    # NumPy calls int64 to float64 safe, though it rounds.
    if not (array.itemsize < cast.itemsize and np.can_cast(array.dtype, cast.dtype)):
        _refuse(name, array, _misfits(array, cast), f"which {cast.dtype} cannot hold exactly")
    return cast


def common_type(*arrays: Array) -> type:
    """int64 or float64."""
    return np.float64 if any(a.dtype.kind == "f" and a.size for a in arrays) else np.int64


def cost_and_amount_types(
    costs: tuple[Array, ...], masses: tuple[Array, ...], bounds: tuple[Array, ...]
) -> tuple[type, type]:
    """Masses in float32 stay so if they can, since they balance only as well as that type does."""
    amounts = masses + bounds
    if common_type(*amounts) is np.int64:
        return common_type(*costs), np.int64
    is_single = any(mass.dtype == np.float32 for mass in masses) and not any(
        _misfits(amount, _cast(amount, np.float32)).any() for amount in amounts
    )
    return np.float64, np.float32 if is_single else np.float64


def flat(array: Array) -> Array:
    """The elements as one aligned stretch of memory, in C order."""
    array = array.ravel()
    return array if array.flags.aligned else array.copy()


def listed(name: str, array: Array, length: int | None, dtype: DTypeLike) -> Array:
    """A list of `length` numbers, where a single number stands for all."""
    array = converted(name, array, dtype)
    if array.ndim == 0 and length is not None:
        return np.full(length, array)
    if array.ndim != 1 or length not in (None, len(array)):
        wanted = "one dimension" if length is None else f"shape ({length},)"
        raise ValueError(f"{name} must have {wanted}, not shape {array.shape}")
    return flat(array)


def optional(name: str, array: Array, length: int, dtype: DTypeLike) -> Array:
    """As `listed`, but `NOTHING` stays empty."""
    return listed(name, array, 0 if array is NOTHING else length, dtype)


def given(name: str, values: object) -> Array:
    return NOTHING if values is None else numbers(name, values)


def limits(name: str, values: object) -> Gapped:
    """Capacities, whose gaps mean no limit."""
    return Gapped(np.array(0), np.array(True)) if values is None else gapped(name, values)


def listed_limits(name: str, limits: Gapped, length: int, dtype: DTypeLike) -> tuple[Array, Flags]:
    values, gaps = limits
    if dtype is np.int64 and values.dtype.kind == "f":
        gaps = np.isposinf(values) | (gaps if gaps.size else False)
        values = np.where(gaps, 0, values)
    values = listed(name, values, length, dtype)
    return values, listed(name, np.asarray(gaps), length, np.bool_) if gaps.size else NO_FLAGS


def index(name: str, value: SupportsIndex, end: int = _INDEX_END) -> int:
    """A position or a count below `end`."""
    try:
        found = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if not 0 <= found < end:
        raise ValueError(f"{name} is {found}, but must be at least 0 and below {end}")
    return found


def indices(name: str, values: object, end: int = _INDEX_END, length: int | None = None) -> Indices:
    """Positions below `end`, from a list of them or from one."""
    array = _array(name, values)
    if array.dtype.kind not in "iu" or hasattr(values, "_mask"):
        if array.dtype.kind == "b":
            raise TypeError(f"{name} must hold positions, not a mask: use numpy.flatnonzero")
        array = converted(name, numbers(name, values), np.int64)
    if array.size and (array.min() < 0 or int(array.max()) >= end):
        faults = (array < 0) | (array.astype(np.float64) >= end)
        _refuse(name, array, faults, f"but must be at least 0 and below {end}")
    if array.ndim == 0 and length is None:
        length = 1
    return listed(name, array.astype(np.int32, copy=False), length, np.int32)


def ends(
    tails: ArrayLike, heads: ArrayLike, node_count: SupportsIndex | None
) -> tuple[Indices, Indices, int]:
    """The ends of some arcs, and the number of nodes: by default, up to the highest end."""
    end = _INDEX_END if node_count is None else index("node_count", node_count)
    first = indices("tails", tails, end)
    second = indices("heads", heads, end, len(first))
    if node_count is None:
        end = int(max(first.max(initial=-1), second.max(initial=-1))) + 1
    return first, second, end


def pairs(name: str, values: ArrayLike) -> tuple[Indices, Indices]:
    """The two columns of a list of pairs."""
    array = _array(name, values)
    if not array.size:
        return NO_INDICES, NO_INDICES
    if array.ndim != 2 or array.shape[1] != 2:
        raise ValueError(f"{name} must have shape (count, 2), not {array.shape}")
    return indices(f"{name}[:, 0]", array[:, 0]), indices(f"{name}[:, 1]", array[:, 1])


class Entries(NamedTuple):
    """What a matrix holds, row by row."""

    shape: tuple[int, int]
    rows: Indices
    columns: Indices
    values: Array


def entries(name: str, matrix: Sparse | ArrayLike, missing: Number | None = None) -> Entries:
    """The stored entries of a sparse matrix, or those of a dense one that are not `missing`."""
    if not is_sparse(matrix):
        if missing is None:
            raise TypeError(
                f"{name} is not sparse: use from_matrix, and say which value is no arc, "
                "as in missing=0 or missing=numpy.inf"
            )
        dense, gaps = gapped(name, matrix)
        if dense.ndim != 2:
            raise ValueError(f"{name} must have two dimensions, not shape {dense.shape}")
        absent = np.isnan(dense) if missing != missing else dense == missing
        at = np.nonzero(~(absent | gaps) if gaps.size else ~absent)
        return Entries(dense.shape, at[0].astype(np.int32), at[1].astype(np.int32), dense[at])
    shape = matrix.shape  # type: ignore[attr-defined]
    if len(shape) != 2 or max(shape) >= _INDEX_END:
        raise ValueError(f"{name} must have two dimensions below 2**31, not shape {shape}")
    csr = matrix.tocsr()
    if not csr.has_canonical_format:
        csr = csr.copy()
        csr.sum_duplicates()
    starts = csr.indptr
    rows = np.arange(shape[0], dtype=np.int32).repeat(starts[1:] - starts[:-1])
    columns = flat(csr.indices[: len(rows)].astype(np.int32, copy=False))
    return Entries(shape, rows, columns, csr.data[: len(rows)])


def square(name: str, matrix: Sparse | ArrayLike, missing: Number | None) -> Entries:
    found = entries(name, matrix, missing)
    if found.shape[0] != found.shape[1]:
        raise ValueError(f"{name} must be square, not of shape {found.shape}")
    return found
