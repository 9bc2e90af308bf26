//! The measures on concordant and discordant pairs.

use permstat::association::{
    Dependent, GoodmanKruskalGamma, KendallTau, KendallTauInterval, KendallTauVariant, KimD, MannKendall, RankBiserial,
    SomersD, Whitfield, WilsonE,
};

use super::layouts::{ORDERED_PAIRS, Ordered, SERIES, compact_table, start};
use crate::prelude::*;

const VARIANT: Flag<KendallTauVariant> = Flag::choice(
    "variant",
    "The divisor of S: a is all pairs, b allows for ties, and c for the size of the table",
    KendallTauVariant::WORDS,
)
.default("b");
const INTERVAL: Flag<KendallTauInterval> =
    Flag::choice("interval", "The kind of confidence interval", KendallTauInterval::WORDS).default("samara-randles");
const STUDENTIZE: Flag<bool> =
    Flag::switch("studentize", "Tests tau = 0 rather than independence, by tau-a over its standard error");
const DEPENDENT: Flag<Dependent> = Flag::choice("dependent", "The dependent variable", Dependent::WORDS).default("y");
const DICHOTOMY: &[&dyn Flags] =
    &[&GROUPS, &TABLE.help("FILE is a table of counts with a row for each group and ascending columns"), &SIDES];

const PAIR_METHODS: &[Method] =
    &[Method::Exact, Method::Resample, Method::Asymptotic, Method::Saddlepoint, Method::Splitting];
const BOUND_METHODS: &[Method] =
    &[Method::Exact, Method::Resample, Method::Asymptotic, Method::Bound, Method::Saddlepoint, Method::Splitting];

pub(super) const KENDALL_TAU: Procedure = Procedure {
    name: "kendall-tau",
    aliases: &["kendall"],
    summary: "Kendall's rank correlation, with its interval",
    about: "Tests independence by S, the concordant less the discordant pairs. The variants share one p-value. The \
            method bound counts every tied pair against the alternative. With ties the Samara-Randles interval exists \
            only for variant a.",
    flags: &[&ORDERED_PAIRS, &VARIANT, &INTERVAL, &STUDENTIZE, &SIDES, &CONFIDENCE],
    methods: BOUND_METHODS,
    repeats: Repeats::PAIRS,
    example: "fixtures/data/sleep-diary.csv --x before --y after --variant a",
    peers: Peers {
        r: "cor.test(x, y, method = \"kendall\")",
        python: "scipy.stats.kendalltau(x, y)",
        differences: "The p-value stays exact with ties, where both turn to the normal law, which is --method \
                      asymptotic here. R's statistic is the number of concordant pairs, or else z.",
    },
    run: |call| {
        let data = Ordered::read(call)?;
        let test = start!(KendallTau, &data)
            .variant(call.get(VARIANT)?)
            .interval(call.get(INTERVAL)?)
            .studentize(call.get(STUDENTIZE)?);
        answer(test.test(&call.inference()?))
    },
};

pub(super) const MANN_KENDALL: Procedure = Procedure {
    name: "mann-kendall",
    aliases: &[],
    summary: "Test of a monotone trend in a series",
    about: "Tests for a trend by Kendall's S of the values and their times, which is positive for a rising series. It \
            assumes that there is no serial correlation.",
    flags: &[&SERIES, &Y.help("The series"), &SIDES],
    methods: BOUND_METHODS,
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/thaw.csv --x year --y day",
    peers: Peers {
        r: "trend::mk.test(y, continuity = FALSE)",
        python: "scipy.stats.kendalltau(range(len(y)), y)",
        differences: "The p-value is exact with ties. The asymptotic one has no continuity correction.",
    },
    run: |call| answer(start!(MannKendall, &Ordered::read_series(call)?).test(&call.inference()?)),
};

pub(super) const GAMMA: Procedure = Procedure {
    name: "goodman-kruskal-gamma",
    aliases: &[],
    summary: "Concordance among the untied pairs",
    about: "Divides S by the pairs that are tied on neither variable. The arrangements are ordered by gamma itself, so \
            the exact p-value can differ from that of Kendall's tau.",
    flags: &[&ORDERED_PAIRS, &SIDES],
    methods: PAIR_METHODS,
    repeats: Repeats::PAIRS,
    example: "fixtures/data/relief.csv --table",
    peers: Peers { r: "DescTools::GoodmanKruskalGamma(table)", python: "", differences: "Comes with a p-value." },
    run: |call| answer(start!(GoodmanKruskalGamma, &Ordered::read(call)?).test(&call.inference()?)),
};

