//! Kappa, weighted between sensitivity and specificity.

use permstat_core::{Error, Result, Table};
use permstat_null::{Inference, Outcome, record};

use super::Fourfold;

record! {
    /// The other values of a [`KraemerKappa`] test.
    pub struct KraemerKappaDetails {
        /// φ√N, whose normal law gives the asymptotic p-value.
        pub z: f64,
        /// The weight k of sensitivity.
        pub weight: f64,
        /// The true state that counts as positive: the label of the first row.
        pub positive_state: String,
        /// The result that counts as positive: the label of the first column.
        pub positive_result: String,
    }
}

/// Kraemer's (1992) quality of a diagnostic test, (ad − bc)/(k r₁c₂ + (1 − k) r₂c₁).
///
/// k = 1 gives the chance-corrected sensitivity, k = 0 the chance-corrected specificity, and k = ½ Cohen's kappa.
/// The p-value is that of [`Phi`](crate::Phi).
///
/// ```
/// use permstat_tables::{Inference, KraemerKappa, Table};
///
/// let table = Table::from_rows(&[[8, 2], [4, 6]])?;
/// let outcome = KraemerKappa::new(&table).weight(1.0).test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 0.5);
/// # Ok::<(), permstat_tables::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct KraemerKappa<'a> {
    table: &'a Table,
    weight: f64,
}

impl<'a> KraemerKappa<'a> {
    /// For a table whose rows are the true state and whose columns are the test's result, positive first.
    pub fn new(table: &'a Table) -> Self {
        Self { table, weight: 0.5 }
    }

    /// Sets k, from 0 to 1; ½ by default.
    #[must_use]
    pub fn weight(mut self, weight: f64) -> Self {
        self.weight = weight;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The weight is out of range, the table is not 2 × 2, an empty margin makes the denominator 0, or the inference
    /// cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<KraemerKappaDetails>> {
        let weight = self.weight;
        if !(0.0..=1.0).contains(&weight) {
            return Err(Error::setting("weight", format!("must be from 0 to 1, not {weight}")));
        }
        let table = Fourfold::with_any_margins(self.table)?;
        let [r1, r2, c1, c2] = table.margins();
        let chance_loss = weight * r1 * c2 + (1.0 - weight) * r2 * c1;
        // An empty margin leaves kappa defined, as 0, unless it also leaves no loss to be expected by chance.
        if chance_loss == 0.0 {
            table.check_margin(0)?;
            table.check_margin(1)?;
        }
        let kappa = table.determinant() / chance_loss;
        let [positive_state, positive_result] = [0, 1].map(|factor| self.table.labels()[factor][0].clone());
        let details = KraemerKappaDetails { z: table.z(), weight, positive_state, positive_result };
        table.outcome("Kraemer's weighted kappa", ("kappa", kappa), details, inference)
    }
}
