//! The shifts in means that a permutation test does not reject.
//!
//! Every other arrangement passes the observed one at one shift, its breakpoint, so the ends of the interval are
//! order statistics of the breakpoints.

use permstat_core::{Alternative, Groups, Result, Scaled, describe};
use permstat_exact::Fraction;
use permstat_exact::linear::Breakpoints;
use permstat_moments::{Law, Normal, StudentT};
use permstat_null::{Inference, Interval, Method, Outcome, Verdict};
use permstat_resample::linear::{LinearSampler, SignSampler};
use permstat_resample::{Resampling, Stream};

use super::rank_inference::{interval_counting, tail_level};
use super::samples::quotient;

/// The interval of more observations than this is sampled only on request.
const MOST_SAMPLED: usize = 100_000;

const UNBOUNDED: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// The mean of one sample, or that of the first of two groups less that of the second.
pub(super) struct MeanShift {
    scaled: Scaled,
    /// 1 for the first group and 0 for the second.
    is_first: Option<Vec<i64>>,
}

impl MeanShift {
    pub(super) fn one_sample(values: &[f64]) -> Result<Self> {
        Ok(Self { scaled: Scaled::new(values)?, is_first: None })
    }

    pub(super) fn two_sample(scaled: Scaled, groups: &Groups) -> Self {
        let is_first = groups.grouping().codes().iter().map(|&code| i64::from(code == 0)).collect();
        Self { scaled, is_first: Some(is_first) }
    }

    pub(super) fn scaled(&self) -> &Scaled {
        &self.scaled
    }

    pub(super) fn estimate(&self) -> f64 {
        let size_and_sum = |sample: &Vec<i64>| (sample.len() as i128, i128::from(sample.iter().sum::<i64>()));
        let samples: Vec<_> = self.samples().iter().map(size_and_sum).collect();
        let (m, first) = samples[0];
        let (n, second) = samples.get(1).copied().unwrap_or((1, 0));
        quotient(&self.scaled, n * first - m * second, (m * n) as f64)
    }

    /// Adds the verdict to `outcome`, and the interval that goes with it if `inference` has a level.
    pub(super) fn conclude<D>(
        &self,
        mut outcome: Outcome<D>,
        verdict: Verdict,
        inference: &Inference,
    ) -> Result<Outcome<D>> {
        let Some(level) = inference.requested_level()? else { return Ok(outcome.with_verdict(verdict)) };
        let alternative = verdict.alternative();
        let alpha = tail_level(level, alternative);
        let method = verdict.method();
        let asked = inference.settings().method;
        let exact = match method {
            Method::Resample | Method::Asymptotic => None,
            _ => match self.exact(alpha, inference) {
                Err(error) if error.is_beyond_reach() && asked != Method::Exact => None,
                ends => Some(ends.map_err(|error| error.suggesting("resample"))?),
            },
        };
        let is_large = self.scaled.integers().len() > MOST_SAMPLED;
        let (ends, used) = if let Some(ends) = exact {
            (ends, Method::Exact)
        } else if method == Method::Asymptotic || (asked != Method::Resample && is_large) {
            (self.asymptotic(alpha), Method::Asymptotic)
        } else {
            let drawn = verdict.p_value().ok().filter(|_| method == Method::Resample).and_then(|p| p.resamples());
            let chosen = drawn.filter(|_| asked == Method::Auto);
            let resampling = chosen.into_iter().fold(inference.clone(), Inference::resamples).resampling()?;
            if drawn.is_none() {
                outcome = outcome.with_resampling(&resampling);
            }
            (self.sampled(alpha, &resampling)?, Method::Resample)
        };
        Ok(with_interval(outcome, verdict, ends, level, used))
    }

    /// As [`conclude`](Self::conclude), with the interval of Student's law. A studentized permutation test is not
    /// monotone in the shift, so it has no breakpoints. Constant groups give no interval.
    pub(super) fn conclude_by_t<D>(
        &self,
        outcome: Outcome<D>,
        verdict: Verdict,
        (standard_error, df): (f64, f64),
        inference: &Inference,
    ) -> Result<Outcome<D>> {
        let Some(level) = inference.requested_level()?.filter(|_| standard_error != 0.0) else {
            return Ok(outcome.with_verdict(verdict));
        };
        let margin = standard_error * StudentT::new(df)?.upper_quantile(tail_level(level, verdict.alternative()));
        let estimate = self.estimate();
        Ok(with_interval(outcome, verdict, [estimate - margin, estimate + margin], level, Method::Asymptotic))
    }

    fn samples(&self) -> Vec<Vec<i64>> {
        let values = self.scaled.integers();
        let Some(is_first) = &self.is_first else { return vec![values.to_vec()] };
        let sample = |mark| values.iter().zip(is_first).filter(|pair| *pair.1 == mark).map(|pair| *pair.0).collect();
        vec![sample(1), sample(0)]
    }

