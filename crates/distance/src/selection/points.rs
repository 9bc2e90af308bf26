//! The variables in play, and the slope of δ in each.

use permstat_core::{Result, Tolerance};
use permstat_ranks::Ranking;

use crate::algebra::dot;

/// The observations, row by row, with the weight in δ of a pair within each group.
#[derive(Debug, Clone)]
pub(super) struct Points {
    values: Vec<f64>,
    width: usize,
    pub(super) weights: Vec<f64>,
}

#[derive(Debug)]
pub(super) struct Slopes {
    pub(super) tau: Vec<f64>,
    pub(super) delta: f64,
    pub(super) tolerance: f64,
}

impl Points {
    pub(super) fn new(columns: &[Vec<f64>], weights: Vec<f64>) -> Self {
        let values = (0..columns[0].len()).flat_map(|i| columns.iter().map(move |column| column[i])).collect();
        Self { values, width: columns.len(), weights }
    }

    pub(super) fn n(&self) -> usize {
        self.values.len() / self.width
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    pub(super) fn row(&self, i: usize) -> &[f64] {
        &self.values[i * self.width..][..self.width]
    }

    /// Deletes one of two or more variables.
    pub(super) fn delete(&mut self, variable: usize) {
        let mut columns = (0..self.width).cycle();
        self.values.retain(|_| columns.next() != Some(variable));
        self.width -= 1;
    }

    /// Writes the `differences` of two rows and gives their sum of squares.
    #[inline]
    pub(super) fn compare(&self, i: usize, j: usize, differences: &mut [f64]) -> f64 {
        differences.iter_mut().zip(self.row(i).iter().zip(self.row(j))).for_each(|(gap, (u, v))| *gap = u - v);
        dot(differences, differences)
    }

    /// δ and its slopes, for these `labels`. Each distance is summed afresh, so one that is 0 is found to be.
    pub(super) fn slopes(&self, labels: &[usize]) -> Slopes {
        let share = 2.0 / (labels.len() as f64 * (labels.len() as f64 - 1.0));
        let mut tau = vec![0.0; self.width];
        let mut differences = vec![0.0; self.width];
        let mut delta = 0.0;
        let mut mean = 0.0;
        for (i, &label) in labels.iter().enumerate() {
            for (j, &other) in labels[..i].iter().enumerate() {
                let distance = self.compare(i, j, &mut differences).sqrt();
                let weight = self.weights[label] * f64::from(label == other);
                let factor = if distance > 0.0 { (weight - share) / (2.0 * distance) } else { 0.0 };
                tau.iter_mut().zip(&differences).for_each(|(tau, gap)| *tau += factor * gap * gap);
                (delta, mean) = (delta + weight * distance, mean + share * distance);
            }
        }
        Slopes { tau, delta, tolerance: Tolerance::LONG_SUM.of(mean) / self.width as f64 }
    }
}

impl Slopes {
    pub(super) fn ranks(&self) -> Result<Vec<f64>> {
        Ok(Ranking::with_tolerance(&self.tau, self.tolerance)?.midranks())
    }

    /// The variable with the largest τ, and the last of several.
    pub(super) fn least_important(&self) -> usize {
        let largest = self.tau.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        self.tau.iter().rposition(|&tau| tau >= largest - self.tolerance).unwrap_or(0)
    }

    pub(super) fn is_negative(&self, variable: usize) -> bool {
        self.tau[variable] < -self.tolerance
    }
}
