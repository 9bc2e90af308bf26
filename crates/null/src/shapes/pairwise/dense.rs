//! A sum over all the pairs of a stored matrix.

use std::borrow::Cow;
use std::sync::OnceLock;

use permstat_core::{
    Cost, Error, Grouping, Limits, Probability, ReferenceSet, Result, Symmetric, Tail, Tolerance, check,
};
use permstat_exact::{Counting, Share, pairwise};
use permstat_moments::{MatrixSums, Moments};
use permstat_resample::pairwise::PairSampler;
use permstat_resample::splitting::Climb;
use permstat_resample::{Resampling, Tally};

use super::height::{PairSum, Square};
use super::tails;
use crate::shapes::climbing::are_unequal;
use crate::{Ascent, NullSample, PValue, Shape};

/// A triangle of so many rows takes a megabyte.
const CACHED_ROWS: usize = 500;

/// The sum Q = Σ aᵢⱼ b_π(i)π(j) over the pairs j < i, where the rows and columns of b move together (Mantel 1967).
///
/// The second matrix is given whole, or by weights that depend on the groups of the two observations. The methods
/// are exact, resample, splitting and, without blocks, a Pearson type III curve. Sums that differ by less than 10⁻¹² of
/// Σ |aᵢⱼ bᵢⱼ| are tied.
///
/// ```
/// use permstat_null::{Grouping, Inference, Pairwise, Sides, Symmetric, Test};
///
/// // Are the points of each group unusually close together?
/// let points = [0.0f64, 1.0, 2.5, 5.0, 7.0, 7.5];
/// let distances = Symmetric::from_fn(6, |i, j| (points[i] - points[j]).abs());
/// let shape = Pairwise::within_groups(distances, &Grouping::from_sizes(&[3, 3]), &[1.0, 1.0])?;
/// assert_eq!(shape.observed(), 10.0);
/// let verdict = Test::new(&shape, Sides::Lower).run(&Inference::default())?;
/// assert_eq!(verdict.p_value()?.to_string(), "0.1000 (exact, 1/10)");
/// # Ok::<(), permstat_null::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Pairwise<'a> {
    a: Cow<'a, Symmetric>,
    b: Second<'a>,
    set: ReferenceSet,
    observed: f64,
    tolerance: f64,
    moments: OnceLock<Moments>,
}

#[derive(Debug, Clone)]
enum Second<'a> {
    Matrix(Cow<'a, Symmetric>),
    Groups { sizes: Vec<usize>, within: Vec<f64>, between: Option<Symmetric> },
}

impl Second<'_> {
    /// The entry for a pair with these two entries of an arrangement.
    #[inline]
    fn get(&self, k: usize, l: usize) -> f64 {
        match self {
            Self::Matrix(b) => b.get(k, l),
            Self::Groups { within, .. } if k == l => within[k],
            Self::Groups { between, .. } => between.as_ref().map_or(0.0, |between| between.get(k, l)),
        }
    }
}

impl<'a> Pairwise<'a> {
    /// Two matrices, over all n! pairings of their observations.
    ///
    /// # Errors
    /// Their sizes differ or are below 2, or the sum is not finite.
    pub fn new(a: impl Into<Cow<'a, Symmetric>>, b: impl Into<Cow<'a, Symmetric>>) -> Result<Self> {
        let a = a.into();
        let b = b.into();
        check::same_length(("a row of one matrix", a.n()), ("one of the other", b.n()))?;
        let set = ReferenceSet::permutations(a.n());
        Self::checked(a, Second::Matrix(b), set)
    }

    /// The sum of a over the pairs within each group, times that group's weight, over all assignments to the groups.
    ///
    /// # Errors
    /// There is not a label for each of two or more observations and a weight for each group, or the sum is not finite.
    pub fn within_groups(a: impl Into<Cow<'a, Symmetric>>, groups: &Grouping, weights: &[f64]) -> Result<Self> {
        Self::grouped(a.into(), groups, weights, None)
    }

