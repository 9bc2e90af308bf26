//! The product-moment correlation, and its tests under normal theory.

use permstat_core::{Probability, Result, Scaled, Tail, check, describe};
use permstat_moments::{Law, Normal, StudentT};

/// A share of unexplained variance below this is the rounding error of points on a line.
const COLLINEAR: f64 = 1e-26;

/// The law to which a correlation is referred where the variables are taken to be bivariate normal.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Approximation {
    /// t = (r − ρ) √((n − 2)/((1 − r²)(1 − ρ²))) on n − 2 degrees of freedom.
    #[default]
    T,
    /// z = (atanh r − atanh ρ) √(n − 3) (Fisher 1921).
    Fisher,
    /// Fisher's transform, with the mean and variance of Gayen (1951).
    Gayen,
}

permstat_core::named!(Approximation, "approximation", { T => "t", Fisher => "fisher", Gayen => "gayen" });

/// The mean of `values` that each stand for their count.
pub(super) fn tallied_mean(values: &[f64], counts: &[u64]) -> f64 {
    let n = counts.iter().sum::<u64>() as f64;
    values.iter().zip(counts).map(|(value, &count)| value * (count as f64 / n)).sum()
}

/// A correlation of n pairs.
#[derive(Debug, Clone, Copy)]
pub(super) struct ProductMoment {
    pub(super) n: usize,
    pub(super) r: f64,
    /// 1 − r², which keeps its digits as r nears ±1.
    pub(super) unexplained: f64,
}

impl ProductMoment {
    /// The correlation of two variables that vary, and the slope of y on x. Working on their integers keeps a large
    /// offset from costing digits, and a huge or tiny scale from overflowing.
    pub(super) fn with_slope(x: &Scaled, y: &Scaled) -> (Self, f64) {
        let [a, b] = [x, y]
            .map(|scaled| describe::centered(&scaled.integers().iter().map(|&step| step as f64).collect::<Vec<_>>()));
        let (correlation, slope) = Self::of_deviations(&a, &b, a.len());
        (correlation, slope * (y.unit() / x.unit()))
    }

    /// As [`with_slope`](Self::with_slope), where each pair stands for its count.
    pub(super) fn tallied(x: &Scaled, y: &Scaled, counts: &[u64]) -> (Self, f64) {
        let [a, b] = [x, y].map(|scaled| {
            let steps: Vec<f64> = scaled.integers().iter().map(|&step| step as f64).collect();
            let mean = tallied_mean(&steps, counts);
            // A product of two of these is then weighted by the count.
            steps.iter().zip(counts).map(|(step, &count)| (step - mean) * (count as f64).sqrt()).collect::<Vec<_>>()
        });
        let (correlation, slope) = Self::of_deviations(&a, &b, counts.iter().sum::<u64>() as usize);
        (correlation, slope * (y.unit() / x.unit()))
    }

    /// From the deviations of `n` observations from their means.
    fn of_deviations(a: &[f64], b: &[f64], n: usize) -> (Self, f64) {
        let products = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let aa = products(a, a);
        let ab = products(a, b);
        let bb = products(b, b);
        let slope = ab / aa;
        let residuals = a.iter().zip(b).map(|(a, b)| (b - slope * a).powi(2));
        let (r, unexplained) = match residuals.sum::<f64>() / bb {
            share if share < COLLINEAR => (ab.signum(), 0.0),
            share => ((ab / (aa * bb).sqrt()).clamp(-1.0, 1.0), share.min(1.0)),
        };
        (Self { n, r, unexplained }, slope)
    }

    /// The degrees of freedom of t.
    pub(super) fn df(&self) -> usize {
        self.n - 2
    }

    /// The t or z of an `approximation` where the population's correlation is `rho`.
    pub(super) fn standardized(&self, approximation: Approximation, rho: f64) -> f64 {
        let m = self.n as f64 - 1.0;
        let square = rho * rho;
        match approximation {
            Approximation::T => (self.r - rho) * ((m - 1.0) / (self.unexplained * (1.0 - square))).sqrt(),
            Approximation::Fisher => (self.transformed() - rho.atanh()) * (m - 2.0).sqrt(),
            Approximation::Gayen => {
                let mean = rho.atanh() + rho / (2.0 * m) * (1.0 + (5.0 + square) / (4.0 * m));
                let second_order = (22.0 - 6.0 * square - 3.0 * square * square) / (6.0 * m * m);
                let variance = (1.0 + (4.0 - square) / (2.0 * m) + second_order) / m;
                (self.transformed() - mean) / variance.sqrt()
            }
        }
    }

    /// The p-value of the [`standardized`](Self::standardized) correlation.
    pub(super) fn tail(&self, approximation: Approximation, rho: f64, tail: Tail) -> Result<Probability> {
        let value = self.standardized(approximation, rho);
        if approximation == Approximation::T {
            return Ok(StudentT::new(self.df() as f64)?.tail(value, tail));
        }
        check::at_least(4, "observations for Fisher's transform", self.n)?;
        Ok(Normal.tail(value, tail))
    }

    /// atanh r.
    pub(super) fn transformed(&self) -> f64 {
        if self.r.abs() < 0.5 {
            return self.r.atanh();
        }
        (self.r.abs().ln_1p() - self.unexplained.ln() / 2.0).copysign(self.r)
    }
}
