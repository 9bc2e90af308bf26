use permstat::groups::{Dunn, Nemenyi, Spjotvoll, SpjotvollVariant, SteelDwass};

use super::CONTROL;
use crate::prelude::*;

const SIMULTANEOUS: Flag<f64> = CONFIDENCE.help("The level of all the intervals together [default: 0.95]");

pub(super) const STEEL_DWASS: Procedure = Procedure {
    name: "steel-dwass",
    aliases: &["dscf"],
    summary: "Rank tests of each pair of groups, with simultaneous intervals",
    about: "Ranks each pair by itself, and refers its W* to the law of the largest in the family. With --control this is \
            Steel's test. A row B vs A has the Hodges-Lehmann shift of B over A.",
    flags: &[&GROUPS, &CONTROL, &ALTERNATIVE, &SIMULTANEOUS],
    methods: USUAL_METHODS,
    repeats: Repeats::NEVER,
    example: "fixtures/data/nitrogen.csv --y yield --group nitrogen",
    peers: Peers {
        r: "kSamples::Steel.test(y ~ g, method = \"exact\", Nsim = 1e6)",
        python: "",
        differences: "kSamples compares with the first group only, as --control with --alternative greater does, and \
                      samples if there are more than Nsim arrangements. Without ties its z is W* over the square root \
                      of 2 and the exact p-values agree. It corrects for the ties of all groups together, not of each \
                      pair, and its asymptotic p-value has a continuity correction and finite-sample correlations.",
    },
    run: |call| {
        let groups = call.ordinal_with_shifts().groups()?;
        let control = call.label_among(CONTROL, groups.labels())?;
        answer(call.with_infinities(
            SteelDwass::new(&groups).with(control.as_deref(), SteelDwass::control).test(&call.inference()?),
        ))
    },
};

pub(super) const HAYTER_STONE: Procedure = Procedure {
    name: "hayter-stone",
    aliases: &[],
    summary: "One-sided rank tests of each pair of ordered groups",
    about: "The Steel-Dwass comparisons for an increase along the order: each later group is tested for being higher \
            than each earlier one.",
    flags: &[&GROUPS, &CONTROL, &ONE_SIDED, &SIMULTANEOUS],
    methods: USUAL_METHODS,
    repeats: Repeats::NEVER,
    example: "fixtures/data/nitrogen.csv --y yield --group nitrogen",
    peers: Peers { r: "", python: "", differences: "" },
    run: |call| {
        let groups = call.ordinal_with_shifts().needing_order_if(!call.has(CONTROL)).groups()?;
        let control = call.label_among(CONTROL, groups.labels())?;
        answer(call.with_infinities(
            SteelDwass::hayter_stone(&groups).with(control.as_deref(), SteelDwass::control).test(&call.inference()?),
        ))
    },
};

pub(super) const NEMENYI: Procedure = Procedure {
    name: "nemenyi",
    aliases: &[],
    summary: "Comparisons of the groups' mean joint ranks",
    about: "Refers each difference of mean ranks, times the least common multiple of the sizes, to the law of the \
            largest. All pairs are two-sided; with --control any alternative is allowed.",
    flags: &[&GROUPS, &CONTROL, &ALTERNATIVE],
    methods: USUAL_METHODS,
    repeats: Repeats::NEVER,
    example: "fixtures/data/nitrogen.csv --y yield --group nitrogen",
    peers: Peers {
        r: "",
        python: "",
        differences: "With unequal sizes it differs from programs that standardize each pair, as dunn does.",
    },
    run: |call| {
        let groups = call.ordinal().groups()?;
        let control = call.label_among(CONTROL, groups.labels())?;
        answer(Nemenyi::new(&groups).with(control.as_deref(), Nemenyi::control).test(&call.inference()?))
    },
};

pub(super) const DUNN: Procedure = Procedure {
    name: "dunn",
    aliases: &[],
    summary: "Normal tests of each pair's mean joint ranks",
    about: "Gives a z test, corrected for ties, for every pair of groups or for each with a control.",
    flags: &[&GROUPS, &CONTROL, &ALTERNATIVE, &ADJUST.help("Adjusts the rows' p-values [default: bonferroni]")],
    methods: &[Method::Asymptotic],
    repeats: Repeats::NEVER,
    example: "fixtures/data/nitrogen.csv --y yield --group nitrogen --adjust holm",
    peers: Peers { r: "", python: "scikit_posthocs.posthoc_dunn(d, \"y\", \"g\", \"bonferroni\")", differences: "" },
    run: |call| {
        let groups = call.ordinal().groups()?;
        let control = call.label_among(CONTROL, groups.labels())?;
        answer(Dunn::new(&groups).with(control.as_deref(), Dunn::control).test(&call.inference()?))
    },
};

const WEIGHTS: Flag<SpjotvollVariant> = Flag::choice(
    "variant",
    "The weight of a pair: the product of its sizes, 1, or the reciprocal of its variance",
    SpjotvollVariant::WORDS,
)
.default("spjotvoll");
const CONTRAST: Flag<Vec<f64>> = Flag::numbers("contrast", "A coefficient for each group in order, adding up to 0");

pub(super) const SPJOTVOLL: Procedure = Procedure {
    name: "spjotvoll",
    aliases: &[],
    summary: "Robust estimates of shifts and contrasts that add up",
    about: "Fits an effect for each group to the median differences of all pairs, which by themselves are not transitive.",
    flags: &[&GROUPS, &WEIGHTS, &CONTRAST],
    methods: &[Method::None],
    repeats: Repeats::NEVER,
    example: "fixtures/data/nitrogen.csv --y yield --group nitrogen",
    peers: Peers { r: "", python: "", differences: "" },
    run: |call| {
        let groups = call.needing_order_if(call.has(CONTRAST)).groups()?;
        let contrast = call.optional(CONTRAST)?;
        let fit = Spjotvoll::new(&groups).variant(call.get(WEIGHTS)?).with(contrast.as_deref(), Spjotvoll::contrast);
        answer(fit.estimate(&call.inference()?))
    },
};
