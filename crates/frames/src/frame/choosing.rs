//! Choosing rows by their labels.

use permstat_core::{Error, Result};

use super::Frame;
use crate::labels::{self, Index};
use crate::{Cell, Column, listed, nearest, quoted};

/// The name of the flag that gives conditions.
pub(super) const FLAG: &str = "where";

/// That a column has one of some labels, or none of them.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Condition {
    /// The name of the column.
    pub column: String,
    /// The labels. `NA`, or an empty one, stands for any missing value.
    pub labels: Vec<String>,
    /// Whether the rows with these labels are left out, rather than kept.
    pub is_negated: bool,
}

impl Frame<'_> {
    /// For each row, whether its cell in `column` meets the `condition`.
    pub(super) fn meeting(&self, condition: &Condition, column: &Column) -> Result<Vec<bool>> {
        let grouping = self.present_labels(column)?;
        let index = Index::new(grouping.labels());
        let mut is_listed = vec![false; grouping.count()];
        let mut lists_missing = false;
        for label in &condition.labels {
            match index.find(label) {
                Some(code) => is_listed[code] = true,
                None if label == "NA" || self.notation.is_missing(Cell::Text(label)) => lists_missing = true,
                None => return Err(no_such_label(label, column, grouping.labels())),
            }
        }
        labels::review_choice(&grouping, &is_listed, &self.remarks);
        let mut codes = grouping.codes().iter();
        let is_listed = |cell: Cell| match self.notation.is_missing(cell) {
            true => lists_missing,
            false => codes.next().is_some_and(|&code| is_listed[code]),
        };
        Ok(column.cells().map(is_listed).map(|is_listed| is_listed != condition.is_negated).collect())
    }

    /// The rows that meet the conditions under which it was read; `None` if there were no conditions.
    pub fn chosen(&self) -> Result<Option<Self>> {
        let Some(is_chosen) = &self.is_chosen else { return Ok(None) };
        let rows: Vec<usize> = (0..is_chosen.len()).filter(|&row| is_chosen[row]).collect();
        if rows.is_empty() {
            return Err(Error::setting(FLAG, format!("keeps no row of {}", self.name())));
        }
        Ok(Some(Self { is_chosen: None, ..self.selected(&rows)? }))
    }
}

fn no_such_label(label: &str, column: &Column, known: &[String]) -> Error {
    let near = nearest(label, known.iter().map(String::as_str));
    let guess = near.map_or(String::new(), |near| format!("; did you mean {}?", quoted(near)));
    let name = quoted(column.name());
    Error::setting(FLAG, format!("no row has {} in column {name}, which has {}{guess}", quoted(label), listed(known)))
}
