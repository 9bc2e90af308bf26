//! How far a permutation law is from its smooth limit, judged from the scores alone.

use std::f64::consts::{PI, TAU};

use crate::tilting::{Classes, midranks};
use crate::{Law, Moments, Normal, PowerSums};

/// The normal deviates at which an approximation is judged: p from a half to about 0.001.
const DEVIATES: [f64; 4] = [0.0, 1.0, 2.0, 3.0];

/// What the law of a linear statistic owes to one of its variables.
#[derive(Debug, Clone, Copy)]
pub struct Profile {
    sums: PowerSums,
    /// The usual distance from the median, among the values that carry the variance.
    jump: f64,
    /// The share of the variance that is left when each value is moved to a whole number of jumps from the median.
    scatter: f64,
}

impl Profile {
    /// Of ascending `classes`.
    pub fn of(classes: &Classes) -> Self {
        let sums = PowerSums::of_counted(classes.iter().copied());
        let mut below = 0.0;
        let is_past_half = |&&(_, count): &&(f64, f64)| {
            below += count;
            2.0 * below > sums.n
        };
        let median = classes.iter().find(is_past_half).map_or(0.0, |&(value, _)| value);
        let offsets = classes.iter().map(|&(value, count)| (value - median, count));
        let jump = usual_size(offsets.clone());
        let rests = PowerSums::of_counted(offsets.map(|(offset, count)| (rest(offset, jump), count)));
        Self { sums, jump, scatter: (rests.second / sums.second).min(1.0) }
    }

    /// Of the midranks of ties with these `sizes`.
    pub fn of_ranks(sizes: &[u64]) -> Self {
        Self::of(&midranks(sizes))
    }

    /// Of the values times a positive `factor`.
    #[must_use]
    pub fn scaled(self, factor: f64) -> Self {
        let PowerSums { n, mean, second, third, fourth } = self.sums;
        let sums = PowerSums {
            n,
            mean: mean * factor,
            second: second * factor.powi(2),
            third: third * factor.powi(3),
            fourth: fourth * factor.powi(4),
        };
        Self { sums, jump: self.jump * factor, ..self }
    }

    /// Of a mark on so many `members` among `n`.
    pub fn indicator(members: f64, n: f64) -> Self {
        Self::of(&[(0.0, n - members), (1.0, members)])
    }
}

/// Σ a⁴ / Σ |a|³, which zeros do not change and the largest values rule.
fn usual_size(values: impl Iterator<Item = (f64, f64)>) -> f64 {
    let mut cubes = 0.0;
    let mut fourths = 0.0;
    for (value, count) in values {
        cubes += count * value.abs().powi(3);
        fourths += count * value.powi(4);
    }
    if cubes > 0.0 { fourths / cubes } else { 1.0 }
}

/// What `value` is off the nearest multiple of `jump`.
fn rest(value: f64, jump: f64) -> f64 {
    value - jump * (value / jump).round()
}

/// The sizes of the first terms by which a law differs from its limit, all in standard deviations.
///
/// They are the terms of an Edgeworth series, and so a gauge of the error and not a bound on it.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Departure {
    /// The relative error of the limit's variance.
    variance: f64,
    skewness: f64,
    kurtosis: f64,
    /// The distance between the lumps of the law, less as they are blurred.
    step: f64,
    /// The skewness and the kurtosis of the most lopsided part, which rules a far tail.
    far_skewness: f64,
    far_kurtosis: f64,
    /// The largest kurtosis with its sign, which is positive for heavy tails.
    heaviness: f64,
}

impl Departure {
    /// From the normal law, for a statistic with these `moments` whose values are `step` apart.
    pub fn new(moments: &Moments, step: f64) -> Self {
        if moments.variance() == 0.0 {
            return Self::default();
        }
        let skewness = moments.skewness().abs();
        // An unknown kurtosis is taken as that of the gamma law.
        let heaviness = moments.excess_kurtosis().unwrap_or(1.5 * skewness * skewness);
        let kurtosis = heaviness.abs();
        let step = step / moments.variance().sqrt();
        Self { variance: 0.0, skewness, kurtosis, step, far_skewness: skewness, far_kurtosis: kurtosis, heaviness }
    }

    /// From the normal law, for Σ xᵢ y_π(i) over strata, each with its two variables and the number that are alike.
    pub fn linear(strata: impl IntoIterator<Item = (Profile, Profile, f64)>) -> Self {
        let mut parts = Vec::new();
        let mut moments = Moments::new(0.0, 0.0, 0.0).with_fourth(0.0);
        for (x, y, copies) in strata.into_iter().filter(|(x, y, _)| x.sums.second > 0.0 && y.sums.second > 0.0) {
            let own = Moments::linear(&x.sums, &y.sums).repeated(copies);
            parts.push((own.variance(), x.jump * y.jump, 1.0 - (1.0 - x.scatter) * (1.0 - y.scatter)));
            moments = moments + own;
        }
        let jump = parts.iter().map(|(variance, jump, _)| variance * jump).sum::<f64>() / moments.variance();
        // A stratum whose jump is not the common one blurs the lumps too.
        let blur = parts.iter().map(|&(variance, own, scatter)| variance * (scatter + (rest(own, jump) / own).powi(2)));
        Self::new(&moments, blurred(jump, blur.sum()))
    }

    /// From the normal law, for Σ ± aᵢ.
    pub fn sign_flips(terms: impl Iterator<Item = f64> + Clone) -> Self {
        let size = usual_size(terms.clone().map(|term| (term, 1.0)));
        let blur = terms.clone().map(|term| rest(term, size).powi(2)).sum();
        Self::new(&Moments::sign_flips(terms), blurred(2.0 * size, blur))
    }

