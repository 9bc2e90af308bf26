//! The umbrella test by nonparametric combination.

use permstat_core::{ReferenceSet, check};
use permstat_null::caution::{self, Compared};
use permstat_null::{Arrangements, Orbit, PartialsFn, Row, Sides, Verdict, record};

use crate::cuts::Cuts;
use crate::{Alternative, Combine, Groups, Inference, Outcome, Result};

record! {
    /// The other values of an [`NpcUmbrella`] test.
    pub struct NpcUmbrellaDetails {
        /// The given peak, or else the first with the smallest p-value.
        pub peak: String,
    }
}

/// Tests whether a response rises to a peak along ordered groups and then falls (Basso et al. 2009, section 5.5).
///
/// For a candidate peak, one statistic adds up the rise in the mean over every cut among the groups up to it, and another
/// the fall among the groups from it on. Fisher's combination of the two is that peak's row. Unless the peak is given, the
/// statistic is the smallest p-value of any row, and the p-value allows for that choice. `Less` looks for a valley.
/// Methods: exact and resample.
///
/// ```
/// use permstat_multivariate::{Groups, Inference, NpcUmbrella};
///
/// let groups = Groups::from_samples([[1.0, 2.0, 1.5], [5.0, 6.0, 5.5], [2.5, 3.0, 1.2]])?;
/// let outcome = NpcUmbrella::new(&groups).test(&Inference::exact())?;
/// assert_eq!(outcome.details().peak, "2");
/// assert!(outcome.p_value()?.value() < 0.02);
/// # Ok::<(), permstat_multivariate::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct NpcUmbrella<'a> {
    groups: &'a Groups<'a>,
    peak: Option<&'a str>,
}

impl<'a> NpcUmbrella<'a> {
    /// Looks for a peak at any of the `groups`.
    pub fn new(groups: &'a Groups<'a>) -> Self {
        Self { groups, peak: None }
    }

    /// Sets the label of a peak that was known in advance.
    #[must_use]
    pub fn peak(mut self, label: &'a str) -> Self {
        self.peak = Some(label);
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There is one group, the peak is not a group, or the method is beyond the limits.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<NpcUmbrellaDetails>> {
        let grouping = self.groups.grouping();
        let count = self.groups.count();
        check::at_least(2, "groups", count)?;
        let alternative = Sides::OneSided.alternative(inference)?;
        let known = self.peak.map(|label| grouping.find("peak", label)).transpose()?;
        let cuts = Cuts::new(self.groups.values(), grouping, alternative == Alternative::Less)?;
        // Statistic 2p is the fall from peak p, and 2p − 1 the rise to it; the end peaks have one each.
        let sides =
            PartialsFn::new(2 * count - 2, (2 * grouping.n() + 5 * count * count) as f64, |labels, statistics| {
                let sums = cuts.cumulative_sums(labels);
                for (side, statistic) in statistics.iter_mut().enumerate() {
                    let (groups, sign) = if side % 2 == 0 { (side / 2..count, -1.0) } else { (0..side / 2 + 2, 1.0) };
                    *statistic =
                        sign * (groups.start + 1..groups.end).map(|cut| cuts.rise(&sums, &groups, cut)).sum::<f64>();
                }
            });
        let set = ReferenceSet::labels(grouping.codes());
        let arrangements =
            Arrangements::new(&set, 3.0 * count as f64 * Orbit::WORK + (5 * count * count) as f64, inference)?;
        let sides = Orbit::of_each(&sides.with_unit(cuts.unit()), &arrangements)?;
        let of_peak = |peak: usize| {
            Orbit::combined(&sides[(2 * peak).saturating_sub(1)..sides.len().min(2 * peak + 1)], Combine::Fisher)
        };
        let peaks: Vec<Orbit> = (0..count).map(of_peak).collect();

        let best = known.or((0..count).min_by_key(|&peak| peaks[peak].hits())).unwrap_or_default();
        let (name, statistic, hits) = match known {
            Some(peak) => ("T", peaks[peak].observed(), peaks[peak].hits()),
            None => (
                "smallest p",
                arrangements.p_value(peaks[best].hits()).value(),
                Orbit::combined(&peaks, Combine::Tippett).hits(),
            ),
        };
        let row = |(label, peak): (&String, &Orbit)| {
            Row::new(label, ()).with_statistic(peak.observed()).with_p_value(arrangements.p_value(peak.hits()))
        };
        let response = self.groups.name();
        let course = alternative.choose("", "rises to a peak", "falls to a valley");
        let details = NpcUmbrellaDetails { peak: grouping.labels()[best].clone() };
        Ok(Outcome::new(format!("Combined umbrella test of {response} by {}", grouping.name()), grouping.n(), details)
            .with_statistic(name, statistic)
            .with_warning(caution::unequal_spreads(self.groups, None, Compared::Means))
            .with_claim(format!("{response} {course} at {}", self.peak.unwrap_or("some group")))
            .with_verdict(Verdict::new(arrangements.p_value(hits), alternative))
            .with_rows(grouping.labels().iter().zip(&peaks).map(row)))
    }
}
