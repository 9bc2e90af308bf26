//! Measures that differ from Kendall's tau only in which tied pairs they divide by.

use permstat_core::Result;
use permstat_null::{Inference, Outcome, PairRatio};

use super::bivariate::{Bivariate, of_two_variables};
use super::pair_counts::{PairCounts, PairTest};

/// The variable that an asymmetric measure takes to depend on the other.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Dependent {
    /// The first variable, or the rows of a table.
    X,
    /// The second variable, or the columns of a table.
    #[default]
    Y,
}

permstat_core::named!(Dependent, "dependent", { Y => "y", X => "x" });

/// The gamma of Goodman and Kruskal (1954): S over the pairs that are tied on neither variable.
///
/// That divisor changes from one arrangement to the next, so the exact and resample methods order the arrangements
/// by gamma itself, and their p-values can differ from those of [`KendallTau`](super::KendallTau). A two-sided
/// distance is measured from 0. The asymptotic method is that of S.
///
/// ```
/// use permstat_association::{GoodmanKruskalGamma, Inference, Table};
///
/// let table = Table::from_rows(&[[3, 1, 0], [1, 2, 3]])?;
/// let outcome = GoodmanKruskalGamma::from_table(&table).test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 17.0 / 19.0);
/// # Ok::<(), permstat_association::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct GoodmanKruskalGamma<'a> {
    data: Bivariate<'a>,
}

of_two_variables!(GoodmanKruskalGamma {});

impl GoodmanKruskalGamma<'_> {
    /// Runs the test.
    ///
    /// # Errors
    /// The lengths differ, a variable is constant or not finite, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<PairCounts>> {
        let (n, counts, verdict) = PairTest::Ratio(PairRatio::Gamma).of(&self.data, inference)?;
        let gamma = ("gamma", counts.s_over(0));
        Ok(self.data.outcome("Goodman and Kruskal's gamma", gamma, n, counts, verdict))
    }
}

/// The e of Wilson (1974): S over the pairs that are not tied on both variables.
///
/// As for [`GoodmanKruskalGamma`], the arrangements are ordered by the measure itself.
///
/// ```
/// use permstat_association::{Inference, WilsonE};
///
/// let outcome = WilsonE::new(&[1.0, 1.0, 2.0, 3.0], &[4.0, 4.0, 4.0, 5.0]).test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 0.6);
/// # Ok::<(), permstat_association::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct WilsonE<'a> {
    data: Bivariate<'a>,
}

of_two_variables!(WilsonE {});

impl WilsonE<'_> {
    /// Runs the test.
    ///
    /// # Errors
    /// As for [`GoodmanKruskalGamma::test`].
    pub fn test(&self, inference: &Inference) -> Result<Outcome<PairCounts>> {
        let (n, counts, verdict) = PairTest::Ratio(PairRatio::WilsonE).of(&self.data, inference)?;
        let e = ("e", counts.s_over(counts.ties_x + counts.ties_y));
        Ok(self.data.outcome("Wilson's e", e, n, counts, verdict))
    }
}

/// The d of Somers (1962): S over the pairs that differ on the independent variable.
///
/// The margins fix that divisor, so the p-values are those of [`KendallTau`](super::KendallTau).
///
/// ```
/// use permstat_association::{Dependent, Inference, SomersD};
///
/// let test = SomersD::new(&[1.0, 1.0, 2.0, 3.0], &[4.0, 4.0, 4.0, 5.0]);
/// assert_eq!(test.test(&Inference::default())?.statistic()?, 0.6);
/// assert_eq!(test.dependent(Dependent::X).test(&Inference::default())?.statistic()?, 1.0);
/// # Ok::<(), permstat_association::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct SomersD<'a> {
    data: Bivariate<'a>,
    dependent: Dependent,
}

of_two_variables!(SomersD { dependent: Dependent::Y });

impl SomersD<'_> {
    /// Sets the dependent variable, y by default.
    #[must_use]
    pub fn dependent(mut self, dependent: Dependent) -> Self {
        self.dependent = dependent;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// As for [`GoodmanKruskalGamma::test`].
    pub fn test(&self, inference: &Inference) -> Result<Outcome<PairCounts>> {
        let penalizes_y = self.dependent == Dependent::Y;
        asymmetric("Somers' d", &self.data, self.dependent, penalizes_y, inference)
    }
}

/// The d of Kim (1971): S over the pairs that differ on the dependent variable.
///
/// It is [`SomersD`] with the roles of the variables exchanged, and has the same p-values.
///
/// ```
/// use permstat_association::{Inference, KimD};
///
/// let outcome = KimD::new(&[1.0, 1.0, 2.0, 3.0], &[4.0, 4.0, 4.0, 5.0]).test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 1.0);
/// # Ok::<(), permstat_association::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct KimD<'a> {
    data: Bivariate<'a>,
    dependent: Dependent,
}

of_two_variables!(KimD { dependent: Dependent::Y });

impl KimD<'_> {
    /// Sets the dependent variable, y by default.
    #[must_use]
    pub fn dependent(mut self, dependent: Dependent) -> Self {
        self.dependent = dependent;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// As for [`GoodmanKruskalGamma::test`].
    pub fn test(&self, inference: &Inference) -> Result<Outcome<PairCounts>> {
        let penalizes_y = self.dependent == Dependent::X;
        asymmetric("Kim's d", &self.data, self.dependent, penalizes_y, inference)
    }
}

/// A d whose divisor has the pairs tied on y alone if it `penalizes_y`, and else those tied on x alone.
fn asymmetric(
    measure: &str,
    data: &Bivariate,
    dependent: Dependent,
    penalizes_y: bool,
    inference: &Inference,
) -> Result<Outcome<PairCounts>> {
    let (n, counts, verdict) = PairTest::Plain.of(data, inference)?;
    let d = counts.s_over(if penalizes_y { counts.ties_y } else { counts.ties_x });
    let name = data.names[usize::from(dependent == Dependent::Y)];
    let outcome = data.outcome(measure, ("d", d), n, counts, verdict);
    Ok(outcome.with_estimate(format!("d with {name} dependent"), d))
}
