//! One response in the cells of a balanced design.

use permstat_core::{Scaled, describe};

use crate::{Grouping, Result};

/// The permutation statistic of an effect, its sum of squares and its degrees of freedom.
pub(super) type Term = (f64, f64, f64);

/// A response as integers, by level of the exchanged factor, then column (the other factor), then replicate.
#[derive(Debug)]
pub(super) struct Cells {
    values: Vec<i64>,
    pub(super) step: f64,
    pub(super) levels: usize,
    pub(super) columns: usize,
    pub(super) replicates: usize,
}

impl Cells {
    pub(super) fn new(values: &[f64], cells: &Grouping, levels: usize) -> Result<Self> {
        cells.check_balanced(values.len(), 2)?;
        let scaled = Scaled::shifted(values)?;
        let values = cells.split(scaled.integers().iter().copied()).concat();
        Ok(Self { values, step: scaled.unit(), levels, columns: cells.count() / levels, replicates: cells.sizes()[0] })
    }

    pub(super) fn cell(&self, level: usize, column: usize) -> &[i64] {
        &self.values[(level * self.columns + column) * self.replicates..][..self.replicates]
    }

    /// The pairs of levels, the earlier first.
    pub(super) fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let levels = self.levels;
        (0..levels).flat_map(move |first| (first + 1..levels).map(move |second| (first, second)))
    }

    /// The steps that the statistics of one arrangement take.
    pub(super) fn work(&self) -> f64 {
        100.0 + 3.0 * (self.values.len() * self.levels) as f64
    }

    /// The first level's sum less the second's in one column, after an exchange.
    /// `sides` covers the first cell and then the second, and says in which of the two each unit now is.
    pub(super) fn difference(&self, (first, second): (usize, usize), column: usize, sides: &[usize]) -> i64 {
        let units = self.cell(first, column).iter().chain(self.cell(second, column));
        units.zip(sides).map(|(&unit, &side)| if side == 0 { unit } else { -unit }).sum()
    }

    /// The sums of the cells, when replicate k of level i has moved to the level `labels[i n + k]`.
    pub(super) fn sums(&self, labels: &[usize]) -> Vec<i64> {
        let mut sums = vec![0; self.levels * self.columns];
        for (level, labels) in labels.chunks(self.replicates).enumerate() {
            for column in 0..self.columns {
                self.cell(level, column)
                    .iter()
                    .zip(labels)
                    .for_each(|(unit, label)| sums[label * self.columns + column] += unit);
            }
        }
        sums
    }

    /// For the exchanged factor, the other one and their interaction; then the sum of squares and the degrees of
    /// freedom of the residuals.
    pub(super) fn analysis_of_variance(&self) -> ([Term; 3], (f64, f64)) {
        let levels = self.levels as f64;
        let columns = self.columns as f64;
        let replicates = self.replicates as f64;
        let sums = self.sums(Grouping::from_sizes(&vec![self.replicates; self.levels]).codes());
        let rows = || sums.chunks(self.columns);
        let [main, interaction] = self.of_sums(&sums);
        let other = squares_of_pairs(
            &(0..self.columns).map(|column| rows().map(|row| row[column]).sum()).collect::<Vec<i64>>(),
        );
        let term =
            |statistic: f64, df| (statistic * self.step * self.step, statistic / (levels * columns * replicates), df);
        let within =
            |cell: &[i64]| describe::sum_of_squares(&cell.iter().map(|&unit| unit as f64).collect::<Vec<f64>>());
        let terms =
            [term(main, levels - 1.0), term(other, columns - 1.0), term(interaction, (levels - 1.0) * (columns - 1.0))];
        (terms, (self.values.chunks(self.replicates).map(within).sum(), levels * columns * (replicates - 1.0)))
    }

    /// The statistics of the main effect and of the interaction, in steps squared, from the sums of the cells.
    pub(super) fn of_sums(&self, sums: &[i64]) -> [f64; 2] {
        self.statistics(|_, (first, second), column| {
            sums[first * self.columns + column] - sums[second * self.columns + column]
        })
    }

    /// The same from the `difference` in each column for each pair of levels, which it gets with the pair's number.
    pub(super) fn statistics(&self, difference: impl Fn(usize, (usize, usize), usize) -> i64) -> [f64; 2] {
        let mut differences = vec![0; self.columns];
        self.pairs().enumerate().fold([0.0; 2], |totals, (number, pair)| {
            differences.iter_mut().enumerate().for_each(|(column, slot)| *slot = difference(number, pair, column));
            let [main, interaction] = pair_statistics(&differences);
            [totals[0] + main, totals[1] + interaction]
        })
    }
}

/// One pair's share of the main effect and of the interaction.
pub(super) fn pair_statistics(differences: &[i64]) -> [f64; 2] {
    [(differences.iter().sum::<i64>() as f64).powi(2), squares_of_pairs(differences)]
}

fn squares_of_pairs(values: &[i64]) -> f64 {
    values
        .iter()
        .enumerate()
        .flat_map(|(at, first)| values[..at].iter().map(move |second| ((first - second) as f64).powi(2)))
        .sum()
}
