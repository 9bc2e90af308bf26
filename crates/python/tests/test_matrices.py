"""Tables, distances, spatial weights and matrices of features."""

import types

import numpy as np
import pandas as pd
import permstat as ps
import polars as pl
import pytest
from scipy import sparse, spatial

SPECIES = ["sedge", "rush", "clover"]


@pytest.fixture
def sites(meadow):
    return meadow.set_axis([f"site {number}" for number in meadow.index])[[*SPECIES, "moisture", "grazing"]]


@pytest.fixture
def square(sites):
    return pd.DataFrame(spatial.distance_matrix(sites[SPECIES], sites[SPECIES]), sites.index, sites.index)


def test_a_table_has_its_labels_in_an_index_or_a_first_column(trial):
    counts = pd.crosstab(trial["arm"], trial["days"] > 6)
    expected = ps.fisher_exact(trial["arm"], trial["days"] > 6).p_value
    for table in (counts, counts.to_numpy(), counts.to_numpy().tolist()):
        assert ps.fisher_exact(table).p_value == expected
    flat = counts.rename(columns=str).reset_index()
    for table in (flat, pl.DataFrame(flat.to_dict("list")), pd.DataFrame(counts.to_numpy())):
        assert ps.fisher_exact(table, table=True).p_value == expected
    with pytest.warns(ps.PermstatWarning, match="sum of the others"):
        assert ps.fisher_exact(pd.crosstab(trial["arm"], trial["days"] > 6, margins=True)).p_value == expected


def test_doses_that_are_taken_for_counts_earn_a_warning():
    with pytest.warns(ps.PermstatWarning, match="'dose' was read as counts"):
        ps.chi_square(pd.DataFrame({"dose": [1, 2, 4], "yes": [1, 3, 5], "no": [4, 2, 1]}), table=True)


def test_distances_find_their_rows_by_label_or_else_by_position(sites, square):
    expected = ps.permanova(sites, y=SPECIES, group="grazing").statistic
    shuffled = sites.sample(frac=1, random_state=1)
    numbered = sites.set_axis(range(10, 10 + len(sites)))
    calls = [
        (square, {"data": shuffled, "group": "grazing"}),
        (square, {"data": shuffled.reset_index(), "group": "grazing"}),
        (square, {"data": pl.DataFrame(shuffled.reset_index().to_dict("list")), "group": "grazing"}),
        (square.reset_index(), {"group": shuffled["grazing"]}),
        (square.iloc[:, ::-1], {"group": list(sites["grazing"])}),
        (pd.DataFrame(square.to_numpy(), numbered.index, numbered.index), {"data": numbered[::-1], "group": "grazing"}),
        (square.to_numpy(), {"data": sites, "group": "grazing"}),
        (spatial.distance.pdist(sites[SPECIES]), {"group": sites["grazing"]}),
    ]
    for matrix, keywords in calls:
        assert ps.permanova(matrix, distances=True, **keywords).statistic == pytest.approx(expected, rel=1e-12)
    with pytest.raises(ValueError, match="index of group= differs"):
        ps.permanova(square, distances=True, group=numbered["grazing"])
    with pytest.raises(ValueError, match="data= has 5 rows"):
        ps.permanova(square.to_numpy(), distances=True, data=sites[:5], group="grazing")


def test_two_matrices_of_distances_are_matched(sites, square):
    expected = ps.mantel(sites, x="moisture", y=SPECIES, method="none").statistic
    moisture = sites["moisture"]
    gaps = abs(np.subtract.outer(moisture.to_numpy(), moisture.to_numpy()))
    turned = square.iloc[::-1, ::-1]
    results = [
        ps.mantel(gaps, square, distances=True, method="none"),
        ps.mantel(square, y_distances=gaps, distances=True, method="none"),
        ps.mantel(pd.DataFrame(gaps, sites.index, sites.index), turned, distances=True, method="none"),
        ps.mantel(sites, x="moisture", y_distances=turned, method="none"),
        ps.mantel(sites.reset_index(), x="moisture", y_distances=turned, method="none"),
        ps.mantel(sites, x="moisture", y_distances=square.to_numpy(), method="none"),
        ps.mantel(x=moisture, y_distances=turned, method="none"),
        ps.mantel(x=list(moisture), y_distances=square, method="none"),
    ]
    assert [result.statistic for result in results] == pytest.approx([expected] * len(results), rel=1e-12)
    with pytest.raises(ValueError, match="add distances=True"):
        ps.mantel(gaps, square)


def test_neighbors_may_be_a_matrix_or_have_ids(rng):
    points = pd.DataFrame(rng.random((15, 3)), columns=["east", "north", "y"]).rename(index="p{}".format)
    links = (spatial.distance_matrix(points.iloc[:, :2], points.iloc[:, :2]) <= 0.5) & ~np.eye(15, dtype=bool)
    weights = types.SimpleNamespace(sparse=sparse.csr_matrix(links), id_order=list(points.index))
    expected = ps.moran(points, y="y", coordinates=["east", "north"], within=0.5, method="asymptotic").statistic
    for neighbors in (links, sparse.coo_array(links), sparse.lil_matrix(links), weights):
        assert ps.moran(points["y"], neighbors=neighbors, method="asymptotic").statistic == expected
    turned = points[::-1]
    matched = ps.moran(turned, y="y", id=turned.index, neighbors=weights, method="asymptotic")
    assert matched.statistic == pytest.approx(expected, rel=1e-12)
    with pytest.raises(ValueError, match="in another order"):
        ps.moran(turned, y="y", neighbors=weights)
    with pytest.raises(ps.DataError, match="neighbors= has 15 locations"):
        ps.moran(points[1:], y="y", neighbors=links)
    halves = ps.moran(points.assign(side=[0] * 8 + [1] * 7), y="y", neighbors=1 - np.eye(15), by="side").rows
    assert list(halves["statistic"]) == pytest.approx([-1 / 7, -1 / 6])


