//! Robust vector autoregression.

use permstat_core::{Limits, check, describe};
use permstat_null::record;

use super::responses::{about_medians, lengths};
use crate::coefficients::CoefficientTable;
use crate::design::Design;
use crate::matrix::{Matrix, cost_of_pairs, differences, least_squares, pairs, try_inverse, weighted};
use crate::robust::{high_breakdown_cutoff, mallows_weights, schweppe_weights};
use crate::solve::euclidean;
use crate::solve::trimmed::robust_distances;
use crate::{
    Coefficient, Downweighting, Error, Fit, Inference, Method, Outcome, Predictors, Result, Variables, caution,
};

/// What a [`RankVar`] minimises, with Euclidean lengths of the residual vectors.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum RankVarVariant {
    /// The weighted sum of the lengths of all their differences. It needs memory for all pairs of times.
    #[default]
    Wilcoxon,
    /// The weighted sum of their lengths.
    L1,
    /// The weighted sum of their squared lengths.
    L2,
}

permstat_core::named!(RankVarVariant, "variant", { Wilcoxon => "wilcoxon", L1 => "l1", L2 => "l2" });

record! {
    /// The other values of a [`RankVar`].
    pub struct RankVarDetails {
        /// The number of times that have all their lags.
        pub times: usize,
    }
    stored {
        /// The fit of each series, on predictors named `series.lag1`, ….
        pub fits: Vec<Fit>,
    }
}

/// Vector autoregression that resists outliers (Terpstra 2016). Every [`Downweighting`] is offered.
///
/// The statistic is the minimum, and the rows are `series:term`. Only the Wilcoxon slopes of two or more series have standard errors.
///
/// ```
/// use permstat_regression::{Inference, RankVar, Variables};
///
/// let halving = Variables::single(&[64.0, 32.0, 16.0, 8.0, 4.0, 2.0, 1.0, 9.0])?;
/// assert!((RankVar::new(&halving).fit(&Inference::default())?.row("v1:v1.lag1")?.estimate()? - 0.5).abs() < 1e-9);
/// # Ok::<(), permstat_regression::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct RankVar<'a> {
    series: &'a Variables<'a>,
    lags: usize,
    variant: RankVarVariant,
    weights: Downweighting,
}

impl<'a> RankVar<'a> {
    /// For `series` whose rows are in order of time, with one lag.
    pub fn new(series: &'a Variables<'a>) -> Self {
        Self { series, lags: 1, variant: RankVarVariant::Wilcoxon, weights: Downweighting::None }
    }

    /// Sets the number of lags.
    #[must_use]
    pub fn lags(self, lags: usize) -> Self {
        Self { lags, ..self }
    }

    /// Sets what is minimised.
    #[must_use]
    pub fn variant(self, variant: RankVarVariant) -> Self {
        Self { variant, ..self }
    }

    /// Sets the weights.
    #[must_use]
    pub fn weights(self, weights: Downweighting) -> Self {
        Self { weights, ..self }
    }

    /// Fits the model.
    ///
    /// # Errors
    /// A series is constant, the lags are collinear, there are too few times, or the pairs are beyond the limits.
    pub fn fit(&self, inference: &Inference) -> Result<Outcome<RankVarDetails, Coefficient>> {
        let method = inference.method_among(&[Method::Asymptotic, Method::None])?;
        let limits = &inference.settings().limits;
        let (all, medians) = about_medians(self.series)?;
        let n = self.series.n();
        let names = self.series.names();
        check::positive("lags", self.lags as f64)?;
        check::at_least(self.lags.saturating_mul(names.len() + 1).saturating_add(3), "times", n)?;
        let times = n - self.lags;
        let mut predictors = Predictors::new();
        limits.admit(
            "the lagged series",
            permstat_core::Cost::new(0.0, 48.0 * (times * self.lags) as f64 * names.len() as f64),
        )?;
        for (lag, (name, values)) in
            (1..=self.lags).flat_map(|lag| names.iter().zip(self.series.columns()).map(move |series| (lag, series)))
        {
            predictors = predictors.numeric(&format!("{name}.lag{lag}"), values[self.lags - lag..n - lag].to_vec());
        }
        let design = Design::new(&predictors, times, 3, limits)?;
        let y = all.rows(self.lags, times).into_owned();
        let past = Matrix::from_vec(times, design.slopes(), predictors.columns(times, limits)?);
        let z = design.full();
        let weights = self.weights_of_times(&past, &design.full(), &y, limits)?;
        let capped: Vec<f64> = weights
            .iter()
            .map(|&weight| if self.weights == Downweighting::Theil { weight } else { weight.min(1.0) })
            .collect();

        let (mut coordinates, minimum, covariance) = match self.variant {
            RankVarVariant::L1 => {
                let coordinates = euclidean::fit(&weighted(&z, &capped), &weighted(&y, &capped), limits)?;
                (coordinates.clone(), euclidean::total_length(&weighted(&(&y - &z * coordinates), &capped)), None)
            }
            RankVarVariant::L2 => {
                let coordinates =
                    least_squares(&z, &y, &capped).ok_or_else(|| Error::data("the weighted lags are collinear"))?;
                let residuals = &y - &z * &coordinates;
                (coordinates, weighted(&residuals, &capped).dot(&residuals), None)
            }
            RankVarVariant::Wilcoxon => {
                limits.admit("fitting all pairs of times", cost_of_pairs(times, design.slopes() * names.len()))?;
                let of_pair = |i: usize, j: usize| {
                    if self.weights == Downweighting::Theil {
                        reciprocal((past.row(i) - past.row(j)).norm())
                    } else {
                        (weights[i] * weights[j]).min(1.0)
                    }
                };
                wilcoxon(&design.basis, &y, &pairs(times, of_pair), limits)?
            }
        };

        coordinates.row_mut(0).iter_mut().zip(&medians).for_each(|(level, median)| *level += median);
        let fit =
            |(values, coordinates): (std::borrow::Cow<[f64]>, &[f64])| design.fit(&values[self.lags..], coordinates);
        let fits: Vec<Fit> = self.series.columns().zip(coordinates.as_slice().chunks(z.ncols())).map(fit).collect();
        let table = CoefficientTable::new(None, inference)?;
        let slopes = design.slopes();
        let rows_of = |(at, fit): (usize, &Fit)| {
            let of_slopes = |all: &Matrix| {
                &design.to_slopes
                    * all.view((at * slopes, at * slopes), (slopes, slopes))
                    * design.to_slopes.transpose()
            };
            let covariance = covariance
                .as_ref()
                .filter(|_| method != Method::None)
                .map(|all| of_slopes(all).insert_row(0, f64::NAN).insert_column(0, f64::NAN));
            table.rows(&format!("{}:", names[at]), fit, covariance.as_ref())
        };
        let outcome = Outcome::new(
            format!("Autoregression of {}", names.join(", ")),
            n,
            RankVarDetails { times, fits: fits.clone() },
        );
        Ok(fits[0].illustrate(
            inference,
            outcome
                .with_method(method)
                .with_statistic("minimum", minimum)
                .with_warning(caution::of_wald(method, &design, &self.series.column(0)))
                .with_rows(fits.iter().enumerate().flat_map(rows_of)),
        ))
    }

