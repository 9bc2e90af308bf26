use permstat::null::{Gatekeeping, PAdjust};

use crate::prelude::*;

const GATEKEEPING: Flag<Gatekeeping> = Flag::adjust(
    "The adjustment; serial and parallel are gatekeeping over the families of --block [default: holm]",
    Gatekeeping::WORDS,
);

pub(super) const P_ADJUST: Procedure = Procedure {
    name: "p-adjust",
    aliases: &["multipletests"],
    summary: "Adjust a column of p-values for multiple testing",
    about: "Bonferroni, Sidak, Holm, Hochberg and Hommel control the familywise error rate; Benjamini-Hochberg (bh) and \
            Benjamini-Yekutieli (by) the false discovery rate. Gatekeeping tests families in turn: serial opens a \
            family when all hypotheses before it are rejected, parallel when at least one in each earlier family is. \
            A missing p-value keeps its row and is not counted.",
    flags: &[
        &Y.help("The p-values"),
        &ID,
        &BLOCK.help("Each row's family, for gatekeeping, in order of first appearance [default: a family per row]"),
        &GATEKEEPING,
    ],
    methods: &[],
    repeats: Repeats::NEVER,
    example: "fixtures/data/endpoints.csv --y p --id endpoint --adjust holm",
    peers: Peers {
        r: "p.adjust(p, \"holm\")",
        python: "scipy.stats.false_discovery_control(p)",
        differences: "The values are R's. SciPy has bh and by only, and neither has Sidak or gatekeeping.",
    },
    run: |call| {
        let call = call.keeping_missing();
        let p_values = call.optional_numbers(Y)?;
        let labels = (call.has(ID) || call.has(WHERE)).then(|| call.row_labels()).transpose()?;
        let families = call.given(BLOCK, Call::grouping_as_seen)?;
        let adjust = PAdjust::with_missing(&p_values)
            .with(labels.as_deref(), PAdjust::labels)
            .with(families.as_ref(), PAdjust::families)
            .with(call.optional(GATEKEEPING)?, PAdjust::gatekeeping);
        answer(adjust.test(&call.inference()?))
    },
};
