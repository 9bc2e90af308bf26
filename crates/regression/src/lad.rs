//! Least absolute deviations.

use permstat_core::{Cost, Limits, Probability, ReferenceSet, Tolerance, check, describe, parallel};
use permstat_moments::{ChiSquare, Law};
use permstat_null::{Custom, Sides, Test, record};

use crate::coefficients::CoefficientTable;
use crate::design::{Design, check_size};
use crate::matrix::Matrix;
use crate::rank::{Residuals, tie_tolerance};
use crate::solve::euclidean;
use crate::{Coefficient, Error, Fit, Inference, Method, Outcome, Predictors, Result, Variables};

/// What the test of a [`Lad`] fit does with each order of the responses.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum LadPermutation {
    /// Fits it afresh, which is a valid test.
    #[default]
    Refit,
    /// Pairs it with the observed fitted values, as Berry, Johnston and Mielke (2018) do. That is **not a valid test**: it
    /// rejects about half of all samples of pure noise at the 5% level.
    Fitted,
}

permstat_core::named!(LadPermutation, "permute", { Refit => "refit", Fitted => "fitted" });

record! {
    /// The other values of a [`Lad`] fit.
    pub struct LadDetails {
        /// The mean length of the residuals.
        pub delta: f64,
        /// The mean distance between any response and any fitted value.
        pub mean: f64,
    }
    stored {
        /// The fit of each response.
        pub fits: Vec<Fit>,
    }
}

/// Regression that minimises the sum of the absolute residuals, or with several responses of their Euclidean lengths.
///
/// The statistic is the agreement ℜ = 1 − δ/μ, and the p-value the share of the orders of y with a δ at most that observed.
/// Where several fits reach the minimum, one vertex is reported. The methods are exact, resample and splitting.
/// One response with an intercept and few ties at its median also has the asymptotic method.
///
/// ```
/// use permstat_regression::{Inference, Lad, Predictors, Variables};
///
/// let (x, y) = (Predictors::new().numeric("x", &[1.0, 2.0, 3.0, 4.0, 5.0]), Variables::single(&[2.0, 4.0, 60.0, 8.0, 10.0])?);
/// let outcome = Lad::new(&x, &y).fit(&Inference::exact())?;
/// assert!((outcome.row("x")?.estimate()? - 2.0).abs() < 1e-12);
/// assert!((outcome.details().fits[0].residuals()[2] - 54.0).abs() < 1e-12);
/// # Ok::<(), permstat_regression::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Lad<'a> {
    x: &'a Predictors<'a>,
    y: &'a Variables<'a>,
    intercept: bool,
    permute: LadPermutation,
}

impl<'a> Lad<'a> {
    /// Of the responses `y` on `x`.
    pub fn new(x: &'a Predictors<'a>, y: &'a Variables<'a>) -> Self {
        Self { x, y, intercept: true, permute: LadPermutation::Refit }
    }

    /// Sets whether there is an intercept, as there is by default.
    #[must_use]
    pub fn intercept(self, intercept: bool) -> Self {
        Self { intercept, ..self }
    }

    /// Sets the test.
    #[must_use]
    pub fn permute(self, permute: LadPermutation) -> Self {
        Self { permute, ..self }
    }

