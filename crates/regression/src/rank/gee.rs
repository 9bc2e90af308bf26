//! Rank regression for clustered data.

use permstat_core::{Cost, check};
use permstat_moments::ChiSquare;
use permstat_null::{Sides, Test, Verdict, record};

use super::working::Working;
use super::{Dispersion, RankFit, Scores, WorkingCorrelation};
use crate::coefficients::{CoefficientTable, wald};
use crate::design::{Design, check_response};
use crate::matrix::{Matrix, Vector, inverse, orthonormalize, power, with_ones};
use crate::solve::TASK;
use crate::solve::trimmed::beside;
use crate::{Alternative, Coefficient, Error, Fit, Grouping, Inference, Method, Outcome, Predictors, Result, caution};

record! {
    /// The other values of a [`RankGee`].
    pub struct RankGeeDetails {
        /// The least dispersion of the whitened data.
        pub dispersion: f64,
        /// Their scale.
        pub tau: f64,
        /// The working correlation, of neighbours in time or of any two members of a cluster.
        pub rho: Option<f64>,
        /// Under the exchangeable model, the variance of the clusters' effects.
        pub var_block: Option<f64>,
        /// That of the subclusters' effects.
        pub var_subblock: Option<f64>,
        /// That of the errors.
        pub var_error: Option<f64>,
    }
    stored {
        /// The fit.
        pub fit: Fit,
    }
}

/// Rank regression of clustered data, with sandwich standard errors (Kloke, McKean & Rashid 2009; Abebe et al. 2016).
///
/// A first fit gives the working correlation, the data are whitened by its symmetric inverse root, and fitted again. The
/// statistic is the Wald form of the slopes, referred to chi-square; that is liberal with fewer than about 50 clusters, or
/// where a few of them have most of a predictor's spread. The rows use t on as many degrees of freedom as there are clusters.
///
/// ```
/// use permstat_regression::{Grouping, Inference, Predictors, RankGee};
///
/// let (time, subject) = (Predictors::new().numeric("time", [0.0, 1.0, 2.0].repeat(4)), Grouping::from_sizes(&[3; 4]));
/// let y = [1.0, 3.1, 4.9, 2.2, 4.0, 6.3, 0.1, 2.4, 4.2, 3.0, 4.8, 7.1];
/// assert!((RankGee::new(&time, &y, &subject).fit(&Inference::default())?.row("time")?.estimate()? - 2.0).abs() < 0.1);
/// # Ok::<(), permstat_regression::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct RankGee<'a> {
    x: &'a Predictors<'a>,
    y: &'a [f64],
    name: &'a str,
    clusters: &'a Grouping,
    subclusters: Option<&'a Grouping>,
    scores: Scores,
    correlation: WorkingCorrelation,
}

impl<'a> RankGee<'a> {
    /// Of `y` on `x`, with an intercept, where only observations in different `clusters` are independent.
    pub fn new(x: &'a Predictors<'a>, y: &'a [f64], clusters: &'a Grouping) -> Self {
        Self {
            x,
            y,
            name: "y",
            clusters,
            subclusters: None,
            scores: Scores::Wilcoxon,
            correlation: WorkingCorrelation::Independence,
        }
    }

    /// Names the response in the report.
    #[must_use]
    pub fn name(self, name: &'a str) -> Self {
        Self { name, ..self }
    }

    /// For the exchangeable model, divides each cluster further. The labels are read within each cluster.
    #[must_use]
    pub fn subclusters(self, subclusters: &'a Grouping) -> Self {
        Self { subclusters: Some(subclusters), ..self }
    }

    /// Sets the scores.
    #[must_use]
    pub fn scores(self, scores: Scores) -> Self {
        Self { scores, ..self }
    }

    /// Sets the working correlation.
    #[must_use]
    pub fn correlation(self, correlation: WorkingCorrelation) -> Self {
        Self { correlation, ..self }
    }

