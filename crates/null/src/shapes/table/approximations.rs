//! Pearson's statistic as a sum of squared linear statistics.

use permstat_core::{Limits, Probability, Result, Table};
use permstat_moments::tilting::{CellSum, Cumulant, Draws};
use permstat_moments::{Departure, Moments};

use super::Divergence;
use crate::shapes::sphere::{Contrasts, Sphere};

/// How far a divergence from these `expected` counts is from chi-square. A count is taken as Poisson's.
pub(super) fn departure(divergence: Divergence, expected: &[f64], df: usize) -> Departure {
    let count = |&mean: &f64| {
        let moments = Moments::new(mean, mean, mean).with_fourth(mean + 3.0 * mean * mean);
        (Departure::new(&moments, 1.0), 1.0)
    };
    let cells = || expected.iter().filter(|&&mean| mean > 0.0);
    let df = df.max(1) as f64;
    // Only Pearson's statistic and Zelterman's have the mean of their limit. That of G is off by this much.
    let is_centered = matches!(divergence, Divergence::Pearson | Divergence::Zelterman);
    let bias = if is_centered { 0.0 } else { cells().map(|mean| 1.0 / (6.0 * mean)).sum() };
    Departure::quadratic(&cells().map(count).collect::<Vec<_>>(), df).shifted(bias / (2.0 * df).sqrt())
}

/// The upper tail of Pearson's statistic of a two-way `table`, unless that has other factors or too many cells.
pub(super) fn of_independence(table: &Table, limits: &Limits) -> Result<Option<Probability>> {
    let table = table.without_empty()?;
    let totals = |margin: &Vec<u64>| margin.iter().map(|&total| total as f64).collect();
    let [rows, columns]: &[Vec<f64>] = &table.margins().iter().map(totals).collect::<Vec<_>>() else { return Ok(None) };
    let crossed = Contrasts::new(rows).zip(Contrasts::new(columns)).and_then(|(rows, columns)| rows.crossed(&columns));
    let Some(contrasts) = crossed else { return Ok(None) };
    let linear = |scores: &[f64]| -> Box<dyn Cumulant> {
        Box::new(CellSum::new(rows.clone(), columns.clone(), scores.to_vec()))
    };
    let n = table.total() as f64;
    let pearson = Divergence::Pearson.between(table.counts(), &Divergence::expected(&table));
    // The statistic is at most n for each contrast of the shorter side.
    let total_df = (n - 1.0) * (rows.len().min(columns.len()) - 1) as f64;
    Sphere { contrasts: &contrasts, linear: &linear, total_df }.beyond(pearson * (n - 1.0) / n, limits).map(Some)
}

/// The upper tail of Pearson's statistic from the value `pearson`, for multinomial counts, unless they are too many.
pub(super) fn of_fit(expected: &[f64], pearson: f64, limits: &Limits) -> Result<Option<Probability>> {
    let Some(contrasts) = Contrasts::new(expected) else { return Ok(None) };
    let linear = |scores: &[f64]| -> Box<dyn Cumulant> { Box::new(Draws::new(scores, expected)) };
    let total_df = expected.iter().sum::<f64>() * contrasts.dimension() as f64;
    Sphere { contrasts: &contrasts, linear: &linear, total_df }.beyond(pearson, limits).map(Some)
}
