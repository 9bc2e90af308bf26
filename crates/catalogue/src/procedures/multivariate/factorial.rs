use permstat::multivariate::{RankManova, RankManovaVariant, SynchronizedAnova, SynchronizedAnovaVariant};
use permstat::null::Method;

use super::RESPONSES;
use super::combined::COMBINE;
use crate::prelude::*;

const EXCHANGES: Flag<SynchronizedAnovaVariant> = Flag::choice(
    "variant",
    "Which units change level together; only joint keeps its level in every design",
    SynchronizedAnovaVariant::WORDS,
)
.default("joint");

const PAIRS_OF: Flag<String> =
    Flag::label("pairs", "Also compares each pair of levels of this factor").value_name("FACTOR");

fn not_one_or_two() -> Error {
    Error::setting("factors", "takes one or two columns")
}

pub(super) const SYNCHRONIZED_ANOVA: Procedure = Procedure {
    name: "synchronized-anova",
    aliases: &[],
    summary: "Exact tests of each effect in a balanced two-way design",
    about: "Exchanges units between the levels of one factor in step across the other, so that each main effect and the \
            interaction is tested apart from the rest. Replicate k of a cell is its k-th row, so do not sort the file by \
            the response. The asymptotic method is the classical F test.",
    flags: &[
        &RESPONSES,
        &FACTORS.help("One or two factors, with equally many rows in every cell"),
        &EXCHANGES,
        &COMBINE.help("How several responses are joined"),
        &PAIRS_OF,
        &CONFIDENCE.help("Gives the pairs intervals at this level"),
        &ADJUST.help("Adjusts the pairs' p-values; bonferroni also widens their intervals"),
        &METHOD_WITHOUT_NONE,
    ],
    methods: USUAL_METHODS,
    repeats: Repeats::NEVER,
    example: "fixtures/data/seedlings.csv --y height --factors light,water --pairs water",
    peers: Peers {
        r: "anova(lm(y ~ factor(a) * factor(b)))",
        python: "",
        differences: "That is the asymptotic method, whose F is the field f.",
    },
    run: |call| {
        let y = call.variables(Y)?;
        let factors = call.groupings(FACTORS)?;
        let pairs = call.optional(PAIRS_OF)?;
        let test = match &factors[..] {
            [factor] => SynchronizedAnova::new(&y, factor),
            [first, second] => SynchronizedAnova::two_way(&y, first, second),
            _ => return Err(not_one_or_two()),
        };
        let test = test.variant(call.get(EXCHANGES)?).with(pairs.as_deref(), SynchronizedAnova::pairs);
        answer(if y.count() > 1 { test.combine(call.get(COMBINE)?) } else { test }.test(&call.inference()?))
    },
};

const CRITERION: Flag<RankManovaVariant> =
    Flag::choice("variant", "The statistic", RankManovaVariant::WORDS).default("wilks");

pub(super) const RANK_MANOVA: Procedure = Procedure {
    name: "rank-manova",
    aliases: &[],
    summary: "Multivariate analysis of variance on ranks",
    about: "With two factors it tests the first's main effect, both simple effects and the interaction, by a normal limit \
            for many levels of the first and at least four rows in each cell. One factor is also tested by permutation, \
            and with --variant dempster by an F law as the moments method.",
    flags: &[
        &RESPONSES,
        &GROUP,
        &FACTORS.help("Two factors, the one with many levels first"),
        &COUNT,
        &CRITERION,
        &ADJUST,
    ],
    methods: &[Method::Exact, Method::Resample, Method::Moments, Method::Asymptotic, Method::Splitting],
    repeats: Repeats::SUBGROUPS,
    example: "fixtures/data/seedlings.csv --y height,leaves --group water --resamples 9999",
    peers: Peers {
        r: "npmv::nonpartest(y1 | y2 ~ group, data)",
        python: "",
        differences: "Its ANOVA-type test is dempster with moments. Its other statistics weight the groups by size.",
    },
    run: |call| {
        let y = call.ordinal().variables(Y)?;
        let factors = call.groupings(if call.has(FACTORS) { FACTORS } else { GROUP })?;
        let test = match &factors[..] {
            [groups] => RankManova::new(&y, groups),
            [first, second] => RankManova::two_way(&y, first, second),
            _ => return Err(not_one_or_two()),
        };
        answer(test.variant(call.get(CRITERION)?).test(&call.inference()?))
    },
};
