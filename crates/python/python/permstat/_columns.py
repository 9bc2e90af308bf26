"""Columns in the three forms that the native module takes: numbers, text and categories."""

from typing import Any, NamedTuple

import numpy as np

from ._arrays import as_array, as_floats, categories_of
from ._cells import LARGEST_WHOLE, cell, label
from ._typing import Array, Floats

#: In the order of 0 and 1, whichever comes first in the data.
_TRUTHS = ["False", "True"]


class Part(NamedTuple):
    """One column, or several of numbers."""

    names: list[str]
    #: Doubles with NaN where missing, in a vector or in a matrix with a column for each name; or text with None where
    #: missing; or the codes of categories, which are negative where missing.
    values: Array | list[str | None]
    levels: list[str] | None = None
    #: Whether nobody chose the order of the levels.
    is_alphabetical: bool = False


def column(name: str, values: Any, argument: str) -> Part:
    """One column of `values`. An error names their `argument`."""
    if type(values) is not np.ndarray and (categories := categories_of(values)):
        codes, levels, is_alphabetical = categories
        return Part([name], np.array(codes, dtype=np.int64), [label(level) for level in levels], is_alphabetical)
    array = as_array(values, argument)
    if array.ndim != 1:
        raise ValueError(f"{argument} must have one dimension, but has the shape {array.shape}")
    kind = array.dtype.kind
    if kind == "f" or (kind in "iu" and _fits_doubles(array)):
        return Part([name], as_floats(array))
    if kind == "c":
        raise TypeError(f"{argument} holds complex numbers")
    if kind == "b":
        return Part([name], np.ma.filled(array.astype(np.int64), -1), _TRUTHS)
    if kind == "m":
        return Part([name], as_floats(array / np.timedelta64(1, "D")))
    return _of_cells(name, (array.astype("M8[us]") if kind == "M" else array).tolist(), argument)


def columns(names: list[str], matrix: Array, argument: str) -> list[Part]:
    """The columns of a `matrix`."""
    if matrix.dtype.kind in "fb" or (matrix.dtype.kind in "iu" and _fits_doubles(matrix)):
        return [Part(names, as_floats(matrix))]
    return [column(name, matrix[:, place], argument) for place, name in enumerate(names)]


def is_numeric(part: Part) -> bool:
    return part.levels is None and not isinstance(part.values, list)


def as_matrix(parts: list[Part], argument: str) -> Floats:
    """Columns of numbers, or of truths, side by side."""
    parts = [_truths_as_numbers(part) if part.levels == _TRUTHS else part for part in parts]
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


def _truths_as_numbers(part: Part) -> Part:
    codes = np.asarray(part.values)
    return Part(part.names, np.where(codes < 0, np.nan, codes))


def _fits_doubles(integers: Array) -> bool:
    plain = np.ma.filled(integers, 0)
    return plain.size == 0 or (int(plain.min()) >= -LARGEST_WHOLE and int(plain.max()) <= LARGEST_WHOLE)


def _of_cells(name: str, values: list[Any], argument: str) -> Part:
    """Numbers, unless there are truths or text among the `values`."""
    kinds = set(map(type, values))
    if kinds <= {str, type(None)} and str in kinds:
        return Part([name], values)
    try:
        cells = [cell(value) for value in values]
    except (TypeError, ValueError, OverflowError) as error:
        raise TypeError(f"{argument}: {error}") from None
    if kinds & {bool, np.bool_} and set(cells) <= {None, *_TRUTHS}:
        codes = [-1 if plain is None else int(plain == "True") for plain in cells]
        return Part([name], np.array(codes, dtype=np.int64), _TRUTHS)
    if any(isinstance(plain, str) for plain in cells):
        return Part([name], [label(plain) if isinstance(plain, float) else plain for plain in cells])
    return Part([name], np.array(cells, dtype=np.float64))
