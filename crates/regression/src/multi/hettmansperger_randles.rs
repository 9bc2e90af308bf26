//! The affine equivariant spatial median, shape and regression.

use permstat_core::{Error, check, describe};
use permstat_null::record;

use super::responses::{about_medians, lengths};
use crate::coefficients::CoefficientTable;
use crate::design::Design;
use crate::matrix::{Matrix, inverse, power, weighted};
use crate::solve::TASK;
use crate::solve::euclidean;
use crate::{Coefficient, Fit, Inference, Method, Outcome, Predictors, Result, Variables, caution};

const MOST_STEPS: usize = 10_000;
const SHAPE: &str = "the shape matrix of the residuals";

/// A residual below this share of the mean length is 0 but for the iteration's error.
const ON_THE_FIT: f64 = 1e-4;

/// The [`roundness`] against the starting shape below which a shape may have collapsed.
const COLLAPSED: f64 = 1e-6;

/// The [`roundness`] against the last step's shape above which a shape no longer changes.
const SETTLED: f64 = 1.0 - 1e-5;

/// Whether a [`HettmanspergerRandles`] fit estimates the shape of the errors.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum HettmanspergerRandlesVariant {
    /// It does, and so follows any linear change of the responses.
    #[default]
    Affine,
    /// It does not: the spatial median, or multivariate L1 regression. It has no standard errors.
    Spatial,
}

permstat_core::named!(HettmanspergerRandlesVariant, "variant", { Affine => "affine", Spatial => "spatial" });

record! {
    /// The other values of a [`HettmanspergerRandles`] fit.
    pub struct HettmanspergerRandlesDetails {
        /// The number of steps taken; none where the spatial fit was solved directly.
        pub steps: Option<usize>,
        /// Whether they reached the solution.
        pub converged: bool,
    }
    stored {
        /// The fit of each response.
        pub fits: Vec<Fit>,
    }
}

/// Hettmansperger and Randles' (2002) robust centre or regression of several responses, with Tyler's shape matrix.
///
/// From least squares, each step updates both from the directions of the standardized residuals (Taskinen & Oja 2016). The
/// statistic is their mean length. The rows are `response:term`, and `shape:a:b` for the shape, whose trace is the number of
/// responses.
///
/// ```
/// use permstat_regression::{HettmanspergerRandles, Inference, Variables};
///
/// let points = Variables::from_rows(&[[1.0, 0.1], [-1.0, -0.1], [0.2, 2.0], [-0.2, -2.0], [3.0, 3.0], [-300.0, -300.0]])?;
/// assert!(HettmanspergerRandles::new(&points).fit(&Inference::default())?.row("v1:intercept")?.estimate()?.abs() < 1e-6);
/// # Ok::<(), permstat_regression::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct HettmanspergerRandles<'a> {
    y: &'a Variables<'a>,
    x: Option<&'a Predictors<'a>>,
    variant: HettmanspergerRandlesVariant,
    steps: Option<usize>,
}

impl<'a> HettmanspergerRandles<'a> {
    /// The centre of two or more responses.
    pub fn new(y: &'a Variables<'a>) -> Self {
        Self { y, x: None, variant: HettmanspergerRandlesVariant::Affine, steps: None }
    }

    /// Regresses them on predictors too.
    #[must_use]
    pub fn predictors(self, x: &'a Predictors<'a>) -> Self {
        Self { x: Some(x), ..self }
    }

    /// Sets whether the shape is estimated.
    #[must_use]
    pub fn variant(self, variant: HettmanspergerRandlesVariant) -> Self {
        Self { variant, ..self }
    }

    /// Stops after this many steps, rather than at convergence.
    #[must_use]
    pub fn steps(self, steps: usize) -> Self {
        Self { steps: Some(steps), ..self }
    }

