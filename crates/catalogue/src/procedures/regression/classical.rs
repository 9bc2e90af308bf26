//! Least squares and least absolute deviations.

use permstat::regression::{Lad, LadPermutation, Ols};

use super::flags::{DIAGNOSTICS, MODEL, UNTESTED};
use crate::prelude::*;

pub(super) const OLS: Procedure = Procedure {
    name: "ols",
    aliases: &[],
    summary: "Least squares, with a permutation test of the fit",
    about: "Fits a linear model with an intercept, and tests R² by permuting the response. With --covariates it tests the \
            --x terms given those, by permuting the residuals of the covariates' own fit (Freedman and Lane).",
    flags: &[&MODEL, &UNTESTED, &DIAGNOSTICS, &UPPER_TAIL, &CONFIDENCE],
    methods: &[Method::Exact, Method::Resample, Method::Asymptotic, Method::Saddlepoint, Method::Splitting],
    repeats: Repeats::NEVER,
    example: "fixtures/data/harvest.csv --y yield --x rain,heat --covariates soil",
    peers: Peers {
        r: "summary(lm(y ~ x))",
        python: "",
        differences: "R's p-value is from the F law, which is --method asymptotic here. studentized is R's rstandard.",
    },
    run: |call| {
        let x = call.predictors(X)?;
        let y = call.numbers(Y)?;
        let covariates = call.given(COVARIATES, Call::predictors)?;
        let model = Ols::new(&x, &y).name(&y.name).diagnostics(call.get(DIAGNOSTICS)?);
        answer(model.with(covariates.as_ref(), Ols::covariates).fit(&call.inference()?))
    },
};

const NO_INTERCEPT: Flag<bool> = Flag::switch("no-intercept", "Fits through the origin");
const PERMUTE: Flag<LadPermutation> = Flag::choice(
    "permute",
    "Fits each order afresh, or keeps the observed fit, which is not a valid test",
    LadPermutation::WORDS,
)
.default("refit");

pub(super) const LAD: Procedure = Procedure {
    name: "lad",
    aliases: &["median-regression"],
    summary: "Least absolute deviations, for one or more responses",
    about: "Minimises the sum of the lengths of the residuals, and tests that minimum by permuting the rows of the \
            responses. --method none gives the fit alone, which is much quicker.",
    flags: &[&MODEL, &Y.several().help("The responses"), &NO_INTERCEPT, &PERMUTE],
    methods: SHAPE_METHODS,
    repeats: Repeats::NEVER,
    example: "fixtures/data/harvest.csv --y yield --x rain,soil --resamples 999",
    peers: Peers {
        r: "quantreg::rq(y ~ x)",
        python: "",
        differences: "Where several fits reach the minimum, the two may report different ones. delta is the mean of \
                      rq's absolute residuals.",
    },
    run: |call| {
        let x = call.predictors(X)?;
        let y = call.variables(Y)?;
        answer(Lad::new(&x, &y).intercept(!call.get(NO_INTERCEPT)?).permute(call.get(PERMUTE)?).fit(&call.inference()?))
    },
};
