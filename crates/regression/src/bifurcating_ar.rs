//! Autoregression on a binary tree.

use permstat_core::{check, describe};
use permstat_null::record;

use crate::coefficients::CoefficientTable;
use crate::design::{Design, check_response};
use crate::matrix::{Matrix, Vector, column, inverse, weighted};
use crate::rank::{Residuals, tie_tolerance};
use crate::robust::{mallows_weights, schweppe_weights};
use crate::solve::l1;
use crate::{Coefficient, Downweighting, Error, Fit, Inference, Method, Outcome, Predictors, Result, caution};

record! {
    /// The other values of a [`BifurcatingAr`] fit.
    pub struct BifurcatingArDetails {
        /// The scale of the median of the residuals.
        pub tau_s: f64,
    }
    stored {
        /// The fit, to the cells that have all their ancestors.
        pub fit: Fit,
    }
}

/// Weighted L1 regression of each cell of a lineage on its ancestors (Elbayoumi & Terpstra 2016).
///
/// The values are a complete binary tree in heap order: cell t has the daughters 2t and 2t + 1. The statistic is the least
/// weighted sum of absolute residuals, and the standard errors allow for the correlation of sisters.
///
/// ```
/// use permstat_regression::{BifurcatingAr, Inference};
///
/// let tree = [8.0, 5.0, 6.0, 3.5, 3.6, 4.0, 3.9, 2.7, 2.8, 2.9, 2.6, 3.0, 3.1, 2.9, 3.2];
/// assert!((BifurcatingAr::new(&tree).fit(&Inference::default())?.row("lag1")?.estimate()? - 0.5).abs() < 0.05);
/// # Ok::<(), permstat_regression::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct BifurcatingAr<'a> {
    tree: &'a [f64],
    name: &'a str,
    lags: usize,
    weights: Downweighting,
}

impl<'a> BifurcatingAr<'a> {
    /// Of each cell of `tree` on its mother.
    pub fn new(tree: &'a [f64]) -> Self {
        Self { tree, name: "y", lags: 1, weights: Downweighting::None }
    }

    /// Names the variable in the report.
    #[must_use]
    pub fn name(self, name: &'a str) -> Self {
        Self { name, ..self }
    }

    /// Sets the number of ancestors.
    #[must_use]
    pub fn lags(self, lags: usize) -> Self {
        Self { lags, ..self }
    }

    /// Sets Mallows or Schweppe weights, or none.
    #[must_use]
    pub fn weights(self, weights: Downweighting) -> Self {
        Self { weights, ..self }
    }

    /// Fits the model.
    ///
    /// # Errors
    /// The tree is not complete or too shallow, its values are constant, or the weights are not offered.
    pub fn fit(&self, inference: &Inference) -> Result<Outcome<BifurcatingArDetails, Coefficient>> {
        let method = inference.method_among(&[Method::Asymptotic, Method::None])?;
        check_response(self.name, self.tree)?;
        check::positive("lags", self.lags as f64)?;
        let n = self.tree.len();
        if !(n + 1).is_power_of_two() {
            return Err(Error::data(format!("a complete binary tree has 2^g - 1 cells, not {n}")));
        }
        check::at_least(self.lags.saturating_add(1), "generations", (n + 1).ilog2() as usize)?;
        let first = 1 << self.lags;
        let ancestors = |lag: usize| (first..=n).map(|cell| self.tree[(cell >> lag) - 1]).collect::<Vec<f64>>();
        let predictors = (1..=self.lags)
            .fold(Predictors::new(), |predictors, lag| predictors.numeric(&format!("lag{lag}"), ancestors(lag)));
        let daughters = &self.tree[first - 1..];
        let origin = describe::median(self.tree);
        let limits = &inference.settings().limits;
        let design = Design::new(&predictors, daughters.len(), 3, limits)?;
        let x = design.full();
        let y = Vector::from_column_slice(daughters).add_scalar(-origin);
        let ones = vec![1.0; daughters.len()];
        let fit_with = |weights: &[f64]| {
            l1::fit(&weighted(&x, weights), weighted(&column(y.as_slice()), weights).as_slice(), limits)
        };

        let of_mothers = || {
            mallows_weights(
                &design.centered().select_rows(&(0..daughters.len()).step_by(2).collect::<Vec<_>>()),
                limits,
            )
        };
        let mallows =
            || of_mothers().map(|weights| weights.iter().flat_map(|&weight| [weight; 2]).collect::<Vec<f64>>());
        let weights = match self.weights {
            Downweighting::None => ones.clone(),
            Downweighting::Mallows => mallows()?,
            Downweighting::Schweppe => mallows().and_then(|mallows| {
                schweppe_weights(&mallows, &column((&y - &x * fit_with(&mallows)?).as_slice()), limits)
            })?,
            _ => return Err(Downweighting::not_offered()),
        };
        let mut coordinates = fit_with(&weights)?;
        let residuals = Residuals::new((&y - &x * &coordinates).data.into(), tie_tolerance(daughters))?;
        let tau_s = residuals.median_scale(self.lags);
        let signs = residuals.signs();

        let bread = inverse(
            &weighted(&x, if self.weights == Downweighting::Mallows { &weights } else { &ones }).tr_mul(&x),
            "the weighted design",
        )?;
        let pull = |mother: usize, at: usize| {
            (2 * mother..2 * mother + 2).map(|row| x[(row, at)] * weights[row] * signs[row]).sum()
        };
        let pulls = Matrix::from_fn(daughters.len() / 2, x.ncols(), pull) * &bread * tau_s;
        coordinates[0] += origin;
        let fit = design.fit(daughters, coordinates.as_slice());
        let covariance = (method != Method::None).then(|| design.covariance(&pulls.tr_mul(&pulls)));
        let outcome = Outcome::new(
            format!("Bifurcating autoregression of {}", self.name),
            n,
            BifurcatingArDetails { tau_s, fit: fit.clone() },
        )
        .with_method(method)
        .with_warning(caution::of_wald(method, &design, self.tree))
        .with_statistic(
            "sum of absolute residuals",
            residuals.values.iter().zip(&weights).map(|(residual, weight)| weight * residual.abs()).sum(),
        );
        Ok(fit.illustrate(
            inference,
            outcome.with_rows(CoefficientTable::new(None, inference)?.rows("", &fit, covariance.as_ref())),
        ))
    }
}