    /// From the chi-square law, for a sum of squares with `df` degrees of freedom. Each kind of squared statistic
    /// comes with its own departure and its number.
    pub fn quadratic(squared: &[(Self, f64)], df: f64) -> Self {
        let count: f64 = squared.iter().map(|(_, copies)| copies).sum();
        let mean = |of: fn(&Self) -> f64| squared.iter().map(|(part, copies)| copies * of(part)).sum::<f64>() / count;
        let largest = |of: fn(&Self) -> f64| squared.iter().map(|(part, _)| of(part)).fold(0.0, f64::max);
        // A square has the variance 2 + κ and the third cumulant 8 + 10γ² + 12κ. Half of the last term only follows
        // the variance.
        let skewness = mean(|part| 10.0 * part.skewness.powi(2) + 6.0 * part.kurtosis) / (8.0 * df).sqrt();
        // The finest part blurs the rest. Squares of whole steps that add up to a fixed total are two steps² apart.
        let finest = squared.iter().map(|(part, _)| part.step).fold(f64::INFINITY, f64::min);
        Self {
            variance: mean(|part| part.kurtosis) / 2.0,
            skewness,
            kurtosis: skewness * (8.0 / df).sqrt(),
            step: if df > 1.0 { finest * finest * (2.0 / df).sqrt() } else { finest },
            far_skewness: largest(|part| part.far_skewness),
            far_kurtosis: largest(|part| part.far_kurtosis),
            heaviness: largest(|part| part.heaviness),
        }
    }

    /// With the law also off its place by so many standard `deviations`, which errs as lumps twice as far apart do.
    #[must_use]
    pub fn shifted(self, deviations: f64) -> Self {
        Self { step: self.step + 2.0 * deviations, ..self }
    }

    /// The larger of each term.
    #[must_use]
    pub fn max(self, other: Self) -> Self {
        Self {
            variance: self.variance.max(other.variance),
            skewness: self.skewness.max(other.skewness),
            kurtosis: self.kurtosis.max(other.kurtosis),
            step: self.step.max(other.step),
            far_skewness: self.far_skewness.max(other.far_skewness),
            far_kurtosis: self.far_kurtosis.max(other.far_kurtosis),
            heaviness: self.heaviness.max(other.heaviness),
        }
    }

    /// What is left for a curve that has the first three moments.
    #[must_use]
    pub fn fitted(self) -> Self {
        Self { variance: 0.0, skewness: 0.0, kurtosis: self.kurtosis + 1.5 * self.skewness.powi(2), ..self }
    }

    /// Whether p-values down to about 0.001 are off by less than the standard error of so many `resamples`.
    pub fn is_within(&self, resamples: u64) -> bool {
        DEVIATES.into_iter().all(|z| {
            let shift = self.variance * z / 2.0
                + self.skewness * (z * z - 1.0).abs() / 6.0
                + self.kurtosis * (z * z - 3.0).abs() * z / 24.0
                + self.step / 2.0;
            let p = Normal.upper_tail(z).value();
            shift * (-z * z / 2.0).exp() / TAU.sqrt() <= (p * (1.0 - p) / resamples as f64).sqrt()
        })
    }

    /// About how far ln p is off where it is `ln_p`.
    pub fn ln_error(&self, ln_p: f64) -> f64 {
        let z = (-2.0 * ln_p).sqrt();
        self.step * z / 2.0 + self.far_skewness * z.powi(3) / 6.0 + self.far_kurtosis * z.powi(4) / 24.0
    }

    /// Whether a few observations rule the statistic, so that its law is nothing like a smooth one.
    pub fn is_ruled_by_few(&self) -> bool {
        // These are the values for a count whose mean is 1.
        self.far_skewness > 1.0 || self.heaviness > 1.0 || self.step > 1.0
    }
}

/// What is left of lumps `step` apart under normal noise of this `variance`: the noise's characteristic function at
/// their frequency.
fn blurred(step: f64, variance: f64) -> f64 {
    step * (-2.0 * PI * PI * variance / (step * step)).exp()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two equal groups on the midranks of so many zeros and of other values without ties.
    fn rank_sum(zeros: u32, others: u32) -> Departure {
        let ranks = (zeros..zeros + others).map(|rank| (f64::from(rank), 1.0));
        let classes: Vec<(f64, f64)> = [(f64::from(zeros) / 2.0, f64::from(zeros))].into_iter().chain(ranks).collect();
        let n = f64::from(zeros + others);
        Departure::linear([(Profile::indicator(n / 2.0, n), Profile::of(&classes), 1.0)])
    }

    #[test]
    fn zeros_make_lumps_that_the_moments_do_not_show() {
        assert!(rank_sum(1, 200).is_within(9_999));
        let sparse = rank_sum(19_800, 200);
        assert!(sparse.skewness < 1e-9 && sparse.kurtosis < 0.02);
        // The count of the 200 in one group has the standard deviation √200/2.
        assert!((sparse.step * 200f64.sqrt() / 2.0 - 1.0).abs() < 0.05);
        assert!(!sparse.is_within(999));
    }

    #[test]
    fn one_outlier_rules() {
        assert!(Departure::sign_flips((0..1000).map(f64::from).chain([1e6])).is_ruled_by_few());
        assert!(!Departure::sign_flips((0..1000).map(f64::from)).is_ruled_by_few());
    }
}
