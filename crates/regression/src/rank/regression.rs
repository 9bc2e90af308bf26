//! Rank regression.

use permstat_core::{Limits, ReferenceSet, check, describe};
use permstat_moments::FisherF;
use permstat_null::{Custom, Row, Sides, Test, Verdict, record};

use super::dispersion::about_median;
use super::{Dispersion, RankFit, Scores, weighted};
use crate::caution;
use crate::coefficients::{CoefficientTable, wald};
use crate::design::{Design, check_response};
use crate::matrix::{Matrix, Vector};
use crate::{
    Alternative, Diagnostic, Downweighting, Error, Fit, FitRow, Inference, Method, Outcome, Predictors, Result,
};

record! {
    /// The other values of a [`RankRegression`].
    pub struct RankRegressionDetails {
        /// The least dispersion; with weights, the weighted sum of the absolute differences of the residuals.
        pub dispersion: f64,
        /// Without weights, the least dispersion with the covariates alone.
        pub dispersion_reduced: Option<f64>,
        /// The difference of the two.
        pub drop: Option<f64>,
        /// The scale of the slopes.
        pub tau: f64,
        /// The scale of the intercept.
        pub tau_s: f64,
        /// The number of slopes that are tested.
        pub df1: usize,
        /// The residual degrees of freedom.
        pub df2: usize,
        /// With weights, how far they move the coefficients, in the metric of the unweighted fit.
        pub tdbetas: Option<f64>,
        /// The value of that above which the two fits differ, 4(p + 1)²/n.
        pub tdbetas_benchmark: Option<f64>,
    }
    stored {
        /// The fit.
        pub fit: Fit,
    }
}

/// Jaeckel's (1972) rank regression, with the drop-in-dispersion test (Hettmansperger & McKean 2011).
///
/// The slopes minimise Σ a(R(eᵢ)) eᵢ, and the intercept is the median residual. Where the minimum is flat, one vertex of it is
/// reported. The statistic is F = (drop/df₁)/(τ/2), or with weights the Wald form. `auto` is the asymptotic F law; the exact
/// and resample methods refit every order of y, and take neither covariates nor weights. Without weights, memory is linear
/// in n. See the [crate's example](crate).
#[derive(Debug, Clone)]
pub struct RankRegression<'a> {
    x: &'a Predictors<'a>,
    y: &'a [f64],
    name: &'a str,
    covariates: Option<&'a Predictors<'a>>,
    scores: Scores,
    weights: Downweighting,
    diagnostics: bool,
}