    fn exact(&self, alpha: f64, inference: &Inference) -> Result<[f64; 2]> {
        let breakpoints = match &self.samples()[..] {
            [x, y] => Breakpoints::two_sample(x, y),
            _ => Breakpoints::one_sample(self.scaled.integers()),
        };
        let ends = breakpoints.ends(alpha, &interval_counting(inference))?;
        Ok(ends.map_or(UNBOUNDED, |ends| ends.map(|(sum, terms)| quotient(&self.scaled, sum, terms as f64))))
    }

    /// The draws are those of the p-value. A second sampler on the same stream counts the units that have moved.
    fn sampled(&self, alpha: f64, resampling: &Resampling) -> Result<[f64; 2]> {
        let values = self.scaled.integers();
        let draw = |resampling: &Resampling| {
            let points = if let Some(marks) = &self.is_first {
                let [sums, stayers] = [values, marks].map(|y| LinearSampler::new([(&marks[..], y)]));
                let observed = [values, marks].map(|y| y.iter().zip(marks).map(|(y, mark)| y * mark).sum());
                resampling.collect(2.0 * sums.work(), || breakpoint(observed, sums.drawing(), stayers.drawing()))
            } else {
                let [sums, signs] = [values, &vec![1; values.len()]].map(SignSampler::new);
                let observed = [values.iter().sum(), values.len() as i64];
                resampling.collect(2.0 * sums.work(), || breakpoint(observed, sums.drawing(), signs.drawing()))
            };
            points.map(Vec::into_flattened)
        };
        let mut points: Vec<(i128, i128)> =
            resampling.line_up(2, draw)?.chunks_exact(2).map(|point| (point[0].into(), point[1].into())).collect();
        // A draw of the observed arrangement is as extreme at every shift, so it takes a place at both ends.
        points.retain(|&(_, terms)| terms > 0);
        let repeats = resampling.count() as usize - points.len();
        let allowed = Fraction::from_decimal(alpha)
            .and_then(|alpha| usize::try_from(alpha.numerator() * (resampling.count() + 1) / alpha.denominator()).ok());
        let Some(outside) = allowed.and_then(|allowed| allowed.checked_sub(repeats + 1)) else {
            return Ok(UNBOUNDED);
        };
        Ok([outside, points.len() - 1 - outside].map(|place| {
            let (sum, terms) = *points.select_nth_unstable_by(place, |a, b| (a.0 * b.1).cmp(&(b.0 * a.1))).1;
            quotient(&self.scaled, sum, terms as f64)
        }))
    }

    /// At any shift the permutation z is a function of Student's t: z² = (df + 1) t² / (df + t²).
    fn asymptotic(&self, alpha: f64) -> [f64; 2] {
        let mut df = 0.0;
        let mut squares = 0.0;
        let mut reciprocals = 0.0;
        for sample in self.samples() {
            let sample: Vec<f64> = sample.iter().map(|&value| value as f64).collect();
            df += sample.len() as f64 - 1.0;
            squares += describe::sum_of_squares(&sample);
            reciprocals += 1.0 / sample.len() as f64;
        }
        let z = Normal.upper_quantile(alpha);
        if z * z >= df + 1.0 || df == 0.0 {
            return UNBOUNDED;
        }
        let margin = z * (squares * reciprocals / (df + 1.0 - z * z)).sqrt() * self.scaled.unit();
        [self.estimate() - margin, self.estimate() + margin]
    }
}

/// Adds the verdict, and the ends that its alternative has. They were found by the method `used`.
fn with_interval<D>(
    outcome: Outcome<D>,
    verdict: Verdict,
    [low, high]: [f64; 2],
    level: f64,
    used: Method,
) -> Outcome<D> {
    let low = if verdict.alternative() == Alternative::Less { UNBOUNDED[0] } else { low };
    let high = if verdict.alternative() == Alternative::Greater { UNBOUNDED[1] } else { high };
    let caution = (used != verdict.method()).then(|| format!("the interval is by the {} method", used.name()));
    outcome.with_interval(Interval::new(low, high, level)).with_warning(caution).with_verdict(verdict)
}

/// The function that draws a breakpoint, as the fall in the `sum` over the fall in the `count`.
fn breakpoint(
    observed: [i64; 2],
    mut sum: impl FnMut(&mut Stream) -> i128,
    mut count: impl FnMut(&mut Stream) -> i128,
) -> impl FnMut(&mut Stream) -> [i64; 2] {
    // Sums of a `Scaled` fit 61 bits.
    move |stream| [observed[0] - sum(&mut stream.clone()) as i64, observed[1] - count(stream) as i64]
}
