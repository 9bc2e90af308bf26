//! A row for each location, and the outcome of all of them.

use permstat_core::{Cost, parallel, unless_cancelled};
use permstat_exact::{Share, SubsetTable};
use permstat_moments::{Moments, Normal, PowerSums};
use permstat_null::{Figure, PValue, Row, Sides, Test, Verdict, record};

use super::bound;
use super::others::Others;
use super::shape::Neighborhood;

use crate::map::{BOUND_WARNING, Index, Map};
use crate::{Error, Inference, Method, Outcome, Result, Transform};

/// What `auto` spends on the exact p-values of all the locations together.
const QUICK: Cost = Cost::new(2e9, 5e8);

/// By whether the value is high, and then its lag.
const QUADRANTS: [[&str; 2]; 2] = [["LL", "LH"], ["HL", "HH"]];

record! {
    /// The other values of a local test.
    pub struct LocalDetails {
        /// The sum of the weights.
        pub s0: f64,
        /// The number of locations without neighbours.
        pub islands: usize,
    }
}

record! {
    /// The other values for one location. The moments are exact, given the location's own value.
    pub struct LocalRow {
        /// The null mean of the statistic.
        pub mean: f64,
        /// Its null variance.
        pub variance: f64,
        /// Its null skewness.
        pub skewness: f64,
        /// The statistic in standard deviations from its mean; none if it cannot vary.
        pub z: Option<f64>,
        /// The number of neighbours.
        pub neighbors: usize,
        /// For Moran's I, whether the value and then its weighted lag are above the mean (`H`) or not (`L`).
        pub quadrant: Option<&'static str> = QUADRANTS.as_flattened(),
        /// Under the bound method, the sub-Gaussian value, which is seldom far below 1.
        pub p_sub_gaussian: Option<f64>,
    }
}

pub(crate) fn test(map: &Map, inference: &Inference) -> Result<Outcome<LocalDetails, LocalRow>> {
    let request = map.request;
    let settings = inference.settings();
    inference.check_whole()?;
    let n = map.z.len();
    let alternative = Sides::Both.alternative(inference)?;
    let limits = if settings.method == Method::Auto { settings.limits.capped(QUICK) } else { settings.limits.clone() };
    let most_neighbors = (0..n).map(|location| request.weights.neighbors(location).len()).max().unwrap_or(0);
    let is_counted = matches!(settings.method, Method::Auto | Method::Exact)
        && request.index != Index::Geary
        && map.scaled.is_exact();
    let tabulate = || unless_cancelled(SubsetTable::new(map.scaled.integers(), most_neighbors, &limits));
    let table = if is_counted { tabulate()? } else { None };
    let each =
        inference.clone().keep_null_sample(false).limits(limits.clone().max_work(limits.most().work() / n as f64));
    let locations = Locations { map, others: Others::new(map), table, inference: each };

    let resamples = if settings.method == Method::Resample { inference.resampling()?.count() as f64 } else { 0.0 };
    let work = 1000.0 + 2.0 * resamples * (1.0 + request.weights.links() as f64 / n as f64);
    let mut rows = Vec::with_capacity(n);
    let piece = |range: std::ops::Range<u64>| {
        range.map(|location| locations.row(location as usize)).collect::<Result<Vec<_>>>()
    };
    parallel::pieces(0..n as u64, (work, 1), &limits.track("testing each location", work * n as f64), piece, |piece| {
        rows.extend(piece)
    })
    .map_err(|error| match error {
        Error::BeyondReach { needed, .. } => limits
            .refuse("counting for every location", Cost::new(needed.work() * n as f64, needed.memory()))
            .suggesting("moments"),
        other => other,
    })?;

    let (owner, symbol) = map.index_name();
    let own = f64::from(request.index == Index::GStar);
    let s0 = (0..n)
        .map(|location| locations.weights(location, own))
        .map(|(own, others)| own + others.iter().sum::<f64>())
        .sum();
    let outcome = Outcome::new(
        format!("{owner} local {symbol} of {}", request.name),
        n,
        LocalDetails { s0, islands: request.weights.islands() },
    );
    let outcome = if request.index == Index::Moran && settings.keep_null_sample {
        outcome.with_figure(scatterplot(map))
    } else {
        outcome
    };
    outcome
        .with_verdict(Verdict::without_p_value(settings.method, alternative, "each location has its own"))
        .with_claim(map.claim(alternative))
        .with_warning(map.self_link_warning())
        .with_warning(map.order_warning())
        .with_warning((settings.method == Method::Bound).then_some(BOUND_WARNING))
        .with_rows(rows)
        .with_rows_adjusted(inference, None)
}

