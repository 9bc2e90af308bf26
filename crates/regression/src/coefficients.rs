//! The table of coefficients that every fit reports.

use permstat_moments::{Law, Normal, StudentT};
use permstat_null::{Interval, PValue, Row, record};

use crate::matrix::{Matrix, Vector, try_inverse};
use crate::{Fit, Inference, Method, Result};

record! {
    /// The other values of one coefficient. Its row's statistic is the estimate over this, with a two-sided p-value.
    pub struct Coefficient {
        /// The standard error, where the fit has one.
        pub standard_error: Option<f64>,
    }
}

/// Turns estimates and their standard errors into rows.
pub(crate) struct CoefficientTable {
    law: Box<dyn Law>,
    /// The level of the intervals with its quantile, unless they are skipped.
    reach: Option<(f64, f64)>,
}

impl CoefficientTable {
    /// Refers to Student's t on `df` degrees of freedom, or else to the normal law.
    pub(crate) fn new(df: Option<usize>, inference: &Inference) -> Result<Self> {
        let law: Box<dyn Law> = match df {
            Some(df) => Box::new(StudentT::new(df as f64)?),
            None => Box::new(Normal),
        };
        let reach = inference.interval_level()?.map(|level| (level, law.upper_quantile((1.0 - level) / 2.0)));
        Ok(Self { law, reach })
    }

    pub(crate) fn row<R: From<Coefficient>>(&self, label: String, estimate: f64, variance: Option<f64>) -> Row<R> {
        let standard_error = variance.map(f64::sqrt).filter(|error| error.is_finite());
        let row = Row::new(label, Coefficient { standard_error }.into()).with_estimate(estimate + 0.0);
        let Some(error) = standard_error.filter(|&error| error > 0.0) else { return row };
        let interval =
            |(level, quantile)| Interval::new(estimate - quantile * error, estimate + quantile * error, level);
        row.with_statistic(estimate / error)
            .with_p_value(PValue::new(self.law.upper_tail(estimate.abs() / error).times(2.0), Method::Asymptotic))
            .with_interval(self.reach.map(interval))
    }

    /// The rows of `fit`, their labels after `prefix`.
    pub(crate) fn rows<R: From<Coefficient>>(
        &self,
        prefix: &str,
        fit: &Fit,
        covariance: Option<&Matrix>,
    ) -> Vec<Row<R>> {
        let row = |(at, (label, &estimate)): (usize, (&String, &f64))| {
            self.row(format!("{prefix}{label}"), estimate, covariance.map(|covariance| covariance[(at, at)]))
        };
        fit.labels().iter().zip(fit.coefficients()).enumerate().map(row).collect()
    }
}

/// b′V⁻¹b of `count` coefficients from `first` on; NaN if their covariance is singular.
pub(crate) fn wald(coefficients: &[f64], covariance: &Matrix, first: usize, count: usize) -> f64 {
    let tested = Vector::from_column_slice(&coefficients[first..first + count]);
    try_inverse(&covariance.view((first, first), (count, count)).into_owned())
        .map_or(f64::NAN, |precision| tested.dot(&(precision * &tested)))
}
