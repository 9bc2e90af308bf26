//! Comparisons of the groups above and below each cut of an order.

use std::ops::Range;

use permstat_core::{Scaled, describe};
use permstat_ranks::Ranking;

use crate::{Grouping, Result};

/// One response in ordered groups.
#[derive(Debug)]
pub(crate) struct Cuts {
    /// Whole numbers, negated if the order is to be a falling one.
    values: Vec<f64>,
    step: f64,
    ranking: Ranking,
    /// The number of observations before each group, and last their total.
    before: Vec<f64>,
}

impl Cuts {
    pub(crate) fn new(values: &[f64], groups: &Grouping, negated: bool) -> Result<Self> {
        let sign = if negated { -1.0 } else { 1.0 };
        let scaled = Scaled::shifted(values)?;
        let ranking = Ranking::new(&values.iter().map(|value| sign * value).collect::<Vec<f64>>())?;
        let values = scaled.integers().iter().map(|&integer| sign * integer as f64).collect();
        let before = (0..=groups.count()).map(|group| groups.sizes()[..group].iter().sum::<usize>() as f64).collect();
        Ok(Self { values, step: scaled.unit(), ranking, before })
    }

    /// The size of a difference of means.
    pub(crate) fn unit(&self) -> f64 {
        self.step * describe::sum_of_squares(&self.values).sqrt() / self.values.len() as f64
    }

    /// The sum of the values before each group, and last their total.
    pub(crate) fn cumulative_sums(&self, labels: &[usize]) -> Vec<f64> {
        let mut sums = vec![0.0; self.before.len()];
        self.values.iter().zip(labels).for_each(|(value, &group)| sums[group + 1] += value);
        (1..sums.len()).for_each(|group| sums[group] += sums[group - 1]);
        sums
    }

    /// Among the `groups`, the mean of those from `cut` on less the mean of those before it.
    pub(crate) fn rise(&self, cumulative_sums: &[f64], groups: &Range<usize>, cut: usize) -> f64 {
        let mean = |start: usize, end: usize| {
            (cumulative_sums[end] - cumulative_sums[start]) / (self.before[end] - self.before[start])
        };
        self.step * (mean(cut, groups.end) - mean(groups.start, cut))
    }

    /// For each cut, the most by which the distribution function below it exceeds that above it.
    pub(crate) fn smirnov(&self, labels: &[usize], distances: &mut [f64]) {
        let n = self.values.len() as f64;
        let mut seen = 0.0;
        let mut seen_below = vec![0.0; distances.len()];
        distances.fill(0.0);
        for tied in self.ranking.tie_blocks() {
            seen += tied.len() as f64;
            tied.iter().for_each(|&observation| {
                seen_below.iter_mut().skip(labels[observation as usize]).for_each(|count| *count += 1.0)
            });
            for ((distance, count), below) in distances.iter_mut().zip(&seen_below).zip(&self.before[1..]) {
                *distance = distance.max(count / below - (seen - count) / (n - below));
            }
        }
    }
}
