"""`permutation_test` against SciPy's, and against exact tails."""

import math
import threading

import numpy as np
import permstat as ps
import pytest
from scipy import stats


def spread_of_means(*samples, axis):
    return sum(number * np.mean(sample, axis=axis) for number, sample in enumerate(samples, 1))


def products(*samples, axis):
    return np.sum(math.prod(samples) * np.arange(samples[0].shape[axis]), axis=axis)


def gap(x, y):
    return x.mean() - y.mean()


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
@pytest.mark.parametrize(
    ("permutation_type", "sizes", "statistic"),
    [
        ("independent", [5, 6], spread_of_means),
        ("independent", [2, 3, 3], spread_of_means),
        ("samples", [8], spread_of_means),
        ("samples", [7, 7], spread_of_means),
        ("samples", [4, 4, 4], spread_of_means),
        ("pairings", [6], products),
        ("pairings", [4, 4], products),
    ],
)
def test_an_exact_test_is_scipy_s(permutation_type, sizes, statistic, alternative, rng):
    data = [rng.integers(-3, 6, size) / 4 for size in sizes]
    options = {"permutation_type": permutation_type, "alternative": alternative}
    ours = ps.permutation_test(data, statistic, **options)
    theirs = stats.permutation_test(data, statistic, **options)
    assert (ours.method, ours.statistic, ours.pvalue) == ("exact", theirs.statistic, pytest.approx(theirs.pvalue))
    assert np.sort(ours.null_distribution) == pytest.approx(np.sort(theirs.null_distribution))
    sampled = ps.permutation_test(data, statistic, method="resample", **options)
    assert abs(sampled.pvalue - ours.pvalue) < 0.04


def test_sums_that_differ_by_rounding_are_tied():
    x, y = [0.1, 0.2, 0.7, 0.4], [0.3, 0.0, 0.5, 0.6]
    assert (
        ps.permutation_test((x, y), gap, alternative="less").p_fraction
        == ps.two_sample(x, y, alternative="less").p_fraction
    )


def test_a_wide_range_makes_no_false_ties_and_a_zero_loses_none():
    data = ([1, 2, 3, 4, 6], [5, 7, 8, 9, 10])
    assert ps.permutation_test(data, lambda x, y: np.exp(3.0 * x.sum()), alternative="less").pvalue == 2 / 252
    x, y = [100.1, 100.2, 100.9, 100.4], [100.3, 100.0, 100.7, 100.6]
    for alternative in ("less", "greater"):
        exact = ps.two_sample(x, y, alternative=alternative).p_fraction
        assert ps.permutation_test((x, y), gap, alternative=alternative).p_fraction == exact


def test_resamples_depend_on_the_seed_alone(rng):
    data = rng.normal(size=(2, 20))

    def drawn(statistic=gap, **options):
        return ps.permutation_test(data, statistic, n_resamples=500, **options).null_distribution.tolist()

    def vectorized(x, y, axis):
        return x.mean(axis) - y.mean(axis)

    assert drawn() == drawn(batch=7) == drawn(seed=1) == drawn(vectorized) != drawn(rng=2) == drawn(random_state=2)
    assert drawn(rng=np.random.default_rng(5)) == drawn(rng=np.random.default_rng(5))


def test_the_results_of_a_seed_never_change():
    def pinned(permutation_type, samples, **options):
        data = [np.arange(12) * step % 13 for step in (1, 3)][:samples]
        statistic = products if permutation_type == "pairings" else lambda x, *others, axis: products(x - 5, axis=axis)
        return ps.permutation_test(data, statistic, permutation_type=permutation_type, seed=7, **options).pvalue

    designs = [("independent", 2), ("samples", 1), ("samples", 2), ("pairings", 2)]
    assert [pinned(*design, n_resamples=999) for design in designs] == [0.036, 0.004, 0.334, 0.076]
    assert pinned("samples", 1, method="splitting", population=32) == pytest.approx(0.0017447291841584925, rel=1e-12)


