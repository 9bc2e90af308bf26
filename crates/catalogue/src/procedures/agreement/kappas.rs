//! The agreement of raters on categories.

use permstat::tables::{CohenKappa, KappaWeights, ScottPi};
use permstat::{Grouping, Table, decimal};
use permstat_frames::labels::number_of;
use permstat_frames::listed;

use crate::prelude::*;

const RATINGS: &[&dyn Flags] = &[
    &TABLE.help("FILE is a table of counts, whose rows and columns are matched by their labels"),
    &RATERS.help("A column per rater, with a row per object"),
    &X.help("The first rater, in place of --raters"),
    &Y.help("The second rater"),
    &COUNT,
    &ORDER,
];
const WEIGHTS: Flag<KappaWeights> = Flag::choice(
    "weights",
    "How a disagreement grows with the distance between the positions of the categories",
    KappaWeights::WORDS,
)
.default("none");

/// The forms in which ratings come. Neither is expanded by its counts.
enum Ratings {
    Table(Table),
    Raters(Vec<Grouping>, Option<Vec<u64>>),
}

impl Ratings {
    fn read(call: &Call) -> Result<Self> {
        if !call.has(RATERS) {
            return call.square_table().map(Self::Table);
        }
        let lines = call.unexpanded();
        Ok(Self::Raters(lines.ratings(&[RATERS])?, lines.counts()?))
    }

    /// Warns if the categories are numbers with gaps, which weights by position ignore.
    fn warn_of_unused_grades(&self, call: &Call) {
        let labels = match self {
            Self::Table(table) => table.labels().first().map(Vec::as_slice),
            Self::Raters(raters, _) => raters.first().map(Grouping::labels),
        };
        let labels = labels.unwrap_or_default();
        let Some(grades) = labels.iter().map(|label| number_of(label)).collect::<Option<Vec<f64>>>() else { return };
        let steps: Vec<f64> = grades.windows(2).map(|pair| decimal::difference(pair[1], pair[0])).collect();
        if steps.iter().any(|&step| step != steps[0]) && !call.has(ORDER) {
            call.warn(format!(
                "the weights count the grades {} as evenly spaced, which closes up any that no rater used; list all \
                 grades of the scale in --order",
                listed(labels)
            ));
        }
    }
}

pub(super) const COHEN_KAPPA: Procedure = Procedure {
    name: "cohen-kappa",
    aliases: &["kappa"],
    summary: "Agreement of two or more raters beyond chance, plain or weighted",
    about: "Permutes each rater's ratings over the objects. Without weights an object counts as agreed only if all \
            raters agree, which for three or more is not Fleiss's kappa. Linear weights add a row for each cut of the \
            scale.",
    flags: &[
        &RATINGS,
        &WEIGHTS,
        &SIDES_WITHOUT_LIKELIHOOD,
        &ALTERNATIVE.help("The alternative hypothesis; greater is agreement [default: greater]"),
    ],
    methods: LINEAR_METHODS,
    repeats: Repeats::PAIRS_OF_X,
    example: "fixtures/data/gradings.csv --raters ames,brook --order mild,moderate,severe --weights linear",
    peers: Peers {
        r: "irr::kappa2(ratings)",
        python: "sklearn.metrics.cohen_kappa_score(a, b)",
        differences: "The p-value is one-sided, and exact by default; irr's is two-sided and normal. The variance is \
                      the permutation one, which for two raters is irr's times n/(n - 1). scikit-learn has no test.",
    },
    run: |call| {
        let is_weighted = call.get(WEIGHTS)? != KappaWeights::None;
        let ratings = Ratings::read(&call.needing_order_if(is_weighted))?;
        if is_weighted {
            ratings.warn_of_unused_grades(call);
        }
        let test = match &ratings {
            Ratings::Table(table) => CohenKappa::new(table),
            Ratings::Raters(raters, counts) => CohenKappa::from_raters(raters, counts.as_deref()),
        };
        answer(test.weights(call.get(WEIGHTS)?).test(&call.inference()?))
    },
};

pub(super) const SCOTT_PI: Procedure = Procedure {
    name: "scott-pi",
    aliases: &[],
    summary: "Agreement of two raters against their pooled margins",
    about: "Takes chance agreement from the categories' shares in both raters together. The p-value is that of kappa.",
    flags: &[&RATINGS, &UPPER_TAIL],
    methods: &[Method::Exact, Method::Resample, Method::Moments, Method::Saddlepoint, Method::Splitting],
    repeats: Repeats::PAIRS,
    example: "fixtures/data/gradings.csv --raters ames,brook",
    peers: Peers {
        r: "irr::kappam.fleiss(ratings)",
        python: "",
        differences: "Fleiss's kappa of two raters is pi. irr's p-value is two-sided and normal; this one is \
                      one-sided, and exact by default.",
    },
    run: |call| {
        let ratings = Ratings::read(call)?;
        let test = match &ratings {
            Ratings::Table(table) => ScottPi::new(table),
            Ratings::Raters(raters, counts) => ScottPi::from_raters(raters, counts.as_deref()),
        };
        answer(test.test(&call.inference()?))
    },
};
