//! Are two things related?

use permstat::Grouping;
use permstat::distance::{Dcor, Distances, KnnDependence, Mantel, MantelVariant, Metric};
use permstat::null::Method;

use super::PAIRWISE_METHODS;
use super::sides::{
    BANDWIDTH, ESTIMATOR, EXPONENT, KERNEL, METRIC, Sides, TWO_SIDES, covariates, of_columns, response, y_metric,
};
use crate::prelude::*;

const MANTEL_VARIANT: Flag<MantelVariant> =
    Flag::choice("variant", "The correlation of the distances", MantelVariant::WORDS).default("pearson");
const K: Flag<usize> = Flag::integer("k", "The number of neighbours in a cell, odd and at least 3").default("3");

pub(super) const DCOR: Procedure = Procedure {
    name: "dcor",
    aliases: &["distance-correlation"],
    summary: "Distance correlation: any dependence, in any dimension",
    about: "Tests the independence of --x and --y, of --y and --group, or of the factors of a --table. With --kernel \
            gaussian it is HSIC, and unbiased on a table the USP test. --covariates gives the partial correlation, which \
            is always unbiased and no test of conditional independence. The asymptotic chi-square test needs no matrix \
            and suits large samples, but not sparse data; t is for high dimensions, and spectral is the limit law.",
    flags: &[
        &TWO_SIDES,
        &GROUP.help("Groups in place of --x, for the k-sample test"),
        &TABLE,
        &ESTIMATOR,
        &EXPONENT,
        &KERNEL,
        &BANDWIDTH,
    ],
    methods: &[
        Method::Exact,
        Method::Resample,
        Method::Moments,
        Method::Asymptotic,
        Method::StudentT,
        Method::Spectral,
        Method::Splitting,
    ],
    repeats: Repeats::SUBGROUPS,
    example: "fixtures/data/meadow.csv --x moisture,ph --y sedge:clover",
    peers: Peers {
        r: "energy::dcor.test(x, y, R = 9999)",
        python: "dcor.distance_correlation(x, y)",
        differences: "The unbiased variant is R's bcdcor. The units of the data change nothing here, where energy \
                      gives 0 on a tiny scale. The Python call has no test.",
    },
    run: |call| {
        if is_table(call)? {
            return dcor(Dcor::from_table(&call.table()?), (None, None), call);
        }
        if !call.has(GROUP) {
            let sides = Sides::read(call, false)?;
            return dcor(Dcor::new(&sides.x, &sides.y), (sides.covariates.as_ref(), sides.blocks.as_ref()), call);
        }
        let (y, data) =
            if call.has(DISTANCES) { response(call)? } else { (of_columns(call, Y, y_metric(call)?)?, call.clone()) };
        let groups = data.grouping(GROUP)?;
        let blocks = data.given(BLOCK, Call::grouping)?;
        dcor(Dcor::from_groups(&y, &groups), (covariates(&data)?.as_ref(), blocks.as_ref()), call)
    },
};

pub(super) const MANTEL: Procedure = Procedure {
    name: "mantel",
    aliases: &[],
    summary: "Correlation of two distance matrices",
    about: "Correlates the distances of --x with those of --y, and permutes the observations of --x. With --covariates \
            it is the partial Mantel test. The moments method is not offered with covariates, blocks or Kendall's tau.",
    flags: &[&TWO_SIDES, &MANTEL_VARIANT, &SIDES_WITHOUT_LIKELIHOOD],
    methods: PAIRWISE_METHODS,
    repeats: Repeats::SUBGROUPS,
    example: "fixtures/data/meadow.csv --x sedge:clover --y moisture --metric bray-curtis --y-metric euclidean",
    peers: Peers {
        r: "vegan::mantel(dx, dy)",
        python: "skbio.stats.distance.mantel(dx, dy)",
        differences: "The default is two-sided, as in scikit-bio; vegan's test is --alternative greater.",
    },
    run: |call| {
        let sides = Sides::read(call, true)?;
        let test = Mantel::new(&sides.x, &sides.y)
            .variant(call.get(MANTEL_VARIANT)?)
            .with(sides.covariates.as_ref(), Mantel::covariates)
            .with(sides.blocks.as_ref(), Mantel::blocks);
        answer(test.test(&call.inference()?))
    },
};

pub(super) const KNN_DEPENDENCE: Procedure = Procedure {
    name: "knn-dependence",
    aliases: &[],
    summary: "Any change of a mean with a covariate, within groups",
    about: "Compares the variation between and within cells of k nearest neighbours in --x. The groups may differ in \
            level and spread. The default is the normal tail, which is conservative; prefer exact or resample for small \
            groups.",
    flags: &[&X, &Y, &GROUP, &COUNT, &K],
    methods: SHAPE_METHODS,
    repeats: Repeats::PAIRS,
    example: "fixtures/data/meadow.csv --x moisture --y sedge",
    peers: Peers {
        r: "",
        python: "",
        differences: "The test is that of Wang, Tolos and Wang (2010), who give only the normal tail.",
    },
    run: |call| {
        let x = call.numbers(X)?;
        let y = call.numbers(Y)?;
        let groups = call.given(GROUP, Call::grouping)?;
        let test = KnnDependence::new(&x, &y).names(&x.name, &y.name).k(call.get(K)?);
        answer(test.with(groups.as_ref(), KnnDependence::groups).test(&call.inference()?))
    },
};

fn dcor<'a>(
    test: Dcor<'a>,
    (covariates, blocks): (Option<&'a Distances>, Option<&'a Grouping>),
    call: &Call,
) -> Result<Answer> {
    let test = test
        .with(call.optional(ESTIMATOR)?, Dcor::variant)
        .with(call.optional(EXPONENT)?, Dcor::exponent)
        .with(call.optional(KERNEL)?, Dcor::kernel)
        .with(call.optional(BANDWIDTH)?, Dcor::bandwidth)
        .with(covariates, Dcor::covariates)
        .with(blocks, Dcor::blocks);
    answer(test.test(&call.inference()?))
}

/// Whether the data are counts of two categorical variables, which then need not be listed one by one.
fn is_table(call: &Call) -> Result<bool> {
    if call.has(TABLE) {
        if call.has(METRIC) && call.get(METRIC)? != Metric::Hamming {
            return Err(Error::setting(METRIC.name, "is always hamming for a table"));
        }
        return Ok(true);
    }
    let needs_rows = call.has(BLOCK) || call.has(COVARIATES) || call.has(KERNEL) || call.has(EXPONENT);
    if needs_rows || !call.has(COUNT) || !call.has(Y) || call.has(DISTANCES) || y_metric(call)? != Metric::Hamming {
        return Ok(false);
    }
    let is_single = |role| Ok::<_, Error>(call.names(role)?.len() == 1);
    Ok(is_single(Y)? && (call.has(GROUP) || call.get(METRIC)? == Metric::Hamming && is_single(X)?))
}
