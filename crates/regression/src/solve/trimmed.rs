//! Fits to the best part of the data, by concentration steps from many seeded starts (Rousseeuw & Van Driessen 1999).

use permstat_core::{Limits, describe, parallel};
use permstat_moments::{ChiSquare, Law};
use permstat_resample::Stream;

use crate::matrix::{Matrix, column, try_inverse};
use crate::solve::TASK;
use crate::{Error, Result};

const STARTS: u64 = 1000;

/// Larger data are first searched in a sample of this size, and only the best few results go on to all rows.
const SAMPLE: usize = 400;
const FINALISTS: usize = 10;

/// A model of some rows of a table, which judges all rows.
pub(crate) trait Model: Send + Sync + Clone {
    /// Fitted to `rows`, unless they do not determine it.
    fn of(data: &Matrix, rows: &[usize]) -> Option<Self>;

    /// Improves the model on `data` until it stops, and gives its objective.
    fn improved(self, data: &Matrix, share: f64, limits: &Limits) -> Result<Option<(f64, Self)>>;
}

/// The best model found. `share` is passed on to it.
pub(crate) fn search<M: Model>(data: &Matrix, share: f64, limits: &Limits) -> Result<Option<M>> {
    let best = |mut found: Vec<(f64, M)>, count: usize| {
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        found.dedup_by(|a, b| a.0 == b.0);
        found.into_iter().take(count).map(|(_, model)| model).collect::<Vec<M>>()
    };
    let mut all: Vec<usize> = (0..data.nrows()).collect();
    let size = SAMPLE.max(20 * data.ncols());
    let sample =
        if all.len() > size { data.select_rows(&*Stream::new(0, STARTS).choose(&mut all, size)) } else { data.clone() };
    let from_start = |start: usize| {
        let mut rows: Vec<usize> = (0..sample.nrows()).collect();
        Stream::new(0, start as u64).shuffle(&mut rows);
        // The fewest rows that determine a model, or more until they do.
        let mut counts = std::iter::successors(Some(data.ncols() - 1), |&count| {
            (count < rows.len()).then(|| rows.len().min(count + 1 + count / 8))
        });
        let model = counts.find_map(|count| M::of(&sample, &rows[..count.min(rows.len())]));
        model.map_or(Ok(None), |model| model.improved(&sample, share, limits))
    };
    let mut finalists =
        best(parallel::try_map(STARTS as usize, from_start)?.into_iter().flatten().collect(), FINALISTS);
    finalists.extend(M::of(data, &all));
    let improved = parallel::try_map(finalists.len(), |at| finalists[at].clone().improved(data, share, limits))?;
    Ok(best(improved.into_iter().flatten().collect(), 1).pop())
}

/// Refits `model` to the `share` of the rows that it finds nearest, until its objective stops falling.
fn concentrated<M: Model>(
    mut model: M,
    data: &Matrix,
    share: f64,
    distances: fn(&M, &Matrix) -> Vec<f64>,
    objective: fn(&M, f64) -> f64,
    limits: &Limits,
) -> Result<Option<(f64, M)>> {
    let count = (share * data.nrows() as f64).round() as usize;
    let mut lowest = f64::INFINITY;
    for step in 0.. {
        limits.poll(TASK)?;
        let distances = distances(&model, data);
        let mut rows = (0..data.nrows()).collect::<Vec<usize>>();
        rows.select_nth_unstable_by(count - 1, |&a, &b| distances[a].total_cmp(&distances[b]).then(a.cmp(&b)));
        rows.truncate(count);
        rows.sort_unstable();
        let value = objective(&model, rows.iter().map(|&row| distances[row]).sum());
        // The first model was fitted to other rows, so its objective may be on another scale.
        if value >= lowest || step == 500 {
            return Ok(Some((value, model)));
        }
        lowest = if step == 0 { lowest } else { value };
        let Some(refitted) = M::of(data, &rows) else {
            return Ok(Some((objective(&model, f64::NAN).min(value), model)));
        };
        model = refitted;
    }
    Ok(None)
}

/// Least-squares coefficients of the last column on the others.
#[derive(Debug, Clone)]
pub(crate) struct Line(pub(crate) Matrix);

impl Line {
    pub(crate) fn residuals(&self, data: &Matrix) -> Vec<f64> {
        (data * self.0.clone().insert_row(self.0.nrows(), -1.0)).iter().map(|negated| -negated).collect()
    }
}

impl Model for Line {
    fn of(data: &Matrix, rows: &[usize]) -> Option<Self> {
        let part = data.select_rows(rows);
        let width = data.ncols() - 1;
        let products = part.tr_mul(&part);
        Some(Self(
            try_inverse(&products.view((0, 0), (width, width)).into_owned())? * products.view((0, width), (width, 1)),
        ))
    }