    /// A pair's weight is the product of two of these, and both it and a time's own are capped at 1; Theil's are apart.
    fn weights_of_times(&self, past: &Matrix, z: &Matrix, y: &Matrix, limits: &Limits) -> Result<Vec<f64>> {
        let residuals = |mallows: &[f64]| {
            euclidean::fit(&weighted(z, mallows), &weighted(y, mallows), limits).map(|coordinates| y - z * coordinates)
        };
        match self.weights {
            Downweighting::None => Ok(vec![1.0; y.nrows()]),
            Downweighting::Theil => Ok(lengths(past).into_iter().map(reciprocal).collect()),
            Downweighting::Mallows => mallows_weights(past, limits),
            Downweighting::Schweppe => mallows_weights(past, limits)
                .and_then(|mallows| schweppe_weights(&mallows, &residuals(&mallows)?, limits)),
            Downweighting::HighBreakdown => {
                let mallows = mallows_weights(past, limits)?;
                let outlyingness: Vec<f64> = robust_distances(&residuals(&mallows)?, limits)?
                    .iter()
                    .zip(&mallows)
                    .map(|(square, weight)| square.sqrt() / weight)
                    .collect();
                let cutoff = high_breakdown_cutoff(&outlyingness);
                Ok(outlyingness.iter().map(|outlyingness| cutoff / outlyingness).collect())
            }
        }
    }
}

fn reciprocal(length: f64) -> f64 {
    if length > 0.0 { length.recip() } else { 0.0 }
}

/// The coordinates with the median residuals as levels, the minimum, and for several series the sandwich covariance.
fn wilcoxon(
    basis: &Matrix,
    y: &Matrix,
    pairs: &[(usize, usize, f64)],
    limits: &Limits,
) -> Result<(Matrix, f64, Option<Matrix>)> {
    let x_steps = differences(basis, pairs);
    let y_steps = differences(y, pairs);
    let slopes = euclidean::fit(&x_steps, &y_steps, limits)?;
    let steps = &y_steps - &x_steps * &slopes;
    let unlevelled = y - basis * &slopes;
    let mut coordinates = slopes.insert_row(0, 0.0);
    unlevelled
        .as_slice()
        .chunks(y.nrows())
        .enumerate()
        .for_each(|(series, residuals)| coordinates[(0, series)] = describe::median(residuals));

    // A pair whose residuals coincide has no direction, and an infinite length takes it out of both sums.
    let minimum = euclidean::total_length(&steps);
    let width = basis.ncols();
    let apart = |(length, pair): (f64, &(usize, usize, f64))| {
        if length > 1e-9 * pair.2 * unlevelled.amax() { length } else { f64::INFINITY }
    };
    let sizes: Vec<f64> = lengths(&steps).into_iter().zip(pairs).map(apart).collect();
    let mut pulls = Matrix::zeros(y.nrows(), width * y.ncols());
    for (pair, &(earlier, later, _)) in pairs.iter().enumerate() {
        for at in 0..pulls.ncols() {
            let pull = x_steps[(pair, at % width)] * steps[(pair, at / width)] / sizes[pair];
            pulls[(earlier, at)] += pull;
            pulls[(later, at)] += pull;
        }
    }
    let bread = (y.ncols() > 1).then(|| try_inverse(&euclidean::hessian(&x_steps, &steps, &sizes))).flatten();
    Ok((coordinates, minimum, bread.map(|bread| &bread * pulls.tr_mul(&pulls) * &bread)))
}
