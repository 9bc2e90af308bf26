//! Jaeckel's dispersion, and its minimum.

use permstat_core::{Limits, Tolerance, describe, parallel, unless_cancelled};
use permstat_moments::{Law, Normal};
use permstat_ranks::scores;

use crate::matrix::{Matrix, Vector, column, differences, pairs, with_ones};
use crate::solve::TASK;
use crate::solve::{cutting_planes, l1};
use crate::{Error, Result};

/// Up to this many observations, the Wilcoxon fit is an L1 fit to all their differences.
const MOST_PAIRED: usize = 200;

const NEWTON_STEPS: usize = 30;

/// A slope that finds the end of a flat minimum, and is too slight to leave it.
const TILT: f64 = 1e-6;

/// The score function of a rank fit. It is most efficient for the errors named.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Scores {
    /// u − ½: logistic errors, and 95% efficient for normal ones.
    #[default]
    Wilcoxon,
    /// The normal quantile: normal errors.
    Normal,
    /// The sign of u − ½: Laplace errors. The slopes are those of least absolute deviations.
    Sign,
    /// −1 − ln(1 − u): extreme-value errors.
    LogRank,
}

permstat_core::named!(Scores, "scores", {
    Wilcoxon => "wilcoxon",
    Normal => "normal",
    Sign => "sign",
    LogRank => "logrank",
});

impl Scores {
    /// The slope of the score function.
    pub(super) fn slope(self, u: f64) -> f64 {
        match self {
            Self::Wilcoxon | Self::Sign => 1.0,
            Self::Normal => Normal.density(Normal.quantile(u)).recip(),
            Self::LogRank => (1.0 - u).recip(),
        }
    }
}

/// Σ a(i) e₍ᵢ₎ over n sorted residuals, for scores a whose squares add up to n + 1.
#[derive(Debug, Clone)]
pub(crate) struct Dispersion {
    pub(crate) scores: Scores,
    pub(crate) at_places: Vec<f64>,
    /// Their watcher can cancel a search for the minimum.
    limits: Limits,
}

impl Dispersion {
    pub(crate) fn new(scores: Scores, n: usize, limits: &Limits) -> Self {
        let function = match scores {
            Scores::Wilcoxon => scores::wilcoxon,
            Scores::Normal => |u| Normal.quantile(u),
            Scores::Sign => scores::sign,
            Scores::LogRank => scores::log_rank,
        };
        Self { scores, at_places: scores::standardized(n, function), limits: limits.clone() }
    }

    pub(crate) fn of(&self, residuals: &[f64]) -> f64 {
        let sorted = describe::sorted(residuals);
        sorted.iter().zip(&self.at_places).map(|(residual, score)| score * (residual - sorted[sorted.len() / 2])).sum()
    }

    /// The coordinates on an orthonormal `basis` of centred columns at which the dispersion of y less the fit is least.
    pub(crate) fn minimize(&self, basis: &Matrix, y: &[f64]) -> Result<Vector> {
        let y = about_median(y);
        match self.as_deviations(basis, &y) {
            _ if basis.ncols() == 0 => Ok(Vector::zeros(0)),
            Some((x, y)) => Ok(l1::fit(&x, y.as_slice(), &self.limits)?.remove_rows(0, x.ncols() - basis.ncols())),
            None => self.descend(basis, &y),
        }
    }

    /// As [`minimize`](Self::minimize), but in the middle of a flat minimum, whose corners can give very different
    /// scales. So a small sample's fit does not depend on the order of its rows or the coding of its factors.
    pub(crate) fn central_minimum(&self, basis: &Matrix, y: &[f64]) -> Result<Vector> {
        let corner = self.minimize(basis, y)?;
        if y.len() > MOST_PAIRED || corner.is_empty() {
            return Ok(corner);
        }
        let y = about_median(y);
        let height = |coordinates: &Vector| self.of((&y - basis * coordinates).as_slice());
        let tilt = canonical_direction(basis, &y) * TILT;
        let least = height(&corner);
        let end = |tilt: &Vector| {
            let end = unless_cancelled(self.minimize_tilted(basis, &y, tilt, (&corner, least / y.len() as f64)))?;
            Ok::<_, Error>(end.filter(|end| height(end) <= Tolerance::LONG_SUM.above(least)))
        };
        let ends = if least > 0.0 { end(&tilt)?.zip(end(&-&tilt)?) } else { None };
        Ok(match ends {
            Some((first, second)) if (&first - &second).amax() > Tolerance::COARSE.of(y.amax()) => {
                (first + second) / 2.0
            }
            _ => corner,
        })
    }

