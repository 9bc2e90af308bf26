"""Null distributions without data."""

import itertools
import math
from collections import Counter
from fractions import Fraction

import numpy as np
import permstat as ps
import pytest
from scipy import stats


def test_a_law_is_that_of_all_arrangements_with_scipy_s_methods():
    counts = Counter(sum(ranks) - 10 for ranks in itertools.combinations(range(1, 10), 4))
    values = sorted(counts)
    theirs = stats.rv_discrete(values=(values, [counts[value] / 126 for value in values]))
    law = ps.distribution("mann-whitney", sizes=[4, 5])
    assert (list(law.values), law.counts) == (values, [counts[value] for value in values])
    points = np.array([[-np.inf, -1, 0, 3], [3.5, 20, 21, np.inf]])
    for name in ("pmf", "cdf", "sf"):
        assert getattr(law, name)(points) == pytest.approx(getattr(theirs, name)(points), abs=1e-15)
    assert list(law.ppf([0.01, 0.3, 0.99, 1])) == list(theirs.ppf([0.01, 0.3, 0.99, 1]))
    assert list(law.ppf(law.cdf(values))) == values
    assert (law.mean(), law.var(), law.std()) == pytest.approx((theirs.mean(), theirs.var(), theirs.std()))
    assert np.isnan([law.cdf(np.nan), law.ppf(1.5)]).all() and isinstance(law.sf(3), float)
    assert (law.tail(18), law.critical_value(0.05), law.critical_value(0.05, tail="lower")) == (Fraction(4, 126), 18, 2)
    assert law.critical_value(0.001) is None


def test_counts_are_integers_of_any_size():
    law = ps.distribution("kendall", n=40)
    assert sum(law.counts) == math.factorial(40) == 1 / law.tail(1)


def test_a_limit_law_has_no_counts():
    law = ps.distribution("kruskal-wallis", sizes=[5, 5, 5], method="asymptotic")
    expected = stats.chi2(2)
    assert (law.sf(3), law.tail(3), law.ppf(0.9)) == pytest.approx((expected.sf(3), expected.sf(3), expected.ppf(0.9)))
    with pytest.raises(TypeError, match="continuous"):
        law.pmf(3)


def test_a_table_takes_ranges_and_lists():
    rows = ps.table("kendall", n=range(5, 31), alpha=[0.05, 0.01]).rows
    assert list(rows["n"]) == list(range(5, 31))
    assert rows["upper_0.05"][5] == ps.critical("kendall", n=10).critical_value == pytest.approx(21 / 45)
    assert list(ps.table("kendall", n=range(10, 31, 10)).rows["n"]) == [10, 20, 30]
    assert list(ps.table("mann-whitney", sizes=[range(3, 6), 7]).rows["n1"]) == [3, 4, 5]
    assert ps.tail("kruskal_wallis", sizes=range(2, 5), at=3).sizes == [2, 3, 4]