def test_blocks_are_those_of_the_procedures(trial):
    treated, control = (part for _, part in trial[::2].groupby("arm", sort=False))
    expected = ps.two_sample(trial[::2], y="days", group="arm", block="clinic", two_sided="doubled").p_fraction
    for block in ((treated["clinic"], control["clinic"]), [*treated["clinic"], *control["clinic"]]):
        assert ps.permutation_test((treated["days"], control["days"]), gap, block=block).p_fraction == expected
    within = ps.permutation_test(([1, 2, 3, 4],), products, permutation_type="pairings", block=list("abab"))
    assert len(within.null_distribution) == 4


def test_splitting_reaches_a_far_tail():
    x, y = np.arange(20.0) + 17, np.arange(20.0)
    exact = ps.two_sample(x, y, method="exact", alternative="greater")
    split = ps.permutation_test((x, y), lambda x, y: x.sum(), method="splitting", alternative="greater")
    assert exact.log10_p < -9
    assert abs(split.log10_p - exact.log10_p) < 4 * split.log10_p_standard_error < 1.5


@pytest.mark.parametrize("method", ["exact", "resample", "splitting"])
def test_an_exception_comes_back_as_itself_from_the_caller_s_thread(method):
    failure = ZeroDivisionError("mine")
    threads = []

    def statistic(x, y):
        threads.append(threading.current_thread())
        if len(threads) == 40:
            raise failure
        return x.sum()

    with pytest.raises(ZeroDivisionError) as raised:
        ps.permutation_test(([1, 5, 2, 7, 9], [3, 4, 8, 6]), statistic, method=method)
    assert raised.value is failure
    assert threads == [threading.current_thread()] * 40


@pytest.mark.parametrize(
    ("options", "kind", "message"),
    [
        ({"statistic": lambda x, y: np.nan}, ps.DataError, "statistic returned NaN"),
        ({"statistic": lambda x, y: np.nan if x[0] == 2 else 1}, ps.DataError, "statistic returned NaN"),
        ({"statistic": lambda x, y: None}, ps.DataError, "statistic returned NaN"),
        ({"statistic": lambda x, y: x}, ValueError, "statistic must return one number"),
        ({"statistic": lambda x, y, axis: x.sum()}, ValueError, "statistic must return one number"),
        ({"statistic": lambda x, y: "much"}, TypeError, "statistic must return real numbers"),
        ({"statistic": 3}, TypeError, "statistic must be a function"),
        ({"data": [1, 2, 3]}, TypeError, "sample 1 of data must be an array"),
        ({"data": ([1, 2], [[3, 4]])}, ValueError, "sample 2 of data must have one dimension"),
        ({"data": ([1, 2], ["a", "b"])}, TypeError, "sample 2 of data must hold numbers"),
        ({"data": ([1, 2], [])}, ValueError, "data=: has an empty sample"),
        ({"data": ()}, ValueError, "data=: has no samples"),
        ({"data": ([1, 2], [3]), "permutation_type": "samples"}, ValueError, "of one length"),
        ({"data": np.ones((2, 40)), "n_resamples": np.inf}, ps.BeyondReach, 'method="resample"'),
        ({"permutation_type": "paired"}, ValueError, "^permutation_type: 'paired'"),
        ({"alternative": "both"}, ValueError, "^alternative="),
        ({"method": "asymptotic"}, ValueError, "^method="),
        ({"n_resamples": 0}, ValueError, "n_resamples="),
        ({"block": [1, 2]}, ValueError, "block=: has 2 labels"),
        ({"seed": 1, "rng": 2}, TypeError, "one argument"),
    ],
)
def test_a_wrong_argument_is_named(options, kind, message):
    with pytest.raises(kind, match=message):
        ps.permutation_test(**{"data": ([1, 2, 3], [4, 5, 6]), "statistic": gap, **options})
