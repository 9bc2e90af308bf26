use permstat::groups::{AnovaPosthoc, AnovaPosthocVariant, PairAdjustment};

use super::CONTROL;
use crate::prelude::*;

const VARIANT: Flag<AnovaPosthocVariant> =
    Flag::choice("variant", "What is permuted: the pair's own values, or all", AnovaPosthocVariant::WORDS)
        .default("separate");

const ADJUSTMENT: Flag<PairAdjustment> = Flag::adjust(
    "Adjusts the rows' p-values; shaffer is for all pairs and closed for a control",
    PairAdjustment::WORDS,
);

pub(super) const ANOVA_POSTHOC: Procedure = Procedure {
    name: "anova-posthoc",
    aliases: &[],
    summary: "Permutation tests of the means of each pair of groups",
    about: "Tests the difference of means in every pair of groups, or of each with a control. A row B vs A is B minus A.",
    flags: &[&GROUPS, &CONTROL, &VARIANT, &SIDES, &ADJUSTMENT],
    methods: PERMUTATION_METHODS,
    repeats: Repeats::NEVER,
    example: "fixtures/data/nitrogen.csv --y yield --group nitrogen --adjust shaffer",
    peers: Peers {
        r: "pairwise.t.test(y, g, pool.sd = FALSE)",
        python: "",
        differences: "R's are Welch's t tests, adjusted by Holm's rule by default. These are permutation tests, \
                      adjusted only with --adjust.",
    },
    run: |call| {
        let groups = call.groups()?;
        let control = call.label_among(CONTROL, groups.labels())?;
        let test = AnovaPosthoc::new(&groups)
            .variant(call.get(VARIANT)?)
            .with(control.as_deref(), AnovaPosthoc::control)
            .with(call.optional(ADJUSTMENT)?, AnovaPosthoc::adjust);
        answer(test.test(&call.inference()?))
    },
};