impl<'a> RankRegression<'a> {
    /// Of `y` on `x`, with an intercept.
    pub fn new(x: &'a Predictors<'a>, y: &'a [f64]) -> Self {
        Self {
            x,
            y,
            name: "y",
            covariates: None,
            scores: Scores::Wilcoxon,
            weights: Downweighting::None,
            diagnostics: false,
        }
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

    /// Sets the scores.
    #[must_use]
    pub fn scores(self, scores: Scores) -> Self {
        Self { scores, ..self }
    }

    /// Sets Mallows or high-breakdown weights, which need Wilcoxon scores and memory for all pairs.
    #[must_use]
    pub fn weights(self, weights: Downweighting) -> Self {
        Self { weights, ..self }
    }

    /// Makes the rows the observations, in place of the coefficients.
    #[must_use]
    pub fn diagnostics(self, diagnostics: bool) -> Self {
        Self { diagnostics, ..self }
    }

    /// Fits the model and tests the predictors.
    ///
    /// # Errors
    /// The response is constant, the predictors are collinear, there are under p + 3 rows, or the settings do not go together.
    pub fn fit(&self, inference: &Inference) -> Result<Outcome<RankRegressionDetails, FitRow>> {
        let limits = &inference.settings().limits;
        let none = Predictors::new();
        check_response(self.name, self.y)?;
        if self.weights != Downweighting::None && self.scores != Scores::Wilcoxon {
            return Err(Error::setting("weights", "need Wilcoxon scores"));
        }
        let design = Design::new(&self.covariates.unwrap_or(&none).and(Some(self.x)), self.y.len(), 3, limits)?;
        let n = design.n();
        let slopes = design.slopes();
        let df1 = self.x.labels().len();
        check::at_least(1, "predictors", df1)?;
        let dispersion = Dispersion::new(self.scores, n, limits);
        let df2 = n - slopes - 1;
        let plain = RankFit::new(&dispersion, &design.basis, self.y)?;
        let plain_covariance = plain.covariance(Matrix::identity(slopes, slopes) * plain.tau * plain.tau);

        let is_weighted = self.weights != Downweighting::None;
        let (ranked, covariance) = if is_weighted {
            weighted::fit(&design, self.y, self.weights, &dispersion, limits)?
        } else {
            (plain.clone(), plain_covariance.clone())
        };
        let drop = (!is_weighted)
            .then(|| plain.drop_from(&dispersion, &design.basis.columns(0, slopes - df1).into_owned(), self.y))
            .transpose()?;
        let of_wald = covariance.as_ref().map_or(f64::NAN, |covariance| {
            wald(ranked.coordinates.as_slice(), covariance, 1 + slopes - df1, df1) / df1 as f64
        });
        let statistic = drop.map_or(of_wald, |drop| plain.f(drop, df1));
        let verdict = self.verdict(&design, (statistic, FisherF::new(df1 as f64, df2 as f64)?), inference)?;

        let fit = design.fit(self.y, ranked.coordinates.as_slice());
        let shift = &plain.coordinates - &ranked.coordinates;
        let rows = match (self.diagnostics, is_weighted) {
            (false, _) => CoefficientTable::new(Some(df2), inference)?.rows(
                "",
                &fit,
                covariance.map(|covariance| design.covariance(&covariance)).as_ref(),
            ),
            (true, false) => studentized(&fit, &design, &plain),
            (true, true) => moved(&fit, &design, &shift, plain_covariance.as_ref()),
        };
        let details = RankRegressionDetails {
            dispersion: ranked.dispersion,
            dispersion_reduced: drop.map(|drop| plain.dispersion + drop),
            drop,
            tau: ranked.tau,
            tau_s: ranked.tau_s,
            df1,
            df2,
            tdbetas: plain_covariance
                .filter(|_| is_weighted)
                .map(|covariance| wald(shift.as_slice(), &covariance, 0, slopes + 1)),
            tdbetas_benchmark: is_weighted.then(|| 4.0 * ((slopes + 1) as f64).powi(2) / n as f64),
            fit: fit.clone(),
        };
        let outcome =
            Outcome::new(format!("Rank regression of {}", self.name), n, details).with_statistic("F", statistic);
        let outcome = outcome.with_warning(caution::of_drop(verdict.method(), &design, self.y));
        Ok(fit.illustrate(
            inference,
            outcome
                .with_claim(format!("{} depends on {}", self.name, self.x.labels().join(", ")))
                .with_verdict(verdict)
                .with_rows(rows),
        ))
    }

    fn verdict(&self, design: &Design, (f, law): (f64, FisherF), inference: &Inference) -> Result<Verdict> {
        // A large offset would cost the residuals the digits by which they tie.
        let shifted = about_median(self.y);
        // A refit cannot report that it was cancelled, so the watcher is asked only between them.
        let dispersion = Dispersion::new(self.scores, design.n(), &Limits::default());
        let refitted = |order: &[usize]| {
            let y = Vector::from_iterator(order.len(), order.iter().map(|&row| shifted[row]));
            dispersion
                .minimize(&design.basis, y.as_slice())
                .map_or(f64::NAN, |slopes| -dispersion.of((y - &design.basis * slopes).as_slice()))
        };
        let shape =
            Custom::new(ReferenceSet::permutations(design.n()), refitted).work(dispersion.work(design.slopes()));
        let can_permute = self.covariates.is_none() && self.weights == Downweighting::None;
        let test = if can_permute { Test::new(&shape, Sides::Upper) } else { Test::by_formula(Sides::Upper) };
        let verdict =
            test.asymptotic(f, law).always(Method::Asymptotic).run(&inference.clone().keep_null_sample(false))?;
        let is_undefined = f.is_nan() && verdict.method() == Method::Asymptotic;
        Ok(if is_undefined {
            Verdict::without_p_value(Method::Asymptotic, Alternative::Greater, "the scale tau is 0")
        } else {
            verdict
        })
    }
}

/// The residuals over their first-order standard errors (McKean, Sheather & Hettmansperger 1990).
fn studentized(fit: &Fit, design: &Design, ranked: &RankFit) -> Vec<Row<FitRow>> {
    let residuals = &ranked.residuals.values;
    let leverages = design.leverages();
    let n = design.n() as f64;
    let df = (design.n() - design.slopes()) as f64;
    let variance = describe::mad(residuals).powi(2);
    let of_level =
        ranked.tau_s * (2.0 * residuals.iter().map(|residual| residual.abs()).sum::<f64>() / df - ranked.tau_s) / n;
    let of_slopes = ranked.tau * (2.0 * ranked.dispersion / df - ranked.tau);
    fit.diagnostics(|row, plain| {
        let own = Some(variance - of_level - of_slopes * leverages[row])
            .filter(|&own| own > 0.0)
            .unwrap_or(variance * (1.0 - leverages[row]));
        Diagnostic { studentized: (own > 0.0).then(|| residuals[row] / own.sqrt()), ..plain }
    })
}

/// The change of each fitted value under the weights, over its standard error without them.
fn moved(fit: &Fit, design: &Design, shift: &Vector, covariance: Option<&Matrix>) -> Vec<Row<FitRow>> {
    let full = design.full();
    fit.diagnostics(|row, plain| {
        let z = full.row(row).transpose();
        Diagnostic { cfits: covariance.map(|covariance| z.dot(shift) / z.dot(&(covariance * &z)).sqrt()), ..plain }
    })
}
