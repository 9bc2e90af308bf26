use permstat::Grouping;
use permstat::multivariate::{
    Combine, CutStatistic, Familywise, Npc, NpcUmbrella, OBrien, OBrienVariant, Partial, StochasticOrder,
    StochasticOrderVariant,
};
use permstat::null::Method;

use super::RESPONSES;
use crate::prelude::*;

pub(super) const COMBINE: Flag<Combine> = Flag::choice(
    "combine",
    "How the partial tests are joined: the first three join p-values, the others statistics",
    Combine::WORDS,
)
.default("fisher");

const PARTIAL: Flag<Partial> =
    Flag::choice("partial", "The statistic of each response; with three or more groups it is F", Partial::WORDS)
        .default("t");

const FAMILYWISE: Flag<Familywise> =
    Flag::adjust("Adjusts the rows' p-values; maxt, minp and closed use their joint distribution", Familywise::WORDS);

const MU: Flag<f64> = Flag::number("mu", "Without --group, the null centre").default("0");
const MID_P: Flag<bool> = Flag::switch("mid-p", "Counts ties as halves in every p-value");
const DOMAINS: Flag<Vec<String>> =
    Flag::labels("domains", "A domain for each response; the rows are then the domains' means");
const CONSONANT: Flag<bool> = Flag::switch("consonant", "Rejects only together with some partial test");
const MARGIN: Flag<Vec<f64>> =
    Flag::numbers("margin", "Rejects only if no response is worse by this margin; one, or one for each");

pub(super) const NPC: Procedure = Procedure {
    name: "npc",
    aliases: &["maxt", "westfall-young"],
    summary: "Combine a permutation test per response; maxT and minP",
    about: "Tests each response and joins the tests over the same arrangements, which allows for any dependence among the \
            responses. With --group the labels are permuted, and greater means that the first group is larger; without it \
            whole rows change sign. For thousands of responses use --combine max --adjust maxt, which needs little memory.",
    flags: &[
        &RESPONSES,
        &X.several().help("The first of each pair, a column for each response"),
        &GROUP,
        &BLOCK,
        &COUNT,
        &PARTIAL,
        &COMBINE,
        &MU,
        &MID_P,
        &DOMAINS,
        &CONSONANT,
        &MARGIN,
        &ALTERNATIVE,
        &CONFIDENCE.help("One minus the level of --consonant and --margin [default: 0.95]"),
        &FAMILYWISE,
    ],
    methods: &[Method::Exact, Method::Resample, Method::Bootstrap],
    repeats: Repeats::SUBGROUPS,
    example: "fixtures/data/recovery.csv --y mobility:sleep --group arm --adjust maxt",
    peers: Peers {
        r: "multtest::mt.maxT(t(y), group, test = \"t.equalvar\")",
        python: "",
        differences: "That is --adjust maxt, with t of the opposite sign. multtest uses Welch's t by default, and has \
                      no combined p-value.",
    },
    run: |call| {
        let y = call.ordinal_if(call.has(GROUP) && call.get(PARTIAL)? == Partial::MaxScore).variables(Y)?;
        let groups = call.given(GROUP, Call::grouping)?;
        let blocks = call.given(BLOCK, Call::grouping)?;
        let x = if groups.is_none() { call.given(X, Call::variables)? } else { None };
        let domains = call.optional(DOMAINS)?.map(Grouping::from_labels);
        let margins = call.optional(MARGIN)?;
        let test = match (&groups, &x) {
            (Some(groups), _) => Npc::new(&y, groups),
            (None, Some(x)) => Npc::paired(x, &y),
            (None, None) => Npc::one_sample(&y),
        };
        let test = test
            .with(blocks.as_ref(), Npc::blocks)
            .mu(call.get(MU)?)
            .partial(call.get(PARTIAL)?)
            .combine(call.get(COMBINE)?)
            .with(call.optional(FAMILYWISE)?, Npc::familywise)
            .mid_p(call.get(MID_P)?)
            .with(domains.as_ref(), Npc::domains)
            .consonant(call.get(CONSONANT)?)
            .with(margins.as_deref(), Npc::margin);
        answer(test.test(&call.inference()?))
    },
};

