//! The fourfold correlation.

use permstat_core::{Result, Table};
use permstat_null::{Inference, Outcome, record};

use super::Fourfold;

record! {
    /// The other values of a [`Phi`] test.
    pub struct PhiDetails {
        /// φ√N, whose normal law gives the asymptotic p-value.
        pub z: f64,
        /// Chi-square over N.
        pub phi_squared: f64,
        /// (ad − bc)/(r₁c₂), which is 1 when the first column is necessary for the first row.
        pub phi_necessary: f64,
        /// (ad − bc)/(r₂c₁), which is 1 when the first column is sufficient for the first row.
        pub phi_sufficient: f64,
        /// φ over the largest size that the margins allow in its direction (Cureton 1959).
        pub phi_over_max: f64,
        /// The angle between the two standardized regression lines, in degrees.
        pub angle: f64,
    }
}

/// The correlation of two binary variables, φ = (ad − bc)/√(r₁r₂c₁c₂), with a test of independence.
///
/// With both margins fixed, a is hypergeometric, and the tails are those of a: `Greater` is a positive association.
/// The default two-sided rule is the exact chi-square test, and the likelihood rule is Fisher's. The methods are
/// exact, which `auto` always takes, resample and asymptotic, without a continuity correction.
///
/// ```
/// use permstat_tables::{Inference, Phi, Table};
///
/// let table = Table::from_rows(&[[8, 2], [4, 6]])?;
/// let outcome = Phi::new(&table).test(&Inference::default())?;
/// assert!((outcome.statistic()? - 0.40825).abs() < 1e-5);
/// assert!((outcome.p_value()?.value() - 0.16980).abs() < 1e-5);
/// # Ok::<(), permstat_tables::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Phi<'a> {
    table: &'a Table,
}

impl<'a> Phi<'a> {
    /// For a table with the rows a, b and c, d.
    pub fn new(table: &'a Table) -> Self {
        Self { table }
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The table is not 2 × 2, a margin is empty, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<PhiDetails>> {
        let table = Fourfold::new(self.table)?;
        let [r1, r2, c1, c2] = table.margins();
        let cross = table.determinant();
        let phi = table.phi();
        let most = if cross >= 0.0 { (r1 * c2).min(r2 * c1) } else { (r1 * c1).min(r2 * c2) };
        let details = PhiDetails {
            z: table.z(),
            phi_squared: phi * phi,
            phi_necessary: cross / (r1 * c2),
            phi_sufficient: cross / (r2 * c1),
            phi_over_max: cross / most,
            angle: 90.0 - 2.0 * phi.abs().atan().to_degrees(),
        };
        table.outcome("Fourfold correlation", ("phi", phi), details, inference)
    }
}
