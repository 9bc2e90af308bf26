//! Spearman's footrule.

use permstat_core::{Result, Variables};
use permstat_moments::Normal;
use permstat_null::{Blocks, Inference, Outcome, Sides, Test, record};

use super::panel::Panel;

record! {
    /// The other values of a [`Footrule`] test.
    pub struct FootruleDetails {
        /// The mean absolute difference of ranks, per object and pair of judges.
        pub delta: f64,
        /// Its null mean.
        pub expected_delta: f64,
        /// The exact null variance of the footrule.
        pub variance: f64,
        /// The footrule in null standard deviations.
        pub z: f64,
        /// Its exact null skewness.
        pub skewness: f64,
        /// For two judges, Kendall's version 1 − 4T/n², which reaches about −1.
        pub normed: Option<f64>,
    }
}

/// The footrule of Spearman (1906), for two or more judges (Berry & Mielke 1998).
///
/// T adds up the absolute differences of the midranks over the objects and the pairs of judges, and the footrule is
/// 1 − T/E(T); for two untied rankings that is 1 − 3T/(n² − 1). The default alternative is agreement. The methods are
/// exact, which takes polynomial time for two judges, resample, moments and asymptotic, all conditional on the ties.
///
/// ```
/// use permstat_association::{Footrule, Inference, Variables};
///
/// let judges = Variables::from_columns(&[[1.0, 2.0, 3.0, 4.0], [1.0, 2.0, 4.0, 3.0]])?;
/// let outcome = Footrule::new(&judges).test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 0.6);
/// assert_eq!(outcome.p_value()?.to_string(), "0.1667 (exact, 1/6)");
/// # Ok::<(), permstat_association::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Footrule<'a> {
    judges: &'a Variables<'a>,
}

impl<'a> Footrule<'a> {
    /// From a variable for each of the `judges`, with an observation for each object.
    pub fn new(judges: &'a Variables<'a>) -> Self {
        Self { judges }
    }

    /// Runs the test.
    ///
    /// # Errors
    /// Fewer than two judges tell any objects apart, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<FootruleDetails>> {
        let panel = Panel::new(self.judges)?;
        panel.check_two_vary()?;
        let shape = Blocks::absolute_differences(panel.ranks()?.blocks(), None)?;
        let footrule = shape.agreement();
        let moments = shape.agreement_moments(&inference.settings().limits)?;
        let z = moments.z(footrule);
        let verdict = Test::new(&shape, Sides::Ordered).asymptotic(z, Normal).run(inference)?;
        let n = panel.objects() as f64;
        let judges = panel.judges() as f64;
        let terms = n * judges * (judges - 1.0) / 2.0;
        let details = FootruleDetails {
            delta: shape.disagreement() / terms,
            expected_delta: shape.expected_disagreement() / terms,
            variance: moments.variance(),
            z,
            skewness: moments.skewness(),
            normed: (panel.judges() == 2).then(|| 1.0 - 4.0 * shape.disagreement() / (n * n)),
        };
        let degree = verdict.alternative().choose("more or less", "more", "less");
        Ok(Outcome::new(panel.title("Spearman's footrule"), panel.objects(), details)
            .with_statistic("R", footrule)
            .with_claim(format!("the rankings agree {degree} than by chance"))
            .with_verdict(verdict))
    }
}
