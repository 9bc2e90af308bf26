//! The flags that several fits share.

use permstat::regression::{Downweighting, Scores};

use crate::prelude::*;

const PREDICTORS: Flag<Columns> = X.several().help("The predictors; a column of text is a factor");
const LEVELS: Flag<Vec<String>> =
    ORDER.help("The levels of a factor, with its reference first; may be repeated [default: as they first appear]");
pub(super) const MODEL: &[&dyn Flags] = &[&Y, &PREDICTORS, &COUNT, &LEVELS];
pub(super) const UNTESTED: Flag<Columns> = COVARIATES.help("Predictors that are fitted but not tested");
pub(super) const DIAGNOSTICS: Flag<bool> =
    Flag::switch("diagnostics", "Gives a row per observation in place of the coefficients");

pub(super) const SCORES: Flag<Scores> = Flag::choice(
    "scores",
    "The scores of the ranks, best for logistic, normal, Laplace or extreme-value errors [default: wilcoxon]",
    Scores::WORDS,
);

pub(super) const UNWEIGHTED: (&str, Downweighting) = ("none", Downweighting::None);
pub(super) const MALLOWS: (&str, Downweighting) = ("mallows", Downweighting::Mallows);
pub(super) const SCHWEPPE: (&str, Downweighting) = ("schweppe", Downweighting::Schweppe);
pub(super) const HIGH_BREAKDOWN: (&str, Downweighting) = ("hbr", Downweighting::HighBreakdown);

pub(super) const fn weights(offered: &'static [(&'static str, Downweighting)]) -> Flag<Downweighting> {
    Flag::choice("weights", "How points with outlying predictors are weighted down", offered).default("none")
}
