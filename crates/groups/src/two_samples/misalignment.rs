//! How far two blocks stay apart within groups after alignment.

use permstat_core::{Cost, Error, Grouping, Groups, Limits, Result, check, parallel};
use permstat_null::{Alternative, Inference, Interval, Method, Outcome, record};
use permstat_ranks::Aligned;
use permstat_resample::{Bca, Bootstrap};

use super::rank_inference::tail_level;
use super::strata::Strata;

/// The steps that one estimate takes for each observation.
const STEPS: f64 = 600.0;

/// The kind of bootstrap interval of a [`Misalignment`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MisalignmentVariant {
    /// Between two quantiles of the replicates.
    #[default]
    Percentile,
    /// The same at levels that are corrected for bias and acceleration (Efron 1987).
    Bca,
}

permstat_core::named!(MisalignmentVariant, "variant", { Percentile => "percentile", Bca => "bca" });

record! {
    /// The other values of a [`Misalignment`].
    pub struct MisalignmentDetails {
        /// The bias correction z₀ of a BCa interval.
        pub bias_correction: Option<f64>,
        /// Its acceleration.
        pub acceleration: Option<f64>,
        /// What was taken off each block.
        pub alignment: Vec<(String, f64)>,
    }
}

/// Estimates how far one of two blocks still lies above the other within groups, once both are aligned.
///
/// Each block's pseudomedian is taken off it. The estimate is then that of [`VanElteren`](crate::VanElteren) with the
/// roles exchanged: first block minus second, with the groups as strata. A negative value suggests the order first,
/// second for the blocks of [`AlvoUmbrella`](crate::AlvoUmbrella).
///
/// The bootstrap draws within each cell of group and block, and aligns every replicate afresh. [`Method::None`] gives
/// the estimate alone.
///
/// ```
/// use permstat_groups::{Grouping, Groups, Inference, Misalignment};
///
/// let groups = Groups::from_samples([[1.0, 2.0, 3.0, 11.0], [7.0, 15.0, 16.0, 17.0]])?;
/// let blocks = Grouping::from_labels(["a", "a", "a", "b", "a", "b", "b", "b"]);
/// let outcome = Misalignment::new(&groups, &blocks).estimate(&Inference::default().resamples(200))?;
/// assert_eq!(outcome.estimate()?, 3.5);
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Misalignment<'a> {
    groups: &'a Groups<'a>,
    blocks: &'a Grouping,
    block_order: Option<Vec<String>>,
    variant: MisalignmentVariant,
}

impl<'a> Misalignment<'a> {
    /// The misalignment of the two `blocks` within `groups`.
    pub fn new(groups: &'a Groups<'a>, blocks: &'a Grouping) -> Self {
        Self { groups, blocks, block_order: None, variant: MisalignmentVariant::default() }
    }

    /// Says which block is the first and which the second.
    #[must_use]
    pub fn block_order(mut self, labels: &[impl AsRef<str>]) -> Self {
        self.block_order = Some(labels.iter().map(|label| label.as_ref().to_owned()).collect());
        self
    }

    /// Sets the kind of interval.
    #[must_use]
    pub fn variant(mut self, variant: MisalignmentVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Computes the estimate and its interval.
    ///
    /// # Errors
    /// There are not two blocks, no group has both, the order does not list them, the bootstrap is beyond the limits,
    /// or a BCa interval does not exist.
    pub fn estimate(&self, inference: &Inference) -> Result<Outcome<MisalignmentDetails>> {
        let method = inference.method_among(&[Method::Bootstrap, Method::None])?;
        let values = self.groups.values();
        let groups = self.groups.grouping();
        let blocks = &self.ordered_blocks()?;
        let estimate = misalignment(values, groups, blocks)?;
        let centers = Aligned::new(values, blocks)?.centers().to_vec();
        let alignment = blocks.labels().iter().cloned().zip(centers).collect();
        let outcome = |bca: Option<Bca>| {
            let (bias_correction, acceleration) = bca.map(|bca| (bca.bias_correction, bca.acceleration)).unzip();
            let title = format!(
                "Misalignment of {} between {} within {}",
                self.groups.name(),
                blocks.labels().join(" and "),
                groups.name()
            );
            Outcome::new(title, values.len(), MisalignmentDetails { bias_correction, acceleration, alignment })
                .with_estimate(format!("shift after alignment, {}", blocks.labels().join(" minus ")), estimate)
                .with_method(method)
        };
        if method == Method::None || !inference.settings().intervals {
            return Ok(outcome(None));
        }

        let level = inference.confidence_level()?;
        let resampling = inference.resampling()?;
        let limits = &inference.settings().limits;
        let work = STEPS * (values.len() as f64 + 10.0);
        if inference.settings().resamples.is_none() {
            limits.admit("the bootstrap", Cost::new(work * resampling.count() as f64, 0.0))?;
        }
        let is_bca = self.variant == MisalignmentVariant::Bca && !inference.is_one_part();
        let left_out = is_bca.then(|| self.leave_one_out(blocks, work, limits)).transpose()?;
        let replicates = Bootstrap::within(&groups.crossed(blocks)?).replicates(&resampling, work, || {
            |sample: &[usize]| {
                let drawn: Vec<f64> = sample.iter().map(|&place| values[place]).collect();
                misalignment(&drawn, groups, blocks).unwrap_or(f64::NAN)
            }
        })?;
        let bca = left_out.map(|estimates| Bca::new(&replicates, estimate, &estimates)).transpose()?;
        let end = |nominal: f64| replicates.quantile(bca.map_or(nominal, |bca| bca.level(nominal)));
        let tail = tail_level(level, Alternative::TwoSided);
        Ok(outcome(bca).with_interval(Interval::new(end(tail), end(1.0 - tail), level)).with_resampling(&resampling))
    }

    fn ordered_blocks(&self) -> Result<Grouping> {
        let blocks = self.blocks.without_unused();
        blocks.check(self.groups.n(), 1)?;
        check::exactly(2, "blocks", blocks.count())?;
        let Some(order) = &self.block_order else { return Ok(blocks) };
        let codes = order.iter().map(|label| blocks.find("block-order", label)).collect::<Result<Vec<_>>>()?;
        if codes != [0, 1] && codes != [1, 0] {
            return Err(Error::setting("block-order", "must list each of the two blocks once"));
        }
        blocks.in_order(order)
    }

    fn leave_one_out(&self, blocks: &Grouping, work: f64, limits: &Limits) -> Result<Vec<f64>> {
        let n = self.groups.n();
        let meter = limits.admit("the jackknife", Cost::new(work * n as f64, 0.0))?;
        parallel::try_map(n, |left_out| {
            meter.advance(work)?;
            let kept = || (0..n).filter(|&place| place != left_out);
            let without =
                |all: &Grouping| Grouping::from_codes(kept().map(|place| all.codes()[place]).collect(), all.labels());
            let values: Vec<f64> = kept().map(|place| self.groups.values()[place]).collect();
            misalignment(&values, &without(self.groups.grouping())?, &without(blocks)?).map_err(|_| {
                Error::data(format!(
                    "no BCa interval: there is no estimate without observation {}; use percentile",
                    left_out + 1
                ))
            })
        })
    }
}

fn misalignment(values: &[f64], groups: &Grouping, blocks: &Grouping) -> Result<f64> {
    Strata::new(Aligned::new(values, blocks)?.values(), blocks, groups)?.weighted_median()
}