struct Locations<'a> {
    map: &'a Map<'a>,
    others: Others<'a>,
    table: Option<SubsetTable>,
    /// With one location's share of the limits.
    inference: Inference,
}

impl Locations<'_> {
    /// The location's weight on itself, and on its neighbours, if it had `own` on itself before the transform.
    fn weights(&self, location: usize, own: f64) -> (f64, Vec<f64>) {
        let weights = self.map.request.weights;
        let transform = self.map.request.transform;
        let divisor = if transform == Transform::Row && own > 0.0 {
            own + weights.weights(location).iter().sum::<f64>()
        } else {
            1.0
        };
        (own / divisor, weights.transformed_row(location, transform, own).collect())
    }

    fn row(&self, location: usize) -> Result<Row<LocalRow>> {
        let map = self.map;
        let index = self.map.request.index;
        let own = self.map.z[location];
        let (own_weight, weights) = self.weights(location, f64::from(index == Index::GStar));
        let shape = Neighborhood::new(&self.others, location, &weights, self.table.as_ref());
        let total_weight = own_weight + weights.iter().sum::<f64>();
        let (slope, intercept) = match index {
            Index::Moran => (own * map.n() / map.squares, 0.0),
            Index::Geary => (map.n() / map.squares, 0.0),
            Index::G => (1.0 / ((map.n() - 1.0) * map.mean - own), total_weight * map.mean),
            Index::GStar => (1.0 / (map.n() * map.mean), total_weight * map.mean),
        };
        let (sum, moments) = if index == Index::GStar {
            let all = weights
                .iter()
                .chain([&own_weight])
                .map(|&weight| (weight, 1.0))
                .chain([(0.0, map.n() - 1.0 - weights.len() as f64)]);
            (shape.sum + own_weight * own, Moments::linear(&PowerSums::of_counted(all), self.others.all()))
        } else {
            (shape.sum, shape.moments)
        };
        let z = moments.z(sum) * slope / slope.abs();
        let scaled = moments.affine(slope, slope * intercept);

        let is_bound = self.inference.settings().method == Method::Bound;
        let (p_sub_gaussian, bound) = is_bound.then(|| bound::local(&shape, slope == 0.0)).transpose()?.unzip();
        let test =
            Test::new(&shape, Sides::Both).asymptotic(z, Normal).prefer(Method::Moments).distrust(Method::Asymptotic);
        let test = bound
            .into_iter()
            .fold(test, |test, bound| test.formula(Method::Bound, move |tail| map.check_bound(tail).map(|()| bound)));
        let p_value =
            match (weights.is_empty(), z.is_nan() || shape.moments.variance() == 0.0, self.inference.settings().method)
            {
                (true, ..) | (.., Method::None) => None,
                (_, true, method @ (Method::Auto | Method::Exact | Method::Resample | Method::Moments)) => {
                    Some(PValue::exact(Share::one()).by(if method == Method::Auto { Method::Exact } else { method }))
                }
                _ => if slope < 0.0 { test.mirrored() } else { test }.run(&self.inference)?.p_value().ok().cloned(),
            };

        let details = LocalRow {
            mean: scaled.mean(),
            variance: scaled.variance(),
            skewness: scaled.skewness(),
            z: z.is_finite().then_some(z),
            neighbors: weights.len(),
            quadrant: (index == Index::Moran)
                .then(|| QUADRANTS[usize::from(own > 0.0)][usize::from(sum > shape.tolerance)]),
            p_sub_gaussian: p_sub_gaussian.filter(|_| p_value.is_some()),
        };
        let label = map.request.labels.map_or_else(|| (location + 1).to_string(), |labels| labels[location].clone());
        Ok(Row::new(label, details).with_statistic(slope * (sum + intercept) + 0.0).with_p_value(p_value))
    }
}

/// Each standardized value against its weighted lag. With row weights the slope is Moran's I.
fn scatterplot(map: &Map) -> Figure {
    let request = map.request;
    let deviation = (map.squares / map.n()).sqrt();
    let point = |(location, own): (usize, &f64)| {
        let links = request.weights.neighbors(location).iter().zip(request.weights.transformed_row(
            location,
            request.transform,
            0.0,
        ));
        [own / deviation, links.map(|(&other, weight)| weight * map.z[other as usize]).sum::<f64>() / deviation]
    };
    let points: Vec<[f64; 2]> = map.z.iter().enumerate().map(point).collect();
    let slope = points.iter().map(|[own, lag]| own * lag).sum::<f64>() / map.n();
    Figure::Scatter { axes: [format!("{}, standardized", request.name), "weighted lag".to_owned()], points, slope }
}
