"""The permutation test of a statistic that the user has written."""

import inspect
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any, Literal

import numpy as np

from . import _native
from ._arguments import whole_number
from ._arrays import as_array
from ._cells import label
from ._columns import as_matrix, as_text, column, is_numeric
from ._errors import DataError
from ._frames import check_indexes, frame_of, joined_index
from ._libraries import index_of
from ._native import Watch
from ._progress import Progress
from ._result import Result
from ._typing import Array, Floats

#: The native module refuses a smaller one, but calls it by another name.
_LEAST_POPULATION = 16


@dataclass(frozen=True)
class _Settings:
    """What the native module reads."""

    name: str
    permutation_type: str
    sizes: list[int]
    blocks: list[int] | None
    method: str
    alternative: str
    #: Their number, or the population of splitting.
    resamples: int | None
    seed: int | None
    batch: int
    largest: float
    max_work: str | None
    max_memory: str | None


def permutation_test(
    data: Iterable[Any],
    statistic: Callable[..., Any],
    *,
    permutation_type: Literal["independent", "samples", "pairings"] = "independent",
    vectorized: bool | None = None,
    n_resamples: float = 9999,
    batch: int | None = None,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    axis: int = 0,
    block: Iterable[Any] | None = None,
    method: Literal["auto", "exact", "resample", "splitting"] = "auto",
    population: int | None = None,
    seed: int | None = None,
    rng: Any = None,
    random_state: Any = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
) -> Result:
    """The permutation test of your own statistic, with the arguments and the meanings that it has in SciPy.

    Parameters
    ----------
    data : tuple of array_like
        The samples, each of one dimension. NaN is passed on to the statistic.
    statistic : callable
        Takes the rearranged samples and returns a number, which must not be NaN. It is called on the caller's thread,
        and an exception that it raises comes back as itself.
    permutation_type : {"independent", "samples", "pairings"}
        Observations move between the samples; or within each pair, which for one sample flips their signs; or within
        each sample, which breaks the pairs.
    vectorized : bool, optional
        Whether the statistic takes a matrix for each sample, with a row per arrangement, and ``axis=-1``. That is much
        faster. Default: whether it has a parameter called ``axis``.
    n_resamples : int or inf
        The number of random arrangements. If there are no more distinct ones than this, the test is exact.
    batch : int, optional
        The most arrangements for one call of the statistic. No result depends on it.
    alternative : {"two-sided", "less", "greater"}
        A two-sided p-value is twice the smaller tail.
    axis : {0, -1}
        The one axis of the samples.
    block : array_like, optional
        Observations move only within their blocks. Independent samples need a label for each observation, end to end
        or as one array per sample, and pairings one for each pair.
    method : {"auto", "exact", "resample", "splitting"}
        ``"auto"`` chooses between the next two by `n_resamples`. Splitting reaches p-values such as 1e-30, with a
        `log10_p_standard_error`. It calls the statistic on one arrangement at a time, thousands of times for each power
        of ten, and the statistic must not depend on the order within an independent sample.
    population : int, optional
        That of splitting. The standard error falls as its root. Default: 128.
    seed : int, optional
        Default: 1, so that a call gives the same result each time.
    rng, random_state : int or numpy.random.Generator, optional
        SciPy's names for the seed. A generator is asked for one.
    max_work, max_memory : float or str, optional
        The limits of the exact method and of splitting. The defaults allow about 50 million arrangements.

    Returns
    -------
    Result
        With `statistic`, `pvalue` and `null_distribution`. The last is None for splitting, and beyond 2**24 values.

    Examples
    --------
    >>> import numpy as np
    >>> import permstat as ps
    >>> def median_gap(x, y, axis):
    ...     return np.median(x, axis=axis) - np.median(y, axis=axis)
    >>> ps.permutation_test(([5.1, 6.3, 4.8, 7.0, 5.9], [4.2, 4.7, 3.9, 5.0, 4.4]), median_gap).p_fraction
    Fraction(1, 21)
    """
    if not callable(statistic):
        raise TypeError(f"statistic must be a function, not {type(statistic).__name__}")
    if axis not in (0, -1):
        raise ValueError(f"axis= must be 0 or -1, as the samples have one dimension, not {axis!r}")
    if vectorized not in (None, True, False):
        raise TypeError(f"vectorized= takes True, False or None, not {vectorized!r}")
    kind = str(permutation_type).lower()
    samples, indexes = _samples(data)
    if kind != "independent":
        check_indexes(indexes)
    chosen, resamples = _method_and_resamples(str(method), n_resamples, population)
    settings = _Settings(
        name=str(getattr(statistic, "__name__", "")).replace("<lambda>", "") or "a statistic",
        permutation_type=kind,
        sizes=list(map(len, samples)),
        blocks=None if block is None else _blocks(block, indexes, kind),
        method=chosen,
        alternative=str(alternative).lower(),
        resamples=resamples,
        seed=_seed({"seed=": seed, "rng=": rng, "random_state=": random_state}),
        batch=2**31 if batch is None else whole_number(batch, "batch=", least=1),
        largest=max((_largest(sample) for sample in samples), default=0.0),
        max_work=None if max_work is None else label(max_work),
        max_memory=None if max_memory is None else label(max_memory),
    )
    rearranged = _rearranger(samples, kind)
    is_vectorized = _takes_axis(statistic) if vectorized is None else vectorized
    watch = Watch()

    def evaluate(indexes: Array) -> Floats:
        progress.draw()
        matrices = rearranged(indexes)
        if is_vectorized:
            return _checked(statistic(*matrices, axis=-1), len(matrices[0]))
        return _checked([statistic(*rows) for rows in zip(*matrices, strict=True)], len(matrices[0]))

    with Progress(watch) as progress:
        document, null_distribution = _native.permutation_test(settings, evaluate, watch)
    result = Result(document)
    result.null_distribution = null_distribution
    return result


