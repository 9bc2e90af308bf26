"""Exceptions and warnings."""

import inspect
import warnings


class DataError(ValueError):
    """The data cannot be analysed. The message says why and where, counting rows from 1."""

    __module__ = "permstat"


class BeyondReach(ValueError):
    """The method would take more than ``max_work=`` or ``max_memory=``. The message names one that is within reach."""

    __module__ = "permstat"


class PermstatWarning(UserWarning):
    """A doubt about the data or the result."""

    __module__ = "permstat"


def warn(message: str) -> None:
    """Warn at the line that called into this package."""
    level = 1
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(message, PermstatWarning, stacklevel=level)
