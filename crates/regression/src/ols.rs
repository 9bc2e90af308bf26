//! Least squares, with a permutation test.

use permstat_core::{ReferenceSet, Scaled, check, describe};
use permstat_moments::FisherF;
use permstat_null::{Custom, Linear, Row, Shape, Sides, Test, Verdict, record};

use crate::coefficients::CoefficientTable;
use crate::design::{Design, check_response};
use crate::matrix::{Matrix, Vector};
use crate::{Diagnostic, Error, Fit, FitRow, Inference, Method, Outcome, Predictors, Result};

/// Less than this share of a sum of squares is rounding.
const ROUNDING: f64 = 1e-24;

record! {
    /// The other values of an [`Ols`] fit.
    pub struct OlsDetails {
        /// The F statistic of the predictors that are tested.
        pub f: f64,
        /// Their number.
        pub df1: usize,
        /// The residual degrees of freedom.
        pub df2: usize,
        /// The adjusted R² of the whole model.
        pub adjusted_r_squared: f64,
    }
    stored {
        /// The fit.
        pub fit: Fit,
    }
}

/// Least-squares regression. The statistic is R², and the exact and resample methods permute y against the rows of x.
///
/// With covariates it is the partial R² of x given them, and the residuals from the covariates are permuted (Freedman & Lane
/// 1983); that test is then close to its level, but not exact. The asymptotic method is the F test. The rows have the usual
/// t tests, whatever the method.
///
/// ```
/// use permstat_regression::{Inference, Ols, Predictors};
///
/// let x = Predictors::new().numeric("x", &[1.0, 2.0, 3.0, 4.0, 5.0]);
/// let outcome = Ols::new(&x, &[1.2, 1.9, 3.3, 3.9, 5.2]).fit(&Inference::exact())?;
/// assert_eq!(outcome.p_value()?.value(), 2.0 / 120.0);
/// # Ok::<(), permstat_regression::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Ols<'a> {
    x: &'a Predictors<'a>,
    y: &'a [f64],
    name: &'a str,
    covariates: Option<&'a Predictors<'a>>,
    diagnostics: bool,
}

impl<'a> Ols<'a> {
    /// Of `y` on `x`, with an intercept.
    pub fn new(x: &'a Predictors<'a>, y: &'a [f64]) -> Self {
        Self { x, y, name: "y", covariates: None, diagnostics: false }
    }

    /// Names the response in the report.
    #[must_use]
    pub fn name(self, name: &'a str) -> Self {
        Self { name, ..self }
    }

    /// Adds predictors that are fitted but not tested. Their coefficients come first.
    #[must_use]
    pub fn covariates(self, covariates: &'a Predictors<'a>) -> Self {
        Self { covariates: Some(covariates), ..self }
    }

    /// Makes the rows the observations, in place of the coefficients.
    #[must_use]
    pub fn diagnostics(self, diagnostics: bool) -> Self {
        Self { diagnostics, ..self }
    }

