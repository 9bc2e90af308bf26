"""A null distribution without data."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import as_array, as_floats
from ._call import Call
from ._running import interruptibly
from ._typing import Floats

#: That of the state which is pickled.
_VERSION = 1


class Distribution:
    """The null distribution of a statistic T for untied data, as `distribution` returns it.

    Its methods are those of a distribution in SciPy, and take numbers or arrays. A limit law has no `pmf`, `var`,
    `values` or `counts`.

    Examples
    --------
    >>> import permstat as ps
    >>> law = ps.distribution("kruskal-wallis", sizes=[5, 5, 5])
    >>> round(law.critical_value(0.05), 4), law.tail(5.78), sum(law.counts)
    (5.78, Fraction(3076, 63063), 756756)
    """

    __module__ = "permstat"
    __slots__ = ("_law", "_name", "_options")

    def __init__(self, name: str, options: list[tuple[str, str]], threads: int | None = None) -> None:
        """For the package alone: the distribution of this `name`, with the text of its flags."""
        self._name = name
        self._options = options
        # That tool knows every distribution that can be had whole.
        call = Call("critical", name, options, [])
        self._law = interruptibly(lambda watch: _native.run_distribution(call, threads, watch))

    @property
    def values(self) -> Floats:
        """The attainable values, ascending."""
        return self._law.values()

    @property
    def counts(self) -> list[int]:
        """How many arrangements give each of the `values`."""
        return self._law.counts()

    def pmf(self, x: ArrayLike) -> Any:
        """P(T = x)."""
        return _at(self._law.pmf, x, "x")

    def cdf(self, x: ArrayLike) -> Any:
        """P(T <= x)."""
        return _at(self._law.cdf, x, "x")

    def sf(self, x: ArrayLike) -> Any:
        """P(T > x), as in SciPy. A p-value also counts x itself, as `tail` does."""
        return _at(self._law.sf, x, "x")

    def ppf(self, q: ArrayLike) -> Any:
        """The smallest attainable t with P(T <= t) >= q."""
        return _at(self._law.ppf, q, "q")

    def mean(self) -> float:
        """The mean."""
        return self._law.mean()

    def var(self) -> float:
        """The variance."""
        return self._law.variance()

    def std(self) -> float:
        """The standard deviation."""
        return math.sqrt(self.var())

    def critical_value(self, alpha: float = 0.05, *, tail: Literal["upper", "lower"] = "upper") -> float | None:
        """The smallest attainable c with P(T >= c) <= alpha, or of the lower tail the largest with P(T <= c) <= alpha.

        It is None if no value is significant at that level.
        """
        if tail not in ("upper", "lower"):
            raise ValueError(f"tail= is 'upper' or 'lower', not {tail!r}")
        return self._law.critical_value(_number(alpha, "alpha"), tail == "upper")

    def tail(self, t: float) -> Fraction | float:
        """P(T >= t), as a fraction unless this is a limit law. A t that was rounded up misses its own probability."""
        value, terms = self._law.tail(_number(t, "t"))
        return value if terms is None else Fraction(*terms)

    def __repr__(self) -> str:
        return f"<permstat.Distribution: {self._law.title}>"

    def __getstate__(self) -> dict[str, Any]:
        return {"version": _VERSION, "name": self._name, "options": self._options}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] > _VERSION:
            raise ValueError("this distribution was pickled by a later release of permstat")
        Distribution.__init__(self, state["name"], state["options"])


def _floats(points: Any, argument: str) -> Floats:
    array = np.asarray(points) if np.isscalar(points) else as_array(points, argument)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{argument} must hold numbers, not {array.dtype}")
    return as_floats(array)


def _number(value: Any, argument: str) -> float:
    number = _floats(float(value) if isinstance(value, Fraction) else value, argument)
    if number.ndim or np.isnan(number):
        raise ValueError(f"{argument} must be one number")
    return float(number)


def _at(function: Callable[[Floats], Floats], points: Any, argument: str) -> Any:
    array = _floats(points, argument)
    return function(array.ravel()).reshape(array.shape)[()]
