//! Columns that may hold numbers or categories.

use permstat::regression::Predictors;
use permstat::{Error, Grouping, Result, Variables};
use permstat_frames::{Column, Frame, MAX_CELLS, labels, quoted};

use super::{Call, Variable};
use crate::declare::roles::Role;

enum Mixed<'a> {
    Numbers(Variable<'a>),
    Labels(Grouping),
}

impl<'a> Call<'a> {
    /// As [`variables`](Self::variables), where a column of text becomes a column of 0 and 1 for each of its labels.
    pub(crate) fn variables_with_indicators(&self, role: Role) -> Result<Variables<'static>> {
        let mut values = Vec::new();
        let mut names = Vec::new();
        for column in self.numbers_or_labels(role)? {
            match column {
                Mixed::Numbers(column) => {
                    values.extend_from_slice(&column);
                    names.push(column.name);
                }
                Mixed::Labels(levels) => {
                    for (level, label) in levels.labels().iter().enumerate() {
                        values.extend(levels.codes().iter().map(|&code| f64::from(code == level)));
                        names.push(format!("{}={label}", levels.name()));
                    }
                }
            }
        }
        Variables::column_major(values, names.len())?.named(names)
    }

    /// The columns of a role as the predictors of a fit, where a column of text is a factor.
    pub(crate) fn predictors(&self, role: Role) -> Result<Predictors<'static>> {
        let add = |predictors: Predictors<'static>, column| match column {
            Mixed::Numbers(Variable { name, values }) => predictors.numeric(&name, values.into_owned()),
            Mixed::Labels(levels) => predictors.factor(&levels),
        };
        Ok(self.numbers_or_labels(role)?.into_iter().fold(Predictors::new(), add))
    }

    fn numbers_or_labels(&self, role: Role) -> Result<Vec<Mixed<'a>>> {
        self.with_columns(role, |frame, columns| {
            let mut cells = 0usize;
            let read = |column: &&Column<'a>| {
                let mixed = self.mixed(frame, column)?;
                if let Mixed::Labels(levels) = &mixed {
                    labels::review(levels, false, &self.session.settings.remarks);
                    cells = cells.saturating_add(levels.n().saturating_mul(levels.count()));
                }
                if cells > MAX_CELLS {
                    return Err(Error::data(format!("{} has too many labels", column.name())));
                }
                Ok(mixed)
            };
            columns.iter().map(read).collect()
        })
    }

    /// A column that is not all numbers is a factor if `--order` lists its labels, or if nothing in it looks measured.
    fn mixed(&self, frame: &Frame<'a>, column: &Column<'a>) -> Result<Mixed<'a>> {
        self.check_complete(frame, column)?;
        let labelled = || Ok::<_, Error>(Grouping::from_labels(self.text_of(frame, column)?).named(column.name()));
        if let Some(order) = column.levels() {
            return Ok(Mixed::Labels(labelled()?.in_order(order)?.without_unused()));
        }
        let has_dates = frame.moment_of(column, |row| self.keeps(frame, row)).is_some();
        // Dates have a second reading as categories, so they are not yet taken as numbers.
        let error = match (!has_dates).then(|| self.variable(frame, column)) {
            Some(Ok(numbers)) => return Ok(Mixed::Numbers(numbers)),
            other => other.and_then(Result::err),
        };
        let levels = labelled()?;
        if let Some(order) = self.order_of(levels.labels()) {
            return Ok(Mixed::Labels(levels.in_order(&order)?.without_unused()));
        }
        let Some(error) = error else { return self.dates_or_seasons(frame, column, levels) };
        // A column with any number in it is numeric, so that a slip of the pen is an error.
        let has_number = self.cells(frame, column).any(|cell| frame.notation().number_or_infinity(cell).is_ok());
        if has_number {
            Err(error)
        } else if labels::look_measured(levels.labels()) {
            Err(Error::data(format!("{error}. If the column holds categories, list them in --order")))
        } else {
            Ok(Mixed::Labels(levels))
        }
    }

    /// A column of dates with these `levels`, as days. Dates that recur may have been meant as batches.
    fn dates_or_seasons(&self, frame: &Frame<'a>, column: &Column<'a>, levels: Grouping) -> Result<Mixed<'a>> {
        if labels::are_seasons(levels.labels()) {
            return Ok(Mixed::Labels(levels));
        }
        let days = self.variable(frame, column)?;
        if 2 * levels.count() <= levels.n() {
            let name = quoted(column.name());
            self.warn(format!("the dates of {name} count as days; to take them as categories, list them in --order"));
        }
        Ok(Mixed::Numbers(days))
    }
}
