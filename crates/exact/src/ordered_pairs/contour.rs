//! A tail of a product of Gaussian binomials, from its values on a circle.
//!
//! A polynomial G of degree below M is fixed by its values at z = r·exp(iθ), θ = 2πk/M, and so is any sum of its
//! coefficients. The radius r = exp(−λ) is chosen so that the law tilted by rˣ is centred on the bound of the tail.
//! Nothing then cancels, however small the tail is. For large samples all but the first few values are provably
//! negligible, so they are left out.
//!
//! G(z)/G(r) is the characteristic function of the tilted law, a bell around θ = 0 that narrows as the samples grow.
//! So the steps are: [choose λ](tilt_towards), [find the angle](negligible_beyond) at which the bell has ended,
//! [evaluate the product](ratio_at) at the points before it, and [sum](Contour::at_most) them for a bound.

use std::f64::consts::TAU;

use num_complex::Complex64;
use permstat_core::{Cost, Limits, Probability, Result, parallel};

use super::{GaussianProduct, TASK};

/// Values of G(z)/G(r) are left out where they are proved to be below e to this power, about 6e-19. That is well below
/// the rounding of the value at θ = 0, which is 1.
const LN_NEGLIGIBLE: f64 = -42.0;

/// The steps for one factor at one point.
const FACTOR_WORK: f64 = 40.0;

/// The steps for one factor in choosing the radius.
const AIMING_WORK: f64 = 600.0;

/// Less work than this is not worth waking other threads for.
const SHARED_WORK: f64 = 2e6;

/// The binomial 1 − qᵃ on a circle of radius r.
#[derive(Clone, Copy)]
struct Binomial {
    /// a.
    power: f64,
    /// rᵃ/(1 − rᵃ).
    odds: f64,
}

impl Binomial {
    fn new(power: f64, tilt: f64) -> Self {
        Self { power, odds: (tilt * power).exp_m1().recip() }
    }

    /// (1 − zᵃ)/(1 − rᵃ) at the `angle` θ. It is 1 + odds × (1 − exp(iaθ)), in which half angles avoid cancellation.
    fn at(self, angle: f64) -> Complex64 {
        let (sin, cos) = (self.power * angle / 2.0).sin_cos();
        Complex64::new(1.0 + 2.0 * self.odds * sin * sin, -2.0 * self.odds * sin * cos)
    }
}

/// The quotient of two binomials at an `angle`, relative to its value at the angle 0.
fn quotient((above, below): (Binomial, Binomial), angle: f64) -> Complex64 {
    above.at(angle) * below.at(angle).inv()
}

/// G(z)/G(r) at an `angle`, where G is the product of these `quotients`.
fn ratio_at(quotients: &[(Binomial, Binomial)], angle: f64) -> Complex64 {
    let mut value = Complex64::ONE;
    let mut rescalings = 0;
    // A partial product is a characteristic function too, so it is at most 1. But it may be too small for a double,
    // and later factors may bring it back. It is `value` × 10⁻¹⁰⁰ to the power `rescalings`.
    for &pair in quotients {
        value *= quotient(pair, angle);
        if value.l1_norm() < 1e-100 {
            value = value.scale(1e100);
            rescalings += 1;
        }
    }
    value.scale(1e-100f64.powi(rescalings))
}

/// The values of a product on a circle, as far as they matter.
pub(super) struct Contour {
    /// λ.
    tilt: f64,
    /// M.
    points: f64,
    /// ln(G(r)/G(1)).
    ln_scale: f64,
    /// G(z)/G(r) for k = 1, 2, ….
    values: Vec<Complex64>,
}

impl Contour {
    /// Whether the samples are large enough for any value to be negligible, and small enough to find out.
    pub(super) fn may_serve(product: &GaussianProduct, limits: &Limits) -> bool {
        let (m, n) = product.split();
        let size = product.factor_count() + m as f64 + n as f64;
        // The proof needs a variance above −`LN_NEGLIGIBLE`, from indicators whose sum has a mean of about m.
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
        // Below π, no point is its own conjugate or is counted again as that of another.
        debug_assert!(last_angle < TAU / 2.0);
        let points = product.degree() as f64 + 1.0;
        let count = (last_angle / TAU * points).ceil();
        if count * point_work > rival {
            return Ok(None);
        }
        let meter = limits.admit(TASK, Cost::new(count * point_work, 16.0 * count))?;

        let quotients: Vec<_> =
            factors.clone().map(|(a, b)| (Binomial::new(a, tilt), Binomial::new(b, tilt))).collect();
        let value = |index: usize| {
            let value = ratio_at(&quotients, TAU * (index + 1) as f64 / points);
            meter.advance(point_work).map(|()| value)
        };
        let values = if count * point_work < SHARED_WORK {
            (0..count as usize).map(value).collect::<Result<_>>()?
        } else {
            parallel::try_map(count as usize, value)?
        };
        // A factor is (1 − rᵃ)/(1 − rᵇ) at r and a/b at 1. So each binomial gives (1 − rᵃ)/(λa), which is near 1.
        let ln_mean_power = |power: f64| (-(-tilt * power).exp_m1() / (tilt * power)).ln();
        let ln_scale = factors.map(|(a, b)| ln_mean_power(a) - ln_mean_power(b)).sum();
        Ok(Some(Self { tilt, points, ln_scale, values }))
    }

