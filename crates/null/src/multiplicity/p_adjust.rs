//! Adjustment of a list of p-values.

use std::borrow::Cow;

use permstat_core::{Adjustment, Cost, Error, Grouping, Limits, Probability, Result, check};

use crate::{Inference, Method, Outcome, PValue, Row};

/// How families of hypotheses that are tested in turn open the way for each other (Basso, Pesarin, Salmaso and
/// Solari 2009). Both control the familywise error rate over all families.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Gatekeeping {
    /// A family is tested, by Holm's method, once all earlier hypotheses are rejected.
    Serial,
    /// A family is tested at the level times the shares rejected in each earlier family: by Bonferroni's method,
    /// and the last by Holm's.
    Parallel,
}

permstat_core::named!(Gatekeeping, "adjust", { Serial => "serial", Parallel => "parallel" });

/// Adjusts p-values for multiple testing, and reports a row for each.
///
/// The [`Adjustment`] is that of the [`Inference`], or Holm's. An adjusted value is the smallest level at which its
/// hypothesis is rejected. A missing p-value keeps its row and is not counted, as in R's `p.adjust`.
///
/// ```
/// use permstat_null::{Adjustment, Gatekeeping, Inference, PAdjust};
///
/// let p_values = [0.04, 0.01, 0.5];
/// let outcome = PAdjust::new(&p_values).test(&Inference::default().adjust(Adjustment::Bonferroni))?;
/// assert_eq!(outcome.row("2")?.p_adjusted()?, 0.03);
///
/// // In a fixed sequence, a hypothesis falls only after those before it.
/// let outcome = PAdjust::new(&p_values).gatekeeping(Gatekeeping::Serial).test(&Inference::default())?;
/// assert_eq!(outcome.row("2")?.p_adjusted()?, 0.04);
/// # Ok::<(), permstat_null::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct PAdjust<'a> {
    p_values: Cow<'a, [Option<f64>]>,
    labels: Option<&'a [String]>,
    families: Option<&'a Grouping>,
    gatekeeping: Option<Gatekeeping>,
}

impl<'a> PAdjust<'a> {
    /// From p-values.
    pub fn new(p_values: &[f64]) -> Self {
        Self { p_values: p_values.iter().copied().map(Some).collect(), ..Self::with_missing(&[]) }
    }

    /// From p-values of which some may be missing.
    pub fn with_missing(p_values: &'a [Option<f64>]) -> Self {
        Self { p_values: p_values.into(), labels: None, families: None, gatekeeping: None }
    }

    /// Labels the rows, which are otherwise numbered from 1.
    #[must_use]
    pub fn labels(mut self, labels: &'a [String]) -> Self {
        self.labels = Some(labels);
        self
    }

    /// Adjusts by gatekeeping, in place of an [`Adjustment`].
    #[must_use]
    pub fn gatekeeping(mut self, gatekeeping: Gatekeeping) -> Self {
        self.gatekeeping = Some(gatekeeping);
        self
    }

    /// Sets the families for gatekeeping, which are tested in the order of their labels. Without them, each
    /// hypothesis is a family.
    #[must_use]
    pub fn families(mut self, families: &'a Grouping) -> Self {
        self.families = Some(families);
        self
    }

    /// The adjusted p-values, in the order given.
    ///
    /// # Errors
    /// A value is not in [0, 1], lengths differ, there are families but no gatekeeping, or there is gatekeeping and
    /// an adjustment too.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<()>> {
        let m = self.p_values.len();
        let settings = inference.settings();
        inference.method_among(&[Method::None])?;
        check::same_length(("the p-values", m), ("the labels", self.labels.map_or(m, <[String]>::len)))?;
        let (name, adjusted) = match (self.gatekeeping, settings.adjust) {
            (Some(_), Some(_)) => {
                return Err(Error::setting("adjust", "does not go with gatekeeping"));
            }
            (Some(Gatekeeping::Serial), None) => ("serial", self.serial()?),
            (Some(Gatekeeping::Parallel), None) => ("parallel", self.parallel(&settings.limits)?),
            (None, _) if self.families.is_some() => {
                return Err(Error::setting("block", "families are for gatekeeping"));
            }
            (None, adjustment) => {
                let adjustment = adjustment.unwrap_or(Adjustment::Holm);
                (adjustment.name(), adjustment.apply_present(&self.p_values)?)
            }
        };
        let row = |(at, (raw, adjusted)): (usize, (&Option<f64>, Option<f64>))| {
            let label = self.labels.map_or_else(|| (at + 1).to_string(), |labels| labels[at].clone());
            let raw = raw.map(|p| PValue::new(Probability::new(p), Method::None));
            Row::new(label, ()).with_p_value(raw).with_p_adjusted(adjusted)
        };
        Ok(Outcome::new("P-values adjusted for multiple testing", self.p_values.iter().flatten().count(), ())
            .with_adjustment_named(name)
            .with_rows(self.p_values.iter().zip(adjusted).enumerate().map(row)))
    }

    fn serial(&self) -> Result<Vec<Option<f64>>> {
        let mut adjusted = vec![None; self.p_values.len()];
        let mut gate = 0.0f64;
        for (places, p_values) in self.present_by_family()? {
            let floor = gate;
            for (place, holm) in places.into_iter().zip(Adjustment::Holm.apply(&p_values)?) {
                adjusted[place] = Some(holm.max(floor));
                gate = gate.max(holm);
            }
        }
        Ok(adjusted)
    }

    fn parallel(&self, limits: &Limits) -> Result<Vec<Option<f64>>> {
        let families = self.present_by_family()?;
        let meter = limits.admit("parallel gatekeeping", Cost::new(100.0 * self.p_values.len() as f64, 0.0))?;
        let mut adjusted = vec![None; self.p_values.len()];
        // The share g(a) of level a that passes the gates so far, at the levels where that step function rises.
        let mut steps = vec![(0.0, 1.0)];
        for (number, (places, p_values)) in (1..).zip(&families) {
            let within = if number == families.len() { Adjustment::Holm } else { Adjustment::Bonferroni };
            let mut levels: Vec<f64> =
                within.apply(p_values)?.into_iter().map(|q| smallest_rejecting(&steps, q)).collect();
            for (&place, &level) in places.iter().zip(&levels) {
                adjusted[place] = Some(level);
            }
            levels.sort_by(f64::total_cmp);
            steps = narrowed(&steps, &levels);
            meter.advance(30.0 * steps.len() as f64)?;
        }
        Ok(adjusted)
    }

    /// The places and the p-values of each family that has any.
    fn present_by_family(&self) -> Result<Vec<(Vec<usize>, Vec<f64>)>> {
        let m = self.p_values.len();
        // Checked here, so that an error gives the place in the whole list.
        Adjustment::None.apply_present(&self.p_values)?;
        check::same_length(("the p-values", m), ("the families", self.families.map_or(m, Grouping::n)))?;
        let members = self.families.map_or_else(|| (0..m).map(|place| vec![place]).collect(), Grouping::members);
        let present =
            |places: Vec<usize>| places.into_iter().filter_map(|place| Some((place, self.p_values[place]?))).unzip();
        Ok(members.into_iter().map(present).filter(|(places, _): &(Vec<usize>, Vec<f64>)| !places.is_empty()).collect())
    }
}

