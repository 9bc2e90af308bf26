//! Values for procedures that rank them: infinities, and text in an order.
//!
//! The library takes finite numbers. Text becomes its place in the order, and so do all values if one is infinite. Where
//! their differences count too, an infinity becomes a number so large that no finite value changes it by addition.

use std::borrow::Cow;

use permstat::null::Outcome;
use permstat::{Error, Grouping, Result};
use permstat_frames::{Cell, Column, Frame, Notation, labels, listed};

use super::Call;
use crate::declare::roles::Role;

/// What stands for an infinity. Its fourth power, which a warning about spreads needs, is still finite.
pub(super) const STAND_IN: f64 = 1e60;

/// The largest finite value that may go with a stand-in, whose last digit is then still far larger.
const LARGEST_BESIDE: f64 = 1e40;

/// An estimate beyond this has a stand-in among its terms.
const INFINITE_FROM: f64 = 1e50;

/// A column with more distinct words than this is hardly a scale that someone would list.
const MOST_GRADES: usize = 30;

/// What a column of values may hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Scale {
    Finite,
    /// Also `Inf` and `-Inf`, which get stand-ins.
    Extended,
    /// Likewise, and text that has an order.
    ExtendedOrGraded,
    /// The same cells, of which nothing but the order is kept.
    Ordinal,
}

/// What has been seen of the values that may be infinite.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Extremes {
    pub(super) has_infinity: bool,
    has_huge: bool,
}

impl<'a> Call<'a> {
    /// The same call, for a procedure that needs only the order of its values. They may be infinite, or text in `--order`.
    #[must_use]
    pub(crate) fn ordinal(&self) -> Self {
        self.ordinal_if(true)
    }

    /// As [`ordinal`](Self::ordinal), where other flags decide it.
    #[must_use]
    pub(crate) fn ordinal_if(&self, is_ordinal: bool) -> Self {
        Self { scale: if is_ordinal { Scale::Ordinal } else { self.scale }, ..self.clone() }
    }

    /// As [`ordinal`](Self::ordinal), for a test that also estimates a shift. Its outcome needs
    /// [`with_infinities`](Self::with_infinities).
    #[must_use]
    pub(crate) fn ordinal_with_shifts(&self) -> Self {
        Self { scale: Scale::ExtendedOrGraded, ..self.clone() }
    }

    /// The same call, for a procedure that ranks differences. Its values may be infinite.
    #[must_use]
    pub(crate) fn extended(&self) -> Self {
        Self { scale: Scale::Extended, ..self.clone() }
    }

    /// An `outcome` whose estimates are in the units of values that may have been infinite, as some of them then are.
    pub(crate) fn with_infinities<D, R>(&self, outcome: Result<Outcome<D, R>>) -> Result<Outcome<D, R>> {
        let has_infinity = self.session.extremes.get().has_infinity;
        outcome.map(|outcome| if has_infinity { outcome.with_infinite_beyond(INFINITE_FROM) } else { outcome })
    }

    /// Whether a `value` stands for an infinity.
    pub(crate) fn is_infinite(&self, value: f64) -> bool {
        self.session.extremes.get().has_infinity && value.abs() == STAND_IN
    }

    /// The one column of a role as [`grades`](Self::grades).
    pub(crate) fn grade(&self, role: Role) -> Result<Grouping> {
        self.with_column(role, |frame, column| self.grades_of(frame, column))
    }

    /// Each column of a role as ordered categories: equal numbers are one, and text needs an order.
    pub(crate) fn grades(&self, role: Role) -> Result<Vec<Grouping>> {
        self.with_columns(role, |frame, columns| columns.iter().map(|column| self.grades_of(frame, column)).collect())
    }

