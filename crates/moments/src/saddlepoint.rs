//! Saddlepoint approximations, which keep their relative accuracy far into the tail.

use std::f64::consts::{LN_2, TAU};

use permstat_core::combinatorics::ln_factorial;
use permstat_core::{Error, Probability, Result, check, describe};

use crate::{Curve, Law, Moments, Normal, PowerSums, find_root};

/// One of the two variables may have at most this many distinct values.
const MOST_LEVELS: usize = 50;

/// Nearer the centre than this the formula is 0/0, and the fitted curve takes over.
const CENTER: f64 = 1e-4;

/// A threshold this close to the largest sum, relative to it, is that sum.
const ON_EDGE: f64 = 1e-11;

const MOST_STEPS: usize = 200;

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
/// # Ok::<(), permstat_core::Error>(())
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
        let ((x, x_unit), (y, y_unit)) = (standardized("x", x)?, standardized("y", y)?);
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
        let (sum, offset) = (threshold / self.unit, offset / self.unit);
        let ((largest, ln_edge), (negated_least, _)) = (self.extreme(), self.mirrored().extreme());
        if sum >= largest * (1.0 - ON_EDGE) {
            return Ok(if sum > largest * (1.0 + ON_EDGE) { Probability::ZERO } else { Probability::from_ln(ln_edge) });
        } else if sum <= -negated_least * (1.0 - ON_EDGE) {
            return Ok(Probability::ONE);
        }
        let n: f64 = self.levels.iter().map(|&(_, count)| count).sum();
        let (tilt, fall, ln_determinant) = self.solve(sum, n)?;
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
        let (mut sum, mut ln_probability) = (0.0, margins - ln_ways(self.levels.iter().map(|&(_, count)| count).sum()));
        let (mut scores, mut current) = (self.scores.iter().copied(), (0.0, 0.0));
        for &(level, mut left) in &self.levels {
            while left > 0.0 {
                let Some((score, count)) = Some(current).filter(|&(_, count)| count > 0.0).or_else(|| scores.next())
                else {
                    break;
                };
                let paired = left.min(count);
                (sum, ln_probability) = (sum + paired * level * score, ln_probability - ln_ways(paired));
                (left, current) = (left - paired, (score, count - paired));
            }
        }
        (sum, ln_probability)
    }

    /// Minimises the tilted cumulant function by damped Newton steps. It gives the tilt of the sum, the fall to the
    /// minimum, and the log determinant of the Hessian there.
    fn solve(&self, sum: f64, n: f64) -> Result<(f64, f64, f64)> {
        let mut tilts = vec![0.0; self.levels.len()];
        let mut here = self.evaluate(&tilts, sum, n);
        for _ in 0..MOST_STEPS {
            let Some((direction, ln_determinant)) = solve_positive(here.hessian, &here.gradient) else {
                break;
            };
            let decrement: f64 = direction.iter().zip(&here.gradient).map(|(step, slope)| step * slope).sum();
            if decrement < 1e-19 * n {
                return Ok((tilts[0], -here.value, ln_determinant));
            }
            let trials = (0..50).map(|halvings| {
                let moved: Vec<f64> =
                    tilts.iter().zip(&direction).map(|(tilt, step)| tilt - step * 0.5f64.powi(halvings)).collect();
                let there = self.evaluate(&moved, sum, n);
                (moved, there)
            });
            // Close to the minimum the gain is below the rounding of the value, and the full step is safe.
            let Some(next) = trials.into_iter().find(|(_, there)| there.value < here.value || decrement < 1e-6) else {
                break;
            };
            (tilts, here) = next;
        }
        Err(Error::not_converged("the saddlepoint", MOST_STEPS))
    }

    /// The first of the `tilts` is that of the sum; the others are those of the counts of all levels but the first.
    fn evaluate(&self, tilts: &[f64], sum: f64, n: f64) -> Cumulant {
        let size = tilts.len();
        let mut gradient: Vec<f64> = self.levels.iter().map(|&(_, count)| -count).collect();
        gradient[0] = -sum;
        let mut value: f64 = gradient.iter().zip(tilts).map(|(target, tilt)| target * tilt).sum();
        let (mut hessian, mut shares) = (vec![0.0; size * size], vec![0.0; size]);
        for &(score, count) in &self.scores {
            let exponent = |k: usize| tilts[0] * self.levels[k].0 * score + if k > 0 { tilts[k] } else { 0.0 };
            let top = (0..size).map(exponent).fold(f64::NEG_INFINITY, f64::max);
            (0..size).for_each(|k| shares[k] = self.levels[k].1 / n * (exponent(k) - top).exp());
            let total: f64 = shares.iter().sum();
            shares.iter_mut().for_each(|share| *share /= total);
            let mean: f64 = shares.iter().zip(&self.levels).map(|(share, (level, _))| share * level * score).sum();
            value += count * (top + total.ln());
            gradient[0] += count * mean;
            for (k, share) in shares.iter().enumerate() {
                let (weight, deviation) = (count * share, self.levels[k].0 * score - mean);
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
        Cumulant { value, gradient, hessian }
    }
}

struct Cumulant {
    value: f64,
    gradient: Vec<f64>,
    /// Its lower triangle.
    hessian: Vec<f64>,
}

/// Solves by Cholesky's method from the lower triangle, and gives the log determinant too.
fn solve_positive(mut matrix: Vec<f64>, right: &[f64]) -> Option<(Vec<f64>, f64)> {
    let (size, mut solution) = (right.len(), right.to_vec());
    for row in 0..size {
        for column in 0..=row {
            let rest = matrix[row * size + column]
                - (0..column).map(|k| matrix[row * size + k] * matrix[column * size + k]).sum::<f64>();
            matrix[row * size + column] =
                if column < row { rest / matrix[column * size + column] } else { (rest > 0.0).then(|| rest.sqrt())? };
        }
        solution[row] = (solution[row] - (0..row).map(|k| matrix[row * size + k] * solution[k]).sum::<f64>())
            / matrix[row * size + row];
    }
    for row in (0..size).rev() {
        solution[row] = (solution[row] - (row + 1..size).map(|k| matrix[k * size + row] * solution[k]).sum::<f64>())
            / matrix[row * size + row];
    }
    Some((solution, (0..size).map(|row| 2.0 * matrix[row * size + row].ln()).sum()))
}

/// Lugannani and Rice's (1980) approximation to the law of Σ ± aᵢ, which is symmetric.
///
/// ```
/// // At least 90 heads in 100 tosses, which has the probability 1.532e-17.
/// let tail = permstat_moments::SignFlipSaddlepoint::new(&[1.0; 100])?.upper_tail(79.0, 1.0)?;
/// assert!((tail.value() / 1.532e-17 - 1.0).abs() < 0.02);
/// # Ok::<(), permstat_core::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct SignFlipSaddlepoint {
    /// Positive, and adding up to 1.
    magnitudes: Vec<f64>,
    largest_sum: f64,
}

