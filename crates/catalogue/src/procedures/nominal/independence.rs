//! Tests of independence.

use permstat::tables::{ChiSquare, ChiSquareCorrection, ChiSquareVariant, FisherExact, GTest};

use crate::prelude::*;

pub(super) const ANY_WAYS: &[&dyn Flags] = &[&TWO_WAY, &FACTORS.help("Two or more factors, in place of --x and --y")];
const VARIANT: Flag<ChiSquareVariant> =
    Flag::choice("variant", "The statistic", ChiSquareVariant::WORDS).default("pearson");
const CORRECTION: Flag<ChiSquareCorrection> =
    Flag::choice("correction", "The continuity correction of an asymptotic 2 x 2 test", ChiSquareCorrection::WORDS)
        .default("none");
const COMPONENTS: Flag<bool> =
    Flag::switch("components", "Splits the statistic into parts with one degree of freedom each");

pub(super) const FISHER_EXACT: Procedure = Procedure {
    name: "fisher-exact",
    aliases: &[],
    summary: "Exact test of independence in a table of any size",
    about: "Adds up the tables with the observed margins that are no more probable than the \
            observed one. A 2 x 2 table also has one-sided tests, and gets the conditional odds \
            ratio with its exact interval.",
    flags: &[
        &ANY_WAYS,
        &SIDES,
        &TWO_SIDED.help("The two-sided rule for a 2 x 2 table [default: likelihood]"),
        &CONFIDENCE,
    ],
    methods: SHAPE_METHODS,
    repeats: Repeats::PAIRS,
    example: "fixtures/data/remedy.csv --table",
    peers: Peers {
        r: "fisher.test(table)",
        python: "scipy.stats.fisher_exact(table)",
        differences: "R's odds ratio and interval can be off in the third digit, as its root search stops early. SciPy \
                      reports the sample odds ratio, and samples the p-value of a table larger than 2 x 2. Neither \
                      takes more than two factors.",
    },
    run: |call| answer(FisherExact::new(&call.table()?).test(&call.inference()?)),
};

pub(super) const CHI_SQUARE: Procedure = Procedure {
    name: "chi-square",
    aliases: &[],
    summary: "Chi-square test of independence",
    about: "Tests whether two or more factors are mutually independent, given their margins.",
    flags: &[&ANY_WAYS, &VARIANT, &CORRECTION, &COMPONENTS, &ADJUST, &UPPER_TAIL],
    methods: LINEAR_METHODS,
    repeats: Repeats::PAIRS.unless(&[COMPONENTS.name]),
    example: "fixtures/data/commuting.csv --table",
    peers: Peers {
        r: "chisq.test(table, correct = FALSE)",
        python: "scipy.stats.chi2_contingency(table, correction=False)",
        differences: "The p-value is exact or sampled by default, and Yates' correction is off.",
    },
    run: |call| {
        let table = call.needing_order_if(call.has(COMPONENTS)).table()?;
        let test = ChiSquare::new(&table)
            .variant(call.get(VARIANT)?)
            .correction(call.get(CORRECTION)?)
            .components(call.get(COMPONENTS)?);
        answer(test.test(&call.inference()?))
    },
};

pub(super) const G_TEST: Procedure = Procedure {
    name: "g-test",
    aliases: &[],
    summary: "Likelihood-ratio test of independence",
    about: "Tests whether two or more factors are mutually independent, by G = 2 sum O ln(O/E).",
    flags: &[&ANY_WAYS, &UPPER_TAIL],
    methods: SHAPE_METHODS,
    repeats: Repeats::PAIRS,
    example: "fixtures/data/commuting.csv --table",
    peers: Peers {
        r: "DescTools::GTest(table)",
        python: "scipy.stats.chi2_contingency(table, correction=False, lambda_=0)",
        differences: "The p-value is exact or sampled by default.",
    },
    run: |call| answer(GTest::new(&call.table()?).test(&call.inference()?)),
};
