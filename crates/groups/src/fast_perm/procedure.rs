//! The test, and the choice among its methods.

use permstat_core::{Alternative, Cost, Error, Groups, Result, Tail, check, describe, unless_cancelled};
use permstat_null::caution::{self, Compared};
use permstat_null::{Inference, Method, Outcome, PValue, Shape, Sides, Test, Verdict, record};

use super::extrapolation::Extrapolation;
use super::parametric;
use super::partitions::{RELIABLE_STOP, Summaries, Summary};
use super::splits::Splits;
use crate::two_samples::samples::{Samples, contrast, shift_claim};

/// The resamples in each partition, unless the inference says otherwise.
const RESAMPLES: u64 = 1000;

/// What `auto` spends on an exact p-value, and on sampling the partitions.
const QUICK: Cost = Cost::new(1e9, 1e9);
const TOLERABLE: Cost = Cost::new(5e9, f64::INFINITY);

/// Below this the asymptotic p-value of a difference is off by more than a few percent.
const FAR_TAIL: f64 = 1e-3;

/// The shapes for which the gamma laws keep their accuracy.
const SHAPES: std::ops::RangeInclusive<f64> = 1e-6..=1e9;

/// The statistics are the larger for either direction of an effect.
const SIDES: Sides = Sides::Oriented(Alternative::TwoSided);

/// The statistic of a [`FastPerm`] test.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum FastPermVariant {
    /// |x̄ − ȳ|.
    #[default]
    Difference,
    /// The larger of x̄/ȳ and ȳ/x̄, for values that are not negative. A split with a mean of 0 is extreme.
    Ratio,
    /// The absolute value of Welch's t. It has only the exact and resample methods.
    Studentized,
}

permstat_core::named!(FastPermVariant, "variant", {
    Difference => "difference",
    Ratio => "ratio",
    Studentized => "studentized",
});

record! {
    /// The other values of a [`FastPerm`] test. Partition m holds the splits that swap m values of each group.
    pub struct FastPermDetails {
        /// The largest partition, or the first of two.
        pub m_max: usize,
        /// The last partition that the resample method sampled. It should be at least 4.
        pub m_stop: Option<usize>,
        /// Where the normal approximation expects it to stop; not for the studentized statistic.
        pub m_stop_asymptotic: Option<usize>,
        /// The deviance of its Poisson regression.
        pub deviance: Option<f64>,
    }
}

/// Two-sided p-values, however small, for a difference or a ratio of two means (Segal 2017).
///
/// The reference set is every split of the pooled values into groups of the observed sizes, and ties are extreme.
///
/// | method | p-value |
/// | --- | --- |
/// | exact | counts the splits |
/// | saddlepoint | adds Skovgaard's two tails, without a correction for continuity |
/// | resample | samples the splits that swap 1, 2, … values, 1,000 of each by default, and extrapolates their trend |
/// | asymptotic | takes a normal law for each number of swaps |
/// | delta | the delta method, for a ratio; not a permutation test |
/// | gamma | assumes gamma data of a known [`shape`](Self::shape); not a permutation test |
/// | auto | exact where that is cheap, else the saddlepoint, or resample for the studentized statistic |
///
/// Resample gives an order of magnitude and errs low, whatever the number of resamples, and asymptotic is far too low
/// for a ratio. Their outcomes carry a warning. Where resample has no trend to extrapolate it has no p-value, and
/// `auto` then, or if the partitions are too many, samples all splits alike as a [`Test`] does.
///
/// ```
/// use permstat_groups::{FastPerm, FastPermVariant, Inference, Method};
///
/// let (x, y): (Vec<f64>, Vec<f64>) = (1..=30).map(|i| (f64::from(3 * i + 10), f64::from(i))).unzip();
/// let test = FastPerm::new(&x, &y).variant(FastPermVariant::Ratio);
/// let exact = test.test(&Inference::default())?;
/// let saddlepoint = test.test(&Inference::default().method(Method::Saddlepoint))?;
/// assert!(exact.p_value()?.value() < 1e-9);
/// assert!((saddlepoint.p_value()?.log10() - exact.p_value()?.log10()).abs() < 0.05);
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct FastPerm<'a> {
    samples: Samples<'a>,
    names: [&'a str; 2],
    variant: FastPermVariant,
    shape: Option<f64>,
}

