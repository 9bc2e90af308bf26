"""The matrix of a rank screen, which has a row per sample and is borrowed in its own type."""

from typing import Any, NamedTuple

import numpy as np

from ._arrays import as_array, as_floats
from ._columns import as_matrix, columns
from ._errors import DataError
from ._libraries import is_sparse
from ._typing import Array


class Features(NamedTuple):
    """What the native module reads."""

    #: Whether each feature lies together, as in column-major order and CSC.
    is_by_feature: bool
    shape: tuple[int, int]
    values: Array
    #: For a sparse matrix, where each of its lines begins, and the place of each value in its line.
    sparse: tuple[list[int], Array] | None
    names: list[str] | None


def features_of(data: Any, names: list[str] | None, argument: str) -> Features:
    matrix = data if is_sparse(data) else as_array(data, argument)
    if len(matrix.shape) != 2:
        raise ValueError(f"{argument} must be a matrix with a row per sample, but has the shape {matrix.shape}")
    if 0 in matrix.shape:
        raise DataError(f"{argument} is empty")
    if names is not None and len(names) != matrix.shape[1]:
        raise ValueError(f"features= has {len(names)} names, but the matrix has {matrix.shape[1]} columns")
    if is_sparse(matrix):
        return _of_sparse(matrix, names, argument)
    if matrix.dtype.kind not in "biuf":
        matrix = as_matrix(columns([str(at + 1) for at in range(matrix.shape[1])], matrix, argument), argument)
    values = _floats(matrix)
    return Features(values.flags.f_contiguous, matrix.shape, values, None, names)


def _of_sparse(matrix: Any, names: list[str] | None, argument: str) -> Features:
    if matrix.dtype.kind not in "biuf":
        raise TypeError(f"{argument} must hold real numbers, not {matrix.dtype}")
    if matrix.format not in ("csc", "csr"):
        matrix = matrix.tocsc()
    if not matrix.has_canonical_format:
        # SciPy takes entries in one place for their sum.
        matrix = matrix.copy()
        matrix.sum_duplicates()
    places = np.require(matrix.indices, np.int32 if matrix.indices.dtype == np.int32 else np.int64, ["C", "A"])
    sparse = (matrix.indptr.tolist(), places)
    return Features(matrix.format == "csc", matrix.shape, _floats(matrix.data), sparse, names)


def _floats(array: Any) -> Array:
    """Single precision where that holds all values, as their ranks are then the same; and otherwise double."""
    is_short = array.dtype.itemsize <= 2 and array.dtype.kind != "f"
    if isinstance(array, np.ma.MaskedArray) or not (is_short or array.dtype == np.float32):
        return as_floats(array)
    is_usable = array.dtype == np.float32 and array.flags.forc and array.flags.aligned
    return array if is_usable else np.array(array, dtype=np.float32, order="K")
