"""Values of every type and layout."""

import datetime
import tracemalloc
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import permstat as ps
import polars as pl
import pyarrow as pa
import pytest

VALUES = [3, 9, None, 4, 12, 7, 1, 2, 5, 0]
ARMS = list("aaaaabbbbb")


def found(result):
    return result.statistic, result.p_value, result.estimate, result.n, result.dropped_rows


@pytest.mark.parametrize(
    "values",
    [
        VALUES,
        tuple(VALUES),
        iter(VALUES),
        np.array(VALUES, dtype=float),
        np.array(VALUES, dtype=">f8"),
        np.array(VALUES, dtype=np.float16),
        np.array(VALUES, dtype=np.longdouble),
        np.array(VALUES[::-1], dtype=np.float32)[::-1],
        np.array(VALUES, dtype=float).repeat(3)[::3],
        np.frombuffer(b"\0" + np.array(VALUES, dtype=float).tobytes(), offset=1),
        np.array(VALUES, dtype=object),
        np.ma.masked_equal(np.array([99 if value is None else value for value in VALUES], dtype=np.uint8), 99),
        [pd.NA if value is None else Decimal(value) for value in VALUES],
        [np.nan if value is None else str(value) for value in VALUES],
        [pd.NaT if value is None else datetime.timedelta(days=value) for value in VALUES],
        pd.to_timedelta(VALUES, unit="D"),
        pd.to_datetime(VALUES, unit="D"),
        pd.Series(pd.to_datetime(VALUES, unit="D", utc=True)),
        *(pd.Series(VALUES, dtype=kind) for kind in ("Int8", "Float32", "int64[pyarrow]", "category", "Sparse[float]")),
        pd.array(VALUES),
        *(pl.Series(VALUES).cast(kind) for kind in (pl.Int16, pl.Int128, pl.Float32, pl.Decimal(5, 1), pl.Date)),
        pa.array(VALUES),
        pa.chunked_array([VALUES[:4], VALUES[4:]], pa.float32()),
    ],
    ids=lambda values: type(values).__name__,
)
def test_numbers_of_any_type_and_any_way_to_say_missing(values):
    assert found(ps.mann_whitney(y=values, group=ARMS)) == (16, 4 / 21, 3.5, 9, 1)


@pytest.mark.parametrize("single", [np.float32, np.float16])
def test_a_short_float_is_its_own_shortest_decimal(single):
    first, second = [0.1, 0.2, 0.7, 0.4], [0.3, 0.0, 0.5, 0.1]
    expected = found(ps.two_sample(first, second))
    assert found(ps.two_sample(np.array(first, dtype=single), np.array(second))) == expected
    assert found(ps.two_sample([*map(single, first), None], second))[:3] == expected[:3]


@pytest.mark.parametrize(
    "arms",
    [
        pd.Categorical(ARMS, categories=["b", "unused", "a"]),
        pd.Series(ARMS, dtype=pd.CategoricalDtype(["b", "a"], ordered=True)),
        pl.Series(ARMS, dtype=pl.Enum(["unused", "b", "a"])),
        pa.DictionaryArray.from_arrays([1] * 5 + [0] * 5, ["b", "a"]),
        pa.chunked_array(
            [pa.DictionaryArray.from_arrays([1] * 5, ["b", "a"]), pa.DictionaryArray.from_arrays([0] * 5, ["b"])]
        ),
        pd.arrays.ArrowExtensionArray(pa.DictionaryArray.from_arrays([1] * 5 + [0] * 5, ["b", "a"])),
        [2] * 5 + [1] * 5,
        np.array([2**60 + 1] * 5 + [2**60] * 5),
    ],
    ids=lambda arms: type(arms).__name__,
)
def test_categories_give_the_groups_their_order(arms):
    result = ps.mann_whitney(y=VALUES, group=arms, order=None if not isinstance(arms, np.ndarray) else np.unique(arms))
    assert result.estimate == -3.5


def test_ordered_text_is_ranked():
    grade = pd.CategoricalDtype(["low", "middle", "high"])
    first, second = pd.Series(["high", "high", "middle"], dtype=grade), pd.Series(["low", "low", "low"], dtype=grade)
    assert ps.mann_whitney(first, second).p_fraction == Fraction(1, 10)
    assert ps.mann_whitney(list(first), list(second), order=grade.categories).statistic == 9


