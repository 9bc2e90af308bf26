//! Tables of counts, and the margins that people leave in them.

use permstat_core::{Error, Result, Table};

use crate::header::folded;
use crate::{MAX_ROWS, Remarks, Rows, labels, quoted};

/// The most counts in a table.
const MAX_TABLE_CELLS: usize = MAX_ROWS / 5;

/// What people call a margin, once [`folded`].
const TOTALS: &[&str] = &[
    "total",
    "totals",
    "sum",
    "sums",
    "all",
    "overall",
    "margin",
    "gesamt",
    "summe",
    "totale",
    "totaal",
    "totalt",
    "suma",
    "somme",
    "итого",
    "合計",
    "合计",
    "σ",
];

/// Whether a label reads like that of a margin.
pub(crate) fn is_total(label: &str) -> bool {
    let label = folded(label);
    let mut words = label.split(|c: char| !c.is_alphanumeric());
    TOTALS.contains(&label.as_str()) || words.any(|word| matches!(word, "total" | "totals" | "sum"))
}

/// Reads a two-way table whose header holds the column labels, and whose first column the row labels.
pub fn read(mut rows: Rows) -> Result<Table> {
    let mut row_labels = Vec::new();
    let mut counts = Vec::new();
    let file = rows.name().to_owned();
    let extent = rows.extent();
    while rows.advance()? {
        if let Some(column) = rows.unlabelled_number() {
            return Err(rows.fault(column, "the column has no label"));
        }
        for column in 1..extent {
            let count = match rows.is_missing(column) {
                true => Err("the count is missing; write 0 if there is none".to_owned()),
                false => rows.notation().count(rows.cell(column)),
            };
            counts.push(count.map_err(|reason| rows.fault(column, &reason))?);
        }
        row_labels.push(rows.label());
        if counts.len().max(row_labels.len()) > MAX_TABLE_CELLS {
            return Err(Error::data(format!("{file}: over the limit of {MAX_TABLE_CELLS} cells for a table")));
        }
    }
    if counts.is_empty() {
        return Err(Error::data(format!(
            "{file} has no counts: a table has column labels in its header and row labels in its first column"
        )));
    }
    warn_of_misplaced_labels(&rows, &row_labels, &counts);
    let corner = &rows.names()[0];
    let respelt = |labels: &[String]| labels::with_points(labels, rows.notation());
    let table = Table::new(&[row_labels.len(), extent - 1], counts)?
        .labelled(0, if corner.is_empty() { "row" } else { corner }, respelt(&row_labels))?
        .labelled(1, "column", respelt(&rows.names()[1..extent]))?;
    without_totals(table, rows.remarks())
}

/// Warns where counts may have been read as labels, or labels as counts.
fn warn_of_misplaced_labels(rows: &Rows, row_labels: &[String], counts: &[u64]) {
    let file = rows.name();
    let header = &rows.names()[..rows.extent()];
    let remarks = rows.remarks();
    let first_counts: Vec<String> = counts.iter().step_by(header.len() - 1).map(u64::to_string).collect();
    if rows.has_row_numbers() && first_counts.len() > 2 && !looks_like_counts(&first_counts) {
        let name = quoted(&header[1]);
        remarks.warn(format!(
            "column {name} of {file} was read as counts; if it labels the rows, remove the row numbers before it"
        ));
    }
    if looks_like_counts(row_labels) {
        remarks.warn(format!("the first column of {file} was read as the labels of the rows, but looks like counts"));
    }
    if looks_like_counts(&header[1..]) || header.iter().all(|name| name.parse::<u64>().is_ok()) {
        remarks.warn(format!("the first line of {file} was read as the labels of the columns, but looks like counts"));
    }
}

/// Whole numbers that neither rise nor count down, as the labels of ordered categories would.
fn looks_like_counts(labels: &[String]) -> bool {
    let numbers: Option<Vec<u64>> = labels.iter().map(|label| label.parse().ok()).collect();
    numbers.is_some_and(|numbers| {
        !numbers.is_sorted_by(|a, b| a < b) && !numbers.is_sorted_by(|a, b| a.checked_sub(*b) == Some(1))
    })
}

/// Leaves out each category that is named like a total and is one, and warns of any other that may be.
pub fn without_totals(mut table: Table, remarks: &Remarks) -> Result<Table> {
    let mut unnamed = 0;
    for factor in 0..table.shape().len() {
        let labels = table.labels()[factor].clone();
        let name = quoted(&table.names()[factor]);
        let Some(suspect) =
            labels.iter().rposition(|label| is_total(label)).or_else(|| labels.iter().position(String::is_empty))
        else {
            unnamed += usize::from(labels.len() > 2 && is_sum_of_others(&table, factor, labels.len() - 1));
            continue;
        };
        let label = quoted(&labels[suspect]);
        if labels.len() > 1 && is_sum_of_others(&table, factor, suspect) {
            remarks.warn(format!("{label} of {name} is the sum of the others, and was left out"));
            let others: Vec<&String> = (0..labels.len()).filter(|&at| at != suspect).map(|at| &labels[at]).collect();
            let places = (0..labels.len()).filter(|&at| at != suspect).map(Some).collect::<Vec<_>>();
            table = rearranged(&table, factor, &places, &others)?;
        } else if labels[suspect].is_empty() || TOTALS.contains(&folded(&labels[suspect]).as_str()) {
            remarks.warn(format!("{label} of {name} is not the sum of the others, and counts as a category"));
        }
    }
    if unnamed > 1 {
        remarks.warn("the last row and column are the sums of the others; remove them if they are totals".into());
    }
    Ok(table)
}

/// The table whose categories of `factor` are those at `places`, or empty ones, under new `labels`.
pub fn rearranged(table: &Table, factor: usize, places: &[Option<usize>], labels: &[&String]) -> Result<Table> {
    let size = table.shape()[factor];
    let stride = table.shape()[factor + 1..].iter().product::<usize>();
    let mut counts = Vec::new();
    for slab in table.counts().chunks(size * stride) {
        for place in places {
            counts.extend((0..stride).map(|at| place.map_or(0, |place| slab[place * stride + at])));
        }
    }
    let mut shape = table.shape().to_vec();
    shape[factor] = places.len();
    (0..shape.len()).try_fold(Table::new(&shape, counts)?, |new, at| match at == factor {
        true => new.labelled(at, &table.names()[at], labels),
        false => new.labelled(at, &table.names()[at], &table.labels()[at]),
    })
}

fn is_sum_of_others(table: &Table, factor: usize, category: usize) -> bool {
    let size = table.shape()[factor];
    let stride = table.shape()[factor + 1..].iter().product::<usize>();
    table.counts().chunks(size * stride).all(|slab| {
        (0..stride).all(|at| slab[at..].iter().step_by(stride).sum::<u64>() == 2 * slab[category * stride + at])
    })
}