impl<'a> FastPerm<'a> {
    /// The test of `x` against `y`.
    pub fn new(x: &'a [f64], y: &'a [f64]) -> Self {
        Self { samples: Samples::Slices([x, y]), names: ["x", "y"], variant: FastPermVariant::Difference, shape: None }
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

    /// Sets the statistic.
    #[must_use]
    pub fn variant(mut self, variant: FastPermVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Sets the shape that the gamma method assumes. The default of 1 is the exponential law.
    #[must_use]
    pub fn shape(mut self, shape: f64) -> Self {
        self.shape = Some(shape);
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are not two samples of at least two values, the values do not suit the variant or the method, the
    /// alternative is one-sided, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<FastPermDetails>> {
        let method = self.check_settings(inference)?;
        // How far the sampling goes depends on its hits.
        inference.check_whole()?;
        inference.settings().limits.poll("testing")?;
        let groups = self.samples.groups(self.names)?;
        self.check_values(&groups, method)?;
        let splits = Splits::new(&groups, self.variant)?;
        let [x, y] = self.summarize(&groups, &splits, method);
        let summaries = Summaries::new([x, y], self.variant);
        let resampling = inference.clone().resamples(inference.settings().resamples.unwrap_or(RESAMPLES));
        let expected_stop = summaries.expected_stop(resampling.resampling()?.count());

        let shape = splits.shape(&groups);
        let engines = Engines { test: self, splits: &splits, shape: &shape, summaries, expected_stop, resampling };
        let (verdict, sampled) =
            if method == Method::Auto { engines.auto(inference)? } else { engines.run(method, inference)? };

        let (name, statistic) = match self.variant {
            FastPermVariant::Difference => ("absolute mean difference", splits.difference().abs()),
            FastPermVariant::Ratio => ("larger ratio of means", summaries.statistic()),
            FastPermVariant::Studentized => ("absolute t", splits.statistic(splits.observed)),
        };
        let (estimated, estimate) = match self.variant {
            FastPermVariant::Ratio => (format!("ratio of means, {}", groups.labels().join(" over ")), x.mean / y.mean),
            _ => (format!("difference in means, {}", contrast(&groups)), splits.difference()),
        };
        let details = FastPermDetails {
            m_max: summaries.partitions().mode(),
            m_stop: sampled.map(|sampled| sampled.stop),
            m_stop_asymptotic: (self.variant != FastPermVariant::Studentized).then_some(expected_stop),
            deviance: sampled.and_then(|sampled| Some(sampled.trend?.deviance)),
        };
        let too_few = details.m_stop.filter(|&stop| stop < RELIABLE_STOP).map(|stop| {
            format!("sampling stopped at partition {stop}, and an extrapolation needs {RELIABLE_STOP} to be reliable")
        });
        // A ratio is for data whose spread grows with their mean.
        let pools_spreads = self.variant == FastPermVariant::Difference;
        Ok(Outcome::new(self.samples.title("Permutation test of two means", &groups), groups.n(), details)
            .with_statistic(name, statistic)
            .with_estimate(estimated, estimate)
            .with_claim(shift_claim(&groups, 0.0, Alternative::TwoSided))
            .with_warning(self.caution(&verdict, sampled.is_some()))
            .with_warning(too_few)
            .with_warning(caution::broken_sums(groups.name(), groups.values(), verdict.method()))
            .with_warning(pools_spreads.then(|| caution::unequal_spreads(&groups, None, Compared::Means)).flatten())
            .with_verdict(verdict))
    }

    /// Returns the method.
    fn check_settings(&self, inference: &Inference) -> Result<Method> {
        use Method::{Asymptotic, Auto, Delta, Exact, Gamma, Resample, Saddlepoint};

        let settings = inference.settings();
        if settings.alternative.is_some_and(|alternative| alternative != Alternative::TwoSided) {
            return Err(Error::setting("alternative", "this test is two-sided; two-sample has the one-sided tests"));
        } else if settings.two_sided.is_some() {
            return Err(Error::setting("two-sided", "the statistic of this test is its own two-sided rule"));
        }
        let method = inference.method_among(match self.variant {
            FastPermVariant::Difference => &[Auto, Exact, Resample, Saddlepoint, Asymptotic, Gamma, Method::None],
            FastPermVariant::Ratio => &[Auto, Exact, Resample, Saddlepoint, Asymptotic, Gamma, Delta, Method::None],
            FastPermVariant::Studentized => &[Auto, Exact, Resample, Method::None],
        });
        let reason = || format!("{} is not offered for this variant", settings.method);
        match (unless_cancelled(method)?.ok_or_else(|| Error::setting("method", reason()))?, self.shape) {
            (Gamma, Some(shape)) if !SHAPES.contains(&shape) => {
                Err(Error::setting("shape", format!("must be from {:e} to {:e}", SHAPES.start(), SHAPES.end())))
            }
            (method @ Gamma, _) | (method, None) => Ok(method),
            _ => Err(Error::setting("shape", "applies only to the gamma method")),
        }
    }

    fn check_values(&self, groups: &Groups, method: Method) -> Result<()> {
        groups.grouping().check(groups.n(), 2)?;
        let is_ratio = self.variant == FastPermVariant::Ratio;
        let needs = if is_ratio { "a ratio of means needs" } else { "the gamma method needs" };
        let has_mean: Vec<bool> =
            groups.samples().iter().map(|sample| sample.iter().any(|&value| value > 0.0)).collect();
        match groups.values().iter().find(|&&value| value < 0.0) {
            _ if self.variant == FastPermVariant::Studentized => check::varies(groups.name(), groups.values()),
            _ if !is_ratio && method != Method::Gamma => Ok(()),
            Some(value) => Err(Error::data(format!("{needs} values of 0 or more, but {} has {value}", groups.name()))),
            None if !has_mean.contains(&true) || (is_ratio && has_mean.contains(&false)) => {
                Err(Error::data(format!("{needs} means above 0, but {} is all 0 in a group", groups.name())))
            }
            None => Ok(()),
        }
    }

    /// The samples' summaries in some unit. Where their level does not matter they come from the shifted integers,
    /// which keep the digits in which large values differ.
    fn summarize(&self, groups: &Groups, splits: &Splits, method: Method) -> [Summary; 2] {
        let samples = groups.samples();
        let largest = groups.values().iter().copied().fold(0.0, f64::max);
        [0, 1].map(|group| {
            let values: Vec<f64> = if self.variant == FastPermVariant::Ratio || method == Method::Gamma {
                samples[group].iter().map(|value| value / largest).collect()
            } else {
                splits.samples[group].iter().map(|&steps| steps as f64).collect()
            };
            Summary { n: values.len(), mean: describe::mean(&values), variance: describe::variance(&values) }
        })
    }

    /// What is known to be wrong with the p-value of `verdict`.
    fn caution(&self, verdict: &Verdict, is_extrapolated: bool) -> Option<&'static str> {
        let p_value = verdict.p_value().ok()?;
        Some(match p_value.method() {
            Method::Resample if is_extrapolated => {
                "this p-value is extrapolated: it gives an order of magnitude and errs low, whatever the number of resamples"
            }
            Method::Asymptotic if self.variant == FastPermVariant::Ratio => {
                "the asymptotic p-value of a ratio can be too low by many orders of magnitude; the saddlepoint is accurate"
            }
            Method::Asymptotic if p_value.value() < FAR_TAIL => {
                "an asymptotic p-value this small can be off by orders of magnitude; the saddlepoint is accurate"
            }
            Method::Delta => "this is not a permutation p-value: it takes the ratio of the means to be normal",
            Method::Gamma => "this is not a permutation p-value: it assumes gamma data of the given shape",
            _ => return None,
        })
    }
}

/// The methods, on one pair of samples.
struct Engines<'a> {
    test: &'a FastPerm<'a>,
    splits: &'a Splits,
    shape: &'a dyn Shape,
    summaries: Summaries,
    expected_stop: usize,
    /// The inference, with the resamples of each partition.
    resampling: Inference,
}

