//! Variable selection by a penalised signed-rank norm.

use permstat_core::{Limits, check, describe};
use permstat_null::{Row, record};
use permstat_ranks::Ranking;

use crate::design::{Design, check_response};
use crate::matrix::{Matrix, Vector, column, cost_of_pairs, weighted};
use crate::rank::tie_tolerance;
use crate::robust::mallows_weights;
use crate::solve::l1;
use crate::{Downweighting, Error, Fit, Inference, Method, Outcome, Predictors, Result, Scores};

/// The penalty on each slope of a [`SignedRankLasso`], whose unpenalised estimate is b.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub enum LassoPenalty {
    /// ln n / |b|.
    #[default]
    Bic,
    /// 1 / |b|.
    Aic,
    /// n times this number.
    Fixed(f64),
}

permstat_core::parsed!(LassoPenalty, "lambda", { Bic => "bic", Aic => "aic" });

record! {
    /// The other values of a [`SignedRankLasso`].
    pub struct SignedRankLassoDetails {
        /// The least signed-rank norm, without a penalty.
        pub dispersion: f64,
        /// The number of slopes that are not 0.
        pub selected: usize,
    }
    stored {
        /// The penalised fit.
        pub fit: Fit,
    }
}

record! {
    /// The other values for one coefficient of a [`SignedRankLasso`].
    pub struct SignedRankLassoRow {
        /// Its estimate without the penalty.
        pub unpenalized: f64,
    }
}

/// Selects predictors by an adaptive lasso on the signed-rank norm, for symmetric errors (Abebe & Bindele 2016).
///
/// The ranks are frozen at the unpenalised fit, and the statistic is the least penalised loss. Nothing is standardized: the
/// loss has the units of y and the adaptive penalties have none, so **rescaling y changes the selection**. Wilcoxon scores
/// need memory for all pairs.
///
/// ```
/// use permstat_regression::{Inference, Predictors, SignedRankLasso};
///
/// let x = Predictors::new().numeric("dose", &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]).numeric("noise", &[3.0, 1.0, 4.0, 1.0, 5.0, 9.0, 2.0]);
/// let outcome = SignedRankLasso::new(&x, &[2.1, 3.9, 6.2, 7.9, 10.1, 12.0, 13.8]).fit(&Inference::default())?;
/// assert_eq!((outcome.details().selected, outcome.row("noise")?.estimate()?), (1, 0.0));
/// # Ok::<(), permstat_regression::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct SignedRankLasso<'a> {
    x: &'a Predictors<'a>,
    y: &'a [f64],
    name: &'a str,
    scores: Scores,
    weights: Downweighting,
    lambda: LassoPenalty,
}

impl<'a> SignedRankLasso<'a> {
    /// Of `y` on `x`, with an intercept that is not penalised.
    pub fn new(x: &'a Predictors<'a>, y: &'a [f64]) -> Self {
        Self { x, y, name: "y", scores: Scores::Wilcoxon, weights: Downweighting::None, lambda: LassoPenalty::Bic }
    }

    /// Names the response in the report.
    #[must_use]
    pub fn name(self, name: &'a str) -> Self {
        Self { name, ..self }
    }

    /// Sets Wilcoxon or sign scores. The latter give the LAD lasso.
    #[must_use]
    pub fn scores(self, scores: Scores) -> Self {
        Self { scores, ..self }
    }

    /// Sets Mallows weights, or none.
    #[must_use]
    pub fn weights(self, weights: Downweighting) -> Self {
        Self { weights, ..self }
    }

    /// Sets the penalty.
    #[must_use]
    pub fn lambda(self, lambda: LassoPenalty) -> Self {
        Self { lambda, ..self }
    }

