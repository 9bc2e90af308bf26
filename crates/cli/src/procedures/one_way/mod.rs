//! Any difference among several groups.

use permstat::groups::{Anova, AnovaVariant, KruskalWallis, RustFligner};

use crate::prelude::*;

pub(super) const PROCEDURES: &[Procedure] = &[KRUSKAL_WALLIS, RUST_FLIGNER, ANOVA];

const KRUSKAL_WALLIS: Procedure = Procedure {
    name: "kruskal-wallis",
    aliases: &[],
    summary: "Rank test of any difference among groups",
    about: "Tests whether the groups come from one distribution, by the spread of their mean ranks. H is corrected for \
            ties, and the exact p-value is conditional on them.",
    flags: &[&GROUPS, &UPPER_TAIL],
    methods: LINEAR_METHODS,
    example: "fixtures/data/nitrogen.csv --y yield --group nitrogen",
    peers: Peers {
        r: "kruskal.test(y ~ g)",
        python: "scipy.stats.kruskal(a, b, c)",
        differences: "Both give the chi-square p-value, which is --method asymptotic here.",
    },
    run: |call| answer(KruskalWallis::new(&call.groups()?).test(&call.inference()?)),
};

const RUST_FLIGNER: Procedure = Procedure {
    name: "rust-fligner",
    aliases: &[],
    summary: "Rank test of medians for groups of unequal spread",
    about: "The Kruskal-Wallis test with the covariance of the rank sums estimated from the data, so that unequal \
            spreads do not pass for a shift. The groups must overlap.",
    flags: &[&GROUPS, &UPPER_TAIL],
    methods: &[Method::Exact, Method::Resample, Method::Asymptotic, Method::Splitting],
    example: "fixtures/data/healing.csv --y days --group clinic",
    peers: Peers { r: "", python: "", differences: "" },
    run: |call| answer(RustFligner::new(&call.groups()?).test(&call.inference()?)),
};

const VARIANT: Flag<AnovaVariant> = Flag::choice(
    "variant",
    "The statistic: F, Welch's F for unequal spreads, or the distances between the distribution functions",
    &[("f", AnovaVariant::F), ("welch", AnovaVariant::Welch), ("edf", AnovaVariant::Edf)],
)
.default("f");

const ANOVA: Procedure = Procedure {
    name: "anova",
    aliases: &[],
    summary: "Permutation test of the means of several groups",
    about: "Tests whether the groups come from one distribution, by the permutation law of F. With --block it is the \
            least-squares F of the groups after the blocks, and the labels are permuted within them. --variant welch \
            compares means where the spreads may differ, without blocks.",
    flags: &[&GROUPS, &BLOCK, &VARIANT, &UPPER_TAIL],
    methods: LINEAR_METHODS,
    example: "fixtures/data/nitrogen.csv --y yield --group nitrogen",
    peers: Peers {
        r: "coin::oneway_test(y ~ g, distribution = \"approximate\")",
        python: "scipy.stats.f_oneway(a, b, c)",
        differences: "SciPy's p-value is from the F law, which is --method asymptotic here. coin samples the same \
                      permutation test, but reports a chi-square in place of F and is exact for two groups only. \
                      R's oneway.test is --variant welch --method asymptotic.",
    },
    run: |call| {
        let (groups, blocks) = (call.groups()?, call.given(BLOCK, Call::grouping)?);
        let test = Anova::new(&groups).variant(call.get(VARIANT)?).with(blocks.as_ref(), Anova::blocks);
        answer(test.test(&call.inference()?))
    },
};
