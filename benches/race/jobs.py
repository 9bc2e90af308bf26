"""What is raced, and against whom."""

import threading
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from data import Writer, counts, distances, genotypes, grid, normal
from scipy import special, stats

Peer = str | Callable[[Any], float]
"""An R expression on the data frame `d`, starting with its package; or a function of what the writer returned."""


class Job(NamedTuple):
    title: str
    write: Writer
    call: str
    peer_name: str
    peer: Peer
    key: str = "statistic"
    tolerance: float = 1e-6

    def answer(self, result: dict[str, Any]) -> float:
        """The value under `key` in the result or its details; "first" is the statistic of its first row."""
        return float(result["rows"][0]["statistic"] if self.key == "first" else (result["details"] | result)[self.key])


def mann_whitney(frame: Any) -> float:
    found: list[float] = []
    x, y = (frame.v1[frame.g == group] for group in (0, 1))
    # SciPy caches the null distribution for each thread.
    thread = threading.Thread(target=lambda: found.append(stats.mannwhitneyu(x, y, method="exact").pvalue))
    thread.start()
    thread.join()
    return found[0]


def single_step_max_t(frame: Any) -> float:
    scores, member = stats.zscore(frame.drop(columns="g").to_numpy()), frame.g.to_numpy(dtype=float)
    observed, random, hits = np.abs(member @ scores).max(), np.random.default_rng(2), 0
    for _ in range(20):
        shuffled = random.permuted(np.broadcast_to(member, (500, len(member))), axis=1)
        hits += np.count_nonzero(np.abs(shuffled @ scores).max(axis=1) >= observed)
    return (hits + 1) / 10_001


def distance_correlation(frame: Any) -> float:
    import dcor

    return float(dcor.distance_correlation(np.array(frame.v1), np.array(frame.v2), method="mergesort"))


def permanova(data: Any) -> float:
    from skbio.stats import distance

    return float(distance.permanova(data[0], data[2], permutations=9999)["test statistic"])


def mantel(data: Any) -> float:
    from skbio.stats import distance

    return float(distance.mantel(data[0], data[1], permutations=999)[0])


def local_moran(data: Any) -> float:
    from esda import Moran_Local

    n = len(data[0])
    # esda divides by n - 1 where spdep and permstat divide by n.
    return float(Moran_Local(*data, permutations=9999, keep_simulations=False).Is[0] * n / (n - 1))


def correlations(data: Any) -> float:
    """Less than MCC does: each feature's power sums, and one beta tail that ignores them."""
    features, trait = data[0] - data[0].mean(axis=1)[:, None], stats.zscore(data[1])
    squares, half = features**2, len(trait) / 2
    sums = [squares.sum(axis=1), *(np.einsum("fs,fs->f", squares, other) for other in (features, squares))]
    r = features @ trait / np.sqrt(sums[0] * len(trait))
    special.betainc(half, half, 0.5 - np.abs(r) / 2)
    return float(r[0])


GROUPS = "--y v1 --group g"
MILLION = "--method resample --resamples 1000000"
USUAL = "--method resample --resamples 9999"
TABLE = "data.matrix(d)[, -1]"

# fmt: off
JOBS = [
    Job("exact Mann-Whitney, 200 + 200", normal(400, shift=0.2), f"mann-whitney {GROUPS} --method exact",
        "SciPy", mann_whitney, "p_value"),
    Job("exact Mann-Whitney, 150 + 150 tied", normal(300, shift=0.3, digits=1), f"mann-whitney {GROUPS} --method exact",
        "coin", "coin::pvalue(wilcox_test(v1 ~ factor(g), d, distribution = exact()))", "p_value"),
    Job("exact Kruskal-Wallis, 7 + 6 + 6 tied", normal(19, groups=3, shift=0.6, digits=1),
        f"kruskal-wallis {GROUPS} --method exact",
        "kSamples", "kSamples::qn.test(v1 ~ factor(g), data = d, method = 'exact', Nsim = 1e8)$qn[3]", "p_value"),
    Job("Fisher's test, 2 x 6 of 900", counts(2, 6, 900, 0.3), "fisher-exact --table --method exact",
        "R", f"stats::fisher.test({TABLE}, workspace = 2e8)$p.value", "p_value", 1e-5),
    Job("Fisher's test, 4 x 4 of 100", counts(4, 4, 100, 0.5), "fisher-exact --table --method exact",
        "R", f"stats::fisher.test({TABLE}, workspace = 2e8)$p.value", "p_value", 1e-5),
    Job("two means, 100 + 100, a million resamples", normal(200), f"two-sample {GROUPS} {MILLION}",
        "coin", "coin::pvalue(oneway_test(v1 ~ factor(g), d, distribution = approximate(1e6)))", "p_value", 0.03),
    Job("chi-square, 5 x 5 of 1250, a million tables", counts(5, 5, 1250, 0), f"chi-square --table {MILLION}",
        "R", f"stats::chisq.test({TABLE}, simulate.p.value = TRUE, B = 1e6)$p.value", "p_value", 0.03),
    Job("maxT, 100 rows of 5000 variables, 9999 resamples", normal(100, 5000),
        f"npc --y v1:v5000 --group g --partial z --combine max --adjust maxt {USUAL}",
        "NumPy, single-step", single_step_max_t, "p_value", 0.3),
    Job("Kendall's tau, a million pairs", normal(10**6, 2, shift=0.5), "kendall-tau --x v1 --y v2 --method asymptotic",
        "pcaPP", "pcaPP::cor.fk(d$v1, d$v2)"),
    Job("distance correlation, a million pairs", normal(10**6, 2, shift=0.5), "dcor --x v1 --y v2 --method asymptotic",
        "dcor", distance_correlation),
    Job("distance correlation, 500 rows, 9999 resamples", normal(500, 10), f"dcor --x v1:v5 --y v6:v10 {USUAL}",
        "energy", "energy::dcor.test(d[, 1:5], d[, 6:10], R = 9999)$statistic"),
    Job("PERMANOVA, 1000 rows, 9999 resamples", distances(1000), f"permanova --y v1:v5 --group g {USUAL}",
        "scikit-bio", permanova),
    Job("Mantel, 1000 rows, 999 resamples", distances(1000),
        "mantel --x v1:v5 --y v6:v10 --method resample --resamples 999", "scikit-bio", mantel),
    Job("local Moran, 40,000 places, 9999 resamples", grid(200), f"moran --y v1 --neighbors grid.gal --local {USUAL}",
        "esda", local_moran, "first"),
    Job("MCC, 20,000 features of 1000 samples", genotypes(20_000, 1000), "mcc --data trait.csv --y y --method moments",
        "NumPy, less", correlations, "first"),
    Job("LAD, 100,000 rows of 10 predictors", normal(10**5, 11), "lad --y v1 --x v2:v11 --method none",
        "quantreg", "quantreg::rq.fit.fnb(cbind(1, data.matrix(d[2:11])), d$v1)$residuals |> abs() |> mean()", "delta"),
]
# fmt: on