pub(super) const SOMERS_D: Procedure = Procedure {
    name: "somers-d",
    aliases: &[],
    summary: "Asymmetric concordance, given the independent variable",
    about: "Divides S by the pairs that differ on the independent variable. The p-value is that of Kendall's tau.",
    flags: &[&ORDERED_PAIRS, &DEPENDENT, &SIDES],
    methods: PAIR_METHODS,
    repeats: Repeats::PAIRS,
    example: "fixtures/data/relief.csv --table",
    peers: Peers {
        r: "DescTools::SomersDelta(table, direction = 'column')",
        python: "scipy.stats.somersd(x, y)",
        differences: "The asymptotic p-value has the permutation variance of S; SciPy's has another.",
    },
    run: |call| answer(start!(SomersD, &Ordered::read(call)?).dependent(call.get(DEPENDENT)?).test(&call.inference()?)),
};

pub(super) const KIM_D: Procedure = Procedure {
    name: "kim-d",
    aliases: &[],
    summary: "Asymmetric concordance, given the dependent variable",
    about: "Divides S by the pairs that differ on the dependent variable. It is Somers' d with the roles exchanged.",
    flags: &[&ORDERED_PAIRS, &DEPENDENT, &SIDES],
    methods: PAIR_METHODS,
    repeats: Repeats::PAIRS,
    example: "fixtures/data/relief.csv --table",
    peers: Peers { r: "", python: "", differences: "" },
    run: |call| answer(start!(KimD, &Ordered::read(call)?).dependent(call.get(DEPENDENT)?).test(&call.inference()?)),
};

pub(super) const WILSON_E: Procedure = Procedure {
    name: "wilson-e",
    aliases: &[],
    summary: "Concordance among the pairs that are not identical",
    about: "Divides S by the pairs that are not tied on both variables. The arrangements are ordered by e itself.",
    flags: &[&ORDERED_PAIRS, &SIDES],
    methods: PAIR_METHODS,
    repeats: Repeats::PAIRS,
    example: "fixtures/data/progress.csv --table",
    peers: Peers { r: "", python: "", differences: "" },
    run: |call| answer(start!(WilsonE, &Ordered::read(call)?).test(&call.inference()?)),
};

pub(super) const RANK_BISERIAL: Procedure = Procedure {
    name: "rank-biserial",
    aliases: &["cliff-delta"],
    summary: "Rank correlation with two groups, or Cliff's delta",
    about: "Divides S by the pairs with one member from each group. It is positive when the second group has the larger \
            values, and its p-value is that of the Mann-Whitney test.",
    flags: &[&DICHOTOMY],
    methods: PAIR_METHODS,
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/healing.csv --y days --group arm",
    peers: Peers {
        r: "effectsize::rank_biserial(y ~ g)",
        python: "scipy.stats.somersd(g, y)",
        differences: "The sign is that of the second group less the first; effectsize has the other.",
    },
    run: |call| match compact_table(call, GROUP)? {
        Some(table) => answer(RankBiserial::from_table(&table).test(&call.inference()?)),
        None => answer(RankBiserial::new(&call.ordinal().groups()?).test(&call.inference()?)),
    },
};

pub(super) const WHITFIELD: Procedure = Procedure {
    name: "whitfield",
    aliases: &[],
    summary: "Kendall's tau-a of a ranking and a dichotomy",
    about: "Divides S by all the pairs. It is positive when the second group has the larger values, and its p-value is \
            that of the Mann-Whitney test.",
    flags: &[&DICHOTOMY],
    methods: PAIR_METHODS,
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/progress.csv --table",
    peers: Peers { r: "", python: "", differences: "" },
    run: |call| match compact_table(call, GROUP)? {
        Some(table) => answer(Whitfield::from_table(&table).test(&call.inference()?)),
        None => answer(Whitfield::new(&call.ordinal().groups()?).test(&call.inference()?)),
    },
};
