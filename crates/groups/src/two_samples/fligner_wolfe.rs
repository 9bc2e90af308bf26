//! The Fligner-Wolfe test.

use permstat_core::{Grouping, Groups, Result, check};
use permstat_null::caution::{self, Compared};
use permstat_null::{Inference, Outcome, Sides, record};

use super::rank_sum::RankSum;
use super::samples::Samples;

record! {
    /// The other values of a [`FlignerWolfe`] test.
    pub struct FlignerWolfeDetails {
        /// The null mean of the rank sum.
        pub mean: f64,
        /// Its null variance, given the ties.
        pub variance: f64,
        /// The rank sum in standard deviations from its mean.
        pub z: f64,
    }
}

/// Tests whether several treatments, taken together, lie above a control (Fligner & Wolfe 1982).
///
/// FW is the sum of the joint midranks of all observations outside the control, so this is the
/// [`MannWhitney`](crate::MannWhitney) test of the pooled treatments. The default alternative is `Greater`.
///
/// ```
/// use permstat_groups::{FlignerWolfe, Groups, Inference};
///
/// let groups = Groups::from_labelled([("a", [4.0, 6.0]), ("none", [1.0, 2.0]), ("b", [3.0, 5.0])])?;
/// let outcome = FlignerWolfe::new(&groups).control("none").test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 18.0);
/// assert_eq!(outcome.p_value()?.to_string(), "0.06667 (exact, 1/15)");
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct FlignerWolfe<'a> {
    groups: &'a Groups<'a>,
    control: Option<&'a str>,
}

impl<'a> FlignerWolfe<'a> {
    /// The test of `groups`, of which the first is the control.
    pub fn new(groups: &'a Groups<'a>) -> Self {
        Self { groups, control: None }
    }

    /// Makes the group with this label the control.
    #[must_use]
    pub fn control(mut self, label: &'a str) -> Self {
        self.control = Some(label);
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are fewer than two groups, none has the control's label, all values are equal, or the inference cannot
    /// be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<FlignerWolfeDetails>> {
        let groups = self.groups;
        let grouping = self.groups.grouping();
        check::at_least(2, "groups", groups.count())?;
        let control = self.control.map_or(Ok(0), |label| grouping.find("control", label))?;
        check::varies(groups.name(), groups.values())?;
        let is_control = grouping.codes().iter().map(|&code| usize::from(code == control));
        let pooled = Grouping::from_codes(is_control.collect(), ["treated", "control"])?;
        let RankSum { count, mean, variance, z, verdict } =
            RankSum::test(groups.values(), &pooled, Sides::Ordered, false, inference)?;
        let treated = pooled.sizes()[0] as f64;
        let least = treated * (treated + 1.0) / 2.0;
        let relation = verdict.alternative().choose("higher or lower", "higher", "lower");
        let name = groups.name();
        let control = &groups.labels()[control];
        let title = Samples::Groups(groups).title("Fligner-Wolfe test", groups);
        Ok(Outcome::new(title, groups.n(), FlignerWolfeDetails { mean: least + mean, variance, z })
            .with_statistic("FW", least + count)
            .with_warning(caution::unequal_spreads(
                &Groups::new(groups.values(), &pooled)?.named(name),
                None,
                Compared::Ranks,
            ))
            .with_claim(format!("{name} tends to be {relation} in the other groups than in {control}"))
            .with_verdict(verdict))
    }
}