    /// Fits the model.
    ///
    /// # Errors
    /// The response is constant, the predictors are collinear, there are too few rows, or a setting is not offered.
    pub fn fit(&self, inference: &Inference) -> Result<Outcome<SignedRankLassoDetails, SignedRankLassoRow>> {
        inference.method_among(&[Method::None])?;
        let limits = &inference.settings().limits;
        check_response(self.name, self.y)?;
        let n = self.y.len();
        let origin = describe::median(self.y);
        let tolerance = tie_tolerance(self.y);
        let design = Design::new(self.x, n, 3, limits)?;
        check::at_least(1, "predictors", design.slopes())?;
        let weights = match self.weights {
            Downweighting::None => vec![1.0; n],
            Downweighting::Mallows => mallows_weights(&design.centered(), limits)?,
            _ => return Err(Downweighting::not_offered()),
        };
        let x = weighted(&design.full(), &weights);
        let y = weighted(&column(self.y).add_scalar(-origin), &weights);
        let (start, scores) = self.unpenalized(&x, &y, limits)?;
        let sizes = (Vector::from_column_slice(y.as_slice()) - &x * &start).abs();
        let scores = Ranking::with_tolerance(sizes.as_slice(), tolerance)?.assign(&scores)?;

        // A slope is 0 when it moves no fitted value by more than rounding.
        let to_coefficients = design.to_coefficients();
        let centered = design.centered();
        let slope = |coordinates: &Vector, at: usize| {
            Some(to_coefficients.row(at + 1).tr_dot(coordinates))
                .filter(|slope| slope.abs() * centered.column(at).amax() > 1e-3 * tolerance)
        };
        let mut rows = weighted(&x, &scores);
        let mut targets = weighted(&y, &scores).as_slice().to_vec();
        let penalties: Vec<f64> =
            (0..design.slopes()).map(|at| self.penalty(slope(&start, at).unwrap_or(0.0))).collect::<Result<_>>()?;
        for (at, penalty) in penalties.iter().enumerate() {
            // No gain in the loss can exceed this, so it serves for any larger penalty.
            let prohibitive = 4.0 * centered.column(at).lp_norm(1);
            rows = rows.insert_row(n + at, 0.0);
            rows.set_row(n + at, &(to_coefficients.row(at + 1) * penalty.min(prohibitive)));
            targets.push(0.0);
        }
        let coordinates = l1::fit(&rows, &targets, limits)?;
        let loss = (Vector::from_vec(targets) - &rows * &coordinates).lp_norm(1);

        let fit_of = |coordinates: &Vector| {
            let mut fit = design.fit(
                self.y,
                Vector::from_fn(coordinates.len(), |at, _| coordinates[at] + if at == 0 { origin } else { 0.0 })
                    .as_slice(),
            );
            (0..design.slopes()).for_each(|at| fit.coefficients[at + 1] = slope(coordinates, at).unwrap_or(0.0));
            fit
        };
        let fit = fit_of(&coordinates);
        let plain = fit_of(&start);
        let row = |at: usize| {
            Row::new(&fit.labels()[at], SignedRankLassoRow { unpenalized: plain.coefficients[at] })
                .with_estimate(fit.coefficients[at])
        };
        let selected = fit.coefficients[1..].iter().filter(|&&slope| slope != 0.0).count();
        let details =
            SignedRankLassoDetails { dispersion: sizes.dot(&Vector::from_vec(scores)), selected, fit: fit.clone() };
        let outcome = Outcome::new(format!("Signed-rank lasso of {}", self.name), n, details)
            .with_statistic("penalised loss", loss);
        Ok(fit.illustrate(inference, outcome.with_rows((0..=design.slopes()).map(row))))
    }

    /// The coordinates with the least signed-rank norm, and the scores of that norm.
    fn unpenalized(&self, x: &Matrix, y: &Matrix, limits: &Limits) -> Result<(Vector, Vec<f64>)> {
        let n = x.nrows();
        match self.scores {
            Scores::Sign => Ok((l1::fit(x, y.as_slice(), limits)?, vec![1.0; n])),
            Scores::Wilcoxon => {
                limits.admit("fitting all pairs", cost_of_pairs(n + n / 2, x.ncols()))?;
                // Σ i |e|₍ᵢ₎ is half the sum of |eᵢ + eⱼ| over i ≤ j and of |eᵢ − eⱼ| over i < j.
                let combined = |rows: &Matrix| {
                    Matrix::from_fn(n * n, rows.ncols(), |pair, at| {
                        rows[(pair / n, at)] + rows[(pair % n, at)] * if pair / n <= pair % n { 1.0 } else { -1.0 }
                    })
                };
                Ok((
                    l1::fit(&combined(x), combined(y).as_slice(), limits)?,
                    permstat_ranks::scores::at_places(n, |u| 3f64.sqrt() * u),
                ))
            }
            _ => Err(Error::setting("scores", "must be wilcoxon or sign")),
        }
    }

    fn penalty(&self, unpenalized: f64) -> Result<f64> {
        match self.lambda {
            LassoPenalty::Bic => Ok((self.y.len() as f64).ln() / unpenalized.abs()),
            LassoPenalty::Aic => Ok(unpenalized.abs().recip()),
            LassoPenalty::Fixed(lambda) if (0.0..f64::INFINITY).contains(&lambda) => Ok(self.y.len() as f64 * lambda),
            LassoPenalty::Fixed(lambda) => Err(Error::setting("lambda", format!("must be at least 0, not {lambda}"))),
        }
    }
}
