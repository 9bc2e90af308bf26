//! Series, trees and curves.

use permstat::regression::{Bands, BifurcatingAr, Downweighting, L1PSpline, RandomEffect, RankVar, RankVarVariant};

use super::flags::{HIGH_BREAKDOWN, MALLOWS, SCHWEPPE, UNWEIGHTED, weights};
use crate::prelude::*;

const LAGS: Flag<usize> = Flag::integer("lags", "The number of earlier values in the model").default("1");
const NORM: Flag<RankVarVariant> = Flag::choice(
    "variant",
    "What is summed: the distances between residuals, their lengths, or their squares",
    RankVarVariant::WORDS,
)
.default("wilcoxon");
const SERIES_WEIGHTS: Flag<Downweighting> =
    weights(&[UNWEIGHTED, ("theil", Downweighting::Theil), MALLOWS, HIGH_BREAKDOWN, SCHWEPPE]);

pub(super) const RANK_VAR: Procedure = Procedure {
    name: "rank-var",
    aliases: &[],
    summary: "Robust vector autoregression",
    about: "Regresses each series on the earlier values of all. An outlier in a series is also an outlying predictor, \
            which --weights guards against. The rows are in order of time, and none may have a missing value.",
    flags: &[&Y.several().help("The series"), &LAGS, &NORM, &SERIES_WEIGHTS, &CONFIDENCE],
    methods: &[Method::Asymptotic],
    repeats: Repeats::NEVER,
    example: "fixtures/data/river.csv --y upstream,downstream",
    peers: Peers { r: "", python: "", differences: "" },
    run: |call| {
        let series = call.refusing_missing().variables(Y)?;
        let model = RankVar::new(&series).lags(call.get(LAGS)?).variant(call.get(NORM)?);
        answer(model.weights(call.get(SERIES_WEIGHTS)?).fit(&call.inference()?))
    },
};

const TREE_WEIGHTS: Flag<Downweighting> = weights(&[UNWEIGHTED, MALLOWS, SCHWEPPE]);

pub(super) const BIFURCATING_AR: Procedure = Procedure {
    name: "bifurcating-ar",
    aliases: &[],
    summary: "Robust autoregression on a tree of dividing cells",
    about: "Regresses each cell on its ancestors by weighted least absolute deviations. Row t is the mother of rows 2t \
            and 2t + 1, and the tree must be complete.",
    flags: &[&Y.help("The value of each cell"), &LAGS, &TREE_WEIGHTS, &CONFIDENCE],
    methods: &[Method::Asymptotic],
    repeats: Repeats::NEVER,
    example: "fixtures/data/lineage.csv --y lifetime",
    peers: Peers { r: "", python: "", differences: "" },
    run: |call| {
        let tree = call.refusing_missing().numbers(Y)?;
        let model = BifurcatingAr::new(&tree).name(&tree.name).lags(call.get(LAGS)?).weights(call.get(TREE_WEIGHTS)?);
        answer(model.fit(&call.inference()?))
    },
};

const BY: Flag<Columns> = Flag::column("by", "Adds a smooth of the first --x, multiplied by this column");
const BASIS: Flag<usize> = Flag::integer("basis", "The number of B-splines in each smooth").default("21");
const DEGREE: Flag<usize> = Flag::integer("degree", "Their degree").default("1");
const DIFFERENCE: Flag<usize> = Flag::integer("difference", "The order of the penalised differences").default("2");
const LAMBDA: Flag<Vec<f64>> =
    Flag::numbers("lambda", "The penalty, for all smooths or for each [default: by cross-validation]");
const TAU: Flag<f64> = Flag::number("tau", "The error variance over that of the subjects [default: by REML]");
const RANDOM: Flag<RandomEffect> =
    Flag::choice("random", "The effect of a subject [default: intercept]", RandomEffect::WORDS);
const BANDS: Flag<Bands> = Flag::choice("bands", "The kind of pointwise band", Bands::WORDS).default("frequentist");

pub(super) const L1_PSPLINE: Procedure = Procedure {
    name: "l1-pspline",
    aliases: &["trend-filter"],
    summary: "Additive curves with change points, for repeated measures",
    about: "Fits splines with an l1 penalty on their differences, so that each curve bends at a few knots only. The bands \
            treat the penalties as known, and their coverage has not been measured.",
    flags: &[
        &Y,
        &X.several().help("The predictors, a smooth for each"),
        &BLOCK.help("The subject of each row"),
        &BY,
        &BASIS,
        &DEGREE,
        &DIFFERENCE,
        &LAMBDA,
        &TAU,
        &RANDOM,
        &BANDS,
        &CONFIDENCE,
    ],
    methods: &[Method::Admm],
    repeats: Repeats::NEVER,
    example: "fixtures/data/growth.csv --y weight --x week --block lamb --basis 9",
    peers: Peers { r: "", python: "", differences: "" },
    run: |call| {
        let x = call.variables(X)?;
        let y = call.numbers(Y)?;
        let spellings = call.texts(X)?;
        let subjects = call.given(BLOCK, Call::grouping)?;
        let by = call.given(BY, Call::numbers)?;
        let lambda = call.optional(LAMBDA)?;
        let model = L1PSpline::new(&x, &y)
            .name(&y.name)
            .spellings(&spellings)
            .basis(call.get(BASIS)?)
            .degree(call.get(DEGREE)?)
            .difference(call.get(DIFFERENCE)?)
            .bands(call.get(BANDS)?)
            .with(subjects.as_ref(), L1PSpline::blocks)
            .with(by.as_ref(), |model, by| model.by(&by.name, by))
            .with(lambda.as_deref(), L1PSpline::lambda)
            .with(call.optional(TAU)?, L1PSpline::tau)
            .with(call.optional(RANDOM)?, L1PSpline::random);
        answer(model.fit(&call.inference()?))
    },
};
