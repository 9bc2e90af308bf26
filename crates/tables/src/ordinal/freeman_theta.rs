//! Freeman's theta.

use permstat_core::{Result, Table};
use permstat_null::{Inference, Outcome, record};

use super::pairs::{Separation, row_pairs};
use crate::nominal::{title, varying};

record! {
    /// The other values of a [`FreemanTheta`] test.
    pub struct FreemanThetaDetails {
        /// The pairs of observations from different rows.
        pub pairs: f64,
    }
}

/// How well unordered groups are told apart by an ordered response: Freeman's (1965) θ, or Agresti's (1981) δ.
///
/// For each two groups, take the absolute difference between the pairs that favour one and those that favour the other.
/// θ is the sum of these over the number of pairs. With two groups it is the size of Somers' d, and the test is the
/// two-sided rank-sum test. Both margins are fixed. The methods are exact and resample.
///
/// ```
/// use permstat_tables::{FreemanTheta, Inference, Table};
///
/// let table = Table::from_rows(&[[1, 2, 3, 4], [2, 0, 2, 0]])?;
/// let outcome = FreemanTheta::new(&table).test(&Inference::default())?;
/// assert_eq!(outcome.p_value()?.to_string(), "0.1778 (exact, 178/1001)");
/// # Ok::<(), permstat_tables::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct FreemanTheta<'a> {
    table: &'a Table,
}

impl<'a> FreemanTheta<'a> {
    /// For a table whose rows are groups and whose columns are in order.
    pub fn new(table: &'a Table) -> Self {
        Self { table }
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The table is not two-way, fewer than two rows or columns are in use, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<FreemanThetaDetails>> {
        self.table.two_way()?;
        let table = varying(self.table)?;
        let sizes = table.margin(0);
        let pairs: f64 = row_pairs(sizes.len()).map(|(a, b)| sizes[a] as f64 * sizes[b] as f64).sum();
        let separation = Separation { weights: vec![1.0; sizes.len()] };
        Ok(Outcome::new(title("Freeman's theta", &table), table.total(), FreemanThetaDetails { pairs })
            .with_table(self.table)
            .with_statistic("theta", separation.of(table.counts()) / pairs)
            .with_claim("some rows lie higher along the columns than others")
            .with_verdict(separation.test(&table, inference)?))
    }
}
