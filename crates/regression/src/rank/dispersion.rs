//! Jaeckel's dispersion, and its minimum.

use permstat_core::{describe, parallel};
use permstat_moments::{Law, Normal};
use permstat_ranks::scores;

use crate::Result;
use crate::matrix::{Matrix, Vector, column, differences, pairs, with_ones};
use crate::solve::{cutting_planes, l1};

/// Up to this many observations, the Wilcoxon fit is an L1 fit to all their differences.
const MOST_PAIRED: usize = 200;

const NEWTON_STEPS: usize = 30;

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
}

impl Dispersion {
    pub(crate) fn new(scores: Scores, n: usize) -> Self {
        let function = match scores {
            Scores::Wilcoxon => scores::wilcoxon,
            Scores::Normal => |u| Normal.quantile(u),
            Scores::Sign => scores::sign,
            Scores::LogRank => scores::log_rank,
        };
        Self { scores, at_places: scores::standardized(n, function) }
    }

    pub(crate) fn of(&self, residuals: &[f64]) -> f64 {
        let sorted = describe::sorted(residuals);
        sorted.iter().zip(&self.at_places).map(|(residual, score)| score * (residual - sorted[sorted.len() / 2])).sum()
    }

    /// The coordinates on an orthonormal `basis` of centred columns at which the dispersion of y less the fit is least.
    pub(crate) fn minimize(&self, basis: &Matrix, y: &[f64]) -> Result<Vector> {
        let origin = describe::median(y);
        let y: Vec<f64> = y.iter().map(|y| y - origin).collect();
        match self.scores {
            _ if basis.ncols() == 0 => Ok(Vector::zeros(0)),
            Scores::Sign => Ok(l1::fit(&with_ones(basis), &y)?.remove_row(0)),
            Scores::Wilcoxon if y.len() <= MOST_PAIRED => {
                let pairs = pairs(y.len(), |_, _| 1.0);
                l1::fit(&differences(basis, &pairs), differences(&column(&y), &pairs).as_slice())
            }
            _ => self.descend(basis, &Vector::from_vec(y)),
        }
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
        let mut evaluate = |coordinates: &Vector| {
            let residuals = y - basis * coordinates;
            let mut order: Vec<(i64, u32)> = residuals.iter().map(|residual| sortable(*residual)).zip(0..).collect();
            parallel::sort(&mut order);
            let mut assigned = Vector::zeros(y.len());
            order.iter().zip(&self.at_places).for_each(|(&(_, row), &score)| assigned[row as usize] = score);
            (assigned.dot(&residuals), -basis.tr_mul(&assigned))
        };
        let mut best = basis.tr_mul(y);
        let (mut value, mut gradient) = evaluate(&best);
        let (mut scale, mut radius) = (value / y.len() as f64, value / y.len() as f64);
        for _ in 0..NEWTON_STEPS {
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
        cutting_planes::minimize(&mut evaluate, best, radius.max(1e-9 * value / y.len() as f64))
    }
}

/// An integer in the order of the value.
fn sortable(value: f64) -> i64 {
    let bits = value.to_bits() as i64;
    if bits < 0 { bits ^ i64::MAX } else { bits }
}
