//! Goodness of fit.

use permstat::Table;
use permstat::tables::{GoodnessOfFit, GoodnessOfFitCorrection as Correction, GoodnessOfFitVariant as Variant};

use crate::prelude::*;

const EXPECTED: Flag<Vec<f64>> =
    Flag::numbers("expected", "Weights in proportion to the probabilities, in category order [default: equal]");
const VARIANT: Flag<Variant> = Flag::choice("variant", "The statistic", Variant::WORDS).default("pearson");
const LAMBDA: Flag<f64> = Flag::number("lambda", "The power of cressie-read, above -1 [default: 2/3]");
const CORRECTION: Flag<Correction> = Flag::choice("correction", "The divisor of g", Correction::WORDS).default("none");

pub(super) const GOODNESS_OF_FIT: Procedure = Procedure {
    name: "goodness-of-fit",
    aliases: &[],
    summary: "Test of counts against given probabilities",
    about: "Tests whether categories have the expected probabilities. A line with a count of 0, \
            or a label in --order, is a category even if it was never observed.",
    flags: &[
        &Y.help("The category"),
        &COUNT,
        &TABLE.help("FILE is a table with one row or one column of counts"),
        &ORDER,
        &EXPECTED,
        &VARIANT,
        &LAMBDA,
        &CORRECTION,
        &UPPER_TAIL,
    ],
    methods: &[Method::Exact, Method::Resample, Method::Moments, Method::Asymptotic, Method::Saddlepoint],
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/snapdragons.csv --y colour --count count --order red,pink,white --expected 1,2,1",
    peers: Peers {
        r: "chisq.test(counts, p = weights, rescale.p = TRUE)",
        python: "scipy.stats.chisquare(counts, expected)",
        differences: "Their chi-square is the asymptotic method here; the default is exact or sampled. The \
                      freeman-tukey of SciPy's power_divergence is cressie-read with a lambda of -0.5 here.",
    },
    run: |call| {
        let lines = call.needing_order_if(call.has(EXPECTED)).unexpanded();
        let table = if call.get(TABLE)? {
            call.table()?
        } else {
            Table::cross(&[&lines.grouping(Y)?], lines.counts()?.as_deref())?
        };
        let expected = call.optional(EXPECTED)?;
        let test = GoodnessOfFit::new(&table)
            .variant(call.get(VARIANT)?)
            .correction(call.get(CORRECTION)?)
            .with(expected.as_deref(), GoodnessOfFit::expected)
            .with(call.optional(LAMBDA)?, GoodnessOfFit::lambda);
        answer(test.test(&call.inference()?))
    },
};
