"""Recognising the objects of other libraries, none of which is imported unless the caller has done so."""

import sys
from typing import Any


def is_from(value: object, module: str, *classes: str) -> bool:
    """Whether `value` is of one of the `classes` of a `module`."""
    found = sys.modules.get(module)
    return found is not None and any(isinstance(value, getattr(found, name, ())) for name in classes)


def is_sparse(value: object) -> bool:
    """Whether `value` is one of SciPy's sparse matrices or arrays."""
    return is_from(value, "scipy.sparse", "spmatrix", "sparray")


def index_of(value: Any) -> Any:
    """The index of a pandas series or frame, and None of anything else."""
    return value.index if is_from(value, "pandas", "Series", "DataFrame") else None
