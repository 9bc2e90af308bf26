use permstat::check;
use permstat::groups::{
    OrrdRankSum, OrrdRankSumVariant, PartiallySequential, UnreplicatedFactorial, UnreplicatedFactorialVariant,
};
use permstat::null::Method;

use crate::prelude::*;

const JUDGING: Flag<UnreplicatedFactorialVariant> = Flag::choice(
    "variant",
    "Each effect against all others, against the smaller ones, or against the residuals from the larger ones",
    UnreplicatedFactorialVariant::WORDS,
)
.default("tp");

const CUTOFF: Flag<f64> = Flag::number(
    "cutoff",
    "Marks as active the terms with p at most this, and in the stepwise variants all larger ones",
);

pub(super) const UNREPLICATED_FACTORIAL: Procedure = Procedure {
    name: "unreplicated-factorial",
    aliases: &[],
    summary: "Test every effect of a two-level factorial design",
    about: "An estimate is half the difference of the means at the second and the first level. The stepwise variants need a \
            calibrated cutoff. For an experimentwise rate of 0.05 that of step-up is 0.0031, 0.0019 and 0.0012 with three, \
            four and five factors, and that of loughin-noble 0.042 with four.",
    flags: &[&Y, &FACTORS.help("Two or more factors of two levels"), &JUDGING, &CUTOFF, &ADJUST],
    methods: &[Method::Exact, Method::Resample, Method::Asymptotic, Method::Saddlepoint, Method::Splitting],
    repeats: Repeats::NEVER,
    example: "fixtures/data/bread.csv --y rise --factors heat,time,salt",
    peers: Peers::NONE,
    run: |call| {
        let y = call.numbers(Y)?;
        let factors = call.groupings(FACTORS)?;
        let test = UnreplicatedFactorial::new(&y, &factors).variant(call.get(JUDGING)?);
        answer(test.with(call.optional(CUTOFF)?, UnreplicatedFactorial::cutoff).test(&call.inference()?))
    },
};

const RANK: Role = Flag::column("rank", "Each unit's judgment rank in its set");

const VARIANCE: Flag<OrrdRankSumVariant> = Flag::choice(
    "variant",
    "The variance of the asymptotic method and the interval: estimated, or that of perfect ranking",
    OrrdRankSumVariant::WORDS,
)
.default("calibrated");

pub(super) const ORRD_RANK_SUM: Procedure = Procedure {
    name: "orrd-rank-sum",
    aliases: &[],
    summary: "Rank-sum test of an order-restricted randomised design",
    about: "Units are ranked by judgment within sets, and half the sets get the opposite allocation to the others. The \
            control is the first group; greater and the estimate mean treatment minus control. The permutation methods \
            hold whatever the errors of ranking.",
    flags: &[&GROUPS, &BLOCK.help("The set"), &RANK, &VARIANCE, &SIDES, &CONFIDENCE],
    methods: &[Method::Exact, Method::Resample, Method::Asymptotic, Method::Saddlepoint, Method::Splitting],
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/ranked-sets.csv --y gain --group arm --block set --rank rank",
    peers: Peers::NONE,
    run: |call| {
        let groups = call.ordinal_with_shifts().groups()?;
        let sets = call.grouping(BLOCK)?;
        let ranks = call.grade(RANK)?;
        answer(call.with_infinities(
            OrrdRankSum::new(&groups, &sets, &ranks).variant(call.get(VARIANCE)?).test(&call.inference()?),
        ))
    },
};

pub(crate) const SUCCESSES: Flag<u64> =
    Flag::new("successes", "How many treated values must pass the controls' median", "R", parse::count);
pub(crate) const SET_SIZE: Flag<u64> =
    Flag::new("set-size", "The size of each ranked set", "K", parse::count).default("1");
pub(crate) const ORDER_STATISTIC: Flag<u64> =
    Flag::new("order-statistic", "The rank of the unit that is measured in each set", "J", parse::count).default("1");
const ALPHA: Flag<f64> = Flag::number("alpha", "The level of the decision").default("0.05");

pub(super) const PARTIALLY_SEQUENTIAL: Procedure = Procedure {
    name: "partially-sequential",
    aliases: &[],
    summary: "Median test with a sequential second sample",
    about: "The first group is a fixed control sample, and the treated rows are in the order observed. The statistic is \
            how many it takes for --successes of them to pass the controls' median. If the data end sooner there is only \
            a decision; with controls alone, the cutoff plans the study.",
    flags: &[
        &GROUPS,
        &SUCCESSES,
        &SET_SIZE,
        &ORDER_STATISTIC,
        &ALPHA,
        &ONE_SIDED.help("Whether the treatment is above (greater) or below (less) the control [default: greater]"),
    ],
    methods: &[Method::Exact, Method::Asymptotic],
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/ranked-sets.csv --y gain --group arm --order control,supplement --successes 6",
    peers: Peers::NONE,
    run: |call| {
        let call = &call.ordinal_with_shifts().needing_order();
        let (values, groups) = if call.has(COLUMNS) {
            call.groups().map(|groups| (groups.values().to_vec(), groups.grouping().clone()))?
        } else {
            (call.numbers(Y)?.values.into_owned(), call.grouping(GROUP)?)
        };
        check::exactly(groups.count().clamp(1, 2), "groups", groups.count())?;
        let samples = groups.split(values);
        let labels = groups.labels();
        let test =
            PartiallySequential::new(&samples[0], samples.get(1).map_or(&[], Vec::as_slice), call.get(SUCCESSES)?)
                .names(&labels[0], labels.get(1).map_or("the treatment", String::as_str))
                .ranked_sets(call.get(SET_SIZE)?, call.get(ORDER_STATISTIC)?)
                .alpha(call.get(ALPHA)?);
        let outcome = test.test(&call.inference()?)?;
        if call.is_infinite(outcome.details().threshold) {
            return Err(Error::data("the median of the controls is infinite"));
        }
        answer(Ok(outcome))
    },
};
