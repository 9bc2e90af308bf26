//! A pairwise shape whose matrices are built only for a method that needs them.

use std::sync::OnceLock;

use permstat_core::{Cost, Grouping, Limits, Probability, ReferenceSet, Result, Symmetric, Tail};
use permstat_exact::{Counting, Share};
use permstat_moments::Moments;
use permstat_null::{Ascent, Custom, Inference, Method, NullSample, PValue, Pairwise, Shape, Test, Verdict};
use permstat_resample::{Resampling, Tally};

/// Up to this many observations a matrix is cheap enough to build just to see whether ties make counting possible.
const SMALL_MATRIX: usize = 1000;

/// The least that one arrangement costs the exact engine.
const WORK_PER_ARRANGEMENT: f64 = 20.0;

/// The steps of computing an entry of a matrix and of laying it out for splitting, with room left to climb.
const WORK_PER_CELL: f64 = 100.0;

type Build<'a> = Box<dyn Fn() -> Result<Pairwise<'a>> + Sync + 'a>;

pub(crate) struct Deferred<'a> {
    set: ReferenceSet,
    blocks: Option<&'a Grouping>,
    matrices: u8,
    work: f64,
    pace: f64,
    build: Build<'a>,
    built: OnceLock<Pairwise<'a>>,
    shortcut: Option<Custom<'a>>,
    is_constant: bool,
}

/// A verdict, with what the moments method adds to it.
#[derive(Debug)]
pub(crate) struct VerdictWithMoments {
    pub(crate) verdict: Verdict,
    pub(crate) variance: Option<f64>,
    pub(crate) skewness: Option<f64>,
    pub(crate) z: Option<f64>,
    pub(crate) warning: Option<&'static str>,
}

impl VerdictWithMoments {
    /// `fit` has the observed value and its moments, and counts only if the verdict rests on them.
    pub(crate) fn new(verdict: Verdict, fit: Option<(f64, Moments)>) -> Self {
        let fit = fit.filter(|_| verdict.method() == Method::Moments);
        let z = fit.map(|(observed, moments)| moments.z(observed)).filter(|z| !z.is_nan());
        let is_beyond = z.is_some_and(|z| z.abs() > 1e-9) && verdict.p_value().is_ok_and(|p| p.ln() == 0.0);
        Self {
            variance: fit.map(|(_, moments)| moments.variance()),
            skewness: fit.map(|(_, moments)| moments.skewness()),
            warning: is_beyond.then_some("the observed value is beyond the end of the fitted curve, which makes p = 1"),
            verdict,
            z,
        }
    }
}

/// `set`, within `blocks` if there are any.
pub(crate) fn restricted(set: ReferenceSet, blocks: Option<&Grouping>) -> Result<ReferenceSet> {
    match blocks {
        Some(blocks) => set.within(blocks),
        None => Ok(set),
    }
}

/// Fails unless so many `matrices` of `n` rows fit the limits.
pub(crate) fn admit_matrices(n: usize, matrices: u8, limits: &Limits) -> Result<()> {
    let cost = Cost::new(0.0, f64::from(matrices) * Symmetric::bytes(n));
    limits.admit("holding the distances in order to permute them", cost).map(drop)
}

impl<'a> Deferred<'a> {
    /// For two matrices, of which `build` makes so many anew.
    pub(crate) fn paired(
        n: usize,
        blocks: Option<&'a Grouping>,
        matrices: u8,
        build: impl Fn() -> Result<Pairwise<'a>> + Sync + 'a,
    ) -> Result<Self> {
        let shape = Self::new(ReferenceSet::permutations(n), blocks, matrices, (n as f64).powi(2), Box::new(build))?;
        Ok(Self { pace: Pairwise::pace_of_two_matrices(n), ..shape })
    }

    /// For one matrix and `groups`, whose pairs `between` them may have weights too.
    pub(crate) fn grouped(
        (groups, between): (&Grouping, bool),
        blocks: Option<&'a Grouping>,
        matrices: u8,
        build: impl Fn() -> Result<Pairwise<'a>> + Sync + 'a,
    ) -> Result<Self> {
        let sizes = groups.sizes().iter().map(|&size| size as f64);
        let cells = match between || groups.count() == 2 {
            true => (groups.n() as f64 - sizes.fold(0.0, f64::max)).powi(2),
            false => sizes.map(|size| size * size).sum(),
        };
        Self::new(ReferenceSet::labels(groups.codes()), blocks, matrices, cells, Box::new(build))
    }

    /// A resample reads half of so many `cells`.
    fn new(
        set: ReferenceSet,
        blocks: Option<&'a Grouping>,
        matrices: u8,
        cells: f64,
        build: Build<'a>,
    ) -> Result<Self> {
        let work = 10.0 * set.n() as f64 + 0.15 * cells;
        let set = restricted(set, blocks)?;
        Ok(Self {
            set,
            blocks,
            matrices,
            work,
            pace: 1.0,
            build,
            built: OnceLock::new(),
            shortcut: None,
            is_constant: false,
        })
    }