    /// P(count ≤ u) = G(r)/(G(1) rᵘ M) × Σ_k G(z)/G(r) × exp(−iuθ) (1 − zᵘ⁺¹)/(1 − z).
    pub(super) fn at_most(&self, bound: u128) -> Probability {
        let bound = bound as f64;
        // 1 + z + … + zᵘ.
        let geometric = (Binomial::new(bound + 1.0, self.tilt), Binomial::new(1.0, self.tilt));
        let term = |(index, value): (usize, &Complex64)| {
            let angle = TAU * (index + 1) as f64 / self.points;
            let (sin, cos) = (bound * angle).sin_cos();
            (value * Complex64::new(cos, -sin) * quotient(geometric, angle)).re
        };
        // Each term is relative to that of k = 0. Those of k and M − k are conjugates.
        let sum = 1.0 + 2.0 * self.values.iter().enumerate().map(term).sum::<f64>();
        let series = (-self.tilt * (bound + 1.0)).exp_m1() / (-self.tilt).exp_m1();
        Probability::from_ln(self.ln_scale + self.tilt * bound + (sum * series / self.points).ln())
    }
}

/// The λ at which the tilted mean is `bound`, to a small part of a standard deviation.
fn tilt_towards(factors: impl Iterator<Item = (f64, f64)> + Clone, bound: f64, degree: f64) -> f64 {
    let (mut low, mut high) = (1.0 / degree, 1.0f64);
    // A bisection of ln λ, as the mean falls with λ. Against the mean, the deviation shrinks as the root of the number
    // of factors, so four times as many take one more halving. Any λ gives the right tail in exact arithmetic.
    for _ in 0..12 + factors.clone().count().ilog2() / 2 {
        let tilt = (low * high).sqrt();
        // 1/(1 − qᵃ) generates a times a geometric variable. A binomial in the numerator takes such a mean away.
        let geometric_mean = |power: f64| power / (tilt * power).exp_m1();
        let mean: f64 = factors.clone().map(|(a, b)| geometric_mean(b) - geometric_mean(a)).sum();
        if mean > bound { low = tilt } else { high = tilt }
    }
    high
}

/// An angle from which to π the tilted characteristic function of [m + n; m] is negligible, if the proof gives one.
///
/// The product's other factors are a characteristic function of their own, so they can only make it smaller.
///
/// That law is the one of Σ j·X_j given Σ X_j = m, for independent indicators with log odds s − λj, whatever s is.
/// With their variances w_j its modulus is at most exp(|Σ w_j exp(ijθ)| − Σ w_j) / P(Σ X_j = m). The w_j rise and
/// then fall, so summation by parts bounds the first sum by max w / sin(θ/2).
fn negligible_beyond((m, n): (u64, u64), tilt: f64) -> Option<f64> {
    let ln_gap = |power: u64| (-(-tilt * power as f64).exp_m1()).ln();
    // This s makes the mean of Σ X_j about m.
    let intercept = tilt * m as f64 + ln_gap(m) - ln_gap(n);
    // ln P(Σ X_j = m): the odds of all subsets of m places, which is a Gaussian binomial again, over Π (1 + odds).
    let mut ln_chance =
        m as f64 * (intercept - tilt * m as f64 / 2.0) + (1..=m).map(|i| ln_gap(n + i) - ln_gap(i)).sum::<f64>();
    let mut variance = 0.0;
    let mut largest = 0.0f64;
    for place in 0..m + n {
        let ln_odds = intercept - tilt * (place as f64 + 0.5);
        // The odds or their reciprocal, whichever cannot overflow.
        let lesser_odds = (-ln_odds.abs()).exp();
        ln_chance -= ln_odds.max(0.0) + lesser_odds.ln_1p();
        let weight = lesser_odds / (1.0 + lesser_odds).powi(2);
        variance += weight;
        largest = largest.max(weight);
    }
    // The bound is negligible once max w / sin(θ/2) ≤ `room`. An angle above π/3 is not offered.
    let room = variance + ln_chance + LN_NEGLIGIBLE;
    (room > 2.0 * largest).then(|| 2.0 * (largest / room).asin())
}
