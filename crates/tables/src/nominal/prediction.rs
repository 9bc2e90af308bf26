//! The direction of Goodman and Kruskal's measures.

use permstat_core::{Result, Table};

use super::varying;

/// Which variable is predicted from the other.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Prediction {
    /// The columns, y, from the rows, x.
    #[default]
    ColumnsFromRows,
    /// The rows from the columns.
    RowsFromColumns,
}

permstat_core::named!(Prediction, "variant", { ColumnsFromRows => "yx", RowsFromColumns => "xy" });

impl Prediction {
    /// The table without empty categories, and with the predicted variable in its columns.
    pub(super) fn orient(self, table: &Table) -> Result<Table> {
        table.two_way()?;
        let table = varying(table)?;
        if self == Self::ColumnsFromRows { Ok(table) } else { table.transposed() }
    }
}

/// The alternative in words, for an oriented table.
pub(super) fn claim(table: &Table) -> String {
    format!("knowing the {} helps to predict the {}", table.names()[0], table.names()[1])
}