def _samples(data: Any) -> tuple[list[Array], dict[str, Any]]:
    """Each sample in integers, booleans or doubles; and any index of each, by what messages call it."""
    if isinstance(data, str | Mapping) or not isinstance(data, Iterable) or frame_of(data, "data"):
        raise TypeError(f"data must be a tuple of samples, such as (x, y), not {type(data).__name__}")
    named = {f"sample {number} of data": sample for number, sample in enumerate(data, 1)}
    samples = []
    for name, sample in named.items():
        array = as_array(sample, name)
        if array.ndim != 1:
            raise ValueError(f"{name} must have one dimension, but has the shape {array.shape}")
        if array.dtype.kind in "biu" and not np.ma.is_masked(array):
            samples.append(np.asarray(array))
        elif is_numeric(part := column(name, array, name)):
            samples.append(np.asarray(part.values))
        else:
            raise TypeError(f"{name} must hold numbers")
    return samples, {name: index_of(sample) for name, sample in named.items()}


def _largest(sample: Array) -> float:
    sizes = np.abs(sample.astype(np.float64))
    return float(sizes.max(initial=0, where=np.isfinite(sizes)))


def _method_and_resamples(method: str, n_resamples: Any, population: Any) -> tuple[str, int | None]:
    if method == "splitting":
        return method, None if population is None else whole_number(population, "population=", least=_LEAST_POPULATION)
    if population is not None:
        raise ValueError('population= applies only to method="splitting"')
    if isinstance(n_resamples, float) and n_resamples == math.inf and method in ("auto", "exact"):
        return "exact", None
    return method, whole_number(n_resamples, "n_resamples=", least=1)


def _blocks(block: Any, indexes: dict[str, Any], permutation_type: str) -> list[int]:
    """A code for each label, whose rows must be those that the samples have `indexes` for."""
    is_nested = isinstance(block, list | tuple) and all(np.ndim(labels) == 1 for labels in block)
    parts = list(block) if is_nested else [block]
    if permutation_type == "independent":
        indexes = {"the samples end to end": joined_index(list(indexes.values()))}
    check_indexes({**indexes, "block=": joined_index([index_of(part) for part in parts])})
    labels = [text for part in parts for text in as_text(column("", part, "block="))]
    if not all(labels):
        raise DataError("block= has a missing value")
    codes: dict[str | None, int] = {}
    return [codes.setdefault(text, len(codes)) for text in labels]


def _seed(candidates: dict[str, Any]) -> int | None:
    given = [(argument, value) for argument, value in candidates.items() if value is not None]
    if len(given) > 1:
        raise TypeError(f"{given[0][0]} and {given[1][0]} are one argument; give one of them")
    if not given:
        return None
    argument, value = given[0]
    if isinstance(value, np.random.SeedSequence | np.random.BitGenerator):
        value = np.random.default_rng(value)
    if isinstance(value, np.random.Generator | np.random.RandomState):
        return int.from_bytes(value.bytes(6))
    return whole_number(value, argument, least=0)


def _takes_axis(statistic: Callable[..., Any]) -> bool:
    try:
        return "axis" in inspect.signature(statistic).parameters
    except ValueError:
        return False


def _rearranger(samples: list[Array], permutation_type: str) -> Callable[[Array], list[Array]]:
    """The function from rows of indexes, end to end, to a matrix for each sample.

    The indexes are into all samples end to end, after which come their negations.
    """
    spans = list(pairwise(accumulate(map(len, samples), initial=0)))
    if permutation_type == "pairings":
        # No observation leaves its sample, so each keeps its own type.
        pools = [np.tile(sample, len(samples)) for sample in samples]
    elif len(samples) == 1:
        # The lowest value of a short integer has no negation in its own type.
        signed = samples[0].astype(np.float64 if samples[0].dtype in (np.float64, np.uint64) else np.int64)
        pools = [np.concatenate([signed, -signed])]
    else:
        pools = [np.concatenate(samples)] * len(samples) if samples else []

    def rearranged(indexes: Array) -> list[Array]:
        rows = indexes.reshape(-1, spans[-1][1])
        return [pool.take(rows[:, start:end]) for pool, (start, end) in zip(pools, spans, strict=True)]

    return rearranged


def _checked(values: Any, count: int) -> Floats:
    """What the statistic returned for so many arrangements, which must be a number for each."""
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError("statistic must return one number for each arrangement") from None
    if array.dtype.kind == "O":
        array = as_matrix([column("the values", array.ravel(), "statistic")], "statistic").reshape(array.shape)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"statistic must return real numbers, not {array.dtype}")
    if array.size != count:
        raise ValueError(
            f"statistic must return one number for each of {count} arrangements, not the shape {array.shape}"
        )
    numbers = np.array(array, dtype=np.float64).ravel()
    if np.isnan(numbers).any() or np.ma.is_masked(values):
        raise DataError("statistic returned NaN for the data, or for an arrangement of them")
    return numbers
