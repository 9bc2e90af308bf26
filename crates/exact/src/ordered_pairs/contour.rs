//! A tail of a product of Gaussian binomials, from its values on a circle.
//!
//! A polynomial G of degree below M is fixed by its values at z = r·exp(iθ), θ = 2πk/M, and so is any sum of its
//! coefficients. The radius r = exp(−λ) is chosen so that the law tilted by rˣ is centred on the bound of the tail.
//! Nothing then cancels, however small the tail is. For large samples all but the first few values are provably
//! negligible, so they are left out.

use std::f64::consts::TAU;

use permstat_core::{Cost, Limits, Probability, Result, parallel};

use super::{GaussianProduct, TASK};

/// Values of G(z)/G(r) are left out where they are proved to be below e to this power, about 6e-19.
const LN_NEGLIGIBLE: f64 = -42.0;

/// The steps for one factor at one point.
const FACTOR_WORK: f64 = 40.0;

/// The steps for one factor in choosing the radius.
const AIMING_WORK: f64 = 600.0;

#[derive(Clone, Copy)]
struct Complex(f64, f64);

impl Complex {
    fn times(self, other: Self) -> Self {
        Self(self.0 * other.0 - self.1 * other.1, self.0 * other.1 + self.1 * other.0)
    }

    fn over(self, other: Self) -> Self {
        let norm = other.0 * other.0 + other.1 * other.1;
        self.times(Self(other.0 / norm, -other.1 / norm))
    }

    /// (1 − zᵃ)/(1 − rᵃ), from the `odds` rᵃ/(1 − rᵃ) and the `angle` aθ, with no cancellation.
    fn factor(odds: f64, angle: f64) -> Self {
        let (sin, cos) = (angle / 2.0).sin_cos();
        Self(1.0 + 2.0 * odds * sin * sin, -2.0 * odds * sin * cos)
    }
}

pub(super) struct Contour {
    tilt: f64,
    /// M.
    points: f64,
    /// ln(G(r)/G(1)).
    ln_scale: f64,
    /// G(z)/G(r) for k = 1, 2, ….
    values: Vec<Complex>,
}

impl Contour {
    /// Whether the samples are large enough for any value to be negligible, and small enough to find out.
    pub(super) fn may_serve(product: &GaussianProduct, limits: &Limits) -> bool {
        let (m, n) = product.split();
        let size = product.factor_count() + m as f64 + n as f64;
        m as f64 > -LN_NEGLIGIBLE && size < 1e7 && limits.allows(Cost::new(AIMING_WORK * size, 32.0 * size))
    }

    /// The values for tails within a standard deviation of `bound`, which is at most half the degree. `None` if
    /// too few are negligible, or they would take more than the `rival` number of steps.
    pub(super) fn new(product: &GaussianProduct, bound: u128, rival: f64, limits: &Limits) -> Result<Option<Self>> {
        if !Self::may_serve(product, limits) || AIMING_WORK * product.factor_count() > rival {
            return Ok(None);
        }
        // No proof leaves out an angle below 2/(m + n), so this is known before the costly choice of the radius.
        let (m, n) = product.split();
        let point_work = FACTOR_WORK * product.factor_count();
        let least_work = 2.0 / (m + n) as f64 / TAU * product.degree() as f64 * point_work;
        if least_work > rival {
            return Ok(None);
        }
        limits.admit(TASK, Cost::new(least_work, 0.0))?;
        let factors = product.factors().map(|(a, b)| (a as f64, b as f64));
        let tilt = tilt_towards(factors.clone(), bound as f64, product.degree() as f64);
        let Some(last_angle) = negligible_beyond(product.split(), tilt) else { return Ok(None) };
        let points = product.degree() as f64 + 1.0;
        let count = (last_angle / TAU * points).ceil();
        if count * point_work > rival {
            return Ok(None);
        }
        let meter = limits.admit(TASK, Cost::new(count * point_work, 16.0 * count))?;

        let with_odds = |power: f64| (power, (tilt * power).exp_m1().recip());
        let terms: Vec<_> = factors.clone().map(|(a, b)| (with_odds(a), with_odds(b))).collect();
        let value = |index: usize| {
            let angle = TAU * (index + 1) as f64 / points;
            let factor = |(power, odds): (f64, f64)| Complex::factor(odds, power * angle);
            // A partial product is at most 1, but may be too small for a double.
            let (mut value, mut rescalings) = (Complex(1.0, 0.0), 0);
            for &(above, below) in &terms {
                value = value.times(factor(above).over(factor(below)));
                if value.0.abs() + value.1.abs() < 1e-100 {
                    (value, rescalings) = (value.times(Complex(1e100, 0.0)), rescalings + 1);
                }
            }
            meter.advance(point_work)?;
            Ok(value.times(Complex(1e-100f64.powi(rescalings), 0.0)))
        };
        let values = if count * point_work < 2e6 {
            (0..count as usize).map(value).collect::<Result<_>>()?
        } else {
            parallel::try_map(count as usize, value)?
        };
        let ln_mean_power = |power: f64| (-(-tilt * power).exp_m1() / (tilt * power)).ln();
        let ln_scale = factors.map(|(a, b)| ln_mean_power(a) - ln_mean_power(b)).sum();
        Ok(Some(Self { tilt, points, ln_scale, values }))
    }