    /// Fits the model. Convergence is not guaranteed; a failure to converge is marked, with a warning.
    ///
    /// # Errors
    /// There is one response, the predictors are collinear, or the shape matrix is singular.
    pub fn fit(&self, inference: &Inference) -> Result<Outcome<HettmanspergerRandlesDetails, Coefficient>> {
        let method = inference.method_among(&[Method::Asymptotic, Method::None])?;
        let limits = &inference.settings().limits;
        let dimension = self.y.count();
        let names = self.y.names();
        let is_affine = self.variant == HettmanspergerRandlesVariant::Affine;
        check::at_least(2, "responses", dimension)?;
        let (y, medians) = about_medians(self.y)?;
        let design = Design::new(self.x.unwrap_or(&Predictors::new()), y.nrows(), 3, limits)?;
        let z = design.full();
        let unscaled = inverse(&z.tr_mul(&z), "the design")?;
        let mut coordinates = &unscaled * z.tr_mul(&y);
        let residuals = &y - &z * &coordinates;
        let start =
            if is_affine { to_trace(residuals.tr_mul(&residuals)) } else { Matrix::identity(dimension, dimension) };
        let mut shape = start.clone();

        let mut steps = None;
        let mut converged = true;
        if is_affine || self.steps.is_some() {
            (steps, converged) = (Some(0), false);
            while !converged && steps < Some(self.steps.unwrap_or(MOST_STEPS).min(MOST_STEPS)) {
                limits.poll(TASK)?;
                let (change, reshaped) = step(&z, &(&y - &z * &coordinates), &shape)?;
                let reshaped = if is_affine { reshaped } else { shape.clone() };
                converged = (&z * &change).amax() <= 1e-12 * residuals.amax() && (&reshaped - &shape).amax() <= 1e-12;
                if is_affine && (converged || steps == Some(MOST_STEPS - 1)) {
                    check_not_collapsing(&start, &shape, &reshaped)?;
                }
                (coordinates, shape, steps) = (coordinates + change, reshaped, steps.map(|steps| steps + 1));
            }
        } else {
            coordinates = euclidean::fit(&z, &y, limits)?;
        }

        let radii = lengths(&((&y - &z * &coordinates) * power(&shape, -0.5, SHAPE)?));
        let p = dimension as f64;
        let memory = self.steps.map_or(0.0, |steps| p.powf(-(steps as f64)));
        // The fit often passes through some points, whose reciprocal lengths would shrink every standard error to 0.
        let least = ON_THE_FIT * describe::mean(&radii);
        let closeness: Vec<f64> = radii.iter().filter(|&&radius| radius > least).map(|radius| radius.recip()).collect();
        let limit = p * closeness.len() as f64 / ((p - 1.0) * closeness.iter().sum::<f64>());
        let influence = radii.iter().map(|radius| (memory * radius + (1.0 - memory) * limit).powi(2)).sum::<f64>()
            / (radii.len() as f64 * p);
        coordinates.row_mut(0).iter_mut().zip(&medians).for_each(|(level, median)| *level += median);
        let fits: Vec<Fit> = self
            .y
            .columns()
            .zip(coordinates.column_iter())
            .map(|(y, coordinates)| design.fit(&y, coordinates.as_slice()))
            .collect();

        let table = CoefficientTable::new(None, inference)?;
        let mut rows = Vec::new();
        for (at, fit) in fits.iter().enumerate() {
            let covariance = (is_affine && method != Method::None)
                .then(|| design.covariance(&unscaled) * (influence * shape[(at, at)]));
            rows.extend(table.rows(&format!("{}:", names[at]), fit, covariance.as_ref()));
        }
        let upper = (0..dimension).flat_map(|a| (a..dimension).map(move |b| (a, b)));
        rows.extend(upper.map(|(a, b)| table.row(format!("shape:{}:{}", names[a], names[b]), shape[(a, b)], None)));
        let details = HettmanspergerRandlesDetails { steps, converged, fits: fits.clone() };
        let outcome = Outcome::new(format!("Hettmansperger-Randles fit of {}", names.join(", ")), y.nrows(), details)
            .with_method(method)
            .with_statistic("mean length", describe::mean(&radii))
            .with_warning(caution::of_wald(method, &design, &self.y.column(0)).filter(|_| is_affine))
            .with_warning(
                (!converged && self.steps.is_none()).then(|| format!("the fit did not converge in {MOST_STEPS} steps")),
            );
        Ok(fits[0].illustrate(inference, outcome.with_rows(rows)))
    }
}

fn to_trace(matrix: Matrix) -> Matrix {
    let factor = matrix.nrows() as f64 / matrix.trace();
    matrix * factor
}

/// Fails if the steps end with a `shape` that is vanishing in some direction, as it does where too many
/// residuals lie in one line or plane. It is then far thinner than at the `start` and the `next` is thinner still,
/// whereas a shape that has merely shed an outlier stays as it is.
fn check_not_collapsing(start: &Matrix, shape: &Matrix, next: &Matrix) -> Result<()> {
    if roundness(start, shape)? < COLLAPSED && roundness(shape, next)? < SETTLED {
        return Err(Error::data(format!(
            "{SHAPE} is singular, as too many of them lie in one line or plane; the spatial variant needs no shape"
        )));
    }
    Ok(())
}

/// The least over the greatest variance of `shape`, in coordinates in which `reference` is a sphere.
fn roundness(reference: &Matrix, shape: &Matrix) -> Result<f64> {
    let whitening = power(reference, -0.5, SHAPE)?;
    let variances = (&whitening * shape * &whitening).symmetric_eigenvalues();
    Ok(variances.min() / variances.max())
}

/// The change of the coordinates, and the next shape.
fn step(z: &Matrix, residuals: &Matrix, shape: &Matrix) -> Result<(Matrix, Matrix)> {
    let root = power(shape, 0.5, SHAPE)?;
    let standardized = residuals * power(shape, -0.5, SHAPE)?;
    let radii = lengths(&standardized);
    let negligible = 1e-11 * describe::mean(&radii);
    let weights: Vec<f64> =
        radii.iter().map(|&radius| if radius > negligible { radius.recip() } else { 0.0 }).collect();
    let directions = weighted(&standardized, &weights);
    let pull = z.tr_mul(&directions);
    let change = inverse(&weighted(z, &weights).tr_mul(z), "the weighted design")? * &pull;
    // A point on the fit holds it back with a force of at most 1 (Vardi & Zhang 2000).
    let held: f64 = (0..radii.len()).filter(|&row| weights[row] == 0.0).map(|row| (z.row(row) * &change).norm()).sum();
    let damping = if held > 0.0 { (1.0 - held / pull.dot(&change)).max(0.0) } else { 1.0 };
    Ok((change * damping * &root, to_trace(&root * directions.tr_mul(&directions) * &root)))
}
