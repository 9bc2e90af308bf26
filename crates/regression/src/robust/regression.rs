//! M, LTS, S and MM regression.

use permstat_core::{Cost, describe};
use permstat_moments::{Law, Normal};
use permstat_null::record;

use super::biweight::{Biweight, S_ESTIMATE, SLine, s_scale};
use crate::coefficients::CoefficientTable;
use crate::design::{Design, check_response};
use crate::matrix::{Matrix, inverse};
use crate::solve::trimmed::{Line, Model, beside, least_trimmed_squares, search};
use crate::{Coefficient, Error, Fit, Inference, Method, Outcome, Predictors, Result, caution};

/// The estimator of a [`RobustRegression`], with the constants that SAS uses.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum RobustRegressionVariant {
    /// Biweight reweighting from least squares, k = 4.685. It does not resist points of high leverage.
    M,
    /// Least trimmed squares on three quarters of the rows. It has no standard errors.
    Lts,
    /// Least squares without the rows whose LTS residual exceeds three times its scale.
    ReweightedLts,
    /// The least biweight scale, k = 2.9366.
    S,
    /// Biweight reweighting from LTS, k = 3.44, with the S scale of that start held fixed.
    #[default]
    Mm,
}

permstat_core::named!(RobustRegressionVariant, "variant", {
    M => "m",
    Lts => "lts",
    ReweightedLts => "fwls",
    S => "s",
    Mm => "mm",
});

record! {
    /// The other values of a [`RobustRegression`].
    pub struct RobustRegressionDetails {
        /// For LTS, the number of rows that it keeps.
        pub h: Option<usize>,
        /// For LTS, the sum of their squared residuals.
        pub objective: Option<f64>,
        /// For reweighted LTS, the number of rows left out.
        pub outliers: Option<usize>,
    }
    stored {
        /// The fit.
        pub fit: Fit,
    }
}

/// Regression that resists outliers (Rousseeuw & Leroy 1987; Yohai 1987). The statistic is the scale of the residuals.
///
/// The searches of LTS and S start from 1,000 seeded subsets, and so give the same result each time.
///
/// ```
/// use permstat_regression::{Inference, Predictors, RobustRegression};
///
/// let x = Predictors::new().numeric("x", &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 40.0]);
/// let outcome = RobustRegression::new(&x, &[1.1, 1.9, 3.2, 3.9, 5.0, 6.1, 6.8, 8.1, 0.0]).fit(&Inference::default())?;
/// assert!((outcome.row("x")?.estimate()? - 1.0).abs() < 0.02);
/// # Ok::<(), permstat_regression::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct RobustRegression<'a> {
    x: &'a Predictors<'a>,
    y: &'a [f64],
    name: &'a str,
    variant: RobustRegressionVariant,
}

impl<'a> RobustRegression<'a> {
    /// Of `y` on `x`, with an intercept.
    pub fn new(x: &'a Predictors<'a>, y: &'a [f64]) -> Self {
        Self { x, y, name: "y", variant: RobustRegressionVariant::Mm }
    }

    /// Names the response in the report.
    #[must_use]
    pub fn name(self, name: &'a str) -> Self {
        Self { name, ..self }
    }

    /// Sets the estimator.
    #[must_use]
    pub fn variant(self, variant: RobustRegressionVariant) -> Self {
        Self { variant, ..self }
    }

