//! The share of a measurement's variation that lies between groups.

use permstat_core::{Groups, Result, Scaled, check, describe};
use permstat_moments::{FisherF, Law};
use permstat_null::{GroupSums, Inference, Method, Outcome, Sides, Test, caution, record};

/// The estimator of the share of variance that the groups explain.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum EtaSquaredVariant {
    /// The sample's own share, which is biased upwards.
    #[default]
    Eta,
    /// The ε² of Kelley (1935), whose null mean is 0. It is the adjusted R².
    Epsilon,
    /// The ω² of Hays (1963), for fixed groups.
    Omega,
}

permstat_core::named!(EtaSquaredVariant, "variant", { Eta => "eta", Epsilon => "epsilon", Omega => "omega" });

record! {
    /// The other values of an [`EtaSquared`] test.
    pub struct EtaSquaredDetails {
        /// SS_between/SS_total.
        pub eta_squared: f64,
        /// 1 − (N − 1) MS_within/SS_total.
        pub epsilon_squared: f64,
        /// (SS_between − (g − 1) MS_within)/(SS_total + MS_within).
        pub omega_squared: f64,
        /// The one-way F, unless nothing varies within the groups.
        pub f: Option<f64>,
        /// The degrees of freedom of its numerator, g − 1.
        pub df1: usize,
        /// Those of its denominator, N − g.
        pub df2: usize,
        /// For three or more groups labelled by numbers, the F of their means' departure from a line.
        pub linearity_f: Option<f64>,
        /// Its upper tail on g − 2 and N − g degrees of freedom.
        pub linearity_p: Option<f64>,
        /// The exact null mean of the statistic, with the method of moments. Those of ω² are not known exactly, so
        /// this and the next three describe η² instead.
        pub mean: Option<f64>,
        /// Its exact null variance, likewise.
        pub variance: Option<f64>,
        /// Its exact null skewness, likewise.
        pub skewness: Option<f64>,
        /// The statistic in standard deviations from that mean, likewise.
        pub z: Option<f64>,
    }
}

/// The correlation ratio η² of Pearson (1905), and its less biased forms. Negative values are kept.
///
/// The variants share the p-value of the one-way analysis of variance: the exact, resample and moments methods
/// permute the groups' labels, and the asymptotic one is the F test.
///
/// ```
/// use permstat_association::{EtaSquared, Groups, Inference};
///
/// let groups = Groups::from_samples([[1.0, 3.0], [4.0, 6.0], [7.0, 9.0]])?;
/// let outcome = EtaSquared::new(&groups).test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 6.0 / 7.0);
/// assert_eq!(outcome.p_value()?.to_string(), "0.06667 (exact, 1/15)");
/// # Ok::<(), permstat_association::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct EtaSquared<'a> {
    groups: &'a Groups<'a>,
    variant: EtaSquaredVariant,
}

impl<'a> EtaSquared<'a> {
    /// For two or more `groups`.
    pub fn new(groups: &'a Groups<'a>) -> Self {
        Self { groups, variant: EtaSquaredVariant::Eta }
    }

    /// Sets the variant, η² by default.
    #[must_use]
    pub fn variant(mut self, variant: EtaSquaredVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are fewer than two groups or no more values than groups, all values are equal, or the inference cannot
    /// be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<EtaSquaredDetails>> {
        let groups = self.groups;
        let n = self.groups.n();
        let scores = Scaled::shifted(groups.values())?;
        let shape = GroupSums::between(&scores, groups.grouping())?;
        check::at_least(groups.count() + 1, "observations", n)?;
        check::varies(groups.name(), groups.values())?;

        let samples = groups.grouping().split(scores.integers().iter().copied());
        let from = |origin: i64, sample: &[i64]| sample.iter().map(|score| (score - origin) as f64).collect::<Vec<_>>();
        let within: f64 = samples.iter().map(|sample| describe::sum_of_squares(&from(sample[0], sample))).sum();
        let between = shape.observed();
        let df1 = groups.count() - 1;
        let df2 = n - groups.count();
        let total = between + within;
        let error = within / df2 as f64;
        let f = between / df1 as f64 / error;
        let excess = between - df1 as f64 * error;
        let law = FisherF::new(df1 as f64, df2 as f64)?;
        let verdict = Test::new(&shape, Sides::Upper).asymptotic(f, law).of_normal_theory().run(inference)?;

        let means: Vec<f64> = samples.iter().map(|sample| describe::mean(&from(samples[0][0], sample))).collect();
        let linearity_f = lack_of_fit(groups, &means).map(|squares| squares / (df1 - 1) as f64 / error);
        let linearity_f = linearity_f.filter(|f| f.is_finite());
        let linearity_law = linearity_f.map(|_| FisherF::new((df1 - 1) as f64, df2 as f64)).transpose()?;
        let eta_squared = between / total;
        let epsilon_squared = excess / total;
        let omega_squared = excess / (total + error);
        let (symbol, value) = match self.variant {
            EtaSquaredVariant::Eta => ("eta-squared", eta_squared),
            EtaSquaredVariant::Epsilon => ("epsilon-squared", epsilon_squared),
            EtaSquaredVariant::Omega => ("omega-squared", omega_squared),
        };
        let of_between = (verdict.method() == Method::Moments).then(|| shape.null_moments()).flatten();
        let moments = of_between.map(|moments| match self.variant {
            EtaSquaredVariant::Epsilon => moments.centered().affine((n - 1) as f64 / df2 as f64 / total, 0.0),
            _ => moments.affine(1.0 / total, 0.0),
        });
        let details = EtaSquaredDetails {
            eta_squared,
            epsilon_squared,
            omega_squared,
            f: Some(f).filter(|f| f.is_finite()),
            df1,
            df2,
            linearity_f,
            linearity_p: linearity_law.zip(linearity_f).map(|(law, f)| law.upper_tail(f).value()),
            mean: moments.map(|moments| moments.mean()),
            variance: moments.map(|moments| moments.variance()),
            skewness: moments.map(|moments| moments.skewness()),
            z: of_between.map(|moments| moments.z(between)).filter(|z| z.is_finite()),
        };
        let response = groups.name();
        let factor = groups.grouping().name();
        Ok(Outcome::new(format!("Correlation ratio of {response} by {factor}"), n, details)
            .with_statistic(symbol, value)
            .with_estimate(symbol, value)
            .with_claim(format!("the mean of {response} differs between the groups"))
            .with_warning(caution::broken_sums(groups.name(), groups.values(), verdict.method()))
            .with_verdict(verdict))
    }
}

/// The sum of squares of three or more groups' `means` about their line on the labels, if those are numbers.
fn lack_of_fit(groups: &Groups, means: &[f64]) -> Option<f64> {
    let labels: Vec<f64> = groups.labels().iter().map(|label| label.parse().ok()).collect::<Option<_>>()?;
    let weighted = |a: &[f64], b: &[f64]| -> f64 {
        groups.sizes().iter().zip(a).zip(b).map(|((&size, a), b)| size as f64 * a * b).sum()
    };
    let centered = |values: &[f64]| -> Vec<f64> {
        let mean = weighted(values, &vec![1.0; values.len()]) / groups.n() as f64;
        values.iter().map(|value| value - mean).collect()
    };
    let x = centered(&labels);
    let y = centered(means);
    let slope = weighted(&x, &y) / weighted(&x, &x);
    let residuals: Vec<f64> = x.iter().zip(&y).map(|(x, y)| y - slope * x).collect();
    (labels.len() > 2).then(|| weighted(&residuals, &residuals))
}
