"""Further sources of data, and how their rows are matched to those of the first.

In the command, further files are matched to FILE by the labels in their first columns. Here they may also come from an
index, and what has none is matched by position: it is given the labels of the other side.
"""

import os
from typing import Any, NamedTuple, TypeAlias

from ._arguments import Arguments, spelt
from ._cells import label
from ._columns import Part, column
from ._frames import Frame, frame_of, required_frame
from ._libraries import index_of
from ._matrices import Matrix, matrix_of
from ._positional import FIRST
from ._roles import gather, is_path, name_columns_of_file, names_in, values_of

#: A path or the name of a distribution; or columns, after what messages call them.
Input: TypeAlias = str | tuple[str, list[Part]]


class _Prepared(NamedTuple):
    """A further source whose labels have been settled."""

    parts: list[Part]


def further(flag: str, source: Any) -> Input:
    """A further file, or what stands for it."""
    argument = spelt(flag)
    if is_path(source):
        return os.fsdecode(source)
    if isinstance(source, _Prepared):
        return argument, source.parts
    if flag.endswith("distances"):
        return argument, matrix_of(source, argument, is_square=True).as_in_file()
    frame = required_frame(source, argument) if flag == "data" else frame_of(source, argument)
    if frame is not None:
        frame = frame.with_labels_first()
        return argument, frame.in_use([0], range(len(frame.names)))
    return argument, [column(flag, source, argument)]


def labels_for_distances(frame: Frame | None, given: Arguments) -> list[str] | None:
    """The labels by which the rows are found in `y_distances=`, unless the `frame` has its own."""
    source = given.sources["y-distances"]
    if is_path(source):
        if frame is None:
            raise TypeError("y_distances= is a file, so id= must give the label of each row")
        return None
    matrix = matrix_of(source, "y_distances=", is_square=True)
    given.sources["y-distances"] = _Prepared(matrix.as_in_file())
    if frame is None:
        given.roles.update({flag: values_of(value, flag, spelt(flag)) for flag, value in given.roles.items()})
        first = next(iter(given.roles.values()))
        length, index = first.length, first.row_index
    else:
        length, index = frame.length, frame.index
    if index is not None and not matrix.has_rows_of(own := list(map(label, index)), "the data"):
        return own if frame is None or set(own) == set(matrix.labels) else None
    if index is None and matrix.row_labels is not None and frame is not None:
        return None
    if length != matrix.length:
        raise ValueError(f"y_distances= has {matrix.length} rows, but the data have {length}")
    return matrix.labels


def matrix_with_sources(first: Any, given: Arguments) -> list[Part]:
    """A table of counts, or distances with the roles of their rows."""
    is_square = given.is_on("distances")
    matrix = matrix_of(first, FIRST, is_square=is_square)
    if not is_square and given.roles:
        raise TypeError(f"{spelt(next(iter(given.roles)))} does not go with table=True")
    if is_square and not (given.roles or given.sources):
        raise TypeError("distances need something to be tested against, such as group=")
    for flag, source in given.sources.items():
        if flag.endswith("distances") and not is_path(source):
            second = matrix_of(source, spelt(flag), is_square=True)
            if second.row_labels is None or matrix.has_rows_of(second.labels, second.argument):
                second = second.relabelled(matrix.labels, FIRST)
            given.sources[flag] = _Prepared(second.as_in_file())
    if is_path(data := given.sources.get("data")):
        name_columns_of_file(given, "data=")
    elif data is not None or given.roles:
        given.sources["data"] = _Prepared(_rows_of(matrix, given))
    return matrix.as_in_file()


def _rows_of(matrix: Matrix, given: Arguments) -> list[Part]:
    """The frame of `data=` and the roles that are given as values, after the labels that find them in a `matrix`."""
    data = given.sources.pop("data", None)
    frame = None if data is None else required_frame(data, "data=")
    if frame is not None:
        index = [] if frame.index is None else list(map(label, frame.index))
        # A first column that has the labels settles it, whatever the index.
        is_keyed = matrix.row_labels not in (None, index) and set(matrix.labels) <= set(frame.first_labels())
        if is_keyed or not matrix.has_rows_of(index, "data="):
            frame = _with_key_first(frame, set(index), set(matrix.labels))
            if not all(names_in(value, frame) for value in given.roles.values()):
                raise TypeError("data= is matched to the matrix by label, so the roles must name its columns")
            return gather(frame, given, reads_unnamed=True)[0]

    parts, index = gather(frame, given, has_labels_first=True)
    labels = matrix.labels
    argument = "data=" if frame else spelt(next(iter(given.roles)))
    if index is not None and not matrix.has_rows_of(own := list(map(label, index)), argument):
        is_plain = (index_of(value) is None for value in given.roles.values())
        if any(is_plain) or not set(labels) <= set(own):
            raise ValueError(
                f"the index of {argument} differs from the labels of the matrix; align them, "
                "or pass .to_numpy() to match their rows by position"
            )
        labels = own
    if len(parts[0].values) != len(labels):
        raise ValueError(f"{argument} has {len(parts[0].values)} rows, but the matrix has {len(labels)}")
    return [Part([""], [*labels]), *parts]


def _with_key_first(frame: Frame, index: set[str], labels: set[str]) -> Frame:
    """The `frame` with the `labels` in its first column, which is its `index` if that has more of them."""
    in_column = labels & set(frame.first_labels())
    if frame.has_row_labels and len(labels & index) >= max(len(in_column), 1):
        return frame.with_labels_first()
    # Numbers of rows easily take in other numbers by chance, so they must be the labels exactly, and have no rival.
    if labels == index and in_column != labels:
        return frame.after("", frame.index)
    if not in_column:
        raise ValueError(
            "neither the index of data= nor its first column has the labels of the matrix; "
            "pass the matrix by .to_numpy() to match their rows by position"
        )
    return frame
