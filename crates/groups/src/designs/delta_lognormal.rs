//! Means of non-negative data with many zeros.

use permstat_core::{Error, Groups, Result, check, describe};
use permstat_moments::{Law, Normal, StudentT};
use permstat_null::{Inference, Interval, Method, Outcome, Row, record};

/// How a [`DeltaLognormal`] interval is formed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum DeltaLognormalVariant {
    /// The unbiased mean of a lognormal law with zeros, and Pennington's (1983) unbiased estimate of its variance.
    #[default]
    Pennington,
    /// The same mean, with Aitchison's (1955) large-sample variance, which is larger.
    Aitchison,
    /// The t interval on the raw values, with Welch's degrees of freedom.
    Welch,
    /// The t interval on the raw values, with a pooled variance.
    Pooled,
}

permstat_core::named!(DeltaLognormalVariant, "variant", {
    Pennington => "pennington",
    Aitchison => "aitchison",
    Welch => "welch",
    Pooled => "pooled",
});

record! {
    /// The other values of a [`DeltaLognormal`] estimate, overall or for one group.
    pub struct DeltaLognormalDetails {
        /// The standard error of the estimate.
        pub standard_error: f64,
    }
}

/// An interval for the mean of data that are 0 or else lognormal, or for the first of two such means less the second
/// (Rosales & Naranjo 2016). The lognormal variants rest on that model, and miss their level where it fails.
///
/// ```
/// use permstat_groups::{DeltaLognormal, Groups, Inference};
///
/// let catches = Groups::from_samples([[0.0, 2.0, 0.0, 2.0]])?;
/// assert_eq!(DeltaLognormal::new(&catches).estimate(&Inference::default())?.estimate()?, 1.0);
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct DeltaLognormal<'a> {
    groups: &'a Groups<'a>,
    variant: DeltaLognormalVariant,
    robust: bool,
}

impl<'a> DeltaLognormal<'a> {
    /// For one or two `groups`.
    pub fn new(groups: &'a Groups<'a>) -> Self {
        Self { groups, variant: DeltaLognormalVariant::Pennington, robust: false }
    }

