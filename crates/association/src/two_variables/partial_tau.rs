//! Gripenberg's partial rank correlation.

use permstat_core::{Result, check};
use permstat_moments::{Law, Normal};
use permstat_null::{Inference, Outcome, Sides, Test, record};
use permstat_ranks::Ranking;

use super::bivariate::{Bivariate, coefficient_interval};

record! {
    /// The other values of a [`PartialTau`] test.
    pub struct PartialTauDetails {
        /// The factor, at least 1, by which the correlation of neighbouring signs widens the interval's variance.
        pub b: f64,
        /// The sum of the signs in standard deviations, √((11n − 13)/9).
        pub z: f64,
    }
}

/// The concordance of x and y among observations with nearly the same covariate (Gripenberg 1992).
///
/// The observations are sorted by the covariate, equal values keeping their order. T is the mean sign of concordance
/// of the n − 1 pairs of neighbours. It is not Kendall's partial tau, which is a formula in three plain taus.
///
/// The only method is asymptotic, since permuting y would test another hypothesis; ties make it conservative. The
/// interval is (T ∓ √(h(1 − T² + h)))/(1 + h), with h = bz²/n for the normal quantile z.
///
/// ```
/// use permstat_association::{Inference, PartialTau};
///
/// let (x, y, age) = ([3.0, 1.0, 4.0, 2.0, 5.0], [2.0, 1.0, 3.0, 4.0, 5.0], [1.0, 2.0, 3.0, 4.0, 5.0]);
/// assert_eq!(PartialTau::new(&x, &y, &age).test(&Inference::default())?.statistic()?, 0.5);
/// # Ok::<(), permstat_association::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct PartialTau<'a> {
    data: Bivariate<'a>,
    covariate: &'a [f64],
    covariate_name: &'a str,
}

impl<'a> PartialTau<'a> {
    /// For `x` and `y`, given the `covariate`.
    pub fn new(x: &'a [f64], y: &'a [f64], covariate: &'a [f64]) -> Self {
        Self { data: Bivariate::new(x, y), covariate, covariate_name: "the covariate" }
    }

    /// Names the variables in the report and in errors.
    #[must_use]
    pub fn names(mut self, x: &'a str, y: &'a str, covariate: &'a str) -> Self {
        (self.data.names, self.covariate_name) = ([x, y], covariate);
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are fewer than three observations, the lengths differ, a variable is constant or not finite, or the
    /// method is not asymptotic.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<PartialTauDetails>> {
        let [x, y] = self.data.columns(3, &inference.settings().limits)?;
        let name = self.covariate_name;
        let n = x.len() as f64;
        check::same_length((self.data.names[0], x.len()), (name, self.covariate.len()))?;
        check::finite(name, self.covariate)?;
        check::varies(name, self.covariate)?;

        let concordance = |neighbours: &[u32]| {
            let sign = |values: &[f64]| {
                let [first, second] = [0, 1].map(|which| values[neighbours[which] as usize]);
                i8::from(first < second) - i8::from(first > second)
            };
            f64::from(sign(&x) * sign(&y))
        };
        let ranking = Ranking::new(self.covariate)?;
        let signs: Vec<f64> = ranking.order().windows(2).map(concordance).collect();
        let total: f64 = signs.iter().sum();
        let t = total / (n - 1.0);
        let squares: f64 = signs.iter().map(|sign| (sign - t).powi(2)).sum();
        let lagged: f64 = signs.windows(2).map(|pair| (pair[0] - t) * (pair[1] - t)).sum();
        let b = if squares > 0.0 { (1.0 + 2.0 * lagged / squares).max(1.0) } else { 1.0 };
        let z = total / ((11.0 * n - 13.0) / 9.0).sqrt();

        let verdict = Test::by_formula(Sides::Both).asymptotic(z, Normal).run(inference)?;
        let alternative = verdict.alternative();
        let interval = coefficient_interval(alternative, inference.confidence_level()?, |tail| {
            let quantile = Normal.upper_quantile(tail);
            let h = b * quantile.powi(2) / n;
            let half = (h * (1.0 - t * t + h)).sqrt().copysign(quantile);
            Ok(((t - half) / (1.0 + h), (t + half) / (1.0 + h)))
        })?;
        let title = format!("{} given {name}", self.data.title("Partial tau"));
        Ok(Outcome::new(title, x.len(), PartialTauDetails { b, z })
            .with_statistic("T", t)
            .with_estimate("T", t)
            .with_interval(inference.settings().intervals.then_some(interval))
            .with_claim(format!("{} at fixed {name}", self.data.claim(alternative)))
            .with_verdict(verdict))
    }
}
