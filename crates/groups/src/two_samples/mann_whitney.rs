//! The Wilcoxon-Mann-Whitney test.

use std::borrow::Cow;

use permstat_core::{Groups, Result, check};
use permstat_exact::ordered_pairs::GaussianProduct;
use permstat_null::caution::{self, Compared};
use permstat_null::{Inference, Outcome, PValue, Sides, record};
use permstat_ranks::{Differences, TalliedDifferences};

use super::rank_inference::OrderStatistics;
use super::rank_sum::RankSum;
use super::samples::{Samples, contrast, first_less, shift_claim};

record! {
    /// The other values of a [`MannWhitney`] test.
    pub struct MannWhitneyDetails {
        /// The null mean of W, mn/2.
        pub mean: f64,
        /// Its null variance, given the ties.
        pub variance: f64,
        /// W in standard deviations from its mean, after any continuity correction.
        pub z: f64,
    }
}

/// Tests whether the values of one sample tend to lie above those of another (Wilcoxon 1945; Mann & Whitney 1947).
///
/// W counts the pairs in which x is above y, a tie counting ½; it is R's W and SciPy's U. Every method is conditional
/// on the ties, so the exact p-value stays exact with them.
///
/// The estimate is the median of the differences x − y (Hodges & Lehmann 1963). The interval lies between two of
/// those differences, chosen by the untied law, which is conservative under ties. It is unbounded where the samples
/// are too small for the level.
///
/// ```
/// use permstat_groups::{Inference, MannWhitney};
///
/// let (treated, control) = ([5.1, 6.3, 4.8, 7.0, 5.9], [4.2, 4.8, 3.9, 5.0, 4.4]);
/// let outcome = MannWhitney::new(&treated, &control).test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 23.5);
/// assert_eq!(outcome.p_value()?.to_string(), "0.02381 (exact, 1/42)");
/// assert_eq!(outcome.estimate()?, 1.3);
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct MannWhitney<'a> {
    samples: Samples<'a>,
    names: [&'a str; 2],
    mu: f64,
    continuity: bool,
}

impl<'a> MannWhitney<'a> {
    /// The test of `x` against `y`.
    pub fn new(x: &'a [f64], y: &'a [f64]) -> Self {
        Self { samples: Samples::Slices([x, y]), names: ["x", "y"], mu: 0.0, continuity: false }
    }

    /// The test of the first of two `groups` against the second.
    pub fn from_groups(groups: &'a Groups<'a>) -> Self {
        Self { samples: Samples::Groups(groups), ..Self::new(&[], &[]) }
    }

    /// Names the samples of [`new`](Self::new) in the report.
    #[must_use]
    pub fn names(mut self, x: &'a str, y: &'a str) -> Self {
        self.names = [x, y];
        self
    }

    /// Sets the shift of x over y under the null hypothesis, 0 by default. It does not affect the estimate.
    #[must_use]
    pub fn mu(mut self, mu: f64) -> Self {
        self.mu = mu;
        self
    }

    /// Corrects the asymptotic method for continuity, as R and SciPy do by default.
    #[must_use]
    pub fn continuity(mut self, wanted: bool) -> Self {
        self.continuity = wanted;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are not two samples, one is empty, a value is not finite, all values are equal, or the inference cannot
    /// be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<MannWhitneyDetails>> {
        let groups = self.samples.groups(self.names)?;
        let values = self.shifted(&groups, inference)?;
        let sum = RankSum::test(&values, groups.grouping(), Sides::Both, self.continuity, inference)?;
        let [x, y] = self.samples.values();
        let differences = Differences::new(&x, &y)?;
        let sizes = [x.len() as u64, y.len() as u64];
        let spreads = caution::unequal_spreads(&groups, None, Compared::Ranks);
        self.conclude(
            (&groups, sizes),
            sum,
            (differences.median(), &|rank| differences.smallest(rank)),
            spreads,
            inference,
        )
    }

    /// As [`test`](Self::test), where each value stands for its positive count. The cost does not grow with the counts.
    /// Resamples are drawn in another way, and there is no warning of unequal spreads.
    #[doc(hidden)]
    pub fn test_tallied(&self, counts: &[u64], inference: &Inference) -> Result<Outcome<MannWhitneyDetails>> {
        let groups = self.samples.groups(self.names)?;
        let sum =
            RankSum::test_tallied(&self.shifted(&groups, inference)?, (&groups, counts), self.continuity, inference)?;
        let samples = groups.grouping().split(groups.values().iter().copied().zip(counts.iter().copied()));
        let differences = TalliedDifferences::new(&samples[0], &samples[1]);
        let sizes = [0, 1].map(|group| samples[group].iter().map(|&(_, count)| count).sum());
        self.conclude(
            (&groups, sizes),
            sum,
            (differences.median(), &|rank| differences.smallest(rank)),
            None,
            inference,
        )
    }

    /// The values that are ranked.
    fn shifted<'g>(&self, groups: &'g Groups, inference: &Inference) -> Result<Cow<'g, [f64]>> {
        let values = first_less(groups, self.mu)?;
        check::varies(groups.name(), &values)?;
        inference.confidence_level().map(|_| values)
    }

    /// From the test of the `groups`, and the median `shift` among their ordered differences.
    fn conclude(
        &self,
        (groups, [m, n]): (&Groups, [u64; 2]),
        RankSum { count, mean, variance, z, verdict }: RankSum,
        (shift, smallest): (f64, &dyn Fn(u64) -> Option<f64>),
        spreads: Option<String>,
        inference: &Inference,
    ) -> Result<Outcome<MannWhitneyDetails>> {
        let ordered = OrderStatistics {
            count: m * n,
            smallest,
            variance: mean * ((m + n) as f64 + 1.0) / 6.0,
            lower_critical_value: &|alpha, counting| {
                GaussianProduct::binomial(m, n).lower_critical_value(alpha, counting)
            },
        };
        let (interval, approximated) = ordered.interval(&verdict, self.continuity, inference)?;
        let title = self.samples.title("Mann-Whitney test", groups);
        Ok(Outcome::new(title, m + n, MannWhitneyDetails { mean, variance, z })
            .with_statistic("W", count)
            .with_claim(shift_claim(groups, self.mu, verdict.alternative()))
            .with_estimate(["Hodges-Lehmann shift, ", &contrast(groups)].concat(), shift)
            .with_interval(interval)
            .with_warning(approximated)
            .with_warning(spreads)
            .with_warning((self.mu != 0.0).then(|| caution::broken_ties(groups.name(), groups.values())).flatten())
            .with_warning(caution::tied_shift(
                shift,
                self.mu,
                verdict.p_value().ok().map(PValue::value),
                inference.confidence_level()?,
            ))
            .with_verdict(verdict))
    }
}
