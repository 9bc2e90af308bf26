"""Time the Python package beside SciPy and illico, and print the table of docs/python.md.

It needs a release build of the package, and `pip install scipy pandas anndata illico`.
"""

import contextlib
import io
import timeit
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import anndata
import illico
import numpy as np
import pandas as pd
import permstat
from scipy import sparse, stats

CELLS = 50_000
GENES = 4_000
TYPES = 20

#: Its name, the peer's name, and the same work by the peer and by us.
Job = tuple[str, str, Callable[[], object], Callable[[], object]]


def noise_of_cells(rng: Any, *, is_scaled: bool) -> Any:
    """Sparse counts with no effect, perhaps on the log scale of each cell's depth, in types of very unequal size."""
    shares = rng.lognormal(-3.2, 1.2, GENES).clip(max=0.6)
    rows = [np.flatnonzero(rng.random(CELLS) < share) for share in shares]
    places = np.concatenate(rows)
    values = rng.geometric(0.6, len(places))
    if is_scaled:
        values = np.log1p(values / rng.lognormal(0, 0.4, CELLS)[places])
    starts = np.cumsum([0, *map(len, rows)])
    matrix = sparse.csc_matrix((values.astype(np.float32), places, starts), shape=(CELLS, GENES))
    weights = 0.75 ** np.arange(TYPES)
    types = rng.choice(TYPES, CELLS, p=weights / weights.sum()).astype(str)
    return anndata.AnnData(matrix, obs=pd.DataFrame({"type": types}, index=np.arange(CELLS).astype(str)))


def screen_by_illico(cells: Any, is_scaled: bool) -> object:
    with contextlib.redirect_stderr(io.StringIO()):
        return illico.asymptotic_wilcoxon(cells, is_scaled, "type", n_threads=2, use_continuity=False)


def screen(cells: Any, method: Any) -> object:
    return permstat.rank_screen(cells.X, group=cells.obs["type"], method=method, threads=2).rows


def small_tests(test: Callable[..., Any], pairs: Any) -> object:
    return [test(first, second).pvalue for first, second in pairs]


def median_gap(first: Any, second: Any, axis: int) -> Any:
    return np.median(first, axis=axis) - np.median(second, axis=axis)


def jobs(rng: Any) -> Iterator[Job]:
    for kind, is_scaled in (("scaled", True), ("raw", False)):
        cells = noise_of_cells(rng, is_scaled=is_scaled)
        for method in ("asymptotic", "auto"):
            name = f"`rank_screen` of {kind} counts, `{method}`"
            yield name, "illico", partial(screen_by_illico, cells, is_scaled), partial(screen, cells, method)
    pairs = rng.normal(size=(2_000, 2, 8))
    theirs, ours = (partial(small_tests, test, pairs) for test in (stats.mannwhitneyu, permstat.mann_whitney))
    yield "2,000 calls of `mann_whitney` on 8 + 8", "SciPy", theirs, ours
    arguments = (tuple(rng.normal(size=(2, 40))), median_gap)
    theirs, ours = (partial(module.permutation_test, *arguments, n_resamples=199_999) for module in (stats, permstat))
    yield "`permutation_test` of two medians, 40 + 40, 199,999 resamples", "SciPy", theirs, ours


def main() -> None:
    print("| job | peer | its seconds | ours | ratio |\n| --- | --- | ---: | ---: | ---: |")
    for name, peer, *sides in jobs(np.random.default_rng(1)):
        theirs, ours = (min(timeit.repeat(side, number=1, repeat=5)) for side in sides)
        print(f"| {name} | {peer} | {theirs:.2f} | {ours:.2f} | {theirs / ours:.1f} |", flush=True)


if __name__ == "__main__":
    main()
