//! What is prepared once for all features: the strata, the covariates' basis and the response's residuals.

use std::ops::Range;

use permstat_core::{Result, check};
use permstat_moments::{Moments, PowerSums};
use permstat_resample::vectorized;

use super::kernels::{center, dot, powers, scale, subtract};
use super::plan::MccSettings;

/// A variable of which the covariates leave less than this share of the squares is a combination of them.
const COLLINEAR: f64 = 1e-20;

/// The squared rounding error of a value near 1, with a margin.
const ROUNDING: f64 = 1e-30;

/// The samples in use, stratum by stratum, with the response on them.
#[derive(Debug)]
pub(super) struct Design {
    /// The sample at each place, ascending within a stratum.
    pub(super) samples: Vec<usize>,
    /// The places of each stratum. None is empty.
    pub(super) strata: Vec<Range<usize>>,
    /// The residuals of the response, times `y_scale`.
    pub(super) y: Vec<f64>,
    pub(super) y_scale: f64,
    /// The power sums of `y` in each stratum.
    pub(super) y_sums: Vec<PowerSums>,
    y_squares: f64,
    /// Orthonormal, and orthogonal to the strata's constants.
    basis: Vec<Vec<f64>>,
    /// Whether each sample is at its own place.
    is_whole: bool,
}

/// A predictor, reduced to its residuals and their sums.
#[derive(Debug, Clone, Copy)]
pub(super) struct Feature<'a> {
    pub(super) design: &'a Design,
    /// The values as they were given, for all samples.
    pub(super) given: &'a [f64],
    /// The residuals at the design's places, times `x_scale`.
    pub(super) x: &'a [f64],
    pub(super) x_scale: f64,
    pub(super) x_squares: f64,
    /// Σ xy, whose permutation mean is 0.
    pub(super) sum: f64,
    /// The permutation moments of the sum.
    pub(super) moments: Moments,
}

/// Why a predictor cannot be tested on a design.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Flaw {
    NotFinite,
    /// Nothing is left of it after the strata and the covariates.
    Constant,
}

impl Design {
    /// The design on `samples`, which run stratum by stratum.
    pub(super) fn new(settings: &MccSettings, samples: Vec<usize>) -> Result<Self> {
        check::at_least(3, "observations", samples.len())?;
        let block = |sample: usize| settings.blocks.map(|blocks| blocks.codes()[sample]);
        let mut end = 0;
        let strata = samples.chunk_by(|&a, &b| block(a) == block(b)).map(|members| {
            end += members.len();
            end - members.len()..end
        });
        let mut design = Self {
            strata: strata.collect(),
            is_whole: samples.iter().copied().eq(0..settings.y.len()),
            samples,
            y: Vec::new(),
            y_scale: 1.0,
            y_sums: Vec::new(),
            y_squares: 0.0,
            basis: Vec::new(),
        };
        for covariate in settings.covariates.iter().flat_map(|covariates| covariates.columns()) {
            design.extend_basis(&covariate);
        }
        let needed = design.strata.len() + design.basis.len() + 2;
        check::at_least(needed, "observations for these blocks and covariates", design.n())?;

        let mut y = Vec::new();
        design.y_scale = design.residuals(settings.y, &mut y).map_err(|_| settings.constant(settings.y_name))?;
        design.y_sums = vectorized(
            #[inline(always)]
            || design.strata.iter().map(|places| centered_sums(&y[places.clone()])).collect(),
        );
        design.y_squares = design.y_sums.iter().map(|sums| sums.second).sum();
        Ok(Self { y, ..design })
    }

    pub(super) fn n(&self) -> usize {
        self.samples.len()
    }

    /// The degrees of freedom of the t test, at least 1. A redundant covariate takes none.
    pub(super) fn df(&self) -> usize {
        self.n() - 1 - self.strata.len() - self.basis.len()
    }

