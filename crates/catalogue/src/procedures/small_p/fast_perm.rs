use permstat::Alternative;
use permstat::groups::{FastPerm, FastPermVariant};

use crate::prelude::*;

const VARIANT: Flag<FastPermVariant> = Flag::choice(
    "variant",
    "The statistic: the absolute difference of the means, the larger of their ratios, or Welch's absolute t",
    FastPermVariant::WORDS,
)
.default("difference");
const BOTH_SIDES: Flag<Alternative> = Flag::choice(
    "alternative",
    "The test has only this alternative; two-sample has the one-sided ones",
    &[("two-sided", Alternative::TwoSided)],
);
const SHAPE: Flag<f64> = Flag::number("shape", "The shape that the gamma method assumes [default: 1]");

pub(super) const FAST_PERM: Procedure = Procedure {
    name: "fast-perm",
    aliases: &[],
    summary: "Tiny p-values for a difference or ratio of two means",
    about: "A two-sided permutation test of two means. auto is exact where that is cheap, else the saddlepoint, or \
            resample for the studentized statistic, which has no other methods. resample extrapolates from the splits \
            that swap few values (Segal 2017): it gives an order of magnitude and errs low, whatever the number of \
            resamples. asymptotic is far too low for a ratio. delta (ratio only) and gamma are parametric baselines, \
            not permutation tests.",
    flags: &[
        &GROUPS,
        &VARIANT,
        &SHAPE,
        &BOTH_SIDES,
        &RESAMPLES.help("The resamples for each number of swapped values [default: 1000]"),
    ],
    methods: &[Method::Exact, Method::Saddlepoint, Method::Resample, Method::Asymptotic, Method::Delta, Method::Gamma],
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/expression.csv --y level --group tissue --variant ratio",
    peers: Peers {
        r: "fastPerm::fastPerm(x, y, testStat = fastPerm::diffMean)",
        python: "",
        differences: "fastPerm's estimate is --method resample here, and its default statistic is --variant ratio. Its \
                      fastPermAsym mirrors the partitions one step past the most probable one, which about halves a \
                      small p-value against --method asymptotic.",
    },
    run: |call| {
        let groups = call.groups()?;
        let test =
            FastPerm::from_groups(&groups).variant(call.get(VARIANT)?).with(call.optional(SHAPE)?, FastPerm::shape);
        answer(test.test(&call.inference()?))
    },
};
