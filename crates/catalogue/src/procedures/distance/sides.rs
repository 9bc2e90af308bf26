//! Distances, however they were given.

use permstat::distance::{DcorVariant, Distances, GroupWeights, Kernel, Metric};
use permstat::{Grouping, Variables};

use crate::prelude::*;

const METRICS: &[(&str, Metric)] = Metric::WORDS;

pub(super) const METRIC: Flag<Metric> =
    Flag::choice("metric", "The distance between two rows; hamming also takes text", METRICS).default("euclidean");
pub(super) const Y_METRIC: Flag<Metric> =
    Flag::choice("y-metric", "The metric of --y and --covariates [default: that of --metric]", METRICS);
pub(super) const EXPONENT: Flag<f64> = Flag::number("exponent", "The power to which distances are raised [default: 1]");
pub(super) const KERNEL: Flag<Kernel> =
    Flag::choice("kernel", "Replaces each distance by 1 less this kernel of it", Kernel::WORDS);
pub(super) const BANDWIDTH: Flag<f64> =
    Flag::number("bandwidth", "The bandwidth of the kernel [default: the median distance]");
pub(super) const ESTIMATOR: Flag<DcorVariant> =
    Flag::choice("variant", "The estimator of the distance covariance [default: biased]", DcorVariant::WORDS);
pub(super) const GROUP_WEIGHTS: Flag<GroupWeights> =
    Flag::choice("group-weights", "The weight of a group of n: n, n - 1, n(n - 1) or 1", GroupWeights::WORDS)
        .default("size");

/// For [`response`].
pub(super) const GROUPED: &[&dyn Flags] =
    &[&Y.several().help("The responses"), &GROUP, &BLOCK, &COUNT, &DISTANCES, &DATA, &METRIC];

/// For [`Sides::read`].
pub(super) const TWO_SIDES: &[&dyn Flags] = &[
    &X.several().help("The variables of one side"),
    &Y.several().help("The variables of the other side"),
    &COVARIATES.help("Variables whose distances are partialled out"),
    &BLOCK,
    &COUNT,
    &DISTANCES.help("FILE is a labelled square matrix of distances, in place of --x"),
    &Y_DISTANCES,
    &DATA,
    &ID.help("The label by which a row is found in --y-distances [default: the first column]"),
    &METRIC,
    &Y_METRIC,
];

/// The distances of the file or of `--y`, and the call that has their other columns.
pub(super) fn response<'a>(call: &Call<'a>) -> Result<(Distances<'static>, Call<'a>)> {
    if !call.has(DISTANCES) {
        return Ok((of_columns(call, Y, call.get(METRIC)?)?, call.clone()));
    }
    let Matrix { labels, values } = call.distances()?;
    Ok((Distances::from_square(values, &labels)?, call.data_for(&labels)?))
}

pub(super) fn of_columns(call: &Call, role: Flag<Columns>, metric: Metric) -> Result<Distances<'static>> {
    if metric == Metric::Hamming && !call.is_numeric(role)? {
        return Distances::from_categories(&call.groupings(role)?.iter().collect::<Vec<_>>());
    }
    of_variables(call, &call.variables(role)?, metric)
}

pub(super) fn of_variables(call: &Call, variables: &Variables, metric: Metric) -> Result<Distances<'static>> {
    // The rows' labels are read only for an error to name one.
    Distances::new(variables, metric).or_else(|_| Distances::labelled(variables, metric, &call.row_labels()?))
}

/// The metric of `--y` and `--covariates`.
pub(super) fn y_metric(call: &Call) -> Result<Metric> {
    call.optional(Y_METRIC)?.map_or_else(|| call.get(METRIC), Ok)
}

/// Two sets of distances between the same observations.
pub(super) struct Sides {
    pub(super) x: Distances<'static>,
    pub(super) y: Distances<'static>,
    pub(super) covariates: Option<Distances<'static>>,
    pub(super) blocks: Option<Grouping>,
}

impl Sides {
    /// A matrix may have negative entries if the procedure `takes_negative` ones.
    pub(super) fn read(call: &Call, takes_negative: bool) -> Result<Self> {
        let of_square = |values: Vec<f64>, labels: &[String]| match takes_negative {
            true => Distances::from_signed_square(values, labels),
            false => Distances::from_square(values, labels),
        };
        let (x, labels, call) = if call.has(DISTANCES) {
            let Matrix { labels, values } = call.distances()?;
            let has_columns = [Y, COVARIATES, BLOCK].into_iter().any(|role| call.has(role));
            let data = if has_columns { call.data_for(&labels)? } else { call.clone() };
            (of_square(values, &labels)?.named("x"), labels, data)
        } else {
            let call = if call.has(Y_DISTANCES) { call.refusing_missing() } else { call.clone() };
            let labels = if call.has(Y_DISTANCES) { call.row_labels()? } else { Vec::new() };
            (of_columns(&call, X, call.get(METRIC)?)?, labels, call)
        };
        let y = match call.has(Y_DISTANCES) {
            true => of_square(call.y_distances(&labels)?.values, &labels)?.named("y"),
            false => of_columns(&call, Y, y_metric(&call)?)?,
        };
        Ok(Self { x, y, covariates: covariates(&call)?, blocks: call.given(BLOCK, Call::grouping)? })
    }
}

pub(super) fn covariates(call: &Call) -> Result<Option<Distances<'static>>> {
    call.given(COVARIATES, |call, role| of_columns(call, role, y_metric(call)?))
}
