//! Matched binary responses.

use permstat::tables::{CochranQ, MatrixOccupancy, McNemar};

use crate::prelude::*;

const YATES: Flag<bool> = Flag::choice(
    "correction",
    "The continuity correction of the asymptotic method",
    &[("none", false), ("yates", true)],
)
.default("none");
const RESPONSES: &[&dyn Flags] =
    &[&RATERS.help("A column of 0 and 1 per treatment, with a row per subject"), &COUNT, &UPPER_TAIL];

pub(super) const MCNEMAR: Procedure = Procedure {
    name: "mcnemar",
    aliases: &[],
    summary: "Test of change in a paired binary response",
    about: "Compares b, the pairs that change from the first category to the second, with c, those that change the \
            other way. The alternative greater means that b is the larger.",
    flags: &[&TWO_WAY, &X.help("The response before"), &Y.help("The response after"), &YATES, &SIDES],
    methods: &[Method::Exact, Method::Asymptotic],
    example: "fixtures/data/puzzles.csv --x maze --y cipher",
    peers: Peers {
        r: "mcnemar.test(table)",
        python: "statsmodels.stats.contingency_tables.mcnemar(table)",
        differences: "The p-value is exact, as in statsmodels, whose statistic is the smaller of b and c. R's \
                      chi-square test is --correction yates here.",
    },
    run: |call| answer(McNemar::new(&call.square_table()?).yates(call.get(YATES)?).test(&call.inference()?)),
};

pub(super) const COCHRAN_Q: Procedure = Procedure {
    name: "cochran-q",
    aliases: &[],
    summary: "Test of several matched binary responses",
    about: "Tests whether the treatments have the same chance of success, permuting within each subject.",
    flags: &[&RESPONSES],
    methods: LINEAR_METHODS,
    example: "fixtures/data/puzzles.csv --raters maze:riddle",
    peers: Peers {
        r: "DescTools::CochranQTest(responses)",
        python: "statsmodels.stats.contingency_tables.cochrans_q(responses)",
        differences: "Their chi-square is the asymptotic method here; the default is exact.",
    },
    run: |call| {
        let lines = call.unexpanded();
        let responses = lines.variables(RATERS)?;
        let counts = lines.counts()?;
        answer(CochranQ::new(&responses).with(counts.as_deref(), CochranQ::counts).test(&call.inference()?))
    },
};

pub(super) const MATRIX_OCCUPANCY: Procedure = Procedure {
    name: "matrix-occupancy",
    aliases: &[],
    summary: "Test of the treatments on which every subject succeeds",
    about: "Counts the columns that are all 1, permuting within each row. It suits few subjects and many treatments, \
            and is also the test for the overlap of several subsets of one universe.",
    flags: &[&RESPONSES],
    methods: &[Method::Exact],
    example: "fixtures/data/islands.csv --raters tern:eider",
    peers: Peers { r: "", python: "", differences: "" },
    run: |call| {
        let lines = call.unexpanded();
        let responses = lines.variables(RATERS)?;
        let counts = lines.counts()?;
        let test = MatrixOccupancy::new(&responses).with(counts.as_deref(), MatrixOccupancy::counts);
        answer(test.test(&call.inference()?))
    },
};
