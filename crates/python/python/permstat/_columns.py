"""Columns in the three forms that the native module takes: numbers, text and categories."""

from typing import Any, NamedTuple

import numpy as np

from ._arrays import as_array, as_floats, categories_of
from ._cells import LARGEST_WHOLE, cell, label
from ._typing import Array, Floats

_TRUTHS = np.array(["False", "True"], dtype=object)


class Part(NamedTuple):
    """One column, or several of numbers."""

    names: list[str]
    #: Doubles with NaN where missing, in a vector or in a matrix with a column for each name; or text with None where
    #: missing; or the codes of categories, which are negative where missing.
    values: Array | list[str | None]
    levels: list[str] | None = None


def column(name: str, values: Any, argument: str) -> Part:
    """One column of `values`. An error names their `argument`."""
    if type(values) is not np.ndarray and (categories := categories_of(values)):
        codes, levels = categories
        return Part([name], np.array(codes, dtype=np.int64), [label(level) for level in levels])
    array = as_array(values, argument)
    if array.ndim != 1:
        raise ValueError(f"{argument} must have one dimension, but has the shape {array.shape}")
    kind = array.dtype.kind
    if kind == "f" or (kind in "iu" and _fits_doubles(array)):
        return Part([name], as_floats(array))
    if kind == "c":
        raise TypeError(f"{argument} holds complex numbers")
    if kind == "b" and type(array) is np.ndarray:
        return Part([name], _TRUTHS[array.astype(np.intp)].tolist())
    if kind in "Mm":
        array = array.astype(f"{kind}8[us]")
    return Part([name], _of_cells(array.tolist(), argument))


def columns(names: list[str], matrix: Array, argument: str) -> list[Part]:
    """The columns of a `matrix`."""
    if matrix.dtype.kind in "fb" or (matrix.dtype.kind in "iu" and _fits_doubles(matrix)):
        return [Part(names, as_floats(matrix))]
    return [column(name, matrix[:, place], argument) for place, name in enumerate(names)]


def is_numeric(part: Part) -> bool:
    return part.levels is None and not isinstance(part.values, list)


def as_matrix(parts: list[Part], argument: str) -> Floats:
    """Columns of numbers side by side."""
    for part in parts:
        if not is_numeric(part):
            raise TypeError(f"{argument} must hold numbers, but column {part.names[0]!r} does not")
    arrays: list[Any] = [part.values for part in parts]
    return arrays[0] if len(arrays) == 1 and arrays[0].ndim == 2 else np.column_stack(arrays)


def as_text(part: Part) -> list[str | None]:
    """The cells of one column as labels."""
    if isinstance(part.values, list):
        return part.values
    if part.levels is not None:
        return [None if code < 0 else part.levels[code] for code in part.values.tolist()]
    return [label(number) for number in part.values.ravel().tolist()]


def padded(part: Part, length: int) -> Part:
    """One column, with missing values up to a `length`."""
    more = length - len(part.values)
    if isinstance(part.values, list):
        return part._replace(values=part.values + [None] * more)
    return part._replace(values=np.append(part.values, np.full(more, np.nan if part.levels is None else -1)))


def _fits_doubles(integers: Array) -> bool:
    plain = np.ma.filled(integers, 0)
    return plain.size == 0 or (int(plain.min()) >= -LARGEST_WHOLE and int(plain.max()) <= LARGEST_WHOLE)


def _of_cells(values: list[Any], argument: str) -> Array | list[str | None]:
    """Numbers, unless there is text among the `values`."""
    kinds = set(map(type, values))
    if kinds <= {str, type(None)} and str in kinds:
        return values
    try:
        cells = [cell(value) for value in values]
    except (TypeError, ValueError, OverflowError) as error:
        raise TypeError(f"{argument}: {error}") from None
    if any(isinstance(plain, str) for plain in cells):
        return [label(plain) if isinstance(plain, float) else plain for plain in cells]
    return np.array(cells, dtype=np.float64)
