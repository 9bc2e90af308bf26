//! The Mack-Wolfe test of an umbrella.

use permstat_core::{Error, Groups, Result};
use permstat_exact::MackWolfeVariant;
use permstat_exact::ordered_pairs::UnknownPeak;
use permstat_moments::Normal;
use permstat_null::caution::{self, Compared};
use permstat_null::{Inference, Method, OrderedPairs, Outcome, PairTotals, PairWeights, Row, Sides, Test, record};

use super::jonckheere::count_and_moments;
use super::trend::{facing_up, labels_of, umbrella_claim};
use crate::layout::check_comparable;
use crate::layout::title;

record! {
    /// The other values of a [`MackWolfe`] test.
    pub struct MackWolfeDetails {
        /// The label of the peak. Where several groups tie for an unknown one, their labels are joined by commas.
        pub peak: String,
        /// The null mean of A, for a known peak.
        pub mean: Option<f64>,
        /// Its null variance given the ties, for a known peak.
        pub variance: Option<f64>,
        /// A in standard deviations from its mean, for a known peak.
        pub z: Option<f64>,
    }
}

record! {
    /// A candidate for the unknown peak of a [`MackWolfe`] test. The row's statistic is its standardized count A*.
    pub struct MackWolfeRow {
        /// U*, the group's standardized rank sum.
        pub selector: f64,
    }
}

/// Tests whether the response rises to a peak along the order of the groups, and then falls (Mack & Wolfe 1981).
///
/// For a peak at group p, A = Σ_{u<v≤p} U_uv + Σ_{p≤u<v} U_vu, a tie counting ½. An unknown peak is estimated as
/// the [variant](MackWolfeVariant) says, afresh in every arrangement, and there is a row for each candidate.
///
/// The alternative `Less` is a valley: the test is then that of −y, and so are all the values reported. The methods
/// are exact and resample, and asymptotic for a known peak.
///
/// ```
/// use permstat_groups::{Groups, Inference, MackWolfe};
///
/// let ages = Groups::from_labelled([("young", [8.6, 9.9]), ("middle", [11.3, 12.1]), ("old", [9.1, 7.4])])?;
/// let known = MackWolfe::new(&ages).peak("middle").test(&Inference::exact())?;
/// assert_eq!((known.statistic()?, known.p_value()?.value()), (8.0, 1.0 / 15.0));
/// assert_eq!(MackWolfe::new(&ages).test(&Inference::exact())?.details().peak, "middle");
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct MackWolfe<'a> {
    groups: &'a Groups<'a>,
    peak: Option<&'a str>,
    variant: Option<MackWolfeVariant>,
}

impl<'a> MackWolfe<'a> {
    /// The test of `groups`, in their order, with the peak unknown.
    pub fn new(groups: &'a Groups<'a>) -> Self {
        Self { groups, peak: None, variant: None }
    }

    /// Sets the peak, which must have been chosen without seeing the data.
    #[must_use]
    pub fn peak(mut self, label: &'a str) -> Self {
        self.peak = Some(label);
        self
    }

    /// Sets how an unknown peak is found.
    #[must_use]
    pub fn variant(mut self, variant: MackWolfeVariant) -> Self {
        self.variant = Some(variant);
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are fewer than two groups, all values are equal, the peak is not a group or comes with Chen and
    /// Wolfe's variant, the alternative is two-sided, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<MackWolfeDetails, MackWolfeRow>> {
        let alternative = Sides::OneSided.alternative(inference)?;
        check_comparable(self.groups)?;
        let groups = facing_up(self.groups, alternative)?;
        let sides = Sides::Oriented(alternative);
        let outcome = match (self.peak, self.variant.unwrap_or_default()) {
            (None, variant) => with_unknown_peak(&groups, variant, sides, inference)?,
            (Some(peak), MackWolfeVariant::MackWolfe) => with_known_peak(&groups, peak, sides, inference)?,
            (Some(_), _) => {
                return Err(Error::setting("variant", "applies to an unknown peak only"));
            }
        };
        Ok(outcome.with_claim(umbrella_claim(&groups, self.peak, alternative)).with_warning(caution::unequal_spreads(
            self.groups,
            None,
            Compared::Ranks,
        )))
    }
}

fn with_known_peak(
    groups: &Groups,
    peak: &str,
    sides: Sides,
    inference: &Inference,
) -> Result<Outcome<MackWolfeDetails, MackWolfeRow>> {
    let weights = PairWeights::umbrella(groups.grouping().find("peak", peak)?);
    let shape = OrderedPairs::from_groups(groups, &weights)?;
    let (count, mean, variance) = count_and_moments(&shape, &weights, groups);
    let z = shape.z();
    let verdict = Test::new(&shape, sides).asymptotic(z, Normal).prefer(Method::Asymptotic).run(inference)?;
    let details = MackWolfeDetails { peak: peak.to_owned(), mean: Some(mean), variance: Some(variance), z: Some(z) };
    Ok(Outcome::new(title("Mack-Wolfe test", groups), groups.n(), details)
        .with_rows([])
        .with_statistic("A", count)
        .with_verdict(verdict))
}

fn with_unknown_peak(
    groups: &Groups,
    variant: MackWolfeVariant,
    sides: Sides,
    inference: &Inference,
) -> Result<Outcome<MackWolfeDetails, MackWolfeRow>> {
    let sizes: Vec<u64> = groups.sizes().iter().map(|&size| size as u64).collect();
    let statistic = UnknownPeak::new(&sizes, variant)?;
    let weights = statistic.weights();
    let shape = |weights| PairTotals::new(groups, weights, |sums| statistic.value(sums));
    let verdict = Test::new(&shape(&weights[..statistic.sums_needed()])?, sides).run(inference)?;

    let sums = shape(&weights)?.sums();
    let standardized = statistic.standardized(&sums);
    let candidates = groups.labels().iter().zip(standardized.clone().zip(standardized.skip(groups.count())));
    let rows =
        candidates.map(|(label, (count, selector))| Row::new(label, MackWolfeRow { selector }).with_statistic(count));
    let peak = labels_of(groups, statistic.peaks(&sums));
    let name = if variant == MackWolfeVariant::ChenWolfe { "Chen-Wolfe test" } else { "Mack-Wolfe test" };
    Ok(Outcome::new(title(name, groups), groups.n(), MackWolfeDetails { peak, mean: None, variance: None, z: None })
        .with_rows(rows)
        .with_statistic("A*", statistic.value(&sums))
        .with_verdict(verdict))
}