    /// Fits the model and tests the predictors.
    ///
    /// # Errors
    /// The response is constant or explained by the covariates, the predictors are collinear, or there are too few rows.
    pub fn fit(&self, inference: &Inference) -> Result<Outcome<OlsDetails, FitRow>> {
        check_response(self.name, self.y)?;
        let design = Design::new(
            &self.covariates.unwrap_or(&Predictors::new()).and(Some(self.x)),
            self.y.len(),
            2,
            &inference.settings().limits,
        )?;
        let n = design.n();
        let slopes = design.slopes();
        let df1 = self.x.labels().len();
        check::at_least(1, "predictors", df1)?;
        let centered = Vector::from_vec(describe::centered(self.y));
        let df2 = n - slopes - 1;
        let coordinates = design.basis.tr_mul(&centered);
        let reduced = &centered - design.basis.columns(0, slopes - df1) * coordinates.rows(0, slopes - df1);
        if reduced.norm_squared() <= ROUNDING * centered.norm_squared() {
            return Err(Error::data(format!("the covariates explain all of {}", self.name)));
        }
        let explained = coordinates.rows(slopes - df1, df1).norm_squared();
        let unexplained = Some((&centered - &design.basis * &coordinates).norm_squared())
            .filter(|&squares| squares > ROUNDING * explained)
            .unwrap_or(0.0);
        let variance = unexplained / df2 as f64;
        let f = explained / df1 as f64 / (unexplained / df2 as f64);
        let verdict = self.verdict(&design, &reduced, (f, FisherF::new(df1 as f64, df2 as f64)?), inference)?;

        let fit = design.fit(self.y, coordinates.insert_row(0, describe::mean(self.y)).as_slice());
        let covariance = design.covariance(&Matrix::from_diagonal(
            &Vector::from_element(slopes, variance).insert_row(0, variance / n as f64),
        ));
        let rows = if self.diagnostics {
            diagnostics(&fit, &design, variance)
        } else {
            CoefficientTable::new(Some(df2), inference)?.rows("", &fit, Some(&covariance))
        };
        let details = OlsDetails {
            f,
            df1,
            df2,
            adjusted_r_squared: 1.0 - variance * (n - 1) as f64 / centered.norm_squared(),
            fit: fit.clone(),
        };
        let outcome = Outcome::new(format!("Least-squares regression of {}", self.name), n, details)
            .with_statistic(if df1 < slopes { "partial R²" } else { "R²" }, explained / (explained + unexplained))
            .with_claim(format!("{} depends on {}", self.name, self.x.labels().join(", ")))
            .with_verdict(verdict);
        Ok(fit.illustrate(inference, outcome.with_rows(rows)))
    }

    fn verdict(
        &self,
        design: &Design,
        reduced: &Vector,
        (f, law): (f64, FisherF),
        inference: &Inference,
    ) -> Result<Verdict> {
        let n = design.n();
        let untested = design.slopes() - self.x.labels().len();
        let total = reduced.norm_squared();
        // Equal responses are one label, so that only distinct orders are visited.
        let ranking = permstat_ranks::Ranking::new(reduced.as_slice())?;
        let distinct: Vec<f64> = ranking.tie_blocks().map(|tied| reduced[tied[0] as usize]).collect();
        let partial_r_squared = |order: &[usize]| {
            let square = |axis: &[f64]| {
                axis.iter().zip(order).map(|(weight, &code)| weight * distinct[code]).sum::<f64>().powi(2)
            };
            let (covariates, tested) = design.basis.as_slice().split_at(untested * n);
            tested.chunks(n).map(square).sum::<f64>()
                / (total - covariates.chunks(n).map(square).sum::<f64>()).max(1e-12 * total)
        };
        let set = ReferenceSet::labels(&ranking.codes().iter().map(|&code| code as usize).collect::<Vec<_>>());
        let general = Custom::new(set, partial_r_squared).work(10.0 + (n * design.slopes()) as f64);
        let slope = || {
            Linear::new(&Scaled::shifted(&self.x.columns(n, &inference.settings().limits)?)?, &Scaled::shifted(self.y)?)
        };
        let linear = (design.slopes() == 1).then(slope).transpose()?;
        let test = Test::new(linear.as_ref().map_or(&general as &dyn Shape, |linear| linear), Sides::Upper)
            .asymptotic(f, law)
            .without(Method::Moments);
        if linear.is_some() { test.folded() } else { test }.run(&inference.clone().keep_null_sample(false))
    }
}

fn diagnostics(fit: &Fit, design: &Design, variance: f64) -> Vec<Row<FitRow>> {
    let leverages = design.leverages();
    fit.diagnostics(|row, plain| {
        let leverage = leverages[row] + 1.0 / design.n() as f64;
        let standardized = (variance > 0.0).then(|| plain.residual / variance.sqrt());
        let studentized =
            standardized.filter(|_| leverage < 1.0 - 1e-10).map(|standardized| standardized / (1.0 - leverage).sqrt());
        let cook = studentized.map(|studentized| {
            studentized * studentized * leverage / ((design.slopes() + 1) as f64 * (1.0 - leverage))
        });
        Diagnostic { leverage: Some(leverage), standardized, studentized, cook, ..plain }
    })
}
