//! Measures of nominal association.

use permstat::tables::{
    CramerV, CramerVVariant, GoodmanKruskalLambda, GoodmanKruskalTau, LeikGove, Maximum, Prediction,
};

use super::independence::ANY_WAYS;
use crate::prelude::*;

const SCALING: Flag<CramerVVariant> =
    Flag::choice("variant", "How chi-square is rescaled", CramerVVariant::WORDS).default("cramer");
const MAXIMUM: Flag<Maximum> =
    Flag::choice("maximum", "How the most extreme table is found [default: exact for two factors]", Maximum::WORDS);
const PREDICTION: Flag<Prediction> =
    Flag::choice("variant", "yx predicts the columns from the rows, and xy the reverse", Prediction::WORDS)
        .default("yx");

pub(super) const CRAMER_V: Procedure = Procedure {
    name: "cramer-v",
    aliases: &[],
    summary: "Cramér's V and other rescalings of chi-square",
    about: "Measures association from 0 to 1, with the p-value of chi-square. The variant max- \
            corrected divides by the largest chi-square that the margins allow, and takes more \
            than two factors.",
    flags: &[&ANY_WAYS, &SCALING, &MAXIMUM, &UPPER_TAIL],
    methods: LINEAR_METHODS,
    repeats: Repeats::PAIRS,
    example: "fixtures/data/commuting.csv --table",
    peers: Peers {
        r: "DescTools::CramerV(table)",
        python: "scipy.stats.contingency.association(table)",
        differences: "Comes with a permutation p-value.",
    },
    run: |call| {
        answer(
            CramerV::new(&call.table()?)
                .variant(call.get(SCALING)?)
                .with(call.optional(MAXIMUM)?, CramerV::maximum)
                .test(&call.inference()?),
        )
    },
};

pub(super) const LAMBDA: Procedure = Procedure {
    name: "goodman-kruskal-lambda",
    aliases: &[],
    summary: "Reduction in the errors of guessing the mode",
    about: "Measures how much one variable helps to guess the most common category of the other.",
    flags: &[&TWO_WAY, &PREDICTION, &UPPER_TAIL],
    methods: &[Method::Exact, Method::Resample, Method::Splitting],
    repeats: Repeats::PAIRS,
    example: "fixtures/data/commuting.csv --table",
    peers: Peers {
        r: "DescTools::Lambda(table, direction = 'column')",
        python: "",
        differences: "Comes with a permutation p-value.",
    },
    run: |call| {
        answer(GoodmanKruskalLambda::new(&call.table()?).variant(call.get(PREDICTION)?).test(&call.inference()?))
    },
};

pub(super) const TAU: Procedure = Procedure {
    name: "goodman-kruskal-tau",
    aliases: &[],
    summary: "Reduction in the errors of guessing proportionally",
    about: "Measures the share of the variation of one variable that the other explains, and \
            tests homogeneity.",
    flags: &[&TWO_WAY, &PREDICTION, &UPPER_TAIL],
    methods: SHAPE_METHODS,
    repeats: Repeats::PAIRS,
    example: "fixtures/data/commuting.csv --table",
    peers: Peers {
        r: "DescTools::GoodmanKruskalTau(table, direction = 'column')",
        python: "",
        differences: "Comes with a permutation p-value.",
    },
    run: |call| answer(GoodmanKruskalTau::new(&call.table()?).variant(call.get(PREDICTION)?).test(&call.inference()?)),
};

pub(super) const LEIK_GOVE: Procedure = Procedure {
    name: "leik-gove",
    aliases: &[],
    summary: "Nominal association from tied pairs",
    about: "Scales the pairs of observations that share a cell from 0 at independence to 1 at \
            their maximum.",
    flags: &[&TWO_WAY, &MAXIMUM, &UPPER_TAIL],
    methods: &[Method::Exact, Method::Resample, Method::Splitting],
    repeats: Repeats::PAIRS,
    example: "fixtures/data/commuting.csv --table",
    peers: Peers { r: "", python: "", differences: "" },
    run: |call| {
        answer(LeikGove::new(&call.table()?).with(call.optional(MAXIMUM)?, LeikGove::maximum).test(&call.inference()?))
    },
};
