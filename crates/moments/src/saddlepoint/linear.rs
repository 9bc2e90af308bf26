//! The double saddlepoint of a linear permutation statistic.
//!
//! Call the values of the variable with fewer of them its *levels*, and those of the other its *scores*. Let each
//! score draw a level independently, in proportion to the levels' counts. Given that every level is drawn as often as
//! it occurs, that is a random permutation. So the tail is that of a sum of independent terms, conditional on counts.
//!
//! One tilt moves the mean of the sum to the threshold, and one for each level but the first keeps the mean of its
//! count in place. Together they minimise a convex function. The fall to its minimum and the curvature there give the
//! two arguments of [`lugannani_rice`].

use permstat_core::combinatorics::ln_factorial;
use permstat_core::{Error, Probability, Result, check, describe};

use super::cholesky::solve_positive;
use super::formula::{CENTER, MOST_STEPS, ON_EDGE, lugannani_rice, on_lattice};
use crate::{Curve, Law, Moments, PowerSums};

/// One of the two variables may have at most this many distinct values. The Hessian has a row for each.
const MOST_LEVELS: usize = 50;

/// The minimum is found when Newton's decrement, which is twice the gain that a full step promises, is below this for
/// each observation.
const SETTLED: f64 = 1e-19;

/// Below this decrement the gain may be lost in the rounding of the value, and the full step is taken untested.
const NEAR_MINIMUM: f64 = 1e-6;

/// A step that has been halved so often without any gain is given up.
const MOST_HALVINGS: i32 = 50;

/// Distinct values, ascending, with their counts.
type Classes = Vec<(f64, f64)>;

/// Skovgaard's (1987) double saddlepoint approximation to the law of Σ xᵢ y_π(i), with x and y centred.
///
/// ```
/// use permstat_moments::LinearSaddlepoint;
///
/// // The rank sum of 20 among 40 reaches 600, which is 190 above its mean, in 139 of 137,846,528,820 ways.
/// let ranks: Vec<f64> = (1..=40).map(f64::from).collect();
/// let group: Vec<f64> = (0..40).map(|i| f64::from(i % 2)).collect();
/// let tail = LinearSaddlepoint::new(&group, &ranks)?.upper_tail(189.5, 0.5)?;
/// assert!((tail.value() / 1.008e-9 - 1.0).abs() < 0.05);
/// # Ok::<(), permstat_moments::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct LinearSaddlepoint {
    /// Both have mean 0 and variance 1.
    levels: Classes,
    scores: Classes,
    /// The size of a unit of their product.
    unit: f64,
}