    /// Reduces the predictor with the values `given`, and keeps its residuals in `space`.
    pub(super) fn feature<'a>(&'a self, given: &'a [f64], space: &'a mut Vec<f64>) -> Result<Feature<'a>, Flaw> {
        let x_scale = self.residuals(given, space)?;
        let x = &space[..];
        let mut x_squares = 0.0;
        let mut moments = std::iter::empty().sum::<Moments>();
        let sum = vectorized(
            #[inline(always)]
            || {
                for (places, y_sums) in self.strata.iter().zip(&self.y_sums) {
                    let x_sums = centered_sums(&x[places.clone()]);
                    x_squares += x_sums.second;
                    moments = moments + Moments::linear(&x_sums, y_sums);
                }
                dot(x, &self.y)
            },
        );
        Ok(Feature { design: self, given, x, x_scale, x_squares, sum, moments })
    }

    /// The `values` of the samples in use, at their places.
    pub(super) fn gathered(&self, values: &[f64]) -> impl Iterator<Item = f64> {
        self.samples.iter().map(|&sample| values[sample])
    }

    /// Adds what is new in `covariate` to the basis, by Gram and Schmidt.
    fn extend_basis(&mut self, covariate: &[f64]) {
        let mut direction = Vec::new();
        if self.residuals(covariate, &mut direction).is_ok() {
            // A second sweep restores the orthogonality that cancellation cost the first.
            self.sweep(&mut direction, 1.0);
            let length = dot(&direction, &direction).sqrt();
            direction.iter_mut().for_each(|value| *value /= length);
            self.basis.push(direction);
        }
    }

    /// Writes the residuals of `values`, times a power of two that keeps their powers in range, and returns that.
    fn residuals(&self, values: &[f64], residuals: &mut Vec<f64>) -> Result<f64, Flaw> {
        residuals.clear();
        if self.is_whole {
            residuals.extend_from_slice(values)
        } else {
            residuals.extend(self.gathered(values))
        }
        vectorized(
            #[inline(always)]
            || {
                let scale = scale(residuals).ok_or(Flaw::NotFinite)?;
                let explained = self.sweep(residuals, scale);
                let varies = if explained > 0.0 {
                    dot(residuals, residuals) > COLLINEAR * explained + ROUNDING * self.n() as f64
                } else {
                    residuals.iter().any(|&residual| residual != 0.0)
                };
                if varies { Ok(scale) } else { Err(Flaw::Constant) }
            },
        )
    }

    /// Scales `values`, and takes off the strata's means and the covariates. Returns the squares that those explain.
    #[inline(always)]
    fn sweep(&self, values: &mut [f64], scale: f64) -> f64 {
        for places in &self.strata {
            center(&mut values[places.clone()], scale);
        }
        let mut explained = 0.0;
        for direction in &self.basis {
            let along = dot(values, direction);
            subtract(values, along, direction);
            explained += along * along;
        }
        explained
    }
}

impl Feature<'_> {
    /// The correlation of the residuals.
    pub(super) fn r(&self) -> f64 {
        (self.sum / self.x_squares.sqrt() / self.design.y_squares.sqrt()).clamp(-1.0, 1.0)
    }

    /// The permutation variance of r.
    pub(super) fn variance(&self) -> f64 {
        self.moments.variance() / self.x_squares / self.design.y_squares
    }

    /// The slope of y on x, on the scale of the residuals.
    pub(super) fn slope(&self) -> f64 {
        self.sum / self.x_squares
    }

    /// A `slope` in the units of the data.
    pub(super) fn unscaled(&self, slope: f64) -> f64 {
        if slope == 0.0 { 0.0 } else { slope * (self.x_scale / self.design.y_scale) }
    }

    /// The residuals of y about the line with this `slope`.
    pub(super) fn errors(&self, slope: f64) -> Vec<f64> {
        let mut errors = self.design.y.clone();
        subtract(&mut errors, slope, self.x);
        errors
    }

    /// The standard error of the slope under normal theory.
    pub(super) fn standard_error(&self) -> f64 {
        let errors = self.errors(self.slope());
        (dot(&errors, &errors) / self.x_squares / self.design.df() as f64).sqrt()
    }
}

/// The power sums of `values` whose mean is 0.
#[inline(always)]
pub(super) fn centered_sums(values: &[f64]) -> PowerSums {
    PowerSums::about(0.0, values.len() as f64, powers(values))
}
