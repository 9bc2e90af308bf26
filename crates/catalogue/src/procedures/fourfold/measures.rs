//! Measures of association in one 2 x 2 table.

use permstat::tables::{KraemerKappa, OddsRatio, PercentageDifference, Phi, Tetrachoric, Yule, YuleVariant};

use crate::prelude::*;

const VARIANT: Flag<YuleVariant> = Flag::choice("variant", "The coefficient", YuleVariant::WORDS).default("q");
const WEIGHT: Flag<f64> = Flag::number("weight", "From 0 for specificity to 1 for sensitivity").default("0.5");

pub(super) const PHI: Procedure = Procedure {
    name: "phi",
    aliases: &[],
    summary: "Correlation of two binary variables",
    about: "Gives the signed fourfold correlation and its rescalings. The test is on the first \
            cell, with both margins fixed.",
    flags: &[&TWO_WAY, &SIDES],
    methods: USUAL_METHODS,
    repeats: Repeats::PAIRS,
    example: "fixtures/data/remedy.csv --table",
    peers: Peers {
        r: "psych::phi(table, digits = 8)",
        python: "sklearn.metrics.matthews_corrcoef(x, y)",
        differences: "Comes with an exact p-value. psych rounds to two digits by default.",
    },
    run: |call| answer(Phi::new(&call.table()?).test(&call.inference()?)),
};

pub(super) const TETRACHORIC: Procedure = Procedure {
    name: "tetrachoric",
    aliases: &[],
    summary: "Correlation of a bivariate normal law cut in four",
    about: "Estimates the correlation of two normal variables that were each cut in two. The \
            exact p-value is that of phi.",
    flags: &[&TWO_WAY, &SIDES],
    methods: USUAL_METHODS,
    repeats: Repeats::PAIRS,
    example: "fixtures/data/remedy.csv --table",
    peers: Peers {
        r: "psych::tetrachoric(table)",
        python: "",
        differences: "A single empty cell is moved to 0.5 with the margins kept, where psych changes that \
            cell alone.",
    },
    run: |call| answer(Tetrachoric::new(&call.table()?).test(&call.inference()?)),
};

pub(super) const YULE: Procedure = Procedure {
    name: "yule",
    aliases: &[],
    summary: "Yule's Q and Y",
    about: "Maps the odds ratio to the range from -1 to 1. The p-value is that of phi.",
    flags: &[&TWO_WAY, &SIDES, &VARIANT],
    methods: USUAL_METHODS,
    repeats: Repeats::PAIRS,
    example: "fixtures/data/remedy.csv --table",
    peers: Peers { r: "psych::Yule(table)", python: "", differences: "Comes with an exact p-value." },
    run: |call| answer(Yule::new(&call.table()?).variant(call.get(VARIANT)?).test(&call.inference()?)),
};

pub(super) const ODDS_RATIO: Procedure = Procedure {
    name: "odds-ratio",
    aliases: &[],
    summary: "Sample odds ratio with Woolf's interval",
    about: "Gives ad/(bc) with a two-sided normal interval; fisher-exact has the exact interval. \
            The p-value is that of phi.",
    flags: &[&TWO_WAY, &SIDES, &CONFIDENCE],
    methods: USUAL_METHODS,
    repeats: Repeats::PAIRS,
    example: "fixtures/data/remedy.csv --table",
    peers: Peers {
        r: "DescTools::OddsRatio(table, conf.level = 0.95)",
        python: "scipy.stats.contingency.odds_ratio(table, kind='sample')",
        differences: "Comes with an exact p-value.",
    },
    run: |call| answer(OddsRatio::new(&call.table()?).test(&call.inference()?)),
};

pub(super) const PERCENTAGE_DIFFERENCE: Procedure = Procedure {
    name: "percentage-difference",
    aliases: &[],
    summary: "Difference of two proportions",
    about: "Gives the share of the first column in the first row less that in the second. The \
            p-value is that of phi.",
    flags: &[&TWO_WAY, &SIDES],
    methods: USUAL_METHODS,
    repeats: Repeats::PAIRS,
    example: "fixtures/data/remedy.csv --table",
    peers: Peers {
        r: "prop.test(table, correct = FALSE)",
        python: "",
        differences: "R's p-value is the asymptotic method here; the default is exact. Only R gives an interval.",
    },
    run: |call| answer(PercentageDifference::new(&call.table()?).test(&call.inference()?)),
};

pub(super) const KRAEMER_KAPPA: Procedure = Procedure {
    name: "kraemer-kappa",
    aliases: &[],
    summary: "Kappa weighted between sensitivity and specificity",
    about: "Rates a diagnostic test. Rows are the true state and columns the result, positive \
            first; of 0 and 1, or FALSE and TRUE, the second is positive. The p-value is that of phi.",
    flags: &[&TWO_WAY, &SIDES, &WEIGHT],
    methods: USUAL_METHODS,
    repeats: Repeats::PAIRS,
    example: "fixtures/data/remedy.csv --table --weight 0.8",
    peers: Peers { r: "", python: "", differences: "" },
    run: |call| answer(KraemerKappa::new(&call.diagnostic_table()?).weight(call.get(WEIGHT)?).test(&call.inference()?)),
};