    /// Sets the interval.
    #[must_use]
    pub fn variant(mut self, variant: DeltaLognormalVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Takes the centre of the logarithms by one Huber step, and their variance by the biweight.
    #[must_use]
    pub fn robust(mut self, wanted: bool) -> Self {
        self.robust = wanted;
        self
    }

    /// Computes the estimate and its interval.
    ///
    /// # Errors
    /// A value is negative, a group has under two, there are over two groups, or the estimate overflows.
    pub fn estimate(&self, inference: &Inference) -> Result<Outcome<DeltaLognormalDetails, DeltaLognormalDetails>> {
        inference.method_among(&[Method::None])?;
        let groups = self.groups;
        let level = inference.confidence_level()?;
        let is_raw = matches!(self.variant, DeltaLognormalVariant::Welch | DeltaLognormalVariant::Pooled);
        check::exactly(groups.count().clamp(1, 2), "groups", groups.count())?;
        groups.grouping().check(groups.n(), 2)?;
        if let Some(at) = groups.values().iter().position(|&value| value < 0.0) {
            return Err(Error::data(format!("observation {} of {} is negative", at + 1, groups.name())));
        } else if is_raw && self.robust {
            return Err(Error::setting("robust", "applies to the variants pennington and aitchison"));
        }
        let samples = groups.samples();
        let pooled = samples.iter().map(|sample| describe::sum_of_squares(sample)).sum::<f64>()
            / (groups.n() - groups.count()) as f64;
        let mean_and_variance = |sample: &Vec<f64>| match self.variant {
            DeltaLognormalVariant::Welch => (describe::mean(sample), describe::variance(sample) / sample.len() as f64),
            DeltaLognormalVariant::Pooled => (describe::mean(sample), pooled / sample.len() as f64),
            _ => self.lognormal(sample),
        };
        let parts: Vec<(f64, f64)> = samples.iter().map(mean_and_variance).collect();
        let estimate = parts[0].0 - parts.get(1).map_or(0.0, |part| part.0);
        let variance = parts.iter().map(|part| part.1).sum::<f64>();
        if !(estimate + variance).is_finite() {
            return Err(Error::data("the values are so spread out that the estimate overflows"));
        }
        let welch = parts
            .iter()
            .zip(groups.sizes())
            .map(|(part, &size)| (part.1 / variance).powi(2) / (size - 1) as f64)
            .sum::<f64>()
            .recip();
        let df = if self.variant == DeltaLognormalVariant::Welch && variance > 0.0 {
            welch
        } else {
            (groups.n() - groups.count()) as f64
        };
        let tail = (1.0 - level) / 2.0;
        let margin = variance.sqrt()
            * if is_raw { StudentT::new(df)?.upper_quantile(tail) } else { Normal.upper_quantile(tail) };

        let details = |variance: f64| DeltaLognormalDetails { standard_error: variance.sqrt() };
        let rows = groups
            .labels()
            .iter()
            .zip(&parts)
            .filter(|_| parts.len() > 1)
            .map(|(label, part)| Row::new(label, details(part.1)).with_estimate(part.0));
        let name =
            if parts.len() > 1 { format!("mean of {}", groups.labels().join(" minus ")) } else { "mean".to_owned() };
        Ok(Outcome::new(format!("Mean of {}, with zeros", groups.name()), groups.n(), details(variance))
            .with_statistic(if parts.len() > 1 { "difference" } else { "mean" }, estimate)
            .with_estimate(name, estimate)
            .with_interval(
                inference.settings().intervals.then(|| Interval::new(estimate - margin, estimate + margin, level)),
            )
            .with_rows(rows))
    }

    /// The estimate of a group's mean, and its variance.
    fn lognormal(&self, sample: &[f64]) -> (f64, f64) {
        let logs: Vec<f64> = sample.iter().filter(|&&value| value > 0.0).map(|value| value.ln()).collect();
        let n = sample.len() as f64;
        let m = logs.len() as f64;
        if logs.len() <= 1 {
            return (describe::mean(sample), describe::mean(sample).powi(2));
        }
        let (center, spread) =
            if self.robust { robust_moments(&logs) } else { (describe::mean(&logs), describe::variance(&logs)) };
        let share = m / n;
        let half = finney(m, spread / 2.0);
        let variance = if self.variant == DeltaLognormalVariant::Aitchison {
            (2.0 * center + spread).exp() * share * (1.0 - share + spread + spread * spread / 2.0) / n
        } else {
            share
                * (2.0 * center).exp()
                * (share * half * half - (m - 1.0) / (n - 1.0) * finney(m, spread * (m - 2.0) / (m - 1.0)))
        };
        (share * center.exp() * half, if variance < 0.0 { 0.0 } else { variance })
    }
}

/// Finney's series for `m` values, which makes the estimate of eᵗ unbiased.
fn finney(m: f64, t: f64) -> f64 {
    let (mut term, mut sum) = (1.0, 1.0);
    for k in (1..).map(f64::from) {
        term *= (m - 1.0).powi(2) * t / (2.0 * m) / (k * ((m - 1.0) / 2.0 + k - 1.0));
        sum += term;
        if term <= f64::EPSILON * sum {
            break;
        }
    }
    sum
}

/// One Huber step from the median, and the biweight midvariance.
fn robust_moments(values: &[f64]) -> (f64, f64) {
    let median = describe::median(values);
    let scale = describe::mad(values);
    if scale == 0.0 {
        return (median, 0.0);
    }
    let scores = || values.iter().map(|value| (value - median) / scale);
    let step =
        scores().map(|z| z.clamp(-1.28, 1.28)).sum::<f64>() / scores().filter(|z| z.abs() <= 1.28).count() as f64;
    let near = || scores().map(|z| (z * scale, (z * 1.4826 / 9.0).powi(2))).filter(|&(_, square)| square < 1.0);
    let slope: f64 = near().map(|(_, square)| (1.0 - square) * (1.0 - 5.0 * square)).sum();
    let squares: f64 = near().map(|(deviation, square)| deviation * deviation * (1.0 - square).powi(4)).sum();
    (median + scale * step, values.len() as f64 * squares / (slope * slope))
}
