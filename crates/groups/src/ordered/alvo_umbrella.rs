//! Alvo's tests of an umbrella, from distances between rankings.

use permstat_core::{Alternative, Error, Grouping, Groups, Result, check};
use permstat_null::caution::{self, Compared};
use permstat_null::{Inference, Outcome, Sides, record};
use permstat_ranks::Aligned;

use super::contrasts::{Contrast, Ranked, check_size};
use super::trend::{facing_up, labels_of, umbrella_claim};
use crate::layout::check_comparable;
use crate::layout::title;

/// The distance between rankings on which an [`AlvoUmbrella`] test rests.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum AlvoUmbrellaVariant {
    /// Spearman's, which gives S = Σ ν_a (R_a − n_a(N + 1)/2). ν_a is the mean rank of group a over the orderings.
    #[default]
    Spearman,
    /// Kendall's, which gives D = Σ_{a<b} w_ab (U_ab − U_ba). w_ab is the mean over the orderings of +1 where b
    /// lies above a, else −1.
    Kendall,
}

permstat_core::named!(AlvoUmbrellaVariant, "variant", { Spearman => "spearman", Kendall => "kendall" });

record! {
    /// The other values of an [`AlvoUmbrella`] test.
    pub struct AlvoUmbrellaDetails {
        /// The label of the peak. Where several groups tie for an unknown one, their labels are joined by commas.
        pub peak: String,
        /// For a known peak, the variance of the statistic when all labels are permuted, across any blocks.
        pub variance: Option<f64>,
        /// For a known peak, the statistic over the root of that variance.
        pub z: Option<f64>,
        /// What was subtracted from the values of each block.
        pub alignment: Option<Vec<(String, f64)>>,
    }
}

/// Tests an umbrella by how near the ranks are to the orderings of the groups that rise to the peak and then fall
/// (Alvo 2008; Larock 2023).
///
/// Unlike [`MackWolfe`](crate::MackWolfe), it also compares groups on opposite sides of the peak. For an unknown
/// peak the statistic is the largest standardized one, and there is a row for each candidate. The alternative `Less`
/// is a valley: the test is then that of −y, with any order of the blocks reversed.
///
/// Blocks are aligned on their Hodges-Lehmann estimates, and all values then ranked together. The exact and
/// resample methods permute within blocks. The asymptotic method ignores them, and is then somewhat conservative.
///
/// ```
/// use permstat_groups::{AlvoUmbrella, Grouping, Groups, Inference};
///
/// let doses = Groups::from_labelled([("low", [1.0, 11.5]), ("mid", [3.0, 13.2]), ("high", [2.1, 10.4])])?;
/// let sites = Grouping::from_labels(["a", "b", "a", "b", "a", "b"]);
/// let outcome = AlvoUmbrella::new(&doses).blocks(&sites).peak("mid").test(&Inference::exact())?;
/// assert_eq!(outcome.p_value()?.value(), 1.0 / 9.0);
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct AlvoUmbrella<'a> {
    groups: &'a Groups<'a>,
    blocks: Option<&'a Grouping>,
    block_order: Option<Vec<String>>,
    peak: Option<&'a str>,
    variant: AlvoUmbrellaVariant,
}

impl<'a> AlvoUmbrella<'a> {
    /// The test of `groups`, in their order, with the peak unknown.
    pub fn new(groups: &'a Groups<'a>) -> Self {
        Self { groups, blocks: None, block_order: None, peak: None, variant: AlvoUmbrellaVariant::default() }
    }

    /// Sets the peak, which must have been chosen without seeing the data.
    #[must_use]
    pub fn peak(mut self, label: &'a str) -> Self {
        self.peak = Some(label);
        self
    }

