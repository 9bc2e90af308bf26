"""What a result has, how it shows itself, and that it can be stored."""

import pickle
from fractions import Fraction
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import permstat as ps
import polars as pl
import pytest


@pytest.fixture
def repeated():
    """Three tests, of which the second fails."""
    outcomes = {"<b>up</b>": [1, 2, 3, 4, 5, 6], "few": [1, 2, 3, None, None, None], "$down$": [6, 5, 4, 1, 2, 3]}
    with pytest.warns(ps.PermstatWarning):
        return ps.mann_whitney(y=outcomes, group=list("aaabbb"))


def test_attributes_are_the_keys_of_the_json(trial):
    result = ps.mann_whitney(trial, y="days", group="arm")
    values = result.to_dict()
    assert result.p_fraction == Fraction(values.pop("p_fraction")) == Fraction(3571, 1352078)
    assert {key: getattr(result, key) for key in values} == values
    assert (result.pvalue, result.resamples, result.rows, result.warnings) == (result.p_value, None, None, [])
    assert "log10_p" in dir(result)
    with pytest.raises(AttributeError, match="p_val"):
        _ = result.p_val


def test_a_fraction_may_have_any_length():
    result = ps.mcnemar([[0, 15_000], [0, 0]], fraction=True, method="exact")
    assert result.p_fraction == Fraction(2, 2**15_000)


def test_rows_are_columns_for_any_data_frame(repeated):
    rows = repeated.rows
    assert (rows["p_value"].dtype, rows["label"].dtype) == (np.float64, object)
    assert np.isnan(rows["p_value"][1])
    assert pd.DataFrame(rows)["statistic"].tolist()[::2] == [0, 9]
    assert pd.DataFrame(rows)["error"].isna().tolist() == [True, False, True]
    table = pl.DataFrame(rows)
    assert (table["label"].dtype, table["error"].dtype, table["error"].null_count()) == (pl.String, pl.String, 2)
    assert [row["n"] for row in repeated.to_dict()["rows"]][::2] == [6, 6]


def test_many_rows_are_joined_whatever_each_part_holds(rng):
    values = rng.random(25_000)
    values[:12_000] = np.nan
    with pytest.warns(ps.PermstatWarning):
        rows = ps.rank_screen(np.vstack([values, -values, values / 2]), group=list("abb")).rows
    assert list(rows["label"]) == [str(number) for number in range(1, 25_001)]
    assert rows["method"].tolist() == [None] * 12_000 + ["exact"] * 13_000
    assert rows["mean"] == pytest.approx(values, nan_ok=True)


def test_the_report_is_text_or_html(trial, repeated):
    result = ps.mann_whitney(trial, y="days", group="arm", where="clinic=east")
    assert str(result).startswith("Mann-Whitney test of days by arm\n\nW = ")
    assert "\nNote: where= kept" in str(result)
    assert repr(result).startswith("Result(procedure='mann-whitney', statistic=")
    cells = [
        "".join(cell.itertext())
        for cell in ElementTree.fromstring(repeated._repr_html_().replace("<br>", "")).iter("td")
    ]
    assert {"<b>up</b>", "$down$"} <= set(cells)


def test_a_notebook_gets_the_first_rows_only(rng):
    html = ps.rank_screen(rng.normal(size=(8, 500)), group=[0, 1] * 4)._repr_html_()
    assert (html.count("<tr>"), "The first 30 of 500 rows" in html) == (31, True)


def test_a_plot_is_that_of_the_command(command, tmp_path):
    command(f"mann-whitney healing.csv --y days --group arm --plot {tmp_path / 'theirs.svg'}")
    plot = ps.mann_whitney(ps.example("healing.csv"), y="days", group="arm").plot()
    plot.save(tmp_path / "ours.svg")
    assert (tmp_path / "ours.svg").read_bytes() == (tmp_path / "theirs.svg").read_bytes() == plot._repr_svg_().encode()
    with pytest.raises(ValueError, match=r"must end in \.svg"):
        plot.save(tmp_path / "ours.png")


def test_a_plot_is_never_of_other_data(rng):
    x, y = rng.normal(size=(2, 9))
    result = ps.pearson(x, y)
    y[0] += 1
    for changed in (result, pickle.loads(pickle.dumps(result))):
        with pytest.raises(ValueError, match="have been changed"):
            changed.plot()
    with pytest.raises(ValueError, match="nothing to draw"):
        ps.critical("kendall", n=9).plot()


def test_a_result_survives_pickling(trial, repeated):
    own = ps.permutation_test(([1, 2, 3], [4, 6, 5]), lambda x, y: x.sum())
    for result in (ps.mann_whitney(trial, y="days", group="arm"), repeated, own):
        again = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(result))))
        assert (again.to_dict(), str(again), again.notes) == (result.to_dict(), str(result), result.notes)
        assert (again._repr_html_(), again.plot()) == (result._repr_html_(), result.plot())
        assert np.array_equal(again.null_distribution, result.null_distribution)


def test_large_data_stay_out_of_a_pickle(rng):
    stored = pickle.dumps(ps.pearson(*rng.normal(size=(2, 20_000)), method="asymptotic"))
    assert len(stored) < 5_000
    with pytest.raises(ValueError, match="before pickling"):
        pickle.loads(stored).plot()


def test_what_a_release_pickled_still_opens(root):
    single, screen, own, law, plot, error = pickle.loads((root / "fixtures/stored/python.pickle").read_bytes())
    assert (single.p_fraction, single.details["mean"], single.dropped_rows) == (Fraction(3571, 1352078), 66, 0)
    assert "W = 19" in str(single) and "W = 19" in single._repr_html_() and "observed" in single.plot()
    assert screen.rows["statistic"].tolist() == [row["statistic"] for row in screen.to_dict()["rows"]] == [0, 6]
    assert (own.pvalue, own.null_distribution.sum()) == (0.1, 210)
    assert law.tail(5.78) == Fraction(3076, 63063)
    assert plot.startswith("<svg") and isinstance(plot, ps.Plot)
    assert isinstance(error, ps.DataError)