    /// The values of each of these `columns`, which are comparable with each other.
    pub(super) fn on_one_scale(&self, frame: &Frame<'a>, columns: &[&Column<'a>]) -> Result<Vec<Cow<'a, [f64]>>> {
        columns.iter().try_for_each(|column| self.check_complete(frame, column))?;
        let values = match columns.iter().map(|column| self.measured(frame, column)).collect() {
            Err(error) if matches!(self.scale, Scale::Ordinal | Scale::ExtendedOrGraded) => {
                self.places_in_order(frame, columns, error)?
            }
            Ok(values) if self.scale == Scale::Ordinal && self.session.extremes.get().has_infinity => places_of(values),
            values => values?,
        };
        let Some(counts) = self.repeats()? else { return Ok(values) };
        values.into_iter().map(|values| Ok(self.repeated(values.into_owned(), &counts)?.into())).collect()
    }

    fn grades_of(&self, frame: &Frame<'a>, column: &Column<'a>) -> Result<Grouping> {
        let numeric = if self.scale == Scale::Finite { self.clone() } else { self.extended() };
        let spelt = |label: &String| match label.parse::<f64>() {
            Ok(value) if self.is_infinite(value) => if value > 0.0 { "Inf" } else { "-Inf" }.to_owned(),
            _ => label.clone(),
        };
        let grades = match numeric.variable(frame, column) {
            Ok(values) => {
                let grades = Grouping::from_labels(values.iter().map(|value| value + 0.0));
                Grouping::from_codes(grades.codes().to_vec(), grades.labels().iter().map(spelt))?
            }
            Err(error) => {
                let grades = self.graded(frame, &[column], error)?;
                Grouping::from_codes(self.expanded(grades.codes().to_vec())?, grades.labels())?.without_unused()
            }
        };
        Ok(grades.named(column.name()))
    }

    fn measured(&self, frame: &Frame<'a>, column: &Column<'a>) -> Result<Cow<'a, [f64]>> {
        let kept = |row| self.keeps(frame, row);
        if self.scale == Scale::Finite {
            return frame.numbers(column, kept);
        }
        let mut extremes = self.session.extremes.get();
        let mut values = match frame.numbers(column, kept) {
            Ok(values) => values,
            Err(_) => frame.parse(column, kept, Notation::number_or_infinity, f64::NAN)?.into(),
        };
        extremes.has_huge |= values.iter().any(|value| value.is_finite() && value.abs() > LARGEST_BESIDE);
        if values.iter().any(|value| value.is_infinite()) {
            extremes.has_infinity = true;
            values.to_mut().iter_mut().for_each(|value| *value = value.clamp(-STAND_IN, STAND_IN));
        }
        self.session.extremes.set(extremes);
        if extremes.has_huge && extremes.has_infinity {
            return Err(Error::data(format!(
                "{} has infinities beside numbers above {LARGEST_BESIDE:e}",
                frame.name()
            )));
        }
        Ok(values)
    }

    fn places_in_order(&self, frame: &Frame, columns: &[&Column], error: Error) -> Result<Vec<Cow<'a, [f64]>>> {
        let grades = self.graded(frame, columns, error)?;
        self.note(format!("{} count as 1, 2, …, in that order", listed(grades.labels())));
        let of_column =
            |at: usize| grades.codes().iter().skip(at).step_by(columns.len()).map(|&code| (code + 1) as f64);
        Ok((0..columns.len()).map(|at| of_column(at).collect()).collect())
    }

    /// The cells of `columns`, row by row, in their order. Without one, the `error` of reading them as numbers stands.
    fn graded(&self, frame: &Frame, columns: &[&Column], error: Error) -> Result<Grouping> {
        let name = columns.first().map_or("", |column| column.name());
        let (grades, has_levels) = self.pooled(name, frame, columns)?;
        if let Some(order) = self.order_of(grades.labels()) {
            return grades.in_order(&order);
        } else if has_levels {
            self.warn_if_alphabetical(columns, grades.labels());
            return Ok(grades);
        }
        let is_number = |label: &String| frame.notation().number_or_infinity(Cell::Text(label)).is_ok();
        let sizes = grades.labels().iter().zip(grades.sizes());
        let numbers: usize = sizes.filter(|(label, _)| is_number(label)).map(|(_, size)| size).sum();
        if 2 * numbers >= grades.n() || grades.count() > MOST_GRADES {
            return Err(error);
        }
        self.check_no_partial_order(&grades, columns)?;
        let labels = if labels::look_measured(grades.labels()) { "Or list the labels" } else { "List its labels" };
        Err(Error::data(format!("{error}. {labels} in --order as they are spelt, from the lowest up")))
    }
}

/// The place of each value among the distinct ones of all `columns`.
fn places_of(mut columns: Vec<Cow<[f64]>>) -> Vec<Cow<[f64]>> {
    let mut distinct: Vec<f64> = columns.iter().flat_map(|column| column.iter().copied()).collect();
    distinct.sort_unstable_by(f64::total_cmp);
    distinct.dedup();
    for value in columns.iter_mut().flat_map(|column| column.to_mut()) {
        *value = distinct.partition_point(|other| other < value) as f64;
    }
    columns
}
