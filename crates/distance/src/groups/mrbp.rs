//! The multi-response permutation procedure for randomized blocks.

use std::borrow::Cow;

use permstat_core::{Error, Grouping, Limits, Result, check, describe};
use permstat_null::{Blocks, Inference, Method, Outcome, Sides, Test};

use super::design::Design;
use crate::deferred::VerdictWithMoments;
use crate::{Commensuration, Distances, MrppDetails};

/// MRPP for complete blocks, with one observation of each treatment in each (Mielke & Iyer 1982).
///
/// δ is the mean dissimilarity between the observations of one treatment in two blocks, and the treatments are
/// permuted within each block. The estimate is the agreement R = 1 − δ/μ; with raters as blocks and one response it
/// is a weighted kappa. The methods are exact, resample and moments.
///
/// ```
/// use permstat_distance::{Distances, Grouping, Inference, Mrbp};
///
/// let yields = Distances::from_values(&[1.0, 2.0, 4.0, 11.0, 12.0, 14.0, 5.0, 6.0, 8.0])?;
/// let (variety, field) = (Grouping::from_labels([1, 2, 3, 1, 2, 3, 1, 2, 3]), Grouping::from_sizes(&[3, 3, 3]));
/// let outcome = Mrbp::new(&yields, &variety, &field).align(true).test(&Inference::default())?;
/// assert_eq!((outcome.estimate()?, outcome.p_value()?.value()), (1.0, 1.0 / 36.0));
/// # Ok::<(), permstat_distance::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Mrbp<'a> {
    design: Design<'a>,
    blocks: &'a Grouping,
    exponent: f64,
    commensuration: Commensuration,
    align: bool,
}

impl<'a> Mrbp<'a> {
    /// Compares the `treatments` within the `blocks`.
    pub fn new(distances: &'a Distances<'a>, treatments: &'a Grouping, blocks: &'a Grouping) -> Self {
        let design = Design { distances, groups: treatments, blocks: Some(blocks) };
        Self { design, blocks, exponent: 1.0, commensuration: Commensuration::None, align: false }
    }

    /// Raises the distances to this power, 1 by default.
    #[must_use]
    pub fn exponent(mut self, exponent: f64) -> Self {
        self.exponent = exponent;
        self
    }

    /// Rescales the variables of Euclidean distances, after any alignment.
    #[must_use]
    pub fn commensurate(mut self, commensuration: Commensuration) -> Self {
        self.commensuration = commensuration;
        self
    }

    /// First takes from each variable its median in the block. Use it where the blocks differ in level.
    #[must_use]
    pub fn align(mut self, wanted: bool) -> Self {
        self.align = wanted;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are fewer than two treatments or blocks, or a block lacks or repeats a treatment; a setting does not
    /// apply; or the method is not offered or beyond the limits.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<MrppDetails>> {
        let layout = self.layout()?;
        let limits = &inference.settings().limits;
        check::positive("exponent", self.exponent)?;
        let aligned =
            if self.align { Cow::Owned(self.aligned(&layout)?) } else { Cow::Borrowed(self.design.distances) };
        let (shape, unit) =
            self.shape(&*self.commensuration.apply(&aligned, self.exponent, limits)?, &layout, limits)?;
        let verdict = Test::new(&shape, Sides::Lower).mirrored().run(inference)?;
        let terms = self.design.groups.n() as f64 * (layout.len() as f64 - 1.0) / 2.0;
        let delta = shape.disagreement() / terms;
        let mean = shape.expected_disagreement() / terms;
        let moments = (verdict.method() == Method::Moments).then(|| shape.agreement_moments(limits)).transpose()?;
        let tested = VerdictWithMoments::new(verdict, moments.map(|moments| (delta, moments.affine(-mean, mean))));
        let variance = tested.variance.map(|variance| variance * unit * unit);
        let details = MrppDetails { mean: mean * unit, variance, skewness: tested.skewness, z: tested.z };
        Ok(self
            .design
            .outcome("MRBP", details)
            .with_claim("the observations of a treatment are alike across the blocks")
            .with_statistic("delta", delta * unit)
            .with_estimate("chance-corrected agreement R", shape.agreement())
            .with_verdict(tested.verdict)
            .with_warning(tested.warning))
    }

    /// The observation of each treatment in each block.
    fn layout(&self) -> Result<Vec<Vec<usize>>> {
        self.design.check(1)?;
        check::at_least(2, "blocks", self.blocks.count())?;
        let treatments = self.design.groups;
        let of_block = |(members, block): (Vec<usize>, &String)| {
            let mut cells = vec![Vec::new(); treatments.count()];
            members.into_iter().for_each(|i| cells[treatments.codes()[i]].push(i));
            let Some((cell, treatment)) = cells.iter().zip(treatments.labels()).find(|(cell, _)| cell.len() != 1)
            else {
                return Ok(cells.concat());
            };
            let blocks = self.blocks.name();
            let count = cell.len();
            let treatments = treatments.name();
            Err(Error::data(format!(
                "{blocks} '{block}' has {count} observations of {treatments} '{treatment}', but needs one"
            )))
        };
        self.blocks.members().into_iter().zip(self.blocks.labels()).map(of_block).collect()
    }

    fn aligned(&self, layout: &[Vec<usize>]) -> Result<Distances<'static>> {
        let not_euclidean = || Error::setting("align", "applies only to the Euclidean distances of variables");
        let (columns, unit) = self.design.distances.coordinates().ok_or_else(not_euclidean)?;
        let align = |column: &Vec<f64>| {
            let median = |block: &Vec<usize>| {
                let sorted = describe::sorted(&block.iter().map(|&i| column[i]).collect::<Vec<_>>());
                sorted[(block.len() - 1) / 2].midpoint(sorted[block.len() / 2])
            };
            let medians: Vec<f64> = layout.iter().map(median).collect();
            column.iter().zip(self.blocks.codes()).map(|(value, &block)| value - medians[block]).collect()
        };
        Ok(Distances::from_coordinates(columns.iter().map(align).collect(), unit))
    }

    /// The shape, and the unit of its costs.
    fn shape(&self, distances: &Distances, layout: &[Vec<usize>], limits: &Limits) -> Result<(Blocks, f64)> {
        let side = distances.raised_to(self.exponent)?;
        if let (Some(([column], _)), 1.0 | 2.0) = (distances.coordinates(), self.exponent) {
            // Decimal data were integers before a division by a power of two, and on those the engines are fastest.
            let makes_integers = |factor: &f64| column.iter().all(|value| (value * factor).fract() == 0.0);
            let factor = (0..48).map(|bits| (1u64 << bits) as f64).find(makes_integers).unwrap_or(1.0);
            let scores: Vec<Vec<f64>> =
                layout.iter().map(|block| block.iter().map(|&i| column[i] * factor).collect()).collect();
            return Ok(match self.exponent {
                1.0 => (Blocks::absolute_differences(&scores, None)?, side.unit() / factor),
                _ => (Blocks::squared_differences(&scores, None)?, side.unit() / (factor * factor)),
            });
        }
        let codes = vec![(0..layout[0].len()).collect::<Vec<_>>(); layout.len()];
        let cost = |(j, s): (usize, usize), (k, t): (usize, usize)| side.between(layout[j][s], layout[k][t]);
        Ok((Blocks::with_cost(&codes, None, cost, limits)?, side.unit()))
    }
}