@pytest.mark.parametrize(
    "form",
    [
        np.asarray,
        np.asfortranarray,
        np.ndarray.tolist,
        lambda counts: counts.astype(np.int8),
        lambda counts: counts.astype(np.float32).repeat(2, axis=1)[:, ::2],
        pd.DataFrame,
        pl.DataFrame,
        sparse.csr_matrix,
        sparse.csc_array,
        sparse.coo_array,
        sparse.dok_matrix,
        sparse.lil_array,
        sparse.bsr_array,
        lambda counts: sparse.csr_array(counts.astype(np.float32)),
    ],
)
def test_a_screen_has_samples_in_rows_in_any_format(form, rng):
    counts = rng.poisson(0.8, size=(16, 5))
    arms = [None, *["a"] * 7, *["b"] * 7, None]
    result = ps.rank_screen(form(counts), group=arms, features=list("vwxyz"))
    singly = [ps.mann_whitney(y=column, group=arms) for column in counts.T]
    assert list(result.rows["p_value"]) == pytest.approx([single.p_value for single in singly], rel=1e-12)
    assert list(result.rows["statistic"]) == [single.statistic for single in singly]
    assert (list(result.rows["label"]), result.dropped_rows) == (list("vwxyz"), 2)


def test_entries_of_a_sparse_matrix_in_one_place_are_added():
    repeated = sparse.csc_matrix(([1.0, 0.0, np.nan, 2.0, 2.5], [0, 4, 5, 3, 0], [0, 5]), shape=(6, 1))
    row = ps.rank_screen(repeated, group=list("aaabbb")).to_dict()["rows"][0]
    assert (row["mean"], row["other_mean"], row["n"], repeated.nnz) == (3.5 / 3, 1.0, 5, 5)


def test_a_screen_takes_its_groups_from_a_frame():
    expected = ps.rank_screen(ps.example("markers.csv"), data=ps.example("cells.csv"), group="type").to_dict()
    cells = pd.read_csv(ps.example("cells.csv"), index_col=0)
    genes = pd.read_csv(ps.example("markers.csv"), index_col=0)
    matrix = genes.T.loc[cells.index]
    results = [
        ps.rank_screen(genes, data=cells, group="type"),
        ps.rank_screen(matrix, data=cells, group="type"),
        ps.rank_screen(matrix.join(cells["type"]), group="type"),
        ps.rank_screen(matrix.to_numpy(), data=ps.example("cells.csv"), group="type", features=genes.index),
    ]
    for result in results:
        found = {row["label"]: row["p_value"] for row in result.to_dict()["rows"]}
        assert found == {row["label"]: row["p_value"] for row in expected["rows"]}
    chosen = ps.rank_screen(matrix, data=cells, group="type", where=f"type!={cells['type'].iloc[0]}")
    kept = cells["type"] != cells["type"].iloc[0]
    assert chosen.to_dict()["rows"] == ps.rank_screen(matrix[kept], group=cells["type"][kept]).to_dict()["rows"]
    with pytest.raises(ps.DataError, match="needs a row per sample"):
        ps.rank_screen(genes.to_numpy(), group=cells["type"])


def test_numbers_that_pandas_made_up_do_not_match_rows(meadow):
    mixed = meadow.sample(frac=1, random_state=1)
    square = pd.DataFrame(spatial.distance_matrix(mixed[SPECIES], mixed[SPECIES]))
    calls = [
        lambda: ps.permanova(square, distances=True, group=mixed["grazing"]),
        lambda: ps.permanova(square, distances=True, data=mixed, group="grazing"),
        lambda: ps.mantel(x=mixed["moisture"], y_distances=square),
        lambda: ps.mantel(mixed, x="moisture", y_distances=square),
    ]
    for call in calls:
        with pytest.raises(ValueError, match=r"the indexes of .* differ"):
            call()


def test_a_sample_that_data_lacks_is_named(sites, square):
    with pytest.raises(ps.DataError, match="data= has no row for 'site 0'"):
        ps.permanova(square, distances=True, data=sites[1:], group="grazing")


def test_a_screen_refuses_ids_in_another_order():
    matrix = pd.DataFrame({"id": range(6), "u": np.arange(6.0)})
    samples = pd.DataFrame({"id": range(6), "g": list("aaabbb")})
    assert list(ps.rank_screen(matrix, data=samples, group="g").rows["label"]) == ["u"]
    turned = samples[::-1].to_dict("list")
    for first in (matrix, matrix.set_index("id")):
        with pytest.raises(ValueError, match="in the same order"):
            ps.rank_screen(first, data=turned, group="g")
