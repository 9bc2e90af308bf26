"""Data frames of any library, whose columns are converted only when they are needed."""

import contextlib
import importlib
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

import numpy as np

from ._cells import label
from ._columns import Part, as_text, column, padded
from ._errors import DataError
from ._libraries import index_of, is_from, is_sparse


@dataclass(frozen=True)
class Frame:
    """Named columns of one length."""

    #: What messages call it.
    argument: str
    names: list[str]
    length: int
    #: Gives the column at a place, as its library has it.
    series: Callable[[int], Any]
    #: The index, if the columns come from pandas.
    index: Any = None

    @property
    def has_row_labels(self) -> bool:
        """Whether the index says more than where each row is, or was before some were left out."""
        return self.index is not None and (self.index.name is not None or self.index.dtype.kind not in "iu")

    def with_labels_first(self) -> "Frame":
        """The frame as a file would have it, with any labels of its rows in the first column."""
        if not self.has_row_labels:
            return self
        name = label(self.index.name)
        labels = self.index if self.index.nlevels == 1 else [label(key) for key in self.index]
        return self.after(name if name not in self.names else "", labels)

    def after(self, name: str, values: Any) -> "Frame":
        """The frame with one more column in front."""
        return replace(
            self, names=[name, *self.names], series=lambda place: self.series(place - 1) if place else values
        )

    def column(self, place: int) -> Part:
        name = self.names[place]
        part = column(name, self.series(place), f"column {name!r} of {self.argument}")
        # Only a dict that is allowed to be ragged has shorter ones.
        return part if len(part.values) == self.length else padded(part, self.length)

    def columns(self, places: Collection[int] | None = None) -> list[Part]:
        return [self.column(place) for place in (range(len(self.names)) if places is None else places)]

    def first_labels(self) -> list[str | None]:
        """The cells of the first column, which may hold anything."""
        return as_text(self.in_use([], [0])[0])

    def in_use(self, needed: Collection[int], optional: Collection[int]) -> list[Part]:
        """All columns, but blank unless they are `needed`, or are `optional` and hold numbers or labels."""
        converted = {place: self.column(place) for place in needed}
        for place in set(optional) - converted.keys():
            with contextlib.suppress(TypeError, ValueError):
                converted[place] = self.column(place)
        # Its memory is never written, and so never taken from the system.
        blank = np.zeros(self.length)
        parts: list[Part] = []
        for is_converted, run in groupby(range(len(self.names)), converted.__contains__):
            places = list(run)
            parts += (
                [converted[at] for at in places] if is_converted else [Part([self.names[at] for at in places], blank)]
            )
        return parts


def frame_of(data: Any, argument: str, *, may_be_ragged: bool = False) -> Frame | None:
    """`data` as a frame, unless it is an array or anything else."""
    # One format of sparse matrix is a dict.
    if (isinstance(data, np.ndarray) and data.dtype.names is None) or is_sparse(data):
        return None
    frame = _recognised(data, argument, may_be_ragged)
    if frame is not None and not (frame.names and frame.length):
        raise DataError(f"{argument} is empty: it has no {'rows' if frame.names else 'columns'}")
    return frame


def settled(data: Any, argument: str) -> Any:
    """`data` in a form that can be looked at more than once, as a stream and an iterator cannot."""
    if _is_foreign_table(data):
        return _from_arrow_stream(data, argument)
    return list(data) if isinstance(data, Iterator) else data


def required_frame(data: Any, argument: str, *, may_be_ragged: bool = False) -> Frame:
    frame = frame_of(data, argument, may_be_ragged=may_be_ragged)
    if frame is None:
        raise TypeError(f"{argument} must be a data frame or a path, not {type(data).__name__}")
    return frame


def check_indexes(indexes: Mapping[str, Any]) -> Any:
    """The one index of some arguments, or None if none has any. Indexes that differ are an error."""
    present = [(argument, index) for argument, index in indexes.items() if index is not None]
    for argument, index in present[1:]:
        if not index.equals(present[0][1]):
            raise indexes_differ(present[0][0], argument)
    return present[0][1] if present else None


def indexes_differ(argument: str, other: str) -> ValueError:
    return ValueError(
        f"the indexes of {argument} and {other} differ; align them, or pass .to_numpy() to match their rows by position"
    )


def joined_index(indexes: list[Any]) -> Any:
    """The `indexes` of some samples end to end, or None unless each has one."""
    return None if not indexes or any(index is None for index in indexes) else indexes[0].append(indexes[1:])


def _recognised(data: Any, argument: str, may_be_ragged: bool) -> Frame | None:
    if is_from(data, "pandas", "DataFrame"):
        return Frame(argument, list(map(label, data.columns)), len(data), lambda at: data.iloc[:, at], data.index)
    if is_from(data, "polars", "DataFrame"):
        return Frame(argument, data.columns, data.height, data.to_series)
    if is_from(data, "pyarrow", "Table", "RecordBatch"):
        return Frame(argument, data.schema.names, data.num_rows, data.column)
    if is_from(data, "polars", "LazyFrame"):
        raise TypeError(f"{argument} is a lazy frame; call .collect() on it first")
    if isinstance(data, np.ndarray):
        return _of_dict({name: data[name] for name in data.dtype.names or ()}, argument, may_be_ragged)
    if isinstance(data, Mapping):
        return _of_dict(data, argument, may_be_ragged)
    if _is_foreign_table(data):
        return _recognised(_from_arrow_stream(data, argument), argument, may_be_ragged)
    return None


def _is_foreign_table(data: Any) -> bool:
    known = ("Series", "ChunkedArray", "DataFrame", "Table", "RecordBatch")
    libraries = ("pandas", "polars", "pyarrow")
    return hasattr(data, "__arrow_c_stream__") and not any(is_from(data, library, *known) for library in libraries)


def _of_dict(data: Mapping[Any, Any], argument: str, may_be_ragged: bool) -> Frame:
    series = {f"column {label(key)!r} of {argument}": values for key, values in data.items()}
    if len(series) < len(data):
        raise ValueError(f"two keys of {argument} are spelt alike")
    lengths = {}
    for name, values in series.items():
        if isinstance(values, str | bytes) or not hasattr(values, "__len__") or getattr(values, "ndim", 1) == 0:
            raise TypeError(f"{name} must be an array, a list or a series, not {type(values).__name__}")
        lengths[name] = len(values)
    longest = max(lengths.values(), default=0)
    index = None
    if not may_be_ragged:
        index = check_indexes({name: index_of(values) for name, values in series.items()})
        for name, length in lengths.items():
            if length < longest:
                raise ValueError(f"{name} has {length} values, but another has {longest}")
    return Frame(argument, list(map(label, data)), longest, list(data.values()).__getitem__, index)


def _from_arrow_stream(data: Any, argument: str) -> Any:
    """A table of a library that we do not know, read by one that we do."""
    for library, reader in (("pyarrow", "table"), ("polars", "DataFrame")):
        with contextlib.suppress(ImportError):
            return getattr(importlib.import_module(library), reader)(data)
    raise TypeError(f"{argument} is a {type(data).__name__}, which can be read once pyarrow or polars is installed")
