//! The settings of an L1 P-spline fit, and its report.

use permstat_core::{Cost, check, describe};
use permstat_moments::{Law, Normal};
use permstat_null::{Figure, Interval, Row, record};

use super::basis::Basis;
use super::fitted::{Fitted, Marginal};
use super::model::{Model, Smooth};
use super::subjects::Subjects;
use crate::design::{check_response, check_size};
use crate::matrix::{Matrix, Vector};
use crate::{Error, Grouping, Inference, Method, Outcome, Result, Variables};

/// What differs at random between the subjects of an [`L1PSpline`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum RandomEffect {
    /// Their level.
    #[default]
    Intercept,
    /// A smooth curve in the first predictor. It needs splines of degree 2 or more.
    Curve,
}

permstat_core::named!(RandomEffect, "random", { Intercept => "intercept", Curve => "curve" });

/// The pointwise bands of an [`L1PSpline`]. Both treat the fit as a ridge fit with known penalties. Their coverage is not
/// established, and their width depends on the units of the response.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Bands {
    /// From the sampling variance of the fit.
    #[default]
    Frequentist,
    /// From its posterior variance.
    Bayes,
}

permstat_core::named!(Bands, "bands", { Frequentist => "frequentist", Bayes => "bayes" });

record! {
    /// The other values of an [`L1PSpline`].
    pub struct L1PSplineDetails {
        /// The intercept.
        pub intercept: f64,
        /// The penalty of each smooth, given or chosen.
        pub lambda: Vec<f64>,
        /// The penalty on the subjects' effects, given or chosen.
        pub tau: Option<f64>,
        /// The number of differences that are not 0.
        pub active: usize,
        /// Stein's degrees of freedom.
        pub df: f64,
        /// Those of the ridge fit with the same penalties.
        pub df_ridge: f64,
        /// The residual variance.
        pub sigma2: f64,
        /// For one smooth, the least λ that leaves no difference active.
        pub lambda_max: Option<f64>,
        /// Where the active differences are centred: the change points.
        pub knots: Vec<f64>,
    }
    stored {
        /// The fitted values, with the subjects' effects.
        pub fitted: Vec<f64>,
        /// The responses less those.
        pub residuals: Vec<f64>,
    }
}

/// Segal's (2017) L1 P-splines: a sum of smooths that may bend sharply in a few places, for repeated measures.
///
/// The statistic is the least ½‖residuals‖² + Σ λⱼ‖Dβⱼ‖₁ + ½τ b′Sb. Unless they are given, τ is chosen by restricted maximum
/// likelihood and each λ by five-fold cross-validation over subjects. There is a row `x@value` for each smooth and distinct
/// value; the first smooth includes the intercept.
///
/// ```
/// use permstat_regression::{Inference, L1PSpline, Variables};
///
/// let x: Vec<f64> = (0..=20).map(f64::from).collect();
/// let hinge: Vec<f64> = x.iter().map(|x| (x - 12.0).max(0.0)).collect();
/// let outcome = L1PSpline::new(&Variables::single(&x)?, &hinge).lambda(&[0.01]).fit(&Inference::default())?;
/// assert!(outcome.details().knots.contains(&12.0));
/// # Ok::<(), permstat_regression::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct L1PSpline<'a> {
    x: &'a Variables<'a>,
    y: &'a [f64],
    name: &'a str,
    spellings: Option<&'a [Vec<String>]>,
    subjects: Option<&'a Grouping>,
    by: Option<(&'a str, &'a [f64])>,
    basis: usize,
    degree: usize,
    difference: usize,
    lambda: Option<&'a [f64]>,
    tau: Option<f64>,
    random: RandomEffect,
    bands: Bands,
}

impl<'a> L1PSpline<'a> {
    /// Of `y` on a smooth of each of `x`: 21 linear splines, with a penalty on second differences.
    pub fn new(x: &'a Variables<'a>, y: &'a [f64]) -> Self {
        Self {
            x,
            y,
            name: "y",
            spellings: None,
            subjects: None,
            by: None,
            basis: 21,
            degree: 1,
            difference: 2,
            lambda: None,
            tau: None,
            random: RandomEffect::Intercept,
            bands: Bands::Frequentist,
        }
    }

    /// Names the response in the report.
    #[must_use]
    pub fn name(self, name: &'a str) -> Self {
        Self { name, ..self }
    }

    /// Says how each value of each predictor is to be written in the rows' labels.
    #[must_use]
    #[doc(hidden)]
    pub fn spellings(self, spellings: &'a [Vec<String>]) -> Self {
        Self { spellings: Some(spellings), ..self }
    }

    /// Gives each subject a random effect.
    #[must_use]
    pub fn blocks(self, subjects: &'a Grouping) -> Self {
        Self { subjects: Some(subjects), ..self }
    }

    /// Adds a last smooth of the first predictor, multiplied by this variable.
    #[must_use]
    pub fn by(self, name: &'a str, values: &'a [f64]) -> Self {
        Self { by: Some((name, values)), ..self }
    }

