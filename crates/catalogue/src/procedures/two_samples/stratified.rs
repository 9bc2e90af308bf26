use permstat::groups::{Misalignment, MisalignmentVariant, VanElteren, VanElterenVariant};
use permstat::null::Method;

use crate::prelude::*;

const COMBINATION: Flag<VanElterenVariant> = Flag::choice(
    "variant",
    "Weigh each block by 1/(N + 1), weigh all alike, or align the blocks and rank them together",
    VanElterenVariant::WORDS,
)
.default("van-elteren");
const INTERVAL: Flag<MisalignmentVariant> =
    Flag::choice("variant", "The kind of bootstrap interval", MisalignmentVariant::WORDS).default("percentile");
const BLOCK_ORDER: Flag<Vec<String>> = Flag::labels("block-order", "The first block and the second");

pub(super) const VAN_ELTEREN: Procedure = Procedure {
    name: "van-elteren",
    aliases: &["stratified-wilcoxon"],
    summary: "Rank test of two groups within blocks",
    about: "Tests whether the first group tends to lie above or below the second, permuting the labels within blocks. \
            The estimate is a median of the differences, first minus second.",
    flags: &[&GROUPS, &BLOCK, &COMBINATION, &SIDES],
    methods: LINEAR_METHODS,
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/healing.csv --y days --group arm --block clinic",
    peers: Peers {
        r: "coin::independence_test(score ~ g | block)",
        python: "",
        differences: "There score is the rank within the block, divided by one more than the block's size. That call \
                      is --method asymptotic here, and its statistic is z. coin's wilcox_test ranks across the blocks, \
                      so it differs.",
    },
    run: |call| {
        let is_aligned = call.get(COMBINATION)? == VanElterenVariant::Aligned;
        let groups = if is_aligned { call.groups() } else { call.ordinal_with_shifts().groups() }?;
        let blocks = call.grouping(BLOCK)?;
        answer(call.with_infinities(
            VanElteren::new(&groups, &blocks).variant(call.get(COMBINATION)?).test(&call.inference()?),
        ))
    },
};

pub(super) const MISALIGNMENT: Procedure = Procedure {
    name: "misalignment",
    aliases: &[],
    summary: "Shift that is left between two blocks after alignment",
    about: "Aligns two blocks, and estimates how far the first still lies above the second within the groups, with a \
            bootstrap interval. A negative value suggests --block-order first,second for alvo-umbrella.",
    flags: &[
        &GROUPS,
        &BLOCK.help("The block of each row, of which there are two"),
        &BLOCK_ORDER,
        &INTERVAL,
        &CONFIDENCE,
    ],
    methods: &[Method::Bootstrap],
    repeats: Repeats::NEVER,
    example: "fixtures/data/nitrogen.csv --y yield --group nitrogen --block field --resamples 999",
    peers: Peers { r: "", python: "", differences: "" },
    run: |call| {
        let groups = call.groups()?;
        let blocks = call.grouping(BLOCK)?;
        let order = call.labels_among(BLOCK_ORDER, blocks.labels())?;
        let shift = Misalignment::new(&groups, &blocks)
            .variant(call.get(INTERVAL)?)
            .with(order.as_deref(), Misalignment::block_order);
        answer(shift.estimate(&call.inference()?))
    },
};
