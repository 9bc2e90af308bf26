use permstat::groups::{Anova, AnovaVariant};

use crate::prelude::*;

const VARIANT: Flag<AnovaVariant> = Flag::choice(
    "variant",
    "The statistic: F, Welch's F for unequal spreads, or the distances between the distribution functions",
    AnovaVariant::WORDS,
)
.default("f");

pub(super) const ANOVA: Procedure = Procedure {
    name: "anova",
    aliases: &[],
    summary: "Permutation test of the means of several groups",
    about: "Tests whether the groups come from one distribution, by the permutation law of F. With --block it is the \
            least-squares F of the groups after the blocks, and the labels are permuted within them. --variant welch \
            compares means where the spreads may differ, without blocks.",
    flags: &[&GROUPS, &BLOCK, &VARIANT, &UPPER_TAIL],
    methods: LINEAR_METHODS,
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/nitrogen.csv --y yield --group nitrogen",
    peers: Peers {
        r: "coin::oneway_test(y ~ g, distribution = \"approximate\")",
        python: "scipy.stats.f_oneway(a, b, c)",
        differences: "SciPy's p-value is from the F law, which is --method asymptotic here. coin samples the same \
                      permutation test, but reports a chi-square in place of F and is exact for two groups only. \
                      R's oneway.test is --variant welch --method asymptotic.",
    },
    run: |call| {
        let groups = call.ordinal_if(call.get(VARIANT)? == AnovaVariant::Edf).groups()?;
        let blocks = call.given(BLOCK, Call::grouping)?;
        let test = Anova::new(&groups).variant(call.get(VARIANT)?).with(blocks.as_ref(), Anova::blocks);
        answer(test.test(&call.inference()?))
    },
};
