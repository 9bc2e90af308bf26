"""The columns of a frame and the roles that are given as values, as one set of columns."""

import datetime
import os
from collections import Counter
from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np

from . import _native
from ._arguments import Arguments, spelt
from ._arrays import as_array, categories_of
from ._cells import label
from ._columns import Part, column, columns
from ._errors import DataError
from ._frames import Frame, check_indexes, frame_of
from ._libraries import index_of, is_from

#: A row of totals is looked for in the first column of a frame up to this long. Longer ones were not typed by hand.
_LONGEST_SHEET = 10_000


class Values(NamedTuple):
    """The columns of one role."""

    parts: list[Part]
    #: The index, if they come from pandas.
    row_index: Any = None

    @property
    def length(self) -> int:
        return len(self.parts[0].values)


def is_path(data: object) -> bool:
    return isinstance(data, str | os.PathLike)


def values_of(data: Any, name: str, argument: str, *, may_be_ragged: bool = False) -> Values:
    """A vector, a matrix or a frame. Columns without a name of their own are called after this `name`."""
    if isinstance(data, Values):
        return data
    if frame := frame_of(data, argument, may_be_ragged=may_be_ragged):
        return Values(frame.columns(), frame.index)
    own_name = label(getattr(data, "name", None)) or name
    if categories_of(data):
        parts = [column(own_name, data, argument)]
    else:
        array = as_array(data, argument)
        if array.ndim not in (1, 2):
            raise ValueError(f"{argument} must have one or two dimensions, but has the shape {array.shape}")
        if array.ndim == 1:
            parts = [column(own_name, array, argument)]
        else:
            parts = columns([f"{name}{place + 1}" for place in range(array.shape[1])], array, argument)
    if not (parts and parts[0].names and len(parts[0].values)):
        raise DataError(f"{argument} is empty")
    return Values(parts, index_of(data))


def names_in(value: Any, frame: Frame | None) -> list[str] | None:
    """The names of the columns that the `value` of a role gives, unless it is the values themselves.

    Without a `frame`, the columns are those of a file.
    """
    if isinstance(value, str | int | float | np.number | datetime.date) and not isinstance(value, bool):
        return [label(value)]
    # The key of a column among several levels.
    if type(value) is tuple and frame is not None and len(value) != frame.length and label(value) in frame.names:
        return [label(value)]
    if not (isinstance(value, list | tuple | range | np.ndarray) or is_from(value, "pandas", "Index")):
        return None
    if isinstance(value, Values) or getattr(value, "ndim", 1) != 1 or len(value) == 0:
        return None
    if frame is not None and len(value) > len(frame.names):
        return None
    is_text = all(isinstance(item, str) for item in value)
    if frame is None:
        return list(map(str, value)) if is_text else None
    # With a value for each row, it is taken for names only if nothing else would make sense.
    could_be_values = len(value) == frame.length
    if could_be_values and not is_text:
        return None
    names = [label(item) for item in value]
    are_known = len(set(names)) == len(names) and set(names) <= set(frame.names)
    return names if are_known or (is_text and not could_be_values) else None


def name_columns_of_file(given: Arguments, path: str) -> None:
    """Turn the roles into options, for data that are read from a `path`."""
    for flag, value in given.roles.items():
        names = names_in(value, None)
        if names is None:
            raise TypeError(f"{spelt(flag)} must name columns of {path}, as values cannot be matched to a file's rows")
        given.options.append((flag, ",".join(names)))


def gather(
    frame: Frame | None, given: Arguments, *, reads_unnamed: bool = False, has_labels_first: bool = False
) -> tuple[list[Part], Any]:
    """The columns of a `frame` and then those of the roles, which become options; and the index of their rows.

    A procedure that `reads_unnamed` columns gets all that can be converted. If the caller `has_labels_first`,
    it puts that one column before these.
    """
    is_joined = "data" in given.sources
    named: dict[str, list[str]] = {}
    valued: dict[str, Values] = {}
    for flag, value in given.roles.items():
        if frame is None and isinstance(value, str):
            raise TypeError(f"{spelt(flag)}{value!r} names a column, but no data frame was given")
        if frame is not None and (names := names_in(value, frame)):
            named[flag] = names
        else:
            valued[flag] = values_of(
                value, flag, spelt(flag), may_be_ragged=flag == "columns" and given.has_independent_columns()
            )
    if is_joined and valued:
        raise TypeError(f"data= is matched by label, so {spelt(next(iter(valued)))} must name a column")
    index = _check_rows(frame, valued)
    offset = int(has_labels_first)

    parts: list[Part] = []
    if frame is not None:
        # By their places, columns could not be looked for in a second table.
        places = {} if is_joined else {flag: _places_of(names, frame) for flag, names in named.items()}
        lists = {flag: ",".join(names) for flag, names in named.items() if not places.get(flag)}
        given.options += lists.items()
        given.options += [(flag, _native.by_places([offset + at for at in own])) for flag, own in places.items() if own]
        needed = places_in_use(frame, lists.values(), given).union(*places.values())
        parts = frame.in_use(needed, _optional(frame, reads_unnamed))
    _append(parts, valued, given, offset)
    return parts, index


def places_in_use(frame: Frame, lists: Collection[str], given: Arguments) -> set[int]:
    """The columns that the `lists` of some roles name, or the conditions of `where=`."""
    conditions = [text.partition("=")[0].removesuffix("!").strip() for flag, text in given.options if flag == "where"]
    return set(_native.places_named(frame.names, [*lists, *conditions]))


def _optional(frame: Frame, reads_unnamed: bool) -> range:
    return range(len(frame.names) if reads_unnamed else int(frame.length <= _LONGEST_SHEET))


def _places_of(names: list[str], frame: Frame) -> list[int]:
    """Where the columns with exactly these names are. It is empty if they are to be matched loosely, or refused."""
    if len(set(names)) < len(names):
        return []
    counts = Counter(frame.names)
    places = {name: place for place, name in enumerate(frame.names) if counts[name] == 1}
    return [places[name] for name in names] if set(names) <= places.keys() else []


def _check_rows(frame: Frame | None, valued: dict[str, Values]) -> Any:
    """The index that the `frame` and the roles share, if any, once they are known to have the same rows."""
    rows = {spelt(flag): (values.length, values.row_index) for flag, values in valued.items()}
    if frame is not None:
        rows = {frame.argument: (frame.length, frame.index), **rows}
    first, (expected, _) = next(iter(rows.items()), ("", (0, None)))
    for argument, (length, _) in rows.items():
        if length != expected:
            raise ValueError(f"{argument} has {length} rows, but {first} has {expected}")
    return check_indexes({argument: index for argument, (_, index) in rows.items()})


def _append(parts: list[Part], valued: dict[str, Values], given: Arguments, offset: int) -> None:
    """Put the columns of each role after the `parts`, under names that no other has, and make the role an option."""
    taken = {name for part in parts for name in part.names}
    count = offset + sum(len(part.names) for part in parts)
    for flag, values in valued.items():
        first = count
        for part in values.parts:
            own = [_unused(name, taken) for name in part.names]
            parts.append(part if own == part.names else part._replace(names=own))
            count += len(own)
        given.options.append((flag, _native.by_places(range(first, count))))


def _unused(name: str, taken: set[str]) -> str:
    """The `name`, or else that with a number, which is then `taken`."""
    found = name
    number = 1
    while found in taken:
        number += 1
        found = f"{name} ({number})"
    taken.add(found)
    return found
