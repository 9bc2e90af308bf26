//! What the rank-sum and signed-rank tests share: the normal approximation, and the interval between two order
//! statistics.

use permstat_core::{Alternative, Error, Probability, Result, Tail, decimal};
use permstat_exact::Counting;
use permstat_moments::{Law, Normal};
use permstat_null::{Inference, Interval, Method, Test, Verdict};

/// The normal approximation to a rank statistic.
#[derive(Debug, Clone, Copy)]
pub(super) struct NormalApproximation {
    /// The statistic less its mean.
    pub(super) deviation: f64,
    pub(super) variance: f64,
    pub(super) continuity: bool,
}

impl NormalApproximation {
    /// Offers it to `test` and runs that. It gives the verdict and z.
    pub(super) fn run(self, test: Test<'_>, inference: &Inference) -> Result<(Verdict, f64)> {
        if self.continuity && !matches!(inference.settings().method, Method::Auto | Method::Asymptotic) {
            return Err(Error::setting("continuity", "applies only to the asymptotic method"));
        }
        let tail = move |tail| Ok(if self.variance > 0.0 { Normal.tail(self.z(tail), tail) } else { Probability::ONE });
        let verdict = test.formula(Method::Asymptotic, tail).run(inference)?;
        let used = Self { continuity: self.continuity && verdict.method() == Method::Asymptotic, ..self };
        let z = used.z(verdict.alternative().tail(permstat_core::TwoSided::Distance));
        Ok((verdict, z))
    }

    fn z(self, tail: Tail) -> f64 {
        let half = if self.continuity { 0.5 } else { 0.0 };
        let corrected = match tail {
            Tail::Upper => self.deviation - half,
            Tail::Lower => self.deviation + half,
            Tail::Both(_) => (self.deviation.abs() - half).max(0.0).copysign(self.deviation),
        };
        corrected / self.variance.sqrt()
    }
}

/// The ordered differences or averages of a Hodges-Lehmann estimate, and the untied law of their count below the truth.
pub(super) struct OrderStatistics<'a> {
    pub(super) count: u64,
    pub(super) smallest: &'a dyn Fn(u64) -> Option<f64>,
    pub(super) variance: f64,
    pub(super) lower_critical_value: &'a dyn Fn(f64, &Counting) -> Result<Option<u128>>,
}

impl OrderStatistics<'_> {
    /// The interval that goes with `verdict`, unless it is skipped, and a caution if its ranks had to be approximated.
    pub(super) fn interval(
        &self,
        verdict: &Verdict,
        continuity: bool,
        inference: &Inference,
    ) -> Result<(Option<Interval>, Option<&'static str>)> {
        let alternative = verdict.alternative();
        let Some(level) = inference.interval_level()? else { return Ok((None, None)) };
        let alpha = tail_level(level, alternative);
        let approximate = || {
            let margin = Normal.upper_quantile(alpha) * self.variance.sqrt();
            let half = if continuity { 0.5 } else { 0.0 };
            (1.0 + (self.count as f64 / 2.0 - margin - half).floor()) as u64
        };
        let (rank, caution) = if verdict.method() == Method::Asymptotic {
            (approximate(), None)
        } else {
            match (self.lower_critical_value)(alpha, &interval_counting(inference)) {
                Ok(value) => (value.map_or(0, |value| value as u64 + 1), None),
                Err(error) if error.is_beyond_reach() => {
                    (approximate(), Some("the ranks of the interval's ends are from the normal approximation"))
                }
                Err(error) => return Err(error),
            }
        };
        let rank = rank.min(self.count);
        let end = |rank, unwanted| if alternative == unwanted { None } else { (self.smallest)(rank) };
        let ends = [end(rank, Alternative::Less), end(self.count + 1 - rank, Alternative::Greater)];
        let [low, high] = ends.map(|end| end.unwrap_or(f64::NAN));
        Ok((Some(Interval::new(low, high, level)), caution))
    }
}

/// The probability that an interval leaves beyond each end that it has.
pub(super) fn tail_level(confidence: f64, alternative: Alternative) -> f64 {
    // A tiny confidence would round the level up to 1.
    decimal::difference(1.0, confidence).min(1.0 - f64::EPSILON) / alternative.choose(2.0, 1.0, 1.0)
}

/// The settings for the exact ends of an interval, which are numbers and need no fractions.
pub(super) fn interval_counting(inference: &Inference) -> Counting {
    inference.counting_within(inference.affordable_limits())
}