    /// Fits the model.
    ///
    /// # Errors
    /// The response is constant, the predictors are collinear, there are too few rows, or reweighting does not converge.
    pub fn fit(&self, inference: &Inference) -> Result<Outcome<RobustRegressionDetails, Coefficient>> {
        use RobustRegressionVariant as Variant;

        let method = inference.method_among(&[Method::Asymptotic, Method::None])?;
        let limits = &inference.settings().limits;
        check_response(self.name, self.y)?;
        let design = Design::new(self.x, self.y.len(), 3, limits)?;
        let origin = describe::median(self.y);
        let (z, y): (_, Vec<f64>) = (design.full(), self.y.iter().map(|y| y - origin).collect());
        let data = beside(&z, &y);
        let (n, width) = z.shape();
        limits.admit(
            "searching subsets",
            Cost::new(1e4 * n.min(400 + 20 * width) as f64 * (width as f64).powi(2), 0.0),
        )?;
        let unscaled = inverse(&z.tr_mul(&z), "the design")?;
        let undetermined = || Error::data("the rows that are kept do not determine the coefficients");
        let reweighted = |biweight: Biweight, mut line: Line, scale_of: &dyn Fn(&[f64]) -> f64| {
            let scale = biweight.converge(&data, &mut line, scale_of, limits)?;
            Ok::<_, Error>((
                scale,
                Some(&unscaled * biweight.variance(&line.residuals(&data), scale, (n - width) as f64)),
                line,
            ))
        };

        let kept = (3 * n + width + 1) / 4;
        let mut objective = None;
        let mut outliers = None;
        let (scale, covariance, mut line): (f64, Option<Matrix>, Line) = match self.variant {
            Variant::M => {
                let scale_of = |residuals: &[f64]| {
                    describe::median(&residuals.iter().map(|residual| residual.abs()).collect::<Vec<f64>>()) / 0.6745
                };
                reweighted(Biweight(4.685), Line(&unscaled * z.tr_mul(&crate::matrix::column(&y))), &scale_of)?
            }
            Variant::S => reweighted(
                S_ESTIMATE,
                search::<SLine>(&data, 1.0, limits)?.ok_or_else(undetermined)?.0,
                &|residuals| s_scale(residuals, width),
            )?,
            Variant::Mm => {
                let start = least_trimmed_squares(&z, &y, kept, limits)?;
                let scale = s_scale(&start.residuals(&data), width);
                reweighted(Biweight(3.44), start, &|_| scale)?
            }
            Variant::Lts => {
                let line = least_trimmed_squares(&z, &y, kept, limits)?;
                let (squares, scale) = trimmed_scale(&line.residuals(&data), kept);
                objective = Some(squares);
                (scale, None, line)
            }
            Variant::ReweightedLts => {
                let start = least_trimmed_squares(&z, &y, kept, limits)?.residuals(&data);
                let cutoff = 3.0 * trimmed_scale(&start, kept).1 + 1e-12 * data.column(width).amax();
                let rows: Vec<usize> = (0..n).filter(|&row| start[row].abs() <= cutoff).collect();
                let line = Line::of(&data, &rows).filter(|_| rows.len() > width).ok_or_else(undetermined)?;
                let part = z.select_rows(&rows);
                let variance =
                    line.residuals(&data.select_rows(&rows)).iter().map(|residual| residual * residual).sum::<f64>()
                        / (rows.len() - width) as f64;
                outliers = Some(n - rows.len());
                (variance.sqrt(), Some(inverse(&part.tr_mul(&part), "the design of the rows kept")? * variance), line)
            }
        };

        let scale = if scale > 1e-12 * data.column(width).amax() { scale } else { 0.0 };
        line.0[0] += origin;
        let fit = design.fit(self.y, line.0.as_slice());
        let covariance = covariance
            .filter(|_| method != Method::None)
            .map(|covariance| design.covariance(&covariance) * f64::from(scale > 0.0));
        let rows = CoefficientTable::new(outliers.map(|outliers| n - outliers - width), inference)?.rows(
            "",
            &fit,
            covariance.as_ref(),
        );
        let details = RobustRegressionDetails { h: objective.map(|_| kept), objective, outliers, fit: fit.clone() };
        let outcome = Outcome::new(format!("Robust regression of {}", self.name), n, details)
            .with_method(method)
            .with_warning(caution::of_wald(method, &design, self.y))
            .with_statistic("scale", scale);
        Ok(fit.illustrate(
            inference,
            outcome
                .with_warning((scale == 0.0).then_some("most rows are fitted exactly, so the scale is 0"))
                .with_rows(rows),
        ))
    }
}

/// The sum of the `kept` smallest squares, and the scale that it implies for normal errors.
fn trimmed_scale(residuals: &[f64], kept: usize) -> (f64, f64) {
    let squares: f64 = describe::sorted(&residuals.iter().map(|residual| residual * residual).collect::<Vec<f64>>())
        [..kept]
        .iter()
        .sum();
    let share = kept as f64 / residuals.len() as f64;
    let edge = Normal.quantile((1.0 + share) / 2.0).min(40.0);
    (squares, (squares / kept as f64 / (1.0 - 2.0 * edge * Normal.density(edge) / share)).sqrt())
}
