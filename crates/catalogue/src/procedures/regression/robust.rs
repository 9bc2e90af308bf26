//! Fits that resist outliers.

use permstat::regression::{
    Downweighting, HettmanspergerRandles, HettmanspergerRandlesVariant, LassoPenalty, RankRegression, RobustRegression,
    RobustRegressionVariant, Scores, SignedRankLasso,
};

use super::flags::{DIAGNOSTICS, HIGH_BREAKDOWN, MALLOWS, MODEL, SCORES, UNTESTED, UNWEIGHTED, weights};
use crate::prelude::*;

const RANK_WEIGHTS: Flag<Downweighting> = weights(&[UNWEIGHTED, MALLOWS, HIGH_BREAKDOWN]);

pub(super) const RANK_REGRESSION: Procedure = Procedure {
    name: "rank-regression",
    aliases: &["rfit"],
    summary: "Rank-based linear model, with the drop in dispersion test",
    about: "Minimises Jaeckel's dispersion of the residuals, which resists outliers in the response; --weights also guards \
            against outlying predictors. Exact and resampled p-values refit each order, without weights or covariates.",
    flags: &[&MODEL, &UNTESTED, &SCORES, &RANK_WEIGHTS, &DIAGNOSTICS, &UPPER_TAIL, &CONFIDENCE],
    methods: USUAL_METHODS,
    repeats: Repeats::NEVER,
    example: "fixtures/data/harvest.csv --y yield --x rain,heat --covariates soil",
    peers: Peers {
        r: "Rfit::rfit(y ~ x)",
        python: "",
        differences: "The fit is an exact minimiser and tau an exact quantile, where Rfit stops early on both.",
    },
    run: |call| {
        let x = call.predictors(X)?;
        let y = call.numbers(Y)?;
        let covariates = call.given(COVARIATES, Call::predictors)?;
        let model = RankRegression::new(&x, &y)
            .name(&y.name)
            .weights(call.get(RANK_WEIGHTS)?)
            .diagnostics(call.get(DIAGNOSTICS)?)
            .with(call.optional(SCORES)?, RankRegression::scores)
            .with(covariates.as_ref(), RankRegression::covariates);
        answer(model.fit(&call.inference()?))
    },
};

const LASSO_WEIGHTS: Flag<Downweighting> = weights(&[UNWEIGHTED, MALLOWS]);
const LASSO_SCORES: Flag<Scores> = Flag::choice(
    "scores",
    "The scores of the ranks; sign gives the LAD lasso",
    &[("wilcoxon", Scores::Wilcoxon), ("sign", Scores::Sign)],
)
.default("wilcoxon");
const LAMBDA: Flag<LassoPenalty> =
    Flag::choice("lambda", "The penalty: adaptive by either criterion, or a number", LassoPenalty::WORDS)
        .or("NUMBER", |text| parse::number(text).map(LassoPenalty::Fixed))
        .default("bic");

pub(super) const SIGNED_RANK_LASSO: Procedure = Procedure {
    name: "signed-rank-lasso",
    aliases: &[],
    summary: "Robust selection of predictors by a penalised signed-rank fit",
    about: "Sets the slopes of weak predictors to exactly 0. The errors must be symmetric. Nothing is standardized, and the \
            adaptive penalty has no units, so rescaling the response changes the selection.",
    flags: &[&MODEL, &LASSO_SCORES, &LASSO_WEIGHTS, &LAMBDA],
    methods: &[Method::None],
    repeats: Repeats::NEVER,
    example: "fixtures/data/harvest.csv --y yield --x rain,heat,soil",
    peers: Peers { r: "", python: "", differences: "" },
    run: |call| {
        let x = call.predictors(X)?;
        let y = call.numbers(Y)?;
        let model = SignedRankLasso::new(&x, &y)
            .name(&y.name)
            .scores(call.get(LASSO_SCORES)?)
            .weights(call.get(LASSO_WEIGHTS)?)
            .lambda(call.get(LAMBDA)?);
        answer(model.fit(&call.inference()?))
    },
};

const ESTIMATOR: Flag<RobustRegressionVariant> = Flag::choice(
    "variant",
    "The estimator; fwls is least squares without the outliers of lts",
    RobustRegressionVariant::WORDS,
)
.default("mm");

pub(super) const ROBUST_REGRESSION: Procedure = Procedure {
    name: "robust-regression",
    aliases: &[],
    summary: "M, LTS, S and MM fits",
    about: "Fits a linear model with Tukey's biweight or by trimming. All but m resist a quarter of outliers, in the \
            predictors too. The statistic is the scale of the residuals.",
    flags: &[&MODEL, &ESTIMATOR, &CONFIDENCE],
    methods: &[Method::Asymptotic],
    repeats: Repeats::NEVER,
    example: "fixtures/data/harvest.csv --y yield --x rain,heat",
    peers: Peers {
        r: "MASS::rlm(y ~ x, method = \"MM\")",
        python: "",
        differences: "MASS starts from an S fit that resists half of the data, and tunes the biweight to 4.685. mm \
                      starts from a trimmed fit that resists a quarter, and tunes it to 3.44, so the fits differ. \
                      --variant m is rlm with psi = psi.bisquare, up to its tolerance.",
    },
    run: |call| {
        let x = call.predictors(X)?;
        let y = call.numbers(Y)?;
        answer(RobustRegression::new(&x, &y).name(&y.name).variant(call.get(ESTIMATOR)?).fit(&call.inference()?))
    },
};

const SHAPE: Flag<HettmanspergerRandlesVariant> = Flag::choice(
    "variant",
    "Whether the shape is estimated, or taken as spherical",
    HettmanspergerRandlesVariant::WORDS,
)
.default("affine");
const STEPS: Flag<usize> = Flag::integer("steps", "Stops after so many steps [default: at convergence]");

pub(super) const HETTMANSPERGER_RANDLES: Procedure = Procedure {
    name: "hettmansperger-randles",
    aliases: &["spatial-median"],
    summary: "Multivariate median, shape and regression",
    about: "Estimates the centre and the shape of two or more responses from the directions of their residuals, in a way \
            that follows any linear change of the responses. With --x the centre is linear in the predictors.",
    flags: &[&MODEL, &Y.several().help("The responses"), &SHAPE, &STEPS, &CONFIDENCE],
    methods: &[Method::Asymptotic],
    repeats: Repeats::NEVER,
    example: "fixtures/data/harvest.csv --y yield,protein --x rain",
    peers: Peers { r: "", python: "", differences: "" },
    run: |call| {
        let x = call.given(X, Call::predictors)?;
        let y = call.variables(Y)?;
        let model = HettmanspergerRandles::new(&y)
            .variant(call.get(SHAPE)?)
            .with(x.as_ref(), HettmanspergerRandles::predictors)
            .with(call.optional(STEPS)?, HettmanspergerRandles::steps);
        answer(model.fit(&call.inference()?))
    },
};
