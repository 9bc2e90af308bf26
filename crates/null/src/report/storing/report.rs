//! An outcome from its report alone, as the command prints it.

use std::f64::consts::LN_10;
use std::str::FromStr;

use permstat_core::{Error, Probability, Result};
use permstat_exact::Fraction;

use super::outcome::Loaded;
use crate::report::outcome::Summary;
use crate::report::row::RowParts;
use crate::{FromValue, Interval, Method, PValue, Value, Verdict};

/// The named values of a report or of one of its rows. Each is taken out as it is read.
struct Keys(Value);

/// What a report says once for all its p-values and intervals.
#[derive(Clone, Copy)]
struct Shared {
    method: Method,
    resamples: Option<u64>,
    seed: Option<u64>,
    level: Option<f64>,
}

pub(super) fn load(report: Value) -> Result<Loaded> {
    let mut keys = Keys(report);
    let shared = Shared {
        method: keys.word("method")?.ok_or_else(|| misread("method"))?,
        resamples: keys.read("resamples")?,
        seed: keys.read("seed")?,
        level: keys.read("confidence")?,
    };
    let mut details = Keys(keys.take("details"));
    let p_value = keys.p_value(shared, details.read("resampled_bound")?)?;
    let is_seed_told = p_value.as_ref().is_some_and(|p_value| p_value.seed().is_some());
    let rule = keys.word("two_sided")?;
    let verdict = keys.word("alternative")?.map(|alternative| Verdict {
        rule,
        ..p_value.map_or_else(
            || Verdict::without_p_value(shared.method, alternative, "the report has none"),
            |p_value| Verdict::new(p_value, alternative),
        )
    });
    let rows = match keys.take("rows") {
        Value::List(rows) => rows.into_iter().map(|row| Keys(row).row(shared)).collect::<Result<_>>()?,
        _ => Vec::new(),
    };
    // A report gives the level also if only its rows have intervals, and then it has no ends of its own.
    let estimate = keys.read::<Option<f64>>("estimate")?;
    let interval = keys.interval(shared.level, Vec::is_empty(&rows))?;
    let summary = Summary {
        title: keys.read::<Option<String>>("procedure")?.unwrap_or_default(),
        n: keys.read("n")?,
        statistic: keys.read::<Option<f64>>("statistic")?.map(|value| ("statistic".into(), value)),
        verdict,
        method: shared.method,
        estimate: estimate.map(|value| ("estimate".to_owned(), value)),
        interval,
        adjustment: keys.read::<Option<String>>("adjust")?.map(Into::into),
        seed: shared.resamples.zip(shared.seed).filter(|_| !is_seed_told),
        warnings: keys.read::<Option<_>>("warnings")?.unwrap_or_default(),
        ..Summary::default()
    };
    Ok(Loaded::new(summary, details.0, rows))
}

impl Keys {
    /// A report leaves out some keys that do not apply, and has null for others.
    fn take(&mut self, key: &str) -> Value {
        self.0.take(key).unwrap_or(Value::Null)
    }

    fn read<T: FromValue>(&mut self, key: &str) -> Result<T> {
        T::from_value(self.take(key)).ok_or_else(|| misread(key))
    }

    fn word<T: FromStr<Err = Error>>(&mut self, key: &str) -> Result<Option<T>> {
        self.read::<Option<String>>(key)?.map(|word| word.parse()).transpose()
    }

    /// A row's shared parts, and what is left, which is its details.
    fn row(mut self, shared: Shared) -> Result<(RowParts, Value)> {
        let method = self.word("method")?.unwrap_or(shared.method);
        let resampled_bound = self.read("resampled_bound")?;
        let parts = RowParts {
            label: self.read("label")?,
            statistic: self.read("statistic")?,
            p_value: self.p_value(Shared { method, ..shared }, resampled_bound)?,
            p_adjusted: self.read("p_adjusted")?,
            estimate: self.read("estimate")?,
            interval: self.interval(shared.level, false)?,
        };
        Ok((parts, self.0))
    }

    /// An end that is null is unbounded. If both are, there is an interval only if it `is_certain` from elsewhere.
    fn interval(&mut self, level: Option<f64>, is_certain: bool) -> Result<Option<Interval>> {
        let low: f64 = self.read("conf_low")?;
        let high: f64 = self.read("conf_high")?;
        let is_present = is_certain || !(low.is_nan() && high.is_nan());
        Ok(level.filter(|_| is_present).map(|level| Interval::new(low, high, level)))
    }

    fn p_value(&mut self, shared: Shared, resampled_bound: Option<f64>) -> Result<Option<PValue>> {
        let log10: Option<f64> = self.read("log10_p")?;
        let fraction: Option<Fraction> = self.word("p_fraction")?;
        let standard_error: f64 = self.read("p_standard_error")?;
        let log10_standard_error: Option<f64> = self.read("log10_p_standard_error")?;
        let is_upper_bound = self.read::<Option<bool>>("p_is_upper_bound")? == Some(true);
        let probability = match (self.read("p_value")?, log10) {
            (None, _) => return Ok(None),
            (Some(..=f64::MIN_POSITIVE), Some(log10)) => Probability::from_ln(log10 * LN_10),
            (Some(value @ 0.0..=1.0), _) => Probability::new(value),
            _ => return Err(misread("p_value")),
        };
        let is_sampled = matches!(shared.method, Method::Resample | Method::Bootstrap);
        let p_value = match (fraction, log10_standard_error, shared.resamples, shared.seed) {
            (Some(fraction), ..) => PValue::exact(fraction.into()),
            (_, Some(error), _, Some(seed)) => PValue::split(probability, error, seed),
            (_, _, Some(resamples), Some(seed)) if is_sampled => {
                PValue::estimated(probability, standard_error, resamples, seed)
            }
            _ if resampled_bound.is_some() => PValue::new(probability, shared.method).rough_beside(resampled_bound),
            _ => PValue::new(probability, shared.method),
        };
        Ok(Some(if is_upper_bound { p_value.into_upper_bound() } else { p_value }.by(shared.method)))
    }
}

fn misread(key: &str) -> Error {
    Error::data(format!("the outcome has no valid {key}"))
}
