//! Weighted sums of chi-squares, by inverting their moment generating function.

use std::f64::consts::PI;

use permstat_core::{Error, Probability, Result, check};

use crate::{Law, find_root, integrate};

/// Blum, Kiefer and Rosenblatt's law is taken to this many distinct weights.
const BKR_TERMS: usize = 2000;

/// The law of Σ wₖ Zₖ² for independent standard normal Z and weights of either sign, to about 8 digits in both tails.
///
/// ```
/// use permstat_moments::{ChiSquare, Law, WeightedChiSquares};
///
/// let tail = WeightedChiSquares::new(&[2.0, 2.0, 2.0])?.upper_tail(3000.0);
/// assert!((tail.ln() - ChiSquare::new(3.0)?.upper_tail(1500.0).ln()).abs() < 1e-8);
/// # Ok::<(), permstat_moments::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct WeightedChiSquares {
    /// Each weight with its degrees of freedom.
    terms: Vec<(f64, f64)>,
}

impl WeightedChiSquares {
    /// With one degree of freedom for each of the `weights`.
    ///
    /// # Errors
    /// One is not finite, or all are 0.
    pub fn new(weights: &[f64]) -> Result<Self> {
        Self::with_degrees(&weights.iter().map(|&weight| (weight, 1.0)).collect::<Vec<_>>())
    }

    /// From `terms` that are each a weight and its degrees of freedom, which need not be whole.
    ///
    /// # Errors
    /// Some degrees of freedom are not positive, or as for [`new`](Self::new).
    pub fn with_degrees(terms: &[(f64, f64)]) -> Result<Self> {
        check::finite("the weights", &terms.iter().map(|&(weight, _)| weight).collect::<Vec<_>>())?;
        terms.iter().try_for_each(|&(_, df)| check::positive("df", df))?;
        let terms: Vec<_> = terms.iter().copied().filter(|&(weight, _)| weight != 0.0).collect();
        if terms.is_empty() { Err(Error::data("all weights of the chi-squares are 0")) } else { Ok(Self { terms }) }
    }

    fn negated(&self) -> Self {
        Self { terms: self.terms.iter().map(|&(weight, df)| (-weight, df)).collect() }
    }

    /// The upper tail at an `x` that is at least the mean: the integral of M(s) e^(−sx) / (2πi s) up a contour through
    /// the integrand's saddle on the real axis, so that nothing cancels. The contour leans to where e^(−sx) decays.
    fn far_tail(&self, x: f64) -> Probability {
        let largest = self.terms.iter().fold(0.0, |largest, &(weight, _)| weight.max(largest));
        if x == f64::INFINITY || (largest == 0.0 && x >= 0.0) {
            return Probability::ZERO;
        }
        // Of order 1 this is K′(s), where K = ln M, and of order 2 it is K″(s)/2.
        let derivative = |s: f64, order: i32| {
            self.terms.iter().map(|(weight, df)| df * (weight / (1.0 - 2.0 * weight * s)).powi(order)).sum::<f64>()
        };
        let degrees: f64 = self.terms.iter().map(|(_, df)| df).sum();
        // M ends at the pole of the largest weight. Without a positive weight x is negative, and the saddle is below
        // (degrees/2 + 1)/−x.
        let pole = if largest > 0.0 { 0.5 / largest * (1.0 - 1e-14) } else { (degrees + 2.0) / -x };
        // The integrand's logarithm is K(s) − sx − ln s. `width` is the standard deviation of its peak.
        let saddle = find_root(|s| s * (derivative(s, 1) - x) - 1.0, 0.0, pole).unwrap_or(pole);
        let width = (2.0 * derivative(saddle, 2) + saddle.powi(-2)).sqrt().recip();
        // The logarithm of the integrand at saddle + a + ib, as its real and imaginary parts.
        let ln_integrand = |a: f64, b: f64| {
            let ln = |re: f64, im: f64| (re.hypot(im).ln(), im.atan2(re));
            let factor =
                |&(weight, df): &(f64, f64)| (df / 2.0, ln(1.0 - 2.0 * weight * (saddle + a), -2.0 * weight * b));
            let factors = self.terms.iter().map(factor).chain([(1.0, ln(saddle + a, b))]);
            factors.fold((-x * (saddle + a), -x * b), |(re, im), (power, ln)| (re - power * ln.0, im - power * ln.1))
        };
        let ln_peak = ln_integrand(0.0, 0.0).0;
        let lean = 0.5 * x.signum();
        // The contour is a hyperbola in t, on which even an integrand that falls as a power of s falls exponentially.
        // Its two halves are conjugates, which leaves the imaginary part of integrand × ds on the upper one.
        let along = |t: f64| {
            let (re, im) = ln_integrand(lean * width * (t.cosh() - 1.0), width * t.sinh());
            (re - ln_peak).exp() * (lean * t.sinh() * im.sin() + t.cosh() * im.cos())
        };
        // The term t allows for the growth of ds, and e⁻³⁰ is far below the tolerance of the integral.
        let is_spent =
            |&t: &f64| ln_integrand(lean * width * (t.cosh() - 1.0), width * t.sinh()).0 - ln_peak + t < -30.0;
        let end = (2..70).map(f64::from).find(is_spent).unwrap_or(70.0);
        Probability::from_ln(ln_peak + (width * integrate(along, 0.0, end, 1e-9) / PI).ln())
    }
}