    /// As [`within_groups`](Self::within_groups), where the pairs `between` each two groups have a weight too.
    ///
    /// # Errors
    /// As there.
    pub fn between_groups(
        a: impl Into<Cow<'a, Symmetric>>,
        groups: &Grouping,
        within: &[f64],
        between: Symmetric,
    ) -> Result<Self> {
        check::exactly(groups.count(), "rows of weights", between.n())?;
        Self::grouped(a.into(), groups, within, Some(between))
    }

    /// Keeps the permutations within `blocks`, if there are any.
    ///
    /// # Errors
    /// They label another number of observations.
    pub fn within<'b>(mut self, blocks: impl Into<Option<&'b Grouping>>) -> Result<Self> {
        if let Some(blocks) = blocks.into() {
            (self.set, self.moments) = (self.set.within(blocks)?, OnceLock::new());
        }
        Ok(self)
    }

    /// The observed sum.
    pub fn observed(&self) -> f64 {
        self.observed
    }

    /// The mean of the sum over the arrangements.
    pub fn mean(&self) -> f64 {
        let strata = self.set.strata();
        let entries = self.set.observed();
        let mut mean = 0.0;
        // The pairs that join the same two strata are exchangeable.
        for (at, first) in strata.iter().enumerate() {
            for second in &strata[..=at] {
                let mut a = 0.0;
                let mut b = 0.0;
                let mut pairs = 0.0;
                for &i in first {
                    for &j in second.iter().take_while(|&&j| second[0] != first[0] || j < i) {
                        a += self.a.get(i, j);
                        b += self.b.get(entries[i], entries[j]);
                        pairs += 1.0;
                    }
                }
                mean += a * b / f64::max(pairs, 1.0);
            }
        }
        mean
    }

    /// The exact mean, variance and skewness of the sum, unless there are blocks. They take O(n³) steps, once.
    ///
    /// # Errors
    /// They are beyond the `limits`.
    pub fn null_moments(&self, limits: &Limits) -> Result<Option<Moments>> {
        if self.set.strata().len() > 1 || self.moments.get().is_some() {
            return Ok(self.moments.get().copied());
        }
        let n = self.a.n();
        let entries = self.set.observed();
        let (matrices, second) = match &self.b {
            Second::Groups { sizes, within, between: None } => (1.0, Some(MatrixSums::within_groups(sizes, within))),
            _ => (2.0, None),
        };
        let cells = (n as f64).powi(2);
        let cost = Cost::new(matrices * cells * (20.0 + n as f64 / 20.0), 8.0 * cells);
        let meter = limits.admit("the third moment of a sum over pairs", cost)?;
        let goes_on = || meter.goes_on();
        let second =
            second.unwrap_or_else(|| MatrixSums::dense_while(n, |i, j| self.b.get(entries[i], entries[j]), &goes_on));
        meter.advance(0.0)?;
        let first = MatrixSums::dense_while(n, |i, j| self.a.get(i, j), &goes_on);
        meter.advance(0.0)?;
        let both_ways = Moments::pairwise(&first, &second);
        Ok(Some(*self.moments.get_or_init(|| both_ways.affine(0.5, 0.0))))
    }

    /// The [pace](Shape::pace) of two matrices of `n` rows. One is read at scattered places, which costs the more once
    /// it has outgrown the cache.
    #[doc(hidden)]
    pub fn pace_of_two_matrices(n: usize) -> f64 {
        if n <= CACHED_ROWS { 2.0 } else { 3.0 }
    }

    fn grouped(a: Cow<'a, Symmetric>, groups: &Grouping, within: &[f64], between: Option<Symmetric>) -> Result<Self> {
        groups.check(a.n(), 0)?;
        check::exactly(groups.count(), "weights", within.len())?;
        check::finite("the weights", within)?;
        let b = Second::Groups { sizes: groups.sizes().to_vec(), within: within.to_vec(), between };
        Self::checked(a, b, ReferenceSet::labels(groups.codes()))
    }

    fn checked(a: Cow<'a, Symmetric>, b: Second<'a>, set: ReferenceSet) -> Result<Self> {
        check::at_least(2, "observations", a.n())?;
        let mut totals = [0.0; 4];
        let entries = set.observed();
        for (i, &entry) in entries.iter().enumerate() {
            let mut row = [0.0; 4];
            for (&a, &other) in a.row(i).iter().zip(entries) {
                let b = b.get(entry, other);
                row = [row[0] + a * b, row[1] + (a * b).abs(), row[2] + a.abs(), row[3] + b.abs()];
            }
            totals = std::array::from_fn(|at| totals[at] + row[at]);
        }
        let [observed, size, size_of_a, size_of_b] = totals;
        // The observed terms alone would not do as the size: they can all be 0.
        let size = size + size_of_a / a.values().len() as f64 * size_of_b;
        if !size.is_finite() {
            return Err(Error::data("the sum over the pairs is not a finite number"));
        }
        // Terms may cancel, so a tie is measured by the sum of their sizes.
        let tolerance = Tolerance::FORMULA.of(size) / 2.0;
        Ok(Self { a, b, set, observed, tolerance, moments: OnceLock::new() })
    }

    fn bounds(&self, tail: Tail) -> Result<(f64, f64)> {
        tails::bounds(tail, self.observed, self.tolerance, || self.mean())
    }

    fn sampler(&self) -> Result<PairSampler<'_>> {
        match &self.b {
            Second::Matrix(b) => PairSampler::paired(&self.a, b, &self.set),
            Second::Groups { within, between, .. } => {
                PairSampler::grouped(&self.a, &self.set, within, between.as_ref())
            }
        }
    }
}