    /// Sets the distance.
    #[must_use]
    pub fn variant(mut self, variant: AlvoUmbrellaVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Aligns the values within `blocks`.
    #[must_use]
    pub fn blocks(mut self, blocks: &'a Grouping) -> Self {
        self.blocks = Some(blocks);
        self
    }

    /// Expects the blocks within each group to lie in this order after alignment, from lowest to highest.
    #[must_use]
    pub fn block_order(mut self, labels: &[impl AsRef<str>]) -> Self {
        self.block_order = Some(labels.iter().map(|label| label.as_ref().to_owned()).collect());
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are fewer than two groups, all aligned values are equal, the peak is not a group, the order does not
    /// list the blocks, the alternative is two-sided, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<AlvoUmbrellaDetails>> {
        let groups = self.groups;
        let alternative = Sides::OneSided.alternative(inference)?;
        let sides = Sides::Oriented(alternative);
        let peak = self.peak.map(|label| groups.grouping().find("peak", label)).transpose()?;
        let (cells, group_of) = self.cells(alternative)?;
        check_comparable(groups)?;
        check_size(if peak.is_some() { 1 } else { groups.count() }, cells.count())?;

        let blocks = self.blocks.map(Grouping::without_unused);
        let aligned = blocks.as_ref().map(|blocks| Aligned::new(groups.values(), blocks)).transpose()?;
        let values = aligned.as_ref().map_or(groups.values(), Aligned::values);
        let cells = facing_up(&Groups::new(values, &cells)?, alternative)?;
        check::varies(&format!("{} after alignment", groups.name()), values)?;
        let alignment = blocks
            .as_ref()
            .zip(aligned.as_ref())
            .map(|(blocks, aligned)| blocks.labels().iter().cloned().zip(aligned.centers().iter().copied()).collect());

        let ranked = Ranked::new(&cells, blocks.as_ref())?;
        let contrast = |peak: usize| self.contrast(peak, cells.sizes(), &group_of);
        let outcome = |peak, variance, z| {
            let details = AlvoUmbrellaDetails { peak, variance, z, alignment };
            Outcome::new(title("Alvo's umbrella test", groups), groups.n(), details)
                .with_claim(umbrella_claim(groups, self.peak, alternative))
                .with_warning(caution::unequal_spreads(groups, self.blocks, Compared::Ranks))
                .with_warning(caution::confounded(groups.grouping(), self.blocks))
                .with_warning(self.blocks.and_then(|_| caution::broken_ties(groups.name(), groups.values())))
        };
        let Some(peak) = peak else {
            let candidates = (0..groups.count()).map(|peak| Ok(contrast(peak)?.0)).collect::<Result<Vec<_>>>()?;
            let search = ranked.search(&candidates, sides, inference)?;
            return Ok(outcome(labels_of(groups, search.peaks()), None, None)
                .with_rows(search.rows(groups.labels()))
                .with_statistic("largest z", search.largest)
                .with_verdict(search.verdict));
        };
        let (contrast, scale) = contrast(peak)?;
        let value = ranked.value(&contrast)? / scale;
        let variance = ranked.covariance(&contrast, &contrast) / scale / scale;
        Ok(outcome(groups.labels()[peak].clone(), Some(variance), Some(value / variance.sqrt()))
            .with_statistic(if self.variant == AlvoUmbrellaVariant::Kendall { "D" } else { "S" }, value)
            .with_verdict(ranked.test(&contrast, sides, inference)?))
    }

    /// The sets of observations that an ordering keeps together, and the group of each. They are the groups, or
    /// their parts in the order of the blocks.
    fn cells(&self, alternative: Alternative) -> Result<(Grouping, Vec<usize>)> {
        let grouping = self.groups.grouping();
        let (blocks, order) = match (self.blocks, &self.block_order) {
            (_, None) => return Ok((grouping.clone(), (0..grouping.count()).collect())),
            (None, Some(_)) => return Err(Error::setting("block-order", "needs blocks")),
            (Some(blocks), Some(order)) => (blocks, order),
        };
        blocks.check(grouping.n(), 0)?;
        let mut places = vec![None; blocks.count()];
        for (place, label) in order.iter().enumerate() {
            let place = if alternative == Alternative::Less { order.len() - place } else { place };
            if places[blocks.find("block-order", label)?].replace(place).is_some() {
                return Err(Error::setting("block-order", format!("'{label}' is listed twice")));
            }
        }
        let key = |(&group, &block): (&usize, &usize)| {
            let unlisted = || Error::setting("block-order", format!("'{}' is not listed", blocks.labels()[block]));
            Ok((group, places[block].ok_or_else(unlisted)?))
        };
        let keys = grouping.codes().iter().zip(blocks.codes()).map(key).collect::<Result<Vec<_>>>()?;
        let mut distinct = keys.clone();
        distinct.sort_unstable();
        distinct.dedup();
        let codes = keys.iter().map(|key| distinct.partition_point(|other| other < key)).collect();
        Ok((Grouping::from_codes(codes, 0..distinct.len())?, distinct.into_iter().map(|key| key.0).collect()))
    }

    /// The contrast of the cells for a `peak`, and the factor by which it exceeds the statistic.
    fn contrast(&self, peak: usize, sizes: &[usize], group_of: &[usize]) -> Result<(Contrast, f64)> {
        let orderings = Orderings::new(self.groups.count(), peak)?;
        let weight = |a: usize, b: usize| orderings.balance(group_of[a], group_of[b]);
        if self.variant == AlvoUmbrellaVariant::Kendall {
            return Ok((Contrast::of_pairs(sizes.len(), weight), orderings.count));
        }
        // Twice a centred mean rank is the number of observations below, less the number above.
        let score = |cell: usize| {
            let below = (0..cell).map(|other| sizes[other] as f64 * weight(other, cell));
            let above = (cell + 1..sizes.len()).map(|other| sizes[other] as f64 * weight(cell, other));
            below.sum::<f64>() - above.sum::<f64>()
        };
        Ok((Contrast::Scores((0..sizes.len()).map(score).collect()), 4.0 * orderings.count))
    }
}

/// The ways of interleaving the groups before a peak with those after it, each side rising towards it.
struct Orderings {
    peak: usize,
    /// Their number, or 1 where that is too large to be exact and the balances are shares of it.
    count: f64,
    /// For each group before the peak and each after it, the orderings that put the first below the second.
    below: Vec<Vec<f64>>,
}

impl Orderings {
    fn new(groups: usize, peak: usize) -> Result<Self> {
        if groups > 1000 {
            return Err(Error::data(format!("cannot count the orderings of {groups} groups: the most is 1000")));
        }
        let left = peak;
        let right = groups - 1 - peak;
        let mut paths = vec![vec![1.0; right + 1]; left + 1];
        for (i, j) in (1..=left).flat_map(|i| (1..=right).map(move |j| (i, j))) {
            paths[i][j] = paths[i - 1][j] + paths[i][j - 1];
        }
        let all = paths[left][right];
        let count = if all < 2f64.powi(50) { all } else { 1.0 };
        // A group on the left is placed after `earlier` of the right side, and lies below the rest of them.
        let row = |i: usize| {
            let add = |ways: &mut f64, earlier: usize| {
                *ways += paths[i][earlier] * paths[left - 1 - i][right - earlier];
                Some(*ways / (all / count))
            };
            (0..right).scan(0.0, add).collect()
        };
        Ok(Self { peak, count, below: (0..left).map(row).collect() })
    }

    /// For groups `a` ≤ `b`, the orderings that put b above a less those that put it below.
    fn balance(&self, a: usize, b: usize) -> f64 {
        if a == b || b <= self.peak {
            self.count
        } else if a >= self.peak {
            -self.count
        } else {
            let row = &self.below[a];
            2.0 * row[row.len() - (b - self.peak)] - self.count
        }
    }
}
