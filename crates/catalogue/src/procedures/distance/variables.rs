//! Procedures with a row for each of many variables.

use permstat::distance::{
    Correlation, DcorScreen, Distances, Keep, MatrixStructure, MatrixStructureVariant, Metric, MrppSelect,
    MrppSelectVariant, ScreenScore,
};
use permstat::{Grouping, Variables};

use super::sides::{ESTIMATOR, GROUP_WEIGHTS, METRIC, Y_METRIC, of_columns, y_metric};
use crate::prelude::*;

const SELECT_VARIANT: Flag<MrppSelectVariant> = Flag::choice(
    "variant",
    "Backward selection, the importance of each variable, or a test that allows for the selection",
    MrppSelectVariant::WORDS,
)
.default("backward");
const SIZE: Flag<usize> = Flag::integer("keep", "The number of variables at which the selection stops");
const ALPHA: Flag<f64> =
    Flag::number("alpha", "Stops before the deleted variables are significant at this level [default: 0.05]");
const SMOOTHING: Flag<f64> = Flag::number("bandwidth", "The bandwidth for iota [default: chosen from the data]");

const SCORE: Flag<ScreenScore> =
    Flag::choice("score", "What the features are ranked by", ScreenScore::WORDS).default("dcor");
const KEEP: Flag<Keep> =
    Flag::choice("keep", "How many features to keep, or the rule that decides it [default: n/ln n]", Keep::WORDS).or(
        "N",
        |text| {
            text.parse().map(Keep::Best).map_err(|_| format!("'{text}' is not ratio, changepoint or a whole number"))
        },
    );
const THRESHOLD: Flag<f64> = Flag::number("threshold", "Keeps the features that score above this, in place of --keep");

const STRUCTURE_VARIANT: Flag<MatrixStructureVariant> = Flag::choice(
    "variant",
    "Hubert's gamma, Welch's t, or Steiger's test of the fit of two common correlations",
    MatrixStructureVariant::WORDS,
)
.default("gamma");
const CORRELATION: Flag<Correlation> =
    Flag::choice("correlation", "The correlation between items [default: spearman]", Correlation::WORDS);
const SIGNED: Flag<bool> = Flag::switch("signed", "Keeps the signs of the correlations");

pub(super) const MRPP_SELECT: Procedure = Procedure {
    name: "mrpp-select",
    aliases: &[],
    summary: "The variables in which groups differ, by MRPP",
    about: "A row's statistic tau is negative where the variable helps to part the groups. backward deletes the \
            variable with the largest tau until all are negative, or the deleted ones become significant; it has no \
            p-value. test standardizes the variables and repeats the selection for every arrangement, and is somewhat \
            liberal without --keep.",
    flags: &[
        &GROUPS,
        &Y.several().help("The variables"),
        &SELECT_VARIANT,
        &SIZE,
        &ALPHA,
        &SMOOTHING,
        &GROUP_WEIGHTS,
        &ADJUST,
    ],
    methods: PERMUTATION_METHODS,
    repeats: Repeats::NEVER,
    example: "fixtures/data/meadow.csv --y sedge:clover --group grazing",
    peers: Peers { r: "", python: "", differences: "The procedures are those of Peng, Qu and Nettleton (2019)." },
    run: |call| {
        let variables = call.variables(Y)?;
        let groups = call.grouping(GROUP)?;
        let test = MrppSelect::new(&variables, &groups)
            .variant(call.get(SELECT_VARIANT)?)
            .group_weights(call.get(GROUP_WEIGHTS)?)
            .with(call.optional(SIZE)?, MrppSelect::keep)
            .with(call.optional(ALPHA)?, MrppSelect::alpha)
            .with(call.optional(SMOOTHING)?, MrppSelect::bandwidth);
        answer(test.test(&call.inference()?))
    },
};

