"""Turns what users pass into the inputs that the compiled module takes."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

# A complex operator is solved as a dense matrix, up to this many entries.
_MOST_COMPLEX_ENTRIES = 50_000_000


def is_sparse(value: Any) -> bool:
    return hasattr(value, "tocoo")


def is_operator(value: Any) -> bool:
    return hasattr(value, "matvec") and hasattr(value, "rmatvec")


def array_of(name: str, value: Any) -> Array:
    """The value itself where it is a contiguous array of float64 or complex128, and otherwise such a copy."""
    if type(value) is np.ndarray and value.dtype == np.float64 and value.flags.forc and value.flags.aligned:
        return value
    try:
        if is_sparse(value):
            value = value.toarray()
        kind = np.complex128 if np.iscomplexobj(value) else np.float64
        if isinstance(value, np.ma.MaskedArray):
            value = np.ma.filled(value.astype(kind), np.nan)
        array = np.require(np.asarray(value, dtype=kind), requirements="A")
    except (TypeError, ValueError) as fault:
        raise ValueError(f"{name} must be an array of numbers: {fault}") from None
    return array if array.flags.forc else np.asfortranarray(array)


def dense_of(name: str, matrix: Any) -> Array:
    """Also for an operator, at the cost of one product for each column."""
    if not is_operator(matrix):
        return array_of(name, matrix)
    rows, cols = matrix.shape
    if rows * cols > _MOST_COMPLEX_ENTRIES:
        raise ValueError(f"{name} is an operator of {rows}×{cols}, which is too large to form as a matrix here")
    return array_of(name, np.array([np.ravel(matrix.matvec(np.eye(1, cols, j)[0])) for j in range(cols)]).T)


def checked(name: str, function: Callable[..., Any], size: int | None = None) -> Callable[..., Array]:
    """Wraps a user's function of a vector. Its result must be real, with `size` entries or as many as it got."""

    def call(numbers: Any, *more: float) -> Array:
        given = np.asarray(numbers)
        result = array_of(f"the result of {name}", function(given, *more))
        wanted = given.size if size is None else size
        if result.size != wanted or result.dtype != np.float64:
            raise ValueError(f"{name} must return {wanted} real numbers, not {result.size} of type {result.dtype}")
        return result

    return call


def matrix_of(name: str, matrix: Any) -> Any:
    """An array, a SciPy sparse matrix or a LinearOperator."""
    if type(matrix) is np.ndarray or not (is_sparse(matrix) or is_operator(matrix)):
        array = array_of(name, matrix)
        if array.ndim != 2:
            raise ValueError(f"{name} must have two axes, but its shape is {array.shape}")
        return array
    if np.dtype(getattr(matrix, "dtype", None)).kind == "c":
        return dense_of(name, matrix)
    rows, cols = map(int, matrix.shape)
    if is_operator(matrix):
        return "products", rows, cols, checked(f"{name}.matvec", matrix.matvec, rows), _adjoint_of(name, matrix, cols)
    entries = matrix.tocoo()
    places = (np.ascontiguousarray(each, dtype=np.uintp) for each in (entries.row, entries.col))
    return "sparse", rows, cols, *places, array_of(name, entries.data)


def _adjoint_of(name: str, operator: Any, size: int) -> Callable[..., Array]:
    def adjoint(y: Array) -> Any:
        try:
            return operator.rmatvec(y)
        except NotImplementedError:
            raise ValueError(f"{name} needs its adjoint: give the operator an rmatvec") from None

    return checked(f"{name}.rmatvec", adjoint, size)


def rounding_of(value: Any) -> float:
    """The relative error with which numbers of its type are stored, where that is more than float64's."""
    kind = getattr(value, "dtype", None)
    if not isinstance(kind, np.dtype) or kind.char not in "efF":
        return 0.0
    return float(np.finfo(kind).eps) / 2
