//! A fitted linear model.

use permstat_core::Limits;
use permstat_null::{Fields, Figure, FromValue, Record, Row, Value};

use crate::predictors::Layout;
use crate::{Coefficient, Inference, Outcome, Predictors, Result};

/// The coefficients, fitted values and residuals of one response. See the [crate's example](crate).
#[derive(Debug, Clone, PartialEq)]
pub struct Fit {
    layout: Layout,
    labels: Vec<String>,
    pub(crate) coefficients: Vec<f64>,
    fitted: Vec<f64>,
    residuals: Vec<f64>,
}

impl Fit {
    pub(crate) fn new(
        layout: Layout,
        labels: Vec<String>,
        coefficients: Vec<f64>,
        y: &[f64],
        fitted: Vec<f64>,
    ) -> Self {
        Self {
            layout,
            labels,
            coefficients,
            residuals: y.iter().zip(&fitted).map(|(y, fitted)| y - fitted).collect(),
            fitted,
        }
    }

    /// The labels of the coefficients, `intercept` first if there is one.
    pub fn labels(&self) -> &[String] {
        &self.labels
    }

    /// The coefficients.
    pub fn coefficients(&self) -> &[f64] {
        &self.coefficients
    }

    /// The fitted value of each observation.
    pub fn fitted(&self) -> &[f64] {
        &self.fitted
    }

    /// Each observation less its fitted value.
    pub fn residuals(&self) -> &[f64] {
        &self.residuals
    }

    /// The fitted values at other `predictors`, which are matched by name, and a factor's levels by label.
    ///
    /// # Errors
    /// A predictor is missing or not finite, their lengths differ, or a level is new.
    pub fn predict(&self, predictors: &Predictors) -> Result<Vec<f64>> {
        let n = predictors.n().unwrap_or(1);
        let predictors = self.layout.recode(predictors)?;
        let (intercept, slopes) = self.coefficients.split_at(self.coefficients.len() - predictors.labels().len());
        let mut predictions = vec![intercept.iter().sum(); n];
        for (column, slope) in predictors.columns(n, &Limits::default())?.chunks(n.max(1)).zip(slopes) {
            predictions.iter_mut().zip(column).for_each(|(prediction, value)| *prediction += slope * value);
        }
        Ok(predictions)
    }

    /// A row for each observation, numbered from 1, with what `complete` adds to it.
    pub(crate) fn diagnostics(&self, complete: impl Fn(usize, Diagnostic) -> Diagnostic) -> Vec<Row<FitRow>> {
        let row = |(at, (&fitted, &residual)): (usize, (&f64, &f64))| {
            let plain = Diagnostic {
                fitted,
                residual,
                leverage: None,
                standardized: None,
                studentized: None,
                cook: None,
                cfits: None,
            };
            Row::new((at + 1).to_string(), FitRow::Observation(complete(at, plain)))
        };
        self.fitted.iter().zip(&self.residuals).enumerate().map(row).collect()
    }

    /// Gives `outcome` the residuals against the fitted values as its figure, if a figure is wanted.
    pub(crate) fn illustrate<D, R>(&self, inference: &Inference, outcome: Outcome<D, R>) -> Outcome<D, R> {
        if !inference.settings().keep_null_sample {
            return outcome;
        }
        let points = self.fitted.iter().zip(&self.residuals).map(|(&fitted, &residual)| [fitted, residual]).collect();
        outcome.with_figure(Figure::Scatter {
            axes: ["fitted value", "residual"].map(String::from),
            points,
            slope: 0.0,
        })
    }
}

/// All that an outcome stores of a fit.
impl From<Fit> for Value {
    fn from(fit: Fit) -> Self {
        Self::Map(vec![
            ("predictors".into(), fit.layout.0.into()),
            ("labels".into(), fit.labels.into()),
            ("coefficients".into(), fit.coefficients.into()),
            ("fitted".into(), fit.fitted.into()),
            ("residuals".into(), fit.residuals.into()),
        ])
    }
}

impl FromValue for Fit {
    fn from_value(mut value: Value) -> Option<Self> {
        let fit = Self {
            layout: Layout(value.field("predictors")?),
            labels: value.field("labels")?,
            coefficients: value.field("coefficients")?,
            fitted: value.field("fitted")?,
            residuals: value.field("residuals")?,
        };
        // A prediction takes a coefficient for each column.
        let is_whole = fit.coefficients.len() == fit.labels.len() && fit.coefficients.len() >= fit.layout.columns();
        is_whole.then_some(fit)
    }
}

permstat_null::record! {
    /// How one observation sits in a fit. A measure that the procedure lacks, or that is undefined here, is `None`.
    pub struct Diagnostic {
        /// Its fitted value.
        pub fitted: f64,
        /// Its residual.
        pub residual: f64,
        /// The diagonal of the hat matrix.
        pub leverage: Option<f64>,
        /// The residual over the residual standard error.
        pub standardized: Option<f64>,
        /// The residual over its own standard error.
        pub studentized: Option<f64>,
        /// Cook's distance.
        pub cook: Option<f64>,
        /// How far the weights move its fitted value, in standard errors.
        pub cfits: Option<f64>,
    }
}

/// A row of a regression that can list either its coefficients or its observations.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum FitRow {
    /// A coefficient.
    Coefficient(Coefficient),
    /// An observation.
    Observation(Diagnostic),
}

impl From<Coefficient> for FitRow {
    fn from(coefficient: Coefficient) -> Self {
        Self::Coefficient(coefficient)
    }
}

impl FromValue for FitRow {
    fn from_value(value: Value) -> Option<Self> {
        let observation = Diagnostic::from_value(value.clone()).map(Self::Observation);
        observation.or_else(|| Coefficient::from_value(value).map(Self::Coefficient))
    }
}

impl Record for FitRow {
    fn fields(&self) -> Fields {
        match self {
            Self::Coefficient(coefficient) => coefficient.fields(),
            Self::Observation(diagnostic) => diagnostic.fields(),
        }
    }
}
