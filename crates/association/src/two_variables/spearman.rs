//! Spearman's rank correlation.

use permstat_core::{Result, Scaled};
use permstat_moments::Normal;
use permstat_null::{Inference, Linear, Outcome, Sides, Test, record};

use super::bivariate::{Bivariate, of_two_variables};

record! {
    /// The other values of a [`Spearman`] test.
    pub struct SpearmanDetails {
        /// The sum of the squared differences of the midranks.
        pub sum_d2: f64,
        /// Rho in standard deviations, rho √(n − 1).
        pub z: f64,
    }
}

/// The rank correlation of Spearman (1904): Pearson's correlation of the midranks.
///
/// The methods are those of a [`Linear`] statistic, all conditional on the ties, and asymptotic, which refers z to
/// the normal law. SciPy, and R with ties, use a t approximation instead. Without ties the exact method reaches
/// about 20 pairs.
///
/// ```
/// use permstat_association::Spearman;
/// use permstat_null::Inference;
///
/// let outcome = Spearman::new(&[1.0, 2.0, 3.0, 4.0, 5.0], &[0.2, 0.9, 0.7, 1.6, 8.0]).test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 0.9);
/// assert_eq!(outcome.p_value()?.to_string(), "0.08333 (exact, 1/12)");
/// # Ok::<(), permstat_null::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Spearman<'a> {
    data: Bivariate<'a>,
}

of_two_variables!(Spearman {});

impl<'a> Spearman<'a> {
    /// The test of a trend in values `y` that are in order of time (Daniels 1950).
    pub fn from_series(y: &'a [f64]) -> Self {
        Self::of(Bivariate::from_series(y))
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The lengths differ, a variable is constant or not finite, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<SpearmanDetails>> {
        let rankings = self.data.rankings(2, &inference.settings().limits)?;
        let [x, y] = rankings.map(|ranking| ranking.centered());
        let products =
            |a: &[i64], b: &[i64]| -> i128 { a.iter().zip(b).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum() };
        let (n, xx, xy, yy) = (x.len(), products(&x, &x), products(&x, &y), products(&y, &y));
        let rho = (xy as f64 / (xx as f64 * yy as f64).sqrt()).clamp(-1.0, 1.0);
        let z = rho * (n as f64 - 1.0).sqrt();
        let shape = Linear::new(&Scaled::from_integers(x), &Scaled::from_integers(y))?;
        let verdict = Test::new(&shape, Sides::Both).asymptotic(z, Normal).run(inference)?;
        // The centred ranks are doubled.
        let details = SpearmanDetails { sum_d2: (xx + yy - 2 * xy) as f64 / 4.0, z };
        Ok(self.data.outcome("Spearman's rank correlation", ("rho", rho), n, details, verdict))
    }
}
