//! The agreement of numeric scores.

use permstat::association::{Icc, IccPermute, IccVariant, RobinsonA};

use super::JUDGES;
use crate::prelude::*;

const VARIANT: Flag<IccVariant> = Flag::choice(
    "variant",
    "1 is one-way, 2 absolute agreement and 3 consistency; k is for the mean of the ratings",
    IccVariant::WORDS,
)
.default("2");
const PERMUTE: Flag<IccPermute> = Flag::choice(
    "permute",
    "Where the scores move; within-subjects tests whether the raters' means differ, not whether they agree",
    IccPermute::WORDS,
)
.default("across-subjects");

pub(super) const ICC: Procedure = Procedure {
    name: "icc",
    aliases: &[],
    summary: "Intraclass correlations, with their intervals",
    about: "Estimates the reliability of the raters' scores, in the forms of Shrout and Fleiss. The interval is \
            two-sided, and like the asymptotic F test it assumes normal data.",
    flags: &[
        &RATERS.help("A column per rater, with a row per subject"),
        &COUNT,
        &VARIANT,
        &PERMUTE,
        &UPPER_TAIL,
        &CONFIDENCE,
    ],
    methods: LINEAR_METHODS,
    repeats: Repeats::SUBGROUPS,
    example: "fixtures/data/tasting.csv --raters ada:cleo",
    peers: Peers {
        r: "psych::ICC(ratings, lmer = FALSE)",
        python: "pingouin.intraclass_corr(data, targets, raters, ratings)",
        differences: "Their F test is the asymptotic method here; the default is a permutation test.",
    },
    run: |call| {
        let raters = call.variables(RATERS)?;
        answer(Icc::new(&raters).variant(call.get(VARIANT)?).permute(call.get(PERMUTE)?).test(&call.inference()?))
    },
};

pub(super) const ROBINSON_A: Procedure = Procedure {
    name: "robinson-a",
    aliases: &[],
    summary: "Agreement of numeric scores",
    about: "Gives the share of all variation that lies between the objects. Unlike a correlation, it falls when the \
            judges differ in level or scale.",
    flags: &[&JUDGES, &COUNT, &UPPER_TAIL],
    methods: &[Method::Exact, Method::Resample, Method::Moments, Method::Saddlepoint, Method::Splitting],
    repeats: Repeats::SUBGROUPS,
    example: "fixtures/data/tasting.csv --raters ada:cleo",
    peers: Peers {
        r: "irr::robinson(ratings)",
        python: "",
        differences: "irr first removes the judges' means, and has no test.",
    },
    run: |call| answer(RobinsonA::new(&call.variables(RATERS)?).test(&call.inference()?)),
};