const WEIGHTING: Flag<OBrienVariant> = Flag::choice(
    "variant",
    "Equal weights, weights from the inverse correlations, or equal weights with unequal covariances",
    OBrienVariant::WORDS,
)
.default("ols");

pub(super) const OBRIEN: Procedure = Procedure {
    name: "obrien",
    aliases: &[],
    summary: "O'Brien's test of a common effect on several endpoints",
    about: "Adds up the endpoints' t statistics, allowing for their correlations. It is powerful when one of two groups is \
            somewhat better on all of them; greater means that the first group is higher.",
    flags: &[&RESPONSES, &GROUP, &COUNT, &WEIGHTING, &SIDES_WITHOUT_LIKELIHOOD],
    methods: SHAPE_METHODS,
    repeats: Repeats::SUBGROUPS,
    example: "fixtures/data/recovery.csv --y mobility:sleep --group arm",
    peers: Peers::NONE,
    run: |call| {
        let y = call.variables(Y)?;
        let groups = call.grouping(GROUP)?;
        answer(OBrien::new(&y, &groups).variant(call.get(WEIGHTING)?).test(&call.inference()?))
    },
};

const ORDER_STATISTIC: Flag<StochasticOrderVariant> = Flag::choice(
    "variant",
    "Every cut of the order, summed Jonckheere statistics, or the maximin contrast and its likelihood ratio",
    StochasticOrderVariant::WORDS,
)
.default("splits");

const CUT: Flag<CutStatistic> = Flag::choice(
    "partial",
    "For splits, what is compared across a cut: the means or the distribution functions",
    CutStatistic::WORDS,
)
.default("difference");

pub(super) const STOCHASTIC_ORDER: Procedure = Procedure {
    name: "stochastic-order",
    aliases: &[],
    summary: "Test of a rise along ordered groups, in one or more responses",
    about: "The default variant compares the groups above and below every cut of the order, and combines the cuts and then \
            the responses; it has a row per response and no asymptotic method. For less, all values reported are those \
            of the negated responses.",
    flags: &[&RESPONSES, &GROUP, &COUNT, &ORDER_STATISTIC, &CUT, &COMBINE, &ONE_SIDED, &ADJUST],
    methods: SHAPE_METHODS,
    repeats: Repeats::SUBGROUPS,
    example: "fixtures/data/recovery.csv --y mobility,sleep --group exercise",
    peers: Peers::NONE,
    run: |call| {
        let variant = call.get(ORDER_STATISTIC)?;
        let is_by_ranks = match variant {
            StochasticOrderVariant::Splits => call.get(CUT)? == CutStatistic::Smirnov,
            variant => variant == StochasticOrderVariant::Dietz,
        };
        let y = call.ordinal_if(is_by_ranks).variables(Y)?;
        let groups = call.needing_order().grouping(GROUP)?;
        let test = StochasticOrder::new(&y, &groups).variant(variant);
        let test = if variant == StochasticOrderVariant::Splits {
            test.partial(call.get(CUT)?).combine(call.get(COMBINE)?)
        } else {
            test
        };
        answer(test.test(&call.inference()?))
    },
};

const PEAK: Flag<String> = Flag::label("peak", "The group at the peak, or unknown to search for it").default("unknown");

pub(super) const NPC_UMBRELLA: Procedure = Procedure {
    name: "npc-umbrella",
    aliases: &[],
    summary: "Permutation test of an umbrella, on the values themselves",
    about: "For each candidate peak, combines a test of a rise up to it with one of a fall after it. The overall p-value \
            allows for choosing the best peak.",
    flags: &[
        &GROUPS,
        &PEAK,
        &ONE_SIDED.help("greater is a peak, and less a valley [default: greater]"),
        &METHOD_WITHOUT_NONE,
    ],
    methods: PERMUTATION_METHODS,
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/nitrogen.csv --y yield --group nitrogen",
    peers: Peers::NONE,
    run: |call| {
        let groups = call.needing_order().groups()?;
        let peak = call.label_among(PEAK, groups.labels())?.filter(|label| label != "unknown");
        answer(NpcUmbrella::new(&groups).with(peak.as_deref(), NpcUmbrella::peak).test(&call.inference()?))
    },
};