impl LinearSaddlepoint {
    /// For the variables `x` and `y`.
    ///
    /// # Errors
    /// They differ in length, one is constant or not finite, or both have more than 50 distinct values.
    pub fn new(x: &[f64], y: &[f64]) -> Result<Self> {
        check::same_length(("x", x.len()), ("y", y.len()))?;
        let classes = |values: &[f64]| {
            describe::sorted(values).chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as f64)).collect::<Classes>()
        };
        Self::from_classes(&classes(x), &classes(y))
    }

    /// As [`new`](Self::new), from each variable's distinct values in ascending order, with their positive counts.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn from_classes(x: &[(f64, f64)], y: &[(f64, f64)]) -> Result<Self> {
        if x.len().min(y.len()) > MOST_LEVELS {
            return Err(Error::data(format!(
                "the saddlepoint needs a variable with at most {MOST_LEVELS} distinct values"
            )));
        }
        let standardized = |name: &str, classes: &[(f64, f64)]| {
            let sums = PowerSums::of_counted(classes.iter().copied());
            let deviation = (sums.second / sums.n).sqrt();
            let classes: Classes =
                classes.iter().map(|&(value, count)| ((value - sums.mean) / deviation, count)).collect();
            if deviation > 0.0 && deviation.is_finite() { Ok((classes, deviation)) } else { Err(Error::constant(name)) }
        };
        let (x, x_unit) = standardized("x", x)?;
        let (y, y_unit) = standardized("y", y)?;
        let (levels, scores) = if x.len() <= y.len() { (x, y) } else { (y, x) };
        Ok(Self { levels, scores, unit: x_unit * y_unit })
    }

    /// About how many steps of a nanosecond one tail takes.
    pub fn work(&self) -> f64 {
        20.0 * (self.scores.len() * self.levels.len() * (15 + self.levels.len())) as f64
    }

    /// P(sum ≥ `threshold`). On a lattice, take half its step off the threshold and give that half as `offset`.
    ///
    /// # Errors
    /// The saddlepoint was not found.
    pub fn upper_tail(&self, threshold: f64, offset: f64) -> Result<Probability> {
        let sum = threshold / self.unit;
        let offset = offset / self.unit;
        let (largest, ln_edge) = self.extreme();
        let (negated_least, _) = self.mirrored().extreme();
        if sum >= ON_EDGE.below(largest) {
            return Ok(if sum > ON_EDGE.above(largest) { Probability::ZERO } else { Probability::from_ln(ln_edge) });
        }
        if sum <= -ON_EDGE.below(negated_least) {
            return Ok(Probability::ONE);
        }
        let n: f64 = self.levels.iter().map(|&(_, count)| count).sum();
        let Saddle { tilt, fall, ln_determinant } = self.solve(sum, n)?;
        // Without a tilt the counts are multinomial, and the determinant of their covariance is Π count / n.
        let ln_untilted = self.levels.iter().map(|(_, count)| count.ln()).sum::<f64>() - n.ln();
        let w = (2.0 * fall).max(0.0).sqrt().copysign(tilt);
        if w.abs() < CENTER {
            let sums = |classes: &Classes| PowerSums::of_counted(classes.iter().copied());
            return Ok(Curve::four_moments(&Moments::linear(&sums(&self.levels), &sums(&self.scores))).upper_tail(sum));
        }
        Ok(lugannani_rice(w, on_lattice(tilt, offset) * ((ln_determinant - ln_untilted) / 2.0).exp()))
    }

    /// P(sum ≤ `threshold`), likewise.
    ///
    /// # Errors
    /// The saddlepoint was not found.
    pub fn lower_tail(&self, threshold: f64, offset: f64) -> Result<Probability> {
        self.mirrored().upper_tail(-threshold, offset)
    }

    /// The law of the negated sum.
    fn mirrored(&self) -> Self {
        Self {
            levels: self.levels.clone(),
            scores: self.scores.iter().rev().map(|&(value, count)| (-value, count)).collect(),
            unit: self.unit,
        }
    }

    /// The largest sum, from pairing both variables in order, and the logarithm of its probability.
    fn extreme(&self) -> (f64, f64) {
        let ln_ways = |count: f64| ln_factorial(count as u64);
        let margins: f64 = self.levels.iter().chain(&self.scores).map(|&(_, count)| ln_ways(count)).sum();
        // That pairing is one table of levels by scores, whose probability is Π margin! / (n! Π cell!).
        let mut ln_probability = margins - ln_ways(self.levels.iter().map(|&(_, count)| count).sum());
        let mut sum = 0.0;
        let mut scores = self.scores.iter().copied();
        // The lowest score that is not used up, and what is left of its count.
        let mut current = (0.0, 0.0);
        for &(level, mut left) in &self.levels {
            while left > 0.0 {
                let Some((score, count)) = Some(current).filter(|&(_, count)| count > 0.0).or_else(|| scores.next())
                else {
                    break;
                };
                let paired = left.min(count);
                sum += paired * level * score;
                ln_probability -= ln_ways(paired);
                left -= paired;
                current = (score, count - paired);
            }
        }
        (sum, ln_probability)
    }

    /// Minimises the [`Objective`] by damped Newton steps.
    fn solve(&self, sum: f64, n: f64) -> Result<Saddle> {
        let mut tilts = vec![0.0; self.levels.len()];
        let mut here = self.evaluate(&tilts, sum, n);
        for _ in 0..MOST_STEPS {
            let Some((direction, ln_determinant)) = solve_positive(here.hessian, &here.gradient) else {
                break;
            };
            let decrement: f64 = direction.iter().zip(&here.gradient).map(|(step, slope)| step * slope).sum();
            if decrement < SETTLED * n {
                // The objective is 0 without a tilt.
                return Ok(Saddle { tilt: tilts[0], fall: -here.value, ln_determinant });
            }
            let mut trials = (0..MOST_HALVINGS).map(|halvings| {
                let moved: Vec<f64> =
                    tilts.iter().zip(&direction).map(|(tilt, step)| tilt - step * 0.5f64.powi(halvings)).collect();
                let there = self.evaluate(&moved, sum, n);
                (moved, there)
            });
            let Some(next) = trials.find(|(_, there)| there.value < here.value || decrement < NEAR_MINIMUM) else {
                break;
            };
            (tilts, here) = next;
        }
        Err(Error::not_converged("the saddlepoint", MOST_STEPS))
    }

    /// The first of the `tilts` is that of the sum; the others are those of the counts of all levels but the first.
    fn evaluate(&self, tilts: &[f64], sum: f64, n: f64) -> Objective {
        let size = tilts.len();
        debug_assert_eq!(size, self.levels.len());
        let mut gradient: Vec<f64> = self.levels.iter().map(|&(_, count)| -count).collect();
        gradient[0] = -sum;
        let mut value: f64 = gradient.iter().zip(tilts).map(|(target, tilt)| target * tilt).sum();
        let mut hessian = vec![0.0; size * size];
        let mut shares = vec![0.0; size];
        for &(score, count) in &self.scores {
            // The tilted chances that this score draws each level. The largest exponent is taken off against overflow.
            let exponent = |k: usize| tilts[0] * self.levels[k].0 * score + if k > 0 { tilts[k] } else { 0.0 };
            let top = (0..size).map(exponent).fold(f64::NEG_INFINITY, f64::max);
            (0..size).for_each(|k| shares[k] = self.levels[k].1 / n * (exponent(k) - top).exp());
            let total: f64 = shares.iter().sum();
            shares.iter_mut().for_each(|share| *share /= total);
            // The draw adds its means to the gradient, and its covariances to the Hessian.
            let mean: f64 = shares.iter().zip(&self.levels).map(|(share, (level, _))| share * level * score).sum();
            value += count * (top + total.ln());
            gradient[0] += count * mean;
            for (k, share) in shares.iter().enumerate() {
                let weight = count * share;
                let deviation = self.levels[k].0 * score - mean;
                hessian[0] += weight * deviation * deviation;
                if k > 0 {
                    gradient[k] += weight;
                    hessian[k * size] += weight * deviation;
                    (1..=k).for_each(|other| {
                        hessian[k * size + other] += weight * (f64::from(other == k) - shares[other])
                    });
                }
            }
        }
        Objective { value, gradient, hessian }
    }
}

/// The minimum of the [`Objective`].
struct Saddle {
    /// That of the sum.
    tilt: f64,
    /// How far the minimum is below the untilted value.
    fall: f64,
    /// That of the Hessian.
    ln_determinant: f64,
}

/// The joint cumulant generating function of the sum and the counts, less each tilt times its target.
struct Objective {
    value: f64,
    gradient: Vec<f64>,
    /// Its lower triangle.
    hessian: Vec<f64>,
}
