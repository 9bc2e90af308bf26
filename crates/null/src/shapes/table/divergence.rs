//! Measures of how far counts are from their expected values.

use std::f64::consts::TAU;

use permstat_core::Table;
use permstat_core::combinatorics::{ln_factorial, stirling_series};

/// A sum over cells that grows as the observed counts O leave the expected counts E.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Divergence {
    /// Minus the logarithm of the counts' probability, less a constant: Fisher's order of the tables.
    Improbability,
    /// Σ (O − E)²/E.
    Pearson,
    /// Σ O(O − 1)/E, less the number of observations.
    Zelterman,
    /// G = 2 Σ O ln(O/E).
    LikelihoodRatio,
    /// Σ (√O + √(O + 1) − √(4E + 1))².
    FreemanTukey,
    /// 2/(λ(λ + 1)) Σ O((O/E)^λ − 1), for the given λ above −1.
    CressieRead(f64),
}

impl Divergence {
    /// The counts that are expected in the cells of `table` if its factors are independent.
    pub fn expected(table: &Table) -> Vec<f64> {
        let total = table.total().max(1) as f64;
        table.margins().iter().fold(vec![total], |cells, margin| {
            cells.iter().flat_map(|cell| margin.iter().map(move |&part| cell * part as f64 / total)).collect()
        })
    }

    /// The divergence of `counts` from `expected` counts with the same total.
    pub fn between(self, counts: &[u64], expected: &[f64]) -> f64 {
        counts.iter().zip(expected).map(|(&count, &expected)| self.term(count, expected)).sum()
    }

    /// One cell's share. A multiple of O − E, which adds up to 0, is taken off so that the shares do not cancel.
    pub(super) fn term(self, count: u64, expected: f64) -> f64 {
        let observed = count as f64;
        let excess = count as f64 - expected;
        let ln_ratio = || if count == 0 { 0.0 } else { (excess / expected).ln_1p() };
        let deviance = || (observed * ln_ratio() - excess).max(0.0);
        match self {
            _ if expected <= 0.0 => 0.0,
            Self::Improbability => deviance() + stirling_rest(count),
            Self::Pearson => excess * excess / expected,
            Self::Zelterman => (excess * excess - observed) / expected,
            Self::LikelihoodRatio | Self::CressieRead(0.0) => 2.0 * deviance(),
            Self::FreemanTukey => (observed.sqrt() + (observed + 1.0).sqrt() - (4.0 * expected + 1.0).sqrt()).powi(2),
            Self::CressieRead(lambda) => {
                (2.0 * (observed * (lambda * ln_ratio()).exp_m1() / lambda - excess) / (lambda + 1.0)).max(0.0)
            }
        }
    }

    /// The logarithm of the probability of `counts` under a multinomial law with the `expected` counts. It keeps its
    /// digits for counts of any size.
    pub fn ln_multinomial_probability(counts: &[u64], expected: &[f64]) -> f64 {
        stirling_rest(counts.iter().sum()) - Self::Improbability.between(counts, expected)
    }
}

/// ln n! − (n ln n − n).
fn stirling_rest(count: u64) -> f64 {
    let n = count as f64;
    match count {
        0 => 0.0,
        1..100 => ln_factorial(count) - n * (n.ln() - 1.0),
        _ => 0.5 * (TAU * n).ln() + stirling_series(n),
    }
}
