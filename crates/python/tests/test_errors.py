"""Wrong calls and bad data get exceptions that name the argument."""

import inspect
import pickle

import numpy as np
import pandas as pd
import permstat as ps
import polars as pl
import pytest
from scipy import sparse

Y = [1.0, 4.0, 2.0, 8.0, 5.0, 7.0]
GROUP = list("aaabbb")
FRAME = pd.DataFrame({"y": Y, "g": GROUP})

ODD = [
    [],
    [[]],
    [[1, 2], [3]],
    np.ones((2, 2, 2)),
    np.ones((6, 0)),
    np.array(3.0),
    [object()] * 6,
    [None] * 6,
    [1j] * 6,
    [np.inf, -np.inf, 1e308, -1e308, 5e-324, 0],
    [10**400] * 6,
    ["a", 1, None, b"\xff", 2.5, "\udc80"],
    np.zeros((6, 6)),
    -np.ones((3, 3)),
    sparse.eye(6).tocsr(),
    pd.DataFrame(),
    pd.DataFrame({"a": []}),
    pd.DataFrame([[1, 2]] * 6, columns=["a", "a"]),
    pl.DataFrame({"a": [[1]] * 6}),
    {"a": 1},
    {1, 2},
    "\0",
    2.5,
    len,
]


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda: ps.mann_whitney(), TypeError, "needs data"),
        (lambda: ps.mann_whitney(FRAME, y="y"), TypeError, "^group= is required"),
        (lambda: ps.mann_whitney(FRAME, y="y", groups="g"), TypeError, "'groups'; did you mean 'group'"),
        (lambda: ps.mann_whitney(FRAME, y="z", group="g"), ValueError, "^y=: the data has no column 'z'"),
        (lambda: ps.mann_whitney(y="y", group=GROUP), TypeError, "y='y' names a column, but no data frame"),
        (lambda: ps.mann_whitney(Y, Y, y=Y), TypeError, "y= is given twice"),
        (lambda: ps.mann_whitney(Y, Y, method="fast"), ValueError, "^method=: 'fast' is not one of"),
        (lambda: ps.mann_whitney(Y, Y, method="exact", seed=2), ValueError, 'apply to method="exact"'),
        (lambda: ps.mann_whitney(Y, Y, continuity="no"), TypeError, "continuity= takes True or False"),
        (lambda: ps.mann_whitney(Y, Y, order={"a", "b"}), TypeError, "order= takes a list"),
        (lambda: ps.mann_whitney(Y, Y, threads=0), ValueError, "threads= must be"),
        (lambda: ps.mann_whitney(Y, Y, threads=10**6), ValueError, "threads=: must be"),
        (lambda: ps.mann_whitney(y=Y, group=GROUP[1:]), ValueError, "group= has 5 rows, but y= has 6"),
        (lambda: ps.mann_whitney(y=np.ones((6, 2, 2)), group=GROUP), ValueError, "y= must have one or two"),
        (lambda: ps.mann_whitney(y=[[1], [2, 3]], group=GROUP), ValueError, "y= is ragged"),
        (lambda: ps.mann_whitney(y=[{}] * 6, group=GROUP), TypeError, "y=: a value of type dict"),
        (lambda: ps.mann_whitney(FRAME.assign(y=[[1]] * 6), y="y", group="g"), TypeError, "column 'y' of the first"),
        (lambda: ps.mann_whitney(FRAME[:0], y="y", group="g"), ps.DataError, "the first argument is empty"),
        (lambda: ps.mann_whitney(pl.LazyFrame({"y": Y}), y="y"), TypeError, "collect"),
        (lambda: ps.mann_whitney("absent.csv", y="y", group="g"), ps.DataError, "absent.csv"),
        (lambda: ps.mann_whitney("absent.csv", y=Y, group="g"), TypeError, "y= must name columns"),
        (lambda: ps.kruskal_wallis(Y, [], Y), ps.DataError, "sample 2 is empty"),
        (lambda: ps.spearman(Y, [1, 2, "x", 4, 5, 6]), ps.DataError, "row 3, column 'y'"),
        (lambda: ps.spearman(Y, Y, Y), TypeError, "two positional"),
        (lambda: ps.ols(Y, Y), TypeError, "by keyword"),
        (lambda: ps.goodness_of_fit([16, 9, 14]), TypeError, "counts or observations"),
        (lambda: ps.cohen_kappa([[1, 1], [2, 2], [3, 3]]), TypeError, "counts or observations"),
        (
            lambda: ps.chi_square(pd.DataFrame([[0, 1], [1, 0]] * 3, list("uvwxyz"))),
            TypeError,
            "counts or observations",
        ),
        (lambda: ps.mantel(np.array(Y), np.array(Y)), ValueError, "add distances=True"),
        (lambda: ps.point_biserial([0, 0, 0, 1, 1, 1], Y), TypeError, "by keyword"),
        (lambda: ps.goodness_of_fit(y=GROUP, expected=pd.Series({"b": 1, "a": 3})), TypeError, "index of expected="),
        (lambda: ps.fisher_exact([[1, -2], [3, 4]]), ps.DataError, "row 1, column '2'"),
        (lambda: ps.critical("kendal", n=5), ValueError, "^distribution: .*did you mean 'kendall'"),
        (lambda: ps.run("man-whitney", Y, Y), ValueError, "did you mean 'mann_whitney'"),
    ],
)
def test_an_exception_names_its_cause(call, kind, message):
    with pytest.raises(kind, match=message) as raised:
        call()
    assert type(raised.value) is kind


def test_work_beyond_the_limits_names_keywords_and_can_be_pickled():
    with pytest.raises(ps.BeyondReach, match='use method="resample", or raise max_work= or max_memory=') as raised:
        ps.kruskal_wallis(*np.arange(90.0).reshape(3, -1), method="exact", max_work=1000)
    again = pickle.loads(pickle.dumps(raised.value))
    assert (type(again), again.args) == (ps.BeyondReach, raised.value.args)


def test_a_warning_names_keywords_and_points_at_the_caller():
    with pytest.warns(ps.PermstatWarning, match="order= aligns") as caught:
        ps.phi(["yes", "no", "no", "yes"], ["no", "no", "yes", "yes"])
    assert caught[0].filename == __file__


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "name", [name for name, value in vars(ps).items() if hasattr(value, "__signature__") and value.__name__ == name]
)
def test_no_argument_gets_past_the_checks(name):
    function = getattr(ps, name)
    keywords = inspect.signature(function).parameters
    usual = {role: values for role, values in (("y", Y), ("group", GROUP)) if role in keywords}
    others = [word for word in ("x", "y", "group", "raters", "data", "neighbors", "order", "n") if word in keywords]
    escaped = []
    for odd in ODD:
        calls = [((odd,), {}), ((odd, odd), {}), ((odd,), {"group": GROUP})]
        calls += [((odd,), {switch: True}) for switch in ("table", "distances") if switch in keywords]
        calls += [((), {**usual, word: odd}) for word in others]
        for arrays, given in calls:
            try:
                function(*arrays, **given)
            except (TypeError, ValueError):
                continue
            except BaseException as error:
                escaped.append((arrays, given, error))
    assert not escaped
