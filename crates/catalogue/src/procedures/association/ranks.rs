//! The other tests on the ranks of two variables.

use permstat::association::{Hoeffding, HoeffdingVariant, PartialTau, Spearman};

use super::layouts::{ORDERED_PAIRS, Ordered, SERIES, start};
use crate::prelude::*;

const VARIANT: Flag<HoeffdingVariant> =
    Flag::choice("variant", "Hoeffding's D, or the B of Blum, Kiefer and Rosenblatt", HoeffdingVariant::WORDS)
        .default("d");

pub(super) const SPEARMAN: Procedure = Procedure {
    name: "spearman",
    aliases: &[],
    summary: "Spearman's rank correlation",
    about: "Tests independence by the correlation of the midranks. Without --x it tests for a trend along the rows.",
    flags: &[&SERIES, &SIDES],
    methods: LINEAR_METHODS,
    repeats: Repeats::PAIRS,
    example: "fixtures/data/sleep-diary.csv --x before --y after",
    peers: Peers {
        r: "cor.test(x, y, method = \"spearman\")",
        python: "scipy.stats.spearmanr(x, y)",
        differences: "The p-value stays exact with ties, and the asymptotic one is normal. SciPy always uses t. R uses \
                      t with ties; without them it is exact up to 9 pairs and then takes an Edgeworth series.",
    },
    run: |call| answer(start!(Spearman, &Ordered::read_series(call)?).test(&call.inference()?)),
};

pub(super) const HOEFFDING: Procedure = Procedure {
    name: "hoeffding",
    aliases: &[],
    summary: "Rank test of any dependence, monotone or not",
    about: "Measures how far the joint distribution is from the product of its margins. The asymptotic method assumes \
            that there are no ties.",
    flags: &[
        &ORDERED_PAIRS,
        &VARIANT,
        &ALTERNATIVE.help("Large values are extreme, so two-sided means greater").without(&["less"]),
    ],
    methods: &[Method::Exact, Method::Resample, Method::Asymptotic, Method::Spectral],
    repeats: Repeats::PAIRS,
    example: "fixtures/data/thaw.csv --x year --y day",
    peers: Peers {
        r: "Hmisc::hoeffd(x, y)",
        python: "",
        differences: "Hmisc prints 30 D, which is the field scaled here. Its p-value is interpolated in a table of the \
                      limit law, so it is close to that of --method asymptotic.",
    },
    run: |call| answer(start!(Hoeffding, &Ordered::read(call)?).variant(call.get(VARIANT)?).test(&call.inference()?)),
};

pub(super) const PARTIAL_TAU: Procedure = Procedure {
    name: "partial-tau",
    aliases: &[],
    summary: "Gripenberg's partial rank correlation",
    about: "Measures the concordance of x and y between observations that are neighbours in the order of a covariate.",
    flags: &[
        &PAIRS,
        &ORDER,
        &COVARIATES.help("The one variable to hold fixed").value_name("COLUMN"),
        &SIDES,
        &CONFIDENCE,
    ],
    methods: &[Method::Asymptotic],
    repeats: Repeats::PAIRS,
    example: "fixtures/data/meadow.csv --x sedge --y rush --covariates moisture",
    peers: Peers { r: "", python: "", differences: "This is not Kendall's partial tau, which ppcor::pcor gives." },
    run: |call| {
        let call = call.ordinal();
        let x = call.numbers(X)?;
        let y = call.numbers(Y)?;
        let covariate = call.numbers(COVARIATES)?;
        answer(PartialTau::new(&x, &y, &covariate).names(&x.name, &y.name, &covariate.name).test(&call.inference()?))
    },
};
