//! A trend in proportions.

use permstat::Table;
use permstat::tables::{CochranArmitage, TrendScores};

use super::grades::values;
use crate::prelude::*;

const SCORES: Flag<TrendScores> = Flag::choice(
    "scores",
    "The rows' scores; max takes the best rising ones [default: the values of --x, or 1, 2, ...]",
    &[("midrank", TrendScores::Midrank), ("max", TrendScores::Max)],
)
.or("NUMBERS", |text| parse::numbers(text).map(TrendScores::Given));

pub(super) const COCHRAN_ARMITAGE: Procedure = Procedure {
    name: "cochran-armitage",
    aliases: &[],
    summary: "Trend in proportions",
    about: "Tests whether the share of events, which are the second column or the later value of \
            --y, changes with the score of the rows.",
    flags: &[&TWO_WAY, &X.help("The score or dose"), &Y.help("The outcome, of two values"), &SCORES, &SIDES],
    methods: &[Method::Exact, Method::Resample, Method::Asymptotic, Method::Saddlepoint],
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/tumours.csv --table --scores 0,10,50,100",
    peers: Peers {
        r: "prop.trend.test(events, totals, scores)",
        python: "",
        differences: "The p-value is exact by default. R reports the square of the statistic.",
    },
    run: |call| {
        let lines = call.unexpanded();
        let table = if call.get(TABLE)? {
            call.table()?
        } else {
            let factors = [lines.grades(X)?, vec![lines.grouping(Y)?.without_unused()]].concat();
            Table::cross(&factors.iter().collect::<Vec<_>>(), lines.counts()?.as_deref())?
        };
        let scores = call.optional(SCORES)?.or(values(call, &table, 0).map(TrendScores::Given));
        answer(CochranArmitage::new(&table).with(scores, CochranArmitage::scores).test(&call.inference()?))
    },
};