    /// P(count ≤ u) = G(r)/(G(1) rᵘ M) × Σ_k G(z)/G(r) × exp(−iuθ) (1 − zᵘ⁺¹)/(1 − z).
    pub(super) fn at_most(&self, bound: u128) -> Probability {
        let bound = bound as f64;
        let odds = |power: f64| (self.tilt * power).exp_m1().recip();
        let term = |(index, value): (usize, &Complex)| {
            let angle = TAU * (index + 1) as f64 / self.points;
            let (sin, cos) = (bound * angle).sin_cos();
            let series =
                Complex::factor(odds(bound + 1.0), (bound + 1.0) * angle).over(Complex::factor(odds(1.0), angle));
            value.times(Complex(cos, -sin)).times(series).0
        };
        let sum = 1.0 + 2.0 * self.values.iter().enumerate().map(term).sum::<f64>();
        let series = (-self.tilt * (bound + 1.0)).exp_m1() / (-self.tilt).exp_m1();
        Probability::from_ln(self.ln_scale + self.tilt * bound + (sum * series / self.points).ln())
    }
}

/// The λ at which the tilted mean is `bound`, to a small part of a standard deviation.
fn tilt_towards(factors: impl Iterator<Item = (f64, f64)> + Clone, bound: f64, degree: f64) -> f64 {
    let (mut low, mut high) = (1.0 / degree, 1.0f64);
    for _ in 0..12 + factors.clone().count().ilog2() / 2 {
        let tilt = (low * high).sqrt();
        let geometric_mean = |power: f64| power / (tilt * power).exp_m1();
        let mean: f64 = factors.clone().map(|(a, b)| geometric_mean(b) - geometric_mean(a)).sum();
        if mean > bound { low = tilt } else { high = tilt }
    }
    high
}

/// An angle from which to π the tilted characteristic function of [m + n; m] is negligible, if the proof gives one.
///
/// That law is the one of Σ j·X_j given Σ X_j = m, for independent indicators with log odds s − λj, whatever s is.
/// With their variances w_j its modulus is at most exp(|Σ w_j exp(ijθ)| − Σ w_j) / P(Σ X_j = m). The w_j rise and
/// then fall, so summation by parts bounds the first sum by max w / sin(θ/2).
fn negligible_beyond((m, n): (u64, u64), tilt: f64) -> Option<f64> {
    let ln_gap = |power: u64| (-(-tilt * power as f64).exp_m1()).ln();
    // This s makes the mean of Σ X_j about m.
    let intercept = tilt * m as f64 + ln_gap(m) - ln_gap(n);
    let mut ln_chance =
        m as f64 * (intercept - tilt * m as f64 / 2.0) + (1..=m).map(|i| ln_gap(n + i) - ln_gap(i)).sum::<f64>();
    let (mut variance, mut largest) = (0.0, 0.0f64);
    for place in 0..m + n {
        let ln_odds = intercept - tilt * (place as f64 + 0.5);
        let lesser_odds = (-ln_odds.abs()).exp();
        ln_chance -= ln_odds.max(0.0) + lesser_odds.ln_1p();
        let weight = lesser_odds / (1.0 + lesser_odds).powi(2);
        (variance, largest) = (variance + weight, largest.max(weight));
    }
    let room = variance + ln_chance + LN_NEGLIGIBLE;
    (room > 2.0 * largest).then(|| 2.0 * (largest / room).asin())
}