    fn improved(self, data: &Matrix, share: f64, limits: &Limits) -> Result<Option<(f64, Self)>> {
        concentrated(
            self,
            data,
            share,
            |line, data| line.residuals(data).iter().map(|residual| residual * residual).collect(),
            |_, squares| squares,
            limits,
        )
    }
}

/// `x` with `y` as a last column.
pub(crate) fn beside(x: &Matrix, y: &[f64]) -> Matrix {
    let mut data = x.clone().insert_column(x.ncols(), 0.0);
    data.columns_mut(x.ncols(), 1).copy_from(&column(y));
    data
}

/// Least trimmed squares: the coefficients with the least sum of the `kept` smallest squared residuals.
pub(crate) fn least_trimmed_squares(x: &Matrix, y: &[f64], kept: usize, limits: &Limits) -> Result<Line> {
    search(&beside(x, y), kept as f64 / y.len() as f64, limits)?
        .ok_or_else(|| Error::data("no part of the data determines the coefficients"))
}

/// The mean and covariance of some points.
#[derive(Clone)]
struct Ellipsoid {
    mean: Matrix,
    precision: Matrix,
}

impl Ellipsoid {
    fn distances(&self, points: &Matrix) -> Vec<f64> {
        let centered = points.map_with_location(|_, axis, value| value - self.mean[axis]);
        (&centered * &self.precision).component_mul(&centered).column_sum().data.into()
    }
}

impl Model for Ellipsoid {
    fn of(points: &Matrix, rows: &[usize]) -> Option<Self> {
        let part = points.select_rows(rows);
        let mean = column(&part.as_slice().chunks(rows.len().max(1)).map(describe::mean).collect::<Vec<f64>>());
        let centered =
            (rows.len() > points.ncols()).then(|| part.map_with_location(|_, axis, value| value - mean[axis]))?;
        Some(Self { precision: try_inverse(&(centered.tr_mul(&centered) / (rows.len() - 1) as f64))?, mean })
    }

    /// The objective is the log determinant, which is −∞ where a refit was singular.
    fn improved(self, points: &Matrix, share: f64, limits: &Limits) -> Result<Option<(f64, Self)>> {
        let objective = |ellipsoid: &Self, sum: f64| {
            if sum.is_nan() { f64::NEG_INFINITY } else { -ellipsoid.precision.determinant().ln() }
        };
        let marked = |(value, ellipsoid): (f64, Self)| {
            let factor = if value.is_finite() { 1.0 } else { f64::NAN };
            (value, Self { precision: ellipsoid.precision * factor, ..ellipsoid })
        };
        Ok(concentrated(self, points, share, Self::distances, objective, limits)?.map(marked))
    }
}

/// The squared robust distance of each point, from the reweighted minimum covariance determinant.
pub(crate) fn robust_distances(points: &Matrix, limits: &Limits) -> Result<Vec<f64>> {
    let n = points.nrows();
    let law = ChiSquare::new(points.ncols() as f64)?;
    let singular = || {
        Error::data("half the points lie in one plane, as with an indicator column, so they have no robust distances")
    };
    let kept = (n + points.ncols()).div_ceil(2).min(n);
    let raw = if points.ncols() == 1 {
        tightest_window(points, kept)
    } else {
        search::<Ellipsoid>(points, kept as f64 / n as f64, limits)?
    };
    let distances = raw
        .map(|ellipsoid| ellipsoid.distances(points))
        .filter(|distances| distances[0].is_finite())
        .ok_or_else(singular)?;
    let cutoff = law.quantile(0.975) * describe::sorted(&distances)[kept - 1] / law.quantile(kept as f64 / n as f64);
    let inside: Vec<usize> = (0..n).filter(|&row| distances[row] <= cutoff).collect();
    Ok(Ellipsoid::of(points, &inside).ok_or_else(singular)?.distances(points))
}

/// On a line the best subset is a run of the sorted values.
fn tightest_window(points: &Matrix, kept: usize) -> Option<Ellipsoid> {
    let mut order: Vec<usize> = (0..points.nrows()).collect();
    order.sort_by(|&a, &b| points[a].total_cmp(&points[b]));
    // Every run holds the middle value, so sums outwards from it never meet an outlier that is not in the run.
    let middle = order.len() - kept;
    let outwards = |rows: &mut dyn Iterator<Item = &usize>| {
        let mut sums = vec![(0.0, 0.0)];
        rows.map(|&row| points[row] - points[order[middle]])
            .for_each(|value| sums.push((sums[sums.len() - 1].0 + value, sums[sums.len() - 1].1 + value * value)));
        sums
    };
    let below = outwards(&mut order[..middle].iter().rev());
    let above = outwards(&mut order[middle..].iter());
    let spread = |start: &usize| {
        let low = below[middle - start];
        let high = above[start + kept - middle];
        low.1 + high.1 - (low.0 + high.0).powi(2) / kept as f64
    };
    let start = (0..=middle).min_by(|a, b| spread(a).total_cmp(&spread(b)))?;
    Ellipsoid::of(points, &order[start..start + kept])
}
