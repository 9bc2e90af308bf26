"""A short way for small vectors of doubles, as simulations have them. The long way takes longer than their test."""

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np

from ._arguments import Arguments, Procedure
from ._arrays import as_floats
from ._call import DATA, Call
from ._columns import Part
from ._positional import group_column, sample_names
from ._running import FEW_CELLS

_DOUBLE = np.dtype(np.float64)


def call_of_small_samples(procedure: Procedure, arrays: Sequence[Any], given: Arguments) -> Call | None:
    """What `prepare` gives, if the `arrays` are such vectors and no keyword gives further data."""
    if len(arrays) < 2 or given.roles or given.sources or (given.options and given.has_matrix()):
        return None
    for array in arrays:
        if type(array) is not np.ndarray or array.dtype is not _DOUBLE or array.ndim != 1:
            return None
    sizes = tuple(map(len, arrays))
    if 0 in sizes or 2 * sum(sizes) > FEW_CELLS:
        return None
    if procedure.samples == "groups":
        parts = [Part(["y"], np.concatenate(arrays)), _group_column(sizes)]
        roles = [("y", "y"), ("group", "group")]
    elif procedure.samples == "pair" and sizes == (sizes[0], sizes[0]) and "distances" not in procedure.keywords:
        parts = [Part(["x"], as_floats(arrays[0])), Part(["y"], as_floats(arrays[1]))]
        roles = [("x", "x"), ("y", "y")]
    else:
        return None
    return Call(procedure.command, (DATA, parts), given.options + roles, [])


def _new_group_column(sizes: tuple[int, ...]) -> Part:
    return group_column(list(sizes), sample_names(len(sizes)))


_group_column = functools.lru_cache(maxsize=64)(_new_group_column)
