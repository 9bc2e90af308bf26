//! The median test with a sequential second sample.

use permstat_core::{Alternative, Result, check, describe};
use permstat_moments::{Law, StudentT};
use permstat_null::{Inference, Method, Outcome, PValue, Sides, Verdict, record};

use super::StoppingTime;

record! {
    /// The other values of a [`PartiallySequential`] test.
    pub struct PartiallySequentialDetails {
        /// The controls' median, which a treated value must pass to succeed.
        pub threshold: f64,
        /// The largest N that rejects, if any does.
        pub cutoff: Option<u64>,
        /// `reject`, `retain`, or `continue` if more treated values are needed.
        pub decision: &'static str = &["reject", "retain", "continue"],
    }
}

/// Wolfe's (1977) partially sequential median test: treated values are observed until r of them pass the controls' median.
///
/// The statistic N is the number that this takes, and a small N is evidence for the alternative, `Greater` or `Less`.
/// Of an even number of controls the middle value on the far side from the alternative is used. Values after the r-th
/// success are ignored; if the data end before it there is no p-value, only a decision. The methods are exact and
/// asymptotic; [`StoppingTime`] is the law.
///
/// ```
/// use permstat_groups::{Inference, PartiallySequential};
///
/// let controls = [3.0, 5.0, 4.0, 6.0, 2.0, 7.0, 1.0, 8.0, 9.0];
/// let outcome = PartiallySequential::new(&controls, &[6.5, 7.0, 9.5, 5.5, 8.0, 6.0, 7.5], 7).test(&Inference::default())?;
/// assert_eq!((outcome.statistic()?, outcome.details().decision), (7.0, "reject"));
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct PartiallySequential<'a> {
    controls: &'a [f64],
    treated: &'a [f64],
    names: [&'a str; 2],
    successes: u64,
    set_size: u64,
    order_statistic: u64,
    alpha: f64,
}

impl<'a> PartiallySequential<'a> {
    /// For the `treated` values in the order observed, of which there may be none yet, up to so many `successes`.
    pub fn new(controls: &'a [f64], treated: &'a [f64], successes: u64) -> Self {
        Self {
            controls,
            treated,
            names: ["the control", "the treatment"],
            successes,
            set_size: 1,
            order_statistic: 1,
            alpha: 0.05,
        }
    }

    /// Names the two groups in the report.
    #[must_use]
    pub fn names(mut self, control: &'a str, treatment: &'a str) -> Self {
        self.names = [control, treatment];
        self
    }

    /// Says that each treated value is the `order_statistic`-th smallest of a perfectly ranked set of `set_size`.
    #[must_use]
    pub fn ranked_sets(self, set_size: u64, order_statistic: u64) -> Self {
        Self { set_size, order_statistic, ..self }
    }

    /// Sets the level of the decision, 0.05 by default.
    #[must_use]
    pub fn alpha(mut self, alpha: f64) -> Self {
        self.alpha = alpha;
        self
    }

    /// For normal data, the threshold that one more control would pass with probability `level`, in place of the
    /// median (Orban & Wolfe 1978). N is then negative binomial only in the limit of many controls.
    ///
    /// # Errors
    /// There are under two controls or one is not finite, or the level is not between 0 and 1.
    pub fn normal_threshold(&self, level: f64) -> Result<f64> {
        check::level("alpha", level)?;
        check::finite("the controls", self.controls)?;
        check::at_least(2, "controls", self.controls.len())?;
        let m = self.controls.len() as f64;
        Ok(describe::mean(self.controls)
            + StudentT::new(m - 1.0)?.upper_quantile(level)
                * (describe::variance(self.controls) * (m + 1.0) / m).sqrt())
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are no controls, a value is not finite, or a setting is out of range.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<PartiallySequentialDetails>> {
        check::at_least(1, "controls", self.controls.len())?;
        check::finite("the controls", self.controls)?;
        check::finite("the treated values", self.treated)?;
        let alternative = Sides::OneSided.alternative(inference)?;
        let method = inference.method_among(&[Method::Exact, Method::Asymptotic, Method::None])?;
        let sign = alternative.choose(1.0, 1.0, -1.0);
        let m = self.controls.len();
        let law = if method == Method::Asymptotic {
            StoppingTime::limit(self.successes)
        } else {
            StoppingTime::new(m as u64, self.successes)
        };
        let from_top = self.set_size.saturating_add(1).saturating_sub(self.order_statistic);
        let law = law
            .ranked_sets(self.set_size, if alternative == Alternative::Less { from_top } else { self.order_statistic });
        let cutoff = law.cutoff(self.alpha)?;

        let threshold =
            describe::sorted(self.controls)[if alternative == Alternative::Less { m / 2 } else { (m - 1) / 2 }];
        let passing: Vec<u64> = (1..)
            .zip(self.treated)
            .filter(|&(_, value)| sign * value > sign * threshold)
            .map(|(place, _)| place)
            .collect();
        let length = passing.get(self.successes as usize - 1).copied();
        let soonest = length.unwrap_or_else(|| (self.treated.len() - passing.len()) as u64 + self.successes);
        let decision = if cutoff < Some(soonest) { "retain" } else { length.map_or("continue", |_| "reject") };
        let verdict = match length.filter(|_| method != Method::None) {
            Some(length) => {
                Verdict::new(PValue::exact(law.lower_tail(length, &inference.counting())?).by(method), alternative)
            }
            None => Verdict::without_p_value(method, alternative, "the data end before the last success"),
        };
        let [control, treatment] = self.names;
        Ok(Outcome::new(
            "Partially sequential median test",
            m + self.treated.len(),
            PartiallySequentialDetails { threshold, cutoff, decision },
        )
        .with_statistic("N", length.map_or(f64::NAN, |length| length as f64))
        .with_claim(format!(
            "the median of {treatment} is {} that of {control}",
            alternative.choose("", "above", "below")
        ))
        .with_verdict(verdict))
    }
}
