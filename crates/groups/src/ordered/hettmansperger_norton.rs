//! The Hettmansperger-Norton test of a pattern.

use permstat_core::combinatorics::lcm;
use permstat_core::{Error, Groups, Result, Scaled};
use permstat_null::caution::{self, Compared};
use permstat_null::{Inference, Outcome, Sides, record};

use super::contrasts::{Contrast, Ranked, check_size};
use super::trend::{facing_up, labels_of, order, trend_claim, umbrella_claim};
use crate::layout::check_comparable;
use crate::layout::title;

/// How a [`HettmanspergerNorton`] test compares the groups, given the weights a_j = (n_j/N)(c_j − c̄).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum HettmanspergerNortonVariant {
    /// By their mean ranks among all values: Σ a_j R̄_j.
    #[default]
    Joint,
    /// By ranking each pair of groups alone: Σ_{i<j} (a_j − a_i)(U_ij/(n_i n_j) − ½).
    Pairwise,
}

permstat_core::named!(HettmanspergerNortonVariant, "variant", { Joint => "joint", Pairwise => "pairwise" });

record! {
    /// The other values of a [`HettmanspergerNorton`] test.
    pub struct HettmanspergerNortonDetails {
        /// The label of the peak, if the pattern is an umbrella. Where several groups tie for an unknown one, their
        /// labels are joined by commas.
        pub peak: Option<String>,
    }
}

#[derive(Debug, Clone, Copy)]
enum Peak<'a> {
    Known(&'a str),
    Unknown,
}

/// Tests whether the locations of the groups follow a pattern c (Hettmansperger & Norton 1987).
///
/// The default pattern is 1, 2, …, k. One with a peak at t rises by 1 up to t, and then falls by 1. The statistic is
/// standardized by its variance given the ties, which the source ignores. The default alternative is `Greater`, and
/// the methods are exact, resample and asymptotic.
///
/// For an unknown peak the statistic is the largest over all peaks, and there is a row for each. The alternative
/// `Less` is then a valley, tested on −y.
///
/// ```
/// use permstat_groups::{Groups, HettmanspergerNorton, Inference};
///
/// // A step after the first dose, and a small one after the second.
/// let doses = Groups::from_samples([[1.0, 1.4], [2.9, 3.3], [3.6, 4.0]])?;
/// let outcome = HettmanspergerNorton::new(&doses).pattern(&[0.0, 2.0, 2.5]).test(&Inference::exact())?;
/// assert_eq!(outcome.p_value()?.value(), 1.0 / 90.0);
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct HettmanspergerNorton<'a> {
    groups: &'a Groups<'a>,
    pattern: Option<&'a [f64]>,
    peak: Option<Peak<'a>>,
    variant: HettmanspergerNortonVariant,
}

impl<'a> HettmanspergerNorton<'a> {
    /// The test of an even rise along the order of the `groups`.
    pub fn new(groups: &'a Groups<'a>) -> Self {
        Self { groups, pattern: None, peak: None, variant: HettmanspergerNortonVariant::default() }
    }

    /// Sets the pattern, with a number for each group. Its origin and its unit do not matter.
    #[must_use]
    pub fn pattern(mut self, pattern: &'a [f64]) -> Self {
        self.pattern = Some(pattern);
        self
    }

    /// Makes the pattern an umbrella with this peak.
    #[must_use]
    pub fn peak(mut self, label: &'a str) -> Self {
        self.peak = Some(Peak::Known(label));
        self
    }

    /// Makes the pattern an umbrella whose peak is searched for.
    #[must_use]
    pub fn unknown_peak(mut self) -> Self {
        self.peak = Some(Peak::Unknown);
        self
    }

