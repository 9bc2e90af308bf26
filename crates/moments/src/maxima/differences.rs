//! The largest difference among independent normals.
//!
//! Each integrand is the chance of reaching the threshold, never one less that of staying below it, so the far tail
//! keeps its digits.

use std::f64::consts::SQRT_2;

use permstat_core::{Alternative, Error, Probability, Result};

use super::upper_tail_of_maximum;
use crate::{Law, Normal, find_root, integrate};

/// That of the integrals, relative to their size, and of a quantile on the normal scale.
const TOLERANCE: f64 = 1e-10;

/// So many standard deviations out, two pairs hardly ever reach the threshold together, and their tails add up.
const FAR: f64 = 25.0;

/// The normal density is negligible this far beyond where the threshold pulls the integrand.
const MARGIN: f64 = 9.0;

/// The spacing of a grid, in standard deviations.
const STEP: f64 = 1.0 / 128.0;

/// The most groups of unequal size whose one-sided pairs can be integrated in reasonable time.
const MOST_UNEQUAL: usize = 30;

/// The law of the largest difference Z_v − Z_u of independent normals, over all pairs u < v or over those with a
/// control. It comes from [`limit::steel_dwass`](crate::limit::steel_dwass) and its neighbours.
///
/// Its tails are good to 10⁻⁷, except that those of all one-sided pairs of unequal size are good to about 5·10⁻⁴.
///
/// ```
/// use permstat_moments::{Alternative, Law, limit};
///
/// // The 5% point of the range of six standard normals.
/// let range = limit::steel_dwass(&[10; 6], None, Alternative::TwoSided)?;
/// assert!((range.upper_quantile(0.05) - 4.03009).abs() < 1e-5);
/// # Ok::<(), permstat_moments::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct LargestDifference {
    deviations: Vec<f64>,
    /// The distinct deviations of the groups other than a control, and how many have each.
    classes: Vec<(f64, f64)>,
    /// Whether each difference is scaled to variance 2.
    is_standardized: bool,
    control: Option<usize>,
    is_two_sided: bool,
}

impl LargestDifference {
    /// For normals with these standard `deviations`. Those of all two-sided pairs are equal if they are standardized.
    pub(crate) fn new(
        deviations: Vec<f64>,
        is_standardized: bool,
        control: Option<usize>,
        alternative: Alternative,
    ) -> Result<Self> {
        let k = deviations.len();
        if control.is_some_and(|control| control >= k) {
            return Err(Error::setting("control", format!("must be one of the {k} groups")));
        }
        let mut others: Vec<f64> = (0..k).filter(|&group| Some(group) != control).map(|g| deviations[g]).collect();
        others.sort_by(f64::total_cmp);
        let classes: Vec<_> = others.chunk_by(f64::eq).map(|run| (run[0], run.len() as f64)).collect();
        let is_two_sided = alternative == Alternative::TwoSided;
        if control.is_none() && !is_two_sided && classes.len() > 1 && k > MOST_UNEQUAL {
            return Err(Error::data(format!("the one-sided limit law takes at most {MOST_UNEQUAL} unequal groups")));
        }
        Ok(Self { deviations, classes, is_standardized, control, is_two_sided })
    }

    /// The difference of two normals with these deviations at which their score is `threshold`.
    fn gap(&self, threshold: f64, first: f64, second: f64) -> f64 {
        if self.is_standardized { threshold * first.hypot(second) / SQRT_2 } else { threshold }
    }

    /// For each kind of pair, the threshold in its own standard deviations, and the number of its tails.
    fn singles(&self, threshold: f64) -> Vec<(f64, f64)> {
        let sides = if self.is_two_sided { 2.0 } else { 1.0 };
        let single = |u: f64, v: f64, pairs: f64| (self.gap(threshold, u, v) / u.hypot(v), sides * pairs);
        let mut singles = Vec::new();
        for (at, &(v, count)) in self.classes.iter().enumerate() {
            if let Some(control) = self.control {
                singles.push(single(self.deviations[control], v, count));
            } else {
                singles.extend(self.classes[..at].iter().map(|&(u, others)| single(u, v, count * others)));
                singles.extend((count > 1.0).then(|| single(v, v, count * (count - 1.0) / 2.0)));
            }
        }
        singles
    }

    /// Given the control, the others are independent.
    fn against_control(&self, threshold: f64, control: f64, z: f64) -> f64 {
        let ln_none = self.classes.iter().map(|&(other, count)| {
            let at = control * z;
            let gap = self.gap(threshold, control, other);
            let below = if self.is_two_sided { Normal.lower_tail((at - gap) / other).value() } else { 0.0 };
            count * (-(Normal.upper_tail((at + gap) / other).value() + below).min(1.0)).ln_1p()
        });
        -ln_none.sum::<f64>().exp_m1()
    }

