//! An outcome as named values, whatever its type.

use std::fmt;

use super::outcome::Summary;
use super::row::RowParts;
use super::text::{self, Sections};
use crate::{Fields, Figure, Interval, Method, Outcome, Overall, PValue, Record, Row, Value};

/// Any [`Outcome`] as named values, for code that prints results without knowing their procedure.
///
/// The names are the keys of the command's JSON. With the `serde` feature an outcome serializes to the same keys, and one
/// more from which it is loaded.
pub trait Report: fmt::Display {
    /// The name of the procedure and its variables.
    fn title(&self) -> &str;

    /// The overall values, ending with `details`.
    fn fields(&self) -> Fields;

    /// The values of each row, all under the same keys and made only when asked for.
    fn row_fields(&self) -> Box<dyn ExactSizeIterator<Item = Fields> + '_>;

    /// Cautions about the result.
    fn warnings(&self) -> &[String];

    /// What a picture of the result shows. The null distribution needs
    /// [`keep_null_sample`](crate::Inference::keep_null_sample).
    fn figure(&self) -> Option<&Figure>;

    /// Its overall test, if it is the outcome of a procedure.
    #[doc(hidden)]
    fn overall(&self) -> Option<Overall> {
        None
    }

    /// The parts of its text with at `most` so many rows, if it is the outcome of a procedure.
    #[doc(hidden)]
    fn sections(&self, _most: usize) -> Option<Sections> {
        None
    }
}

impl<D: Record, R: Record> Report for Outcome<D, R> {
    fn title(&self) -> &str {
        &self.summary.title
    }

    fn fields(&self) -> Fields {
        self.summary.fields(self.details().fields(), &mut self.rows().iter().map(|row| &row.parts))
    }

    fn row_fields(&self) -> Box<dyn ExactSizeIterator<Item = Fields> + '_> {
        let columns = Columns::new(self.method(), &mut self.rows().iter().map(|row| &row.parts));
        Box::new(RowFields { columns, rows: self.rows().iter() })
    }

    fn warnings(&self) -> &[String] {
        &self.summary.warnings
    }

    fn figure(&self) -> Option<&Figure> {
        let rows = || self.rows().iter().map(|row| &row.parts);
        let of_rows = if rows().any(|row| row.estimate.is_some()) {
            Some(&Figure::Intervals)
        } else {
            rows().any(|row| row.p_value.is_some() || row.p_adjusted.is_some()).then_some(&Figure::PValues)
        };
        self.summary.figure.as_ref().or(of_rows)
    }

    fn overall(&self) -> Option<Overall> {
        Some(Overall::of(&self.summary))
    }

    fn sections(&self, most: usize) -> Option<Sections> {
        Some(Sections::new(&self.summary, &self.details().fields(), self, most))
    }
}

impl<D: Record, R: Record> fmt::Display for Outcome<D, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        text::report(f, &self.summary, &self.details().fields(), self)
    }
}

/// Unlike a `map`, it makes nothing of the rows that are skipped, so that threads can each take a range.
struct RowFields<'a, R> {
    columns: Columns,
    rows: std::slice::Iter<'a, Row<R>>,
}

impl<R: Record> Iterator for RowFields<'_, R> {
    type Item = Fields;

    fn next(&mut self) -> Option<Fields> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<Fields> {
        self.rows.nth(skipped).map(|row| self.columns.fields(&row.parts, row.details().fields()))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.rows.size_hint()
    }
}

impl<R: Record> ExactSizeIterator for RowFields<'_, R> {}

fn put(fields: &mut Fields, key: &'static str, value: impl Into<Value>) {
    fields.push((key.into(), value.into()));
}

fn put_present(fields: &mut Fields, key: &'static str, value: Option<impl Into<Value>>) {
    fields.extend(value.map(|value| (key.into(), value.into())));
}

fn put_p_value(fields: &mut Fields, p_value: Option<&PValue>) {
    put(fields, "p_value", p_value.map(PValue::value));
    put(fields, "log10_p", p_value.map(PValue::log10));
}

fn put_ends(fields: &mut Fields, interval: Option<Interval>) {
    put(fields, "conf_low", interval.map(|interval| interval.low));
    put(fields, "conf_high", interval.map(|interval| interval.high));
}

fn fraction(p_value: &PValue) -> Option<String> {
    p_value.fraction().map(ToString::to_string)
}

