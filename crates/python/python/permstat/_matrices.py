"""Tables of counts and matrices of distances, with the labels that a file would have."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._arrays import as_array
from ._cells import label
from ._columns import Part, as_text, columns, is_numeric
from ._errors import DataError, warn
from ._frames import Frame, frame_of, indexes_differ
from ._libraries import is_from
from ._typing import Array


@dataclass(frozen=True)
class Matrix:
    """Numbers, and perhaps labels along both sides."""

    argument: str
    #: Without labels, the columns are named by their numbers.
    parts: list[Part]
    row_labels: list[str] | None = None
    #: The name of the variable in the rows.
    corner: str = ""

    @property
    def length(self) -> int:
        return len(self.parts[0].values)

    @property
    def labels(self) -> list[str]:
        return numbered(self.length) if self.row_labels is None else self.row_labels

    def has_rows_of(self, labels: list[str], argument: str) -> bool:
        """Whether its rows are, in order, those that an `argument` has these `labels` for.

        If not, they may be found by label. That is refused for labels which pandas has merely made up, since the rows
        may as well be in order.
        """
        if self.row_labels is None or self.row_labels == labels:
            return True
        if self.row_labels == [str(place) for place in range(self.length)] and set(self.row_labels) <= set(labels):
            raise indexes_differ(self.argument, argument)
        return False

    def relabelled(self, labels: list[str], of: str) -> "Matrix":
        """A square matrix under the `labels` `of` something else, to which it is matched by position."""
        if len(labels) != self.length:
            raise ValueError(f"{self.argument} has {self.length} rows, but {of} has {len(labels)}")
        renamed = dict(zip(self.labels, labels, strict=True))
        parts = [part._replace(names=[renamed.get(name, name) for name in part.names]) for part in self.parts]
        return Matrix(self.argument, parts, labels)

    def as_in_file(self) -> list[Part]:
        return [Part([self.corner], [*self.labels]), *self.parts]


def numbered(count: int) -> list[str]:
    return [str(number) for number in range(1, count + 1)]


def matrix_of(data: Any, argument: str, *, is_square: bool) -> Matrix:
    """A frame or an array as a table, or as distances if it `is_square`."""
    if frame := frame_of(data, argument):
        return _of_frame(frame, is_square)
    if is_from(data, "pandas", "Series") and not is_square:
        return matrix_of(data.to_frame("count").T, argument, is_square=False)
    array = as_array(data, argument)
    if array.size == 0:
        raise DataError(f"{argument} is empty")
    if array.ndim == 1:
        array = _from_condensed(array, argument) if is_square else array[np.newaxis]
    if array.ndim != 2 or (is_square and array.shape[0] != array.shape[1]):
        raise ValueError(f"{argument} must be a {'square ' * is_square}matrix, but has the shape {array.shape}")
    matrix = Matrix(argument, columns(numbered(array.shape[1]), array, argument))
    # scikit-bio keeps the labels of its distances here.
    ids = getattr(data, "ids", None)
    return matrix.relabelled(list(map(label, ids)), "its ids") if is_square and ids is not None else matrix


def _of_frame(frame: Frame, is_square: bool) -> Matrix:
    parts = frame.columns()
    labels = [] if frame.index is None else list(map(label, frame.index))
    if is_square:
        has_labels_first = len(parts) != frame.length
    else:
        has_labels_first = not any(labels) or not (frame.has_row_labels or is_numeric(parts[0]))
    if has_labels_first and len(parts) > 1:
        return Matrix(frame.argument, parts[1:], [text or "" for text in as_text(parts[0])], frame.names[0])
    only_counts_rows = frame.index is None or (not frame.has_row_labels and list(frame.index) == [*range(frame.length)])
    if only_counts_rows and is_square:
        return Matrix(frame.argument, parts, frame.names)
    if only_counts_rows and _could_be_labels(parts):
        warn(f"column {frame.names[0]!r} was read as counts; if it labels the rows, make it the index")
    return Matrix(frame.argument, parts, labels or None, "" if frame.index is None else label(frame.index.name))


def _could_be_labels(parts: list[Part]) -> bool:
    """Whether the first of three or more named columns rises as doses or years do."""
    first = parts[0]
    is_named = not first.names[0].isdecimal()
    return is_named and len(parts) > 2 and is_numeric(first) and bool((np.diff(np.asarray(first.values)) > 0).all())


def side_of_condensed(length: int) -> int | None:
    """The side of a square that has so many cells above its diagonal, if there is one."""
    side = (1 + math.isqrt(1 + 8 * length)) // 2
    return side if side * (side - 1) // 2 == length else None


def _from_condensed(distances: Array, argument: str) -> Array:
    """The square of the distances above the diagonal, row by row, as SciPy's `pdist` gives them."""
    size = side_of_condensed(len(distances))
    if size is None or distances.dtype.kind not in "iuf" or np.ma.is_masked(distances):
        raise ValueError(f"{argument} is neither a square matrix nor the numbers above its diagonal")
    square = np.zeros((size, size), dtype=distances.dtype)
    square[~np.tri(size, dtype=bool)] = distances
    return square + square.T
