//! Product-moment measures.

use permstat::association::{Approximation, Biserial, EtaSquared, EtaSquaredVariant, Jaspen, Pearson, PointBiserial};

use crate::prelude::*;

const NULL: Flag<f64> =
    Flag::number("null", "The correlation under the null hypothesis; any but 0 needs the asymptotic method")
        .default("0")
        .value_name("RHO");
const ESTIMATOR: Flag<EtaSquaredVariant> =
    Flag::choice("variant", "The estimator", EtaSquaredVariant::WORDS).default("eta");
const APPROXIMATION: Flag<Approximation> =
    Flag::choice("approximation", "Takes the asymptotic method, in this form [default: t]", Approximation::WORDS);

pub(super) const PEARSON: Procedure = Procedure {
    name: "pearson",
    aliases: &[],
    summary: "Product-moment correlation",
    about: "Tests independence by r, permuting y against x. The asymptotic method and the intervals assume normal \
            data, and the intervals are two-sided whatever the alternative.",
    flags: &[&PAIRS, &NULL, &APPROXIMATION, &SIDES, &CONFIDENCE],
    methods: LINEAR_METHODS,
    repeats: Repeats::PAIRS,
    example: "fixtures/data/sleep-diary.csv --x before --y after",
    peers: Peers {
        r: "cor.test(x, y)",
        python: "scipy.stats.pearsonr(x, y)",
        differences: "Their t test is the asymptotic method here; the default is a permutation test.",
    },
    run: |call| {
        let tallied = call.tallied()?;
        let lines = tallied.as_ref().map_or(call, |(lines, _)| lines);
        let x = lines.numbers(X)?;
        let y = lines.numbers(Y)?;
        let test = Pearson::new(&x, &y)
            .names(&x.name, &y.name)
            .null(call.get(NULL)?)
            .with(call.optional(APPROXIMATION)?, Pearson::approximation);
        answer(match &tallied {
            Some((_, counts)) => test.test_tallied(counts, &call.inference()?),
            None => test.test(&call.inference()?),
        })
    },
};

pub(super) const POINT_BISERIAL: Procedure = Procedure {
    name: "point-biserial",
    aliases: &[],
    summary: "Correlation of a measurement with two groups",
    about: "Scores the groups 0 and 1, so r is positive when the second has the larger mean. The asymptotic method is \
            the pooled t test.",
    flags: &[&GROUPS, &SIDES],
    methods: LINEAR_METHODS,
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/healing.csv --y days --group arm",
    peers: Peers {
        r: "cor.test(as.integer(g), y)",
        python: "scipy.stats.pointbiserialr(g, y)",
        differences: "Their t test is the asymptotic method here; the default is a permutation test.",
    },
    run: |call| answer(PointBiserial::new(&call.groups()?).test(&call.inference()?)),
};

pub(super) const BISERIAL: Procedure = Procedure {
    name: "biserial",
    aliases: &[],
    summary: "Correlation with a normal variable that was cut in two",
    about: "Estimates the correlation with the variable behind the groups, the lower first. It can exceed 1. The \
            asymptotic method is very liberal, and auto never takes it.",
    flags: &[&GROUPS, &SIDES],
    methods: LINEAR_METHODS,
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/healing.csv --y days --group arm",
    peers: Peers {
        r: "psych::biserial(y, g)",
        python: "",
        differences: "psych divides the variance by n - 1, so its value is smaller by the root of (n - 1)/n.",
    },
    run: |call| answer(Biserial::new(&call.groups()?).test(&call.inference()?)),
};

pub(super) const JASPEN: Procedure = Procedure {
    name: "jaspen",
    aliases: &[],
    summary: "Correlation with a normal variable that was cut into ordered groups",
    about: "Correlates the response with the normal scores of the groups, from low to high, and corrects for the \
            grouping. With two groups it is the biserial correlation.",
    flags: &[&GROUPS, &APPROXIMATION, &SIDES],
    methods: LINEAR_METHODS,
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/nitrogen.csv --y yield --group nitrogen",
    peers: Peers { r: "", python: "", differences: "" },
    run: |call| {
        let groups = call.needing_order().groups()?;
        answer(Jaspen::new(&groups).with(call.optional(APPROXIMATION)?, Jaspen::approximation).test(&call.inference()?))
    },
};

pub(super) const ETA_SQUARED: Procedure = Procedure {
    name: "eta-squared",
    aliases: &[],
    summary: "Share of the variation that lies between groups",
    about: "Gives the correlation ratio, or Kelley's or Hays's less biased form, with the p-value of the one-way \
            analysis of variance. Groups that are labelled by numbers also get a test of linearity.",
    flags: &[&GROUPS, &ESTIMATOR, &UPPER_TAIL],
    methods: LINEAR_METHODS,
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/nitrogen.csv --y yield --group nitrogen",
    peers: Peers {
        r: "effectsize::eta_squared(aov(y ~ g))",
        python: "",
        differences: "Comes with a permutation p-value.",
    },
    run: |call| answer(EtaSquared::new(&call.groups()?).variant(call.get(ESTIMATOR)?).test(&call.inference()?)),
};
