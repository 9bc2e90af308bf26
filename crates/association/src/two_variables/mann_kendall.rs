//! Mann's test of a trend.

use permstat_core::Result;
use permstat_null::{Inference, Outcome};

use super::bivariate::{Bivariate, of_two_variables};
use super::pair_counts::{PairCounts, PairTest, with_pair_counts};

with_pair_counts! {
    /// The other values of a [`MannKendall`] test.
    pub struct MannKendallDetails {
        /// Kendall's tau-b of the series and its times.
        pub tau: f64,
    }
}

/// Tests a series for a monotone trend (Mann 1945), by Kendall's S of the times x and the values y.
///
/// S is positive for a rising series. The methods are those of [`KendallTau`](super::KendallTau), and the asymptotic
/// one has no continuity correction. The test assumes that there is no serial correlation.
///
/// ```
/// use permstat_association::{Inference, MannKendall};
///
/// let outcome = MannKendall::from_series(&[2.1, 2.4, 2.4, 3.0, 3.3]).test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 9.0);
/// assert_eq!(outcome.p_value()?.to_string(), "0.03333 (exact, 1/30)");
/// # Ok::<(), permstat_association::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct MannKendall<'a> {
    data: Bivariate<'a>,
}

of_two_variables!(MannKendall {});

impl<'a> MannKendall<'a> {
    /// For values `y` that are in order of time.
    pub fn from_series(y: &'a [f64]) -> Self {
        Self::of(Bivariate::from_series(y))
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The lengths differ, a variable is constant or not finite, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<MannKendallDetails>> {
        let (n, pairs, verdict) = PairTest::WithBound.of(&self.data, inference)?;
        // Tau-b is the geometric mean of the two forms of Somers' d.
        let s = pairs.s as f64;
        let tau = (pairs.s_over(pairs.ties_x) * pairs.s_over(pairs.ties_y)).sqrt().copysign(s);
        let [x, y] = self.data.names;
        let title = format!("Mann-Kendall test of a trend in {y} over {x}");
        Ok(Outcome::new(title, n, MannKendallDetails { pairs, tau })
            .with_statistic("S", s)
            .with_claim(self.data.claim(verdict.alternative()))
            .with_verdict(verdict))
    }
}
