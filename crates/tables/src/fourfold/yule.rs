//! Yule's coefficients.

use permstat_core::{Result, Table};
use permstat_null::{Inference, Outcome, record};

use super::Fourfold;

/// Which of Yule's coefficients is reported.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum YuleVariant {
    /// The coefficient of association, (ad − bc)/(ad + bc), which is Goodman and Kruskal's gamma.
    #[default]
    Q,
    /// The coefficient of colligation, (√(ad) − √(bc))/(√(ad) + √(bc)).
    Y,
}

permstat_core::named!(YuleVariant, "variant", { Q => "q", Y => "y" });

record! {
    /// The other values of a [`Yule`] test.
    pub struct YuleDetails {
        /// φ√N, whose normal law gives the asymptotic p-value.
        pub z: f64,
    }
}

/// Yule's Q or Y, which map the odds ratio to [−1, 1] (Yule 1912).
///
/// One empty cell makes either 1 or −1. The p-value is that of [`Phi`](crate::Phi).
///
/// ```
/// use permstat_tables::{Inference, Table, Yule};
///
/// let table = Table::from_rows(&[[8, 2], [4, 6]])?;
/// let outcome = Yule::new(&table).test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 5.0 / 7.0);
/// # Ok::<(), permstat_tables::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Yule<'a> {
    table: &'a Table,
    variant: YuleVariant,
}

impl<'a> Yule<'a> {
    /// For a table with the rows a, b and c, d.
    pub fn new(table: &'a Table) -> Self {
        Self { table, variant: YuleVariant::Q }
    }

    /// Chooses the coefficient; Q by default.
    #[must_use]
    pub fn variant(mut self, variant: YuleVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The table is not 2 × 2, a margin is empty, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<YuleDetails>> {
        let table = Fourfold::new(self.table)?;
        let [a, b, c, d] = table.cells();
        let cross = table.determinant();
        let (name, value) = match self.variant {
            YuleVariant::Q => ("Q", cross / (a * d + b * c)),
            YuleVariant::Y => ("Y", cross / (a * d + b * c + 2.0 * (a * d * b * c).sqrt())),
        };
        table.outcome(&format!("Yule's {name}"), (name, value), YuleDetails { z: table.z() }, inference)
    }
}
