//! Measures of association that rescale chi-square.

use permstat_core::{Error, Result, Table};
use permstat_null::{Divergence, Inference, Outcome, record};

use super::Maximum;
use super::independence::{Tested, outcome, varying};

/// How Pearson's statistic X is rescaled, where k is the smaller of the numbers of rows and columns.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CramerVVariant {
    /// Cramér's V, √(X/(N(k − 1))).
    #[default]
    Cramer,
    /// √(X/N), without a sign.
    Phi,
    /// Tschuprow's T, √(X/(N√df)).
    Tschuprow,
    /// Pearson's contingency coefficient, √(X/(X + N)).
    Contingency,
    /// X over the largest X that the margins allow, with no root. It takes any number of factors.
    MaxCorrected,
}

permstat_core::named!(CramerVVariant, "variant", {
    Cramer => "cramer",
    Phi => "phi",
    Tschuprow => "tschuprow",
    Contingency => "contingency",
    MaxCorrected => "max-corrected",
});

record! {
    /// The other values of a [`CramerV`] test.
    pub struct CramerVDetails {
        /// Pearson's statistic.
        pub chi_square: f64,
        /// The degrees of freedom.
        pub df: usize,
        /// The square of a measure that is a root.
        pub squared: Option<f64>,
        /// The contingency coefficient over its bound √((k − 1)/k).
        pub adjusted: Option<f64>,
        /// The maximum by which the statistic was divided.
        pub chi_square_max: Option<f64>,
        /// The exact null mean of chi-square, under the moments method.
        pub mean: Option<f64>,
        /// Its variance.
        pub variance: Option<f64>,
        /// Its skewness.
        pub skewness: Option<f64>,
        /// Its distance from the mean in standard deviations.
        pub z: Option<f64>,
    }
}

/// Cramér's (1946) V and its relatives, with the p-value of the [`ChiSquare`](crate::ChiSquare) test.
///
/// ```
/// use permstat_tables::{CramerV, Inference, Table};
///
/// let table = Table::from_rows(&[[4, 0, 2], [0, 4, 2]])?;
/// let outcome = CramerV::new(&table).test(&Inference::default())?;
/// assert!((outcome.statistic()?.powi(2) - 2.0 / 3.0).abs() < 1e-12);
/// # Ok::<(), permstat_tables::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct CramerV<'a> {
    table: &'a Table,
    variant: CramerVVariant,
    maximum: Option<Maximum>,
}

impl<'a> CramerV<'a> {
    /// For a two-way table.
    pub fn new(table: &'a Table) -> Self {
        Self { table, variant: CramerVVariant::Cramer, maximum: None }
    }

    /// Chooses the measure; Cramér's V by default.
    #[must_use]
    pub fn variant(mut self, variant: CramerVVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Sets how the maximum is found: by default exactly for two factors, and greedily for more.
    #[must_use]
    pub fn maximum(mut self, maximum: Maximum) -> Self {
        self.maximum = Some(maximum);
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The settings do not suit each other or the table, fewer than two categories of a factor are observed, or the
    /// maximum or the inference is beyond reach.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<CramerVDetails>> {
        let table = varying(self.table)?;
        let n = table.total() as f64;
        let ways = table.shape().len();
        let chi_square_max = if self.variant == CramerVVariant::MaxCorrected {
            let maximum = self.maximum.unwrap_or(if ways == 2 { Maximum::Exact } else { Maximum::Greedy });
            Some(n.powi(ways as i32 - 1) * maximum.of_squares(&table, f64::recip, &inference.settings().limits)? - n)
        } else if self.maximum.is_some() {
            return Err(Error::setting("maximum", "applies only to the variant max-corrected"));
        } else if ways > 2 {
            return Err(Error::setting("variant", "must be max-corrected for more than two factors"));
        } else {
            None
        };
        let tested = Tested::new(&table, Divergence::Pearson, inference)?;
        let warning = tested.warning();
        let Tested { value: chi_square, df, moments, verdict, .. } = tested;
        let k = table.shape()[0].min(table.shape()[1]) as f64;
        let (title, name, divisor) = match self.variant {
            CramerVVariant::Cramer => ("Cramér's V", "V", n * (k - 1.0)),
            CramerVVariant::Phi => ("Phi coefficient", "phi", n),
            CramerVVariant::Tschuprow => ("Tschuprow's T", "T", n * (df as f64).sqrt()),
            CramerVVariant::Contingency => ("Contingency coefficient", "C", chi_square + n),
            CramerVVariant::MaxCorrected => ("Maximum-corrected chi-square", "R", chi_square_max.unwrap_or(n)),
        };
        let squared = chi_square_max.is_none().then_some(chi_square / divisor);
        let value = squared.map_or(chi_square / divisor, f64::sqrt);
        let adjusted = (self.variant == CramerVVariant::Contingency).then(|| value / ((k - 1.0) / k).sqrt());
        let details = CramerVDetails {
            chi_square,
            df,
            squared,
            adjusted,
            chi_square_max,
            mean: moments.map(|moments| moments.mean()),
            variance: moments.map(|moments| moments.variance()),
            skewness: moments.map(|moments| moments.skewness()),
            z: moments.map(|moments| moments.z(chi_square)),
        };
        Ok(outcome(title, self.table, (name, value), details, verdict).with_warning(warning))
    }
}