pub(super) const DCOR_SCREEN: Procedure = Procedure {
    name: "dcor-screen",
    aliases: &["dc-sis"],
    summary: "Rank many features by their dependence on a response",
    about: "Scores each feature alone against --y or --group, and keeps the best. The features are the columns of --x \
            or, with --data, the rows of FILE, whose header then has the samples. The scores dcor and dcov come with the \
            p-value of the chi-square test.",
    flags: &[
        &X.several().help("The features"),
        &Y.several().help("The response"),
        &GROUP.help("Groups as the response"),
        &BLOCK.help("Blocks within which the score dcov is taken, and then added up"),
        &COUNT,
        &DATA.help("A table with the response; its first column matches the header of FILE"),
        &METRIC.help("The metric of each feature; hamming makes them categorical"),
        &Y_METRIC.help("The metric of --y [default: that of --metric]"),
        &SCORE,
        &ESTIMATOR,
        &KEEP,
        &THRESHOLD,
        &ADJUST,
    ],
    methods: &[Method::Asymptotic],
    repeats: Repeats::NEVER,
    example: "fixtures/data/meadow.csv --x sedge:clover --y moisture --keep 2 --adjust bh",
    peers: Peers {
        r: "apply(x, 2, energy::dcor, y)",
        python: "[dcor.distance_correlation(feature, y) for feature in x.T]",
        differences: "The response is prepared once, and each feature takes O(n log n) steps if it is one variable.",
    },
    run: |call| {
        let score = call.get(SCORE)?;
        let metric = call.get(METRIC)?;
        let is_categorical = metric == Metric::Hamming || score == ScreenScore::ChiSquare;
        let (features, data) = features(call, is_categorical)?;
        let response = match (data.has(GROUP), score) {
            (true, _) => Distances::from_categories(&[&data.grouping(GROUP)?])?,
            (false, ScreenScore::ChiSquare) => of_columns(&data, Y, Metric::Hamming)?,
            (false, _) => of_columns(&data, Y, y_metric(call)?)?,
        };
        let keep = match (call.optional(KEEP)?, call.optional(THRESHOLD)?) {
            (Some(_), Some(_)) => {
                return Err(Error::setting(THRESHOLD.name, "takes the place of --keep"));
            }
            (keep, threshold) => keep.or(threshold.map(Keep::Above)),
        };
        let blocks = data.given(BLOCK, Call::grouping)?;
        let screen = DcorScreen::new(&features, &response)
            .score(score)
            .metric(metric)
            .with(call.optional(ESTIMATOR)?, DcorScreen::variant)
            .with(keep, DcorScreen::keep)
            .with(blocks.as_ref(), DcorScreen::blocks);
        answer(screen.test(&call.inference()?))
    },
};

pub(super) const MATRIX_STRUCTURE: Procedure = Procedure {
    name: "matrix-structure",
    aliases: &[],
    summary: "Block structure of a correlation matrix",
    about: "Tests whether the items of one block, such as a scale of a questionnaire, are more strongly correlated than \
            others. FILE has a row per respondent and a column per item. Each block has a row, adjusted by the largest \
            statistic over the blocks. With steiger, a small p-value speaks against the pattern.",
    flags: &[
        &DATA.help("A table of the items, with their names in its first column"),
        &GROUP.help("The block of each item in --data; an empty cell is no block"),
        &DISTANCES.help("FILE is the labelled symmetric matrix itself, of any sign"),
        &STRUCTURE_VARIANT,
        &CORRELATION,
        &SIGNED,
        &ALTERNATIVE,
    ],
    methods: USUAL_METHODS,
    repeats: Repeats::NEVER,
    example: "fixtures/data/meadow.csv --data fixtures/data/meadow-species.csv --group habit",
    peers: Peers {
        r: "matrixStrucTest::matrixStrucTest(A, group_list)",
        python: "",
        differences: "The package's p-values for the blocks are p_adjusted here. A small design is counted exactly.",
    },
    run: |call| {
        let (items, blocks) = items(call)?;
        let run = |test: MatrixStructure| {
            let test = test.unassigned("").variant(call.get(STRUCTURE_VARIANT)?).signed(call.get(SIGNED)?);
            answer(test.with(call.optional(CORRELATION)?, MatrixStructure::correlation).test(&call.inference()?))
        };
        match call.has(DISTANCES) {
            true => run(MatrixStructure::from_matrix(
                &call.whole_matrix()?.among(&items, "the matrix")?.values,
                &items,
                &blocks,
            )),
            false => run(MatrixStructure::new(&call.variables_named(&items)?, &blocks)),
        }
    },
};

/// The features, with categories as their codes, and the call that has the response.
fn features<'a>(call: &Call<'a>, is_categorical: bool) -> Result<(Variables<'static>, Call<'a>)> {
    if call.has(DATA) {
        return call.feature_matrix(is_categorical);
    }
    if !is_categorical || call.is_numeric(X)? {
        return Ok((call.variables(X)?, call.clone()));
    }
    let factors = call.groupings(X)?;
    let codes: Vec<f64> = factors.iter().flat_map(Grouping::codes).map(|&code| code as f64).collect();
    Ok((Variables::column_major(codes, factors.len())?.named(call.names(X)?)?, call.clone()))
}

/// The items of `--data` and their blocks, where the empty label is no block.
fn items(call: &Call) -> Result<(Vec<String>, Grouping)> {
    let data = call.all_data()?;
    let (named, has_block) = data.optional_grouping(GROUP)?;
    let mut codes = named.codes().iter().copied();
    let codes = has_block.iter().map(|&has_block| has_block.then(|| codes.next()).flatten().unwrap_or(named.count()));
    let labels = named.labels().iter().map(String::as_str).chain([""]);
    Ok((data.row_labels()?, Grouping::from_codes(codes.collect(), labels)?.named(&data.names(GROUP)?.concat())))
}
