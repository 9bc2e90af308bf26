use permstat::groups::{KruskalWallis, RustFligner};

use crate::prelude::*;

pub(super) const KRUSKAL_WALLIS: Procedure = Procedure {
    name: "kruskal-wallis",
    aliases: &[],
    summary: "Rank test of any difference among groups",
    about: "Tests whether the groups come from one distribution, by the spread of their mean ranks. H is corrected for \
            ties, and the exact p-value is conditional on them.",
    flags: &[&GROUPS, &UPPER_TAIL],
    methods: LINEAR_METHODS,
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/nitrogen.csv --y yield --group nitrogen",
    peers: Peers {
        r: "kruskal.test(y ~ g)",
        python: "scipy.stats.kruskal(a, b, c)",
        differences: "Both give the chi-square p-value, which is --method asymptotic here.",
    },
    run: |call| match call.ordinal().tallied()? {
        Some((lines, counts)) => answer(KruskalWallis::new(&lines.groups()?).test_tallied(&counts, &call.inference()?)),
        None => answer(KruskalWallis::new(&call.ordinal().groups()?).test(&call.inference()?)),
    },
};

pub(super) const RUST_FLIGNER: Procedure = Procedure {
    name: "rust-fligner",
    aliases: &[],
    summary: "Rank test of medians for groups of unequal spread",
    about: "The Kruskal-Wallis test with the covariance of the rank sums estimated from the data, so that unequal \
            spreads do not pass for a shift. The groups must overlap.",
    flags: &[&GROUPS, &UPPER_TAIL],
    methods: &[Method::Exact, Method::Resample, Method::Asymptotic, Method::Splitting],
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/recovery.csv --y sleep --group arm",
    peers: Peers { r: "", python: "", differences: "" },
    run: |call| answer(RustFligner::new(&call.ordinal().groups()?).test(&call.inference()?)),
};
