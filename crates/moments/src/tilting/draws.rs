//! The generating function of a sum of independent draws.

use super::cumulant::TILTS_PER_TAIL;
use super::{Cumulant, Tilted};
use crate::dot;

/// Σ score × count over multinomial counts. The function is exact.
#[derive(Debug, Clone)]
pub struct Draws {
    /// Each centred score, with its expected count.
    categories: Vec<(f64, f64)>,
    n: f64,
}

impl Draws {
    /// For categories with these `scores` and `expected` counts.
    pub fn new(scores: &[f64], expected: &[f64]) -> Self {
        let n = expected.iter().sum();
        let mean = dot(scores, expected) / n;
        Self { categories: scores.iter().map(|score| score - mean).zip(expected.iter().copied()).collect(), n }
    }
}

impl Cumulant for Draws {
    fn tilted(&self, tilt: f64) -> Option<Tilted> {
        let paths = self
            .categories
            .iter()
            .map(|&(score, expected)| (expected / self.n, Tilted { cumulant: tilt * score, mean: score }));
        let one = Tilted::mixture(paths);
        Some(Tilted { cumulant: self.n * one.cumulant, mean: self.n * one.mean })
    }

    fn variance(&self) -> f64 {
        self.categories.iter().map(|(score, expected)| expected * score * score).sum()
    }

    fn work(&self) -> f64 {
        TILTS_PER_TAIL * 15.0 * self.categories.len() as f64
    }
}
