//! Rank analysis of variance.

use permstat_core::check;
use permstat_moments::{FisherF, Law};
use permstat_null::{PValue, Row, Sides, Verdict, record};

use super::{Dispersion, RankFit, Scores};
use crate::design::{Design, check_response};
use crate::matrix::orthonormalize;
use crate::{Alternative, Fit, Grouping, Inference, Method, Outcome, Predictors, Result, caution};

record! {
    /// The other values of a [`RankAnova`].
    pub struct RankAnovaDetails {
        /// The least dispersion of the full model.
        pub dispersion: f64,
        /// Its scale.
        pub tau: f64,
        /// The number of observations less that of the cells.
        pub df2: usize,
    }
    stored {
        /// The fit of the full model, in sum-to-zero coding.
        pub fit: Fit,
    }
}

record! {
    /// The other values for one term of a [`RankAnova`].
    pub struct RankAnovaRow {
        /// Its degrees of freedom.
        pub df: usize,
        /// The rise of the dispersion without it.
        pub drop: f64,
    }
}

/// The drop-in-dispersion test of every main effect and interaction, each given all the others (type III).
///
/// The design may be unbalanced, but no cell empty. The result repeats the last row. The minimiser is seldom unique, so τ
/// and F can differ between programs, much so with ties, while the drops agree. The only method is the asymptotic F law.
///
/// ```
/// use permstat_regression::{Grouping, Inference, RankAnova};
///
/// let factors = [Grouping::from_sizes(&[6, 6]).named("a"), Grouping::from_labels([1, 2].repeat(6)).named("b")];
/// let y = [1.0, 2.1, 1.6, 2.4, 0.7, 1.5, 6.2, 7.0, 5.5, 6.1, 5.9, 7.7];
/// assert!(RankAnova::new(&y, &factors).fit(&Inference::default())?.row("a")?.p_value()?.value() < 0.01);
/// # Ok::<(), permstat_regression::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct RankAnova<'a> {
    y: &'a [f64],
    factors: &'a [Grouping],
    name: &'a str,
    scores: Scores,
}

impl<'a> RankAnova<'a> {
    /// For the response `y` and crossed `factors`.
    pub fn new(y: &'a [f64], factors: &'a [Grouping]) -> Self {
        Self { y, factors, name: "y", scores: Scores::Wilcoxon }
    }

    /// Names the response in the report.
    #[must_use]
    pub fn name(self, name: &'a str) -> Self {
        Self { name, ..self }
    }

    /// Sets the scores.
    #[must_use]
    pub fn scores(self, scores: Scores) -> Self {
        Self { scores, ..self }
    }

    /// Fits the model and tests its terms.
    ///
    /// # Errors
    /// The response is constant, a factor has one level, a cell is empty, or there are too few rows.
    pub fn fit(&self, inference: &Inference) -> Result<Outcome<RankAnovaDetails, RankAnovaRow>> {
        let method = inference.method_among(&[Method::Asymptotic, Method::None])?;
        let limits = &inference.settings().limits;
        check_response(self.name, self.y)?;
        check::at_least(1, "factors", self.factors.len())?;
        self.factors
            .iter()
            .try_for_each(|factor| check::at_least(2, &format!("levels of {}", factor.name()), factor.count()))?;
        let cells =
            self.factors[1..].iter().try_fold(self.factors[0].clone(), |cells, factor| cells.crossed(factor))?;
        cells.check(self.y.len(), 1)?;
        let n = self.y.len() as f64;
        let width = cells.count() as f64;
        limits.admit("fitting every term", permstat_core::Cost::new(n * width.powi(3), 40.0 * n * width))?;

        let terms = self.terms();
        let columns = terms.iter().flat_map(|(label, columns)| {
            (1..).zip(columns).map(move |(number, column)| (format!("{label}.{number}"), column))
        });
        let design = Design::new(
            &columns.fold(Predictors::new(), |predictors, (label, column)| predictors.numeric(&label, column)),
            self.y.len(),
            3,
            limits,
        )?;
        let dispersion = Dispersion::new(self.scores, self.y.len(), limits);
        let df2 = self.y.len() - cells.count();
        let centered = design.centered();
        let full = RankFit::new(&dispersion, &design.basis, self.y)?;

        let mut rows = Vec::new();
        let mut first = 0;
        for (label, columns) in &terms {
            let df = columns.len();
            let drop =
                full.drop_from(&dispersion, &orthonormalize(&centered.clone().remove_columns(first, df)).0, self.y)?;
            let f = full.f(drop, df);
            let law = FisherF::new(df as f64, df2 as f64)?;
            let p_value = (method != Method::None && !f.is_nan()).then(|| PValue::new(law.upper_tail(f), method));
            rows.push(Row::new(label, RankAnovaRow { df, drop }).with_statistic(f).with_p_value(p_value));
            first += df;
        }
        let last = &rows[rows.len() - 1];
        let fit = design.fit(self.y, full.coordinates.as_slice());
        let verdict = match last.p_value() {
            Ok(p_value) => Verdict::new(p_value.clone(), Alternative::Greater).with_sides(Sides::Upper),
            Err(_) => {
                Verdict::without_p_value(method, Alternative::Greater, "the scale tau is 0, or the method is none")
            }
        };
        let details = RankAnovaDetails { dispersion: full.dispersion, tau: full.tau, df2, fit: fit.clone() };
        let outcome = Outcome::new(format!("Rank ANOVA of {}", self.name), self.y.len(), details)
            .with_warning(caution::of_drop(method, &design, self.y))
            .with_statistic("F", last.statistic().unwrap_or(f64::NAN));
        fit.illustrate(inference, outcome.with_claim(format!("{} has an effect", last.label())).with_verdict(verdict))
            .with_rows(rows)
            .with_rows_adjusted(inference, None)
    }

    /// Each term's label and columns, by the number of its factors. A factor's last level is coded −1 throughout.
    fn terms(&self) -> Vec<(String, Vec<Vec<f64>>)> {
        let mut subsets: Vec<Vec<&Grouping>> = self.factors.iter().rev().fold(vec![Vec::new()], |subsets, factor| {
            subsets.iter().map(|rest| [&[factor][..], rest].concat()).chain(subsets.clone()).collect()
        });
        subsets.sort_by_key(Vec::len);
        let times = |columns: Vec<Vec<f64>>, factor: &&Grouping| {
            let coded = |column: &Vec<f64>, level: usize| -> Vec<f64> {
                column
                    .iter()
                    .zip(factor.codes())
                    .map(|(value, &code)| value * (f64::from(code == level) - f64::from(code + 1 == factor.count())))
                    .collect()
            };
            columns.iter().flat_map(|column| (0..factor.count() - 1).map(move |level| coded(column, level))).collect()
        };
        let term = |factors: &Vec<&Grouping>| {
            (
                factors.iter().map(|factor| factor.name()).collect::<Vec<_>>().join(":"),
                factors.iter().fold(vec![vec![1.0; self.y.len()]], times),
            )
        };
        subsets[1..].iter().map(term).collect()
    }
}