impl SignFlipSaddlepoint {
    /// For the terms `values`, whose signs do not matter.
    ///
    /// # Errors
    /// One is not finite, or all are 0.
    pub fn new(values: &[f64]) -> Result<Self> {
        check::finite("the data", values)?;
        let largest_sum: f64 = values.iter().map(|value| value.abs()).sum();
        let magnitudes: Vec<f64> =
            values.iter().map(|value| value.abs() / largest_sum).filter(|&size| size > 0.0).collect();
        check::at_least(1, "nonzero values", magnitudes.len()).map(|()| Self { magnitudes, largest_sum })
    }

    /// About how many steps of a nanosecond one tail takes.
    pub fn work(&self) -> f64 {
        600.0 * self.magnitudes.len() as f64
    }

    /// P(sum ≥ `threshold`). On a lattice, take half its step off the threshold and give that half as `offset`.
    ///
    /// # Errors
    /// The saddlepoint was not found.
    pub fn upper_tail(&self, threshold: f64, offset: f64) -> Result<Probability> {
        let (sum, sizes) = (threshold / self.largest_sum, || self.magnitudes.iter().copied());
        if sum.abs() >= 1.0 - ON_EDGE {
            let on_edge =
                if sum < 0.0 { Probability::ONE } else { Probability::from_ln(-LN_2 * self.magnitudes.len() as f64) };
            return Ok(if sum > 1.0 + ON_EDGE { Probability::ZERO } else { on_edge });
        }
        let excess = |tilt: f64| sizes().map(|size| size * (tilt * size).tanh()).sum::<f64>() - sum.abs();
        let far = (0..100).map(|doublings| 4f64.powi(doublings)).find(|&tilt| excess(tilt) > 0.0).unwrap_or_default();
        let tilt = find_root(excess, 0.0, far).ok_or_else(|| Error::not_converged("the saddlepoint", MOST_STEPS))?;
        let ln_cosh = |x: f64| if x < 20.0 { (2.0 * (x / 2.0).sinh().powi(2)).ln_1p() } else { x - LN_2 };
        let w = (2.0 * (tilt * sum.abs() - sizes().map(|size| ln_cosh(tilt * size)).sum::<f64>())).max(0.0).sqrt();
        let curvature: f64 = sizes().map(|size| (size / (tilt * size).cosh()).powi(2)).sum();
        let q = on_lattice(tilt, offset / self.largest_sum) * curvature.sqrt();
        Ok(if w < CENTER {
            Normal.upper_tail(w.copysign(sum))
        } else {
            lugannani_rice(w.copysign(sum), q.copysign(sum))
        })
    }
}

fn on_lattice(tilt: f64, offset: f64) -> f64 {
    if offset > 0.0 { (offset * tilt).sinh() / offset } else { tilt }
}

/// Φ(−w) + φ(w)(1/q − 1/w), in logarithms. Where that is not positive, Barndorff-Nielsen's form of it serves.
///
/// It is the saddlepoint approximation of an upper tail, from the signed root `w` of twice the fall of the tilted
/// cumulant function, and the standardized tilt `q`. Neither may be 0.
pub fn lugannani_rice(w: f64, q: f64) -> Probability {
    if w < 0.0 {
        return lugannani_rice(-w, -q).complement();
    }
    let ln_density = -(w * w + TAU.ln()) / 2.0;
    let factor = (Normal.upper_tail(w).ln() - ln_density).exp() + 1.0 / q - 1.0 / w;
    if factor > 0.0 { Probability::from_ln(ln_density + factor.ln()) } else { Normal.upper_tail(w + (q / w).ln() / w) }
}
