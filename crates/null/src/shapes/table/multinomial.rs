//! The shape of a test of fit.

use std::fmt;

use permstat_core::combinatorics::gcd;
use permstat_core::{Error, Limits, Probability, Region, Result, Scaled, Table, Tail, check};
use permstat_exact::{Counting, Share};
use permstat_resample::table::multinomial;
use permstat_resample::{Resampling, Stream, Tally};

use super::keys::{Cells, Keys, Source, reciprocals};
use super::{Divergence, approximations};
use crate::{Departure, NullSample, Shape};

/// The divergence of counts from a multinomial law. It has only an upper tail.
///
/// ```
/// use permstat_null::{Divergence, Inference, Multinomial, Sides, Test};
///
/// let shape = Multinomial::new(&[4, 0, 0], &[1.0, 1.0, 1.0], Divergence::Pearson)?;
/// let verdict = Test::new(&shape, Sides::Upper).run(&Inference::default())?;
/// assert_eq!(verdict.p_value()?.to_string(), "0.03704 (exact, 1/27)");
/// # Ok::<(), permstat_null::Error>(())
/// ```
pub struct Multinomial {
    total: u64,
    weights: Vec<u64>,
    expected: Vec<f64>,
    keys: Keys<'static>,
    observed: i128,
    divergence: Divergence,
    /// The observed divergence itself, of which `observed` is the key.
    value: f64,
}

impl Multinomial {
    /// For probabilities in proportion to `weights`, which are read as exact decimals.
    ///
    /// # Errors
    /// There is not one positive weight for each count, or the counts add up to 0 or to more than 2⁵³.
    pub fn new(counts: &[u64], weights: &[f64], divergence: Divergence) -> Result<Self> {
        let total = Table::from_rows(&[counts])?.without_empty()?.total();
        if weights.len() != counts.len() {
            let reason = format!("has {} values, but there are {} categories", weights.len(), counts.len());
            return Err(Error::setting("expected", reason));
        }
        weights.iter().try_for_each(|&weight| check::positive("expected", weight))?;
        let scaled = Scaled::new(weights)?;
        let integers = || scaled.integers().iter().map(|&weight| weight as u64);
        if integers().any(|weight| weight < if scaled.is_exact() { 1 } else { 1 << 16 }) {
            return Err(Error::setting("expected", "has values that differ too much in size"));
        }
        let common = integers().fold(0, |common, weight| gcd(common, weight.into())) as u64;
        let weights: Vec<u64> = integers().map(|weight| weight / common).collect();
        let sum: f64 = weights.iter().map(|&weight| weight as f64).sum();
        let expected: Vec<f64> = weights.iter().map(|&weight| total as f64 * weight as f64 / sum).collect();
        let value = divergence.between(counts, &expected);
        if !value.is_finite() {
            return Err(Error::data("the statistic is too large to compute"));
        }
        let cells = Cells {
            counts,
            expected: expected.clone(),
            most: vec![total; counts.len()],
            reciprocals: reciprocals(&weights),
            weights: Some(&weights),
        };
        let keys = Keys::divergence(divergence, cells);
        Ok(Self { total, observed: keys.sum(counts), weights, expected, keys, divergence, value })
    }

    /// The expected counts.
    pub fn expected(&self) -> &[f64] {
        &self.expected
    }

    fn region(&self, tail: Tail) -> Result<Region> {
        match tail {
            Tail::Upper => Ok(Region::at_least(self.observed - self.keys.slack)),
            _ => Err(Error::setting("alternative", "this test has only greater")),
        }
    }

    fn drawing(&self) -> impl FnMut(&mut Stream) -> i128 {
        let mut counts = vec![0; self.weights.len()];
        move |stream| {
            multinomial(stream, self.total, &self.weights, &mut counts);
            self.keys.sum(&counts)
        }
    }
}

impl Shape for Multinomial {
    fn exact(&self, tail: Tail, counting: &Counting) -> Result<Share> {
        self.keys.share(self.region(tail)?, counting, Source::Multinomial(self.total, &self.weights))
    }

    fn resample(&self, tail: Tail, resampling: &Resampling) -> Result<Tally> {
        let region = self.region(tail)?;
        resampling.tally(self.work_per_resample(), || {
            let mut draw = self.drawing();
            move |stream| region.contains(draw(stream))
        })
    }

    fn work_per_resample(&self) -> f64 {
        150.0 * self.weights.len() as f64
    }

    fn saddlepoint(&self, tail: Tail, limits: &Limits) -> Result<Option<Probability>> {
        self.region(tail)?;
        let is_pearson = self.divergence == Divergence::Pearson;
        if is_pearson { approximations::of_fit(&self.expected, self.value, limits) } else { Ok(None) }
    }

    fn has_sharp_saddlepoint(&self) -> bool {
        false
    }

    fn departure(&self) -> Option<Departure> {
        Some(approximations::departure(self.divergence, &self.expected, self.expected.len() - 1))
    }

    fn sample(&self, resampling: &Resampling) -> Result<Option<NullSample>> {
        let values = resampling.collect(self.work_per_resample(), || {
            let mut draw = self.drawing();
            move |stream| (draw(stream) - self.observed) as f64
        })?;
        Ok(Some(NullSample::new(0.0, values)))
    }
}

impl fmt::Debug for Multinomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Multinomial").field("expected", &self.expected).finish_non_exhaustive()
    }
}