/// The least level a with a g(a) ≥ q. As a g(a) rises, it lies on the first step that reaches q or on the one before.
fn smallest_rejecting(steps: &[(f64, f64)], q: f64) -> f64 {
    let reaching = steps.partition_point(|&(level, share)| level * share < q);
    steps[reaching.saturating_sub(1)..].iter().take(2).map(|&(level, share)| level.max(q / share)).fold(1.0, f64::min)
}

/// The steps of g, times the share of a family that is rejected at each level. `rejections` ascend.
fn narrowed(steps: &[(f64, f64)], rejections: &[f64]) -> Vec<(f64, f64)> {
    let mut levels: Vec<f64> = steps.iter().map(|&(level, _)| level).chain(rejections.iter().copied()).collect();
    levels.sort_by(f64::total_cmp);
    levels.dedup();
    let share_at = |at: f64| {
        let before = steps[..steps.partition_point(|&(level, _)| level <= at)].last().map_or(0.0, |&(_, share)| share);
        before * rejections.partition_point(|&level| level <= at) as f64 / rejections.len() as f64
    };
    levels.into_iter().map(|level| (level, share_at(level))).filter(|&(_, share)| share > 0.0).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// Which hypotheses the gatekeeping rule rejects at level `alpha`.
    fn rejected(families: &[Vec<f64>], gatekeeping: Gatekeeping, mut alpha: f64) -> Vec<bool> {
        let mut all = Vec::new();
        for (number, family) in (1..).zip(families) {
            let is_holm = gatekeeping == Gatekeeping::Serial || number == families.len();
            let within = if is_holm { Adjustment::Holm } else { Adjustment::Bonferroni }.apply(family).unwrap();
            let rejects: Vec<bool> = within.iter().map(|&q| alpha > 0.0 && q <= alpha).collect();
            let share = rejects.iter().filter(|&&rejects| rejects).count() as f64 / family.len() as f64;
            alpha *= if gatekeeping == Gatekeeping::Serial { share.floor() } else { share };
            all.extend(rejects);
        }
        all
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn an_adjusted_value_is_the_least_level_that_rejects(
            families in prop::collection::vec(prop::collection::vec((1..30u32).prop_map(|k| f64::from(k * k) / 4000.0), 1..5), 1..5),
            gatekeeping in prop::sample::select(&[Gatekeeping::Serial, Gatekeeping::Parallel][..]),
        ) {
            let grouping = Grouping::from_sizes(&families.iter().map(Vec::len).collect::<Vec<_>>());
            let outcome = PAdjust::new(&families.concat()).gatekeeping(gatekeeping).families(&grouping).test(&Inference::default())?;
            for (at, row) in outcome.rows().iter().enumerate() {
                let level = row.p_adjusted()?;
                prop_assert!(!rejected(&families, gatekeeping, level - 1e-9)[at]);
                prop_assert!(level == 1.0 || rejected(&families, gatekeeping, level + 1e-9)[at]);
            }
        }
    }

    #[test]
    fn a_missing_value_closes_no_gate() {
        let p_values = [Some(0.01), None, Some(0.02)];
        let outcome =
            PAdjust::with_missing(&p_values).gatekeeping(Gatekeeping::Parallel).test(&Inference::default()).unwrap();
        let adjusted: Vec<_> = outcome.rows().iter().map(|row| row.p_adjusted().ok()).collect();
        assert_eq!((outcome.n(), &adjusted[..]), (2, &p_values[..]));
    }
}