    /// Minimises the dispersion less `tilt` times the coordinates, which are within about `radius` of `start`.
    fn minimize_tilted(
        &self,
        basis: &Matrix,
        y: &Vector,
        tilt: &Vector,
        (start, radius): (&Vector, f64),
    ) -> Result<Vector> {
        let Some((x, response)) = self.as_deviations(basis, y) else {
            let mut tilted = |coordinates: &Vector| {
                let (value, gradient) = self.with_gradient(basis, y, coordinates);
                (value - tilt.dot(&(coordinates - start)), gradient - tilt)
            };
            return cutting_planes::minimize(&mut tilted, start.clone(), radius, &self.limits);
        };
        // One more row, which is far above any fit, adds a linear term.
        let rows = x.nrows();
        let levels = x.ncols() - tilt.len();
        let mut x = x.insert_row(rows, 0.0);
        x.view_mut((rows, levels), (1, tilt.len())).tr_copy_from(tilt);
        Ok(l1::fit(&x, response.push(y.amax()).as_slice(), &self.limits)?.remove_rows(0, levels))
    }

    /// The design and the response whose least absolute deviations give the fit, in their last coefficients.
    fn as_deviations(&self, basis: &Matrix, y: &Vector) -> Option<(Matrix, Vector)> {
        match self.scores {
            Scores::Sign => Some((with_ones(basis), y.clone())),
            Scores::Wilcoxon if y.len() <= MOST_PAIRED => {
                let pairs = pairs(y.len(), |_, _| 1.0);
                let response = differences(&column(y.as_slice()), &pairs);
                Some((differences(basis, &pairs), Vector::from_vec(response.data.into())))
            }
            _ => None,
        }
    }

    fn with_gradient(&self, basis: &Matrix, y: &Vector, coordinates: &Vector) -> (f64, Vector) {
        let residuals = y - basis * coordinates;
        let mut order: Vec<(i64, u32)> = residuals.iter().map(|residual| sortable(*residual)).zip(0..).collect();
        parallel::sort(&mut order);
        let mut assigned = Vector::zeros(y.len());
        order.iter().zip(&self.at_places).for_each(|(&(_, row), &score)| assigned[row as usize] = score);
        (assigned.dot(&residuals), -basis.tr_mul(&assigned))
    }

    /// The steps that [`minimize`](Self::minimize) takes.
    pub(crate) fn work(&self, slopes: usize) -> f64 {
        let n = self.at_places.len();
        match self.scores {
            Scores::Sign => l1::work((n, slopes + 1)),
            Scores::Wilcoxon if n <= MOST_PAIRED => 500.0 + l1::work((n * n / 2, slopes)),
            _ => (20 + 5 * slopes * slopes) as f64 * (1000.0 + 50.0 * n as f64),
        }
    }

    /// Newton steps while they gain, and then cutting planes, which end at a vertex. With many rows the function is so
    /// nearly smooth that the steps alone come within a ten-thousandth of a standard error.
    pub(super) fn descend(&self, basis: &Matrix, y: &Vector) -> Result<Vector> {
        let mut evaluate = |coordinates: &Vector| self.with_gradient(basis, y, coordinates);
        let mut best = basis.tr_mul(y);
        let (mut value, mut gradient) = evaluate(&best);
        let mut scale = value / y.len() as f64;
        let mut radius = value / y.len() as f64;
        for _ in 0..NEWTON_STEPS {
            self.limits.poll(TASK)?;
            if gradient.norm() <= (1e-9 * y.len() as f64).min(1e-4) || value <= 1e-15 * y.amax() {
                return Ok(best);
            }
            let trial = &best - &gradient * scale;
            let (found, slope) = evaluate(&trial);
            // The secant's curvature sets the next step.
            let flattening = 1.0 - slope.dot(&gradient) / gradient.norm_squared();
            if found < value {
                (radius, best, value, gradient) = (scale * gradient.norm(), trial, found, slope);
            }
            scale /= flattening.clamp(0.1, 10.0).max(if found > value { 2.0 } else { 0.0 });
        }
        cutting_planes::minimize(&mut evaluate, best, radius.max(1e-9 * value / y.len() as f64), &self.limits)
    }
}

pub(super) fn about_median(y: &[f64]) -> Vector {
    Vector::from_column_slice(y).add_scalar(-describe::median(y))
}

/// A unit vector that follows the data, not the order of their rows or the choice of a basis: that in which the
/// least-squares residuals grow in size. Only by chance is it at right angles to an edge of a flat minimum.
fn canonical_direction(basis: &Matrix, y: &Vector) -> Vector {
    let residuals = (y - basis * basis.tr_mul(y)).add_scalar(-y.mean());
    let spread = residuals.amax().max(f64::MIN_POSITIVE);
    let sizes = residuals.map(|residual| (3.0 * residual / spread).powi(2).ln_1p());
    basis.tr_mul(&sizes).try_normalize(1e-9).unwrap_or_else(|| Vector::repeat(basis.ncols(), 1.0).normalize())
}

/// An integer in the order of the value.
fn sortable(value: f64) -> i64 {
    let bits = value.to_bits() as i64;
    if bits < 0 { bits ^ i64::MAX } else { bits }
}
