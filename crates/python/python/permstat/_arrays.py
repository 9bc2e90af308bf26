"""The series of pandas, Polars and Arrow, and lists, as NumPy arrays."""

from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any, NamedTuple

import numpy as np

from . import _native
from ._libraries import is_from, is_sparse
from ._typing import Array, Floats


class Categories(NamedTuple):
    #: Negative where missing.
    codes: Array
    levels: list[Any]
    #: Whether the order is only that in which pandas sorts text when it is given none.
    is_alphabetical: bool = False


def as_array(values: Any, argument: str) -> Array:
    """`values` in their own type of number, and masked or None where NumPy has no other way to say missing."""
    if isinstance(values, np.ndarray):
        return np.asarray(values) if isinstance(values, np.matrix) else values
    if is_from(values, "pandas", "Series", "Index") or is_from(values, "pandas.api.extensions", "ExtensionArray"):
        return _of_pandas(values)
    if is_from(values, "polars", "Series"):
        return _of_polars(values)
    if is_from(values, "pyarrow", "Array", "ChunkedArray"):
        return _of_arrow(values)
    if is_sparse(values):
        return np.asarray(values.toarray())
    is_ordered = isinstance(values, Iterable) and not isinstance(values, str | bytes | Set | Mapping)
    if not (is_ordered or hasattr(values, "__array__")):
        raise TypeError(f"{argument} must be an array, a list or a series, not {type(values).__name__}")
    if not (isinstance(values, Sequence) or hasattr(values, "__array__")):
        values = list(values)
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise ValueError(f"{argument} is ragged: its rows must be of one length") from error
    # NumPy would spell the numbers and the NaNs that stand among text.
    return np.asarray(values, dtype=object) if array.dtype.kind in "US" else array


def categories_of(values: Any) -> Categories | None:
    """The categories of a column, if its type gives them an order."""
    dtype = getattr(values, "dtype", None)
    if is_from(dtype, "pandas", "CategoricalDtype"):
        categorical = getattr(values, "array", values)
        levels = categorical.categories
        is_sorted_text = levels.inferred_type == "string" and levels.is_monotonic_increasing
        return Categories(categorical.codes, list(levels), is_sorted_text and not categorical.ordered)
    if is_from(dtype, "pandas", "ArrowDtype"):
        return categories_of(getattr(values, "array", values).__arrow_array__())
    if is_from(dtype, "polars", "Enum"):
        return Categories(values.to_physical().cast(int).fill_null(-1).to_numpy(), values.dtype.categories.to_list())
    if is_from(getattr(values, "type", None), "pyarrow", "DictionaryType"):
        whole = values.combine_chunks() if is_from(values, "pyarrow", "ChunkedArray") else values
        return Categories(whole.indices.cast("int64").fill_null(-1).to_numpy(), whole.dictionary.to_pylist())
    return None


def as_floats(array: Array) -> Floats:
    """Numbers as doubles that lie together, with NaN where masked. Those that already do are not copied."""
    if isinstance(array, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(array), np.nan, as_floats(np.ma.getdata(array)))
    if array.dtype.kind == "f" and array.dtype.itemsize == 4:
        singles = np.require(array, np.float32, ["C", "A"])
        return _native.widened(singles.ravel()).reshape(array.shape)
    if array.dtype.kind == "f" and array.dtype.itemsize == 2:
        # There are few halves, so each can be printed.
        distinct, places = np.unique(array, return_inverse=True)
        return np.array([float(str(half)) for half in distinct])[places].reshape(array.shape)
    is_usable = array.dtype == np.float64 and array.flags.forc and array.flags.aligned
    return array if is_usable else np.array(array, dtype=np.float64, order="F")


def _of_pandas(values: Any) -> Array:
    if isinstance(values.dtype, np.dtype) or is_from(values.dtype, "pandas", "SparseDtype"):
        return np.asarray(values)
    dtype = getattr(values.dtype, "numpy_dtype", np.dtype(object))
    if dtype.kind in "iuf":
        return np.ma.array(values.to_numpy(dtype=dtype, na_value=0), mask=np.asarray(values.isna()))
    return np.asarray(values.astype(object))


def _of_polars(values: Any) -> Array:
    if values.dtype.is_float():
        return np.asarray(values.to_numpy())
    # NumPy has no integers of 128 bits.
    if values.dtype.is_integer() and "128" not in str(values.dtype):
        return np.ma.array(values.fill_null(0).to_numpy(), mask=values.is_null().to_numpy())
    return _objects(values.to_list())


def _of_arrow(values: Any) -> Array:
    import pyarrow

    if pyarrow.types.is_floating(values.type):
        return np.asarray(values)
    if pyarrow.types.is_integer(values.type):
        return np.ma.array(np.asarray(values.fill_null(0)), mask=np.asarray(values.is_null()))
    return _objects(values.to_pylist())


def _objects(cells: list[Any]) -> Array:
    """An array of one dimension, also if the cells are lists."""
    return np.fromiter(cells, dtype=object, count=len(cells))
