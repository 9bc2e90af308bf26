//! Ordered variables as the factors of a table.

use std::borrow::Cow;

use permstat::{Grouping, Table};

use crate::prelude::*;

/// The table of `--table`, or the cross of the `rows` with the ordered `--y`.
pub(in crate::procedures) fn graded_table(call: &Call, rows: Role) -> Result<Table> {
    if call.get(TABLE)? {
        return call.table();
    }
    let lines = call.unexpanded();
    let groups = lines.grouping(rows)?;
    let factors = [vec![if call.has(GROUP) { groups } else { groups.without_unused() }], grades(&lines, Y)?].concat();
    Table::cross(&factors.iter().collect::<Vec<_>>(), lines.counts()?.as_deref())
}

/// The columns of a role as ordered categories: equal numbers are one category, and words need `--order`.
pub(super) fn grades(lines: &Call, role: Role) -> Result<Vec<Grouping>> {
    if lines.has(ORDER) && !lines.has(GROUP) && !lines.is_numeric(role)? {
        return Ok(vec![lines.grouping(role)?.without_unused()]);
    }
    let variables = lines.variables(role)?;
    let categories = |(name, values): (&String, Cow<[f64]>)| {
        Grouping::from_labels(values.iter().map(|value| value + 0.0)).in_default_order().named(name)
    };
    Ok(variables.names().iter().zip(variables.columns()).map(categories).collect())
}

/// The numbers behind a factor that came from a numeric column.
pub(super) fn values(call: &Call, table: &Table, factor: usize) -> Option<Vec<f64>> {
    let labels = table.labels().get(factor).filter(|_| !call.has(TABLE));
    labels?.iter().map(|label| label.parse().ok()).collect()
}