    /// Fits the model and tests it.
    ///
    /// # Errors
    /// The predictors are collinear, there are too few rows, or the method is beyond the limits.
    pub fn fit(&self, inference: &Inference) -> Result<Outcome<LadDetails, Coefficient>> {
        let n = self.y.n();
        let names = self.y.names();
        let limits = &inference.settings().limits;
        self.y.columns().zip(names).try_for_each(|(values, name)| check_size(name, &values))?;
        let design = Design::build(self.x, n, 1 + usize::from(self.intercept), self.intercept, limits)?;
        check::at_least(1, "predictors", design.slopes())?;
        let origins: Vec<f64> =
            self.y.columns().map(|values| if self.intercept { describe::median(&values) } else { 0.0 }).collect();
        let x = design.full();
        let y = Matrix::from_column_slice(n, names.len(), &self.y.to_column_major())
            .map_with_location(|_, at, y| y - origins[at]);
        let mut coordinates = euclidean::fit(&x, &y, limits)?;
        let fitted = &x * &coordinates;
        limits.admit(
            "the distances from all responses to all fitted values",
            Cost::new(((names.len() - 1) * n) as f64 * n as f64, 0.0),
        )?;
        let delta = euclidean::total_length(&(&y - &fitted)) / n as f64;
        let mean = mean_distance(&y, &fitted, limits)?;

        let total = |order: &[usize]| match self.permute {
            LadPermutation::Fitted => {
                order.iter().enumerate().map(|(row, &other)| distance(&fitted, row, &y, other)).sum()
            }
            LadPermutation::Refit => {
                let permuted = y.select_rows(order);
                // A refit cannot report that it was cancelled, so the watcher is asked only between them.
                euclidean::fit(&x, &permuted, &Limits::default())
                    .map_or(f64::NAN, |coordinates| euclidean::total_length(&(permuted - &x * coordinates)))
            }
        };
        let work = if self.permute == LadPermutation::Fitted {
            3.0 * y.len() as f64
        } else {
            euclidean::work(&x, names.len())
        };
        let shape = Custom::new(ReferenceSet::permutations(n), total)
            .work(work)
            .tolerance(Tolerance::COARSE.of(mean) * n as f64);
        let test = Test::new(&shape, Sides::Upper).mirrored().reserve(Method::Asymptotic);
        let has_limit = names.len() == 1 && self.intercept && self.permute == LadPermutation::Refit;
        let limit = |_| drop_tail(y.as_slice(), delta * n as f64, design.slopes());
        let test = if has_limit { test.formula(Method::Asymptotic, limit) } else { test };
        let verdict = test.run(&inference.clone().keep_null_sample(false))?;

        coordinates.row_mut(0).iter_mut().zip(&origins).for_each(|(level, origin)| *level += origin);
        let fits: Vec<Fit> = self
            .y
            .columns()
            .zip(coordinates.column_iter())
            .map(|(y, coordinates)| design.fit(&y, coordinates.as_slice()))
            .collect();
        let table = CoefficientTable::new(None, inference)?;
        let prefix = |name: &String| {
            if names.len() > 1 { format!("{name}:") } else { String::new() }
        };
        let rows: Vec<_> =
            fits.iter().zip(names).flat_map(|(fit, name)| table.rows(&prefix(name), fit, None)).collect();
        let warning =
            "pairing with fixed fitted values is not a valid test: it rejects about half of all samples of pure noise";
        let outcome = Outcome::new(
            format!("LAD regression of {}", names.join(", ")),
            n,
            LadDetails { delta, mean, fits: fits.clone() },
        )
        .with_statistic("R", if mean > 1e-12 * y.amax() { 1.0 - delta / mean } else { f64::NAN })
        .with_claim(format!("{} depends on {}", names.join(", "), design.labels.join(", ")))
        .with_verdict(verdict)
        .with_warning((self.permute == LadPermutation::Fitted).then_some(warning));
        Ok(fits[0].illustrate(inference, outcome.with_rows(rows)))
    }
}

/// The limit of the p-value, for responses `y` about their median whose fit on so many `slopes` leaves this `total`.
///
/// Twice the drop in the total, over the scale of the median, is chi-square (Koenker & Bassett 1982). The scale is
/// that of the responses themselves, as they are what is permuted.
fn drop_tail(y: &[f64], total: f64, slopes: usize) -> Result<Probability> {
    // The fits to random orders move the median by about √n places. Ties must not fill those.
    let at_median = y.iter().filter(|&&value| value == 0.0).count();
    let scale = Residuals::new(y.to_vec(), tie_tolerance(y))?.median_scale(0);
    if at_median as f64 > (y.len() as f64).sqrt() / 2.0 || scale <= 0.0 || !scale.is_finite() {
        return Err(Error::data("the limit law needs a response with few ties at its median; use the resample method"));
    }
    let drop = y.iter().map(|value| value.abs()).sum::<f64>() - total;
    Ok(ChiSquare::new(slopes as f64)?.upper_tail(2.0 * drop / scale))
}

fn distance(a: &Matrix, row: usize, b: &Matrix, other: usize) -> f64 {
    (0..a.ncols()).map(|axis| (a[(row, axis)] - b[(other, axis)]).powi(2)).sum::<f64>().sqrt()
}

/// Over all pairs of a row of each. On a line, each gap is crossed by the pairs that have an end on either side of it.
fn mean_distance(y: &Matrix, fitted: &Matrix, limits: &Limits) -> Result<f64> {
    let n = y.nrows();
    if y.ncols() > 1 {
        let sums = parallel::try_map(n, |row| {
            limits.poll("a pass over all pairs")?;
            Ok((0..n).map(|other| distance(y, row, fitted, other)).sum::<f64>())
        })?;
        return Ok(sums.iter().sum::<f64>() / (n * n) as f64);
    }
    let (y, fitted) = parallel::join(|| describe::sorted(y.as_slice()), || describe::sorted(fitted.as_slice()));
    let mut i = 0;
    let mut j = 0;
    let mut last = 0.0;
    let mut total = 0.0;
    while i + j < 2 * n {
        let takes_y = j == n || (i < n && y[i] <= fitted[j]);
        let next = if takes_y { y[i] } else { fitted[j] };
        total += (next - last) * (i as f64 * (n - j) as f64 + j as f64 * (n - i) as f64);
        (i, j, last) = (i + usize::from(takes_y), j + usize::from(!takes_y), next);
    }
    Ok(total / (n as f64).powi(2))
}
