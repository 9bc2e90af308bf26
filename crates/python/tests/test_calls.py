"""The ways to say which values have which role, and the natural values of options."""

import numpy as np
import pandas as pd
import permstat as ps
import pytest
from scipy import stats


def test_every_form_of_a_call_agrees(trial):
    treated, control = (part["days"] for _, part in trial.groupby("arm", sort=False))
    results = [
        ps.mann_whitney(ps.example("healing.csv"), y="days", group="arm"),
        ps.mann_whitney(data=trial, y="days", group="arm"),
        ps.mann_whitney(trial.set_index("arm"), y="days", group="arm"),
        ps.mann_whitney(trial.set_axis(range(3), axis=1), y=0, group=1),
        ps.mann_whitney(trial, y=trial["days"], group="arm"),
        ps.mann_whitney(y=trial["days"], group=trial["arm"]),
        ps.mann_whitney(trial["days"].to_numpy(), group=trial["arm"].tolist()),
        ps.mann_whitney(trial["days"].to_numpy(), data=trial, group="arm"),
        ps.mann_whitney(treated, control),
        ps.mann_whitney(treated.to_numpy(float), control.to_numpy(float)),
        ps.mann_whitney({"treated": treated, "control": control}, columns=["treated", "control"]),
        ps.mann_whitney(columns={"treated": treated, "control": control}),
        ps.run("mann-whitney", trial, y="days", group="arm", mu=None, continuity=False),
    ]
    assert {(result.statistic, result.p_value, result.dropped_rows) for result in results} == {(19, 3571 / 1352078, 0)}


def test_positional_arguments_mean_what_they_do_in_scipy(rng):
    a, b, c = rng.normal(size=(3, 9))
    table = [[18, 7], [9, 15]]
    pairs = [
        (ps.mann_whitney(a, b[:7], alternative="less"), stats.mannwhitneyu(a, b[:7], alternative="less")),
        (ps.wilcoxon_signed_rank(a, b, alternative="greater"), stats.wilcoxon(a, b, alternative="greater")),
        (ps.wilcoxon_signed_rank(a, alternative="greater"), stats.wilcoxon(a, alternative="greater")),
        (ps.kendall_tau(a, b), stats.kendalltau(a, b)),
        (ps.kruskal_wallis(a, b, c, method="asymptotic"), stats.kruskal(a, b, c)),
        (ps.friedman(a, b, c, method="asymptotic"), stats.friedmanchisquare(a, b, c)),
        (ps.page(np.c_[a, b, c]), stats.page_trend_test(np.c_[a, b, c])),
        (ps.chi_square(table, method="asymptotic"), stats.chi2_contingency(table, correction=False)),
        (ps.goodness_of_fit([16, 9, 14], table=True, method="asymptotic"), stats.chisquare([16, 9, 14])),
    ]
    for ours, theirs in pairs:
        assert (ours.statistic, ours.pvalue) == pytest.approx((theirs.statistic, theirs.pvalue), rel=1e-9)
    assert ps.fisher_exact(table).pvalue == pytest.approx(stats.fisher_exact(table).pvalue, rel=1e-12)
    assert ps.spearman(np.c_[a, b, c]).rows["statistic"][0] == pytest.approx(stats.spearmanr(a, b).statistic)


def test_samples_of_several_variables_are_stacked(rng):
    points = rng.normal(size=(11, 2))
    assert ps.energy(points[:5], points[5:]).p_value == ps.energy(y=points, group=[0] * 5 + [1] * 6).p_value


def test_small_vectors_of_doubles_take_a_short_way_to_the_same_result(rng):
    a, b, c = rng.normal(size=(3, 14))[:, ::2]
    for function, samples in ((ps.kruskal_wallis, (a, b[:5], c)), (ps.kendall_tau, (a, b))):
        short, long = function(*samples), function(*map(list, samples))
        assert (short.to_dict(), str(short)) == (long.to_dict(), str(long))


def test_a_list_of_names_is_never_misread(rng):
    frame = pd.DataFrame(rng.normal(size=(8, 4)), columns=["a", "a,b", "b", "a:b"]).assign(g=[0, 1] * 4)
    assert list(ps.mann_whitney(frame, y=["a", "b"], group="g").rows["label"]) == ["a", "b"]
    assert list(ps.mann_whitney(frame, y=frame.columns[1:4], group="g").rows["label"]) == ["a,b", "b", "a:b"]
    assert ps.spearman(frame, x="a", y=-frame["a"]).statistic == -1


