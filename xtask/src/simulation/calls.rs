//! How each procedure is called on a [`Sheet`](super::sheet::Sheet), so that its null hypothesis holds.

use std::path::Path;

use permstat_catalogue::Request;
use permstat_catalogue::frames::Source;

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
    ("features.csv --data samples.csv --group two", "rank-screen"),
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

/// Further flags that give a procedure another statistic. The blocks of `c1` are uneven, as it is drawn at random.
const VARIANTS: &[(&str, &str)] =
    &[("two-sample", "--variant welch"), ("anova", "--variant welch"), ("anova", "--block c1")];

/// The procedures that take longer than the sweep allows beyond so many rows. Most work on every pair of rows or of
/// blocks. `hettmansperger-randles` converges slowly on ties, and `depth-scale` sorts afresh for each resample.
const MOST_ROWS: &[(usize, &str)] = &[
    (300, "misalignment rank-var"),
    (1_200, "mantel anosim energy mrpp mrpp-select mrbp signed-rank-lasso hettmansperger-randles"),
    (12_000, "orrd-rank-sum depth-scale"),
];

/// The procedures that have no approximation for a far tail, or none that is affordable on many rows.
const MAY_BOUND: &str = "permanova anosim energy mantel mrpp mrpp-select mrbp matrix-structure lad npc npc-umbrella stochastic-order \
     synchronized-anova depth-scale mack-wolfe kendall-u goodman-kruskal-lambda goodman-kruskal-tau leik-gove \
     freeman-theta ridit ordinal-dominance";

/// Each procedure's name, with all the words of its call.
pub(super) fn all() -> impl Iterator<Item = (&'static str, Vec<&'static str>)> {
    CALLS.iter().flat_map(|(arguments, names)| {
        names.split(' ').map(|name| (name, [name].into_iter().chain(arguments.split(' ')).chain(["--json"]).collect()))
    })
}

/// A call that is simulated or swept.
pub(super) struct Call {
    pub(super) name: &'static str,
    /// The name, with the flags of a variant.
    pub(super) label: String,
    pub(super) words: Vec<&'static str>,
}

/// The calls and [`VARIANTS`] of the procedures with these `names`, or of all if none is given.
pub(super) fn named(names: &[String]) -> crate::Result<Vec<Call>> {
    if let Some(unknown) = names.iter().find(|wanted| all().all(|(name, _)| name != *wanted)) {
        return Err(format!("{unknown} is no procedure, nor an option with its value").into());
    }
    let mut calls = Vec::new();
    for (name, words) in all().filter(|(name, _)| names.is_empty() || names.iter().any(|wanted| wanted == name)) {
        calls.push(Call { name, label: name.to_owned(), words: words.clone() });
        for (_, flags) in VARIANTS.iter().filter(|(varied, _)| *varied == name) {
            let words = words.iter().copied().chain(flags.split(' ')).collect();
            calls.push(Call { name, label: format!("{name} {flags}"), words });
        }
    }
    Ok(calls)
}

/// The request that the `words` of a call make, on the files in `folder`.
pub(super) fn request(words: &[&str], folder: &Path) -> crate::Result<Request<'static>> {
    let [name, file, flags @ ..] = words else { return Err("a call has a procedure and a file".into()) };
    let mut request = Request::new(name, Source::File((*file).to_owned()))?.folder(folder);
    let mut flags = flags.iter().filter(|&&word| word != "--json").peekable();
    while let Some(flag) = flags.next() {
        let value = flags.next_if(|word| !word.starts_with("--")).unwrap_or(&"true");
        request = request.option(flag.trim_start_matches("--"), value)?;
    }
    Ok(request)
}

/// The most rows on which a procedure is swept.
pub(super) fn most_rows(name: &str) -> usize {
    let limit = MOST_ROWS.iter().find(|(_, names)| names.split(' ').any(|listed| listed == name));
    limit.map_or(usize::MAX, |&(rows, _)| rows)
}

/// Whether a procedure may end with an upper bound.
pub(super) fn may_bound(name: &str) -> bool {
    MAY_BOUND.split(' ').any(|listed| listed == name)
}

/// The words that cut the work of a call, if its procedure can resample.
pub(super) fn economies(name: &str, resamples: &'static str, work: Option<&'static str>) -> Vec<&'static str> {
    let help = permstat_cli::capture(&crate::root(), [name, "--help"]).out;
    let limit = work.into_iter().flat_map(|work| ["--max-work", work]);
    ["--resamples", resamples].into_iter().chain(limit).filter(|_| help.contains("--resamples <")).collect()
}

#[test]
fn every_procedure_has_one_call() {
    let (mut called, mut declared): (Vec<_>, Vec<_>) = (
        all().map(|(name, _)| name).collect(),
        permstat_catalogue::procedures().map(|procedure| procedure.name).collect(),
    );
    called.sort_unstable();
    declared.sort_unstable();
    assert_eq!(called, declared);
}