impl Shape for Pairwise<'_> {
    fn exact(&self, tail: Tail, counting: &Counting) -> Result<Share> {
        let a = &self.a;
        let set = &self.set;
        let bounds = self.bounds(tail)?;
        match &self.b {
            Second::Matrix(b) => pairwise::pairings(a, b, set, bounds, counting),
            groups => pairwise::labellings(a, set, &|k, l| groups.get(k, l), bounds, counting),
        }
    }

    fn resample(&self, tail: Tail, resampling: &Resampling) -> Result<Tally> {
        self.sampler()?.tally(self.bounds(tail)?, resampling)
    }

    fn work_per_resample(&self) -> f64 {
        self.sampler().map_or(f64::INFINITY, |sampler| sampler.work())
    }

    fn pace(&self) -> f64 {
        if matches!(self.b, Second::Matrix(_)) { Self::pace_of_two_matrices(self.a.n()) } else { 1.0 }
    }

    fn moments(&self, tail: Tail, limits: &Limits) -> Result<Option<Probability>> {
        self.null_moments(limits)?.map(|moments| tails::fitted(tail, self.observed, &moments)).transpose()
    }

    fn splitting(&self, tail: Tail, seed: u64, population: Option<u64>, limits: &Limits) -> Result<Option<PValue>> {
        self.climb(tail, &Ascent::new(seed, population, limits))
    }

    fn climb(&self, tail: Tail, ascent: &Ascent) -> Result<Option<PValue>> {
        let (low, high) = self.bounds(tail)?;
        let n = self.a.n();
        if low >= high {
            return Ok(Some(ascent.certain()));
        }
        let classes = match &self.b {
            Second::Matrix(b) => b.n(),
            Second::Groups { within, .. } => within.len(),
        };
        let cells = (n as f64).powi(2);
        ascent.admit(n as f64, 8.0 * (cells + (classes as f64).powi(2)))?;
        let a = Square::new(n, |i, j| self.a.get(i, j));
        let b = Square::new(classes, |k, l| self.b.get(k, l));
        let lower = (low, -1.0);
        let upper = (high, 1.0);
        let (observed, opposite) = if self.observed <= low { (lower, upper) } else { (upper, lower) };
        let edges = (observed, matches!(tail, Tail::Both(_)).then_some(opposite));
        let has_peaks = matches!(&self.b, Second::Groups { sizes, .. } if are_unequal(sizes));
        let climb =
            Climb::new(&self.set, cells / 2.0).update_work(30.0 + n as f64).pace(1.25).separate_peaks(has_peaks);
        ascent.tails(&climb, edges, |edge| PairSum { a: &a, b: &b, edge, tolerance: self.tolerance }).map(Some)
    }

    /// The values are those of the sum itself.
    fn sample(&self, resampling: &Resampling) -> Result<Option<NullSample>> {
        Ok(Some(NullSample::new(self.observed, self.sampler()?.collect(resampling)?)))
    }
}
