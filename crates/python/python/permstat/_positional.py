"""What the positional arguments of a procedure stand for."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ._arguments import Arguments, Procedure
from ._arrays import as_array
from ._cells import label
from ._columns import Part, as_matrix, as_text, is_numeric
from ._frames import Frame, check_indexes, frame_of, joined_index
from ._libraries import is_from
from ._matrices import side_of_condensed
from ._roles import Values, is_path, names_in, values_of

FIRST = "the first argument"

#: With fewer rows than this, a matrix that repeats them is still more likely a table.
_FEWEST_OBSERVATIONS = 6


def assign(procedure: Procedure, arrays: Sequence[Any], given: Arguments) -> Any:
    """Give the `arrays` their roles, and return what stands for the command's FILE, if anything does."""
    if given.is_on("distances") and len(arrays) == 2 and "y_distances" in procedure.keywords:
        if given.sources.setdefault("y-distances", arrays[1]) is not arrays[1]:
            raise TypeError("y_distances= is given twice: by its keyword, and by position")
        return arrays[0]
    is_matrix = given.has_matrix()
    if len(arrays) > 1:
        if is_matrix or any(map(is_path, arrays)):
            raise TypeError(f"{procedure.name}() takes one table, matrix or path, and all else by keyword")
        _assign_several(procedure, arrays, given)
    elif arrays and (is_matrix or is_path(arrays[0])):
        return arrays[0]
    elif arrays:
        frame = frame_of(arrays[0], FIRST, may_be_ragged=True)
        if _is_table(procedure, arrays[0], frame, given):
            given.options.append(("table", "true"))
            return arrays[0]
        if frame is not None and not _is_one_role(procedure, frame, given):
            return arrays[0]
        _assign_lone(procedure, arrays[0], given, is_frame=frame is not None)
    # With nothing in the first place, the frame of `data=` takes it, as in seaborn.
    return given.sources.pop("data", None)


def sample_names(count: int) -> list[str]:
    return [f"sample {number}" for number in range(1, count + 1)]


def group_column(sizes: list[int], labels: list[str]) -> Part:
    """The groups of samples that stand end to end."""
    return Part(["group"], np.arange(len(sizes), dtype=np.int64).repeat(sizes), labels)


def _is_table(procedure: Procedure, data: Any, frame: Frame | None, given: Arguments) -> bool:
    """Whether lone `data` are a table of counts. Those that may as well be observations are an error."""
    if procedure.leading_role != "table" or given.roles:
        return False
    if frame is not None:
        if not (is_from(data, "pandas", "DataFrame") and all(dtype.kind in "iuf" for dtype in data.dtypes)):
            return False
        # Only a cross-tabulation names its columns as a whole.
        if data.columns.name is not None:
            return True
        if not (frame.has_row_labels or is_from(data.columns, "pandas", "RangeIndex")):
            return False
    counts = as_array(data, FIRST)
    if counts.ndim != 2:
        return False
    rows, width = counts.shape
    repeats_rows = rows >= _FEWEST_OBSERVATIONS and 2 * len(set(map(repr, counts.tolist()))) <= rows
    if repeats_rows or ("raters" in procedure.keywords and rows != width):
        raise TypeError(f"{FIRST} could be counts or observations: add table=True, or pass its columns as x= and y=")
    return True


def _is_one_role(procedure: Procedure, frame: Frame, given: Arguments) -> bool:
    """Whether a `frame` is the values of a role, as a matrix would be: none of the other roles has anything from it."""
    for value in given.roles.values():
        if names_in(value, frame) or label(getattr(value, "name", None)) in frame.names:
            return False
    if not given.roles or given.sources or any(flag == "where" for flag, _ in given.options):
        return False
    role = _role_of_lone(procedure, given, is_matrix=True)
    return role not in given.roles and "columns" not in given.roles and procedure.keywords[role].takes_several


def _assign_lone(procedure: Procedure, data: Any, given: Arguments, *, is_frame: bool) -> None:
    values = values_of(data, "", FIRST)
    is_matrix = is_frame or not _is_vector(values)
    role = _role_of_lone(procedure, given, is_matrix)
    if "table" in procedure.keywords and not {"x", "group"} & procedure.keywords.keys() and is_numeric(values.parts[0]):
        raise TypeError(f"{FIRST} could be counts or observations: add table=True, or pass it as y=")
    _refuse_distances(procedure, values)
    # The columns of a matrix have only their numbers so far, and a vector may have no name at all.
    prefix = role if is_matrix and not is_frame else ""
    parts = [part._replace(names=[prefix + name or role for name in part.names]) for part in values.parts]
    given.add_role(role, values._replace(parts=parts))