    /// Sets how the groups are compared.
    #[must_use]
    pub fn variant(mut self, variant: HettmanspergerNortonVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are fewer than two groups, all values are equal, the pattern is constant, has the wrong length or
    /// comes with a peak, the peak is not a group, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<HettmanspergerNortonDetails>> {
        let groups = self.groups;
        check_comparable(groups)?;
        let (pattern, peak) = match (self.pattern, self.peak) {
            (Some(_), Some(_)) => return Err(Error::setting("pattern", "does not go with a peak")),
            (None, Some(Peak::Unknown)) => return self.search(inference),
            (None, Some(Peak::Known(label))) => (self.umbrella(groups.grouping().find("peak", label)?), Some(label)),
            (None, None) => (self.umbrella(groups.count()), None),
            (Some(pattern), None) => (self.whole_pattern(pattern)?, None),
        };
        let ranked = Ranked::new(groups, None)?;
        let contrast = self.contrast(pattern)?;
        let verdict = ranked.test(&contrast, Sides::Ordered, inference)?;
        let alternative = verdict.alternative();
        let claim = match (self.pattern, peak) {
            (Some(_), _) => {
                let relation = alternative.choose("follows or opposes", "follows", "opposes");
                format!("{} {relation} the pattern along {}", groups.name(), order(groups))
            }
            (None, Some(_)) => umbrella_claim(groups, peak, alternative),
            (None, None) => trend_claim(groups, alternative),
        };
        Ok(self
            .outcome(peak.map(str::to_owned))
            .with_statistic("z", ranked.z(&contrast)?)
            .with_claim(claim)
            .with_verdict(verdict))
    }

    fn search(&self, inference: &Inference) -> Result<Outcome<HettmanspergerNortonDetails>> {
        let alternative = Sides::OneSided.alternative(inference)?;
        let groups = facing_up(self.groups, alternative)?;
        check_size(groups.count(), groups.count())?;
        let candidates: Result<Vec<_>> = (0..groups.count()).map(|peak| self.contrast(self.umbrella(peak))).collect();
        let search = Ranked::new(&groups, None)?.search(&candidates?, Sides::Oriented(alternative), inference)?;
        Ok(self
            .outcome(Some(labels_of(&groups, search.peaks())))
            .with_rows(search.rows(groups.labels()))
            .with_statistic("largest z", search.largest)
            .with_claim(umbrella_claim(&groups, None, alternative))
            .with_verdict(search.verdict))
    }

    fn outcome(&self, peak: Option<String>) -> Outcome<HettmanspergerNortonDetails> {
        let title = title("Hettmansperger-Norton test", self.groups);
        Outcome::new(title, self.groups.n(), HettmanspergerNortonDetails { peak })
            .with_warning(caution::unequal_spreads(self.groups, None, Compared::Ranks))
    }

    fn umbrella(&self, peak: usize) -> Vec<f64> {
        (0..self.groups.count()).map(|group| -(group.abs_diff(peak) as f64)).collect()
    }

    /// The pattern in whole numbers, so that equal contrasts tie.
    fn whole_pattern(&self, pattern: &[f64]) -> Result<Vec<f64>> {
        let wrong = |reason: String| Err(Error::setting("pattern", reason));
        if pattern.len() != self.groups.count() {
            return wrong(format!("has {} numbers, but there are {} groups", pattern.len(), self.groups.count()));
        }
        match Scaled::shifted(pattern) {
            Ok(scaled) if scaled.integers().iter().any(|&step| step != 0) => {
                Ok(scaled.integers().iter().map(|&step| step as f64).collect())
            }
            _ => wrong("must have finite numbers that are not all equal".to_owned()),
        }
    }

    fn contrast(&self, pattern: Vec<f64>) -> Result<Contrast> {
        if self.variant == HettmanspergerNortonVariant::Joint {
            return Ok(Contrast::Scores(pattern));
        }
        check_size(1, pattern.len())?;
        let n = self.groups.n() as f64;
        let sizes = self.groups.sizes();
        let total: f64 = sizes.iter().zip(&pattern).map(|(&size, level)| size as f64 * level).sum();
        // N² a_j, and a multiple of 1/n_j: both are whole.
        let weight = |group: usize| sizes[group] as f64 * (n * pattern[group] - total);
        let multiple = lcm(sizes.iter().map(|&size| size as u128)).filter(|&multiple| multiple < 1 << 26).unwrap_or(1);
        let share = |group: usize| multiple as f64 / sizes[group] as f64;
        Ok(Contrast::of_pairs(pattern.len(), |u, v| (weight(v) - weight(u)) * share(u) * share(v)))
    }
}
