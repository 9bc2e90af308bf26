use permstat::groups::{FlignerWolfe, MannWhitney, TwoSample, TwoSampleScores, TwoSampleVariant};

use super::{CONTINUITY, INTERVAL_IF_ASKED, METHODS, MU};
use crate::prelude::*;

const CONTROL: Flag<String> = Flag::label("control", "The control group [default: the first]");
const SCORES: Flag<TwoSampleScores> = Flag::choice(
    "scores",
    "Scores in place of the distinct values, or of a table's columns, from the lowest up",
    TwoSampleScores::WORDS,
)
.or("NUMBERS", |text| parse::numbers(text).map(TwoSampleScores::Given));
const VARIANT: Flag<TwoSampleVariant> = Flag::choice(
    "variant",
    "The statistic: the difference of the means, or Welch's t for unequal spreads",
    TwoSampleVariant::WORDS,
)
.default("difference");

pub(super) const MANN_WHITNEY: Procedure = Procedure {
    name: "mann-whitney",
    aliases: &["wilcoxon-rank-sum", "rank-sum"],
    summary: "Rank test of two independent samples",
    about: "Tests whether the first group tends to lie above or below the second. W counts the pairs in which the first \
            group's value is the higher, a tie counting one half. The estimate is the median of the differences, first \
            minus second, with its distribution-free interval.",
    flags: &[&GROUPS, &MU, &CONTINUITY, &SIDES, &CONFIDENCE],
    methods: METHODS,
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/healing.csv --y days --group arm",
    peers: Peers {
        r: "wilcox.test(y ~ g, conf.int = TRUE)",
        python: "scipy.stats.mannwhitneyu(x, y)",
        differences: "The p-value stays exact with ties, where R 4.2 and SciPy take the normal law, which is --method \
                      asymptotic --continuity here. If the samples are too small for the level, the interval is \
                      unbounded, where R's stays finite.",
    },
    run: |call| {
        let tallied = call.tallied()?;
        let groups = tallied.as_ref().map_or(call, |(lines, _)| lines).ordinal_with_shifts().groups()?;
        let test = MannWhitney::from_groups(&groups).mu(call.get(MU)?).continuity(call.get(CONTINUITY)?);
        answer(call.with_infinities(match tallied {
            Some((_, counts)) => test.test_tallied(&counts, &call.inference()?),
            None => test.test(&call.inference()?),
        }))
    },
};

pub(super) const TWO_SAMPLE: Procedure = Procedure {
    name: "two-sample",
    aliases: &["fisher-pitman"],
    summary: "Permutation test of a difference in means",
    about: "Compares the mean of the first group with that of the second by permuting the labels, within any blocks. A \
            table has the groups as its two rows and ordered categories as its columns. There is no interval with \
            blocks or scores. --variant welch permutes Welch's t, for spreads that may differ; it has Welch's \
            interval, and no blocks.",
    flags: &[&GROUPS, &BLOCK, &TABLE, &SCORES, &VARIANT, &MU, &SIDES, &CONFIDENCE.help(INTERVAL_IF_ASKED)],
    methods: METHODS,
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/healing.csv --y days --group arm --confidence 0.95",
    peers: Peers {
        r: "coin::oneway_test(y ~ g, distribution = \"exact\")",
        python: "scipy.stats.permutation_test((x, y), lambda x, y: x.mean() - y.mean())",
        differences: "coin's statistic is z here. SciPy doubles the smaller tail, as --two-sided doubled does. The \
                      asymptotic method is normal, as in coin, not Student's t; R's t.test is --variant welch \
                      --method asymptotic.",
    },
    run: |call| {
        let inference = call.inference()?;
        let is_plain = !(call.has(TABLE) || call.has(BLOCK) || call.has(SCORES) || call.has(CONFIDENCE))
            && call.get(VARIANT)? == TwoSampleVariant::Difference;
        if is_plain && let Some((lines, counts)) = call.tallied()? {
            return answer(
                TwoSample::from_groups(&lines.groups()?).mu(call.get(MU)?).test_tallied(&counts, &inference),
            );
        }
        let (groups, scores) = match call.optional(SCORES)? {
            // A table's list also has scores for its empty columns, which the values do not show.
            Some(TwoSampleScores::Given(list)) if call.has(TABLE) && !call.has(CONFIDENCE) => {
                (call.groups_or_table(Some(&list))?, None)
            }
            scores => (
                call.ordinal_if(scores.is_some() && !call.has(MU) && !call.has(CONFIDENCE)).groups_or_table(None)?,
                scores,
            ),
        };
        let blocks = if call.has(TABLE) { None } else { call.given(BLOCK, Call::grouping)? };
        let test = TwoSample::from_groups(&groups)
            .variant(call.get(VARIANT)?)
            .mu(call.get(MU)?)
            .with(scores, TwoSample::scores)
            .with(blocks.as_ref(), TwoSample::blocks);
        answer(test.test(&inference))
    },
};

pub(super) const FLIGNER_WOLFE: Procedure = Procedure {
    name: "fligner-wolfe",
    aliases: &[],
    summary: "Rank test of pooled treatments against a control",
    about: "Tests whether the treatments, taken together, tend to lie above the control. FW is the sum of the joint \
            midranks outside the control.",
    flags: &[&GROUPS, &CONTROL, &SIDES, &ALTERNATIVE_GREATER],
    methods: METHODS,
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/nitrogen.csv --y yield --group nitrogen --control 0",
    peers: Peers {
        r: "wilcox.test(y[g != control], y[g == control], alternative = \"greater\")",
        python: "scipy.stats.mannwhitneyu(treated, control, alternative=\"greater\")",
        differences: "Their statistic is FW less its smallest value. The p-value stays exact with ties, where R 4.2 \
                      and SciPy take the normal law with a continuity correction.",
    },
    run: |call| {
        let groups = call.ordinal().needing_order_if(!call.has(CONTROL)).groups()?;
        let control = call.label_among(CONTROL, groups.labels())?;
        answer(FlignerWolfe::new(&groups).with(control.as_deref(), FlignerWolfe::control).test(&call.inference()?))
    },
};
