//! The working correlation within clusters, estimated robustly from residuals.

use permstat_core::{Limits, describe};

use super::{Dispersion, RankFit, Scores};
use crate::design::Design;
use crate::matrix::Matrix;
use crate::{Error, Grouping, Predictors, Result};

/// How a [`RankGee`](crate::RankGee) expects the errors of one cluster to be correlated. The standard errors hold
/// whether or not it is right.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum WorkingCorrelation {
    /// Not at all: the joint rank fit.
    #[default]
    Independence,
    /// ρ to the power of the lag, the rows of a cluster being in order of time.
    Ar1,
    /// Equally, through an effect of the cluster, and of a subcluster if there are any.
    Exchangeable,
}

permstat_core::named!(WorkingCorrelation, "correlation", {
    Independence => "independence",
    Ar1 => "ar1",
    Exchangeable => "exchangeable",
});

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Working {
    pub(super) rho: Option<f64>,
    /// Of the clusters, the subclusters and the errors.
    pub(super) variances: Option<[f64; 3]>,
}

impl Working {
    /// The slope of a Wilcoxon regression of each residual on the one before it, through the origin.
    pub(super) fn autoregressive(residuals: &[f64], clusters: &[Vec<usize>], limits: &Limits) -> Result<Self> {
        let steps =
            clusters.iter().flat_map(|rows| rows.windows(2)).map(|pair| (residuals[pair[0]], residuals[pair[1]]));
        let (before, after): (Vec<f64>, Vec<f64>) = steps.unzip();
        let design =
            Design::new(&Predictors::new().numeric("the earlier residuals", &before), before.len(), 3, limits)?;
        let fit = design.fit(
            &after,
            RankFit::new(&Dispersion::new(Scores::Wilcoxon, after.len(), limits), &design.basis, &after)?
                .coordinates
                .as_slice(),
        );
        let rho = fit.coefficients()[1]
            + fit.coefficients()[0] * before.iter().sum::<f64>()
                / before.iter().map(|value| value * value).sum::<f64>();
        Ok(Self { rho: Some(rho.clamp(-0.99, 0.99)), variances: None })
    }

    /// Variance components from medians and their MADs (Groggel 1983; Dubnicka 2004).
    pub(super) fn exchangeable(residuals: &[f64], clusters: &[Vec<usize>], inner: Option<&Grouping>) -> Result<Self> {
        let mut of_clusters = Vec::new();
        let mut of_subclusters = Vec::new();
        let mut errors = Vec::new();
        for rows in clusters {
            let subclusters =
                Grouping::from_labels(rows.iter().map(|&row| inner.map_or(0, |inner| inner.codes()[row])));
            let parts = subclusters.split(rows.iter().map(|&row| residuals[row]));
            let medians: Vec<f64> = parts.iter().map(|part| describe::median(part)).collect();
            let effects: Vec<f64> = medians.iter().map(|median| median - describe::median(&medians)).collect();
            let rest: Vec<f64> = parts
                .iter()
                .zip(&effects)
                .flat_map(|(part, effect)| part.iter().map(move |value| value - effect))
                .collect();
            let effect = describe::median(&rest);
            of_clusters.push(effect);
            of_subclusters.extend(effects);
            errors.extend(rest.iter().map(|value| value - effect));
        }
        let variances = [of_clusters, of_subclusters, errors].map(|effects| describe::mad(&effects).powi(2));
        let total: f64 = variances.iter().sum();
        if variances[2] <= 1e-14 * total {
            return Err(Error::data("the estimated variance within the clusters is 0"));
        }
        Ok(Self { rho: Some(variances[0] / total), variances: Some(variances) })
    }

    /// The correlation matrix of one cluster's `rows`.
    pub(super) fn correlation(&self, rows: &[usize], inner: Option<&Grouping>) -> Matrix {
        Matrix::from_fn(rows.len(), rows.len(), |i, j| match self.variances {
            _ if i == j => 1.0,
            Some([outer, within, error]) => {
                let is_together = inner.is_some_and(|inner| inner.codes()[rows[i]] == inner.codes()[rows[j]]);
                (outer + within * f64::from(is_together)) / (outer + within + error)
            }
            None => self.rho.unwrap_or(0.0).powi(i.abs_diff(j) as i32),
        })
    }
}
