"""Spatial weights in memory, as a list of links."""

from typing import Any, TypeAlias

import numpy as np

from ._arrays import as_array, as_floats
from ._cells import label
from ._libraries import index_of, is_sparse
from ._typing import Array

#: The number of locations, the two ends and the weight of each link, and any ids.
Links: TypeAlias = tuple[int, Array, Array, Array, list[str] | None]

ARGUMENT = "neighbors="


def links_of(weights: Any) -> Links:
    """From a matrix, sparse or dense, or from a `W` or a `Graph` of libpysal."""
    ids = index_of(weights)
    if ids is not None:
        if not ids.equals(getattr(weights, "columns", None)):
            raise ValueError(f"{ARGUMENT} must have the same labels in its index and its columns")
    elif is_sparse(getattr(weights, "sparse", None)):
        ids = getattr(weights, "id_order", getattr(weights, "unique_ids", None))
        weights = weights.sparse
    matrix = weights if is_sparse(weights) else as_array(weights, ARGUMENT)
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"{ARGUMENT} must be a square matrix, but has the shape {matrix.shape}")
    if matrix.dtype.kind not in "biuf":
        raise TypeError(f"{ARGUMENT} must hold real numbers, not {matrix.dtype}")
    origins, ends, values = _entries(matrix)
    labels = None if ids is None else list(map(label, ids))
    return matrix.shape[0], origins.astype(np.uintp), ends.astype(np.uintp), as_floats(values), labels


def check_order(links: Links, index: Any) -> None:
    """Refuse to match by position locations whose ids are the `index` of the data in another order."""
    ids = links[-1]
    if ids is None or index is None or (labels := list(map(label, index))) == ids:
        return
    # Numbers may overlap by chance, and text hardly does.
    is_text = index.dtype.kind not in "iu"
    if set(labels) == set(ids) or (is_text and set(labels) & set(ids)):
        raise ValueError(
            f"the ids of {ARGUMENT} are the index of the data in another order, or in part; pass that index as id= to "
            "match them by label, or the bare matrix to match them by position"
        )


def _entries(matrix: Any) -> tuple[Array, Array, Array]:
    if not is_sparse(matrix):
        dense = as_floats(matrix)
        origins, ends = np.nonzero(dense)
        return origins, ends, dense[origins, ends]
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    return entries.row, entries.col, entries.data
