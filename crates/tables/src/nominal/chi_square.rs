//! The chi-square test of independence.

use permstat_core::{Error, Result, Table};
use permstat_moments::Law;
use permstat_null::{Divergence, Inference, Method, Outcome, PValue, Row, Sides, Test, record};

use super::independence::{Tested, outcome, varying};
use crate::fourfold::Fourfold;

/// The statistic of a [`ChiSquare`] test.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ChiSquareVariant {
    /// Σ (O − E)²/E.
    #[default]
    Pearson,
    /// Σ O(O − 1)/E, for sparse tables (Zelterman 1987). It has no asymptotic method.
    Zelterman,
}

permstat_core::named!(ChiSquareVariant, "variant", { Pearson => "pearson", Zelterman => "zelterman" });

/// The continuity correction of a [`ChiSquare`] test.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ChiSquareCorrection {
    /// No correction.
    #[default]
    None,
    /// Takes ½ off each |O − E|, but not below 0. It is for the asymptotic test of a 2 × 2 table.
    Yates,
}

permstat_core::named!(ChiSquareCorrection, "correction", { None => "none", Yates => "yates" });

record! {
    /// The other values of a [`ChiSquare`] test.
    pub struct ChiSquareDetails {
        /// The degrees of freedom.
        pub df: usize,
        /// The smallest expected count.
        pub min_expected: f64,
        /// The exact null mean of the statistic, under the moments method.
        pub mean: Option<f64>,
        /// Its variance.
        pub variance: Option<f64>,
        /// Its skewness.
        pub skewness: Option<f64>,
        /// Its distance from the mean in standard deviations.
        pub z: Option<f64>,
    }
}

/// The chi-square test of the mutual independence of two or more factors (Pearson 1900).
///
/// All one-way margins are fixed, and empty categories are dropped. The methods are exact, resample, moments, which
/// fits a Pearson type III curve to three exact moments, and asymptotic. There is no continuity correction by default.
/// A far tail has splitting and, for Pearson's statistic of two factors and up to 40 degrees of freedom, the saddlepoint.
///
/// ```
/// use permstat_tables::{ChiSquare, Inference, Table};
///
/// let table = Table::from_rows(&[[3, 5, 2], [2, 9, 3], [8, 2, 6]])?;
/// let outcome = ChiSquare::new(&table).components(true).test(&Inference::default())?;
/// let parts: f64 = outcome.rows().iter().flat_map(|row| row.statistic()).sum();
/// assert!((parts - outcome.statistic()?).abs() < 1e-12);
/// assert!(outcome.p_value()?.fraction().is_some());
/// # Ok::<(), permstat_tables::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct ChiSquare<'a> {
    table: &'a Table,
    variant: ChiSquareVariant,
    correction: ChiSquareCorrection,
    components: bool,
}

impl<'a> ChiSquare<'a> {
    /// For a table of two or more factors.
    pub fn new(table: &'a Table) -> Self {
        Self { table, variant: ChiSquareVariant::Pearson, correction: ChiSquareCorrection::None, components: false }
    }

    /// Chooses the statistic; Pearson's by default.
    #[must_use]
    pub fn variant(mut self, variant: ChiSquareVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Sets the continuity correction.
    #[must_use]
    pub fn correction(mut self, correction: ChiSquareCorrection) -> Self {
        self.correction = correction;
        self
    }

    /// Splits Pearson's statistic for a two-way table into orthogonal parts, each with the chi-square law on one degree of
    /// freedom. The row `i:j` sets row i against the later rows, and column j against the later columns.
    #[must_use]
    pub fn components(mut self, components: bool) -> Self {
        self.components = components;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The settings do not suit each other or the table, fewer than two categories of a factor are observed, or the
    /// inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<ChiSquareDetails>> {
        let table = varying(self.table)?;
        let is_pearson = self.variant == ChiSquareVariant::Pearson;
        if self.components && !(is_pearson && table.shape().len() == 2) {
            return Err(Error::setting("components", "needs Pearson's statistic and two factors"));
        }
        let tested = match self.correction {
            ChiSquareCorrection::Yates if is_pearson && table.shape() == [2, 2] => yates(&table, inference)?,
            ChiSquareCorrection::Yates => {
                return Err(Error::setting("correction", "needs Pearson's statistic and a 2 x 2 table"));
            }
            ChiSquareCorrection::None => {
                Tested::new(&table, if is_pearson { Divergence::Pearson } else { Divergence::Zelterman }, inference)?
            }
        };
        let warning = tested.warning();
        let Tested { value, df, min_expected, moments, verdict } = tested;
        let details = ChiSquareDetails {
            df,
            min_expected,
            mean: moments.map(|moments| moments.mean()),
            variance: moments.map(|moments| moments.variance()),
            skewness: moments.map(|moments| moments.skewness()),
            z: moments.map(|moments| moments.z(value)),
        };
        let (title, name) = if is_pearson { ("Chi-square test", "chi-square") } else { ("Zelterman's test", "D") };
        let rows = if self.components { components(&table)? } else { Vec::new() };
        outcome(title, self.table, (name, value), details, verdict)
            .with_warning(warning)
            .with_rows(rows)
            .with_rows_adjusted(inference, None)
    }
}

fn yates(table: &Table, inference: &Inference) -> Result<Tested> {
    if !matches!(inference.settings().method, Method::Auto | Method::Asymptotic | Method::None) {
        return Err(Error::setting("correction", "needs the asymptotic method"));
    }
    let fourfold = Fourfold::new(table)?;
    let [r1, r2, c1, c2] = fourfold.margins();
    let n = fourfold.n();
    let value = n * (fourfold.determinant().abs() - n / 2.0).max(0.0).powi(2) / (r1 * r2 * c1 * c2);
    let test = Test::by_formula(Sides::Upper).asymptotic(value, permstat_moments::ChiSquare::new(1.0)?);
    let verdict = test.always(Method::Asymptotic).run(inference)?;
    Ok(Tested { value, df: 1, min_expected: r1.min(r2) * c1.min(c2) / n, moments: None, verdict })
}

/// Lancaster's (1949) components, with the margins of the whole table.
fn components(table: &Table) -> Result<Vec<Row>> {
    let (height, width) = table.two_way()?;
    let law = permstat_moments::ChiSquare::new(1.0)?;
    // The sum of the cells from each row and column on.
    let mut corner = vec![vec![0.0; width + 1]; height + 1];
    for (i, row) in table.rows().enumerate().rev() {
        for j in (0..width).rev() {
            corner[i][j] = row[j] as f64 + (corner[i][j + 1] - corner[i + 1][j + 1]) + corner[i + 1][j];
        }
    }
    let component = |(i, j): (usize, usize)| {
        let later_rows = corner[i + 1][0];
        let later_columns = corner[0][j + 1];
        let row = corner[i][0] - later_rows;
        let column = corner[0][j] - later_columns;
        let across = |i: usize| later_columns * corner[i][j] - corner[0][j] * corner[i][j + 1];
        let scale = row * later_rows * corner[i][0] * column * later_columns * corner[0][j];
        let estimate = (later_rows * across(i) - corner[i][0] * across(i + 1)) / scale.sqrt();
        let value = corner[0][0] * estimate * estimate;
        Row::new(format!("{}:{}", i + 1, j + 1), ())
            .with_statistic(value)
            .with_estimate(estimate)
            .with_p_value(PValue::new(law.upper_tail(value), Method::Asymptotic))
    };
    Ok((0..height - 1).flat_map(|i| (0..width - 1).map(move |j| (i, j))).map(component).collect())
}
