//! Matched binary responses.

use permstat::tables::{CochranQ, MatrixOccupancy, McNemar};
use permstat::{Grouping, Variables};
use permstat_frames::listed;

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
    flags: &[&TWO_WAY, &X.help("The response before"), &Y.help("The response after"), &MATCHED, &YATES, &SIDES],
    methods: &[Method::Exact, Method::Asymptotic],
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/puzzles.csv --x maze --y cipher",
    peers: Peers {
        r: "mcnemar.test(table)",
        python: "statsmodels.stats.contingency_tables.mcnemar(table)",
        differences: "The p-value is exact, as in statsmodels, whose statistic is the smaller of b and c. R's \
                      chi-square test is --correction yates here.",
    },
    run: |call| {
        let table = call.needing_order_if(call.is_one_sided()).square_table()?;
        answer(McNemar::new(&table).yates(call.get(YATES)?).test(&call.inference()?))
    },
};

pub(super) const COCHRAN_Q: Procedure = Procedure {
    name: "cochran-q",
    aliases: &[],
    summary: "Test of several matched binary responses",
    about: "Tests whether the treatments have the same chance of success, permuting within each subject.",
    flags: &[
        &RESPONSES,
        &RATERS.help("A column of any two labels per treatment, with a row per subject"),
        &Y,
        &MATCHED,
    ],
    methods: LINEAR_METHODS,
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/puzzles.csv --raters maze:riddle",
    peers: Peers {
        r: "DescTools::CochranQTest(responses)",
        python: "statsmodels.stats.contingency_tables.cochrans_q(responses)",
        differences: "Their chi-square is the asymptotic method here; the default is exact.",
    },
    run: |call| {
        let lines = call.unexpanded();
        let responses = binary_responses(&lines)?;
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
    repeats: Repeats::SUBGROUPS,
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

/// A variable of 0 and 1 for each treatment. Which of two other labels is 1 makes no difference to Q.
fn binary_responses(call: &Call) -> Result<Variables<'static>> {
    let ratings = if call.has(GROUP) {
        call.matched_ratings(None)?
    } else {
        let is_binary =
            |numbers: &Variables| numbers.to_column_major().iter().all(|&value| value == 0.0 || value == 1.0);
        if let Some(numbers) = call.variables(RATERS).ok().filter(is_binary) {
            return Ok(numbers);
        }
        call.ratings(&[RATERS])?
    };
    if let Some(labels) = ratings.first().map(Grouping::labels).filter(|labels| labels.len() > 2) {
        return Err(Error::data(format!("the responses must have two labels, but have {}", listed(labels))));
    }
    let values: Vec<f64> = ratings.iter().flat_map(Grouping::codes).map(|&code| code as f64).collect();
    Variables::column_major(values, ratings.len())?.named(ratings.iter().map(Grouping::name))
}
