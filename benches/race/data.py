"""The data of the jobs. A writer saves `data.csv`, at some multiple of its size, and returns what the peer takes."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

Writer = Callable[[Generator, int], Any]


def normal(n: int, columns: int = 1, groups: int = 2, shift: float = 0.0, digits: int = 8) -> Writer:
    """Columns v1, v2, ... and a group g, whose number times `shift` is added to each."""

    def write(random: Generator, scale: int) -> pd.DataFrame:
        group: Any = np.arange(n * scale) % groups
        values = random.standard_normal((n * scale, columns)) + shift * group[:, None]
        frame = pd.DataFrame(values.round(digits), columns=[f"v{j}" for j in range(1, columns + 1)])
        frame["g"] = group
        frame.to_csv("data.csv", index=False)
        return frame

    return write


def counts(rows: int, columns: int, total: int, association: float) -> Writer:
    """A two-way table whose cells' chances are disturbed by so much."""

    def write(random: Generator, scale: int) -> None:
        chances = np.exp(association * random.standard_normal(rows * columns))
        table = random.multinomial(total * scale, chances / chances.sum()).reshape(rows, columns)
        pd.DataFrame(table).add_prefix("c").to_csv("data.csv", index_label="row")

    return write


def distances(n: int) -> Writer:
    """As `normal` with ten columns and four groups; the peer gets the matrices of each five, and the groups."""

    def write(random: Generator, scale: int) -> tuple[Any, Any, Any]:
        from scipy.spatial.distance import pdist
        from skbio import DistanceMatrix

        frame = normal(n, 10, 4, 0.05)(random, scale)
        first, second = (DistanceMatrix(pdist(frame.iloc[:, start : start + 5])) for start in (0, 5))
        return first, second, frame.g.to_numpy()

    return write


def grid(side: int) -> Writer:
    """Values on a grid with queen's neighbours, which go to `grid.gal`."""

    def write(random: Generator, scale: int) -> tuple[Any, Any]:
        from libpysal.weights import lat2W

        weights = lat2W(side * scale, side, rook=False)
        lines = [str(weights.n)]
        for place in range(weights.n):
            lines += [f"{place} {weights.cardinalities[place]}", " ".join(map(str, weights.neighbors[place]))]
        Path("grid.gal").write_text("\n".join(lines) + "\n")
        return normal(weights.n)(random, 1).v1.to_numpy(), weights

    return write


def genotypes(features: int, samples: int) -> Writer:
    """A row per feature, with a skewed trait of the samples in `trait.csv`."""

    def write(random: Generator, scale: int) -> tuple[Any, Any]:
        matrix = random.binomial(2, 0.25, (features * scale, samples)).astype(np.int8)
        names, trait = [f"s{j}" for j in range(samples)], random.gamma(1.5, size=samples).round(5)
        pd.DataFrame(matrix, columns=names).to_csv("data.csv", index_label="feature")
        pd.DataFrame({"sample": names, "y": trait}).to_csv("trait.csv", index=False)
        return matrix.astype(float), trait

    return write
