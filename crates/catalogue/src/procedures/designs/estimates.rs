use permstat::Groups;
use permstat::groups::{DeltaLognormal, DeltaLognormalVariant, Remedian};

use crate::prelude::*;

const INTERVAL: Flag<DeltaLognormalVariant> = Flag::choice(
    "variant",
    "Two variances for the lognormal mean, or a t interval on the raw values",
    DeltaLognormalVariant::WORDS,
)
.default("pennington");

const ROBUST: Flag<bool> = Flag::switch("robust", "Takes a robust centre and variance of the logarithms");

pub(super) const DELTA_LOGNORMAL: Procedure = Procedure {
    name: "delta-lognormal",
    aliases: &[],
    summary: "Interval for the mean of data with many zeros",
    about: "Estimates the mean of values that are 0 or else lognormal, or the first of two groups' means less the \
            second's. The intervals miss their level where that model fails or the groups' variances differ much.",
    flags: &[&GROUPS, &INTERVAL, &ROBUST, &CONFIDENCE],
    methods: &[],
    repeats: Repeats::NEVER,
    example: "fixtures/data/trawls.csv --y catch --group bank",
    peers: Peers {
        r: "EnvStats::ezmlnormAlt(y, ci = TRUE)",
        python: "",
        differences: "EnvStats takes one group. Its interval has the variance of --variant aitchison, and a quantile \
                      of t on n - 2 degrees of freedom in place of the normal one.",
    },
    run: |call| {
        let alone = || call.numbers(Y).and_then(|y| Ok(Groups::from_samples([&y.values])?.named(&y.name)));
        let groups = if call.has(GROUP) || call.has(COLUMNS) { call.groups() } else { alone() }?;
        answer(
            DeltaLognormal::new(&groups)
                .variant(call.get(INTERVAL)?)
                .robust(call.get(ROBUST)?)
                .estimate(&call.inference()?),
        )
    },
};

const BASE: Flag<usize> = Flag::integer("base", "The length of a run, an odd number").default("3");

pub(super) const REMEDIAN: Procedure = Procedure {
    name: "remedian",
    aliases: &[],
    summary: "The median of medians of runs",
    about: "Replaces each run of values by its median, in file order, and repeats that on the medians. \
            `permstat tail median-stable` gives its limit law.",
    flags: &[&Y, &BASE],
    methods: &[],
    repeats: Repeats::NEVER,
    example: "fixtures/data/trawls.csv --y catch",
    peers: Peers::NONE,
    run: |call| answer(Remedian::new(&call.numbers(Y)?).base(call.get(BASE)?).estimate(&call.inference()?)),
};
