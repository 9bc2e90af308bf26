//! How each procedure is called on a [`Sheet`](super::sheet::Sheet), so that its null hypothesis holds.

/// The arguments after the procedure's name, and the procedures that take them.
const CALLS: &[(&str, &str)] = &[
    ("data.csv --y y --group two", "mann-whitney two-sample fast-perm rank-biserial whitfield point-biserial biserial"),
    ("data.csv --x before --y y", "wilcoxon-signed-rank one-sample"),
    ("data.csv --y y --group two --block stratum", "van-elteren"),
    (
        "data.csv --y y --group three",
        "kruskal-wallis rust-fligner anova anova-posthoc steel-dwass nemenyi dunn spjotvoll fligner-wolfe \
         jonckheere spearman-trend mack-wolfe hettmansperger-norton npc-umbrella abelson-tukey jaspen eta-squared",
    ),
    ("data.csv --y y --group treatment", "hayter-stone"),
    ("data.csv --y y --group treatment --block stratum", "alvo-umbrella misalignment"),
    ("data.csv --y y --group treatment --block block", "friedman page"),
    ("data.csv --y y --group arm --block block --rank rank", "orrd-rank-sum"),
    ("data.csv --y y --group two --successes 2", "partially-sequential"),
    ("data.csv --y size --group two", "delta-lognormal"),
    ("data.csv --y y", "remedian"),
    ("data.csv --y p", "p-adjust"),
    ("factorial.csv --y y --factors a,b,c", "unreplicated-factorial"),
    (
        "data.csv --x x --y y",
        "kendall-tau mann-kendall pearson spearman hoeffding goodman-kruskal-gamma somers-d kim-d wilson-e dcor mantel \
         knn-dependence mcc",
    ),
    ("data.csv --x x --y y --covariates x2", "partial-tau"),
    ("data.csv --raters y:y3", "kendall-w footrule kendall-u rank-total icc robinson-a"),
    ("data.csv --y c1 --expected 0.6,0.25,0.15 --order 0,1,2", "goodness-of-fit"),
    (
        "data.csv --x three --y c1",
        "fisher-exact chi-square g-test cramer-v goodman-kruskal-lambda goodman-kruskal-tau leik-gove \
         freeman-theta piccarreta-tau",
    ),
    ("data.csv --group three --y c1", "ridit"),
    ("data.csv --group two --y c1", "ordinal-dominance"),
    ("data.csv --x three --y d1", "cochran-armitage"),
    ("data.csv --x d1 --y d2", "phi tetrachoric yule odds-ratio percentage-difference kraemer-kappa mcnemar"),
    ("data.csv --x two --y d1 --block stratum", "mantel-haenszel"),
    ("data.csv --factors d1,a,b", "table-interactions"),
    ("data.csv --raters c1,c2", "cohen-kappa scott-pi"),
    ("data.csv --raters d1:d3", "cochran-q matrix-occupancy"),
    ("data.csv --y y,y2 --group three", "permanova anosim energy mrpp stochastic-order rank-manova"),
    ("data.csv --y y:y3 --group two", "npc obrien mrpp-select"),
    ("data.csv --y y,y2 --group two", "bivariate-location data-depth depth-scale"),
    ("data.csv --y y,y2 --group treatment --block block", "mrbp"),
    ("data.csv --x x,x2 --y y", "dcor-screen ols lad rank-regression signed-rank-lasso robust-regression"),
    ("items.csv --data kinds.csv --group kind", "matrix-structure"),
    ("data.csv --y y --coordinates east,north --within 1", "moran geary"),
    ("data.csv --y size --coordinates east,north --within 1", "getis-ord"),
    ("data.csv --y y --factors a,b", "synchronized-anova rank-anova"),
    ("data.csv --y y --x x --block block", "rank-gee"),
    ("data.csv --y y,y2 --x x", "hettmansperger-randles"),
    ("data.csv --y y,y2", "rank-var"),
    ("tree.csv --y y", "bifurcating-ar"),
    ("data.csv --y y --x north --basis 3 --lambda 1", "l1-pspline"),
];

/// Each procedure's name, with all the words of its call.
pub(super) fn all() -> impl Iterator<Item = (&'static str, Vec<&'static str>)> {
    CALLS.iter().flat_map(|(arguments, names)| {
        names.split(' ').map(|name| (name, [name].into_iter().chain(arguments.split(' ')).chain(["--json"]).collect()))
    })
}

/// The words that cut the work of a call, if its procedure can resample.
pub(super) fn economies(name: &str, resamples: &'static str, work: &'static str) -> Vec<&'static str> {
    let help = permstat_cli::capture(&crate::root(), [name, "--help"]).out;
    if help.contains("--resamples <") { vec!["--resamples", resamples, "--max-work", work] } else { Vec::new() }
}

#[test]
fn every_procedure_has_one_call() {
    let (mut called, mut declared): (Vec<_>, Vec<_>) =
        (all().map(|(name, _)| name).collect(), permstat_cli::procedures().map(|procedure| procedure.name).collect());
    called.sort_unstable();
    declared.sort_unstable();
    assert_eq!(called, declared);
}
