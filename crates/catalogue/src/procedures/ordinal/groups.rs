//! Groups compared on an ordered response.

use permstat::tables::{
    FreemanTheta, OrdinalDominance, OrdinalDominanceVariant as Variant, PiccarretaTau, Ridit, RiditReferenceSet,
};

use super::grades::{graded_table, values};
use crate::prelude::*;

const GRADES: &[&dyn Flags] = &[
    &TABLE.help("FILE is a table with a row per group and its columns in order"),
    &Y.help("The ordered response"),
    &COUNT,
];
const REFERENCE_SET: Flag<RiditReferenceSet> =
    Flag::choice("reference-set", "Permute the groups, or make all grades equally likely", RiditReferenceSet::WORDS)
        .default("permutation");
const SCORES: Flag<Vec<f64>> =
    Flag::numbers("scores", "The columns' increasing scores [default: the values of --y, or 1, 2, ...]");
const VARIANT: Flag<Variant> =
    Flag::choice("variant", "The statistic; upper-sets is for two responses", Variant::WORDS).default("max-score");

pub(super) const RIDIT: Procedure = Procedure {
    name: "ridit",
    aliases: &[],
    summary: "Ridit analysis of groups on ordered grades",
    about: "Compares all groups, and each pair, by the chance that a member of one has the \
            higher grade.",
    flags: &[&GRADES, &GROUP, &REFERENCE_SET, &ADJUST, &UPPER_TAIL],
    methods: PERMUTATION_METHODS,
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/relief.csv --table",
    peers: Peers { r: "", python: "", differences: "" },
    run: |call| {
        answer(
            Ridit::new(&graded_table(&call.ordinal(), GROUP)?)
                .reference_set(call.get(REFERENCE_SET)?)
                .test(&call.inference()?),
        )
    },
};

pub(super) const FREEMAN_THETA: Procedure = Procedure {
    name: "freeman-theta",
    aliases: &["agresti-delta"],
    summary: "Association of a nominal and an ordinal variable",
    about: "Measures how well the order of the response tells the groups apart, from 0 to 1.",
    flags: &[&GRADES, &X.help("The group of each row"), &ORDER, &UPPER_TAIL],
    methods: PERMUTATION_METHODS,
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/relief.csv --table",
    peers: Peers {
        r: "rcompanion::freemanTheta(table)",
        python: "",
        differences: "Comes with a permutation p-value. rcompanion rounds to three digits by default.",
    },
    run: |call| answer(FreemanTheta::new(&graded_table(&call.ordinal(), X)?).test(&call.inference()?)),
};

pub(super) const PICCARRETA_TAU: Procedure = Procedure {
    name: "piccarreta-tau",
    aliases: &[],
    summary: "Share of ordinal spread that groups explain",
    about: "Compares the distances between scores within the groups with those in all the data.",
    flags: &[&GRADES, &X.help("The group of each row"), &ORDER, &SCORES, &UPPER_TAIL],
    methods: &[Method::Exact, Method::Resample, Method::Moments, Method::Splitting],
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/relief.csv --table",
    peers: Peers { r: "", python: "", differences: "" },
    run: |call| {
        let table = graded_table(call, X)?;
        let scores = call.optional(SCORES)?.or(values(call, &table, 1));
        answer(PiccarretaTau::new(&table).with(scores.as_deref(), PiccarretaTau::scores).test(&call.inference()?))
    },
};

pub(super) const ORDINAL_DOMINANCE: Procedure = Procedure {
    name: "ordinal-dominance",
    aliases: &[],
    summary: "Stochastic order of two groups on ordered categories",
    about: "Tests whether the second group is stochastically larger, without choosing scores. \
            Each row is the one-sided Fisher test of the table cut after a category.",
    flags: &[
        &GRADES,
        &Y.several().help("The ordered response, or two for upper-sets"),
        &GROUP,
        &VARIANT,
        &ONE_SIDED,
        &ADJUST,
    ],
    methods: USUAL_METHODS,
    repeats: Repeats::SUBGROUPS,
    example: "fixtures/data/progress.csv --table",
    peers: Peers { r: "", python: "", differences: "" },
    run: |call| {
        answer(
            OrdinalDominance::new(&graded_table(&call.ordinal().needing_order(), GROUP)?)
                .variant(call.get(VARIANT)?)
                .test(&call.inference()?),
        )
    },
};