    /// Fits the model and tests the predictors.
    ///
    /// # Errors
    /// The response is constant, the predictors are collinear, there are too few clusters, or no variance within them.
    pub fn fit(&self, inference: &Inference) -> Result<Outcome<RankGeeDetails, Coefficient>> {
        check_response(self.name, self.y)?;
        let n = self.y.len();
        [self.clusters].into_iter().chain(self.subclusters).try_for_each(|clusters| clusters.check(n, 0))?;
        let design = Design::new(self.x, n, 4, &inference.settings().limits)?;
        let clusters = self.clusters.without_unused().members();
        check::at_least(1, "predictors", design.slopes())?;
        let dispersion = Dispersion::new(self.scores, n, &inference.settings().limits);
        let (working, whitened) = self.whiten(&design, &dispersion, &clusters, inference)?;

        let x = whitened.columns(0, design.slopes() + 1).into_owned();
        let y = whitened.column(design.slopes() + 1).into_owned();
        let spanning = orthonormalize(&with_ones(&x)).0;
        let basis = spanning.clone().remove_column(0);
        let rank = spanning.ncols() - 1;
        check::at_least(rank + 1, "clusters", clusters.len())?;
        let ranked = RankFit::new(&dispersion, &basis, y.as_slice())?;
        let to_design = inverse(&x.tr_mul(&x), "the whitened design")? * x.tr_mul(&with_ones(&basis));
        let coordinates = &to_design * &ranked.coordinates;
        let covariance = sandwich(&ranked, &dispersion, &basis, &clusters)?
            .map(|covariance| &to_design * covariance * to_design.transpose());

        let statistic = covariance
            .as_ref()
            .map_or(f64::NAN, |covariance| wald(coordinates.as_slice(), covariance, 1, design.slopes()));
        let verdict = Test::by_formula(Sides::Upper)
            .asymptotic(statistic, ChiSquare::new(design.slopes() as f64)?)
            .always(Method::Asymptotic)
            .run(inference)?;
        let verdict = if statistic.is_nan() {
            Verdict::without_p_value(verdict.method(), Alternative::Greater, "the slopes have no estimable variance")
        } else {
            verdict
        };
        let fit = design.fit(self.y, coordinates.as_slice());
        let variance = |at: usize| working.variances.map(|variances| variances[at]);
        let rows = CoefficientTable::new(Some(clusters.len()), inference)?.rows(
            "",
            &fit,
            covariance.map(|covariance| design.covariance(&covariance)).as_ref(),
        );
        let details = RankGeeDetails {
            dispersion: ranked.dispersion,
            tau: ranked.tau,
            rho: working.rho,
            var_block: variance(0),
            var_subblock: self.subclusters.and(variance(1)),
            var_error: variance(2),
            fit: fit.clone(),
        };
        let outcome = Outcome::new(format!("Rank regression of {} in clusters", self.name), n, details)
            .with_statistic("chi-square", statistic)
            .with_claim(format!("{} depends on {}", self.name, design.labels.join(", ")))
            .with_verdict(verdict)
            .with_warning(caution::of_clusters(&design, &clusters));
        Ok(fit.illustrate(inference, outcome.with_rows(rows)))
    }

    /// The working correlation, and the design with the response beside it, both times its inverse root.
    fn whiten(
        &self,
        design: &Design,
        dispersion: &Dispersion,
        clusters: &[Vec<usize>],
        inference: &Inference,
    ) -> Result<(Working, Matrix)> {
        let limits = &inference.settings().limits;
        let mut data = beside(&design.full(), self.y);
        let residuals = || RankFit::new(dispersion, &design.basis, self.y).map(|fit| fit.residuals.values);
        let working = match (self.correlation, self.subclusters) {
            (WorkingCorrelation::Exchangeable, inner) => Working::exchangeable(&residuals()?, clusters, inner)?,
            (_, Some(_)) => {
                return Err(Error::setting("block", "subclusters need the exchangeable correlation"));
            }
            (WorkingCorrelation::Ar1, None) => Working::autoregressive(&residuals()?, clusters, limits)?,
            (WorkingCorrelation::Independence, None) => return Ok((Working::default(), data)),
        };
        let sizes = || clusters.iter().map(|rows| rows.len() as f64);
        limits.admit(
            "whitening the clusters",
            Cost::new(sizes().map(|size| 5.0 * size.powi(3)).sum(), 40.0 * sizes().fold(0.0, f64::max).powi(2)),
        )?;
        for rows in clusters {
            limits.poll(TASK)?;
            let whitened = power(&working.correlation(rows, self.subclusters), -0.5, "the working correlation")?
                * data.select_rows(rows);
            rows.iter().zip(whitened.row_iter()).for_each(|(&row, values)| data.set_row(row, &values));
        }
        Ok((working, data))
    }
}

/// The covariance of the level and the coordinates, from the clusters' sums of scores and of signs.
fn sandwich(
    ranked: &RankFit,
    dispersion: &Dispersion,
    basis: &Matrix,
    clusters: &[Vec<usize>],
) -> Result<Option<Matrix>> {
    let scores = ranked.residuals.ranking.assign(&dispersion.at_places)?;
    let signs = ranked.residuals.signs();
    let count = clusters.len() as f64;
    let rank = basis.ncols() as f64;
    let pulls: Vec<Vector> =
        clusters.iter().map(|rows| rows.iter().map(|&row| basis.row(row).transpose() * scores[row]).sum()).collect();
    let pulls = Matrix::from_columns(&pulls);
    let agreement = |rows: &Vec<usize>| {
        (rows.iter().map(|&row| signs[row]).sum::<f64>().powi(2)
            - rows.iter().map(|&row| signs[row].abs()).sum::<f64>())
            / 2.0
    };
    let pairs: f64 = clusters.iter().map(|rows| (rows.len() * (rows.len() - 1) / 2) as f64).sum();
    let correlation =
        if pairs > rank + 1.0 { clusters.iter().map(agreement).sum::<f64>() / (pairs - rank - 1.0) } else { 0.0 };
    let mut covariance = ranked.covariance(&pulls * pulls.transpose() * (ranked.tau.powi(2) * count / (count - rank)));
    covariance
        .iter_mut()
        .for_each(|covariance| covariance[(0, 0)] *= (1.0 + correlation * 2.0 * pairs / signs.len() as f64).max(0.0));
    Ok(covariance)
}
