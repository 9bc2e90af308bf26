"""Permutation, exact and rank-based statistics.

Each procedure is a function, which takes a data frame, a path, or arrays, and returns a `Result`.

>>> import permstat as ps
>>> ps.mann_whitney([5.1, 6.3, 4.8, 7.0, 5.9], [4.2, 4.8, 3.9, 5.0, 4.4]).p_fraction
Fraction(1, 42)
>>> ps.mann_whitney(ps.example("healing.csv"), y="days", group="arm").estimate
-3.0

`distribution` and `table` give null distributions without data, and `permutation_test` tests a statistic of your own.
"""

from ._distribution import Distribution
from ._errors import BeyondReach, DataError, PermstatWarning
from ._examples import example
from ._functions import FUNCTIONS as _FUNCTIONS
from ._functions import run
from ._native import VERSION as _VERSION
from ._own_statistic import permutation_test
from ._plot import Plot
from ._result import Result

globals().update(_FUNCTIONS)

__version__ = _VERSION
__all__ = [
    "BeyondReach",
    "DataError",
    "Distribution",
    "PermstatWarning",
    "Plot",
    "Result",
    "example",
    "permutation_test",
    "run",
    *_FUNCTIONS,
]
