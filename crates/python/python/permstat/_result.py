"""The result of any procedure."""

import copy
import math
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from . import _native
from ._call import Call
from ._errors import warn
from ._native import Document
from ._plot import Plot
from ._running import interruptibly
from ._typing import Array, Floats

#: That of the state which is pickled.
_VERSION = 1

#: A pickle holds the data for a later plot if they are at most so many values.
_MOST_PICKLED_CELLS = 10_000

#: What a document is asked for only when it is needed, each by its method.
_PARTS = ("columns", "notes", "text", "html", "svg")


class Result:
    """What a procedure found. It prints as a report, and a notebook displays it.

    Its attributes are the keys of the command's JSON. Each is None where it does not apply, and so is a number that is
    undefined or infinite.

    Attributes
    ----------
    procedure, method, alternative, two_sided : str
        What was run, how its p-value was obtained, and by which two-sided rule.
    n : int
        The number of observations.
    statistic : float
        The value that gives the procedure its name.
    p_value, log10_p : float
        Below 2.2e-308 `p_value` stays at that number, and `log10_p` has the true one.
    p_is_upper_bound : bool
        True if the p-value is only known to be below `p_value`.
    resamples, seed : int
        Where the p-value was sampled.
    p_standard_error, log10_p_standard_error : float
        That of a sampled p-value, and of the logarithm of one by splitting.
    estimate, conf_low, conf_high, confidence : float
        Where the procedure estimates something.
    details : dict
        The procedure's other values.
    adjust : str
        The adjustment behind ``rows["p_adjusted"]``.
    dropped_rows, kept_rows, excluded_rows : int
        How many rows had a missing value, how many met ``where=``, and how many did not.
    timing : dict
        With ``timing=True``, the seconds spent reading and computing.
    null_distribution : ndarray
        Of `permutation_test`: the statistic of each arrangement or resample. It is not in the JSON.
    """

    __module__ = "permstat"
    __slots__ = ("_call", "_document", "_parts", "_threads", "_values", "null_distribution")

    # `| Any` says that a value may be None, without making every use of it check that first.
    procedure: str
    method: str | Any
    alternative: str | None
    two_sided: str | None
    n: int | Any
    statistic: float | Any
    p_value: float | Any
    log10_p: float | Any
    p_is_upper_bound: bool | None
    resamples: int | None
    seed: int | None
    p_standard_error: float | None
    log10_p_standard_error: float | None
    estimate: float | Any
    conf_low: float | Any
    conf_high: float | Any
    confidence: float | None
    details: dict[str, Any] | Any
    adjust: str | None
    dropped_rows: int | None
    kept_rows: int | None
    excluded_rows: int | None
    timing: dict[str, float] | None
    null_distribution: Floats | Any

    def __init__(self, document: Document, call: Call | None = None, threads: int | None = None) -> None:
        """For the package alone: the `document` that came of a `call`, which `plot` may have to repeat."""
        self._document: Document | None = document
        self._call: tuple[Any, ...] | None = call
        self._threads = threads
        self._values = document.values()
        self._parts: dict[str, Any] = {}
        self.null_distribution = None
        if "warnings" in self._values:
            for warning in document.warnings():
                warn(warning)

    def __getattr__(self, name: str) -> Any:
        # The results of tools have further keys of their own.
        if name in _KEYS or (not name.startswith("_") and name in self._values):
            return self._values.get(name)
        raise AttributeError(f"a result has no attribute {name!r}", name=name, obj=self)

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *_KEYS, *self._values})

    @property
    def pvalue(self) -> float | Any:
        """The p-value, under SciPy's name."""
        return self._values.get("p_value")

    @property
    def p_fraction(self) -> Fraction | None:
        """An exact p-value in lowest terms, if its arrangements fit 128 bits or ``fraction=True`` was given."""
        text = self._values.get("p_fraction")
        # `int` itself refuses text of more than 4,300 digits.
        return None if text is None else Fraction(*(int(Decimal(term)) for term in text.split("/")))

    @property
    def rows(self) -> dict[str, Array] | Any:
        """A result for each pair, term, feature, location or repeated test, as read-only columns; or None.

        ``pandas.DataFrame(result.rows)`` and ``polars.DataFrame(result.rows)`` make a table of it. A number that is
        absent is NaN, and text that is absent is masked.
        """
        columns, gapped = self._part("columns")
        return {key: _for_frames(array, has_gaps=key in gapped) for key, array in columns.items()} or None

    @property
    def warnings(self) -> list[str]:
        """The doubts about the data and the result, as the JSON has them."""
        return list(self._values.get("warnings", ()))

    @property
    def notes(self) -> list[str]:
        """How the data were read, and which rows were left out."""
        return list(self._part("notes"))

    def to_dict(self) -> dict[str, Any]:
        """Exactly what the command prints as JSON."""
        values = copy.deepcopy(self._values)
        columns, gapped = self._part("columns")
        lists = [_as_in_json(array, is_whole=key in gapped) for key, array in columns.items()]
        if lists:
            values["rows"] = [dict(zip(columns, row, strict=True)) for row in zip(*lists, strict=True)]
        return values

    def plot(self) -> Plot:
        """A picture: the null distribution of one test, the p-values or intervals of rows, or the points of a fit.

        A null distribution is drawn by running the call again, so its data must not have been changed.
        """
        if self._part("svg") is None:
            self._parts["svg"] = self._drawn_anew()
        return Plot(self._parts["svg"])

    def __str__(self) -> str:
        return str(self._part("text"))

    def __repr__(self) -> str:
        keys = (
            "procedure",
            "statistic",
            "p_value",
            "p_is_upper_bound",
            "estimate",
            "critical_value",
            "power",
            "method",
        )
        shown = [f"{key}={self._values[key]!r}" for key in keys if self._values.get(key) is not None]
        return f"Result({', '.join(shown)})"

    def _repr_html_(self) -> str:
        return str(self._part("html"))

    def __getstate__(self) -> dict[str, Any]:
        parts = {name: self._part(name) for name in _PARTS}
        is_needed = parts["svg"] is None and self._call is not None
        if isinstance(self._call, Call):
            is_needed = is_needed and self._call.features is None and self._call.cells() <= _MOST_PICKLED_CELLS
        return {
            "version": _VERSION,
            "values": self._values,
            "parts": parts,
            "call": _plain(self._call) if is_needed else None,
            "null_distribution": self.null_distribution,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] > _VERSION:
            raise ValueError("this result was pickled by a later release of permstat")
        self._document = None
        self._threads = None
        self._values = state["values"]
        self._parts = state["parts"]
        self._call = state["call"]
        self.null_distribution = state["null_distribution"]

    def _part(self, name: str) -> Any:
        if name not in self._parts:
            self._parts[name] = getattr(self._document, name)()
        return self._parts[name]

    def _drawn_anew(self) -> str:
        call = self._call
        if call is None and self._document is None:
            raise ValueError("the data were too large to be pickled with this result; call plot() before pickling it")
        svg = None
        if call is not None:
            document, _ = interruptibly(lambda watch: _native.run(call, self._threads, watch, True))
            again = document.values()
            # A later release may get the p-value of a pickled call in another way, and round its statistic otherwise.
            keys = ("n", "statistic", "p_value") if self._document else ("n", "statistic")
            if not all(math.isclose(again.get(key) or 0, self._values.get(key) or 0, rel_tol=1e-9) for key in keys):
                raise ValueError("the data have been changed since this result was computed")
            svg = document.svg()
        if svg is None:
            raise ValueError("there is nothing to draw: this result has no permutation distribution, rows or fit")
        return svg


_KEYS = frozenset(Result.__annotations__)


def _for_frames(array: Array, *, has_gaps: bool) -> Array:
    if has_gaps and array.dtype == object:
        # Polars would not take a column that begins with None for text.
        is_absent = np.array([text is None for text in array])
        return np.ma.array(np.where(is_absent, "", array), mask=is_absent)
    array.flags.writeable = False
    return array


def _as_in_json(array: Array, *, is_whole: bool) -> list[Any]:
    values: list[Any] = array.tolist()
    if array.dtype.kind == "f":
        return [(int(value) if is_whole else value) if math.isfinite(value) else None for value in values]
    return [copy.deepcopy(value) if isinstance(value, list | dict) else value for value in values]


def _plain(value: Any) -> Any:
    """The `value` with ordinary tuples for named ones, so that a pickle names no private class."""
    if isinstance(value, list | tuple):
        return (list if isinstance(value, list) else tuple)(map(_plain, value))
    return value
