"""What the positional arguments of a procedure stand for."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ._arguments import Arguments, Procedure
from ._columns import Part, as_matrix, as_text, is_numeric
from ._frames import check_indexes, frame_of
from ._libraries import is_from
from ._roles import Values, is_path, values_of

FIRST = "the first argument"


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
    elif arrays and (is_matrix or is_path(arrays[0]) or _is_first(procedure, arrays[0], given)):
        return arrays[0]
    # With nothing in the first place, the frame of `data=` takes it, as in seaborn.
    return given.sources.pop("data", None)


def sample_names(count: int) -> list[str]:
    return [f"sample {number}" for number in range(1, count + 1)]


def group_column(sizes: list[int], labels: list[str]) -> Part:
    """The groups of samples that stand end to end."""
    return Part(["group"], np.arange(len(sizes), dtype=np.int64).repeat(sizes), labels)


def _is_first(procedure: Procedure, data: Any, given: Arguments) -> bool:
    """Whether lone `data` stand for FILE, as a frame and a table of counts do. Otherwise they get a role."""
    takes_table = procedure.leading_role == "table" and not given.roles
    if frame := frame_of(data, FIRST, may_be_ragged=True):
        # The labels of its rows tell a cross-tabulation from a list of observations.
        if takes_table and is_from(data, "pandas", "DataFrame") and frame.has_row_labels and _holds_counts(data):
            given.options.append(("table", "true"))
        return True
    values = values_of(data, "", FIRST)
    is_matrix = not _is_vector(values)
    if takes_table and is_matrix:
        given.options.append(("table", "true"))
        return True
    role = _role_of_lone(procedure, given, is_matrix)
    if "table" in procedure.keywords and not {"x", "group"} & procedure.keywords.keys() and is_numeric(values.parts[0]):
        raise TypeError(f"{FIRST} could be counts or observations: add table=True, or pass it as y=")
    _refuse_distances(procedure, values)
    names = [[role + name if is_matrix else name or role for name in part.names] for part in values.parts]
    given.add_role(
        role, values._replace(parts=[part._replace(names=own) for part, own in zip(values.parts, names, strict=True)])
    )
    return False


def _holds_counts(frame: Any) -> bool:
    return all(dtype.kind in "iuf" for dtype in frame.dtypes)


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
        raise TypeError(f"{procedure.name}() takes one positional argument; give the others by keyword, such as y=")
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
    given.add_role("y", Values([_stacked(samples, names)]))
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
        return Part(["y"], np.concatenate(arrays), levels)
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
    if "distances" not in procedure.keywords or width != values.length or not all(map(is_numeric, values.parts)):
        return
    square = as_matrix(values.parts, FIRST)
    if not square.diagonal().any() and np.allclose(square, square.T):
        raise ValueError(
            "a positional argument looks like a matrix of distances: add distances=True, "
            "or pass it by keyword if its columns are variables"
        )
