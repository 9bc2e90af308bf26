//! Compatible estimates of contrasts from Hodges-Lehmann shifts.

use permstat_core::{Error, Groups, Result, Tolerance, check, parallel};
use permstat_null::{Figure, Inference, Method, Outcome, Sides, record};
use permstat_ranks::Differences;

use super::pairs;
use crate::cholesky;
use crate::layout::title;

/// The weight of a pair of groups in [`Spjotvoll`]'s fit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum SpjotvollVariant {
    /// The product of their sizes.
    #[default]
    Spjotvoll,
    /// The same for all pairs (Lehmann 1963).
    Lehmann,
    /// The reciprocal of the shift's variance, nᵤnᵥ/(nᵤ + nᵥ).
    Variance,
}

permstat_core::named!(SpjotvollVariant, "variant", {
    Spjotvoll => "spjotvoll",
    Lehmann => "lehmann",
    Variance => "variance",
});

record! {
    /// One pair in [`Spjotvoll`]'s estimates.
    pub struct SpjotvollRow {
        /// The median of the pair's own differences.
        pub unadjusted: f64,
    }
}

/// Estimates the shifts between groups so that they add up (Spjøtvoll 1968).
///
/// The median differences Z of the pairs are not transitive. The effects τ minimise Σ w (Zᵥᵤ − τᵥ + τᵤ)², and a row
/// has τᵥ − τᵤ. There is no p-value.
///
/// ```
/// use permstat_groups::{Groups, Inference, Spjotvoll};
///
/// let groups = Groups::from_samples([[1.0, 2.0, 3.0], [3.0, 4.0, 5.0], [7.0, 8.0, 9.0]])?;
/// let outcome = Spjotvoll::new(&groups).contrast(&[-0.5, -0.5, 1.0]).estimate(&Inference::default())?;
/// assert!((outcome.estimate()? - 5.0).abs() < 1e-12);
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Spjotvoll<'a> {
    groups: &'a Groups<'a>,
    variant: SpjotvollVariant,
    contrast: Option<&'a [f64]>,
}

impl<'a> Spjotvoll<'a> {
    /// The estimates for all pairs of `groups`.
    pub fn new(groups: &'a Groups<'a>) -> Self {
        Self { groups, variant: SpjotvollVariant::default(), contrast: None }
    }

    /// Sets the weights of the pairs.
    #[must_use]
    pub fn variant(mut self, variant: SpjotvollVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Also estimates Σ aⱼτⱼ, for one coefficient per group. They must add up to 0.
    #[must_use]
    pub fn contrast(mut self, coefficients: &'a [f64]) -> Self {
        self.contrast = Some(coefficients);
        self
    }

    /// Computes the estimates.
    ///
    /// # Errors
    /// There are fewer than two groups, the contrast is not one, or the inference asks for a p-value.
    pub fn estimate(&self, inference: &Inference) -> Result<Outcome<(), SpjotvollRow>> {
        let groups = self.groups;
        inference.method_among(&[Method::None])?;
        let family = pairs::family(groups, None, Sides::Both, inference)?;
        let samples = groups.samples();
        let shifts = parallel::try_map(family.pairs().len(), |pair| {
            let (u, v) = family.pairs()[pair];
            Ok(Differences::new(&samples[v], &samples[u])?.median())
        })?;
        let effects = self.effects(family.pairs(), &shifts)?;
        let rows = family.pairs().iter().zip(shifts).map(|(&(u, v), unadjusted)| {
            pairs::row(groups, (u, v), SpjotvollRow { unadjusted }).with_estimate(effects[v] - effects[u])
        });
        let outcome = Outcome::new(title("Adjusted shifts", groups), groups.n(), ())
            .with_rows(rows)
            .with_figure(Figure::Intervals);
        let Some(contrast) = self.contrast else { return Ok(outcome) };
        contrast.iter().try_for_each(|&coefficient| check::number("contrast", coefficient))?;
        let size: f64 = contrast.iter().map(|coefficient| coefficient.abs()).sum();
        if contrast.len() != effects.len() || contrast.iter().sum::<f64>().abs() > Tolerance::COARSE.of(size) {
            return Err(Error::setting("contrast", format!("needs {} coefficients that add up to 0", effects.len())));
        }
        Ok(outcome.with_estimate("contrast", contrast.iter().zip(&effects).map(|(a, effect)| a * effect).sum()))
    }

    /// Solves the normal equations, with the last effect held at 0.
    fn effects(&self, pairs: &[(usize, usize)], shifts: &[f64]) -> Result<Vec<f64>> {
        let free = self.groups.count() - 1;
        let mut matrix = vec![0.0; free * free];
        let mut effects = vec![0.0; free + 1];
        for (&(u, v), shift) in pairs.iter().zip(shifts) {
            let [m, n] = [u, v].map(|group| self.groups.sizes()[group] as f64);
            let weight = match self.variant {
                SpjotvollVariant::Spjotvoll => m * n,
                SpjotvollVariant::Lehmann => 1.0,
                SpjotvollVariant::Variance => m * n / (m + n),
            };
            matrix[u * free + u] += weight;
            effects[u] -= weight * shift;
            if v < free {
                matrix[v * free + v] += weight;
                matrix[v * free + u] -= weight;
                effects[v] += weight * shift;
            }
        }
        cholesky::solve(&mut matrix, &mut effects[..free])
            .ok_or_else(|| Error::data("the sizes of the groups are too far apart to weigh their pairs"))?;
        Ok(effects)
    }
}
