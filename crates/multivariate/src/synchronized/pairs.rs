//! Comparisons of the pairs of levels of one factor.

use permstat_core::{Adjustment, ReferenceSet, Tolerance};
use permstat_null::{Arrangements, Interval, Row};

use super::anova::{SynchronizedAnovaVariant as Variant, TermRow};
use super::cells::Cells;
use super::swaps::Swaps;
use crate::{Error, Grouping, Inference, Result};

pub(super) fn rows(
    factor: &Grouping,
    responses: &[Cells],
    variant: Variant,
    inference: &Inference,
) -> Result<Vec<TermRow>> {
    let [cells] = responses else { return Err(Error::setting("pairs", "takes one response")) };
    let Cells { columns, replicates, .. } = *cells;
    let set = ReferenceSet::labels(Grouping::from_sizes(&[replicates; 2]).codes());
    let swaps = Swaps::new(1, columns, replicates, false);
    let settings = inference.settings();
    let count = cells.pairs().count() as f64;
    let (arrangements, stride) = if variant == Variant::Unconstrained {
        (Arrangements::from_scheme(&swaps, 5.0 * count * cells.work(), inference)?, 2 * replicates)
    } else {
        (Arrangements::new(&set, count * cells.work(), inference)?, 0)
    };
    let level = inference.confidence_level()?;
    let alpha = (1.0 - level) / if settings.adjust == Some(Adjustment::Bonferroni) { count } else { 1.0 };

    let row = |pair: (usize, usize)| {
        let rise = |sides: &[usize]| {
            -(0..columns).map(|column| cells.difference(pair, column, &sides[column * stride..])).sum::<i64>() as f64
        };
        let observed = rise(arrangements.observed());
        let per_unit = cells.step / columns as f64;
        // The shift at which an arrangement ties with the observed one; none if it swaps nothing.
        let breakpoint = |sides: &[usize]| {
            per_unit * (observed - rise(sides)) / (2 * sides[..replicates].iter().sum::<usize>()) as f64
        };
        arrangements.identify(|| vec![observed])?;
        let hits = arrangements.counts(1, || {
            |sides: &[usize], hits: &mut [u64]| {
                hits[0] += u64::from(rise(sides).abs() >= Tolerance::FORMULA.below(observed.abs()))
            }
        })?;
        let interval = || {
            let breakpoints =
                arrangements.collect(1, || |sides: &[usize], row: &mut [f64]| row[0] = breakpoint(sides))?;
            Ok::<_, Error>(interval(breakpoints, alpha, level))
        };
        let labels = factor.labels();
        let estimate = per_unit * observed / replicates as f64;
        Ok(Row::new(format!("{}: {} vs {}", factor.name(), labels[pair.1], labels[pair.0]), Default::default())
            .with_statistic(estimate)
            .with_estimate(estimate)
            .with_p_value(arrangements.p_value(hits[0]))
            .with_interval(inference.requested_level()?.map(|_| interval()).transpose()?))
    };
    let rows: Vec<TermRow> = cells.pairs().map(row).collect::<Result<_>>()?;
    let Some(adjustment) = settings.adjust else { return Ok(rows) };
    let raw: Vec<f64> = rows.iter().map(|row| Ok(row.p_value()?.value())).collect::<Result<_>>()?;
    Ok(rows.into_iter().zip(adjustment.apply(&raw)?).map(|(row, adjusted)| row.with_p_adjusted(adjusted)).collect())
}

/// The k-th smallest and largest breakpoint, k = ⌊Mα/2⌋. An arrangement without one ties with the observed one at
/// every shift, so each of those but the observed one itself stands beyond both ends.
fn interval(mut breakpoints: Vec<f64>, alpha: f64, level: f64) -> Interval {
    let count = breakpoints.len();
    breakpoints.retain(|breakpoint| breakpoint.is_finite());
    breakpoints.sort_unstable_by(f64::total_cmp);
    match ((count as f64 * alpha / 2.0 + Tolerance::COARSE.share()) as usize).checked_sub(count - breakpoints.len()) {
        Some(skipped) => Interval::new(breakpoints[skipped], breakpoints[breakpoints.len() - 1 - skipped], level),
        None => Interval::new(f64::NEG_INFINITY, f64::INFINITY, level),
    }
}
