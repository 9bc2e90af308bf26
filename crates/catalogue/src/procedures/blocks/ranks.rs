//! Rank tests in complete blocks.

use permstat::groups::{Friedman, Page};

use crate::prelude::*;

pub(super) const FRIEDMAN: Procedure = Procedure {
    name: "friedman",
    aliases: &[],
    summary: "Rank test of treatments in complete blocks",
    about: "Tests whether the treatments differ, from their ranks within each block. Q is corrected for ties. Each \
            block needs exactly one value for each treatment.",
    flags: &[&BLOCK_DESIGN, &UPPER_TAIL],
    methods: LINEAR_METHODS,
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/grip.csv --raters week0:week6",
    peers: Peers {
        r: "friedman.test(y ~ g | block)",
        python: "scipy.stats.friedmanchisquare(a, b, c)",
        differences: "Their chi-square is the asymptotic method here; the default is exact, also with ties.",
    },
    run: |call| {
        let (groups, blocks) = call.ordinal().block_design()?;
        answer(Friedman::from_groups(&groups, &blocks).test(&call.inference()?))
    },
};

pub(super) const PAGE: Procedure = Procedure {
    name: "page",
    aliases: &[],
    summary: "Rank test of a trend across treatments in complete blocks",
    about: "Tests whether the response rises along the order of the treatments. L weights their totals of the ranks \
            within blocks by 1, 2, and so on.",
    flags: &[&BLOCK_DESIGN, &SIDES, &ALTERNATIVE_GREATER],
    methods: LINEAR_METHODS,
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/grip.csv --raters week0:week6",
    peers: Peers {
        r: "DescTools::PageTest(y ~ g | block)",
        python: "scipy.stats.page_trend_test(data)",
        differences: "Every method is conditional on the ties, which SciPy ignores.",
    },
    run: |call| {
        let (groups, blocks) = call.ordinal().needing_order().block_design()?;
        answer(Page::from_groups(&groups, &blocks).test(&call.inference()?))
    },
};