def test_truths_are_labels_or_numbers():
    passed = np.array([[1, 1, 0], [1, 0, 0], [1, 1, 1], [1, 0, 0], [0, 1, 0]])
    expected = ps.cochran_q(passed).p_value
    assert ps.cochran_q(passed.astype(bool)).p_value == ps.cochran_q(*passed.T.astype(bool)).p_value == expected


@pytest.mark.parametrize("order", ["C", "F"])
def test_a_matrix_gives_a_row_for_each_column(order, rng):
    outcomes = np.array(rng.normal(size=(10, 3)), order=order)
    outcomes[2, 1] = np.nan
    singly = [ps.mann_whitney(y=column, group=ARMS).p_value for column in outcomes.T]
    rows = ps.mann_whitney(y=outcomes, group=ARMS).rows
    assert (list(rows["label"]), list(rows["p_value"]), list(rows["n"])) == (["y1", "y2", "y3"], singly, [10, 9, 10])
    halves = ps.mann_whitney(y=outcomes, group=ARMS, by=[0, 1] * 5).rows
    assert halves["p_value"][-1] == ps.mann_whitney(y=outcomes[1::2, 2], group=ARMS[1::2]).p_value


@pytest.mark.parametrize("shape", [(100_000,), (50_000, 2)])
def test_doubles_are_not_copied(shape, rng):
    y = rng.normal(size=shape)
    x = rng.normal(size=len(y))
    tracemalloc.start()
    ps.pearson(x=x, y=y, method="none")
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < x.nbytes / 4


def test_columns_that_are_not_in_use_may_hold_anything(trial):
    untidy = trial.assign(notes=[[object()]] * len(trial))[["notes", "days", "arm"]]
    assert found(ps.mann_whitney(untidy, y="days", group="arm")) == found(ps.mann_whitney(trial, y="days", group="arm"))


def test_any_stream_of_arrow_is_a_frame(trial):
    class Stream:
        def __arrow_c_stream__(self, requested_schema=None):
            return pa.table(trial).__arrow_c_stream__(requested_schema)

    for frame in (Stream(), trial.to_records(), trial.to_dict("list"), pa.record_batch(trial)):
        assert ps.mann_whitney(frame, y="days", group="arm").statistic == 19


def test_a_stream_is_read_once(trial):
    assert ps.mann_whitney(pa.table(trial).to_reader(), y="days", group="arm").statistic == 19


@pytest.mark.parametrize("kind", [bool, object, "boolean"])
def test_truths_are_in_the_order_of_0_and_1(kind):
    first, second = np.array([[1, 1, 1, 0, 0, 0, 1, 0], [0, 1, 1, 0, 0, 1, 1, 0]])
    truths = [pd.Series(codes == 1, dtype=kind) for codes in (first, second)]
    for function in (ps.odds_ratio, ps.kraemer_kappa, ps.spearman):
        assert function(*truths).statistic == function(first, second).statistic
    assert (
        ps.point_biserial(y=range(8), group=truths[0]).statistic == ps.point_biserial(y=range(8), group=first).statistic
    )


def test_an_order_that_nobody_chose_earns_a_warning_where_it_matters():
    grades = pd.Series(["low"] * 3 + ["mid"] * 2 + ["high"] * 3, dtype="category")
    for call in (lambda: ps.spearman(range(8), grades), lambda: ps.jonckheere(y=range(8), group=grades)):
        with pytest.warns(ps.PermstatWarning, match="merely alphabetical"):
            call()
    assert not ps.kruskal_wallis(y=range(8), group=grades).warnings
    assert not ps.jonckheere(y=range(8), group=grades.cat.as_ordered()).warnings


def test_times_keep_their_nanoseconds_and_dates_their_spelling():
    assert ps.mann_whitney(*(pd.to_timedelta(times, "ns") for times in ([1, 2, 14], [5, 6, 18]))).statistic == 2
    days = pd.to_datetime(["2020-01-02"] * 3 + ["2020-01-01"] * 3)
    assert ps.mann_whitney(y=range(6), group=days, order=["2020-01-01", datetime.date(2020, 1, 2)]).statistic == 9
