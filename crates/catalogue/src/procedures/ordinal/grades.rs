//! Ordered variables as the factors of a table.

use permstat::Table;

use crate::prelude::*;

/// The table of `--table`, or the cross of the `rows` with the ordered `--y`.
pub(super) fn graded_table(call: &Call, rows: Role) -> Result<Table> {
    if call.get(TABLE)? {
        return call.table();
    }
    let lines = call.unexpanded();
    let groups = lines.grouping(rows)?;
    let factors = [vec![if call.has(GROUP) { groups } else { groups.without_unused() }], lines.grades(Y)?].concat();
    Table::cross(&factors.iter().collect::<Vec<_>>(), lines.counts()?.as_deref())
}

/// The numbers behind a factor that came from a numeric column.
pub(super) fn values(call: &Call, table: &Table, factor: usize) -> Option<Vec<f64>> {
    let labels = table.labels().get(factor).filter(|_| !call.has(TABLE));
    labels?.iter().map(|label| label.parse().ok()).collect()
}
