//! Tilted tables with fixed margins.
//!
//! With large counts, the logarithm of a table's probability is about −Σ count × ln(count/expected). A tilt adds
//! θ Σ score × count to that, and the tilted law gathers round the table at which the total is largest. So that largest
//! value stands for the cumulant generating function, and the table's own sum for the tilted mean.

use super::cumulant::TILTS_PER_TAIL;
use super::{Classes, Cumulant, Tilted};
use crate::dot;

/// The rows may miss their totals by this share of √n in all, which is far below the spread of any sum over the cells.
const TOLERANCE: f64 = 1e-7;

/// Scaling converges as the powers of the squared correlation, so this serves up to a correlation of about 0.995.
const MOST_SCALINGS: usize = 2_000;

/// The usual steps for one cell under one tilt: its exponential, and some twenty scalings.
pub(super) const CELL_WORK: f64 = 50.0;

/// The positive totals of the rows and of the columns. Cells are numbered row by row.
#[derive(Debug, Clone)]
pub(super) struct Margins {
    pub(super) rows: Vec<f64>,
    pub(super) columns: Vec<f64>,
    pub(super) n: f64,
}

impl Margins {
    pub(super) fn new(rows: Vec<f64>, columns: Vec<f64>) -> Self {
        Self { n: rows.iter().sum(), rows, columns }
    }

    /// The counts under independence.
    pub(super) fn expected(&self) -> Vec<f64> {
        self.rows.iter().flat_map(|row| self.columns.iter().map(move |column| row * column / self.n)).collect()
    }

    /// Takes the means of the rows and columns off the cells' `scores`, which the margins fix, and returns
    /// Σ expected × score², the variance of the sum in the limit.
    pub(super) fn center(&self, scores: &mut [f64]) -> f64 {
        let mut column_means = vec![0.0; self.columns.len()];
        for (row, total) in scores.chunks_mut(self.columns.len()).zip(&self.rows) {
            let mean = dot(row, &self.columns) / self.n;
            for (score, column_mean) in row.iter_mut().zip(&mut column_means) {
                *score -= mean;
                *column_mean += *score * total / self.n;
            }
        }
        scores.iter_mut().zip(column_means.iter().cycle()).for_each(|(score, mean)| *score -= mean);
        scores.iter().zip(self.expected()).map(|(score, expected)| expected * score * score).sum()
    }

    /// The table that is expected × e^(tilt × score), scaled to the margins (Sinkhorn 1967), and the largest value of
    /// tilt × Σ count × score − Σ count × ln(count/expected), which that table attains.
    pub(super) fn tilt(&self, scores: &[f64], tilt: f64) -> Option<(Vec<f64>, f64)> {
        debug_assert_eq!(scores.len(), self.rows.len() * self.columns.len());
        let width = self.columns.len();
        // Each column's largest exponent is taken off, so that nothing overflows.
        let mut tops = vec![f64::NEG_INFINITY; width];
        for row in scores.chunks(width) {
            tops.iter_mut().zip(row).for_each(|(top, score)| *top = top.max(tilt * score));
        }
        let mut cells: Vec<f64> =
            scores.iter().zip(tops.iter().cycle()).map(|(score, top)| (tilt * score - top).exp()).collect();

        // A count is its cell times the factors of its row and its column.
        let mut row_factors = self.rows.clone();
        let mut column_factors = vec![0.0; width];
        for _ in 0..MOST_SCALINGS {
            // Fit the columns, then measure by how much the rows miss, and fit those.
            column_factors.fill(0.0);
            for (row, factor) in cells.chunks(width).zip(&row_factors) {
                column_factors.iter_mut().zip(row).for_each(|(sum, cell)| *sum += factor * cell);
            }
            column_factors.iter_mut().zip(&self.columns).for_each(|(sum, total)| *sum = total / *sum);
            let mut miss = 0.0;
            for ((row, factor), total) in cells.chunks(width).zip(&mut row_factors).zip(&self.rows) {
                let sum = dot(row, &column_factors);
                miss += (*factor * sum - total).abs();
                *factor = total / sum;
            }
            if !miss.is_finite() {
                return None;
            } else if miss <= TOLERANCE * self.n.sqrt() + 1e-14 * self.n {
                for (row, row_factor) in cells.chunks_mut(width).zip(&row_factors) {
                    row.iter_mut().zip(&column_factors).for_each(|(cell, factor)| *cell *= row_factor * factor);
                }
                // In each cell, tilt × score − ln(count/expected) is a term of its row plus one of its column. So the
                // largest value is a sum over the margins alone.
                let of_rows = self.rows.iter().zip(&row_factors).map(|(total, factor)| total * (total / factor).ln());
                let columns = self.columns.iter().zip(&column_factors).zip(&tops);
                let of_columns = columns.map(|((total, factor), top)| total * (top + (total / self.n / factor).ln()));
                return Some((cells, of_rows.chain(of_columns).sum()));
            }
        }
        None
    }
}

/// Σ score × count over the cells of a table with fixed margins.
///
/// The function K₀ is that of the most probable tilted table, whose variance falls short of the true one by the factor
/// s = n/(n − 1). K₀(sθ)/s has the true variance and the same largest sum. For normal scores its tail is √(1 − r⁴) of
/// the exact one, at a correlation r.
#[derive(Debug, Clone)]
pub struct CellSum {
    margins: Margins,
    scores: Vec<f64>,
    stretch: f64,
    variance: f64,
}

impl CellSum {
    /// For at least two observations with these positive totals, and the `scores` of the cells row by row.
    pub fn new(rows: Vec<f64>, columns: Vec<f64>, mut scores: Vec<f64>) -> Self {
        let margins = Margins::new(rows, columns);
        let stretch = margins.n / (margins.n - 1.0);
        Self { variance: stretch * margins.center(&mut scores), margins, scores, stretch }
    }

    /// Σ xᵢ y_π(i).
    pub(super) fn products(x: &Classes, y: &Classes) -> Self {
        let totals = |classes: &Classes| classes.iter().map(|&(_, count)| count).collect();
        let scores = x.iter().flat_map(|(x, _)| y.iter().map(move |(y, _)| x * y));
        Self::new(totals(x), totals(y), scores.collect())
    }
}

impl Cumulant for CellSum {
    fn tilted(&self, tilt: f64) -> Option<Tilted> {
        let (counts, cumulant) = self.margins.tilt(&self.scores, self.stretch * tilt)?;
        Some(Tilted { cumulant: cumulant / self.stretch, mean: dot(&counts, &self.scores) })
    }

    fn variance(&self) -> f64 {
        self.variance
    }

    fn work(&self) -> f64 {
        TILTS_PER_TAIL * (500.0 + CELL_WORK * self.scores.len() as f64)
    }
}
