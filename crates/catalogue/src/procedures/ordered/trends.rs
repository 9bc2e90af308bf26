use permstat::groups::{Jonckheere, SpearmanTrend};
use permstat::null::Method;

use crate::prelude::*;

pub(super) const JONCKHEERE: Procedure = Procedure {
    name: "jonckheere",
    aliases: &["jonckheere-terpstra"],
    summary: "Rank test of a trend across ordered groups",
    about: "Tests whether the response rises along the order of the groups. J counts the pairs in which the value from \
            the earlier group is the lower, a tie counting one half.",
    flags: &[&GROUPS, &SIDES, &ALTERNATIVE_GREATER],
    methods: &[Method::Exact, Method::Resample, Method::Asymptotic, Method::Saddlepoint, Method::Splitting],
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/nitrogen.csv --y yield --group nitrogen",
    peers: Peers {
        r: "kSamples::jt.test(y ~ g, method = \"exact\", Nsim = 1e6)",
        python: "",
        differences: "The exact p-values agree, also with ties. kSamples visits every arrangement, and samples instead \
                      if there are more than Nsim.",
    },
    run: |call| answer(Jonckheere::new(&call.ordinal().needing_order().groups()?).test(&call.inference()?)),
};

pub(super) const SPEARMAN_TREND: Procedure = Procedure {
    name: "spearman-trend",
    aliases: &[],
    summary: "Rank correlation of a response with the order of its groups",
    about: "Correlates the midranks of the response with those of the groups' positions. The bootstrap draws from the \
            pooled values for the p-value, and within the groups for a two-sided percentile interval.",
    flags: &[
        &GROUPS,
        &SIDES,
        &ALTERNATIVE_GREATER,
        &CONFIDENCE.help("The level of the bootstrap interval [default: 0.95]"),
    ],
    methods: &[
        Method::Exact,
        Method::Resample,
        Method::Asymptotic,
        Method::Saddlepoint,
        Method::Splitting,
        Method::Bootstrap,
    ],
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/nitrogen.csv --y yield --group nitrogen",
    peers: Peers {
        r: "cor.test(y, as.integer(g), method = \"spearman\", alternative = \"greater\")",
        python: "scipy.stats.spearmanr(g, y, alternative=\"greater\")",
        differences: "With ties both use the t approximation, which is p_t here.",
    },
    run: |call| answer(SpearmanTrend::new(&call.ordinal().needing_order().groups()?).test(&call.inference()?)),
};