def _role_of_lone(procedure: Procedure, given: Arguments, is_matrix: bool) -> str:
    keywords = procedure.keywords
    if "raters" in keywords and is_matrix and "group" not in given.roles:
        return "raters"
    if "x" in keywords and "x" not in given.roles:
        is_several_x = is_matrix and procedure.leading_role == "x" and keywords["x"].takes_several
        if "y" in given.roles or is_several_x:
            return "x"
    if "y" not in keywords:
        raise TypeError(f"{procedure.name}() needs a data frame or a matrix as {FIRST}, or its roles by keyword")
    return "y"


def _assign_several(procedure: Procedure, arrays: Sequence[Any], given: Arguments) -> None:
    if procedure.samples == "refused":
        raise TypeError(f"{procedure.name}() takes one positional argument; give its roles by keyword")
    if procedure.samples == "pair":
        if len(arrays) != 2:
            raise TypeError(f"{procedure.name}() takes two positional arguments, x and y, not {len(arrays)}")
        for role, array in zip("xy", arrays, strict=True):
            values = values_of(array, role, role)
            _refuse_distances(procedure, values)
            given.add_role(role, values)
        return
    names = sample_names(len(arrays))
    samples = [values_of(array, name, name) for array, name in zip(arrays, names, strict=True)]
    if procedure.samples == "raters":
        given.add_role("raters", _side_by_side(samples, names))
        return
    own_names = [sample.parts[0].names[0] for sample in samples if _is_vector(sample)]
    labels = own_names if len(set(own_names)) == len(samples) else names
    if "data" in given.sources:
        raise TypeError("data= does not go with a sample for each group, whose rows it could not be matched to")
    # Any other role must list the rows as they are now stacked.
    index = joined_index([sample.row_index for sample in samples]) if given.roles else None
    given.add_role("y", Values([_stacked(samples, names)], index))
    given.add_role("group", Values([group_column([sample.length for sample in samples], labels)]))


def _is_vector(sample: Values) -> bool:
    return len(sample.parts) == 1 and getattr(sample.parts[0].values, "ndim", 1) == 1


def _side_by_side(samples: list[Values], names: list[str]) -> Values:
    for sample, name in zip(samples, names, strict=True):
        if not _is_vector(sample):
            raise ValueError(f"{name} must have one dimension")
        if sample.length != samples[0].length:
            raise ValueError(f"{name} has {sample.length} values, but {names[0]} has {samples[0].length}")
    index = check_indexes({name: sample.row_index for sample, name in zip(samples, names, strict=True)})
    return Values([sample.parts[0] for sample in samples], index)


def _stacked(samples: list[Values], names: list[str]) -> Part:
    """The samples, one below the other."""
    if not all(map(_is_vector, samples)):
        return _stacked_matrices(samples, names)
    parts = [sample.parts[0] for sample in samples]
    levels = parts[0].levels
    if all(part.levels == levels and not isinstance(part.values, list) for part in parts):
        arrays: list[Any] = [part.values for part in parts]
        return parts[0]._replace(names=["y"], values=np.concatenate(arrays))
    return Part(["y"], [text for part in parts for text in as_text(part)])


def _stacked_matrices(samples: list[Values], names: list[str]) -> Part:
    matrices = [as_matrix(sample.parts, name) for sample, name in zip(samples, names, strict=True)]
    # The columns of an array are called after their sample, and those of a frame are not.
    headers = [
        [column.replace(name, "y", 1) for part in sample.parts for column in part.names]
        for sample, name in zip(samples, names, strict=True)
    ]
    for header, name in zip(headers, names, strict=True):
        if header != headers[0]:
            raise ValueError(f"{name} must have the same columns as {names[0]}, in the same order")
    return Part(headers[0], np.vstack(matrices))


def _refuse_distances(procedure: Procedure, values: Values) -> None:
    """Other packages take distances by position, which would here be read as so many variables."""
    width = sum(len(part.names) for part in values.parts)
    if "distances" not in procedure.keywords or not all(map(is_numeric, values.parts)):
        return
    if width == values.length:
        square = as_matrix(values.parts, FIRST)
        are_distances = not square.diagonal().any() and np.allclose(square, square.T)
    else:
        # Of the procedures that take two vectors, only this one has peers that take those of `pdist`.
        is_condensed = width == 1 and values.row_index is None and side_of_condensed(values.length) is not None
        are_distances = (
            procedure.command == "mantel" and is_condensed and np.min(np.asarray(values.parts[0].values)) >= 0
        )
    if are_distances:
        raise ValueError(
            "a positional argument looks like distances: add distances=True, "
            "or pass it by keyword if it holds observations"
        )