    /// Resamples by `statistic`, which rises with the sum and needs no matrix, if its `work` is less.
    pub(crate) fn or_directly(
        mut self,
        work: f64,
        statistic: impl Fn(&[usize]) -> f64 + Clone + Sync + Send + 'a,
    ) -> Self {
        if work < self.work {
            self.shortcut = Some(Custom::new(self.set.clone(), statistic).work(work));
        }
        self
    }

    /// Says whether the sum is the same for all arrangements, but for rounding.
    pub(crate) fn constant(mut self, is_constant: bool) -> Self {
        self.is_constant = is_constant;
        self
    }

    /// Runs a `test` on this shape.
    pub(crate) fn run(&self, test: Test, inference: &Inference) -> Result<VerdictWithMoments> {
        let verdict = test.run(inference)?;
        let fit = match self.built.get().filter(|_| verdict.method() == Method::Moments) {
            Some(shape) => shape.null_moments(&inference.settings().limits)?.map(|moments| (shape.observed(), moments)),
            None => None,
        };
        let tested = VerdictWithMoments::new(verdict, fit);
        let is_fixed = self.blocks.is_some() && self.set.ln_size() < 0.5;
        let warning =
            is_fixed.then_some("nothing can be permuted within the blocks, so there is one arrangement and p = 1");
        Ok(VerdictWithMoments { warning: warning.or(tested.warning), ..tested })
    }

    fn shape(&self, limits: &Limits) -> Result<&Pairwise<'a>> {
        if let Some(shape) = self.built.get() {
            return Ok(shape);
        }
        admit_matrices(self.set.n(), self.matrices, limits)?;
        let shape = (self.build)()?.within(self.blocks)?;
        Ok(self.built.get_or_init(|| shape))
    }

    fn sampled(&self, resampling: &Resampling) -> Result<&dyn Shape> {
        match &self.shortcut {
            Some(shortcut) => Ok(shortcut),
            None => Ok(self.shape(resampling.limits_used())?),
        }
    }
}

impl Shape for Deferred<'_> {
    fn exact(&self, tail: Tail, counting: &Counting) -> Result<Share> {
        let size = self.set.size();
        if self.is_constant || size == 1.0 {
            return Ok(Share::one());
        }
        if self.set.n() > SMALL_MATRIX {
            counting.limits().admit("visiting every arrangement", Cost::new(size * WORK_PER_ARRANGEMENT, 0.0))?;
        }
        self.shape(counting.limits())?.exact(tail, counting)
    }

    fn resample(&self, tail: Tail, resampling: &Resampling) -> Result<Tally> {
        if self.is_constant {
            let hits = resampling.add_up(1, |own| Ok(vec![own.count()]))?;
            return Ok(Tally::new(hits[0], resampling.count()));
        }
        self.sampled(resampling)?.resample(tail, resampling)
    }

    fn work_per_resample(&self) -> f64 {
        self.shortcut.as_ref().map_or(self.work, Shape::work_per_resample)
    }

    fn pace(&self) -> f64 {
        if self.shortcut.is_some() { 1.0 } else { self.pace }
    }

    fn moments(&self, tail: Tail, limits: &Limits) -> Result<Option<Probability>> {
        if self.blocks.is_some() || self.is_constant {
            return Ok(self.blocks.is_none().then_some(Probability::ONE));
        }
        let n = self.set.n() as f64;
        let cost = Cost::new(n.powi(3) / 20.0, (4.0 * f64::from(self.matrices) + 8.0) * n * n);
        limits.admit("the third moment of a sum over pairs", cost)?;
        self.shape(limits)?.moments(tail, limits)
    }

    fn splitting(&self, tail: Tail, seed: u64, population: Option<u64>, limits: &Limits) -> Result<Option<PValue>> {
        self.climb(tail, &Ascent::new(seed, population, limits))
    }

    fn climb(&self, tail: Tail, ascent: &Ascent) -> Result<Option<PValue>> {
        if self.is_constant {
            return Ok(Some(ascent.certain()));
        }
        // A matrix is updated in one pass over a row, which no shortcut beats, but it must be made and laid out first.
        let limits = &ascent.allowance();
        let cells = (self.set.n() as f64).powi(2);
        let matrices = Cost::new(WORK_PER_CELL * cells, (4.0 * f64::from(self.matrices) + 8.0) * cells);
        match &self.shortcut {
            Some(shortcut) if !limits.allows(matrices) => shortcut.climb(tail, ascent),
            _ => {
                limits.admit("splitting", matrices)?;
                self.shape(limits)?.climb(tail, ascent)
            }
        }
    }

    fn sample(&self, resampling: &Resampling) -> Result<Option<NullSample>> {
        if self.is_constant { Ok(None) } else { self.sampled(resampling)?.sample(resampling) }
    }
}
