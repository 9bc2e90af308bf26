use permstat::association::{Mcc, MccScreen, MccStream, MccVariant};

use crate::prelude::*;

const VARIANT: Flag<MccVariant> = Flag::choice(
    "variant",
    "The fitted law: one curve, a mixture that isolates the most outlying response, or that mixture over all responses",
    MccVariant::WORDS,
)
.default("plain");
const OFFSET: Flag<f64> =
    Flag::number("continuity-offset", "Widens each tail, in units of the sum of x times y; 0.5 suits integer data")
        .default("0");

pub(super) const MCC: Procedure = Procedure {
    name: "mcc",
    aliases: &["moment-corrected-correlation"],
    summary: "Permutation p-values of r from its moments, for one predictor or millions",
    about: "Tests the correlation of y with one --x, with each of several, or with each row of FILE: a matrix of features \
            by samples, which is streamed, while the other columns are those of --data. A feature with missing values \
            is tested on its complete samples. The estimate is the slope of y on x. auto fits a curve to the four exact \
            permutation moments, and below 0.001 refines it by the saddlepoint or by the variant one. Without \
            --continuity-offset these approximate the mid-p value of discrete data.",
    flags: &[
        &X.several().help("The predictor, or several to screen"),
        &Y,
        &DATA.help("A row per sample, labelled as the columns of FILE, which then has a row per feature"),
        &BLOCK,
        &COVARIATES,
        &COUNT,
        &VARIANT,
        &OFFSET,
        &SIDES,
        &CONFIDENCE.help("The level of the slope's interval [default: 0.95; a screen has none unless asked]"),
        &ADJUST,
    ],
    methods: LINEAR_METHODS,
    repeats: Repeats::RESPONSES.unless(&[DATA.name]),
    example: "fixtures/data/genotypes.csv --data fixtures/data/donors.csv --y level --adjust bh",
    peers: Peers {
        r: "mcc::getbetap.A(mcc::getAmoment(x, y))",
        python: "",
        differences: "There x has a row per feature. Where no beta law has the moments the package gives NaN, and this \
                      a gamma law. Its mixture is --variant all, but averages the two-sided values of the components.",
    },
    run: |call| {
        if call.has(DATA) {
            screen_matrix(call)
        } else if call.keeping_missing().names(X)?.len() > 1 {
            screen_columns(&call.keeping_missing_in(X)?)
        } else {
            test_one(call)
        }
    },
};

fn test_one(call: &Call) -> Result<Answer> {
    let x = call.numbers(X)?;
    let y = call.numbers(Y)?;
    let blocks = call.given(BLOCK, Call::grouping)?;
    let covariates = call.given(COVARIATES, Call::variables)?;
    let test = Mcc::new(&x, &y)
        .names(&x.name, &y.name)
        .with(blocks.as_ref(), Mcc::blocks)
        .with(covariates.as_ref(), Mcc::covariates)
        .variant(call.get(VARIANT)?)
        .continuity_offset(call.get(OFFSET)?);
    answer(test.test(&call.inference()?))
}

fn screen_columns(call: &Call) -> Result<Answer> {
    screen(call, |stream| stream.push(&call.names(X)?, &call.numbers_with_gaps(X)?))
}

fn screen_matrix(call: &Call) -> Result<Answer> {
    if let Some(role) = [X, COUNT].into_iter().find(|&role| call.has(role)) {
        return Err(Error::setting(role.name, "does not go with --data, where the features are the rows of FILE"));
    }
    let features = call.features()?;
    screen(&features.samples.clone(), |stream| features.for_each_batch(|labels, values| stream.push(labels, values)))
}

/// Screens the features that `feed` pushes against the response of `call`.
fn screen(call: &Call, feed: impl FnOnce(&mut MccStream) -> Result<()>) -> Result<Answer> {
    let y = call.numbers(Y)?;
    let blocks = call.given(BLOCK, Call::grouping)?;
    let covariates = call.given(COVARIATES, Call::variables)?;
    let mut stream = MccScreen::from_response(&y)
        .name(&y.name)
        .with(blocks.as_ref(), MccScreen::blocks)
        .with(covariates.as_ref(), MccScreen::covariates)
        .variant(call.get(VARIANT)?)
        .continuity_offset(call.get(OFFSET)?)
        .stream(&call.inference()?)?;
    feed(&mut stream)?;
    answer(stream.finish())
}