    /// Sets the number of splines in each smooth.
    #[must_use]
    pub fn basis(self, basis: usize) -> Self {
        Self { basis, ..self }
    }

    /// Sets their degree.
    #[must_use]
    pub fn degree(self, degree: usize) -> Self {
        Self { degree, ..self }
    }

    /// Sets the order of the differences that are penalised.
    #[must_use]
    pub fn difference(self, difference: usize) -> Self {
        Self { difference, ..self }
    }

    /// Sets one penalty for all the smooths, or one for each.
    #[must_use]
    pub fn lambda(self, lambda: &'a [f64]) -> Self {
        Self { lambda: Some(lambda), ..self }
    }

    /// Sets the penalty on the subjects' effects: the error variance over theirs.
    #[must_use]
    pub fn tau(self, tau: f64) -> Self {
        Self { tau: Some(tau), ..self }
    }

    /// Sets the kind of the subjects' effects.
    #[must_use]
    pub fn random(self, random: RandomEffect) -> Self {
        Self { random, ..self }
    }

    /// Sets the kind of the bands.
    #[must_use]
    pub fn bands(self, bands: Bands) -> Self {
        Self { bands, ..self }
    }

    /// Fits the model.
    ///
    /// # Errors
    /// A variable is constant, there are too few distinct x, a setting is out of range, or the fit does not converge.
    pub fn fit(&self, inference: &Inference) -> Result<Outcome<L1PSplineDetails>> {
        inference.method_among(&[Method::Admm, Method::None])?;
        self.check_data()?;
        self.check_settings()?;
        let limits = &inference.settings().limits;
        limits.admit("the penalised fit", self.cost())?;

        let columns = self.x.to_column_major();
        let model = self.model(&columns);
        let tau = self.subjects.map(|_| self.tau.map_or_else(|| model.choose_tau(limits), Ok)).transpose()?;
        // Without subjects there is nothing for τ to penalise, and any value will do.
        let marginal = Marginal::new(&model, tau.unwrap_or(1.0))?;
        let largest = marginal.largest_lambdas()?;
        let lambda = match self.lambda {
            Some(given) => given.iter().copied().cycle().take(largest.len()).collect(),
            None => marginal.choose_lambdas(&largest, limits)?,
        };
        let fit = marginal.solve(&lambda, limits)?;

        let rows = self.rows(&model, &fit, inference.interval_level()?)?;
        let details = self.details(&fit, lambda, tau, &largest);
        let figure = residual_plot(&details);
        Ok(Outcome::new(format!("L1 P-spline fit of {}", self.name), self.y.len(), details)
            .with_method(Method::Admm)
            .with_statistic("penalised loss", fit.loss)
            .with_figure(figure)
            .with_rows(rows))
    }

    fn smooth_count(&self) -> usize {
        self.x.count() + usize::from(self.by.is_some())
    }

    fn check_data(&self) -> Result<()> {
        let n = self.y.len();
        check_response(self.name, self.y)?;
        check::same_length((self.name, n), ("the predictors", self.x.n()))?;
        self.x.columns().zip(self.x.names()).try_for_each(|(x, name)| check_response(name, &x))?;
        self.by.iter().try_for_each(|&(name, by)| {
            check::same_length((self.name, n), (name, by.len())).and(check::finite(name, by)).and(check_size(name, by))
        })?;
        self.subjects.iter().try_for_each(|subjects| subjects.check(n, 0))
    }

    fn check_settings(&self) -> Result<()> {
        self.tau.iter().try_for_each(|&tau| check::positive("tau", tau))?;
        self.lambda.into_iter().flatten().try_for_each(|&lambda| check::positive("lambda", lambda))?;
        let faults = [
            (self.degree > 10, "degree", "must be at most 10"),
            (!(1..=6).contains(&self.difference), "difference", "must be from 1 to 6"),
            (
                self.basis <= self.degree.max(self.difference),
                "basis",
                "must exceed the degree and the order of the differences",
            ),
            (
                self.lambda.is_some_and(|given| ![1, self.smooth_count()].contains(&given.len())),
                "lambda",
                "takes one value, or one for each smooth",
            ),
            (self.random == RandomEffect::Curve && self.degree < 2, "random", "curve needs a degree of at least 2"),
            (
                self.subjects.is_none() && (self.tau.is_some() || self.random == RandomEffect::Curve),
                "block",
                "is needed for subjects' effects",
            ),
        ];
        match faults.into_iter().find(|&(is_wrong, ..)| is_wrong) {
            Some((_, setting, reason)) => Err(Error::setting(setting, reason)),
            None => Ok(()),
        }
    }

    fn cost(&self) -> Cost {
        let n = self.y.len() as f64;
        let smooths = self.smooth_count() as f64;
        let width = self.basis as f64 * smooths;
        // Cross-validation fits 20 candidates on 5 folds for each smooth.
        let fits = if self.lambda.is_some() { 1.0 } else { 100.0 * smooths };
        Cost::new(fits * 100.0 * width.powi(3) + 50.0 * n * width * width, 64.0 * width * (width + n))
    }

