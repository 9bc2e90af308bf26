"""Single values, as labels and as the cells of a column of objects."""

import datetime
import math
from collections.abc import Iterable
from decimal import Decimal
from numbers import Complex, Integral, Real
from typing import Any

import numpy as np

#: A double holds every integer up to this size.
LARGEST_WHOLE = 2**53

#: The classes of `pandas.NA`, `pandas.NaT` and `numpy.ma.masked`.
_MISSING = frozenset({"NAType", "NaTType", "MaskedConstant"})


def cell(value: Any) -> str | float | None:
    """A value as text or a number, or None if it is missing. Raises `TypeError` if it is neither."""
    if value is None or isinstance(value, str):
        return value
    if type(value).__name__ in _MISSING:
        return None
    if isinstance(value, bool | np.bool_):
        return str(value)
    if isinstance(value, np.timedelta64):
        return cell(value / np.timedelta64(1, "D"))
    if isinstance(value, np.datetime64):
        return cell(value.astype("M8[us]").item())
    if isinstance(value, Integral):
        # A longer one would lose digits, which matters in an id.
        return float(value) if abs(int(value)) <= LARGEST_WHOLE else str(value)
    if isinstance(value, Real | Decimal):
        # NumPy prints a short float with its own fewest digits.
        number = float(str(value)) if isinstance(value, np.float32 | np.float16) else float(value)
        return None if math.isnan(number) else number
    if isinstance(value, datetime.datetime) and value.tzinfo is not None:
        return cell(value.astimezone(datetime.UTC).replace(tzinfo=None))
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat().removesuffix("T00:00:00")
    if isinstance(value, datetime.timedelta):
        # Dates count in days too.
        return value / datetime.timedelta(days=1)
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    # What is left may be a label, such as a UUID or a period, if it can spell itself.
    spells_itself = any("__str__" in vars(kind) for kind in type(value).__mro__[:-1])
    if isinstance(value, Iterable | Complex) or not spells_itself:
        raise TypeError(f"a value of type {type(value).__name__} is neither a number nor a label")
    return str(value)


def label(value: object) -> str:
    """Any value as a label. A whole number has no decimal point, and a missing value is empty."""
    if isinstance(value, tuple):
        return " ".join(map(label, value)).strip()
    try:
        plain = cell(value)
    except TypeError:
        return str(value)
    return repr(plain).removesuffix(".0") if isinstance(plain, float) else plain or ""
