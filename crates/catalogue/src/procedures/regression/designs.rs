//! Factors, ordered groups and clusters.

use permstat::regression::{AbelsonTukey, AbelsonTukeyVariant, RankAnova, RankGee, WorkingCorrelation};

use super::flags::{MODEL, SCORES};
use crate::prelude::*;

pub(super) const RANK_ANOVA: Procedure = Procedure {
    name: "rank-anova",
    aliases: &["raov"],
    summary: "Rank-based analysis of a factorial design",
    about: "Fits all main effects and interactions by ranks, and tests each by the drop in dispersion when it alone is \
            removed (type III). The design may be unbalanced, but no cell may be empty.",
    flags: &[&Y, &FACTORS, &COUNT, &SCORES, &UPPER_TAIL],
    methods: &[Method::Asymptotic],
    repeats: Repeats::NEVER,
    example: "fixtures/data/seedlings.csv --y height --factors light,water",
    peers: Peers {
        r: "Rfit::raov(y ~ a * b)",
        python: "",
        differences: "The minimiser is seldom unique in such designs. Up to 200 rows this fit is in the middle of the \
                      flat minimum, and Rfit's can be anywhere in it, so tau and F can differ, much so with ties.",
    },
    run: |call| {
        let y = call.numbers(Y)?;
        let factors = call.groupings(FACTORS)?;
        let model = RankAnova::new(&y, &factors).name(&y.name).with(call.optional(SCORES)?, RankAnova::scores);
        answer(model.fit(&call.inference()?))
    },
};

const CONTRAST: Flag<AbelsonTukeyVariant> = Flag::choice(
    "variant",
    "The weights and the fit: at and rsm-ls by least squares, the others by ranks",
    AbelsonTukeyVariant::WORDS,
)
.default("at");
const PATTERN: Flag<Vec<f64>> = Flag::numbers("pattern", "The groups' expected locations [default: 1,2,…]");
const PEAK: Flag<String> = Flag::label("peak", "The group at the top of an umbrella, or unknown");

pub(super) const ABELSON_TUKEY: Procedure = Procedure {
    name: "abelson-tukey",
    aliases: &[],
    summary: "Contrast test of a trend, with covariates and blocks",
    about: "Divides one contrast of the groups' effects by its standard error. The weights are Abelson and Tukey's for at \
            and rat; for the other variants they follow --pattern or --peak.",
    flags: &[
        &GROUPS,
        &COVARIATES,
        &BLOCK.help("The block of each row"),
        &CONTRAST,
        &SCORES,
        &PATTERN,
        &PEAK,
        &ALTERNATIVE_GREATER,
    ],
    methods: &[Method::Asymptotic],
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/nitrogen.csv --y yield --group nitrogen --block field",
    peers: Peers { r: "", python: "", differences: "" },
    run: |call| {
        let groups = call.needing_order().groups()?;
        let blocks = call.given(BLOCK, Call::grouping)?;
        let covariates = call.given(COVARIATES, Call::predictors)?;
        let pattern = call.optional(PATTERN)?;
        let peak = call.label_among(PEAK, groups.labels())?;
        let test = AbelsonTukey::new(&groups)
            .variant(call.get(CONTRAST)?)
            .with(call.optional(SCORES)?, AbelsonTukey::scores)
            .with(covariates.as_ref(), AbelsonTukey::covariates)
            .with(blocks.as_ref(), AbelsonTukey::blocks)
            .with(pattern.as_deref(), AbelsonTukey::pattern);
        let test = match peak.as_deref() {
            Some(_) if pattern.is_some() => return Err(Error::setting(PEAK.name, "does not go with --pattern")),
            Some("unknown") => test.unknown_peak(),
            peak => test.with(peak, AbelsonTukey::peak),
        };
        answer(test.test(&call.inference()?))
    },
};

const CORRELATION: Flag<WorkingCorrelation> = Flag::choice(
    "correlation",
    "The working correlation within a cluster; ar1 takes its rows in order of time",
    WorkingCorrelation::WORDS,
)
.default("independence");

pub(super) const RANK_GEE: Procedure = Procedure {
    name: "rank-gee",
    aliases: &[],
    summary: "Rank-based linear model for clustered data",
    about: "Fits by ranks after whitening each cluster with a working correlation. The standard errors hold whatever the \
            true correlation, given some fifty clusters.",
    flags: &[
        &MODEL,
        &BLOCK.several().help("The cluster; for exchangeable, perhaps also a cluster within it"),
        &SCORES,
        &CORRELATION,
        &UPPER_TAIL,
        &CONFIDENCE,
    ],
    methods: &[Method::Asymptotic],
    repeats: Repeats::NEVER,
    example: "fixtures/data/growth.csv --y weight --x week --block lamb --correlation exchangeable",
    peers: Peers { r: "", python: "", differences: "" },
    run: |call| {
        let x = call.predictors(X)?;
        let y = call.numbers(Y)?;
        let clusters = call.groupings(BLOCK)?;
        let ([outer] | [outer, _]) = clusters.as_slice() else {
            return Err(Error::setting(BLOCK.name, "takes one or two columns"));
        };
        let model = RankGee::new(&x, &y, outer)
            .name(&y.name)
            .correlation(call.get(CORRELATION)?)
            .with(call.optional(SCORES)?, RankGee::scores)
            .with(clusters.get(1), RankGee::subclusters);
        answer(model.fit(&call.inference()?))
    },
};
