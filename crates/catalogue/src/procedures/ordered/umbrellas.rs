use permstat::groups::{
    AlvoUmbrella, AlvoUmbrellaVariant, HettmanspergerNorton, HettmanspergerNortonVariant, MackWolfe, MackWolfeVariant,
};
use permstat::null::Alternative;
use permstat::null::Method;
use permstat::{Grouping, Groups};

use crate::prelude::*;

/// The value of `--peak` that asks for a search.
const UNKNOWN: &str = "unknown";

const PEAK: Flag<String> = Flag::label("peak", "The group at the peak, or unknown to search for it");
const PEAK_OR_VALLEY: Flag<Alternative> = ONE_SIDED.help("greater is a peak, and less a valley [default: greater]");
const BLOCK_ORDER: Flag<Vec<String>> =
    Flag::labels("block-order", "All blocks, from lowest to highest within each group after alignment");
const PATTERN: Flag<Vec<f64>> = Flag::numbers("pattern", "The expected locations, in group order [default: 1,2,…]");

const PEAK_RULE: Flag<MackWolfeVariant> = Flag::choice(
    "variant",
    "How an unknown peak is found: by the largest rank sum, or by the largest statistic",
    MackWolfeVariant::WORDS,
)
.default("mack-wolfe");

const DISTANCE: Flag<AlvoUmbrellaVariant> =
    Flag::choice("variant", "The distance between rankings", AlvoUmbrellaVariant::WORDS).default("spearman");

const RANKING: Flag<HettmanspergerNortonVariant> = Flag::choice(
    "variant",
    "Whether all values are ranked together, or each pair of groups alone",
    HettmanspergerNortonVariant::WORDS,
)
.default("joint");

fn known_peak(call: &Call, groups: &Groups) -> Result<Option<String>> {
    Ok(call.label_among(PEAK, groups.labels())?.filter(|label| label != UNKNOWN))
}

pub(super) const MACK_WOLFE: Procedure = Procedure {
    name: "mack-wolfe",
    aliases: &["umbrella"],
    summary: "Rank test of an umbrella: a rise to a peak, then a fall",
    about: "Adds the Mann-Whitney counts of the rising groups to the reversed counts of the falling ones. An unknown \
            peak is estimated afresh in every arrangement, and has no asymptotic method. For a valley, all values \
            reported are those of the negated response.",
    flags: &[&GROUPS, &PEAK.default(UNKNOWN), &PEAK_RULE, &PEAK_OR_VALLEY],
    methods: SHAPE_METHODS,
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/nitrogen.csv --y yield --group nitrogen --peak 120",
    peers: Peers {
        r: "NSM3::pUmbrPK(x, peak = 3); NSM3::pUmbrPU(x)",
        python: "",
        differences: "With ties NSM3 samples above 10,000 arrangements, and its asymptotic variance ignores them. Here \
                      the exact p-value and the variance are conditional on the ties.",
    },
    run: |call| {
        let groups = call.ordinal().needing_order().groups()?;
        let peak = known_peak(call, &groups)?;
        let test = MackWolfe::new(&groups).variant(call.get(PEAK_RULE)?).with(peak.as_deref(), MackWolfe::peak);
        answer(test.test(&call.inference()?))
    },
};

pub(super) const ALVO_UMBRELLA: Procedure = Procedure {
    name: "alvo-umbrella",
    aliases: &[],
    summary: "Umbrella test by distances between rankings, with aligned blocks",
    about: "Measures how near the ranks are to the orderings of the groups that rise to the peak and then fall, and so \
            also compares groups on opposite sides of it. Blocks are aligned on their Hodges-Lehmann estimates. The \
            exact and resample methods permute within blocks; the asymptotic method ignores them and is somewhat \
            conservative.",
    flags: &[&GROUPS, &BLOCK, &BLOCK_ORDER, &PEAK.default(UNKNOWN), &DISTANCE, &PEAK_OR_VALLEY],
    methods: &[Method::Exact, Method::Resample, Method::Asymptotic, Method::Saddlepoint, Method::Splitting],
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/nitrogen.csv --y yield --group nitrogen --block field",
    peers: Peers { r: "", python: "", differences: "" },
    run: |call| {
        let groups = call.ordinal_if(!call.has(BLOCK)).needing_order().groups()?;
        let blocks = call.given(BLOCK, Call::grouping)?;
        let peak = known_peak(call, &groups)?;
        let order = call.labels_among(BLOCK_ORDER, blocks.as_ref().map_or(&[], Grouping::labels))?;
        let test = AlvoUmbrella::new(&groups)
            .variant(call.get(DISTANCE)?)
            .with(peak.as_deref(), AlvoUmbrella::peak)
            .with(blocks.as_ref(), AlvoUmbrella::blocks)
            .with(order.as_deref(), AlvoUmbrella::block_order);
        answer(test.test(&call.inference()?))
    },
};

pub(super) const HETTMANSPERGER_NORTON: Procedure = Procedure {
    name: "hettmansperger-norton",
    aliases: &[],
    summary: "Rank test of a given pattern of locations, or of an umbrella",
    about: "Weighs the groups' mean ranks by a pattern: an even rise by default, the numbers of --pattern, or an \
            umbrella with --peak. The statistic is standardized by its variance given the ties. For an unknown peak \
            it is the largest over all peaks, and the alternative less is a valley.",
    flags: &[&GROUPS, &PATTERN, &PEAK, &RANKING, &SIDES, &ALTERNATIVE_GREATER],
    methods: &[Method::Exact, Method::Resample, Method::Asymptotic, Method::Saddlepoint, Method::Splitting],
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/nitrogen.csv --y yield --group nitrogen --pattern 0,2,3,3",
    peers: Peers {
        r: "pseudorank::hettmansperger_norton_test(y ~ g, data, alternative = \"increasing\", pseudoranks = FALSE)",
        python: "",
        differences: "The package takes pseudo-ranks unless told otherwise, and they differ from ranks if the groups' \
                      sizes do.",
    },
    run: |call| {
        let groups = call.ordinal().needing_order().groups()?;
        let pattern = call.optional(PATTERN)?;
        let peak = call.label_among(PEAK, groups.labels())?;
        let test = HettmanspergerNorton::new(&groups)
            .variant(call.get(RANKING)?)
            .with(pattern.as_deref(), HettmanspergerNorton::pattern);
        let test = match peak.as_deref() {
            Some(UNKNOWN) => test.unknown_peak(),
            peak => test.with(peak, HettmanspergerNorton::peak),
        };
        answer(test.test(&call.inference()?))
    },
};