impl Summary {
    fn fields(&self, details: Fields, rows: &mut dyn Iterator<Item = &RowParts>) -> Fields {
        let verdict = self.verdict.as_ref();
        let p_value = verdict.and_then(|verdict| verdict.p_value.as_ref());
        let mut fields = Fields::with_capacity(16);
        put(&mut fields, "method", self.method.name());
        put(&mut fields, "alternative", verdict.map(|verdict| verdict.alternative.name()));
        put_present(&mut fields, "two_sided", verdict.and_then(|verdict| Some(verdict.rule?.name())));
        put(&mut fields, "n", self.n);
        put(&mut fields, "statistic", self.statistic.as_ref().map(|&(_, value)| value));
        put_p_value(&mut fields, p_value);
        put_present(&mut fields, "p_fraction", p_value.and_then(fraction));

        let mut level = self.interval.map(|interval| interval.level);
        let mut random = p_value.filter(|p| p.seed().is_some());
        for row in rows {
            level = level.or(row.interval.map(|interval| interval.level));
            random = random.or(row.p_value.as_ref().filter(|p| p.seed().is_some()));
        }
        let (resamples, seed) = self.seed.unzip();
        put_present(
            &mut fields,
            "resamples",
            p_value.and_then(PValue::resamples).or(resamples).or(random.and_then(PValue::resamples)),
        );
        put_present(&mut fields, "seed", seed.or(random.and_then(PValue::seed)));
        put_present(&mut fields, "p_standard_error", p_value.and_then(PValue::standard_error));
        put_present(&mut fields, "log10_p_standard_error", p_value.and_then(PValue::log10_standard_error));
        put_present(&mut fields, "p_is_upper_bound", p_value.is_some_and(PValue::is_upper_bound).then_some(true));

        if self.estimate.is_some() || self.interval.is_some() {
            put(&mut fields, "estimate", self.estimate.as_ref().map(|&(_, value)| value));
            put_ends(&mut fields, self.interval);
        }
        put_present(&mut fields, "confidence", level);
        put_present(&mut fields, "adjust", self.adjustment.as_deref());
        put(&mut fields, "details", Value::Map(self.all_details(details)));
        fields
    }

    /// The procedure's own `details`, and those of its p-value.
    pub(crate) fn all_details(&self, mut details: Fields) -> Fields {
        let p_value = self.verdict.as_ref().and_then(|verdict| verdict.p_value.as_ref());
        put_present(&mut details, "resampled_bound", p_value.and_then(PValue::resampled_bound));
        details
    }
}

/// Which of the shared parts any row has.
#[derive(Debug, Clone, Copy, Default)]
struct Columns {
    statistic: bool,
    p_value: bool,
    fraction: bool,
    standard_error: bool,
    log10_standard_error: bool,
    upper_bound: bool,
    resampled_bound: bool,
    method: bool,
    p_adjusted: bool,
    estimate: bool,
    interval: bool,
}

impl Columns {
    fn new(overall: Method, rows: &mut dyn Iterator<Item = &RowParts>) -> Self {
        // A result whose rows choose their own methods shows their p-values even if none has one.
        let mut any = Self { p_value: overall == Method::Auto, method: overall == Method::Auto, ..Self::default() };
        for row in rows {
            any.statistic |= row.statistic.is_some();
            any.p_adjusted |= row.p_adjusted.is_some();
            any.estimate |= row.estimate.is_some();
            any.interval |= row.interval.is_some();
            if let Some(p_value) = &row.p_value {
                any.p_value = true;
                any.method |= p_value.method() != Method::None;
                any.fraction |= p_value.fraction().is_some();
                any.standard_error |= p_value.standard_error().is_some();
                any.log10_standard_error |= p_value.log10_standard_error().is_some();
                any.upper_bound |= p_value.is_upper_bound();
                any.resampled_bound |= p_value.resampled_bound().is_some();
            }
        }
        any
    }

    fn fields(self, row: &RowParts, details: Fields) -> Fields {
        let p_value = row.p_value.as_ref();
        let mut fields = Fields::with_capacity(10 + details.len());
        put(&mut fields, "label", row.label.as_str());
        put_present(&mut fields, "estimate", self.estimate.then_some(row.estimate));
        if self.interval {
            put_ends(&mut fields, row.interval);
        }
        put_present(&mut fields, "statistic", self.statistic.then_some(row.statistic));
        if self.p_value {
            put_p_value(&mut fields, p_value);
        }
        put_present(&mut fields, "p_adjusted", self.p_adjusted.then_some(row.p_adjusted));
        put_present(&mut fields, "method", self.method.then(|| p_value.map(|p_value| p_value.method().name())));
        put_present(&mut fields, "p_fraction", self.fraction.then(|| p_value.and_then(fraction)));
        put_present(
            &mut fields,
            "p_standard_error",
            self.standard_error.then(|| p_value.and_then(PValue::standard_error)),
        );
        let log10_error = self.log10_standard_error.then(|| p_value.and_then(PValue::log10_standard_error));
        put_present(&mut fields, "log10_p_standard_error", log10_error);
        put_present(&mut fields, "p_is_upper_bound", self.upper_bound.then(|| p_value.map(PValue::is_upper_bound)));
        let resampled_bound = self.resampled_bound.then(|| p_value.and_then(PValue::resampled_bound));
        put_present(&mut fields, "resampled_bound", resampled_bound);
        fields.extend(details);
        fields
    }
}
