//! The agreement of rankings.

use permstat::Variables;
use permstat::association::{Footrule, KendallU, KendallUReferenceSet, KendallW, RankTotal};

use super::JUDGES;
use crate::prelude::*;

const REFERENCE_SET: Flag<KendallUReferenceSet> = Flag::choice(
    "reference-set",
    "Permutes each ranking, or tosses a coin for each comparison [default: permutation, or uniform for --table]",
    KendallUReferenceSet::WORDS,
);
const CONTINUITY: Flag<bool> =
    Flag::switch("continuity", "Takes the asymptotic method, and moves each total by 0.5 against the alternative");

pub(super) const KENDALL_W: Procedure = Procedure {
    name: "kendall-w",
    aliases: &[],
    summary: "Concordance of several rankings",
    about: "Ranks each column, and measures from 0 to 1 how far the objects' rank totals spread. W is corrected for \
            ties, and its test is Friedman's with the judges as blocks.",
    flags: &[&JUDGES, &ORDER, &COUNT, &UPPER_TAIL],
    methods: LINEAR_METHODS,
    repeats: Repeats::SUBGROUPS,
    example: "fixtures/data/tasting.csv --raters ada:cleo",
    peers: Peers {
        r: "irr::kendall(ratings, correct = TRUE)",
        python: "",
        differences: "Its chi-square is the asymptotic method here; the default is exact, also with ties.",
    },
    run: |call| answer(KendallW::new(&call.ordinal().variables(RATERS)?).test(&call.inference()?)),
};

pub(super) const FOOTRULE: Procedure = Procedure {
    name: "footrule",
    aliases: &[],
    summary: "Agreement of rankings by their absolute differences",
    about: "Ranks each column, and gives 1 less the sum of the absolute differences over its null mean. With three or \
            more judges prefer the method of moments to the normal law.",
    flags: &[
        &JUDGES,
        &ORDER,
        &X.help("The first judge, in place of --raters"),
        &Y.help("The second judge"),
        &COUNT,
        &TABLE.help("FILE is a table of counts whose rows and columns are two judges' ascending scores"),
        &SIDES_WITHOUT_LIKELIHOOD,
        &ALTERNATIVE.help("The alternative hypothesis; greater is agreement [default: greater]"),
    ],
    methods: LINEAR_METHODS,
    repeats: Repeats::PAIRS,
    example: "fixtures/data/tasting.csv --raters ada:cleo",
    peers: Peers { r: "", python: "", differences: "" },
    run: |call| {
        let judges = if call.has(X) || call.has(Y) || call.get(TABLE)? {
            let (x, y) = call.ordinal().pairs()?;
            Variables::from_columns(&[x.values, y.values])?.named([x.name, y.name])?
        } else {
            call.ordinal().variables(RATERS)?
        };
        answer(Footrule::new(&judges).test(&call.inference()?))
    },
};

pub(super) const KENDALL_U: Procedure = Procedure {
    name: "kendall-u",
    aliases: &[],
    summary: "Agreement on paired comparisons",
    about: "Gives the mean of tau-a over the pairs of judges. The uniform reference set does not suit rankings, whose \
            comparisons are dependent.",
    flags: &[
        &JUDGES,
        &ORDER,
        &TABLE.help("FILE is a square table of how many judges prefer the object of the row to that of the column"),
        &REFERENCE_SET,
        &UPPER_TAIL,
    ],
    methods: PERMUTATION_METHODS,
    repeats: Repeats::SUBGROUPS,
    example: "fixtures/data/tasting.csv --raters ada:cleo",
    peers: Peers {
        r: "eba::kendall.u(table)",
        python: "",
        differences: "eba has a chi-square test, corrected for continuity. The p-value here is exact or sampled.",
    },
    run: |call| {
        let run = |test: KendallU| {
            answer(test.with(call.optional(REFERENCE_SET)?, KendallU::reference_set).test(&call.inference()?))
        };
        if call.get(TABLE)? {
            run(KendallU::from_table(&call.square_table()?))
        } else {
            run(KendallU::new(&call.ordinal().variables(RATERS)?))
        }
    },
};

pub(super) const RANK_TOTAL: Procedure = Procedure {
    name: "rank-total",
    aliases: &[],
    summary: "Test of each object's rank total",
    about: "Ranks each column, and tests for each row whether its total is extreme; greater means a large total. An \
            object that was picked for its total needs --adjust.",
    flags: &[&JUDGES, &ORDER, &ID, &CONTINUITY, &SIDES, &ADJUST],
    methods: &[Method::Exact, Method::Asymptotic],
    repeats: Repeats::NEVER,
    example: "fixtures/data/tasting.csv --raters ada:cleo --id cheese --adjust holm",
    peers: Peers { r: "", python: "", differences: "" },
    run: |call| {
        let judges = call.ordinal().variables(RATERS)?;
        let labels = call.row_labels()?;
        answer(RankTotal::new(&judges).labels(&labels).continuity(call.get(CONTINUITY)?).test(&call.inference()?))
    },
};