    /// The chance that a group `z` deviations out is the lowest and another is a gap above it, over all groups.
    fn range(&self, threshold: f64, z: f64) -> f64 {
        let as_lowest = |&(lowest, candidates): &(f64, f64)| {
            // The chance that all others are above it, and, given that, the chance that none is a gap above it.
            let mut ln_above = 0.0;
            let mut ln_near = 0.0;
            for &(other, count) in &self.classes {
                let count = count - f64::from(other == lowest);
                let [above, beyond] = [0.0, self.gap(threshold, lowest, other)]
                    .map(|gap| Normal.upper_tail((lowest * z + gap) / other).ln());
                if count > 0.0 {
                    ln_above += count * above;
                    ln_near += count * (-(beyond - above).exp().min(1.0)).ln_1p();
                }
            }
            -candidates * f64::exp(ln_above) * f64::exp_m1(ln_near)
        };
        self.classes.iter().map(as_lowest).sum()
    }

    /// The chance that one of equal groups is `gap` above an earlier one (Hayter 1990).
    ///
    /// With x the lowest value so far, g(x) is the chance that one of the groups still to come does it.
    fn rise(&self, gap: f64) -> f64 {
        let grid = (0..((gap + 2.0 * MARGIN) / STEP) as usize).map(|point| point as f64 * STEP - gap - MARGIN);
        let tails = |x: f64| [Normal.density(x), Normal.upper_tail(x).value(), Normal.upper_tail(x + gap).value()];
        let points: Vec<[f64; 3]> = grid.map(tails).collect();
        let mut chance: Vec<f64> = points.iter().map(|&[.., beyond]| beyond).collect();
        let mut total = 0.0;
        // Each turn puts one more group in front. It is a new lowest value, or less than the gap above x, or does it.
        // The integral over the whole grid is the chance for one group more, the first, which has no lowest before it.
        for _ in 1..self.deviations.len() {
            let height: Vec<f64> = chance.iter().zip(&points).map(|(chance, [density, ..])| chance * density).collect();
            for ((chance, lower), &[_, above, beyond]) in chance.iter_mut().zip(running(&height, STEP)).zip(&points) {
                *chance = lower + *chance * (above - beyond) + beyond;
                total = lower;
            }
        }
        total
    }

    /// The chance that every score is below a negative `threshold`. It is enough that each group is its gap below the
    /// one before, so with the gaps added up and put into the means, the groups must simply fall.
    fn fall(&self, threshold: f64) -> f64 {
        let deviations = &self.deviations;
        let gaps = deviations.windows(2).map(|pair| self.gap(threshold, pair[0], pair[1]));
        let mut means = vec![0.0];
        gaps.for_each(|gap| means.push(means[means.len() - 1] - gap));
        // The first is the highest and the last the lowest, so they bound all.
        let (low, high) = (means[means.len() - 1] - MARGIN * deviations[means.len() - 1], MARGIN * deviations[0]);
        let step = (self.classes[0].0 * STEP).max((high - low) / 1e6);
        let mut below = vec![1.0; ((high - low) / step) as usize];
        // At each point, `below` is the chance that the later groups fall and are all below it.
        for (mean, deviation) in means.iter().zip(deviations).rev() {
            let density = |point: usize| Normal.density((low + point as f64 * step - mean) / deviation) / deviation;
            let height: Vec<f64> = below.iter().enumerate().map(|(point, below)| density(point) * below).collect();
            below = running(&height, step).collect();
        }
        below.last().map_or(0.0, |chance| chance.max(0.0))
    }

    /// All one-sided pairs as correlated normals.
    fn correlated(&self, threshold: f64) -> Probability {
        let pairs: Vec<[usize; 2]> = (0..self.deviations.len()).flat_map(|v| (0..v).map(move |u| [u, v])).collect();
        let shared = |a: usize, b: usize| if a == b { self.deviations[a].powi(2) } else { 0.0 };
        let deviation = |[u, v]: [usize; 2]| self.deviations[u].hypot(self.deviations[v]);
        upper_tail_of_maximum(threshold / SQRT_2, pairs.len(), |i, j| {
            let [u, v] = pairs[i];
            let [s, t] = pairs[j];
            (shared(u, s) + shared(v, t) - shared(u, t) - shared(v, s)) / (deviation(pairs[i]) * deviation(pairs[j]))
        })
    }

    /// A value beyond which there is next to no probability.
    fn extent(&self) -> f64 {
        let widest = self.deviations.iter().copied().fold(0.0, f64::max);
        40.0 * SQRT_2 * if self.is_standardized { 1.0 } else { widest }
    }
}