    /// The model of the centred response, given the predictors' `columns` one after another.
    fn model<'x>(&self, columns: &'x [f64]) -> Model<'x> {
        let names = self.x.names();
        let first = &columns[..self.y.len()];
        let mut model = Model::new(&describe::centered(self.y));
        for (name, x) in names.iter().zip(columns.chunks(self.y.len())) {
            model.add_smooth(name.clone(), x, None, self.splines(x), self.difference);
        }
        if let Some((name, by)) = self.by {
            model.add_smooth(format!("{}:{name}", names[0]), first, Some(by), self.splines(first), self.difference);
        }
        Model { subjects: self.effects(first), ..model }
    }

    fn splines(&self, x: &[f64]) -> Basis {
        Basis::new(x, self.basis, self.degree)
    }

    /// The subjects' effects, which may be curves in the `first` predictor.
    fn effects(&self, first: &[f64]) -> Subjects {
        let (z, penalty) = match self.random {
            RandomEffect::Intercept => (Matrix::repeat(self.y.len(), 1, 1.0), Matrix::identity(1, 1)),
            RandomEffect::Curve => (self.splines(first).at(first), self.splines(first).roughness()),
        };
        let members = self.subjects.map(|subjects| subjects.without_unused().members()).unwrap_or_default();
        let blocks = members.into_iter().map(|rows| (rows.clone(), z.select_rows(&rows))).collect();
        Subjects { blocks, penalty }
    }

    /// The parameters for the response as it was given: the intercept gets back the mean.
    fn parameters(&self, fit: &Fitted) -> Vector {
        let mut parameters = fit.solution.parameters.clone();
        parameters[0] += describe::mean(self.y);
        parameters
    }

    fn details(&self, fit: &Fitted, lambda: Vec<f64>, tau: Option<f64>, largest: &[f64]) -> L1PSplineDetails {
        let knots = fit.knots(self.difference);
        L1PSplineDetails {
            intercept: self.parameters(fit)[0],
            lambda,
            tau,
            active: knots.len(),
            df: fit.df,
            df_ridge: fit.df_ridge,
            sigma2: fit.sigma2,
            lambda_max: (largest.len() == 1).then(|| largest[0]),
            knots,
            fitted: self.y.iter().zip(&fit.residuals).map(|(y, residual)| y - residual).collect(),
            residuals: fit.residuals.as_slice().to_vec(),
        }
    }

    /// The rows of all smooths, with bands at this `level`.
    fn rows(&self, model: &Model, fit: &Fitted, level: Option<f64>) -> Result<Vec<Row>> {
        let parameters = self.parameters(fit);
        let mut rows = Vec::new();
        for (place, smooth) in model.smooths.iter().enumerate() {
            let intercept = (place == 0).then_some(0);
            let used: Vec<usize> = intercept.into_iter().chain(smooth.parameters.clone()).collect();
            let covariance = if level.is_some() { fit.covariance(&used, self.bands)? } else { None };
            rows.extend(self.rows_of(smooth, place, &parameters.select_rows(&used), covariance.as_ref().zip(level)));
        }
        Ok(rows)
    }

    /// The rows of the smooth at this `place`, whose `parameters` include the intercept if it is the first.
    fn rows_of(&self, smooth: &Smooth, place: usize, parameters: &Vector, bands: Option<(&Matrix, f64)>) -> Vec<Row> {
        // The first observation of each distinct value, ascending. Adding 0 makes −0 sort as 0.
        let mut firsts: Vec<usize> = (0..smooth.x.len()).collect();
        firsts.sort_by(|&a, &b| (smooth.x[a] + 0.0).total_cmp(&(smooth.x[b] + 0.0)));
        firsts.dedup_by_key(|row| smooth.x[*row]);
        // The smooth of `by` comes last, and is one of the first predictor.
        let spellings = self.spellings.and_then(|spellings| spellings.get(place % self.x.count()));
        let row = |&row: &usize| {
            let mut splines =
                (smooth.basis.at(&smooth.x[row..=row]) * &smooth.constraint).transpose().column(0).into_owned();
            if place == 0 {
                splines = splines.insert_row(0, 1.0);
            }
            let estimate = splines.dot(parameters);
            let interval = bands.map(|(covariance, level)| {
                let margin = Normal.upper_quantile((1.0 - level) / 2.0) * splines.dot(&(covariance * &splines)).sqrt();
                Interval::new(estimate - margin, estimate + margin, level)
            });
            let spelling = spellings.and_then(|spellings| spellings.get(row).cloned());
            let value = spelling.unwrap_or_else(|| smooth.x[row].to_string());
            Row::new(format!("{}@{value}", smooth.label), ()).with_estimate(estimate).with_interval(interval)
        };
        firsts.iter().map(row).collect()
    }
}

fn residual_plot(details: &L1PSplineDetails) -> Figure {
    let points = details.fitted.iter().zip(&details.residuals).map(|(&fitted, &residual)| [fitted, residual]).collect();
    Figure::Scatter { axes: ["fitted value", "residual"].map(String::from), points, slope: 0.0 }
}
