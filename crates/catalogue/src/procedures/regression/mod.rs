//! Regression.

mod classical;
mod designs;
mod robust;
mod series;

use permstat::regression::{Downweighting, Scores};

use crate::prelude::*;

pub(super) const PROCEDURES: &[Procedure] = &[
    classical::OLS,
    classical::LAD,
    robust::RANK_REGRESSION,
    designs::RANK_ANOVA,
    designs::ABELSON_TUKEY,
    robust::SIGNED_RANK_LASSO,
    designs::RANK_GEE,
    robust::ROBUST_REGRESSION,
    robust::HETTMANSPERGER_RANDLES,
    series::RANK_VAR,
    series::BIFURCATING_AR,
    series::L1_PSPLINE,
];

const PREDICTORS: Flag<Columns> = X.several().help("The predictors; a column of text is a factor");
const MODEL: &[&dyn Flags] = &[&Y, &PREDICTORS, &COUNT];
const UNTESTED: Flag<Columns> = COVARIATES.help("Predictors that are fitted but not tested");
const DIAGNOSTICS: Flag<bool> = Flag::switch("diagnostics", "Gives a row per observation in place of the coefficients");

const SCORES: Flag<Scores> = Flag::choice(
    "scores",
    "The scores of the ranks, best for logistic, normal, Laplace or extreme-value errors [default: wilcoxon]",
    &[("wilcoxon", Scores::Wilcoxon), ("normal", Scores::Normal), ("sign", Scores::Sign), ("logrank", Scores::LogRank)],
);

const UNWEIGHTED: (&str, Downweighting) = ("none", Downweighting::None);
const MALLOWS: (&str, Downweighting) = ("mallows", Downweighting::Mallows);
const SCHWEPPE: (&str, Downweighting) = ("schweppe", Downweighting::Schweppe);
const HIGH_BREAKDOWN: (&str, Downweighting) = ("hbr", Downweighting::HighBreakdown);

const fn weights(offered: &'static [(&'static str, Downweighting)]) -> Flag<Downweighting> {
    Flag::choice("weights", "How points with outlying predictors are weighted down", offered).default("none")
}
