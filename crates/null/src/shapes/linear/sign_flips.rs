//! The shape of a sum with random signs.

use permstat_core::{Cost, Limits, Probability, ReferenceSet, Result, Scaled, Tail};
use permstat_exact::linear::{LinearSum, Summand};
use permstat_exact::{Counting, Share};
use permstat_moments::tilting::{self, Cumulant, Draws, IndependentSum, Side, binned};
use permstat_moments::{Departure, Moments, SignFlipSaddlepoint};
use permstat_resample::linear::SignSampler;
use permstat_resample::{Resampling, Tally};

use super::counted::SCORE_BINS;
use super::heights::{Signed, climb};
use super::lattice::{Lattice, Position, classes, spacing};
use crate::shapes::climbing::Edge;
use crate::{Ascent, NullSample, PValue, Shape};

/// T = Σ ± aᵢ over all patterns of signs, of which the terms' own is the observed one.
///
/// The sum and its moments are those of the [`Scaled::integers`]. The law is symmetric about 0. The methods are
/// exact, resample, moments (a beta law with four moments), saddlepoint and splitting.
///
/// ```
/// use permstat_null::{Inference, Scaled, Sides, SignFlips, Test};
///
/// let shape = SignFlips::new(&Scaled::new(&[0.1, 0.2, -0.3, 0.9])?);
/// let verdict = Test::new(&shape, Sides::Upper).run(&Inference::exact())?;
/// assert_eq!(verdict.p_value()?.to_string(), "0.3125 (exact, 5/16)");
/// # Ok::<(), permstat_null::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct SignFlips {
    terms: Vec<i64>,
    position: Position,
}

impl SignFlips {
    /// The sum of `terms`.
    pub fn new(terms: &Scaled) -> Self {
        let observed = terms.integers().iter().sum::<i64>().into();
        let position = Position::new(observed, terms.slack().into(), std::iter::empty());
        Self { terms: terms.integers().to_vec(), position }
    }

    /// The observed sum.
    pub fn observed(&self) -> i128 {
        self.position.observed
    }

    /// The first four moments of the sum.
    pub fn null_moments(&self) -> Moments {
        Moments::sign_flips(self.terms.iter().map(|&term| term as f64))
    }

    /// The observed sum in standard deviations; NaN if all terms are 0.
    pub fn z(&self) -> f64 {
        self.null_moments().z(self.observed() as f64)
    }

    fn magnitudes(&self) -> Vec<i64> {
        self.terms.iter().map(|term| term.abs()).collect()
    }

    /// The generating function, with the magnitudes in bins.
    fn in_bins(&self) -> IndependentSum {
        let sizes: Vec<_> =
            classes(&self.magnitudes()).iter().map(|&(size, count)| (size as f64, count as f64)).collect();
        let mut law = IndependentSum::default();
        for (size, count) in binned(&sizes, SCORE_BINS) {
            law.add(Box::new(Draws::new(&[-size, size], &[0.5, 0.5])), count);
        }
        law
    }
}

impl Shape for SignFlips {
    fn exact(&self, tail: Tail, counting: &Counting) -> Result<Share> {
        let classes = classes(&self.magnitudes());
        // Each of the two halves gains a sum with every magnitude, and each sum is handled for the next.
        counting.limits().admit("counting the sums", Cost::new((classes.len() as f64).powi(2) / 4.0, 0.0))?;
        counting.remembered(("sign flips", &classes, self.observed(), self.position.slack, tail), || {
            let sum = LinearSum::new(classes.iter().map(|&(size, count)| Summand::sign_flips(size, count)))?;
            self.position.exact(&sum, tail, counting)
        })
    }

    fn resample(&self, tail: Tail, resampling: &Resampling) -> Result<Tally> {
        let region = self.position.region(tail)?;
        let sampler = SignSampler::new(&self.terms);
        resampling.tally(sampler.work(), || {
            let mut draw = sampler.drawing();
            move |stream| region.contains(draw(stream))
        })
    }

    fn work_per_resample(&self) -> f64 {
        SignSampler::new(&self.terms).work()
    }

    fn moments(&self, tail: Tail, _limits: &Limits) -> Result<Option<Probability>> {
        self.position.fitted(self.null_moments(), tail).map(Some)
    }

    fn saddlepoint(&self, tail: Tail, limits: &Limits) -> Result<Option<Probability>> {
        let largest: i128 = self.magnitudes().iter().sum::<i64>().into();
        if largest == 0 {
            return self.position.region(tail).map(|_| Some(Probability::ONE));
        }
        let lattice = Lattice { least: -largest, largest, step: 2 * spacing(self.terms.iter().copied()) };
        let terms: Vec<f64> = self.terms.iter().map(|&term| term as f64).collect();
        let law = SignFlipSaddlepoint::new(&terms)?;
        if limits.allows(Cost::new(law.work(), 0.0)) {
            let upper = |threshold, offset| law.upper_tail(threshold, offset);
            return self.position.smoothed(tail, &lattice, upper, upper).map(Some);
        }
        let law = self.in_bins();
        limits.admit("the saddlepoint", Cost::new(law.work(), 0.0))?;
        let upper = |threshold, offset| tilting::tail(&law, Side::Upper, threshold, offset, Probability::ZERO);
        self.position.smoothed(tail, &lattice, upper, upper).map(Some)
    }

    fn departure(&self) -> Option<Departure> {
        Some(Departure::sign_flips(self.terms.iter().map(|&term| term as f64)))
    }

    fn splitting(&self, tail: Tail, seed: u64, population: Option<u64>, limits: &Limits) -> Result<Option<PValue>> {
        self.climb(tail, &Ascent::new(seed, population, limits))
    }

    fn climb(&self, tail: Tail, ascent: &Ascent) -> Result<Option<PValue>> {
        let Some((edge, opposite)) = Edge::of(self.position.region(tail)?, self.observed()) else {
            return Ok(Some(ascent.certain()));
        };
        let terms: Vec<i64> = self.terms.iter().copied().filter(|&term| term != 0).collect();
        let set = ReferenceSet::sign_flips(terms.len());
        let one = ascent.tails(&climb(&set), (edge, None), |edge| Signed { terms: &terms, edge })?;
        Ok(Some(if opposite.is_some() { one.doubled() } else { one }))
    }

    fn sample(&self, resampling: &Resampling) -> Result<Option<NullSample>> {
        let sampler = SignSampler::new(&self.terms);
        let values = resampling.collect(sampler.work(), || {
            let mut draw = sampler.drawing();
            move |stream| draw(stream) as f64
        })?;
        Ok(Some(NullSample::new(self.observed() as f64, values)))
    }
}
