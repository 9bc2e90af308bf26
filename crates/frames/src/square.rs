//! A table whose rows and columns are the same categories, as those of two raters or two occasions are.

use permstat_core::{Result, Table};

use crate::labels::{Index, number_of};
use crate::table::rearranged;
use crate::{Remarks, listed};

/// A table with the same categories along both sides.
#[derive(Debug)]
pub struct Aligned {
    /// The counts.
    pub table: Table,
    /// Whether its two sides did not settle the order of the categories.
    pub is_order_guessed: bool,
}

/// Matches the columns of a two-way `table` to its rows by label, and gives each side the categories of both. If they
/// share no label, they can only be matched by position.
pub fn aligned(table: Table, remarks: &Remarks) -> Result<Aligned> {
    let rows = &table.labels()[0];
    let columns = &table.labels()[1];
    let by_stem = || partners(&stems(rows), &stems(columns)).filter(|rows| rows.iter().all(Option::is_some));
    let Some(partners) = partners(rows, columns).or_else(by_stem) else {
        remarks.note("the rows and columns of the table have other labels, and were matched by position".into());
        return Ok(Aligned { table, is_order_guessed: false });
    };
    if rows.len() == columns.len() && partners.iter().copied().eq((0..rows.len()).map(Some)) {
        return Ok(Aligned { table, is_order_guessed: false });
    }

    // Each category by its row and its column. One that only the columns have follows the column before it.
    let column_of = |row: usize| partners.iter().position(|&partner| partner == Some(row));
    let mut categories: Vec<_> = (0..rows.len()).map(|row| (Some(row), column_of(row))).collect();
    for column in (0..columns.len()).filter(|&column| partners[column].is_none()) {
        let before = categories.iter().position(|&(_, other)| other.is_some_and(|other| other + 1 == column));
        categories.insert(before.map_or(0, |before| before + 1), (None, Some(column)));
    }
    let label = |&(row, column): &(Option<usize>, Option<usize>)| match row {
        Some(row) => &rows[row],
        None => &columns[column.unwrap_or_default()],
    };
    let only = |is_of_side: fn(&&(Option<usize>, Option<usize>)) -> bool| -> Vec<String> {
        categories.iter().filter(is_of_side).map(label).cloned().collect()
    };
    let only_rows = only(|(_, column)| column.is_none());
    let only_columns = only(|(row, _)| row.is_none());
    let has_strays = !only_rows.is_empty() && !only_columns.is_empty();
    if has_strays {
        remarks.warn(format!(
            "only the rows of the table have {}, and only its columns {}; these count as different categories",
            listed(&only_rows),
            listed(&only_columns)
        ));
    }

    let is_in_doubt = has_strays || !partners.iter().flatten().is_sorted();
    let is_numeric = categories.iter().all(|category| number_of(label(category)).is_some());
    if is_in_doubt && is_numeric {
        let number = |category: &_| number_of(label(category)).unwrap_or_default();
        categories.sort_by(|a, b| number(a).total_cmp(&number(b)));
    }
    let labels: Vec<&String> = categories.iter().map(label).collect();
    let (row_places, column_places): (Vec<_>, Vec<_>) = categories.iter().copied().unzip();
    let table = rearranged(&rearranged(&table, 0, &row_places, &labels)?, 1, &column_places, &labels)?;
    Ok(Aligned { table, is_order_guessed: is_in_doubt && !is_numeric })
}

/// For each of the `columns`, the row with its label. `None` if there is no such pair, or a label is there twice.
fn partners(rows: &[String], columns: &[String]) -> Option<Vec<Option<usize>>> {
    let index = Index::new(rows);
    let partners: Vec<Option<usize>> = columns.iter().map(|label| index.find_loosely(label)).collect();
    let mut found: Vec<usize> = partners.iter().copied().flatten().collect();
    found.sort_unstable();
    let is_one_to_one = index.repeated().is_none() && found.is_sorted_by(|a, b| a < b);
    (is_one_to_one && !found.is_empty()).then_some(partners)
}

/// The `labels` without the words that all have, as `before: yes` and `before: no` have `before`.
fn stems(labels: &[String]) -> Vec<String> {
    let words: Vec<Vec<&str>> = labels.iter().map(|label| label.split([' ', '_', ':', '.', '=']).collect()).collect();
    let is_own = |word: &&str| !words.iter().all(|others| others.contains(word));
    words.iter().map(|label| label.iter().copied().filter(is_own).collect::<Vec<_>>().join(" ")).collect()
}
