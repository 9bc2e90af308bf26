//! Several numeric variables on the same observations.

use std::borrow::Cow;
use std::fmt::Display;

use crate::{Error, Result, check};

/// A matrix of finite values with a row per observation and a named column per variable.
///
/// It borrows contiguous data in either layout, as ndarray and nalgebra hold them, or owns a `Vec`.
///
/// ```
/// use permstat_core::Variables;
///
/// let data = [1.0, 10.0, 2.0, 20.0, 3.0, 30.0];
/// let variables = Variables::row_major(&data[..], 2)?.named(["height", "weight"])?;
/// assert_eq!(variables.n(), 3);
/// assert_eq!(*variables.column(1), [10.0, 20.0, 30.0]);
/// # Ok::<(), permstat_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Variables<'a> {
    values: Cow<'a, [f64]>,
    names: Vec<String>,
    n: usize,
    by_rows: bool,
}

impl<'a> Variables<'a> {
    /// From values that run row by row, `count` to a row. The variables are named `v1`, `v2`, ….
    ///
    /// # Errors
    /// There are no variables, the values do not fill whole rows, or one is not finite.
    pub fn row_major(values: impl Into<Cow<'a, [f64]>>, count: usize) -> Result<Self> {
        Self::checked(values.into(), count, true)
    }

    /// From values that run column by column, in `count` columns.
    ///
    /// # Errors
    /// As for [`row_major`](Self::row_major).
    pub fn column_major(values: impl Into<Cow<'a, [f64]>>, count: usize) -> Result<Self> {
        Self::checked(values.into(), count, false)
    }

    /// One variable.
    ///
    /// # Errors
    /// A value is not finite.
    pub fn single(values: &'a [f64]) -> Result<Self> {
        Self::column_major(values, 1)
    }

    /// Copies a slice per variable.
    ///
    /// # Errors
    /// There are none, their lengths differ, or a value is not finite.
    pub fn from_columns(columns: &[impl AsRef<[f64]>]) -> Result<Self> {
        Self::column_major(joined("column", columns)?, columns.len())
    }

    /// Copies a slice per observation.
    ///
    /// # Errors
    /// There are none, their lengths differ, or a value is not finite.
    pub fn from_rows(rows: &[impl AsRef<[f64]>]) -> Result<Self> {
        check::at_least(1, "observations", rows.len())?;
        Self::row_major(joined("row", rows)?, rows[0].as_ref().len())
    }

    /// Names the variables.
    ///
    /// # Errors
    /// There is not one name for each.
    pub fn named(mut self, names: impl IntoIterator<Item = impl Display>) -> Result<Self> {
        let names: Vec<String> = names.into_iter().map(|name| name.to_string()).collect();
        check::exactly(self.count(), "names of variables", names.len())?;
        self.names = names;
        Ok(self)
    }

    /// The number of observations.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The number of variables.
    pub fn count(&self) -> usize {
        self.names.len()
    }

    /// The variables' names.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The values of one variable. Like a slice, it panics on an index out of range.
    pub fn column(&self, variable: usize) -> Cow<'_, [f64]> {
        self.line(variable, self.n, !self.by_rows)
    }

    /// The values of one observation. Like a slice, it panics on an index out of range.
    pub fn row(&self, observation: usize) -> Cow<'_, [f64]> {
        self.line(observation, self.count(), self.by_rows)
    }

    /// Each variable's values in turn.
    pub fn columns(&self) -> impl ExactSizeIterator<Item = Cow<'_, [f64]>> {
        (0..self.count()).map(|variable| self.column(variable))
    }

    /// Each observation's values in turn.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Cow<'_, [f64]>> {
        (0..self.n).map(|observation| self.row(observation))
    }

    /// All values, row by row. It copies only if they are held the other way.
    pub fn to_row_major(&self) -> Cow<'_, [f64]> {
        self.laid_out(true, self.n, self.count())
    }

    /// All values, column by column. It copies only if they are held the other way.
    pub fn to_column_major(&self) -> Cow<'_, [f64]> {
        self.laid_out(false, self.count(), self.n)
    }

    fn laid_out(&self, by_rows: bool, lines: usize, length: usize) -> Cow<'_, [f64]> {
        if by_rows == self.by_rows || lines == 1 || length == 1 {
            return self.values.as_ref().into();
        }
        (0..lines).flat_map(|line| (0..length).map(move |at| self.values[line + at * lines])).collect()
    }

    fn line(&self, index: usize, length: usize, contiguous: bool) -> Cow<'_, [f64]> {
        if contiguous || length == 0 {
            return self.values[index * length..][..length].into();
        }
        let stride = self.values.len() / length;
        (0..length).map(|at| self.values[index + at * stride]).collect()
    }

    fn checked(values: Cow<'a, [f64]>, count: usize, by_rows: bool) -> Result<Self> {
        check::at_least(1, "variables", count)?;
        if !values.len().is_multiple_of(count) {
            return Err(Error::data(format!("{} values do not fill {count} columns evenly", values.len())));
        }
        let n = values.len() / count;
        if let Some(at) = values.iter().position(|value| !value.is_finite()) {
            let (row, column) = if by_rows { (at / count, at % count) } else { (at % n, at / n) };
            return Err(Error::not_finite(format!("variable {}", column + 1), row, values[at]));
        }
        Ok(Self { values, names: (1..=count).map(|column| format!("v{column}")).collect(), n, by_rows })
    }
}

fn joined(kind: &str, lines: &[impl AsRef<[f64]>]) -> Result<Vec<f64>> {
    let length = lines.first().map_or(0, |line| line.as_ref().len());
    if let Some(odd) = lines.iter().position(|line| line.as_ref().len() != length) {
        check::same_length(
            (&format!("{kind} 1"), length),
            (&format!("{kind} {}", odd + 1), lines[odd].as_ref().len()),
        )?;
    }
    Ok(lines.iter().flat_map(|line| line.as_ref()).copied().collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_layouts_read_alike() {
        let by_rows = Variables::from_rows(&[[1.0, 4.0], [2.0, 5.0], [3.0, 6.0]]).unwrap();
        let by_columns = Variables::from_columns(&[[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]]).unwrap();
        assert!(by_rows.rows().eq(by_columns.rows()) && by_rows.columns().eq(by_columns.columns()));
        assert_eq!(by_rows.to_row_major(), by_columns.to_row_major());
        assert_eq!(by_rows.to_column_major(), by_columns.to_column_major());
    }

    #[test]
    fn a_bad_value_is_located() {
        let error = Variables::from_rows(&[[1.0, 2.0], [3.0, 4.0], [5.0, f64::NAN]]).unwrap_err();
        assert_eq!(error.to_string(), "observation 3 of variable 2 is NaN, but must be a finite number");
    }
}
