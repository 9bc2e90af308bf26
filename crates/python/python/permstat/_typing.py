"""The types of arguments."""

from collections.abc import Iterable
from os import PathLike
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray


class Shaped(Protocol):
    """An array, a data frame or a sparse matrix."""

    @property
    def shape(self) -> Any: ...


class ArrowStream(Protocol):
    """A table with Arrow's PyCapsule interface."""

    def __arrow_c_stream__(self, requested_schema: Any = None) -> object: ...


class SpatialWeights(Protocol):
    """A `W` or a `Graph` of libpysal."""

    @property
    def sparse(self) -> Any: ...


#: The name of a column, a list of names, or the values themselves.
Role: TypeAlias = str | int | Iterable[Any] | Shaped | ArrowStream
#: What stands for a file.
Data: TypeAlias = str | PathLike[str] | Iterable[Any] | Shaped | ArrowStream | SpatialWeights
#: The natural value of an option, or the text that the command takes.
Setting: TypeAlias = str | float | Iterable[Any]

Array: TypeAlias = NDArray[Any]
Floats: TypeAlias = NDArray[np.float64]