def test_options_take_natural_values_or_text(trial):
    def result(**options):
        return ps.mann_whitney(trial.replace("treated", "new, high"), y="days", group="arm", **options).to_dict()

    natural = result(order=["control", "new, high"], where={"clinic": "east"}, mu=np.float32(0.1), fraction=np.True_)
    assert natural == result(order='control,"new, high"', where=["clinic=east"], mu="0.1", fraction="true")
    assert natural["kept_rows"] == (trial["clinic"] == "east").sum()
    sampled = result(method="resample", resamples=1e3, seed=2**63 + 1, missing=[6])
    assert (sampled["resamples"], sampled["seed"]) == (1000, 2**63 + 1)
    assert sampled["dropped_rows"] == (trial["days"] == 6).sum()


def test_a_second_frame_is_matched_by_its_index_or_first_column(trial):
    trial = trial.set_axis([f"p{number}" for number in trial.index])
    arms = trial[["arm"]].iloc[::-1]
    for first, second in ((trial[["days"]], arms), (trial[["days"]].reset_index(), arms.reset_index())):
        assert ps.mann_whitney(first, data=second, y="days", group="arm").statistic == 19


def test_series_whose_indexes_differ_are_refused(trial):
    days, turned = trial["days"], trial.iloc[::-1]
    calls = [
        lambda: ps.mann_whitney(y=days, group=turned["arm"]),
        lambda: ps.mann_whitney(trial, y="days", group=turned["arm"]),
        lambda: ps.mann_whitney({"y": days, "g": turned["arm"]}, y="y", group="g"),
        lambda: ps.spearman(days, turned["days"]),
        lambda: ps.friedman(days, days + 1, turned["days"]),
        lambda: ps.rank_screen(trial[["days"]], group=turned["arm"]),
        lambda: ps.permutation_test((days, turned["days"]), np.dot, permutation_type="pairings"),
    ]
    for call in calls:
        with pytest.raises(ValueError, match=r"the indexes of .* differ"):
            call()


def test_rows_that_belong_together_are_never_matched_by_position(trial):
    mixed = trial.sample(frac=1, random_state=1)
    treated, control = (part["days"] for _, part in mixed.groupby("arm"))
    turned = {"a": trial["days"], "b": trial["days"][::-1]}
    calls = [
        lambda: ps.wilcoxon_signed_rank(turned, columns=["a", "b"]),
        lambda: ps.friedman(columns=turned),
        lambda: ps.van_elteren(treated, control, block=mixed["clinic"]),
        lambda: ps.permutation_test((treated, control), np.dot, block=mixed["clinic"]),
        lambda: ps.permutation_test((treated,), np.sum, permutation_type="pairings", block=treated[::-1]),
    ]
    for call in calls:
        with pytest.raises(ValueError, match=r"the indexes of .* differ"):
            call()
    stacked = mixed["clinic"][[*treated.index, *control.index]]
    assert (
        ps.van_elteren(treated, control, block=stacked).p_value
        == ps.van_elteren(trial, y="days", group="arm", block="clinic").p_value
    )


def test_a_frame_that_no_role_names_is_a_matrix(meadow):
    species = meadow[["sedge", "rush"]]
    assert (
        ps.permanova(species, group=meadow["grazing"]).to_dict()
        == ps.permanova(y=species, group=meadow["grazing"]).to_dict()
    )
    assert list(ps.mcc(species, y=meadow["moisture"]).rows["label"]) == ["sedge", "rush"]
    with pytest.raises(TypeError, match="y= is required"):
        ps.permanova(meadow, group=meadow["grazing"])


def test_a_column_is_found_by_its_exact_key():
    rising = np.arange(6.0)
    for keys in (
        ["y", "y "],
        [0.5, 1.5],
        pd.MultiIndex.from_tuples([("m", "a"), ("m", "b")]),
        pd.date_range("2020", periods=2),
    ):
        frame = pd.DataFrame(np.c_[rising, -rising], columns=keys)
        assert ps.spearman(frame, x=rising, y=keys[1]).statistic == -1