/// A verdict, with the sampling of the partitions if it rests on that.
type Found = (Verdict, Option<Extrapolation>);

impl Engines<'_> {
    fn auto(&self, inference: &Inference) -> Result<Found> {
        let within = |cost| inference.clone().limits(inference.settings().limits.capped(cost));
        match self.run(Method::Exact, &within(QUICK)) {
            Err(error) if error.is_beyond_reach() => {}
            counted => return counted,
        }
        let (method, cost) = match self.test.variant {
            FastPermVariant::Studentized => (Method::Resample, TOLERABLE),
            _ => (Method::Saddlepoint, inference.settings().limits.most()),
        };
        match self.run(method, &within(cost)) {
            Ok(found) if found.0.p_value().is_ok() => Ok(found),
            Err(Error::Cancelled) => Err(Error::Cancelled),
            _ => Ok((Test::new(self.shape, SIDES).without(Method::Exact).run(inference)?, None)),
        }
    }

    fn run(&self, method: Method, inference: &Inference) -> Result<Found> {
        let limits = &inference.settings().limits;
        let partitions = self.summaries.partitions();
        let named = |probability| PValue::new(probability, method);
        let mut sampled = None;
        let p_value = match method {
            Method::Exact => {
                let counting = inference.counting();
                let share = self.splits.counted(&counting).unwrap_or_else(|| self.shape.exact(Tail::Upper, &counting));
                PValue::exact(share.map_err(|error| error.suggesting("auto"))?)
            }
            Method::Resample => {
                let resampling = self.resampling.resampling()?.limits(limits.clone());
                let found = Extrapolation::new(self.splits, partitions, self.expected_stop, &resampling);
                sampled = Some(found.map_err(|error| error.suggesting("auto"))?);
                let Some(trend) = sampled.and_then(|sampled| sampled.trend) else {
                    let reason = "no sampled split with one swap was as extreme, so there is no trend to extrapolate";
                    return Ok((Verdict::without_p_value(method, Alternative::TwoSided, reason), sampled));
                };
                let probability = partitions.p_value(|m| trend.share(m));
                PValue::estimated(probability, f64::NAN, resampling.count(), resampling.seed_used())
            }
            Method::Saddlepoint => named(self.splits.saddlepoint(limits)?),
            Method::Asymptotic => named(self.summaries.asymptotic()?),
            Method::Delta => named(parametric::delta(&self.summaries)?),
            Method::Gamma => named(parametric::gamma(&self.summaries, self.test.shape.unwrap_or(1.0))?),
            _ => return Ok((Test::new(self.shape, SIDES).run(inference)?, None)),
        };
        let test = Test::new(self.shape, SIDES).offer(method, |_| Ok(p_value.clone())).always(method);
        Ok((test.run(inference)?, sampled))
    }
}