impl Law for WeightedChiSquares {
    fn upper_tail(&self, x: f64) -> Probability {
        match x {
            _ if x.is_nan() => Probability::ONE,
            _ if x >= self.mean() => self.far_tail(x),
            _ => self.negated().far_tail(-x).complement(),
        }
    }

    fn lower_tail(&self, x: f64) -> Probability {
        self.negated().upper_tail(-x)
    }

    fn mean(&self) -> f64 {
        self.terms.iter().map(|(weight, df)| weight * df).sum()
    }
}

/// The limit law of Hoeffding's statistic, ½ Σⱼ Σₖ Z²ⱼₖ / (j²k²) (Blum, Kiefer & Rosenblatt 1961).
///
/// ```
/// use permstat_moments::{BlumKieferRosenblatt, Law};
///
/// assert!((BlumKieferRosenblatt::new().upper_tail(2.8435).value() - 0.05).abs() < 1e-5);
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct BlumKieferRosenblatt(WeightedChiSquares);

impl BlumKieferRosenblatt {
    /// The law. The weight 1/(2m²) occurs once for each divisor of m; one last term with the mean and variance of
    /// all the small ones stands for them.
    pub fn new() -> Self {
        let mut terms: Vec<(f64, f64)> = (1..=BKR_TERMS).map(|m| (0.5 / (m * m) as f64, 0.0)).collect();
        (1..=BKR_TERMS)
            .for_each(|divisor| terms.iter_mut().skip(divisor - 1).step_by(divisor).for_each(|(_, df)| *df += 1.0));
        let rest =
            |power: i32, all: f64| all - terms.iter().rev().map(|(weight, df)| df * weight.powi(power)).sum::<f64>();
        // Over all j and k, the weights add up to ζ(2)²/2 and their squares to ζ(4)²/4.
        let mean = rest(1, PI.powi(4) / 72.0);
        let squares = rest(2, (PI.powi(4) / 180.0).powi(2));
        terms.push((squares / mean, mean * mean / squares));
        Self(WeightedChiSquares { terms })
    }
}

impl Default for BlumKieferRosenblatt {
    fn default() -> Self {
        Self::new()
    }
}

impl Law for BlumKieferRosenblatt {
    fn upper_tail(&self, x: f64) -> Probability {
        self.0.upper_tail(x)
    }

    fn lower_tail(&self, x: f64) -> Probability {
        self.0.lower_tail(x)
    }

    fn mean(&self) -> f64 {
        self.0.mean()
    }

    /// Each tail is an integral, so this brackets the root instead of bisecting all the doubles.
    fn upper_quantile(&self, p: f64) -> f64 {
        find_root(|x| self.upper_tail(x).ln() - p.ln(), 0.05, 800.0).unwrap_or(f64::NAN)
    }
}
