//! The odds ratio given both margins (Fisher 1935; Cornfield 1956).

use std::cell::RefCell;

use permstat_core::{Alternative, Cost, Error, Limits, Region, Result};
use permstat_moments::find_root;
use permstat_null::Interval;

use super::Fourfold;

/// What one step of the search may cost. There are about a hundred.
const STEP: Cost = Cost::new(5e7, f64::INFINITY);

/// The conditional maximum-likelihood estimate, and at a `level` the exact interval that goes with the `alternative`.
pub(crate) fn conditional_odds_ratio(
    table: &Fourfold,
    alternative: Alternative,
    level: Option<f64>,
    limits: &Limits,
) -> Result<(f64, Option<Interval>)> {
    let law = table.law();
    let limits = limits.capped(STEP);
    let observed = law.observed();
    let is_least = observed == 0;
    let is_largest = observed == law.largest();
    let ln_tail = |odds_ratio: f64, region: Region| Ok(law.law(odds_ratio).probability(region, &limits)?.ln());
    let interval = |level: f64| -> Result<Interval> {
        let alpha = (1.0 - level) * alternative.choose(0.5, 1.0, 1.0);
        let low = if is_least || alternative == Alternative::Less {
            0.0
        } else {
            solve(table, |ratio| Ok(ln_tail(ratio, Region::at_least(observed.into()))? - alpha.ln()))?
        };
        let high = if is_largest || alternative == Alternative::Greater {
            f64::INFINITY
        } else {
            solve(table, |ratio| Ok(alpha.ln() - ln_tail(ratio, Region::at_most(observed.into()))?))?
        };
        Ok(Interval::new(low, high, level))
    };
    let interval = level.map(interval).transpose()?;
    let estimate = if is_least || is_largest {
        table.odds_ratio()
    } else {
        solve(table, |ratio| law.law(ratio).mean_from(observed, &limits))?
    };
    Ok((estimate, interval))
}

/// The odds ratio at which a `rising` function is 0, sought in a widening range around the sample's.
fn solve(table: &Fourfold, rising: impl Fn(f64) -> Result<f64>) -> Result<f64> {
    let [a, b, c, d] = table.cells().map(|count| count + 0.5);
    let start = a * d / (b * c);
    let spread = (1.0 / a + 1.0 / b + 1.0 / c + 1.0 / d).sqrt();
    let failure = RefCell::new(None);
    let at = |ratio: f64| {
        rising(ratio).unwrap_or_else(|error| {
            failure.replace(Some(error));
            0.0
        })
    };
    // The search runs on a logarithm that is shifted away from 0, where relative precision would never be reached.
    let ratio = |shifted: f64| start * (shifted - 1.0).exp();
    let root = [3.0, 9.0, 27.0, 81.0]
        .into_iter()
        .find_map(|reach| find_root(|x| at(ratio(x)), 1.0 - reach * spread, 1.0 + reach * spread));
    failure
        .into_inner()
        .map_or_else(|| root.map(ratio).ok_or(Error::not_converged("the conditional odds ratio", 4)), Err)
}
