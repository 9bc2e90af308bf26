//! Several 2 x 2 tables.

use permstat::Table;
use permstat::tables::{MantelHaenszel, TableInteractions};

use crate::prelude::*;

pub(super) const MANTEL_HAENSZEL: Procedure = Procedure {
    name: "mantel-haenszel",
    aliases: &[],
    summary: "Common association in several 2 x 2 tables",
    about: "Tests two binary variables for association within strata, and estimates their common \
            odds ratio.",
    flags: &[
        &X.help("The variable of the rows"),
        &Y.help("The variable of the columns"),
        &BLOCK,
        &COUNT,
        &ORDER,
        &SIDES,
        &CONFIDENCE,
    ],
    methods: &[Method::Exact, Method::Resample, Method::Asymptotic, Method::Saddlepoint],
    repeats: Repeats::PAIRS,
    example: "fixtures/data/centres.csv --x arm --y response --block centre --count count",
    peers: Peers {
        r: "mantelhaen.test(table, exact = TRUE)",
        python: "statsmodels.stats.contingency_tables.StratifiedTable(tables).test_null_odds(correction=True)",
        differences: "R's exact test is --two-sided likelihood here, and reports the conditional odds ratio, not \
                      Mantel and Haenszel's. The statistic and the asymptotic method are corrected for continuity, \
                      which statsmodels does only if asked.",
    },
    run: |call| {
        let lines = call.unexpanded();
        let x = lines.grouping(X)?.without_unused();
        let y = lines.grouping(Y)?.without_unused();
        let table = Table::cross(&[&x, &y, &lines.grouping_as_seen(BLOCK)?], lines.counts()?.as_deref())?;
        call.warn_of_opposite_orders(&table.labels()[..2]);
        answer(MantelHaenszel::new(&table).test(&call.inference()?))
    },
};

pub(super) const TABLE_INTERACTIONS: Procedure = Procedure {
    name: "table-interactions",
    aliases: &[],
    summary: "Exact tests of all interactions of binary factors",
    about: "Tests each set of two or more factors for interaction, in the table summed over the \
            others.",
    flags: &[
        &FACTORS.help("Two or more factors with two levels each"),
        &TWO_WAY,
        &SIDES,
        &TWO_SIDED.help("The two-sided rule [default: likelihood]"),
        &ADJUST,
    ],
    methods: &[Method::Exact],
    repeats: Repeats::NEVER,
    example: "fixtures/data/centres.csv --factors arm,response,centre --count count",
    peers: Peers { r: "", python: "", differences: "" },
    run: |call| answer(TableInteractions::new(&call.table()?).test(&call.inference()?)),
};