/// The integral up to each point of a grid, of a function that vanishes at its ends. Each step integrates the cubic
/// through four neighbours.
fn running(heights: &[f64], step: f64) -> impl Iterator<Item = f64> {
    let height = |point: usize, back: usize| point.checked_sub(back).and_then(|at| heights.get(at)).unwrap_or(&0.0);
    (1..=heights.len()).scan(0.0, move |total, next| {
        *total += step * (13.0 * (height(next, 1) + height(next, 2)) - height(next, 0) - height(next, 3)) / 24.0;
        Some(*total)
    })
}

impl Law for LargestDifference {
    fn upper_tail(&self, x: f64) -> Probability {
        let singles = self.singles(x);
        let nearest = singles.iter().map(|&(z, _)| z).fold(f64::INFINITY, f64::min);
        if x.is_nan() || nearest < -MARGIN || (self.is_two_sided && x <= 0.0) {
            return Probability::ONE;
        }
        if nearest > FAR {
            return singles.iter().map(|&(z, tails)| Normal.upper_tail(z).times(tails)).sum();
        }
        let reach = nearest.abs() + MARGIN;
        let over_normal = |given: &dyn Fn(f64) -> f64| {
            Probability::new(integrate(|z| Normal.density(z) * given(z), -reach, reach, TOLERANCE).min(1.0))
        };
        match self.control {
            Some(control) => over_normal(&|z| self.against_control(x, self.deviations[control], z)),
            None if self.is_two_sided => over_normal(&|z| self.range(x, z)),
            None if x < 0.0 => Probability::new(self.fall(x)).complement(),
            None if self.classes.len() == 1 => Probability::new(self.rise(nearest * SQRT_2).min(1.0)),
            None => self.correlated(x),
        }
    }

    fn lower_tail(&self, x: f64) -> Probability {
        if x.is_nan() { Probability::ONE } else { self.upper_tail(x).complement() }
    }

    fn mean(&self) -> f64 {
        let extent = self.extent() / 4.0;
        integrate(|x| self.upper_tail(x).value(), 0.0, extent, 1e-6)
            - integrate(|x| self.lower_tail(x).value(), -extent, 0.0, 1e-6)
    }

    fn quantile(&self, p: f64) -> f64 {
        self.upper_quantile(1.0 - p)
    }

    fn upper_quantile(&self, p: f64) -> f64 {
        // On the normal scale the tail is nearly straight, so a few integrals find the root.
        let normal_score = |p: f64| Normal.upper_quantile(p).clamp(-MARGIN, 38.0);
        let excess = |x: f64| {
            let excess = normal_score(self.upper_tail(x).value()) - normal_score(p);
            if excess.abs() < TOLERANCE { 0.0 } else { excess }
        };
        let extent = self.extent();
        find_root(excess, 0.0, extent / 8.0).or_else(|| find_root(excess, -extent, extent)).unwrap_or(f64::INFINITY)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limit;

    #[test]
    fn two_groups_have_the_tails_of_one_normal() {
        for (alternative, sides) in [(Alternative::TwoSided, 2.0), (Alternative::Greater, 1.0)] {
            for (sizes, control) in [([4, 4], None), ([3, 40], None), ([3, 40], Some(0)), ([3, 40], Some(1))] {
                let law = limit::steel_dwass(&sizes, control, alternative).unwrap();
                for z in [0.3, 2.0, 8.0, 24.0, 60.0] {
                    let error = law.upper_tail(z * SQRT_2).ln() - Normal.upper_tail(z).times(sides).ln();
                    assert!(error.abs() < 1e-6, "{sizes:?} {control:?} {alternative:?} {z}: {error}");
                }
            }
        }
    }

    #[test]
    fn the_recursion_agrees_with_the_general_integral() {
        let law = limit::hayter_stone(&[5; 4]).unwrap();
        assert!((law.upper_tail(0.0).value() - 23.0 / 24.0).abs() < 1e-8);
        for x in [-0.5, 1.0, 3.0, 6.0] {
            assert!((law.upper_tail(x).ln() - law.correlated(x).ln()).abs() < 1e-3);
        }
    }

    #[test]
    fn unequal_groups_fall_as_the_general_integral_says() {
        let law = limit::hayter_stone(&[3, 20, 7]).unwrap();
        assert!((law.upper_tail(-0.3).value() - law.correlated(-0.3).value()).abs() < 1e-4);
    }

    #[test]
    fn the_mean_range_of_three_is_known() {
        let mean = limit::steel_dwass(&[5; 3], None, Alternative::TwoSided).unwrap().mean();
        assert!((mean - 3.0 / std::f64::consts::PI.sqrt()).abs() < 1e-6);
    }
}
